"""Sharing work among the processor's cores. Kernels, GEOS, PROJ and Arrow all release the GIL."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
#: More threads would mostly wait for the GIL, and each holds an item's memory.
_MOST_THREADS = 4


def in_threads(work: Callable[[_Item], _Result], items: Iterable[_Item]) -> Iterator[_Result]:
    """Yield the result for each item, in order. Items are drawn here, and only a few ahead."""
    if isinstance(items, list) and len(items) == 1:
        yield work(items[0])
        return
    count = min(_MOST_THREADS, os.cpu_count() or 1)
    waiting: deque[Future[_Result]] = deque()
    with ThreadPoolExecutor(count) as pool:
        for item in items:
            waiting.append(pool.submit(work, item))
            if len(waiting) > count:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()


def turns(count: int, most: int) -> list[slice]:
    """Share ``count`` rows among slices of at most ``most``. Without rows there is one."""
    return [slice(low, low + most) for low in range(0, max(count, 1), most)]


def meanwhile(work: Callable[[], _Result]) -> Callable[[], _Result]:
    """Start work in another thread, and return what waits for its result."""
    pool = ThreadPoolExecutor(1)
    future = pool.submit(work)
    pool.shutdown(wait=False)
    return future.result
