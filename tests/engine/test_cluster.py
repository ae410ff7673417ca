"""``--scheduler``, on a cluster of processes on this machine's loopback."""

import os
import signal
import socket
import threading
import time

import dask
import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
from distributed import Client, LocalCluster

from roadshed.engine.nearest import analysis as nearest
from roadshed.engine.network.marks import mark_near
from roadshed.engine.output import batches, write_table
from roadshed.engine.output.cluster import _digest
from roadshed.engine.places.tables import load_tables
from roadshed.protocol.analyses.nearest import Nearest
from support.analyses import Scene
from support.command import roadshed
from support.networks import GROUND

ROLES = {"matrix": ("--destinations", "--origins"), "nearest": ("--sites", "--demand")}


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": None, "memory_limit": 0}
    # Without a dashboard the scheduler still serves its health, on all interfaces by default.
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, scheduler_kwargs=quiet, **options) as made:
        yield made


@pytest.fixture
def scene(tmp_path, monkeypatch):
    for geometry in batches.BATCH_ROWS:
        monkeypatch.setitem(batches.BATCH_ROWS, geometry, 12)
    return Scene(tmp_path, 0, point_count=80)


def run(scene, command, out, *options):
    sites, points = scene.file("sites", scene.sites), scene.file("points", scene.points)
    files = [ROLES[command][0], sites, ROLES[command][1], points]
    return roadshed(command, scene.source, *files, "-o", scene.folder / out, *options)


def assert_as_on_one_machine(scene, command, *options, read=pd.read_parquet):
    assert run(scene, command, "whole.parquet", *options) == 0
    pd.testing.assert_frame_equal(
        read(scene.folder / "parts"), read(scene.folder / "whole.parquet")
    )
    others = [path.name for path in (scene.folder / "parts").glob("[!p]*")]
    assert sorted(others) == ["_SUCCESS", "_roadshed.json"]


def test_nearest_in_parts(cluster, scene):
    options = ["-k", 2, "--geometry", "routes"]
    assert run(scene, "nearest", "parts", *options, "--scheduler", cluster.scheduler_address) == 0
    assert_as_on_one_machine(scene, "nearest", *options, read=geopandas.read_parquet)


def test_closed_roads_and_areas_reach_the_workers(cluster, scene):
    shapes = [shapely.box(300, 0, 450, 600), shapely.box(600, 0, 900, 1000)]
    areas = geopandas.GeoDataFrame({"factor": [None, 3]}, geometry=shapes, crs=GROUND.crs)
    areas.to_crs(4326).to_file(scene.folder / "areas.gpkg")
    marks = [mark_near(scene.network, *np.ravel(GROUND.unproject(100, y))) for y in (200, 500, 800)]
    roads = ["--closures", ";".join(" ".join(map(str, mark)) for mark in marks)]
    both = [*roads, "--closed", scene.folder / "areas.gpkg", "--slow-field", "factor"]
    on_cluster = ["--scheduler", cluster.scheduler_address]
    assert run(scene, "matrix", "parts", *both, *on_cluster) == 0
    assert_as_on_one_machine(scene, "matrix", *both)
    for fewer in (roads, both[2:]):
        assert run(scene, "matrix", "parts", *fewer, *on_cluster) == 2
        assert run(scene, "matrix", "other.parquet", *fewer) == 0
        parts, other = (pd.read_parquet(scene.folder / own) for own in ("parts", "other.parquet"))
        assert not parts.equals(other)


def test_a_rerun_writes_only_what_is_missing_and_refuses_other_inputs(cluster, scene, capsys):
    on_cluster, folder = ["--scheduler", cluster.scheduler_address], scene.folder / "parts"
    assert run(scene, "matrix", "parts", *on_cluster) == 0
    parts = sorted(folder.glob("part-*"))
    parts.pop(3).unlink()
    stamps = [part.stat().st_mtime_ns for part in parts]
    assert run(scene, "matrix", "parts", *on_cluster) == 0
    assert "wrote 1 of 40 parts" in capsys.readouterr().err
    assert_as_on_one_machine(scene, "matrix")

    assert run(scene, "matrix", "parts", *on_cluster, "--no-legs") == 2
    assert run(scene, "matrix", ".", *on_cluster) == 2
    scene.sites.loc[0, "id"] = "renamed"
    assert run(scene, "matrix", "parts", *on_cluster) == 2
    assert capsys.readouterr().err.count("made from other inputs") == 3
    assert [part.stat().st_mtime_ns for part in parts] == stamps


def test_a_killed_worker_loses_nothing(cluster, scene):
    with Client(cluster, set_as_default=False) as client:
        victim = min(client.run(os.getpid).values())
    folder, written_by_then = scene.folder / "parts", []

    def kill_while_it_writes():
        deadline = time.monotonic() + 200
        while time.monotonic() < deadline:
            if list(folder.glob(f".roadshed-draft-{victim}-*")):
                os.kill(victim, signal.SIGKILL)
                written_by_then.append(len(list(folder.glob("part-*"))))
                return
            time.sleep(0.001)

    killer = threading.Thread(target=kill_while_it_writes, daemon=True)
    killer.start()
    assert run(scene, "matrix", "parts", "--scheduler", cluster.scheduler_address) == 0
    assert written_by_then and written_by_then[0] < 40
    assert_as_on_one_machine(scene, "matrix")


def test_a_scheduler_that_does_not_answer_is_one_line(scene, capsys):
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert run(scene, "matrix", "parts", "--scheduler", address) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert address in line and not (scene.folder / "parts").exists()


def test_fields_of_any_type_are_part_of_the_digest(scene):
    def digest(photo):
        fields = {"photo": [photo, None], "open": [True, None], "day": pd.to_datetime([0, None])}
        places = geopandas.points_from_xy([11, 11], [48, 48], crs=4326)
        write_table(scene.folder / "homes.gpkg", geopandas.GeoDataFrame(fields, geometry=places))
        homes = scene.folder / "homes.gpkg"
        asked = load_tables(Nearest(sites=homes, demand=homes, geometry="none"))
        return _digest(nearest.nearest(asked, scene.index).nearest.with_fixed_types(), 1)

    assert digest(b"\xff") == digest(b"\xff") != digest(b"\xfe")
