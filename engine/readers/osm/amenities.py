"""One point for each amenity, whether it is mapped as a node, an outline or a multipolygon."""

from __future__ import annotations

import shapely

from roadshed.engine.network.model import Amenity
from roadshed.engine.readers.osm.extract import Extract, Place


def locate_amenities(extract: Extract) -> list[Amenity]:
    """Return the amenities in order of kind and id, but for those wholly outside the extract."""
    amenities = []
    for (kind, number), place in sorted(extract.places.items()):
        point = _point(extract, place)
        if not point.is_empty:
            amenities.append(Amenity(f"{kind}/{number}", place.name, place.label, point.x, point.y))
    return amenities


def _point(extract: Extract, place: Place) -> shapely.Point:
    """Return a point inside the place, or the middle of what a clipped extract has left of it."""
    lines = []
    for member in place.members:
        nodes = [member.id] if member.kind == "n" else extract.outlines.get(member.id, [])
        lines.append(extract.positions.known(nodes).tolist())
    rings = shapely.MultiLineString([line for line in lines if len(line) > 1])
    area = shapely.build_area(shapely.unary_union(rings))
    if area.is_empty:
        return shapely.MultiPoint([point for line in lines for point in line]).centroid
    return area.centroid if area.contains(area.centroid) else area.point_on_surface()
