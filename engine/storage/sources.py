"""Opening any source: a built ``.roadshed`` file, or anything that a reader takes."""

from __future__ import annotations

import os
from dataclasses import asdict, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from roadshed.engine.arrays import Array
from roadshed.engine.index.areas import Areas
from roadshed.engine.index.closures import ClosedIndex, Closures, closed_network
from roadshed.engine.index.index import Index, build_index
from roadshed.engine.network.areas import affected_network, effects_of_rows
from roadshed.engine.network.marks import marked_edges
from roadshed.engine.network.model import Network
from roadshed.engine.progress import Progress, part, silent
from roadshed.engine.storage.container import read_container, write_container
from roadshed.engine.storage.index_file import contents_of, index_in
from roadshed.protocol.effects import warn_of_read_options
from roadshed.protocol.errors import InputError, warn
from roadshed.protocol.reading import ReadOptions
from roadshed.protocol.sources import NetworkSource

if TYPE_CHECKING:
    from geopandas import GeoDataFrame, GeoSeries
    from networkx import MultiGraph

    from roadshed.engine.readers.source import Source


def read_options(given: dict[str, Any]) -> ReadOptions:
    """Return the options of these names and values."""
    if unknown := set(given) - {option.name for option in fields(ReadOptions)}:
        raise InputError("There is no option {option}", option=min(unknown))
    return ReadOptions(**given)


def open_network(source: NetworkSource, progress: Progress = silent) -> Network:
    """Return the network alone, without building an index."""
    if source.is_built:
        network = _load(source).network
    else:
        network = _read(source.source, source.options, progress)
    if source.areas:
        network = affected_network(network, effects_of_rows(network, source.areas))
    return closed_network(network, _closed_edges(source, network)) if source.closed else network


def open_index(source: NetworkSource, progress: Progress = silent) -> Index:
    """Return the index, building it unless the source holds one."""
    if source.is_built:
        progress("Opening the network", 0.0)
        index = _load(source)
    else:
        network = _read(source.source, source.options, part(progress, 0.0, 0.65))
        index = build_index(network, source.separator, progress=part(progress, 0.65, 1.0))
    if source.areas:
        index = Areas(index).index_with(effects_of_rows(index.network, source.areas))
    return Closures(index).close(_closed_edges(source, index.network)) if source.closed else index


def save_built(
    source: NetworkSource, index: Index, path: Path, progress: Progress = silent
) -> None:
    """Store an index made of ``source``, with the options that it was read by.

    Closures are left out, so one file in the cache serves with any of them.
    """
    while isinstance(index, ClosedIndex):
        index = index.original
    facts, arrays = contents_of(index)
    if source.is_built:
        options = read_container(Path(source.source)).facts.get("options", {})
    else:
        options = asdict(read_options(source.options))
    write_container(path, {**facts, "options": options}, arrays, progress)


def _read(source: Source, options: dict[str, Any], progress: Progress) -> Network:
    from roadshed.engine.readers.source import read_source  # a built network does without it

    return read_source(source, read_options(options), progress)


def _closed_edges(source: NetworkSource, network: Network) -> Array:
    found = [marked_edges(network, mark) for mark in source.closed]
    if lost := found.count([]):
        warn("Closures that lie on no road of this network close nothing: {count}", count=lost)
    return np.array([edge for edges in found for edge in edges], np.int64)


def _load(source: NetworkSource) -> Index:
    """Open a built file. A choice that differs from its own is refused, not ignored."""
    path = Path(source.source)
    container = read_container(path)
    index = index_in(container, path)
    made = container.facts.get("options", {})
    # An option that is newer than the file had its default.
    made = {
        **(asdict(ReadOptions()) if made else {}),
        **made,
        "separator": index.hierarchy.separator,
    }
    options = read_options(source.options)
    asked = {name: getattr(options, name) for name in source.options}
    if source.separator != "auto":
        asked["separator"] = source.separator
    for name, value in asked.items():
        if made.get(name) != value:
            raise InputError(
                "{file} was not built with {option} {value}; build it again from its source",
                file=path,
                option=name,
                value=value,
            )
    return index


def read_network(
    source: str | os.PathLike[str] | GeoDataFrame | GeoSeries | MultiGraph,
    *,
    progress: Progress = silent,
    **options: Any,
) -> Network:
    """Read a road network from a file, a frame of lines, an osmnx graph, or ``"sample"``.

    ``options`` are the fields of `ReadOptions`, such as ``mode="walk"`` and ``cost="time"``.
    """
    warn_of_read_options(source, options)
    if isinstance(source, (str, os.PathLike)):
        return open_network(NetworkSource(os.fspath(source), options), progress)
    return _read(source, options, progress)
