"""Asking for files, exporting to them, and adding their layers to the project."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path

from qgis import utils
from qgis.core import (
    QgsLayerTreeGroup,
    QgsMapLayerLegendUtils,
    QgsProject,
    QgsSettings,
    QgsVectorLayer,
)
from qgis.gui import QgsFileWidget
from qgis.PyQt.QtWidgets import QFileDialog, QWidget

from ...protocol.operations import engine
from ...protocol.paths import is_same_file, split_layer
from ..map.layers import keeping_the_view
from ..model.results import edited_results
from ..text import some_names, tr
from ..workspace import Workspace, Writer
from .dialogs import ask_first

_LAST_FOLDER = "roadshed/last_folder"


def ask_to_open(parent: QWidget, title: str, filters: str) -> str:
    """Return the file that the user picks, or ""."""
    return _remembered(QFileDialog.getOpenFileName(parent, title, _folder(), filters)[0])


def ask_to_save(parent: QWidget, title: str, name: str, filters: str) -> str:
    """Return the file that the user names, with the suffix of ``name`` if it has none, or ""."""
    dialog = QFileDialog(parent, title, str(Path(_folder()) / name), filters)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    # A result is added to a GeoPackage, and replaces nothing of the user's.
    dialog.setOption(QFileDialog.Option.DontConfirmOverwrite, name.endswith(".gpkg"))
    dialog.setDefaultSuffix(Path(name).suffix[1:])
    path = dialog.selectedFiles()[0] if dialog.exec() else ""
    dialog.deleteLater()
    return _remembered(path)


class FileBox(QgsFileWidget):
    """A file to write. Its dialog's button ``ok`` is disabled while it is blank."""

    def __init__(self, name: str, filters: str, ok: QWidget) -> None:
        """``name`` is offered at first, in the last folder unless it is a whole path."""
        super().__init__()
        self._suffix = Path(name).suffix
        self.setStorageMode(QgsFileWidget.StorageMode.SaveFile)
        self.setFilter(filters)
        self.setConfirmOverwrite(False)
        self.setFilePath(str(Path(_folder()) / name))
        self.lineEdit().textChanged.connect(lambda text: ok.setEnabled(bool(text.strip())))

    def take(self) -> str:
        """Return the whole path, with the suffix, and remember its folder."""
        path = str(Path(_folder()) / Path(self.lineEdit().text().strip()).expanduser())
        return _remembered(path + self._suffix * (not path.lower().endswith(self._suffix)))


def _folder() -> str:
    return (
        QgsSettings().value(_LAST_FOLDER, "")
        or QgsProject.instance().homePath()
        or str(Path.home())
    )


def _remembered(path: str) -> str:
    if path:
        QgsSettings().setValue(_LAST_FOLDER, str(Path(path).parent))
    return path


def layers_from(path: str, names: Iterable[str] | None = None) -> list[str]:
    """Return the ids of the project's layers that read ``path``, or these layers of it."""
    wanted = None if names is None else {name.casefold() for name in names}
    sources = {
        key: split_layer(own.source()) for key, own in QgsProject.instance().mapLayers().items()
    }
    return [
        key
        for key, (file, name) in sources.items()
        if is_same_file(file, Path(path))
        and (wanted is None or (name or file.stem).casefold() in wanted)
    ]


def add_layers(
    path: str, names: Iterable[str], credit: str, group: QgsLayerTreeGroup | None = None
) -> list[QgsVectorLayer]:
    """Add layers of a GeoPackage, with their stored styles, to a group; the last is on top."""
    project, layers, told = QgsProject.instance(), [], set[str]()
    with keeping_the_view(utils.iface):
        if group is None:
            group = project.layerTreeRoot().insertGroup(0, Path(path).stem)
        for name in names:
            layer = QgsVectorLayer(f"{path}|layername={name}", name, "ogr")
            metadata = layer.metadata()
            metadata.setRights([credit] if credit else [])
            layer.setMetadata(metadata)
            project.addMapLayer(layer, False)
            node = group.insertLayer(0, layer)
            node.setExpanded(False)
            rows = layer.renderer().legendSymbolItems() if layer.renderer() else []
            if (texts := {row.label() for row in rows} - {""}) and texts <= told:
                QgsMapLayerLegendUtils.setLegendNodeOrder(node, [])  # a legend says it once
                layer.legend().itemsChanged.emit()
            told |= texts
            layers.append(layer)
    return layers


def when_free(
    workspace: Workspace, path: str, write: Callable[[], object], prefix: str = ""
) -> None:
    """Call ``write`` unless a GeoPackage is being edited. Ask first if edits would be lost.

    It will replace the results whose names have this ``prefix``, or else those without a name.
    """
    if any(QgsProject.instance().mapLayer(key).isEditable() for key in layers_from(path)):
        workspace.messages.error(tr("{file} is being edited; stop editing first.", file=path))
    elif edited := edited_results(path, prefix):
        question = tr(
            "These layers of {file} were edited after Roadshed wrote them: {names}. Replace them? "
            "To keep the edits, cancel and choose another file.",
            file=Path(path).name,
            names=some_names(edited),
        )
        ask_first(workspace, question, {tr("Replace"): write})
    else:
        write()


def export_layers(workspace: Workspace, path: str, write: Writer, *, is_map: bool = False) -> None:
    """Run an analysis into a GeoPackage, and show its layers in place of earlier ones.

    If it ``is_map``, they also take the place of the live layers until the next change.
    """

    def written(result: engine.jobs.Written) -> None:
        remove_layers(layers_from(path, result["removed"]))
        group = QgsProject.instance().layerTreeRoot().insertGroup(0, Path(path).stem)
        add_layers(path, result["layers"], result["credit"], group)
        if is_map and version == workspace.picture.version:
            workspace.layers.give_way(group)
        elif is_map:  # the user has worked on meanwhile
            group.setItemVisibilityChecked(False)
        workspace.messages.inform(tr("Exported to {file}", file=path))

    def start() -> None:
        title = tr("Exporting")
        workspace.tasks.start(f"export {path}", title, lambda job: write(job, path), written)

    version = workspace.picture.version
    when_free(workspace, path, start)


def remove_layers(keys: list[str]) -> None:
    """Remove layers from the project, and each group that this leaves empty."""
    project = QgsProject.instance()
    for key in keys:
        node = project.layerTreeRoot().findLayer(key)
        group = None if node is None else node.parent()
        project.removeMapLayer(key)
        if group is not None and group.parent() is not None and not group.children():
            group.parent().removeChildNode(group)
