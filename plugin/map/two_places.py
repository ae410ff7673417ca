"""A map tool that picks two places."""

from __future__ import annotations

from collections.abc import Callable

from qgis.gui import QgsMapMouseEvent
from qgis.PyQt.QtCore import Qt

from ..workspace import Workspace
from .tool import Tool

Place = tuple[float, float]


class TwoPlacesTool(Tool):
    """Calls ``changed`` whenever `places` does. A third click starts afresh; Escape clears."""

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
        """Keep the places, so that the answer stays while the user pans and zooms."""
        places, self.places = self.places, []
        super().deactivate()
        self.places = places

    def reset(self) -> None:
        super().reset()
        if self.places:
            self.places = []
            self._changed()
