"""Finding where lines pass near points, and where they meet each other."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from roadshed.engine.arrays import Array, Floats, frozen
from roadshed.engine.kernels import inline, kernel
from roadshed.engine.network.geometry import Shapes, segment_length

#: Things this near, in metres, touch.
TOUCH = 1e-3
#: Segments are indexed in runs of this many, as an object for each would take too much memory.
_RUN = 8
_BATCH = 8192


class SegmentSpots(NamedTuple):
    """Places on lines: each is ``share`` of the way from a vertex to the next."""

    vertex: Array
    share: Floats

    def select(self, which: Array) -> SegmentSpots:
        return SegmentSpots(self.vertex[which], self.share[which])

    def interpolate(self, values: Floats) -> Floats:
        """Return here the value of something that is given at each vertex."""
        return values[self.vertex] * (1 - self.share) + values[self.vertex + 1] * self.share


class SegmentSearch:
    """A spatial index of lines in a plane."""

    def __init__(self, shapes: Shapes) -> None:
        self._shapes = Shapes(*(frozen(np.asarray(column)) for column in shapes))
        line = shapes.line_of_vertex()
        vertex = np.arange(len(line))
        last = shapes.first[1:][line] - 1
        self._start = np.flatnonzero(((vertex - shapes.first[line]) % _RUN == 0) & (vertex < last))
        self._end = np.minimum(self._start + _RUN, last[self._start])
        corners = [
            np.column_stack(
                [
                    extreme(extreme.reduceat(values, self._start), values[self._end]) + margin
                    for extreme, margin in ((np.minimum, -TOUCH), (np.maximum, TOUCH))
                ]
            )
            for values in (shapes.x, shapes.y)
        ]
        self._tree = shapely.STRtree(_diagonals(*corners))

    def near(
        self, x: Floats, y: Floats, radius: Floats
    ) -> Iterator[tuple[Array, SegmentSpots, Floats]]:
        """Yield batches of a point, a segment's nearest spot within its radius, and the gap.

        All segments near one point are in one batch, and there is always a batch.
        """
        x, y, radius = frozen(x), frozen(y), frozen(radius)
        for start in range(0, max(len(x), 1), _BATCH // 8):
            batch = slice(start, start + _BATCH // 8)
            reach = radius[batch, None] * [-1, 1]
            point, run = self._tree.query(
                _diagonals(x[batch, None] + reach, y[batch, None] + reach)
            )
            rows = _near(
                self._shapes, x, y, radius, point + start, self._start[run], self._end[run]
            )
            yield rows[:, 0].astype(np.int64), _spots(rows[:, 1:3]), rows[:, 3]

    def crossings(self, junction: Array) -> tuple[SegmentSpots, SegmentSpots]:
        """Return the spots on both segments wherever two cross or touch.

        Segments whose vertices have a ``junction`` number in common are passed over.
        """
        junction = np.array(junction, np.int64)
        found = [np.zeros((0, 4))]
        for start in range(0, len(self._start), _BATCH):
            one, other = self._tree.query(self._tree.geometries[start : start + _BATCH])
            once = one + start <= other
            found.append(
                _cross(
                    self._shapes, junction, self._start, self._end, one[once] + start, other[once]
                )
            )
        rows = np.concatenate(found)
        return _spots(rows[:, :2]), _spots(rows[:, 2:])


def nearest_of_each(group: Array, gap: Array) -> Array:
    """Return the index of the smallest gap in each group, in order of group."""
    order = np.lexsort((gap, group))
    return order[np.unique(group[order], return_index=True)[1]]


def _diagonals(x: Floats, y: Floats) -> Array:
    """Return the lightest geometries that have these bounds, given as rows of (low, high)."""
    return shapely.linestrings(np.stack([x, y], axis=-1))


def _spots(rows: Floats) -> SegmentSpots:
    return SegmentSpots(rows[:, 0].astype(np.int64), rows[:, 1])


@kernel
def _near(
    shapes: Shapes, x: Floats, y: Floats, radius: Floats, point: Array, start: Array, end: Array
) -> Floats:
    rows, count = np.empty((len(point) * _RUN, 4)), 0
    for i in range(len(point)):
        for v in range(start[i], end[i]):
            share, gap = _project(shapes, v, x[point[i]], y[point[i]])
            if gap <= radius[point[i]]:
                _store(rows, count, point[i], v, share, gap)
                count += 1
    return rows[:count].copy()


@kernel
def _cross(
    shapes: Shapes, junction: Array, start: Array, end: Array, one: Array, other: Array
) -> Floats:
    rows, count = np.empty((0, 4)), 0
    for is_storing in (False, True):  # first count, then store
        rows, count = np.empty((count, 4)), 0
        for i in range(len(one)):
            for a in range(start[one[i]], end[one[i]]):
                for b in range(max(start[other[i]], a + 1), end[other[i]]):
                    p, q, r, s = junction[a], junction[a + 1], junction[b], junction[b + 1]
                    if p == r or p == s or q == r or q == s:  # noqa: SIM109 - compiles faster
                        continue
                    share, other_share = _meeting(shapes, a, b)
                    if share >= 0:
                        if is_storing:
                            _store(rows, count, a, share, b, other_share)
                        count += 1
    return rows


@kernel
def _meeting(shapes: Shapes, a: int, b: int) -> tuple[float, float]:
    """Return the shares along two segments at which they meet, or -1."""
    x, y = shapes.x, shapes.y
    if _are_apart(x, a, b) or _are_apart(y, a, b):
        return -1.0, -1.0
    for end in range(2):
        share, gap = _project(shapes, a, x[b + end], y[b + end])
        if gap <= TOUCH:
            return share, float(end)
        share, gap = _project(shapes, b, x[a + end], y[a + end])
        if gap <= TOUCH:
            return float(end), share
    ax, ay, bx, by = x[a + 1] - x[a], y[a + 1] - y[a], x[b + 1] - x[b], y[b + 1] - y[b]
    dx, dy, turn = x[b] - x[a], y[b] - y[a], ax * by - ay * bx
    share, other_share = (dx * by - dy * bx) / turn, (dx * ay - dy * ax) / turn
    if abs(turn) > TOUCH**2 and 0 <= share <= 1 and 0 <= other_share <= 1:
        return share, other_share
    return -1.0, -1.0


@inline
def _are_apart(values: Floats, a: int, b: int) -> bool:
    low = max(min(values[a], values[a + 1]), min(values[b], values[b + 1]))
    return low > min(max(values[a], values[a + 1]), max(values[b], values[b + 1])) + TOUCH


@kernel
def _project(shapes: Shapes, v: int, x: float, y: float) -> tuple[float, float]:
    """Return the share along a segment of its spot nearest to a point, and their distance."""
    dx, dy = shapes.x[v + 1] - shapes.x[v], shapes.y[v + 1] - shapes.y[v]
    x, y = x - shapes.x[v], y - shapes.y[v]
    share = min(max((x * dx + y * dy) / max(segment_length(shapes, v) ** 2, 1e-30), 0.0), 1.0)
    return share, np.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2)


@inline
def _store(rows: Floats, row: int, a: float, b: float, c: float, d: float) -> None:
    rows[row, 0], rows[row, 1], rows[row, 2], rows[row, 3] = a, b, c, d
