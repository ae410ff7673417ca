"""Tables of integers whose rows kernels take and give back.

Row 0 is all zeros and stands for "none". Row 1 is the pool's own record. A kernel cannot make a
table longer, so its caller first makes room for the most that the kernel may take.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import DTypeLike

from roadshed.engine.arrays import Array
from roadshed.engine.kernels import i64, kernel

_RECORD = 1
#: The record's columns: the first row that was never taken, and the last that was given back.
_END, _FREE = range(2)


def new_pool(columns: int, dtype: DTypeLike = np.int32) -> Array:
    """Return a pool with no rows taken, and no room."""
    pool = np.zeros((_RECORD + 1, columns), dtype)
    pool[_RECORD, _END] = len(pool)
    return pool


def rows_used(pool: Array) -> int:
    """Return one more than the highest row that was ever taken."""
    return pool.item(_RECORD, _END)


def with_room(pool: Array, rows: int) -> Array:
    """Return the pool, or a longer copy, with room to take so many more rows."""
    used = rows_used(pool)
    return pool if used + rows <= len(pool) else longer(pool[:used], 2 * used + rows)


def longer(table: Array, rows: int) -> Array:
    """Return a copy padded with zeros, which take no memory until they are written to."""
    grown = np.zeros((rows, *table.shape[1:]), table.dtype)
    grown[: len(table)] = table
    return grown


@kernel
def take_row(pool: Array) -> int:
    """Return a row of zeros."""
    row = i64(pool[_RECORD, _FREE])
    if row:
        pool[_RECORD, _FREE], pool[row, 0] = pool[row, 0], 0
        return row
    pool[_RECORD, _END] += 1
    return i64(pool[_RECORD, _END] - 1)


@kernel
def give_row(pool: Array, row: int) -> None:
    """Give a row back."""
    for column in range(1, pool.shape[1]):
        pool[row, column] = 0
    pool[row, 0], pool[_RECORD, _FREE] = pool[_RECORD, _FREE], row
