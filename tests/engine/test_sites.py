import itertools

import numpy as np
import pytest
from scipy.sparse.csgraph import dijkstra

from roadshed.engine.arrays import INF
from roadshed.engine.index.index import build_index
from roadshed.engine.network.spots import Spot, Spots, ends_of
from roadshed.engine.readers.source import read_source
from roadshed.engine.sites import register, store, ties
from roadshed.engine.sites.ranking import Ranking
from roadshed.engine.sites.sites import DIRECTIONS, Sites
from roadshed.protocol.errors import InputError
from roadshed.protocol.reading import ReadOptions
from support.data import real
from support.networks import (
    network_of,
    random_network,
    random_spots,
    scipy_graph,
    true_spot_ticks,
)

LABELS = [None, "fire", "school"]


def places_and_truth(network, seed, direction):
    """Return every node and some spots, and the ticks from each (row) to a site at each."""
    spots = random_spots(network, seed, 16)
    nodes = Spots.at_nodes(range(network.node_count))
    places = Spots(*map(np.concatenate, zip(nodes, spots, strict=True)))
    truth = true_spot_ticks(network, places)
    return places, truth if direction == "to-site" else truth.T


def obvious_nearest(truth, sites, place, label):
    costs = [
        ((truth[place, at] + 1000 * delay) / 1000, key)
        for key, (at, own_label, delay) in sites.items()
        if label in (None, own_label) and np.isfinite(truth[place, at])
    ]
    return min(costs)[::-1] if costs else None


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("size", [None, 300])
@pytest.mark.parametrize("walk", [1, 3, 64])
def test_random_changes_match_brute_force(direction, size, walk, monkeypatch):
    monkeypatch.setattr(store, "_WALK", walk)  # never search the roads, often give up, or as usual
    for seed in range(walk, walk + (16 if size is None else 2)):
        random = np.random.default_rng(seed)
        network = random_network(seed, size)
        places, truth = places_and_truth(network, seed, direction)
        ends = ends_of(network, places, leaving=direction == "to-site")
        sites, model = Sites(build_index(network), direction), {}
        for _ in range(50):
            key = f"site {random.integers(12)}"
            at = int(random.integers(random.choice([0, network.node_count]), places.size))
            if key not in model:
                model[key] = (at, LABELS[random.integers(3)], random.choice([0, 0, 1]))
                sites.add(key, places.at(at), model[key][1], delay=model[key][2])
            elif random.random() < 0.5:
                model[key] = (at, *model[key][1:])
                sites.move(key, places.at(at))
            else:
                del model[key]
                sites.remove(key)
            if random.random() < 0.4:
                continue
            label = LABELS[random.integers(3)]
            expected = [obvious_nearest(truth, model, p, label) for p in range(places.size)]
            assert [sites.nearest(places.at(p), label) for p in range(places.size)] == expected
            expected = [hit or (None, np.inf) for hit in expected]
            whole = sites.assignment(label)
            assert list(zip(whole.site, whole.cost, strict=True)) == expected[: network.node_count]
            voronoi = sites.voronoi(label)
            ticks, owner = voronoi.at(ends)
            keys = [None if slot < 0 else voronoi.keys[slot] for slot in owner]
            assert list(zip(keys, network.to_cost(ticks), strict=True)) == expected
        assert sorted(sites) == sorted(model)


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_pieces_cover_each_edge_and_agree_with_queries(direction):
    for seed in range(40):
        network = random_network(seed)
        sites, spots = Sites(build_index(network), direction), random_spots(network, seed, 6)
        for i in range(6):
            sites.add(i, spots.at(i), delay=i % 2)
        voronoi = sites.voronoi()
        pieces = voronoi.pieces()
        covered = np.bincount(pieces.edge, pieces.end - pieces.start, network.edge_count)
        np.testing.assert_allclose(covered, 1)
        for limit in (np.inf, 1.7):
            near = pieces.within(np.full(6, limit))
            shares = np.bincount(
                near.owner + 1, (near.end - near.start) * network.length[near.edge], 7
            )
            np.testing.assert_allclose(voronoi.served(network.length, limit), shares[1:])
        for edge, start, end, owner, start_cost, end_cost in zip(*pieces, strict=True):
            hit = sites.nearest(Spot(edge=edge, fraction=0.3 * start + 0.7 * end))
            if owner < 0:
                assert hit is None
            else:
                assert hit.site == voronoi.keys[owner]
                assert hit.cost == pytest.approx(0.3 * start_cost + 0.7 * end_cost, abs=0.002)


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_k_nearest_match_brute_force(direction):
    for seed in range(40):
        network = random_network(seed)
        places, truth = places_and_truth(network, seed, direction)
        random = np.random.default_rng(seed)
        at, extra = random.integers(-16, 3, 9) % places.size, 1000 * random.integers(0, 2, 9)
        ids, k = list("ihgabcfed"), seed % 4 + 1
        inbound = direction == "to-site"
        ranking = Ranking(build_index(network), places.take(at), ids, extra, k=k, inbound=inbound)
        for costs, rows, ticks in zip(truth[:, at] + extra, *ranking.nearest(places), strict=True):
            ranked = sorted((c, ids[row], row) for row, c in enumerate(costs) if np.isfinite(c))
            expected = [(row, cost) for cost, _, row in ranked] + [(-1, INF)] * k
            assert list(zip(rows, ticks, strict=True)) == expected[:k]


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("name", ["DE.gr", "rome99.gr"])
def test_real_assignments_match_scipy(name, direction):
    network = read_source(str(real("dimacs") / name), ReadOptions())
    graph = scipy_graph(network).T if direction == "to-site" else scipy_graph(network)
    sites = Sites(build_index(network), direction)
    nodes = np.random.default_rng(0).choice(network.node_count, 70, replace=False)
    for node in nodes[:60]:
        sites.add(node, node)
    for gone, new in zip(nodes[:10], nodes[60:], strict=True):
        sites.remove(gone)
        sites.add(new, new)
        truth = dijkstra(graph, indices=list(sites), min_only=True) / network.about.scale
        np.testing.assert_array_equal(sites.assignment().cost, truth)


def road(count, metres=100):
    edges = [(v, v + 1, metres, metres) for v in range(count - 1)]
    return build_index(network_of([(metres * v, 0) for v in range(count)], edges))


def test_a_tie_goes_the_same_way_in_any_order():
    for order in itertools.permutations([("b", 0), ("a", 2), ("c", 2)]):
        sites = Sites(road(3))
        for key, node in order:
            sites.add(key, node)
        assert sites.nearest(1) == ("a", 100)
        assert sites.assignment().site.tolist() == ["b", "a", "a"]


KEYS = {
    "rising": lambda i: f"{i:06}",
    "falling": lambda i: f"{10**6 - i:07}",
    "closing in": lambda i: f"m{(i if i % 2 else 10**6 - i):07}",
    "mixed": lambda i: [i, -i, str(i), (i,), 2**70 + i, -(2**70) - i, np.int64(i)][i % 7],
}


@pytest.mark.parametrize("kind", KEYS)
def test_tie_numbers_sort_as_keys_do_and_few_are_rewritten(kind):
    random, order, numbers = np.random.default_rng(0), ties.Ties(), np.zeros(9000, np.int64)
    keys, free = {}, list(range(9000))
    for i in range(1, 9000):
        keys[free[-1]] = KEYS[kind](i)
        order.add(keys[free[-1]], free.pop(), numbers.data)
        if random.random() < 0.3 and (slot := int(random.integers(9000))) in keys:
            order.remove(slot)
            if i % 2:  # a move
                order.add(keys[slot], slot, numbers.data)
            else:
                del keys[slot]
                free.append(slot)
    by_key = sorted(keys, key=lambda slot: ties.tie_order(keys[slot]))
    assert np.all(numbers[by_key][1:] > numbers[by_key][:-1])
    assert 0 < order.low.work + order.high.work < 9000 * 2 * np.log2(9000)


@pytest.mark.parametrize("walk", [1, 64])
def test_long_runs_of_changes_between_queries_keep_ties(walk, monkeypatch):
    """Slots pass to other keys and labels before the minima hear of it."""
    monkeypatch.setattr(store, "_WALK", walk)
    for seed in range(10):
        random, network = np.random.default_rng(seed), random_network(seed, 80)
        truth, model = dijkstra(scipy_graph(network)), {}
        sites = Sites(build_index(network))
        for _ in range(12):
            for number in random.integers(0, random.choice([8, 150]), 60).tolist():
                if model.pop(key := f"{number}", None):
                    sites.remove(key)
                else:
                    model[key] = (int(random.integers(80)), LABELS[random.integers(3)], 0)
                    sites.add(key, *model[key][:2])
            label = LABELS[random.integers(3)]
            expected = [obvious_nearest(truth, model, node, label) for node in range(80)]
            assert [sites.nearest(node, label) for node in range(80)] == expected


@pytest.mark.parametrize("count", [30, 30_000])
def test_a_move_costs_two_walks_at_most_however_many_sites(count, monkeypatch):
    sites, random = Sites(road(4000)), np.random.default_rng(0)
    for key in range(count):
        sites.add(f"{key}", int(random.integers(4000)), "fire")
    sites.assignment("fire")
    walked, catch_up = [], store.Store._catch_up

    def counted(self, label):
        walked.append(self._labels[label, register.CHANGES])
        catch_up(self, label)

    monkeypatch.setattr(store.Store, "_catch_up", counted)
    numbered = sites._store._ties.high.work
    for key in random.integers(count, size=300):
        sites.move(f"{key}", int(random.integers(4000)))
        sites.nearest(int(random.integers(4000)), "fire")
    assert sum(walked) == (600 if count == 30 else 0)  # dense sites are found along the road
    assert sites._store._ties.high.work == numbered


def test_labels_that_are_not_asked_for_keep_all_their_removals():
    """More sites are gone than there were ever slots, and each label forgets only its own."""
    sites = Sites(road(4000))
    for label in range(40):
        sites.add(("stays", label), 3000 + label, label)
        for key in range(30):
            sites.add(key, 10 * key + label, label)
        assert sites.nearest(0, label) == (0, 100 * label)
        for key in range(30):
            sites.remove(key)
    for label in range(40):
        assert sites.nearest(0, label) == (("stays", label), 100 * (3000 + label))
    assert sites.nearest(0) == (("stays", 0), 300_000)


def test_sites_that_share_a_node_outlive_each_other():
    sites = Sites(road(3))
    for key, node in zip("abcd", [0, 0, 2, 2], strict=True):
        sites.add(key, node, label=key)
    sites.remove("a")
    assert [sites.nearest(1, label) for label in "abcd"] == [None, *((k, 100) for k in "bcd")]
    assert sites.nearest(0) == ("b", 0)


def test_part_of_an_edge():
    sites = Sites(road(2, 10_000))
    sites.add("west", 0)
    near = sites.voronoi().pieces().within(np.array([3000.0]))
    assert (near.end.tolist(), near.owner.tolist()) == ([0.3, 1], [0, -1])
    sites.add("east", 1)
    both = sites.voronoi().pieces()
    assert (both.end.tolist(), both.owner.tolist()) == ([0.5, 1], [0, 1])


def test_an_assignment_does_not_change_later():
    sites = Sites(road(3))
    sites.add("a", 0)
    before = sites.assignment()
    sites.remove("a")
    sites.add("b", 2)
    assert sites.assignment().cost.tolist() == [200, 100, 0]
    assert (before.cost.tolist(), before.site.tolist()) == ([0, 100, 200], ["a"] * 3)


def test_bad_changes_are_named_and_lose_nothing():
    sites = Sites(road(3))
    sites.add("a", 0)
    for call, cause in [
        (lambda: sites.add("a", 1), "already a site 'a'"),
        (lambda: sites.add("b", 3), "no node 3"),
        (lambda: sites.add("b", 1, delay=-1), "delay of site b"),
        (lambda: sites.move("a", -1), "no node -1"),
        (lambda: sites.move("a", Spot()), "not on the network"),
        (lambda: sites.remove("b"), "no site 'b'"),
        (lambda: sites.nearest(1.5), "whole numbers"),
        (lambda: Sites(sites.index, "both"), "to-site or from-site"),
    ]:
        with pytest.raises(InputError, match=cause):
            call()
        assert (len(sites), sites.nearest(2)) == (1, ("a", 200))
