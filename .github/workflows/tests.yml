# The tests on the systems that the project's own CI lacks. This file has never been run.
name: Tests
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read

jobs:
  engine:
    name: Set-up and engine on ${{ matrix.system }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest, macos-15-intel, ubuntu-latest]
    defaults:
      run:
        shell: bash
        working-directory: roadshed
    env:
      PYTHONPATH: ${{ github.workspace }}
      PYTHONUTF8: "1"
    steps:
      - run: git config --global core.autocrlf false
        working-directory: .
      - uses: actions/checkout@v4
        with:
          path: roadshed
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ startsWith(matrix.system, 'macos') && '3.12' || '3.14' }}
      - name: Set the engine up as the plugin does, from this system's lock
        run: |
          engine=$(python scripts/set_up_engine.py "$RUNNER_TEMP/home")
          echo "ENGINE=$engine" >> "$GITHUB_ENV"
      - run: '"$ENGINE" -m pip install -r requirements-dev.txt'
      - run: '"$ENGINE" -c "from roadshed.engine import warm_up; warm_up.run()"'
      - run: '"$ENGINE" -m pytest -q -n auto'

  desktop:
    name: Desktop on QGIS ${{ matrix.qgis }}
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container: qgis/qgis:${{ matrix.qgis }}
    strategy:
      fail-fast: false
      matrix:
        qgis: ["3.40", "3.44", "4.0"]
    steps:
      - uses: actions/checkout@v4
      - run: scripts/test desktop
