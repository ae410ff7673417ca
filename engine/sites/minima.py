"""The reactive nearest-site structure of Eppstein, Goodrich and Mamano, in linear space.

The paper keeps, at each separator node, a priority queue of the sites in its cell. Only the
queue's minimum is ever read, so each rank here keeps only that: its best (cost, site) from below.
When the best site leaves, the next best is found among the rank's lower neighbours.

There is one layer of minima for each label, and layer ANY for all sites. A layer is paged: it
takes memory only along the tree paths of its own sites.
"""

from __future__ import annotations

from typing import NamedTuple

from roadshed.engine.arrays import INF, NONE, Array, Ids, Ticks
from roadshed.engine.index.walks import PAST, advance, begin, relax
from roadshed.engine.kernels import i32, i64, inline, kernel, u32, u64
from roadshed.engine.network.graph import Arcs

ANY = 0
PAGE_BITS = 6
PAGE = 1 << PAGE_BITS
#: The columns of `Minima.best`, and of `Minima.seeds`.
TICKS, SITE = 0, 1
STATE, LAYER, NEXT = 1, 2, 3


class Minima(NamedTuple):
    """Sites are numbered by slot. Slot ``s`` enters the graph by seeds ``2 s`` and ``2 s + 1``."""

    rank: Ids
    parent: Ids
    #: Per layer and page of ranks: where the page starts in `best`. At 0 lies a page that stays
    #: empty, and stands for all that were never written.
    pages: Array
    #: Rows of (TICKS, SITE).
    best: Ticks
    #: Rows of (TICKS, STATE, LAYER, NEXT seed at the same state), and each state's first seed.
    seeds: Ticks
    first_seed: Ids
    #: Per slot: the site's place in the order of keys, which settles ties; NONE if unused.
    tie: Ids


@inline
def beats(tie: Ids, ticks: int, site: int, old_ticks: int, old_site: int) -> bool:
    """Tell whether (ticks, site) is better than the old pair. Nothing at INF or more is."""
    return ticks < old_ticks or (ticks == old_ticks and ticks < INF and tie[site] < tie[old_site])


@inline
def cell_of(pages: Array, layer: int, v: int) -> int:
    """Return the row of `Minima.best` for a rank."""
    return u64(pages[layer, u32(v >> PAGE_BITS)] + (v & (PAGE - 1)))


@inline
def _paths(minima: Minima, site: int) -> tuple[int, int]:
    a, b = minima.seeds[2 * site, STATE], minima.seeds[2 * site + 1, STATE]
    a = PAST if a == NONE else i64(minima.rank[a])
    b = PAST if b == NONE else i64(minima.rank[b])
    return min(a, b), max(a, b)


@kernel
def _shift(tie: Ids, least: int, step: int) -> None:
    for site in range(len(tie)):
        tie[site] = i32(tie[site] + step) if tie[site] >= least else tie[site]


@kernel
def insert(
    minima: Minima,
    rise: Arcs,
    site: int,
    place: int,
    layer: int,
    states: tuple[int, int],
    ticks: tuple[int, int],
    used: int,
) -> int:
    """Add a site at ``place`` in the order of keys. Return the rows of `Minima.best` in use."""
    tie, seeds = minima.tie, minima.seeds
    _shift(tie, i32(place), i32(1))
    tie[site] = place
    for way in range(2):
        seed = 2 * site + way
        seeds[seed, TICKS], seeds[seed, STATE], seeds[seed, LAYER] = ticks[way], states[way], layer
        if states[way] != NONE:
            seeds[seed, NEXT] = minima.first_seed[states[way]]
            minima.first_seed[states[way]] = seed
    for step in range(1 + (layer != ANY)):
        used = _spread(minima, rise, site, layer * step, used)
    return used


@inline
def _spread(minima: Minima, rise: Arcs, site: int, layer: int, used: int) -> int:
    """Walk up from a new site, passing its cost on from every rank that it wins."""
    pages, best, tie = minima.pages, minima.best, minima.tie
    a, b = _paths(minima, site)
    while a != PAST:
        if pages[layer, a >> PAGE_BITS] == 0:
            pages[layer, a >> PAGE_BITS] = used
            used += PAGE
        a, b = advance(minima.parent, a, b)
    highest = i64(NONE)
    for seed in range(2 * site, 2 * site + 2):
        state, ticks = minima.seeds[seed, STATE], minima.seeds[seed, TICKS]
        if state != NONE:
            cell = cell_of(pages, layer, minima.rank[state])
            if beats(tie, ticks, site, best[cell, TICKS], best[cell, SITE]):
                best[cell, TICKS], best[cell, SITE] = ticks, site
                highest = max(highest, minima.rank[state])
    a, b = _paths(minima, site)
    while a <= highest:
        here = cell_of(pages, layer, a)
        if best[here, SITE] == site:
            so_far = best[here, TICKS]
            for arc in range(u32(rise.first[a]), u32(rise.first[a + 1])):
                cell, ticks = cell_of(pages, layer, rise.other[arc]), so_far + rise.ticks[arc]
                if ticks <= best[cell, TICKS] and beats(
                    tie, ticks, site, best[cell, TICKS], best[cell, SITE]
                ):
                    best[cell, TICKS], best[cell, SITE] = ticks, site
                    highest = max(highest, rise.other[arc])
        a, b = advance(minima.parent, a, b)
    return used


@kernel
def delete(minima: Minima, below: Arcs, order: Ids, site: int) -> int:
    """Remove a site, and return the place that it had in the order of keys."""
    tie, seeds = minima.tie, minima.seeds
    for seed in range(2 * site, 2 * site + 2):
        if seeds[seed, STATE] == NONE:
            continue
        earlier = minima.first_seed[seeds[seed, STATE]]
        if earlier == seed:
            minima.first_seed[seeds[seed, STATE]] = seeds[seed, NEXT]
        else:
            while seeds[earlier, NEXT] != seed:
                earlier = seeds[earlier, NEXT]
            seeds[earlier, NEXT] = seeds[seed, NEXT]
    place, tie[site] = tie[site], NONE
    _shift(tie, place, i32(-1))
    layer = seeds[2 * site, LAYER]
    for step in range(1 + (layer != ANY)):
        _withdraw(minima, below, order, site, layer * step)
    return place


@inline
def _withdraw(minima: Minima, below: Arcs, order: Ids, site: int, layer: int) -> None:
    """Walk up from a removed site, refilling every rank that it held from the ranks below."""
    pages, best, tie = minima.pages, minima.best, minima.tie
    a, b = _paths(minima, site)
    while a != PAST:
        here = cell_of(pages, layer, a)
        if best[here, SITE] == site:
            least, owner = _best_seed(minima, layer, order[a])
            for arc in range(u32(below.first[a]), u32(below.first[a + 1])):
                cell = cell_of(pages, layer, below.other[arc])
                ticks = best[cell, TICKS] + below.ticks[arc]
                if ticks <= least and beats(tie, ticks, best[cell, SITE], least, owner):
                    least, owner = ticks, best[cell, SITE]
            best[here, TICKS], best[here, SITE] = least, owner
        a, b = advance(minima.parent, a, b)


@inline
def _best_seed(minima: Minima, layer: int, state: int) -> tuple[int, int]:
    """Return the best (cost, site) among a layer's sites that enter at ``state``."""
    least, owner, seeds = INF, i64(NONE), minima.seeds
    seed = i64(minima.first_seed[state])
    while seed != NONE:
        in_layer = layer == ANY or seeds[seed, LAYER] == layer
        if in_layer and beats(minima.tie, seeds[seed, TICKS], seed // 2, least, owner):
            least, owner = seeds[seed, TICKS], seed // 2
        seed = seeds[seed, NEXT]
    return least, owner


@kernel
def query(
    minima: Minima,
    climb: Arcs,
    reach: Ticks,
    layer: int,
    states: tuple[int, int],
    ticks: tuple[int, int],
) -> tuple[int, int]:
    """Return the best (cost, site) for a spot, or (INF, NONE).

    It reads the minimum at each of the spot's separator nodes, and passes nothing on from those
    that lie beyond the best answer so far.
    """
    a = begin(minima.rank, states[0], ticks[0], reach)
    b = begin(minima.rank, states[1], ticks[1], reach)
    a, b = min(a, b), max(a, b)
    least, owner, best = INF, i64(NONE), minima.best
    while a != PAST:
        so_far, reach[a] = reach[a], INF
        if so_far <= least and so_far < INF:
            cell = cell_of(minima.pages, layer, a)
            if beats(minima.tie, so_far + best[cell, TICKS], best[cell, SITE], least, owner):
                least, owner = so_far + best[cell, TICKS], best[cell, SITE]
            relax(climb, a, so_far, reach)
        a, b = advance(minima.parent, a, b)
    return least, owner
