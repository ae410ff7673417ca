"""The arrays that every process would work out from a large network, kept in the cache instead.

They are as large as the network's own file. Mapped from one file, they take no time to make, and
the live process and the jobs beside it hold them once. The file can be deleted at any time.
"""

from __future__ import annotations

import functools
import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import numpy as np
import pyproj

from roadshed import __version__
from roadshed.engine.arrays import Array
from roadshed.engine.files import cache_folder, clear_drafts
from roadshed.engine.index.index import Index
from roadshed.engine.network import snapping
from roadshed.engine.network.components import fragment_edges
from roadshed.engine.network.geometry import Shapes
from roadshed.engine.network.graph import Arcs, Graph, HalfEdges
from roadshed.engine.network.model import Network
from roadshed.engine.progress import Progress, part
from roadshed.engine.storage.cache import trim_cache
from roadshed.engine.storage.container import read_container, write_container
from roadshed.engine.threads import meanwhile
from roadshed.protocol.errors import InputError

#: A network with fewer nodes works them out in about a second.
LARGE_NODES = 300_000
#: Older files go once they take more than this.
_KEPT_BYTES = 2 * 2**30
_SUFFIX = ".derived"
_BATCH = 2**19


def use_derived(index: Index, fingerprint: str) -> None:
    """Give a newly loaded index its arrays from the cache, if they are there."""
    network = index.network
    if network.node_count < LARGE_NODES:
        return
    try:
        arrays = read_container(path := _path_of(network, fingerprint)).arrays
    except InputError:
        return
    with suppress(OSError):  # only the cache's trimming goes by it
        os.utime(path)

    def group(key: str) -> list[Array]:
        return [array for name, array in arrays.items() if name.startswith(f"{key}/")]

    vars(network).update(
        graph=Graph(HalfEdges(*group("half_edges")), Arcs(*group("out")), *group("graph")),
        plane_shapes=network.shapes.moved(*group("plane")),
        fragments=arrays["fragments"],
    )
    snapping._TREES[network] = snapping._Tree(*group("tree"))
    is_symmetric = index.shortcuts.down is index.shortcuts.up
    for name in ("down_to_below", "up_from_below")[: 1 + is_symmetric]:
        vars(index.shortcuts)[name] = Arcs(*group("below"))


def keep_derived(index: Index, fingerprint: str, progress: Progress) -> None:
    """Put the arrays of a loaded index in the cache, if it is large and they are not from there."""
    network = index.network
    if network.node_count < LARGE_NODES or "fragments" in vars(network):
        return
    of_routes = meanwhile(lambda: (fragment_edges(network), index.shortcuts.down_to_below))
    shapes = vars(network)["plane_shapes"] = _projected(network, part(progress, 0.0, 0.4))
    progress("Preparing the map", 0.4)
    tree = snapping._tree_of(network)
    progress("Preparing the map", 0.6)
    graph, (fragments, below) = network.graph, of_routes()
    arrays = {"fragments": fragments}
    groups: dict[str, Iterable[Array]] = {
        "half_edges": graph.half_edges,
        "out": graph.out,
        "graph": (graph.half_edge_of_arc, graph.arrival, graph.node_of_state),
        "below": below,
        "tree": tree,
        "plane": shapes[1:],
    }
    for key, group in groups.items():
        arrays.update((f"{key}/{place}", array) for place, array in enumerate(group))
    path = _path_of(network, fingerprint)
    with suppress(InputError, OSError):  # without room, each process works them out
        path.parent.mkdir(parents=True, exist_ok=True)
        clear_drafts(path.parent)
        trim_cache(path.parent, _SUFFIX, _KEPT_BYTES)
        write_container(
            path, {}, arrays, lambda _, done: progress("Preparing the map", 0.7 + 0.3 * done)
        )


def _projected(network: Network, progress: Progress) -> Shapes:
    """Return the network's `plane_shapes`, by batches."""
    shapes = network.shapes
    x, y = np.empty((2, len(shapes.x)))
    for low in range(0, len(x), _BATCH):
        progress("Preparing the map", low / len(x))
        batch = slice(low, low + _BATCH)
        x[batch], y[batch] = network.plane.project(shapes.x[batch], shapes.y[batch])
    return shapes.moved(x, y)


def _path_of(network: Network, fingerprint: str) -> Path:
    name = f"{fingerprint}-{network.node_count}-{network.edge_count}-{_code_digest()}{_SUFFIX}"
    return cache_folder() / "derived" / name


@functools.cache
def _code_digest() -> str:
    """Return what changes with any of the code that makes or keeps the arrays."""
    sources = [Path(__file__), *sorted(Path(snapping.__file__).parent.glob("*.py"))]
    digest = hashlib.sha256(f"{__version__} {pyproj.proj_version_str}".encode())
    for path in sources:
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
