"""Who owns the inside of an edge: at given spots, or as roads cut into pieces."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from roadshed.engine.arrays import INF, NONE, Array, Flags, Floats, Ids, Ticks
from roadshed.engine.kernels import i64, kernel, u32
from roadshed.engine.network.graph import Lanes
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
        limits = np.append(limits, np.inf)  # for NONE
        cut = self.cut_at(limits[self.owner])
        beyond = np.maximum(cut.start_cost, cut.end_cost) > limits[cut.owner]
        cut.owner[beyond], cut.start_cost[beyond], cut.end_cost[beyond] = NONE, np.inf, np.inf
        return cut


class Roadside(NamedTuple):
    """The sites that lie inside edges, in order of edge and fraction, and all that ranks them."""

    edge: Ids
    fraction: Floats
    #: The site's own cost: its delay and its leg.
    ticks: Ticks
    slot: Ids
    tie: Ids
    lanes: Lanes
    #: Whether routes run to the sites, or from them.
    inbound: bool


class Territory(NamedTuple):
    """Who owns every place on the network. Owners are places in `keys`."""

    states: Map
    roadside: Roadside
    scale: float
    keys: list[Any]

    def at(self, spots: Ends) -> Map:
        """Return the nearest site of each spot; its ends must leave it if routes run to sites."""
        return _owners_at(self.states, self.roadside, spots)

    def pieces(self) -> Pieces:
        """Cut every edge at its sites, and where the best way to a site changes."""
        return self._pieces_of(np.arange(len(self.roadside.lanes.ticks) // 2, dtype=np.int32))

    def served(self, sizes: Floats, limit: float) -> Floats:
        """Return each owner's share of the edges' ``sizes`` within ``limit``, or infinity."""
        sums = np.zeros(len(self.keys) + 1)  # the last is for NONE
        mixed = _add_whole_edges(self.states, self.roadside, sizes, limit * self.scale, sums)
        pieces = self._pieces_of(mixed).within(np.full(len(self.keys), limit))
        np.add.at(sums, pieces.owner, (pieces.end - pieces.start) * sizes[pieces.edge])
        return sums[:-1]

    def _pieces_of(self, edges: Ids) -> Pieces:
        edge, start, end, owner, *ticks = _piece_rows(self.states, self.roadside, edges).T.copy()
        costs = (np.where(owner == NONE, np.inf, column / self.scale) for column in ticks)
        return Pieces(edge.astype(np.int32), start, end, owner.astype(np.int32), *costs)


@kernel
def best_on_edge(
    roadside: Roadside, edge: int, fraction: float, least: int, owner: int
) -> tuple[int, int]:
    """Return the better of (least, owner) and the sites reached without leaving the edge."""
    low, high = 0, len(roadside.edge)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if roadside.edge[middle] < edge else (low, middle)
    while low < len(roadside.edge) and roadside.edge[low] == edge:
        there = roadside.fraction[low]
        start, end = (fraction, there) if roadside.inbound else (there, fraction)
        ticks = ticks_within(roadside.lanes, edge, start, end) + roadside.ticks[low]
        if beats(roadside.tie, ticks, roadside.slot[low], least, owner):
            least, owner = ticks, i64(roadside.slot[low])
        low += 1
    return least, owner


@kernel
def _owners_at(states: Map, roadside: Roadside, spots: Ends) -> Map:
    """Return the nearest site of each spot, given that of each state."""
    result = Map(np.empty(len(spots.edge), np.int64), np.empty(len(spots.edge), np.int32))
    tie, has_site = roadside.tie, _edges_with_sites(roadside)
    for i in range(len(spots.edge)):
        least, owner = INF, i64(NONE)
        for way in range(2):
            state = spots.state[i, way]  # NONE comes with INF, so it does no harm
            ticks = spots.ticks[i, way] + states.ticks[state]
            if beats(tie, ticks, states.owner[state], least, owner):
                least, owner = ticks, i64(states.owner[state])
        if has_site[spots.edge[i]]:
            least, owner = best_on_edge(roadside, spots.edge[i], spots.fraction[i], least, owner)
        result.ticks[i], result.owner[i] = least, owner
    return result


@kernel
def _add_whole_edges(
    states: Map, roadside: Roadside, sizes: Floats, limit: float, sums: Floats
) -> Ids:
    """Add up the edges that plainly have one owner or none, and return the others."""
    lanes, has_site = roadside.lanes, _edges_with_sites(roadside)
    far_end = lanes.end if roadside.inbound else lanes.start
    mixed, count = np.empty(len(sizes), np.int32), 0
    for edge in range(len(sizes)):
        a, b = u32(far_end[2 * edge]), u32(far_end[2 * edge + 1])
        most = min(
            states.ticks[a] + lanes.ticks[2 * edge], states.ticks[b] + lanes.ticks[2 * edge + 1]
        )
        if not has_site[edge] and min(states.ticks[a], states.ticks[b]) > limit:
            continue
        if not has_site[edge] and states.owner[a] == states.owner[b] and most < min(limit, INF):
            sums[states.owner[a]] += sizes[edge]
        else:
            mixed[count] = edge
            count += 1
    return mixed[:count]


@kernel
def _edges_with_sites(roadside: Roadside) -> Flags:
    has_site = np.zeros(len(roadside.lanes.ticks) // 2 + 1, np.bool_)  # the last is for NONE
    for edge in roadside.edge:
        has_site[edge] = True
    return has_site


@kernel
def _piece_rows(states: Map, roadside: Roadside, edges: Ids) -> Floats:
    """Return the pieces of ``edges``, which rise and include every edge with a site, as rows.

    Between two stops on an edge, one best site lies back towards the tail and one on towards the
    head. The cost of the first rises along the edge and that of the other falls, so they meet once.
    """
    lanes, count, low = roadside.lanes, 0, 0
    rows = np.empty((2 * (len(edges) + len(roadside.edge)), 6))
    for edge in edges:
        high = low
        while high < len(roadside.edge) and roadside.edge[high] == edge:
            high += 1
        tailward, headward = 2 * edge + roadside.inbound, 2 * edge + 1 - roadside.inbound
        rise, fall = lanes.ticks[tailward], lanes.ticks[headward]
        for stop in range(low, high + 1):
            start = roadside.fraction[stop - 1] if stop > low else 0.0
            end = roadside.fraction[stop] if stop < high else 1.0
            if start == end:
                continue
            behind, first = _best_by_lane(states, roadside, tailward, low, stop, start)
            ahead, second = _best_by_lane(states, roadside, headward, stop, high, end)
            if first == NONE or second == NONE:
                meet = end if second == NONE else start
            elif rise + fall == 0:
                meet = end if beats(roadside.tie, behind, first, ahead, second) else start
            else:
                meet = start + (ahead - behind + (end - start) * fall) / (rise + fall)
                meet = start if meet < start + 1e-12 else end if meet > end - 1e-12 else meet
            if meet > start:
                _put(rows[count], edge, start, meet, first, behind, behind + (meet - start) * rise)
                count += 1
            if meet < end:
                _put(rows[count], edge, meet, end, second, ahead + (end - meet) * fall, ahead)
                count += 1
        low = high
    return rows[:count]


@kernel
def _put(
    row: Floats, edge: int, start: float, end: float, owner: int, first: float, last: float
) -> None:
    row[0], row[1], row[2], row[3], row[4], row[5] = edge, start, end, owner, first, last


@kernel
def _best_by_lane(
    states: Map, roadside: Roadside, lane: int, low: int, high: int, fraction: float
) -> tuple[int, int]:
    """Return the best site by one lane: beyond its far end, or among sites ``low`` to ``high``."""
    lanes = roadside.lanes
    whole = lanes.ticks[lane]
    least, owner = INF, i64(NONE)
    if whole >= INF:
        return least, owner
    here = round(fraction * whole)
    state = lanes.end[lane] if roadside.inbound else lanes.start[lane]
    if states.owner[state] != NONE:
        at_tail = roadside.inbound == (lane % 2 == 1)
        least = states.ticks[state] + (here if at_tail else whole - here)
        owner = i64(states.owner[state])
    for site in range(low, high):
        ticks = abs(round(roadside.fraction[site] * whole) - here) + roadside.ticks[site]
        if beats(roadside.tie, ticks, roadside.slot[site], least, owner):
            least, owner = ticks, i64(roadside.slot[site])
    return least, owner
