"""The quick ways of whole jobs give what the plain ones do."""

import io
import sys
import time
from unittest.mock import Mock

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
from scipy.spatial import Delaunay, KDTree

from roadshed.engine import analysis, build_index
from roadshed.engine.command import bar
from roadshed.engine.nearest.matrix import matrix
from roadshed.engine.network import geometry
from roadshed.engine.network.curve import along_curve
from roadshed.engine.network.legs import leg_metres
from roadshed.engine.output import roads
from roadshed.engine.output.targets import Target
from roadshed.engine.places import placing
from roadshed.engine.places.tables import load_tables
from roadshed.engine.polygons import samples
from roadshed.engine.polygons.delaunay import nearest_points, triangulate
from roadshed.engine.progress import silent
from roadshed.engine.readers import spreadsheets
from roadshed.engine.readers.fields import Table
from roadshed.engine.readers.sample import sample_town
from roadshed.engine.sites import ranking
from roadshed.protocol.analyses.nearest import Matrix
from roadshed.protocol.errors import InputError, InputWarning


@pytest.fixture(scope="module")
def town():
    return build_index(sample_town(1500, 0, cost="time"))


def at_nodes(index, nodes, shift=0.0):
    return pd.DataFrame({"lon": index.network.lon[nodes] + shift, "lat": index.network.lat[nodes]})


@pytest.mark.parametrize("count", [1, 2, 500])
def test_the_triangles_are_those_of_qhull(count):
    mesh = triangulate(np.random.default_rng(count).uniform(-100, 100, (count, 2)), 150)
    expected = set(map(frozenset, Delaunay(mesh.xy).simplices.tolist()))
    assert set(map(frozenset, mesh.start.reshape(-1, 3).tolist())) == expected


@pytest.mark.parametrize("offset", [0, 3e6])
@pytest.mark.parametrize("shape", [(40, 40), (1, 2000), (1, 1)])
def test_grids_lines_and_repeated_points_are_triangulated(shape, offset):
    xy = np.tile(np.indices(shape).reshape(2, -1).T + offset, (3, 1)).astype(float)
    mesh = triangulate(xy, 2 * offset + 4000)
    places = offset + np.random.default_rng(0).uniform(-50, 90, (300, 2))
    found = np.hypot(*(xy[nearest_points(mesh, places)] - places).T)
    assert found == pytest.approx(KDTree(xy).query(places)[0], abs=1e-4)


def test_overlapping_areas_keep_their_tolerance_at_the_widest_spacing(town, monkeypatch):
    monkeypatch.setattr("roadshed.engine.polygons.overlapping._AMPLE", 1)
    sites, options = at_nodes(town, [5, 400, 900], 1e-4), {"breaks": [40, 90], "any_road": True}
    found = analysis.service_areas(town, sites, overlap="overlap", **options)
    areas, roads = (own.to_crs(town.network.plane.crs) for own in found[:2])
    for row, (site, own) in enumerate(found.areas.groupby("site_id")):
        assert own.is_valid.all() and shapely.coverage_is_valid(own.geometry.array)
        alone = analysis.service_areas(town, sites.iloc[[row]], **options).areas
        assert list(own["length_m"]) == pytest.approx(list(alone["length_m"]))
        exact = alone.union_all()
        assert own.union_all().symmetric_difference(exact).area < 0.05 * exact.area
        for band in (1, 2):
            ground = areas[(areas["site_id"] == site) & (areas["band"] <= band)].union_all()
            lines = roads[(roads["site_id"] == site) & (roads["band"] == band)]
            assert len(lines) and lines.within(ground.buffer(20)).all()


@pytest.mark.parametrize("overlap", [None, "split", "overlap", "count"])
def test_without_roads_the_polygons_are_the_same(town, overlap):
    run = analysis.service_areas if overlap else analysis.regions
    options = {"breaks": [60], "overlap": overlap} if overlap else {}
    full, bare = (run(town, at_nodes(town, [5, 400]), no_roads=n, **options) for n in (False, True))
    assert isinstance(full.roads, geopandas.GeoDataFrame) and bare.roads is None
    pd.testing.assert_frame_equal(full[0], bare[0])


def test_points_that_are_shared_among_threads_keep_their_rows(town, monkeypatch):
    sites, demand = at_nodes(town, [5, 400]), at_nodes(town, np.arange(1200), 1e-4)
    whole = analysis.nearest(town, sites, demand, k=2)
    monkeypatch.setattr(placing, "_SNAPPED_AT_ONCE", 70)
    monkeypatch.setattr(ranking, "_POINTS_A_TURN", 90)
    pd.testing.assert_frame_equal(analysis.nearest(town, sites, demand, k=2), whole)


@pytest.mark.parametrize("options", [{}, {"k": 3, "direction": "to-site"}, {"k": 2, "limit": 40}])
def test_many_points_on_few_streets_get_the_sites_that_each_would_alone(town, monkeypatch, options):
    random = np.random.default_rng(0)
    sites = at_nodes(town, [5, 400, 400, 30, 31, 700], np.array([1, 0, 0, 1, 0, 1]) * 2e-4)
    sites["id"] = ["a", "b", "c", "d", "d", "e"]  # two tie, and one has two entrances
    demand = at_nodes(town, random.integers(60, size=1500), random.normal(0, 3e-4, 1500))
    alone = analysis.nearest(town, sites, demand, entrances=True, **options)
    monkeypatch.setattr(ranking, "_POINTS_A_TURN", 90)
    monkeypatch.setattr(ranking, "_ends_at", spy := Mock(wraps=ranking._ends_at))
    together = analysis.nearest(town, sites, demand, entrances=True, **options)
    pd.testing.assert_frame_equal(together, alone)
    assert spy.called


def test_borders_and_roads_do_not_depend_on_their_batches(town, monkeypatch):
    sites = at_nodes(town, [5, 400, 700], 1e-4)
    whole = analysis.regions(town, sites, limit=90)
    monkeypatch.setattr(samples, "_AT_ONCE", 37)
    monkeypatch.setattr(roads, "_AT_ONCE", 41)
    batched = analysis.regions(town, sites, limit=90)
    pd.testing.assert_frame_equal(batched.regions, whole.regions)
    pd.testing.assert_frame_equal(batched.roads, whole.roads)


def test_many_coordinates_are_converted_as_few_are(monkeypatch):
    plane, (lon, lat) = geometry.Plane(14, 36), np.random.default_rng(0).uniform(10, 40, (2, 101))
    whole = plane.project(lon, lat)
    monkeypatch.setattr(geometry, "_CONVERTED_AT_ONCE", 10)
    np.testing.assert_array_equal(plane.project(lon, lat), whole)


@pytest.mark.parametrize("lat", [0, 36, -52, 75, 85])
def test_legs_are_geodesics_to_a_micrometre(lat):
    random, plane = np.random.default_rng(0), geometry.Plane(179.9, lat)
    start = random.normal(size=(2, 20_000)) * 10 ** random.uniform(2, 6, 20_000)
    foot = start + random.normal(size=start.shape) * 10 ** random.uniform(-2, 4.5, 20_000)
    degrees = plane.unproject(*start)
    expected = geometry.ground_distance(*degrees, *plane.unproject(*foot))
    found = leg_metres(plane, degrees, start, foot)
    assert found == pytest.approx(expected, abs=1e-6, rel=0)
    assert 0.2 < np.mean(found == expected) < 0.8  # both ways were taken


def test_the_curve_steps_from_each_cell_of_a_grid_to_a_neighbour():
    x, y = np.random.default_rng(0).permutation(np.indices((32, 32)).reshape(2, -1), axis=1)
    order = along_curve(x.astype(float), y.astype(float))
    assert sorted(order) == list(range(32 * 32))
    assert set(np.abs(np.diff(x[order])) + np.abs(np.diff(y[order]))) == {1}


def test_a_matrix_in_parquet_holds_plain_text(town, tmp_path):
    places = at_nodes(town, [5, 400, 700]).assign(id=["a", "=b", "é"])
    places.loc[3] = {"lon": 100.0, "lat": 0.0, "id": "far"}
    with pytest.warns(InputWarning, match="too_far"):
        expected = analysis.matrix(town, places, places)
        rows = matrix(load_tables(Matrix(origins=places, destinations=places)), town)[0]
    rows.write(Target(path := tmp_path / "m.parquet"), silent)
    written = pd.read_parquet(path)
    assert expected["origin_id"].dtype == "string"
    assert "category" not in set(map(str, written.dtypes))
    pd.testing.assert_frame_equal(written.astype(expected.dtypes), expected)


def outcome(work, *arguments):
    try:
        return work(*arguments)
    except InputError as error:
        return str(error)


def test_arrow_reads_tables_as_the_loops_do(tmp_path, monkeypatch):
    odd = ["", " ", " 1", "a", "é ", '"a,b"', '""', '"x""y"', '"a\nb"', 'a"b', '"a"b', "'=1", "# a"]
    odd += ['="07"', "1,2", "\n", "\r", "NA", "1e999", "+1", ".5", "5.", "1.234", "\u0661", "-"]
    random, path, plain = np.random.default_rng(0), tmp_path / "t.csv", spreadsheets.plain_columns

    def read():
        table = spreadsheets.read_csv(path, None, lambda cells: "x" in cells)
        numbers = [str(outcome(table.numbers, name)) for name in table.frame]
        texts = list(map(table.texts, table.frame))
        return table.frame.to_dict("list"), list(table.rows), texts, numbers

    quick = 0
    for trial in range(300):
        mark, end = ",;\t"[trial % 3], ("\n", "\r\n")[trial % 2]
        cells = random.choice(["1", "2.5", "-3e2"], (3, 2)).astype(object)
        cells[random.integers(3, size=2), random.integers(2, size=2)] = random.choice(odd, 2)
        rows = [["x", "y"], *cells, *[["x", "y"]] * (trial % 17 == 0)]
        text = end.join(map(mark.join, rows))
        path.write_bytes((f"Title{end}" * (trial % 5 == 0) + text).encode())
        quick += plain(text, mark) is not None
        found = outcome(read)
        with monkeypatch.context() as slow:
            slow.setattr(spreadsheets, "plain_columns", lambda *_: None)
            slow.setattr(Table, "_strings", lambda *_: None)
            assert found == outcome(read), text
    assert 50 < quick < 250


@pytest.mark.parametrize("is_terminal", [False, True])
def test_only_a_terminal_gets_a_bar_and_it_is_wiped(monkeypatch, is_terminal):
    stream = io.StringIO()
    stream.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(bar, "_DELAY", 0)
    with bar.progress_bar() as progress:
        progress("Drawing regions", 0.5)
        while is_terminal and "regions" not in stream.getvalue():
            time.sleep(0.01)
    if is_terminal:
        *_, last, blank, rest = stream.getvalue().split("\r")
        assert last.startswith(f"[{'#' * 12}{'.' * 12}]  50%")
        assert (blank, rest) == (" " * len(last), "")
    else:
        assert not stream.getvalue()
