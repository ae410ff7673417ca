"""A map tool that picks two places."""

from __future__ import annotations

from collections.abc import Callable

from qgis.gui import QgsMapMouseEvent
from qgis.PyQt.QtCore import Qt

from ..workspace import Workspace
from .screen import Place
from .tool import Tool


class TwoPlacesTool(Tool):
    """Calls ``changed`` whenever `places` does. A third click starts afresh; Escape clears."""

    #: The places outlast the tool, so that the answer stays while the user pans and zooms.
    keeps_places = True

    def __init__(self, workspace: Workspace, changed: Callable[[], object]) -> None:
        super().__init__(workspace)
        self.places: list[Place] = []
        self._changed = changed

    def canvasReleaseEvent(self, event: QgsMapMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            self.reset()
        elif place := self.workspace.screen.degrees(event.pixelPoint()):
            self.places = [*self.places, place] if len(self.places) == 1 else [place]
            self._changed()

    def deactivate(self) -> None:
        if not self.keeps_places:
            self.reset()
        places, self.places = self.places, []
        super().deactivate()
        self.places = places

    def reset(self) -> None:
        super().reset()
        if self.places:
            self.places = []
            self._changed()
