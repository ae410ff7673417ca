"""The sites on the map."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

from qgis.PyQt.QtCore import QPoint, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPainterPath, QPen, QPixmap, QPolygonF

from ...protocol.live import Place
from ...protocol.palette import NO_SITE_COLOUR, SITE_COLOURS
from ..model.document import Document
from ..model.sites import Site
from ..text import tr
from .content import Content, Drawing, LegendRow
from .overlay import INK, Overlay, text_outline, write_haloed
from .screen import Screen
from .viewpoint import Viewpoint

#: A click within this many pixels hits a site.
_GRAB = 10
_SIDE = 22
#: Names show while no more sites than this are in view.
_MOST_NAMES = 40
#: The most letters of a name.
_LONGEST = 40
#: Labels differ by shape, as (corners, turn, radius); 24 corners make a circle.
_SHAPES = ((24, 0, 6.5), (4, 45, 8), (3, 0, 8.5), (4, 0, 8), (3, 180, 8.5), (5, 0, 7.5), (6, 30, 7))
#: The same shapes as QGIS's markers, with their turn.
_IN_LEGENDS = (
    *(("circle", 0), ("square", 0), ("equilateral_triangle", 0), ("diamond", 0)),
    *(("equilateral_triangle", 180), ("pentagon", 0), ("hexagon", 30)),
)


class _Look(NamedTuple):
    colour: str
    shape: int
    on: bool
    #: Of the label that shows. Other sites are faint and have no name.
    is_shown: bool
    name: str


class Markers(Content):
    """Each site in its region's colour and its label's shape; hollow when it is off."""

    def __init__(self, screen: Screen, document: Document) -> None:
        super().__init__()
        self._screen, self._document = screen, document
        self._view: object = None
        #: Where each site is in that view of the canvas; None if outside it.
        self._pixels: dict[str, QPointF | None] = {}
        document.sites.changed.connect(self._forget)

    def update(self) -> None:
        """Show the sites again, as after their colours have changed."""
        self.changed.emit()

    def site_at(self, pixel: QPoint) -> Site | None:
        """Return the site under a pixel; of several on one spot, a selected one."""
        selected = self._document.sites.selected
        near = [
            (round(gap), site.id not in selected, place, site)
            for place, (site, at) in enumerate(self._on_canvas(Viewpoint.of(self._screen)))
            if (gap := math.hypot(at.x() - pixel.x(), at.y() - pixel.y())) <= _GRAB
        ]
        return min(near)[3] if near else None

    def title(self) -> str:
        return tr("Sites")

    def is_empty(self) -> bool:
        return not len(self._document.sites)

    def legend(self) -> list[LegendRow]:
        sites, shapes = self._document.sites, self._shapes()
        rows = [
            LegendRow(label or tr("Site"), SITE_COLOURS[0], *_IN_LEGENDS[shapes.get(label, 0)])
            for label in sorted({site.label for site in sites})
        ]
        if not all(site.on for site in sites):
            rows.append(LegendRow(tr("Switched off"), "#ffffff", "circle"))
        return rows

    def drawing(self, viewpoint: Viewpoint, *, on_screen: bool) -> Drawing:
        sites = self._document.sites
        placed = list(zip((site.place for site in sites), self._looks(list(sites))))

        def draw(painter: QPainter, is_stopped: Callable[[], bool]) -> None:
            shown = [(look, at) for place, look in placed if (at := _pixel(viewpoint, place))]
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for look, (at,) in shown:
                if is_stopped():
                    return
                painter.setOpacity(1.0 if look.is_shown else 0.45)
                _draw_marker(painter, at, look.colour, look.shape, look.on)
            painter.setOpacity(1.0)
            _draw_names(painter, [(look, at) for look, (at,) in shown], viewpoint.bounds)

        return draw

    def draw_quickly(self, painter: QPainter, viewpoint: Viewpoint) -> None:
        found, opacity = self._on_canvas(viewpoint), painter.opacity()
        shown = list(zip(self._looks([site for site, _ in found]), (at for _, at in found)))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for look, at in shown:
            painter.setOpacity(opacity * (1.0 if look.is_shown else 0.45))
            icon = marker(look.colour, look.shape, look.on, viewpoint.view.density)
            painter.drawPixmap(at - QPointF(_SIDE / 2, _SIDE / 2), icon)
        painter.setOpacity(opacity)
        _draw_names(painter, shown, viewpoint.bounds, viewpoint.view.density)

    def _shapes(self) -> dict[str, int]:
        return {label: i % len(_SHAPES) for i, label in enumerate(self._document.sites.labels())}

    def _looks(self, sites: list[Site]) -> list[_Look]:
        document, shapes, shown = self._document, self._shapes(), self._document.settings.label
        return [
            _Look(
                site_colour(document, site),
                shapes.get(site.label, 0),
                site.on,
                shown in (None, site.label),
                site.name,
            )
            for site in sites
        ]

    def _on_canvas(self, viewpoint: Viewpoint) -> list[tuple[Site, QPointF]]:
        if viewpoint.view != self._view:
            self._view, self._pixels = viewpoint.view, {}
        sites, found = self._document.sites, []
        for site in sites:
            if site.id not in self._pixels:
                at = _pixel(viewpoint, (sites.get(site.id) or site).place)
                self._pixels[site.id] = at[0] if at else None
            if (known := self._pixels[site.id]) is not None:
                found.append((site, known))
        return found

    def _forget(self, keys: list[str]) -> None:
        for key in keys:
            self._pixels.pop(key, None)


class Selection(Overlay):
    """A ring around each selected site. It belongs to the canvas, so it is never printed."""

    def __init__(self, screen: Screen, document: Document) -> None:
        super().__init__(screen, 30)
        self._sites = document.sites

    def draw(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(INK), 1.5))
        chosen = filter(None, map(self._sites.get, self._sites.selected))
        for at in self.screen.pixels(site.place for site in chosen):
            painter.drawEllipse(at, 12, 12)


def site_colour(document: Document, site: Site) -> str:
    """Return the colour of a site's region, or grey if it has none on the map."""
    number = document.shown_colours().get(site.id)
    if number is None or not site.on or document.settings.label not in (None, site.label):
        return NO_SITE_COLOUR
    return SITE_COLOURS[number % len(SITE_COLOURS)]


@functools.lru_cache(maxsize=512)
def marker(colour: str, shape: int, on: bool, density: float) -> QPixmap:
    """Return the picture of a site."""
    picture = QPixmap(round(_SIDE * density), round(_SIDE * density))
    picture.setDevicePixelRatio(density)
    picture.fill(Qt.GlobalColor.transparent)
    painter = QPainter(picture)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    _draw_marker(painter, QPointF(_SIDE / 2, _SIDE / 2), colour, shape, on)
    painter.end()
    return picture


def _pixel(viewpoint: Viewpoint, place: Place) -> list[QPointF]:
    """Return a place's pixel if its marker can show, as a list of at most one."""
    around = viewpoint.bounds.adjusted(-_SIDE, -_SIDE, _SIDE, _SIDE)
    return [QPointF(at) for at in viewpoint.pixels([place]) if around.contains(at)]


@functools.cache
def _corners(shape: int) -> tuple[QPointF, ...]:
    corners, turn, radius = _SHAPES[shape % len(_SHAPES)]
    angles = (math.radians(turn + 360 * corner / corners) for corner in range(corners))
    return tuple(radius * QPointF(math.sin(a), -math.cos(a)) for a in angles)


def _draw_marker(painter: QPainter, at: QPointF, colour: str, shape: int, on: bool) -> None:
    path = QPainterPath()
    path.addPolygon(QPolygonF(_corners(shape)).translated(at))
    path.closeSubpath()
    painter.strokePath(path, QPen(QColor("white"), 4.5))
    painter.fillPath(path, QColor(colour if on else "white"))
    painter.strokePath(path, QPen(QColor(INK if on else NO_SITE_COLOUR), 1.5))


def _draw_names(
    painter: QPainter, sites: list[tuple[_Look, QPointF]], view: QRectF, density: float = 0
) -> None:
    """Draw the names that fit. ``density`` is as for `write_haloed`."""
    named = [(look.name, at) for look, at in sites if look.is_shown]
    if len(named) > _MOST_NAMES:
        return
    taken = [QRectF(at.x() - 6, at.y() - 6, 12, 12) for _, at in named]
    for name, at in named:
        text = (
            name
            if len(name) <= _LONGEST
            else f"{name[: _LONGEST - 1].rstrip()}\N{HORIZONTAL ELLIPSIS}"
        )
        bounds = text_outline(painter, text).boundingRect()
        for start in (at + QPointF(14, 4), at + QPointF(-14 - bounds.right(), 4)):
            # With the gap to its site, or a name could pass for that of a marker in between.
            gap = QRectF(at.x() + (7 if start.x() > at.x() else -14), at.y() - 1, 7, 2)
            box = bounds.translated(start).united(gap)
            if view.contains(box) and not any(box.intersects(other) for other in taken):
                taken.append(box)
                write_haloed(painter, text, start, density)
                break
