"""Deciding how the engine is to be set up on this computer, before asking. Needs no QGIS."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from ...protocol.errors import InputError
from . import bundle, environment, locks, pythons
from .pythons import Python


class Plan(NamedTuple):
    """What the set-up will do. With neither ``base`` nor ``helper`` it can do nothing."""

    #: Roadshed's folder in the profile.
    home: Path
    #: The Python to make the environment with.
    base: Python | None = None
    #: Without a base: a Python whose pip fetches uv, which then fetches one.
    helper: Python | None = None
    bundle: Path | None = None
    #: The packages are there and fit the base, so they need only be tied to it.
    keeps_packages: bool = False

    @property
    def folder(self) -> Path:
        return self.home / "engine"

    @property
    def fetcher(self) -> Python:
        """The Python whose pip downloads what the environment's own cannot."""
        if python := self.base or self.helper:
            return python
        raise InputError("No Python was found for the engine.")

    @property
    def platform(self) -> str:
        python = self.base or self.helper
        return python.platform if python else pythons.platform_name()

    @property
    def version(self) -> str:
        """The version of the engine's Python: the base's, or else the one that uv fetches."""
        return self.base.version if self.base else locks.newest_python(self.platform)

    @property
    def kind(self) -> str:
        """The platform and the version of the engine's Python."""
        return f"{self.platform}-{self.version}"

    @property
    def pins(self) -> list[locks.Pin]:
        return locks.engine_pins(self.platform, self.version)


def make_plan(home: Path, chosen: Path | None = None, offline: Path | None = None) -> Plan:
    """Return the plan: with the ``chosen`` Python, or else the first that suits."""
    wanted = bundle.kind_of(offline) if offline else ""
    running = [_checked(chosen)] if chosen else list(pythons.found(home / "python"))
    suitable = [own for own in running if own.is_suitable and wanted in ("", own.kind)]
    if suitable:
        is_orphaned = environment.state_of(home / "engine") == "orphaned"
        before = environment.recorded(home / "engine").get("kind") if is_orphaned else None
        base = next((own for own in suitable if own.kind == before), suitable[0])
        return Plan(home, base, bundle=offline, keeps_packages=base.kind == before)
    if offline:
        raise InputError(
            "The bundle is for {kind}, and no such Python was found. Choose that Python, or make "
            "a bundle for this computer's: {found}.",
            kind=wanted,
            found=", ".join(sorted({own.kind for own in running if own.is_suitable})) or "-",
        )
    helpers = (own for own in running if (own.has_pip or own.has_venv) and own.version[0] == "3")
    return Plan(home, helper=next((own for own in helpers if locks.uv_pins(own.platform)), None))


def _checked(path: Path) -> Python:
    if (python := pythons.probe(path) if path.name.lower().startswith("py") else None) is None:
        raise InputError("{file} is not a Python that runs.", file=path)
    if not python.is_suitable:
        raise InputError(
            "The engine cannot use {file} ({kind}). It needs a Python of its own with the module "
            "venv, such as the standard Python {version}.",
            file=path,
            kind=python.kind,
            version=locks.newest_python(python.platform),
        )
    return python
