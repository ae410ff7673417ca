"""The ground of a frame as polygons, and the roads as pieces that a frame can colour."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from roadshed.engine.arrays import NONE, Array
from roadshed.engine.kernels import kernel
from roadshed.engine.live.raster import SHADES
from roadshed.engine.live.session import Session
from roadshed.engine.network.classes import FERRY, road_grades
from roadshed.engine.network.model import Network
from roadshed.engine.network.spots import Spots
from roadshed.engine.polygons.outline import polygonal, to_degrees
from roadshed.engine.sites.pieces import Pieces
from roadshed.protocol.live import View

#: The ground is traced on at most so many cells a side, and so many to its reach from a road.
_MOST_CELLS, _CELLS_IN_REACH = 2800, 40
#: Roads are coloured in steps of this many metres, or in at most so many.
_STEP, _MOST_STEPS = 10.0, 2_000_000
#: Marks a corner of cells at which more than two borders meet.
_JUNCTION = 16


class Traced(NamedTuple):
    """The pixels that a shading gave for `ground_view` or `roads_view`."""

    view: View
    pixels: Array

    @property
    def colours(self) -> Array:
        """Each pixel's place among the frame's colours, or NONE where it is clear."""
        return (self.pixels // SHADES).astype(np.int8) - 1


class CutRoads(NamedTuple):
    """The pieces of the last `roads_view`."""

    pieces: Pieces


def ground_view(session: Session) -> View:
    """Return a view of all the ground, in which frames have neither roads nor borders."""
    network, views = session.index.network, session.views
    shapes, views.is_bare = network.plane_shapes, True
    is_road = (road_grades(network) != FERRY)[shapes.line_of_vertex()]
    x, y = (own[is_road] if is_road.any() else np.append(own, 0) for own in shapes[1:])
    extent = max(np.ptp(x), np.ptp(y)) + 2 * views.reach
    cell = float(max(extent / _MOST_CELLS, views.reach / _CELLS_IN_REACH))
    margin = views.reach + 5 * cell
    to_pixel = 1 / cell, 0, (margin - x.min()) / cell, 0, 1 / cell, (margin - y.min()) / cell
    width, height = (int((np.ptp(own) + 2 * margin) / cell) + 1 for own in (x, y))
    return View(network.plane.crs.to_wkt(), list(map(float, to_pixel)), width, height)


def roads_view(session: Session, *, label: str | None, breaks: Sequence[float]) -> View:
    """Cut the roads, exactly at ``breaks`` or else in steps. Return a view of the pieces."""
    pieces = session.sites.voronoi(label).pieces()
    for cost in breaks:
        pieces = pieces.cut_at(np.full(len(pieces.edge), cost))
    if not breaks:
        pieces = _in_steps(session.index.network, pieces)
    session.kept.drop(CutRoads)
    session.kept.get(CutRoads, lambda: CutRoads(pieces))
    return session.views.strip(middles(pieces))


def middles(pieces: Pieces) -> Spots:
    """Return the spot in the middle of each piece."""
    edge = pieces.edge
    return Spots(
        np.full_like(edge, NONE), edge, (pieces.start + pieces.end) / 2, np.zeros(len(edge))
    )


def _in_steps(network: Network, pieces: Pieces) -> Pieces:
    length = (pieces.end - pieces.start) * network.length[pieces.edge]
    count = (length / max(_STEP, length.sum() / _MOST_STEPS)).astype(np.int64) + 1
    rows = np.repeat(np.arange(len(count)), count)
    step, cut = np.arange(len(rows)) - (np.cumsum(count) - count)[rows], pieces.take(rows)

    def between(low: Array, high: Array, shift: int) -> Array:
        with np.errstate(invalid="ignore"):  # no site, no cost
            return np.where(np.isinf(low), low, low + (high - low) * (step + shift) / count[rows])

    start, end = (between(cut.start, cut.end, shift) for shift in (0, 1))
    first, last = (between(cut.start_cost, cut.end_cost, shift) for shift in (0, 1))
    return Pieces(cut.edge, start, end, cut.owner, first, last)


def polygons(network: Network, view: View, classes: Array) -> dict[int, shapely.MultiPolygon]:
    """Return, in degrees, the ground of each class but NONE. Neighbours share their borders."""
    if not len(borders := _borders(classes)):
        return {}
    faces = shapely.get_parts(shapely.polygonize(borders))
    column, row = shapely.get_coordinates(shapely.point_on_surface(faces)).astype(np.int64).T
    of_face, (a, _, c, _, e, f) = classes[row, column], view.to_pixel
    # This takes the stairs out of the borders, and keeps both sides of each alike.
    faces = shapely.transform(
        shapely.coverage_simplify(faces, 1.5), lambda xy: (xy - (c, f)) / (a, e)
    )
    return {
        own: polygonal(to_degrees(network, shapely.MultiPolygon(list(faces[of_face == own]))))
        for own in np.setdiff1d(of_face, [NONE]).tolist()
    }


def _borders(classes: Array) -> Array:
    """Return the lines between cells that differ, in (column, row) of the cells' corners."""
    padded = np.pad(classes, 1, constant_values=NONE)
    across, down = (
        (padded[:-1] != padded[1:]).view("u1"),
        (padded[:, :-1] != padded[:, 1:]).view("u1"),
    )
    ways = across[:, 1:] + 2 * down[1:] + 4 * across[:, :-1] + 8 * down[:-1]
    corner, line = _follow(ways.ravel(), np.flatnonzero(ways != 0), ways.shape[1])
    row, column = np.divmod(corner, ways.shape[1])
    return shapely.linestrings(column, row, indices=line) if len(line) else np.empty(0, object)


@kernel
def _follow(ways: Array, corners: Array, width: int) -> tuple[Array, Array]:
    """Return the corners at which lines turn or end, and the number of each one's line.

    The bits of ``ways`` tell whether a border leaves a corner east, south, west and north. They are
    used up. GEOS would join single sides too, but far more slowly.
    """
    steps, size, count = (1, width, -1, -width), 0, 0
    for at in corners:
        own = ways[at]
        ways[at] |= _JUNCTION * ((own & 1) + (own >> 1 & 1) + (own >> 2 & 1) + (own >> 3) > 2)
    corner, line = np.empty(4 * len(corners), np.int64), np.empty(4 * len(corners), np.int64)
    for wanted in (_JUNCTION, 0):  # what is left after the lines between junctions is closed
        for start in corners:
            while ways[start] & 15 and ways[start] & _JUNCTION == wanted:
                at, way = start, NONE
                while way == NONE or 0 < ways[at] < _JUNCTION:
                    before, way = way, 0
                    while not ways[at] >> way & 1:
                        way += 1
                    if way != before:
                        corner[size], line[size], size = at, count, size + 1
                    ways[at] ^= 1 << way
                    at += steps[way]
                    ways[at] ^= 1 << (way ^ 2)
                corner[size], line[size], size, count = at, count, size + 1, count + 1
    return corner[:size], line[:size]
