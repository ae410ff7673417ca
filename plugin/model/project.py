"""Saving the document in the QGIS project, with the network's file beside it."""

from __future__ import annotations

import json
import os
import shutil
from pathlib import Path
from typing import Any

from qgis.core import QgsProject

from ..client import places
from ..text import file_stem, tr
from .document import Document, NetworkFile, Settings
from .migrations import from_version_1
from .sites import Site

VERSION = 2
_ENTRY = ("roadshed", "document")


class ProjectError(Exception):
    """The project's entry cannot be read, or the network cannot be saved beside it."""


def save(document: Document, project: QgsProject) -> None:
    """Write the document into the project's properties, which outlast a QGIS without the plugin."""
    if not (document.network or len(document.sites) or document.extras):
        project.removeEntry(*_ENTRY)
        return
    folder, network, keys = folder_of(project), document.network, {s.id for s in document.sites}
    entry = {
        "version": VERSION,
        "network": network and {name: _stored(p, folder) for name, p in network._asdict().items()},
        "unit": document.unit,
        "settings": document.settings._asdict(),
        "sites": [site.stored(document.unit) for site in document.sites],
        "colours": {
            label: {key: colour for key, colour in colours.items() if key in keys}
            for label, colours in document.colours.items()
        },
        "extras": document.extras,
    }
    project.writeEntry(*_ENTRY, json.dumps(entry))


def load(document: Document, project: QgsProject) -> None:
    """Replace the document by the project's. If that raises, the document is as it was."""
    text, _ = project.readEntry(*_ENTRY)
    try:
        entry: dict[str, Any] = json.loads(text) if text else {"version": VERSION}
        if entry["version"] > VERSION:
            raise ProjectError(
                tr("This project's sites were saved by a newer Roadshed. Update it to open them.")
            )
        folder, network = folder_of(project), entry.get("network")
        network = network and NetworkFile(**{k: _resolved(p, folder) for k, p in network.items()})
        if entry["version"] == 1:
            entry = from_version_1(entry, network and network.path)
        unit = entry.get("unit", "m")
        sites = [Site.restored(site, unit) for site in entry.get("sites", [])]
        settings = Settings(**entry.get("settings", {}))
        colours = {label: {**own} for label, own in entry.get("colours", {}).items()}
        extras = {**entry.get("extras", {})}
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise ProjectError(
            tr("This project's Roadshed entry is damaged, and is left as it is.")
        ) from error
    document.use_unit(unit)
    reset(document, network, sites, settings, colours, extras)


def reset(
    document: Document,
    network: NetworkFile | None,
    sites: list[Site],
    settings: Settings,
    colours: dict[str, dict[str, int]],
    extras: dict[str, Any],
) -> None:
    """Replace the whole document, and forget its history."""
    document.history.clear()
    document.network, document.colours = network, colours
    document.sites.reset(sites)
    document.change(**settings._asdict())
    for name in {*document.extras, *extras}:
        document.set_extra(name, extras.get(name))


def keep_beside(
    project: QgsProject, network: NetworkFile, name: str, fingerprint: str
) -> NetworkFile:
    """Return the network in the project's folder, copying it there unless it is within."""
    folder, path = folder_of(project), Path(network.path)
    if folder is None:  # a project in a database has no folder, and the cache is not for keeps
        folder = places.profile_folder() / "saved"
    elif folder in path.parents and Path(places.network_cache()) not in path.parents:
        return network
    copy = folder / f"{file_stem(name.partition('.')[0])}-{fingerprint}.roadshed"
    copy_whole(path, copy)
    return network._replace(path=str(copy))


def copy_whole(path: Path, copy: Path) -> None:
    """Copy a file whose name tells its content, whole or not at all, unless the copy is there."""
    draft = copy.with_suffix(".part")
    try:
        if not (copy.is_file() and copy.stat().st_size == path.stat().st_size):
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, draft)
            draft.replace(copy)
    except OSError as error:
        if draft.is_file():
            draft.unlink()
        raise ProjectError(
            tr("Cannot save the network as {file}: {cause}", file=copy, cause=error.strerror)
        ) from error


def folder_of(project: QgsProject) -> Path | None:
    """Return the folder of a project that is saved as a file."""
    if project.projectStorage() or not project.fileName():
        return None
    return Path(project.absolutePath())


def _stored(path: str | None, folder: Path | None) -> str | None:
    """Return a path within the project's folder as ``./name``, so that the folder can move."""
    if path and folder and folder in Path(path).parents:
        return "./" + Path(path).relative_to(folder).as_posix()
    return path


def _resolved(path: str | None, folder: Path | None) -> Any:
    return os.fspath(folder / path) if path and folder and path.startswith("./") else path
