"""How the units lie: their polygons, their roads, their neighbours, and the sites in them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from roadshed.engine.arrays import NONE, Array, Flags, Floats
from roadshed.engine.districts.adjacency import RoadCells, neighbour_pairs, road_cells, road_pairs
from roadshed.engine.districts.inputs import Centres, Units
from roadshed.engine.index.index import Index
from roadshed.engine.polygons.outline import to_plane

#: A site in no polygon, as in the gap for a street, stands in one that is within so many metres.
_BESIDE = 100.0


class Layout(NamedTuple):
    """Only units that take part have roads and neighbours."""

    #: Per unit: its polygon in degrees, and in metres; or None.
    polygons: Array
    flat: Array
    cells: RoadCells
    #: Rows of two neighbours.
    pairs: Array


def polygons_of(units: Units) -> Array:
    """Return each unit's polygon in degrees, or None."""
    shapes = units.shapes()
    return np.where(shapely.get_dimensions(shapes) == 2, shapes, np.array(None))


def lay_out(index: Index, units: Units, polygons: Array, takes_part: Flags, by: str) -> Layout:
    """Find the neighbours, ``by`` "border" or by "road"."""
    network, spots = index.network, units.stops.spots
    flat = np.where(takes_part, to_plane(network, polygons), np.array(None))
    node, edge = (np.where(takes_part, column, NONE) for column in (spots.node, spots.edge))
    cells = road_cells(network, spots._replace(node=node, edge=edge))
    borders = road_pairs(network, flat, units.weight) if by == "road" else None
    return Layout(polygons, flat, cells, neighbour_pairs(cells.pairs, flat, borders))


def standing(index: Index, layout: Layout, centres: Centres, cost: Floats) -> Array:
    """Return rows of a site and a unit in which it stands, by site and then by rising cost.

    Among units that are points, that is the nearest by road.
    """
    is_point = shapely.is_missing(layout.polygons)
    dots = shapely.points(*index.network.plane.project(centres.lon, centres.lat))
    site, unit = shapely.STRtree(layout.flat).query_nearest(dots, max_distance=_BESIDE)
    if is_point.any():
        least = cost.min(axis=0, where=is_point[:, None], initial=np.inf)
        least[site] = np.inf
        more = np.nonzero((cost == least) & np.isfinite(least) & is_point[:, None])
        site, unit = np.append(site, more[1]), np.append(unit, more[0])
    return np.column_stack([site, unit])[np.lexsort((unit, cost[unit, site], site))]


def homes_of(standing: Array, count: int, former: Array) -> Array:
    """Pick a unit for each site, or NONE: one that is already its own, or that no other has."""
    homes = np.full(count, NONE)
    choices = np.bincount(standing[:, 0], minlength=count)
    for site in np.argsort(choices, kind="stable")[np.count_nonzero(choices == 0) :]:
        units = standing[standing[:, 0] == site, 1]
        homes[site] = units[np.argmin(2 * np.isin(units, homes) + (former[units] != site))]
    return homes
