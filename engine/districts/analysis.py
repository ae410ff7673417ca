"""A plan of districts, as layers, a block-equivalency file and a report."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import shapely

from roadshed.engine.arrays import NONE, Array
from roadshed.engine.districts.metrics import UNASSIGNED, unit_costs
from roadshed.engine.districts.planning import make_plan
from roadshed.engine.districts.report import remarks, report_html
from roadshed.engine.districts.review import by_district
from roadshed.engine.districts.solution import Solution
from roadshed.engine.index.index import Index
from roadshed.engine.output import geo_frame, styled
from roadshed.engine.output.columns import free_name
from roadshed.engine.output.styles import categorized
from roadshed.engine.places.placing import OK, UNREACHABLE
from roadshed.engine.polygons.outline import polygonal, to_plane
from roadshed.engine.polygons.regions import region_polygons
from roadshed.engine.progress import part
from roadshed.engine.sites.colours import settle_colours
from roadshed.protocol.analyses.districts import DistrictLayers, Districts
from roadshed.protocol.errors import note
from roadshed.protocol.palette import NO_SITE_COLOUR, SITE_COLOURS


def districts(
    asked: Districts, index: Index, ground: shapely.Geometry | None = None
) -> DistrictLayers:
    """Make or measure a plan. Districts of points divide the ``ground``, if it is given."""
    solution = make_plan(asked, index, part(asked.progress, 0.0, 0.85))
    if asked.deviation not in (Districts.deviation, 1) and not solution.bounds.low.any():
        note("The sites have capacities and no shares, so the deviation plays no part")
    columns, placed = _unit_columns(solution), solution.units.placed
    result = solution.summary()._replace(
        units=_with_shapes(placed.before_attributes(columns), solution.units.shapes()),
        equivalency=pd.DataFrame(columns)[["demand_id", "site_id"]],
    )
    if {"districts", "sites", "moves", "report"} <= set(asked.skip):
        return result
    asked.progress("Dissolving the districts", 0.85)
    centres = solution.centres
    shapes = _dissolved(solution, solution.district, len(centres.ids), ground)
    moved = _dissolved(solution, solution.moves.of_unit, len(solution.moves.units), ground)
    table, shades = _district_table(solution, shapes), _shades(solution, asked.colours or {})
    rows: list[tuple[object, str, str]] = list(zip(centres.ids, shades, centres.names, strict=True))
    every = [*rows, (None, NO_SITE_COLOUR, "")]
    if shapely.is_missing(solution.polygons).all():
        unit_style = categorized("marker", "site_id", every, size=1.6)
    else:
        unit_style = categorized("fill", "site_id", every, opacity=0.4, size=0.1)
    fill = categorized("fill", "site_id", rows, opacity=0.4, size=0.8)
    markers = categorized("marker", "site_id", rows, labels="name")
    dots = shapely.points(centres.lon, centres.lat)
    return result._replace(
        units=styled(result.units, unit_style),
        districts=geo_frame(table, shapes, "MultiPolygon", fill),
        sites=geo_frame(table[["site_id", "name"]], dots, "Point", markers),
        moves=_moves_layer(solution, moved, shades) if solution.former_ids else None,
        report=""
        if "report" in asked.skip
        else report_html(solution, table, shapes, moved, shades),
    )


def _moves_layer(solution: Solution, shapes: Array, shades: list[str]) -> pd.DataFrame:
    """Return who moves from where to where, in the colour of the district that they leave."""
    moves, ids, names = solution.moves, solution.former_ids, solution.former_names
    columns: dict[str, Any] = {
        title: pd.array([texts[site] for site in sites], "string")
        for title, texts, sites in (
            ("from_site_id", ids, moves.source),
            ("from_name", names, moves.source),
            ("site_id", ids, moves.target),
            ("name", names, moves.target),
        )
    }
    columns |= {"units": moves.units, "population": moves.weight}
    columns |= _tallied(solution, moves.of_unit, len(shapes), columns)
    rows: list[tuple[object, str, str]] = [
        (ids[site], shades[site] if site < len(shades) else NO_SITE_COLOUR, names[site])
        for site in np.unique(moves.source)
    ]
    style = categorized("fill", "from_site_id", rows, size=0.25, hatched=True)
    return geo_frame(columns, shapes, "MultiPolygon", style)


def _tallied(solution: Solution, group: Array, count: int, taken: Iterable[str]) -> dict[str, Any]:
    return {
        free_name(name, taken): by_district(group, values, count)
        for name, values in zip(solution.tally_names, solution.review.tallies, strict=True)
    }


def _unit_columns(solution: Solution) -> dict[str, Any]:
    status, reaches = solution.units.placed.status, np.isfinite(solution.cost).any(axis=1)
    is_left_out = (solution.district == NONE) & (status == OK)
    site_ids = np.array([*solution.centres.ids, None], object)
    columns = {
        "demand_id": solution.units.placed.ids,
        "site_id": pd.array(site_ids[solution.district], "string"),
        "total_cost": unit_costs(solution.district, solution.cost),
        "status": np.where(is_left_out, np.where(reaches, UNASSIGNED, UNREACHABLE), status),
    }
    if solution.former_ids:
        former_ids = np.array([*solution.former_ids, None], object)
        columns["from_site_id"] = pd.array(former_ids[solution.review.former], "string")
        columns["moved"] = solution.moves.of_unit != NONE
    return columns


def _with_shapes(table: dict[str, Any], shapes: Array) -> pd.DataFrame:
    """Add the geometries. A layer of polygons has one type, whether or not some have parts."""
    kinds = set(shapely.get_type_id(shapes).tolist()) - {-1}
    single, multiple = shapely.GeometryType.POLYGON, shapely.GeometryType.MULTIPOLYGON
    if kinds <= {single, multiple}:
        rows = np.flatnonzero(shapely.get_type_id(shapes) == single)
        shapes[rows] = shapely.multipolygons(shapes[rows], indices=np.arange(len(rows)))
        return geo_frame(table, shapes, "MultiPolygon")
    return geo_frame(table, shapes, "Point" if kinds == {shapely.GeometryType.POINT} else "Unknown")


def _dissolved(
    solution: Solution, group: Array, count: int, outline: shapely.Geometry | None
) -> Array:
    """Return each group of units in degrees, or None: its polygons, or the ground by its roads."""
    shapes = np.full(count, None, object)
    if count and shapely.is_missing(solution.polygons).all():
        pieces = solution.cells.pieces
        # The units in no group hold their ground too.
        rest = np.where((group == NONE) & (solution.district != NONE), count, group)
        owner = np.append(rest, NONE).astype(np.int32)[pieces.owner]
        regions = region_polygons(
            solution.index.network,
            pieces._replace(owner=owner),
            outline,
            frontage=not solution.asked.any_road,
        )
        ground = shapely.STRtree(
            shapely.point_on_surface(shapely.get_parts(np.array([*regions.values()], object)))
        )
        for site in regions.keys() - {count}:
            parts = regions[site].geoms
            shapes[site] = shapely.MultiPolygon([_filled(own, ground) for own in parts])
        return shapes
    drawn = ~shapely.is_missing(solution.polygons) & (group != NONE)
    for site in np.unique(group[drawn]):
        shapes[site] = polygonal(_union(solution.polygons[drawn & (group == site)]))
    return shapes


def _filled(polygon: shapely.Polygon, ground: shapely.STRtree) -> shapely.Polygon:
    """Fill the holes that hold no district's ground: their bits of road join nothing."""
    holes = [
        ring for ring in polygon.interiors if len(ground.query(shapely.Polygon(ring), "contains"))
    ]
    return shapely.Polygon(polygon.exterior, holes)


def _union(polygons: Array) -> shapely.Geometry:
    """Try the quick union, which needs borders that match exactly, and else the general one."""
    try:
        if (union := shapely.coverage_union_all(polygons)).is_valid:
            return union
    except shapely.errors.ShapelyError:
        pass
    return shapely.union_all(shapely.make_valid(polygons, method="structure"))


def _district_table(solution: Solution, shapes: Array) -> pd.DataFrame:
    figures = solution.figures
    flat = to_plane(solution.index.network, shapes)
    with np.errstate(invalid="ignore"):
        compactness = 4 * np.pi * shapely.area(flat) / shapely.length(flat) ** 2
    columns = {
        "site_id": pd.array(solution.centres.ids, "string"),
        "name": pd.array(solution.centres.names, "string"),
        "units": figures.units,
        "population": figures.weight,
        "target": solution.bounds.target,
        "deviation": figures.deviation,
        "within_bounds": figures.within_bounds,
        "mean_cost": figures.mean_cost,
        "max_cost": figures.max_cost,
        "polsby_popper": compactness,
        "pieces": figures.pieces,
        "holds_site": ~solution.is_outside,
        "remarks": pd.array(remarks(solution), "string"),
    }
    count, weight, moves = len(shapes), solution.units.weight, solution.moves
    if solution.former_ids:
        columns["population_before"] = by_district(solution.review.former, weight, count)
        columns["moved_in"] = by_district(moves.target, moves.weight, count)
        columns["moved_out"] = by_district(moves.source, moves.weight, count)
    if solution.asked.limit is not None:
        beyond = weight * solution.is_beyond_limit
        columns["beyond_limit"] = by_district(solution.district, beyond, count)
    return pd.DataFrame(columns | _tallied(solution, solution.district, count, columns))


def _shades(solution: Solution, known: Mapping[str, int]) -> list[str]:
    colour = np.array([known.get(key, NONE) for key in solution.centres.ids])
    touching = solution.district[
        np.column_stack([solution.unit_graph.one, solution.unit_graph.other])
    ]
    settle_colours(colour, np.arange(len(colour)), touching, len(SITE_COLOURS))
    return [SITE_COLOURS[number] for number in colour]
