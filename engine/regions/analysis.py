"""The nearest-site regions, with their roads, sites and demand."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import shapely

from roadshed.engine.arrays import NONE, Array
from roadshed.engine.index.index import Index
from roadshed.engine.output import geo_frame, styled
from roadshed.engine.output.roads import road_rows
from roadshed.engine.output.styles import categorized
from roadshed.engine.places.placing import (
    live_sites,
    place,
    rows_of_owners,
    serving_rows,
    staff_of,
)
from roadshed.engine.places.tables import amounts, loaded
from roadshed.engine.polygons.regions import open_ground, region_polygons
from roadshed.engine.progress import part
from roadshed.engine.regions.demand import Demand
from roadshed.engine.regions.run_orders import RunOrders, run_orders
from roadshed.engine.regions.summaries import summaries
from roadshed.engine.sites.colours import settle_colours
from roadshed.engine.threads import meanwhile
from roadshed.protocol.analyses.regions import RegionLayers, Regions
from roadshed.protocol.palette import NO_SITE_COLOUR, SITE_COLOURS

#: With more edges, the rows of roads wait for the polygons, as each takes over a gigabyte.
_MOST_AT_ONCE = 2_500_000


def regions(
    asked: Regions, index: Index, outline: Callable[[], shapely.Geometry] | None = None
) -> RegionLayers:
    """Give every road to its nearest site. ``limit`` holds for sites without one of their own.

    The roads are shared out among zones. Without a run order, each site has one. ``outline``
    gives what to clip them to, in place of the boundary, once that is needed.
    """
    points, demand, progress = loaded(asked.sites), loaded(asked.demand), asked.progress
    limits = (
        amounts(points, asked.limit_field) if asked.limit_field else np.full(len(points), np.nan)
    )
    limits = np.where(np.isnan(limits), np.inf if asked.limit is None else asked.limit, limits)
    progress("Assigning roads to sites", 0.0)
    supply = place(index, points, asked, entrances=asked.entrances)
    need = None if demand is None else Demand(index, demand, asked.weight, asked)
    rows = serving_rows(points, supply, asked.label)
    sites = live_sites(index, points, supply, rows, asked, staff_of(points, rows, asked))
    voronoi, has_order = sites.voronoi(), asked.order > 1
    row_of_owner = rows_of_owners(points, voronoi)
    found, ticks = (np.zeros(0, np.int64),) * 2 if need is None else need.nearest(voronoi)
    if has_order:
        zones = run_orders(sites.roster(), asked.order, points, need)
    else:
        pieces = voronoi.pieces()
        pieces = pieces._replace(owner=row_of_owner[pieces.owner])
        zones = RunOrders(np.arange(len(points))[:, None], pieces, row_of_owner[found])
    first = np.append(zones.sites[:, 0], NONE)  # the last is for NONE
    pieces = zones.pieces.within(limits[first[:-1]])

    progress("Drawing regions", 0.2)
    boundary = (
        (lambda: open_ground(index, outline())) if outline else open_ground(index, asked.boundary)
    )
    make_rows = partial(road_rows, index.network, pieces, drawn=asked.draws_roads)
    as_rows = meanwhile(make_rows) if index.network.edge_count < _MOST_AT_ONCE else make_rows
    drawing = part(progress, 0.2, 0.9)
    ground = region_polygons(index.network, pieces, boundary, not asked.any_road, drawing)
    drawn = np.array(sorted(ground), np.int32)
    polygons = np.array([ground[zone] for zone in drawn], object)
    touching = drawn[shapely.STRtree(polygons).query(polygons, "intersects").T]
    colour = np.array([(asked.colours or {}).get(key, NONE) for key in points.ids])
    settle_colours(colour, np.arange(len(points)), first[touching], len(SITE_COLOURS))
    shades = [SITE_COLOURS[number] for number in colour]
    legend: list[tuple[object, str, str]] = list(
        zip(points.ids, shades, points.names(), strict=True)
    )
    or_none = [*legend, (None, NO_SITE_COLOUR, "")]

    progress("Drawing regions", 0.9)
    owner, road_columns, lines = as_rows()
    zone = zones.points.copy()
    zone[ticks > index.network.to_ticks(limits)[first[zone]]] = NONE
    facts = pd.DataFrame(
        {
            "site_id": pd.array(points.ids, "string"),
            "name": pd.array(points.names(), "string"),
            "label": pd.array(points.labels, "string"),
        }
    )

    def figures(site: Array, of_roads: Array, of_points: Array) -> pd.DataFrame:
        table = facts.iloc[site].reset_index(drop=True)
        own = pd.DataFrame(road_columns).groupby(of_roads)
        table["length_m"] = own["length_m"].sum(min_count=1).reindex(table.index)
        table["max_cost"] = own["max_cost"].max().reindex(table.index)
        return table if need is None else table.assign(**need.sums(of_points, len(site)))

    def later(some: Array) -> dict[str, Any]:
        return zones.columns(points.ids, some) if has_order else {}

    served, totals = None, {}
    if need is not None:
        limited = asked.limit is not None or bool(asked.limit_field)
        served = need.layer(points.ids, first[zone], ticks, limited=limited, later=later(zone))
        served = styled(served, categorized("marker", "site_id", or_none, size=1.6))
        totals = need.totals(zone)
    by_site = figures(np.arange(len(points)), first[owner], first[zone])
    roads = None
    if asked.draws_roads:
        site_ids = facts["site_id"].array.take(first[owner], allow_fill=True)
        roads = geo_frame(
            {"site_id": site_ids, **road_columns, **later(owner)},
            lines,
            "LineString",
            categorized("line", "site_id", or_none),
        )
    return RegionLayers(
        regions=geo_frame(
            figures(first[:-1], owner, zone).iloc[drawn].assign(**later(drawn)),
            polygons,
            "MultiPolygon",
            categorized("fill", "site_id", legend, opacity=0.4),
        ),
        roads=roads,
        demand=served,
        sites=geo_frame(
            by_site.assign(delay=points.delays, status=supply.status),
            supply.markers(),
            "Point",
            categorized("marker", "site_id", legend, labels="name"),
        ),
        cards=zones.cards(points, np.setdiff1d(np.append(owner, zone), [NONE])),
        **totals,
        **summaries(asked, sites, need, [] if asked.limit is None else [asked.limit]),
    )
