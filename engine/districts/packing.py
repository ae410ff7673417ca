"""The kernel that packs whole units into sites of limited capacity, and moves the sites.

It is simulated annealing. A site may be overfull at a fine, which rises while it is. ``pay`` has a
row for each unit and a column for each candidate; the last column, and the last slot, is no site.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import Array, Floats
from roadshed.engine.districts.chance import below, uniform
from roadshed.engine.kernels import inline, kernel

#: A unit tries its nearest few open sites.
_NEAR = 5
#: Steps of the cooling. The sites move after each.
STAGES = 24


class Packing(NamedTuple):
    """What is to be packed."""

    pay: Floats
    load: Floats
    capacity: Floats
    #: The first so many slots hold sites that exist, and stay.
    fixed: int


@kernel
def pack(  # noqa: C901 - one loop, kept whole for speed
    task: Packing, start: Array, hottest: float, sweeps: int, seed: Array
) -> tuple[float, Array, Array]:
    """Anneal from the candidates in ``start``, with so many ``sweeps`` over the units a stage.

    Return the least total met within the capacities, its candidates, and each unit's candidate.
    """
    pay, load, capacity, _ = task
    size, slots = len(load), len(start)
    column, near = start.copy(), _nearest_slots(pay, start)
    slot, held = near[:, 0].copy(), np.zeros(slots)
    # The units of slot j are members[j, :count[j]], and unit u is at place[u] among them.
    members, count = np.empty((slots, size), np.int32), np.zeros(slots, np.int64)
    place = np.empty(size, np.int64)
    for u in range(size):
        j = slot[u]
        members[j, count[j]], place[u] = u, count[j]
        count[j] += 1
        held[j] += load[u]
    least_fine = hottest / max(load.mean(), 1e-300)
    fine = np.full(slots, least_fine)
    best, best_column, best_site = pay[:, -1].sum(), start.copy(), np.full(size, start[-1])
    for stage in range(STAGES + 2):
        # The last two stages are cold, and the very last allows no excess at any price.
        heat = hottest * 0.04 ** (stage / STAGES) * (stage < STAGES)
        if stage > STAGES:
            fine.fill(1e12 * least_fine)
        room = capacity[column]
        for _ in range(sweeps):
            for u in range(size):
                a, b = slot[u], near[u, below(near.shape[1], seed)]
                if held[a] > room[a] and uniform(seed) < 0.2:
                    b = slots - 1 if uniform(seed) < 0.5 else below(slots, seed)
                if a == b:
                    continue
                change, moved, v = pay[u, column[b]] - pay[u, column[a]], load[u], -1
                if count[b] and uniform(seed) < 0.7:  # an exchange
                    v = members[b, below(count[b], seed)]
                    change += pay[v, column[a]] - pay[v, column[b]]
                    moved -= load[v]
                change += fine[a] * _more_excess(held[a] - room[a], -moved)
                change += fine[b] * _more_excess(held[b] - room[b], moved)
                if not (
                    change < 0 or (change < 12 * heat and change < -heat * np.log(uniform(seed)))
                ):
                    continue
                if v >= 0:
                    members[a, place[u]], members[b, place[v]] = v, u
                    place[u], place[v], slot[v] = place[v], place[u], a
                else:
                    last = members[a, count[a] - 1]
                    members[a, place[u]], place[last] = last, place[u]
                    members[b, count[b]], place[u] = u, count[b]
                    count[a] -= 1
                    count[b] += 1
                slot[u] = b
                held[a] -= moved
                held[b] += moved
            fits = True
            for j in range(slots):
                fits &= held[j] <= room[j]
                if stage <= STAGES:
                    factor = 1.1 if held[j] > room[j] else 0.98
                    fine[j] = min(max(fine[j] * factor, 0.1 * least_fine), 1e12 * least_fine)
            if fits:
                total = np.float64(0.0)
                for u in range(size):
                    total += pay[u, column[slot[u]]]
                if total < best:
                    best, best_column, best_site = total, column.copy(), column[slot]
        if _move_sites(task, column, members, count, held, fine):
            near = _nearest_slots(pay, column)
    return best, best_column, best_site


@inline
def _more_excess(excess: float, gain: float) -> float:
    return max(excess + gain, 0.0) - max(excess, 0.0)


@kernel
def _nearest_slots(pay: Floats, column: Array) -> Array:
    near = np.empty((len(pay), min(_NEAR, len(column))), np.int64)
    own = np.empty(len(column))
    for u in range(len(pay)):
        for j in range(len(column)):
            own[j] = pay[u, column[j]]
        for i in range(near.shape[1]):
            near[u, i] = own.argmin()
            own[near[u, i]] = np.inf
    return near


@kernel
def _move_sites(
    task: Packing, column: Array, members: Array, count: Array, held: Floats, fine: Floats
) -> bool:
    """Move each new site to the free candidate that suits its units best; tell if any moved."""
    pay, _, capacity, fixed = task
    sums, has_moved = np.empty(pay.shape[1]), False
    for j in range(fixed, len(column) - 1):
        for c in range(len(sums)):
            sums[c] = fine[j] * max(held[j] - capacity[c], 0.0)
        for u in members[j, : count[j]]:
            for c in range(len(sums)):
                sums[c] += pay[u, c]
        now = sums[column[j]]
        for c in column:
            sums[c] = np.inf
        if sums.min() < now:
            column[j], has_moved = sums.argmin(), True
    return has_moved
