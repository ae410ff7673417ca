"""What only large networks go through gives the same arrays, tried here on small ones."""

import mmap
from itertools import pairwise

import numpy as np
import osmium
import pytest
from scipy.sparse.csgraph import dijkstra

from roadshed.engine import InputError, Sites, build_index, load_index, read_network, save_index
from roadshed.engine.arrays import INF
from roadshed.engine.importing.build import cached
from roadshed.engine.index import shortcuts, weighing
from roadshed.engine.index.closures import Closures
from roadshed.engine.index.triangles import DOWN, UP
from roadshed.engine.readers.osm import layout, pbf
from roadshed.engine.separators import metis
from roadshed.engine.separators.neighbours import neighbours_of
from roadshed.engine.storage import container, derived
from roadshed.protocol.sources import NetworkSource
from support.data import ROOT
from support.networks import network_of, random_network
from support.osm import STREET, assert_same_network, document, node, read, read_elements, row, way


def street_grid(side, seed):
    """Make a grid with one-way streets, zero costs and ties."""
    random, number = np.random.default_rng(seed), np.arange(side**2).reshape(side, side)
    tail = np.concatenate([number[:, :-1].ravel(), number[:-1].ravel()])
    head = np.concatenate([number[:, 1:].ravel(), number[1:].ravel()])
    costs = random.integers(0, 9, (len(tail), 2)).astype(float)
    costs[random.random(len(tail)) < 0.2, 1] = np.inf
    return network_of(100 * np.argwhere(number >= 0), np.column_stack([tail, head, costs]))


def both_weighings(index):
    topology = shortcuts.find_topology(neighbours_of(index.network), index.hierarchy)
    below = shortcuts.weigh_from_below(topology, index.hierarchy.rank, index.network.graph.out)
    return topology, below, shortcuts.weigh_exactly(topology, below)


@pytest.mark.parametrize("separator", ["flow", "median"])
def test_panels_on_two_threads_weigh_as_single_rows_do(monkeypatch, separator):
    networks = [street_grid(45, 0), street_grid(30, 1), *map(random_network, range(15))]
    indexes = [build_index(network, separator) for network in networks]
    by_rows = list(map(both_weighings, indexes))
    assert np.diff(by_rows[0][0].first).max() > 40  # more than one panel holds
    monkeypatch.setattr(weighing, "_MANY_TRIANGLES", 0)
    for steps in (1, 7):
        monkeypatch.setattr(weighing, "_STEPS", steps)
        for index, (_, *costs) in zip(indexes, by_rows, strict=True):
            np.testing.assert_array_equal(both_weighings(index)[1:], costs)

    (first, upper), _, exact = both_weighings(indexes[1])
    true, order = dijkstra(networks[1].graph.out.to_scipy()), indexes[1].hierarchy.order
    lower, upper = order.repeat(np.diff(first)), order[upper]
    found = np.where(exact < INF, exact, np.inf)
    np.testing.assert_array_equal(found[:, UP], true[lower, upper])
    np.testing.assert_array_equal(found[:, DOWN], true[upper, lower])


def test_metis_in_a_thread_gives_the_same_order_and_can_be_cancelled(monkeypatch):
    pymetis = pytest.importorskip("pymetis")
    network = street_grid(100, 0)
    graph = neighbours_of(network)
    order = metis.metis_order(network, graph, lambda *_: None)
    monkeypatch.setattr(metis, "_STATES_A_SECOND", 100)
    monkeypatch.setattr(pymetis, "nested_dissection", None)
    np.testing.assert_array_equal(metis.metis_order(network, graph, lambda *_: None), order)

    def cancel(stage, done):
        if done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        metis.metis_order(network, graph, cancel)


@pytest.fixture
def town(tmp_path):
    """A PBF file with a block for each element, in which ways come before their nodes."""
    ways = [way(10 + i, [i, i + 1], STREET | {"name": f"{i % 3}"}) for i in range(1, 9)]
    nodes = row(9)
    text = document(*(own for pair in zip(ways, nodes, strict=False) for own in pair), nodes[-1])
    (tmp_path / "a.osm").write_text(text)
    with osmium.SimpleWriter(str(tmp_path / "a.pbf")) as writer:
        osmium.apply(str(tmp_path / "a.osm"), writer)
    return tmp_path / "a.pbf"


def test_a_pbf_file_in_pieces_gives_the_same_network(monkeypatch, town):
    whole = read(town.with_suffix(".osm"))
    monkeypatch.setattr(pbf, "_PIECE", 1)
    monkeypatch.setattr(layout, "_BATCH", 3)
    assert len(list(pbf.pieces(town))) > 10
    assert_same_network(read(town), whole)
    assert read(town).names.take(range(8)).tolist() == list("12012012")
    data = town.read_bytes()
    for size in (len(data) - 1, len(data) // 2 + 1, 30):
        town.write_bytes(data[:size])
        with pytest.raises(InputError, match="cut short"):
            read(town)


def test_a_profile_may_go_by_a_key_that_is_otherwise_only_a_label(tmp_path):
    profile = tmp_path / "own.json"
    profile.write_text(
        '{"version": 2, "speeds": {"residential": 30}, "excluded": {"name:en": ["high street"]}}'
    )
    ways = [way(1, [1, 2], STREET | {"name:en": "Low Street"})]
    ways += [way(2, [2, 3], STREET | {"name:en": "High Street"})]
    assert read_elements(tmp_path, *row(3), *ways, profile=str(profile)).edge_ids.tolist() == [1]


def test_a_way_that_comes_again_replaces_the_first(tmp_path):
    ways = way(2, [1, 2], STREET | {"name": "Old"}), way(1, [2, 3]), way(2, [1, 4, 2], STREET)
    network = read_elements(tmp_path, *row(3), node(4, 500, 500), *ways)
    assert np.diff(network.shapes.first).tolist() == [2, 3]
    assert not network.names.texts


@pytest.fixture
def cache(monkeypatch, tmp_path):
    """Make every network a large one, and return the folder of their derived arrays."""
    monkeypatch.setattr(derived, "LARGE_NODES", 1)
    monkeypatch.setattr(derived, "cache_folder", lambda: tmp_path)
    return tmp_path / "derived"


def prepared(path):
    cached(network=NetworkSource(str(path)), folder=str(path.parent))
    return load_index(path)


def is_mapped(array):
    while isinstance(array, np.ndarray):
        array = array.base
    return isinstance(getattr(array, "obj", None), mmap.mmap | bytes)


def answers(index):
    network, nodes = index.network, range(0, index.network.node_count, 2)
    found = [*index.snapper.snap(network.lon + 1e-4, network.lat), index.route(0, 3)]
    for direction in ("to-site", "from-site"):
        sites = Sites(index, direction)
        sites.add("a", 0)
        found.append(sites.assignment().cost)
    return [*found, index.matrix(nodes, nodes), Closures(index).close(1).matrix(nodes, nodes)]


@pytest.mark.parametrize("source", [ROOT / "tests/fixtures/version-2.roadshed", "town", "two-way"])
def test_derived_arrays_from_the_cache_give_the_same_answers(cache, tmp_path, source):
    network = read_network("sample:300" if isinstance(source, str) else source)
    index = build_index(network.two_way() if source == "two-way" else network)
    save_index(index, tmp_path / "a.roadshed")
    shared = prepared(tmp_path / "a.roadshed")
    assert is_mapped(shared.network.graph.out.ticks)
    assert is_mapped(shared.network.plane_shapes.x)
    assert is_mapped(shared.shortcuts.down_to_below.other)
    np.testing.assert_equal(answers(shared), answers(index))


def test_derived_arrays_are_made_again_if_damaged_and_never_serve_another_network(cache, tmp_path):
    path, indexes = tmp_path / "a.roadshed", [build_index(street_grid(5, seed)) for seed in (0, 1)]
    for index in indexes:
        save_index(index, path)
        np.testing.assert_equal(answers(prepared(path)), answers(index))
    for file in cache.iterdir():
        file.write_bytes(file.read_bytes()[:-1] + b"?")
    assert not is_mapped(load_index(path).network.graph.out.ticks)
    assert is_mapped(prepared(path).network.graph.out.ticks)


def test_a_network_opens_without_room_for_its_derived_arrays(cache, tmp_path):
    cache.write_text("not a folder")
    save_index(index := build_index(street_grid(5, 0)), tmp_path / "a.roadshed")
    np.testing.assert_equal(answers(prepared(tmp_path / "a.roadshed")), answers(index))


def test_progress_rises_through_every_stage_and_each_can_be_cancelled(monkeypatch, cache, town):
    monkeypatch.setattr(container, "_PIECE", 64)
    monkeypatch.setattr(weighing, "_MANY_TRIANGLES", 0)
    source, seen = NetworkSource(str(town)), []
    cached(network=source, folder=str(town.parent / "a"), progress=lambda *own: seen.append(own))
    assert all(0 <= one[1] <= other[1] + 1e-9 <= 1.001 for one, other in pairwise(seen))
    stages = list(dict(seen))
    assert stages[-3:] == ["Adding shortcuts", "Saving the network", "Preparing the map"]
    for stage in stages[:-1]:

        def cancel(now, done, stage=stage):
            if (now, done) == (stage, dict(seen)[stage]):
                raise KeyboardInterrupt

        with pytest.raises(KeyboardInterrupt):
            cached(network=source, folder=str(town.parent / "b"), progress=cancel)
        assert not list(town.parent.glob("b/*"))
