"""Why some places have no route: the faults of a network, each with a place to look at."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import NONE, Array, Floats
from roadshed.engine.network.components import round_trip_parts, weak_components
from roadshed.engine.network.connectivity import components
from roadshed.engine.network.contacts import TOUCH, SegmentSearch, SegmentSpots, nearest_of_each
from roadshed.engine.network.model import Network
from roadshed.engine.progress import Progress, silent

#: A dead end this near to another road is a near miss.
NEAR_MISS_METRES = 2.0
#: The kinds of finding, in their order, and the name of each one's count in the summary.
KINDS = {
    "island": "islands",
    "one_way_trap": "one_way_traps",
    "near_miss": "near_misses",
    "bare_crossing": "bare_crossings",
    "defaulted_speed": "defaulted_speeds",
}
_GEOMETRIC = ("near_miss", "bare_crossing")


@dataclass(frozen=True, eq=False)
class Diagnosis:
    """Findings as parallel arrays, by kind; the largest or narrowest of a kind come first."""

    #: One of `KINDS`.
    kind: Array
    lon: Floats
    lat: Floats
    #: The edges of an island, of a trap, or of a feature with a defaulted speed; otherwise 0.
    size: Array
    #: The metres of a near miss; otherwise NaN.
    gap: Floats
    #: As text, the source's id of a feature there, and of the other in a near miss or crossing.
    feature_id: Array
    other_feature_id: Array
    #: The parts that no road joins, lone nodes included, and the nodes of the largest.
    component_count: int
    largest_component_nodes: int
    #: A drawing has no near misses or crossings to look for.
    schematic: bool

    def __len__(self) -> int:
        return len(self.kind)

    def summary(self) -> dict[str, int | None]:
        """Return counts for JSON. Those that were not looked for are None."""
        counts: dict[str, int | None] = {
            "components": self.component_count,
            "largest_component_nodes": self.largest_component_nodes,
        }
        for kind, name in KINDS.items():
            is_skipped = self.schematic and kind in _GEOMETRIC
            counts[name] = None if is_skipped else int(np.count_nonzero(self.kind == kind))
        return counts


class _Found(NamedTuple):
    lon: Floats
    lat: Floats
    size: Array
    gap: Floats
    edge: Array
    other_edge: Array


def diagnose(network: Network, progress: Progress = silent) -> Diagnosis:
    """Find the islands, one-way traps, near misses, bare crossings and defaulted speeds."""
    progress("Finding islands", 0.0)
    component = weak_components(network)
    nodes = np.bincount(component)
    cut_off = np.flatnonzero(component[network.tail] != nodes.argmax())
    feature = np.unique(network.edge_ids[network.defaulted_edges], return_inverse=True)[1]
    found = {
        "island": _groups(network, cut_off, component[network.tail[cut_off]]),
        "one_way_trap": _traps(network, component),
    }
    if network.edge_count and not network.about.schematic:
        progress("Finding near misses", 0.2)
        search = SegmentSearch(network.plane_shapes)
        is_dead_end = _dead_ends(network)
        found["near_miss"] = _near_misses(network, search, is_dead_end)
        progress("Finding crossings", 0.5)
        found["bare_crossing"] = _crossings(network, search, is_dead_end)
    found["defaulted_speed"] = _groups(network, network.defaulted_edges, feature)
    every = _Found(*map(np.concatenate, zip(*found.values(), strict=True)))
    return Diagnosis(
        kind=np.repeat(list(found), [len(some.edge) for some in found.values()]),
        lon=every.lon,
        lat=every.lat,
        size=every.size,
        gap=every.gap,
        feature_id=network.edge_ids[every.edge].astype(np.str_),
        other_feature_id=np.where(
            every.other_edge == NONE, "", network.edge_ids[every.other_edge].astype(np.str_)
        ),
        component_count=len(nodes),
        largest_component_nodes=int(nodes.max()),
        schematic=network.about.schematic,
    )


def _groups(network: Network, edges: Array, group: Array) -> _Found:
    """Return one finding for each group of edges, on its first edge."""
    _, first, size = np.unique(group, return_index=True, return_counts=True)
    order = np.argsort(-size, kind="stable")
    edge, shapes = edges[first[order]], network.shapes
    middle = (shapes.first[edge] + shapes.first[edge + 1] - 2) // 2
    east = (shapes.x[middle + 1] - shapes.x[middle] + 180) % 360 - 180
    lon, lat = shapes.x[middle] + east / 2, (shapes.y[middle] + shapes.y[middle + 1]) / 2
    return _Found(lon, lat, size[order], np.full(len(edge), np.nan), edge, np.full(len(edge), NONE))


def _traps(network: Network, component: Array) -> _Found:
    """Group the edges with no round trip to the main strongly connected part of their component."""
    part, component = round_trip_parts(network), component[network.tail]
    inside = np.flatnonzero(part != NONE)
    largest = inside[nearest_of_each(component[inside], -np.bincount(part[inside])[part[inside]])]
    trapped = np.flatnonzero(~np.isin(part, part[largest]))
    tail, head = network.tail[trapped], network.head[trapped]
    return _groups(network, trapped, components(network.node_count, tail, head)[tail])


def _dead_ends(network: Network) -> Array:
    """Mark the nodes that have one edge, or one opposite pair of edges."""
    ends = np.concatenate([network.tail, network.head])
    others = np.concatenate([network.head, network.tail])
    low, high = np.full(network.node_count, network.node_count), np.full(network.node_count, NONE)
    np.minimum.at(low, ends, others.astype(low.dtype))
    np.maximum.at(high, ends, others.astype(high.dtype))
    return (low == high) & (low != np.arange(network.node_count))


def _near_misses(network: Network, search: SegmentSearch, is_dead_end: Array) -> _Found:
    ends = np.concatenate([network.tail, network.head])
    node, side = np.unique(np.where(is_dead_end[ends], ends, NONE), return_index=True)
    node, own = node[node != NONE], side[node != NONE] % network.edge_count
    # A stub lies near the roads that it branches from.
    root = network.tail[own] + network.head[own] - node
    root = np.where(network.length[own] <= 2 * NEAR_MISS_METRES, root, node)
    x, y = network.plane.project(network.lon[node], network.lat[node])
    edge_of, found = network.shapes.line_of_vertex(), []
    for point, spots, gap in search.near(x, y, np.full(len(x), NEAR_MISS_METRES)):
        edge = edge_of[spots.vertex]
        is_own = np.zeros(len(point), np.bool_)
        for end in (network.tail[edge], network.head[edge]):
            is_own |= (end == node[point]) | (end == root[point])
        kept = np.flatnonzero(~is_own)
        kept = kept[nearest_of_each(point[kept], gap[kept])]
        found.append((point[kept], edge[kept], gap[kept]))
    point, other, gap = map(np.concatenate, zip(*found, strict=True))
    # Two ends that face each other are one finding.
    once = _distinct(own[point], other, gap)
    once = once[np.argsort(gap[once], kind="stable")]
    node = node[point[once]]
    size = np.zeros(len(once), np.int64)
    return _Found(
        network.lon[node], network.lat[node], size, gap[once], own[point[once]], other[once]
    )


def _crossings(network: Network, search: SegmentSearch, is_dead_end: Array) -> _Found:
    shapes, tail, head = network.plane_shapes, network.tail, network.head
    junction = np.arange(len(shapes.x)) + network.node_count
    junction[shapes.first[:-1]], junction[shapes.first[1:] - 1] = tail, head
    one, other = search.crossings(junction)
    edge_of = shapes.line_of_vertex()
    a, b = edge_of[one.vertex], edge_of[other.vertex]
    x, y = one.interpolate(shapes.x), one.interpolate(shapes.y)

    def is_at_dead_end(spots: SegmentSpots) -> Array:
        vertex = spots.vertex + (spots.share > 0.5)
        is_there = np.hypot(shapes.x[vertex] - x, shapes.y[vertex] - y) <= 2 * TOUCH
        return is_there & np.append(is_dead_end, False).take(junction[vertex], mode="clip")

    # Edges between the same nodes are often the two directions of one road.
    is_twin = (np.minimum(tail[a], head[a]) == np.minimum(tail[b], head[b])) & (
        np.maximum(tail[a], head[a]) == np.maximum(tail[b], head[b])
    )
    kept = np.flatnonzero(~is_twin & ~is_at_dead_end(one) & ~is_at_dead_end(other))
    if len(network.levels):
        kept = kept[network.levels[a[kept]] == network.levels[b[kept]]]
    kept = kept[np.unique((x[kept] + 1j * y[kept]).round(2), return_index=True)[1]]
    lon, lat = network.plane.unproject(x[kept], y[kept])
    return _Found(
        lon, lat, np.zeros(len(kept), np.int64), np.full(len(kept), np.nan), a[kept], b[kept]
    )


def _distinct(edge: Array, other: Array, gap: Floats) -> Array:
    keys = np.column_stack([np.minimum(edge, other), np.maximum(edge, other), gap.round(2)])
    return np.unique(keys, axis=0, return_index=True)[1]
