"""Changing sites.

The peer is one multi-source run of ``scipy.sparse.csgraph.dijkstra``, which is what any change of
sites costs without an index. The mixed operations are the experiment of Eppstein, Goodrich and
Mamano: queries alternate with updates, and additions with removals, at random nodes of the
largest component, with one Python call each; times are the median of 9 trials. An assignment is
the cost and the owner of every node, as two new arrays. A change moves one site to a random node.
"""

from __future__ import annotations

import statistics
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.sparse.csgraph import dijkstra

from roadshed.benchmarks.data import index_of, scipy_graph
from roadshed.benchmarks.measure import Row, median_time, speedup, timed
from roadshed.engine.index.index import Index
from roadshed.engine.network.components import weak_components
from roadshed.engine.sites.sites import Sites


def run() -> Iterator[Row]:
    """Yield the rows."""
    yield from _mixed_operations(index_of("Delaware"))
    yield from _assignments(index_of("NY"))


def _sites_at(index: Index, nodes: list[int]) -> Sites:
    sites = Sites(index)
    for node in nodes:
        sites.add(node, node)
    return sites


def _operate(sites: Sites, steps: list[tuple[int, int, int, int]]) -> None:
    for first, new, second, old in steps:
        sites.nearest(first)
        sites.add(new, new)
        sites.nearest(second)
        sites.remove(old)


def _mixed_operations(index: Index) -> Iterator[Row]:
    random, graph = np.random.default_rng(0), scipy_graph(index.network)
    component = weak_components(index.network)
    largest = np.flatnonzero(component == np.bincount(component).argmax())
    _operate(Sites(index), [(0, 0, 0, 0)])
    for count in (2**power for power in range(1, 15)):
        ours, theirs = [], []
        for _ in range(9):
            nodes = random.permutation(largest).tolist()
            sites, asked = _sites_at(index, nodes[:count]), random.choice(largest, 500).tolist()
            steps = [(asked[i], nodes[count + i], asked[-1 - i], nodes[i]) for i in range(250)]
            ours.append(timed(partial(_operate, sites, steps))[0])
            seconds, truth = timed(partial(dijkstra, graph, indices=list(sites), min_only=True))
            theirs.append(seconds)
            costs = [hit.cost for node in asked if (hit := sites.nearest(node))]
            np.testing.assert_array_equal(costs, truth[asked] / index.network.about.scale)
        work = f"1,000 mixed operations, Delaware, {count:,} sites"
        yield speedup(work, statistics.median(ours), "scipy", statistics.median(theirs), 1)


def _assignments(index: Index) -> Iterator[Row]:
    network, graph = index.network, scipy_graph(index.network)
    nodes = np.random.default_rng(0).permutation(network.node_count).tolist()
    theirs, truth = median_time(lambda: dijkstra(graph, indices=nodes[:128], min_only=True), 9)
    whole = [timed(_sites_at(index, nodes[:128]).assignment) for _ in range(9)]
    np.testing.assert_array_equal(whole[0][1].cost, truth / network.about.scale)
    ours = statistics.median(seconds for seconds, _ in whole)
    yield speedup("Whole assignment, NY, 128 sites", ours, "scipy", theirs, 7)

    sites, moves = (
        _sites_at(index, nodes[:128]),
        iter(zip(nodes[:128], nodes[128:256], strict=True)),
    )

    def change() -> None:
        sites.move(*next(moves))
        sites.assignment()

    sites.assignment()
    ours = median_time(change, 127)[0]
    truth = dijkstra(graph, indices=nodes[128:256], min_only=True)
    np.testing.assert_array_equal(sites.assignment().cost, truth / network.about.scale)
    yield speedup("One change and the assignment, NY, 128 sites", ours, "scipy", theirs, 100)
