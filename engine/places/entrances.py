"""The entrances of a site: the points of a multipoint, or where a polygon meets roads."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from roadshed.engine.arrays import Array, Floats
from roadshed.engine.network.geometry import WGS84, cut_shapes, ground_distance
from roadshed.engine.network.model import Network
from roadshed.engine.readers.crs import to_degrees
from roadshed.engine.readers.points import Points
from roadshed.protocol.errors import InputError, warn

#: Metres between the places that are tried along an outline. They are farther apart on an outline
#: that would have over `_MOST_AROUND`, and where a table would have over `_MOST_IN_ALL`.
_STEP, _MOST_AROUND, _MOST_IN_ALL = 10.0, 500, 50_000
#: A side of a polygon has no entrance if it is this many metres farther from a road than the best.
BACK_SIDE = 100.0
#: Rows that share an id but lie more metres apart than this are a mistake, and not one site.
_WIDEST_SITE = 5000.0


class Candidates(NamedTuple):
    """Places that may be entrances, in order of the row that they belong to."""

    row: Array
    lon: Floats
    lat: Floats
    #: The user gave this very point. The others are taken from a line or a polygon.
    is_given: Array


def merge_entrances(points: Points) -> Points:
    """Return ``points`` with the rows that share an id as one row, which has all their geometries.

    Such rows must lie near each other, in different places, and may not disagree on the site.
    """
    site, ids = pd.factorize(np.array(points.ids, object))
    if len(ids) == len(points):
        return points
    first = np.unique(site, return_index=True)[1]
    lead = first[site]
    facts = pd.DataFrame(
        {"label": points.labels, "delay": points.delays, "capacity": points.capacities}
    )
    # A fact may stand in every row of its site, or in any one of them.
    if points.delay_field:
        facts.loc[pd.isna(points.texts(points.delay_field)), "delay"] = np.nan
    given = facts.groupby(site)
    gap = ground_distance(points.lon, points.lat, points.lon[lead], points.lat[lead])
    is_further = lead != np.arange(len(points))
    wrong = is_further & ~((gap > 0) & (gap <= _WIDEST_SITE))
    wrong |= (given.nunique() > 1).any(axis=1).to_numpy()[site]
    if wrong.any() or points.geometry is None:
        raise InputError(
            "{file} has duplicate values of {field}: {ids}. Make them unique, or name another id "
            "field. Rows may share an id only as the entrances of one site: in different places "
            "within 5 km, and with one label, delay and capacity",
            file=points.name,
            field="id",
            ids=", ".join(ids[np.unique(site[wrong])[:5]]),
        )
    several = np.unique(site[is_further])
    warn(
        "{file}: rows that share an id are taken as the entrances of one site ({count}): {ids}",
        file=points.name,
        count=len(several),
        ids=", ".join(ids[several[:5]]),
    )
    order = np.argsort(site, kind="stable")
    together = shapely.geometrycollections(points.geometry[order], indices=site[order])
    geometry = points.geometry[first]
    geometry[several] = together[several]
    facts, table = given.first(), points._table
    frame = table.frame.iloc[first].reset_index(drop=True)
    if len(frame.columns):  # a blank in a site's first row is filled from its other rows
        filled = table.frame.mask(table.frame.eq("").fillna(value=False)).groupby(site).first()
        frame = frame.mask(filled.notna(), filled)
    return replace(
        points,
        ids=list(ids),
        lon=points.lon[first],
        lat=points.lat[first],
        labels=[label if isinstance(label, str) else None for label in facts["label"]],
        delays=facts["delay"].fillna(0.0).to_numpy(),
        capacities=facts["capacity"].to_numpy(),
        attributes=frame,
        shapes=geometry,
        _table=replace(table, frame=frame, rows=table.rows[first]),
    )


def extended_rows(points: Points) -> Array:
    """Return the rows whose geometry is more than one point."""
    if points.shapes is None or isinstance(points.shapes, tuple):
        return np.zeros(0, np.intp)
    return np.flatnonzero((shapely.get_num_coordinates(points.shapes) > 1) & ~np.isnan(points.lon))


def entrance_candidates(network: Network, points: Points, rows: Array) -> Candidates:
    """Return the places at which the `extended_rows` may be entered."""
    shapes = np.asarray(points.geometry)[rows]

    def to_plane(x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return network.plane.project(*to_degrees(points.name, x, y, points.crs or WGS84))

    parts, owner = shapely.transform(shapes, to_plane, interleaved=False), rows
    while np.any(shapely.get_type_id(parts) >= shapely.GeometryType.MULTIPOINT):
        parts, whole = shapely.get_parts(parts, return_index=True)
        owner = owner[whole]
    usable = np.isfinite(shapely.bounds(parts)).all(axis=1)
    parts, owner = parts[usable], owner[usable]
    is_point = shapely.get_dimensions(parts) == 0
    found = [(parts[is_point], owner[is_point])]
    if not is_point.all():
        larger, own = parts[~is_point], owner[~is_point]
        found += [(places, own[part]) for places, part in _along(network, larger)]
        # A road may run through a polygon without a junction there, so its inner point counts too.
        wide = np.unique(own)
        found.append(
            (shapely.points(*network.plane.project(points.lon[wide], points.lat[wide])), wide)
        )
    places, row = map(np.concatenate, zip(*found, strict=True))
    xy, place = shapely.get_coordinates(places, return_index=True)
    order = np.argsort(row[place], kind="stable")
    lon, lat = network.plane.unproject(*xy[order].T)
    return Candidates(row[place[order]], lon, lat, place[order] < np.count_nonzero(is_point))


def _along(network: Network, shapes: Array) -> list[tuple[Array, Array]]:
    """Return geometries whose vertices lie on lines and polygons, each with its shape's number."""
    outlines = np.where(shapely.get_dimensions(shapes) == 2, shapely.boundary(shapes), shapes)
    length = shapely.length(outlines)
    step = np.maximum(length / _MOST_AROUND, max(_STEP, length.sum() / _MOST_IN_ALL))
    spaced = shapely.segmentize(shapely.simplify(outlines, step / 10), step)
    found = [(spaced, np.arange(len(shapes)))]

    # Even steps would miss, by a few metres, the very places where roads cross or face an outline.
    roads = _roads_within(network, shapely.total_bounds(shapes))
    shape, road = shapely.STRtree(roads).query(outlines, "intersects")
    found.append((shapely.intersection(outlines[shape], roads[road]), shape))
    ends = shapely.get_coordinates([shapely.get_point(roads, 0), shapely.get_point(roads, -1)])
    nodes = shapely.points(np.unique(ends, axis=0))
    shape, node = shapely.STRtree(nodes).query(shapes, "dwithin", BACK_SIDE / 2)
    facing = shapely.get_point(shapely.shortest_line(shapes[shape], nodes[node]), 0)
    return [*found, (facing, shape)]  # a junction inside a polygon faces itself


def _roads_within(network: Network, bounds: Floats) -> Array:
    """Return, as lines in the plane, the edges that may come near a box."""
    shapes, is_near = network.plane_shapes, np.ones(network.edge_count, np.bool_)
    if not network.edge_count:
        return np.zeros(0, object)
    for along, low, high in zip((shapes.x, shapes.y), bounds[:2], bounds[2:], strict=True):
        is_near &= np.maximum.reduceat(along, shapes.first[:-1]) >= low - BACK_SIDE
        is_near &= np.minimum.reduceat(along, shapes.first[:-1]) <= high + BACK_SIDE
    if not len(edge := np.flatnonzero(is_near)):
        return np.zeros(0, object)
    near = cut_shapes(shapes, edge, np.zeros(len(edge)), np.ones(len(edge)))
    return shapely.linestrings(near.x, near.y, indices=near.line_of_vertex())
