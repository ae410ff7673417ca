"""The ways that a profile may use, in arrays: a region has millions of them."""

from __future__ import annotations

from array import array
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from roadshed.engine.arrays import Array, Flags
from roadshed.engine.readers.osm.access import Access


class Kind(NamedTuple):
    """What the profile makes of a road's tags. Many roads share one."""

    road_class: str
    #: Along the way, and against it.
    access: tuple[Access, Access]
    #: The speed limits in km/h along and against the way, where they apply and are known.
    limits: tuple[float | None, float | None]
    #: The most km/h that its surface allows.
    top_speed: float
    #: The time of a ferry's whole crossing, if tagged.
    seconds: float | None
    #: Above 0 for bridges, and below for tunnels.
    level: int
    no_frontage: bool


class RoadTable(NamedTuple):
    """Roads in order of way id."""

    way: Array
    #: Per road: its place among the `Roads.kinds`, and among the `Roads.names`.
    kind: Array
    name: Array
    #: The ids of road ``i``'s nodes are ``node[first[i]:first[i + 1]]``.
    first: Array
    node: Array

    def take(self, rows: Array) -> RoadTable:
        """Return some rows, in the given order."""
        sizes = np.diff(self.first)[rows]
        first = np.append(0, np.cumsum(sizes))
        places = np.repeat(self.first[rows] - first[:-1], sizes)
        places += np.arange(len(places))
        return RoadTable(self.way[rows], self.kind[rows], self.name[rows], first, self.node[places])


class Roads:
    """Roads by way id. A way that is added again replaces the first."""

    def __init__(self) -> None:
        #: Each with its place, in that order.
        self.kinds: dict[Kind, int] = {}
        self.names: dict[str, int] = {}
        none = np.zeros(0, np.int64)
        self._table = RoadTable(none, none, none, np.zeros(1, np.int64), none)
        #: Rows of (way, kind, name, count of nodes) that are not yet in the table, and their nodes.
        self._new_rows, self._new_nodes = array("q"), array("q")

    def __len__(self) -> int:
        """Count the roads. One that was added again counts twice until the `table` is used."""
        return len(self._table.way) + len(self._new_rows) // 4

    def __contains__(self, way: int) -> bool:
        ways = self.table.way
        row = ways.searchsorted(way)
        return bool(row < len(ways) and ways[row] == way)

    def add(self, way: int, nodes: array[int], kind: Kind, name: str) -> None:
        kinds, names = self.kinds, self.names
        own = kinds.setdefault(kind, len(kinds)), names.setdefault(name, len(names))
        self._new_rows.extend((way, *own, len(nodes)))
        self._new_nodes.extend(nodes)

    @property
    def table(self) -> RoadTable:
        if self._new_rows:
            self._merge()
        return self._table

    def nodes_of(self, way: int) -> Array:
        """Return the node ids of one of the roads."""
        table = self.table
        row = table.way.searchsorted(way)
        return table.node[table.first[row] : table.first[row + 1]]

    def among(self, ways: ArrayLike) -> Flags:
        """Mark the rows of the `table` that are one of ``ways``."""
        return np.isin(self.table.way, ways)

    def keep(self, is_kept: Flags) -> None:
        """Drop all but the marked rows of the `table`."""
        if not is_kept.all():
            self._table = self.table.take(np.flatnonzero(is_kept))

    def _merge(self) -> None:
        old, (*columns, sizes) = self._table, np.reshape(self._new_rows, (-1, 4)).T
        way, kind, name = map(np.concatenate, zip(old[:3], columns, strict=True))
        first = np.append(old.first, old.first[-1] + np.cumsum(sizes))
        table = RoadTable(way, kind, name, first, np.concatenate([old.node, self._new_nodes]))
        self._new_rows, self._new_nodes = array("q"), array("q")
        if np.any(way[1:] <= way[:-1]):
            table = table.take(len(way) - 1 - np.unique(way[::-1], return_index=True)[1])
        self._table = table
