"""Changing sites.

The mixed operations rerun Table 3 of Eppstein, Goodrich and Mamano: on Delaware's largest
component, 1,000 operations at random nodes, in which queries alternate with updates and additions
with removals. Each is one Python call, and each time is the median of 9 trials. The first peer is
one multi-source run of ``scipy.sparse.csgraph.dijkstra``, which is what a single change costs
without an index. The second is the paper's: the same 1,000 operations by a compiled Dijkstra that
stops at the first site, which wins once sites are dense. The paper's own structure took 44 to
125 ms, in Java on a 2 GHz laptop, with up to 16,384 sites. An assignment is the cost and the owner
of every node, as two new arrays. A change moves one site to a random node. Updates are put off
until a query needs them, so a move is timed with the query that follows it, and the first query
may pay for the first sites.
The stable matching has 100 sites, and its units are at random nodes of New York.
"""

from __future__ import annotations

import statistics
from collections.abc import Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import dijkstra

from roadshed.benchmarks.data import index_of, scipy_graph
from roadshed.benchmarks.dijkstra import DijkstraSites
from roadshed.benchmarks.measure import Row, median_time, speedup, timed
from roadshed.engine.districts.stable import stable_matching
from roadshed.engine.index.index import Index
from roadshed.engine.network.components import weak_components
from roadshed.engine.sites.sites import Sites


def run() -> Iterator[Row]:
    """Yield the rows."""
    # All rows against one peer stand together.
    yield from sorted(_mixed_operations(index_of("Delaware")), key=lambda row: row.target)
    yield from _moves(index_of("Delaware"))
    yield _matching(index_of("NY"))
    yield from _assignments(index_of("NY"))


def _filled(sites: Any, nodes: list[int]) -> Any:
    for node in nodes:
        sites.add(node, node)
    return sites


def _operate(sites: Any, steps: list[tuple[int, int, int, int]]) -> list[Any]:
    answers = []
    for first, new, second, old in steps:
        answers.append(sites.nearest(first))
        sites.add(new, new)
        answers.append(sites.nearest(second))
        sites.remove(old)
    return answers


def _operate_labelled(sites: Sites, steps: list[tuple[int, int, int, int]]) -> list[Any]:
    answers = []
    for first, new, second, old in steps:
        answers.append(sites.nearest(first, "fire"))
        sites.add(new, new, "fire")
        answers.append(sites.nearest(second, "fire"))
        sites.remove(old)
    return answers


def _moves(index: Index) -> Iterator[Row]:
    random, size = np.random.default_rng(0), index.network.node_count

    def move(count: int, kind: type) -> float:
        sites = Sites(index)
        for key, node in enumerate(random.integers(size, size=count).tolist()):
            sites.add(kind(key), node)
        keys = list(map(kind, random.integers(count, size=5000).tolist()))
        steps = list(zip(keys, random.integers(size, size=(5000, 2)).tolist(), strict=True))

        def run_all() -> None:
            for key, (node, asked) in steps:
                sites.move(key, node)
                sites.nearest(asked)

        return median_time(run_all)[0] / len(steps)

    for kind, name in ((int, "numbers"), (str, "text")):
        work = f"A move and a query, Delaware, 200,000 sites keyed by {name}"
        yield speedup(work, move(200_000, kind), "2,000 sites", move(2000, kind), 0.5)


def _matching(index: Index) -> Row:
    random, size = np.random.default_rng(0), index.network.node_count

    def each(count: int) -> float:
        units, sites = random.integers(size, size=count), random.integers(size, size=100)
        weights, quotas = np.ones(count), np.full(100, count / 100)
        return timed(partial(stable_matching, index, units, sites, weights, quotas))[0] / count

    each(100)  # loads the kernels
    work = "Stable matching, for each of 400,000 units"
    return speedup(work, each(400_000), "each of 50,000", each(50_000), 0.67)


def _mixed_operations(index: Index) -> Iterator[Row]:
    random, graph = np.random.default_rng(0), scipy_graph(index.network)
    component, scale = weak_components(index.network), index.network.about.scale
    largest = np.flatnonzero(component == np.bincount(component).argmax())
    for count in (2**power for power in range(1, 16)):
        trials = []
        for _ in range(9):
            nodes, asked = (
                random.permutation(largest).tolist(),
                random.choice(largest, 500).tolist(),
            )
            steps = [(asked[i], nodes[count + i], asked[-1 - i], nodes[i]) for i in range(250)]
            sites, marks = (_filled(s, nodes[:count]) for s in (Sites(index), DijkstraSites(graph)))
            ours, hits = timed(partial(_operate, sites, steps))
            whole, truth = timed(partial(dijkstra, graph, indices=list(sites), min_only=True))
            stopping, ticks = timed(partial(_operate, marks, steps))
            np.testing.assert_array_equal([hit.cost for hit in hits], np.divide(ticks, scale))
            np.testing.assert_array_equal(sites.assignment().cost, truth / scale)
            sites = Sites(index)
            for node in nodes[:count]:
                sites.add(node, node, "fire")
            labelled, same = timed(partial(_operate_labelled, sites, steps))
            np.testing.assert_equal(same, hits)
            trials.append((ours, labelled, whole, stopping))
        ours, labelled, whole, stopping = np.median(trials, axis=0)
        work = f"1,000 mixed operations, Delaware, {count:,} sites"
        yield speedup(work, ours, "one scipy run", whole, 1)
        yield speedup(f"{work}, with a label", labelled, "one scipy run", whole, 1.43)
        yield speedup(work, ours, "stopping Dijkstra", stopping, 0.67)


def _assignments(index: Index) -> Iterator[Row]:
    network, graph = index.network, scipy_graph(index.network)
    nodes = np.random.default_rng(0).permutation(network.node_count).tolist()
    theirs, truth = median_time(lambda: dijkstra(graph, indices=nodes[:128], min_only=True), 9)
    whole = [timed(_filled(Sites(index), nodes[:128]).assignment) for _ in range(9)]
    np.testing.assert_array_equal(whole[0][1].cost, truth / network.about.scale)
    ours = statistics.median(seconds for seconds, _ in whole)
    yield speedup("Whole assignment, NY, 128 sites", ours, "scipy", theirs, 7)

    as_in_osmnx = nx.from_scipy_sparse_array(graph, create_using=nx.MultiDiGraph)
    seconds, costs = timed(lambda: nx.multi_source_dijkstra_path_length(as_in_osmnx, nodes[:128]))
    np.testing.assert_array_equal(list(costs.values()), truth[list(costs)])
    yield speedup("Whole assignment, NY, 128 sites", ours, "networkx, as osmnx uses it", seconds)

    sites = _filled(Sites(index), nodes[:128])
    moves = zip(nodes[:128], nodes[128:256], strict=True)

    def change() -> None:
        sites.move(*next(moves))
        sites.assignment()

    sites.assignment()
    ours = median_time(change, 127)[0]
    truth = dijkstra(graph, indices=nodes[128:256], min_only=True)
    np.testing.assert_array_equal(sites.assignment().cost, truth / network.about.scale)
    yield speedup("One change and the assignment, NY, 128 sites", ours, "scipy", theirs, 100)
