"""Building the network of an `Extract`. Files and downloads share this, so they agree."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from roadshed.engine.arrays import Flags, Floats
from roadshed.engine.errors import InputError
from roadshed.engine.network.geometry import Shapes, ground_lengths
from roadshed.engine.network.make import make_network
from roadshed.engine.network.model import About, Network
from roadshed.engine.progress import Progress, part
from roadshed.engine.readers.limits import check_size
from roadshed.engine.readers.options import ReadOptions
from roadshed.engine.readers.osm.amenities import locate_amenities
from roadshed.engine.readers.osm.extract import CREDIT, Extract
from roadshed.engine.readers.osm.profile import load_profile
from roadshed.engine.readers.osm.speeds import warn_of_defaults
from roadshed.engine.readers.osm.topology import Stretch, split_at_junctions, unbroken_stretches
from roadshed.engine.readers.osm.turns import banned_turns, via_nodes


def empty_extract(name: str, options: ReadOptions) -> Extract:
    """Check the options, before any long work, and return an extract to fill."""
    if options.cost not in ("length", "time"):
        raise InputError(
            "{file} is OpenStreetMap data, whose cost is length or time, not {cost}",
            file=name,
            cost=options.cost,
        )
    return Extract(load_profile(options))


def build_network(extract: Extract, name: str, options: ReadOptions, progress: Progress) -> Network:
    """Return the network: nodes in order of OSM id, edges in order of way id and along the way."""
    stretches = list(unbroken_stretches(extract))
    if not stretches:
        if extract.roads:
            raise InputError("{file} holds roads but not their nodes; export both", file=name)
        raise InputError(
            "{file} holds no roads for the profile {profile}",
            file=name,
            profile=options.profile or options.mode,
        )
    check_size(name, nodes=len(extract.positions), edges=sum(len(s.nodes) - 1 for s in stretches))
    edges = split_at_junctions(extract, stretches, via_nodes(extract), part(progress, 0.0, 0.9))

    progress("Measuring roads", 0.9)
    x, y = np.array([extract.positions[node] for edge in edges for node in edge.nodes]).T
    shapes = Shapes(np.cumsum([0] + [len(edge.nodes) for edge in edges]), x, y)
    length = ground_lengths(shapes)
    node_ids, ends = np.unique([(e.nodes[0], e.nodes[-1]) for e in edges], return_inverse=True)
    tail, head = ends.reshape(-1, 2).T
    lon, lat = np.array([extract.positions[node] for node in node_ids.tolist()]).T
    roads = [extract.roads[edge.way] for edge in edges]

    is_open = np.array([(road.along, road.against) for road in roads])
    present = extract.positions.__contains__
    clipped = {way for way, road in extract.roads.items() if not all(map(present, road.nodes))}

    cost, is_default = length[:, None], np.zeros_like(is_open)
    if options.cost == "time":
        cost, is_default = _seconds(extract, edges, length, clipped, options.default_speed)
    forward, backward = np.where(is_open, cost, np.inf).T
    defaulted = np.flatnonzero((is_default & is_open).any(axis=1))
    warn_of_defaults(name, len(defaulted), options.default_speed)
    turns, ignored = banned_turns(extract, edges)
    counts = {
        "clipped_ways": len(clipped),
        "defaulted_speeds": len(defaulted),
        "ignored_restrictions": ignored,
    }
    return make_network(
        lon=lon,
        lat=lat,
        node_ids=node_ids,
        tail=tail,
        head=head,
        forward=forward,
        backward=backward,
        shapes=shapes,
        length=length,
        edge_ids=[edge.way for edge in edges],
        banned_turns=[(one, int(node_ids.searchsorted(via)), other) for one, via, other in turns],
        defaulted_edges=defaulted,
        amenities=locate_amenities(extract),
        about=About(
            name=name,
            unit="s" if options.cost == "time" else "m",
            credit=CREDIT,
            counts={key: count for key, count in counts.items() if count},
        ),
    )


def _seconds(
    extract: Extract,
    edges: list[Stretch],
    length: Floats,
    clipped: set[int],
    default_speed: float | None,
) -> tuple[Floats, Flags]:
    """Return each edge's time along and against its way, and where a limit was wanted in vain."""
    way_length: dict[int, float] = defaultdict(float)
    for edge, metres in zip(edges, length.tolist(), strict=True):
        way_length[edge.way] += metres
    known: list[tuple[float | None, ...]] = []
    fallback = []
    for way, _ in edges:
        road = extract.roads[way]
        if road.seconds and way_length[way] and way not in clipped:
            known.append((3.6 * way_length[way] / road.seconds,) * 2)
        else:
            known.append(road.limits)
        by_class = extract.profile.class_speed(road.road_class)
        fallback.append([by_class if road.road_class == "ferry" else default_speed or by_class])
    speed = np.array(known, np.float64)  # None becomes NaN
    is_missing = np.isnan(speed)
    speed = np.where(is_missing, np.array(fallback, np.float64), speed)
    return 3.6 * length[:, None] / speed, is_missing & extract.profile.use_maxspeed
