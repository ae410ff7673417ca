"""What all of Roadshed's canvas items share."""

from __future__ import annotations

import functools

from qgis.gui import QgsMapCanvasItem
from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont, QPainter, QPainterPath, QPen, QPixmap

from .screen import Screen

INK = "#222222"
#: In logical pixels, which makes 9 points on paper.
_TEXT_HEIGHT = 12


class Overlay(QgsMapCanvasItem):
    """A transparent item over the whole canvas. Subclasses draw on it in logical pixels."""

    def __init__(self, screen: Screen, height: int) -> None:
        super().__init__(screen.canvas)
        self.screen = screen
        self._bounds = QRectF()
        self.setZValue(height)
        self.updatePosition()

    def boundingRect(self) -> QRectF:
        return self._bounds

    def updatePosition(self) -> None:
        self.prepareGeometryChange()
        size = self.screen.canvas.mapSettings().outputSize()
        self._bounds = QRectF(0, 0, size.width(), size.height())
        self.update()

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.save()
        try:
            self.draw(painter)
        finally:
            painter.restore()

    def draw(self, painter: QPainter) -> None:
        raise NotImplementedError

    def remove(self) -> None:
        """Take the item off the canvas, whose scene would otherwise keep it."""
        self.screen.canvas.scene().removeItem(self)


def text_outline(painter: QPainter, text: str) -> QPainterPath:
    """Return the shape of plain text, with its baseline starting at the origin."""
    return _outline(QFont(painter.font()), text)


def _outline(font: QFont, text: str) -> QPainterPath:
    path = QPainterPath()
    font.setPixelSize(_TEXT_HEIGHT)
    path.addText(0, 0, font, text)
    return path


def draw_haloed(painter: QPainter, outline: QPainterPath, at: QPointF) -> None:
    """Draw text that reads on any background."""
    halo = QPen(QColor(255, 255, 255, 230), 3)
    halo.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    placed = outline.translated(at)
    painter.strokePath(placed, halo)
    painter.fillPath(placed, QColor(INK))


def write_haloed(painter: QPainter, text: str, at: QPointF, density: float = 0) -> None:
    """Draw such text as outlines, which print, or else for a screen of this ``density``.

    There it comes from a kept picture, as stroking its halo takes a tenth of a frame.
    """
    if density:
        picture, corner = _stamp(text, painter.font().toString(), density)
        painter.drawPixmap(at + corner, picture)
    else:
        draw_haloed(painter, text_outline(painter, text), at)


@functools.lru_cache(maxsize=256)
def _stamp(text: str, font_name: str, density: float) -> tuple[QPixmap, QPointF]:
    font = QFont()
    font.fromString(font_name)
    outline = _outline(font, text)
    box = outline.boundingRect().adjusted(-2, -2, 2, 2).toAlignedRect()
    picture = QPixmap(box.size() * density)
    picture.setDevicePixelRatio(density)
    picture.fill(Qt.GlobalColor.transparent)
    painter, corner = QPainter(picture), QPointF(box.topLeft())
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    draw_haloed(painter, outline, -corner)
    painter.end()
    return picture, corner
