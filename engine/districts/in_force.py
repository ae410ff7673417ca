"""Reading a plan that exists, from a table, a field or polygons, and finding its sites."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, cast

import geopandas
import numpy as np
import shapely

from roadshed.engine.arrays import NONE, Array, Floats, Ids
from roadshed.engine.districts.equivalency import read_rows
from roadshed.engine.districts.inputs import Centres, Units, natural_order
from roadshed.engine.output.geopackage import held_layers
from roadshed.engine.places.tables import first_ids
from roadshed.engine.places.zones import shapes_in_degrees
from roadshed.engine.readers.points import Points, read_points
from roadshed.engine.readers.source import locate
from roadshed.protocol.errors import InputError, note, warn
from roadshed.protocol.reading import PointOptions

if TYPE_CHECKING:
    from roadshed.protocol.analyses.districts import Assignment
    from roadshed.protocol.places import Places

#: Files with any other suffix are read as tables of units and districts.
_LAYERS = (
    *(".gpkg", ".shp", ".geojson", ".json", ".fgb", ".kml", ".kmz", ".gml", ".zip", ".gdb"),
    *(".parquet", ".geoparquet", ".pq", ".tab", ".mif", ".sqlite", ".vrt"),
)
#: The columns by which the units of an earlier result are known.
_RESULT = {"demand_id", "site_id"}


class Named(NamedTuple):
    """Units in districts, or in neighbourhoods, that are known by name."""

    names: list[str]
    #: Per unit: its place in `names`, or NONE.
    of_unit: Ids
    #: The names are known to be the ids of sites.
    is_by_id: bool = False

    @classmethod
    def of(cls, labels: Sequence[str | None]) -> Named:
        names = sorted({label for label in labels if label}, key=natural_order)
        number = {name: place for place, name in enumerate(names)}
        return cls(names, np.array([number.get(label or "", NONE) for label in labels], np.int32))


def is_polygons(source: object) -> bool:
    """Tell whether a plan comes as a layer rather than as a table."""
    if isinstance(source, (str, os.PathLike)) and source:
        return Path(locate(source)[0]).suffix.lower() in _LAYERS
    if isinstance(source, geopandas.GeoDataFrame):
        return not set(source.columns) >= _RESULT
    return isinstance(source, Points)


def from_field(units: Units, field: str) -> Named:
    """Read each unit's district, or neighbourhood, from a field of its own."""
    named = Named.of(units.points.texts(field) if units.points else [])
    if not named.names:
        raise InputError("{file}: {field} is blank in every row", file=units.name, field=field)
    return named


def read_plan(
    source: Assignment | Points, field: str | None, units: Units, site_ids: list[str]
) -> Named:
    """Read a block-equivalency table, or polygons that are named by ``field``."""
    if is_polygons(source):
        if not isinstance(source, Points):
            options = PointOptions(layer=_units_layer(source))
            source = read_points(cast("Places", source), options, name="plan", by_name=())
        if field or not set(source.attributes) >= _RESULT:
            return _from_polygons(source, field, units)
        source = source.attributes  # the units of an earlier result
    file, pairs = read_rows(cast("Assignment", source), units, site_ids)
    label = dict(pairs)
    named = Named.of([label.pop(key, None) for key in units.ids])
    if not named.names:
        raise InputError(
            "{file}: no row names a known unit, such as {example}; check the id field",
            file=file,
            example=units.ids[0],
        )
    if label:
        warn(
            "{file}: rows whose unit is unknown were not used ({count}): {ids}",
            file=file,
            count=len(label),
            ids=", ".join(list(label)[:5]),
        )
    return named._replace(is_by_id=isinstance(source, Mapping))


def _units_layer(source: object) -> str | None:
    """Return the layer of units in a GeoPackage that holds one plan, and nothing but results."""
    if not isinstance(source, (str, os.PathLike)):
        return None
    held = held_layers(path) if (path := locate(source)[0]).suffix.lower() == ".gpkg" else {}
    names = [name for name, own in held.items() if set(own.fields) >= _RESULT]
    is_plain = len(names) == 1 and all(own.mark is not None for own in held.values())
    return names[0] if is_plain else None


def _from_polygons(zones: Points, field: str | None, units: Units) -> Named:
    """Give each unit to the polygon that holds its point, or else that covers most of it."""
    shapes = shapes_in_degrees(zones)
    if not np.any(shapely.get_dimensions(shapes) == 2):
        raise InputError("{file} holds no polygons of districts", file=zones.name)
    columns = {str(name).casefold(): str(name) for name in zones.attributes}
    usual = (columns[name] for name in ("site_id", "district", "id", "name") if name in columns)
    field = field or next(usual, None)
    labels = zones.texts(field) if field else zones.ids
    shapes, own = shapely.make_valid(shapes), units.shapes()
    tree, zone = shapely.STRtree(shapes), np.full(len(own), NONE)
    unit, found = tree.query(units.placed.markers(), "intersects")
    zone[unit] = found
    # A polygon that a border crosses, or whose point lies outside, goes by its area.
    areas = np.flatnonzero(shapely.get_dimensions(own) == 2)
    shapely.prepare(shapes)
    areas = areas[(zone[areas] == NONE) | ~shapely.covers(shapes[zone[areas]], own[areas])]
    valid = shapely.make_valid(own[areas])
    row, found = tree.query(valid, "intersects")
    share = shapely.area(shapely.intersection(valid[row], shapes[found])) / shapely.area(valid[row])
    order = np.argsort(share, kind="stable")
    order = order[share[order] > 0.05]
    zone[areas[row[order]]] = found[order]
    named = Named.of([None if place == NONE else labels[place] for place in zone.tolist()])
    if not named.names:
        raise InputError("No unit lies in a polygon of {file}", file=zones.name)
    return named


def with_sites(
    plan: Named, centres: Centres, standing: Array, cost: Floats, weight: Floats
) -> Named:
    """Number a plan's districts as their sites are, and put those without a site after them.

    A district's site has its name as id, or as name. If no district has such a site, it is the
    one that stands in it and that its people reach best.
    """
    known = {
        _key(text): j for texts in (centres.names, centres.ids) for j, text in enumerate(texts)
    }
    exact = {key: j for j, key in enumerate(centres.ids)}
    site = np.array([exact.get(name, known.get(_key(name), NONE)) for name in plan.names])
    # Districts and sites are often both numbered from 1, and not alike.
    at_home = np.append(site, NONE)[plan.of_unit[standing[:, 1]]] == standing[:, 0]
    named = np.intersect1d(site, standing[:, 0])
    if not plan.is_by_id and len(named) > 2 and 3 * len(set(standing[at_home, 0])) < len(named):
        warn("Most sites lie outside the plan's districts of their names, so names were not used")
        site[:] = NONE
    if np.all(site == NONE):
        for place in range(len(site)):
            own = np.setdiff1d(standing[plan.of_unit[standing[:, 1]] == place, 0], site)
            if len(own):
                members = plan.of_unit == place
                totals = weight[members] @ np.nan_to_num(cost[np.ix_(members, own)], posinf=0)
                site[place] = own[totals.argmin()]
        if np.all(site == NONE):
            raise InputError(
                "No district of the plan is named after a site, or holds one: {ids}",
                ids=", ".join(plan.names[:5]),
            )
        note("The plan's districts are not named after sites, so each got the site in it")
    gone = np.flatnonzero(site == NONE)
    site[gone] = len(centres.ids) + np.arange(len(gone))
    names = [*centres.ids, *(plan.names[place] for place in gone)]
    return Named(names, np.append(site, NONE)[plan.of_unit].astype(np.int32))


def _key(name: str) -> str:
    """Return what is the same for 01, 1 and 1.0, and in any letter case."""
    return (name.removesuffix(".0").lstrip("0") or "0").casefold()


def as_plan(plan: Named, cost: Floats, units: Units) -> Ids:
    """Return each unit's site in a plan that `with_sites` numbered, if it has and reaches one."""
    district = np.where(plan.of_unit < cost.shape[1], plan.of_unit, NONE).astype(np.int32)
    district[np.isinf(cost[np.arange(len(cost)), district])] = NONE
    if np.any(lost := district != plan.of_unit):
        warn(
            "Units whose district has no site, or none in reach ({count}): {ids}",
            count=lost.sum(),
            ids=first_ids(units.ids, np.flatnonzero(lost)),
        )
    return district
