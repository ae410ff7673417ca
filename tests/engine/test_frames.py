"""Frames and graphs as input give what the same data gives from a file."""

import pickle

import geopandas as gpd
import networkx as nx
import numpy as np
import osmnx
import pandas as pd
import pytest
import shapely
from shapely import LineString, Point, box

from roadshed.engine.readers.boundary import read_boundary
from roadshed.engine.readers.points import read_points
from roadshed.engine.readers.source import read_source
from roadshed.protocol.errors import InputError, InputWarning
from roadshed.protocol.reading import PointOptions, ReadOptions
from support.lines import cost_between
from support.networks import GROUND, true_distances
from support.osm import bent_road

pytestmark = pytest.mark.filterwarnings("error::roadshed.protocol.errors.InputWarning")


def read(source, **options):
    return read_source(source, ReadOptions(**options))


def points(source, **options):
    return read_points(source, PointOptions(**options), name="sites")


def check_same(one, other):
    for name in ("node_ids", "edge_ids", "tail", "head", "forward", "backward", "levels"):
        np.testing.assert_array_equal(getattr(one, name), getattr(other, name), name, strict=True)
    np.testing.assert_allclose(one.shapes[1:], other.shapes[1:], atol=1e-9)
    for name in ("unit", "counts", "credit"):
        assert getattr(one.about, name) == getattr(other.about, name)


@pytest.fixture
def roads():
    lines = [
        LineString([(0, 0, 5), (100, 0, 9)]),
        shapely.MultiLineString([[(100, 0), (100, 100)], [(100, 100), (0, 100)]]),
        LineString([(50, -50), (50, 150)]),
        LineString([(0, 100), (0, 2)]),
    ]
    fields = {
        "Way": pd.Categorical(["yes", None, "-1", "no"]),
        "kmh": pd.array([36, 72, 18, 36], "Int64"),
        "level": [0, 0, 1, None],
        "ref": list("abcd"),
    }
    return gpd.GeoDataFrame(fields, geometry=lines, crs=GROUND.crs).set_axis([1, 2, 3, 4])


@pytest.mark.parametrize("crs", [4326, 3857, "OGC:CRS84", GROUND.crs])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"cost": "time", "speed_field": "KMH", "direction_field": "way", "tolerance": 3},
        {"cost": "kmh", "join_crossings": True, "level_field": "level", "edge_id_field": "ref"},
    ],
)
def test_a_frame_of_lines_is_read_as_its_file(roads, tmp_path, crs, options):
    roads = roads.to_crs(crs)
    roads.to_file(tmp_path / "roads.gpkg")
    before = roads.copy()
    check_same(read(roads, **options), read(tmp_path / "roads.gpkg", **options))
    pd.testing.assert_frame_equal(roads, before)


def test_edge_ids_find_their_rows(roads):
    def ids(frame, **options):
        return sorted(set(read(frame, **options).edge_ids.tolist()))

    assert ids(roads.iloc[[3, 1]]) == ids(roads.geometry.iloc[[3, 1]]) == [2, 4]
    assert ids(roads.set_index("ref")) == list("abcd")
    assert ids(roads.set_axis([7, 7, 8, 8])) == ids(roads.set_index(["ref", "kmh"])) == [0, 1, 2, 3]
    assert ids(roads.set_index(["ref", "kmh"]), edge_id_field="kmh") == [18, 36, 72]


def test_rings_are_lines_and_a_missing_crs_may_be_named():
    rings = gpd.GeoSeries([box(0, 0, 100, 100)]).exterior
    assert read(rings, crs=str(GROUND.crs)).length.sum() == pytest.approx(400, abs=0.01)
    with pytest.raises(InputError, match=r"GeoSeries .* not in degrees"):
        read(rings)


@pytest.fixture
def osm(tmp_path):
    return bent_road(tmp_path / "a.osm", {"maxspeed": "30"})


@pytest.mark.parametrize("simplify", [False, True])
@pytest.mark.parametrize(
    "change",
    [
        lambda graph: graph,
        osmnx.project_graph,
        osmnx.convert.to_undirected,
        lambda graph: osmnx.add_edge_travel_times(osmnx.add_edge_speeds(graph)),
        lambda graph: osmnx.graph_from_gdfs(*osmnx.graph_to_gdfs(graph)),
    ],
)
def test_a_graph_is_read_as_its_file(osm, tmp_path, simplify, change):
    graph = change(osmnx.graph_from_xml(osm, simplify=simplify))
    osmnx.save_graphml(graph, tmp_path / "a.graphml")
    before = pickle.dumps([list(graph.nodes(data=True)), list(graph.edges(data=True))])
    for options in ({}, {"cost": "time"}, {"cost": "time", "mode": "walk"}):
        check_same(read(graph, **options), read(tmp_path / "a.graphml", **options))
    assert cost_between(read(graph), (0, 0), (1000, 2000)) == np.inf
    assert cost_between(read(graph), (1000, 2000), (0, 0)) == pytest.approx(3000, abs=0.1)
    assert pickle.dumps([list(graph.nodes(data=True)), list(graph.edges(data=True))]) == before


def test_a_graph_may_name_its_nodes_and_lack_ways(osm):
    graph = nx.relabel_nodes(osmnx.convert.to_digraph(osmnx.graph_from_xml(osm)), {1: "a"})
    graph.edges[4, 3].update({"osmid": float("nan"), 5: "five"})
    network = read(graph, cost="time", profile="drive-0.1")
    assert network.node_ids.tolist() == ["3", "4", "5", "a"]
    assert sorted(network.edge_ids) == [0, 7, 10]
    assert true_distances(network, 1) == pytest.approx([120, 0, 156, 264], abs=0.01)
    graph.edges[4, 3]["geometry"] = "LINESTRING (0 0, 1 1)"
    with pytest.raises(InputError, match="from 4 to 3"):
        read(graph)


@pytest.mark.parametrize("undirected", [False, True])
@pytest.mark.parametrize(
    "change",
    [
        lambda edges: edges,
        lambda edges: edges.reset_index().to_crs(3857),
        lambda edges: edges.reset_index(drop=True),
        lambda edges: edges[["oneway", "geometry"]],
    ],
)
def test_the_edges_of_a_graph_keep_their_directions(osm, undirected, change):
    graph = osmnx.graph_from_xml(osm)
    graph = osmnx.convert.to_undirected(graph) if undirected else graph
    edges = change(osmnx.graph_to_gdfs(graph, nodes=False))
    network = read(edges)
    assert (network.edge_count, network.length.sum()) == (3, pytest.approx(4000, abs=0.1))
    assert cost_between(network, (0, 0), (1000, 2000)) == np.inf
    for start, end in [((1000, 2000), (0, 0)), ((0, 0), (2000, 1000)), ((2000, 1000), (0, 0))]:
        assert cost_between(network, start, end) == pytest.approx(3000, abs=0.1)
    assert cost_between(read(edges, mode="walk"), (0, 0), (1000, 2000)) < np.inf


def test_edges_keep_a_cost_for_each_direction(osm):
    edges = osmnx.graph_to_gdfs(osmnx.graph_from_xml(osm), nodes=False).assign(effort=1.0)
    edges.loc[(3, 1, 0), "effort"] += 1e-13
    edges.loc[(5, 3, 0), "effort"] = 4
    network = read(edges, cost="effort")
    assert network.edge_count == 4
    assert cost_between(network, (0, 0), (2000, 1000)) == 2
    assert cost_between(network, (2000, 1000), (0, 0)) == 5


def test_edges_without_their_columns(osm):
    graph = osmnx.graph_from_xml(osm)
    lines = osmnx.graph_to_gdfs(graph, nodes=False).geometry
    assert cost_between(read(lines), (0, 0), (1000, 2000)) == np.inf
    with pytest.warns(InputWarning, match="two-way"):
        read(osmnx.graph_to_gdfs(osmnx.convert.to_undirected(graph), nodes=False).geometry)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (None, "osmnx graph, not from NoneType"),
        ((gpd.GeoDataFrame(), gpd.GeoDataFrame()), "not from tuple"),
        (pd.Series([1]), "not from Series"),
        (pd.DataFrame({"a": [1]}), "no lines"),
        (gpd.GeoDataFrame(geometry=[], crs=4326), "no lines"),
        (gpd.GeoSeries([Point(1, 2)], crs=4326), "no lines"),
        (nx.MultiDiGraph(), "no roads"),
        (nx.path_graph(2), "no x and y"),
    ],
)
def test_what_is_no_network(source, cause):
    with pytest.raises(InputError, match=cause):
        read(source)


@pytest.fixture
def sites():
    fields = {
        "label": pd.Categorical(["fire", None, "fire"]),
        "delay": pd.array([1.5, None, 2], "Float64"),
        "capacity": pd.Categorical([10, 20, None]),
        2020: pd.array([2**60 + 1, 2, 3], "Int64"),
        "tags": [["a", "b"], None, np.array(["c", "d"])],
    }
    shapes = [Point(11, 48, 500), box(11, 48, 11.002, 48.002), None]
    return gpd.GeoDataFrame(fields, geometry=shapes, crs=4326).set_axis([9, 4, 6])


@pytest.mark.parametrize("crs", [4326, 25832])
def test_a_frame_of_points(sites, crs):
    sites = sites.to_crs(crs).rename_geometry("shape")
    sites.insert(0, "geometry", gpd.GeoSeries([Point(0, 0)] * 3, sites.index, crs=3857))
    before = sites.copy()
    found = points(sites)
    assert (found.ids, found.crs) == (["1", "2", "3"], f"EPSG:{crs}")
    expected = [[11, 11.001, np.nan], [48, 48.001, np.nan]]
    np.testing.assert_allclose([found.lon, found.lat], expected, atol=1e-4)
    assert (found.labels, found.delays.tolist()) == (["fire", None, "fire"], [1.5, 0, 2])
    np.testing.assert_array_equal(found.capacities, [10, 20, np.nan])
    assert found.names("tags") == ["['a', 'b']", "2", "['c', 'd']"]
    assert not shapely.has_z(found.geometry).any()
    plain = pd.DataFrame(sites.drop(columns=["shape", "geometry"])).rename(columns=str)
    pd.testing.assert_frame_equal(found.attributes, plain.reset_index(drop=True))
    assert points(sites, id_field=2020).ids == [str(2**60 + 1), "2", "3"]
    found.attributes.loc[0, "delay"] = found.geometry[0] = None
    pd.testing.assert_frame_equal(sites, before)


def test_ids_from_the_index(sites):
    assert points(sites.rename_axis("ID")).ids == ["9", "4", "6"]
    assert points(sites.geometry.rename_axis("id")).ids == ["9", "4", "6"]
    assert points(sites.rename_axis("code")).ids == ["1", "2", "3"]
    assert points(sites.rename_axis("code"), id_field="code").ids == ["9", "4", "6"]
    assert points(sites.rename_axis("id").assign(Id=list("abc"))).ids == list("abc")
    for ids, expected in [([5, 6, 7], ["5", "6", "7"]), ([5, 5, 7], ["node/5", "way/5", "way/7"])]:
        index = pd.MultiIndex.from_arrays([["node", "way", "way"], ids], names=["element", "id"])
        assert points(sites.set_axis(index)).ids == expected


@pytest.mark.parametrize(
    ("columns", "options"),
    [
        ({"lon": [11.0, None], "lat": [48, 1]}, {}),
        ({"x": [1224514.3987, None], "y": [6106854.8349, 1]}, {"crs": "EPSG:3857"}),
        ({0: ["11,0", ""], 1: ["48", ""]}, {"x_field": 0, "y_field": 1}),
        ({"wkt": ["POINT (11 48)", None]}, {}),
        ({"geometry": [Point(11, 48), None]}, {}),
        ({"at": gpd.GeoSeries([Point(11, 48), Point()], crs=4326).to_crs(3857)}, {}),
    ],
)
def test_the_place_in_a_plain_frame(columns, options):
    found = points(pd.DataFrame(columns), **options)
    np.testing.assert_allclose([found.lon, found.lat], [[11, np.nan], [48, np.nan]], atol=1e-7)


def test_nodes_empty_frames_and_no_crs(sites):
    assert points(pd.DataFrame({"node": [7, None]})).node_ids == ["7", None]
    assert len(points(sites.iloc[:0])) == len(points(pd.DataFrame(columns=["lon", "lat"]))) == 0
    with pytest.warns(InputWarning, match="sites names no CRS"):
        assert points(gpd.GeoSeries([Point(11, 48)])).lon.tolist() == [11]
    assert points(sites).require("LABEL") == "label"
    with pytest.raises(InputError, match="sites has no field staff; its fields are: label, "):
        points(sites).require("staff")


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ([(11, 48)], "must be a path, .* not list"),
        (gpd.GeoDataFrame(), "no columns lon and lat"),
        (gpd.GeoSeries([Point(5e5, 5e6)]), "not in degrees"),
        (pd.DataFrame([[1, 2, 3]], columns=["lon", "lat", "lat"]), "several columns named lat"),
        (pd.DataFrame({"node": [1, 2], "id": [3, 3]}), "duplicate"),
        (pd.DataFrame({"node": [1, 2], "delay": [0, -1]}), "row 2: delay is -1"),
        (pd.DataFrame({name: gpd.GeoSeries([Point(1, 2)]) for name in "ab"}), "set_geometry"),
    ],
)
def test_what_are_no_points(source, cause):
    with pytest.raises(InputError, match=f"^sites.*{cause}"):
        points(source)


def test_a_boundary():
    whole = box(11, 48, 13, 49)
    parts = gpd.GeoSeries([box(11, 48, 12, 49), box(12, 48, 13, 49), Point(0, 0), None], crs=4326)
    frame = gpd.GeoDataFrame(geometry=parts.to_crs(3857))
    before = frame.copy()
    for source in (whole, parts, frame):
        assert read_boundary(source).symmetric_difference(whole).area < 1e-9
    pd.testing.assert_frame_equal(frame, before)
    for source, cause in [
        (Point(1, 2), "no polygons"),
        (shapely.Polygon(), "no polygons"),
        (frame.geometry[0], "not in degrees"),
        (whole.bounds, "not tuple"),
    ]:
        with pytest.raises(InputError, match=cause):
            read_boundary(source)
