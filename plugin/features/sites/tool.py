"""The site tool: click to add or toggle a site, drag to move it, Delete to remove it."""

from __future__ import annotations

from collections.abc import Callable

from qgis.gui import QgsMapMouseEvent
from qgis.PyQt.QtCore import QPoint, Qt

from ....protocol.live import Place
from ....protocol.operations import engine, live_call
from ...model.sites import Site
from ...text import tr
from ...widgets.tools import DRAG_SLACK, ESCAPE_AND_DELETE, Tool
from ...workspace import Workspace


class SiteTool(Tool):
    """Edits the sites. A site that is placed by hand lands on the nearest road."""

    keys = ESCAPE_AND_DELETE

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._sites = workspace.document.sites
        self._pointer: QPoint | None = None
        self._pressed_at: QPoint | None = None
        self._held: Site | None = None
        self._is_dragging = False

    def canvasPressEvent(self, event: QgsMapMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.workspace.network:
            self._pressed_at = event.pixelPoint()
            self._held = self.workspace.markers.site_at(self._pressed_at)
            self._sites.select([self._held.id] if self._held else [])

    def canvasMoveEvent(self, event: QgsMapMouseEvent) -> None:
        self._pointer = pixel = event.pixelPoint()
        if self._held is None or self._pressed_at is None:
            self._hover(pixel)
            return
        self._is_dragging |= (pixel - self._pressed_at).manhattanLength() > DRAG_SLACK
        if self._is_dragging and (place := self.workspace.screen.degrees(pixel)):
            self.tip.hide()
            self._sites.drag(self._held.moved(*place))

    def canvasReleaseEvent(self, event: QgsMapMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or self._pressed_at is None:
            return
        held, dragged = self._held, self._is_dragging
        label = self.workspace.document.label_to_give()
        self._held, self._pressed_at, self._is_dragging = None, None, False
        if held and not dragged:
            self._sites.switch(held, not held.on)
        elif (place := self.workspace.screen.degrees(event.pixelPoint())) is None:
            self._sites.drag(None)
        elif held:
            self._on_road(place, lambda lon, lat: self._drop(held.id, lon, lat))
        else:
            self._on_road(place, lambda lon, lat: self._sites.add_at(lon, lat, label))

    def key_pressed(self, key: int) -> None:
        under = self._pointer is not None and self.workspace.markers.site_at(self._pointer)
        self.reset()
        if key != Qt.Key.Key_Escape:
            self._sites.remove([under.id] if under else self._sites.selected)

    def pointer_left(self) -> None:
        super().pointer_left()
        self._pointer = None

    def reset(self) -> None:
        super().reset()
        if self._is_dragging:
            self._sites.drag(None)
        self._held, self._pressed_at, self._is_dragging = None, None, False

    def _hover(self, pixel: QPoint) -> None:
        site = self.workspace.markers.site_at(pixel)
        self.setCursor(Qt.CursorShape.OpenHandCursor if site else Qt.CursorShape.CrossCursor)
        if site:
            self.show_tip("\n".join(filter(None, (site.name, site.label))), pixel)
        else:
            self.tip.hide()

    def _on_road(self, place: Place, then: Callable[[float, float], None]) -> None:
        """Call ``then`` with the nearest place on a road; with ``place`` if the engine fails."""
        call = live_call(engine.live.session.on_road, lon=place[0], lat=place[1], aim=self.aim())
        self.workspace.ask(call, lambda spot: then(*spot), failed=lambda error: then(*place))

    def _drop(self, key: str, lon: float, lat: float) -> None:
        if site := self._sites.get(key):
            self._sites.put(tr("Move site"), [site.moved(lon, lat)])
        self._sites.drag(None)
