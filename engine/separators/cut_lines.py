"""The line, ring or circle of a cut, as lines on the map."""

from __future__ import annotations

import math

import numpy as np
import shapely

from roadshed.engine.arrays import Floats
from roadshed.engine.network.model import Network
from roadshed.engine.separators.cell_tree import CellTree
from roadshed.engine.separators.hierarchy import Hierarchy

#: The vertices of a whole line, and the most nodes that a cell's outline is taken from.
_VERTICES, _OUTLINE_NODES = 97, 2000
#: How far a line runs beyond its cell, as a share of the cell's diagonal.
_OVERHANG = 0.05


def cut_lines(network: Network, hierarchy: Hierarchy, tree: CellTree, cell: int) -> list[Floats]:
    """Return the parts of a cut that are near its cell, each as rows of (longitude, latitude)."""
    x, y, radius = tree.shape[cell].tolist()
    if not radius > 0:
        return []
    states = hierarchy.order[tree.ranks(cell)]
    states = np.append(
        states[:: len(states) // _OUTLINE_NODES + 1], states[-tree.separator[cell] :]
    )
    nodes = network.graph.node_of_state[states]
    places = np.column_stack(network.plane.project(network.lon[nodes], network.lat[nodes]))
    size = max(1.0, math.hypot(*np.ptp(places, axis=0)))
    middle = complex(*(places.min(axis=0) + places.max(axis=0)) / 2)
    outline = shapely.linestrings(places).convex_hull.buffer(_OVERHANG * size)
    steps = np.linspace(-1, 1, _VERTICES)
    if math.isinf(radius):
        upright = math.isnan(y)
        start = complex(x, middle.imag) if upright else complex(middle.real, y)
        curves = [start + steps * size * (1j if upright else 1)]
    else:
        centre, radii = complex(x, y), [radius, 2 * radius][: 1 + (hierarchy.separator == "ring")]
        # A circle may be far larger than its cell, so only the arc that faces it is sampled.
        facing = np.angle(middle - centre)
        turns = [math.pi if r < 2 * size else size / r for r in radii]
        curves = [
            centre + r * np.exp(1j * (facing + steps * turn))
            for r, turn in zip(radii, turns, strict=True)
        ]
    lines = shapely.linestrings(np.real(curves), np.imag(curves))
    return [
        np.column_stack(network.plane.unproject(*shapely.get_coordinates(piece).T))
        for piece in shapely.get_parts(shapely.intersection(lines, outline))
        if piece.length > 0
    ]
