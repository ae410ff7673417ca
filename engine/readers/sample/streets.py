"""The sample town's roads, on the lattice of its street grid."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import Array, Flags, Floats, Ids
from roadshed.engine.network.connectivity import components
from roadshed.engine.readers.sample.grid import StreetGrid

STREET_KMH, AVENUE_KMH, RAMP_KMH, HIGHWAY_KMH = 30, 50, 60, 100
#: The class of the roads of each speed, from the slowest.
CLASSES = {
    STREET_KMH: "residential",
    AVENUE_KMH: "secondary",
    RAMP_KMH: "motorway_link",
    HIGHWAY_KMH: "motorway",
}


class Roads(NamedTuple):
    """Edges that are straight on the lattice. One-way edges run from tail to head."""

    tail: Ids
    head: Ids
    kmh: Array
    one_way: Flags


class _Nodes:
    """The corners of the cells in town, and then the nodes that are added between them."""

    def __init__(self, grid: StreetGrid) -> None:
        cells = np.pad(grid.inside, 1)
        used = cells[1:, 1:] | cells[:-1, 1:] | cells[1:, :-1] | cells[:-1, :-1]
        self.of_corner = np.cumsum(used, dtype=np.int32).reshape(used.shape) - 1
        self.row, self.column = (at.astype(np.float64) for at in np.nonzero(used))

    def add(self, column: Floats, row: Floats) -> Ids:
        start = len(self.row)
        self.column, self.row = np.append(self.column, column), np.append(self.row, row)
        return np.arange(start, len(self.row), dtype=np.int32)


def lay_roads(grid: StreetGrid, random: np.random.Generator) -> tuple[Floats, Floats, Roads]:
    """Return the column and row of each node, and roads that connect the nodes strongly."""
    nodes = _Nodes(grid)
    # Per quarter: whether its blocks are long from south to north, or else from west to east.
    upright = np.less(random.random(grid.suburban.shape), 0.5)
    parts = [
        *_streets(grid, nodes, upright, random, northward=False),
        *_streets(grid, nodes, ~upright, random, northward=True),
        *_highway(grid, nodes),
    ]
    roads = Roads(*map(np.concatenate, zip(*parts, strict=True)))
    kept = _largest_strong_part(len(nodes.row), roads)
    renumbered = np.cumsum(kept, dtype=np.int32) - 1
    whole = kept[roads.tail] & kept[roads.head]
    tail, head = renumbered[roads.tail[whole]], renumbered[roads.head[whole]]
    roads = Roads(tail, head, roads.kmh[whole], roads.one_way[whole])
    return nodes.column[kept], nodes.row[kept], roads


def _roads(tail: Ids, head: Ids, kmh: Array | int, *, one_way: Flags | bool) -> Roads:
    return Roads(tail, head, np.full(len(tail), kmh, np.uint8), np.full(len(tail), one_way))


def _streets(
    grid: StreetGrid,
    nodes: _Nodes,
    is_sparse: Flags,
    random: np.random.Generator,
    *,
    northward: bool,
) -> list[Roads]:
    """Return the streets along the cells' sides in one direction, and the dead ends among them."""
    cells = np.pad(grid.inside, 1)
    row, column = np.nonzero(cells[1:, 1:] | (cells[1:, :-1] if northward else cells[:-1, 1:]))
    line = column if northward else row
    is_avenue = np.isin(line, grid.avenue_columns if northward else grid.avenue_rows)
    if northward:
        crosses = row == grid.river_row
        is_avenue[crosses] = np.isin(column[crosses], grid.bridge_columns)
    else:
        crosses = column == grid.highway_column
    spacing = grid.belt_spacing()[row if northward else column] * ~crosses
    in_belt, avenues = spacing > 0, grid.avenue_columns if northward else grid.avenue_rows
    is_avenue[in_belt] &= np.searchsorted(avenues, line[in_belt]) % spacing[in_belt] == 0
    crosses |= in_belt
    quarter = grid.quarter(column, row)
    suburban = grid.suburban.astype(np.float32)[quarter]
    # A hamlet needs all its streets to hold together.
    thinning = min(1.0, (grid.radius - 1) / 8)
    missing = thinning * np.where(is_sparse, 0.1 + 0.55 * grid.suburban, 0.17 * grid.suburban)
    chance = random.random(len(row), np.float32) / (missing.astype(np.float32)[quarter] + 1e-9)
    is_built = is_avenue | (~crosses & (chance >= 1))
    is_stub = ~is_built & ~crosses & (chance < 0.25 * suburban)

    tail = nodes.of_corner[row, column]
    head = nodes.of_corner[row + northward, column + (not northward)]
    flipped = line % 2 == 1
    tail, head = np.where(flipped, head, tail), np.where(flipped, tail, head)
    one_way = ~is_avenue & (suburban < 0.38) & (grid.radius > 4)
    kmh = np.where(is_avenue[is_built], AVENUE_KMH, STREET_KMH)
    start, end = tail[is_stub], head[is_stub]
    tips = nodes.add(*(0.375 * at[start] + 0.625 * at[end] for at in (nodes.column, nodes.row)))
    return [
        _roads(tail[is_built], head[is_built], kmh, one_way=one_way[is_built]),
        _roads(start, tips, STREET_KMH, one_way=False),
    ]


def _highway(grid: StreetGrid, nodes: _Nodes) -> list[Roads]:
    """Return two carriageways that pass over the avenues, with ramps to some of them."""
    west = grid.highway_column
    if west >= grid.size - 1:
        return []
    exits = grid.avenue_rows[:-1][grid.inside[grid.avenue_rows[:-1], west]]
    exits = exits[(exits != grid.river_row) & (exits != grid.river_row + 1)]
    if len(exits) < 2:
        return []
    exits = exits[np.linspace(0, len(exits) - 1, len(exits) // 2 + 1).round().astype(int)]
    parts = []
    for side, way in ((1, 1), (0, -1)):
        rows = exits[::way]
        junctions = nodes.of_corner[rows, west + side]
        # Between two exits lie the end of one on-ramp and the start of one off-ramp.
        merges = np.column_stack([rows[:-1] + 1.75 * way, rows[1:] - 1.75 * way]).ravel()
        carriageway = nodes.add(np.full(len(merges), west + 0.5 + 0.09 * way), merges)
        parts += [
            _roads(carriageway[:-1], carriageway[1:], HIGHWAY_KMH, one_way=True),
            _roads(junctions[:-1], carriageway[::2], RAMP_KMH, one_way=True),
            _roads(carriageway[1::2], junctions[1:], RAMP_KMH, one_way=True),
        ]
    return parts


def _largest_strong_part(node_count: int, roads: Roads) -> Flags:
    tail = np.concatenate([roads.tail, roads.head[~roads.one_way]])
    head = np.concatenate([roads.head, roads.tail[~roads.one_way]])
    part = components(node_count, tail, head, "strong")
    return part == np.bincount(part).argmax()
