"""Set the engine up as the plugin does, without QGIS: ``set_up_engine.py FOLDER``.

It prints the engine's Python, which ``ROADSHED_PYTHON`` can then name.
"""

from __future__ import annotations

import runpy
import sys
import tempfile
from pathlib import Path


def main(home: Path) -> None:
    """Install from the lock, unless that is done, with the Python that runs this if it suits."""
    runpy.run_path(str(Path(__file__).resolve().parents[1] / "launch_engine.py"))["load_package"]()
    from roadshed.plugin.client import children, environment, installer, plan
    from roadshed.protocol.errors import InputError

    if environment.state_of(home / "engine") != "ready":
        if (chosen := plan.make_plan(home)).base is None:
            sys.exit(f"No suitable Python was found; run this with Python {chosen.version}.")
        print(f"Installing the engine's packages into {chosen.folder}", file=sys.stderr)
        with tempfile.TemporaryDirectory() as scratch:
            try:
                installer.Installer(chosen, Path(scratch), {}, lambda *_: None).run()
            except (InputError, children.CommandError) as error:
                sys.exit(str(error))
    print(environment.python_in(home / "engine"))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
