"""The sites that there are now, listed by state and by label. A change takes constant time.

Sites are numbered by slot. Slot ``s`` enters the graph by seeds ``2 s`` and ``2 s + 1``. The
first is also its member in the list of the label ANY, and the second in that of its own label.

A label's minima hear of changes only when they are next read. Until then its new members stand at
the head of its list, and those that the minima knew and that have left are listed as gone.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import NONE, Array, Ids, Ticks
from roadshed.engine.kernels import inline
from roadshed.engine.sites.brief import brief_kernel

ANY = 0
#: The columns of the tables. Every list ends in NONE.
NEXT, PREVIOUS, NEXT_MEMBER, PREVIOUS_MEMBER, TICKS, STATE, LABEL, IS_KNOWN = range(8)
SLOT, GONE_STATE, GONE_OTHER = range(1, 4)
FIRST_MEMBER, FIRST_GONE, SIZE, CHANGES, DEBT, REST = range(6)


class Register(NamedTuple):
    """The tables are few and wide, since each array adds to the time of a call."""

    #: Per seed: its neighbours at its state and as a member, its TICKS, its STATE or NONE, the
    #: site's LABEL, and whether the member IS_KNOWN to the minima.
    seeds: Ticks
    #: Per state.
    first_seed: Ids
    #: Per site that is gone: the NEXT of its label, its SLOT, and its two states. Row 0 heads the
    #: list of the unused rows.
    gone: Ids
    #: Per label: the heads of its lists, its SIZE, and how many CHANGES wait for its minima. DEBT
    #: and REST belong to `nearby.search`.
    labels: Ticks

    @classmethod
    def empty(cls, state_count: int) -> Register:
        """Return a register without slots or labels."""
        return cls(
            seeds=np.zeros((0, IS_KNOWN + 1), np.int64),
            first_seed=np.full(state_count, NONE, np.int32),
            gone=np.full((1, GONE_OTHER + 1), NONE, np.int32),
            labels=np.zeros((0, REST + 1), np.int64),
        ).with_more_gone()

    def with_slots(self, more: int) -> Register:
        """Return a copy with room for ``more`` sites."""
        return self._replace(seeds=grown(self.seeds, 2 * more, NONE))

    def with_labels(self, more: int) -> Register:
        """Return a copy with room for ``more`` labels."""
        labels = grown(self.labels, more, 0)
        labels[-more:, [FIRST_MEMBER, FIRST_GONE]] = NONE
        return self._replace(labels=labels)

    def with_more_gone(self) -> Register:
        """Return a copy with about twice the room for sites that are gone."""
        count = len(self.gone)
        gone = grown(self.gone, count + 16, NONE)
        gone[count:, NEXT] = np.arange(count + 1, len(gone) + 1)
        gone[-1, NEXT], gone[0, NEXT] = gone[0, NEXT], count
        return self._replace(gone=gone)


def grown(array: Array, more: int, fill: int) -> Array:
    """Return a copy with ``more`` rows."""
    return np.concatenate([array, np.full((more, *array.shape[1:]), fill, array.dtype)])


@brief_kernel
def enter(
    register: Register, slot: int, label: int, state: int, other: int, ticks: int, other_ticks: int
) -> None:
    """List a site at its two states, which may be NONE, and under ANY and its label."""
    seeds, first_seed, _, labels = register
    for way, (at, cost, own) in enumerate(((state, ticks, ANY), (other, other_ticks, label))):
        row = 2 * slot + way
        seeds[row, TICKS], seeds[row, STATE], seeds[row, LABEL] = cost, at, label
        if at != NONE:
            first_seed[at] = _link(seeds, NEXT, first_seed[at], row)
        if way == 0 or own != ANY:
            labels[own, FIRST_MEMBER] = _link(seeds, NEXT_MEMBER, labels[own, FIRST_MEMBER], row)
            seeds[row, IS_KNOWN] = False
            labels[own, SIZE] += 1
            labels[own, CHANGES] += 1


@brief_kernel
def leave(register: Register, slot: int) -> bool:
    """Take a site off its lists. Tell whether `Register.gone` has room for the next one."""
    seeds, first_seed, gone, labels = register
    for way, own in enumerate((ANY, seeds[2 * slot, LABEL])):
        row = 2 * slot + way
        if seeds[row, STATE] != NONE and _unlink(seeds, NEXT, row):
            first_seed[seeds[row, STATE]] = seeds[row, NEXT]
        if way == 0 or own != ANY:
            if _unlink(seeds, NEXT_MEMBER, row):
                labels[own, FIRST_MEMBER] = seeds[row, NEXT_MEMBER]
            labels[own, SIZE] -= 1
            labels[own, CHANGES] += 1 if seeds[row, IS_KNOWN] else -1
            if seeds[row, IS_KNOWN]:
                note = gone[0, NEXT]
                gone[0, NEXT] = gone[note, NEXT]
                gone[note, NEXT], labels[own, FIRST_GONE] = labels[own, FIRST_GONE], note
                gone[note, SLOT], gone[note, GONE_STATE] = slot, seeds[2 * slot, STATE]
                gone[note, GONE_OTHER] = seeds[2 * slot + 1, STATE]
    return bool(gone[0, NEXT] != NONE and gone[gone[0, NEXT], NEXT] != NONE)


@inline
def take_gone(register: Register, label: int) -> tuple[int, int, int]:
    """Drop the first of a label's sites that are gone, and return its slot and its two states."""
    gone, note = register.gone, register.labels[label, FIRST_GONE]
    register.labels[label, FIRST_GONE] = gone[note, NEXT]
    gone[note, NEXT], gone[0, NEXT] = gone[0, NEXT], note
    return gone[note, SLOT], gone[note, GONE_STATE], gone[note, GONE_OTHER]


@inline
def _link(seeds: Ticks, column: int, first: int, row: int) -> int:
    """Put a row before the first of a list, and return it. The next column has the links back."""
    seeds[row, column], seeds[row, column + 1] = first, NONE
    if first != NONE:
        seeds[first, column + 1] = row
    return row


@inline
def _unlink(seeds: Ticks, column: int, row: int) -> bool:
    """Take a row out of a list, and tell whether it was the first."""
    after, before = seeds[row, column], seeds[row, column + 1]
    if before != NONE:
        seeds[before, column] = after
    if after != NONE:
        seeds[after, column + 1] = before
    return bool(before == NONE)
