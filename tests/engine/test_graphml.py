"""GraphML as osmnx saves it."""

import gzip

import networkx as nx
import numpy as np
import osmnx
import pytest

from roadshed.engine.readers.source import read_source
from roadshed.protocol.errors import InputError, InputWarning
from roadshed.protocol.reading import ReadOptions
from support.data import real
from support.networks import true_distances
from support.osm import bent_road, edge_ends

INF = np.inf


@pytest.fixture
def graph(tmp_path):
    return osmnx.graph_from_xml(bent_road(tmp_path / "a.osm"))


@pytest.fixture
def saved(tmp_path):
    def read(graph, **options):
        osmnx.save_graphml(graph, tmp_path / "a.graphml")
        return read_source(tmp_path / "a.graphml", ReadOptions(**options))

    return read


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32632", "EPSG:3857", "EPSG:2263"])
@pytest.mark.parametrize("undirected", [False, True])
def test_the_same_costs_in_any_crs(graph, saved, crs, undirected):
    graph = osmnx.project_graph(graph, to_crs=crs)
    network = saved(osmnx.convert.to_undirected(graph) if undirected else graph)
    assert network.node_ids.tolist() == [1, 3, 4, 5]
    assert sorted(network.edge_ids) == [7, 9, 10]
    expected = [[0, 2000, INF, 3000], [3000, 1000, 0, 2000]]
    np.testing.assert_allclose(true_distances(network, [0, 2]), expected, rtol=1e-4)


def test_a_road_without_its_shape_keeps_its_length(graph, saved):
    for *_, data in graph.edges(data=True):
        data.pop("geometry", None)
    assert true_distances(saved(graph), 0)[1] == pytest.approx(2000, rel=0.004)


def test_time_from_limits_classes_and_stored_times(graph, saved):
    with pytest.warns(InputWarning, match="1 edges"):
        network = saved(graph, cost="time", profile="drive-0.1")
    assert true_distances(network, 2) == pytest.approx([264, 120, 0, 156], abs=0.01)
    assert [edge_ends(network)[edge] for edge in network.defaulted_edges] == [(9, 4, 3)]
    nx.set_edge_attributes(graph, 10.0, "travel_time")
    assert true_distances(saved(graph, cost="time"), 2).tolist() == [20, 10, 0, 20]
    walked = true_distances(saved(graph, cost="time", mode="walk"), 0)
    assert walked == pytest.approx([0, 1440, 2160, 2160], abs=0.02)


@pytest.mark.filterwarnings("ignore::roadshed.protocol.errors.InputWarning")
def test_the_profile_slows_limits_and_adds_delays_at_nodes(graph, saved):
    graph.nodes[3].update(highway="traffic_signals", street_count=3)
    nx.set_edge_attributes(graph, ["Ring", "Allee"], "name")
    nx.set_edge_attributes(graph, "50", "maxspeed")
    network = saved(graph)
    ends = network.node_ids[np.column_stack([network.head, network.tail])].ravel()
    seconds, is_open = network.travel_seconds, np.isfinite(network.travel_seconds)
    expected = network.length.repeat(2) * 3.6 / 40 + 2.7 * (ends == 3)
    assert seconds[is_open] == pytest.approx(expected[is_open])
    assert network.names.texts == ("Allee",)


def test_a_custom_cost_may_differ_by_direction(graph, saved):
    for tail, head, data in graph.edges(data=True):
        data["Effort"] = 1.5 if tail < head else 4
    network = saved(graph, cost="effort")
    assert (network.edge_count, network.about.unit) == (3, "")
    assert true_distances(network)[[0, 3], [3, 0]].tolist() == [3, 8]


@pytest.mark.parametrize("value", [-1, "steep", [1, 2], float("nan")])
def test_a_bad_custom_cost_names_the_edge(graph, saved, value):
    nx.set_edge_attributes(graph, 1, "effort")
    graph.edges[4, 3, 0]["effort"] = value
    with pytest.raises(InputError, match=r"from 4 to 3 .* effort"):
        saved(graph, cost="effort")


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: text[:-50], "cut short"),
        (lambda text: "<html/>", "not GraphML"),
        (lambda text: text.replace('"x" attr.type="string"', '"x" attr.type="double"'), "osmnx"),
        (lambda text: text.replace('attr.name="x"', 'attr.name="east"'), "no x and y"),
        (lambda text: text.replace('attr.name="crs"', 'attr.name="other"'), "no CRS"),
        (lambda text: text.replace("epsg:4326", "epsg:1"), "unknown CRS"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(graph, tmp_path, spoil, cause):
    path = tmp_path / "bad.graphml"
    osmnx.save_graphml(graph, path)
    path.write_text(spoil(path.read_text()))
    with pytest.raises(InputError, match=rf"bad\.graphml.*{cause}"):
        read_source(path, ReadOptions())


def test_campolide_agrees_with_networkx(tmp_path):
    path = real("osm/campolide.graphml")
    (tmp_path / "c.GraphML.gz").write_bytes(gzip.compress(path.read_bytes()))
    network = read_source(tmp_path / "c.GraphML.gz", ReadOptions())
    graph, ids = osmnx.load_graphml(path), network.node_ids.tolist()
    assert network.lon == pytest.approx([float(graph.nodes[n]["lon"]) for n in ids], abs=1e-7)
    theirs = nx.single_source_dijkstra_path_length(graph, ids[0], weight="length")
    assert len(theirs) > 100
    expected = [theirs.get(n, INF) for n in ids]
    np.testing.assert_allclose(true_distances(network, 0), expected, rtol=0.004)


def test_the_speed_field_must_exist_unless_it_is_none(graph, saved):
    with pytest.raises(InputError, match=r"has no field sped; its fields are: .*maxspeed"):
        saved(graph, cost="time", speed_field="sped")
    nx.set_edge_attributes(graph, 77.0, "travel_time")
    network = saved(graph, cost="time", speed_field="none")
    assert set(network.to_cost(network.forward)) == {77}
