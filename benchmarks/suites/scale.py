"""From a town to a country.

The synthetic sample town at three sizes. At these sizes green belts part its districts, so that its
separators are like those of real networks; an unbroken grid would cost far more. Each size runs in
a new process: generating it, building the index, placing 128 sites, assigning every node, and then
moving one site at a time. Memory is the peak over all of that. The peer is one multi-source scipy
Dijkstra on the same graph. The last row gives 1,000 sites a label each, beside what a cost and an
owner for each label and node would take.
"""

from __future__ import annotations

import tracemalloc
from collections.abc import Iterator

import numpy as np
from scipy.sparse.csgraph import dijkstra

from roadshed.benchmarks.measure import (
    Row,
    at_most,
    duration,
    in_new_process,
    median_time,
    speedup,
    timed,
)
from roadshed.engine.index.index import Index, build_index
from roadshed.engine.sites.sites import Sites
from roadshed.engine.storage.sources import read_network


def run() -> Iterator[Row]:
    """Yield the rows."""
    last = []
    for size in (100_000, 1_000_000, 10_000_000):
        (name, rows, labels), peak = in_new_process(_measure, size)
        yield from rows
        memory = at_most(f"Memory, {name}", peak, 12_000, "MB")
        yield memory if size == 10_000_000 else memory._replace(target="", met=None)
        last += labels
    yield from last


def _measure(size: int) -> tuple[str, list[Row], list[Row]]:
    build_index(read_network("sample:100"))  # loads the kernels
    network = read_network(f"sample:{size}")
    building, index = timed(lambda: build_index(network))
    name, random = f"{network.node_count:,} nodes", np.random.default_rng(0)
    nodes = random.choice(network.node_count, 148, replace=False).tolist()
    sites, moves = Sites(index, "from-site"), enumerate(nodes[128:])
    for key, node in enumerate(nodes[:128]):
        sites.add(key, node)

    def change() -> None:
        sites.move(*next(moves))
        sites.assignment()

    sites.assignment()
    ours = median_time(change, 19)[0]
    graph = network.graph.out.to_scipy()
    theirs, truth = timed(lambda: dijkstra(graph, indices=nodes[20:], min_only=True))
    np.testing.assert_array_equal(sites.assignment().cost, truth / network.about.scale)
    rows = [
        Row(f"Index build, {name}", duration(building)),
        speedup(f"One change and the assignment, {name}", ours, "scipy", theirs),
    ]
    return name, rows, [_many_labels(index)] if size == 1_000_000 else []


def _many_labels(index: Index) -> Row:
    count = index.network.node_count
    tracemalloc.start()
    sites = Sites(index)
    for label, node in enumerate(np.random.default_rng(0).integers(0, count, 1000).tolist()):
        sites.add(label, node, label)
    used = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    peer = f"plain arrays: {1000 * 12 * count / 1e6:,.0f} MB"
    return Row(f"Memory for 1,000 labels, {count:,} nodes", f"{used / 1e6:,.0f} MB", peer)
