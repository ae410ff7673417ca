"""Nested dissection by inertial flow (Schild and Sommer).

A cell's nodes are sorted along each of four directions. A maximum flow finds the smallest vertex
cut between the first and the last of them, and the cut with the fewest nodes for each node of its
smaller side wins.
"""

from __future__ import annotations

import os
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np

from roadshed.engine.arrays import Array, Ids
from roadshed.engine.kernels import kernel
from roadshed.engine.network.model import Network
from roadshed.engine.progress import Progress
from roadshed.engine.separators.cells import cell_graph, split_cell
from roadshed.engine.separators.neighbours import Neighbours
from roadshed.engine.separators.vertex_cut import FREE, SINK, SOURCE, scored_cut

#: The share of a cell's nodes that are sources, and the share that are sinks.
_TERMINALS = 0.3
#: A cell up to this size is dissected to the end in one call.
_BATCH = 20_000


def flow_order(network: Network, graph: Neighbours, progress: Progress) -> Ids:
    """Return the states in nested dissection order."""
    x, y = network.plane.project(network.lon, network.lat)
    x, y = x[network.graph.node_of_state], y[network.graph.node_of_state]
    size = len(x)
    local = np.zeros(size, np.int32)

    def work(span: tuple[int, int]) -> list[int]:
        return _dissect(graph, lists, local, *span, span[1] - span[0] <= _BATCH).tolist()

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        orders = pool.map(lambda along: np.argsort(along, kind="stable"), (x, y, x + y, x - y))
        lists = np.array(list(orders), np.int32)
        whole = cell_graph(graph, lists, local, 0, size)
        bounds = split_cell(whole, np.zeros(size, np.int8), lists, local, 0).tolist()
        spans, level = list(pairwise(bounds)), 0
        levels = max(1.0, 1.5 * np.log2(2 * size / _BATCH))
        while spans := [(low, high) for low, high in spans if high - low > 2]:
            progress("Finding separators", min(1.0, level / levels))
            spans = [span for bounds in pool.map(work, spans) for span in pairwise(bounds)]
            level += 1
    return lists[0]


@kernel
def _dissect(
    graph: Neighbours, lists: Ids, local: Ids, low: int, high: int, to_the_end: bool
) -> Array:
    """Cut a connected cell, and its parts too if asked. Return the bounds of the parts left."""
    spans = [(low, high)]
    while True:
        low, high = spans.pop()
        cell = cell_graph(graph, lists, local, low, high)
        bounds = split_cell(cell, _best_cut(cell, lists, local, low), lists, local, low)
        if not to_the_end:
            return bounds
        for part in range(len(bounds) - 1):
            if bounds[part + 1] - bounds[part] > 2:
                spans.append((bounds[part], bounds[part + 1]))
        if not spans:
            return bounds[:0]


@kernel
def _best_cut(cell: Neighbours, lists: Ids, local: Ids, low: int) -> Array:
    size = len(cell.first) - 1
    terminals = max(1, int(size * _TERMINALS))
    best, side = np.zeros(size, np.int8), np.empty(size, np.int8)
    best_score = np.inf
    for row in range(len(lists)):
        for place in range(size):
            role = SOURCE if place < terminals else SINK if place >= size - terminals else FREE
            side[local[lists[row, low + place]]] = role
        score = scored_cut(cell, side, best_score)
        if score < best_score:
            best, side, best_score = side, best, score
    return best
