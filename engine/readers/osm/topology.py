"""Cutting ways into edges that run from junction to junction."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import networkx as nx
import osmnx

from roadshed.engine.progress import Progress
from roadshed.engine.readers.osm.extract import Extract


class Stretch(NamedTuple):
    """Two or more successive nodes of one way."""

    way: int
    nodes: list[int]


def unbroken_stretches(extract: Extract) -> Iterator[Stretch]:
    """Yield the roads in order of id, split wherever they name a node that the extract lacks."""
    for way, road in sorted(extract.roads.items()):
        for present, run in groupby(road.nodes, extract.positions.__contains__):
            nodes = [node for node, _ in groupby(run)]  # without immediate repeats
            if present and len(nodes) > 1:
                yield Stretch(way, nodes)


def split_at_junctions(
    extract: Extract, stretches: list[Stretch], kept: set[int], progress: Progress
) -> list[Stretch]:
    """Cut the stretches at the nodes that remain when osmnx simplifies their graph.

    osmnx gets each road once, as drawn, so that a two-way road comes out as one edge. The ends of
    every stretch stay, which keeps isolated rings and gives each edge a single way. So do
    the ``kept`` nodes.
    """
    graph = nx.MultiDiGraph()
    for number, (way, nodes) in enumerate(stretches):
        if number % 4096 == 0:
            progress("Finding junctions", 0.3 * number / len(stretches))
        for node in nodes:
            x, y = extract.positions[node]
            graph.add_node(node, x=x, y=y)
        for tail, head in pairwise(nodes):
            graph.add_edge(tail, head, osmid=way)
        graph.add_nodes_from((nodes[0], nodes[-1]), end=True)
    graph.add_nodes_from([node for node in kept if node in graph], end=True)
    junctions = osmnx.simplify_graph(
        graph, node_attrs_include=["end"], edge_attrs_differ=["osmid"], remove_rings=False
    )
    edges = []
    for way, nodes in stretches:
        cuts = [place for place, node in enumerate(nodes) if node in junctions]
        edges += [Stretch(way, nodes[start : end + 1]) for start, end in pairwise(cuts)]
    return edges
