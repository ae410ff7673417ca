"""Whole jobs.

Each command is a new process, from files to files, on a built network with 128 sites at random
nodes and compiled kernels. Roadshed's time is the median of three runs, but one on the sample town
of a million. Roadshed 0.1 (bf97fa4) runs once, on a network that it built from the same source with
the same speeds. OSRM and Valhalla are timed in-process with their graphs loaded, and write no file.
Their wheels need Python 3.12; ``ROADSHED_PEER_PYTHON`` may name another Python that has them. A pan
is the engine's time for a frame of 1600 by 1000. An export from the dock is timed from its dialog's
button, after 2 s in the dialog, until its layers are loaded. ``scripts/benchmark
jobs:regions,matrix`` runs some of these parts: overlap, regions, split, export, town, nearest,
matrix, tiny, pan and removal.
"""

from __future__ import annotations

import functools
import json
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from roadshed.benchmarks.data import ROOT, SOURCES, in_qgis
from roadshed.benchmarks.measure import Row, duration, speedup
from roadshed.benchmarks.release import RELEASE, Run, command, python, released
from roadshed.engine.storage.index_file import load_index

_MALTA, _TOWN, _TINY = str(SOURCES["Malta"]), "sample:1000000", "sample:200"
_BREAKS = ("--breaks", "120,240,480")
_FOLDER = tempfile.TemporaryDirectory(prefix="roadshed-")


def _fresh() -> Path:
    return Path(tempfile.mkdtemp(dir=_FOLDER.name))


@functools.cache
def _built(root: Path, source: str) -> Path:
    path, options = _fresh() / "network.roadshed", ["--cost", "time"]
    if root == ROOT and source == _MALTA:
        options += ["--profile", "drive-0.1"]
    command(root, "build", source, *options, "-o", path)
    return path


@functools.cache
def _points(source: str, count: int) -> Path:
    """Write random nodes; if they are many, each is moved by some 20 m."""
    network, random = load_index(_built(ROOT, source)).network, np.random.default_rng(0)
    nodes, path = random.choice(network.node_count, count, count > 128), _fresh() / "points.csv"
    lon, lat = random.normal(0, 2e-4 * (count > 128), (2, count))
    table = pd.DataFrame({"lon": network.lon[nodes] + lon, "lat": network.lat[nodes] + lat})
    table.round(7).to_csv(path, index_label="id")
    return path


def _job(root: Path, source: str, name: str, tables: dict[str, int], *more: str) -> Run:
    """Run a command with tables of so many points. The last of ``more`` is the output's name."""

    def once(source: str, most: int) -> Run:
        files = [f"--{flag}={_points(source, min(size, most))}" for flag, size in tables.items()]
        with tempfile.TemporaryDirectory() as folder:
            output = Path(folder, more[-1])
            return command(root, name, _built(root, source), *files, *more[:-1], "-o", output)

    once(_TINY if source == _TOWN else source, 3)  # which compiles the kernels
    runs = sorted(
        once(source, sys.maxsize) for _ in range(3 if root == ROOT and source != _TOWN else 1)
    )
    return runs[len(runs) // 2]


def _row(work: str, ours: Run, theirs: Run, factor: float | None = None, most: float = 0) -> Row:
    row = speedup(work, ours.seconds, RELEASE, theirs.seconds, factor)
    row = row._replace(
        ours=f"{row.ours} (CPU {duration(ours.cpu)})",
        peer=f"{row.peer} (CPU {duration(theirs.cpu)})",
    )
    return row._replace(target=f"{most:g} s", met=ours.seconds <= most) if most else row


def _both(source: str, name: str, tables: dict[str, int], *more: str) -> tuple[Run, Run]:
    return _job(ROOT, source, name, tables, *more), _job(released(), source, name, tables, *more)


def _against(work: str, ours: Run, peer: str, points: Path, answers: int) -> Row:
    interpreter = shlex.split(os.environ.get("ROADSHED_PEER_PYTHON", "")) or [sys.executable]
    script = [ROOT / "benchmarks/apart/routers.py", peer.lower(), _MALTA, points, _fresh()]
    found = json.loads(subprocess.check_output([*interpreter, *map(str, script)]).splitlines()[-1])
    if "skipped" in found:
        return Row(work, duration(ours.seconds), f"{peer}: skipped, as {found['skipped']}")
    if found["count"] != answers:
        raise AssertionError(f"{peer} gave {found['count']} answers of {answers}")
    return speedup(work, ours.seconds, peer, found["seconds"], 1)


def _overlap() -> Iterator[Row]:
    work, options = "Overlapping areas of 2, 4 and 8 min, Malta", (*_BREAKS, "--overlap", "overlap")
    bare = _job(ROOT, _MALTA, "areas", {"sites": 128}, *options, "--no-roads", "a.gpkg")
    yield _against(f"{work}, no roads", bare, "Valhalla", _points(_MALTA, 128), 384)
    yield _row(work, *_both(_MALTA, "areas", {"sites": 128}, *options, "a.gpkg"), 10)


def _regions() -> Iterator[Row]:
    yield _row("Regions, Malta", *_both(_MALTA, "regions", {"sites": 128}, "a.gpkg"), most=3)


def _split() -> Iterator[Row]:
    yield _row("Split areas, Malta", *_both(_MALTA, "areas", {"sites": 128}, *_BREAKS, "a.gpkg"), 3)


def _in_dock(root: Path, job: str, count: int, **more: str) -> Any:
    places = pd.read_csv(_points(_MALTA, count))[["lon", "lat"]].to_numpy().tolist()
    return in_qgis(
        "jobs.py", root, job=job, source=str(_built(root, _MALTA)), places=places, **more
    )


def _export() -> Iterator[Row]:
    first, *later = _in_dock(ROOT, "export", 128, folder=str(_fresh()))
    for which, seconds in (("the first time", first), ("later", statistics.median(later))):
        work = f"Regions from the dock, Malta, {which}"
        yield Row(work, duration(seconds), "", "", "1 s", seconds <= 1)


def _town() -> Iterator[Row]:
    ours, theirs = _both(_TOWN, "regions", {"sites": 128}, "a.gpkg")
    yield _row(f"Regions, `{_TOWN}`", ours, theirs, most=15)
    here, there = ("some" if "stray" in own.errors else "none" for own in (ours, theirs))
    yield Row("Roads that stray there", here, f"{RELEASE}: {there}", "", "none", here == "none")


def _nearest() -> Iterator[Row]:
    runs = _both(_MALTA, "nearest", {"sites": 128, "demand": 1_000_000}, "a.csv")
    yield _row("A million points to their nearest site, CSV to CSV, Malta", *runs, most=6)


def _matrix() -> Iterator[Row]:
    work = "A matrix of 3,000 by 3,000 to Parquet, Malta"
    ours, theirs = _both(_MALTA, "matrix", {"origins": 3000, "destinations": 3000}, "a.parquet")
    yield _row(work, ours, theirs, most=3)
    yield _against(work, ours, "OSRM", _points(_MALTA, 3000), 3000**2)


def _tiny() -> Iterator[Row]:
    nearest = _both(_TINY, "nearest", {"sites": 5, "demand": 20}, "a.csv")
    yield _row(f"Nearest sites, `{_TINY}`", *nearest, most=1)
    yield _row(f"Regions, `{_TINY}`", *_both(_TINY, "regions", {"sites": 5}, "a.gpkg"), most=1)
    districts = _both(_TINY, "districts", {"sites": 3}, "--deviation", "0.05", "a.gpkg")
    yield _row(f"Districts, `{_TINY}`", *districts, most=1)


def _pan() -> Iterator[Row]:
    script, sites = ROOT / "benchmarks/apart/pan.py", _points(_TOWN, 128)
    ours, theirs = (
        json.loads(python(root, script, _built(root, _TOWN), sites).output)
        for root in (ROOT, released())
    )
    for zoom, view in (("1", "the whole"), ("100", "zoomed in 100 times")):
        yield speedup(
            f"A frame after a pan, `{_TOWN}`, {view}", ours[zoom], RELEASE, theirs[zoom], 2
        )


def _removal() -> Iterator[Row]:
    ours, theirs = (_in_dock(root, "removal", 5000) for root in (ROOT, released()))
    row = speedup("Removing 5,000 sites in the dock, Malta", ours, RELEASE, theirs)
    yield row._replace(target="0.5 s", met=ours <= 0.5)


PARTS = {
    part.__name__[1:]: part
    for part in (
        _overlap,
        _regions,
        _split,
        _export,
        _town,
        _nearest,
        _matrix,
        _tiny,
        _pan,
        _removal,
    )
}


def run() -> Iterator[Row]:
    """Yield the rows."""
    for part in PARTS.values():
        yield from part()
