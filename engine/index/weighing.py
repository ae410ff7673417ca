"""Weighing all shortcuts: small indexes in one call, and large ones by panels on two cores.

The path from any rank to its root parts the others into those before it and those after it. No
shortcut joins these two halves, so two threads can weigh them.
"""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import Ids, Ticks
from roadshed.engine.index.panels import lower_panels, upper_panels
from roadshed.engine.index.triangles import Topology, lower_triangles, upper_triangles
from roadshed.engine.progress import Progress, part

#: Fewer triangles take less time than loading the panels' kernels and starting a thread.
_MANY_TRIANGLES = 5e7
#: The kernel calls for each half, between which progress is reported.
_STEPS = 25
#: A shortcut takes about as long as so many triangles of a panel, if it has none.
_SHORTCUT_WORK = 100


class _Plan(NamedTuple):
    """Rising ranks, in steps of about equal work."""

    before: list[Ids]
    after: list[Ids]
    path: list[Ids]
    #: The path's share of the time.
    path_share: float
    longest_row: int


def weigh_lower_triangles(topology: Topology, ticks: Ticks, progress: Progress) -> None:
    """Lower each shortcut's ``ticks`` to those of its cheapest paths through lower ranks only."""
    if (plan := _plan(topology)) is None:
        lower_triangles(topology, ticks, 0, len(topology.first) - 1)
        return
    other = ticks.copy()  # both halves write to the rows of the path

    def step(costs: Ticks) -> Callable[[Ids], None]:
        return lambda ranks: lower_panels(topology, costs, ranks, plan.longest_row)

    middle = 1 - plan.path_share
    _side_by_side(step(ticks), plan.before, step(other), plan.after, part(progress, 0.0, middle))
    np.minimum(ticks, other, out=ticks)
    _in_turn(step(ticks), plan.path, part(progress, middle, 1.0))


def weigh_upper_triangles(topology: Topology, ticks: Ticks, progress: Progress) -> None:
    """Lower the ``ticks`` from below to the true distances."""
    if (plan := _plan(topology)) is None:
        upper_triangles(topology, ticks, 0, len(topology.first) - 1)
        return

    def step(ranks: Ids) -> None:
        upper_panels(topology, ticks, ranks, plan.longest_row)

    _in_turn(step, plan.path[::-1], part(progress, 0.0, plan.path_share))
    rest = part(progress, plan.path_share, 1.0)
    _side_by_side(step, plan.before[::-1], step, plan.after[::-1], rest)


def _plan(topology: Topology) -> _Plan | None:
    """Return how to share the work, or None if there is too little."""
    first, upper = topology
    row = np.diff(first).astype(np.float64)
    triangles = row * (row - 1) / 2
    if triangles.sum() < _MANY_TRIANGLES:
        return None
    work = triangles + _SHORTCUT_WORK * (row + 1)
    total = np.cumsum(work)
    ranks = np.arange(len(row), dtype=np.int32)
    middle = x = int(total.searchsorted(total[-1] / 2))
    on_path = ranks == middle
    while row[x]:
        x = upper[first[x]]
        on_path[x] = True

    def steps(chosen: Ids) -> list[Ids]:
        done = np.cumsum(work[chosen])
        return np.split(
            chosen, done.searchsorted(np.arange(1, _STEPS) / _STEPS * done.max(initial=0))
        )

    off_path, share = ranks[~on_path], work[on_path].sum() / total[-1]
    before, after = np.split(off_path, [off_path.searchsorted(middle)])
    path = steps(ranks[on_path])
    return _Plan(steps(before), steps(after), path, float(2 * share / (1 + share)), int(row.max()))


def _in_turn(step: Callable[[Ids], None], steps: list[Ids], progress: Progress) -> None:
    for done, ranks in enumerate(steps):
        progress("Adding shortcuts", done / len(steps))
        step(ranks)


def _side_by_side(
    step: Callable[[Ids], None],
    steps: list[Ids],
    other_step: Callable[[Ids], None],
    other_steps: list[Ids],
    progress: Progress,
) -> None:
    """Take two series of steps at once, and report from this thread as each step ends."""
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(1) as other:
        try:
            taken = [one.submit(step, ranks) for ranks in steps]
            taken += [other.submit(other_step, ranks) for ranks in other_steps]
            for done, future in enumerate(as_completed(taken)):
                future.result()
                progress("Adding shortcuts", done / len(taken))
        finally:  # a cancel waits for no further step
            for pool in (one, other):
                pool.shutdown(wait=False, cancel_futures=True)
