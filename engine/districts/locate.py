"""Choosing where new sites should go."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree

from roadshed.engine.arrays import NONE, Array, Floats
from roadshed.engine.districts.effort import Effort
from roadshed.engine.districts.inputs import (
    Centres,
    TripEnds,
    centres_at,
    place_sites,
    place_units,
    read_weights,
    stops_at,
    trip_costs,
)
from roadshed.engine.districts.location import Choice, choose
from roadshed.engine.districts.median import Goal
from roadshed.engine.districts.metrics import UNASSIGNED, unit_costs
from roadshed.engine.index.index import Index
from roadshed.engine.output import geo_frame
from roadshed.engine.output.styles import categorized, single_symbol
from roadshed.engine.places.hints import RouteCheck
from roadshed.engine.places.placing import statuses
from roadshed.engine.places.site_fields import site_fields, with_site_fields
from roadshed.engine.places.tables import first_ids, loaded
from roadshed.protocol.analyses.districts import ChosenSite, Locate, LocationLayers
from roadshed.protocol.errors import InputError, warn
from roadshed.protocol.palette import NO_SITE_COLOUR, SITE_COLOURS

#: Without candidates the units stand in: all of them, or so many that there are this many costs.
_PAIRS, _FEWEST = 10_000_000, 100


#: What the objective of each model is.
_OBJECTIVES = {
    "median": "the least sum of weight times cost",
    "center": "the least worst cost",
    "coverage": "the most weight within the limit",
    "cover": "the fewest new sites",
}


class _Study:
    """The demand and the sites that exist, and the last choice among some candidates."""

    def __init__(self, asked: Locate, index: Index) -> None:
        self.asked, self.index, existing = asked, index, loaded(asked.sites)
        self.units = units = place_units(index, loaded(asked.demand), asked.weight, asked)
        load = read_weights(units.points, asked.load)
        self.load = units.weight if load is None else load
        self.old, self.old_capacity = (
            centres_at(index, units, np.zeros(0, np.int64), []),
            np.zeros(0),
        )
        if existing is not None:
            self.old = place_sites(index, existing, asked, asked.label)
            self.old_capacity = existing.capacities[self.old.rows]
        self.old_cost = trip_costs(index, units.stops, self.old.stops, asked)

    def choose(self, stops: TripEnds, capacity: Floats | float, effort: Effort) -> Choice:
        """Choose among ``stops``, which come after the existing sites in the choice's columns."""
        asked, measuring = self.asked, effort.during(0.0, 0.3).progress
        new_cost = trip_costs(self.index, self.units.stops, stops, asked, measuring)
        self.cost = np.hstack([self.old_cost, new_cost])
        usual = np.nan if asked.capacity is None else asked.capacity
        capacity = np.where(np.isnan(capacity), np.full(stops.spots.size, usual), capacity)
        self.goal = Goal(
            asked.model,
            asked.count,
            asked.limit or 0.0,
            asked.share,
            np.arange(len(self.old.ids)),
            self.load,
            np.nan_to_num(np.append(self.old_capacity, capacity), nan=np.inf, posinf=np.inf),
        )
        return choose(self.cost, self.units.weight, self.goal, effort.during(0.3, 1.0))

    def paid(self, choice: Choice) -> Floats:
        return np.nan_to_num(unit_costs(choice.site, self.cost), nan=np.inf)

    def covered(self, paid: Floats) -> float | None:
        if (limit := self.asked.limit) is None:
            return None
        return float(self.units.weight[(paid <= limit) & np.isfinite(paid)].sum())


def locate(asked: Locate, index: Index) -> LocationLayers:
    """Choose among the candidates, or beside the units. The sites exist, and stay."""
    effort, offered = Effort.of(asked.progress, asked.time_limit), loaded(asked.candidates)
    has_curve = "curve" not in asked.skip
    study, choosing = _Study(asked, index), effort.during(0.0, 0.5 if has_curve else 1.0)
    units, old, is_whole = study.units, study.old, True
    if offered is None:
        rows, choice = _among_units(study, choosing)
        every = centres_at(index, units, rows, [units.ids[row] for row in rows])
        is_whole = len(rows) == int(units.stops.spots.joined.sum())
    else:
        every = place_sites(index, offered, asked)
        choice = study.choose(every.stops, offered.capacities[every.rows], choosing)
    new, then = _some(every, np.array(choice.chosen, np.int64) - len(old.ids)), study.paid(choice)
    opened = [*range(len(old.ids)), *choice.chosen]
    nearest = study.cost[:, opened].min(axis=1, initial=np.inf)
    if opened:
        RouteCheck(index).count(units.stops.spots.joined, np.isfinite(nearest))
    _warn_of_unserved(study, nearest, then)
    sites, demand = (None, None) if "sites" in asked.skip else _layers(study, new, choice)
    chosen: list[ChosenSite] = [
        {
            "id": key,
            "lon": float(lon),
            "lat": float(lat),
            "capacity": most if most < np.inf else None,
        }
        for key, lon, lat, most in zip(
            new.ids, new.lon, new.lat, study.goal.capacity[choice.chosen].tolist(), strict=True
        )
    ]
    covered, now = study.covered(then), study.old_cost.min(axis=1, initial=np.inf)
    return LocationLayers(
        sites=sites,
        demand=demand,
        chosen=chosen,
        objective=choice.objective,
        optimal=choice.optimal and is_whole,
        mean_cost_before=_mean(now, units.weight),
        mean_cost=_mean(then, units.weight),
        lower_bound=choice.lower_bound,
        upper_bound=choice.upper_bound,
        bound_of=f"{_OBJECTIVES[asked.model]} among the {len(every.ids)} candidates tried",
        covered_share=None if covered is None else covered / units.weight.sum(),
        unserved=float(units.weight[np.isinf(then)].sum()),
        unserved_before=float(units.weight[np.isinf(now)].sum()),
        curve=_curve(study, every.ids, choice, effort.during(0.5, 1.0)) if has_curve else None,
    )


def _warn_of_unserved(study: _Study, nearest: Floats, then: Floats) -> None:
    asked, weight, ids = study.asked, study.units.weight, study.units.ids
    limit = (asked.limit or 0.0) if asked.model in ("cover", "coverage") else np.inf
    is_near = np.isfinite(nearest) & (nearest <= limit)
    if np.any(no_room := (weight > 0) & is_near & np.isinf(then)):
        warn(
            "Demand for which no site has room ({count}, of weight {weight}): {ids}",
            count=no_room.sum(),
            weight=f"{weight[no_room].sum():.10g}",
            ids=first_ids(ids, np.flatnonzero(no_room)),
        )
    is_short = asked.model == "cover" and (
        study.covered(then) or 0
    ) < asked.share * weight.sum() * (1 - 1e-9)
    if np.any(beyond := (weight > 0) & (~is_near if is_short else np.isinf(nearest))):
        warn(
            "Demand that no site serves ({count}): {ids}",
            count=beyond.sum(),
            ids=first_ids(ids, np.flatnonzero(beyond)),
        )


def _curve(study: _Study, ids: list[str], last: Choice, effort: Effort) -> pd.DataFrame:
    """Choose afresh for each number of new sites, from none up to that of the ``last`` choice."""
    weight, goal, most = study.units.weight, study.goal, len(last.chosen)
    goal = goal._replace(model="coverage") if goal.model == "cover" else goal
    rows: list[dict[str, Any]] = []
    for count in range(most + 1):
        span = effort.during(count / (most + 1), (count + 1) / (most + 1), min(1, 2 / (most + 1)))
        is_known = count == most and goal.model == study.goal.model
        choice = last if is_known else choose(study.cost, weight, goal._replace(sites=count), span)
        if count == most and (study.covered(study.paid(last)) or 0) > (
            study.covered(study.paid(choice)) or 0
        ):
            choice = last
        paid = study.paid(choice)
        covered = study.covered(paid)
        row = {
            "new_sites": count,
            "covered": np.nan if covered is None else covered,
            "covered_share": np.nan if covered is None else covered / weight.sum(),
            "mean_cost": _mean(paid, weight),
            "max_cost": max(paid[np.isfinite(paid) & (weight > 0)], default=None),
            "optimal": choice.optimal and (is_known or choice is not last),
            "site_ids": "; ".join(ids[c - len(goal.existing)] for c in choice.chosen),
        }
        # A search that is cut short may find less than it did with one site fewer.
        is_worse = goal.model == "coverage" and rows and row["covered"] < rows[-1]["covered"]
        rows.append({**rows[-1], "new_sites": count, "optimal": False} if is_worse else row)
    return pd.DataFrame(rows).astype({"mean_cost": float, "max_cost": float})


def _mean(cost: Floats, weight: Floats) -> float | None:
    served = np.isfinite(cost) & (weight > 0)
    return float(np.average(cost[served], weights=weight[served])) if served.any() else None


def _some(centres: Centres, rows: Array) -> Centres:
    ids, names = ([column[row] for row in rows] for column in (centres.ids, centres.names))
    lon, lat, stops = centres.lon[rows], centres.lat[rows], centres.stops.take(rows)
    return Centres(ids, names, lon, lat, stops, centres.delays[rows], centres.rows[rows])


def _among_units(study: _Study, effort: Effort) -> tuple[Array, Choice]:
    """Choose among all units or, if they are many, among a sample and then near its winners.

    Return the units that were tried last, and the choice among them.
    """
    units = study.units
    joined = np.flatnonzero(units.stops.spots.joined)
    most = max(_PAIRS // len(units.ids), _FEWEST, 2 * study.asked.count)
    if len(joined) <= most:
        return joined, study.choose(stops_at(units, joined), np.nan, effort)
    tried = np.sort(np.random.default_rng(0).choice(joined, most, replace=False))
    choice = study.choose(stops_at(units, tried), np.nan, effort.during(0.0, 0.5))
    if choice.chosen and not effort.is_over:
        plane, placed = study.index.network.plane, units.placed
        xy = np.column_stack(plane.project(placed.lon, placed.lat))
        winners = tried[np.array(choice.chosen) - len(study.old.ids)]
        near = KDTree(xy[joined]).query(xy[winners], max(2, most // len(winners)))[1]
        tried = np.union1d(winners, joined[near])
        choice = study.choose(stops_at(units, tried), np.nan, effort.during(0.5, 1.0))
    return tried, choice


def _layers(study: _Study, new: Centres, choice: Choice) -> tuple[Any, Any]:
    units, old, least = study.units, study.old, study.paid(choice)
    opened = np.array([*range(len(old.ids)), *choice.chosen], np.int64)
    if not (count := len(opened)):
        raise InputError("No candidate can serve any demand; raise the limit or add candidates")
    site = np.where(choice.site == NONE, NONE, np.searchsorted(opened, choice.site))
    ids = np.array([*old.ids, *new.ids, None], object)
    kinds = np.array(["existing"] * len(old.ids) + ["new"] * len(new.ids) + [None], object)
    columns = {
        "site_id": pd.array(ids[:-1], "string"),
        "name": pd.array([*old.names, *new.names], "string"),
        "kind": pd.array(kinds[:-1], "string"),
        "lon": np.append(old.lon, new.lon),
        "lat": np.append(old.lat, new.lat),
        "population": np.bincount(site + 1, units.weight, count + 1)[1:],
        "mean_cost": np.array(
            [_mean(least[site == j], units.weight[site == j]) for j in range(count)], float
        ),
    }
    if np.isfinite(capacity := study.goal.capacity[opened]).any():
        columns["capacity"] = np.where(np.isfinite(capacity), capacity, np.nan)
        columns["load"] = np.bincount(site + 1, study.load, count + 1)[1:]
    status = np.asarray(statuses(site != NONE, units.placed.status), object)
    status[(site == NONE) & np.isfinite(study.cost[:, opened]).any(axis=1)] = UNASSIGNED
    rows = [("existing", SITE_COLOURS[0], "existing"), ("new", SITE_COLOURS[5], "new")]
    style = categorized("marker", "kind", rows, labels="name")
    sites = geo_frame(columns, shapely.points(columns["lon"], columns["lat"]), "Point", style)
    columns = {
        "demand_id": units.placed.ids,
        "site_id": pd.array(ids[site], "string"),
        "kind": pd.array(kinds[site], "string"),
        "total_cost": np.where(site == NONE, np.nan, least),
        "status": pd.array(status, "string"),
    }
    style = single_symbol("marker", NO_SITE_COLOUR, size=1.4)
    demand = geo_frame(
        units.placed.before_attributes(columns), units.placed.markers(), "Point", style
    )
    return _with_own_fields(sites, study.asked, old, new), demand


def _with_own_fields(
    sites: pd.DataFrame, asked: Locate, old: Centres, new: Centres
) -> pd.DataFrame:
    """Add the fields of the existing sites and of the candidates, whose ids may be alike."""
    parts = [
        pd.DataFrame(index=own.ids) if table is None else site_fields(loaded(table)).iloc[own.rows]
        for table, own in ((asked.sites, old), (asked.candidates, new))
    ]
    return with_site_fields(sites, pd.concat(parts, ignore_index=True), key=None)
