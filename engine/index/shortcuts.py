"""Shortcuts: the arcs that eliminating the states in order adds, and their costs.

This is a customizable contraction hierarchy. `Topology` depends on the order alone; only the
weighing depends on the costs. Vertices here are ranks.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from roadshed.engine.arrays import INF, NONE, Flags, Ids, Ticks
from roadshed.engine.index.triangles import DOWN, UP, Topology
from roadshed.engine.index.weighing import weigh_lower_triangles, weigh_upper_triangles
from roadshed.engine.kernels import i64, kernel
from roadshed.engine.network.graph import Arcs
from roadshed.engine.progress import Progress, part, silent
from roadshed.engine.separators.hierarchy import Hierarchy
from roadshed.engine.separators.neighbours import Neighbours
from roadshed.protocol.errors import InputError

#: About 10 GB while they are weighed. Road networks have 3 to 10 for each node.
MAX_SHORTCUTS = 250_000_000


@dataclass(frozen=True, eq=False)
class Shortcuts:
    """The shortcuts that shortest paths need, listed by their lower end.

    Between any two ranks some shortest path first rises by `up` and then falls by `down`. Where
    costs are the same both ways, the two are one object.
    """

    up: Arcs
    down: Arcs

    @property
    def count(self) -> int:
        """The shortcuts in the direction that has more."""
        return max(len(self.up.other), len(self.down.other))

    @cached_property
    def up_from_below(self) -> Arcs:
        """The arcs of `up`, listed by their upper end."""
        return self.up.transposed()

    @cached_property
    def down_to_below(self) -> Arcs:
        """The arcs of `down`, listed by their upper end."""
        return self.up_from_below if self.down is self.up else self.down.transposed()


def find_shortcuts(
    graph: Neighbours, hierarchy: Hierarchy, out: Arcs, progress: Progress = silent
) -> Shortcuts:
    """Return the shortcuts of an order that shortest paths along the arcs ``out`` need."""
    progress("Adding shortcuts", 0.0)
    topology = find_topology(graph, hierarchy)
    progress("Adding shortcuts", 0.05)
    from_below = weigh_from_below(topology, hierarchy.rank, out, part(progress, 0.1, 0.5))
    exact = weigh_exactly(topology, from_below, part(progress, 0.5, 0.95))
    progress("Adding shortcuts", 0.95)
    return needed_shortcuts(topology, from_below, exact)


def find_topology(graph: Neighbours, hierarchy: Hierarchy) -> Topology:
    """Return the shortcuts of an order, the graph's own edges among them."""
    tree = (hierarchy.order, hierarchy.rank, hierarchy.parent)
    count = np.zeros(len(hierarchy.order) + 1, np.int32)
    if _trace_shortcuts(graph, *tree, count[1:], count[:0]) > MAX_SHORTCUTS:
        raise InputError(
            "The index would need over {limit} shortcuts. This graph has no small separators, "
            "as road networks do; check its coordinates, or try another separator strategy",
            limit=f"{MAX_SHORTCUTS:,}",
        )
    first = np.cumsum(count, dtype=np.int32)
    upper = np.empty(first[-1], np.int32)
    _trace_shortcuts(graph, *tree, first.copy(), upper)
    return Topology(first, upper)


@kernel
def _trace_shortcuts(
    graph: Neighbours, order: Ids, rank: Ids, parent: Ids, free: Ids, upper: Ids
) -> int:
    """Count each rank's shortcuts in ``free``, and list them in ``upper`` unless it is empty.

    The lower ends of the shortcuts to a rank are the tree paths from its lower neighbours to it.
    """
    seen_by = np.full(len(order), NONE, np.int32)
    total = 0
    for v in range(len(order)):
        for arc in range(graph.first[order[v]], graph.first[order[v] + 1]):
            lower = rank[graph.other[arc]]
            while lower < v and seen_by[lower] != v:
                seen_by[lower] = v
                if len(upper):
                    upper[free[lower]] = v
                free[lower] += 1
                total += 1
                lower = parent[lower]
        if total > MAX_SHORTCUTS:
            break
    return total


def weigh_from_below(
    topology: Topology, rank: Ids, out: Arcs, progress: Progress = silent
) -> Ticks:
    """Return rows of (UP, DOWN) costs: those of the cheapest paths through lower ranks only."""
    ticks = np.full((len(topology.upper), 2), INF)
    _weigh_arcs(topology, rank, out, ticks)
    weigh_lower_triangles(topology, ticks, progress)
    return ticks


def weigh_exactly(topology: Topology, from_below: Ticks, progress: Progress = silent) -> Ticks:
    """Return rows of (UP, DOWN) costs: the true distances between the shortcuts' ends."""
    ticks = from_below.copy()
    weigh_upper_triangles(topology, ticks, progress)
    return ticks


def needed_shortcuts(topology: Topology, from_below: Ticks, exact: Ticks) -> Shortcuts:
    """Drop the shortcuts that a path through a higher rank beats.

    Only strictly beaten ones go. With zero costs, two that tie could each excuse the other.
    """
    needed = (from_below == exact) & (exact < INF)

    def kept(way: int) -> Arcs:
        return Arcs(*_compact(topology, exact, needed, way)).frozen()

    up, down = kept(UP), kept(DOWN)
    same = all(np.array_equal(up[i], down[i]) for i in range(3))
    return Shortcuts(up, up if same else down)


@kernel
def find_arc(first: Ids, other: Ids, v: int, w: int) -> int:
    """Return the place of ``w`` in the sorted list of ``v``, or NONE."""
    low, high = i64(first[v]), i64(first[v + 1])
    while low < high:
        middle = (low + high) // 2
        if other[middle] < w:
            low = middle + 1
        else:
            high = middle
    return low if low < first[v + 1] and other[low] == w else NONE


@kernel
def _weigh_arcs(topology: Topology, rank: Ids, out: Arcs, ticks: Ticks) -> None:
    for state in range(len(rank)):
        for arc in range(out.first[state], out.first[state + 1]):
            v, w = rank[state], rank[out.other[arc]]
            shortcut = find_arc(topology.first, topology.upper, min(v, w), max(v, w))
            way = UP if v < w else DOWN
            ticks[shortcut, way] = min(ticks[shortcut, way], out.ticks[arc])


@kernel
def _compact(topology: Topology, ticks: Ticks, needed: Flags, way: int) -> tuple[Ids, Ids, Ticks]:
    count = 0
    for arc in range(len(ticks)):
        count += needed[arc, way]
    first = np.zeros(len(topology.first), np.int32)
    upper, kept = np.empty(count + 1, np.int32), np.empty(count + 1, np.int64)
    count = 0
    for v in range(len(first) - 1):
        for arc in range(topology.first[v], topology.first[v + 1]):
            upper[count], kept[count] = topology.upper[arc], ticks[arc, way]
            count += needed[arc, way]
        first[v + 1] = count
    return first, upper[:count], kept[:count]
