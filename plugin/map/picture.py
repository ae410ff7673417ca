"""The engine's frames as pictures: the last one of the canvas, and any other on request."""

from __future__ import annotations

import concurrent.futures
import functools
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from qgis.PyQt.QtCore import QPointF, QRectF
from qgis.PyQt.QtGui import QColor, QImage, QPainter, QRegion, QTransform

from ...protocol.live import View
from ...protocol.operations import engine
from ..client.process import EngineError
from ..text import tr
from .content import Content, Drawing, LegendRow
from .overlay import text_outline, write_haloed
from .viewpoint import Viewpoint

if TYPE_CHECKING:
    Answer = concurrent.futures.Future[engine.live.raster.Frame]

#: Per shade, from the tinted area to the middle of a road: opacity, and darkening in percent.
_SHADES = ((70, 100), (135, 108), (200, 116), (255, 122))
_BORDER = QColor(40, 40, 40, 170)
#: A larger picture is asked for in tiles of this side, which bounds the engine's memory.
_TILE = 3600


class _Held(NamedTuple):
    image: QImage
    viewpoint: Viewpoint
    #: None once the image has been changed for the canvas, and is fit for nothing else.
    version: int | None


class Picture(Content):
    """The shaded roads and their ground."""

    def __init__(self, ask: Callable[[View], Answer | None]) -> None:
        """``ask`` sends for a frame of the present state, or gives None if nothing shows."""
        super().__init__()
        self._ask = ask
        self._held: _Held | None = None
        #: Counts the changes of state. A frame that was asked for before the last one is stale.
        self.version = self._shown = 0
        #: The line in the corner: the data's credit, or what kind of drawing this is.
        self.caption = ""
        #: The title and the legend of the last frame's shading.
        self.shading = ""
        self.rows: Callable[[], list[LegendRow]] = list
        #: What lies over the layer on the canvas, and where, while that is known. See `QuickView`.
        self.above: tuple[QImage, QRegion] | None = None

    def show_frame(
        self, frame: engine.live.raster.Frame, viewpoint: Viewpoint, version: int
    ) -> None:
        is_news, self._shown = self._held is None or self._shown != version, version
        self._held = _Held(_image(frame), viewpoint, version)
        if is_news:
            self.changed.emit()

    def clear(self) -> None:
        if self._held:
            self._held, self.rows = None, list
            self.changed.emit()

    def title(self) -> str:
        return self.shading or "Roadshed"

    def is_empty(self) -> bool:
        return self._held is None

    def legend(self) -> list[LegendRow]:
        return self.rows()

    def drawing(self, viewpoint: Viewpoint, *, on_screen: bool) -> Drawing:
        held, caption = self._held, self.caption
        is_fresh = held and (held.viewpoint.view, held.version) == (viewpoint.view, self.version)
        asked = [] if is_fresh else [(at, self._ask(view)) for at, view in _tiles(viewpoint.view)]
        tiles = [(at, answer) for at, answer in asked if answer]

        def draw(painter: QPainter, is_stopped: Callable[[], bool]) -> None:
            if not (is_fresh or tiles):
                return
            if held and (is_fresh or on_screen):
                _draw_held(painter, held.image, held.viewpoint, viewpoint)
            try:
                _draw_tiles(painter, tiles, viewpoint, is_stopped, replaces=on_screen)
            except EngineError as error:
                # The canvas asks again by itself. A print must not pass for a map without roads.
                if not on_screen:
                    text = tr("Roadshed could not draw this map: {cause}", cause=error)
                    write_haloed(painter, text, QPointF(8, 20))
            finally:
                for _, answer in tiles:
                    answer.cancel()
            _draw_caption(painter, caption, viewpoint.bounds)

        return draw

    def draw_quickly(self, painter: QPainter, viewpoint: Viewpoint) -> None:
        if self._held is None:
            return
        image, then, version = self._held
        if self.above and version is not None and then.view == viewpoint.view:
            # The canvas beneath already holds what lies above. Putting that back only where the
            # picture covers it, and only as strongly, gives just what the true order would.
            self._held = _Held(image, then, None)
            atop = QPainter(image)
            atop.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceAtop)
            atop.setClipRegion(self.above[1])
            atop.drawImage(0, 0, self.above[0])
            atop.end()
        _draw_held(painter, image, then, viewpoint)
        _draw_caption(painter, self.caption, viewpoint.bounds, viewpoint.view.density)


def _tiles(view: View) -> Iterator[tuple[QPointF, View]]:
    a, b, c, d, e, f = view.to_pixel
    for top in range(0, view.height, _TILE):
        for left in range(0, view.width, _TILE):
            width, height = min(_TILE, view.width - left), min(_TILE, view.height - top)
            to_pixel = [a, b, c - left, d, e, f - top]
            yield QPointF(left, top), view._replace(to_pixel=to_pixel, width=width, height=height)


def _draw_tiles(
    painter: QPainter,
    tiles: list[tuple[QPointF, Answer]],
    viewpoint: Viewpoint,
    is_stopped: Callable[[], bool],
    *,
    replaces: bool,
) -> None:
    """Wait for each tile and draw it. One that ``replaces`` wipes what was drawn before it."""
    for at, answer in tiles:
        while not concurrent.futures.wait([answer], 0.02).done:
            if is_stopped():
                return
        image = _image(answer.result())
        painter.save()
        painter.scale(1 / viewpoint.view.density, 1 / viewpoint.view.density)
        if replaces:
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Source)
        painter.drawImage(at, image)
        painter.restore()


def _draw_held(painter: QPainter, image: QImage, then: Viewpoint, now: Viewpoint) -> None:
    """Draw a frame; after a pan or zoom, stretched into place."""
    if then.view.crs != now.view.crs:
        return
    painter.save()
    if then.to_pixels != now.to_pixels:  # else exactly, so that Qt copies the pixels
        painter.setTransform(_inverse(then.to_pixels) * now.to_pixels, True)
    painter.scale(1 / then.view.density, 1 / then.view.density)
    painter.drawImage(0, 0, image)
    painter.restore()


def _draw_caption(painter: QPainter, caption: str, bounds: QRectF, density: float = 0) -> None:
    """Draw the caption in the corner. ``density`` is as for `write_haloed`."""
    if caption:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        width = text_outline(painter, caption).boundingRect().width() + 8
        fit = min(1.0, bounds.width() / (width + 8))  # a small map must carry the whole credit too
        painter.save()
        painter.translate(bounds.bottomRight())
        painter.scale(fit, fit)
        write_haloed(painter, caption, QPointF(-width, -8), density)
        painter.restore()


def _image(frame: engine.live.raster.Frame) -> QImage:
    height, width = frame["pixels"].shape
    data = frame["pixels"].tobytes()
    image = QImage(data, width, height, width, QImage.Format.Format_Indexed8)
    image.setColorTable(_colour_table(tuple(frame["colours"])))
    return image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)


def _inverse(t: QTransform) -> QTransform:
    """Invert an affine transform. Qt's own gives up on the tiny scales of a world map."""
    size = t.m11() * t.m22() - t.m12() * t.m21()
    turn = QTransform(t.m22() / size, -t.m12() / size, -t.m21() / size, t.m11() / size, 0, 0)
    return QTransform.fromTranslate(-t.dx(), -t.dy()) * turn


@functools.lru_cache(maxsize=8)
def _colour_table(colours: tuple[str, ...]) -> list[int]:
    """Return the colour of each pixel value, as ``engine/live/raster.py`` lays them out."""
    table = [0] * len(_SHADES)
    for name in colours:
        for opacity, darkening in _SHADES:
            colour = QColor(name).darker(darkening)
            colour.setAlpha(opacity)
            table.append(colour.rgba())
    return table + [_BORDER.rgba()] * (256 - len(table))
