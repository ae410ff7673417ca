"""Euler tours of a forest, each in a splay tree. Every operation takes O(log n), amortised.

A tour is a cycle with one node for each vertex and two, its arcs, for each edge. Nodes are rows of
a pool. A node may carry marks, and the marked nodes of a tour can be found without a scan.
"""

from __future__ import annotations

from roadshed.engine.arrays import Array
from roadshed.engine.dynamic.pools import give_row, take_row
from roadshed.engine.kernels import i64, kernel

#: SIZE counts the nodes of a subtree, and MARKS joins their own MARK bits.
LEFT, RIGHT, PARENT, SIZE, MARK, MARKS = range(6)
#: Columns from this one on are the caller's.
TOUR_COLUMNS = 6


@kernel
def new_node(nodes: Array) -> int:
    """Return a node that is a tour of its own."""
    node = take_row(nodes)
    nodes[node, SIZE] = 1
    return node


@kernel
def splay(nodes: Array, node: int) -> None:
    """Make a node the root of its splay tree."""
    while nodes[node, PARENT]:
        parent = i64(nodes[node, PARENT])
        above = nodes[parent, PARENT]
        if above:
            in_line = (nodes[above, LEFT] == parent) == (nodes[parent, LEFT] == node)
            _rotate(nodes, parent if in_line else node)
        _rotate(nodes, node)


@kernel
def tour_of(nodes: Array, node: int) -> int:
    """Return the first node of a node's tour, which names the tour until a link or a cut."""
    splay(nodes, node)
    while nodes[node, LEFT]:
        node = i64(nodes[node, LEFT])
    splay(nodes, node)
    return node


@kernel
def link(nodes: Array, u: int, v: int, there: int, back: int) -> None:
    """Join the tours of two vertices by an edge, whose arcs are two new nodes."""
    _attach(nodes, there, _start_at(nodes, u), _start_at(nodes, v))
    _attach(nodes, back, there, i64(0))


@kernel
def cut(nodes: Array, there: int, back: int) -> None:
    """Split a tour by removing the two arcs of an edge."""
    _start_at(nodes, there)
    for arc in (back, there):
        splay(nodes, arc)
        nodes[nodes[arc, LEFT], PARENT] = nodes[nodes[arc, RIGHT], PARENT] = 0
        give_row(nodes, arc)


@kernel
def set_mark(nodes: Array, node: int, mark: int) -> None:
    """Replace a node's marks."""
    splay(nodes, node)
    nodes[node, MARK] = mark
    _total(nodes, node)


@kernel
def find_marked(nodes: Array, node: int, mark: int, after: int) -> int:
    """Return the first node with ``mark`` in a node's tour, or the next ``after`` one; or 0."""
    splay(nodes, after if after else node)
    if after:
        node = i64(nodes[after, RIGHT])
    if not nodes[node, MARKS] & mark:
        return 0
    while True:
        if nodes[nodes[node, LEFT], MARKS] & mark:
            node = i64(nodes[node, LEFT])
        elif nodes[node, MARK] & mark:
            splay(nodes, node)
            return node
        else:
            node = i64(nodes[node, RIGHT])


@kernel
def _start_at(nodes: Array, node: int) -> int:
    """Turn a tour so that it starts at a node, and return its root."""
    splay(nodes, node)
    before = i64(nodes[node, LEFT])
    if not before:
        return node
    nodes[node, LEFT] = nodes[before, PARENT] = 0
    _total(nodes, node)
    while nodes[node, RIGHT]:
        node = i64(nodes[node, RIGHT])
    splay(nodes, node)
    _attach(nodes, node, i64(nodes[node, LEFT]), before)
    return node


@kernel
def _attach(nodes: Array, node: int, left: int, right: int) -> None:
    nodes[node, LEFT], nodes[node, RIGHT] = left, right
    nodes[left, PARENT] = nodes[right, PARENT] = node
    nodes[0, PARENT] = 0
    _total(nodes, node)


@kernel
def _rotate(nodes: Array, node: int) -> None:
    parent = i64(nodes[node, PARENT])
    above, side = nodes[parent, PARENT], i64(nodes[parent, RIGHT] == node)
    inner = nodes[node, 1 - side]
    nodes[parent, side], nodes[node, 1 - side] = inner, parent
    nodes[parent, PARENT], nodes[node, PARENT] = node, above
    if inner:
        nodes[inner, PARENT] = parent
    if above:
        nodes[above, i64(nodes[above, RIGHT] == parent)] = node
    nodes[node, SIZE], nodes[node, MARKS] = nodes[parent, SIZE], nodes[parent, MARKS]
    _total(nodes, parent)


@kernel
def _total(nodes: Array, node: int) -> None:
    left, right = nodes[node, LEFT], nodes[node, RIGHT]
    nodes[node, SIZE] = nodes[left, SIZE] + nodes[right, SIZE] + 1
    nodes[node, MARKS] = nodes[left, MARKS] | nodes[right, MARKS] | nodes[node, MARK]
