"""A view of the map as a picture of road samples, which any colouring then only looks up.

Once for each pan or zoom, the roads are sampled at every pixel that they cross, and every pixel
is given its nearest sample, or that of the road which is drawn on it. A frame then costs the same
whatever the network's size.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple, TypedDict

import numpy as np

from roadshed.engine.arrays import NONE, Array, Floats, Ids
from roadshed.engine.kernels import inline, kernel, lean_kernel, u32
from roadshed.engine.live.culling import EdgeCells
from roadshed.engine.live.pens import Pens
from roadshed.engine.live.sampling import BESIDE, Samples, sample_roads
from roadshed.engine.network.classes import FERRY
from roadshed.engine.network.geometry import cut_shapes
from roadshed.engine.network.model import Network
from roadshed.engine.network.snapping import takes_ground
from roadshed.engine.network.spots import Ends, Spots, ends_of
from roadshed.protocol.live import View

#: A painted pixel is ``SHADES * colour + shade``. Shade 0 is the tinted area, and the last is the
#: middle of a road. Colour 0 is clear, and the last colour is the border between two owners.
SHADES = 4
MAX_COLOURS = 256 // SHADES - 2
BORDER = 256 - SHADES
#: Roads outside the view still tint it, if they are within this many logical pixels.
_MOST_MARGIN = 96
#: The way from a pixel to its road is kept in this many steps of the reach.
_LEG_STEPS = 255
_DEPTHS = 256 // SHADES
_SAME_ROAD = 3


class Ramp(TypedDict):
    """The legend of a shading by value."""

    colours: Sequence[str]
    low: float
    high: float
    unit: str


class Bands(Ramp):
    """The legend of a shading by bands of cost."""

    #: Where each colour's band ends. The last is infinite unless there is a limit.
    breaks: list[float]


class Scale(NamedTuple):
    """How a picture's pixels measure on the ground."""

    #: (a, b, c, d): a step of x columns and y rows is ``a x + b y`` and ``c x + d y`` metres.
    to_metres: tuple[float, float, float, float]
    #: How far from a road the ground is tinted, in metres.
    reach: float

    @property
    def metres_per_pixel(self) -> float:
        a, b, c, d = self.to_metres
        return abs(a * d - b * c) ** 0.5


class Frame(TypedDict):
    """A painted view."""

    pixels: Array
    colours: list[str]
    legend: Ramp | None
    #: The places in the palette of the sites whose colour is new.
    site_colours: dict[str, int]


class Raster:
    """The road samples of one view."""

    def __init__(
        self, network: Network, cells: EdgeCells, view: View, scale: Scale, pens: Pens
    ) -> None:
        """``cells`` are in the view's CRS. Without any strength in ``pens``, no line is drawn."""
        self.view, self.scale, self._network = view, scale, network
        reach = scale.reach / scale.metres_per_pixel
        margin = 8 + 2 * int(min(1.5 * reach, _MOST_MARGIN * view.density) / 2)
        size = (view.height + 2 * margin, view.width + 2 * margin)
        a, b, c, d, e, f = map(float, view.to_pixel)
        to_pixel = (a, b, c + margin, d, e, f + margin)
        edges, plane = cells.within(to_pixel, size), network.plane_shapes
        on_road, found = sample_roads(cells.shapes, plane, edges, pens, to_pixel, size)
        edge, fraction = found.edge, found.fraction
        metres = scale.metres_per_pixel
        depth = BESIDE.submit(_draw_roads, on_road, found, network.length, metres, pens)
        has_ground = _have_ground(network, pens.kind, edge, fraction)
        nearest = _spread(found.xy, has_ground, size)
        #: Per pixel: its sample (the count of samples for none), its shade, and its way to that.
        self.sample, self._shade, self._leg, used = _crop(
            nearest, on_road, depth.result(), found.xy, scale, margin
        )
        #: The samples that no border runs along: it parts ground, and only where lines are drawn.
        self._borderless = np.flatnonzero(~(has_ground[used] & pens.strength.any()))
        edge, fraction = edge[used], fraction[used]
        self.spots = Spots(np.full_like(edge, NONE), edge, fraction, np.zeros(len(edge)))
        self._ends: dict[bool, Ends] = {}

    def ends(self, *, leaving: bool) -> Ends:
        """Return the ways between each sample and the graph."""
        if leaving not in self._ends:
            self._ends[leaving] = ends_of(self._network, self.spots, leaving=leaving)
        return self._ends[leaving]

    def paint(self, colour: Array, owner: Array, colours: list[str]) -> Frame:
        """Return the picture to send, given each sample's place in ``colours`` and its owner.

        There may be `MAX_COLOURS`; NONE is clear. A line parts owners other than NONE.
        """
        codes = _codes(colour.astype(np.int32, copy=False), owner.astype(np.int32, copy=False))
        codes[self._borderless] &= 255
        pixels = _paint(self.sample, self._shade, codes)
        return {"pixels": pixels, "colours": colours, "legend": None, "site_colours": {}}

    def paint_plain(self, colours: list[str]) -> Frame:
        """Return the picture with every road in the first of ``colours``."""
        first = np.zeros(self.spots.size, np.int32)
        return self.paint(first, first + NONE, colours)

    def add_legs(self, frame: Frame, cost: Floats, breaks: Floats, colour: Array) -> None:
        """Recolour the ground whose way to the road takes it past one of the rising ``breaks``.

        ``cost`` is that of each sample, and ``colour[i]`` is for what lies beyond ``breaks[i]``.
        """
        if rate := self._network.about.leg_rate * self.scale.reach / _LEG_STEPS:
            ends, values = np.append(breaks, np.inf), ((colour + 1) * SHADES).astype(np.uint8)
            _add_legs(frame["pixels"], self.sample, self._leg, cost, rate, ends, values)


class Strip(Raster):
    """A picture with one pixel for each of some spots, from which their colours can be read."""

    def __init__(self, network: Network, view: View, spots: Spots) -> None:
        self.view, self.scale, self._network = view, Scale((1.0, 0.0, 0.0, 1.0), 1.0), network
        self.spots, self._ends, self._borderless = spots, {}, np.arange(spots.size)
        self.sample = np.arange(spots.size, dtype=np.int32)[None, :]
        self._shade = self._leg = np.zeros(self.sample.shape, np.uint8)


def _have_ground(network: Network, kind: Array, edge: Ids, fraction: Floats) -> Array:
    """Tell which samples give their colour to the ground. A ferry or a tunnel never does."""
    has = np.ones(len(edge), np.bool_)
    if len(network.no_frontage) and len(rows := np.flatnonzero(network.no_frontage[edge])):
        own, share = edge[rows], fraction[rows]
        first, x, y = cut_shapes(network.plane_shapes, own, share, share)
        is_road = kind[own] < FERRY
        has[rows] = is_road & takes_ground(network, own, x[first[:-1]], y[first[:-1]])
    return has


@inline
def _square(xy: Array, sample: int, x: float, y: float) -> float:
    return (xy[u32(sample), 0] - x) ** 2 + (xy[u32(sample), 1] - y) ** 2


@kernel
def _spread(xy: Array, has_ground: Array, size: tuple[int, int]) -> Ids:
    """Give every block of 2 by 2 pixels its nearest sample, in one pass down and one up."""
    rows, columns = size[0] // 2 + 1, size[1] // 2 + 1
    nearest = np.full((rows, columns), NONE, np.int32)
    squares = np.full((rows, columns), np.inf, np.float32)
    for sample in np.flatnonzero(has_ground):
        i, j = int(xy[sample, 1]) // 2, int(xy[sample, 0]) // 2
        square = _square(xy, int(sample), 2.0 * j + 1, 2.0 * i + 1)
        if square < squares[i, j]:
            nearest[i, j], squares[i, j] = sample, square
    for way in (1, -1):
        for i in range(1, rows - 1) if way == 1 else range(rows - 2, 0, -1):
            here, before, y = nearest[i], nearest[i - way], 2.0 * i + 1
            for j in range(1, columns - 1) if way == 1 else range(columns - 2, 0, -1):
                best, least = here[u32(j)], squares[i, u32(j)]
                for other in (
                    here[u32(j - way)],
                    before[u32(j - 1)],
                    before[u32(j)],
                    before[u32(j + 1)],
                ):
                    if other != NONE:
                        square = _square(xy, other, 2.0 * j + 1, y)
                        if square < least:
                            best, least = other, square
                here[u32(j)], squares[i, u32(j)] = best, least
    return nearest


@kernel
def _draw_roads(on_road: Ids, samples: Samples, length: Floats, metres: float, pens: Pens) -> Array:
    """Stamp a dot for each sample, which takes the pixels of ``on_road`` that it covers.

    Return each pixel's shade times `_DEPTHS`, plus how deep it lies in its dot. The greatest wins,
    so a wide road runs over a narrow one, and along one road each pixel gets its nearest sample.
    """
    rows, columns = on_road.shape
    depth, deepest = np.zeros((rows, columns), np.uint8), pens.half_width.max() + 0.5
    for sample in range(len(samples.edge)):
        x, y, edge = samples.xy[sample, 0], samples.xy[sample, 1], samples.edge[sample]
        kind = pens.kind[edge]
        radius, dash = pens.half_width[kind] + 0.5, pens.dash[kind]
        strength = pens.strength[kind] * (SHADES - 1)
        if strength < 0.5:
            continue
        if dash > 0 and samples.fraction[sample] * length[edge] / metres % dash > 0.5 * dash:
            continue
        for i in range(max(int(y - radius + 0.5), 0), min(int(y + radius + 0.5), rows)):
            for j in range(max(int(x - radius + 0.5), 0), min(int(x + radius + 0.5), columns)):
                inside = radius - np.sqrt((x - j - 0.5) ** 2 + (y - i - 0.5) ** 2)
                shade = int(min(inside, 1.0) * strength + 0.5)
                own = shade * _DEPTHS + int(inside * ((_DEPTHS - 1) / deepest))
                if shade > 0 and own > depth[i, u32(j)]:
                    on_road[i, u32(j)], depth[i, u32(j)] = sample, own
    return depth


def _crop(
    nearest: Ids, on_road: Ids, depth: Array, xy: Array, scale: Scale, margin: int
) -> tuple[Ids, Array, Array, Ids]:
    """Drop the margin. Return each pixel's sample, shade and leg, and the samples that show."""
    size = depth.shape[0] - 2 * margin, depth.shape[1] - 2 * margin
    pixels = np.empty(size, np.int32), np.zeros(size, np.uint8), np.zeros(size, np.uint8)
    fill = partial(_fill_rows, nearest, on_road, depth, xy, scale, margin, pixels)
    lower = BESIDE.submit(fill, size[0] // 2, size[0])
    fill(0, size[0] // 2)
    lower.result()
    return *pixels, _renumber(pixels[0].ravel(), len(xy))


@lean_kernel
def _fill_rows(
    nearest: Ids,
    on_road: Ids,
    depth: Array,
    xy: Array,
    scale: Scale,
    margin: int,
    pixels: tuple[Ids, Array, Array],
    top: int,
    bottom: int,
) -> None:
    sample, shade, leg = pixels
    columns = sample.shape[1]
    (a, b, c, d), per_metre = scale.to_metres, _LEG_STEPS / scale.reach
    # A road within a pixel's own square is no way off, however many metres the pixel spans.
    slack = 0.5 * np.sqrt(abs(a * d - b * c))
    for row in range(top, bottom):
        i = row + margin
        blocks, beside, y = nearest[i // 2], nearest[i // 2 + 2 * (i % 2) - 1], i + 0.5
        for column in range(u32(columns)):
            j = u32(column + margin)
            old, x, sample[row, column] = blocks[j >> 1], j + 0.5, NONE
            if depth[i, j]:
                old, shade[row, column] = on_road[i, j], depth[i, j] // _DEPTHS
            elif old == NONE:
                continue
            else:
                # A block next to the pixel may know a nearer road. Samples with numbers close
                # together follow each other on one road, and are as good as each other.
                for other in (beside[j >> 1], blocks[u32((j >> 1) + 2 * (j & 1) - 1)]):
                    if abs(other - old) > _SAME_ROAD and other != NONE:
                        old = other if _square(xy, other, x, y) < _square(xy, old, x, y) else old
                dx, dy = xy[u32(old), 0] - x, xy[u32(old), 1] - y
                square = (a * dx + b * dy) ** 2 + (c * dx + d * dy) ** 2
                if square > scale.reach**2:
                    continue
                leg[row, column] = int(max(np.sqrt(square) - slack, 0.0) * per_metre + 0.5)
            sample[row, column] = old


@kernel
def _renumber(sample: Ids, total: int) -> Ids:
    """Number the samples in the order that they are first met, and NONE last. Return the old."""
    number, used, count = np.full(total + 1, NONE, np.int32), np.empty(total, np.int32), 0
    for old in sample:
        if old != NONE and number[u32(old + 1)] == NONE:
            number[old + 1], used[count] = count, old
            count += 1
    number[0] = count
    for pixel in range(len(sample)):
        sample[pixel] = number[u32(sample[pixel] + 1)]
    return used[:count]


@kernel
def _codes(colour: Ids, owner: Ids) -> Ids:
    """Pack each sample's owner above its pixel value, and add a clear one for no sample."""
    codes = np.zeros(len(colour) + 1, np.int32)
    for i in range(len(colour)):
        codes[i] = (owner[i] + 1) << 8 | (colour[i] + 1) * SHADES
    return codes


@kernel
def _paint(sample: Ids, shade: Array, codes: Ids) -> Array:
    rows, columns = sample.shape
    pixels = np.empty((rows, columns), np.uint8)
    above, here = np.zeros(columns + 1, np.int32), np.zeros(columns + 1, np.int32)
    for i in range(rows):
        for j in range(columns):
            here[j + 1] = codes[u32(sample[i, j])]
        # Without branches, and apart from the look-up, this loop is vectorised.
        for j in range(columns):
            own, left, up = here[j + 1] >> 8, here[j] >> 8, above[j + 1] >> 8
            parts = ((left != own) & (left != 0)) | ((up != own) & (up != 0))
            is_border = parts & (own != 0) & (shade[i, j] < SHADES - 1)
            pixels[i, j] = BORDER if is_border else (here[j + 1] & 255) + shade[i, j]
        above, here = here, above
    return pixels


@kernel
def _add_legs(
    pixels: Array, sample: Ids, leg: Array, cost: Floats, rate: float, ends: Floats, values: Array
) -> None:
    band = np.searchsorted(ends, cost).astype(np.uint8)
    for i in range(sample.shape[0]):
        for j in range(sample.shape[1]):
            if leg[i, j]:
                own = u32(sample[i, j])
                total, past = cost[own] + leg[i, j] * rate, band[own]
                while total > ends[past]:
                    # A border stays, unless it would run on through ground that has no site.
                    if pixels[i, j] != BORDER or values[past] == SHADES:
                        pixels[i, j] = values[past]
                    past += 1
