"""Array types, sentinels and the few array helpers that every layer shares."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Ids: TypeAlias = NDArray[np.int32]
Ticks: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]

#: The cost, in ticks, of no way through. Three of them can be added without overflow.
INF = 2**61
#: No node, edge or site.
NONE = -1


def first_of_groups(group: Array, group_count: int) -> Ids:
    """Return where each group starts once items are sorted by ``group``, and then the total."""
    first = np.zeros(group_count + 1, np.int32)
    np.cumsum(np.bincount(group, minlength=group_count), out=first[1:])
    return first


def frozen(array: Array) -> Array:
    """Return a read-only, contiguous view.

    numba compiles a kernel anew for read-only arguments. Everything that may come from a
    memory-mapped file is therefore read-only always, and each kernel is compiled once.
    """
    view = np.ascontiguousarray(array).view(np.ndarray)
    view.flags.writeable = False
    return view
