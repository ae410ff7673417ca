"""A schematic drawing of a graph that has no coordinates.

Each component's core, what is left without its dead-end trees, is placed by pivot MDS on hop
counts (Brandes and Pich) and then relaxed at ever smaller scales. The trees fan out from it, and
the components are packed in rows. The work is linear, and a graph always gives one drawing.
"""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING

import numpy as np

from roadshed.engine.arrays import NONE, Array, Floats, Ids, first_of_groups
from roadshed.engine.kernels import kernel
from roadshed.engine.network.connectivity import components
from roadshed.engine.progress import Progress, silent

if TYPE_CHECKING:
    from scipy import sparse

#: The usual length of an edge, which is 100 m, and the most that the drawing may span.
EDGE_DEGREES = 100 / 111_000
MAX_SPAN_DEGREES = 40.0
_PIVOTS = 24
#: In hops: the sizes of the neighbourhoods that are opened out, in turn.
_RADII = (128, 96, 64, 48, 32, 16)
_SMOOTHING_ROUNDS = 5
_SPACING_ROUNDS = 5
#: The length of an edge in a dead-end tree, as a share of the edges around it.
_TWIG = 0.4


def schematic_layout(
    node_count: int, tail: Ids, head: Ids, progress: Progress = silent
) -> tuple[Floats, Floats]:
    """Return a longitude and latitude near (0, 0) for each node."""
    progress("Drawing the graph", 0.0)
    graph = _simple_graph(node_count, tail, head)
    part = components(node_count, tail, head)
    part_count = int(part.max(initial=NONE)) + 1
    parent, peeled = _peel(graph.indptr, graph.indices)
    core = np.flatnonzero(parent == NONE)
    core = core[np.argsort(part[core], kind="stable")]
    place = np.zeros(node_count, np.complex128)
    place[core] = _draw_cores(graph[core][:, core], part[core], part_count, progress)
    _fan_out(graph.indptr, graph.indices, parent, peeled, place)
    place = _packed(place, part, part_count)
    span = max(np.ptp(place.real), np.ptp(place.imag), 1.0)
    place = (place - place.mean()) * min(EDGE_DEGREES, MAX_SPAN_DEGREES / span)
    return place.real.copy(), place.imag.copy()


def _simple_graph(node_count: int, tail: Ids, head: Ids) -> sparse.csr_matrix:
    from scipy import sparse  # slow to load, and only a graph without coordinates needs it

    apart = tail != head
    arcs = (np.ones(np.count_nonzero(apart), np.bool_), (tail[apart], head[apart]))
    graph = sparse.csr_matrix(arcs, (node_count, node_count))
    return graph + graph.T


def _draw_cores(graph: sparse.csr_matrix, part: Ids, part_count: int, progress: Progress) -> Array:
    """Place nodes, which come sorted by part, as complex numbers a mean edge of 1 apart."""
    first, other = graph.indptr, graph.indices
    bounds = first_of_groups(part, part_count)
    place = np.zeros(len(part), np.complex128)
    for start, end in itertools.pairwise(bounds):
        if end - start > 1:
            place[start:end] = _pivot_mds(first, other, int(start), int(end))
    owner = np.repeat(np.arange(len(part), dtype=np.int32), np.diff(first))

    def rescale() -> None:
        total = np.bincount(part[owner], np.abs(place[owner] - place[other]), part_count)
        count = np.bincount(part[owner], minlength=part_count)
        place[:] *= (count / np.maximum(total, 1e-9))[part]

    # Smoothing irons out the zigzag of whole hop counts, but would shrink a small part to a line.
    large = np.flatnonzero(np.diff(bounds)[part] > 1000)
    centres = np.random.default_rng(0).permutation(large)
    _smooth(first, other, large, place)
    rescale()
    for done, radius in enumerate(_RADII, 2):
        progress("Drawing the graph", done / (len(_RADII) + 3))
        _open_out(first, other, centres, radius, place)
        _smooth(first, other, large, place)
        centres = np.roll(centres, len(centres) // 7)
    rescale()
    place += np.exp(2.4j * np.arange(len(place))) * 0.02  # so that twins have a way to part
    _space_out(first, other, place)
    rescale()
    return place


def _pivot_mds(first: Ids, other: Ids, start: int, end: int) -> Array:
    squares = _pivot_hops(first, other, start, end, min(_PIVOTS, end - start))
    squares *= squares
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True, dtype=np.float64)
    values, vectors = np.linalg.eigh((squares @ squares.T).astype(np.float64))
    axes = vectors[:, [-1, -2]] / np.maximum(values[[-1, -2]], 1e-9) ** 0.25
    x, y = axes.T.astype(np.float32) @ squares
    return x + 1j * y


@kernel
def _pivot_hops(first: Ids, other: Ids, start: int, end: int, count: int) -> Array:
    """Return hops to the nodes ``start`` to ``end - 1`` from pivots, each far from the others."""
    size = end - start
    hops = np.full((count, size), -1, np.float32)
    nearest = np.full(size, np.inf, np.float32)
    queue = np.zeros(size, np.int32)
    for pivot in range(count):
        hops[pivot, queue[0]] = 0
        queued, farthest = 1, 0
        for i in range(size):
            v = queue[i]
            nearest[v] = min(nearest[v], hops[pivot, v])
            if i == 0 or nearest[v] > nearest[farthest]:
                farthest = v
            for arc in range(first[start + v], first[start + v + 1]):
                w = other[arc] - start
                if hops[pivot, w] < 0:
                    hops[pivot, w] = hops[pivot, v] + 1
                    queue[queued] = w
                    queued += 1
        queue[0] = farthest
    return hops


@kernel
def _open_out(first: Ids, other: Ids, centres: Array, radius: int, place: Array) -> None:
    """Move the nodes of overlapping balls towards lying as far from each centre as their hops.

    Pivot MDS alone draws whatever lies behind a bottleneck as a thin spike.
    """
    size = len(place)
    covered = np.zeros(size, np.bool_)
    hops, queue = np.full(size, NONE, np.int32), np.empty(size, np.int32)
    for centre in centres:
        if covered[centre]:
            continue
        queue[0], hops[centre] = centre, 0
        queued, done = 1, 0
        while done < queued and hops[queue[done]] < radius:  # the ball, breadth first
            v = queue[done]
            done += 1
            for arc in range(first[v], first[v + 1]):
                if hops[other[arc]] == NONE:
                    hops[other[arc]] = hops[v] + 1
                    queue[queued] = other[arc]
                    queued += 1
        for v in queue[:queued]:
            away, share = place[v] - place[centre], hops[v] / radius
            gap = np.sqrt(away.real**2 + away.imag**2)
            if gap > 0:  # the pull fades towards the rim, so that no seam shows
                place[v] += away * ((hops[v] / gap - 1) * (1 - share * share) * 0.7)
            covered[v] |= share <= 0.7  # nodes near the rim may still centre a ball
            hops[v] = NONE


@kernel
def _smooth(first: Ids, other: Ids, nodes: Array, place: Array) -> None:
    """Move nodes to the middle of their neighbours, which undoes most local crossings."""
    for _ in range(_SMOOTHING_ROUNDS):
        for v in nodes:
            total = 0j
            for arc in range(first[v], first[v + 1]):
                total += place[other[arc]]
            place[v] = total * (1.0 / (first[v + 1] - first[v]))


@kernel
def _space_out(first: Ids, other: Ids, place: Array) -> None:
    """Push apart nodes within two hops that lie too close, such as the sides of a loop."""
    for _ in range(_SPACING_ROUNDS):
        for v in range(len(place)):
            push, count = 0j, 0
            for arc in range(first[v], first[v + 1]):
                w = other[arc]
                # Road junctions have few arms; the cap keeps a hub from taking quadratic time.
                for onward in range(first[w], min(first[w + 1], first[w] + 8)):
                    u, room = (w, 0.5) if other[onward] == v else (other[onward], 0.75)
                    away = place[v] - place[u]
                    gap = np.sqrt(away.real**2 + away.imag**2)
                    if 0 < gap < room:
                        push += away * (room / gap - 1)
                    count += 1
            place[v] += push * (1.0 / max(count, 1))


@kernel
def _peel(first: Ids, other: Ids) -> tuple[Ids, Ids]:
    """Remove dead ends until none is left. Return what each hung from, and their order."""
    size = len(first) - 1
    degree, queue = np.empty(size, np.int32), np.empty(size, np.int32)
    parent = np.full(size, NONE, np.int32)
    queued = done = 0
    for v in range(size):
        degree[v] = first[v + 1] - first[v]
        if degree[v] == 1:
            queue[queued] = v
            queued += 1
    while done < queued:
        v = queue[done]
        done += 1
        for arc in range(first[v], first[v + 1]):
            w = other[arc]
            if parent[w] == NONE:  # its one neighbour left; the last node of a tree has none
                parent[v] = w
                degree[w] -= 1
                if degree[w] == 1:
                    queue[queued] = w
                    queued += 1
    return parent, queue[:queued]


@kernel
def _fan_out(first: Ids, other: Ids, parent: Ids, peeled: Ids, place: Array) -> None:
    """Place the peeled nodes, giving each branch a wedge as wide as its share of the leaves."""
    size = len(parent)
    leaves = np.zeros(size)
    for v in peeled:
        if parent[v] != NONE:
            leaves[parent[v]] += max(leaves[v], 1.0)
    start, width, step = np.zeros(size), np.full(size, 2 * np.pi), np.ones(size)
    for v in range(size):
        if parent[v] == NONE and leaves[v] > 0:
            _free_wedge(first, other, parent, place, v, start, width, step)
    for i in range(len(peeled) - 1, -1, -1):
        v, above = peeled[i], parent[peeled[i]]
        if above != NONE:
            share = width[above] * max(leaves[v], 1.0) / leaves[above]
            angle = start[above] + share / 2
            start[above] += share
            place[v] = place[above] + step[above] * complex(np.cos(angle), np.sin(angle))
            width[v], step[v] = min(max(share, 1.2), 2.5), step[above]
            start[v] = angle - width[v] / 2


@kernel
def _free_wedge(
    first: Ids,
    other: Ids,
    parent: Ids,
    place: Array,
    v: int,
    start: Floats,
    width: Floats,
    step: Floats,
) -> None:
    """Set the wedge of a core node to the widest gap between its edges in the core."""
    angles, count, total = np.empty(8), 0, 0.0
    for arc in range(first[v], first[v + 1]):
        if parent[other[arc]] == NONE and count < len(angles):
            away = place[other[arc]] - place[v]
            angles[count] = np.arctan2(away.imag, away.real)
            total += abs(away)
            count += 1
    for i in range(count):  # the gap from each edge anticlockwise to the next
        gap = 2 * np.pi
        for j in range(count):
            if angles[j] != angles[i]:
                gap = min(gap, (angles[j] - angles[i]) % (2 * np.pi))
        if i == 0 or gap > width[v]:
            start[v], width[v], step[v] = angles[i], gap, _TWIG * min(total / count, 2.0)


def _packed(place: Array, part: Ids, part_count: int) -> Array:
    """Move the parts into rows, tallest first, so that their bounding boxes do not meet."""
    order, starts = np.argsort(part, kind="stable"), first_of_groups(part, part_count)[:-1]
    points = np.column_stack([place.real[order], place.imag[order]])
    low = np.minimum.reduceat(points, starts)
    width, height = (np.maximum.reduceat(points, starts) - low + 2).T
    row_width = max(width.max(), np.sqrt(width @ height))
    shift = -(low[:, 0] + 1j * low[:, 1])
    x = y = 0.0
    for i in np.argsort(-height, kind="stable").tolist():
        if x == 0 or x + width[i] > row_width:
            x, y = 0.0, y - height[i]
        shift[i] += complex(x, y)
        x += width[i]
    return place + shift[part]
