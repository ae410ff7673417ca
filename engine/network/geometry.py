"""Shapes of edges, lengths on the ellipsoid, and a local plane to do geometry in."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pyproj
from numpy.typing import ArrayLike

from roadshed.engine.arrays import Array, Floats, Ids, frozen
from roadshed.engine.kernels import inline, kernel, lean_kernel
from roadshed.engine.threads import in_threads, turns

WGS84 = "EPSG:4326"
GEOD = pyproj.Geod(ellps="WGS84")
_CONVERTED_AT_ONCE = 50_000


class Shapes(NamedTuple):
    """Polylines: line ``i`` has the vertices ``first[i]`` to ``first[i + 1] - 1``, at least two.

    A network's shapes run from tail to head, ends included; x is longitude and y latitude.
    """

    first: Array
    x: Floats
    y: Floats

    def moved(self, x: Floats, y: Floats) -> Shapes:
        """Return the same lines with other coordinates."""
        return Shapes(self.first, frozen(x), frozen(y))

    def line_of_vertex(self) -> Ids:
        return np.repeat(np.arange(len(self.first) - 1, dtype=np.int32), np.diff(self.first))


def straight_shapes(x: Floats, y: Floats, tail: Ids, head: Ids) -> Shapes:
    """Return one straight line for each pair of nodes."""
    ends = np.column_stack([tail, head]).ravel()
    return Shapes(np.arange(0, len(ends) + 1, 2, dtype=np.int64), x[ends], y[ends])


def ground_distance(lon: ArrayLike, lat: ArrayLike, lon2: ArrayLike, lat2: ArrayLike) -> Floats:
    """Return geodesic distances in metres."""
    return np.atleast_1d(GEOD.inv(*map(_unwrapped, (lon, lat, lon2, lat2)))[2])


def _unwrapped(values: ArrayLike) -> Any:
    """Return an array of one as a number: pyproj would do so in a way that numpy deprecates."""
    array = np.asarray(values, np.float64)
    return array.item() if array.size == 1 else array


def ground_lengths(shapes: Shapes) -> Floats:
    """Return the ellipsoidal length in metres of each line, given in degrees."""
    if len(shapes.first) == 1:
        return np.zeros(0)
    within = np.ones(len(shapes.x), np.bool_)
    within[shapes.first[1:] - 1] = False
    start = np.flatnonzero(within)
    step = np.zeros(len(shapes.x))
    step[start] = ground_distance(
        shapes.x[start], shapes.y[start], shapes.x[start + 1], shapes.y[start + 1]
    )
    return np.add.reduceat(step, shapes.first[:-1])


class Plane:
    """An oblique stereographic projection in metres.

    It keeps angles, so what is nearest in it is nearest on the ground. Its scale is true at the
    centre and 0.06% too large 300 km away: report lengths from `ground_distance` instead.
    """

    def __init__(self, lon: float, lat: float) -> None:
        self._proj = pyproj.Proj(proj="sterea", lon_0=lon, lat_0=lat, ellps="WGS84")

    @classmethod
    def around(cls, lon: Floats, lat: Floats) -> Plane:
        """Centre a plane on some points, which may straddle the antimeridian."""
        step = max(1, len(lon) // 10_000)
        angle = np.radians(lon[::step])
        middle = np.degrees(np.arctan2(np.sin(angle).mean(), np.cos(angle).mean()))
        return cls(round(float(middle), 6), round(float(lat[::step].mean()), 6))

    @property
    def crs(self) -> pyproj.CRS:
        return self._proj.crs

    def project(self, lon: ArrayLike, lat: ArrayLike) -> tuple[Floats, Floats]:
        return self._convert(lon, lat, inverse=False)

    def unproject(self, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
        return self._convert(x, y, inverse=True)

    def _convert(self, x: ArrayLike, y: ArrayLike, *, inverse: bool) -> tuple[Floats, Floats]:
        return converted(partial(self._proj, inverse=inverse), x, y)


def converted(convert: Callable[..., Any], x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
    """Return what a function of pyproj's makes of some coordinates. Many take all cores."""
    if np.ndim(x) != 1 or np.size(x) <= _CONVERTED_AT_ONCE:
        new_x, new_y = convert(_unwrapped(x), _unwrapped(y))
        return np.atleast_1d(new_x), np.atleast_1d(new_y)
    old_x, old_y = np.asarray(x), np.asarray(y)
    new_x, new_y = np.empty(len(old_x)), np.empty(len(old_x))

    def fill(rows: slice) -> None:
        new_x[rows], new_y[rows] = converted(convert, old_x[rows], old_y[rows])

    list(in_threads(fill, turns(len(old_x), _CONVERTED_AT_ONCE)))
    return new_x, new_y


def cut_shapes(shapes: Shapes, line: ArrayLike, start: ArrayLike, end: ArrayLike) -> Shapes:
    """Return the part of each ``line`` between two fractions of its length.

    ``shapes`` must be in a plane. Where ``start`` exceeds ``end`` the part runs backwards.
    """
    return Shapes(
        *_cut(
            shapes,
            np.array(line, np.int32),
            np.array(start, np.float64),
            np.array(end, np.float64),
        )
    )


@inline
def segment_length(shapes: Shapes, vertex: int) -> float:
    """Return the length in the plane from a vertex to the next."""
    dx, dy = shapes.x[vertex + 1] - shapes.x[vertex], shapes.y[vertex + 1] - shapes.y[vertex]
    return np.sqrt(dx * dx + dy * dy)


@lean_kernel
def length_until(shapes: Shapes, line: int, vertex: int) -> float:
    """Return the length in the plane of ``line`` from its start to one of its vertices."""
    total = 0.0
    for earlier in range(shapes.first[line], vertex):
        total += segment_length(shapes, earlier)
    return total


@kernel
def _cut(shapes: Shapes, line: Ids, start: Floats, end: Floats) -> tuple[Array, Floats, Floats]:
    """Return the parts as the arrays of `Shapes`. None has more vertices than its line."""
    room = 0
    for i in range(len(line)):
        room += shapes.first[line[i] + 1] - shapes.first[line[i]]
    first = np.zeros(len(line) + 1, np.int64)
    x, y = np.empty(room), np.empty(room)
    for i in range(len(line)):
        last = shapes.first[line[i] + 1] - 1
        total = length_until(shapes, line[i], last)
        low, high = min(start[i], end[i]) * total, max(start[i], end[i]) * total
        size = first[i]
        walked = 0.0
        for v in range(shapes.first[line[i]], last):
            step = segment_length(shapes, v)
            # The part starts in this segment. The last one takes a start at the line's very end.
            if size == first[i] and (low < walked + step or v == last - 1):
                x[size], y[size] = _along(shapes, v, low - walked, step)
                size += 1
            if size > first[i]:  # it has started, and runs to this segment's end or to its own
                ends_here = high <= walked + step
                x[size], y[size] = _along(shapes, v, step if high == total else high - walked, step)
                size += 1
                if ends_here:
                    break
            walked += step
        first[i + 1] = size
        if start[i] > end[i]:  # it was cut forwards, so turn it round
            for k in range((size - first[i]) // 2):
                a, b = first[i] + k, size - 1 - k
                x[a], x[b], y[a], y[b] = x[b], x[a], y[b], y[a]
    return first, x[: first[-1]], y[: first[-1]]


@lean_kernel
def _along(shapes: Shapes, vertex: int, distance: float, step: float) -> tuple[float, float]:
    if distance >= step:
        return shapes.x[vertex + 1], shapes.y[vertex + 1]
    share = distance / step
    return (
        shapes.x[vertex] + share * (shapes.x[vertex + 1] - shapes.x[vertex]),
        shapes.y[vertex] + share * (shapes.y[vertex + 1] - shapes.y[vertex]),
    )
