"""The components of any graph.

scipy has these too, but loading it would add a fifth of a second to every command, and it copies
the graph.
"""

from __future__ import annotations

import numpy as np

from roadshed.engine.arrays import NONE, Array, Ids, first_of_groups, frozen
from roadshed.engine.kernels import kernel


def components(size: int, tail: Array, head: Array, connection: str = "weak") -> Ids:
    """Return the "weak" or "strong" component of each of ``size`` vertices, given their arcs.

    Components are numbered in the order of their first vertices.
    """
    tail, head = (frozen(np.array(own, np.int32)) for own in (tail, head))
    if connection == "weak":
        return _weak_components(int(size), tail, head)
    first = first_of_groups(tail, size)
    return strong_components(frozen(first), frozen(head[np.argsort(tail, kind="stable")]))


@kernel
def _weak_components(size: int, tail: Ids, head: Ids) -> Ids:
    # Union-find in which a vertex's parent is never after it, so one pass numbers the sets.
    parent = np.empty(size, np.int32)
    for vertex in range(size):
        parent[vertex] = vertex
    for arc in range(len(tail)):
        one, other = tail[arc], head[arc]
        while parent[one] != parent[other]:
            if parent[one] < parent[other]:
                one, other = other, one
            above, parent[one] = parent[one], parent[other]
            one = above
    count = 0
    for vertex in range(size):
        if parent[vertex] == vertex:
            parent[vertex] = count
            count += 1
        else:
            parent[vertex] = parent[parent[vertex]]
    return parent


@kernel
def strong_components(first: Ids, other: Ids) -> Ids:
    """Return each vertex's strong component, numbered in the order of their first vertices."""
    # Tarjan's search, with its own stack. `low` is the earliest visit that a vertex leads back to.
    size = len(first) - 1
    part, work = np.empty(size, np.int32), np.empty((5, size), np.int32)
    visit, low, path, waiting, arc = work[0], work[1], work[2], work[3], work[4]
    for vertex in range(size):
        part[vertex] = visit[vertex] = NONE
    visits = depth = waiters = 0
    for root in range(size):
        entered = root if visit[root] == NONE else NONE
        while entered != NONE or depth:
            if entered != NONE:
                visit[entered] = low[entered] = visits
                path[depth] = waiting[waiters] = entered
                arc[depth] = first[entered]
                visits, depth, waiters, entered = visits + 1, depth + 1, waiters + 1, NONE
            vertex = path[depth - 1]
            if arc[depth - 1] < first[vertex + 1]:
                ahead = other[arc[depth - 1]]
                arc[depth - 1] += 1
                if visit[ahead] == NONE:
                    entered = ahead
                elif part[ahead] == NONE:
                    low[vertex] = min(low[vertex], visit[ahead])
                continue
            depth -= 1
            if low[vertex] < visit[vertex]:
                low[path[depth - 1]] = min(low[path[depth - 1]], low[vertex])
                continue
            while part[vertex] == NONE:
                waiters -= 1
                part[waiting[waiters]] = vertex
    number, count = visit, 0
    for vertex in range(size):
        number[vertex] = NONE
    for vertex in range(size):
        if number[part[vertex]] == NONE:
            number[part[vertex]] = count
            count += 1
        part[vertex] = number[part[vertex]]
    return part
