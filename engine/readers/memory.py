"""Refusing an input that would not fit in this computer's memory, before any is taken."""

from __future__ import annotations

import ctypes
import functools
import os
import sys
from contextlib import suppress
from pathlib import Path

from roadshed.protocol.errors import InputError

#: A container's share of the memory, in either version of Linux's control groups.
_GROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def check_memory(file: object, needed: float) -> None:
    """Refuse ``file`` if an estimate of the bytes that it takes is more than there are."""
    if needed > (limit := memory_limit()):
        raise InputError(
            "{file} needs about {needed} GB of memory or more, and the limit is {limit} GB; use a "
            "smaller area, or allow more with the environment variable ROADSHED_MEMORY_GB",
            file=file,
            needed=f"{needed / 1e9:.3g}",
            limit=f"{limit / 1e9:.3g}",
        )


def memory_limit() -> float:
    """Return the bytes in ``ROADSHED_MEMORY_GB``, or else four fifths of those installed."""
    if not (chosen := os.environ.get("ROADSHED_MEMORY_GB")):
        return 0.8 * _installed()
    with suppress(ValueError):
        if float(chosen) > 0:
            return 1e9 * float(chosen)
    raise InputError("ROADSHED_MEMORY_GB must be a number above 0, not {value}", value=chosen)


@functools.cache
def _installed() -> float:
    if sys.platform == "win32":
        # MEMORYSTATUSEX: its own size, then the total of physical memory.
        status = (ctypes.c_uint64 * 8)(64)
        return status[1] if ctypes.windll.kernel32.GlobalMemoryStatusEx(status) else float("inf")
    sizes = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    for name in _GROUP_LIMITS:
        with suppress(OSError, ValueError):
            sizes.append(int(Path(name).read_text()))
    return min(sizes)
