"""Keeping the live layers in the project."""

from __future__ import annotations

import contextlib
import json
from collections.abc import Iterator
from functools import partial
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsLayerTreeGroup,
    QgsProject,
    QgsReadWriteContext,
    QgsRectangle,
)
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QObject
from qgis.PyQt.QtXml import QDomDocument

from ..cleanup import Cleanup
from .closed_roads import ClosedRoads
from .content import Content, Drawing, LegendRow
from .layer import LAYER_TYPE, LiveLayer, LiveLayerType
from .markers import Markers
from .picture import Picture
from .properties import edit_properties
from .quick import QuickView
from .screen import Screen
from .viewpoint import Viewpoint

#: A QGIS without the plugin drops the layers but keeps this entry, which brings them back.
_ENTRY = ("roadshed", "layers")
#: Marks the nodes that `give_way` has unticked, and the group that shows in their place.
_SWAPPED = "roadshed/swapped"


class LiveLayers(QObject):
    """Adds each layer once it has something to show, unless the user has removed it."""

    def __init__(
        self,
        iface: QgisInterface,
        screen: Screen,
        contents: tuple[Picture, ClosedRoads, Markers],
        cleanup: Cleanup,
    ) -> None:
        super().__init__()
        self._iface, self._screen, self._project = iface, screen, QgsProject.instance()
        #: By kind, from the bottom up.
        self._contents: dict[str, Content] = dict(zip(("picture", "closures", "sites"), contents))
        self._legends: dict[str, list[LegendRow]] = {}
        #: The kinds that the project has had. One of them that is missing was removed.
        self._added: set[str] = set()
        self._bounds, self._credit = QgsRectangle(), ""
        #: The ids of the exported layers that show in place of ours.
        self._stand_ins: list[str] = []
        self.quick = QuickView(screen, contents[0], self._contents, cleanup)
        self.quick.setParent(self)
        self.quick.rested.connect(self._repaint)
        for kind, content in self._contents.items():
            cleanup.connect(content.changed, partial(self._follow, kind))
        registry = QgsApplication.pluginLayerRegistry()
        registry.addPluginLayerType(LiveLayerType(self))
        cleanup.add(self._unload)
        cleanup.connect(self._project.cleared, self._added.clear)
        cleanup.connect(self._project.layersRemoved, self._on_removed)
        cleanup.connect(self._project.readProject, self._restore)
        cleanup.connect(self._project.writeProject, self._store)
        self._restore()

    def of_kind(self, kind: str | None = None) -> list[LiveLayer]:
        """Return the project's layers of "picture", "closures" or "sites", or all of them."""
        layers = self._project.mapLayers().values()
        return [own for own in layers if isinstance(own, LiveLayer) and kind in (None, own.kind)]

    def cover(self, bounds: list[float], credit: str) -> None:
        """Take up a network's extent and its credit."""
        self._bounds, self._credit = QgsRectangle(*bounds), credit
        for layer in self.of_kind():
            self._describe(layer)

    def bring_back(self) -> None:
        """Add the layers that the user has removed, and show those that gave way to an export."""
        self._take_over()
        self._added.intersection_update(layer.kind for layer in self.of_kind())
        for kind in self._contents:
            self._add(kind)

    def show(self, kind: str, is_shown: bool = True) -> None:
        """Tick or untick the layers of a kind."""
        for layer in self.of_kind(kind):
            if (node := self._project.layerTreeRoot().findLayer(layer)) is not None:
                node.setItemVisibilityChecked(is_shown)

    def give_way(self, export: QgsLayerTreeGroup) -> None:
        """Untick the layers for an export of them. Together they would show everything twice."""
        self._take_over()
        nodes = map(self._project.layerTreeRoot().findLayer, self.of_kind())
        for node in (own for own in nodes if own is not None and own.itemVisibilityChecked()):
            node.setCustomProperty(_SWAPPED, "live")
            node.setItemVisibilityChecked(False)
        export.setCustomProperty(_SWAPPED, "export")
        self._stand_ins = export.findLayerIds()

    def _take_over(self) -> None:
        """Undo `give_way`, as the export no longer shows the present state."""
        self._stand_ins, waiting = [], [self._project.layerTreeRoot()]
        while waiting:
            waiting += (node := waiting.pop()).children()
            if role := node.customProperty(_SWAPPED):
                node.removeCustomProperty(_SWAPPED)
                node.setItemVisibilityChecked(role == "live")

    # What the layers ask for

    def drawing(self, kind: str, viewpoint: Viewpoint, *, on_screen: bool) -> Drawing | None:
        is_quick = on_screen and self.quick.is_on
        if kind not in self._contents or (
            is_quick and viewpoint.view == Viewpoint.of(self._screen).view
        ):
            return None
        return self._contents[kind].drawing(viewpoint, on_screen=on_screen)

    def legend(self, kind: str) -> list[LegendRow]:
        return self._contents[kind].legend() if kind in self._contents else []

    def edit(self, layer: LiveLayer) -> None:
        edit_properties(self._iface, layer)

    # Following the contents

    def _follow(self, kind: str) -> None:
        if kind == "picture" and self._stand_ins:
            self._take_over()
        self._add(kind)
        self.quick.show_change()

    def _on_removed(self, *_: object) -> None:
        if self._stand_ins and not any(map(self._project.mapLayer, self._stand_ins)):
            self._take_over()

    def _repaint(self) -> None:
        before = self._legends
        self._legends = {kind: self.legend(kind) for kind in self._contents}
        for layer in self.of_kind():
            self._name(layer)
            if self._legends.get(layer.kind) != before.get(layer.kind):
                layer.legend().itemsChanged.emit()
                node = self._project.layerTreeRoot().findLayer(layer)
                if node is not None and node.isExpanded():  # the panel folds a new legend away
                    node.setExpanded(False)
                    node.setExpanded(True)
            layer.triggerRepaint()

    def _add(self, kind: str) -> None:
        if kind not in self._added and not self._contents[kind].is_empty():
            self._added.add(kind)
            if not self.of_kind(kind):
                layer = LiveLayer(self, kind)
                self._name(layer)
                self._insert(layer, *self._place_for(kind))

    def _place_for(self, kind: str) -> tuple[QgsLayerTreeGroup, int]:
        """Return the place just below the live layers that belong above, or else the top."""
        root, kinds = self._project.layerTreeRoot(), list(self._contents)
        for other in kinds[kinds.index(kind) + 1 :]:
            for node in map(root.findLayer, self.of_kind(other)):
                if node is not None:
                    return node.parent(), node.parent().children().index(node) + 1
        return root, 0

    def _insert(self, layer: LiveLayer, group: QgsLayerTreeGroup, place: int) -> Any:
        self._describe(layer)
        with _keeping_state(self._project), keeping_the_view(self._iface):
            self._project.addMapLayer(layer, False)
            node = self._project.layerTreeRoot().findLayer(layer.id())
            if node is None:
                return group.insertLayer(place, layer)
            node.resolveReferences(self._project)
            return node

    def _describe(self, layer: LiveLayer) -> None:
        if self._bounds.width():
            layer.setExtent(self._bounds)
            metadata = layer.metadata()
            metadata.setRights([self._credit] if self._credit else [])
            layer.setMetadata(metadata)

    def _name(self, layer: LiveLayer) -> None:
        content = self._contents.get(layer.kind)
        is_ours = layer.given_name == layer.name()
        if content and is_ours and not content.is_empty() and content.title() != layer.name():
            with _keeping_state(self._project):
                layer.setName(content.title())
            layer.given_name = content.title()

    # Outlasting the plugin

    def _store(self, *_: object) -> None:
        layers = []
        for node in self._project.layerTreeRoot().findLayers():
            if isinstance(layer := node.layer(), LiveLayer):
                document, group = QDomDocument(), node.parent()
                element = document.appendChild(document.createElement("maplayer")).toElement()
                layer.writeLayerXml(element, document, QgsReadWriteContext())
                layers.append(
                    {
                        "id": layer.id(),
                        "xml": document.toString(-1),
                        "group": group.name(),
                        "place": group.children().index(node),
                        "shown": node.itemVisibilityChecked(),
                    }
                )
        with _keeping_state(self._project):
            if layers or self._added:
                entry = {"added": sorted(self._added), "layers": layers}
                self._project.writeEntry(*_ENTRY, json.dumps(entry))

    def _restore(self, *_: object) -> None:
        root = self._project.layerTreeRoot()
        # Whatever a damaged entry fails to bring back is added afresh.
        with contextlib.suppress(KeyError, TypeError, ValueError):
            entry = json.loads(self._project.readEntry(*_ENTRY)[0])
            for own in entry["layers"]:
                document, layer = QDomDocument(), LiveLayer(self)
                document.setContent(own["xml"])
                if self._project.mapLayer(own["id"]) is None:
                    layer.readLayerXml(document.documentElement(), QgsReadWriteContext())
                    found = root.findGroup(own["group"]) if own["group"] else None
                    group = root if found is None else found
                    node = self._insert(layer, group, min(own["place"], len(group.children())))
                    with _keeping_state(self._project):
                        node.setItemVisibilityChecked(own["shown"])
            self._added.update(entry["added"])
        with _keeping_state(self._project):
            self._take_over()

    def _unload(self) -> None:
        with _keeping_state(self._project):
            self._take_over()
        self._store()
        self._contents.clear()
        with _keeping_state(self._project):
            self._project.removeMapLayers([layer.id() for layer in self.of_kind()])
        QgsApplication.pluginLayerRegistry().removePluginLayerType(LAYER_TYPE)
        self._screen.canvas.refresh()


@contextlib.contextmanager
def keeping_the_view(iface: QgisInterface) -> Iterator[None]:
    """Keep QGIS from giving the project its first layer's CRS, and from zooming to that layer."""
    bridge = iface.layerTreeCanvasBridge()
    was_on = bridge.autoSetupOnFirstLayer()
    bridge.setAutoSetupOnFirstLayer(False)
    try:
        yield
    finally:
        bridge.setCanvasLayers()
        bridge.setAutoSetupOnFirstLayer(was_on)


@contextlib.contextmanager
def _keeping_state(project: QgsProject) -> Iterator[None]:
    """Do what is no change of the user's, and so no reason to ask about saving."""
    was_dirty = project.isDirty()
    try:
        yield
    finally:
        project.setDirty(was_dirty)
