"""Downloading the network of an area from an Overpass server."""

from __future__ import annotations

from array import array
from typing import Any

import shapely

from roadshed.engine.network.classes import CROSSINGS
from roadshed.engine.network.model import Network
from roadshed.engine.progress import Progress, part, silent
from roadshed.engine.readers.memory import check_memory
from roadshed.engine.readers.osm.amenities import outline_and_point
from roadshed.engine.readers.osm.area import covering_boxes, drawn_outline, outline_of
from roadshed.engine.readers.osm.build import build_network, empty_extract
from roadshed.engine.readers.osm.extract import Extract, Member, amenity_labels
from roadshed.engine.readers.osm.matches import chosen_match, find_matches
from roadshed.engine.readers.osm.server import QUERY_SECONDS, Client, unexpected_reply
from roadshed.engine.readers.osm.tags import OTHER_WAYS
from roadshed.engine.readers.osm.topology import unbroken_stretches
from roadshed.engine.readers.pace import at_speed
from roadshed.protocol.errors import note
from roadshed.protocol.reading import ReadOptions
from roadshed.protocol.sources import Area, Server

__all__ = ["Area", "Server", "download_network"]


def download_network(
    area: Area, options: ReadOptions, server: Server, progress: Progress = silent
) -> Network:
    """Return the network of every way that touches the area, whole, and the amenities inside.

    The query does not depend on ``options``, so another mode or cost comes from the cache.
    """
    place = (area.place or "").strip()
    name = place or "OpenStreetMap download"
    extract = empty_extract(name, options)
    client = Client(server)
    if place:
        match = chosen_match(place, find_matches(client, place, progress), area.match)
        note("{place} was taken to be {name}", place=place, name=match["name"])
        outline = outline_of(match["wkt"])
    else:
        outline = drawn_outline(area)
    boxes = covering_boxes(outline)
    for number, box in enumerate(boxes):
        step = part(progress, 0.6 * number / len(boxes), 0.6 * (number + 1) / len(boxes))
        elements = client.elements(_query(*box), step)
        try:
            _add_elements(extract, elements)
        except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
            raise unexpected_reply("Overpass") from error
        check_memory(name, extract.memory_needed())
    extract.settle_roads()
    _keep_within(extract, outline)
    network = build_network(extract, name, options, part(progress, 0.6, 1.0))
    return at_speed(network, options.speed_factor)


def _query(west: float, south: float, east: float, north: float) -> str:
    box = f"({south:.7f},{west:.7f},{north:.7f},{east:.7f})"
    others = [*(("route", kind) for kind in CROSSINGS), *OTHER_WAYS]
    ways = "".join(f'way["{key}"="{value}"]{box};' for key, value in others)
    return (
        f"[out:json][timeout:{QUERY_SECONDS}];"
        f'(way["highway"]{box};{ways})->.roads;'
        f'nwr["highway"]["type"="multipolygon"]{box}->.squares;'
        f'nwr["amenity"~"{"|".join(amenity_labels())}"]{box}->.sites;'
        'rel(bw.roads)["type"~"^restriction"]->.turns;'
        "(.roads;.roads >;.squares;.squares >;.sites;.sites >;.turns;);"
        "out body qt;"  # with the tags of the roads' nodes
    )


def _add_elements(extract: Extract, elements: list[dict[str, Any]]) -> None:
    ways = {}
    for element in elements:
        number, tags = int(element["id"]), element.get("tags", {})
        if element["type"] == "node":
            extract.positions.add(number, float(element["lon"]), float(element["lat"]))
            extract.add_node(number, tags)
        elif element["type"] == "way":
            ways[number] = array("q", map(int, element["nodes"]))
            extract.add_way(number, tags, ways[number])
        elif element["type"] == "relation":
            members = (Member(m["type"][:1], int(m["ref"]), m["role"]) for m in element["members"])
            extract.add_relation(number, tags, members)
    extract.outlines.update((way, ways[way]) for way in extract.missing_outlines() & ways.keys())


def _keep_within(extract: Extract, outline: shapely.Geometry) -> None:
    """Drop what came only because the boxes are larger than the area."""
    shapely.prepare(outline)
    roads = unbroken_stretches(extract)[0]
    if len(roads.way):
        shapes = roads.shapes(extract.positions)
        lines = shapely.linestrings(shapes.x, shapes.y, indices=shapes.line_of_vertex())
        extract.roads.keep(extract.roads.among(roads.way[shapely.intersects(outline, lines)]))
    extract.places = {
        key: place
        for key, place in extract.places.items()
        if outline.intersects(outline_and_point(extract, place)[1])
    }
