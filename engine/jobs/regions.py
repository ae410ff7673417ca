"""The nearest-site regions as a styled GeoPackage."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import shapely

from roadshed.engine.arrays import NONE, Array
from roadshed.engine.jobs.inputs import (
    PointSource,
    Travel,
    check_amount,
    live_sites,
    place,
    read_boundary,
    serving_rows,
)
from roadshed.engine.jobs.roads import road_rows
from roadshed.engine.jobs.styles import categorized
from roadshed.engine.progress import Progress, part, silent
from roadshed.engine.sites.colours import settle_colours
from roadshed.engine.sites.polygons import region_polygons
from roadshed.engine.storage.sources import NetworkSource
from roadshed.engine.tables import check_output, geo_frame, write_layers
from roadshed.palette import NO_SITE_COLOUR, SITE_COLOURS


def run(
    *,
    network: NetworkSource,
    sites: PointSource,
    output: str,
    travel: Travel,
    label: str | None = None,
    limit: float | None = None,
    boundary: str | None = None,
    colours: dict[str, int] | None = None,
    progress: Progress = silent,
) -> dict[str, Any]:
    """Write the layers regions, roads and sites. ``colours`` are those that sites have so far."""
    check_output(output, (".gpkg",))
    check_amount("limit", limit)
    points = sites.read()
    clip = read_boundary(boundary) if boundary else None
    index = network.index(part(progress, 0.0, 0.4))
    progress("Assigning roads to sites", 0.4)
    supply = place(index, points, travel)
    territory = live_sites(index, supply, serving_rows(supply, label), travel).territory()
    row_of = {key: row for row, key in enumerate(points.ids)}
    row_of_slot = np.array([*(row_of[key] for key in territory.keys), NONE], np.int32)
    pieces = territory.pieces()
    pieces = pieces._replace(owner=row_of_slot[pieces.owner])
    if limit is not None:
        pieces = pieces.within(np.full(len(points), limit))

    progress("Drawing regions", 0.5)
    regions = region_polygons(index.network, pieces, clip)
    region_rows = np.array(sorted(regions), np.int32)
    polygons = np.array([regions[row] for row in region_rows], object)
    colour = np.array([(colours or {}).get(key, NONE) for key in points.ids])
    touching = region_rows[shapely.STRtree(polygons).query(polygons, "intersects").T]
    settle_colours(colour, np.arange(len(points)), touching, len(SITE_COLOURS))

    progress("Writing the result", 0.8)
    owner, road_columns, lines = road_rows(index.network, pieces)
    by_site = pd.DataFrame(road_columns).groupby(owner)
    table = pd.DataFrame(
        {
            "site_id": pd.array(points.ids, "string"),
            "name": pd.array(points.names(), "string"),
            "label": pd.array(points.labels, "string"),
        }
    )
    table["length_m"] = by_site["length_m"].sum(min_count=1)
    table["max_cost"] = by_site["max_cost"].max()
    site_ids = pd.array(np.array([*points.ids, None], object)[owner], "string")
    layers = {
        "regions": geo_frame(table.iloc[region_rows], polygons, "MultiPolygon"),
        "roads": geo_frame({"site_id": site_ids, **road_columns}, lines, "LineString"),
        "sites": geo_frame(
            table.assign(delay=points.delays, status=supply.status), supply.markers(), "Point"
        ),
    }
    write_layers(output, layers, _styles(table, colour), index.network.about.credit)
    return {"layers": list(layers)}


def _styles(table: pd.DataFrame, colour: Array) -> dict[str, str]:
    shades = [SITE_COLOURS[number] for number in colour]
    categories: list[tuple[object, str, str]] = list(
        zip(table["site_id"], shades, table["name"], strict=True)
    )
    return {
        "regions": categorized("fill", "site_id", categories, opacity=0.4),
        "roads": categorized("line", "site_id", [*categories, (None, NO_SITE_COLOUR, "")]),
        "sites": categorized("marker", "site_id", categories, labels="name"),
    }
