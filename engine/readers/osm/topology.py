"""Cutting ways into edges that run from junction to junction.

This does in arrays what osmnx's ``simplify_graph`` does in a networkx graph of every shape point,
which takes about 2 kB a point. A test holds the two to the same junctions.
"""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import NONE, Array, Flags
from roadshed.engine.network.geometry import Shapes
from roadshed.engine.readers.osm.extract import Extract
from roadshed.engine.readers.osm.positions import Positions


class Stretches(NamedTuple):
    """Runs of two or more successive nodes of one way, in order of way id and along the way."""

    #: Stretch ``i`` is ``point[first[i]:first[i + 1]]``, which are rows of the `Positions`.
    first: Array
    point: Array
    way: Array

    def ends(self) -> Array:
        """Return two rows: each stretch's first point, and its last."""
        return self.point[[self.first[:-1], self.first[1:] - 1]]

    def shapes(self, positions: Positions) -> Shapes:
        return Shapes(self.first, *(column[self.point] for column in positions.degrees.T))


def unbroken_stretches(extract: Extract) -> tuple[Stretches, Array]:
    """Return the roads, split wherever they name a node that is missing, and the ways so split."""
    table = extract.roads.table
    way, point = np.repeat(table.way, np.diff(table.first)), extract.positions.find(table.node)
    is_missing = point == NONE
    clipped = np.unique(way[is_missing])
    starts = _changes(way)
    starts[1:] |= is_missing[:-1]
    kept = ~is_missing & (starts | _changes(point))  # without immediate repeats
    way, point, starts = way[kept], point[kept], starts[kept]
    kept = ~(starts & np.roll(starts, -1))  # without nodes that stand alone
    first = np.flatnonzero(np.append(starts[kept], True))
    return Stretches(first, point[kept], way[kept][first[:-1]]), clipped


def split_at_junctions(roads: Stretches, positions: Positions, kept: Collection[int]) -> Stretches:
    """Cut the roads at every node that is passed more than once, and at the ``kept`` node ids."""
    is_junction = np.bincount(roads.point, minlength=len(positions.ids)) > 1
    rows = positions.find(list(kept))
    is_junction[rows[rows != NONE]] = True
    is_cut = is_junction[roads.point]
    is_cut[1:-1] |= roads.point[:-2] == roads.point[2:]  # a dead end, where a way doubles back
    is_cut[roads.first[:-1]] = is_cut[roads.first[1:] - 1] = False
    starts = is_cut.copy()
    starts[roads.first[:-1]] = True
    # A node at a cut is written twice: it ends one edge, and starts the next.
    copies = 1 + is_cut
    past = np.cumsum(copies)
    way = roads.way[roads.first.searchsorted(np.flatnonzero(starts), "right") - 1]
    return Stretches(np.append(past[starts] - 1, past[-1]), roads.point.repeat(copies), way)


def _changes(values: Array) -> Flags:
    changes = np.ones(len(values), np.bool_)
    changes[1:] = values[1:] != values[:-1]
    return changes
