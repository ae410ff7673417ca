"""Where nodes are, in arrays: a region has tens of millions of them."""

from __future__ import annotations

from array import array

import numpy as np
from numpy.typing import ArrayLike

from roadshed.engine.arrays import NONE, Array


class Positions:
    """Longitudes and latitudes by node id. A node that is added again replaces the first."""

    def __init__(self) -> None:
        #: In order of id, as of the last `find`.
        self.ids: Array = np.zeros(0, np.int64)
        self.degrees: Array = np.zeros((0, 2))
        self._new_ids, self._new_degrees = array("q"), array("d")

    def add(self, node: int, lon: float, lat: float) -> None:
        self._new_ids.append(node)
        self._new_degrees.extend((lon, lat))

    def add_many(self, nodes: Array, degrees: Array) -> None:
        """Add nodes with their rows of (longitude, latitude)."""
        self._new_ids.frombytes(nodes.astype(np.int64).tobytes())
        self._new_degrees.frombytes(degrees.astype(np.float64).tobytes())

    def find(self, nodes: ArrayLike) -> Array:
        """Return each node's row of `ids` and `degrees`, or NONE if it has no position."""
        if self._new_ids:
            self._merge()
        nodes = np.asarray(nodes, np.int64)
        if not len(self.ids):
            return np.full(len(nodes), NONE)
        rows = self.ids.searchsorted(nodes)
        rows[self.ids.take(rows, mode="clip") != nodes] = NONE
        return rows

    def known(self, nodes: ArrayLike) -> Array:
        """Return rows of (longitude, latitude) for those of ``nodes`` that have a position."""
        rows = self.find(nodes)
        return self.degrees[rows[rows != NONE]]

    def _merge(self) -> None:
        ids = np.concatenate([self.ids, self._new_ids])
        degrees = np.concatenate([self.degrees, np.reshape(self._new_degrees, (-1, 2))])
        self._new_ids, self._new_degrees = array("q"), array("d")
        if np.any(ids[1:] <= ids[:-1]):
            ids, last = np.unique(ids[::-1], return_index=True)
            degrees = degrees[::-1][last]
        self.ids, self.degrees = ids, degrees
