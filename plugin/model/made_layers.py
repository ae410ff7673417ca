"""Layers whose files Roadshed made in the QGIS profile, and which must travel with the project."""

from __future__ import annotations

import sqlite3
from contextlib import closing
from pathlib import Path

from qgis.core import QgsDataProvider, QgsProject, QgsVectorLayer

from ...protocol.paths import split_layer
from ..client import places
from ..text import tr
from .project import ProjectError, folder_of

#: The folders of the profile that hold the cells of rasters and the sample town's blocks.
CELLS, SAMPLES = "demand", "samples"
#: The custom property of a layer that was once taken along, and so is to a further folder too.
_TRAVELS = "roadshed/travels"


def take_along(project: QgsProject) -> None:
    """Copy each such file into the project's folder, and have its layer read the copy."""
    if (folder := folder_of(project)) is None:
        return
    homes = [places.profile_folder() / own for own in (CELLS, SAMPLES)]
    for layer in project.mapLayers().values():
        path = split_layer(layer.source())[0]
        is_ours = path.parent in homes or layer.customProperty(_TRAVELS)
        if not (is_ours and isinstance(layer, QgsVectorLayer) and layer.isValid()):
            continue
        if folder not in path.parents or path.parent in homes:
            _move(layer, path, folder)


def _move(layer: QgsVectorLayer, path: Path, folder: Path) -> None:
    if layer.isEditable():  # another source would drop the edits
        raise ProjectError(
            tr(
                "The layer {name} is being edited, so it was not copied beside the project. Stop "
                "editing, and save again.",
                name=layer.name(),
            )
        )
    names = (path.name if n == 1 else f"{path.stem}-{n}{path.suffix}" for n in range(1, 10_000))
    copy = next(folder / name for name in names if not (folder / name).exists())
    draft = copy.with_suffix(".part")
    try:
        # Saved edits may still be in SQLite's journal, which a copy of the file would lack.
        with closing(sqlite3.connect(path)) as old, closing(sqlite3.connect(draft)) as new:
            old.backup(new)
        draft.replace(copy)
    except (OSError, sqlite3.Error) as error:
        if draft.is_file():
            draft.unlink()
        text = tr("Cannot write {file}: {cause}", file=copy, cause=error)
        raise ProjectError(text) from error
    _, bar, rest = layer.source().partition("|")
    layer.setCustomProperty(_TRAVELS, "1")
    layer.setDataSource(
        f"{copy}{bar}{rest}", layer.name(), "ogr", QgsDataProvider.ProviderOptions()
    )
