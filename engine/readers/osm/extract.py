"""The part of some OSM data that a network is built from, whatever its source."""

from __future__ import annotations

import json
from array import array
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import NONE, Array
from roadshed.engine.network.classes import MAIN_ROAD, grade
from roadshed.engine.readers.osm.access import Access, node_access, turn_rule
from roadshed.engine.readers.osm.kinds import Kinds
from roadshed.engine.readers.osm.positions import Positions
from roadshed.engine.readers.osm.profile import PROFILES, Profile
from roadshed.engine.readers.osm.roads import Roads
from roadshed.engine.readers.osm.tags import Tags, road_class, road_name, tag_value, tag_values

CREDIT = "© OpenStreetMap contributors, ODbL"
#: Bytes that building and indexing take at their peak, for each road and each point of one.
_ROAD_BYTES, _POINT_BYTES = 1500, 150
#: Barriers that open, but only once the traveller has stopped.
_GATES = ("gate", "lift_gate", "swing_gate", "sliding_gate", "toll_booth", "border_control")
_FACES = {"forward": (True, False), "backward": (False, True)}


class Stop(NamedTuple):
    """A node that delays travel; ``kind`` is one of the profile's delays."""

    kind: str
    #: Whether it does so along its way, and against it.
    faces: tuple[bool, bool]


class Member(NamedTuple):
    """A member of a relation; ``kind`` is "n", "w" or "r"."""

    kind: str
    id: int
    role: str


class Place(NamedTuple):
    """An amenity, and the nodes or ways that give its position."""

    name: str
    label: str
    members: list[Member]


class Restriction(NamedTuple):
    """A turn restriction that binds the profile; ``rule`` starts with no_ or only_."""

    rule: str
    members: list[Member]


@cache
def amenity_labels() -> list[str]:
    """Return the values of the amenity tag that are offered as sites."""
    return json.loads((PROFILES / "amenities.json").read_bytes())["amenities"]


@dataclass
class Extract:
    """Collects elements in any order. An element that is added again replaces the first."""

    profile: Profile
    roads: Roads = field(default_factory=Roads)
    restrictions: dict[int, Restriction] = field(default_factory=dict)
    #: By node id: the nodes that not everyone may pass, and those that delay.
    gates: dict[int, Access] = field(default_factory=dict)
    stops: dict[int, Stop] = field(default_factory=dict)
    #: By way id: the tags of the square, mapped as a multipolygon, that the way outlines.
    squares: dict[int, Tags] = field(default_factory=dict)
    #: The ferries among the roads whose tags do not say whom they carry.
    doubtful_ferries: set[int] = field(default_factory=set)
    #: Whether a road has a speed limit that cannot be read.
    has_unreadable_limit: bool = False
    #: By ("node" | "way" | "relation", id).
    places: dict[tuple[str, int], Place] = field(default_factory=dict)
    #: The nodes of the ways that outline places and squares, by way id.
    outlines: dict[int, array[int]] = field(default_factory=dict)
    #: The source fills it; a clipped one leaves gaps.
    positions: Positions = field(default_factory=Positions)
    #: The nodes of the ways kept so far, each as often as it is named.
    point_count: int = 0

    @cached_property
    def _kinds(self) -> Kinds:
        return Kinds(self.profile)

    def memory_needed(self) -> int:
        """Estimate the bytes that a network of the roads so far takes to build."""
        return _ROAD_BYTES * len(self.roads) + _POINT_BYTES * self.point_count

    def add_node(self, node: int, tags: Tags) -> None:
        if not tags:
            return
        self._add_place("node", node, tags, [Member("n", node, "")])
        if (access := node_access(self.profile, tags)) != Access.OPEN:
            self.gates[node] = access
        if stop := _stop(tags):
            self.stops[node] = stop

    def add_way(self, way: int, tags: Tags, nodes: Iterable[int]) -> None:
        """Add a way. ``nodes`` is read only if the way is of use."""
        verdict = self._kinds.of(tags)
        is_place = "amenity" in tags and self._add_place("way", way, tags, [Member("w", way, "")])
        if verdict or is_place:
            nodes = array("q", nodes)
            self.point_count += len(nodes)
            if is_place:
                self.outlines[way] = nodes
            if verdict:
                self.roads.add(way, nodes, verdict.kind, road_name(tags))
                self.has_unreadable_limit |= verdict.has_unreadable_limit
                if verdict.is_doubtful_ferry:
                    self.doubtful_ferries.add(way)

    def add_relation(self, relation: int, tags: Tags, members: Iterable[Member]) -> None:
        if rule := turn_rule(self.profile, tags):
            self.restrictions[relation] = Restriction(rule, list(members))
        elif tags.get("type") == "multipolygon":
            is_square = road_class(tags) in self.profile.areas
            ways = [m for m in members if m.kind == "w"] if is_square or "amenity" in tags else []
            self._add_place("relation", relation, tags, ways)
            if is_square:
                self.squares.update((member.id, tags) for member in ways)

    def settle_roads(self) -> None:
        """Make the choices that need all ways, once they and the `outlines` have been added."""
        for way in [way for way in self.squares if way in self.outlines and way not in self.roads]:
            self.add_way(way, {**self.squares[way], "amenity": ""}, self.outlines[way])
        self.roads.keep(~self.roads.among(list(self._ferries_without_roads())))

    def gates_that_are(self, access: Access) -> list[int]:
        """Return the ids of the nodes that are closed, or else local."""
        return [node for node, own in self.gates.items() if own == access]

    def _ferries_without_roads(self) -> set[int]:
        """Return the doubtful ferries that do not lead, alone or in a row, between main roads."""
        left = set(self.doubtful_ferries)
        if not left:
            return left
        roads = self.roads
        table, nodes = roads.table, {way: set(roads.nodes_of(way).tolist()) for way in left}
        is_main = np.array([grade(kind.road_class) >= MAIN_ROAD for kind in roads.kinds])[
            table.kind
        ]
        sure = table.take(np.flatnonzero(is_main & ~roads.among(list(left)))).node
        afloat = np.array(list(set().union(*nodes.values())), np.int64)
        landings = set(afloat[np.isin(afloat, sure)].tolist())
        while True:
            uses = Counter(node for way in left for node in nodes[way])
            joined = landings.union(node for node, count in uses.items() if count > 1)
            loose = {way for way in left if len(joined & nodes[way]) < 2}
            if not loose:
                return self.doubtful_ferries - left
            left -= loose

    def _add_place(self, kind: str, number: int, tags: Tags, members: list[Member]) -> bool:
        if "amenity" not in tags:
            return False
        labels = tag_values(tags["amenity"]).intersection(amenity_labels())
        if labels:
            self.places[kind, number] = Place(tags.get("name", ""), min(labels), members)
        return bool(labels)

    def missing_outlines(self) -> set[int]:
        """Return the ways that outline a place or a square but are not yet in `outlines`."""
        return (self._place_members("w") | self.squares.keys()) - self.outlines.keys()

    def missing_positions(self) -> Array:
        """Return the nodes that are needed but not yet in `positions`, in order."""
        lists = [array("q", self._place_members("n")), *self.outlines.values()]
        nodes = np.concatenate([np.frombuffer(b"".join(lists), np.int64), self.roads.table.node])
        nodes.sort()
        is_wanted = self.positions.find(nodes) == NONE
        is_wanted[1:] &= nodes[1:] != nodes[:-1]
        return nodes[is_wanted]

    def _place_members(self, kind: str) -> set[int]:
        return {m.id for place in self.places.values() for m in place.members if m.kind == kind}


def _stop(tags: Tags) -> Stop | None:
    kind = tag_value(tags, "highway")
    if kind in ("traffic_signals", "stop", "give_way"):
        side = tag_value(tags, f"{kind}:direction") or tag_value(tags, "direction")
        return Stop(kind, _FACES.get(side, (True, True)))
    return Stop("barrier", (True, True)) if tag_value(tags, "barrier") in _GATES else None
