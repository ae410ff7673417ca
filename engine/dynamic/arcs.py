"""Separating circles as lines to draw: of each, only the arcs within the cell that it parts."""

from __future__ import annotations

import math

import numpy as np
import shapely

from roadshed.engine.arrays import Array
from roadshed.engine.dynamic.ground import PlaceTree, in_degrees
from roadshed.engine.dynamic.spheres import Separator
from roadshed.engine.separators.circles import Circle, signed_distance

#: A circle so many times larger than its cell is drawn at that size; both look straight.
_FLAT = 1e4


def separator_arcs(places: PlaceTree, levels: int | None) -> tuple[list[Separator], Array]:
    """Return the circles of the first ``levels``, and a multi-line in degrees for each.

    The root's cell is the box around all places, with a margin.
    """
    separators = places.tree.separators(levels)
    if not separators:
        return [], np.empty(0, object)
    low, high = places.box()
    margin = 0.05 * max(high - low) + 1
    cells: dict[tuple[bool, ...], shapely.Geometry] = {
        (): shapely.box(*low - margin, *high + margin)
    }
    arcs = np.full(len(separators), shapely.MultiLineString(), object)
    for i, (path, circle, _, _) in enumerate(separators):
        cell = inside = outside = cells.pop(path)
        if not cell.is_empty:
            disk = _disk(circle, cell.bounds)
            inside, outside = _areas(cell.intersection(disk)), _areas(cell.difference(disk))
            lines = shapely.get_parts(disk.exterior.intersection(cell))
            arcs[i] = shapely.multilinestrings(lines[shapely.length(lines) > 0]) or arcs[i]
        cells[(*path, True)], cells[(*path, False)] = inside, outside
    return separators, in_degrees(places.plane, arcs)


def _areas(shape: shapely.Geometry) -> shapely.MultiPolygon:
    return shapely.MultiPolygon([part for part in shapely.get_parts(shape) if part.area > 0])


def _disk(circle: Circle, bounds: tuple[float, ...]) -> shapely.Polygon:
    """Return a circle's inside as a polygon whose corners are close together within a box."""
    low, high = np.reshape(bounds, (2, 2))
    middle, size = (low + high) / 2, math.dist(low, high)
    slope = 2 * circle.a * (middle - (circle.x, circle.y)) + (circle.bx, circle.by)
    facing = math.atan2(slope[1], slope[0])
    outward = np.array([math.cos(facing), math.sin(facing)])
    on_circle = middle - signed_distance(circle, *middle.tolist()) * outward
    steepness = math.sqrt(max(1e-12, circle.bx**2 + circle.by**2 - 4 * circle.a * circle.c))
    radius = 1 / max(2 * circle.a / steepness, 1 / (_FLAT * size))
    near = min(3.0, 2 * size / radius)
    turns = [*np.linspace(-near, near, 96), *np.linspace(near, 2 * math.pi - near, 8)[1:-1]]
    rim = np.column_stack([np.cos(np.add(turns, facing)), np.sin(np.add(turns, facing))])
    return shapely.Polygon(on_circle + radius * (rim - outward))
