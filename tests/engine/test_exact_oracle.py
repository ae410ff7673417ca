import json

import numpy as np
import pytest

from roadshed.engine import InputError, build_index, load_index, read_network, save_index
from roadshed.engine.index import oracle
from roadshed.engine.separators.strategies import STRATEGIES
from roadshed.engine.storage.container import write_container
from roadshed.engine.storage.index_file import contents_of
from support.command import roadshed
from support.networks import (
    network_of,
    random_network,
    random_spots,
    true_distances,
    true_spot_ticks,
)


def all_pairs(count):
    return np.divmod(np.arange(count * count), count)


def check_all_pairs(index):
    found = index.distances(*all_pairs(index.network.node_count))
    np.testing.assert_array_equal(found, true_distances(index.network).ravel())


@pytest.mark.parametrize("separator", STRATEGIES)
def test_random_graphs_match_scipy(separator):
    for seed in range(30):
        network = random_network(seed, size=None if seed % 10 else 300, directed=seed % 3 > 0)
        check_all_pairs(build_index(network, separator, oracle=True))


def test_spots_inside_edges_match_scipy():
    for seed in range(30):
        network = random_network(seed)
        spots, (us, vs) = random_spots(network, seed, 12), all_pairs(12)
        found = build_index(network, oracle=True).distances(spots.take(us), spots.take(vs))
        truth = true_spot_ticks(network, spots).ravel() / network.about.scale
        np.testing.assert_array_equal(found, truth)


@pytest.mark.parametrize("scale", [1, 10**5, 10**9])
def test_every_pair_with_a_route_is_answered_from_the_rows(scale, monkeypatch):
    edges = [(v, v + 1, scale + v / 1000, scale) for v in range(9)]
    index = build_index(network_of([(v, 0) for v in range(10)], edges), oracle=True)
    monkeypatch.delattr("roadshed.engine.index.index.pair_ticks")
    check_all_pairs(index)
    assert index.oracle.outward.itemsize == (8 if scale == 10**9 else 4)


def test_costs_too_large_for_the_rows_stay_exact(monkeypatch):
    monkeypatch.setattr(oracle, "_encoding", lambda _: (1, np.dtype(np.uint32)))
    edges = [(v, v + 1, 10**6 + v, 10**6) for v in range(29)]
    check_all_pairs(build_index(network_of([(v, 0) for v in range(30)], edges), oracle=True))


@pytest.mark.parametrize("directed", [False, True])
def test_the_estimate_is_the_size_and_the_rows_are_stored(directed, tmp_path):
    plain = build_index(random_network(1, size=200, directed=directed))
    save_index(plain.with_oracle(), tmp_path / "x.roadshed")
    index = load_index(tmp_path / "x.roadshed")
    assert plain.oracle is None
    assert index.oracle.nbytes == plain.oracle_bytes()
    assert (index.oracle.inward is index.oracle.outward) != directed
    check_all_pairs(index)


@pytest.mark.parametrize("name", ["oracle/outward", "cuts/top"])
def test_optional_arrays_that_do_not_fit_are_refused(name, tmp_path):
    facts, arrays = contents_of(build_index(random_network(1, size=30), "ring", oracle=True))
    write_container(tmp_path / "x.roadshed", facts, {**arrays, name: arrays[name][1:]})
    with pytest.raises(InputError, match="damaged"):
        load_index(tmp_path / "x.roadshed")


def test_the_command_adds_it_or_refuses(tmp_path, capsys, monkeypatch):
    path = tmp_path / "town.roadshed"
    assert roadshed("build", "sample:300", "--oracle", "--separator", "sphere", "-o", path) == 0
    assert roadshed("info", path) == 0
    facts = json.loads(capsys.readouterr().out)
    assert (facts["separator"], facts["oracle"]) == ("sphere", True)
    monkeypatch.setattr(oracle, "MAX_BYTES", facts["oracle_bytes"] - 1)
    with pytest.raises(InputError, match="would take"):
        build_index(read_network(path), "sphere", oracle=True)
    path.unlink()
    assert roadshed("build", "sample:300", "--oracle", "--separator", "sphere", "-o", path) == 2
    assert "would take" in capsys.readouterr().err
    assert not path.exists()
