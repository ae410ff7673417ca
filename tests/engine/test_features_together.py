"""Options that each work alone, used together."""

import numpy as np
import pandas as pd
import pytest
import rasterio

from roadshed.engine import analysis, build_index, read_network
from support.command import read_rows, roadshed

pytestmark = pytest.mark.filterwarnings("ignore::roadshed.protocol.errors.InputWarning")
TOWN = "sample:100"
SITES = pd.DataFrame({"id": ["a", "b", "c"], "node": [3, 50, 90], "staff": [0.5, 1, 0]})
HOMES = pd.DataFrame({"node": range(0, 90, 6)})


@pytest.fixture(scope="module")
def index():
    return build_index(read_network(TOWN))


def test_the_nearest_sites_of_a_raster_go_to_a_file(index, tmp_path):
    lon, lat = index.network.lon[3], index.network.lat[3]
    grid = rasterio.Affine(0.001, 0, lon, 0, -0.001, lat)
    with rasterio.open(
        tmp_path / "a.tif", "w", "GTiff", 2, 1, 1, "EPSG:4326", grid, "uint8"
    ) as out:
        out.write(np.array([[4, 5]], np.uint8), 1)
    SITES.to_csv(tmp_path / "sites.csv", index=False)
    files = ["--sites", tmp_path / "sites.csv", "--demand", tmp_path / "a.tif"]
    assert roadshed("nearest", TOWN, *files, "-o", tmp_path / "out.csv") == 0
    assert [float(row["population"]) for row in read_rows(tmp_path / "out.csv")] == [4, 5]


def test_the_units_of_districts_keep_their_sites_fields_in_a_csv_file(tmp_path):
    SITES.to_csv(tmp_path / "sites.csv", index=False)
    options = ["--sites", tmp_path / "sites.csv", "--method", "stable", "--site-fields"]
    assert roadshed("districts", TOWN, *options, "-o", tmp_path / "out.csv") == 0
    pairs = {(row["site_id"], row["site_staff"]) for row in read_rows(tmp_path / "out.csv")}
    assert pairs == {("a", "0.5"), ("b", "1.0"), ("c", "0.0")}


def test_half_a_person_is_no_crew_but_comes_in_its_turn(index):
    def costs(frame):
        return pytest.approx(frame["total_cost"].tolist())

    a, b, _ = analysis.matrix(index, HOMES, SITES)["total_cost"].to_numpy().reshape(-1, 3).T
    given = {"sites": SITES, "demand": HOMES, "sites_staff_field": "staff"}
    assert np.any(a < b)
    assert b == costs(analysis.nearest(index, **given))
    assert b == costs(analysis.regions(index, **given).demand)
    assert np.minimum(a, b) == costs(analysis.nearest(index, **given, k=2).query("rank == 1"))
    assert np.minimum(a, b) == costs(analysis.regions(index, **given, order=2).demand)
    areas = analysis.service_areas(index, **given, breaks=[300], overlap="overlap").areas
    assert areas["site_id"].tolist() == ["a", "b"]


def test_the_losses_of_sites_at_nodes_have_places(index):
    losses = analysis.regions(index, SITES, HOMES, losses=True).losses.sort_values("site_id")
    assert losses.geometry.x.tolist() == index.network.lon[SITES["node"]].tolist()


def test_a_limit_in_miles_is_reported_so_and_a_short_search_is_no_slip(index, recwarn):
    plan = analysis.districts(index, SITES, method="stable", limit="2 mi", time_limit=10)
    assert "the limit of 2 mi." in plan.report
    assert not [own for own in recwarn if "time-limit" in str(own.message)]
