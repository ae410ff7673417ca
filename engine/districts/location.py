"""Choosing sites from candidates, beside those that exist: the four classic location models."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from roadshed.engine.arrays import NONE, Array, Flags, Floats
from roadshed.engine.districts import covering
from roadshed.engine.districts.bounds import SLACK, amounts, cost_matrix
from roadshed.engine.districts.capacity_models import choose_within_capacities
from roadshed.engine.districts.effort import Effort
from roadshed.engine.districts.median import Found, Goal, least_total
from roadshed.engine.districts.reach import Served, heaviest_reach
from roadshed.engine.progress import Progress, silent
from roadshed.protocol.errors import InputError

MODELS = ("median", "center", "coverage", "cover")


class _Choice(NamedTuple):
    #: Their columns, rising, without the existing sites.
    chosen: list[int]
    #: median: the sum of weight times cost. center: the worst cost. coverage: the weight within
    #: the limit. cover: the number chosen. Demand that has no site is left out.
    objective: float
    #: Whether no choice is better, as proved.
    optimal: bool


class Choice(_Choice):
    """The candidates to open."""

    #: Per unit: its site's column, or -1 if it reaches none or finds no room.
    site: Array
    #: The best objective that any choice has lies between these two.
    lower_bound: float
    upper_bound: float


def check_model(model: str, count: int | None, limit: float | None) -> None:
    """Raise unless the model exists and has what it needs."""
    if model not in MODELS:
        raise InputError(
            "The model must be one of {choices}, not {value}",
            choices=", ".join(MODELS),
            value=model,
        )
    if model != "cover" and (count is None or count < 1):
        raise InputError("The number of new sites must be 1 or more, not {value}", value=count)
    if model in ("coverage", "cover") and (limit is None or not limit >= 0):
        raise InputError("The model {model} needs a cost limit of zero or more", model=model)


def choose_sites(
    cost: ArrayLike,
    weight: ArrayLike,
    model: str = "median",
    *,
    count: int = 1,
    limit: float | None = None,
    existing: Sequence[int] = (),
    share: float = 1.0,
    capacities: ArrayLike | None = None,
    load: ArrayLike | None = None,
    time_limit: float | None = None,
    progress: Progress = silent,
) -> Choice:
    """Open ``count`` columns of ``cost`` beside the ``existing`` ones.

    The model "cover" opens the fewest that bring a ``share`` of all weight within the limit. A
    column takes at most its entry in ``capacities`` (NaN for no end) of the units' ``load``, which
    is their weight unless given. Demand (a row) that no column can serve plays no part. Where
    some must go without a route, see `heaviest_reach`.
    """
    check_model(model, count, limit)
    matrix = cost_matrix(cost)
    size, columns = matrix.shape
    weights = amounts(weight, size, "weights")
    if not 0 < share <= 1:
        raise InputError(
            "The share must be above 0 and at most 1, such as 0.9 for 90%, not {value}", value=share
        )
    most = np.asarray(np.nan if capacities is None else capacities, np.float64)
    most = np.full(columns, most) if most.ndim == 0 else most
    amounts(np.nan_to_num(most), columns, "capacities")
    old = np.unique(np.array(existing, np.int64))
    if not np.all((old >= -columns) & (old < columns)):
        raise InputError(
            "The {name} must be whole numbers below {count}", name="existing", count=columns
        )
    goal = Goal(
        model,
        count,
        limit or 0.0,
        share,
        old % columns,
        weights if load is None else amounts(load, size, "loads"),
        np.where(np.isnan(most), np.inf, most),
    )
    return choose(matrix, weights, goal, Effort.of(progress, time_limit))


def choose(cost: Floats, weight: Floats, goal: Goal, effort: Effort) -> Choice:
    """Do `choose_sites` on arguments that are known to be sound."""
    free: Array = np.setdiff1d(np.arange(cost.shape[1]), goal.existing)
    if goal.model != "cover" and goal.sites > len(free):
        raise InputError(
            "Cannot choose {count} sites from {candidates} candidates",
            count=goal.sites,
            candidates=len(free),
        )
    rows = (weight > 0) & np.isfinite(cost).any(axis=1)
    now = cost[np.ix_(rows, goal.existing)].min(axis=1, initial=np.inf)
    # An entry is what the demand pays if that candidate opens.
    pay = np.minimum(cost[np.ix_(rows, free)], now[:, None])
    is_limited = bool(np.any(goal.capacity < goal.load.sum()))
    plain = effort.during(0.0, 0.3, 0.3) if is_limited else effort
    found = _without_capacities(pay, now, weight[rows], goal, goal.share * weight.sum(), plain)
    found = found._replace(chosen=free[found.chosen].tolist())
    site = nearest_of(cost, [*goal.existing, *found.chosen])
    held = np.bincount(site + 1, goal.load, cost.shape[1] + 1)[1:]
    if is_limited and np.any(held > goal.capacity * (1 + SLACK)):
        found, site = choose_within_capacities(cost, weight, goal, effort.during(0.3, 1.0))
        idle = (weight == 0) & (goal.load == 0)
        site[idle] = nearest_of(cost[idle], [*goal.existing, *found.chosen])
    paid = np.where((site == NONE) | (weight == 0), np.inf, cost[np.arange(len(cost)), site])
    is_served = np.isfinite(paid)
    objective = {
        "median": (weight[is_served] * paid[is_served]).sum(),
        "center": paid[is_served].max(initial=0.0),
        "coverage": weight[is_served & (paid <= goal.limit)].sum(),
        "cover": len(found.chosen),
    }[goal.model]
    choice = Choice(sorted(found.chosen), float(objective), bool(found.is_proved))
    gap = 0.0 if found.is_proved else max(found.gap, 0.0)
    choice.site = site
    choice.lower_bound = max(choice.objective - gap * (goal.model != "coverage"), 0.0)
    choice.upper_bound = choice.objective + gap * (goal.model == "coverage")
    return choice


def nearest_of(cost: Floats, columns: list[int]) -> Array:
    """Return each row's cheapest of some columns, or NONE."""
    own = np.column_stack([cost[:, np.array(columns, np.int64)], np.full(len(cost), 1e308)])
    return np.array([*columns, NONE], np.int64)[own.argmin(axis=1)]


def _without_capacities(
    pay: Floats, now: Floats, weight: Floats, goal: Goal, wanted: float, effort: Effort
) -> Found:
    """Solve a model. ``now`` is the cost to the existing sites, and ``wanted`` a cover's weight."""
    if not goal.sites and goal.model != "cover":
        return Found([], True, 0.0)
    if goal.model == "median" and len(goal.existing):
        # Nobody loses a site here, so cut-off demand wins a new one only if it is worth it.
        return least_total(_finite(pay, 2).T * weight, goal.sites, effort)
    if goal.model in ("median", "center"):
        best = _least_mean if goal.model == "median" else _least_worst
        return best(pay, weight, goal.sites, effort)
    covers, is_covered = (
        (pay <= goal.limit) & np.isfinite(pay),
        (now <= goal.limit) & np.isfinite(now),
    )
    rows = ~is_covered & covers.any(axis=1)
    if goal.model == "coverage":
        return covering.most_covered(covers[rows], weight[rows], goal.sites, effort)
    lacking = wanted * (1 - SLACK) - weight[is_covered].sum()
    if goal.share == 1 or lacking >= weight[rows].sum():
        return covering.fewest(covers[rows], effort)
    return covering.fewest_for(covers[rows], weight[rows], lacking, effort)


def _to_serve(
    pay: Floats, weight: Floats, count: int, effort: Effort, *, all_if_possible: bool
) -> tuple[list[Served], bool]:
    def most_weight(covers: Flags, heft: Floats, some: int) -> tuple[list[int], bool]:
        return covering.most_covered(covers, heft, some, effort.during(0.0, 0.0))[:2]

    return heaviest_reach(
        np.isfinite(pay), weight, count, most_weight, all_if_possible=all_if_possible
    )


def _least_mean(pay: Floats, weight: Floats, count: int, effort: Effort) -> Found:
    """Solve the p-median, in which a cheap choice must not be one that leaves more demand out."""
    sets, is_sure = _to_serve(pay, weight, count, effort, all_if_possible=False)
    found = least_total(_finite(pay, 2).T * weight, count, effort)
    served = weight[np.isfinite(pay[:, found.chosen]).any(axis=1)].sum()
    if served >= weight[sets[0].rows].sum() * (1 - 1e-12):
        return found
    tried: list[tuple[float, Found]] = []
    for rows, _ in sets:
        ruinous = _finite(pay[rows], 2 * weight.sum() / weight.min()).T * weight[rows]
        found = least_total(ruinous, count, effort.during(1.0, 1.0, 1 / len(sets)))
        tried.append((ruinous[found.chosen].min(axis=0).sum(), found))
    return _best_of(tried, is_sure)


def _least_worst(pay: Floats, weight: Floats, count: int, effort: Effort) -> Found:
    """Solve the p-center for the demand that can be served. With the rest, all would tie."""
    sets, is_sure = _to_serve(pay, weight, count, effort, all_if_possible=True)
    tried: list[tuple[float, Found]] = []
    for number, (rows, _) in enumerate(sets):
        span = effort.during(number / len(sets), (number + 1) / len(sets), 1 / len(sets))
        found = covering.least_worst(_finite(pay[rows], 2), weight[rows], count, span)
        paid = pay[:, found.chosen].min(axis=1)
        worst = paid.max(where=np.isfinite(paid), initial=0.0)
        # A site may also reach, by a long way, a light part that it was not chosen for.
        beyond = max(worst - paid[rows].max(initial=0.0), 0.0)
        tried.append(
            (worst, Found(found.chosen, found.is_proved and not beyond, found.gap + beyond))
        )
    return _best_of(tried, is_sure)


def _best_of(tried: list[tuple[float, Found]], is_sure: bool) -> Found:
    """Return the choice of the least value. Unless it ``is_sure``, a better was not tried."""
    value, best = min(tried)
    least = min(own - found.gap for own, found in tried) * is_sure
    return Found(best.chosen, is_sure and all(found.is_proved for _, found in tried), value - least)


def _finite(pay: Floats, trips: float) -> Floats:
    """Count no route as so many of the dearest trip. At many, any fragment wins a site."""
    is_finite = np.isfinite(pay)
    return np.where(
        is_finite, pay, np.ceil(trips) * (pay.max(where=is_finite, initial=0.0) or 1.0) + 1
    )
