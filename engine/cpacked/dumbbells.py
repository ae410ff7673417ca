"""Pairs as shapes: which few to show, and the outlines of their sets."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from roadshed.engine.arrays import INF, Array, Flags, Floats
from roadshed.engine.cpacked.wspd import Wspd
from roadshed.engine.network.spots import Spots, nearer_ends

#: Pairs are chosen among those of this many of the largest sets that qualify.
_MOST_SETS = 2000


class Dumbbell(NamedTuple):
    """One pair, in rows of (longitude, latitude)."""

    #: From the centre of one set to that of the other.
    bar: Floats
    #: The sets' convex hulls, rounded off, as closed rings.
    heads: list[Floats]


def nearest_member(wspd: Wspd, spots: Spots) -> int:
    """Return the node that stands for one spot: of chosen nodes, the nearest in a straight line."""
    network, members = wspd.tree.index.network, wspd.tree.sets.members
    node = int(nearer_ends(network, spots)[0])
    if len(members) == network.node_count:
        return node
    x, y = network.plane.project(*network.positions([*members, node]).T)
    return int(members[np.hypot(x[:-1] - x[-1], y[:-1] - y[-1]).argmin()])


def readable_pairs(wspd: Wspd, allowed: Flags, count: int) -> list[int]:
    """Return up to ``count`` pairs of ``allowed`` sets, the largest first, that share no node.

    Pairs across components are left out, as they have no length.
    """
    sets, sizes, first = wspd.tree.sets, wspd.tree.sizes, wspd.pairs.first
    a = np.flatnonzero(allowed & (np.diff(first) > 0))
    a = a[np.argsort(-sizes[a], kind="stable")[:_MOST_SETS]]
    partners = np.diff(first)[a]
    pair = np.arange(partners.sum()) + np.repeat(first[a + 1] - np.cumsum(partners), partners)
    pair = pair[allowed[wspd.pairs.other[pair]] & (wspd.pairs.ticks[pair] < INF)]
    a, b, ticks = wspd.listed_by(pair), wspd.pairs.other[pair], wspd.pairs.ticks[pair]
    # Of pairs about as large, the shortest bar crosses fewest others.
    merit = np.floor(np.log2(np.minimum(sizes[a], sizes[b]))) + 1 / (2 + np.log1p(ticks))
    is_free = np.ones(len(sizes), np.bool_)
    chosen: list[int] = []
    while len(chosen) < count and merit.any():
        best = merit.argmax()
        chosen.append(int(pair[best]))
        for taken in (a[best], b[best]):
            is_free[taken : sets.after[taken]] = False
            is_free[:taken] &= sets.after[:taken] <= taken
        merit *= is_free[a] & is_free[b]
    return chosen


def dumbbell(wspd: Wspd, pair: int) -> Dumbbell:
    """Return the shape of a pair."""
    tree, network = wspd.tree, wspd.tree.index.network

    def in_plane(nodes: Array | list[int]) -> Floats:
        return np.column_stack(network.plane.project(*network.positions(nodes).T))

    centres = [tree.centre(side) for side in wspd.sets(pair)]
    margin = max(1.0, 0.025 * float(np.hypot(*np.ptp(in_plane(centres), axis=0))))
    heads = []
    for members in wspd.members(pair):
        hull = shapely.linestrings(in_plane(np.append(members, members[0]))).convex_hull
        ring = shapely.get_coordinates(hull.buffer(margin, quad_segs=4).exterior)
        heads.append(np.column_stack(network.plane.unproject(*ring.T)))
    return Dumbbell(network.positions(centres), heads)
