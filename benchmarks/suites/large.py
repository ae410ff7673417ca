"""Two large networks, through the dock.

Each goes from an OpenStreetMap file to a coloured map of 128 sites and an export, in real QGIS.
The state is 12 by 12 copies of Malta, with its buildings but without relations, and a street joins
each copy to the next. The grid has 1,000 by 1,000 crossings, 100 m apart. Opening and exporting are
then started again and again, and cancelled once in each stage that lasts a second. Memory is the
most that QGIS and its engines hold together; pages that they share count once (Linux's PSS).
``scripts/benchmark large:state`` or ``large:grid`` runs one of them.
"""

from __future__ import annotations

import os
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import numpy as np

from roadshed.benchmarks.data import SOURCES, in_qgis
from roadshed.benchmarks.measure import Row, at_most, duration
from roadshed.benchmarks.tiling import Tile, read_tile, write_tiled

_Layout = tuple[Tile, tuple[int, int], list[tuple[int, int, int]]]


def _malta() -> _Layout:
    tile = read_tile(SOURCES["Malta"])
    main = [n for nodes, tags in tile.ways if tags.get("highway") == "primary" for n in nodes]
    # The main roads of the larger island, which all connect.
    main = [n for n in main if tile.nodes[n][1] < 359_800_000]
    ends = [sorted(main, key=lambda n: tile.nodes[n][:2][axis]) for axis in (0, 1)]
    return tile, (4_200_000, 3_000_000), [(axis, own[-1], own[0]) for axis, own in enumerate(ends)]


def _blocks() -> _Layout:
    side, east, north = 100, 11_700, 9_000
    number = np.arange(side**2).reshape(side, side)
    nodes = [
        (x * east, 400_000_000 + y * north, dict[str, str]()) for y, x in np.ndindex(side, side)
    ]
    streets = [number.tolist(), number.T.tolist()]
    tile = Tile(nodes, [(own, {"highway": "residential"}) for rows in streets for own in rows])
    joins = [(axis, own[-1], own[0]) for axis, rows in enumerate(streets) for own in rows]
    return tile, (side * east, side * north), joins


def _memory_below(process: int) -> float:
    """Return the MB that a process's descendants hold."""
    total = 0.0
    with suppress(OSError):  # one may end meanwhile
        for children in Path(f"/proc/{process}/task").glob("*/children"):
            for child in map(int, children.read_text().split()):
                sums = Path(f"/proc/{child}/smaps_rollup").read_text().split()
                own = int(sums[sums.index("Pss:") + 1]) if sums else 0
                total += own * 1024 / 1e6 + _memory_below(child)
    return total


def through_the_dock(name: str, layout: _Layout, side: int) -> Iterator[Row]:
    """Yield the rows for ``side`` by ``side`` copies of a tile."""
    (tile, step, joins), random = layout, np.random.default_rng(0)
    homes = [nodes[0] for nodes, tags in tile.ways if tags.get("highway") == "residential"]
    places = np.array([tile.nodes[node][:2] for node in random.choice(homes, 128)])
    sites = ((places + random.integers(side, size=(128, 2)) * step) / 1e7).tolist()
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(1) as pool:
        write_tiled(path := Path(folder, "roads.osm.pbf"), tile, side, step, joins)
        size, peak = path.stat().st_size / 1e6, 0.0
        job = pool.submit(
            in_qgis, "jobs.py", job="whole", source=str(path), places=sites, folder=folder
        )
        while not job.done():
            peak = max(peak, _memory_below(os.getpid()))
            time.sleep(0.3)
    found = job.result()
    yield Row(f"Opening {name}: {size:,.3g} MB, {found['nodes']:,} nodes", duration(found["open"]))
    yield Row(f"Colouring {name}", duration(found["colour"]))
    yield Row(f"Exporting {name}", duration(found["export"]))
    yield at_most(f"Memory, {name}", peak, 6000, "MB")
    print(f"Cancelled in: {'; '.join(stage for stage, _ in found['cancels'])}")
    waits = [1000 * seconds for _, seconds in found["cancels"]]
    yield at_most(f"The slowest of {len(waits)} cancels, {name}", max(waits), 1000, "ms")


PARTS = {
    "state": lambda: through_the_dock("the state", _malta(), 12),
    "grid": lambda: through_the_dock("the grid", _blocks(), 10),
}


def run() -> Iterator[Row]:
    """Yield the rows."""
    for part in PARTS.values():
        yield from part()
