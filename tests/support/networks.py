"""Small networks, and the obvious way to measure distances in them."""

from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from roadshed.engine.arrays import INF
from roadshed.engine.network.geometry import Plane
from roadshed.engine.network.make import make_network
from roadshed.engine.network.model import About
from roadshed.engine.network.spots import Spot, Spots

#: Turns metres on the ground into degrees, for inputs worked out on paper.
GROUND = Plane(11.0, 48.0)


def network_of(points, edges, unit="m", **more):
    """Make a network of (x, y) metres and (tail, head, forward, backward) rows."""
    lon, lat = GROUND.unproject(*np.array(points, float).T)
    tail, head, forward, backward = np.array(edges, float).reshape(-1, 4).T
    return make_network(
        lon=lon,
        lat=lat,
        tail=tail,
        head=head,
        forward=forward,
        backward=backward,
        about=About(name="test", unit=unit),
        **more,
    )


def random_network(seed, size=None, directed=True, **more):
    """Make a network with loops, parallel and one-way edges, zero costs, ties and many parts."""
    random = np.random.default_rng(seed)
    size = size or int(random.integers(1, 60))
    points = random.uniform(0, 1000, (size, 2))
    count = int(random.integers(0, 3 * size + 1))
    tail = random.integers(0, size, count)
    near = np.argsort(np.linalg.norm(points[:, None] - points, axis=2), axis=1)
    head = near[tail, random.integers(0, min(size, 7), count)]
    top = random.choice([2, 5, 1000])
    forward = random.integers(0, top, count).astype(float)
    backward = forward
    if directed:
        backward = np.where(random.random(count) < 0.3, np.inf, random.integers(0, top, count))
    return network_of(points, np.column_stack([tail, head, forward, backward]), **more)


def cheapest_matrix(size, tail, head, cost):
    """Return a scipy graph that keeps the cheapest of parallel arcs, and zero costs."""
    tail, head, cost = np.asarray(tail, int), np.asarray(head, int), np.asarray(cost, float)
    order = np.lexsort((cost, head, tail))
    keep = order[np.unique(tail[order] * size + head[order], return_index=True)[1]]
    return sparse.csr_matrix((cost[keep], (tail[keep], head[keep])), (size, size))


def scipy_graph(network):
    """Return the network's edges in ticks, without regard to banned turns."""
    tail = np.concatenate([network.tail, network.head])
    head = np.concatenate([network.head, network.tail])
    ticks = np.concatenate([network.forward, network.backward])
    usable = ticks < INF
    return cheapest_matrix(network.node_count, tail[usable], head[usable], ticks[usable])


def true_distances(network, sources=None):
    """Return scipy's distances from ``sources``, or from every node, in the network's unit."""
    return dijkstra(scipy_graph(network), indices=sources) / network.about.scale


def random_spots(network, seed, count):
    """Return spots at nodes and inside edges, some sharing an edge or a place."""
    random = np.random.default_rng(seed)
    spots = [Spot(node=int(node)) for node in random.integers(0, network.node_count, count)]
    for i in np.flatnonzero(random.random(count) < 0.7) if network.edge_count else []:
        edge = int(random.integers(0, min(network.edge_count, random.choice([3, 1000]))))
        spots[i] = Spot(edge=edge, fraction=int(random.integers(1, 8)) / 8)
    return Spots.of(spots)


def true_spot_ticks(network, spots):
    """Return the ticks between all spots, by cutting the edges at them and asking scipy."""
    vertex = {}
    for edge, fraction in zip(spots.edge.tolist(), spots.fraction.tolist(), strict=True):
        vertex.setdefault((edge, fraction), network.node_count + len(vertex))
    arcs = []
    for edge in range(network.edge_count):
        inner = sorted((at, v) for (e, at), v in vertex.items() if e == edge)
        stops = [(0.0, network.tail[edge]), *inner, (1.0, network.head[edge])]
        for (at, v), (to, w) in pairwise(stops):
            for a, b, ticks in ((v, w, network.forward[edge]), (w, v, network.backward[edge])):
                if ticks < INF:
                    arcs.append((a, b, round(to * ticks) - round(at * ticks)))
    graph = cheapest_matrix(network.node_count + len(vertex), *np.reshape(arcs, (-1, 3)).T)
    where = [n if e < 0 else vertex[e, at] for n, e, at in zip(*spots[:3], strict=True)]
    return dijkstra(graph, indices=where)[:, where]
