"""Costs between many spots and a fixed set of targets: matrices and the k nearest.

Each target walks up the tree once and leaves its cost in a bucket at every rank that it reaches.
A query walks up too, and reads the buckets that it meets.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import INF, NONE, Ids, Ticks
from roadshed.engine.index.walks import Search, walk
from roadshed.engine.kernels import inline, kernel, lean_kernel, u32
from roadshed.engine.network.graph import Arcs, group_arcs
from roadshed.engine.network.spots import Ends, ticks_within


class Buckets(NamedTuple):
    """Targets by rank, and by edge for routes that stay on one."""

    #: Per rank: the targets that reach it, with their costs.
    by_rank: Arcs
    #: The targets in order of edge, and those edges.
    by_edge: Ids
    edges: Ids
    targets: Ends
    #: Added to every cost of a target.
    extra: Ticks
    #: Whether routes run to the targets, or from them.
    inbound: bool
    #: Per target. Of those in one group, such as a site's entrances, only the nearest is ranked.
    group: Ids


def fill_buckets(
    search: Search,
    targets: Ends,
    extra: Ticks,
    *,
    inbound: bool,
    keep: int | None = None,
    group: Ids | None = None,
) -> Buckets:
    """Return the buckets of ``targets``; with ``keep``, only so many a bucket, nearest first."""
    ranks, target, ticks = _walk_all(search, search.down if inbound else search.up, targets)
    ticks += extra[target]
    if group is None:
        group = np.arange(len(extra), dtype=np.int32)
    else:  # or one group could fill a bucket
        order = np.lexsort((ticks, group[target], ranks))
        is_best = np.ones(len(order), np.bool_)
        is_best[1:] = (np.diff(ranks[order]) != 0) | (np.diff(group[target[order]]) != 0)
        order = np.sort(order[is_best])
        ranks, target, ticks = ranks[order], target[order], ticks[order]
    if keep is not None:
        order = np.lexsort((ticks, ranks))
        place = np.arange(len(order)) - np.searchsorted(ranks[order], ranks[order])
        order = order[place < keep]
        ranks, target, ticks = ranks[order], target[order], ticks[order]
    by_edge = np.argsort(targets.edge, kind="stable").astype(np.int32)
    by_rank = group_arcs(len(search.rank), ranks, target, ticks)[0]
    return Buckets(by_rank, by_edge, targets.edge[by_edge], targets, extra, inbound, group)


@kernel
def _walk_all(search: Search, arcs: Arcs, targets: Ends) -> tuple[Ids, Ids, Ticks]:
    size = len(search.rank)
    reach = np.full(size, INF)
    ranks, ticks = np.empty(2 * size, np.int32), np.empty(2 * size, np.int64)
    counts, total = np.empty(len(targets.edge), np.int64), 0
    for j in range(len(counts)):
        if total + size > len(ranks):
            ranks, ticks = np.concatenate((ranks, ranks)), np.concatenate((ticks, ticks))
        counts[j] = walk(search, arcs, targets, j, reach, ranks[total:], ticks[total:])
        total += counts[j]
    target, place = np.empty(total, np.int32), 0
    for j in range(len(counts)):
        for _ in range(counts[j]):
            target[place] = j
            place += 1
    return ranks[:total], target, ticks[:total]


@kernel
def _sharing_edge(buckets: Buckets, edge: int) -> Ids:
    """Return the targets that lie inside ``edge``."""
    low = high = np.searchsorted(buckets.edges, edge)
    while edge != NONE and high < len(buckets.edges) and buckets.edges[high] == edge:
        high += 1
    return buckets.by_edge[low:high]


@inline
def _along_edge(search: Search, buckets: Buckets, spots: Ends, i: int, j: int) -> int:
    here, there = spots.fraction[i], buckets.targets.fraction[j]
    start, end = (here, there) if buckets.inbound else (there, here)
    return min(INF, ticks_within(search.half_edges, spots.edge[i], start, end) + buckets.extra[j])


@kernel
def matrix_rows(search: Search, buckets: Buckets, spots: Ends, reach: Ticks) -> Ticks:
    """Return the cost between every spot (row) and every target (column)."""
    result = np.empty((len(spots.edge), len(buckets.extra)), np.int64)
    ranks, ticks = np.empty(len(reach), np.int32), np.empty(len(reach), np.int64)
    arcs, (first, target, onward) = search.up if buckets.inbound else search.down, buckets.by_rank
    for i in range(len(result)):
        row = result[i]
        row.fill(INF)
        for j in _sharing_edge(buckets, spots.edge[i]):
            row[j] = _along_edge(search, buckets, spots, i, j)
        for step in range(walk(search, arcs, spots, i, reach, ranks, ticks)):
            low, high, so_far = u32(first[ranks[step]]), first[ranks[step] + 1], ticks[step]
            if high - low == len(row):  # every target, in order: the compiler can vectorise this
                costs = onward[low:high]
                for column in range(len(row)):
                    row[column] = min(row[column], so_far + costs[column])
            else:
                for entry in range(low, u32(high)):
                    k = u32(target[entry])
                    row[k] = min(row[k], so_far + onward[entry])
    return result


@kernel
def nearest_rows(
    search: Search, buckets: Buckets, spots: Ends, k: int, reach: Ticks
) -> tuple[Ids, Ticks]:
    """Return each spot's ``k`` nearest targets and their costs, padded with (NONE, INF).

    The buckets must keep at least ``k``. Of tied targets the first wins.
    """
    nearest = np.full((len(spots.edge), k), NONE, np.int32)
    costs = np.full((len(spots.edge), k), INF)
    ranks, ticks = np.empty(len(reach), np.int32), np.empty(len(reach), np.int64)
    arcs, (first, target, onward) = search.up if buckets.inbound else search.down, buckets.by_rank
    for i in range(len(nearest)):
        row, row_costs = nearest[i], costs[i]
        for j in _sharing_edge(buckets, spots.edge[i]):
            _offer(row, row_costs, buckets.group, j, _along_edge(search, buckets, spots, i, j))
        for step in range(walk(search, arcs, spots, i, reach, ranks, ticks)):
            for entry in range(first[ranks[step]], first[ranks[step] + 1]):
                if ticks[step] + onward[entry] > row_costs[k - 1]:
                    break
                _offer(row, row_costs, buckets.group, target[entry], ticks[step] + onward[entry])
    return nearest, costs


@kernel
def nearest_by_ends(
    search: Search, buckets: Buckets, spots: Ends, row_of_state: Ids, known: tuple[Ids, Ticks]
) -> tuple[Ids, Ticks]:
    """Return `nearest_rows` of spots, given as ``known`` those of all the states at their ends."""
    targets, onward = known
    nearest = np.full((len(spots.edge), targets.shape[1]), NONE, np.int32)
    costs = np.full(nearest.shape, INF)
    for i in range(len(nearest)):
        row, row_costs = nearest[i], costs[i]
        for j in _sharing_edge(buckets, spots.edge[i]):
            _offer(row, row_costs, buckets.group, j, _along_edge(search, buckets, spots, i, j))
        for end in range(2):
            if spots.state[i, end] != NONE:
                own, so_far = row_of_state[spots.state[i, end]], spots.ticks[i, end]
                for place in range(targets.shape[1]):
                    if so_far + onward[own, place] < INF:
                        ticks = so_far + onward[own, place]
                        _offer(row, row_costs, buckets.group, targets[own, place], ticks)
    return nearest, costs


@lean_kernel
def _offer(nearest: Ids, costs: Ticks, group: Ids, target: int, ticks: int) -> None:
    """Enter a target in a list sorted by (cost, target), unless its group does no better."""
    place = 0
    while place < len(nearest) - 1 and nearest[place] != NONE:
        if group[nearest[place]] == group[target]:
            break
        place += 1
    if (ticks, target) >= (costs[place], nearest[place]):
        return
    while place > 0 and (ticks, target) < (costs[place - 1], nearest[place - 1]):
        nearest[place], costs[place] = nearest[place - 1], costs[place - 1]
        place -= 1
    nearest[place], costs[place] = target, ticks
