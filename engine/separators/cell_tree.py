"""The cells of a hierarchy: each is connected, and its separator parts it into smaller cells.

A geometric strategy has recorded its cells. Those of the others are read off the elimination
tree: a separator runs down from a cell's top rank, always into the largest subtree, until the
rest has fallen into parts of at most `BALANCE` of the cell.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import NONE, Flags, Floats, Ids
from roadshed.engine.kernels import kernel
from roadshed.engine.separators.hierarchy import Hierarchy

BALANCE = 0.8


class CellTree(NamedTuple):
    """Cells in falling order of their top rank, so that each comes before its parts."""

    #: Per cell: it holds the ranks from ``top - size + 1`` to ``top``.
    top: Ids
    size: Ids
    #: The cell that it is a part of, and how many cuts lie above it; NONE and 0 for a component.
    parent: Ids
    level: Ids
    #: The size of its separator, and of its largest part. A cell without parts is all separator.
    separator: Ids
    largest_part: Ids
    #: Its row of `Cuts.shape`.
    shape: Floats
    #: Per rank: the cell whose separator holds it.
    cell_of_rank: Ids

    def ranks(self, cell: int) -> slice:
        """Return the ranks of a cell, or all for NONE."""
        if cell == NONE:
            return slice(0, len(self.cell_of_rank))
        return slice(int(self.top[cell] - self.size[cell]) + 1, int(self.top[cell]) + 1)

    def within(self, cell: int) -> Flags:
        """Tell of every cell whether it is ``cell`` or lies in it."""
        ranks = self.ranks(cell)
        return (self.top >= ranks.start) & (self.top < ranks.stop)

    def lineage(self, cell: int) -> list[int]:
        """Return the cells from a component down to ``cell``."""
        cells = []
        while cell != NONE:
            cells.append(cell)
            cell = int(self.parent[cell])
        return cells[::-1]


def cell_tree(hierarchy: Hierarchy) -> CellTree:
    """Return the cells, in linear time."""
    size, heaviest = _subtrees(hierarchy.parent)
    if (cuts := hierarchy.cuts) is None:
        is_top = _balanced_tops(hierarchy.parent, size, heaviest)
    else:
        is_top = hierarchy.parent == NONE
        is_top[hierarchy.rank[cuts.top]] = True
    top = np.flatnonzero(is_top)[::-1].astype(np.int32)
    cell_of_rank, parent, level = _number_cells(hierarchy.parent, is_top, len(top))
    largest_part, shape = np.zeros(len(top) + 1, np.int32), np.full((len(top), 3), np.nan)
    np.maximum.at(largest_part, parent, size[top])
    if cuts is not None:
        shape[cell_of_rank[hierarchy.rank[cuts.top]]] = cuts.shape
    separator = np.bincount(cell_of_rank).astype(np.int32)
    return CellTree(
        top, size[top], parent, level, separator, largest_part[:-1], shape, cell_of_rank
    )


@kernel
def _subtrees(parent: Ids) -> tuple[Ids, Ids]:
    """Return the size of each rank's subtree, and its child with the largest, or NONE."""
    size, heaviest = np.ones(len(parent), np.int32), np.full(len(parent), NONE, np.int32)
    for v in range(len(parent)):
        above = parent[v]
        if above != NONE:
            size[above] += size[v]
            if heaviest[above] == NONE or size[v] > size[heaviest[above]]:
                heaviest[above] = v
    return size, heaviest


@kernel
def _balanced_tops(parent: Ids, size: Ids, heaviest: Ids) -> Flags:
    is_top = np.ones(len(parent), np.bool_)
    for top in range(len(parent) - 1, -1, -1):
        if not is_top[top]:
            continue
        v, taken, largest = heaviest[top], 1, size[top] * BALANCE
        while v != NONE and (size[v] > largest or size[v] + taken == size[top]):
            is_top[v] = False
            v, taken = heaviest[v], taken + 1
    return is_top


@kernel
def _number_cells(parent: Ids, is_top: Flags, count: int) -> tuple[Ids, Ids, Ids]:
    """Return the cell of each rank, and the parent and the level of each cell."""
    cell_of_rank = np.empty(len(parent), np.int32)
    above, level, cell = np.empty(count, np.int32), np.empty(count, np.int32), 0
    for v in range(len(parent) - 1, -1, -1):
        outer = NONE if parent[v] == NONE else cell_of_rank[parent[v]]
        cell_of_rank[v] = cell if is_top[v] else outer
        if is_top[v]:
            above[cell], level[cell] = outer, 0 if outer == NONE else level[outer] + 1
            cell += 1
    return cell_of_rank, above, level
