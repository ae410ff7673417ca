"""Building the network of an `Extract`. Files and downloads share this, so they agree."""

from __future__ import annotations

import numpy as np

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
from roadshed.engine.readers.osm.topology import split_at_junctions, unbroken_stretches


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
    edges = split_at_junctions(extract, stretches, part(progress, 0.0, 0.9))

    progress("Measuring roads", 0.9)
    x, y = np.array([extract.positions[node] for edge in edges for node in edge.nodes]).T
    shapes = Shapes(np.cumsum([0] + [len(edge.nodes) for edge in edges]), x, y)
    length = ground_lengths(shapes)
    node_ids, ends = np.unique([(e.nodes[0], e.nodes[-1]) for e in edges], return_inverse=True)
    tail, head = ends.reshape(-1, 2).T
    lon, lat = np.array([extract.positions[node] for node in node_ids.tolist()]).T
    roads = [extract.roads[edge.way] for edge in edges]

    cost = length
    if options.cost == "time":
        cost = length * 3.6 / np.array([extract.profile.class_speed(r.road_class) for r in roads])
    forward, backward = np.where(np.transpose([(r.along, r.against) for r in roads]), cost, np.inf)
    present = extract.positions.__contains__
    counts = {"clipped_ways": sum(not all(map(present, r.nodes)) for r in extract.roads.values())}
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
        amenities=locate_amenities(extract),
        about=About(
            name=name,
            unit="s" if options.cost == "time" else "m",
            credit=CREDIT,
            counts={key: count for key, count in counts.items() if count},
        ),
    )
