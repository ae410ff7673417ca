"""Turn restrictions at a node, as pairs of edges."""

from __future__ import annotations

from collections import defaultdict
from typing import TypeAlias

import numpy as np

from roadshed.engine.readers.osm.extract import Extract, Restriction
from roadshed.engine.readers.osm.topology import Stretches

#: The edges at one node, by way id.
_Edges: TypeAlias = dict[int, set[int]]


def via_nodes(extract: Extract) -> set[int]:
    """Return the nodes that restrictions name, which must stay nodes of the network."""
    return {
        member.id
        for restriction in extract.restrictions.values()
        for member in restriction.members
        if (member.kind, member.role) == ("n", "via")
    }


def banned_turns(extract: Extract, edges: Stretches) -> tuple[list[tuple[int, int, int]], int]:
    """Return sorted rows of (from edge, OSM node id, to edge), and a count of those ignored.

    A restriction counts as ignored if it leads from one of these roads to another, but is via a
    way, malformed or ambiguous.
    """
    vias = via_nodes(extract)
    arriving: dict[int, _Edges] = defaultdict(lambda: defaultdict(set))
    leaving: dict[int, _Edges] = defaultdict(lambda: defaultdict(set))
    ends = extract.positions.ids[edges.ends()]
    for edge in np.flatnonzero(np.isin(ends, list(vias)).any(axis=0)).tolist():
        way, nodes = int(edges.way[edge]), ends[:, edge].tolist()
        road = extract.roads[way]
        for is_open, start, end in ((road.along, 0, -1), (road.against, -1, 0)):
            if is_open and nodes[start] in vias:
                leaving[nodes[start]][way].add(edge)
            if is_open and nodes[end] in vias:
                arriving[nodes[end]][way].add(edge)

    rows: set[tuple[int, int, int]] = set()
    ignored = 0
    for restriction in extract.restrictions.values():
        sources, targets = (_ways(extract, restriction, role) for role in ("from", "to"))
        if not sources or not targets:
            continue
        via = [member for member in restriction.members if member.role == "via"]
        pairs = None
        if len(via) == 1 and via[0].kind == "n":
            node = via[0].id
            ways_in, ways_out = arriving[node], leaving[node]
            if all(any(node in extract.roads[w].nodes for w in end) for end in (sources, targets)):
                pairs = _banned_pairs(restriction.rule, sources, targets, ways_in, ways_out)
        if pairs is None:
            ignored += 1
        else:
            rows.update((source, node, target) for source, target in pairs)
    return sorted(rows), ignored


def _ways(extract: Extract, restriction: Restriction, role: str) -> set[int]:
    named = (m.id for m in restriction.members if (m.kind, m.role) == ("w", role))
    return {way for way in named if way in extract.roads}


def _banned_pairs(
    rule: str, sources: set[int], targets: set[int], arriving: _Edges, leaving: _Edges
) -> list[tuple[int, int]] | None:
    """Return the (from edge, to edge) that one rule bans, or None if its meaning is unclear."""
    ways_in = [edge for way in sources for edge in arriving[way]]
    ways_out = [edge for way in targets for edge in leaving[way]]
    if not ways_in or not ways_out:
        # One-way streets already ban this turn. As the only turn allowed, it is a mistake.
        return None if rule.startswith("only_") else []
    if rule == "no_u_turn" and sources == targets:
        return [(edge, edge) for edge in ways_in if edge in ways_out]
    # A two-way road that runs on through the node leaves open which side is meant.
    if any(len(arriving[way]) > 1 for way in sources):
        return None
    if rule.startswith("only_"):
        ways_out = [edge for way in leaving.values() for edge in way if edge not in ways_out]
    elif any(len(leaving[way]) > 1 for way in targets):
        return None
    return [(source, target) for source in ways_in for target in ways_out]
