"""The k nearest of a fixed set of sites, for many points at once."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from roadshed.engine.arrays import INF, NONE, Ids, Ticks
from roadshed.engine.index.buckets import fill_buckets, nearest_by_ends, nearest_rows
from roadshed.engine.index.index import Index
from roadshed.engine.network.spots import Ends, Spots, ends_of
from roadshed.engine.threads import in_threads, turns

#: More points than this are shared among the cores.
_POINTS_A_TURN = 10_000


class Ranking:
    """Ranks sites by network cost plus each site's ``extra`` ticks, such as its delay and leg.

    Of tied sites the one whose id sorts first wins, as in `Sites`. Rows that share an id are the
    entrances of one site, which is ranked once, by the nearest of them.
    """

    def __init__(
        self, index: Index, sites: Spots, ids: Sequence[Any], extra: Ticks, *, k: int, inbound: bool
    ) -> None:
        self._index, self._k = index, k
        order = np.array(sorted(range(len(ids)), key=ids.__getitem__), np.int32)
        ends = ends_of(index.network, sites.take(order), leaving=not inbound)
        is_next = [ids[a] != ids[b] for a, b in pairwise(order.tolist())]
        group = None if all(is_next) else np.cumsum([False, *is_next], dtype=np.int32)
        self._buckets = fill_buckets(
            index.search, ends, extra[order], inbound=inbound, keep=k, group=group
        )
        self._row_of_target = np.append(order, np.int32(NONE))

    def nearest(self, points: Spots) -> tuple[Ids, Ticks]:
        """Return a row of k sites and their ticks for each point, padded with (NONE, INF)."""
        index, buckets = self._index, self._buckets
        ends = ends_of(index.network, points, leaving=buckets.inbound)
        states = np.unique(ends.state[ends.state != NONE]) if points.size > _POINTS_A_TURN else None
        if states is None or len(states) > points.size / 2:
            target, ticks = self._by_walks(ends)
        else:  # many points share each street, so walking from its ends is less work
            row_of_state = np.zeros(index.network.graph.state_count, np.int32)
            row_of_state[states] = np.arange(len(states))
            known = self._by_walks(_ends_at(states))
            target, ticks = nearest_by_ends(index.search, buckets, ends, row_of_state, known)
        return self._row_of_target[target], ticks

    def _by_walks(self, ends: Ends) -> tuple[Ids, Ticks]:
        index = self._index

        def walk(rows: slice) -> tuple[Ids, Ticks]:
            some = Ends._make(column[rows] for column in ends)
            return nearest_rows(index.search, self._buckets, some, self._k, index.scratch()[0])

        targets, ticks = zip(*in_threads(walk, turns(len(ends.edge), _POINTS_A_TURN)), strict=True)
        return np.concatenate(targets), np.concatenate(ticks)


def _ends_at(states: Ids) -> Ends:
    none = np.full_like(states, NONE)
    ticks = np.tile(np.array([0, INF]), (len(states), 1))
    return Ends(np.column_stack([states, none]), ticks, none, np.zeros(len(states)))
