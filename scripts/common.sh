# What scripts/start and scripts/test share. Source it from bash.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
HOME_FOLDER=${ROADSHED_HOME:-${XDG_DATA_HOME:-$HOME/.local/share}/roadshed}
QGIS_PACKAGES=(qgis python3-qgis python3-venv libqt5svg5 fonts-dejavu-core)
SYSTEM_PYTHON=/usr/bin/python3
[[ -x $SYSTEM_PYTHON ]] || SYSTEM_PYTHON=python3

say() { printf 'roadshed: %s\n' "$*" >&2; }

# install_missing PACKAGE...: install those Debian packages that are not there yet.
install_missing() {
    local package missing=() as_root=()
    if ! command -v dpkg-query >/dev/null; then
        say "this is not Debian, so make sure yourself that you have: $*"
        return
    fi
    for package; do
        [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID)); then
        if ! command -v sudo >/dev/null; then
            say "these packages are missing; ask root to install them: ${missing[*]}"
            exit 1
        fi
        as_root=(sudo)
    fi
    say "installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Print the Python that .python-version names. Debian has none so new, so uv may have to fetch it.
project_python() {
    local version helper=$HOME_FOLDER/uv
    version=$(<"$ROOT/.python-version")
    "python$version" -Ic 'import sys, ensurepip; print(sys.executable)' 2>/dev/null && return
    say "fetching Python $version into $helper"
    "$SYSTEM_PYTHON" -Im venv "$helper"
    "$helper/bin/python" -Im pip install -q --disable-pip-version-check uv >&2
    export UV_PYTHON_INSTALL_DIR=$helper/python
    "$helper/bin/uv" python install -q --no-bin "$version" >&2 &&
        "$helper/bin/uv" python find --managed-python "$version" && return
    say "Python $version cannot be fetched, so $("$SYSTEM_PYTHON" -V) takes its place"
    echo "$SYSTEM_PYTHON"
}

# make_environment FOLDER REQUIREMENTS...: keep a virtual environment up to date.
make_environment() {
    local folder=$1 digest file arguments=() python
    shift
    digest=$(cat "$ROOT/.python-version" "$@" | sha256sum)
    if [[ $(cat "$folder/installed" 2>/dev/null) == "$digest" ]] &&
        "$folder/bin/python" -Ic 'import numpy' 2>/dev/null; then
        return
    fi
    say "installing the engine's Python packages into $folder (about 1 GB)"
    python=$(project_python)
    for file; do arguments+=(-r "$file"); done
    "$python" -Im venv --clear "$folder"
    "$folder/bin/python" -Im pip install -q --disable-pip-version-check --prefer-binary \
        "${arguments[@]}"
    printf '%s' "$digest" >"$folder/installed"
}

# prepare_development NAME REQUIREMENTS: install all that tests or benchmarks need, and enter it.
prepare_development() {
    local folder=$HOME_FOLDER/$1 link
    install_missing "${QGIS_PACKAGES[@]}" python3-pytest xvfb xauth git
    make_environment "$folder" "$ROOT/requirements.txt" "$ROOT/$2"
    # The checkout may have any name, but Python looks for a folder called roadshed.
    link=$HOME_FOLDER/checkouts/$(cksum <<<"$ROOT" | cut -d' ' -f1)
    mkdir -p "$link"
    ln -sfn "$ROOT" "$link/roadshed"
    export ROADSHED_PYTHON=$folder/bin/python PATH=$folder/bin:$PATH PYTHONPATH=$link
}
