"""Closing small problems: HiGHS finds the best plan for given sites, or proves that none is better.

The model leaves out the pairs of unit and site that the relaxation shows to be too dear. It knows
nothing of contiguity at first, and gains a cut for each stray piece that an answer has.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint

from roadshed.engine.arrays import Array, Flags, Ids
from roadshed.engine.districts.bounds import SLACK
from roadshed.engine.districts.effort import Effort, solve_model
from roadshed.engine.districts.problem import Problem
from roadshed.engine.districts.relaxation import Relaxation

#: The most pairs among which units may choose.
_PAIRS = 400
#: The work in all, as pairs times branches. Each model counts for some branches by itself.
_WORK, _SETTING_UP = 150_000, 60

#: The coefficients of some units in one district, and the most that they may sum to.
_Cut = tuple[int, Array, Array, int]


def close(problem: Problem, start: Ids, relaxed: Relaxation, effort: Effort) -> tuple[Ids, bool]:
    """Return the best plan found, and whether it is proved that none within bounds is better."""
    cost, weight, (_, low, high) = problem.cost, problem.weight, problem.bounds
    goal = problem.total(start) if problem.is_met(start) else np.inf
    priced = cost + relaxed.prices
    usable = np.isfinite(cost) & (weight[:, None] <= high * (1 + SLACK))
    excess = np.where(usable, priced - priced.min(axis=1)[:, None], 0.0) * weight[:, None]
    usable &= excess <= goal * (1 + 1e-9) - relaxed.bound
    choices = usable.sum(axis=1)
    pairs = int(choices[choices > 1].sum())
    if pairs > _PAIRS or len(cost) > 5 * _PAIRS:
        return start, False
    unit, site = np.nonzero(usable)
    column, mass = np.arange(len(unit)), weight.mean() or 1.0
    pay = problem.pull[unit] * (cost[unit, site] - cost.min(axis=1)[unit])
    rules = [
        LinearConstraint(_rows(np.ones(len(unit)), unit, column, len(cost)), 1, 1),
        LinearConstraint(
            _rows(weight[unit] / mass, site, column, len(low)), low / mass, high / mass
        ),
    ]
    alone = np.eye(len(cost), dtype=np.bool_)
    cuts = [cut for u in np.flatnonzero(choices > 1) for cut in _cuts(problem, alone[u], None)]
    work = _WORK * effort.share
    while (branches := int(work / (pairs + 20)) - _SETTING_UP) > 0:
        effort.progress("Balancing the districts", 1 - work / _WORK / effort.share)
        rules += _as_rules(cuts, usable)
        solved = solve_model(pay, np.ones(len(pay), np.bool_), rules, branches, effort)
        work -= (pairs + 20) * (solved.branches + _SETTING_UP)
        least = solved.bound + float(np.sum(problem.pull * cost.min(axis=1)))
        if solved.values is None or least >= goal * (1 - 1e-9):
            return start, least >= goal * (1 - 1e-9)
        district = site[solved.values > 0.5].astype(np.int32)
        if problem.is_met(district):
            return min(start, district, key=problem.rank), solved.is_proved
        cuts = list(_against_strays(problem, district))
        if not (cuts and solved.is_proved):
            break
    return start, False


def _rows(values: Array, row: Array, column: Array, count: int) -> sparse.csr_matrix:
    return sparse.csr_matrix((values, (row, column)), (count, len(column)))


def _as_rules(cuts: list[_Cut], usable: Flags) -> list[LinearConstraint]:
    cuts = [cut for cut in cuts if usable[cut[1][cut[2] > 0], cut[0]].all()]
    if not cuts:
        return []
    row = np.repeat(np.arange(len(cuts)), [len(cut[1]) for cut in cuts])
    pair = np.concatenate([units * usable.shape[1] + site for site, units, _, _ in cuts])
    values = np.concatenate([cut[2] for cut in cuts])
    matrix = sparse.csr_matrix((values, (row, pair)), (len(cuts), usable.size))
    return [LinearConstraint(matrix[:, np.flatnonzero(usable)], ub=[cut[3] for cut in cuts])]


def _against_strays(problem: Problem, district: Ids) -> Iterator[_Cut]:
    piece = problem.graph.pieces(district)
    for site in np.flatnonzero(problem.graph.piece_counts(district, int(district.max()) + 1) > 1):
        own = district == site
        for number in np.unique(piece[own]):
            rest = np.flatnonzero(own & (piece != number))
            yield from _cuts(problem, piece == number, int(rest[problem.weight[rest].argmax()]))


def _cuts(problem: Problem, inside: Flags, beyond: int | None) -> Iterator[_Cut]:
    """Yield what says that a district with a unit ``inside`` also has one of the ring around.

    That holds if the inside is too light for it, if it has a locked unit elsewhere, or if it has
    the unit ``beyond``.
    """
    graph, units = problem.graph, np.flatnonzero(inside)
    ring = np.unique(graph.other[inside[graph.one] & ~inside[graph.other]])
    is_anchored = np.isfinite(problem.cost[problem.locked & ~inside]).any(axis=0)
    is_light = problem.weight[units].sum() < problem.bounds.low * (1 - SLACK)
    for unit in units[np.argsort(-problem.weight[units], kind="stable")[:4]]:
        for site, must_leave in enumerate(is_anchored | is_light):
            if must_leave or beyond is not None:
                held = [unit] if must_leave or beyond is None else [unit, beyond]
                signs = np.append(np.ones(len(held)), -np.ones(len(ring)))
                yield site, np.append(held, ring), signs, len(held) - 1
