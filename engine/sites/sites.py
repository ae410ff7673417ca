"""`Sites`: a changing set of labelled sites, and the nearest of them to any place."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from roadshed.engine.arrays import INF, NONE, Array, Floats, Ids
from roadshed.engine.index.index import Index
from roadshed.engine.network.spots import Spot, Spots, leg_ticks
from roadshed.engine.sites.maps import Map, costs_of
from roadshed.engine.sites.pairs import CongaLines, Pair, PairSite
from roadshed.engine.sites.pieces import Voronoi
from roadshed.engine.sites.ranking import Ranking
from roadshed.engine.sites.register import ANY
from roadshed.engine.sites.store import Store
from roadshed.engine.sites.ties import tie_order
from roadshed.protocol.errors import InputError

DIRECTIONS = ("to-site", "from-site")
#: A named tuple's own constructor would take a fifth of a short query's time.
_new_tuple = tuple.__new__


class Hit(NamedTuple):
    """A nearest site's key, and its cost with the site's delay and leg."""

    site: Any
    cost: float


@dataclass(frozen=True, eq=False)
class Assignment:
    """The nearest site of every node, as it was when asked for."""

    #: Per node: the cost, or infinity.
    cost: Floats
    #: Per node: the site's place in `keys`, or -1. Much quicker than `site` on large networks.
    owner: Ids
    #: Site keys, with None in unused places.
    keys: tuple[Any, ...]

    @cached_property
    def site(self) -> Array:
        """Per node: the site's key, or None."""
        return np.fromiter((*self.keys, None), object)[self.owner]


def is_inbound(direction: str) -> bool:
    """Tell whether routes in ``direction`` run to the sites."""
    if direction not in DIRECTIONS:
        raise InputError("The direction must be to-site or from-site, not {value}", value=direction)
    return direction == "to-site"


class Sites:
    """Sites on an index. Adding, moving, removing and asking each take a walk up its tree at most.

    A place is a node id or a `Spot`. A site may have a list of places, its entrances, and is then
    reached at the nearest. Of tied sites the one whose key sorts first wins. Use one instance from
    one thread at a time.
    """

    def __init__(self, index: Index, direction: str = "to-site") -> None:
        self.index, self.direction = index, direction
        self._store = Store(index, inbound=is_inbound(direction))
        self._node_count, self._scale = index.network.node_count, index.network.about.scale
        #: So many nodes are their own states, and need no looking up: all, unless turns are banned.
        self._plain_nodes = 0 if self._store.has_turns else self._node_count
        #: What every trip takes to start, by a calibrated profile.
        self._start = round(index.network.about.start_cost * self._scale)
        #: Per key: (slot, place, label, delay).
        self._sites: dict[Hashable, tuple[int, int | Spot, Hashable, float]] = {}
        #: Per key of a site with several entrances: the slot and place of each but the first.
        self._further: dict[Hashable, list[tuple[int, int | Spot]]] = {}
        self._key_of_slot: list[Any] = []
        self._label_ids: dict[Hashable, int] = {None: ANY}
        self._unused_label_id = self._store.new_label()
        #: Per pair of labels that `closest_pair` was asked for.
        self._pairs: dict[tuple[Hashable, Hashable], CongaLines] = {}

    def __len__(self) -> int:
        return len(self._sites)

    def __contains__(self, key: Hashable) -> bool:
        return key in self._sites

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._sites)

    def add(
        self,
        key: Hashable,
        node: int | Spot | list[int] | list[Spot],
        label: Hashable = None,
        *,
        delay: float = 0.0,
    ) -> None:
        """Add a site. Its ``delay``, in the network's unit, is added to every cost of it."""
        if key in self._sites:
            raise InputError("There is already a site {key}", key=repr(key))
        if type(node) is not int or not 0 <= node < self._node_count:
            if isinstance(node, list):
                self._add_entrances(key, self._all_checked(node), label, delay)
                return
            node = self._checked(node)
        ticks = self._start
        if delay != 0 or type(node) is not int:
            ticks += self._own_ticks(key, node, delay)
        label_id = self._label_ids.get(label)
        if label_id is None:
            label_id = self._label_ids[label] = self._store.new_label()
        slot = self._store.insert(node, ticks, label_id, key)
        self._sites[key] = (slot, node, label, delay)
        try:
            self._key_of_slot[slot] = key
        except IndexError:  # slots are first used in order
            self._key_of_slot.append(key)
        if self._pairs:
            for labels in self._pairs:
                self._offer(key, labels)

    def remove(self, key: Hashable) -> None:
        """Remove a site."""
        slot = (self._sites.pop(key, None) or self._site(key))[0]
        self._store.delete(slot)
        self._key_of_slot[slot] = None
        if self._further:
            for slot, _ in self._further.pop(key, ()):
                self._store.delete(slot)
                self._key_of_slot[slot] = None
        if self._pairs:
            for lines in self._pairs.values():
                lines.discard(key)

    def move(self, key: Hashable, node: int | Spot | list[int] | list[Spot]) -> None:
        """Move a site, which keeps its label and delay."""
        _, _, label, delay = self._site(key)
        place: Any = self._all_checked(node) if isinstance(node, list) else self._checked(node)
        self.remove(key)
        self.add(key, place, label, delay=delay)

    def nearest(self, node: int | Spot, label: Hashable = None) -> Hit | None:
        """Return the nearest site with ``label``, or with any if None; None if none is in reach."""
        store, label_id = self._store, self._label_ids.get(label, self._unused_label_id)
        if type(node) is int and 0 <= node < self._plain_nodes:
            ticks, slot = store.search_from(label_id, node)
            if ticks == NONE:
                ticks, slot = store.walk(label_id, node, NONE, 0, 0)
        else:
            ticks, slot = store.nearest(self._checked(node), label_id)
        if slot == NONE:
            return None
        return _new_tuple(Hit, (self._key_of_slot[slot], ticks / self._scale))

    def entrance(self, key: Hashable, spot: Spot) -> Spot:
        """Return the entrance of a site that is nearest to ``spot``."""
        places = [self._site(key)[1], *(place for _, place in self._further.get(key, ()))]
        spots = [Spot(place) if isinstance(place, int) else place for place in places]
        if len(spots) == 1:
            return spots[0]
        ends, network = [Spots.of([spot]), Spots.of(spots)], self.index.network
        ticks = network.to_ticks(self.index.matrix(*(ends if self._store.inbound else ends[::-1])))
        return spots[(ticks.ravel() + leg_ticks(network, ends[1])).argmin()]

    def assignment(self, label: Hashable = None) -> Assignment:
        """Return the nearest site of every node. After a few changes only their regions cost."""
        states, _, _, keys = self.voronoi(label)
        nodes = slice(self._node_count) if self._store.inbound else self.index.network.graph.arrival
        cost = costs_of(states.ticks[nodes], self._scale)
        return Assignment(cost, states.owner[nodes].copy(), tuple(keys))

    def closest_pair(self, label_a: Hashable = None, label_b: Hashable = None) -> Pair | None:
        """Return the two sites with the cheapest route from one to the other, or None.

        The route runs from a site with ``label_a`` to another with ``label_b``, whatever the
        direction; None means any label. The first call for two labels visits all of their sites,
        and later calls only follow what has changed.
        """
        labels = label_a, label_b
        pair = self._closest_by_entrances(labels) if self._further else self._closest(labels)
        return pair and pair._replace(cost=pair.cost + self._start / self._scale)

    def _closest(self, labels: tuple[Hashable, Hashable]) -> Pair | None:
        if labels not in self._pairs:
            self._pairs[labels] = CongaLines(self.index, is_one_set=labels[0] == labels[1])
            for key in self._sites:
                self._offer(key, labels)
        return self._pairs[labels].closest()

    def voronoi(self, label: Hashable = None) -> Voronoi:
        """Return the engine's own view of `assignment`, which holds until the sites next change."""
        label_id = self._label_id(label)
        states, edge_sites = self._store.states(label_id), self._store.edge_sites(label_id)
        if not self._further:
            return Voronoi(states, edge_sites, self._scale, self._key_of_slot)
        # A site's first slot stands for all. They are neighbours in the order of ties.
        keys = list(self._key_of_slot)
        owner = np.array([*range(len(keys)), NONE], np.int32)
        for key, further in self._further.items():
            for slot, _ in further:
                owner[slot], keys[slot] = self._sites[key][0], None
        edge_sites = edge_sites._replace(slot=owner[edge_sites.slot])
        return Voronoi(Map(states.ticks, owner[states.owner]), edge_sites, self._scale, keys)

    def _add_entrances(
        self, key: Hashable, places: list[int | Spot], label: Hashable, delay: float
    ) -> None:
        self.add(key, places[0], label, delay=delay)
        for place in places[1:]:
            ticks = self._start + self._own_ticks(key, place, delay)
            slot = self._store.insert(place, ticks, self._label_ids[label], key)
            self._key_of_slot[slot : slot + 1] = (key,)
            self._further.setdefault(key, []).append((slot, place))

    def _closest_by_entrances(self, labels: tuple[Hashable, Hashable]) -> Pair | None:
        """Search afresh: conga lines know one place a site."""

        def side(wanted: Hashable) -> tuple[list[Any], Spots, Array]:
            keys, spots, ticks = [], [], []
            for key, (slot, first, label, delay) in self._sites.items():
                if wanted in (None, label):
                    for _, place in [(slot, first), *self._further.get(key, ())]:
                        keys.append(key)
                        spots.append(Spot(place) if isinstance(place, int) else place)
                        ticks.append(self._own_ticks(key, place, delay))
            return keys, Spots.of(spots), np.array(ticks, np.int64)

        (a, starts, own), (b, ends, extra) = map(side, labels)
        ranking = Ranking(self.index, ends, list(map(tie_order, b)), extra, k=2, inbound=True)
        nearest, ticks = ranking.nearest(starts)
        routes = [
            (int(ticks[i, rank] + own[i]), tie_order(a[i]), tie_order(b[j]), i, j)
            for (i, rank), j in np.ndenumerate(nearest)
            if j != NONE and a[i] != b[j]
        ]
        if not routes:
            return None
        least, _, _, i, j = min(routes)
        return Pair(a[i], b[j], least / self._scale)

    def _offer(self, key: Hashable, labels: tuple[Hashable, Hashable]) -> None:
        """Enter a site in the conga lines of two labels, if it has either."""
        _, place, label, delay = self._sites[key]
        may_start, may_end = labels[0] in (None, label), labels[1] in (None, label)
        if may_start or may_end:
            ticks = self._own_ticks(key, place, delay)
            self._pairs[labels].add(PairSite(key, place, ticks, tie_order(key), may_start, may_end))

    def _label_id(self, label: Hashable) -> int:
        return self._label_ids.get(label, self._unused_label_id)

    def _site(self, key: Hashable) -> tuple[int, int | Spot, Hashable, float]:
        try:
            return self._sites[key]
        except KeyError:
            raise InputError("There is no site {key}", key=repr(key)) from None

    def _all_checked(self, places: list[int] | list[Spot]) -> list[int | Spot]:
        if not places:
            raise InputError("A site needs at least one entrance")
        return [self._checked(place) for place in places]

    def _checked(self, place: int | Spot) -> int | Spot:
        network = self.index.network
        if not isinstance(place, Spot):
            if (
                type(place) is int or isinstance(place, np.integer)
            ) and 0 <= place < self._node_count:
                return int(place)
            return network.checked_nodes([place]).item()
        at_node = place.edge == NONE and 0 <= place.node < self._node_count
        if not (at_node or (0 <= place.edge < network.edge_count and 0 <= place.fraction <= 1)):
            raise InputError("{spot} is not on the network", spot=place)
        return Spot(int(place.node), int(place.edge), float(place.fraction), float(place.leg))

    def _own_ticks(self, key: Hashable, place: int | Spot, delay: float) -> int:
        if not (math.isfinite(delay) and 0 <= delay * self._scale < INF / 4):
            raise InputError(
                "The delay of site {key} must be zero or more, not {value}", key=key, value=delay
            )
        leg = 0.0 if isinstance(place, int) else place.leg * self.index.network.about.leg_rate
        return round(delay * self._scale) + round(leg * self._scale)
