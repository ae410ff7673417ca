"""Weighing shortcuts through their triangles x < y < z, one rank x at a time.

A rank's row is its shortcuts to higher ranks. ``ticks`` has the costs (UP, DOWN) of each shortcut.
"""

from __future__ import annotations

from typing import NamedTuple

from roadshed.engine.arrays import Ids, Ticks
from roadshed.engine.kernels import lean_kernel

UP, DOWN = 0, 1


class Topology(NamedTuple):
    """Every shortcut, listed by its lower end in rising order of its upper end."""

    first: Ids
    upper: Ids


@lean_kernel
def lower_triangles(topology: Topology, ticks: Ticks, low: int, high: int) -> None:
    """For the ranks x from ``low`` up to ``high - 1``, let yz go through x."""
    first, upper = topology
    for x in range(low, high):
        for xy in range(first[x], first[x + 1] - 1):
            yz, x_to_y, y_to_x = first[upper[xy]], ticks[xy, UP], ticks[xy, DOWN]
            for xz in range(xy + 1, first[x + 1]):
                while upper[yz] != upper[xz]:
                    yz += 1
                ticks[yz, UP] = min(ticks[yz, UP], y_to_x + ticks[xz, UP])
                ticks[yz, DOWN] = min(ticks[yz, DOWN], ticks[xz, DOWN] + x_to_y)


@lean_kernel
def upper_triangles(topology: Topology, ticks: Ticks, low: int, high: int) -> None:
    """For the ranks x from ``high - 1`` down to ``low``, let xy go through z and xz through y.

    The rows of their ancestors from ``high`` on must be exact, and then theirs are too.
    """
    first, upper = topology
    for x in range(high - 1, low - 1, -1):
        for xy in range(first[x], first[x + 1] - 1):
            yz, x_to_y, y_to_x = first[upper[xy]], ticks[xy, UP], ticks[xy, DOWN]
            for xz in range(xy + 1, first[x + 1]):
                while upper[yz] != upper[xz]:
                    yz += 1
                x_to_y = min(x_to_y, ticks[xz, UP] + ticks[yz, DOWN])
                y_to_x = min(y_to_x, ticks[yz, UP] + ticks[xz, DOWN])
                ticks[xz, UP] = min(ticks[xz, UP], x_to_y + ticks[yz, UP])
                ticks[xz, DOWN] = min(ticks[xz, DOWN], ticks[yz, DOWN] + y_to_x)
            ticks[xy, UP], ticks[xy, DOWN] = x_to_y, y_to_x
