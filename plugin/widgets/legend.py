"""The legend of what the map shows."""

from __future__ import annotations

import math
from typing import Any

from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter
from qgis.PyQt.QtWidgets import QLabel

from ...protocol.operations import engine
from ...protocol.palette import CUT_OFF_COLOUR, NO_SITE_COLOUR
from ..text import cost_text, number, tr
from ..workspace import Workspace


class Legend(QLabel):  # QGIS's dark themes give a plain widget no readable text colour
    """The colour ramp of a frame that has one, with its costs, and then black and grey."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(visible=False)
        self._workspace = workspace
        self.ramp: engine.live.raster.Ramp | None = None
        #: The colours beside the ramp, and their words.
        self.others: dict[str, str] = {}
        self.setFixedHeight(self.fontMetrics().height() + 12)
        workspace.painted.connect(self._follow)

    def _follow(self, frame: engine.live.raster.Frame | None) -> None:
        self.ramp = frame["legend"] if frame else None
        words = {CUT_OFF_COLOUR: tr("cut off"), NO_SITE_COLOUR: tr("no site")}
        self.others = {key: own for key, own in words.items() if frame and key in frame["colours"]}
        self.setVisible(self.ramp is not None)
        self.update()

    def paintEvent(self, event: object) -> None:
        if not self.ramp:
            return
        painter, right = QPainter(self), float(self.width())
        for colour, text in reversed(self.others.items()):
            width = self.fontMetrics().horizontalAdvance(text) + 2
            right -= width
            painter.fillRect(QRectF(right, 0, width, 10), QColor(colour))
            self._write(painter, text, right + 1)
            right -= 8
        step = right / len(self.ramp["colours"])
        for place, colour in enumerate(self.ramp["colours"]):
            painter.fillRect(QRectF(place * step, 0, step + 1, 10), QColor(colour))
        taken: list[tuple[float, float]] = []
        for share, text in self._marks(self.ramp):
            width = self.fontMetrics().horizontalAdvance(text)
            left = min(max(share * right - width / 2, 0), right - width)
            if all(left > end + 6 or left + width < start - 6 for start, end in taken):
                taken.append((left, left + width))
                self._write(painter, text, left)
                painter.drawLine(round(share * right), 6, round(share * right), 12)
        painter.end()

    def _marks(self, ramp: Any) -> list[tuple[float, str]]:
        """Return shares of the ramp's length and their costs, those that matter most first."""

        def text(cost: float) -> str:
            return cost_text(cost, ramp["unit"], self._workspace.document.settings.miles)

        if breaks := ramp.get("breaks"):
            ends = [((n + 1) / len(breaks), cost) for n, cost in enumerate(breaks)]
            marks = [(share, text(cost)) for share, cost in ends if math.isfinite(cost)]
            return [*marks[::-1], *[(1.0, tr("more"))] * math.isinf(breaks[-1])]
        low, high = ramp["low"], ramp["high"]
        if low < 0:
            worse, better = (
                tr("{cost} worse", cost=text(high)),
                tr("{cost} better", cost=text(-low)),
            )
            return [(1.0, worse), (0.0, better), (0.5, number(0))]
        last = tr("{cost} and more", cost=text(high))
        return [(1.0, last), (0.0, text(low)), (0.5, text((low + high) / 2))]

    def _write(self, painter: QPainter, text: str, left: float) -> None:
        box = QRectF(left, 0, self.width(), self.height())
        painter.drawText(box, int(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom), text)
