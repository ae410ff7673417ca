"""A boundary review through the analyses: the plan in force, who moves, and what is reported."""

import json

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely

from roadshed.engine import InputError, InputWarning, analysis, build_index, read_network
from roadshed.engine.districts import new_centres
from support.command import read_rows, roadshed
from support.data import real

pytestmark = pytest.mark.filterwarnings("ignore::roadshed.protocol.errors.InputWarning")


def layer(shapes, **columns):
    return gpd.GeoDataFrame(columns, geometry=list(shapes), crs=3857)


# Six columns of four blocks, with a street through the middle of each row and column.
X, Y = np.divmod(np.arange(24), 4)
ROADS = layer(
    [shapely.LineString([(50 + 100 * x, 50 + 100 * y) for x in range(6)]) for y in range(4)]
    + [shapely.LineString([(50 + 100 * x, 50 + 100 * y) for y in range(4)]) for x in range(6)]
)
UNITS = layer(
    shapely.box(100 * X, 100 * Y, 100 * X + 100, 100 * Y + 100),
    id=[f"0{n}" for n in range(24)],
    pupils=10,
    meals=X,
    now=np.where(X < 3, "west", "east"),
    street=X,
)
SITES = layer(
    shapely.points([50, 550, 350], 150), id=["west", "east", "new"], name=["W", "E", "<New>"]
)
PLAN = pd.DataFrame({"unit": UNITS["id"], "school": UNITS["now"]})
ZONES = layer(shapely.box([-9, 310], -9, [310, 700], 500), name=["West", "EAST"], code=["a", "b"])


@pytest.fixture(scope="module")
def plan():
    index = build_index(read_network(ROADS))
    return lambda sites=SITES, **more: analysis.districts(
        index, sites, UNITS, weight="pupils", **more
    )


@pytest.mark.parametrize(
    "given",
    [
        {"from_plan": PLAN},
        {"from_plan_field": "now"},
        {"zones": ZONES},
        {"from_plan": ZONES.to_crs(4326), "zones_field": "code"},  # by the sites that they hold
    ],
)
def test_a_new_school_takes_only_those_that_it_needs(plan, given):
    sites = SITES.assign(geometry=shapely.points([50, 450, 350], [150, 150, 350]))
    made = plan(sites, **given, tally="meals")
    units = made.units
    assert units["from_site_id"].tolist() == UNITS["now"].tolist()
    assert units["moved"].tolist() == (units["site_id"] == "new").tolist()
    assert (made.moved, made.moved_units, made.meets_bounds, made.sites_outside) == (
        80,
        8,
        True,
        [],
    )
    moves = made.moves.set_index("from_site_id")
    assert moves["population"].to_dict() == {"west": 40, "east": 40}
    assert moves["meals"].sum() == UNITS["meals"][units["moved"]].sum()
    assert moves.to_crs(3857).area.tolist() == pytest.approx([40_000] * 2)
    table = made.districts.set_index("site_id")
    assert table["meals"].to_dict() == units.groupby("site_id")["meals"].sum().to_dict()
    assert table.loc["new", ["population_before", "moved_in", "moved_out"]].tolist() == [0, 80, 0]
    assert "80 of 240 change district" in made.report and "<New>" not in made.report


def test_a_closed_school_sends_its_pupils_on(plan):
    three = plan()
    made = plan(SITES[:2], from_plan=three.units)
    assert made.moved == 80 and set(made.moves["from_site_id"]) == {"new"}
    assert "new (closed)" in made.report
    assert plan(from_plan=three.districts).moved == 0


@pytest.mark.parametrize(
    "given", [{"plan": PLAN}, {"plan_field": "now"}, {"plan": PLAN, "count": 2}]
)
def test_a_plan_is_measured_without_sites(plan, given):
    made = plan(None, **given)
    assert made.units["site_id"].tolist() == UNITS["now"].tolist()
    assert (made.meets_bounds, made.sites_outside, made.moved) == (True, [], None)
    assert made.mean_cost == pytest.approx(100 * (2 / 3 + 1), rel=0.01)


def test_a_plan_is_rebalanced_without_sites(plan):
    made = plan(None, from_plan=PLAN.assign(school=np.where(X < 2, "a", "b")))
    assert (made.moved, made.meets_bounds) == (40, True)


def test_faults_are_named(plan):
    made = plan(plan=PLAN.assign(school=np.where(X % 2, "west", "east")), limit=320)
    assert made.sites_outside == ["east", "new", "west"]
    assert (made.empty_districts, made.districts_in_pieces) == (["new"], ["east", "west"])
    remarks = made.districts.set_index("site_id")["remarks"]
    assert remarks["new"] == "out of bounds, empty, site outside"
    assert made.beyond_limit == 10 * (made.units["total_cost"] > 320).sum() > 0
    assert "Empty districts (1):</b> &lt;New&gt;" in made.report


def test_neighbourhoods(plan):
    sites = SITES[:2].assign(geometry=shapely.points([50, 550], [50, 350]))
    free, whole = plan(sites), plan(sites, keep_together="street")
    splits = (free.units.groupby("street")["site_id"].nunique() > 1).sum()
    assert plan(sites, plan=free.equivalency, keep_together="street").split_groups == splits > 0
    assert (whole.split_groups, whole.meets_bounds) == (0, True)


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"change_price": 5}, "needs a plan in force"),
        ({"from_plan": PLAN, "from_plan_field": "now"}, "one way only"),
        ({"tally": "meals, buses"}, "has no field buses"),
        ({"from_plan": PLAN.assign(unit=list("abcdefghijklmnopqrstuvwx"))}, "no row names a known"),
        ({"zones": SITES}, "holds no polygons"),
        ({"zones": ZONES.assign(geometry=ZONES.translate(9000))}, "No unit lies in"),
        ({"sites": None, "from_plan": PLAN, "count": 3}, "has 2 districts, not 3"),
    ],
)
def test_bad_reviews(plan, wrong, cause):
    with pytest.raises(InputError, match=cause):
        plan(**wrong)


@pytest.mark.parametrize("has_shore_roads", [False, True])
def test_water_joins_no_shores(has_shore_roads):
    """A lake lies between two blocks, and the road goes round by the north."""
    lines = [[(50, 50), (50, 150), (550, 150), (550, 50)]]
    lines += [[(50, 50), (100, 50), (100, 10)], [(550, 50), (500, 50), (500, 10)]] * has_shore_roads
    index = build_index(read_network(layer(map(shapely.LineString, lines))))
    boxes = shapely.box(
        [0, 100, 500, 0], [0, 0, 0, 100], [100, 500, 600, 600], [100, 100, 100, 200]
    )
    units = layer(boxes, people=[1, 0, 1, 2], zone=["south", "south", "south", "north"])
    for neighbours, pieces in (("border", []), ("road", ["south"])):
        made = analysis.districts(
            index, demand=units, weight="people", plan_field="zone", neighbours=neighbours
        )
        assert made.districts_in_pieces == pieces


def test_centres_among_many_units_come_from_a_sample(monkeypatch):
    index = build_index(read_network("sample:400"))
    whole = analysis.districts(index, count=3)
    monkeypatch.setattr(new_centres, "_MOST", 150)
    sampled = analysis.districts(index, count=3)
    assert sampled.meets_bounds and sampled.mean_cost == pytest.approx(whole.mean_cost, rel=0.05)


def test_the_fire_stations_of_dc_lie_in_their_districts(tmp_path, capsys):
    stations = real("dc/fire-stations.geojson")
    given = [real("dc/DC.gr"), "--demand", real("dc/census-block-groups-2010.geojson")]
    given += ["--weight", "P0010001", "--sites", stations, "--deviation", 0.05]
    outside = []
    for more in ([], ["--no-hold-sites"]):
        assert roadshed("districts", *given, *more, "-o", tmp_path / "plan.gpkg") == 0
        summary = json.loads(capsys.readouterr().out)
        areas, sites = (
            gpd.read_file(tmp_path / "plan.gpkg", layer=n) for n in ("districts", "sites")
        )
        assert summary["sites_outside"] == areas["site_id"][~areas.covers(sites)].tolist()
        assert summary["meets_bounds"]
        outside.append(len(summary["sites_outside"]))
    assert outside[0] <= 1 < outside[1]


def test_capacities_and_the_curve_in_the_command(tmp_path, capsys):
    ROADS.to_file(tmp_path / "roads.gpkg")
    UNITS.to_file(tmp_path / "units.gpkg")
    SITES.assign(capacity=[240, 100, 10]).to_file(tmp_path / "plots.gpkg")
    given = ["locate", tmp_path / "roads.gpkg", "--demand", tmp_path / "units.gpkg"]
    given += ["--weight", "pupils", "-o", tmp_path / "out.csv"]

    def run(*more):
        assert roadshed(*given, *more) == 0
        printed = capsys.readouterr()
        return json.loads(printed.out), printed.err

    assert run("--candidates", tmp_path / "plots.gpkg")[0]["chosen"][0]["id"] == "west"
    summary, warned = run("--count", 2, "--capacity", 100)
    assert summary["unserved"] == 40 and "no site has room (4, of weight 40)" in warned
    assert [float(row["load"]) for row in read_rows(tmp_path / "out.csv")] == [100, 100]
    curve = ["--curve", tmp_path / "curve.csv"]
    summary, warned = run("--model", "cover", "--limit", 110, "--share", 0.8, *curve)
    covered = [float(row["covered"]) for row in read_rows(tmp_path / "curve.csv")]
    assert covered[:3] == [0, 50, 100] and covered[-2] < 0.8 * 240 <= covered[-1]
    assert summary["objective"] == summary["lower_bound"] == len(covered) - 1
    assert "no site serves" not in warned


def test_the_command_says_who_moves(tmp_path, capsys):
    for name, frame in (("roads", ROADS), ("units", UNITS), ("sites", SITES), ("zones", ZONES)):
        frame.to_file(tmp_path / f"{name}.gpkg")
    given = ["--demand", tmp_path / "units.gpkg", "--weight", "pupils", "-o", tmp_path / "out.csv"]
    given += ["--sites", tmp_path / "sites.gpkg", "--from-plan", tmp_path / "zones.gpkg"]
    assert roadshed("districts", tmp_path / "roads.gpkg", *given, "--change-price", "1km") == 0
    rows = read_rows(tmp_path / "out.csv")
    assert [row["from_site_id"] for row in rows] == UNITS["now"].tolist()
    moved = sum(10 for row in rows if row["from_site_id"] != row["site_id"])
    assert json.loads(capsys.readouterr().out)["moved"] == moved == 80


def test_districts_and_sites_that_are_numbered_apart_are_matched_by_place(plan):
    zones = layer(shapely.box([400, 0, 200], 0, [600, 200, 400], 400), id=[1, 2, 3])
    sites = layer(shapely.points([50, 350, 550], 150))
    with pytest.warns(match="names were not used"):
        made = plan(sites, zones=zones)
    assert made.moved == 0
    assert made.units["from_site_id"].tolist() == [str(1 + x // 2) for x in X]


def test_an_earlier_geopackage_is_a_plan_in_force(tmp_path, capsys):
    earlier, same = tmp_path / "plan.gpkg", ["districts", "sample:100", "--method", "stable"]
    (tmp_path / "sites.csv").write_text("node\n3\n60\n")
    same += ["--sites", tmp_path / "sites.csv"]
    assert roadshed(*same, "-o", f"{earlier}|layername=today") == 0
    capsys.readouterr()
    assert roadshed(*same, "--from-plan", earlier, "-o", tmp_path / "next.csv") == 0
    assert json.loads(capsys.readouterr().out)["moved"] == 0


def test_no_site_is_chosen_at_a_flooded_junction():
    flood = layer([shapely.box(400, 0, 600, 400)])
    chosen = analysis.locate(
        build_index(read_network(ROADS)), model="cover", limit=900, closed=flood
    )
    assert (chosen.objective, chosen.unserved) == (1, 8)


@pytest.mark.parametrize(
    ("given", "doubt"),
    [
        ({"plan_field": "now", "locks": PLAN}, "locks has no effect with plan-field now"),
        ({"plan": PLAN, "hold_sites": False}, "hold-sites has no effect with plan"),
        ({"method": "stable", "compact": False}, "compact has no effect with method stable"),
        ({"method": "stable", "zones_field": "code"}, "zones-field has no effect without zones"),
    ],
)
def test_idle_rules_are_warned_of(plan, given, doubt):
    with pytest.warns(InputWarning, match=doubt):
        plan(**given)


def test_capacities_leave_the_deviation_idle(plan, caplog):
    with caplog.at_level("INFO", "roadshed"):
        plan(deviation=0.2, method="stable")
        assert "deviation plays no part" not in caplog.text
        plan(SITES.assign(capacity=200), deviation=0.2, method="stable")
    assert "deviation plays no part" in caplog.text
