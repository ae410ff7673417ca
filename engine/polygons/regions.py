"""Regions as polygons: each place belongs to the owner of its nearest road.

The borders are the edges between different owners in the Voronoi diagram of points on the roads
(see `samples`), lightly smoothed. They are converted to degrees, and only then joined with the
outer boundary and assembled into faces. Neighbours are therefore made of the very same lines, and
no later step can open a gap or make a polygon invalid.

A region holds its own roads, but for a few decimetres where roads of different owners cross
without a junction. Where they coincide, only one of them can be held.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import shapely
from shapely.affinity import translate

from roadshed.engine.arrays import NONE, Array, Floats, Ids
from roadshed.engine.index.areas import closed_ground
from roadshed.engine.index.index import Index
from roadshed.engine.network.model import Network
from roadshed.engine.polygons.borders import border_lines
from roadshed.engine.polygons.delaunay import Mesh, nearest_points, triangulate
from roadshed.engine.polygons.outline import (
    is_polar,
    joined,
    network_outline,
    polar_window,
    polygonal,
    to_degrees,
    to_plane,
)
from roadshed.engine.polygons.samples import border_samples
from roadshed.engine.progress import Progress, part, silent
from roadshed.engine.sites.pieces import Pieces
from roadshed.engine.threads import in_threads, meanwhile, turns

#: The degrees of longitude and latitude from the network's centre in which its plane is usable.
_PLANE_REACH = 60
_FACES_AT_ONCE = 100


def region_polygons(
    network: Network,
    pieces: Pieces,
    boundary: shapely.Geometry | Callable[[], shapely.Geometry | None] | None = None,
    frontage: bool = False,
    progress: Progress = silent,
) -> dict[int, shapely.MultiPolygon]:
    """Return the region of each owner in degrees, as valid polygons that share their borders.

    Regions are clipped to ``boundary``, in degrees and mended if invalid, or else to
    `network_outline`. The ground of owner NONE is left out, as is an owner without any ground.
    With ``frontage``, motorways and the like take no ground near ordinary roads, and so may run
    through any region. A function that gives the boundary runs while the roads are sampled.
    """
    if np.all(pieces.owner == NONE) or getattr(boundary, "is_empty", False):
        return {}
    outline = meanwhile(lambda: ground_of(network, boundary() if callable(boundary) else boundary))
    xy, owner, is_tip = border_samples(
        network, pieces, frontage=frontage, progress=part(progress, 0.0, 0.6)
    )
    if (area := outline()).is_empty:
        return {}
    frame = frame_of(network, area)
    progress("Drawing regions", 0.6)
    mesh, owner = mesh_of(xy, frame), np.pad(owner, (0, 4), constant_values=NONE)
    del xy  # the mesh has its own
    progress("Drawing regions", 0.8)
    borders = border_lines(mesh, owner, np.pad(is_tip, (0, 4)), 1e-3)
    return assembled(network, mesh, owner, borders, frame, area)


def assembled(
    network: Network,
    mesh: Mesh,
    owner: Ids,
    borders: Array,
    frame: shapely.Polygon,
    area: shapely.MultiPolygon,
) -> dict[int, shapely.MultiPolygon]:
    """Cut ``area`` along borders in the plane, and give each face to the owner of its points."""
    shapely.prepare(frame)
    leaving = ~shapely.contains(frame, borders)
    borders[leaving] = shapely.intersection(borders[leaving], frame)
    borders = shapely.get_parts(borders)
    merged = shapely.multilinestrings(borders[shapely.length(borders) > 0])
    lines = area.boundary
    if merged is not None and not merged.is_empty:
        lines = shapely.GeometryCollection([lines, to_degrees(network, merged)])

    faces = shapely.get_parts(shapely.polygonize([shapely.union_all([lines])]))
    shapely.prepare(area)
    faces = faces[shapely.contains(area, shapely.point_on_surface(faces))]
    owners = owner[nearest_points(mesh, _deep_points(network, faces))]
    return {int(own): joined(faces[owners == own]) for own in np.setdiff1d(owners, [NONE])}


def mesh_of(xy: Floats, frame: shapely.Polygon) -> Mesh:
    """Triangulate points so that their Voronoi cells cover ``frame``."""
    points = shapely.get_coordinates(frame), xy
    return triangulate(xy, max(np.hypot(*own.T).max(initial=0.0) for own in points))


def ground_of(network: Network, boundary: shapely.Geometry | None) -> shapely.MultiPolygon:
    """Return what is to be shared out: a boundary's usable part, or else the network's outline."""
    return network_outline(network) if boundary is None else usable_ground(network, boundary)


def open_ground(index: Index, boundary: shapely.Geometry | None) -> shapely.Geometry | None:
    """Return what to clip regions to, so that they leave out the closed areas."""
    if not (closed := closed_ground(index)):
        return boundary
    network = index.network
    area = ground_of(network, boundary)
    return polygonal(area.difference(usable_ground(network, shapely.union_all(closed))))


def usable_ground(network: Network, boundary: shapely.Geometry) -> shapely.MultiPolygon:
    """Return the part of a boundary that the plane can hold, in the longitudes of `to_degrees`."""
    boundary = polygonal(boundary)
    if is_polar(network):
        window = polar_window(network)
    else:
        lon, lat = to_degrees(network, shapely.Point(0, 0)).coords[0]
        south, north = max(lat - _PLANE_REACH, -89.9), min(lat + _PLANE_REACH, 89.9)
        window = shapely.box(lon - _PLANE_REACH, south, lon + _PLANE_REACH, north)
    # What lies across the antimeridian may be written a whole turn away.
    turns = [translate(boundary, turn).intersection(window) for turn in (-360, 0, 360)]
    return polygonal(shapely.GeometryCollection([own for own in turns if not own.is_empty]))


def frame_of(network: Network, area: shapely.MultiPolygon) -> shapely.Polygon:
    """Return a polygon in the plane that is a little larger than ``area``'s box in degrees."""
    if is_polar(network):  # where a box in degrees is a sector
        box = to_plane(network, shapely.segmentize(area, 1.0)).envelope
        return box.buffer(box.length / 100, join_style="mitre")
    box = area.envelope.buffer(min(0.05, area.envelope.length / 100), join_style="mitre")
    ring = shapely.get_coordinates(shapely.segmentize(box, box.length / 400))
    return shapely.polygons(np.column_stack(network.plane.project(*ring.T)))


def _deep_points(network: Network, faces: Array) -> Floats:
    """Return a point deep inside each face, in the plane."""
    if polar := is_polar(network):  # what is deep inside in degrees may be at the very edge
        faces = shapely.make_valid(
            to_plane(network, shapely.segmentize(faces, 0.25)), method="structure"
        )
    west, south, east, north = shapely.bounds(faces).T
    # Smoothing moves borders a little, so a point near one might be nearest to the neighbour.
    tolerance = np.maximum(
        shapely.area(faces) / shapely.length(faces), (east - west + north - south) / 1e3
    )
    radii = in_threads(
        lambda rows: shapely.maximum_inscribed_circle(faces[rows], tolerance[rows] / 2),
        turns(len(faces), _FACES_AT_ONCE),
    )
    deepest = shapely.get_point(np.concatenate(list(radii)), 0)
    return shapely.get_coordinates(deepest if polar else to_plane(network, deepest))
