"""How many sites reach each place within a cost."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import shapely

from roadshed.engine.arrays import INF, NONE, Array, Floats
from roadshed.engine.output import geo_frame
from roadshed.engine.output.roads import road_rows
from roadshed.engine.output.styles import categorized
from roadshed.engine.polygons.regions import region_polygons
from roadshed.engine.regions.demand import Demand
from roadshed.engine.regions.summaries import target_names
from roadshed.engine.sites.crews import Arrivals, Roster
from roadshed.engine.sites.pieces import Pieces
from roadshed.protocol.palette import cost_colours

_FIRST_DEPTH = 8


def counted_areas(
    roster: Roster,
    limits: Floats,
    demand: Demand | None,
    ground: shapely.Geometry,
    frontage: bool,
    *,
    with_roads: bool,
) -> tuple[pd.DataFrame, pd.DataFrame | None, dict[str, Any]]:
    """Return the areas and the roads of each limit and count of sites, and the demand's counts.

    The highest limit comes first, so that the others are drawn over it.
    """
    areas, roads, shapes, lines, at_points = [], [], [], [], {}
    network = roster.index.network
    for band, (limit, name) in enumerate(zip(limits, target_names(limits), strict=True), 1):
        pieces, points = _site_counts(roster, min(int(network.to_ticks(limit)), INF - 1), demand)
        polygons = region_polygons(network, pieces, ground, frontage=frontage)
        at_points[f"sites_{name}"] = points
        count, columns, own = road_rows(network, pieces, drawn=with_roads)
        is_reached, size = count != NONE, len(roster.keys) + 1
        facts = {"band": band, "to_cost": limit}
        roads.append(pd.DataFrame({**facts, "site_count": count, **columns})[is_reached])
        table = pd.DataFrame({**facts, "site_count": np.arange(size)})
        table["length_m"] = np.bincount(count + 1, columns["length_m"], size + 1)[1:].astype(float)
        table = table if demand is None else table.assign(**demand.sums(points, size))
        used = np.setdiff1d(np.append(count, points), [NONE, 0])
        areas.append(table.iloc[used])
        shapes.append(np.array([polygons.get(number) for number in used.tolist()], object))
        lines.append(pd.Series(own[is_reached]))
    table, pieces_table = (pd.concat(own[::-1], ignore_index=True) for own in (areas, roads))
    shades = cost_colours(max(2, *table["site_count"], 2))[::-1]
    legend = [(number, colour, str(number)) for number, colour in enumerate(shades, 1)]
    fill = categorized("fill", "site_count", legend, opacity=0.45, size=0.1)
    line = categorized("line", "site_count", legend)
    return (
        geo_frame(table, np.concatenate(shapes[::-1]), "MultiPolygon", fill),
        geo_frame(pieces_table, pd.concat(lines[::-1]).array, "LineString", line)
        if with_roads
        else None,
        at_points,
    )


def _site_counts(roster: Roster, limit: int, demand: Demand | None) -> tuple[Pieces, Array]:
    """Return the roads, owned by their count of sites within ``limit``, and each point's count."""
    k = _FIRST_DEPTH
    while True:  # until no list is full, and so none is cut short
        arrivals, at_points = Arrivals(roster, k, limit), np.zeros(0, np.int64)
        pieces = arrivals.by_count()
        if demand is not None:
            total = arrivals.at(demand.ends).ticks + demand.placed.leg_ticks[:, None]
            at_points = np.count_nonzero(total <= limit, axis=1)
        most = max(int(pieces.owner.max(initial=0)), int(at_points.max(initial=0)))
        if most < k or k >= len(roster.keys):
            return pieces, at_points
        k *= 2
