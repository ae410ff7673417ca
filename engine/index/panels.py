"""The same weighing as in ``triangles.py``, for the long rows of large separators.

Successive ranks of one separator have the same upper neighbours, so their rows are a dense matrix,
as in a supernode of sparse Cholesky. A panel is a few such ranks. The row of each neighbour y is
then searched once for the whole panel, and the sums run over plain arrays, in vector instructions.

A panel's columns are the upper neighbours of its lowest rank. So its rank ``i`` has the columns
from ``i`` on, and column ``i`` is its rank ``i + 1``.
"""

from __future__ import annotations

import numpy as np

from roadshed.engine.arrays import INF, Ids, Ticks
from roadshed.engine.index.triangles import DOWN, UP, Topology, lower_triangles, upper_triangles
from roadshed.engine.kernels import i64, inline, kernel, lean_kernel, u64

#: The most ranks of a panel, which should stay in the processor's cache.
_MOST_RANKS = 32
#: With fewer ranks or columns, copying the rows does not pay.
_LEAST_RANKS, _LEAST_COLUMNS = 2, 24


@kernel
def lower_panels(topology: Topology, ticks: Ticks, ranks: Ids, longest_row: int) -> None:
    """Do `lower_triangles` for some rising ``ranks``."""
    first, upper = topology
    panel, line = (
        np.empty((_MOST_RANKS, 2, longest_row), np.int64),
        np.empty((2, longest_row), np.int64),
    )
    start = 0
    while start < len(ranks):
        low, count = i64(ranks[start]), 1
        while start + count < len(ranks) and count < _MOST_RANKS:
            if ranks[start + count] != low + count or not _goes_on(topology, low + count - 1):
                break
            count += 1
        start += count
        columns = upper[first[low] : first[low + 1]]
        size = len(columns)
        if count < _LEAST_RANKS or size < _LEAST_COLUMNS:
            lower_triangles(topology, ticks, low, low + count)
            continue
        for column in range(size):
            if column < count:  # this rank has just had the last of its lower triangles
                _gather(topology, ticks, low + column, columns, column, panel[column])
            for z in range(column + 1, size):
                line[UP, z] = line[DOWN, z] = INF
            for i in range(min(count, column + 1)):
                _relax(line[UP], panel[i, UP], panel[i, DOWN, column], column + 1, size)
                _relax(line[DOWN], panel[i, DOWN], panel[i, UP, column], column + 1, size)
            _scatter(topology, ticks, i64(columns[column]), columns, column + 1, line)


@kernel
def upper_panels(topology: Topology, ticks: Ticks, ranks: Ids, longest_row: int) -> None:
    """Do `upper_triangles` for some rising ``ranks``, from the last to the first."""
    first, upper = topology
    panel, line = (
        np.empty((_MOST_RANKS, 2, longest_row), np.int64),
        np.empty((2, longest_row), np.int64),
    )
    stop = len(ranks)
    while stop:
        high, count = i64(ranks[stop - 1]) + 1, 1
        while count < min(stop, _MOST_RANKS):
            if ranks[stop - count - 1] != high - count - 1 or not _goes_on(
                topology, high - count - 1
            ):
                break
            count += 1
        stop, low = stop - count, high - count
        columns = upper[first[low] : first[low + 1]]
        size = len(columns)
        if count < _LEAST_RANKS or size < _LEAST_COLUMNS:
            upper_triangles(topology, ticks, low, high)
            continue
        for i in range(count):
            _gather(topology, ticks, low + i, columns, i, panel[i])
        for column in range(size - 1, -1, -1):
            _gather(topology, ticks, i64(columns[column]), columns, column + 1, line)
            for i in range(min(count, column + 1)):
                up, down = panel[i, UP], panel[i, DOWN]
                up[column], down[column] = (
                    _exchange(up, line[UP], line[DOWN], up[column], column + 1, size),
                    _exchange(down, line[DOWN], line[UP], down[column], column + 1, size),
                )
            if column < count:  # this rank has just had the last of its upper triangles
                _scatter(topology, ticks, low + column, columns, column, panel[column])


@inline
def _goes_on(topology: Topology, x: int) -> bool:
    """Tell whether the row of ``x`` is ``x + 1`` and then that rank's row."""
    first, upper = topology
    size = first[x + 1] - first[x]
    return size == first[x + 2] - first[x + 1] + 1 and upper[first[x]] == x + 1


@lean_kernel
def _gather(
    topology: Topology, ticks: Ticks, y: int, columns: Ids, start: int, line: Ticks
) -> None:
    """Copy to ``line`` the costs between ``y`` and the columns from ``start`` on."""
    yz = i64(topology.first[y])
    for column in range(u64(start), u64(len(columns))):
        while topology.upper[u64(yz)] != columns[column]:
            yz += 1
        line[UP, column], line[DOWN, column] = ticks[u64(yz), UP], ticks[u64(yz), DOWN]
        yz += 1


@lean_kernel
def _scatter(
    topology: Topology, ticks: Ticks, y: int, columns: Ids, start: int, line: Ticks
) -> None:
    """Lower to those of ``line`` the costs between ``y`` and the columns from ``start`` on."""
    yz = i64(topology.first[y])
    for column in range(u64(start), u64(len(columns))):
        while topology.upper[u64(yz)] != columns[column]:
            yz += 1
        ticks[u64(yz), UP] = min(ticks[u64(yz), UP], line[UP, column])
        ticks[u64(yz), DOWN] = min(ticks[u64(yz), DOWN], line[DOWN, column])
        yz += 1


@lean_kernel
def _relax(best: Ticks, onward: Ticks, step: int, start: int, stop: int) -> None:
    for z in range(u64(start), u64(stop)):
        best[z] = min(best[z], step + onward[z])


@lean_kernel
def _exchange(from_x: Ticks, from_y: Ticks, to_y: Ticks, x_to_y: int, start: int, stop: int) -> int:
    """Let x reach each z through y, and return its least cost to y, directly or through a z."""
    least = x_to_y
    for z in range(u64(start), u64(stop)):
        x_to_z = from_x[z]
        least = min(least, x_to_z + to_y[z])
        from_x[z] = min(x_to_z, x_to_y + from_y[z])
    return least
