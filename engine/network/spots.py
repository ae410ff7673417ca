"""Spots: places on the network, and the ways onto and off them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from roadshed.engine.arrays import INF, NONE, Array, Flags, Floats, Ids, Ticks
from roadshed.engine.kernels import i64, inline, kernel
from roadshed.engine.network.geometry import cut_shapes
from roadshed.engine.network.graph import HalfEdges
from roadshed.engine.network.model import Network
from roadshed.engine.threads import in_threads, turns

_FILLED_AT_ONCE = 160_000


class Spot(NamedTuple):
    """A node, or a place inside an edge. With neither, the point did not join the network."""

    node: int = NONE
    edge: int = NONE
    #: The share of the edge's length from its tail.
    fraction: float = 0.0
    #: Metres from the original point to the spot.
    leg: float = 0.0


class Spots(NamedTuple):
    """Many spots, as parallel arrays."""

    node: Ids
    edge: Ids
    fraction: Floats
    leg: Floats

    @classmethod
    def of(cls, spots: Sequence[Spot]) -> Spots:
        node, edge, fraction, leg = np.array(spots, np.float64).reshape(-1, 4).T.copy()
        return cls(node.astype(np.int32), edge.astype(np.int32), fraction, leg)

    @classmethod
    def at_nodes(cls, nodes: ArrayLike) -> Spots:
        node = np.array(nodes, np.int32)
        return cls(node, np.full_like(node, NONE), np.zeros(len(node)), np.zeros(len(node)))

    @property
    def size(self) -> int:
        return len(self.node)

    @property
    def joined(self) -> Flags:
        return (self.node != NONE) | (self.edge != NONE)

    def at(self, i: int) -> Spot:
        return Spot(*(column[i].item() for column in self))

    def take(self, rows: Array | Sequence[int] | slice) -> Spots:
        return Spots._make(column[rows].copy() for column in self)


def as_spots(network: Network, places: Spots | ArrayLike) -> Spots:
    """Return ``places``, which are spots or node ids, as spots."""
    return places if isinstance(places, Spots) else Spots.at_nodes(network.checked_nodes(places))


def spot_positions(network: Network, spots: Spots) -> tuple[Floats, Floats]:
    """Return the longitudes and latitudes of spots; NaN for those that did not join."""
    at_node, inside = spots.node != NONE, spots.edge != NONE
    lon = np.where(at_node, network.lon[spots.node], np.nan)
    lat = np.where(at_node, network.lat[spots.node], np.nan)
    if inside.any():
        fraction = spots.fraction[inside]
        cut = cut_shapes(network.plane_shapes, spots.edge[inside], fraction, fraction)
        lon[inside], lat[inside] = network.plane.unproject(
            cut.x[cut.first[:-1]], cut.y[cut.first[:-1]]
        )
    return lon, lat


def nearer_ends(network: Network, spots: Spots) -> Ids:
    """Return each spot's node, or the nearer end of its edge; NONE for one that did not join."""
    nodes, inside = spots.node.copy(), spots.edge != NONE
    edge = spots.edge[inside]
    nodes[inside] = np.where(spots.fraction[inside] <= 0.5, network.tail[edge], network.head[edge])
    return nodes


def leg_ticks(network: Network, spots: Spots) -> Ticks:
    """Return the cost of each spot's straight leg; 0 for spots that did not join."""
    return network.to_ticks(np.where(spots.joined, spots.leg, 0.0) * network.about.leg_rate)


class Ends(NamedTuple):
    """How routes leave some spots, or how they reach them.

    Row ``i`` of `state` and `ticks` holds up to two states and the cost between each and spot
    ``i``; an unused entry is (NONE, INF). A route may also stay within the spot's edge.
    """

    state: Ids
    ticks: Ticks
    edge: Ids
    fraction: Floats


def ends_of(network: Network, spots: Spots, *, leaving: bool) -> Ends:
    """Return the ends of routes that leave ``spots``, or else of those that arrive at them."""
    graph = network.graph
    state, ticks = np.empty((spots.size, 2), np.int32), np.empty((spots.size, 2), np.int64)
    ends = Ends(state, ticks, spots.edge.astype(np.int32), spots.fraction.astype(np.float64))

    def fill(rows: slice) -> None:
        some = Ends(state[rows], ticks[rows], ends.edge[rows], ends.fraction[rows])
        _fill_ends(graph.half_edges, some, leaving)

    list(in_threads(fill, turns(spots.size, _FILLED_AT_ONCE)))
    at_node = np.flatnonzero(spots.node != NONE)
    state[at_node, 0] = spots.node[at_node] if leaving else graph.arrival[spots.node[at_node]]
    ticks[at_node, 0] = 0
    return ends


@kernel
def spot_ends(
    half_edges: HalfEdges, edge: int, fraction: float, extra: int, leaving: bool
) -> tuple[tuple[int, int], tuple[int, int]]:
    """Return one row of `Ends` for a spot inside an edge, with ``extra`` added to its costs."""
    state, ticks = _half_edge_end(half_edges, 2 * edge, fraction, leaving)
    other_state, other_ticks = _half_edge_end(half_edges, 2 * edge + 1, fraction, leaving)
    return (state, other_state), (min(INF, ticks + extra), min(INF, other_ticks + extra))


@inline
def is_shut(half_edges: HalfEdges, edge: int, one: float, other: float) -> bool:
    """Tell whether anything between two fractions of an edge is shut."""
    shut = half_edges.shut
    return len(shut) > 0 and shut[edge, 0] <= max(one, other) and min(one, other) <= shut[edge, 1]


@inline
def _half_edge_end(
    half_edges: HalfEdges, half_edge: int, fraction: float, leaving: bool
) -> tuple[int, int]:
    ticks, by_tail = half_edges.ticks[half_edge], leaving == (half_edge % 2 == 1)
    if ticks >= INF or is_shut(half_edges, half_edge // 2, fraction, 0.0 if by_tail else 1.0):
        return NONE, INF
    from_tail = round(fraction * ticks)
    state = i64(half_edges.end[half_edge] if leaving else half_edges.start[half_edge])
    return state, (from_tail if by_tail else ticks - from_tail)


@kernel
def ticks_within(half_edges: HalfEdges, edge: int, start: float, end: float) -> int:
    """Return the cost between two fractions of an edge without leaving it; INF if barred."""
    if is_shut(half_edges, edge, start, end):
        return INF
    ticks = half_edges.ticks[2 * edge + (1 if start > end else 0)]
    if ticks >= INF:
        return 0 if start == end else INF
    return abs(round(end * ticks) - round(start * ticks))


@kernel
def _fill_ends(half_edges: HalfEdges, ends: Ends, leaving: bool) -> None:
    for i in range(len(ends.edge)):
        for way in range(2):
            state, ticks = i64(NONE), INF
            if ends.edge[i] != NONE:
                half_edge = 2 * ends.edge[i] + way
                state, ticks = _half_edge_end(half_edges, half_edge, ends.fraction[i], leaving)
            ends.state[i, way], ends.ticks[i, way] = state, ticks
