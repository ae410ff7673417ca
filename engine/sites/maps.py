"""The nearest site of every state: one sweep to find it, and local repair to keep it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import INF, NONE, Array, Floats, Ids, Ticks
from roadshed.engine.kernels import i32, inline, kernel, u32
from roadshed.engine.network.graph import Arcs
from roadshed.engine.sites.minima import SITE, STATE, TICKS, Minima, beats, best_seed, cell_of


class Map(NamedTuple):
    """Per state: the cost of its nearest site, and that site's slot; (INF, NONE) without one."""

    ticks: Ticks
    owner: Ids


@kernel
def sweep(minima: Minima, climb: Arcs, layer: int, result: Map) -> None:
    """Fill ``result`` from the top of the tree down."""
    size, tie = len(minima.rank), minima.tie
    ticks, owner = np.empty(size, np.int64), np.empty(size, np.int32)
    for v in range(size - 1, -1, -1):
        cell = cell_of(minima.pages, layer, v)
        least, site = minima.best[cell, TICKS], i32(minima.best[cell, SITE])
        tied = False
        for arc in range(u32(climb.first[v]), u32(climb.first[v + 1])):
            w = u32(climb.other[arc])
            through, other = ticks[w] + climb.ticks[arc], owner[w]
            # Written without branches, which the processor could not predict.
            tied |= (through == least) & (other != site)
            site = other if through < least else site
            least = min(least, through)
        if tied:
            for arc in range(climb.first[v], climb.first[v + 1]):
                w = u32(climb.other[arc])
                if beats(tie, ticks[w] + climb.ticks[arc], owner[w], least, site):
                    site = owner[w]
        ticks[v], owner[v] = least, site
    for state in range(size):
        w = u32(minima.rank[state])
        result.ticks[state], result.owner[state] = ticks[w], owner[w]


@kernel
def repair(
    minima: Minima,
    onward: Arcs,
    backward: Arcs,
    layer: int,
    gone: Array,
    new: Array,
    budget: int,
    result: Map,
) -> bool:
    """Bring ``result`` up to date by Dijkstra's algorithm on the regions that changed.

    ``gone`` has a row of (slot, state, state) for each removed site, and ``new`` the added slots.
    ``onward`` leads away from sites. After ``budget`` states, where a sweep is the quicker, it
    gives up and returns False, leaving ``result`` in need of one.
    """
    ticks, owner = result
    cleared = np.empty(budget, np.int32)
    count = _clear_regions(onward, gone, cleared, result)
    if count == budget:
        return False
    heap, size = np.empty((budget + 2 * len(new), 2), np.int64), 0
    for i in range(count + 2 * len(new)):
        late = i - count
        v = cleared[i] if late < 0 else minima.seeds[2 * new[late // 2] + late % 2, STATE]
        if v == NONE:
            continue
        least, site = best_seed(minima, layer, v)
        for arc in range(backward.first[v], backward.first[v + 1]):
            w = backward.other[arc]
            if beats(minima.tie, ticks[w] + backward.ticks[arc], owner[w], least, site):
                least, site = ticks[w] + backward.ticks[arc], owner[w]
        if beats(minima.tie, least, site, ticks[v], owner[v]):
            ticks[v], owner[v] = least, site
            _push(heap, size, least, v)
            size += 1
    while size:
        so_far, v = heap[0, 0], heap[0, 1]
        size -= 1
        _pop(heap, size)
        if so_far > ticks[v]:
            continue
        for arc in range(onward.first[v], onward.first[v + 1]):
            w, through = onward.other[arc], so_far + onward.ticks[arc]
            if beats(minima.tie, through, owner[v], ticks[w], owner[w]):
                budget -= 1
                if budget < 0 or size == len(heap):
                    return False
                ticks[w], owner[w] = through, owner[v]
                _push(heap, size, through, w)
                size += 1
    return True


@kernel
def _clear_regions(onward: Arcs, gone: Array, cleared: Ids, result: Map) -> int:
    """Empty the regions of removed sites, listing their states until ``cleared`` is full.

    Ties go the same way everywhere, so a region always hangs together from its site.
    """
    count = 0
    for row in range(len(gone)):
        site, done = gone[row, 0], count
        for way in range(1, 3):
            v = gone[row, way]
            if v != NONE and result.owner[v] == site and count < len(cleared):
                result.ticks[v], result.owner[v], cleared[count] = INF, NONE, v
                count += 1
        while done < count < len(cleared):
            for arc in range(onward.first[cleared[done]], onward.first[cleared[done] + 1]):
                w = onward.other[arc]
                if result.owner[w] == site and count < len(cleared):
                    result.ticks[w], result.owner[w], cleared[count] = INF, NONE, w
                    count += 1
            done += 1
    return count


@inline
def _push(heap: Ticks, size: int, key: int, item: int) -> None:
    place = size
    while place > 0 and heap[(place - 1) >> 1, 0] > key:
        above = (place - 1) >> 1
        heap[place, 0], heap[place, 1] = heap[above, 0], heap[above, 1]
        place = above
    heap[place, 0], heap[place, 1] = key, item


@inline
def _pop(heap: Ticks, size: int) -> None:
    """Drop the top of a heap that is left with ``size`` items."""
    key, item, place, child = heap[size, 0], heap[size, 1], 0, 1
    while child < size:
        child += heap[child + 1, 0] < heap[child, 0]
        if heap[child, 0] >= key:
            break
        heap[place, 0], heap[place, 1] = heap[child, 0], heap[child, 1]
        place, child = child, 2 * child + 1
    heap[place, 0], heap[place, 1] = key, item


@kernel
def costs_of(ticks: Ticks, scale: float) -> Floats:
    """Convert ticks to costs in one pass."""
    costs = np.empty(len(ticks))
    for v in range(len(ticks)):
        costs[v] = ticks[v] / scale if ticks[v] < INF else np.inf
    return costs
