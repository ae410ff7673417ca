"""Making a plan from files, and saying why it misses its bounds if it does."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from roadshed.engine.arrays import NONE, Array, Floats, Ids
from roadshed.engine.districts.adjacency import RoadCells, neighbour_pairs, road_cells
from roadshed.engine.districts.balanced import balance, lower_bound
from roadshed.engine.districts.bounds import (
    SLACK,
    Bounds,
    attainable,
    check_deviation,
    district_bounds,
    separate_parts,
)
from roadshed.engine.districts.centres import place_centres
from roadshed.engine.districts.links import Links
from roadshed.engine.districts.metrics import Figures, measure
from roadshed.engine.districts.stable import stable_matching
from roadshed.engine.errors import InputError, InputWarning, warn
from roadshed.engine.index.index import Index
from roadshed.engine.jobs.district_inputs import (
    Centres,
    Units,
    centres_at,
    place_sites,
    place_units,
    read_assignment,
    read_weights,
    stops_at,
    trip_costs,
)
from roadshed.engine.jobs.inputs import PointSource, Travel
from roadshed.engine.progress import Progress, part
from roadshed.engine.storage.sources import NetworkSource


@dataclass(frozen=True)
class Rules:
    """What plan is wanted."""

    #: The units' field of weights; without it each counts as 1.
    weight: str | None = None
    method: str = "balanced"
    deviation: float = 0.01
    #: The number of centres to place, if there are no sites.
    count: int | None = None
    #: The sites' field of target shares.
    share: str | None = None
    label: str | None = None
    #: Block-equivalency files, or the units of each site: a plan to take as it is, and the units
    #: that must go to a given site.
    plan: str | dict[str, list[str]] | None = None
    locks: str | dict[str, list[str]] | None = None

    def __post_init__(self) -> None:
        check_deviation(self.deviation)
        if self.method not in ("balanced", "stable"):
            raise InputError(
                "The method must be balanced or stable, not {value}", value=self.method
            )
        if self.method == "stable" and self.locks and self.plan is None:
            raise InputError("A stable plan cannot keep locked units; use the method balanced")
        if self.count is not None and self.count < 1:
            raise InputError(
                "The number of districts must be 1 or more, not {value}", value=self.count
            )


@dataclass(frozen=True, eq=False)
class Study:
    """A plan, with all that it was made from."""

    index: Index
    rules: Rules
    units: Units
    #: Per unit: its polygon in degrees, or None.
    polygons: Array
    cells: RoadCells
    links: Links
    centres: Centres
    cost: Floats
    bounds: Bounds
    district: Ids
    lock: Ids
    figures: Figures
    lower_bound: float
    #: Why the plan falls short, if it does.
    notes: list[str]

    def summary(self) -> dict[str, Any]:
        """Return the figures of the whole plan; those without a meaning are None."""
        figures, bound = self.figures, self.lower_bound
        is_whole = not np.any((self.district == NONE) & np.isfinite(self.cost).any(axis=1))
        is_balanced = bool(figures.within_bounds.all()) and is_whole
        is_contiguous = bool(figures.pieces.max() <= 1)
        has_gap = is_balanced and 0 < bound < np.inf
        return {
            "units": len(self.district),
            "unassigned": int(np.count_nonzero(self.district == NONE)),
            "districts": len(self.centres.ids),
            "meets_bounds": is_balanced and (is_contiguous or self.rules.method == "stable"),
            "contiguous": is_contiguous,
            "max_deviation": float(np.abs(np.nan_to_num(figures.deviation)).max()),
            "mean_cost": figures.overall_cost,
            "lower_bound": float(bound) if np.isfinite(bound) else None,
            "gap": max(0.0, figures.overall_cost / bound - 1) if has_gap else None,
        }


def make_plan(
    network: NetworkSource,
    sites: PointSource | None,
    demand: PointSource | None,
    travel: Travel,
    rules: Rules,
    progress: Progress,
) -> Study:
    """Read the inputs, and solve or load the plan."""
    if (sites is None) == (rules.count is None):
        raise InputError("Give either the sites or a number of districts")
    site_points, unit_points = (file.read() if file else None for file in (sites, demand))
    weight, shares = read_weights(unit_points, rules.weight), read_weights(site_points, rules.share)
    index = network.index(part(progress, 0.0, 0.2))
    progress("Joining points to roads", 0.2)
    units = place_units(index, unit_points, weight, travel)
    if site_points is None:
        centres, capacities = (
            new_centres(index, units, travel, rules.count or 1, part(progress, 0.2, 0.3)),
            None,
        )
    else:
        centres = place_sites(index, site_points, travel, rules.label)
        capacities = site_points.capacities[centres.rows]
        shares = None if shares is None else shares[centres.rows]
    cost = trip_costs(index, units.stops, centres.stops, travel, part(progress, 0.3, 0.35))

    progress("Finding neighbours", 0.35)
    served = np.isfinite(cost.min(axis=1))
    polygons, cells, pairs = _neighbours(index, units, served)

    limits: dict[str, Any] = {
        "deviation": rules.deviation,
        "shares": shares,
        "capacities": capacities,
    }
    bounds = district_bounds(units.weight[served].sum(), len(centres.ids), **limits)
    lock, solving = read_assignment(rules.locks or {}, units, centres, cost), part(progress, 0.4, 1)
    bound = None
    if rules.plan is not None:
        district = read_assignment(rules.plan, units, centres, cost)
    elif rules.method == "balanced":
        plan = balance(cost, units.weight, pairs, **limits, locked=lock, progress=solving)
        district, bound = plan.district, plan.lower_bound
    else:
        district = _stable(index, units, centres, cost, bounds, travel, solving)
    # The bound takes no account of locks, so that it still holds when they are changed.
    if bound is None or np.any(lock != NONE):
        progress("Finding the lower bound", 1.0)
        bound = lower_bound(cost, units.weight, bounds)
    links = Links.of(pairs, len(district))
    figures = measure(district, cost, units.weight, bounds, links)
    study = Study(
        index,
        rules,
        units,
        polygons,
        cells,
        links,
        centres,
        cost,
        bounds,
        district,
        lock,
        figures,
        bound,
        [],
    )
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        _explain(study)
    for note in caught:
        study.notes.append(str(note.message))
        warnings.warn(note.message, stacklevel=2)
    return study


def _neighbours(index: Index, units: Units, served: Array) -> tuple[Array, RoadCells, Array]:
    """Return the units' polygons, their roads, and the pairs of served units that touch."""
    shapes, spots, nothing = units.shapes(), units.stops.spots, np.array(None)
    polygons = np.where(shapely.get_dimensions(shapes) == 2, shapes, nothing)
    flat = shapely.transform(polygons, index.network.plane.project, interleaved=False)
    node, edge = (np.where(served, column, NONE) for column in (spots.node, spots.edge))
    cells = road_cells(index.network, spots._replace(node=node, edge=edge))
    return polygons, cells, neighbour_pairs(cells.pairs, np.where(served, flat, nothing))


def new_centres(
    index: Index, units: Units, travel: Travel, count: int, progress: Progress
) -> Centres:
    """Place ``count`` centres, named by their numbers."""
    joined = np.flatnonzero(units.stops.spots.joined)
    if count > len(joined):
        raise InputError(
            "{file} has only {units} units for {count} districts",
            file=units.placed.points.name,
            units=len(joined),
            count=count,
        )

    def cost_between(some: Array, centres: Array) -> Floats:
        ends = units.stops.take(joined[some]), stops_at(units, joined[centres])
        return trip_costs(index, *ends, travel)

    by_road = Links.of(road_cells(index.network, units.stops.spots.take(joined)).pairs, len(joined))
    xy = np.column_stack(index.network.plane.project(units.placed.lon, units.placed.lat))[joined]
    parts = by_road.pieces(np.zeros(len(joined)))
    rows = place_centres(cost_between, xy, units.weight[joined], parts, count, progress)
    return centres_at(index, units, joined[rows], [str(n + 1) for n in range(count)])


def _stable(
    index: Index,
    units: Units,
    centres: Centres,
    cost: Floats,
    bounds: Bounds,
    travel: Travel,
    progress: Progress,
) -> Ids:
    """Match to the targets, raised in each part of the network where they leave weight over."""
    at_most = bounds._replace(low=np.zeros_like(bounds.low), high=bounds.target)
    return stable_matching(
        index,
        units.stops.spots,
        centres.stops.spots,
        units.weight,
        attainable(at_most, np.isfinite(cost), units.weight).target,
        delays=centres.delays,
        direction=travel.direction,
        progress=progress,
    )


def _amount(value: float) -> str:
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"


def _some(ids: list[str], chosen: Array) -> str:
    rows = np.flatnonzero(chosen)
    return ", ".join(ids[row] for row in rows[:5]) + (", ..." if len(rows) > 5 else "")


def _explain(study: Study) -> None:
    """Warn of units in no district, of what makes the bounds impossible, and of each miss."""
    units, sites, figures = study.units, study.centres.ids, study.figures
    if np.any(lost := study.district == NONE):
        warn(
            "Units in no district, whose status says why ({count}, of weight {weight}): {ids}",
            count=lost.sum(),
            weight=_amount(units.weight[lost].sum()),
            ids=_some(units.ids, lost),
        )
    if not figures.within_bounds.all():
        _explain_bounds(study)
        beyond = np.maximum(study.bounds.low - figures.weight, figures.weight - study.bounds.high)
        worst = int(beyond.argmax())
        miss = {
            "count": np.count_nonzero(~figures.within_bounds),
            "site": sites[worst],
            "weight": _amount(figures.weight[worst]),
            "target": _amount(study.bounds.target[worst]),
        }
        if study.rules.plan is None and study.rules.method == "balanced":
            warn(
                "This is the nearest plan found. Districts out of bounds: {count}; "
                "{site} holds {weight} for a target of {target}",
                **miss,
            )
        else:
            warn(
                "Districts out of bounds: {count}; {site} holds {weight} for a target of {target}",
                **miss,
            )
    if study.rules.method == "balanced" and np.any(split := figures.pieces > 1):
        warn(
            "Districts in more than one piece ({count}): {ids}",
            count=split.sum(),
            ids=_some(sites, split),
        )


def _explain_bounds(study: Study) -> None:
    units, sites, (_, low, high) = study.units, study.centres.ids, study.bounds
    of_unit, of_site = separate_parts(np.isfinite(study.cost))
    weight = np.where(of_unit == NONE, 0.0, units.weight)
    low, high = low * (1 - SLACK), high * (1 + SLACK)
    if np.any(large := weight > high.max()):
        warn(
            "Units that weigh more than a whole district may ({most}): {ids}. "
            "Split them, or use fewer districts",
            most=_amount(high.max()),
            ids=_some(units.ids, large),
        )
    if np.any(full := np.bincount(study.lock + 1, weight, len(sites) + 1)[1:] > high):
        warn("The locked units alone overfill these districts: {ids}", ids=_some(sites, full))
    if weight.sum() > high.sum():
        warn(
            "There is too little capacity: {capacity} for a total weight of {weight}",
            capacity=_amount(high.sum()),
            weight=_amount(weight.sum()),
        )
        return
    held = np.bincount(of_unit + 1, weight, of_site.max() + 2)[1:]
    least, most = np.bincount(of_site, low), np.bincount(of_site, high)
    for group in np.flatnonzero((held < least) | (held > most))[:3]:
        warn(
            "No road joins the sites {ids} to the others. Their part of the network holds "
            "{weight}, but they must take {low} to {high}",
            ids=_some(sites, of_site == group),
            weight=_amount(held[group]),
            low=_amount(least[group]),
            high=_amount(most[group]),
        )
    if np.isfinite(study.lower_bound) and np.median(weight[weight > 0]) > np.min(high - low):
        warn(
            "Most units weigh more than the allowed range; "
            "allow more deviation, or use smaller units"
        )
