"""The `Index`: exact distances, matrices and routes in one network."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from roadshed.engine.arrays import INF, Floats, Ticks
from roadshed.engine.index.buckets import fill_buckets, matrix_rows
from roadshed.engine.index.measures import Measures, measure_shortcuts
from roadshed.engine.index.oracle import UNKNOWN, ExactOracle, oracle_bytes
from roadshed.engine.index.routes import Path, Unpacking, find_path
from roadshed.engine.index.shortcuts import Shortcuts, find_shortcuts
from roadshed.engine.index.walks import Search, pair_ticks
from roadshed.engine.network.model import Network
from roadshed.engine.network.snapping import Snapper
from roadshed.engine.network.spots import Ends, Spots, as_spots, ends_of
from roadshed.engine.progress import Progress, part, silent
from roadshed.engine.separators.hierarchy import Hierarchy
from roadshed.engine.separators.neighbours import neighbours_of
from roadshed.protocol.checks import check_paired

_PAIRS_A_TURN = 4096


class Index:
    """A network with its separator hierarchy and shortcuts, made by `build_index`.

    It never changes, and threads may share it. Costs are in the network's unit, and infinite
    where there is no route. Wherever many nodes are taken, `Spots` are too; legs are not counted.
    """

    def __init__(
        self,
        network: Network,
        hierarchy: Hierarchy,
        shortcuts: Shortcuts,
        oracle: ExactOracle | None = None,
    ) -> None:
        self.network = network
        self.hierarchy = hierarchy
        self.shortcuts = shortcuts
        self.oracle = oracle
        self._per_thread = threading.local()

    def __repr__(self) -> str:
        return f"<Index of {self.network!r}, by {self.hierarchy.separator}>"

    def distance(self, u: int, v: int) -> float:
        """Return the cost from node ``u`` to node ``v``."""
        return float(self.distances([u], [v])[0])

    def distances(self, us: ArrayLike | Spots, vs: ArrayLike | Spots) -> Floats:
        """Return the cost from each of ``us`` to the node at the same place in ``vs``."""
        pairs = self._pairs(us, vs)
        if self.oracle is None:
            return self.network.to_cost(self._walk_pairs(*pairs))
        ticks = self.oracle.pair_ticks(self.search.half_edges, *pairs)
        if len(unknown := np.flatnonzero(ticks == UNKNOWN)):
            starts, ends = (Ends._make(column[unknown] for column in side) for side in pairs)
            ticks[unknown] = self._walk_pairs(starts, ends)
        return self.network.to_cost(ticks)

    def matrix(self, us: ArrayLike | Spots, vs: ArrayLike | Spots) -> Floats:
        """Return the cost from each of ``us`` (rows) to each of ``vs`` (columns)."""
        starts, ends = self._ends(us, leaving=True), self._ends(vs, leaving=False)
        extra = np.zeros(len(ends.edge), np.int64)
        buckets = fill_buckets(self.search, ends, extra, inbound=True)
        return self.network.to_cost(matrix_rows(self.search, buckets, starts, self.scratch()[0]))

    def route(self, u: int, v: int) -> list[int]:
        """Return the nodes of a shortest route from ``u`` to ``v``, or none if there is none."""
        path = next(self.paths([u], [v]))
        if path is None:
            return []
        network = self.network
        onward = np.where(path.end == 1.0, network.head[path.edge], network.tail[path.edge])
        return [int(u), *onward.tolist()]

    def paths(self, us: ArrayLike | Spots, vs: ArrayLike | Spots) -> Iterator[Path | None]:
        """Yield a shortest route for each pair, as its edges, or None where there is none."""
        starts, ends = self._pairs(us, vs)
        for i in range(len(starts.edge)):
            yield find_path(self.search, self._unpacking, starts, ends, i, self.scratch()[0])

    def oracle_bytes(self) -> int:
        """Return the memory that the distance oracle takes, or would take."""
        return oracle_bytes(self.hierarchy, self.shortcuts)

    def with_oracle(self) -> Index:
        """Return this index with the stored distances that make `distances` faster."""
        oracle = self.oracle or ExactOracle.build(self.hierarchy, self.shortcuts)
        return Index(self.network, self.hierarchy, self.shortcuts, oracle)

    @cached_property
    def snapper(self) -> Snapper:
        """Joins points to the network."""
        return Snapper(self.network)

    @cached_property
    def search(self) -> Search:
        """The arrays that kernels walk."""
        tree, arcs = self.hierarchy, self.shortcuts
        return Search(tree.rank, tree.parent, arcs.up, arcs.down, self.network.graph.half_edges)

    @cached_property
    def measures(self) -> Measures:
        """The metres and seconds along each shortcut."""
        return measure_shortcuts(self.network, self.search, self._unpacking)

    @cached_property
    def _unpacking(self) -> Unpacking:
        graph, below = self.network.graph, self.shortcuts.down_to_below
        return Unpacking(self.hierarchy.order, below, graph.out, graph.half_edge_of_arc)

    def scratch(self) -> tuple[Ticks, Ticks]:
        """Return this thread's two ``reach`` arrays."""
        if not hasattr(self._per_thread, "reach"):
            self._per_thread.reach = tuple(np.full((2, len(self.hierarchy.rank)), INF))
        return self._per_thread.reach

    def _walk_pairs(self, starts: Ends, ends: Ends) -> Ticks:
        """Return the ticks of each pair, sharing a large batch among the cores."""
        if len(starts.edge) <= _PAIRS_A_TURN:
            return pair_ticks(self.search, starts, ends, *self.scratch())

        def turn(low: int) -> Ticks:
            rows = slice(low, low + _PAIRS_A_TURN)
            return self._walk_pairs(*(Ends._make(c[rows] for c in side) for side in (starts, ends)))

        # Each thread takes scratch arrays over all ranks, so a few are enough.
        with ThreadPoolExecutor(min(8, os.cpu_count() or 1)) as pool:
            return np.concatenate(list(pool.map(turn, range(0, len(starts.edge), _PAIRS_A_TURN))))

    def _ends(self, places: ArrayLike | Spots, *, leaving: bool) -> Ends:
        return ends_of(self.network, as_spots(self.network, places), leaving=leaving)

    def _pairs(self, us: ArrayLike | Spots, vs: ArrayLike | Spots) -> tuple[Ends, Ends]:
        starts, ends = self._ends(us, leaving=True), self._ends(vs, leaving=False)
        check_paired(len(starts.edge), len(ends.edge))
        return starts, ends


def build_index(
    network: Network, separator: str = "auto", *, oracle: bool = False, progress: Progress = silent
) -> Index:
    """Build the index of ``network`` with the named separator strategy.

    With ``oracle`` it stores distances to separator nodes, as `Index.with_oracle` does.
    """
    from roadshed.engine.separators.strategies import build_hierarchy  # only a build needs them

    progress("Joining the roads", 0.0)
    out = network.graph.out
    progress("Joining the roads", 0.05)
    graph = neighbours_of(network)
    hierarchy = build_hierarchy(network, graph, separator, part(progress, 0.1, 0.7))
    shortcuts = find_shortcuts(graph, hierarchy, out, part(progress, 0.7, 1.0))
    index = Index(network, hierarchy, shortcuts)
    return index.with_oracle() if oracle else index
