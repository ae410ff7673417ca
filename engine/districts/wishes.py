"""What a plan should do where its bounds allow: hold each site's unit, and keep groups whole."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from roadshed.engine.arrays import NONE, Array, Flags
from roadshed.engine.districts.annealing import anneal
from roadshed.engine.districts.bounds import SLACK
from roadshed.engine.districts.effort import Effort
from roadshed.engine.districts.problem import Problem
from roadshed.engine.districts.solving import Solved, finish, solve
from roadshed.engine.districts.unit_graph import UnitGraph

#: Tries at keeping groups whole, with ever more of them split, before the last with none whole.
_TRIES = 8


def home_locks(problem: Problem, homes: Array) -> Array:
    """Return for each unit the site that should hold it as its own, or NONE.

    Of the sites in one unit, that with the largest target gets it. A lock of the user's wins.
    """
    target, _, high = problem.bounds
    lock = np.full(len(problem.weight), NONE)
    for site in np.argsort(target, kind="stable")[::-1]:
        unit = homes[site]
        if unit != NONE and lock[unit] == NONE and np.isfinite(problem.cost[unit, site]):
            is_too_heavy = problem.weight[unit] > high[site] * (1 + SLACK)
            is_hopeless = problem.weight.sum() > high.sum() and high[site] > 0
            lock[unit] = NONE if is_too_heavy and not is_hopeless else site
    return lock


def hold_sites(problem: Problem, homes: Array, effort: Effort) -> Solved:
    """Solve with each site's own unit locked, unless only giving some up meets the bounds."""
    lock = home_locks(problem, homes)
    if np.all(lock == NONE):
        return solve(problem, effort)
    # A site that shares its unit still starts with one, unless that would move people needlessly.
    wanted = (
        (homes != NONE) & (problem.bounds.high >= np.median(problem.weight)) & (not problem.price)
    )
    held = solve(problem.with_locks(lock), effort.during(0.0, 0.8), wanted)
    strays, miss = problem.faults(held.district)
    is_hopeless = problem.weight.sum() > problem.bounds.high.sum() * (1 + SLACK)
    if not (strays or miss) or is_hopeless or effort.is_over:
        return held
    free = solve(problem, effort.during(0.8, 0.9), wanted)
    if problem.faults(free.district) >= (strays, 0.0 if strays else 1e-300):
        return held
    # Now a site that loses its unit costs as much as two districts do, and less if that misses.
    dear = 2 * problem.total(free.district) / len(homes) + problem.step(free.district)
    soft, plans = _with_homes_priced(problem, lock, dear), [held.district]
    for number in range(3):
        span = effort.during(0.9 + 0.02 * number, 0.92 + 0.02 * number)
        priced = _with_homes_priced(problem, lock, dear / 8**number)
        plans.append(anneal(priced, plans[-1], free.relaxed, span))
        if problem.is_met(plans[-1]):
            break
    else:
        plans.append(anneal(soft, free.district, free.relaxed, effort.during(0.96, 0.97)))
    best = Solved(min(free.district, *plans, key=soft.rank), free.relaxed)
    return finish(soft, best, effort.during(0.97, 1.0))._replace(is_proved=False)


def _with_homes_priced(problem: Problem, lock: Array, price: float) -> Problem:
    units, cost = np.flatnonzero(lock != NONE), problem.cost.copy()
    is_away = lock[units, None] != np.arange(cost.shape[1])
    cost[units] += (price / problem.pull[units])[:, None] * is_away
    return problem._replace(cost=cost)


def keep_together(problem: Problem, homes: Array, group: Array, effort: Effort) -> Solved:
    """Solve with each connected piece of a group as one unit, and split some if that misses."""
    graph, weight = problem.graph, problem.weight
    piece = graph.pieces(np.where(group == NONE, -1 - np.arange(len(group)), group))
    heft, is_whole = np.bincount(piece, weight), np.bincount(piece) > 1
    # A piece cannot stay whole if it is too heavy, holds two sites, or shares no site.
    locked = problem.with_locks(home_locks(problem, homes))
    barred = _summing(piece, np.ones(len(piece))) @ np.isinf(locked.cost)
    is_whole &= ((barred == 0) & (heft[:, None] <= problem.bounds.high * (1 + SLACK))).any(axis=1)
    plans: list[Solved] = []
    for number in range(_TRIES):
        if not is_whole.any() or (plans and effort.is_over):
            break
        span = effort.during(0.8 * number / _TRIES, 0.8 * (number + 1) / _TRIES, 0.15)
        solved = _solve_merged(locked, np.where(is_whole[piece], piece, NONE), span)
        if problem.is_met(solved.district):
            return solved
        plans.append(solved)
        is_whole &= ~_to_split(problem, solved.district, piece, heft * is_whole, 1 + number // 3)
    plans.append(hold_sites(problem, homes, effort.during(0.8, 1.0))._replace(is_proved=False))
    return min(plans, key=lambda plan: problem.faults(plan.district))


def _summing(merged: Array, values: Array) -> sparse.csr_matrix:
    return sparse.csr_matrix((values, (merged, np.arange(len(merged)))))


def _solve_merged(problem: Problem, whole: Array, effort: Effort) -> Solved:
    """Solve with the units that share a number in ``whole`` as one."""
    key = np.where(whole == NONE, -1 - np.arange(len(whole)), whole)
    merged, pull = np.unique(key, return_inverse=True)[1], problem.pull
    pairs = np.column_stack([merged[problem.graph.one], merged[problem.graph.other]])
    small = problem._replace(
        cost=_summing(merged, pull / np.bincount(merged, pull)[merged]) @ problem.cost,
        weight=np.bincount(merged, problem.weight).astype(np.float64),
        graph=UnitGraph.of(pairs, int(merged.max()) + 1),
        locked=np.bincount(merged, problem.locked) > 0,
    )
    district, relaxed, _ = solve(small, effort)
    return Solved(district[merged], relaxed)


def _to_split(problem: Problem, district: Array, piece: Array, heft: Array, each: int) -> Flags:
    """Pick whole pieces whose splitting lets weight pass from a fuller district to an emptier one.

    The districts furthest out of bounds get some ``each``. A ``heft`` of 0 marks a split piece.
    """
    one, other, miss = problem.graph.one, problem.graph.other, problem.misses(district)
    surplus = np.bincount(district, problem.weight, len(miss)) - problem.bounds.target
    giver, taker = district[one], district[other]
    merit = np.maximum(surplus[giver] - surplus[taker], 0) * np.sqrt(heft[piece[one]])
    chosen = np.zeros(len(heft), np.bool_)
    for site in np.argsort(-np.abs(miss), kind="stable")[: (np.count_nonzero(miss) + 1) // 2]:
        for _ in range(each):
            own = merit * ((giver if miss[site] > 0 else taker) == site) * ~chosen[piece[one]]
            chosen[piece[one[own.argmax()]] if own.any() else heft.argmax()] = True
    chosen[heft.argmax()] |= not chosen.any()
    return chosen
