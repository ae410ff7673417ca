"""A plan of districts, as layers, a block-equivalency file and a report."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely

from roadshed.engine.arrays import NONE, Array
from roadshed.engine.districts.metrics import unit_costs
from roadshed.engine.files import atomic_output
from roadshed.engine.jobs.districting.plan import make_plan
from roadshed.engine.jobs.districting.report import report_html
from roadshed.engine.jobs.districting.study import Rules, Study
from roadshed.engine.jobs.inputs import OK, UNREACHABLE, PointSource, Travel, own_attributes
from roadshed.engine.jobs.styles import categorized
from roadshed.engine.progress import Progress, part, silent
from roadshed.engine.sites.colours import settle_colours
from roadshed.engine.sites.outline import polygonal
from roadshed.engine.sites.polygons import region_polygons
from roadshed.engine.storage.sources import NetworkSource
from roadshed.engine.tables import check_output, geo_frame, write_layers, write_table
from roadshed.palette import NO_SITE_COLOUR, SITE_COLOURS

#: The status of a unit that reaches a site, but that a loaded plan leaves out.
UNASSIGNED = "unassigned"


def run(
    *,
    network: NetworkSource,
    travel: Travel,
    rules: Rules,
    sites: PointSource | None = None,
    demand: PointSource | None = None,
    output: str | None = None,
    equivalency: str | None = None,
    report: str | None = None,
    colours: dict[str, int] | None = None,
    progress: Progress = silent,
) -> dict[str, Any]:
    """Write the files that are named, and return the plan's figures.

    A GeoPackage gets the layers units, districts and sites; any other ``output`` gets the units.
    """
    suffix = check_output(output).suffix.lower() if output else ""
    for path, suffixes in ((equivalency, (".csv",)), (report, (".html", ".htm"))):
        if path:
            check_output(path, suffixes)
    study = make_plan(network, sites, demand, travel, rules, part(progress, 0.0, 0.8))
    units, result = _unit_table(study), study.summary()
    if report or suffix == ".gpkg":
        progress("Dissolving the districts", 0.8)
        shapes = _dissolved(study)
        table, shades = _district_table(study, shapes), _shades(study, colours or {})
    progress("Writing the result", 0.9)
    if output and suffix == ".csv":
        write_table(output, units)
    elif output:
        attributes = own_attributes(study.units.placed.points).reset_index(drop=True)
        frame = _with_shapes(pd.concat([units, attributes], axis=1), study.units.shapes())
        if suffix == ".gpkg":
            result["layers"] = _write_layers(output, study, frame, table, shapes, shades)
        else:
            write_table(output, frame)
    if equivalency:
        write_table(equivalency, units[["demand_id", "site_id"]])
    if report:
        with atomic_output(Path(report)) as draft:
            text = report_html(study, table, shapes, shades)
            draft.write_text(text, encoding="utf-8", errors="replace")
    return result


def _unit_table(study: Study) -> pd.DataFrame:
    status, reaches = study.units.placed.status, np.isfinite(study.cost).any(axis=1)
    is_left_out = (study.district == NONE) & (status == OK)
    site_ids = np.array([*study.centres.ids, None], object)
    columns = {
        "demand_id": pd.array(study.units.ids, "string"),
        "site_id": pd.array(site_ids[study.district], "string"),
        "total_cost": unit_costs(study.district, study.cost),
        "status": np.where(is_left_out, np.where(reaches, UNASSIGNED, UNREACHABLE), status),
    }
    return pd.DataFrame(columns)


def _with_shapes(table: pd.DataFrame, shapes: Array) -> pd.DataFrame:
    """Add the geometries. A layer of polygons has one type, whether or not some have parts."""
    kinds = set(shapely.get_type_id(shapes).tolist()) - {-1}
    single, multiple = shapely.GeometryType.POLYGON, shapely.GeometryType.MULTIPOLYGON
    if kinds <= {single, multiple}:
        rows = np.flatnonzero(shapely.get_type_id(shapes) == single)
        shapes[rows] = shapely.multipolygons(shapes[rows], indices=np.arange(len(rows)))
        return geo_frame(table, shapes, "MultiPolygon")
    return geo_frame(table, shapes, "Point" if kinds == {shapely.GeometryType.POINT} else "Unknown")


def _dissolved(study: Study) -> Array:
    """Return each district in degrees, or None: its polygons, or the ground by its roads."""
    shapes = np.full(len(study.centres.ids), None, object)
    if shapely.is_missing(study.polygons).all():
        pieces = study.cells.pieces
        owner = np.append(study.district, np.int32(NONE))[pieces.owner]
        regions = region_polygons(study.index.network, pieces._replace(owner=owner))
        ground = shapely.STRtree(
            shapely.point_on_surface(shapely.get_parts(np.array([*regions.values()], object)))
        )
        for site, region in regions.items():
            shapes[site] = shapely.MultiPolygon([_filled(own, ground) for own in region.geoms])
        return shapes
    drawn = ~shapely.is_missing(study.polygons) & (study.district != NONE)
    for site in np.unique(study.district[drawn]):
        shapes[site] = polygonal(_union(study.polygons[drawn & (study.district == site)]))
    return shapes


def _filled(polygon: shapely.Polygon, ground: shapely.STRtree) -> shapely.Polygon:
    """Fill the holes that hold no district's ground: they are scraps of road that join nothing."""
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


def _district_table(study: Study, shapes: Array) -> pd.DataFrame:
    figures = study.figures
    flat = shapely.transform(shapes, study.index.network.plane.project, interleaved=False)
    with np.errstate(invalid="ignore"):
        compactness = 4 * np.pi * shapely.area(flat) / shapely.length(flat) ** 2
    columns = {
        "site_id": pd.array(study.centres.ids, "string"),
        "name": pd.array(study.centres.names, "string"),
        "units": figures.units,
        "population": figures.weight,
        "target": study.bounds.target,
        "deviation": figures.deviation,
        "within_bounds": figures.within_bounds,
        "mean_cost": figures.mean_cost,
        "max_cost": figures.max_cost,
        "polsby_popper": compactness,
        "pieces": figures.pieces,
    }
    return pd.DataFrame(columns)


def _shades(study: Study, known: dict[str, int]) -> list[str]:
    colour = np.array([known.get(key, NONE) for key in study.centres.ids])
    touching = study.district[np.column_stack([study.links.one, study.links.other])]
    settle_colours(colour, np.arange(len(colour)), touching, len(SITE_COLOURS))
    return [SITE_COLOURS[number] for number in colour]


def _write_layers(
    output: str,
    study: Study,
    units: pd.DataFrame,
    table: pd.DataFrame,
    shapes: Array,
    shades: list[str],
) -> list[str]:
    centres = study.centres
    layers = {
        "units": units,
        "districts": geo_frame(table, shapes, "MultiPolygon"),
        "sites": geo_frame(
            table[["site_id", "name"]], shapely.points(centres.lon, centres.lat), "Point"
        ),
    }
    rows: list[tuple[object, str, str]] = list(zip(centres.ids, shades, centres.names, strict=True))
    every = [*rows, (None, NO_SITE_COLOUR, "")]
    styles = {
        "units": categorized("marker", "site_id", every, size=1.6)
        if shapely.is_missing(study.polygons).all()
        else categorized("fill", "site_id", every, opacity=0.4, size=0.1),
        "districts": categorized("fill", "site_id", rows, opacity=0.4, size=0.8),
        "sites": categorized("marker", "site_id", rows, labels="name"),
    }
    write_layers(output, layers, styles, study.index.network.about.credit)
    return list(layers)
