"""Covering sets of many nodes at once: the thinning lemma, and the store that holds the sets.

A set lists connections in the order of their path, no two at one place, and each a better way to
all later places than those before it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import NONE, Ids, Ticks
from roadshed.engine.kernels import i64, inline, kernel
from roadshed.engine.oracles.connections import Connections

#: The store starts with its end, and then the first free block of each power of two in size.
END, _HEAD = 0, 32


class Paths(NamedTuple):
    """The paths as seen from the labels: forwards if routes leave them, else backwards."""

    #: Per place: its path, a number that rises along the path, and the ticks from its start.
    path: Ids
    rank: Ids
    along: Ticks


def new_store() -> Ids:
    """Return an empty store. A set in it is the offset of its length, which its items follow."""
    store = np.full(_HEAD, NONE, np.int32)
    store[END] = _HEAD
    return store


@kernel
def thin(table: Connections, paths: Paths, one: Ids, other: Ids, slack: int, out: Ids) -> int:
    """Merge two sets into ``out``, and return its length.

    A connection is dropped if the last one kept leads to its place for at most ``slack`` more.
    """
    i, j, count = 0, 0, 0
    while i < len(one) or j < len(other):
        if j == len(other) or (
            i < len(one) and paths.rank[table.portal[one[i]]] <= paths.rank[table.portal[other[j]]]
        ):
            new, i = one[i], i + 1
        else:
            new, j = other[j], j + 1
        if count:
            last, place = out[count - 1], table.portal[new]
            between = paths.along[place] - paths.along[table.portal[last]]
            if table.ticks[last] + between <= table.ticks[new] + slack:
                continue
            count -= table.portal[last] == place  # it beats the last one at the same place
        out[count] = new
        count += 1
    return count


@kernel
def members(store: Ids, at: int) -> Ids:
    """Return the set at an offset."""
    return store[at + 1 : at + 1 + store[at]]


@inline
def _size_class(length: int) -> int:
    power = 1
    while 1 << power <= length:
        power += 1
    return power


@kernel
def release(store: Ids, at: int) -> None:
    """Free the set at an offset, unless that is NONE."""
    if at != NONE:
        power = _size_class(store[at])
        store[at], store[power] = store[power], at


@kernel
def replace(store: Ids, old: int, new: Ids) -> int:
    """Store a set in place of an old one, and return its offset. It takes under twice its size."""
    release(store, old)
    power = _size_class(len(new))
    at = i64(store[power])
    if at == NONE:
        at = i64(store[END])
        store[END] += 1 << power
    else:
        store[power] = store[at]
    store[at] = len(new)
    for i in range(len(new)):
        store[at + 1 + i] = new[i]
    return at
