import numpy as np
import pandas as pd
import pytest

from roadshed.engine import build_index, save_index
from support.analyses import Scene, layers_of, records
from support.command import read_rows, roadshed, write_points
from support.networks import GROUND, network_of


def replay_by_brute_force(scene, free_at):
    """Look at every unit and every incident at every moment, with scipy's costs."""
    units, calls = scene.sites, scene.points
    places = pd.concat([units, calls])
    ticks, count = scene.ticks(places, places), len(units)
    where, free, answers = list(range(count)), [0] * count, {}
    times, now = 1000 * calls["time"].to_numpy(), 0
    while True:
        for call in np.argsort(times, kind="stable"):
            offers = [
                (ticks[where[u], count + call] + 1000 * units["delay"][u], u)
                for u in range(count)
                if free[u] <= now and calls["label"][call] in ("", units["label"][u])
            ]
            cost, unit = min(offers, default=(np.inf, None))
            if call not in answers and times[call] <= now and cost < np.inf:
                answers[call] = units["id"][unit], (now - times[call]) / 1000, cost / 1000
                free[unit], where[unit] = now + cost + 1000 * calls["stay"][call], count + call
                if free_at == "base" and (back := ticks[count + call, unit]) < np.inf:
                    free[unit], where[unit] = free[unit] + back, unit
        if not (later := [moment for moment in (*times, *free) if moment > now]):
            return [answers.get(call, (None,) * 3) for call in range(len(calls))]
        now = min(later)


@pytest.mark.parametrize("free_at", ["base", "scene"])
@pytest.mark.parametrize("seed", [0, 4, 7])
def test_a_replay_equals_brute_force(tmp_path, seed, free_at):
    scene = Scene(tmp_path, seed, site_count=4, point_count=30, unit="s")
    scene.points = scene.points.assign(
        time=100 * scene.random.integers(0, 40, 30),
        stay=scene.random.integers(1, 900, 30),
        label=scene.random.choice(["fire", "police", ""], 30),
    )
    options = ["--duration-field", "stay", "--free-at", free_at]
    found = scene.run("dispatch", *options, roles=("units", "incidents"))["responses"]
    assert records(found, "unit_id", "wait_s", "travel_s") == replay_by_brute_force(scene, free_at)
    assert (found["wait_s"] > 0).any() and (found["wait_s"] == 0).any()


@pytest.fixture
def replay(tmp_path):
    """One engine at the start of a road of 1 km, which takes 100 s out and 200 s back."""
    network = network_of([(0, 0), (1000, 0)], [(0, 1, 100, 200)], unit="s")
    save_index(build_index(network), tmp_path / "road.roadshed")
    units = write_points(tmp_path / "units.csv", [("E1", 0, 0, 60)], ["delay"])

    def run(calls, out, *options, source=tmp_path / "road.roadshed"):
        incidents = write_points(tmp_path / "calls.csv", calls, ["Time"])
        files = ["--units", units, "--incidents", incidents, "-o", tmp_path / out]
        return roadshed("dispatch", source, *files, "--duration", 600, *options)

    return run


CALLS = [
    ("second", 500, 0, "2024-03-01T13:05:00+01:00"),
    ("first", 1000, 0, "2024-03-01 12:00"),
    ("lost", None, None, "2024-03-01"),
]


@pytest.mark.parametrize(
    ("free_at", "arrived", "start"), [("base", "12:17:50", 0), ("scene", "12:15:20", 1000)]
)
def test_a_call_waits_for_the_only_unit(replay, tmp_path, free_at, arrived, start):
    assert replay(CALLS, "out.gpkg", "--free-at", free_at, "--routes") == 0
    found = layers_of(tmp_path / "out.gpkg")
    times = found["responses"]["arrived"].dt.round("s").dt.strftime("%H:%M:%S")
    assert times.fillna("-").tolist() == [arrived, "12:02:40", "-"]
    assert found["responses"]["status"].tolist() == ["ok", "ok", "no_geometry"]
    line = found["routes"].to_crs(GROUND.crs).geometry[0]
    assert [line.coords[0][0], line.coords[-1][0]] == pytest.approx([start, 500], abs=0.01)


def test_other_formats_take_the_responses_alone(replay, tmp_path):
    assert replay(CALLS, "out.csv") == 0
    assert [row["response_s"] for row in read_rows(tmp_path / "out.csv")] == ["770", "160", ""]
    assert replay([], "out.csv") == 0
    assert read_rows(tmp_path / "out.csv") == []


@pytest.mark.parametrize("time", ["", "03/04/2024", "soon", "1e300"])
def test_an_unusable_time_is_named(replay, capsys, time):
    assert replay([("a", 0, 0, time)], "out.csv") == 2
    assert "incident a has no usable time" in capsys.readouterr().err


def test_lengths_are_not_times(replay, capsys):
    assert replay(CALLS, "out.csv", "--cost", "length", source="sample:200") == 2
    assert "needs travel times" in capsys.readouterr().err


def test_a_replay_that_serves_nothing_still_has_its_layers(replay, tmp_path):
    assert replay(CALLS[2:], "out.gpkg", "--routes") == 0
    assert {name: len(rows) for name, rows in layers_of(tmp_path / "out.gpkg").items()} == {
        "responses": 1,
        "routes": 0,
    }
