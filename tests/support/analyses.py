"""Random inputs for the analyses, and their costs by scipy."""

import geopandas
import numpy as np
import pandas as pd

from roadshed.engine import build_index, save_index
from roadshed.engine.network.spots import Spots, leg_ticks
from support.command import roadshed, write_points
from support.networks import GROUND, random_network, true_spot_ticks


class Scene:
    """A directed network in a file, with random sites and demand in two more."""

    def __init__(self, folder, seed, site_count=6, point_count=25, **more):
        self.folder, self.random = folder, np.random.default_rng(seed)
        self.network = random_network(seed, 40, **more)
        self.index, self.source = build_index(self.network), folder / "roads.roadshed"
        save_index(self.index, self.source)
        draw = self.random.integers
        self.sites = self._places("s", site_count).assign(
            label=self.random.choice(["fire", "police"], site_count), delay=draw(0, 3, site_count)
        )
        self.points = self._places("p", point_count).assign(people=draw(0, 100, point_count))

    def _places(self, prefix, count):
        x, y = self.random.uniform(0, 1000, (2, count))
        return pd.DataFrame({"id": [f"{prefix}{n:02}" for n in range(count)], "x": x, "y": y})

    def file(self, name, table):
        rows = table.astype(object).where(table.notna(), "").itertuples(index=False)
        return write_points(self.folder / f"{name}.csv", rows, table.columns[3:])

    def spots(self, table):
        return self.index.snapper.snap(
            *GROUND.unproject(table["x"].to_numpy(), table["y"].to_numpy())
        )

    def ticks(self, starts, ends):
        """Return scipy's ticks from each row of one table to each of another, with their legs."""
        a, b = self.spots(starts), self.spots(ends)
        both = Spots._make(map(np.concatenate, zip(a, b, strict=True)))
        between = true_spot_ticks(self.network, both)[: a.size, a.size :]
        return leg_ticks(self.network, a)[:, None] + between + leg_ticks(self.network, b)

    def totals(self, direction):
        """Return the total cost of each point (row) and site (column)."""
        if direction == "to-site":
            ticks = self.ticks(self.points, self.sites)
        else:
            ticks = self.ticks(self.sites, self.points).T
        return (ticks + 1000 * self.sites["delay"].to_numpy()) / 1000

    def run(self, command, *options, roles=("sites", "demand")):
        """Run a command on the sites and the points, and return the GeoPackage's layers."""
        out = self.folder / "out.gpkg"
        files = [f"--{roles[0]}", self.file("sites", self.sites)]
        files += [f"--{roles[1]}", self.file("points", self.points)]
        assert roadshed(command, self.source, *files, "-o", out, *options) == 0
        return layers_of(out)


def layers_of(path):
    names = set(geopandas.list_layers(path)["name"]) - {"layer_styles"}
    return {name: geopandas.read_file(path, layer=name) for name in names}


def records(frame, *names):
    """Return the named columns as tuples, with None for NULL."""
    table = pd.DataFrame(frame[list(names)]).astype(object)
    return list(table.where(table.notna(), None).itertuples(index=False, name=None))
