"""Hilbert's curve, along which points that follow each other are near each other."""

from __future__ import annotations

import numpy as np

from roadshed.engine.arrays import Array, Floats
from roadshed.engine.kernels import kernel

_BITS = 16
_LAST = 2**_BITS - 1


def along_curve(x: Floats, y: Floats) -> Array:
    """Return the order of some finite points along the curve. Those at one place keep theirs."""
    if not len(x):
        return np.zeros(0, np.int64)
    scale = _LAST / (max(np.ptp(x), np.ptp(y)) or 1.0)
    column, row = (((own - own.min()) * scale).astype(np.uint16) for own in (x, y))
    # Sorting keys that end in the point's number is several times faster than `argsort`.
    keys = _keys(column, row)
    keys.sort()
    keys &= 2**31 - 1
    return keys


@kernel
def _keys(column: Array, row: Array) -> Array:
    keys = np.empty(len(column), np.int64)
    for i in range(len(keys)):
        x, y, key = np.int64(column[i]), np.int64(row[i]), np.int64(0)
        for bit in range(_BITS - 1, -1, -1):
            right, up = x >> bit & 1, y >> bit & 1
            key = key << 2 | 3 * right ^ up
            # The curve runs through the two lower quarters mirrored in one diagonal or the other.
            change = (x ^ y ^ -right) & (up - 1)
            x, y = x ^ change, y ^ change
        keys[i] = key << 31 | i
    return keys
