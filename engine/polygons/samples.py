"""Points on the roads whose Voronoi diagram has the borders between owners.

Roads are cut into straight *spans*, each sampled at its middle. Only spans near a border are kept.
A span is halved while a road of another owner lies within about one and a half of its lengths; once
none does, every point of it is nearer to its own sample than to any foreign one.

That rule would never end at a *contact*, a point where roads of different owners meet. The spans
that end there, its *tips*, are given one length instead. Their samples then lie on a circle about
the contact, so that the borders between them pass exactly through it.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from roadshed.engine.arrays import NONE, Array, Flags, Floats, Ids
from roadshed.engine.network.geometry import Shapes, cut_shapes
from roadshed.engine.network.model import Network
from roadshed.engine.network.snapping import takes_ground
from roadshed.engine.polygons.delaunay import triangulate
from roadshed.engine.polygons.spans import Samples, Spans, refined
from roadshed.engine.progress import Progress, silent
from roadshed.engine.sites.pieces import Pieces
from roadshed.engine.threads import in_threads, turns
from roadshed.protocol.errors import warn

#: Metres of a road without frontage that take ground, or leave it, as one.
_STRETCH = 100.0
#: These bound time and memory. A schematic drawing has too many crossings to resolve anyway.
_MOST_SAMPLES, _MOST_SCHEMATIC_SAMPLES = 12_000_000, 100_000
#: Roads are worked through so many at a time, which bounds the memory.
_AT_ONCE = 50_000


class Stretches(NamedTuple):
    """`Pieces` without their costs."""

    edge: Ids
    start: Floats
    end: Floats
    owner: Ids

    def take(self, rows: Array | slice) -> Stretches:
        return Stretches._make(column[rows] for column in self)


_Parts = TypeVar("_Parts", Spans, Stretches)


def border_samples(
    network: Network, pieces: Pieces, *, frontage: bool, progress: Progress = silent
) -> Samples:
    """Sample a network that has at least one edge. With ``frontage``, only `with_ground`."""
    # A state has ten million spans, so each step lets go of those before it.
    spans = _border_spans(network, pieces, frontage)
    progress("Drawing regions", 0.3)
    spans = _without_needless_points(spans)
    # Of the segments that two roads have in common, one is enough.
    spans = spans.take(np.unique(point_keys(spans.start + spans.end), return_index=True)[1])
    progress("Drawing regions", 0.45)
    spans = _with_tips(spans)
    progress("Drawing regions", 0.7)
    most = _MOST_SCHEMATIC_SAMPLES if network.about.schematic else _MOST_SAMPLES
    if len(spans.owner) > most:
        spans = spans.take(np.arange(0, len(spans.owner), -(-len(spans.owner) // most)))
        samples, is_exact = Samples(spans.middles(), spans.owner, spans.contact != NONE), False
    else:
        samples, is_exact = refined(spans, most)
    if not is_exact:
        warn("The regions are too intricate to draw exactly: some roads stray outside their own")
    return samples


def _border_spans(network: Network, pieces: Pieces, frontage: bool) -> Spans:
    first, last = pieces.runs()
    roads = Stretches(pieces.edge, pieces.start, pieces.end, pieces.owner).take(first)
    roads.end[:] = pieces.end[last]
    shapes, roads = network.plane_shapes, with_ground(network, roads) if frontage else roads
    keys, lengths = shape_facts(shapes)
    if not (is_first := _is_first_of_its_shape(keys, roads)).all():
        roads = roads.take(is_first[roads.edge])
    metres = ((roads.end - roads.start) * lengths[roads.edge]).sum()
    return _near_borders(shapes, roads, max(1.0, metres / np.clip(network.edge_count, 2000, 6e5)))


def point_keys(points: Array) -> Array:
    """Return a number that points share if they round to the same millimetre."""
    x, y = (np.rint(1000 * values).astype(np.int64) for values in (points.real, points.imag))
    x *= 0x1E3779B97F4A7C15
    x += y
    return x


def _is_among(keys: Array, ordered: Array) -> Flags:
    """Do what `np.isin` does, many times faster because the second array is sorted."""
    if not len(ordered):
        return np.zeros(len(keys), np.bool_)
    return ordered.take(np.searchsorted(ordered, keys), mode="clip") == keys


def with_ground(network: Network, roads: Stretches) -> Stretches:
    """Leave out what `takes_ground` rejects. The roads without frontage come last."""
    if not np.any(network.no_frontage):
        return roads
    is_doubtful = network.no_frontage[roads.edge]
    parts = roads.take(is_doubtful)
    metres = (parts.end - parts.start) * network.length[parts.edge]
    parts = in_equal_parts(parts, (metres // _STRETCH + 1).astype(np.intp))
    middle = (parts.start + parts.end) / 2
    first, x, y = cut_shapes(network.plane_shapes, parts.edge, middle, middle)
    parts = parts.take(takes_ground(network, parts.edge, x[first[:-1]], y[first[:-1]]))
    columns: Iterable[Any] = zip(roads.take(~is_doubtful), parts, strict=True)
    return Stretches._make(map(np.concatenate, columns))


def shape_facts(shapes: Shapes) -> tuple[Array, Floats]:
    """Return a number that lines through the same vertices share, and their lengths."""

    def facts(rows: slice) -> tuple[Array, Floats]:
        first = shapes.first[rows.start : rows.stop + 1]
        own, starts = slice(first[0], first[-1]), first[:-1] - first[0]
        points = shapes.x[own] + 1j * shapes.y[own]
        keys, steps = point_keys(points), np.abs(np.diff(points, prepend=0))
        steps[starts] = 0.0
        return np.add.reduceat((keys ^ (keys >> 29)) * keys, starts), np.add.reduceat(steps, starts)

    keys, lengths = zip(*in_threads(facts, turns(len(shapes.first) - 1, _AT_ONCE)), strict=True)
    return np.concatenate(keys), np.concatenate(lengths)


def _spans_of(shapes: Shapes, roads: Stretches, step: float) -> tuple[Spans, Ids]:
    """Return the roads' straight segments in equal parts of at most ``step``, and whose each is."""
    cut = cut_shapes(shapes, roads.edge, roads.start, roads.end)
    points, road = cut.x + 1j * cut.y, cut.line_of_vertex()
    vertex = np.flatnonzero(road[:-1] == road[1:])
    owner = roads.owner[road[vertex]].astype(np.int32)
    spans = Spans(points[vertex], points[vertex + 1], owner, np.full(len(owner), NONE, np.int32))
    counts = np.ceil(spans.lengths() / step).astype(np.intp).clip(1)
    return in_equal_parts(spans, counts), road[vertex].repeat(counts)


def _without_needless_points(spans: Spans) -> Spans:
    """Let a road without length take up ground only where there is no other."""
    is_kept = spans.lengths() > 1e-3
    if is_kept.all():
        return spans
    points = point_keys(spans.start[~is_kept])
    distinct, touched = np.unique(points), []
    for ends in (spans.start, spans.end):
        keys = point_keys(ends)[is_kept]
        touched.append(keys[_is_among(keys, distinct)])
    is_kept[~is_kept] = ~_is_among(points, np.sort(np.concatenate(touched)))
    return spans.take(is_kept)


def _is_first_of_its_shape(keys: Array, roads: Stretches) -> Flags:
    """Pick one of the edges that have the same key: that which is most in reach."""
    ordered, is_first = np.sort(keys), np.ones(len(keys), np.bool_)
    if len(repeated := ordered[1:][ordered[1:] == ordered[:-1]]):
        twins = np.flatnonzero(_is_among(keys, repeated))
        unreached = np.bincount(
            roads.edge, (roads.end - roads.start) * (roads.owner == NONE), len(keys)
        )
        is_absent = np.bincount(roads.edge, minlength=len(keys))[twins] == 0
        is_first[twins] = _least_of_groups(keys[twins], unreached[twins] + 2 * is_absent)[0]
    return is_first


def _least_of_groups(key: Array, value: Array) -> tuple[Flags, Array]:
    """Mark the item of least value for each key, and give each item the index of its key's."""
    order = np.argsort(key)
    starts = np.append(True, np.diff(key[order]) != 0)
    first, group, value = np.flatnonzero(starts), np.cumsum(starts) - 1, value[order]
    tied = np.where(value == np.minimum.reduceat(value, first)[group], order, len(key))
    least = np.empty(len(key), np.intp)
    least[order] = np.minimum.reduceat(tied, first)[group]
    return least == np.arange(len(key)), least


def in_equal_parts(spans: _Parts, counts: Array) -> _Parts:
    """Cut each span or stretch into its count of parts."""
    whole = np.repeat(np.arange(len(counts)), counts)
    place = np.arange(len(whole)) - (np.cumsum(counts) - counts)[whole]
    parts, counts = spans.take(whole), counts[whole]
    start = parts.start + (parts.end - parts.start) * (place / counts)
    return parts._replace(
        start=start, end=np.where(place + 1 == counts, parts.end, np.roll(start, -1))
    )


class _StandIns(NamedTuple):
    """For each owner in each cell of a grid, the middle of the span that is most central there."""

    key: Array
    #: How far it is from the cell's centre.
    offset: Floats
    xy: Floats
    owner: Ids

    def thinned(self) -> tuple[_StandIns, Ids]:
        """Keep one for each key. Return, for every row, the place of that which stands for it."""
        stands, stand_in = _least_of_groups(self.key, self.offset)
        places = np.cumsum(stands, dtype=np.int32) - 1
        return _StandIns._make(column[stands] for column in self), places[stand_in]


def _near_borders(shapes: Shapes, roads: Stretches, step: float) -> Spans:
    """Return the spans that can shape a border; the Voronoi cells of the rest lie inside regions.

    Those are few, so the others are never held: each batch leaves only its stand-ins, and the roads
    that turn out to matter are cut into spans again.
    """
    if np.ptp(roads.owner) == 0:
        return _spans_of(shapes, roads.take(slice(1)), np.inf)[0].take(np.zeros(1, np.intp))

    def stand_ins(rows: slice) -> tuple[_StandIns, Ids, Ids]:
        spans, road = _spans_of(shapes, roads.take(rows), step)
        xy = spans.middles()
        square = np.rint(place := xy / step)
        key = point_keys(square[:, 0] + 1j * square[:, 1]) * 0x2545F4914F6CDD1D + spans.owner
        offset = np.maximum(*np.abs(place - square).T)
        return *_StandIns(key, offset, xy, spans.owner).thinned(), road

    batches = turns(len(roads.edge), _AT_ONCE)
    found, places, road_of_span = zip(*in_threads(stand_ins, batches), strict=True)
    every, place = _StandIns._make(map(np.concatenate, zip(*found, strict=True))).thinned()
    sizes = np.cumsum([len(own.key) for own in found])
    is_near = np.split(_beside_others(every.xy, every.owner, step)[place], sizes[:-1])

    def near_spans(turn: int) -> Spans:
        is_kept, road = is_near[turn][places[turn]], road_of_span[turn]
        is_used = np.bincount(road[is_kept], minlength=road[-1] + 1) > 0
        spans = _spans_of(shapes, roads.take(batches[turn]).take(is_used), step)[0]
        return spans.take(is_kept[is_used[road]])

    kept = in_threads(near_spans, list(range(len(batches))))
    return Spans._make(map(np.concatenate, zip(*kept, strict=True)))


def _beside_others(xy: Floats, owner: Ids, slack: float) -> Flags:
    """Mark the points with a foreign neighbour in the triangulation, and their neighbours."""
    corners = triangulate(xy, np.hypot(*xy.T).max() + slack).start.reshape(-1, 3).T
    sides = [(corners[i], corners[i - 1]) for i in range(3)]
    # The four points that enclose the others are no one's neighbours.
    owner, is_real = np.pad(owner, (0, 4)), np.arange(len(owner) + 4) < len(owner)
    at_border = np.zeros(len(owner), np.bool_)
    for one, other in sides:
        at_border[one[(owner[one] != owner[other]) & is_real[other]]] = True
    at_border &= is_real
    is_near = at_border.copy()
    for one, other in sides:
        is_near[one[at_border[other]]] = True
    return is_near[:-4]


def _with_tips(spans: Spans) -> Spans:
    """Give each contact its tips. Their lengths are powers of two, so halving makes them equal."""
    contacts = _contacts(spans)
    at_start, at_end = (_is_among(point_keys(own), contacts) for own in (spans.start, spans.end))
    spans = spans.split(np.flatnonzero(at_start & at_end), 0.5)
    backwards = _is_among(point_keys(spans.end), contacts)
    spans.start[backwards], spans.end[backwards] = spans.end[backwards], spans.start[backwards]
    tips = np.flatnonzero(_is_among(point_keys(spans.start), contacts))
    lengths = spans.take(tips).lengths()
    tips, lengths = tips[lengths > 0], lengths[lengths > 0]
    spans.contact[tips] = np.searchsorted(contacts, point_keys(spans.start[tips]))
    return spans.split(tips, 2 ** np.floor(np.log2(0.75 * lengths)) / lengths)


def _contacts(spans: Spans) -> Array:
    """Return, in rising order, the keys of the points at which spans of different owners end."""
    keys = np.append(point_keys(spans.start), point_keys(spans.end))
    owners = spans.owner.take(order := np.argsort(keys), mode="wrap")
    keys = keys[order]
    return np.unique(keys[1:][(keys[1:] == keys[:-1]) & (owners[1:] != owners[:-1])])
