"""Turn restrictions, as banned pairs of edges at a node, and as banned paths."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple, TypeAlias

import numpy as np

from roadshed.engine.readers.osm.extract import Extract, Restriction
from roadshed.engine.readers.osm.layout import Layout
from roadshed.engine.readers.osm.via_ways import ViaWays

#: The edges at one node, by way id.
_Edges: TypeAlias = dict[int, set[int]]


class Bans(NamedTuple):
    """What the restrictions ban, in order."""

    #: Rows of (from edge, node, to edge).
    turns: list[tuple[int, int, int]]
    #: Runs of three or more half-edges.
    paths: list[tuple[int, ...]]
    #: How many lead from one of these roads to another, but are malformed or ambiguous.
    ignored: int


def via_nodes(extract: Extract) -> set[int]:
    """Return the nodes that restrictions name, which must stay nodes of the network."""
    return {
        member.id
        for restriction in extract.restrictions.values()
        for member in restriction.members
        if (member.kind, member.role) == ("n", "via")
    }


def find_bans(extract: Extract, layout: Layout) -> Bans:
    """Return what the extract's restrictions ban."""
    arriving, leaving = _edges_at(layout, via_nodes(extract))
    via_ways, starts = ViaWays(layout), layout.ends.ravel()
    turns: set[tuple[int, int, int]] = set()
    paths: set[tuple[int, ...]] = set()
    ignored, nodes_of = 0, extract.roads.nodes_of
    for restriction in extract.restrictions.values():
        sources, targets = (_ways(extract, restriction, role) for role in ("from", "to"))
        if not sources or not targets:
            continue
        via = [member for member in restriction.members if member.role == "via"]
        pairs = runs = None
        if len(via) == 1 and via[0].kind == "n":
            node = via[0].id
            ways_in, ways_out = arriving[node], leaving[node]
            if all(any(node in nodes_of(way) for way in end) for end in (sources, targets)):
                pairs = _banned_pairs(restriction.rule, sources, targets, ways_in, ways_out)
            number = int(layout.node_ids.searchsorted(node))
            turns.update((source, number, target) for source, target in pairs or ())
        elif {member.kind for member in via} == {"w"} and extract.profile.version > 1:
            runs = via_ways.banned(restriction.rule, sources, {m.id for m in via}, targets)
            for run in runs or ():
                if len(run) == 2:
                    turns.add((run[0] // 2, int(starts[run[1]]), run[1] // 2))
                else:
                    paths.add(run)
        ignored += pairs is None and runs is None
    return Bans(sorted(turns), sorted(paths), ignored)


def _edges_at(layout: Layout, nodes: set[int]) -> tuple[dict[int, _Edges], dict[int, _Edges]]:
    """Return the edges by which each of these OSM nodes is reached, and those that leave it."""
    arriving: dict[int, _Edges] = defaultdict(lambda: defaultdict(set))
    leaving: dict[int, _Edges] = defaultdict(lambda: defaultdict(set))
    ids, is_named = layout.node_ids, np.isin(layout.node_ids, list(nodes))
    for edges, ends in ((leaving, layout.ends), (arriving, layout.ends[:, ::-1])):
        for edge, side in np.argwhere(is_named[ends] & layout.is_open).tolist():
            edges[int(ids[ends[edge, side]])][int(layout.edges.way[edge])].add(edge)
    return arriving, leaving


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
