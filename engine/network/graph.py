"""The directed graph that routes run on.

Its vertices are called states. State ``v`` is node ``v``, about to be left by any road. A node at
which a rule applies gets further states, numbered after the nodes and joined by free arcs; see
``states.py``. Without banned turns and other rules, states and nodes are the same.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from roadshed.engine.arrays import INF, NONE, Array, Floats, Ids, Ticks, first_of_groups, frozen
from roadshed.engine.kernels import kernel
from roadshed.engine.network.states import Rules, expand

if TYPE_CHECKING:
    from scipy import sparse


class Arcs(NamedTuple):
    """Arcs by vertex: those of ``v`` are ``first[v]`` to ``first[v + 1] - 1``."""

    first: Ids
    other: Ids
    ticks: Ticks

    def frozen(self) -> Arcs:
        return Arcs(frozen(self.first), frozen(self.other), frozen(self.ticks))

    def owners(self) -> Ids:
        """Return, for each arc, the vertex that lists it."""
        return np.repeat(np.arange(len(self.first) - 1, dtype=np.int32), np.diff(self.first))

    def transposed(self) -> Arcs:
        """Return the same arcs listed by their other end, in rising order of the first."""
        first = first_of_groups(self.other, len(self.first) - 1)
        place = _places(self.other, frozen(first))
        other, ticks = np.empty_like(self.other), np.empty_like(self.ticks)
        other[place], ticks[place] = self.owners(), self.ticks
        return Arcs(first, other, ticks).frozen()

    def to_scipy(self) -> sparse.csr_matrix:
        """Return a matrix of ticks for ``scipy.sparse.csgraph``; parallel arcs stay apart."""
        from scipy import sparse

        size = len(self.first) - 1
        return sparse.csr_matrix(
            (self.ticks.astype(np.float64), self.other.copy(), self.first.copy()), (size, size)
        )


def group_arcs(vertex_count: int, tail: Ids, head: Ids, ticks: Ticks) -> tuple[Arcs, Ids]:
    """List arcs by their tail. Also return where each given arc went."""
    first = first_of_groups(tail, vertex_count)
    place = _places(frozen(tail), frozen(first))
    arcs = Arcs(first, np.empty(len(tail), np.int32), np.empty(len(tail), np.int64))
    arcs.other[place], arcs.ticks[place] = head, ticks
    return arcs.frozen(), place


@kernel
def _places(group: Ids, first: Ids) -> Ids:
    """Return each item's position in a stable sort by group."""
    free = first.copy()
    place = np.empty(len(group), np.int32)
    for i in range(len(group)):
        place[i] = free[group[i]]
        free[group[i]] += 1
    return place


class HalfEdges(NamedTuple):
    """Both directions of every edge: half-edge ``2 e`` is tail to head, ``2 e + 1`` back."""

    #: The state from which a place on the half-edge is reached, the state that such a place leads
    #: to, and the whole cost (INF if barred). Where rules apply, no arc need join the two.
    start: Ids
    end: Ids
    ticks: Ticks
    #: Per edge: the first and the last fraction that a closed area covers, or (inf, -inf). It has
    #: no rows unless some area is closed or slowed.
    shut: Floats = frozen(np.zeros((0, 2)))


@dataclass(frozen=True, eq=False)
class Graph:
    """States and the arcs between them."""

    half_edges: HalfEdges
    #: The arcs out of each state; loops and barred half-edges are left out.
    out: Arcs
    #: Per arc of `out`: its half-edge, or NONE for a free arc. Arcs may share a half-edge.
    half_edge_of_arc: Ids
    #: Per node: the state in which a route to it ends.
    arrival: Ids
    #: Per state: its node.
    node_of_state: Ids

    @property
    def state_count(self) -> int:
        return len(self.node_of_state)

    @cached_property
    def into(self) -> Arcs:
        """The arcs into each state."""
        return self.out.transposed()


def routing_graph(
    node_count: int,
    tail: Ids,
    head: Ids,
    forward: Ticks,
    backward: Ticks,
    banned_turns: Ids,
    rules: Rules,
) -> Graph:
    """Build the graph of a network's edges, with its banned turns and other rules built in."""
    ticks = _interleaved(forward, backward)
    ends = _interleaved(tail, head), _interleaved(head, tail)
    states = expand(node_count, *ends, ticks < INF, banned_turns, rules)
    source, target, half_edge = map(np.ascontiguousarray, states.arcs.T)
    arc_ticks = np.where(half_edge == NONE, 0, ticks[half_edge])
    out, place = group_arcs(len(states.node), source, target, arc_ticks)
    half_edge_of_arc = np.empty_like(half_edge)
    half_edge_of_arc[place] = half_edge
    return Graph(
        HalfEdges(frozen(states.start), frozen(states.end), frozen(ticks)),
        out,
        frozen(half_edge_of_arc),
        frozen(states.arrival),
        frozen(states.node),
    )


def _interleaved(even: Array, odd: Array) -> Array:
    return np.column_stack([even, odd]).ravel()
