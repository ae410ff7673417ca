"""What a structure would take, and how much there is room for."""

from __future__ import annotations

from typing import NamedTuple

from roadshed.engine.readers.memory import memory_limit

#: A partner or parent, and a distance.
ENTRY_BYTES = 12


class Estimate(NamedTuple):
    """A structure's size, from a sample."""

    pairs: int
    #: 0 for a WSPD.
    trees: int
    #: What building it takes at the peak, beside the index and the connected tree.
    megabytes: float

    @property
    def entries(self) -> float:
        return self.megabytes * 1e6 / ENTRY_BYTES


def entries_allowed() -> int:
    """Return how many pairs, or nodes of trees, fit into the memory and into 32-bit ids."""
    return int(min(memory_limit() / ENTRY_BYTES, 2**31 - 1))


def gigabytes(entries: float) -> str:
    """Format a size for a message."""
    return f"{entries * ENTRY_BYTES / 1e9:.3g}"
