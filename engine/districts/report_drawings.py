"""The map and the chart of a plan's report, as SVG."""

from __future__ import annotations

import math
from html import escape, unescape

import numpy as np
import shapely
from numpy.typing import ArrayLike

from roadshed.engine.arrays import Array, Floats
from roadshed.engine.districts.solution import Solution
from roadshed.engine.polygons.outline import to_plane
from roadshed.protocol.palette import NO_SITE_COLOUR

#: The side of the map and of the chart, in their own pixels.
_SIDE = 440
#: The moves that get a number on the map and in the table.
NUMBERED = 30


def _short(name: str, most: int) -> str:
    return escape(name if len(name) <= most else name[: most - 1] + "\N{HORIZONTAL ELLIPSIS}")


def _svg(title: str, parts: list[str]) -> str:
    box = f"0 0 {_SIDE} {_SIDE}"
    return f'<svg viewBox="{box}" role="img"><title>{title}</title>{"".join(parts)}</svg>'


def _frame(solution: Solution, flat: Array) -> Floats:
    """Return two corners around it all, unless a few far units such as a ferry's port dwarf it."""
    whole, placed = shapely.total_bounds(flat).reshape(2, 2), solution.units.placed
    rows = np.flatnonzero(solution.district >= 0)
    if len(rows) <= 1000:
        return whole
    xy = solution.index.network.plane.project(placed.lon[rows], placed.lat[rows])
    core = np.percentile(xy, [0.1, 99.9], axis=1)
    return core if np.ptp(whole, axis=0).max() > 2 * np.ptp(core, axis=0).max() else whole


def plan_map(
    solution: Solution, shapes: Array, shades: list[str], moved: Array | None = None
) -> str:
    """Draw the districts. What has ``moved`` is striped in its former colour, and numbered."""
    network, centres = solution.index.network, solution.centres
    everything: list[ArrayLike] = [
        shapes,
        shapely.points(centres.lon, centres.lat),
        [] if moved is None else moved,
    ]
    flat = to_plane(network, np.concatenate(everything))
    corners = _frame(solution, flat)
    if moved is not None and np.isfinite(near := shapely.total_bounds(flat[-len(moved) :])).all():
        # Close in on what moves, with some of its surroundings.
        around = near.reshape(2, 2) + np.ptp(corners, axis=0).max() * np.array([[-0.1], [0.1]])
        corners = np.clip(around, *corners)
    scale = (_SIDE - 40) / max(np.ptp(corners, axis=0).max(), 1.0)

    def to_pixels(xy: Floats) -> Floats:
        return (xy - corners.mean(axis=0)) * [scale, -scale] + _SIDE / 2

    pixels = shapely.simplify(shapely.transform(flat, to_pixels), 0.2)
    areas, dots, patches = np.split(pixels, [len(shapes), 2 * len(shapes)])
    opacity = 0.55 if moved is None else 0.3
    parts = [_area(area, shade, opacity) for area, shade in zip(areas, shades, strict=True)]
    for row, patch in enumerate(patches):
        source, target = solution.moves.source[row], solution.moves.target[row]
        former = shades[source] if source < len(shades) else NO_SITE_COLOUR
        parts.append(
            f'<pattern id="m{row}" width="4" height="4" patternUnits="userSpaceOnUse" '
            f'patternTransform="rotate(45)"><rect width="4" height="4" fill="{shades[target]}"/>'
            f'<rect width="1.6" height="4" fill="{former}"/></pattern>'
        )
        parts.append(_area(patch, f"url(#m{row})", 1.0))
    for dot, shade, is_outside in zip(dots, shades, solution.is_outside, strict=True):
        ring = 'stroke="#d00" stroke-width="2"' if is_outside else 'stroke="#000"'
        parts.append(f'<circle cx="{dot.x:.1f}" cy="{dot.y:.1f}" r="3.5" fill="{shade}" {ring}/>')
    taken: list[shapely.Polygon] = []
    for row, patch in enumerate(patches[:NUMBERED]):
        if patch is not None and not patch.is_empty:
            at = max(shapely.get_parts(patch), key=lambda own: own.area).representative_point()
            parts.append(_label(str(row + 1), at.x, at.y + 4, taken, ' font-weight="bold"'))
    for dot, name in zip(dots, centres.names, strict=True):
        parts.append(_label(_short(name, 18 if len(dots) <= 25 else 10), dot.x, dot.y - 7, taken))
    if not network.about.schematic:
        metres = 10.0 ** math.floor(math.log10(150 / scale))
        length = f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"
        parts.append(f'<path d="M10,430v4h{metres * scale:.1f}v-4" fill="none" stroke="#222"/>')
        parts.append(f'<text x="10" y="425">{length}</text>')
    return _svg("Map of the districts" if moved is None else "Map of who moves", parts)


def _area(area: shapely.Geometry | None, fill: str, opacity: float) -> str:
    rings = map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts([area])))
    path = "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in ring) + "Z" for ring in rings)
    return (
        f'<path d="{path}" fill="{fill}" fill-opacity="{opacity}" fill-rule="evenodd" '
        'stroke="#333" stroke-width=".7" stroke-linejoin="round"/>'
    )


def _label(text: str, x: float, y: float, taken: list[shapely.Polygon], style: str = "") -> str:
    """Write above a place or else below it, unless other labels have ``taken`` both."""
    half = 2.9 * len(unescape(text)) + 1
    for base in (y, y + 22):
        box = shapely.box(x - half, base - 9, x + half, base + 1)
        if not any(map(box.intersects, taken)):
            taken.append(box)
            at = f'x="{x:.1f}" y="{base:.1f}" text-anchor="middle"{style}'
            halo = 'stroke="#fff" stroke-width="3" stroke-linejoin="round"'
            return f"<text {at} {halo}>{text}</text><text {at}>{text}</text>"
    return ""


def deviation_chart(solution: Solution, shades: list[str]) -> str:
    """Draw each district's deviation over the band that is allowed."""
    target = np.where(solution.bounds.target > 0, solution.bounds.target, np.nan)
    low, high = (np.nan_to_num(bound / target - 1) for bound in solution.bounds[1:])
    deviation = np.nan_to_num(solution.figures.deviation)
    most = float(np.abs([low, high, deviation]).max()) or 0.01
    middle, half, step = 260, 140, (_SIDE - 40) / max(len(shades), 8)
    scale, bottom, parts = half / most, 10 + step * len(shades), []

    def bar(start: float, end: float, top: float, height: float, fill: str) -> str:
        x, width = middle + scale * min(start, end), scale * abs(end - start)
        size = f'width="{width:.1f}" height="{height:.1f}"'
        return f'<rect x="{x:.1f}" y="{top:.1f}" {size} fill="{fill}"/>'

    for i, (name, shade) in enumerate(zip(solution.centres.names, shades, strict=True)):
        top, size = 10 + i * step, min(11.0, step)
        parts += [
            bar(low[i], high[i], top, step + 0.5, "#ececec"),
            bar(0, deviation[i], top + 0.2 * step, 0.6 * step, shade),
            f'<text x="{middle - half - 8}" y="{top + step / 2 + size / 3:.1f}" text-anchor="end" '
            f'style="font-size:{size:.1f}px">{_short(name, 16)}</text>',
        ]
    parts.append(f'<path d="M{middle},10V{bottom:.1f}" stroke="#222"/>')
    for way, text in ((-1, f"{-most:.2%}"), (0, "0"), (1, f"{most:+.2%}")):
        at = f'x="{middle + way * half}" y="{bottom + 16:.1f}"'
        parts.append(f'<text {at} text-anchor="middle">{text}</text>')
    return _svg("Deviation of each district", parts)
