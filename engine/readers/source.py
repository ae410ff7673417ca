"""Choosing the reader for a source.

Readers are imported only when chosen, as the packages behind some take seconds to load.
"""

from __future__ import annotations

import os
import re
from dataclasses import replace
from pathlib import Path

from roadshed.engine.errors import InputError
from roadshed.engine.network.model import Network
from roadshed.engine.progress import Progress, silent
from roadshed.engine.readers.limits import check_size, plain_name
from roadshed.engine.readers.options import ReadOptions


def read_source(
    source: str | os.PathLike[str], options: ReadOptions, progress: Progress = silent
) -> Network:
    """Read a file in any supported format but ``.roadshed``, or the sample town.

    The town is ``sample``, or ``sample:N`` for one of about N nodes.
    """
    source = os.fspath(source)
    if source == "sample" or source.startswith("sample:"):
        return _sample(source, options)
    path, layer = locate(source)
    if layer is not None:
        options = replace(options, layer=layer)
    suffix = Path(plain_name(path)).suffix.lower()
    if suffix in (".osm", ".pbf"):
        from roadshed.engine.readers.osm.file import read_osm

        return read_osm(path, options, progress)
    if suffix == ".graphml":
        from roadshed.engine.readers.graphml import read_graphml

        return read_graphml(path, options, progress)
    if suffix == ".gr":
        from roadshed.engine.readers.dimacs import read_dimacs

        return read_dimacs(path, options, progress)
    if suffix == ".co":
        raise InputError("{file} holds only coordinates; open the .gr file beside it", file=path)
    raise InputError("{file} is not a road network in a format that Roadshed reads", file=path)


def locate(source: str | os.PathLike[str]) -> tuple[Path, str | None]:
    """Return the local file that ``source`` names, and the layer of ``file|layername=x``."""
    name, _, layer = os.fspath(source).partition("|layername=")
    try:
        Path(name).stat()
    except (FileNotFoundError, ValueError):
        raise InputError("{file} does not exist", file=name) from None
    except OSError as error:
        raise InputError("Cannot read {file}: {cause}", file=name, cause=error.strerror) from error
    return Path(name), layer or None


def _sample(source: str, options: ReadOptions) -> Network:
    size = re.fullmatch(r"sample(?::([1-9][0-9]{0,17}))?", source)
    if size is None:
        raise InputError("{file} is no sample town; write sample or sample:5000", file=source)
    check_size(source, nodes=int(size[1] or 0))
    from roadshed.engine.readers.sample import sample_town

    if size[1] is None:
        return sample_town(cost=options.cost)
    return sample_town(node_count=int(size[1]), cost=options.cost)
