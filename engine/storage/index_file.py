"""Saving an index with its network, and loading both without a rebuild."""

from __future__ import annotations

import os
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from roadshed.engine.arrays import NONE, Array
from roadshed.engine.index.closures import ClosedIndex
from roadshed.engine.index.index import Index
from roadshed.engine.index.oracle import ExactOracle
from roadshed.engine.index.shortcuts import Shortcuts
from roadshed.engine.network.geometry import Shapes
from roadshed.engine.network.graph import Arcs
from roadshed.engine.network.model import About, Amenity, Network, Texts
from roadshed.engine.network.states import Rules
from roadshed.engine.separators.hierarchy import Cuts, Hierarchy
from roadshed.engine.storage.container import Container, damaged, read_container, write_container
from roadshed.engine.storage.derived import use_derived
from roadshed.protocol.errors import InputError

# The stored names. Renaming a field of these classes must not change them.
_PER_NODE = ("lon", "lat", "node_ids")
_PER_EDGE = ("tail", "head", "forward", "backward", "length", "edge_ids")
_NETWORK = (*_PER_NODE, *_PER_EDGE, "banned_turns", "defaulted_edges")
#: A file may lack these.
_OPTIONAL = ("levels", "no_frontage", "seconds")
_RULES = ("barriers", "no_u_turns", "banned_paths", "local")
_TEXTS = ("names", "classes")
_SHAPES = ("first", "x", "y")
_HIERARCHY = ("order", "rank", "parent")
_ARCS = ("first", "other", "ticks")
# These two groups are optional.
_CUTS = ("top", "shape")
_ORACLE = ("outward", "inward")


def save_index(index: Index, path: str | os.PathLike[str]) -> None:
    """Write ``index`` and its network to a ``.roadshed`` file, whole or not at all."""
    write_container(Path(path), *contents_of(index))


def load_index(path: str | os.PathLike[str]) -> Index:
    """Open a ``.roadshed`` file. It is checked whole, and stays mapped into memory."""
    return index_in(read_container(Path(path)), Path(path))


def contents_of(index: Index) -> tuple[dict[str, Any], dict[str, Array]]:
    """Return the facts and arrays to store."""
    if isinstance(index, ClosedIndex):
        raise InputError("An index with closed roads cannot be saved; save the original")
    network, shortcuts = index.network, index.shortcuts
    groups: list[tuple[str, object, tuple[str, ...]]] = [
        ("network", network, _NETWORK),
        ("network", network, tuple(name for name in _OPTIONAL if len(getattr(network, name)))),
        ("rules", network.rules, _RULES),
        *((key, getattr(network, key), ("of_edge",)) for key in _TEXTS),
        ("shapes", network.shapes, _SHAPES),
        ("hierarchy", index.hierarchy, _HIERARCHY),
        ("up", shortcuts.up, _ARCS),
        ("down", shortcuts.down, () if shortcuts.down is shortcuts.up else _ARCS),
    ]
    if index.hierarchy.cuts is not None:
        groups.append(("cuts", index.hierarchy.cuts, _CUTS))
    if (oracle := index.oracle) is not None:
        groups.append(
            ("oracle", oracle, _ORACLE[:1] if oracle.inward is oracle.outward else _ORACLE)
        )
    facts = {
        "about": asdict(network.about),
        "amenities": network.amenities,
        **{key: getattr(network, key).texts for key in _TEXTS},
        "separator": index.hierarchy.separator,
        **({} if oracle is None else {"oracle_step": oracle.step}),
    }
    return facts, {f"{key}/{n}": getattr(group, n) for key, group, names in groups for n in names}


def index_in(container: Container, path: Path) -> Index:
    """Return the index that a file holds."""
    facts, arrays, fingerprint = container

    def group(key: str, names: tuple[str, ...]) -> dict[str, Any]:
        return {name: arrays[f"{key}/{name}"] for name in names}

    def present(key: str, names: tuple[str, ...]) -> dict[str, Any]:
        return group(key, tuple(name for name in names if f"{key}/{name}" in arrays))

    def texts(key: str) -> Texts:
        return Texts(tuple(map(str, facts.get(key, ()))), **present(key, ("of_edge",)))

    try:
        network = Network(
            **group("network", _NETWORK),
            **present("network", _OPTIONAL),
            rules=Rules(**present("rules", _RULES)),
            names=texts("names"),
            classes=texts("classes"),
            shapes=Shapes(**group("shapes", _SHAPES)),
            amenities=tuple(Amenity(*row) for row in facts["amenities"]),
            about=About(**{"model": 1, **facts["about"]}),
        )
        up = Arcs(**group("up", _ARCS))
        down = Arcs(**group("down", _ARCS)) if "down/first" in arrays else up
        cuts = Cuts(**group("cuts", _CUTS)) if "cuts/top" in arrays else None
        hierarchy = Hierarchy(facts["separator"], **group("hierarchy", _HIERARCHY), cuts=cuts)
        oracle = None
        if (outward := arrays.get("oracle/outward")) is not None:
            inward = outward if down is up else arrays["oracle/inward"]
            oracle = ExactOracle(hierarchy, outward, inward, int(facts["oracle_step"]))
        index = Index(network, hierarchy, Shortcuts(up, down), oracle)
        use_derived(index, fingerprint)
        fits = _fits_together(index) and _options_fit(index)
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
        and all(array.shape in ((0,), (edges,)) for array in (network.levels, network.no_frontage))
        and network.seconds.shape in ((0,), (2 * edges,))
        and all(
            ids(of_edge, edges if texts else 0, len(texts))
            for texts, of_edge in (network.names, network.classes)
        )
        and all(ids(array, len(array), nodes) for array in network.rules[:2])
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


def _options_fit(index: Index) -> bool:
    """Check the optional arrays of an index that otherwise fits together."""
    tree, oracle = index.hierarchy, index.oracle
    if tree.cuts is not None:
        top, shape = tree.cuts
        inside = 0 <= top.min() <= top.max() < len(tree.order)
        if not (inside and top.dtype == np.int32 and shape.shape == (*top.shape, 3)):
            return False
    return oracle is None or all(
        oracle.step > 0
        and rows.dtype == oracle.outward.dtype in (np.uint32, np.int64)
        and rows.shape == (tree.depths().sum(dtype=np.int64),)
        for rows in (oracle.outward, oracle.inward)
    )
