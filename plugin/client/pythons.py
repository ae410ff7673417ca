"""Finding a Python to make the engine's environment with. Needs no QGIS."""

from __future__ import annotations

import json
import os
import platform
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path, PurePath
from typing import NamedTuple

from . import environment, locks

_SYSTEMS = {"win32": "windows", "darwin": "macos"}
_MACHINES = {"amd64": "x86_64", "aarch64": "arm64"}
_PROBE_SECONDS = 20
#: Windows names the processor and not the program that it emulates, so there the build decides.
_PROBE = """
import importlib.util as u, json, os, platform, sys, sysconfig
machine = sysconfig.get_platform().split("-")[-1] if os.name == "nt" else platform.machine()
ensure = u.find_spec("ensurepip")
print(json.dumps([
    "%d.%d" % sys.version_info[:2], sys.platform, machine, sys.base_prefix,
    sys.implementation.name == "cpython" and not sysconfig.get_config_var("Py_GIL_DISABLED"),
    bool(ensure and u.find_spec("venv")), bool(u.find_spec("pip")),
]))
"""


class Python(NamedTuple):
    """An interpreter that runs."""

    path: Path
    #: Such as "3.12" and "windows-x86_64".
    version: str
    platform: str
    #: It may load compiled wheels. The one in QGIS's macOS bundle refuses their signatures.
    takes_wheels: bool
    has_venv: bool
    has_pip: bool

    @property
    def kind(self) -> str:
        """What two interpreters must share to use the same wheels."""
        return f"{self.platform}-{self.version}"

    @property
    def is_suitable(self) -> bool:
        """Tell whether the engine can run on it. Without a lock, any from 3.10 on may do."""
        if locks.is_locked(self.platform):
            is_known = bool(locks.engine_pins(self.platform, self.version))
        else:
            is_known = tuple(map(int, self.version.split("."))) >= (3, 10)
        return is_known and self.takes_wheels and self.has_venv


def platform_name(system: str = sys.platform, machine: str = platform.machine()) -> str:
    """Return the name that a platform's lock has."""
    return f"{_SYSTEMS.get(system, system)}-{_MACHINES.get(machine.lower(), machine.lower())}"


def probe(path: Path) -> Python | None:
    """Run an interpreter to learn what it is. Return None if it does not run."""
    try:
        # Not with -I, as the wrapper in QGIS's macOS bundle works by setting PYTHONHOME.
        child = environment.start(
            [str(path), "-c", _PROBE],
            {},
            cwd=path.parent,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
    except OSError:
        return None
    try:
        said = child.communicate(timeout=_PROBE_SECONDS)[0].splitlines()[-1]
        version, system, machine, home, is_plain, has_venv, has_pip = json.loads(said)
    except (subprocess.TimeoutExpired, IndexError, TypeError, ValueError):
        return None
    finally:
        child.kill()
        child.wait()
    takes_wheels = is_plain and not (_is_in_qgis_app(path.resolve()) or _is_in_qgis_app(Path(home)))
    return Python(path, version, platform_name(system, machine), takes_wheels, has_venv, has_pip)


def _is_in_qgis_app(path: Path) -> bool:
    return any(part.lower().startswith("qgis") and part.endswith(".app") for part in path.parts)


def base_candidates(platform: str, executable: PurePath, prefix: PurePath) -> Iterator[PurePath]:
    """Yield where the Python that QGIS embeds may have an interpreter.

    On Windows and macOS ``sys.executable`` is QGIS itself, and must never be run.
    """
    if executable.name.lower().startswith("python"):
        yield executable
    if platform == "win32":
        yield prefix / "python.exe"
        yield executable.parent / "python3.exe"
        return
    yield prefix / "bin" / "python3"
    if platform == "darwin":
        yield executable.parent / "bin" / "python3"
        yield executable.parent / "python"


def installed_elsewhere(platform: str, root: Path = Path("/")) -> Iterator[Path]:
    """Yield the Pythons in the installers' usual folders, and on the PATH.

    QGIS resets the PATH on Windows, and an app that Finder opens has hardly any.
    """
    folders = [Path(folder) for folder in os.get_exec_path() if Path(folder).is_absolute()]
    if platform == "win32":
        for name, below in (("LOCALAPPDATA", "Programs/Python/"), ("PROGRAMFILES", "")):
            if top := os.environ.get(name):
                folders += sorted(Path(top).glob(f"{below}Python3*"), reverse=True)
        # Those in WindowsApps only open the shop.
        yield from (own / "python.exe" for own in folders if own.name != "WindowsApps")
        return
    if platform == "darwin":
        folders += sorted(root.glob("Library/Frameworks/Python.framework/Versions/3*/bin"))
        folders += [root / "opt/homebrew/bin", root / "usr/local/bin"]
        # The one in /usr/bin only offers to install Xcode's tools.
        folders = [folder for folder in folders if folder != root / "usr/bin"]
    names = ["python3", *(f"python{version}" for version in locks.PYTHONS)]
    yield from (folder / name for folder in folders for name in names)


def candidates() -> Iterator[Path]:
    """Yield where this computer may have a Python: first beside QGIS."""
    own = base_candidates(sys.platform, Path(sys.executable or "qgis"), Path(sys.base_prefix))
    yield from map(Path, own)
    yield from installed_elsewhere(sys.platform)


def fetched_in(folder: Path) -> list[Path]:
    """Return the Pythons that uv put into ``folder``, by their exact versions."""
    places = ("cpython-3.*.*/python.exe", "cpython-3.*.*/bin/python3")
    return sorted((path for place in places for path in folder.glob(place)), reverse=True)


def found(fetched: Path) -> Iterator[Python]:
    """Yield each Python that runs, once."""
    seen = set()
    for path in (*candidates(), *fetched_in(fetched)):
        if os.access(path, os.X_OK) and path.resolve() not in seen:
            seen.add(path.resolve())
            if python := probe(path):
                yield python
