"""The obvious peer for a nearest site, compiled: Dijkstra's algorithm, stopping at the first."""

from __future__ import annotations

import heapq

import numpy as np
from scipy import sparse

from roadshed.engine.arrays import INF, Flags, Ids, Ticks
from roadshed.engine.kernels import i64, kernel, specialised


class DijkstraSites:
    """Sites as marks on nodes, so that updates cost nothing. Costs are in ticks."""

    def __init__(self, graph: sparse.csr_matrix) -> None:
        size = graph.shape[0]
        self._is_site = np.zeros(size, np.bool_)
        arcs = (graph.indptr, graph.indices, graph.data.astype(np.int64))
        self._arrays = (*arcs, self._is_site, np.full(size, INF), np.empty(size, np.int32))
        self._search = specialised(_search, *self._arrays, 0)

    def add(self, key: int, node: int) -> None:
        self._is_site[node] = True

    def remove(self, node: int) -> None:
        self._is_site[node] = False

    def nearest(self, node: int) -> int:
        return self._search(*self._arrays, node)


@kernel
def _search(
    first: Ids, other: Ids, ticks: Ticks, is_site: Flags, reach: Ticks, seen: Ids, start: int
) -> int:
    heap, found, count = [(0, start)], INF, 1
    reach[start], seen[0] = 0, start
    while heap:
        so_far, v = heapq.heappop(heap)
        if is_site[v]:
            found = so_far
            break
        if so_far > reach[v]:
            continue
        for arc in range(first[v], first[v + 1]):
            w = other[arc]
            if so_far + ticks[arc] < reach[w]:
                if reach[w] == INF:
                    seen[count] = w
                    count += 1
                reach[w] = so_far + ticks[arc]
                heapq.heappush(heap, (reach[w], i64(w)))
    for place in range(count):
        reach[seen[place]] = INF
    return found
