"""Which roads reach each other."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from roadshed.engine.arrays import INF, NONE, Flags, Ids
from roadshed.engine.network.connectivity import components, strong_components
from roadshed.engine.network.model import Network

_FRAGMENT_EDGES = 20
_FRAGMENT_METRES = 1000.0


def weak_components(network: Network) -> Ids:
    """Return each node's component, whatever the direction of travel."""
    return components(network.node_count, network.tail, network.head)


def round_trip_parts(network: Network) -> Ids:
    """Return each edge's strongly connected part, or NONE if there is no way back to the edge."""
    rules = network.rules
    if len(rules.local):  # A trip may end on a local road, and the next one start there.
        network = replace(network, rules=rules._replace(local=rules.local[:0]))
    graph = network.graph
    half_edges, part = graph.half_edges, strong_components(graph.out.first, graph.out.other)
    inside = (half_edges.ticks < INF) & (part[half_edges.start] == part[half_edges.end])
    parts = np.where(inside, part[half_edges.start], NONE)
    if len(rules.banned_paths):  # A half-edge with copies has no arc from its start to its end.
        tail, head = graph.out.owners(), graph.out.other
        on_round_trip = (part[tail] == part[head]) & (graph.half_edge_of_arc != NONE)
        parts[graph.half_edge_of_arc[on_round_trip]] = part[tail[on_round_trip]]
    return parts.reshape(-1, 2).max(axis=1)


def fragment_edges(network: Network) -> Flags:
    """Mark the edges that a point should rather not join.

    A fragment is a strongly connected part of a few short edges, or an edge with no way back, and
    has under half the length of the main part.
    """
    if "fragments" in vars(network):  # from the cache; see storage/derived.py
        return vars(network)["fragments"]
    part = round_trip_parts(network)
    inside = part != NONE
    if not inside.any():
        return inside
    edges = np.bincount(part[inside])
    metres = np.bincount(part[inside], network.length[inside])
    small = (edges < _FRAGMENT_EDGES) & (metres < min(_FRAGMENT_METRES, metres.max() / 2))
    return np.where(inside, small[part], network.length < metres.max() / 2)
