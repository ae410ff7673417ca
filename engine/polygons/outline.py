"""The ground that a network covers.

The roads are drawn on a grid and widened by a margin of three quarters of their mean spacing. Bays
and channels narrower than eight margins are closed, small holes are filled, and the staircase
around the cells is smoothed. The grid has a bounded size, so the margin is at least 1/500 of the
network's extent: one stray road on another continent coarsens the whole outline.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from roadshed.engine.arrays import Array, Flags, Floats
from roadshed.engine.kernels import kernel
from roadshed.engine.network.geometry import Shapes, segment_length, straight_shapes
from roadshed.engine.network.model import Network

_LEAST_MARGIN = 20.0  # metres
_GRID_SIDE = 2000
# In cells: the margin, the radius of the disk that must fit into a bay, and the smallest hole.
_MARGIN, _BAY, _HOLE_AREA = 4, 16, 80**2
# Metres from the network's centre: a pole is near within the first, and never beyond the last.
_POLAR_NEAR, _POLAR_FARTHEST = 50_000.0, 1_000_000.0
# Degrees: half the width of a polar slit, its radius at the pole, and the longitudes in a segment.
_SLIT_DEGREES, _POLE_DEGREES, _POLAR_STEP = 5e-4, 2e-6, 0.25


def network_outline(network: Network) -> shapely.MultiPolygon:
    """Return a smooth, concave outline of all roads, in degrees, with a part for each island."""
    if network.edge_count:
        shapes = network.plane_shapes
    else:
        nodes = np.arange(network.node_count, dtype=np.int32)
        shapes = straight_shapes(*network.plane.project(network.lon, network.lat), nodes, nodes)
    extent = max(np.ptp(shapes.x), np.ptp(shapes.y), _LEAST_MARGIN)
    coarse = extent / 50
    covered, _, length = _draw(shapes, coarse)
    spacing = 2 * np.count_nonzero(covered) * coarse**2 / max(length, extent)
    cell = max(max(0.75 * spacing, _LEAST_MARGIN) / _MARGIN, extent / _GRID_SIDE)

    roads, corner, _ = _draw(shapes, cell)
    ground = ~_widened(~_widened(roads, _BAY), _BAY - _MARGIN)
    outline = shapely.MultiPolygon([_smoothed(part) for part in shapely.get_parts(_cells(ground))])
    outline = shapely.transform(outline, lambda xy: corner + cell * xy)
    return polygonal(to_degrees(network, outline))


def is_polar(network: Network) -> bool:
    """Tell whether a pole is so near that the network's ground may reach or surround it."""
    (x,), (y,) = network.plane.project(0.0, np.copysign(90.0, network.lat[0]))
    if (distance := np.hypot(x, y)) > _POLAR_FARTHEST:
        return False
    reach = np.hypot(*network.plane.project(network.lon, network.lat)).max()
    return bool(distance < _POLAR_NEAR + 2 * reach)


def polar_window(network: Network, *, gaps: int = 2) -> shapely.Polygon:
    """Return, in degrees, the half of the Earth about the network's pole, less a narrow slit.

    The slit runs along the antimeridian and round the pole, where degrees are not continuous. Lines
    are cut at a narrower one than areas, so that they still cross an area's edge.
    """
    lon, top = 180 - gaps * _SLIT_DEGREES, 90 - gaps * _POLE_DEGREES
    around, down = np.linspace(-lon, lon, 721), 90 - np.geomspace(90 - top, 89, 2000)
    ring = np.vstack(
        [
            np.column_stack(np.broadcast_arrays(*side))
            for side in ((around, top), (lon, down), (-around, down[-1]), (-lon, down[::-1]))
        ]
    )
    return shapely.Polygon(ring * [1, np.sign(network.lat[0])])


def to_plane(network: Network, geometry: Any) -> Any:
    """Convert geometries from degrees to the network's plane, vertex by vertex."""
    return shapely.transform(geometry, network.plane.project, interleaved=False)


def to_degrees(network: Network, geometry: shapely.Geometry) -> shapely.Geometry:
    """Convert a geometry from the network's plane. At the antimeridian longitudes run past 180.

    Near a pole they cannot, so there the geometry is cut open along the antimeridian.
    """
    if is_polar(network):
        return _to_polar_degrees(network, geometry)

    def convert(xy: Floats) -> Floats:
        lon, lat = network.plane.unproject(*xy.T)
        return np.column_stack([lon + 360 * np.rint((network.lon[0] - lon) / 360), lat])

    # A long line that is straight in the plane is a curve in degrees.
    step = max(250.0, geometry.envelope.length / 10_000)
    return shapely.transform(shapely.segmentize(geometry, step), convert)


def _to_polar_degrees(network: Network, geometry: shapely.Geometry) -> shapely.Geometry:
    is_area = shapely.get_dimensions(geometry) == 2
    window = to_plane(network, polar_window(network, gaps=2 if is_area else 1))
    parts = shapely.get_parts((polygonal(geometry) if is_area else geometry).intersection(window))
    parts = parts[(shapely.get_dimensions(parts) == 1 + is_area) & ~shapely.is_empty(parts)]

    def convert(line: shapely.Geometry) -> Floats:
        xy = shapely.get_coordinates(shapely.segmentize(line, max(250.0, line.length / 10_000)))
        for _ in range(30):  # the nearer the pole, the more a straight line bends in degrees
            lon, lat = network.plane.unproject(*xy.T)
            if not len(wide := np.flatnonzero(np.abs(np.diff(lon)) > _POLAR_STEP)):
                break
            xy = np.insert(xy, wide + 1, (xy[wide] + xy[wide + 1]) / 2, axis=0)
        return np.column_stack([lon, lat])

    if not is_area:
        return shapely.MultiLineString([convert(line) for line in parts])
    return polygonal(
        shapely.MultiPolygon(
            [(convert(part.exterior), list(map(convert, part.interiors))) for part in parts]
        )
    )


def polygonal(geometry: shapely.Geometry) -> shapely.MultiPolygon:
    """Return the area of any geometry, mended if it is invalid."""
    mended = shapely.force_2d(geometry)
    if not mended.is_valid:  # asking takes a tenth of the time that mending does
        mended = shapely.make_valid(mended, method="structure")
    parts = shapely.get_parts(shapely.get_parts(mended))
    return joined(parts[(shapely.get_dimensions(parts) == 2) & ~shapely.is_empty(parts)])


def joined(polygons: Array) -> shapely.MultiPolygon:
    """Return the union of valid polygons."""
    whole = shapely.MultiPolygon(list(polygons))
    if whole.is_valid:
        return whole
    return shapely.MultiPolygon(list(shapely.get_parts(shapely.union_all(polygons))))


def _draw(shapes: Shapes, cell: float) -> tuple[Flags, Floats, float]:
    """Return the cells, by x and y, that hold a road, the grid's corner, and the roads' length."""
    border = (_BAY + 2) * cell
    corner = np.array([shapes.x.min(), shapes.y.min()]) - border
    size = (np.array([shapes.x.max(), shapes.y.max()]) + border - corner) / cell
    grid = np.zeros(size.astype(int) + 1, np.bool_)
    return grid, corner, _mark(shapes, corner, cell, grid)


@kernel
def _mark(shapes: Shapes, corner: Floats, cell: float, grid: Flags) -> float:
    total = 0.0
    for line in range(len(shapes.first) - 1):
        for v in range(shapes.first[line], shapes.first[line + 1] - 1):
            length = segment_length(shapes, v)
            total += length
            steps = int(length / cell) + 1
            for step in range(steps + 1):
                x = shapes.x[v] + (shapes.x[v + 1] - shapes.x[v]) * step / steps
                y = shapes.y[v] + (shapes.y[v + 1] - shapes.y[v]) * step / steps
                grid[int((x - corner[0]) / cell), int((y - corner[1]) / cell)] = True
    return total


@kernel
def _widened(grid: Flags, radius: int) -> Flags:
    """Mark the cells within ``radius`` of a marked one."""
    wide, (width, height) = grid.copy(), grid.shape
    half = np.sqrt(radius**2 - np.arange(-radius, radius + 1) ** 2).astype(np.int64)
    # Each run of marked cells in a column marks a run in each column near it.
    for x in range(width):
        low = 0
        for y in range(height + 1):
            if y < height and grid[x, y]:
                continue
            if low < y:
                for near in range(max(0, x - radius), min(width, x + radius + 1)):
                    more = half[near - x + radius]
                    wide[near, max(0, low - more) : y + more] = True
            low = y + 1
    return wide


def _cells(grid: Flags) -> shapely.Geometry:
    """Return the union of the marked cells, none of which is at the grid's edge."""
    x, y = np.nonzero(grid[:, 1:] != grid[:, :-1])
    return shapely.union_all(shapely.box(x[::2], y[::2] + 1, x[::2] + 1, y[1::2] + 1))


def _smoothed(polygon: shapely.Polygon) -> shapely.Polygon:
    holes = [ring for ring in polygon.interiors if shapely.Polygon(ring).area >= _HOLE_AREA]
    rings = [
        _blurred(shapely.get_coordinates(shapely.segmentize(ring, 1))[:-1])
        for ring in (polygon.exterior, *holes)
    ]
    return shapely.Polygon(rings[0], rings[1:]).simplify(0.05)


def _blurred(ring: Floats) -> Floats:
    """Replace each vertex by a Gaussian mean of those around it, three vertices wide."""
    weights = np.exp(-0.5 * (np.arange(-12, 13) / 3) ** 2)
    around = ring.take(np.arange(-12, len(ring) + 12), axis=0, mode="wrap")
    return np.column_stack([np.convolve(own, weights / weights.sum(), "valid") for own in around.T])
