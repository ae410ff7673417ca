"""What kernels need that run for about a microsecond: a cheap call, and a heap.

The heap is the first two columns of an array, key and item. numba's own is a list, and making one
takes longer than such a kernel does.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from roadshed.engine.arrays import Ticks
from roadshed.engine.kernels import inline, lean_kernel, u32

_Function = TypeVar("_Function", bound=Callable[..., Any])


def brief_kernel(function: _Function) -> _Function:
    """Return a `lean_kernel` that keeps the GIL, since handing it over takes as long as it does."""
    compiled = lean_kernel(function)
    getattr(compiled, "targetoptions", {})["nogil"] = False  # without the compiler, there are none
    return compiled


@inline
def push(heap: Ticks, size: int, key: int, item: int) -> int:
    """Add a row, and return the new size."""
    place = u32(size)
    while place:
        above = u32((place - 1) >> 1)
        if heap[above, 0] <= key:
            break
        heap[place, 0], heap[place, 1], place = heap[above, 0], heap[above, 1], above
    heap[place, 0], heap[place, 1] = key, item
    return size + 1


@inline
def pop(heap: Ticks, size: int) -> int:
    """Drop row 0, which has the least key, and return the new size."""
    last = u32(size - 1)
    key, item, place = heap[last, 0], heap[last, 1], u32(0)
    while 2 * place + 1 < last:
        below = u32(2 * place + 1)
        below = u32(below + (heap[u32(below + 1), 0] < heap[below, 0]))  # row `last` is harmless
        if heap[below, 0] >= key:
            break
        heap[place, 0], heap[place, 1], place = heap[below, 0], heap[below, 1], below
    heap[place, 0], heap[place, 1] = key, item
    return size - 1
