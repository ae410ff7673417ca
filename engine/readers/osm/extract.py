"""The part of some OSM data that a network is built from, whatever its source."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from roadshed.engine.readers.osm.profile import PROFILES, Profile, Tags, road_class, tag_values
from roadshed.engine.readers.osm.speeds import duration

CREDIT = "© OpenStreetMap contributors, ODbL"


class Road(NamedTuple):
    """A way that the profile may use in at least one direction."""

    nodes: list[int]
    road_class: str
    along: bool
    against: bool
    #: The speed limits in km/h along and against the way, where they apply and are known.
    limits: tuple[float | None, float | None]
    #: The time of a ferry's whole crossing, if tagged.
    seconds: float | None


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
    roads: dict[int, Road] = field(default_factory=dict)
    restrictions: dict[int, Restriction] = field(default_factory=dict)
    #: By ("node" | "way" | "relation", id).
    places: dict[tuple[str, int], Place] = field(default_factory=dict)
    #: The nodes of the ways that outline places, by way id.
    outlines: dict[int, list[int]] = field(default_factory=dict)
    #: Longitude and latitude by node id. The source fills it; a clipped one leaves gaps.
    positions: dict[int, tuple[float, float]] = field(default_factory=dict)

    def add_node(self, node: int, tags: Tags) -> None:
        self._add_place("node", node, tags, [Member("n", node, "")])

    def add_way(self, way: int, tags: Tags, nodes: Iterable[int]) -> None:
        """Add a way. ``nodes`` is read only if the way is of use."""
        along, against = self.profile.directions(tags)
        is_place = self._add_place("way", way, tags, [Member("w", way, "")])
        if along or against or is_place:
            nodes = list(nodes)
            if is_place:
                self.outlines[way] = nodes
            if along or against:
                kind, limits = road_class(tags), self.profile.speed_limits(tags)
                seconds = duration(tags.get("duration", "")) if kind == "ferry" else None
                self.roads[way] = Road(nodes, kind, along, against, limits, seconds)

    def add_relation(self, relation: int, tags: Tags, members: Iterable[Member]) -> None:
        if tags.get("type") == "multipolygon" and "amenity" in tags:
            self._add_place("relation", relation, tags, [m for m in members if m.kind == "w"])
        elif rule := self.profile.turn_rule(tags):
            self.restrictions[relation] = Restriction(rule, list(members))

    def _add_place(self, kind: str, number: int, tags: Tags, members: list[Member]) -> bool:
        if "amenity" not in tags:
            return False
        labels = tag_values(tags["amenity"]).intersection(amenity_labels())
        if labels:
            self.places[kind, number] = Place(tags.get("name", ""), min(labels), members)
        return bool(labels)

    def missing_outlines(self) -> set[int]:
        """Return the ways that outline a place but are not yet in `outlines`."""
        return self._place_members("w") - self.outlines.keys()

    def missing_positions(self) -> set[int]:
        """Return the nodes that are needed but not yet in `positions`."""
        nodes = self._place_members("n")
        nodes.update(*self.outlines.values(), *(road.nodes for road in self.roads.values()))
        return nodes - self.positions.keys()

    def _place_members(self, kind: str) -> set[int]:
        return {m.id for place in self.places.values() for m in place.members if m.kind == kind}
