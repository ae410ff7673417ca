"""One point of road for each pixel that roads cross."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import NONE, Array, Floats, Ids
from roadshed.engine.kernels import inline, kernel, u32
from roadshed.engine.live.pens import Pens
from roadshed.engine.network.geometry import Shapes, length_until, segment_length

#: Does half of a frame's work on a second core.
BESIDE = ThreadPoolExecutor(1)
#: Fewer edges take less time than a second picture does.
_WORTH_SHARING = 100_000


class Samples(NamedTuple):
    """Points on the roads."""

    #: Rows of column and row in the picture.
    xy: Array
    edge: Ids
    fraction: Floats


def sample_roads(
    shapes: Shapes,
    plane: Shapes,
    edges: Ids,
    pens: Pens,
    to_pixel: tuple[float, ...],
    size: tuple[int, int],
) -> tuple[Ids, Samples]:
    """Return each pixel's own sample or NONE, and the samples of ``edges``.

    A pixel keeps one point of its highest road, the nearest to its middle, so there are never more
    samples than pixels. Fractions are of the length in ``plane``, whatever the view's CRS.
    """

    def sampled(some: Ids) -> tuple[Ids, Samples, Array, int]:
        return _sampled(shapes, plane, some, pens, to_pixel, size)

    if len(edges) < _WORTH_SHARING:
        own, samples, _, count = sampled(edges)
    else:
        later = BESIDE.submit(sampled, edges[len(edges) // 2 :])
        own, samples, worth, count = sampled(edges[: len(edges) // 2])
        count = _add_later(own, samples, worth, count, *later.result())
    return own, Samples(samples.xy[:count], samples.edge[:count], samples.fraction[:count])


@inline
def _clip(start: float, step: float, size: int, low: float, high: float) -> tuple[float, float]:
    """Narrow the shares ``low`` to ``high`` of a segment to where it lies within 0 to ``size``."""
    if step == 0:
        return (low, high) if 0 <= start < size else (1.0, 0.0)
    one, other = -start / step, (size - start) / step
    return max(low, min(one, other)), min(high, max(one, other))


@kernel
def _sampled(
    shapes: Shapes,
    plane: Shapes,
    edges: Ids,
    pens: Pens,
    to_pixel: tuple[float, ...],
    size: tuple[int, int],
) -> tuple[Ids, Samples, Array, int]:
    """Return the pixels' samples, room for one at each pixel, their worths, and their count."""
    (rows, columns), (a, b, c, d, e, f) = size, to_pixel
    own, most = np.full(size, NONE, np.int32), rows * columns
    xy, on, along = np.empty((most, 2), np.float32), np.empty(most, np.int32), np.empty(most)
    worth = np.empty(most, np.float32)  # its road's rank, less its squared gap, which is below 1
    count = 0
    for edge in edges:
        first, last = u32(shapes.first[edge]), u32(shapes.first[edge + 1] - 1)
        rank, total, walked, measured = pens.rank[pens.kind[edge]], -1.0, 0.0, first
        for v in range(first, last):
            x, y = a * shapes.x[v] + b * shapes.y[v] + c, d * shapes.x[v] + e * shapes.y[v] + f
            dx = a * shapes.x[v + 1] + b * shapes.y[v + 1] + c - x
            dy = d * shapes.x[v + 1] + e * shapes.y[v + 1] + f - y
            low, high = 0.0, 1.0
            if not (
                0 < x < columns and 0 < y < rows and 0 < x + dx < columns and 0 < y + dy < rows
            ):
                low, high = _clip(x, dx, columns, low, high)
                low, high = _clip(y, dy, rows, low, high)
                if not (low <= high and np.isfinite(dx + dy)):
                    continue
            # At 1.5 steps a pixel, the line has no gaps.
            steps = int(1.5 * (high - low) * max(abs(dx), abs(dy))) + 1
            stride, length = (high - low) / steps if steps > 1 else high - low, -1.0
            for step in range(steps):
                share = low + stride * (step + 0.5)
                column, row = x + share * dx, y + share * dy
                i, j = min(int(row), rows - 1), min(int(column), columns - 1)
                value, old = rank - (column - j - 0.5) ** 2 - (row - i - 0.5) ** 2, own[i, j]
                if old == NONE:  # the first road in this pixel
                    old = own[i, j] = count
                    count += 1
                elif value <= worth[old]:
                    continue
                if last - first > 1:  # only an edge that shows and bends is measured
                    if length < 0:
                        total = length_until(plane, edge, last) if total < 0 else total
                        for before in range(measured, v):
                            walked += segment_length(plane, before)
                        length, measured = segment_length(plane, v), v
                    share = (walked + share * length) / total if total > 0 else 0.0
                xy[old, 0], xy[old, 1], worth[old] = column, row, value
                on[old], along[old] = edge, share
    return own, Samples(xy, on, along), worth, count


@kernel
def _add_later(
    own: Ids,
    samples: Samples,
    worth: Array,
    count: int,
    their_own: Ids,
    theirs: Samples,
    their_worth: Array,
    their_count: int,
) -> int:
    """Add the samples of later edges, as if they had been taken in one go. Return the count."""
    # A sample's coordinates are rounded, and so may not tell its pixel.
    pixels, their_pixels = own.ravel(), their_own.ravel()
    pixel_of = np.empty(their_count, np.int32)
    for pixel in range(len(their_pixels)):
        if their_pixels[pixel] != NONE:
            pixel_of[their_pixels[pixel]] = pixel
    for new in range(their_count):
        old = pixels[pixel_of[new]]
        if old == NONE:
            old = pixels[pixel_of[new]] = count
            count += 1
        elif their_worth[new] <= worth[old]:
            continue
        samples.xy[old, 0], samples.xy[old, 1] = theirs.xy[new, 0], theirs.xy[new, 1]
        samples.edge[old], samples.fraction[old] = theirs.edge[new], theirs.fraction[new]
    return count
