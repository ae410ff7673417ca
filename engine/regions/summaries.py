"""What regions and service areas both give on request: zones, losses and the raster of costs."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from roadshed.engine.arrays import Floats, Ticks
from roadshed.engine.output import geo_frame
from roadshed.engine.output.styles import graduated, single_symbol
from roadshed.engine.places.placing import markers, place
from roadshed.engine.places.tables import loaded
from roadshed.engine.places.zones import zone_cover, zones_by_field, zones_by_polygons
from roadshed.engine.regions.cost_raster import write_cost_raster
from roadshed.engine.regions.demand import Demand
from roadshed.engine.sites.crews import StaffedSites
from roadshed.engine.sites.losses import losses
from roadshed.protocol.analyses.regions import Ground
from roadshed.protocol.palette import SITE_COLOURS, cost_colours

#: The classes of the zones' style, by the share within the first target.
_SHARES = (0.0, 0.5, 0.7, 0.8, 0.9, 1.0)


def summaries(
    asked: Ground, sites: StaffedSites, demand: Demand | None, targets: Sequence[float] | Floats
) -> dict[str, Any]:
    """Return those of the result's fields ``zones``, ``losses`` and ``geotiff`` that apply."""
    made: dict[str, Any] = {"geotiff": partial(write_cost_raster, asked, sites)}
    ticks, names = sites.index.network.to_ticks(np.array(targets, float)), target_names(targets)
    if demand is not None and (asked.by or asked.zones is not None):
        made["zones"] = _zones(asked, sites, demand, ticks, names)
    if demand is not None and asked.losses:
        made["losses"] = _losses(asked, sites, demand, ticks, names)
    return made


def target_names(targets: Sequence[float] | Floats) -> list[str]:
    """Return what each target's columns end in: its cost, with as few decimals as tell it apart."""
    for decimals in range(0 if min(targets, default=1) >= 10 else 3, 18):
        names = [np.format_float_positional(own, decimals, trim="-") for own in targets]
        if len(set(names)) == len(names):
            break
    return [name.replace(".", "_") for name in names]


def _zones(
    asked: Ground, sites: StaffedSites, demand: Demand, targets: Ticks, names: list[str]
) -> pd.DataFrame:
    if (polygons := loaded(asked.zones)) is None:
        zones = zones_by_field(demand.points, str(asked.by))
    else:
        where = demand.placed.lon, demand.placed.lat
        zones = zones_by_polygons(*where, polygons, asked.zones_name_field)
    voronoi = sites.voronoi()
    cover = zone_cover(zones, demand.nearest(voronoi)[1], demand.weights, targets, voronoi.scale)
    columns = {
        "zone": pd.array(zones.names, "string"),
        "demand_count": cover.places,
        "demand_sum": cover.total,
    }
    for name, within in zip(names, cover.within.T, strict=True):
        columns[f"within_{name}"] = within
        columns[f"share_{name}"] = within / np.where(cover.total > 0, cover.total, np.nan)
    columns |= {
        "mean_cost": cover.mean,
        "p90_cost": cover.p90,
        "max_cost": cover.worst,
        "unreachable": cover.unreachable,
    }
    if zones.shapes is None:
        return pd.DataFrame(columns)
    style = single_symbol("fill", SITE_COLOURS[0], opacity=0.3, labels="zone")
    if names:
        steps = zip(_SHARES, _SHARES[1:], cost_colours(len(_SHARES) - 1)[::-1], strict=False)
        ranges = [(a, b, colour, f"{a:.0%} \N{EN DASH} {b:.0%}") for a, b, colour in steps]
        style = graduated("fill", f"share_{names[0]}", ranges[::-1], opacity=0.5, labels="zone")
    return geo_frame(columns, zones.shapes, "MultiPolygon", style)


def _losses(
    asked: Ground, sites: StaffedSites, demand: Demand, targets: Ticks, names: list[str]
) -> pd.DataFrame:
    points, roster, legs = loaded(asked.sites), sites.roster(), demand.placed.leg_ticks
    found = losses(roster, sites.need, demand.ends, legs, demand.weights, targets)
    rows = pd.Index(points.ids).get_indexer(roster.keys)
    columns = {
        "site_id": pd.array(roster.keys, "string"),
        "name": pd.array(points.names(), "string")[rows],
        "demand_sum": found.relying,
        **{f"lost_{name}": lost for name, lost in zip(names, found.outside.T, strict=True)},
        "cut_off": found.cut_off,
        "added_mean": found.added_mean,
    }
    order = found.worst_first()
    style = single_symbol("marker", "#d7191c", labels="name")
    where = points if points.node_ids is None else place(sites.index, points, asked)
    places = markers(where.lon[rows], where.lat[rows])[order]
    return geo_frame(pd.DataFrame(columns).iloc[order], places, "Point", style)
