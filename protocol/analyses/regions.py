"""Regions and service areas."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple

from ..errors import InputError
from ..outputs import figure, file, layer
from ..parameters import COST, METRES, choice, option, required, table, unit_choice
from ..places import (
    Closing,
    Crew,
    DataFrame,
    DemandColumns,
    GeoDataFrame,
    Places,
    Polygons,
    RasterDemand,
    ServingSiteColumns,
    Travel,
    demand_weight,
    site_label,
)
from . import Analysis

_MOST_BANDS, MOST_IN_ORDER = 100, 20


class Ground(Analysis, Travel, Crew, Closing, ServingSiteColumns, RasterDemand, DemandColumns):
    """What both analyses take."""

    group, prints_figures = "analysis", False

    sites: Places = table("Sites", kw_only=False)
    demand: Places | None = table("Demand", default=None, kw_only=False)
    weight: str | None = demand_weight("Demand: weight field")
    label: str | None = site_label()
    boundary: Polygons | None = option("polygons", "Boundary to clip to")
    by: str | None = option(
        "column",
        "Demand: field of zones to sum up by",
        of="demand",
        key="DEMAND_ZONE_FIELD",
        help="Each zone gets its share within each break or the limit, its mean and its 90th "
        "percentile.",
    )
    zones: Places | None = option(
        "places", "Zones to sum up by", help="Polygons such as wards, in place of a field."
    )
    zones_name_field: str | None = option(
        "column", "Zones: name field", of="zones", help="Polygons of one name are one zone."
    )
    zones_layer: str | None = None
    zones_crs: str | None = None
    zones_where: str | None = None
    losses: bool = option("switch", "Add what the loss of each site would cost", False)
    cell_size: float | None = option(
        "number",
        "Cell size of the cost raster",
        unit=METRES,
        minimum=0.1,
        help="If not set, a round size that gives at most half a million cells.",
        advanced=True,
    )
    no_roads: bool = option(
        "switch",
        "Leave out the layer of roads",
        False,
        help="The polygons and their figures stay the same, and come sooner.",
        advanced=True,
    )

    @property
    def draws_roads(self) -> bool:
        """Tell whether the layer of roads is wanted."""
        return not self.no_roads and "roads" not in self.skip

    @property
    def sums_up(self) -> bool:
        """Tell whether a table of zones or of losses is asked for."""
        return bool(self.by) or self.zones is not None or self.losses

    def check(self) -> None:
        super().check()
        if self.by and self.zones is not None:
            raise InputError("Sum up by a field of the demand or by a layer of zones, not both")
        if self.sums_up and self.demand is None:
            raise InputError("Cover by zone and the loss of each site need demand")


def _zones() -> Any:
    return layer("Cover by zone", "any")


def _losses() -> Any:
    return layer("Loss of each site", "points", on_request=True)


def _cost_raster() -> Any:
    return file("Cost raster", "GeoTIFF (*.tif *.tiff)", ".tif", ".tiff")


class RegionLayers(NamedTuple):
    """What `Regions` gives. Without demand, the three fields about it are None."""

    regions: GeoDataFrame = layer("Regions", "polygons", "OUTPUT")
    roads: GeoDataFrame | None = layer("Roads by site", "lines", "OUTPUT_LINES")
    demand: GeoDataFrame | None = layer("Demand by site", "points", on_request=True)
    sites: GeoDataFrame = layer("Sites with their figures", "points", on_request=True)
    covered_weight: float | None = figure("Demand covered", "COVERED")
    uncovered_weight: float | None = figure("Demand not covered", "UNCOVERED")
    zones: DataFrame | None = _zones()
    losses: GeoDataFrame | None = _losses()
    #: A row for each zone and each of its sites, in order of arrival.
    cards: DataFrame = file("Run cards", "CSV (*.csv);;Excel (*.xlsx)", ".csv", ".xlsx")
    #: Call it with a path.
    geotiff: Callable[[Any], None] = _cost_raster()


class Regions(Ground):
    """Each site's roads and ground."""

    command, algorithm, title = "regions", "regions", "Regions"
    tags = "catchment, Voronoi, Thiessen, first due, trade area, allocation"
    about = (
        "Gives every road to its nearest site, and draws each site's region (catchment).",
        "A region ends where the cost passes its site's limit: the value in the limit field, or "
        "else the common limit. What lies beyond goes to no other site.",
        "If you give demand, each region and each site gets the number of points that it serves "
        "and the sum of their weights, such as their population.",
    )
    gives = RegionLayers

    limit: float | None = option("number", "Limit", unit=COST)
    limit_field: str | None = option(
        "column", "Sites: limit field", unit=COST, of="sites", key="SITES_LIMIT_FIELD"
    )
    sites_limit_unit: str | None = unit_choice("Sites: unit of the limit field", COST, of="sites")
    order: int = option(
        "whole",
        "Sites in the run order",
        1,
        minimum=1,
        maximum=MOST_IN_ORDER,
        help="With 2 or more, regions are split into zones within which so many sites come in one "
        "order.",
    )

    @property
    def forms_crews(self) -> bool:
        return self.order == 1

    def check(self) -> None:
        super().check()
        if self.need > 1 and not self.forms_crews:
            raise InputError("Ask for a run order or for the staff needed, not both")
        if self.limit_field and self.sums_up:
            raise InputError(
                "Cover by zone and the loss of each site need one limit for all, not a limit field"
            )


class ServiceAreaLayers(NamedTuple):
    """What `ServiceAreas` gives. Without demand, the four fields about it are None."""

    areas: GeoDataFrame = layer("Service areas", "polygons", "OUTPUT")
    roads: GeoDataFrame | None = layer("Roads by band", "lines", "OUTPUT_LINES")
    demand: GeoDataFrame | None = layer("Demand by band", "points", on_request=True)
    uncovered: GeoDataFrame | None = layer("Uncovered demand", "points")
    covered_weight: float | None = figure("Demand covered", "COVERED")
    uncovered_weight: float | None = figure("Demand not covered", "UNCOVERED")
    zones: DataFrame | None = _zones()
    losses: GeoDataFrame | None = _losses()
    #: Call it with a path.
    geotiff: Callable[[Any], None] = _cost_raster()


class ServiceAreas(Ground):
    """Bands of cost around the sites."""

    command, algorithm, title = "areas", "serviceareas", "Service areas"
    tags = "isochrone, catchment, drive time, travel time, coverage, reach"
    about = (
        "Draws bands of drive time or distance around sites (isochrones).",
        "The breaks 300, 600 give two bands: up to 300, and from there to 600. Split areas give "
        "each place to its nearest site; overlapping ones are drawn for each site as if it were "
        "alone; dissolved ones do not tell the sites apart. Counted ones tell how many sites "
        "reach each place within each break.",
        "If you give demand, each band gets the number of its points and the sum of their "
        "weights. A point is counted by its own total cost, not by the polygon that it lies in. "
        "Points beyond the last break are listed as uncovered.",
    )
    gives = ServiceAreaLayers

    breaks: Sequence[float] = required("costs", "Breaks, such as 300, 600 or 4, 8 min", unit=COST)
    overlap: Literal["split", "overlap", "dissolve", "count"] = choice(
        "Where areas meet",
        "split",
        {
            "split": "Split between sites",
            "overlap": "Overlapping",
            "dissolve": "Dissolved",
            "count": "Counted",
        },
    )

    @property
    def forms_crews(self) -> bool:
        return self.overlap in ("split", "dissolve")

    def check(self) -> None:
        super().check()
        if self.need > 1 and not self.forms_crews:
            raise InputError("Areas for the staff needed can only be split or dissolved")
        costs = list(self.breaks)
        if not (0 < len(set(costs)) <= _MOST_BANDS and all(0 < cost < math.inf for cost in costs)):
            raise InputError(
                "The breaks must be 1 to {most} costs above zero, not {value}",
                most=_MOST_BANDS,
                value=", ".join(f"{cost:g}" for cost in costs[:10]) or "-",
            )
