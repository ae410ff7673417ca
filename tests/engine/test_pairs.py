import numpy as np
import pytest

from roadshed.engine import Closures, Sites, build_index, read_network
from roadshed.engine.network.spots import Spot
from roadshed.engine.sites.store import Store
from support.closures import true_closed_distances, with_banned_turns
from support.data import real
from support.networks import (
    network_of,
    random_network,
    random_spots,
    true_distances,
    true_spot_ticks,
)

QUESTIONS = [(None, None), ("fire", "school"), ("school", "fire"), ("fire", "fire"), (None, "fire")]


def true_pair(ticks, scale, state, label_a, label_b):
    """``state`` gives each key's row of ``ticks``, its label and its own ticks."""
    routes = [
        (ticks[i, j] + own + other, a, b)
        for a, (i, first, own) in state.items()
        for b, (j, second, other) in state.items()
        if a != b and label_a in (None, first) and label_b in (None, second)
    ]
    cost, a, b = min(routes, default=(np.inf, None, None))
    return (a, b, cost / scale) if cost < np.inf else None


def play(sites, places, ticks, seed, steps):
    """Add, move and remove at random, and compare after one change or several."""
    random, state, about = np.random.default_rng(seed), {}, sites.index.network.about
    for step in range(steps):
        key, row = int(random.integers(0, 30)), int(random.integers(0, len(places)))
        if key not in state:
            label, delay = random.choice(["fire", "school", None]), random.choice([0, 0, 1, 40])
            sites.add(key, places[row], label, delay=float(delay))
            state[key] = row, label, delay * about.scale
        elif random.random() < 0.5:
            sites.move(key, places[row])
            state[key] = row, *state[key][1:]
        else:
            pair = sites.closest_pair()
            key = pair[step % 2] if pair else key  # the removals that matter most
            sites.remove(key)
            del state[key]
        for labels in QUESTIONS:
            if random.random() < 0.6:
                assert sites.closest_pair(*labels) == true_pair(ticks, about.scale, state, *labels)


@pytest.mark.parametrize("seed", range(24))
def test_the_pair_follows_changes(seed):
    network = random_network(seed, directed=seed % 3 > 0)
    spots = random_spots(network, seed, 60)
    sites = Sites(build_index(network), "to-site" if seed % 2 else "from-site")
    play(sites, [spots.at(i) for i in range(60)], true_spot_ticks(network, spots), seed, 100)


@pytest.mark.parametrize("seed", range(6))
def test_the_pair_obeys_banned_turns_and_closures(seed):
    network = with_banned_turns(random_network(seed, 50, directed=seed % 2), seed)
    closed = list(range(0, network.edge_count, 9))
    ticks = np.rint(true_closed_distances(network, closed) * network.about.scale)
    play(Sites(Closures(build_index(network)).close(closed)), range(50), ticks, seed, 80)


def test_taking_away_the_closest_pair_again_and_again_on_a_real_directed_network():
    network = read_network(real("dimacs/rome99.gr"))
    nodes = np.sort(np.random.default_rng(0).choice(network.node_count, 400, replace=False))
    costs, sites = true_distances(network, nodes)[:, nodes], Sites(build_index(network))
    np.fill_diagonal(costs, np.inf)
    for row, node in enumerate(nodes):
        sites.add(row, node)
    while len(sites) > 1:
        a, b = np.unravel_index(costs.argmin(), costs.shape)
        assert sites.closest_pair() == (a, b, costs[a, b])
        gone = int(a if len(sites) % 2 else b)
        sites.remove(gone)
        costs[gone] = costs[:, gone] = np.inf
    assert sites.closest_pair() is None


def test_both_delays_and_both_legs_count_and_routes_run_from_a_to_b():
    ring = network_of([(0, 0), (100, 0)], [(0, 1, 100, np.inf), (1, 0, 300, np.inf)])
    sites = Sites(build_index(ring))
    sites.add("school", Spot(edge=0, fraction=0.2, leg=5), "school", delay=1000)
    sites.add("fire", Spot(edge=0, fraction=0.8, leg=2), "fire", delay=10_000)
    assert sites.closest_pair() == ("school", "fire", 11_067)
    assert sites.closest_pair("fire", "school") == ("fire", "school", 11_347)
    assert sites.closest_pair("fire", "fire") is None
    assert sites.closest_pair("fire", "no such label") is None


def test_an_update_asks_few_questions_and_nothing_is_asked_before_the_first_call(monkeypatch):
    asked, nearest = [], Store.nearest
    monkeypatch.setattr(Store, "nearest", lambda *args: asked.append(1) or nearest(*args))
    index, random = build_index(read_network("sample:3000")), np.random.default_rng(0)
    nodes, sites = random.permutation(index.network.node_count), Sites(index)
    for key in range(2000):
        sites.add(key, nodes[key])
    assert not asked
    sites.closest_pair()
    whole = len(asked)
    for key in range(300):
        sites.move(key, nodes[-1 - key])
        sites.closest_pair()
    assert 0 < (len(asked) - whole) / 300 < whole / 40
