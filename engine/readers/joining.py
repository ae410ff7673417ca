"""Joining drawn lines into edges: at shared vertices, at crossings, and across small gaps."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd
import pyproj
from scipy import sparse
from scipy.sparse.csgraph import minimum_spanning_tree

from roadshed.engine.arrays import Array, Flags, Floats
from roadshed.engine.network.connectivity import components
from roadshed.engine.network.contacts import TOUCH, SegmentSearch, SegmentSpots, nearest_of_each
from roadshed.engine.network.geometry import WGS84, Plane, Shapes, ground_distance, ground_lengths
from roadshed.protocol.errors import InputError

#: Vertices that agree to this many decimals of a degree, about 0.1 mm, are shared.
_DECIMALS = 9
_EARTH_DIAMETER = 12_700_000.0


class Vertices(NamedTuple):
    """The vertices of all lines in order. A line has at least two."""

    lon: Floats
    lat: Floats
    #: The line that it is on; these numbers rise.
    line: Array
    #: The row of the feature that the line came from.
    row: Array
    #: Vertices with the same number are joined.
    junction: Array
    #: Values less than 1 apart are one level. NaN is on no level, as in the middle of a ramp.
    level: Floats

    def select(self, which: Array) -> Vertices:
        return Vertices(*(column[which] for column in self))

    def is_end(self) -> Flags:
        changes = np.diff(self.line, prepend=-1, append=-1) != 0
        return changes[:-1] | changes[1:]

    def is_node(self) -> Flags:
        return self.is_end() | (np.bincount(self.junction)[self.junction] > 1)

    def edges(self, is_cut: Flags) -> tuple[Shapes, Array]:
        """Cut the lines at these vertices, ends included. Also return each new vertex's old one."""
        cuts = np.flatnonzero(is_cut)
        within = self.line[cuts[:-1]] == self.line[cuts[1:]]
        start, size = cuts[:-1][within], np.diff(cuts)[within] + 1
        first = np.concatenate([[0], np.cumsum(size)])
        old = np.arange(first[-1]) + np.repeat(start - first[:-1], size)
        return Shapes(first, self.lon[old], self.lat[old]), old


def join_vertices(lon: Floats, lat: Floats, line: Array, row: Array, level: Floats) -> Vertices:
    """Join lines wherever they share a vertex, on any level, and drop those without length."""
    lon_key = np.where(lon == -180, 180, lon).round(_DECIMALS) + 0.0
    place = pd.factorize(lon_key + 1j * (lat.round(_DECIMALS) + 0.0))[0]
    moves = (np.diff(place, prepend=-1) != 0) | (np.diff(line, prepend=-1) != 0)
    kept = moves & (np.bincount(line, moves)[line] > 1)
    return Vertices(lon, lat, line, row, place, level).select(kept)


def join_crossings(vertices: Vertices, crs: str) -> Vertices:
    """Join lines of one level wherever they cross or touch.

    A segment that is straight in the layer's ``crs`` is bent on the ground: in degrees, by 2 cm
    in a kilometre. A vertex that lies on it either way touches it.
    """
    for plane in (_DrawingPlane(vertices, crs), None):
        flat = _Flat(vertices, plane)
        one, other = flat.crossings()
        joins = np.abs(flat.level_at(one) - flat.level_at(other)) < 1
        if plane:
            joins &= np.min([*flat.to_vertices(one), *flat.to_vertices(other)], axis=0) <= TOUCH
        spots = SegmentSpots(
            *map(np.concatenate, zip(one.select(joins), other.select(joins), strict=True))
        )
        vertices, pinned, _ = flat.pin(spots)
        vertices = _merged(vertices, *vertices.junction[pinned].reshape(2, -1))
    return vertices


def overpasses(vertices: Vertices) -> Array:
    """Return the edges, numbered as by `Vertices.edges`, that cross above another."""
    flat = _Flat(vertices)
    one, other = flat.crossings()
    above = flat.level_at(one) - flat.level_at(other)
    upper = np.concatenate([one.vertex[above >= 1], other.vertex[above <= -1]])
    return np.unique(flat.shapes.line_of_vertex()[upper])


def join_gaps(vertices: Vertices, tolerance: float, file: str) -> Vertices:
    """Join line ends to the nearest spot of each line within ``tolerance`` metres on the ground.

    Nothing moves: each connector is a new line, numbered after the others, with its end's row.
    """
    flat = _Flat(vertices)
    end, spots, gap = _gaps(flat, tolerance, file)
    vertices, target, moved = flat.pin(spots)
    end = moved[end]
    needed = _needed_connectors(vertices, end, target, gap, tolerance)
    touching = needed & (gap <= TOUCH)
    vertices = _merged(vertices, *vertices.junction[np.array([end, target])[:, touching]])
    ends = np.column_stack([end, target])[needed & ~touching]
    connectors = vertices.select(ends.ravel())._replace(
        line=vertices.line[-1] + 1 + np.arange(ends.size) // 2,
        row=np.repeat(vertices.row[ends[:, 0]], 2),
    )
    return Vertices(*map(np.concatenate, zip(vertices, connectors, strict=True)))


class _DrawingPlane:
    """The coordinates that a layer was drawn in, scaled to about metres."""

    def __init__(self, vertices: Vertices, crs: str) -> None:
        drawn = pyproj.CRS.from_user_input(crs)
        self._transform = pyproj.Transformer.from_crs(WGS84, drawn, always_xy=True).transform
        self._is_geographic, self._west = drawn.is_geographic, vertices.lon[0] - 180
        self._scale = drawn.axis_info[0].unit_conversion_factor
        if self._is_geographic:  # any datum's degrees have the same straight lines
            self._scale = np.radians(_EARTH_DIAMETER / 2)

    def project(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        if self._is_geographic:
            x, y = (lon - self._west) % 360, lat
        else:
            x, y = self._transform(lon, lat)
        return x * self._scale, y * self._scale

    def unproject(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        x, y = x / self._scale, y / self._scale
        if self._is_geographic:
            return (x + self._west + 180) % 360 - 180, y
        # pyproj reads an array of one as a scalar.
        lon, lat = self._transform(np.tile(x, 2), np.tile(y, 2), direction="INVERSE")
        return lon[: len(x)], lat[: len(x)]


class _Flat:
    """The edges between the present junctions, in a plane."""

    def __init__(self, vertices: Vertices, plane: _DrawingPlane | None = None) -> None:
        self.vertices = vertices
        self.plane = plane or Plane.around(vertices.lon, vertices.lat)
        shapes, self.old = vertices.edges(vertices.is_node())
        self.shapes = shapes.moved(*self.plane.project(shapes.x, shapes.y))
        #: Differences of this within one edge are lengths along it.
        self.walked = np.zeros(len(self.old))
        step = np.hypot(np.diff(self.shapes.x), np.diff(self.shapes.y))
        step[shapes.first[1:-1] - 1] = 0
        np.cumsum(step, out=self.walked[1:])

    def degrees(self, spots: SegmentSpots) -> tuple[Floats, Floats]:
        return self.plane.unproject(*map(spots.interpolate, self.shapes[1:]))

    def crossings(self) -> tuple[SegmentSpots, SegmentSpots]:
        return SegmentSearch(self.shapes).crossings(self.vertices.junction[self.old])

    def to_vertices(self, spots: SegmentSpots) -> tuple[Floats, Floats]:
        """Return how far each spot is from the vertex before it, and from the one after."""
        step = self.walked[spots.vertex + 1] - self.walked[spots.vertex]
        return spots.share * step, (1 - spots.share) * step

    def level_at(self, spots: SegmentSpots, reach: Floats | float = TOUCH) -> Floats:
        """Return the level at each spot, which is that of a vertex within ``reach``."""
        low, high = self.vertices.level[self.old[[spots.vertex, spots.vertex + 1]]]
        is_near = np.minimum(*self.to_vertices(spots)) <= reach
        nearest = np.where(spots.share > 0.5, high, low)
        return np.where(is_near, nearest, low + spots.share * (high - low))

    def pin(self, spots: SegmentSpots) -> tuple[Vertices, Array, Array]:
        """Put a vertex at each spot that has none. Also return its index, and the old ones'."""
        vertices, before = self.vertices, self.old[spots.vertex]
        along, rest = self.to_vertices(spots)
        inner = np.flatnonzero((along > TOUCH) & (rest > TOUCH))
        inner = inner[np.lexsort((along[inner], before[inner]))]
        is_new = np.diff(before[inner], prepend=-1) != 0
        is_new[1:] |= np.diff(along[inner]) > TOUCH
        new = inner[is_new]
        junction = vertices.junction.max() + 1 + np.arange(len(new))
        added = (
            *self.degrees(spots.select(new)),
            vertices.line[before[new]],
            vertices.row[before[new]],
            junction,
            self.level_at(spots.select(new)),
        )
        count = len(vertices.line)
        moved = np.arange(count) + np.cumsum(np.bincount(before[new] + 1, minlength=count))
        pinned = moved[before + (spots.share > 0.5)]
        pinned[inner] = before[inner] + np.cumsum(is_new)
        columns = (
            np.insert(old, before[new] + 1, more) for old, more in zip(vertices, added, strict=True)
        )
        return Vertices(*columns), pinned, moved


def _gaps(flat: _Flat, tolerance: float, file: str) -> tuple[Array, SegmentSpots, Floats]:
    """Return line ends, the nearest spot of each edge within the tolerance, and the gaps."""
    vertices, shapes = flat.vertices, flat.shapes
    is_end, junction = vertices.is_end(), vertices.junction
    is_dead_end = is_end & (np.bincount(junction)[junction] == 1)
    ends = np.flatnonzero(is_end)
    level = np.nan_to_num(vertices.level[ends]).round()
    ends = ends[np.unique(junction[ends] + 1j * level, return_index=True)[1]]
    x, y = flat.plane.project(vertices.lon[ends], vertices.lat[ends])
    # The plane's scale grows away from its centre.
    radius = (tolerance + TOUCH) * (1.01 + (x * x + y * y) / _EARTH_DIAMETER**2)
    edge_of, found, count = shapes.line_of_vertex(), [], 0
    for point, spots, gap in SegmentSearch(shapes).near(x, y, radius):
        end, edge = ends[point], edge_of[spots.vertex]
        usable = np.abs(vertices.level[end] - flat.level_at(spots, radius[point])) < 1
        is_own = np.zeros(len(end), np.bool_)
        for side in (shapes.first[edge], shapes.first[edge + 1] - 1):
            along = np.abs(spots.interpolate(flat.walked) - flat.walked[side])
            usable |= is_dead_end[end] & is_dead_end[flat.old[side]] & (along <= radius[point])
            is_own |= (junction[flat.old[side]] == junction[end]) & (along <= 2 * radius[point])
        kept = np.flatnonzero(usable & ~is_own)
        kept = kept[nearest_of_each(point[kept] * len(shapes.first) + edge[kept], gap[kept])]
        found.append((end[kept], *spots.select(kept)))
        count += len(kept)
        if count > 20 * len(ends) + 1_000_000:
            raise InputError(
                "A tolerance of {tolerance} metres would join most lines of {file} to many "
                "others; use a smaller one",
                tolerance=f"{tolerance:g}",
                file=file,
            )
    end, vertex, share = map(np.concatenate, zip(*found, strict=True))
    spots = SegmentSpots(vertex, share)
    gap = ground_distance(vertices.lon[end], vertices.lat[end], *flat.degrees(spots))
    within = gap <= tolerance + TOUCH
    return end[within], spots.select(within), gap[within]


def _needed_connectors(
    vertices: Vertices, end: Array, target: Array, gap: Floats, tolerance: float
) -> Flags:
    """Choose the shortest connectors that join everything which short edges do not join already.

    A connector beside a short edge would undo its one-way rule, and add nothing else.
    """
    is_cut = vertices.is_node()
    is_cut[target] = True
    shapes, old = vertices.edges(is_cut)
    short = np.flatnonzero(ground_lengths(shapes) <= 2 * tolerance)
    sides = vertices.junction[old[[shapes.first[short], shapes.first[short + 1] - 1]]]
    cluster = _merged(vertices, *sides).junction
    low, high = np.sort([cluster[end], cluster[target]], axis=0)
    size = int(cluster.max()) + 1
    best = nearest_of_each(low * size + high, gap)
    best = best[low[best] != high[best]]
    best = best[np.argsort(gap[best], kind="stable")]
    # Ranks in place of gaps tell which connectors the forest keeps.
    ranks = (np.arange(1.0, len(best) + 1), (low[best], high[best]))
    forest = minimum_spanning_tree(sparse.csr_matrix(ranks, (size, size)))
    needed = np.zeros(len(end), np.bool_)
    needed[best[forest.data.astype(np.int64) - 1]] = True
    return needed


def _merged(vertices: Vertices, one: Array, other: Array) -> Vertices:
    size = int(vertices.junction.max()) + 1
    merged = components(size, one, other).astype(np.int64)
    return vertices._replace(junction=merged[vertices.junction])
