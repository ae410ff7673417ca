"""The nearest site of every state: one sweep to find it, and local repair to keep it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import INF, NONE, Array, Floats, Ids, Ticks
from roadshed.engine.kernels import i32, inline, kernel, u32
from roadshed.engine.network.graph import Arcs
from roadshed.engine.sites.minima import LEAST, SITE, Minima, beats, row_of


class Map(NamedTuple):
    """Per state: the cost of its nearest site, and that site's slot; (INF, NONE) without one."""

    ticks: Ticks
    owner: Ids


class Sweep(NamedTuple):
    """A label's map, twice: sweeps read it by rank, and everything else by state."""

    by_rank: Map
    by_state: Map

    @classmethod
    def blank(cls, size: int) -> Sweep:
        return cls(*(Map(np.empty(size, np.int64), np.empty(size, np.int32)) for _ in range(2)))


@inline
def _best_at(minima: Minima, query_arcs: Arcs, label: int, above: Map, v: int) -> tuple[int, int]:
    """Return a rank's nearest site: its best from below, or that of an upper neighbour."""
    ticks, owner = above
    row = row_of(minima.pages, label, v)
    least, site, tied = minima.best[row, LEAST], i32(minima.best[row, SITE]), False
    for arc in range(u32(query_arcs.first[v]), u32(query_arcs.first[v + 1])):
        w = u32(query_arcs.other[arc])
        through, other = ticks[w] + query_arcs.ticks[arc], owner[w]
        # Written without branches, which the processor could not predict.
        tied |= (through == least) & (other != site)
        site = other if through < least else site
        least = min(least, through)
    if tied:  # rare, so the order of keys is left to a second pass
        for arc in range(u32(query_arcs.first[v]), u32(query_arcs.first[v + 1])):
            w = u32(query_arcs.other[arc])
            if beats(minima.tie, ticks[w] + query_arcs.ticks[arc], owner[w], least, site):
                site = owner[w]
    return least, site


@kernel
def sweep(minima: Minima, query_arcs: Arcs, label: int, result: Sweep) -> None:
    """Fill ``result`` from the top of the tree down."""
    by_rank, by_state = result
    for v in range(len(minima.rank) - 1, -1, -1):
        by_rank.ticks[v], by_rank.owner[v] = _best_at(minima, query_arcs, label, by_rank, v)
    for state in range(len(minima.rank)):
        v = u32(minima.rank[state])
        by_state.ticks[state], by_state.owner[state] = by_rank.ticks[v], by_rank.owner[v]


@kernel
def repair(
    minima: Minima,
    query_arcs: Arcs,
    query_arcs_in: Arcs,
    order: Ids,
    label: int,
    changes: Array,
    budget: int,
    result: Sweep,
) -> bool:
    """Bring ``result`` up to date by sweeping only the ranks whose answer may have changed.

    ``changes`` has a row of (slot, state, state) for each site that was added or removed. Their
    tree paths are due, and so are the lower neighbours of any rank that changes.
    After ``budget`` changes, where a whole sweep is the quicker, it gives up and returns False.
    """
    by_rank, by_state = result
    due = np.zeros((len(order) // 8 + 1) * 8, np.uint8)
    # A slot may have passed to a site that ties differently, though the map reads the same.
    suspect = np.zeros(len(minima.tie) + 1, np.bool_)
    # Minima change only on a site's tree paths. Above a rank that is due, all are so already.
    for row in range(len(changes)):
        suspect[changes[row, 0]] = True
        for way in range(1, 3):
            v = NONE if changes[row, way] == NONE else minima.rank[changes[row, way]]
            while v != NONE and not due[v]:
                due[v] = 1
                v = minima.parent[v]
    # From the top down, so that upper neighbours are final. Idle ranks are skipped by eights.
    eights = due.view(np.uint64)
    for group in range(len(eights) - 1, -1, -1):
        if eights[group] == 0:
            continue
        for v in range(8 * group + 7, 8 * group - 1, -1):
            if not due[v]:
                continue
            least, site = _best_at(minima, query_arcs, label, by_rank, v)
            if least == by_rank.ticks[v] and site == by_rank.owner[v] and not suspect[site]:
                continue  # as it was, so its lower neighbours need no new look
            by_rank.ticks[v], by_rank.owner[v] = least, site
            by_state.ticks[u32(order[v])], by_state.owner[u32(order[v])] = least, site
            for arc in range(u32(query_arcs_in.first[v]), u32(query_arcs_in.first[v + 1])):
                due[u32(query_arcs_in.other[arc])] = 1
            budget -= 1
        if budget < 0:
            return False
    return True


@kernel
def costs_of(ticks: Ticks, scale: float) -> Floats:
    """Convert ticks to costs in one pass."""
    costs = np.empty(len(ticks))
    for v in range(len(ticks)):
        costs[v] = ticks[v] / scale if ticks[v] < INF else np.inf
    return costs
