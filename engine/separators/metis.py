"""Nested dissection by METIS, which needs no coordinates."""

from __future__ import annotations

import ctypes
import threading
import time
from importlib.util import find_spec

import numpy as np

from roadshed.engine.arrays import Array, Ids
from roadshed.engine.network.model import Network
from roadshed.engine.progress import Progress
from roadshed.engine.separators.neighbours import Neighbours
from roadshed.protocol.errors import InputError

#: METIS orders about so many states of a road network in a second.
_STATES_A_SECOND = 120_000
_METIS_OK, _METIS_ERROR_MEMORY = 1, -3


def has_metis() -> bool:
    """Tell whether pymetis is installed; it has no wheel for Windows."""
    return find_spec("pymetis") is not None


def metis_order(network: Network, graph: Neighbours, progress: Progress) -> Ids:
    """Return the states in nested dissection order."""
    if not has_metis():
        raise InputError("The metis separators need the package pymetis; use flow instead")
    import pymetis

    progress("Finding separators", 0.0)
    if not len(graph.other):
        return np.arange(len(graph.first) - 1, dtype=np.int32)
    first, other = (array.astype(pymetis.zero_copy_dtype()) for array in graph)
    if (
        len(first) > _STATES_A_SECOND
        and (order := _in_a_thread(first, other, progress)) is not None
    ):
        return order
    return np.asarray(pymetis.nested_dissection(pymetis.CSRAdjacency(first, other))[0], np.int32)


def _in_a_thread(first: Array, other: Array, progress: Progress) -> Ids | None:
    """Return the same order as pymetis, or None where its METIS cannot be called directly.

    pymetis holds the GIL throughout, so nothing could report or cancel. METIS itself tells nothing
    of its progress either, which is therefore estimated from the time.
    """
    from pymetis import _internal

    try:
        dissect = ctypes.CDLL(_internal.__file__).METIS_NodeND
    except (AttributeError, OSError):
        return None
    size, status = np.array([len(first) - 1], first.dtype), []
    order, rank = np.empty((2, len(first) - 1), first.dtype)

    def work() -> None:
        arrays = size, first, other, None, None, order, rank  # without weights or options
        status.append(dissect(*(None if own is None else own.ctypes for own in arrays)))

    thread, start = threading.Thread(target=work, daemon=True), time.monotonic()
    thread.start()
    while thread.is_alive():
        usual = (time.monotonic() - start) * _STATES_A_SECOND / len(order)
        progress("Finding separators", usual / (usual + 0.5))  # it never quite stands still
        thread.join(0.2)
    if status == [_METIS_ERROR_MEMORY]:
        raise MemoryError
    return order.astype(np.int32) if status == [_METIS_OK] else None
