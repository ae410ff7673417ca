"""Joining points to the nearest spot on a road, through a packed R-tree of road segments."""

from __future__ import annotations

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from roadshed.engine.arrays import NONE, Array, Flags, Floats, Ids, frozen
from roadshed.engine.kernels import i64, inline, kernel, lean_kernel
from roadshed.engine.network.classes import CROSSINGS, lacks_frontage
from roadshed.engine.network.components import fragment_edges
from roadshed.engine.network.curve import along_curve
from roadshed.engine.network.geometry import Shapes, length_until, segment_length
from roadshed.engine.network.legs import leg_metres
from roadshed.engine.network.model import Network
from roadshed.engine.network.spots import Spots

#: Unless the user says otherwise, a point more metres than this from every road does not join.
MAX_SNAP = 20_000.0
#: How much farther, in metres, a point goes to join a proper road rather than a fragment.
FRAGMENT_DETOUR = 200.0
#: How much farther it goes to join an ordinary road rather than one without frontage.
FRONTAGE_DETOUR = 1000.0
#: Metres within which a point that is meant to lie on a road, such as an incident, is on a
#: motorway or a bridge. Any other point must be within the next two, of a motorway on the ground
#: and of the rest, since a house may stand almost under a bridge.
ON_ROAD, _ON_MOTORWAY, _ON_DECK = 15.0, 5.0, 0.5
#: A spot this near to an edge's end, in metres, is that node: reprojection blurs exact hits.
_AT_NODE = 0.005
_FANOUT, _FEW = 8, 1000
_FRAGMENT, _NO_FRONTAGE = 1, 2


class _Tree(NamedTuple):
    """Segments along Hilbert's curve, under boxes of `_FANOUT` children each."""

    #: Per segment: its first vertex and its edge.
    vertex: Ids
    edge: Ids
    #: Rows of (left, bottom, right, top), level by level from the leaves to the root.
    boxes: Floats
    level_first: Array


class _Rules(NamedTuple):
    """What keeps a point from its nearest road."""

    #: Per edge: `_FRAGMENT` and `_NO_FRONTAGE`, as bits.
    flaws: Array
    #: Per edge without frontage: the metres within which a point is on it; negative for never.
    hold: Floats
    #: The flaws that count, the least hold of an edge that has one, and the greatest leg.
    heeded: int
    aim: float
    limit: float


_TREES: WeakKeyDictionary[Network, _Tree] = WeakKeyDictionary()


class Snapper:
    """Joins points to one network. Making it takes O(m log m), and each point O(log m)."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._flaws = _FRAGMENT * fragment_edges(network).astype(np.uint8)
        if len(network.no_frontage):
            self._flaws[network.no_frontage] |= _NO_FRONTAGE
        self._hold = _holds(network)
        self._tree = _tree_of(network) if network.edge_count else None

    def snap(
        self,
        lon: ArrayLike,
        lat: ArrayLike,
        max_snap: float | None = None,
        *,
        aim: float = 0.0,
        any_road: bool = False,
    ) -> Spots:
        """Return the spot of each point, in degrees.

        A point without coordinates, or over ``max_snap`` metres from a road, does not join.
        None stands for `MAX_SNAP`. The leg of a point that is too far is still set.

        Unless ``any_road`` will do, a point passes over a road without frontage if it is not right
        on it, or within ``aim`` metres of it. It is never on a tunnel or a ferry.
        """
        network = self._network
        lon, lat = np.atleast_1d(np.asarray(lon, float)), np.atleast_1d(np.asarray(lat, float))
        spots = Spots.at_nodes(np.full(len(lon), NONE))
        spots.leg[:] = np.nan
        if self._tree is None or not len(lon):
            return spots
        limit = MAX_SNAP if max_snap is None else float(max_snap)
        x, y = network.plane.project(lon, lat)
        heeded = _FRAGMENT if any_road else _FRAGMENT | _NO_FRONTAGE
        rules = _Rules(self._flaws, self._hold, heeded, float(aim), limit)
        # One neighbour after another takes the same way down the tree, which halves the time.
        order = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
        if len(order) > _FEW:
            order = order[along_curve(x[order], y[order])]
        foot = x.copy(), y.copy()
        at_end = _snap(self._tree, network.plane_shapes, rules, *foot, order, spots)
        found = spots.edge != NONE
        with np.errstate(invalid="ignore"):
            spots.leg[found] = leg_metres(network.plane, (lon, lat), (x, y), foot)[found]
        near = found & (spots.leg <= limit)
        at_end &= near
        edge = spots.edge[at_end]
        spots.node[at_end] = np.where(
            spots.fraction[at_end] < 0.5, network.tail[edge], network.head[edge]
        )
        spots.edge[at_end | ~near] = NONE
        spots.fraction[spots.edge == NONE] = 0.0
        return spots


def takes_ground(network: Network, edge: Ids, x: Floats, y: Floats) -> Flags:
    """Tell whether places on edges, given in the plane, give the ground beside them their owner.

    One on a road without frontage does so only if no ordinary road is within `FRONTAGE_DETOUR`.
    """
    takes = np.ones(len(edge), np.bool_)
    if len(network.no_frontage) and len(rows := np.flatnonzero(network.no_frontage[edge])):
        flaws = _NO_FRONTAGE * network.no_frontage.astype(np.uint8)
        place = x[rows].astype(np.float64), y[rows].astype(np.float64)
        takes[rows] = _are_alone(_tree_of(network), network.plane_shapes, flaws, *place)
    return takes


def _holds(network: Network) -> Floats:
    """Return `_Rules.hold`."""
    if not len(network.no_frontage):
        return np.zeros(0)
    hold = np.full(network.edge_count, _ON_DECK)
    level = network.levels if len(network.levels) else np.zeros(network.edge_count, np.int32)
    texts, of_edge = network.classes
    if len(of_edge):
        hold[np.array(list(map(lacks_frontage, texts)))[of_edge] & (level == 0)] = _ON_MOTORWAY
        hold[np.isin(texts, CROSSINGS)[of_edge]] = -1.0
    hold[level < 0] = -1.0
    return hold


def _tree_of(network: Network) -> _Tree:
    if network not in _TREES:
        _TREES[network] = _pack(network.plane_shapes)
    return _TREES[network]


def _pack(shapes: Shapes) -> _Tree:
    edge = shapes.line_of_vertex()
    vertex = np.flatnonzero(edge[:-1] == edge[1:]).astype(np.int32)
    vertex = vertex[along_curve(shapes.x[vertex], shapes.y[vertex])]
    sizes = [-(-len(vertex) // _FANOUT)]
    while sizes[-1] > 1:
        sizes.append(-(-sizes[-1] // _FANOUT))
    boxes = np.tile([np.inf, np.inf, -np.inf, -np.inf], (sum(sizes), 1))
    tree = _Tree(vertex, edge[vertex], boxes, np.cumsum([0, *sizes]))
    _fill_boxes(tree, shapes)
    return _Tree(frozen(vertex), frozen(tree.edge), frozen(boxes), frozen(tree.level_first))


@lean_kernel
def _fill_boxes(tree: _Tree, shapes: Shapes) -> None:
    boxes, first = tree.boxes, tree.level_first
    for segment in range(len(tree.vertex)):
        for v in range(tree.vertex[segment], tree.vertex[segment] + 2):
            _include(boxes, segment // _FANOUT, shapes.x[v], shapes.y[v])
    for level in range(len(first) - 2):
        for child in range(first[level], first[level + 1]):
            box = first[level + 1] + (child - first[level]) // _FANOUT
            for corner in (0, 2):
                _include(boxes, box, boxes[child, corner], boxes[child, corner + 1])


@lean_kernel
def _include(boxes: Floats, box: int, x: float, y: float) -> None:
    boxes[box, 0], boxes[box, 1] = min(boxes[box, 0], x), min(boxes[box, 1], y)
    boxes[box, 2], boxes[box, 3] = max(boxes[box, 2], x), max(boxes[box, 3], y)


def z_order(x: Floats, y: Floats) -> Array:
    """Return keys by which points that are near each other mostly sort together."""
    span = max(np.ptp(x), np.ptp(y)) or 1.0
    key = np.zeros(len(x), np.uint32)
    for axis, along in enumerate((x, y)):
        bits: Array = ((along - along.min()) * (0xFFFF / span)).astype(np.uint32)
        for shift, mask in ((8, 0x00FF00FF), (4, 0x0F0F0F0F), (2, 0x33333333), (1, 0x55555555)):
            bits = (bits | (bits << shift)) & mask
        key |= bits << axis
    return key


@kernel
def _are_alone(tree: _Tree, shapes: Shapes, flaws: Array, x: Floats, y: Floats) -> Flags:
    """Mark the points that have no ordinary road within `FRONTAGE_DETOUR`."""
    alone = np.empty(len(x), np.bool_)
    stack = np.empty((_FANOUT * len(tree.level_first), 2), np.int64)
    waiting, skip = np.empty(len(stack)), i64(_NO_FRONTAGE)
    for i in range(len(x)):
        found = _nearest(tree, shapes, flaws, skip, x[i], y[i], FRONTAGE_DETOUR, stack, waiting)[0]
        alone[i] = found == NONE
    return alone


@kernel
def _snap(
    tree: _Tree, shapes: Shapes, rules: _Rules, x: Floats, y: Floats, order: Array, spots: Spots
) -> Flags:
    """Fill in each spot's edge and fraction, and move (x, y) onto it. Mark those at an end."""
    at_end = np.zeros(len(x), np.bool_)
    stack = np.empty((_FANOUT * len(tree.level_first), 2), np.int64)
    waiting, found = np.empty(len(stack)), i64(0)
    for i in order:
        # The last point's road is most likely near, and then rules out nearly every box at once.
        _, near_x, near_y = _foot(shapes, tree.vertex[found], x[i], y[i])
        reach = 1.000001 * np.sqrt((near_x - x[i]) ** 2 + (near_y - y[i]) ** 2) + 1e-6
        gap, skip, reach = np.inf, i64(0), reach if reach < np.inf else np.inf
        # While the road found has a flaw, look again for one without it, which may be farther.
        for _ in range(3):
            segment, distance = _nearest(
                tree, shapes, rules.flaws, skip, x[i], y[i], reach, stack, waiting
            )
            if segment != NONE:
                found, gap = segment, distance
            flaw = rules.flaws[tree.edge[found]] & rules.heeded
            if flaw & _FRAGMENT and not skip:
                skip, reach = i64(_FRAGMENT), min(gap + FRAGMENT_DETOUR, rules.limit)
            elif flaw & _NO_FRONTAGE and not skip & _NO_FRONTAGE:
                hold = rules.hold[tree.edge[found]]
                if hold >= 0 and gap <= max(hold, rules.aim):
                    break
                # It does not leave a road that leads somewhere for a fragment.
                skip = i64(_NO_FRONTAGE | (~flaw & _FRAGMENT))
                reach = min(gap + FRONTAGE_DETOUR, rules.limit)
            else:
                break
        v, edge = tree.vertex[found], tree.edge[found]
        share, x[i], y[i] = _foot(shapes, v, x[i], y[i])
        total = length_until(shapes, edge, shapes.first[edge + 1] - 1)
        along = length_until(shapes, edge, i64(v)) + share * segment_length(shapes, v)
        spots.edge[i] = edge
        spots.fraction[i] = along / total if total > 0 else 0.0
        at_end[i] = min(along, total - along) < _AT_NODE
    return at_end


@lean_kernel
def _foot(shapes: Shapes, v: int, x: float, y: float) -> tuple[float, float, float]:
    """Return the share of a segment at which it comes nearest to a point, and that place."""
    dx, dy = shapes.x[v + 1] - shapes.x[v], shapes.y[v + 1] - shapes.y[v]
    square = dx * dx + dy * dy
    share = ((x - shapes.x[v]) * dx + (y - shapes.y[v]) * dy) / square if square > 0 else 0.0
    share = min(max(share, 0.0), 1.0)
    return share, shapes.x[v] + share * dx, shapes.y[v] + share * dy


@inline
def _box_square(boxes: Floats, box: int, x: float, y: float) -> float:
    dx = max(boxes[box, 0] - x, x - boxes[box, 2], 0.0)
    dy = max(boxes[box, 1] - y, y - boxes[box, 3], 0.0)
    return dx * dx + dy * dy


@lean_kernel
def _nearest(
    tree: _Tree,
    shapes: Shapes,
    flaws: Array,
    skip: int,
    x: float,
    y: float,
    reach: float,
    stack: Array,
    waiting: Floats,
) -> tuple[int, float]:
    """Return the nearest segment within ``reach`` and its distance; the first edge wins ties.

    Edges with any of the flaws in ``skip`` are passed over.

    This is depth-first branch and bound. ``stack`` holds the (level, box) still to enter, and
    ``waiting`` their squared distances. A box just as far as the best may hold a tie, so it counts.
    """
    best = reach * reach
    found = NONE
    stack[0, 0], stack[0, 1], waiting[0] = len(tree.level_first) - 2, 0, 0.0
    size = 1
    while size:
        size -= 1
        level, low = stack[size, 0], stack[size, 1] * _FANOUT
        if waiting[size] > best:  # a nearer segment was found while it waited
            continue
        if level == 0:  # its children are segments
            for segment in range(low, min(low + _FANOUT, len(tree.vertex))):
                if skip and skip & flaws[tree.edge[segment]]:
                    continue
                _, foot_x, foot_y = _foot(shapes, tree.vertex[segment], x, y)
                square = (foot_x - x) ** 2 + (foot_y - y) ** 2
                if square < best or (
                    square == best and (found == NONE or tree.vertex[segment] < tree.vertex[found])
                ):
                    best, found = square, segment
            continue
        base = tree.level_first[level - 1]
        bottom = size
        for child in range(low, min(low + _FANOUT, tree.level_first[level] - base)):
            square = _box_square(tree.boxes, base + child, x, y)
            if square <= best:
                place = size  # keep the nearest child on top of the stack
                while place > bottom and waiting[place - 1] < square:
                    stack[place, 1], waiting[place] = stack[place - 1, 1], waiting[place - 1]
                    place -= 1
                stack[size, 0], stack[place, 1], waiting[place] = level - 1, child, square
                size += 1
    return found, np.sqrt(best)
