"""What a structure would take, and the checks that refuse it."""

from __future__ import annotations

import math
from typing import NamedTuple

from roadshed.engine.errors import InputError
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


def check_positive(option: str, value: float) -> float:
    """Return ``value``, or raise unless it is a finite number above zero."""
    if not 0 < value < math.inf:
        raise InputError(
            "The option {option} must be a number above zero, not {value}",
            option=option,
            value=value,
        )
    return float(value)


def entries_allowed() -> int:
    """Return how many pairs, or nodes of trees, fit into the memory and into 32-bit ids."""
    return int(min(memory_limit() / ENTRY_BYTES, 2**31 - 1))


def gigabytes(entries: float) -> str:
    """Format a size for a message."""
    return f"{entries * ENTRY_BYTES / 1e9:.3g}"
