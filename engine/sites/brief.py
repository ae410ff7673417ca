"""What kernels need that run for about a microsecond: a cheap call, and a heap.

The heap is the first two columns of an array, key and item. numba's own is a list, and making one
takes longer than such a kernel does.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeVar

import numba
import numpy as np
from numba.extending import NativeValue, intrinsic, models, register_model, unbox

from roadshed.engine.arrays import Array, Ticks
from roadshed.engine.kernels import inline, lean_kernel, u32

_Function = TypeVar("_Function", bound=Callable[..., Any])


def brief_kernel(function: _Function) -> _Function:
    """Return a `lean_kernel` that keeps the GIL, since handing it over takes as long as it does."""
    compiled = lean_kernel(function)
    getattr(compiled, "targetoptions", {})["nogil"] = False  # without the compiler, there are none
    return compiled


def tied(function: Callable[..., Any], arrays: tuple[Any, ...], count: int) -> Callable[..., Any]:
    """Tie a lean kernel to its first argument, a named tuple of arrays. ``count`` integers follow.

    numba would unpack every array at every call, which takes longer than the kernel's own work.
    Here they are unpacked once, and a call passes only the address of the result.
    """
    if numba.config.DISABLE_JIT:
        return partial(function, arrays)
    code, size = _code_for(function, numba.typeof(arrays), count)
    unpacked = np.empty(size, np.uint8)
    _unpack_into(unpacked, arrays)
    call = partial(code, unpacked.ctypes.data)
    vars(call)["keeps_alive"] = unpacked, arrays
    return call


class _AtAddress(numba.types.NamedTuple):
    """A named tuple that a kernel is given by its address."""

    def __init__(self, kind: Any) -> None:
        super().__init__(kind.types, kind.instance_class)
        self.name = f"address of {kind}"


register_model(_AtAddress)(models.TupleModel)


@unbox(_AtAddress)
def _read_at_address(kind: Any, address: Any, c: Any) -> Any:
    layout = c.context.get_value_type(kind).as_pointer()
    return NativeValue(c.builder.load(c.builder.bitcast(c.pyapi.long_as_voidptr(address), layout)))


@cache
def _code_for(function: Any, kind: Any, count: int) -> tuple[Callable[..., Any], int]:
    """Return a kernel's machine code for `tied`, and the bytes that its arrays take unpacked."""
    code = function.compile((_AtAddress(kind), *[numba.int64] * count))
    return code, function.targetctx.get_abi_sizeof(function.targetctx.get_value_type(kind))


@intrinsic
def _store(_: Any, room: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        start = context.make_array(room)(context, builder, arguments[0]).data
        builder.store(arguments[1], builder.bitcast(start, arguments[1].type.as_pointer()))

    return numba.void(room, value), generate


@lean_kernel
def _unpack_into(room: Array, arrays: tuple[Any, ...]) -> None:
    _store(room, arrays)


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
