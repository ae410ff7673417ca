"""Timing, memory, and the rows of the tables."""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

_Result = TypeVar("_Result")


class Row(NamedTuple):
    """One line of a table. `met` is None where there is no target."""

    work: str
    ours: str
    peer: str = ""
    ratio: str = ""
    target: str = ""
    met: bool | None = None


def duration(seconds: float) -> str:
    """Format a time with three digits at most."""
    unit, size = ("s", 1.0) if seconds >= 1 else ("ms", 1e-3) if seconds >= 1e-3 else ("µs", 1e-6)
    value = seconds / size
    return f"{value:,.0f} {unit}" if value >= 100 else f"{value:.3g} {unit}"


def speedup(work: str, ours: float, peer: str, theirs: float, target: float | None = None) -> Row:
    """Compare two times. ``target`` is the least that theirs over ours should be."""
    ratio = theirs / ours
    shown = f"{ratio:,.0f}x" if ratio >= 100 else f"{ratio:.3g}x"
    goal = () if target is None else (f"{target:g}x", ratio >= target)
    return Row(work, duration(ours), f"{peer}: {duration(theirs)}", shown, *goal)


def at_most(work: str, value: float, limit: float, unit: str) -> Row:
    """Compare a figure with its limit."""
    return Row(work, f"{value:,.0f} {unit}", "", "", f"at most {limit:,g} {unit}", value <= limit)


def timed(work: Callable[[], _Result]) -> tuple[float, _Result]:
    """Return the seconds that one run takes, and its result."""
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def median_time(work: Callable[[], _Result], runs: int = 5) -> tuple[float, _Result]:
    """Return the median seconds of some runs, after one that loads kernels, and the result."""
    result = work()
    return statistics.median(timed(work)[0] for _ in range(runs)), result


def in_new_process(work: Callable[..., _Result], *arguments: Any) -> tuple[_Result, float]:
    """Return a module-level function's result, and the peak memory of its process in MB."""
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        return pool.submit(_with_peak, work, *arguments).result()


def _with_peak(work: Callable[..., _Result], *arguments: Any) -> tuple[_Result, float]:
    result = work(*arguments)
    status = Path("/proc/self/status").read_text()  # getrusage would count the parent's peak too
    peak = status.partition("VmHWM")[2]
    return result, int(peak.split()[1]) * 1024 / 1e6
