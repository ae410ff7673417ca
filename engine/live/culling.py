"""Finding the edges that may cross a view, without looking at the others."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from roadshed.engine.arrays import Floats, Ids
from roadshed.engine.kernels import kernel
from roadshed.engine.network.geometry import Shapes

#: Edges are grouped by the cell of their first vertex, in a grid with so many cells a side.
_SIDE = 128


class EdgeCells:
    """The edges of some shapes by cell, with the box around each cell's edges."""

    def __init__(self, shapes: Shapes) -> None:
        self.shapes = shapes
        self._all = np.arange(len(shapes.first) - 1, dtype=np.int32)
        (west, east), (south, north) = map(_finite_range, (shapes.x, shapes.y))
        self._box = np.array([west, south, east, north])

    def within(self, to_pixel: tuple[float, ...], size: tuple[int, int]) -> Ids:
        """Return, in rising order, edges that include all in a picture of (rows, columns)."""
        left, top, right, bottom = _in_pixels(self._box[None], to_pixel)[:, 0]
        if (right - left) * (bottom - top) < 4 * size[0] * size[1]:
            return self._all  # so much shows that grouping would not pay
        first, edges, boxes = self._cells
        left, top, right, bottom = _in_pixels(boxes, to_pixel)
        cells = np.flatnonzero((right >= 0) & (bottom >= 0) & (left <= size[1]) & (top <= size[0]))
        count = first[cells + 1] - first[cells]
        places = np.repeat(first[cells + 1] - np.cumsum(count), count) + np.arange(count.sum())
        return np.sort(edges[places])

    @cached_property
    def _cells(self) -> tuple[Ids, Ids, Floats]:
        return _grouped(self.shapes, self._box)


def _finite_range(values: Floats) -> tuple[float, float]:
    if not (is_finite := np.isfinite(values)).any():
        return 0.0, 0.0
    finite = values if is_finite.all() else values[is_finite]
    return finite.min(), finite.max()


def _in_pixels(boxes: Floats, to_pixel: tuple[float, ...]) -> Floats:
    """Return the left, top, right and bottom of boxes in a picture; NaN for an empty box."""
    a, b, c, d, e, f = to_pixel
    with np.errstate(invalid="ignore"):
        x, y = ((boxes[:, 2:] + boxes[:, :2]) / 2).T
        wide, high = ((boxes[:, 2:] - boxes[:, :2]) / 2).T
        column, row = a * x + b * y + c, d * x + e * y + f
        across, down = abs(a) * wide + abs(b) * high, abs(d) * wide + abs(e) * high
        return np.array([column - across, row - down, column + across, row + down])


@kernel
def _grouped(shapes: Shapes, box: Floats) -> tuple[Ids, Ids, Floats]:
    """Sort the edges into cells by counting. Vertices outside the CRS are not finite."""
    count, cells = len(shapes.first) - 1, _SIDE * _SIDE
    cell, first = np.zeros(count, np.int32), np.zeros(cells + 1, np.int32)
    boxes = np.empty((cells, 4))
    boxes[:, :2], boxes[:, 2:] = np.inf, -np.inf
    wide, high = max(box[2] - box[0], 1e-300), max(box[3] - box[1], 1e-300)
    for edge in range(count):
        x, y = shapes.x[shapes.first[edge]], shapes.y[shapes.first[edge]]
        if np.isfinite(x + y):
            column, row = (x - box[0]) / wide * _SIDE, (y - box[1]) / high * _SIDE
            cell[edge] = min(int(row), _SIDE - 1) * _SIDE + min(int(column), _SIDE - 1)
        own = cell[edge]
        first[own + 1] += 1
        for v in range(shapes.first[edge], shapes.first[edge + 1]):
            x, y = shapes.x[v], shapes.y[v]
            if np.isfinite(x + y):
                boxes[own, 0], boxes[own, 1] = min(boxes[own, 0], x), min(boxes[own, 1], y)
                boxes[own, 2], boxes[own, 3] = max(boxes[own, 2], x), max(boxes[own, 3], y)
    first = np.cumsum(first).astype(np.int32)
    edges, free = np.empty(count, np.int32), first.copy()
    for edge in range(count):
        edges[free[cell[edge]]] = edge
        free[cell[edge]] += 1
    return first, edges, boxes
