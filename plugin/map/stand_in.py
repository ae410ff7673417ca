"""What the live layers draw in ``qgis_process``, which has no dock to say what they show."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import Qgis, QgsApplication, QgsMessageLog
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter

from ..cleanup import Cleanup
from ..text import tr
from .content import Drawing, LegendRow
from .layer import LAYER_TYPE, LiveLayer, LiveLayerType
from .overlay import INK
from .viewpoint import Viewpoint


class _StandIn:
    """A notice, so that nobody takes a map that lacks them for the whole."""

    def drawing(self, kind: str, viewpoint: Viewpoint, *, on_screen: bool) -> Drawing:
        notice = tr(
            "Roadshed's live layers are drawn only in the QGIS window. For a map that prints "
            "anywhere, use Export or Report in the Roadshed dock."
        )
        QgsMessageLog.logMessage(notice, "Roadshed", Qgis.MessageLevel.Critical)

        def draw(painter: QPainter, is_stopped: Callable[[], bool]) -> None:
            font, flag = painter.font(), Qt.TextFlag.TextWordWrap
            font.setPixelSize(14)
            painter.setFont(font)
            room, wrap = viewpoint.bounds.adjusted(8, 8, -8, -8), int(getattr(flag, "value", flag))
            box: QRectF = painter.boundingRect(room, wrap, notice)
            painter.fillRect(box.adjusted(-4, -4, 4, 4), QColor("#ffe08a"))
            painter.setPen(QColor(INK))
            painter.drawText(room, wrap, notice)

        return draw

    def legend(self, kind: str) -> list[LegendRow]:
        return []

    def edit(self, layer: LiveLayer) -> None:
        """Do nothing, as there is no window."""


def add_stand_in(cleanup: Cleanup) -> None:
    """Let projects with live layers be read, and have those layers say why they are empty."""
    registry = QgsApplication.pluginLayerRegistry()
    if registry.addPluginLayerType(LiveLayerType(_StandIn())):
        cleanup.add(lambda: registry.removePluginLayerType(LAYER_TYPE))
