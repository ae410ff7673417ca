"""The rules of an extract's network: barriers, local roads, and where no one may turn round."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from roadshed.engine.arrays import INF, NONE, Array, Flags, frozen
from roadshed.engine.network.components import round_trip_parts, weak_components
from roadshed.engine.network.connectivity import components
from roadshed.engine.network.model import Network
from roadshed.engine.network.states import Rules
from roadshed.engine.readers.osm.access import Access
from roadshed.engine.readers.osm.extract import Extract
from roadshed.engine.readers.osm.layout import Layout
from roadshed.engine.readers.osm.turns import Bans


def road_rules(extract: Extract, layout: Layout, bans: Bans) -> Rules:
    """Return the rules, with only those roads as local that tags or a private gate make so."""
    if extract.profile.version == 1:
        return Rules()
    is_barrier = np.isin(layout.node_ids, extract.gates_that_are(Access.CLOSED))
    is_barrier &= layout.degrees() > 1
    # A road with a private gate on it can lead only to the gate or through it.
    at_gate = np.isin(extract.positions.ids, extract.gates_that_are(Access.LOCAL))
    at_gate[layout.points[layout.degrees() == 1]] = False
    is_gated = np.logical_or.reduceat(at_gate[layout.edges.point], layout.edges.first[:-1])
    is_local = layout.is_open & ((layout.access == Access.LOCAL) | is_gated[:, None])
    paths = np.full((len(bans.paths), max(map(len, bans.paths), default=3)), NONE, np.int32)
    for row, path in zip(paths, bans.paths, strict=True):
        row[: len(path)] = path
    nodes = np.flatnonzero(is_barrier), _no_u_turns(layout, bans, is_barrier, is_local)
    return Rules._make(ids.astype(np.int32) for ids in (*nodes, paths, np.flatnonzero(is_local)))


def _no_u_turns(layout: Layout, bans: Bans, is_barrier: Flags, is_local: Flags) -> Array:
    """Return the nodes with a ban, and those in mid-road at which turning round could dodge one.

    Turning round pays only if it leads back to a node with a ban, so the latter are the nodes
    between such a node and the next junction or dead end. All others need no states.
    """
    has_ban = np.zeros(len(layout.points), np.bool_)
    has_ban[[node for _, node, _ in bans.turns]] = True
    has_ban[layout.ends.ravel()[[way for path in bans.paths for way in path[1:]]]] = True
    leads_on = ~is_barrier & ~_dead_ends(layout, bans, is_local)
    is_mid_road = leads_on & (layout.degrees() == 2)
    two_way = layout.ends[layout.is_open.all(axis=1)]
    run = components(len(has_ban), *two_way[is_mid_road[two_way].all(axis=1)].T)
    is_near = np.isin(run, run[two_way[has_ban[two_way].any(axis=1)]])
    return np.flatnonzero(is_near & (is_mid_road | (leads_on & has_ban)))


def _dead_ends(layout: Layout, bans: Bans, is_local: Flags) -> Flags:
    """Mark the nodes where some can only turn round, as before a one-way street or a drive."""
    size, arrives_at = len(layout.points), layout.ends[:, ::-1]

    def onward(usable: Flags) -> Array:
        return np.bincount(layout.ends[usable], minlength=size)[arrives_at] - usable[:, ::-1]

    choices = np.where(is_local, onward(layout.is_open), onward(layout.is_open & ~is_local))
    for source, node, target in bans.turns:
        choices[source] -= (arrives_at[source] == node) & (source != target)
    return np.bincount(arrives_at[layout.is_open & (choices <= 0)], minlength=size) > 0


def with_roads_behind_local(network: Network) -> Network:
    """Return the network in which the roads that lie behind local ones are local too.

    The streets of a gated estate seldom carry tags of their own. As thoroughfares no route could
    reach them, for it would have to pass through a local road first. So in each component, only
    the longest part that is strongly connected without local roads is sure to stay as it is. Any
    route can then keep to that part between its first and its last visit there.
    """
    if not len(network.rules.local):
        return network
    ticks = np.column_stack([network.forward, network.backward])
    is_open, is_local = ticks < INF, np.zeros(ticks.shape, np.bool_)
    is_local.flat[network.rules.local] = True
    forward, backward = map(frozen, np.where(is_local, INF, ticks).T)
    part = round_trip_parts(replace(network, forward=forward, backward=backward))
    inside = np.flatnonzero(part != NONE)
    metres = np.bincount(part[inside], network.length[inside])[part[inside]]
    inside = inside[np.lexsort((part[inside], -metres))]
    longest = np.unique(weak_components(network)[network.tail[inside]], return_index=True)[1]
    outside = ~np.isin(part, part[inside[longest]])
    zone = components(network.node_count, network.tail[outside], network.head[outside])
    touched = zone[np.column_stack([network.tail, network.head])[is_local.any(axis=1)]]
    is_local |= is_open & (outside & np.isin(zone[network.tail], touched))[:, None]
    local = frozen(np.flatnonzero(is_local).astype(np.int32))
    return replace(network, rules=network.rules._replace(local=local))
