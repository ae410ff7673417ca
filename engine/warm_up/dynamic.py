"""The kernels of disk connectivity and of the sphere separator tree."""

from __future__ import annotations

from pathlib import Path

from roadshed.engine.jobs import circles, detours, links
from roadshed.engine.jobs.inputs import PointSource, Travel
from roadshed.engine.storage.sources import NetworkSource


def run(folder: Path) -> None:
    """Run each of their jobs once."""
    sites, output = PointSource(str(folder / "sites.csv")), str(folder / "dynamic.gpkg")
    network = NetworkSource(str(folder / "town.roadshed"))
    links.run(sites=sites, output=output, default_range=300)
    circles.run(points=sites, output=output, leaf_size=1)
    detours.run(network=network, sites=sites, output=output, travel=Travel())
