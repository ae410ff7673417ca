"""The arrays behind `Sites`, addressed by slot and label, and their growth.

An update only changes the register. Where a label's sites are dense, a query searches the roads
around it, and the minima may never be needed. Otherwise they first catch up with the register.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import INF, NONE
from roadshed.engine.index.index import Index
from roadshed.engine.network.spots import Spot, spot_ends
from roadshed.engine.sites import nearby
from roadshed.engine.sites.brief import tied
from roadshed.engine.sites.maps import Map, Sweep, repair, sweep
from roadshed.engine.sites.minima import PAGE, Asked, Minima, Upkeep, catch_up, query
from roadshed.engine.sites.pieces import EdgeSites, best_on_edge
from roadshed.engine.sites.register import ANY, CHANGES, LABEL, STATE, Register, enter, grown, leave
from roadshed.engine.sites.ties import PLAIN, Ties

#: Whole maps are kept for this many labels, and until this many changes have gone unasked for.
_KEPT_MAPS = 4
_KEPT_CHANGES = 64
#: A repair costs about three times as much for each rank as a sweep does.
_REPAIR_SHARE = 4
#: A walk up the tree costs about as much as so many steps of a search along the roads.
_WALK = 64


class _KeptMap(NamedTuple):
    sweep: Sweep
    #: Since the sweep: (slot, state, state) of each site that was added or removed.
    changes: list[tuple[int, int, int]]


class Store:
    """Sites by slot, with numbered labels. Places are node ids or spots, and must be valid."""

    def __init__(self, index: Index, *, inbound: bool) -> None:
        self.index, self.inbound = index, inbound
        shortcuts, tree, graph = index.shortcuts, index.hierarchy, index.network.graph
        self._query_arcs = shortcuts.up if inbound else shortcuts.down
        self._order, self._graph = tree.order, graph
        roads = graph.out if inbound else graph.into
        self._roads = roads, nearby.free_arcs(roads)
        self.has_turns = graph.state_count > index.network.node_count
        page_count = graph.state_count // PAGE + 1
        self._register, self._label_count = Register.empty(graph.state_count).with_labels(1), 1
        pages, best = np.zeros((1, page_count), np.int32), np.array([[INF, NONE]] * PAGE)
        self._minima = Minima(tree.rank, tree.parent, pages, best, tie=np.zeros(0, np.int64))
        self._below, self._used = np.zeros(PAGE, np.int32), PAGE
        #: The rows of `Minima.best` that one label may need, and how many in use leave that room.
        self._most_per_label, self._most_used = PAGE * page_count, 0
        self._reach = np.full(graph.state_count, INF)
        self._scratch = np.empty((max(graph.state_count, nearby.MOST_STEPS), 3), np.int64)
        self._free_slots: list[int] = []
        self._ties: Ties | None = None
        self._inside: dict[int, tuple[int, float, int, int]] = {}
        self._slots_on_edge: dict[int, set[int]] = {}
        self._edge_sites: dict[int, EdgeSites] = {}
        self._maps: dict[int, _KeptMap] = {}
        self._bind()

    def new_label(self) -> int:
        if (count := self._label_count) == len(self._minima.pages):
            self._minima = self._minima._replace(pages=grown(self._minima.pages, count, 0))
            self._register = self._register.with_labels(count)
            self._bind()
        self._label_count += 1
        return count

    def insert(self, place: int | Spot, own_ticks: int, label: int, key: Hashable) -> int:
        """Add a site under ``label`` and under ANY, and return its slot. ``key`` settles ties."""
        if not self._free_slots:
            self._add_slots()
        slot = self._free_slots.pop()
        if self._ties is None and type(key) is int and abs(key) < PLAIN:
            self._tie[slot] = key
        else:
            self._ties = self._ties or Ties()
            self._ties.add(key, slot, self._tie)
        if type(place) is int and not self.has_turns:
            self._enter(slot, label, place, NONE, own_ticks, 0)
        else:
            states, ticks = self._ends(place, own_ticks, not self.inbound)
            self._enter(slot, label, *states, *ticks)
            if not isinstance(place, int) and place.edge != NONE:
                self._inside[slot] = (place.edge, place.fraction, own_ticks, label)
                self._slots_on_edge.setdefault(place.edge, set()).add(slot)
                self._edge_sites.clear()
        if self._maps:
            self._note_change(slot)
        return slot

    def delete(self, slot: int) -> None:
        """Remove a site."""
        if self._maps:
            self._note_change(slot)
        if slot in self._inside:
            self._slots_on_edge[self._inside.pop(slot)[0]].remove(slot)
            self._edge_sites.clear()
        if self._ties:
            self._ties.remove(slot)
        self._free_slots.append(slot)
        if not self._leave(slot):
            self._register = self._register.with_more_gone()
            self._bind()

    def nearest(self, place: int | Spot, label: int) -> tuple[int, int]:
        """Return the ticks and slot of a label's nearest site, or (INF, NONE)."""
        (state, other), (ticks, other_ticks) = self._ends(place, 0, self.inbound)
        found = self._search(label, state, other, ticks, other_ticks)
        if found[0] == NONE:
            found = self.walk(label, state, other, ticks, other_ticks)
        if isinstance(place, int) or not (slots := self._slots_on_edge.get(place.edge)):
            return found
        # Listing the sites of all edges after every change would cost far more than the query.
        edge_sites = self._edge_sites.get(label) or self._edge_sites_of(slots, label)
        return best_on_edge(edge_sites, place.edge, place.fraction, *found)

    def walk(
        self, label: int, state: int, other: int, ticks: int, other_ticks: int
    ) -> tuple[int, int]:
        """Answer by the minima what `nearby.search` did not."""
        if self._labels[label, CHANGES]:
            self._catch_up(label)
        return self._query(label, state, other, ticks, other_ticks)

    def states(self, label: int) -> Map:
        """Return the nearest site of every state. The arrays change when next asked for."""
        self._catch_up(label)
        kept = self._maps.pop(label, None)
        if kept is None:
            kept = _KeptMap(Sweep.blank(len(self._order)), [])
            sweep(self._minima, self._query_arcs, label, kept.sweep)
        elif kept.changes and not self._repair(label, kept):
            sweep(self._minima, self._query_arcs, label, kept.sweep)
        self._maps[label] = _KeptMap(kept.sweep, [])
        if len(self._maps) > _KEPT_MAPS:
            del self._maps[next(iter(self._maps))]
        return kept.sweep.by_state

    def edge_sites(self, label: int) -> EdgeSites:
        """Return a label's sites that lie inside edges."""
        if label not in self._edge_sites:
            self._edge_sites[label] = self._edge_sites_of(self._inside, label)
        return self._edge_sites[label]

    def _edge_sites_of(self, slots: Iterable[int], label: int) -> EdgeSites:
        inside = self._inside
        rows = sorted((*inside[s][:3], s) for s in slots if label in (ANY, inside[s][3]))
        types = (np.int32, np.float64, np.int64, np.int32)
        columns = (np.array([row[i] for row in rows], kind) for i, kind in enumerate(types))
        return EdgeSites._make((*columns, self._minima.tie, self._graph.half_edges, self.inbound))

    def _ends(
        self, place: int | Spot, extra: int, leaving: bool
    ) -> tuple[tuple[int, int], tuple[int, int]]:
        if not isinstance(place, int):
            if place.edge != NONE:
                return spot_ends(self._graph.half_edges, place.edge, place.fraction, extra, leaving)
            place = place.node
        if self.has_turns and not leaving:
            place = int(self._graph.arrival[place])
        return (place, NONE), (extra, INF)

    def _catch_up(self, label: int) -> None:
        if self._used > self._most_used:
            # Rows take no memory until a page is begun in them.
            self._most_used = 2 * self._used + self._most_per_label
            rows = self._most_used + self._most_per_label
            best, below = np.empty((rows, 2), np.int64), np.zeros(rows, np.int32)
            used = slice(self._used)
            best[used], below[used] = self._minima.best[used], self._below[used]
            self._minima, self._below = self._minima._replace(best=best), below
            self._bind()
        self._used = self._apply(label, self._used)

    def _note_change(self, slot: int) -> None:
        """Tell the kept maps that a site shows in; drop those that are left too far behind."""
        seeds = self._register.seeds[2 * slot : 2 * slot + 2].tolist()
        state, other, own_label = seeds[0][STATE], seeds[1][STATE], seeds[0][LABEL]
        for label in {ANY, own_label} & self._maps.keys():
            self._maps[label].changes.append((slot, state, other))
            if len(self._maps[label].changes) > _KEPT_CHANGES:
                del self._maps[label]

    def _repair(self, label: int, kept: _KeptMap) -> bool:
        shortcuts, budget = self.index.shortcuts, max(64, len(self._order) // _REPAIR_SHARE)
        arcs_in = shortcuts.up_from_below if self.inbound else shortcuts.down_to_below
        changes = np.array(kept.changes, np.int64)
        return repair(
            self._minima, self._query_arcs, arcs_in, self._order, label, changes, budget, kept.sweep
        )

    def _add_slots(self) -> None:
        count = len(self._tie)
        more = max(16, count // 4)
        self._free_slots = list(range(count + more - 1, count - 1, -1))
        self._register = self._register.with_slots(more)
        self._minima = self._minima._replace(tie=grown(self._minima.tie, more, NONE))
        self._edge_sites.clear()
        self._bind()

    def _bind(self) -> None:
        """Tie the kernels to the arrays, which is due whenever one of those is replaced."""
        shortcuts, register, minima = self.index.shortcuts, self._register, self._minima
        arcs = shortcuts.down, shortcuts.down_to_below
        if not self.inbound:
            arcs = shortcuts.up, shortcuts.up_from_below
        room = self._reach, self._scratch
        ground = nearby.Ground(register, *self._roads, minima.tie, *room, _WALK)
        upkeep = Upkeep(minima, self._below, register, *arcs, self._order, *room)
        self._enter, self._leave = tied(enter, register, 6), tied(leave, register, 1)
        self._search, self._apply = tied(nearby.search, ground, 5), tied(catch_up, upkeep, 2)
        self.search_from = tied(nearby.search_from, ground, 2)
        self._query = tied(query, Asked(minima, self._query_arcs, self._reach), 5)
        # numpy's own indexing is several times slower than a view's.
        self._tie, self._labels = self._minima.tie.data, self._register.labels.data
