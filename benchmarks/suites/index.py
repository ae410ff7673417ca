"""The index beside other hierarchies.

Building starts from a network in memory. Roadshed and pandana may each use both cores;
RoutingKit's ordering uses one. Both orderings get the same schematic coordinates, and the depth
of both is that of the elimination tree, averaged over nodes. Distances are 200,000 random pairs in
one call, without stored distances; RoutingKit has no such call, and answers 20,000 one by one.
"""

from __future__ import annotations

import os
from collections.abc import Iterator

import numpy as np
import routingkit_cch

from roadshed.benchmarks.data import index_of, scipy_graph
from roadshed.benchmarks.measure import Row, median_time, speedup, timed
from roadshed.benchmarks.pandana_peer import run_pandana
from roadshed.engine.index.index import build_index
from roadshed.engine.progress import silent
from roadshed.engine.separators.flow import flow_order
from roadshed.engine.separators.hierarchy import Hierarchy
from roadshed.engine.separators.neighbours import neighbours_of


def run() -> Iterator[Row]:
    """Yield the rows."""
    network = index_of("NY").network
    us, vs = np.random.default_rng(0).integers(0, network.node_count, (2, 200_000))
    building, index = median_time(lambda: build_index(network), 3)
    batch, costs = median_time(lambda: index.distances(us, vs), 3)
    pandana = run_pandana(network, us, vs, threads=os.cpu_count() or 1)
    np.testing.assert_array_equal(costs, pandana.distances)
    yield speedup("Index build, NY", building, "pandana", pandana.build, 3)
    per_pair = batch / len(us)
    yield speedup("One distance in a batch, NY", per_pair, "pandana", pandana.batch / len(us), 2)

    arcs, graph = scipy_graph(network).tocoo(), neighbours_of(network)
    ends, place = (
        (arcs.row.tolist(), arcs.col.tolist()),
        (network.lat.tolist(), network.lon.tolist()),
    )
    theirs, their_order = timed(
        lambda: routingkit_cch.compute_order_inertial(network.node_count, *ends, *place)
    )
    topology = routingkit_cch.CCH(their_order, *ends, False)
    weights = (arcs.data / network.about.scale).astype(int).tolist()
    query = routingkit_cch.CCHQuery(routingkit_cch.CCHMetric(topology, weights))
    pairs = np.column_stack([us, vs])[:20_000].tolist()
    seconds, found = timed(lambda: [query.run(u, v).distance for u, v in pairs])
    np.testing.assert_array_equal(found, costs[: len(pairs)])
    yield speedup("One distance in a batch, NY", per_pair, "routingkit-cch", seconds / len(pairs))

    ours, order = median_time(lambda: flow_order(network, graph, silent), 3)
    yield speedup("`flow` ordering, NY", ours, "routingkit-cch", theirs, 2)
    depth, their_depth = (
        Hierarchy.from_order("", graph, np.asarray(one)).depths().mean()
        for one in (order, their_order)
    )
    peer, is_near = f"routingkit-cch: {their_depth:.0f}", depth <= 1.1 * their_depth
    yield Row(
        "Mean tree depth by `flow`, NY", f"{depth:.0f}", peer, "", "within 10%", bool(is_near)
    )
