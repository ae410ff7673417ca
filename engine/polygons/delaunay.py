"""The Delaunay triangulation of millions of points, by insertion and Lawson's flips.

Qhull takes ten times as long, and several times the memory. Points are inserted in rounds of
growing size, each along Hilbert's curve, so that each walk is short and few flips follow.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import NONE, Array, Floats, Ids
from roadshed.engine.kernels import i64, inline, kernel, lean_kernel
from roadshed.engine.network.curve import along_curve

#: A determinant within this share of its terms may have the wrong sign, and counts as zero.
_ROUNDING = 2e-15


class Mesh(NamedTuple):
    """Triangle ``t`` has the sides ``3t`` to ``3t + 2``, which run anticlockwise."""

    #: The given points, and last the four that enclose them.
    xy: Floats
    #: Per side: the point at which it starts, and the same side in the next triangle, or NONE.
    start: Ids
    twin: Ids
    #: Per point: a side that starts at it.
    side: Ids


def triangulate(xy: Floats, reach: float) -> Mesh:
    """Triangulate points within ``reach`` of the origin, and four more that enclose them.

    The Voronoi cells of those four begin beyond ``reach``. A fixed shake of a hundredth of a
    millimetre parts points that coincide, or that lie on one line or circle.
    """
    random = np.random.default_rng(0)
    square = 3.1 * reach * np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])
    points = np.vstack([xy + random.uniform(-1e-5, 1e-5, xy.shape), square])
    rounds = (np.log2(1 + len(xy) * random.random(len(xy))) / 3).astype(np.uint8)
    order = along_curve(xy[:, 0], xy[:, 1])[np.argsort(rounds, kind="stable")]
    order = np.append(order, len(xy) + np.arange(4)).astype(np.int32)
    return Mesh(points, *_insert_all(points.take(order, axis=0), order))


@inline
def following(side: int) -> int:
    """Return the next side of the same triangle."""
    return side - 2 if side % 3 == 2 else side + 1


@lean_kernel
def _is_right_of(xy: Floats, a: int, b: int, p: int) -> bool:
    one = (xy[a, 0] - xy[p, 0]) * (xy[b, 1] - xy[p, 1])
    other = (xy[a, 1] - xy[p, 1]) * (xy[b, 0] - xy[p, 0])
    return one - other < -_ROUNDING * (abs(one) + abs(other))


@lean_kernel
def _is_in_circle(xy: Floats, a: int, b: int, c: int, p: int) -> bool:
    """Tell whether ``p`` is surely inside the circle through an anticlockwise triangle."""
    ax, ay = xy[a, 0] - xy[c, 0], xy[a, 1] - xy[c, 1]
    bx, by = xy[b, 0] - xy[c, 0], xy[b, 1] - xy[c, 1]
    px, py = xy[p, 0] - xy[c, 0], xy[p, 1] - xy[c, 1]
    aa, bb, pp = ax * ax + ay * ay, bx * bx + by * by, px * px + py * py
    value = aa * (bx * py - by * px) + bb * (px * ay - py * ax) + pp * (ax * by - ay * bx)
    if value >= 0:
        return False
    size = aa * (abs(bx * py) + abs(by * px)) + bb * (abs(px * ay) + abs(py * ax))
    return value < -_ROUNDING * (size + pp * (abs(ax * by) + abs(ay * bx)))


@inline
def _join(twin: Ids, side: int, other: int) -> None:
    twin[side] = other
    if other != NONE:
        twin[other] = side


@kernel
def _insert_all(xy: Floats, number: Ids) -> tuple[Ids, Ids, Ids]:
    """Return a `Mesh`'s sides, with points by ``number``. The last four enclose the others."""
    count = len(xy) - 4
    start, twin = np.empty(6 * count + 6, np.int32), np.full(6 * count + 6, NONE, np.int32)
    for side, corner in enumerate((0, 1, 2, 2, 3, 0)):
        start[side] = count + corner
    _join(twin, 2, 5)
    doubtful, first = np.empty(count + 8, np.int32), 0
    for p in range(count):
        # Cross any side that has the point beyond it, until all three have it within.
        side, passed = first, 0
        while passed < 3:
            after = following(side)
            if _is_right_of(xy, start[side], start[after], p):
                side, passed = following(i64(twin[side])), 1
            else:
                side, passed = after, passed + 1
        # Split that triangle in three. In each, and after each flip, the first side faces p.
        first, second, third = side - side % 3, 6 * p + 6, 6 * p + 9
        a, b, c = start[first], start[first + 1], start[first + 2]
        start[first + 2] = start[second + 2] = start[third + 2] = p
        start[second], start[second + 1], start[third], start[third + 1] = b, c, c, a
        _join(twin, second, twin[first + 1])
        _join(twin, third, twin[first + 2])
        _join(twin, first + 1, second + 2)
        _join(twin, second + 1, third + 2)
        _join(twin, third + 1, first + 2)
        doubtful[0], doubtful[1], doubtful[2], size = first, second, third, 3
        while size:
            size -= 1
            own = i64(doubtful[size])
            across = i64(twin[own])
            if across == NONE:
                continue
            to_far = following(across)
            from_far = following(to_far)
            a, b, far = start[own], start[own + 1], start[from_far]
            if not _is_in_circle(xy, a, b, p, far):
                continue
            # The triangles (a, b, p) and (b, a, far) become (a, far, p) and (far, b, p).
            other = across - across % 3
            beyond_a, beyond_b, beside = twin[to_far], twin[from_far], twin[own + 1]
            start[own + 1], start[other], start[other + 1], start[other + 2] = far, far, b, p
            _join(twin, own, beyond_a)
            _join(twin, other, beyond_b)
            _join(twin, other + 1, beside)
            _join(twin, own + 1, other + 2)
            doubtful[size + 1] = other
            size += 2
    side_of = np.empty(len(xy), np.int32)
    for side in range(len(start)):
        start[side] = number[start[side]]
        side_of[start[side]] = side
    return start, twin, side_of


@kernel
def nearest_points(mesh: Mesh, places: Floats) -> Array:
    """Return the given point that is nearest to each place within the mesh's reach.

    A point that is not the nearest has a neighbour that is nearer, so each search walks downhill
    from where the last one ended.
    """
    xy, found, best = mesh.xy, np.empty(len(places), np.int64), 0
    for i in range(len(places)):
        x, y, here = places[i, 0], places[i, 1], NONE
        least = (xy[best, 0] - x) ** 2 + (xy[best, 1] - y) ** 2
        while best != here:
            here, side = best, i64(mesh.side[best])
            while True:
                side = i64(mesh.twin[side])
                other = i64(mesh.start[side])
                square = (xy[other, 0] - x) ** 2 + (xy[other, 1] - y) ** 2
                if square < least and other < len(xy) - 4:
                    best, least = other, square
                side = following(side)
                if side == mesh.side[here]:
                    break
        found[i] = best
    return found
