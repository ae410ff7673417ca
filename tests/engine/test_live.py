import io
import subprocess
import sys

import numpy as np
import pytest
import shapely

from roadshed.engine.live import sampling
from roadshed.engine.live import session as live
from roadshed.engine.live.raster import SHADES
from roadshed.engine.live.views import Views
from roadshed.engine.network.spots import spot_positions
from roadshed.engine.progress import silent
from roadshed.engine.regions import live as drawing
from roadshed.protocol import wire
from roadshed.protocol.calls import Call
from roadshed.protocol.live import SiteRow, View
from roadshed.protocol.operations import engine, job_call, live_call
from roadshed.protocol.sources import NetworkSource
from support.data import ROOT
from support.jobs import build_file

SIDE = 300


@pytest.fixture
def session(tmp_path):
    path, session = str(tmp_path / "town.roadshed"), live.Session()
    build_file(network=NetworkSource("sample:1500"), output=path)
    live.open_network(session=session, path=path, progress=silent)
    return session


def view_of(network, zoom=1.0):
    scale = zoom * SIDE / np.ptp(network.plane_shapes.x)
    return View(network.plane.crs.to_wkt(), [scale, 0, SIDE / 2, 0, -scale, SIDE / 2], SIDE, SIDE)


def put(session, key, node):
    network = session.index.network
    row = SiteRow(key, network.lon[node] + 1e-4, network.lat[node], "", 0)
    live.update_sites(session=session, put=[row], drop=[])


def frame(session, colours, zoom=1.0):
    view = view_of(session.index.network, zoom)
    return drawing.regions(session=session, view=view, label=None, limit=None, colours=colours)


@pytest.mark.parametrize("zoom", [1, 8])
def test_each_pixel_shows_the_nearest_site_of_its_nearest_road(session, zoom):
    network, random = session.index.network, np.random.default_rng(0)
    for key in range(9):
        put(session, str(key), random.integers(network.node_count))
    picture = frame(session, {}, zoom)
    raster = session.views.raster(view_of(network, zoom))
    scale, shapes = raster.view.to_pixel[0], network.plane_shapes
    lines = shapely.linestrings(shapes.x, shapes.y, indices=shapes.line_of_vertex())
    roads, checked = shapely.multilinestrings(lines), 0
    samples = shapely.points(*network.plane.project(*spot_positions(network, raster.spots)))
    for row, column in random.integers(0, SIDE, (300, 2)):
        value, sample = picture["pixels"][row, column] // SHADES, raster.sample[row, column]
        if 0 < value <= len(picture["colours"]):
            centre = shapely.Point(
                (column + 0.5 - SIDE / 2) / scale, (SIDE / 2 - row - 0.5) / scale
            )
            assert scale * (centre.distance(samples[sample]) - centre.distance(roads)) < 1.5
            hit = session.sites.nearest(raster.spots.at(sample))
            assert value == picture["site_colours"][hit.site] + 2
            checked += 1
    assert checked > 100


def test_two_cores_take_the_samples_that_one_does(session, monkeypatch):
    network = session.index.network
    alone = Views(network).raster(view_of(network))
    monkeypatch.setattr(sampling, "_WORTH_SHARING", 0)
    shared = Views(network).raster(view_of(network))
    np.testing.assert_array_equal(shared.sample, alone.sample)
    np.testing.assert_array_equal(shared.spots.edge, alone.spots.edge)
    np.testing.assert_array_equal(shared.spots.fraction, alone.spots.fraction)


def test_neighbours_differ_in_colour_and_colours_stay_put(session):
    network, random, colours = session.index.network, np.random.default_rng(1), {}
    recoloured = 0
    for step in range(120):
        key = str(step % 40)
        put(session, key, random.integers(network.node_count))
        changed = frame(session, colours)["site_colours"]
        recoloured += len(changed.keys() - {key})
        colours.update(changed)
        owner = session.sites.assignment().site
        meeting = zip(owner[network.tail], owner[network.head], strict=True)
        assert all(colours[a] != colours[b] for a, b in meeting if a != b)
    assert recoloured <= 20  # only where a departing region leaves two of one colour side by side
    assert frame(session, colours, zoom=5)["site_colours"] == {}


def test_messages_survive_the_wire():
    stream, array = io.BytesIO(), np.arange(6, dtype=np.int16).reshape(2, 3).T
    wire.send(stream, {"a": [array, np.zeros((0, 2))], "ids": {"$array": 3}, "n": np.int64(2**60)})
    message = wire.receive(io.BytesIO(stream.getvalue()))
    np.testing.assert_array_equal(message["a"][0], array)
    assert (message["a"][1].shape, message["ids"], message["n"]) == ((0, 2), {"$array": 3}, 2**60)
    with pytest.raises(EOFError):
        wire.receive(io.BytesIO(stream.getvalue()[:-1]))


@pytest.fixture
def worker():
    command = [sys.executable, "-I", ROOT / "launch_engine.py"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as worker:
        assert wire.receive(worker.stdout) == worker.pid
        yield worker


def ask(worker, call):
    wire.send(worker.stdin, call)
    while isinstance(reply := wire.receive(worker.stdout), list):
        pass
    return reply


def test_the_worker_runs_only_the_engines_own_public_functions(worker):
    assert "No module named" in ask(worker, Call("os.getcwd", {}))["trace"]
    for name in ("worker._session", "jobs.import_module", "live.session.Session", "jobs.pd.Series"):
        reply = ask(worker, Call(name, {}))
        assert "no public function" in reply["trace"] or "not a package" in reply["trace"], name


def test_the_worker_rebuilds_dataclasses_and_named_tuples(worker, tmp_path):
    source = NetworkSource("sample:200")
    call = job_call(engine.importing.build.cached, network=source, folder=str(tmp_path))
    path = ask(worker, call)["result"]["path"]
    facts = ask(worker, live_call(engine.live.session.open_network, path=path))["result"]
    key, _, label, lon, lat = facts["amenities"][0]
    rows = [SiteRow(key, lon, lat, label, 0)]
    ask(worker, live_call(engine.live.session.update_sites, put=rows, drop=[]))
    view = View("", (1, 0, 0, 0, 1, 0), 8, 6)
    call = live_call(engine.regions.live.regions, view=view, label=None, limit=None, colours={})
    picture = ask(worker, call)["result"]
    assert (picture["pixels"].shape, list(picture["site_colours"])) == ((6, 8), [key])


def test_the_worker_reports_errors_and_ends_with_its_pipe_in_mid_job(worker, tmp_path):
    def building(source):
        network = NetworkSource(source)
        return job_call(engine.importing.build.cached, network=network, folder=str(tmp_path))

    assert "does not exist" in ask(worker, building("missing.gr"))["error"]["template"]
    wire.send(worker.stdin, building("sample:3000000"))
    worker.stdin.close()
    assert worker.wait(120) == 0
    assert list(tmp_path.iterdir()) == []
