"""Running a job that writes a GeoPackage, and adding its layers to the project."""

from __future__ import annotations

import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer

from ..client.job import Job
from ..text import tr
from ..workspace import Workspace
from .files import add_layers, layers_from


def export_layers(
    workspace: Workspace,
    path: str,
    write: Callable[[Job, str], dict[str, Any]],
    then: Callable[[list[QgsVectorLayer]], object] | None = None,
) -> None:
    """Run ``write(job, output)``, which returns the names of its ``layers``, and show them.

    A file that the project has open is replaced only once its layers are closed: SQLite would
    otherwise mix the old file's journal into the new one.
    """
    credit = workspace.network.get("credit", "")
    target = Path(path)
    if any(QgsProject.instance().mapLayer(key).isEditable() for key in layers_from(path)):
        workspace.messages.error(tr("{file} is being edited; stop editing first.", file=path))
        return
    aside = Path(workspace.scratch.new_path()) if layers_from(path) else None
    if aside:
        aside.mkdir()

    def written(result: dict[str, Any]) -> None:
        if aside:
            _close_layers(path)
            try:
                shutil.move(str(aside / target.name), path)
            except OSError as error:
                text = tr("Cannot write {file}: {cause}", file=path, cause=error.strerror)
                workspace.messages.error(text)
                return
            aside.rmdir()
        layers = add_layers(path, result["layers"], credit)
        workspace.messages.inform(tr("Exported to {file}", file=path))
        if then:
            then(layers)

    output = str(aside / target.name) if aside else path
    workspace.tasks.start(
        f"export {path}", tr("Exporting"), lambda job: write(job, output), written
    )


def _close_layers(path: str) -> None:
    project = QgsProject.instance()
    project.removeMapLayers(layers_from(path))
    group = project.layerTreeRoot().findGroup(Path(path).stem)
    if group is not None and not group.children():
        group.parent().removeChildNode(group)
