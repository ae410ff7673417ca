"""The exact wheels that the set-up installs, as ``scripts/lock`` wrote them. Needs no QGIS."""

from __future__ import annotations

import hashlib
import re
from pathlib import Path
from typing import NamedTuple

from .. import ROOT

FOLDER = ROOT / "locks"
#: The versions that the engine runs on, the newest first. A lock may lack some.
PYTHONS = ("3.15", "3.14", "3.13", "3.12", "3.11", "3.10")
_LINE = re.compile(r"^(\S+==\S+) (?:; (.*?) )?(--hash=.*) # (\d+) (\S+)$", re.MULTILINE)


class Pin(NamedTuple):
    """One package at one version."""

    #: The name, the version and the hashes, as a line for pip.
    requirement: str
    #: The bytes of its wheel, and the wheel's platform tag.
    size: int
    tag: str


def engine_pins(platform: str, version: str) -> list[Pin]:
    """Return the engine's packages for a platform and a Python such as "3.12", if it has any."""
    return _read(FOLDER / f"{platform}.txt", version)


def newest_python(platform: str) -> str:
    """Return the newest Python for which all the engine's packages have a wheel on a platform."""
    return next((own for own in PYTHONS if engine_pins(platform, own)), PYTHONS[0])


def uv_pins(platform: str) -> list[Pin]:
    """Return the one package that fetches a Python, if the platform has it."""
    return _read(FOLDER / "uv" / f"{platform}.txt", "")


def is_locked(platform: str) -> bool:
    """Tell whether a platform has a lock."""
    return (FOLDER / f"{platform}.txt").is_file()


def digest() -> str:
    """Return what changes when the packages must be installed again."""
    texts = (path.read_text() for path in sorted(FOLDER.glob("*.txt")))
    return hashlib.sha256("".join(texts).encode()).hexdigest()


def _read(path: Path, version: str) -> list[Pin]:
    lines = _LINE.findall(path.read_text()) if path.is_file() else []
    return [
        Pin(f"{name} {hashes}", int(size), tag)
        for name, marker, hashes, size, tag in lines
        if not marker or f'"{version}"' in marker
    ]
