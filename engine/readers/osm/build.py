"""Building the network of an `Extract`. Files and downloads share this, so they agree."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from roadshed.engine.arrays import Array
from roadshed.engine.network.make import make_network
from roadshed.engine.network.model import About, Network, Texts
from roadshed.engine.progress import Progress, part
from roadshed.engine.readers.limits import check_size
from roadshed.engine.readers.osm.access import Access
from roadshed.engine.readers.osm.amenities import locate_amenities
from roadshed.engine.readers.osm.extract import CREDIT, Extract
from roadshed.engine.readers.osm.layout import Layout
from roadshed.engine.readers.osm.profile import load_profile
from roadshed.engine.readers.osm.rules import road_rules, with_roads_behind_local
from roadshed.engine.readers.osm.timing import Terms, time_terms
from roadshed.engine.readers.osm.topology import split_at_junctions, unbroken_stretches
from roadshed.engine.readers.osm.turns import find_bans, via_nodes
from roadshed.engine.readers.speeds import warn_of_defaults
from roadshed.protocol.errors import InputError
from roadshed.protocol.reading import ReadOptions

#: Each ferry has a level of its own, from this one up: their routes cross without meeting.
_FERRY_LEVEL = 100


def empty_extract(name: str, options: ReadOptions) -> Extract:
    """Check the options, before any long work, and return an extract to fill."""
    if options.cost not in ("length", "time"):
        raise InputError(
            "{file} is OpenStreetMap data, whose cost is length or time, not {cost}",
            file=name,
            cost=options.cost,
        )
    profile = load_profile(options)
    if (options.speed_field or "").lower() == "maxspeed":  # A speed field holds the speed itself.
        profile = replace(profile, limit_share=1.0)
    return Extract(profile)


def build_network(extract: Extract, name: str, options: ReadOptions, progress: Progress) -> Network:
    """Return the network: nodes in order of OSM id, edges in order of way id and along the way."""
    network = _laid_out(extract, name, options, part(progress, 0.0, 0.85))[0]
    progress("Finding local roads", 0.85)
    return with_roads_behind_local(network)


def build_with_terms(
    extract: Extract, name: str, options: ReadOptions, progress: Progress
) -> tuple[Network, Terms]:
    """Return the network, and the terms of its times."""
    network, terms = _laid_out(extract, name, options, part(progress, 0.0, 0.85))
    progress("Finding local roads", 0.85)
    return with_roads_behind_local(network), terms


def _laid_out(
    extract: Extract, name: str, options: ReadOptions, progress: Progress
) -> tuple[Network, Terms]:
    """Return the network in which only tags and gates make a road local, and the terms."""
    progress("Finding junctions", 0.0)
    stretches, clipped = unbroken_stretches(extract)
    if not len(stretches.way):
        if extract.roads:
            raise InputError("{file} holds roads but not their nodes; export both", file=name)
        raise InputError(
            "{file} holds no roads for the profile {profile}",
            file=name,
            profile=options.profile or options.mode,
        )
    progress("Finding junctions", 0.14)
    kept = via_nodes(extract).union(extract.gates_that_are(Access.CLOSED))
    edges = split_at_junctions(stretches, extract.positions, kept)
    del stretches
    check_size(name, edges=len(edges.way))
    progress("Finding junctions", 0.18)
    layout = Layout.of(extract, edges, part(progress, 0.22, 0.5))
    check_size(name, nodes=len(layout.points), edges=len(layout.length))

    progress("Measuring roads", 0.5)
    profile, is_timed = extract.profile, options.cost == "time"
    terms, is_default = time_terms(extract, layout, clipped, options.default_speed)
    seconds = terms.seconds.reshape(-1, 2)
    cost = seconds if is_timed else np.where(layout.is_open, layout.length[:, None], np.inf)
    defaulted = np.flatnonzero(is_default & is_timed)
    # Most roads have no limit in OpenStreetMap, which alone is nothing to warn of.
    if options.default_speed or extract.has_unreadable_limit:
        warn_of_defaults(name, len(defaulted), options.default_speed)
    progress("Finding banned turns", 0.65)
    bans = find_bans(extract, layout)
    rules = road_rules(extract, layout, bans)
    amenities = locate_amenities(extract, part(progress, 0.75, 0.95))
    counts = {
        "clipped_ways": len(clipped),
        "defaulted_speeds": len(defaulted),
        "ignored_restrictions": bans.ignored,
    }
    lon, lat = extract.positions.degrees[layout.points].T.copy()
    network = make_network(
        lon=lon,
        lat=lat,
        node_ids=layout.node_ids,
        tail=layout.ends[:, 0],
        head=layout.ends[:, 1],
        forward=cost[:, 0],
        backward=cost[:, 1],
        shapes=layout.shapes,
        length=layout.length,
        edge_ids=layout.edges.way,
        banned_turns=bans.turns,
        rules=rules,
        defaulted_edges=defaulted,
        levels=_levels(layout),
        names=_texts(list(extract.roads.names), extract.roads.table.name[layout.road_of]),
        classes=_texts([kind.road_class for kind in layout.kinds], layout.kind_of),
        no_frontage=layout.each(lambda kind: kind.no_frontage),
        seconds=(seconds[:, 0], seconds[:, 1]),
        amenities=amenities,
        about=About(
            name=name,
            unit="s" if is_timed else "m",
            credit=CREDIT,
            counts={key: count for key, count in counts.items() if count},
            start_seconds=profile.start_seconds,
        ),
    )
    return network, terms


def _texts(texts: list[str], of_edge: Array) -> Texts:
    """Return the texts that edges have, each once, in the order in which they first do."""
    first = np.full(len(texts), len(of_edge))
    np.minimum.at(first, of_edge, np.arange(len(of_edge)))
    used = np.argsort(first)[: np.count_nonzero(first < len(of_edge))]
    places: dict[str, int] = {}
    place = np.zeros(len(texts), np.int32)
    place[used] = [places.setdefault(str(texts[own]), len(places)) for own in used.tolist()]
    return Texts(tuple(places), place[of_edge])


def _levels(layout: Layout) -> Array:
    is_crossing = layout.is_crossing
    levels = layout.each(lambda kind: kind.level)
    ferries = np.unique(layout.road_of[is_crossing], return_inverse=True)[1]
    levels[is_crossing] = _FERRY_LEVEL + 1 + ferries
    return levels
