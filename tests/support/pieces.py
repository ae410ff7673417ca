"""Roads cut by owner the obvious way, with scipy."""

import numpy as np
import shapely
from scipy.sparse.csgraph import dijkstra

from roadshed.engine.arrays import NONE
from roadshed.engine.network.geometry import cut_shapes
from roadshed.engine.sites.pieces import Pieces
from support.networks import scipy_graph


def pieces_of(rows):
    """Make pieces, without costs, of (edge, start, end, owner) rows."""
    edge, start, end, owner = np.array(rows, float).reshape(-1, 4).T
    return Pieces(edge.astype(np.int32), start, end, owner.astype(np.int32), 0 * end, 0 * end)


def dijkstra_pieces(network, nodes):
    """Give each part of each edge to the one of ``nodes`` that reaches it first."""
    cost, _, source = dijkstra(
        scipy_graph(network), indices=nodes, min_only=True, return_predecessors=True
    )
    owner = np.full(network.node_count + 1, NONE)
    owner[nodes] = np.arange(len(nodes))
    owner, cost = owner[source.clip(NONE)], cost / network.about.scale
    forward, backward = network.to_cost(network.forward), network.to_cost(network.backward)
    at_tail, at_head = cost[network.tail], cost[network.head]
    with np.errstate(invalid="ignore", divide="ignore"):
        cut = np.nan_to_num((at_head + backward - at_tail) / (forward + backward), nan=0.5)
    cut = np.where(np.isinf(backward), 1, np.where(np.isinf(forward), 0, cut.clip(0, 1)))
    edge = np.arange(network.edge_count)
    halves = [edge, 0 * cut, cut, owner[network.tail], edge, cut, 0 * cut + 1, owner[network.head]]
    rows = np.column_stack(halves).reshape(-1, 4)
    return pieces_of(rows[rows[:, 1] < rows[:, 2]])


def piece_lines(network, pieces):
    """Return the pieces as shapely lines in the network's plane."""
    cut = cut_shapes(network.plane_shapes, pieces.edge, pieces.start, pieces.end)
    return shapely.linestrings(cut.x, cut.y, indices=cut.line_of_vertex())
