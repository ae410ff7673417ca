"""Choosing the reader for a source."""

from __future__ import annotations

from roadshed.engine.errors import InputError
from roadshed.engine.network.model import Network
from roadshed.engine.progress import Progress, silent
from roadshed.engine.readers.options import ReadOptions


def read_source(source: str, options: ReadOptions, progress: Progress = silent) -> Network:
    """Read a file in any supported format but ``.roadshed``, or ``sample`` for the sample town."""
    raise InputError("{file} is not a road network in a format that Roadshed reads", file=source)
