import geopandas
import numpy as np
import pytest
import shapely

from roadshed.engine import InputError, InputWarning, build_index, save_index
from roadshed.engine.live import session as live
from roadshed.engine.live.raster import SHADES
from roadshed.engine.nearest import live as queries
from roadshed.engine.progress import silent
from roadshed.engine.what_if import live as what_if
from roadshed.engine.what_if import live_closures as closures
from roadshed.engine.what_if import live_pairs as pairs
from roadshed.engine.what_if.jobs import place_demand
from roadshed.engine.what_if.live_areas import set_areas
from roadshed.protocol.analyses.regions import Regions
from roadshed.protocol.analyses.what_if import ClosestPair
from roadshed.protocol.live import SiteRow, State, View, Yardstick
from roadshed.protocol.reading import PointSource
from roadshed.protocol.sources import AreaRow, NetworkSource
from support.closures import true_closed_distances, with_banned_turns
from support.jobs import run_job
from support.networks import GROUND, network_of, random_network


def opened(network, folder):
    save_index(build_index(network), folder / "net.roadshed")
    session = live.Session()
    live.open_network(session=session, path=str(folder / "net.roadshed"), progress=silent)
    return session


def degrees(x, y):
    return np.ravel(GROUND.unproject(x, y)).tolist()


def mark_at(session, lon, lat):
    return closures.road_near(session=session, lon=lon, lat=lat, marks=[])["mark"]


def demand_file(folder, text, weight_field="people"):
    (folder / "demand.csv").write_text(text)
    place_demand(
        network=NetworkSource(str(folder / "net.roadshed")),
        demand=PointSource(str(folder / "demand.csv")),
        weight_field=weight_field,
        output=str(folder / "demand"),
    )
    return str(folder / "demand")


def true_outcome(costs, keys, weight, target):
    """``costs`` has a column for each of ``keys``, which are sorted. Weights are whole."""
    least, owner = costs.min(axis=1), costs.argmin(axis=1)
    reached = np.isfinite(least)
    each = np.sort(np.repeat(least[reached], weight[reached]))
    sums = {key: weight[reached & (owner == i)].sum() for i, key in enumerate(keys)}
    return least, {
        "mean": pytest.approx(each.mean()),
        "p90": each[-(-9 * len(each) // 10) - 1],
        "worst": each[-1],
        "within": [(each <= own).sum() for own in (target, 2 * target)],
        "unreachable": weight[~reached].sum(),
        "by_site": {key: own for key, own in sums.items() if own},
    }


@pytest.mark.parametrize("seed", [1, 4, 5, 7, 8, 9, 10, 13])
def test_the_figures_equal_brute_force(seed, tmp_path):
    network, random = random_network(seed, 80), np.random.default_rng(seed)
    network = with_banned_turns(network, seed) if seed % 3 == 0 else network
    session, direction = opened(network, tmp_path), ("to-site", "from-site")[seed % 2]
    # A place on a fragment would join another road.
    spots = session.index.snapper.snap(network.lon, network.lat)
    on_roads = np.flatnonzero(spots.node == np.arange(80))

    def state():
        nodes, edges = random.choice(on_roads, 5), random.choice(network.edge_count, 6)
        rows = [
            SiteRow(str(i), network.lon[v], network.lat[v], "fire", i % 3)
            for i, v in enumerate(nodes)
        ]
        ends = np.array([network.tail[edges], network.head[edges]])
        middles = zip(network.lon[ends].mean(axis=0), network.lat[ends].mean(axis=0), strict=True)
        marks = [mark_at(session, *middle) for middle in middles]
        costs = true_closed_distances(network, closures.edges_of(session, marks))
        costs = (costs if direction == "to-site" else costs.T)[:, nodes] + np.arange(5) % 3
        return rows, marks, costs

    weight, demand = np.ones(80, int), None
    if seed > 5:
        weight = random.integers(0, 9, 80)
        rows = "".join(f"{node},{own}\n" for node, own in enumerate(weight))
        demand = demand_file(tmp_path, f"node,people\n{rows}")
    rows, marks, costs = state()
    what_if.set_baseline(session=session, sites=rows, marks=marks)
    live.set_travel(session=session, direction=direction, legs=False)
    target = float(np.median(costs[np.isfinite(costs)]).round())
    old, before = true_outcome(costs, "01234", weight, target)
    least = seed % 3
    baseline, by = State(rows, marks), Yardstick(demand, "fire", [target, 2 * target], least)
    for _ in range(3):
        rows, marks, costs = state()
        live.update_sites(
            session=session, put=[*rows, SiteRow("x", *rows[0][1:3], "school", 0)], drop=[]
        )
        closures.set_closed(session=session, marks=marks)
        new, now = true_outcome(costs, "01234", weight, target)
        for name, low, high in ("gains", new, old), ("loses", old, new):
            now[name] = weight[(low < high) & (low + least <= high)].sum()
        answer = what_if.compare(session=session, by=by)
        states = [baseline, State(rows, marks)]
        again = what_if.measure(session=session, states=states, by=by)
        assert {name: again["outcomes"][1][name] for name in now} == now
        assert what_if.served_demand(session=session, by=by, limit=target) == {
            key: weight[(new <= target) & (costs.argmin(axis=1) == i)].sum()
            for i, key in enumerate("01234")
        } | {"x": 0}
        assert {name: answer["outcomes"][0][name] for name in before} == before
        assert {name: answer["outcomes"][1][name] for name in now} == now
        assert answer["total"] == weight.sum()
        reached, top = np.isfinite(new), answer["top"]
        bar = np.minimum(new[reached] * 20 / top + 1e-9, 19).astype(int)
        assert (
            answer["outcomes"][1]["histogram"].tolist()
            == np.bincount(bar, weight[reached], 20).tolist()
        )


@pytest.fixture
def street(tmp_path):
    """Four blocks of 1 km, from west to east."""
    points, edges = [(1000 * i, 0) for i in range(5)], [(i, i + 1, 1000, 1000) for i in range(4)]
    return opened(network_of(points, edges), tmp_path)


def site(key, x):
    return SiteRow(key, *degrees(x, 0), "", 0)


def test_legs_count_and_no_row_is_dropped(street, tmp_path):
    lon, lat = degrees(500, 30)
    with pytest.warns(InputWarning) as caught:
        demand = demand_file(tmp_path, f"lon,lat,people\n{lon},{lat},2.5\n,,4\n{lon},{lat},\n")
    assert len(caught) == 2
    live.update_sites(session=street, put=[site("a", 0)], drop=[])
    answer = what_if.compare(session=street, by=Yardstick(demand))
    assert (answer["outcomes"][0]["mean"], answer["outcomes"][0]["unreachable"]) == (None, 6.5)
    assert answer["outcomes"][1]["mean"] == pytest.approx(530, abs=0.01)
    assert (answer["outcomes"][1]["gains"], answer["outcomes"][1]["unreachable"]) == (2.5, 4)
    live.set_travel(session=street, direction="to-site", legs=False)
    answer = what_if.compare(session=street, by=Yardstick(demand))
    assert answer["outcomes"][1]["worst"] == pytest.approx(500, abs=0.01)


def test_bad_demand_is_refused(street, tmp_path):
    with pytest.raises(InputError, match=r"demand\.csv: the \w+ of 2 is negative"):
        demand_file(tmp_path, "node,people\n0,1\n1,-1\n")
    demand, other = demand_file(tmp_path, "node\n4\n", None), tmp_path / "other"
    other.mkdir()
    session = opened(network_of([(0, 0), (9, 0)], [(0, 1, 1, 1)]), other)
    with pytest.raises(InputError, match="another network"):
        what_if.compare(session=session, by=Yardstick(demand))


def test_the_shading_is_blue_for_gain_red_for_loss_and_black_where_cut_off(street):
    def colours(*places):
        view = View(GROUND.crs.to_wkt(), [0.1, 0, 0, 0, -0.1, 10], 400, 20)
        frame = what_if.difference(session=street, view=view, label=None)
        assert frame["legend"]["low"] == -frame["legend"]["high"]
        found = (frame["colours"][frame["pixels"][10, x // 10] // SHADES - 1] for x in places)
        return [tuple(bytes.fromhex(colour[1:])) for colour in found]

    what_if.set_baseline(session=street, sites=[site("a", 0)], marks=[])
    live.update_sites(session=street, put=[site("a", 0)], drop=[])
    assert colours(100, 3500) == [(247, 247, 247)] * 2
    live.update_sites(session=street, put=[site("a", 1000)], drop=[])
    closures.set_closed(session=street, marks=[mark_at(street, *degrees(2500, 9))])
    loss, slight_gain, gain, cut_off = colours(100, 560, 1500, 3500)
    assert loss[0] > loss[2]
    assert gain[0] < slight_gain[0] < slight_gain[2]
    assert cut_off == (0, 0, 0)


def test_the_closest_pair_takes_its_best_entrances_and_no_flooded_site(street):
    campus = site("b", 2500)._replace(entrances=[degrees(3000, 0), degrees(2000, 0)])
    flooded = SiteRow("c", *degrees(1100, 50), "", 0)
    live.update_sites(session=street, put=[site("a", 1000), campus, flooded], drop=[])
    assert pairs.closest(session=street, label_a=None, label_b=None)["b"] == "c"
    pond = shapely.Point(degrees(1100, 50)).buffer(1e-4)
    set_areas(street, areas=[AreaRow(pond.wkt)])
    pair = pairs.closest(session=street, label_a=None, label_b=None)
    assert (pair["a"], pair["b"], pair["cost"]) == ("a", "b", pytest.approx(1000, abs=0.01))
    for ends in (pair["roads"], pair["line"][[0, -1]]):
        np.testing.assert_allclose(ends, [degrees(1000, 0), degrees(2000, 0)], atol=1e-6)


def test_queries_pairs_and_exports_follow_a_closure(street, tmp_path):
    live.update_sites(session=street, put=[site("a", 0), site("b", 1000), site("c", 4000)], drop=[])
    assert pairs.closest(session=street, label_a=None, label_b=None)["cost"] == 1000
    marks = [mark_at(street, *degrees(400, 9)), [0, 0, 0]]
    closures.set_closed(session=street, marks=marks)
    pair = pairs.closest(session=street, label_a=None, label_b=None)
    assert (pair["a"], pair["b"], pair["cost"], len(pair["line"])) == ("b", "c", 3000, 4)
    assert queries.route(session=street, start=degrees(0, 0), end=degrees(2000, 0))["cost"] is None
    assert [line is None for line in closures.lines(session=street, marks=marks)] == [False, True]
    lon, lat = degrees(900, -20)
    assert (
        closures.road_near(session=street, lon=lon, lat=lat, marks=marks)["closed_by"] == marks[:1]
    )

    (tmp_path / "sites.csv").write_text("id,label,node,delay\na,fire,0,0\nb,,1,5\nc,school,4,7\n")
    output = str(tmp_path / "out.gpkg")
    inputs = {
        "network": NetworkSource(str(tmp_path / "net.roadshed"), closed=marks[:1]),
        "sites": str(tmp_path / "sites.csv"),
        "output": output,
    }
    run_job(Regions, **inputs, label="fire")
    roads = geopandas.read_file(output, layer="roads")
    assert roads.site_id.notna().tolist() == [True, False, False, False]
    assert run_job(ClosestPair, **inputs) == {
        "layers": ["pair"],
        "site_a": "b",
        "site_b": "c",
        "total_cost": 3012,
    }
    row = geopandas.read_file(output, layer="pair").iloc[0]
    assert (row.b_label, row.network_cost, row.delay, row.total_cost) == ("school", 3000, 12, 3012)
    with pytest.warns(InputWarning, match="there is no pair"):
        run_job(ClosestPair, **inputs, label_a="fire", label_b="school")
    assert geopandas.read_file(output, layer="pair").empty
    with pytest.raises(InputError, match="no site with the label police"):
        run_job(ClosestPair, **inputs, label_a="police")
