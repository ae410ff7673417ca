"""One point for each amenity, whether it is mapped as a node, an outline or a multipolygon."""

from __future__ import annotations

import numpy as np
import shapely

from roadshed.engine.network.model import Amenity
from roadshed.engine.progress import Progress
from roadshed.engine.readers.osm.extract import Extract, Place

#: Degrees, about 30 m: a node that has the very name of an area may stand so far outside it.
_NEARBY = 0.0003


def locate_amenities(extract: Extract, progress: Progress) -> list[Amenity]:
    """Return the amenities in order of kind and id, but for those wholly outside the extract."""
    amenities, areas = [], []
    for done, ((kind, number), place) in enumerate(sorted(extract.places.items())):
        if done % 1000 == 0:
            progress("Finding amenities", done / len(extract.places))
        area, point = outline_and_point(extract, place)
        if not point.is_empty:
            amenities.append(Amenity(f"{kind}/{number}", place.name, place.label, point.x, point.y))
            areas.append(area)
    return _once_each(amenities, areas) if amenities else []


def _once_each(amenities: list[Amenity], areas: list[shapely.Geometry]) -> list[Amenity]:
    """Let each area stand for the nodes and smaller areas in it that are the same amenity."""
    points = shapely.points([amenity[3:] for amenity in amenities])
    tree, size = shapely.STRtree(points), shapely.area(areas)
    kept = dict(enumerate(amenities))
    for outer in np.argsort(-size, kind="stable")[: np.count_nonzero(size)].tolist():
        if outer not in kept:
            continue
        for inner in sorted(tree.query(areas[outer], "dwithin", _NEARBY).tolist()):
            if inner == outer or inner not in kept or size[inner] > size[outer]:
                continue
            whole, part = kept[outer], kept[inner]
            names = [" ".join(amenity.name.casefold().split()) for amenity in (whole, part)]
            is_inside = areas[outer].intersects(points[inner])
            is_same = names[0] == names[1] and (is_inside or not size[inner])
            if whole.label == part.label and (is_same if all(names) else is_inside):
                kept[outer] = whole._replace(name=whole.name or part.name)
                del kept[inner]
    return list(kept.values())


def outline_and_point(extract: Extract, place: Place) -> tuple[shapely.Geometry, shapely.Point]:
    """Return a place's area, if any, and a point inside it or amid what an extract has left."""
    lines = []
    for member in place.members:
        nodes = [member.id] if member.kind == "n" else extract.outlines.get(member.id, [])
        lines.append(extract.positions.known(nodes).tolist())
    rings = shapely.MultiLineString([line for line in lines if len(line) > 1])
    area = shapely.build_area(shapely.unary_union(rings))
    if area.is_empty:
        return area, shapely.MultiPoint([point for line in lines for point in line]).centroid
    return area, area.centroid if area.contains(area.centroid) else area.point_on_surface()
