"""Saving an index with its network, and loading both without a rebuild."""

from __future__ import annotations

import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from roadshed.engine.arrays import NONE, Array
from roadshed.engine.index.index import Index
from roadshed.engine.index.shortcuts import Shortcuts
from roadshed.engine.network.geometry import Shapes
from roadshed.engine.network.graph import Arcs
from roadshed.engine.network.model import About, Amenity, Network
from roadshed.engine.separators.hierarchy import Hierarchy
from roadshed.engine.storage.container import Container, damaged, read_container, write_container

# The stored names. Renaming a field of these classes must not change them.
_PER_NODE = ("lon", "lat", "node_ids")
_PER_EDGE = ("tail", "head", "forward", "backward", "length", "edge_ids")
_NETWORK = (*_PER_NODE, *_PER_EDGE, "banned_turns", "defaulted_edges")
#: A file may lack these.
_OPTIONAL = ("levels",)
_SHAPES = ("first", "x", "y")
_HIERARCHY = ("order", "rank", "parent")
_ARCS = ("first", "other", "ticks")


def save_index(index: Index, path: str | os.PathLike[str]) -> None:
    """Write ``index`` and its network to a ``.roadshed`` file, whole or not at all."""
    write_container(Path(path), *contents_of(index))


def load_index(path: str | os.PathLike[str]) -> Index:
    """Open a ``.roadshed`` file. It is checked whole, and stays mapped into memory."""
    return index_in(read_container(Path(path)), Path(path))


def contents_of(index: Index) -> tuple[dict[str, Any], dict[str, Array]]:
    """Return the facts and arrays to store."""
    network, shortcuts = index.network, index.shortcuts
    groups: list[tuple[str, object, tuple[str, ...]]] = [
        ("network", network, _NETWORK),
        ("network", network, tuple(name for name in _OPTIONAL if len(getattr(network, name)))),
        ("shapes", network.shapes, _SHAPES),
        ("hierarchy", index.hierarchy, _HIERARCHY),
        ("up", shortcuts.up, _ARCS),
        ("down", shortcuts.down, () if shortcuts.down is shortcuts.up else _ARCS),
    ]
    facts = {
        "about": asdict(network.about),
        "amenities": network.amenities,
        "separator": index.hierarchy.separator,
    }
    return facts, {f"{key}/{n}": getattr(group, n) for key, group, names in groups for n in names}


def index_in(container: Container, path: Path) -> Index:
    """Return the index that a file holds."""
    facts, arrays, _ = container

    def group(key: str, names: tuple[str, ...]) -> dict[str, Any]:
        return {name: arrays[f"{key}/{name}"] for name in names}

    try:
        network = Network(
            **group("network", _NETWORK),
            **group("network", tuple(n for n in _OPTIONAL if f"network/{n}" in arrays)),
            shapes=Shapes(**group("shapes", _SHAPES)),
            amenities=tuple(Amenity(*row) for row in facts["amenities"]),
            about=About(**facts["about"]),
        )
        up = Arcs(**group("up", _ARCS))
        down = Arcs(**group("down", _ARCS)) if "down/first" in arrays else up
        hierarchy = Hierarchy(facts["separator"], **group("hierarchy", _HIERARCHY))
        index = Index(network, hierarchy, Shortcuts(up, down))
        fits = _fits_together(index)
    except (IndexError, KeyError, TypeError, ValueError) as error:
        raise damaged(path) from error
    if not fits:
        raise damaged(path)
    return index


def _fits_together(index: Index) -> bool:
    """Check what kernels index by, since they do not check it themselves."""
    network, tree = index.network, index.hierarchy
    nodes, edges, states = network.node_count, network.edge_count, len(tree.order)

    def ids(array: Array, length: int, bound: int) -> bool:
        inside = not length or 0 <= array.min() <= array.max() < bound
        return array.shape == (length,) and array.dtype == np.int32 and inside

    def starts(first: Array, count: int, least: int, *columns: Array) -> bool:
        ordered = first.shape == (count + 1,) and first[0] == 0 and np.all(np.diff(first) >= least)
        return bool(ordered) and all(column.shape == (first[-1],) for column in columns)

    return (
        all(getattr(network, name).shape == (nodes,) for name in _PER_NODE)
        and all(getattr(network, name).shape == (edges,) for name in _PER_EDGE)
        and network.levels.shape in ((0,), (edges,))
        and all(ids(ends, edges, nodes) for ends in (network.tail, network.head))
        and starts(network.shapes.first, edges, 2, network.shapes.x, network.shapes.y)
        and network.graph.state_count == states
        and all(ids(array, states, states) for array in (tree.order, tree.rank))
        and ids(tree.parent + np.int32(1), states, states + 1)
        and bool(np.all((tree.parent > np.arange(states)) | (tree.parent == NONE)))
        and all(
            starts(arcs.first, states, 0, arcs.other, arcs.ticks)
            and ids(arcs.other, len(arcs.other), states)
            for arcs in (index.shortcuts.up, index.shortcuts.down)
        )
    )
