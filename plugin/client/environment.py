"""The engine's private Python environment: where it is, and how to make it. Needs no QGIS."""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path, PurePath
from typing import Any

from .. import ROOT

REQUIREMENTS = ROOT / "requirements.txt"
#: QGIS sets these for its own libraries. The engine's wheels bring their own.
_LEAKS = ("PYTHON", "PROJ_", "GDAL_", "OGR_", "GEOTIFF_", "QT_", "QGIS_", "__PYVENV", "DYLD_")
_OLDEST = (3, 10)


def child_variables(variables: Mapping[str, str] = os.environ) -> dict[str, str]:
    """Return the environment variables for a child process."""
    return {name: value for name, value in variables.items() if not name.upper().startswith(_LEAKS)}


def start(command: list[str], variables: Mapping[str, str], **streams: Any) -> subprocess.Popen:
    """Start a child process without QGIS's variables, and without a console window."""
    return subprocess.Popen(
        command,
        env={**child_variables(), **variables},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        **streams,
    )


def python_in(environment: Path, platform: str = sys.platform) -> Path:
    """Return the interpreter of a virtual environment."""
    return environment / ("Scripts/python.exe" if platform == "win32" else "bin/python")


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


def find_base_python() -> Path | None:
    """Return an interpreter that is new enough to make the environment with."""
    own = base_candidates(sys.platform, Path(sys.executable or "qgis"), Path(sys.base_prefix))
    on_path = (shutil.which(name) for name in ("python3", *(f"python3.{n}" for n in range(10, 15))))
    check = f"import sys; sys.exit(sys.version_info < {_OLDEST})"
    quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    for path in [*map(Path, own), *map(Path, filter(None, on_path))]:
        if os.access(path, os.X_OK) and not start([str(path), "-Ic", check], {}, **quiet).wait():
            return path
    return None


def requirements_digest() -> str:
    """Return what changes when the packages must be installed again."""
    return hashlib.sha256(REQUIREMENTS.read_bytes()).hexdigest()


def engine_digest(python: Path) -> str:
    """Return what changes when the kernels may have to be compiled again."""
    digest = hashlib.sha256(f"{python} {ROOT.resolve()} {requirements_digest()}".encode())
    for path in sorted((ROOT / "engine").rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()
