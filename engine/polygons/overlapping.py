"""Many sets of bands on one network, each drawn from the same Voronoi diagram.

`regions` samples the roads anew for each set of owners, so that every road is held exactly. Here
they are sampled once, evenly, and a set of bands only colours the samples. A band's edge may
therefore miss its place on a road by up to the samples' spacing.
"""

from __future__ import annotations

import numpy as np
import shapely

from roadshed.engine.arrays import NONE, Array, Flags, Floats, Ids
from roadshed.engine.kernels import kernel
from roadshed.engine.network.geometry import Shapes, length_until, segment_length
from roadshed.engine.network.model import Network
from roadshed.engine.polygons.borders import border_lines
from roadshed.engine.polygons.outline import polygonal, to_degrees
from roadshed.engine.polygons.regions import assembled, frame_of, mesh_of
from roadshed.engine.polygons.samples import (
    Stretches,
    in_equal_parts,
    point_keys,
    shape_facts,
    with_ground,
)
from roadshed.engine.sites.pieces import Pieces

#: The most metres between samples. They are closer as long as that makes no more than so many.
SPACING, _AMPLE = 20.0, 100_000
#: Roads over this many metres from any that is reached are sampled so many times more sparsely.
_SURROUNDINGS, _SPARSER = 500.0, 20


class RoadCells:
    """The ground that goes with each short stretch of road. Threads may share it."""

    def __init__(
        self, network: Network, reached: Ids, ground: shapely.MultiPolygon, frontage: bool
    ) -> None:
        """Prepare for bands on the edges in ``reached``, of which there is one at least."""
        shapes, count = network.plane_shapes, network.edge_count
        self._network, self._ground, self._frame = network, ground, frame_of(network, ground)
        edges = np.arange(count, dtype=np.int32)
        parts = Stretches(edges, np.zeros(count), np.ones(count), edges)
        if frontage:
            parts = with_ground(network, parts)
            parts = parts.take(np.argsort(parts.edge, kind="stable"))
        lengths = shape_facts(shapes)[1]
        metres = (parts.end - parts.start) * lengths[parts.edge]
        is_near = _surroundings(shapes, lengths, reached)[parts.edge]
        self._spacing = float(np.clip(metres[is_near].sum() / _AMPLE, SPACING / 40, SPACING))
        counts = metres // np.where(is_near, self._spacing, _SPARSER * SPACING) + 1
        parts = in_equal_parts(parts, counts.astype(np.intp))
        self._fraction = (parts.start + parts.end) / 2
        self._first = np.searchsorted(parts.edge, np.arange(count + 1))
        places = _places(shapes, self._first, self._fraction)
        # Roads that coincide share their samples, which take the lowest of their bands.
        _, kept, self._point = np.unique(point_keys(places), True, True)
        order = np.argsort(kept)  # back along the roads, where memory is read in order
        self._point = np.argsort(order)[self._point]
        self._mesh = mesh_of(places[kept[order]].view(np.float64).reshape(-1, 2), self._frame)

    def polygons(self, pieces: Pieces) -> dict[int, shapely.MultiPolygon]:
        """Do what `region_polygons` does. Edges that no one owns may be missing from the pieces."""
        network, mesh = self._network, self._mesh
        owner = np.full(len(mesh.xy), NONE, np.int32)
        _colour(pieces, self._first, self._fraction, self._point, owner)
        borders = border_lines(mesh, owner, np.zeros(len(owner), np.bool_), self._spacing / 8)
        if not len(borders):
            return {}
        # GEOS indexes a geometry when it first needs to, so each thread takes copies.
        frame, ground = shapely.from_wkb(shapely.to_wkb([self._frame, self._ground]))
        box = shapely.box(*shapely.total_bounds(borders) + SPACING * np.array([-1, -1, 1, 1]))
        if (box := box.intersection(frame)).is_empty:
            return {}
        area = polygonal(ground.intersection(to_degrees(network, box)))
        return {} if area.is_empty else assembled(network, mesh, owner, borders, frame, area)


def _surroundings(shapes: Shapes, lengths: Floats, reached: Ids) -> Flags:
    """Mark the edges that pass a square of a coarse grid at or beside one that is reached."""
    counts = (2 * lengths // _SURROUNDINGS + 1).astype(np.int64)
    first = np.append(0, np.cumsum(counts))
    edge = np.repeat(np.arange(len(counts)), counts)
    places = _places(shapes, first, (np.arange(len(edge)) - first[edge] + 0.5) / counts[edge])
    x, y = ((own // _SURROUNDINGS).astype(np.int64) for own in (places.real, places.imag))
    square, around = (x << 32) + y, np.add.outer(np.arange(-1, 2) << 32, np.arange(-1, 2))
    near = np.add.outer(np.unique(square[np.isin(edge, reached)]), around)
    return np.logical_or.reduceat(np.isin(square, near), first[:-1])


@kernel
def _places(shapes: Shapes, first: Array, fraction: Floats) -> Array:
    """Return, as x + iy, the places at each edge's fractions, which rise."""
    places = np.empty(len(fraction), np.complex128)
    for edge in range(len(first) - 1):
        v, last, walked = shapes.first[edge], shapes.first[edge + 1] - 1, 0.0
        total = length_until(shapes, edge, last)
        for i in range(first[edge], first[edge + 1]):
            while walked + segment_length(shapes, v) < fraction[i] * total and v < last - 1:
                walked, v = walked + segment_length(shapes, v), v + 1
            share = (fraction[i] * total - walked) / max(segment_length(shapes, v), 1e-12)
            a, b = complex(shapes.x[v], shapes.y[v]), complex(shapes.x[v + 1], shapes.y[v + 1])
            places[i] = a + min(share, 1.0) * (b - a)
    return places


@kernel
def _colour(pieces: Pieces, first: Array, fraction: Floats, point: Array, owner: Ids) -> None:
    """Give each point the least owner among the pieces that its samples lie on."""
    for piece in range(len(pieces.edge)):
        own = pieces.owner[piece]
        for i in range(first[pieces.edge[piece]], first[pieces.edge[piece] + 1]):
            is_on = own != NONE and pieces.start[piece] <= fraction[i] <= pieces.end[piece]
            if is_on and (owner[point[i]] == NONE or own < owner[point[i]]):
                owner[point[i]] = own
