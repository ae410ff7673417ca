"""Building a network into a ``.roadshed`` file, at a given path or in a cache."""

from __future__ import annotations

import contextlib
import hashlib
import json
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import cycle
from pathlib import Path

import pandas as pd
import shapely

from roadshed import __version__
from roadshed.engine.files import RESOURCES
from roadshed.engine.importing.download import download
from roadshed.engine.index.index import build_index
from roadshed.engine.network.model import MODEL, Amenity, Network
from roadshed.engine.output import geo_frame
from roadshed.engine.output.styles import categorized
from roadshed.engine.progress import Progress, part, silent
from roadshed.engine.readers.dimacs import coordinate_file
from roadshed.engine.readers.source import locate
from roadshed.engine.storage import derived
from roadshed.engine.storage.cache import Cached, in_cache
from roadshed.engine.storage.container import read_container
from roadshed.engine.storage.index_file import index_in
from roadshed.engine.storage.sources import open_index, read_options, save_built
from roadshed.protocol.analyses.importing import Build, Built
from roadshed.protocol.errors import InputError
from roadshed.protocol.palette import SITE_COLOURS
from roadshed.protocol.sources import Area, NetworkSource

#: Files beside a source that are part of it.
_SIDECARS = (".shx", ".dbf", ".prj", ".cpg", ".csvt", ".dat", ".map", ".mid", ".xsd", ".gfs")
#: A built file takes more than this for each node.
_NODE_BYTES = 40


def build(asked: Build, source: NetworkSource) -> Built:
    """Build the source, or else the area to download, and list the amenities that came with it."""
    progress = part(asked.progress, 0.0, 0.95)
    if asked.is_download == bool(source.source):
        raise InputError("Give either a network file or an area to download")
    if asked.is_download:
        polygon = None if asked.area is None else shapely.to_wkt(asked.area, rounding_precision=-1)
        area = Area(place=asked.place, bbox=asked.extent, polygon=polygon)
        roads = download(area, source.options, asked, part(progress, 0.0, 0.7))
        index = build_index(roads, source.separator, progress=part(progress, 0.7, 1.0))
    else:
        index = open_index(source, progress)
    if asked.oracle:
        asked.progress("Storing distances", 0.95)
        index = index.with_oracle()
    amenities = None if "amenities" in asked.skip else _amenities(index.network)
    return Built(partial(save_built, source, index), amenities)


def _amenities(network: Network) -> pd.DataFrame:
    table = pd.DataFrame(network.amenities, columns=Amenity._fields)
    points = shapely.points(table[["lon", "lat"]].to_numpy(float))
    labels = sorted(set(table["label"]))
    style = categorized("marker", "label", zip(labels, cycle(SITE_COLOURS), labels))
    layer = geo_frame(table[["id", "name", "label"]].astype("string"), points, "Point", style)
    layer.attrs["credit"] = network.about.credit
    return layer


def cached(
    *, network: NetworkSource, folder: str, content: str | None = None, progress: Progress = silent
) -> Cached:
    """Return the path of ``network`` as built, building it into ``folder`` only if it is new.

    What is new is told by the source's bytes, or by ``content`` if the caller has a digest.
    """
    if network.is_built:
        _prepare(network.source, progress)
        return {"path": network.source, "built": False}
    progress("Checking the source", 0.0)
    choices = [__version__, MODEL, content, network.separator, repr(read_options(network.options))]
    digest = hashlib.sha256(json.dumps(choices if content else [*choices, network.source]).encode())
    for file in _inputs(network, with_source=content is None):
        with contextlib.suppress(OSError), file.open("rb") as stream:  # the reader names the fault
            while block := stream.read(1 << 20):
                digest.update(block)

    def write(path: Path) -> None:
        index = open_index(replace(network, closed=[]), part(progress, 0.01, 0.88))
        progress("Saving the network", 0.88)
        save_built(network, index, path, part(progress, 0.88, 0.9))

    found = in_cache(folder, digest.hexdigest(), write)
    _prepare(found["path"], part(progress, 0.9, 1.0))
    return found


def _prepare(path: str, progress: Progress) -> None:
    """See that a large network opens at once, in the live process and in every job."""
    if Path(path).is_file() and Path(path).stat().st_size >= _NODE_BYTES * derived.LARGE_NODES:
        progress("Preparing the map", 0.0)
        container = read_container(Path(path))
        index = index_in(container, Path(path))
        derived.keep_derived(index, container.fingerprint, part(progress, 0.2, 1.0))


def _inputs(network: NetworkSource, *, with_source: bool) -> Iterator[Path]:
    yield from sorted((RESOURCES / "profiles").iterdir())
    if profile := read_options(network.options).profile:
        yield Path(profile)
    if with_source and network.source.partition(":")[0] != "sample":
        path = locate(network.source)[0]
        yield from sorted(path.rglob("*")) if path.is_dir() else [path]
        yield from (path.with_suffix(case(end)) for end in _SIDECARS for case in (str, str.upper))
        yield Path(f"{path}-wal")
        yield from filter(None, [coordinate_file(path)])
