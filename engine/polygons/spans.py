"""Halving straight spans of road until each is short beside its distance from foreign roads."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import NONE, Array, Flags, Floats, Ids
from roadshed.engine.kernels import inline, kernel, lean_kernel
from roadshed.engine.network.curve import along_curve
from roadshed.engine.polygons.borders import square_to_segment

#: A span is halved while a foreign road is within so many of its lengths from its middle. One
#: would do to hold the span; the rest is room for smoothing.
_CLEARANCE = 1.45
#: Metres. Spans and tips this short are not halved, which ends the halving where roads cross.
_SHORTEST_SPAN, _SHORTEST_TIP = 0.25, 1 / 64
#: The cosine of the angle below which a tip's far end could be nearer to another road's samples.
_ACUTE = 0.8
_LEAF, _MIXED, _EMPTY = 4, -2, -3


class Spans(NamedTuple):
    """Straight parts of roads."""

    #: The ends, as x + iy. A tip starts at its contact.
    start: Array
    end: Array
    owner: Ids
    #: The number of a tip's contact; NONE for other spans.
    contact: Ids

    def take(self, which: Array) -> Spans:
        return Spans(*(values[which] for values in self))

    def lengths(self) -> Floats:
        return np.abs(self.end - self.start)

    def middles(self) -> Floats:
        return ((self.start + self.end) / 2).view(np.float64).reshape(-1, 2)

    def split(self, which: Array, share: Floats | float) -> Spans:
        """Cut some spans. Their first parts stay in place and the rest is appended."""
        rest = self.take(which)
        cut = rest.start + share * (rest.end - rest.start)
        rest = rest._replace(start=cut, contact=np.full(len(cut), NONE, np.int32))
        spans = Spans(*map(np.concatenate, zip(self, rest, strict=True)))
        spans.end[which] = cut
        return spans


class Samples(NamedTuple):
    """Rows of x and y in the network's plane, their owners, and which stand next to a contact."""

    xy: Floats
    owner: Ids
    is_tip: Flags


class _Tree(NamedTuple):
    """A binary heap of boxes over spans along a curve. The root is 1, and a leaf has `_LEAF`."""

    #: Rows of (left, bottom, -right, -top), so that a parent's is the least of its children's.
    boxes: Floats
    #: The owner of all spans in a box, or `_MIXED` or `_EMPTY`.
    owner: Ids


def refined(spans: Spans, most: int) -> tuple[Samples, bool]:
    """Return the middles of the halved spans, and whether ``most`` of them were enough.

    It reorders the spans in place, as a copy may take half a gigabyte.
    """
    order = along_curve(*spans.middles().T)
    for column in spans:
        column[:] = column[order]
    tree = _tree_of(spans)
    tips, shortest = _tip_lengths(spans, tree), _SHORTEST_SPAN
    # Pages that are never written take no memory.
    room = Samples(np.empty((most, 2)), np.empty(most, np.int32), np.empty(most, np.bool_))
    while (count := _halve(spans, tree, tips, shortest, room)) == NONE:
        shortest *= 4
        tips = np.maximum(tips, shortest)
    return Samples._make(values[:count] for values in room), shortest == _SHORTEST_SPAN


def _tree_of(spans: Spans) -> _Tree:
    size = 2 << ((len(spans.owner) - 1) // _LEAF).bit_length()
    tree = _Tree(np.full((size, 4), np.inf), np.full(size, _EMPTY, np.int32))
    _fill(tree, spans)
    return tree


@lean_kernel
def _fill(tree: _Tree, spans: Spans) -> None:
    boxes, leaves = tree.boxes, len(tree.owner) // 2
    for span in range(len(spans.owner)):
        box, a, b = leaves + span // _LEAF, spans.start[span], spans.end[span]
        sides = min(a.real, b.real), min(a.imag, b.imag), -max(a.real, b.real), -max(a.imag, b.imag)
        _include(tree, box, sides, spans.owner[span])
    for box in range(2 * leaves - 1, 1, -1):
        if tree.owner[box] != _EMPTY:
            sides = boxes[box, 0], boxes[box, 1], boxes[box, 2], boxes[box, 3]
            _include(tree, box // 2, sides, tree.owner[box])


@inline
def _include(tree: _Tree, box: int, sides: tuple[float, ...], owner: int) -> None:
    for side in range(4):
        tree.boxes[box, side] = min(tree.boxes[box, side], sides[side])
    is_alike = tree.owner[box] == _EMPTY or tree.owner[box] == owner
    tree.owner[box] = owner if is_alike else _MIXED


@lean_kernel
def _foreign(spans: Spans, tree: _Tree, span: int, reach: float, found: Ids) -> int:
    """List the spans of other owners within ``reach`` of a span's middle. Return their count."""
    middle, own = 0.5 * (spans.start[span] + spans.end[span]), spans.owner[span]
    boxes, leaves = tree.boxes, len(tree.owner) // 2
    count, box = 0, 1
    while box:
        dx = max(boxes[box, 0] - middle.real, middle.real + boxes[box, 2], 0.0)
        dy = max(boxes[box, 1] - middle.imag, middle.imag + boxes[box, 3], 0.0)
        if tree.owner[box] != own and dx * dx + dy * dy < reach * reach:
            if box < leaves:
                box *= 2
                continue
            low = (box - leaves) * _LEAF
            for other in range(low, min(low + _LEAF, len(spans.owner))):
                square = square_to_segment(middle, spans.start[other], spans.end[other])
                if spans.owner[other] != own and square < reach * reach:
                    found[count], count = other, count + 1
        while box % 2:  # up to the first box that has a sibling still to come
            box //= 2
        box += box > 0
    return count


@kernel
def _tip_lengths(spans: Spans, tree: _Tree) -> Floats:
    """Return, for each contact, the length of its tips: the least that any of them needs."""
    tips, found = np.full(len(spans.owner), np.inf), np.empty(len(spans.owner), np.int32)
    for span in range(len(spans.owner)):
        contact, start = spans.contact[span], spans.start[span]
        if contact == NONE:
            continue
        length = abs(spans.end[span] - start)
        heading = (spans.end[span] - start) / length
        for other in found[: _foreign(spans, tree, span, length, found)]:
            a, b = spans.start[other], spans.end[other]
            is_sibling = spans.contact[other] == contact
            is_acute = is_sibling and ((b - a) * heading.conjugate()).real > _ACUTE * abs(b - a)
            while length > 1.001 * _SHORTEST_TIP and (
                is_acute
                if is_sibling
                else square_to_segment(start + heading * (length / 2), a, b) < length * length
            ):
                length /= 2
        tips[contact] = min(tips[contact], max(length, _SHORTEST_TIP))
    return tips


@kernel
def _halve(spans: Spans, tree: _Tree, tips: Floats, shortest: float, room: Samples) -> int:
    """Put the samples into ``room`` and return their count, or NONE if they do not fit."""
    found, count = np.empty(len(spans.owner), np.int32), 0
    for span in range(len(spans.owner)):
        start, along = spans.start[span], spans.end[span] - spans.start[span]
        whole, contact = abs(along), spans.contact[span]
        near = _foreign(spans, tree, span, _CLEARANCE * whole, found)
        # The part in hand is the one numbered ``place`` of ``parts`` equal ones.
        place, parts = 0, 1
        while place < parts:
            length, middle = whole / parts, start + along * ((place + 0.5) / parts)
            is_tip = contact != NONE and place == 0
            is_long = is_tip and length > 1.5 * tips[contact]
            if not is_tip and length > 1.001 * shortest:
                for i in range(near):
                    square = square_to_segment(middle, spans.start[found[i]], spans.end[found[i]])
                    if square < (_CLEARANCE * length) ** 2:
                        is_long, found[0], found[i] = True, found[i], found[0]  # likely next time
                        break
            if is_long:
                place, parts = 2 * place, 2 * parts
                continue
            if count == len(room.owner):
                return NONE
            room.xy[count, 0], room.xy[count, 1] = middle.real, middle.imag
            room.owner[count], room.is_tip[count] = spans.owner[span], is_tip
            count, place = count + 1, place + 1
            while place % 2 == 0:
                place, parts = place // 2, parts // 2
    return count
