"""Building the rules of the road into states, only where a rule needs them.

A ``.roadshed`` file stores the order of the states but not the states, so the numbering that this
module gives is part of the file format.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import NONE, Array, Flags, Ids, frozen
from roadshed.engine.network.connectivity import components

_NO_IDS = frozen(np.zeros(0, np.int32))


class Rules(NamedTuple):
    """What limits a route, besides barred directions and banned turns."""

    #: Nodes that a route may reach and turn round at, but not pass.
    barriers: Ids = _NO_IDS
    #: Nodes at which a route may not turn round.
    no_u_turns: Ids = _NO_IDS
    #: Rows of three or more half-edges that may not be driven in a row, filled up with NONE.
    banned_paths: Ids = _NO_IDS.reshape(0, 3)
    #: Half-edges that are no thoroughfare: a route uses them only before or after all its others.
    local: Ids = _NO_IDS


class States(NamedTuple):
    """States and the arcs between them, without costs."""

    #: Per half-edge: the state from which a place on it is reached, and the one that it leads to.
    start: Ids
    end: Ids
    #: Rows of (tail, head, half-edge). A free arc has the half-edge NONE.
    arcs: Ids
    #: Per node: the state in which a route to it ends.
    arrival: Ids
    #: Per state: its node.
    node: Ids


def expand(
    node_count: int, tail: Ids, head: Ids, is_open: Flags, banned_turns: Ids, rules: Rules
) -> States:
    """Return the states of the half-edges that run from ``tail`` to ``head``."""
    junctions = _Junctions(node_count, tail, head, is_open, banned_turns, rules)
    junctions.split()
    states = junctions.with_banned_paths()
    if not len(rules.local):
        return states
    is_local = _possible_shortcuts(states, tail, head, is_open, rules.local)
    return _in_phases(states, tail, head, is_open & is_local, is_open & ~is_local)


class _Junctions:
    """The nodes at which it matters where a route came from."""

    def __init__(
        self, node_count: int, tail: Ids, head: Ids, is_open: Flags, banned_turns: Ids, rules: Rules
    ) -> None:
        self._head, self._is_open = head, is_open
        self._start, self._end = tail.copy(), head.copy()
        self._arrival = np.arange(node_count, dtype=np.int32)
        self._new_nodes: list[int] = []
        self._arcs: list[tuple[int, int, int]] = []
        self._banned = set(map(tuple, banned_turns.tolist()))
        self._barriers, self._no_u_turns = (set(nodes.tolist()) for nodes in rules[:2])
        paths = (row[row != NONE] for row in rules.banned_paths)
        self._paths = {tuple(path.tolist()) for path in paths if is_open[path].all()}
        passed = head[[half_edge for path in self._paths for half_edge in path[:-1]]]
        self._nodes = np.unique(np.concatenate([banned_turns[:, 1], *rules[:2], passed]))
        self._ways_in: dict[int, list[int]] = defaultdict(list)
        self._ways_out: dict[int, list[int]] = defaultdict(list)
        for ways, ends in ((self._ways_in, head), (self._ways_out, tail)):
            for half_edge in np.flatnonzero(np.isin(ends, self._nodes) & is_open).tolist():
                ways[int(ends[half_edge])].append(half_edge)

    def split(self) -> None:
        """Give each a state for having arrived, for each way out and for each limited way in."""
        for node in self._nodes.tolist():
            self._arrival[node] = self._new_state(node)
            self._join(node, self._arrival[node])
            for half_edge in self._ways_out[node]:
                self._start[half_edge] = self._new_state(node)
                self._join(node, self._start[half_edge])
            for half_edge in self._ways_in[node]:
                allowed = self._onward(half_edge)
                if len(allowed) < len(self._ways_out[node]):
                    state = self._end[half_edge] = self._new_state(node)
                    self._join(state, self._arrival[node])
                    for way in allowed:
                        self._join(state, self._start[way])

    def with_banned_paths(self) -> States:
        """Return the states, with one more for each beginning of a banned path.

        A route is in the state of the longest beginning that it has just driven, as in the string
        search of Aho and Corasick. The half-edges between two such states are copies. So that a
        place on a copied half-edge is still reached from one state, the ways onto all its copies
        merge in a state that leads nowhere else.
        """
        beginnings = {path[:size] for path in self._paths for size in range(1, len(path))}
        state_of = {path: self._new_state(int(self._head[path[-1]])) for path in sorted(beginnings)}
        merged: dict[int, int] = {}
        for path, state in state_of.items():
            node = int(self._head[path[-1]])
            if len(path) == 1:
                self._end[path[0]] = state
            self._join(state, self._arrival[node])
            for way in self._onward(path[-1]):
                endings = [(*path[skipped:], way) for skipped in range(len(path))]
                if not self._paths.isdisjoint(endings):
                    continue
                longest = next((ending for ending in endings if ending in state_of), None)
                if longest is None:
                    self._join(state, self._start[way])
                    continue
                if way not in merged:
                    merged[way] = self._new_state(node)
                    self._join(self._start[way], merged[way])
                self._join(state, merged[way])
                self._arcs.append((state, state_of[longest], way))
        roads = np.flatnonzero(self._is_open & (self._start != self._end)).astype(np.int32)
        arcs = np.column_stack([self._start[roads], self._end[roads], roads])
        arcs = np.concatenate([arcs, np.array(self._arcs, np.int32).reshape(-1, 3)])
        self._start[list(merged)] = list(merged.values())
        nodes = np.arange(len(self._arrival), dtype=np.int32)
        nodes = np.concatenate([nodes, np.array(self._new_nodes, np.int32)])
        return States(self._start, self._end, arcs, self._arrival, nodes)

    def _onward(self, half_edge: int) -> list[int]:
        node, back = int(self._head[half_edge]), half_edge ^ 1
        return [
            way
            for way in self._ways_out[node]
            if (half_edge // 2, node, way // 2) not in self._banned
            and node not in (self._no_u_turns if way == back else self._barriers)
        ]

    def _new_state(self, node: int) -> int:
        self._new_nodes.append(node)
        return len(self._arrival) + len(self._new_nodes) - 1

    def _join(self, tail: int, head: int) -> None:
        self._arcs.append((tail, head, NONE))


def _possible_shortcuts(states: States, tail: Ids, head: Ids, is_open: Flags, local: Ids) -> Flags:
    """Mark the local half-edges that a route could gain by passing through.

    Most are drives and yards, which meet the other roads at one plain node and need no states.
    """
    size = len(states.arrival)
    is_local = _marked(len(tail), local) & is_open
    zone = components(size, tail[is_local], head[is_local])
    is_through = is_open & ~is_local
    is_gate = _marked(size, tail[is_through], head[is_through])
    is_split = states.arrival != np.arange(size)
    return is_local & (np.bincount(zone, is_gate * (1 + is_split)) > 1)[zone[tail]]


def _in_phases(states: States, tail: Ids, head: Ids, is_local: Flags, is_through: Flags) -> States:
    """Copy the states on local roads for a route's phases: setting out, under way, and arriving.

    Local half-edges join the states of the first phase and those of the last, and all others join
    those of the middle one. Free arcs lead only to later phases.
    """
    size, count = len(states.arrival), len(states.node)
    on_local, on_through = (
        _marked(size, tail[kind], head[kind])[states.node] for kind in (is_local, is_through)
    )
    gates, copied = np.flatnonzero(on_local & on_through), np.flatnonzero(on_local)
    first, middle, last = np.tile(np.arange(count, dtype=np.int32), (3, 1))
    middle[gates] = count + np.arange(len(gates))
    last[copied] = count + len(gates) + np.arange(len(copied))

    def moved(phase: Ids, chosen: Flags) -> Array:
        return np.column_stack([phase[states.arcs[chosen, :2]], states.arcs[chosen, 2]])

    def onward(earlier: Ids, later: Ids, chosen: Array) -> Array:
        return np.column_stack([earlier[chosen], later[chosen], np.full(len(chosen), NONE)])

    source, _, half_edge = states.arcs.T
    is_free = half_edge == NONE
    outer = np.where(is_free, on_local[source], is_local[half_edge])
    inner = np.where(is_free, on_through[source] | ~on_local[source], ~is_local[half_edge])
    arcs = [moved(middle, inner), moved(first, outer), moved(last, outer)]
    arcs += [onward(first, middle, gates), onward(middle, last, copied)]
    return States(
        np.where(is_local, last[states.start], middle[states.start]),
        np.where(is_local, first[states.end], middle[states.end]),
        np.concatenate(arcs, dtype=np.int32),
        last[states.arrival],
        np.concatenate([states.node, states.node[gates], states.node[copied]]),
    )


def _marked(size: int, *chosen: Array) -> Flags:
    marks = np.zeros(size, np.bool_)
    marks[np.concatenate(chosen)] = True
    return marks
