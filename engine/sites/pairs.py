"""The closest pair of a changing set of sites, by Eppstein's conga lines.

The sites are split into O(log k) subsets. Each subset has a line: a path that goes from a member
to its nearest site not yet on the path, and from any other site to its nearest member not yet on
it. Take any two sites, and the newer of their subsets: whichever of the two its line meets first
has a step no longer than the way to the other. So the closest pair is always a step of some line.

A line enters a site once, so a removal cuts one step a line. The sites that lose their step form
a new subset with the sites that were added. Once there are `_MERGED` subsets of like size, they
merge.

Conga lines need a symmetric distance. Here that of two sites is the better of their two routes,
counting only those from a site that may start a pair to one that may end it.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from roadshed.engine.arrays import NONE
from roadshed.engine.index.index import Index
from roadshed.engine.network.spots import Spot
from roadshed.engine.sites.register import ANY
from roadshed.engine.sites.store import Store

#: Merging eight at a time, and not two, puts a site in a third as many new lines, for a few more
#: lines to cut it from, which is far cheaper.
_MERGED = 8


class Pair(NamedTuple):
    """The keys of two sites, and the cost from `a` to `b` with the delays and legs of both."""

    a: Any
    b: Any
    cost: float


@dataclass(eq=False, slots=True)
class PairSite:
    """A site, as long as it stays where it is."""

    key: Hashable
    place: int | Spot
    #: Its delay and its leg.
    ticks: int
    #: What settles ties.
    order: tuple[int, Any]
    may_start: bool
    may_end: bool


#: What routes are compared by: the ticks, and then the order of the start and of the end.
_Length: TypeAlias = tuple[int, Any, Any]
#: A route's length, start and end.
_Route: TypeAlias = tuple[_Length, PairSite, PairSite]
_length = itemgetter(0)


class _Side:
    """The sites at one end of routes. Those of the subset have a label."""

    def __init__(self, index: Index, *, inbound: bool) -> None:
        self._store = Store(index, inbound=inbound)
        self._subset = self._store.new_label()
        self._slots: dict[PairSite, int] = {}
        self._sites: dict[int, PairSite] = {}

    def put(self, site: PairSite, in_subset: bool) -> None:
        label = self._subset if in_subset else ANY
        slot = self._store.insert(site.place, site.ticks, label, site.key)
        self._slots[site], self._sites[slot] = slot, site

    def take(self, site: PairSite) -> None:
        if (slot := self._slots.pop(site, None)) is not None:
            self._store.delete(slot)
            del self._sites[slot]

    def nearest(self, site: PairSite, in_subset: bool) -> tuple[int, PairSite] | None:
        ticks, slot = self._store.nearest(site.place, self._subset if in_subset else ANY)
        return None if slot == NONE else (ticks + site.ticks, self._sites[slot])


class _Unvisited:
    """The sites that a line may still step to."""

    def __init__(self, index: Index, *, is_symmetric: bool) -> None:
        self._ends = _Side(index, inbound=True)
        self._starts = None if is_symmetric else _Side(index, inbound=False)

    def put(self, site: PairSite, in_subset: bool = False) -> None:
        if site.may_end:
            self._ends.put(site, in_subset)
        if self._starts and site.may_start:
            self._starts.put(site, in_subset)

    def take(self, site: PairSite) -> None:
        self._ends.take(site)
        if self._starts:
            self._starts.take(site)

    def best_route(self, site: PairSite, in_subset: bool) -> _Route | None:
        """Return the best route from or to a site that has been visited."""
        best = None
        if site.may_start and (found := self._ends.nearest(site, in_subset)):
            ticks, other = found
            a, b = (site, other) if self._starts or site.order < other.order else (other, site)
            best = (ticks, a.order, b.order), a, b
        if self._starts and site.may_end and (found := self._starts.nearest(site, in_subset)):
            ticks, other = found
            length = ticks, other.order, site.order
            if best is None or length < best[0]:
                best = length, other, site
        return best


class _Line:
    """A subset and its steps. Steps are only ever cut, so they are sorted once."""

    def __init__(
        self, members: dict[PairSite, None], steps: list[tuple[_Route, PairSite, PairSite]]
    ) -> None:
        self.members, self.size_class = members, _size_class(len(members))
        self._ahead = {source: target for _, source, target in steps}
        self._behind = {target: source for _, source, target in steps}
        self._longest_first = sorted(steps, key=lambda step: step[0][0], reverse=True)

    def shortest(self) -> _Route | None:
        steps = self._longest_first
        while steps and steps[-1][1] not in self._ahead:
            steps.pop()
        return steps[-1][0] if steps else None

    def release(self, sites: dict[PairSite, None]) -> None:
        """Forget some sites' membership and their own steps, which a newer line stands in for."""
        for site in sites.keys() & self.members.keys():
            del self.members[site]
        for site in sites.keys() & self._ahead.keys():
            del self._behind[self._ahead.pop(site)]

    def remove(self, site: PairSite) -> PairSite | None:
        """Cut a site out, and return the one that stepped to it."""
        self.members.pop(site, None)
        if target := self._ahead.pop(site, None):
            del self._behind[target]
        if source := self._behind.pop(site, None):
            del self._ahead[source]
        return source


class CongaLines:
    """Changes are only noted; `closest` then takes them in together."""

    def __init__(self, index: Index, *, is_one_set: bool) -> None:
        """``is_one_set`` promises that every site may both start and end a pair."""
        self._unvisited = _Unvisited(index, is_symmetric=is_one_set and _is_symmetric(index))
        self._scale = index.network.about.scale
        self._lines: list[_Line] = []
        self._sites: dict[Hashable, PairSite] = {}
        self._new: dict[Hashable, PairSite] = {}
        self._gone: list[PairSite] = []
        self._closest: Pair | None = None

    def add(self, site: PairSite) -> None:
        self._new[site.key] = site

    def discard(self, key: Hashable) -> None:
        if self._new.pop(key, None) is None and key in self._sites:
            self._gone.append(self._sites.pop(key))

    def closest(self) -> Pair | None:
        if self._new or self._gone:
            self._catch_up()
            routes = filter(None, (line.shortest() for line in self._lines))
            self._closest = None
            if best := min(routes, key=_length, default=None):
                self._closest = Pair(best[1].key, best[2].key, best[0][0] / self._scale)
        return self._closest

    def _catch_up(self) -> None:
        loose = dict.fromkeys(self._new.values())
        for site in self._gone:
            self._unvisited.take(site)
            loose.pop(site, None)
            for line in self._lines:
                if source := line.remove(site):
                    loose[source] = None
        self._sites.update(self._new)
        self._new, self._gone = {}, []
        self._form_line(loose)

    def _form_line(self, members: dict[PairSite, None]) -> None:
        """Make a subset of ``members``, merged with the others of its size if they are too many."""
        lines = self._lines
        while members:
            size_class = _size_class(len(members))
            alike = [line for line in lines if line.size_class == size_class]
            if len(alike) + 1 < _MERGED:
                break
            lines = [line for line in lines if line.size_class != size_class]
            for line in alike:
                members.update(line.members)
        for line in lines:
            line.release(members)
        self._lines = [line for line in lines if line.members]
        if members:
            self._lines.append(_Line(members, list(self._steps(members))))

    def _steps(self, members: dict[PairSite, None]) -> Iterable[tuple[_Route, PairSite, PairSite]]:
        """Yield a subset's steps, as (route, from, to). Where no route goes on, start afresh."""
        unvisited, waiting, visited = self._unvisited, dict(members), []
        has_others = len(members) < len(self._sites)
        for site in members:
            unvisited.take(site)
            unvisited.put(site, has_others)
        while waiting:
            site = waiting.popitem()[0]
            while True:
                unvisited.take(site)
                visited.append(site)
                is_member = site in members
                route = unvisited.best_route(site, not is_member) if is_member or waiting else None
                if route is None:
                    break
                source, site = site, route[2] if route[1] is site else route[1]
                waiting.pop(site, None)
                yield route, source, site
        for site in visited:
            unvisited.put(site)


def _size_class(count: int) -> int:
    return int(math.log(count, _MERGED))


def _is_symmetric(index: Index) -> bool:
    """Tell whether every route costs the same both ways, also from inside an edge."""
    network, half_edges = index.network, index.network.graph.half_edges
    return network.graph.state_count == network.node_count and np.array_equal(
        half_edges.ticks[::2], half_edges.ticks[1::2]
    )
