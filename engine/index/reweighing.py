"""Reweighing only the shortcuts that a change of some arcs reaches.

The result is, number for number, what weighing all of them again would give. A rank's row is its
shortcuts to higher ranks. Costs from below change on the way up the tree from the changed arcs,
and exact costs on the way down again; both passes stop where a row comes out as it was.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import INF, NONE, Array, Flags, Ids, Ticks
from roadshed.engine.index.shortcuts import (
    Shortcuts,
    find_topology,
    needed_shortcuts,
    weigh_exactly,
    weigh_from_below,
)
from roadshed.engine.index.triangles import DOWN, UP, Topology, upper_triangles
from roadshed.engine.kernels import kernel, u32
from roadshed.engine.network.graph import Arcs, Graph, group_arcs
from roadshed.engine.separators.hierarchy import Hierarchy
from roadshed.engine.separators.neighbours import Neighbours


class _Tables(NamedTuple):
    topology: Topology
    #: Per rank: its lower neighbours, and in place of a cost the shortcut from each.
    arcs_in: Arcs
    from_below: Ticks
    exact: Ticks
    rank: Ids
    order: Ids


class Weighing:
    """Every shortcut with both of its weighings, which an `Index` does not keep."""

    def __init__(self, neighbours: Neighbours, hierarchy: Hierarchy, graph: Graph) -> None:
        topology, size = find_topology(neighbours, hierarchy), len(hierarchy.rank)
        from_below = weigh_from_below(topology, hierarchy.rank, graph.out)
        exact = weigh_exactly(topology, from_below)
        lower = np.repeat(np.arange(size, dtype=np.int32), np.diff(topology.first))
        arcs_in = group_arcs(size, topology.upper, lower, np.arange(len(lower)))[0]
        self._tables = _Tables(
            topology, arcs_in, from_below, exact, hierarchy.rank, hierarchy.order
        )
        #: Those that shortest paths need. A change replaces them, and never edits them.
        self.shortcuts = needed_shortcuts(topology, from_below, exact)

    def follow(self, graph: Graph, ends: Array) -> int:
        """Follow a change of the arcs between the states in each row of ``ends``.

        Return how many shortcuts changed in either weighing.
        """
        tables = self._tables
        stale = np.zeros(len(tables.rank), np.bool_)
        stale[tables.rank[ends].min(axis=1)] = True
        changed = np.zeros(len(tables.exact), np.bool_)
        _reweigh_upwards(tables, graph.out, graph.into, stale, changed)
        _reweigh_downwards(tables, stale, changed)
        shortcuts = np.flatnonzero(changed)
        if len(shortcuts):
            self.shortcuts = self._needed_after(shortcuts)
        return len(shortcuts)

    def _needed_after(self, changed: Array) -> Shortcuts:
        old, tables = self.shortcuts, self._tables
        first, exact = tables.topology.first, tables.exact[changed]
        lower = (np.searchsorted(first, changed.astype(first.dtype), "right") - 1).astype(np.int32)
        upper = tables.topology.upper[changed]
        ticks = np.where(tables.from_below[changed] == exact, exact, INF)
        is_alike = old.down is old.up and np.array_equal(ticks[:, UP], ticks[:, DOWN])
        up = patched(old.up, lower, upper, ticks[:, UP])
        new = Shortcuts(up, up if is_alike else patched(old.down, lower, upper, ticks[:, DOWN]))
        # Patching the transposed lists that were in use is far quicker than transposing again.
        known = vars(new)
        for name, way in (("up_from_below", UP), ("down_to_below", DOWN)):
            if name in vars(old) and not (is_alike and known.get("up_from_below")):
                name_now = "up_from_below" if is_alike else name
                known[name_now] = patched(getattr(old, name), upper, lower, ticks[:, way])
        return new


def patched(arcs: Arcs, owner: Ids, other: Ids, ticks: Ticks) -> Arcs:
    """Return sorted ``arcs`` with the given ones added or replaced, or dropped if they cost INF."""
    order = np.lexsort((other, owner))
    room = len(arcs.other) + len(order)
    new = Arcs(np.empty(len(arcs.first), np.int32), np.empty(room, np.int32), np.empty(room, "i8"))
    count = _merge(arcs, owner[order], other[order], ticks[order], new)
    return Arcs(new.first, new.other[:count], new.ticks[:count]).frozen()


@kernel
def _merge(arcs: Arcs, owner: Ids, other: Ids, ticks: Ticks, new: Arcs) -> int:
    """Copy ``arcs`` to ``new`` with the sorted changes, and return the new count of arcs."""
    size = len(arcs.first) - 1
    count = arc = v = 0  # the arcs written, the arcs read, and the rows begun
    for change in range(len(owner) + 1):  # one more round copies what follows the last change
        last = owner[change] if change < len(owner) else size
        for row in range(v, last + 1):
            new.first[u32(row)] = arcs.first[u32(row)] + count - arc
        v = last + 1
        stop = max(arc, arcs.first[last])
        while last < size and stop < arcs.first[last + 1] and arcs.other[stop] < other[change]:
            stop += 1
        for step in range(stop - arc):
            new.other[u32(count + step)] = arcs.other[u32(arc + step)]
            new.ticks[u32(count + step)] = arcs.ticks[u32(arc + step)]
        count, arc = count + stop - arc, stop
        if last < size:
            if arc < arcs.first[last + 1] and arcs.other[arc] == other[change]:
                arc += 1  # the old arc is replaced or dropped
            if ticks[change] < INF:
                new.other[count], new.ticks[count] = other[change], ticks[change]
                count += 1
    return count


@kernel
def _reweigh_upwards(tables: _Tables, out: Arcs, into: Arcs, stale: Flags, changed: Flags) -> None:
    """Weigh the ``stale`` rows from below again, and leave stale only those that changed.

    A row depends only on lower rows and makes only higher ones stale, so one pass is enough.
    """
    first, upper = tables.topology
    arcs_in, ticks = tables.arcs_in, tables.from_below
    row = np.empty((len(stale), 2), np.int64)  # by upper end; only a row's own are ever read
    for y in range(len(stale)):
        if not stale[y]:
            continue
        for yz in range(first[y], first[y + 1]):
            row[upper[yz], UP] = row[upper[yz], DOWN] = INF
        for way in range(2):  # the graph's own arcs
            arcs, state = out if way == UP else into, tables.order[y]
            for arc in range(arcs.first[state], arcs.first[state + 1]):
                z = u32(tables.rank[arcs.other[arc]])
                row[z, way] = min(row[z, way], arcs.ticks[arc])
        for entry in range(arcs_in.first[y], arcs_in.first[y + 1]):  # the lower triangles x < y < z
            xy = arcs_in.ticks[entry]
            x_to_y, y_to_x = ticks[xy, UP], ticks[xy, DOWN]
            for xz in range(u32(xy + 1), u32(first[arcs_in.other[entry] + 1])):
                z = u32(upper[xz])
                row[z, UP] = min(row[z, UP], y_to_x + ticks[xz, UP])
                row[z, DOWN] = min(row[z, DOWN], ticks[xz, DOWN] + x_to_y)
        stale[y] = False
        for yz in range(first[y], first[y + 1]):
            z = u32(upper[yz])
            if row[z, UP] != ticks[yz, UP] or row[z, DOWN] != ticks[yz, DOWN]:
                ticks[yz, UP], ticks[yz, DOWN] = row[z, UP], row[z, DOWN]
                changed[yz] = stale[y] = True
                for yw in range(first[y], yz + 1):  # the lower ends of the triangles' tops
                    stale[upper[yw]] = True


@kernel
def _reweigh_downwards(tables: _Tables, stale: Flags, changed: Flags) -> None:
    """Weigh the ``stale`` rows exactly again, and every row below a shortcut that changes.

    A row depends only on higher rows and makes only lower ones stale, so one pass is enough.
    """
    first, upper = tables.topology
    arcs_in, exact = tables.arcs_in, tables.exact
    old = np.empty((len(stale), 2), np.int64)
    moved_from = np.full(len(stale), NONE, np.int32)
    for y in range(len(stale) - 1, -1, -1):
        if not stale[y]:
            continue
        for yz in range(first[y], first[y + 1]):
            for way in range(2):
                old[yz - first[y], way], exact[yz, way] = exact[yz, way], tables.from_below[yz, way]
        upper_triangles(tables.topology, exact, y, y + 1)
        has_moved = False
        for yz in range(first[y], first[y + 1]):
            place = yz - first[y]
            if old[place, UP] != exact[yz, UP] or old[place, DOWN] != exact[yz, DOWN]:
                changed[yz] = has_moved = True
                moved_from[upper[yz]] = y
        if not has_moved:
            continue
        # A lower neighbour x is stale only if a changed yz tops one of its triangles x < y < z.
        for entry in range(arcs_in.first[y], arcs_in.first[y + 1]):
            x, xz = arcs_in.other[entry], arcs_in.ticks[entry] + 1
            while not stale[x] and xz < first[x + 1]:
                stale[x] = moved_from[upper[xz]] == y
                xz += 1
