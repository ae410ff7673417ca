"""Smallest vertex cuts between two sets of nodes, by maximum flow."""

from __future__ import annotations

import numpy as np

from roadshed.engine.arrays import NONE, Array, Ids
from roadshed.engine.kernels import inline, kernel
from roadshed.engine.separators.neighbours import Neighbours

#: What a node is, before the cut and after it.
FREE, SOURCE, SINK, CUT = 0, 1, 2, 3
_FED = -2  # a source's flow comes from outside the graph


@kernel
def vertex_cut(graph: Neighbours, side: Array, most: int) -> int:
    """Find a smallest set of nodes that parts the sources from the sinks, and return its size.

    ``side`` marks each node FREE, SOURCE or SINK, and ends up marking each SOURCE, SINK or CUT.
    Sources and sinks may be cut too. Of the smallest cuts this is the one nearest the sources.
    If the cut would exceed ``most``, the search stops, and ``side`` is left as it was.

    Every node has a capacity of 1, from its entrance to its exit. Each phase runs depth-first
    searches that share their marks, so it finds many augmenting paths in linear time.
    """
    size = len(side)
    # Per node: where its flow comes from, and the last phase to reach its entrance and its exit.
    feeder = np.full(size, NONE, np.int32)
    entered, left = np.zeros(size, np.int32), np.zeros(size, np.int32)
    path, via, cursor = np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size, np.int32)
    rim = _rim(graph, side)
    flow, before = 0, -1
    phase = 0
    while flow > before:
        before = flow
        phase += 1
        for root in rim:
            if feeder[root] != NONE or left[root] == phase:  # saturated, or searched already
                continue
            depth = _search(graph, side, feeder, entered, left, phase, root, path, via, cursor)
            if depth >= 0:
                feeder[root] = _FED
                # Augment. A step back through a node cancels that node's flow.
                for step in range(depth):
                    feeder[via[step]] = NONE if via[step] == path[step] else path[step]
                flow += 1
                if flow > most:
                    return flow
    # The last phase found no path, so its marks are all that the residual graph reaches. A node is
    # cut if its entrance is reached, as a source's always is, and its exit is not.
    for v in range(size):
        if left[v] == phase or (side[v] == SOURCE and feeder[v] == NONE):
            side[v] = SOURCE
        else:
            side[v] = CUT if entered[v] == phase or side[v] == SOURCE else SINK
    return flow


@kernel
def scored_cut(graph: Neighbours, side: Array, to_beat: float) -> float:
    """Make a `vertex_cut`, and return its size for each node of its smaller side.

    It gives up and returns infinity once even an even split could not score below ``to_beat``.
    """
    size = len(side)
    most = int(min(size, to_beat * (size / 2 + 1)))
    cut, near = vertex_cut(graph, side, most), 0
    if cut > most:
        return np.inf
    for v in range(size):
        near += side[v] == SOURCE
    return cut / (min(near, size - cut - near) + 0.5)


@kernel
def _rim(graph: Neighbours, side: Array) -> Ids:
    """Return the sources that have a neighbour which is no source."""
    rim, count = np.empty(len(side), np.int32), 0
    for v in range(len(side)):
        if side[v] == SOURCE:
            for arc in range(graph.first[v], graph.first[v + 1]):
                if side[graph.other[arc]] != SOURCE:
                    rim[count] = v
                    count += 1
                    break
    return rim[:count]


@inline
def _search(
    graph: Neighbours,
    side: Array,
    feeder: Ids,
    entered: Ids,
    left: Ids,
    phase: int,
    root: int,
    path: Ids,
    via: Ids,
    cursor: Ids,
) -> int:
    """Search from a source's exit to a sink's; return the path's steps, or -1.

    Step ``i`` goes from the exit of ``path[i]`` through the entrance of ``via[i]``.
    """
    depth = 0
    path[0], cursor[0] = root, graph.first[root]
    left[root] = phase
    while depth >= 0 and side[path[depth]] != SINK:
        v, arc = path[depth], cursor[depth]
        cursor[depth] += 1
        if arc < graph.first[v + 1]:
            w = graph.other[arc]  # edges have no limit, so each is open
        elif arc == graph.first[v + 1] and feeder[v] != NONE:
            w = v  # back against the node's own flow
        else:
            depth -= 1  # a dead end; its marks stay, so no search of this phase returns to it
            continue
        if side[w] == SOURCE or entered[w] == phase:
            continue
        entered[w] = phase
        # A free node is passed through. From a full one, the only way is back along its inflow.
        onward = w if feeder[w] == NONE else feeder[w]
        if left[onward] != phase:
            via[depth] = w
            depth += 1
            path[depth], cursor[depth], left[onward] = onward, graph.first[onward], phase
    return depth
