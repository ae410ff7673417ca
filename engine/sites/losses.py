"""What the loss of each site would cost, from one list of arrivals for each place.

A crew without any one of its sites is complete at most one site further down the longest list that
a crew can need. So no site has to be taken out.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import INF, NONE, Array, Floats, Ticks
from roadshed.engine.network.spots import Ends
from roadshed.engine.sites.arrivals import completing
from roadshed.engine.sites.crews import PARTS, Arrivals, Roster, in_parts, most_in_crew


class Losses(NamedTuple):
    """Per site of a roster. All but the mean are sums of weight."""

    #: The demand whose crew it is part of.
    relying: Floats
    #: A column for each target: the demand that is within it, and would no longer be.
    outside: Floats
    #: The demand that would have no crew at all.
    cut_off: Floats
    #: The rise in the mean cost of all demand that would still have one; NaN if none would.
    added_mean: Floats

    def worst_first(self) -> Array:
        """Order the sites by who would leave the first target, be cut off, or wait longer."""
        return np.lexsort((-self.added_mean, -self.cut_off, *-self.outside.T[::-1]))


def losses(
    roster: Roster, need: int, demand: Ends, legs: Ticks, weight: Floats, targets: Ticks
) -> Losses:
    """Return the losses at weighted places. Those whose ``legs`` are INF are out of reach."""
    staff, size = in_parts(roster.staff, need), len(roster.keys)
    lists = Arrivals(roster, most_in_crew(staff, need) + 1).at(demand)
    now = completing(lists, staff, need * PARTS).ticks + legs
    is_reached = now < INF
    ticks, site, weight = lists.ticks[is_reached], lists.site[is_reached], weight[is_reached]
    now, legs = now[is_reached], legs[is_reached]
    own = np.where(site == NONE, 0, np.append(staff, 0)[site])
    arrived = np.cumsum(own, axis=1)
    sums = np.zeros((3 + len(targets), size))
    for place in range(site.shape[1]):
        rows = np.flatnonzero(arrived[:, place] - own[:, place] < need * PARTS)
        is_enough = arrived[rows, place:] - own[rows, place, None] >= need * PARTS
        is_cut_off = ~is_enough.any(axis=1)
        then = np.where(is_cut_off, INF, ticks[rows, place + is_enough.argmax(axis=1)] + legs[rows])
        added = np.where(is_cut_off, 0, then - now[rows]) / roster.index.network.about.scale
        leaves = [(now[rows] <= target) & (then > min(target, INF - 1)) for target in targets]
        amounts: list[Array] = [np.ones(len(rows)), is_cut_off, added, *leaves]
        for total, amount in zip(sums, amounts, strict=True):
            total += np.bincount(site[rows, place], weight[rows] * amount, size)
    left = weight.sum() - sums[1]
    mean = np.divide(sums[2], left, out=np.full(size, np.nan), where=left > 1e-9 * weight.sum())
    return Losses(sums[0], sums[3:].T, sums[1], mean)
