"""The nearest site by Dijkstra's algorithm, which beats any index where sites are dense.

While searches answer, the minima need not catch up. But searches may waste only as much as the
walks that they put off would have cost, so no sequence costs more than a few times what the minima
alone would.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import INF, NONE, Flags, Ticks
from roadshed.engine.kernels import i64, inline, u32
from roadshed.engine.network.graph import Arcs
from roadshed.engine.sites.brief import brief_kernel, pop, push
from roadshed.engine.sites.minima import beats
from roadshed.engine.sites.register import (
    ANY,
    CHANGES,
    DEBT,
    LABEL,
    NEXT,
    REST,
    SIZE,
    TICKS,
    Register,
)

#: A search may take so many steps at most, and needs as many rows of scratch.
MOST_STEPS = 1 << 13
#: The column of the scratch, beside the heap's, that lists the states to be reset.
_SEEN = 2
#: After a search has given up, so many queries try none.
_REST = 8


def free_arcs(roads: Arcs) -> Flags:
    """Tell for each state whether it has an arc that costs nothing."""
    flags = np.zeros(len(roads.first) - 1, np.bool_)
    flags[np.searchsorted(roads.first, np.flatnonzero(roads.ticks == 0), "right") - 1] = True
    return flags


class Ground(NamedTuple):
    """What a search works on."""

    register: Register
    roads: Arcs
    #: As `free_arcs` gives it.
    has_free_arc: Flags
    tie: Ticks
    #: Per state: INF between searches.
    reach: Ticks
    scratch: Ticks
    #: A walk up the tree costs as much as so many steps.
    walk: int


@brief_kernel
def search(
    ground: Ground, label: int, state: int, other: int, ticks: int, other_ticks: int
) -> tuple[int, int]:
    """Return the best (cost, site) for a spot, or (INF, NONE), or (NONE, NONE) to ask the minima.

    A label's DEBT is the steps by which its searches were dearer than walks, since its minima were
    last asked.
    """
    labels, walk = ground.register.labels, ground.walk
    if labels[label, REST]:
        labels[label, REST] -= 1
    elif labels[label, SIZE] * walk >= len(ground.reach):
        budget = min(walk * (labels[label, CHANGES] + 2) - labels[label, DEBT], MOST_STEPS - 1)
        starts = (state, ticks), (other, other_ticks)
        least, owner, steps = _search(ground, label, starts, budget)
        if steps <= budget:
            labels[label, DEBT] += max(0, steps - walk)
            return least, owner
        labels[label, REST] = _REST
    labels[label, DEBT] = 0
    return NONE, NONE


@brief_kernel
def search_from(ground: Ground, label: int, state: int) -> tuple[int, int]:
    """Do `search` for a state, with fewer arguments for Python to pass."""
    return search(ground, label, state, i64(NONE), i64(0), i64(0))


@inline
def _search(
    ground: Ground, label: int, starts: tuple[tuple[int, int], tuple[int, int]], budget: int
) -> tuple[int, int, int]:
    """Also return the steps, each of which queues a state or looks at a site. Stop past budget."""
    register, roads, has_free_arc, tie, reach, scratch, _ = ground
    least, owner, seeds = INF, i64(NONE), register.seeds
    size = seen = 0
    for start, ticks in starts:
        if start != NONE and ticks < reach[start]:
            reach[start], scratch[seen, _SEEN] = ticks, start
            size, seen = push(scratch, size, ticks, start), seen + 1
    steps = seen
    # At an equal cost, a site may still win the tie.
    while size and scratch[0, 0] <= least and steps <= budget:
        so_far, v = scratch[0, 0], u32(scratch[0, 1])
        size = pop(scratch, size)
        if so_far > reach[v]:
            continue
        seed = i64(register.first_seed[v])
        while seed != NONE and steps <= budget:
            through = so_far + seeds[seed, TICKS]
            has_label = label == ANY or seeds[seed, LABEL] == label
            if has_label and beats(tie, through, seed >> 1, least, owner):
                least, owner = through, seed >> 1
            seed, steps = seeds[seed, NEXT], steps + 1
        if so_far == least and not has_free_arc[v]:  # spares reading the roads from memory
            continue
        for arc in range(u32(roads.first[v]), u32(roads.first[v + 1])):
            w, through = u32(roads.other[arc]), so_far + roads.ticks[arc]
            if through <= least and through < reach[w] and steps <= budget:
                reach[w], scratch[seen, _SEEN] = through, w
                size, seen, steps = push(scratch, size, through, i64(w)), seen + 1, steps + 1
    for place in range(seen):
        reach[u32(scratch[place, _SEEN])] = INF
    return least, owner, steps
