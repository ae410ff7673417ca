"""Who owns the inside of an edge: at given spots, or as roads cut into pieces."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from roadshed.engine.arrays import INF, NONE, Array, Flags, Floats, Ids, Ticks
from roadshed.engine.kernels import i64, kernel, lean_kernel, u32
from roadshed.engine.network.graph import HalfEdges
from roadshed.engine.network.spots import Ends, ticks_within
from roadshed.engine.sites.maps import Map
from roadshed.engine.sites.minima import beats


class Pieces(NamedTuple):
    """Parts of edges, in order of edge and then along it. Together they cover every edge once."""

    edge: Ids
    #: Where the piece starts and ends, as fractions of the edge's length from its tail.
    start: Floats
    end: Floats
    #: The index of the nearest site, or NONE if no site is in reach.
    owner: Ids
    #: The cost at the two ends, in the network's unit; it is linear in between.
    start_cost: Floats
    end_cost: Floats

    def take(self, rows: Array) -> Pieces:
        return Pieces._make(column[rows] for column in self)

    def runs(self) -> tuple[Array, Array]:
        """Return the first and the last piece of each run on one edge that has one owner."""
        starts = np.ones(len(self.edge) + 1, np.bool_)
        starts[1:-1] = (np.diff(self.edge) != 0) | (np.diff(self.owner) != 0)
        return np.flatnonzero(starts[:-1]), np.flatnonzero(starts[1:])

    def reaching(self, limit: float) -> Pieces:
        """Keep all pieces of the edges that have any within ``limit``, and no others."""
        is_within = np.minimum(self.start_cost, self.end_cost) <= limit
        return self.take(np.isin(self.edge, self.edge[is_within], kind="table"))

    def cut_at(self, cost: Floats) -> Pieces:
        """Cut each piece in two where it passes through its entry in ``cost``."""
        with np.errstate(invalid="ignore", divide="ignore"):
            share = (cost - self.start_cost) / (self.end_cost - self.start_cost)
        crosses = (share > 0) & (share < 1)
        rows = np.repeat(np.arange(len(crosses)), 1 + crosses)
        cut, second = self.take(rows), np.flatnonzero(rows[1:] == rows[:-1]) + 1
        where = self.start[crosses] + share[crosses] * (self.end - self.start)[crosses]
        cut.end[second - 1] = cut.start[second] = where
        cut.end_cost[second - 1] = cut.start_cost[second] = cost[crosses]
        return cut

    def within(self, limits: Floats) -> Pieces:
        """Leave to no one what costs more than its owner's entry in ``limits``."""
        if np.isinf(limits).all():
            return self
        limits = np.append(limits, np.inf)  # for NONE
        cut = self.cut_at(limits[self.owner])
        beyond = np.maximum(cut.start_cost, cut.end_cost) > limits[cut.owner]
        cut.owner[beyond], cut.start_cost[beyond], cut.end_cost[beyond] = NONE, np.inf, np.inf
        return cut


class EdgeSites(NamedTuple):
    """The sites that lie inside edges, in order of edge and fraction, and all that ranks them."""

    edge: Ids
    fraction: Floats
    #: The site's own cost: its delay and its leg.
    ticks: Ticks
    slot: Ids
    tie: Ticks
    half_edges: HalfEdges
    #: Whether routes run to the sites, or from them.
    inbound: bool


class Voronoi(NamedTuple):
    """Who owns every place on the network. Owners are places in `keys`."""

    states: Map
    edge_sites: EdgeSites
    scale: float
    keys: list[Any]

    def at(self, spots: Ends) -> Map:
        """Return the nearest site of each spot; its ends must leave it if routes run to sites."""
        return _owners_at(self.states, self.edge_sites, spots)

    def pieces(self) -> Pieces:
        """Cut every edge at its sites, and where the best way to a site changes."""
        return self._pieces_of(
            np.arange(len(self.edge_sites.half_edges.ticks) // 2, dtype=np.int32)
        )

    def pieces_within(self, limit: float) -> Pieces:
        """Return the pieces of only those edges of which some part is within ``limit``."""
        half_edges = self.edge_sites.half_edges
        far_end = half_edges.end if self.edge_sites.inbound else half_edges.start
        is_near = (self.states.ticks <= min(limit * self.scale + 1, INF))[far_end]
        is_near[2 * self.edge_sites.edge] = True
        edges = np.flatnonzero(is_near[::2] | is_near[1::2]).astype(np.int32)
        return self._pieces_of(edges).reaching(limit)

    def served(self, sizes: Floats, limit: float) -> Floats:
        """Return each owner's share of the edges' ``sizes`` within ``limit``, or infinity."""
        sums = np.zeros(len(self.keys) + 1)  # the last is for NONE
        mixed = _add_whole_edges(self.states, self.edge_sites, sizes, limit * self.scale, sums)
        pieces = self._pieces_of(mixed).within(np.full(len(self.keys), limit))
        np.add.at(sums, pieces.owner, (pieces.end - pieces.start) * sizes[pieces.edge])
        return sums[:-1]

    def _pieces_of(self, edges: Ids) -> Pieces:
        edge, start, end, owner, *ticks = _piece_rows(self.states, self.edge_sites, edges).T
        costs = (np.where(owner == NONE, np.inf, column / self.scale) for column in ticks)
        ends = start.copy(), end.copy()
        return Pieces(edge.astype(np.int32), *ends, owner.astype(np.int32), *costs)


@kernel
def best_on_edge(
    edge_sites: EdgeSites, edge: int, fraction: float, least: int, owner: int
) -> tuple[int, int]:
    """Return the better of (least, owner) and the sites reached without leaving the edge."""
    low = np.searchsorted(edge_sites.edge, edge)
    while low < len(edge_sites.edge) and edge_sites.edge[low] == edge:
        there = edge_sites.fraction[low]
        start, end = (fraction, there) if edge_sites.inbound else (there, fraction)
        ticks = ticks_within(edge_sites.half_edges, edge, start, end) + edge_sites.ticks[low]
        if beats(edge_sites.tie, ticks, edge_sites.slot[low], least, owner):
            least, owner = ticks, i64(edge_sites.slot[low])
        low += 1
    return least, owner


@kernel
def _owners_at(states: Map, edge_sites: EdgeSites, spots: Ends) -> Map:
    """Return the nearest site of each spot, given that of each state."""
    result = Map(np.empty(len(spots.edge), np.int64), np.empty(len(spots.edge), np.int32))
    tie, has_site = edge_sites.tie, _edges_with_sites(edge_sites)
    for i in range(len(spots.edge)):
        least, owner = INF, i64(NONE)
        for way in range(2):
            state = spots.state[i, way]  # NONE comes with INF, so it does no harm
            ticks = spots.ticks[i, way] + states.ticks[state]
            if beats(tie, ticks, states.owner[state], least, owner):
                least, owner = ticks, i64(states.owner[state])
        if has_site[spots.edge[i]]:
            least, owner = best_on_edge(edge_sites, spots.edge[i], spots.fraction[i], least, owner)
        result.ticks[i], result.owner[i] = least, owner
    return result


@kernel
def _add_whole_edges(
    states: Map, edge_sites: EdgeSites, sizes: Floats, limit: float, sums: Floats
) -> Ids:
    """Add up the edges that plainly have one owner or none, and return the others."""
    half_edges, has_site = edge_sites.half_edges, _edges_with_sites(edge_sites)
    far_end = half_edges.end if edge_sites.inbound else half_edges.start
    mixed, count = np.empty(len(sizes), np.int32), 0
    for edge in range(len(sizes)):
        a, b = u32(far_end[2 * edge]), u32(far_end[2 * edge + 1])
        most = min(
            states.ticks[a] + half_edges.ticks[2 * edge],
            states.ticks[b] + half_edges.ticks[2 * edge + 1],
        )
        if not has_site[edge] and min(states.ticks[a], states.ticks[b]) > limit:
            continue  # out of reach from end to end
        if not has_site[edge] and states.owner[a] == states.owner[b] and most < min(limit, INF):
            sums[states.owner[a]] += sizes[edge]
        else:
            mixed[count] = edge
            count += 1
    return mixed[:count]


@kernel
def _edges_with_sites(edge_sites: EdgeSites) -> Flags:
    has_site = np.zeros(len(edge_sites.half_edges.ticks) // 2 + 1, np.bool_)  # the last is for NONE
    for edge in edge_sites.edge:
        has_site[edge] = True
    return has_site


@kernel
def _piece_rows(states: Map, edge_sites: EdgeSites, edges: Ids) -> Floats:
    """Return the pieces of ``edges``, which rise and include every edge with a site, as rows.

    Between two stops on an edge, one best site lies back towards the tail and one on towards the
    head. The cost of the first rises along the edge and that of the other falls, so they meet once.
    """
    half_edges = edge_sites.half_edges
    count = low = 0
    rows = np.empty((2 * (len(edges) + len(edge_sites.edge)), 6))
    for edge in edges:
        high = low
        while high < len(edge_sites.edge) and edge_sites.edge[high] == edge:
            high += 1
        tailward, headward = 2 * edge + edge_sites.inbound, 2 * edge + 1 - edge_sites.inbound
        back, forth = half_edges.ticks[tailward], half_edges.ticks[headward]
        for stop in range(low, high + 1):
            start = edge_sites.fraction[stop - 1] if stop > low else 0.0
            end = edge_sites.fraction[stop] if stop < high else 1.0
            if start == end:  # two sites on one spot, or a site at the edge's end
                continue
            behind, first = _best_by_half_edge(states, edge_sites, tailward, low, stop, start)
            ahead, second = _best_by_half_edge(states, edge_sites, headward, stop, high, end)
            if first == NONE or second == NONE:  # one side has no site, so the other takes all
                meet = end if second == NONE else start
            elif back + forth == 0:  # on a free edge both costs are flat
                meet = end if beats(edge_sites.tie, behind, first, ahead, second) else start
            else:  # where the two costs cross, leaving no sliver at either end
                meet = start + (ahead - behind + (end - start) * forth) / (back + forth)
                meet = start if meet < start + 1e-12 else end if meet > end - 1e-12 else meet
            if meet > start:
                _put(rows[count], edge, start, meet, first, behind, behind + (meet - start) * back)
                count += 1
            if meet < end:
                _put(rows[count], edge, meet, end, second, ahead + (end - meet) * forth, ahead)
                count += 1
        low = high
    return rows[:count]


@lean_kernel
def _put(
    row: Floats, edge: int, start: float, end: float, owner: int, first: float, last: float
) -> None:
    row[0], row[1], row[2], row[3], row[4], row[5] = edge, start, end, owner, first, last


@lean_kernel
def _best_by_half_edge(
    states: Map, edge_sites: EdgeSites, half_edge: int, low: int, high: int, fraction: float
) -> tuple[int, int]:
    """Return the best site by one half-edge: beyond its end, or among ``low`` to ``high``."""
    half_edges = edge_sites.half_edges
    whole = half_edges.ticks[half_edge]
    least, owner = INF, i64(NONE)
    if whole >= INF:
        return least, owner
    here = round(fraction * whole)
    state = half_edges.end[half_edge] if edge_sites.inbound else half_edges.start[half_edge]
    if states.owner[state] != NONE:
        at_tail = edge_sites.inbound == (half_edge % 2 == 1)
        least = states.ticks[state] + (here if at_tail else whole - here)
        owner = i64(states.owner[state])
    for site in range(low, high):
        ticks = abs(round(edge_sites.fraction[site] * whole) - here) + edge_sites.ticks[site]
        if beats(edge_sites.tie, ticks, edge_sites.slot[site], least, owner):
            least, owner = ticks, i64(edge_sites.slot[site])
    return least, owner
