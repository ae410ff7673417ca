"""Downloading an area of OpenStreetMap into a ``.roadshed`` file."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from roadshed.engine.jobs import build
from roadshed.engine.jobs.inputs import read_boundary
from roadshed.engine.network.model import Network
from roadshed.engine.progress import Progress, part, silent
from roadshed.engine.readers.osm.download import Area, Server, download_network
from roadshed.engine.storage.sources import NetworkSource


@dataclass(frozen=True, kw_only=True)
class _Downloaded(NetworkSource):
    """A source whose network has been read already."""

    roads: Network

    def network(self, progress: Progress = silent) -> Network:
        return self.roads


def cached(
    *, area: Area, options: dict[str, Any], server: Server, folder: str, progress: Progress = silent
) -> dict[str, Any]:
    """Download ``area`` and return its path in ``folder``, as `build.cached` does for a file."""
    chosen = NetworkSource("download", options).read_options()
    roads = download_network(area, chosen, server, part(progress, 0.0, 0.7))
    source = _Downloaded("download", options, roads=roads)
    return build.cached(
        network=source, folder=folder, content=_digest(roads), progress=part(progress, 0.7, 1.0)
    )


def outline(*, path: str) -> str:
    """Return the polygons of a layer as the ``polygon`` of an `Area`."""
    return read_boundary(path).wkt


def _digest(network: Network) -> str:
    """Return what changes whenever the map has changed on the server."""
    digest = hashlib.sha256(repr((network.about, network.amenities)).encode())
    for value in (*vars(network).values(), *network.shapes):
        if isinstance(value, np.ndarray):
            digest.update(value.tobytes())
    return digest.hexdigest()
