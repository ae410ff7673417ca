"""Plans of few units, put together from the best districts that annealing meets.

A linear program over the pool gives each unit a price. A district's cost beyond its units' prices
tells whether it is worth keeping, and in which order to try it.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from roadshed.engine.arrays import Array, Floats, Ids
from roadshed.engine.districts.bounds import SLACK
from roadshed.engine.districts.effort import Effort
from roadshed.engine.districts.problem import Problem
from roadshed.engine.districts.roaming import (
    BITS,
    Ground,
    Pool,
    enter_keys,
    exact_cover,
    roam,
    sum_prices,
)

#: The most units for which this pays.
FEW = 200
_POOL, _ROUNDS = 200_000, 4
#: In each round, at most: the runs of annealing, their trial moves, and the work of covering.
_RUNS, _TRIALS, _COVERING = 24, 12e6, 8e7


def recombine(
    problem: Problem, starts: list[Ids], best: float, step: float, effort: Effort
) -> tuple[Ids, Array] | None:
    """Return a plan within bounds whose total is below ``best``, and its centres; or None.

    Each district of the ``starts`` is in one piece. If the problem has more columns than
    districts, they are its units, and each district's best unit is its centre.
    """
    (size, columns), (_, low, high) = problem.cost.shape, problem.bounds
    count, is_free = len(low), columns > len(low)
    if count < 2 or not len(problem.graph.one):
        return None
    pay = problem.pull[:, None] * problem.cost
    barred = 10 * size * pay.max(where=np.isfinite(pay), initial=1.0)
    limits = low * (1 - SLACK / 2), high * (1 + SLACK / 2)
    ground = Ground(np.minimum(pay, barred), problem.weight, *limits, problem.locked, is_free)
    random, seed = np.random.default_rng(0), np.ones(1, np.int64)
    pool = _empty_pool(size, count, is_free, random)
    trials = min(_TRIALS, 4000.0 * size**2) * effort.share / _RUNS
    cooling = np.geomspace(1, 0.1, int(trials / len(problem.graph.one)) + 10)
    found, best, dearest = None, min(best, barred), np.inf
    basis = np.zeros(0, np.int64)
    # Short rounds go on until there is a plan, for as much work as long ones take.
    most = int(min(_ROUNDS * _TRIALS * effort.share / _RUNS / trials, 16)) if is_free else 0
    for number in range(max(_ROUNDS, most)):
        if number >= _ROUNDS and best < barred:
            break
        for run in range(_RUNS):
            effort.progress("Balancing the districts", min((number + run / _RUNS) / _ROUNDS, 1))
            if effort.is_over:
                break
            start = (found[0] if found and run % 3 == 0 else starts[run % len(starts)]).copy()
            heat = problem.weight.mean() * step * 0.5 * 8 ** random.random()
            decay = float(random.choice(np.array([0.98, 0.99, 0.995])))
            # Where plans within bounds are rare, they may lie far from the cheap ones, and high
            # fines would trap the search at a near miss. So some runs are hot, and made of short
            # stretches, with each of which the fines start afresh.
            is_wild = run % (6 if best < barred else 2) == 1
            if is_wild:  # until some plan is within bounds, cost hardly counts in them
                heat = heat * 3 ** min(number + 1, 4) if best < barred else barred / size / 4
            heats = heat * cooling
            for stretch in np.array_split(heats, len(heats) // 100 * is_wild + 1):
                roam(ground, problem.graph, start, stretch, decay, pool, dearest, seed)
        if not pool.size[0]:
            continue
        excess, floor, basis = _price(pool, size, count, is_free, basis, effort)
        order = np.argsort(excess, kind="stable")
        rows = _cover(pool.members[order], excess[order], size + count * (not is_free), count,
                      best * (1 - 1e-9) - floor, effort)  # fmt: skip
        if len(rows):
            rows = order[rows][np.argsort(pool.centre[order[rows]])]
            best = float(pool.cost[rows].sum())
            district = _unpacked(pool.members[rows], size).argmax(axis=0).astype(np.int32)
            found = district, pool.centre[rows]
        elif best < barred and not is_free and number:
            break  # for given sites, HiGHS has the last word
        kept = order[: _POOL // 3]
        dearest = excess[kept[-1]] if len(order) > len(kept) else np.inf
        basis = np.flatnonzero(np.isin(kept, basis))
        for column in pool[:4]:
            column[: len(kept)] = column[kept]
        pool.size[0] = len(kept)
        enter_keys(pool.table, pool.key[: len(kept)])
    return found


def _empty_pool(size: int, count: int, is_free: bool, random: np.random.Generator) -> Pool:
    code = random.integers(1, 1 << BITS, size + count)
    if is_free:  # a district is then the same whatever its number
        code[size:] = code[size]
    return Pool(
        np.zeros((_POOL, (size + count) // BITS + 1), np.int64),
        np.zeros(_POOL),
        np.zeros(_POOL, np.int64),
        np.zeros(_POOL, np.int64),
        np.zeros(1, np.int64),
        np.zeros(2 * _POOL + 1, np.int64),
        code,
        np.zeros(size + count),
    )


def _unpacked(members: Array, count: int) -> Array:
    member = np.arange(count)
    return (members[:, member // BITS] >> member % BITS & 1).astype(np.bool_)


def _price(
    pool: Pool, size: int, count: int, is_free: bool, basis: Array, effort: Effort
) -> tuple[Floats, float, Array]:
    """Set the prices; return each district's excess, the sum of the prices, and the rows used.

    The program starts with the rows in ``basis``, and gains those that its prices undervalue.
    A unit may be left out or taken twice at a fine, which also keeps the prices moderate.
    """
    members, cost = pool.members[: pool.size[0]], pool.cost[: pool.size[0]]
    scale, rows = float(np.median(cost)) or 1.0, size + (1 if is_free else count)
    wanted = np.append(np.ones(size), [count] if is_free else np.ones(count))
    spare = sparse.hstack([sparse.identity(rows), -sparse.identity(rows)])

    def excesses() -> Floats:
        if is_free:
            return cost - sum_prices(members, pool.price[:size]) - pool.price[size]
        return cost - sum_prices(members, pool.price)

    excess = excesses()
    for _ in range(12):
        basis = np.union1d(basis, np.argsort(excess, kind="stable")[:150])
        holds = _unpacked(members[basis], rows)
        holds[:, size] |= is_free
        result = linprog(
            np.append(cost[basis] / scale, np.full(2 * rows, 0.5)),
            A_eq=sparse.hstack([sparse.csc_matrix(holds.T, dtype=float), spare]),
            b_eq=wanted,
            method="highs-ds",
            options={"presolve": False},
        )
        if not result.success:
            break
        pool.price[:rows] = result.eqlin.marginals * scale
        pool.price[rows:] = pool.price[rows - 1]
        excess = excesses()
        basis = basis[np.argsort(excess[basis], kind="stable")[:500]]
        if excess.min() > -1e-4 * scale or effort.is_over:
            break
    return excess, float(pool.price.sum()), basis


def _cover(
    members: Array, excess: Floats, size: int, count: int, goal: float, effort: Effort
) -> Array:
    """Search ever more of the sets, which come by rising excess, while the work lasts."""
    best, work, some = np.zeros(0, np.int64), _COVERING * effort.share, 250
    while work > 0 and some < 2 * len(members) + 250:
        order = np.argsort(_unpacked(members[:some], size).sum(axis=0), kind="stable")
        rows, work = exact_cover(members[:some], excess[:some], order, count, goal, work)
        if len(rows):
            best, goal = rows, float(excess[rows].sum())
        some *= 2
    return best
