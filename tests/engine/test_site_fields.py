"""Results name their sites, and carry the sites' own fields."""

import datetime

import geopandas
import pandas as pd
import pytest
import shapely

from roadshed.engine import analysis, build_index, read_network
from roadshed.engine.output import batches
from support.command import roadshed

SITES = pd.DataFrame(
    {
        "id": ["a", "b"],
        "lon": [0.0, 0.01],
        "lat": 0.0,
        "name": ["West", None],
        "crew": ["volunteer", "paid"],
        "bays": [1, 2],
        "Band": ["VHF", "UHF"],
        "label": "fire",
    }
)
HOMES = pd.DataFrame({"lon": [0.009, 0.001, 50], "lat": 0.0, "site_name": "x"})


@pytest.fixture(scope="module")
def index():
    road = shapely.LineString([(0, 0), (0.01, 0)])
    return build_index(read_network(geopandas.GeoSeries([road], crs=4326)))


def values(frame, *names):
    return frame[list(names)].astype(object).where(frame.notna(), None).to_numpy().tolist()


def test_areas_and_regions_end_with_the_name_and_the_fields_of_their_site(index):
    areas = analysis.service_areas(index, SITES, breaks=[100, 200]).areas
    assert list(areas.columns[:5]) == ["site_id", "band", "from_cost", "to_cost", "length_m"]
    assert values(areas, "band", "name", "crew", "bays", "Band_2") == [
        [1, "West", "volunteer", 1, "VHF"],
        [2, "West", "volunteer", 1, "VHF"],
        [1, "b", "paid", 2, "UHF"],
        [2, "b", "paid", 2, "UHF"],
    ]
    made = analysis.regions(index, SITES)
    for layer in (made.regions, made.sites):
        assert values(layer, "name", "crew") == [["West", "volunteer"], ["b", "paid"]]
        assert not {"id", "name_2", "label_2"} & set(layer.columns), "nothing is said twice"


@pytest.mark.filterwarnings("ignore::roadshed.protocol.errors.InputWarning")
def test_nearest_adds_them_on_request(index):
    assert "site_crew" not in analysis.nearest(index, SITES, HOMES)
    rows = analysis.nearest(index, SITES, HOMES, site_fields=True)
    assert values(rows, "site_name", "site_name_2", "site_bays") == [
        ["x", "b", 2],
        ["x", "West", 1],
        ["x", None, None],
    ]


@pytest.mark.filterwarnings("ignore::roadshed.protocol.errors.InputWarning")
def test_districts_carry_them_and_their_units_on_request(index):
    plan = analysis.districts(index, SITES[::-1], HOMES, method="stable")
    for layer in (plan.districts, plan.sites):
        assert values(layer, "name", "crew", "bays") == [["West", "volunteer", 1], ["b", "paid", 2]]
    assert "site_crew" not in plan.units
    units = analysis.districts(index, SITES, HOMES, method="stable", site_fields=True).units
    assert values(units, "site_name_2", "site_bays") == [["b", 2], ["West", 1], [None, None]]


def test_chosen_sites_carry_their_own_though_ids_are_alike(index):
    plots = pd.DataFrame({"id": ["b", "a"], "lon": [0.002, 0.009], "lat": 0, "price": [5, 7]})
    chosen = analysis.locate(index, HOMES[:2], plots, SITES[:1])
    assert values(chosen.sites, "site_id", "kind", "bays", "price") == [
        ["a", "existing", 1, None],
        ["a", "new", None, 7],
    ]
    assert chosen.demand["site_name"].tolist() == ["x", "x"], "the demand keeps its own too"
    assert "name_2" not in analysis.locate(index, HOMES[:2], None, SITES[:1]).sites


def test_their_types_hold_though_the_first_batch_has_no_site(tmp_path, monkeypatch):
    monkeypatch.setitem(batches.BATCH_ROWS, "none", 1)
    own = {"photo": b"\xff", "opened": datetime.date(2020, 1, 2)}
    pd.DataFrame([{"node": 3, **own}]).to_parquet(tmp_path / "sites.parquet")
    (tmp_path / "homes.csv").write_text("id,node\na,\nb,50\n")
    files = ["--sites", tmp_path / "sites.parquet", "--demand", tmp_path / "homes.csv"]
    options = ["--site-fields", "--geometry", "none", "-o", tmp_path / "out.parquet"]
    assert roadshed("nearest", "sample:100", *files, *options) == 0
    rows = pd.read_parquet(tmp_path / "out.parquet")
    assert values(rows, "site_photo", "site_opened") == [[None, None], [*own.values()]]


def test_a_label_may_be_a_number(index):
    assert set(analysis.nearest(index, SITES.assign(label=[1, 2]), HOMES[:2], label=2).site_id) == {
        "b"
    }


@pytest.mark.filterwarnings("ignore::roadshed.protocol.errors.InputWarning")
def test_a_matrix_adds_those_of_both_ends_on_request(index):
    homes = HOMES[:2].assign(school=["b", "gone"], age=[7, 9])
    rows = analysis.matrix(index, homes, SITES, site_fields=True)
    assert values(rows, "origin_age", "destination_name", "destination_bays") == [
        [age, *site] for age in (7, 9) for site in (["West", 1], ["b", 2])
    ]
    rows = analysis.matrix(
        index, homes, SITES, site_fields=True, match_field="school", geometry="lines"
    )
    assert values(rows, "origin_age", "destination_crew") == [[7, "paid"], [9, None]]
    assert rows.geometry.notna().tolist() == [True, False]
