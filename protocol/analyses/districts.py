"""Dividing demand among sites, and choosing sites."""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Sized
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypedDict

from ..errors import InputError
from ..outputs import figure, file, layer
from ..parameters import COST, SECONDS, choice, option, table
from ..places import (
    CandidateColumns,
    Closing,
    DataFrame,
    DemandColumns,
    GeoDataFrame,
    Places,
    RasterDemand,
    ServingSiteColumns,
    Travel,
    demand_weight,
    site_fields_switch,
    site_label,
)
from . import Analysis

if TYPE_CHECKING:
    #: A block-equivalency file or frame, or the ids of the units of each site.
    Assignment = Places | Mapping[str, Sequence[str]]


def _time_limit() -> Any:
    best = "The best result so far is then returned, which may differ from run to run."
    return option("number", "Time limit for the search", unit=SECONDS, help=best, advanced=True)


class DistrictLayers(NamedTuple):
    """What `Districts` gives. A figure without a meaning is None."""

    units: GeoDataFrame = layer(
        "Units",
        "any",
        "OUTPUT",
        csv_columns=("demand_id", "site_id", "total_cost", "status", "from_site_id", "moved"),
    )
    districts: GeoDataFrame = layer("Districts", "polygons")
    sites: GeoDataFrame = layer("Centres", "points", on_request=True)
    equivalency: DataFrame = file("Block-equivalency file", "CSV (*.csv)", ".csv")
    report: str = file("Report", "HTML (*.html)", ".html", ".htm")
    unit_count: int = figure(json_name="units")
    unassigned: int = figure("Units in no district")
    district_count: int = figure(json_name="districts")
    meets_bounds: bool = figure("Meets its bounds")
    contiguous: bool = figure("Every district is in one piece")
    max_deviation: float = figure("Largest deviation")
    mean_cost: float = figure("Mean cost")
    lower_bound: float | None = figure("Lower bound")
    gap: float | None = figure("Share above the lower bound")
    bound_of: str = figure("What the lower bound is a bound of", is_text=True)
    optimal: bool = figure("Proved best")
    sites_outside: list[str] = figure()
    outside_count: int = figure("Sites outside their districts")
    empty_districts: list[str] = figure()
    districts_in_pieces: list[str] = figure()
    moves: GeoDataFrame = layer("Who moves", "polygons", on_request=True)
    moved: float | None = figure("Population that changes district")
    moved_units: int | None = figure("Units that change district")
    split_groups: int | None = figure("Neighbourhoods that are split")
    beyond_limit: float | None = figure("Population with a longer trip than allowed")


class Districts(Analysis, Travel, ServingSiteColumns, DemandColumns, Closing, RasterDemand):
    """Balanced or stable districts."""

    command, algorithm, group, title = "districts", "districts", "districts", "Districts"
    tags = "redistricting, territories, attendance zones, catchment, balance"
    about = (
        "Divides units into districts of equal or given population, by road.",
        "Give sites, a number of districts, or a plan. A balanced district is in one piece and "
        "contains its site, and trips are kept as short as the search can make them. A stable "
        "district need not be in one piece. If the bounds cannot be met, you get the nearest plan "
        "that was found, and the log says why.",
        "With a plan in force, as few people as needed change district, unless a price is set.",
    )
    gives, needs_geopackage = DistrictLayers, False

    sites: Places | None = table("Sites", default=None, kw_only=False)
    sites_capacity_field: str | None = None
    sites_share_field: str | None = option("column", "Sites: target share field", of="sites")
    demand: Places | None = table("Units", default=None, kw_only=False)
    weight: str | None = demand_weight("Population field")
    count: int | None = option("whole", "Number of districts, if there are no sites", minimum=1)
    method: Literal["balanced", "stable"] = choice(
        "Method", "balanced", {"balanced": "Balanced", "stable": "Stable"}
    )
    deviation: float = option("number", "Allowed deviation (0.01 is 1%)", 0.01, maximum=1)
    label: str | None = site_label()
    locks: Assignment | None = option(
        "file", "Locked units (block-equivalency file)", advanced=True
    )
    plan: Assignment | None = option(
        "file", "Plan to measure instead (block-equivalency file)", advanced=True
    )
    plan_field: str | None = option(
        "column",
        "Field that holds a plan to measure instead",
        of="demand",
        key="DEMAND_PLAN_FIELD",
        advanced=True,
    )
    from_plan: Assignment | None = option(
        "file", "Plan in force, as a file", help="A block-equivalency file, or polygons."
    )
    from_plan_field: str | None = option(
        "column", "Field that holds the plan in force", of="demand", key="DEMAND_FROM_PLAN_FIELD"
    )
    zones: Places | None = option(
        "places",
        "Plan in force, as polygons",
        help="These are today's districts, such as attendance zones, and not wards to sum up by.",
    )
    zones_field: str | None = option(
        "text",
        "Field that names the polygons of a plan",
        help="If not set, the first there is of site_id, district, id and name.",
        key="ZONES_NAME",
    )
    change_price: float | None = option(
        "number",
        "Price of moving a person",
        unit=COST,
        help="A move must save more than this. If not set, as few move as the bounds allow.",
    )
    hold_sites: bool = option("switch", "Keep each site in its own district", True)
    limit: float | None = option("number", "Longest allowed trip", unit=COST)
    keep_together: str | None = option(
        "column",
        "Field of neighbourhoods to keep whole",
        of="demand",
        key="DEMAND_KEEP_TOGETHER_FIELD",
    )
    tally: str | Sequence[str] | None = option(
        "text", "Fields to sum for each district", help="Commas separate several."
    )
    neighbours: Literal["border", "road"] = choice(
        "Polygons are neighbours",
        "border",
        {"border": "If they share a border", "road": "If a road also joins them"},
    )
    compact: bool = option(
        "switch", "Tidy the borders", True, help="It adds at most 0.5% to the cost.", advanced=True
    )
    time_limit: float | None = _time_limit()
    site_fields: bool = site_fields_switch()
    #: What to call districts of the plan in force whose sites are gone, by id.
    former_names: Mapping[str, str] | None = None
    #: Measure the plan in force itself.
    adopts: bool = False

    @property
    def is_measuring(self) -> bool:
        return self.plan is not None or bool(self.plan_field) or self.adopts

    @property
    def is_balancing(self) -> bool:
        return self.method == "balanced" and not self.is_measuring

    def check(self) -> None:
        super().check()
        in_force = sum(
            own is not None for own in (self.from_plan, self.from_plan_field, self.zones)
        )
        has_both = self.sites is not None and self.count is not None
        if has_both or not (self.sites is not None or self.count or in_force or self.is_measuring):
            raise InputError("Give either the sites or a number of districts")
        if in_force > 1 or (self.plan is not None and self.plan_field):
            raise InputError("Give a plan in one way only: as a file, a field or polygons")
        if self.change_price is not None and not in_force:
            raise InputError("A price of moving needs a plan in force")
        if self.method != "stable" or self.is_measuring:
            return
        if self.locks is not None and (not isinstance(self.locks, Sized) or len(self.locks)):
            raise InputError("A stable plan cannot keep locked units; use the method balanced")
        if self.change_price is not None:
            raise InputError("A stable plan has no price of moving; use the method balanced")

    def idle_options(self) -> dict[str, str]:
        idle = dict.fromkeys(("label", "site_fields"), "sites") if self.sites is None else {}
        if self.zones is None and self.from_plan is None and self.plan is None:
            idle["zones_field"] = "zones"
        if self.plan is not None or self.plan_field:
            rules = "locks", "change_price", "hold_sites", "compact"
            idle.update(dict.fromkeys(rules, "plan_field" if self.plan_field else "plan"))
        elif self.method == "stable":
            idle.update(hold_sites="method", compact="method")
        return idle


class ChosenSite(TypedDict):
    """A new site, in degrees."""

    id: str
    lon: float
    lat: float
    capacity: float | None


class LocationLayers(NamedTuple):
    """What `Locate` gives. A mean is None if no demand is served."""

    sites: GeoDataFrame = layer("Sites", "points", "OUTPUT")
    demand: GeoDataFrame = layer("Demand", "points", on_request=True)
    chosen: list[ChosenSite] = figure()
    objective: float = figure("Value of the goal")
    optimal: bool = figure("Proved best")
    mean_cost_before: float | None = figure("Mean cost with the existing sites alone")
    mean_cost: float | None = figure("Mean cost")
    lower_bound: float | None = figure("Least value that the goal can have")
    upper_bound: float | None = figure("Greatest value that the goal can have")
    bound_of: str = figure("What the bounds are bounds of", is_text=True)
    covered_share: float | None = figure("Share of the demand within the limit")
    unserved: float = figure("Demand without a site")
    unserved_before: float = figure("Demand that reaches none of the existing sites")
    curve: DataFrame = file("Cover by the number of new sites", "CSV (*.csv)", ".csv")


class Locate(
    Analysis, Travel, ServingSiteColumns, DemandColumns, CandidateColumns, Closing, RasterDemand
):
    """Where new sites should go."""

    command, algorithm, group, title = "locate", "choosesites", "districts", "Choose sites"
    tags = "location-allocation, facility location, p-median, coverage, siting"
    about = (
        "Chooses where new sites should go, beside those that exist.",
        "Without candidates, a site may go on the road beside any demand point. Without demand, "
        "each junction of the network counts as one person. The goals of covering the most "
        "demand, and of covering it with the fewest sites, need a cost limit.",
    )
    gives, needs_geopackage = LocationLayers, False

    demand: Places | None = table("Demand", default=None, kw_only=False)
    weight: str | None = demand_weight("Population field")
    candidates: Places | None = table("Candidates", default=None, kw_only=False)
    candidates_delay_field: str | None = None
    candidates_delay_unit: str | None = None
    candidates_capacity_field: str | None = None
    sites: Places | None = table("Existing sites", default=None, kw_only=False)
    sites_capacity_field: str | None = None
    model: Literal["median", "center", "coverage", "cover"] = choice(
        "Goal",
        "median",
        {
            "median": "Least mean cost (p-median)",
            "center": "Least worst cost (p-center)",
            "coverage": "Most demand within the limit",
            "cover": "Fewest sites to cover all within the limit",
        },
    )
    count: int = option("whole", "Number of new sites", 1, minimum=1)
    limit: float | None = option("number", "Cost limit", unit=COST)
    label: str | None = site_label()
    share: float = option(
        "number", "Share to cover with the fewest sites (0.9 is 90%)", 1.0, minimum=0.001, maximum=1
    )
    capacity: float | None = option("number", "Capacity of each new site that has none of its own")
    load: str | None = option(
        "column",
        "Field that fills capacities, if not the population",
        of="demand",
        key="DEMAND_LOAD_FIELD",
        advanced=True,
    )
    time_limit: float | None = _time_limit()

    def check(self) -> None:
        if self.share != 1 and self.model != "cover":
            raise InputError("A share to cover needs the model cover")
        Analysis.check(replace(self, count=1) if self.model == "cover" else self)  # it has no count
        if self.model in ("coverage", "cover") and self.limit is None:
            raise InputError(
                "The model {model} needs a cost limit of zero or more", model=self.model
            )

    def idle_options(self) -> dict[str, str]:
        idle = {"label": "sites"} if self.sites is None else {}
        if self.model != "coverage":
            idle["count" if self.model == "cover" else "limit"] = "model"
        return idle
