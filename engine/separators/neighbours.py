"""The undirected, simple graph that separators cut."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import Ids
from roadshed.engine.network.model import Network


class Neighbours(NamedTuple):
    """The neighbours of ``v`` are ``other[first[v]:first[v + 1]]``, each once, and never ``v``."""

    first: Ids
    other: Ids


def neighbours_of(network: Network) -> Neighbours:
    """Return the neighbours of every state. Barred half-edges count, so costs play no part."""
    graph = network.graph
    tail = np.concatenate([graph.half_edges.start, graph.out.owners()])
    head = np.concatenate([graph.half_edges.end, graph.out.other])
    return neighbours_by(graph.state_count, tail, head)


def neighbours_by(size: int, tail: Ids, head: Ids) -> Neighbours:
    """Return the neighbours of ``size`` vertices by some arcs, whichever way they run."""
    from scipy import sparse  # slow to load, and a built network does without it

    apart = tail != head
    matrix = sparse.csr_matrix((apart[apart], (tail[apart], head[apart])), (size, size))
    matrix = (matrix + matrix.T).tocsr()
    return Neighbours(matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32))
