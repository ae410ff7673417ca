"""The reactive nearest-site structure of Eppstein, Goodrich and Mamano, in linear space.

The paper keeps, at each separator node, a priority queue of the sites in its cell. Only the
queue's minimum is ever read, so each rank here keeps only that: its best (cost, site) from below.
When the best site leaves, the next best is found among the rank's lower neighbours.

Labels are numbers here, and every site also has the label ANY. Each label has its own minima, which
are paged: they take memory only along the tree paths of its sites. They catch up with its
changes only when they are next read.

A site's cost goes up the tree by ``site_arcs``, and a query by ``query_arcs``: the shortcuts of the
two directions, listed by their lower end. With ``_in`` they are listed by their upper end.
"""

from __future__ import annotations

from typing import NamedTuple

from roadshed.engine.arrays import INF, NONE, Array, Ids, Ticks
from roadshed.engine.index.walks import PAST, advance, begin, relax
from roadshed.engine.kernels import i64, inline, lean_kernel, u32, u64
from roadshed.engine.network.graph import Arcs
from roadshed.engine.sites.brief import brief_kernel, pop, push
from roadshed.engine.sites.register import (
    ANY,
    CHANGES,
    FIRST_GONE,
    FIRST_MEMBER,
    IS_KNOWN,
    LABEL,
    NEXT,
    NEXT_MEMBER,
    STATE,
    TICKS,
    Register,
    take_gone,
)

PAGE_BITS = 6
PAGE = 1 << PAGE_BITS
#: The columns of `Minima.best`.
LEAST, SITE = 0, 1


class Minima(NamedTuple):
    """Sites are numbered by their slots in a `Register`."""

    rank: Ids
    parent: Ids
    #: Per label and page of ranks: where the page starts in `best`. At 0 lies a page that stays
    #: empty, and stands for all that were never written.
    pages: Array
    #: Rows of (LEAST ticks, SITE).
    best: Ticks
    #: Per slot: a number that sorts as the site's key does, which settles ties.
    tie: Ticks


@inline
def beats(tie: Array, ticks: int, site: int, old_ticks: int, old_site: int) -> bool:
    """Tell whether (ticks, site) is better than the old pair. Nothing at INF or more is."""
    return ticks < old_ticks or (ticks == old_ticks and ticks < INF and tie[site] < tie[old_site])


@inline
def row_of(pages: Array, label: int, v: int) -> int:
    """Return the row of `Minima.best` for a rank."""
    return u64(pages[label, u32(v >> PAGE_BITS)] + (v & (PAGE - 1)))


@inline
def _paths(rank: Ids, state: int, other: int) -> tuple[int, int]:
    a = PAST if state == NONE else i64(rank[state])
    b = PAST if other == NONE else i64(rank[other])
    return min(a, b), max(a, b)


class Upkeep(NamedTuple):
    """What catching up works on."""

    minima: Minima
    #: Per row of `Minima.best`: the number of known sites whose paths pass there. Where the last
    #: has left, there is nothing to refill from.
    below: Ids
    register: Register
    site_arcs: Arcs
    site_arcs_in: Arcs
    order: Ids
    reach: Ticks
    heap: Ticks


@lean_kernel
def catch_up(upkeep: Upkeep, label: int, used: int) -> int:
    """Bring a label's minima up to date, at a walk for each change. Return the rows now in use."""
    minima, below, register, site_arcs, site_arcs_in, order, reach, heap = upkeep
    pages, best, tie = minima.pages, minima.best, minima.tie
    labels, seeds = register.labels, register.seeds
    # A site holds ranks only on its own paths. All that left are cleared before any tie is
    # settled, since their slots and tie numbers may be another site's by now.
    size = 0
    while labels[label, FIRST_GONE] != NONE:
        site, state, other = take_gone(register, label)
        a, b = _paths(minima.rank, state, other)
        while a != PAST:
            here = row_of(pages, label, a)
            below[here] -= 1
            if best[here, SITE] == site:
                best[here, LEAST], best[here, SITE] = INF, NONE
                if below[here]:
                    size = push(heap, size, a, a)
            a, b = advance(minima.parent, a, b)
    # They are refilled upwards, so a rank's lower neighbours are right again before they are read.
    while size:
        v = heap[0, 0]
        size = pop(heap, size)
        least, owner = _best_seed(register, tie, label, order[v])
        for arc in range(u32(site_arcs_in.first[v]), u32(site_arcs_in.first[v + 1])):
            row = row_of(pages, label, site_arcs_in.other[arc])
            ticks = best[row, LEAST] + site_arcs_in.ticks[arc]
            if ticks <= least and beats(tie, ticks, best[row, SITE], least, owner):
                least, owner = ticks, best[row, SITE]
        here = row_of(pages, label, v)
        best[here, LEAST], best[here, SITE] = least, owner
    member = labels[label, FIRST_MEMBER]
    while member != NONE and not seeds[member, IS_KNOWN]:
        used = _spread(minima, below, seeds, site_arcs, reach, member >> 1, label, used)
        seeds[member, IS_KNOWN] = True
        member = seeds[member, NEXT_MEMBER]
    labels[label, CHANGES] = 0
    return used


@inline
def _spread(
    minima: Minima,
    below: Ids,
    seeds: Ticks,
    site_arcs: Arcs,
    reach: Ticks,
    site: int,
    label: int,
    used: int,
) -> int:
    """Walk up from a new site, passing its cost on from every rank that it holds.

    Where it loses, the winner's cost is passed on, and beats it further up too.
    """
    pages, best, tie = minima.pages, minima.best, minima.tie
    a = begin(minima.rank, seeds[2 * site, STATE], seeds[2 * site, TICKS], reach)
    b = begin(minima.rank, seeds[2 * site + 1, STATE], seeds[2 * site + 1, TICKS], reach)
    a, b = min(a, b), max(a, b)
    while a != PAST:
        if pages[label, u32(a >> PAGE_BITS)] == 0:
            pages[label, a >> PAGE_BITS] = used
            for fresh in range(used, used + PAGE):
                best[fresh, LEAST], best[fresh, SITE] = INF, NONE
            used += PAGE
        row = row_of(pages, label, a)
        below[row] += 1
        so_far, reach[a] = reach[a], INF
        held, holder = best[row, LEAST], best[row, SITE]
        if beats(tie, so_far, site, held, holder) or (holder == site and so_far == held):
            best[row, LEAST], best[row, SITE] = so_far, site
            relax(site_arcs, a, so_far, reach)
        a, b = advance(minima.parent, a, b)
    return used


@inline
def _best_seed(register: Register, tie: Ticks, label: int, state: int) -> tuple[int, int]:
    """Return the best (cost, site) among a label's sites that enter at ``state``."""
    least, owner, seeds = INF, i64(NONE), register.seeds
    seed = i64(register.first_seed[state])
    while seed != NONE:
        has_label = label == ANY or seeds[seed, LABEL] == label
        if has_label and beats(tie, seeds[seed, TICKS], seed // 2, least, owner):
            least, owner = seeds[seed, TICKS], seed // 2
        seed = seeds[seed, NEXT]
    return least, owner


class Asked(NamedTuple):
    """What a query works on."""

    minima: Minima
    query_arcs: Arcs
    reach: Ticks


@brief_kernel
def query(
    asked: Asked, label: int, state: int, other: int, ticks: int, other_ticks: int
) -> tuple[int, int]:
    """Return the best (cost, site) for a spot, or (INF, NONE).

    It reads the minimum at each of the spot's separator nodes, and passes nothing on from those
    that lie beyond the best answer so far.
    """
    minima, query_arcs, reach = asked
    a = begin(minima.rank, state, ticks, reach)
    b = begin(minima.rank, other, other_ticks, reach)
    a, b = min(a, b), max(a, b)
    least, owner = INF, i64(NONE)
    best = minima.best
    while a != PAST:
        so_far, reach[a] = reach[a], INF
        if so_far <= least and so_far < INF:  # at an equal cost, a site may still win the tie
            row = row_of(minima.pages, label, a)
            if beats(minima.tie, so_far + best[row, LEAST], best[row, SITE], least, owner):
                least, owner = so_far + best[row, LEAST], best[row, SITE]
            relax(query_arcs, a, so_far, reach)
        a, b = advance(minima.parent, a, b)
    return least, owner
