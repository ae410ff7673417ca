"""Placing centres when only their number is given."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from roadshed.engine.arrays import Array, Floats
from roadshed.engine.districts.bounds import attainable, district_bounds
from roadshed.engine.districts.relaxation import relax
from roadshed.engine.progress import Progress

#: The units that stand for all, at least; those tried for each centre; and the most rounds.
_SAMPLE, _TRIED, _ROUNDS = 3000, 30, 15


def place_centres(
    cost_between: Callable[[Array, Array], Floats],
    xy: Floats,
    weight: Floats,
    part: Array,
    count: int,
    progress: Progress,
) -> Array:
    """Return ``count`` distinct units as centres, from north to south.

    ``cost_between`` gives the costs from units (rows) to centres (columns), and ``part`` numbers
    the groups of units that no road joins. Centres start in slices of equal weight. Then the
    districts are balanced and each centre moves to its district's median by road, in turn.
    """
    weight = weight if weight.any() else np.ones(len(weight))
    seats = _apportion(np.bincount(part, weight), np.bincount(part), count)
    seeds = [_seeds(np.flatnonzero(part == p), xy, weight, seats[p]) for p in np.flatnonzero(seats)]
    centres = np.concatenate(seeds)
    heavy = np.flatnonzero((weight > 0) & (seats[part] > 0))
    sample = np.random.default_rng(0).permutation(heavy)[: max(_SAMPLE, 40 * count)]
    for number in range(_ROUNDS):
        progress("Placing the centres", number / _ROUNDS)
        cost, before = cost_between(sample, centres), centres.copy()
        served = np.isfinite(cost).any(axis=1)
        units, cost = sample[served], cost[served]
        bounds = district_bounds(weight[units].sum(), count, 0.01)
        bounds = attainable(bounds, np.isfinite(cost), weight[units])
        district = relax(cost, weight[units], bounds).district
        for site in np.unique(district):
            members = units[district == site]
            near = _nearest_middle(members, xy, weight)[:_TRIED]
            tried = np.append(centres[site], near[~np.isin(near, centres)])
            totals = (weight[members, None] * cost_between(members, tried)).sum(axis=0)
            centres[site] = tried[totals.argmin()]
        if np.array_equal(centres, before):
            break
    return centres[np.argsort(-xy[centres, 1], kind="stable")]


def _apportion(weight: Array, size: Array, count: int) -> Array:
    """Share centres among parts by Webster's method; none gets more than it has units."""
    seats = np.zeros(len(weight), np.int64)
    for _ in range(count):
        seats[np.where(seats < size, weight / (seats + 0.5), -1).argmax()] += 1
    return seats


def _nearest_middle(units: Array, xy: Floats, weight: Floats) -> Array:
    middle = np.average(xy[units], axis=0, weights=weight[units] if weight[units].any() else None)
    return units[np.argsort(np.hypot(*(xy[units] - middle).T), kind="stable")]


def _seeds(units: Array, xy: Floats, weight: Floats, count: int) -> Array:
    """Halve the units across their longer side until there are ``count`` slices."""
    if count == 1:
        return _nearest_middle(units, xy, weight)[:1]
    units = units[np.argsort(xy[units, xy[units].std(axis=0).argmax()], kind="stable")]
    half, sums = count // 2, np.cumsum(weight[units])
    cut = np.clip(
        np.searchsorted(sums, sums[-1] * half / count) + 1, half, len(units) - count + half
    )
    return np.append(
        _seeds(units[:cut], xy, weight, half), _seeds(units[cut:], xy, weight, count - half)
    )
