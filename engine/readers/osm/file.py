"""Reading OSM files, in XML or PBF, with osmium."""

from __future__ import annotations

import mmap
from array import array
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from osmium.filter import IdFilter, KeyFilter
from osmium.osm import NODE, RELATION, WAY

from roadshed.engine.network.model import Network
from roadshed.engine.progress import Progress, part, silent
from roadshed.engine.readers.limits import check_size
from roadshed.engine.readers.memory import check_memory
from roadshed.engine.readers.osm.access import node_keys
from roadshed.engine.readers.osm.build import build_network, empty_extract
from roadshed.engine.readers.osm.extract import Extract, Member
from roadshed.engine.readers.osm.pbf import has_zero_in_text, pieces
from roadshed.engine.readers.osm.staging import Staged, staged
from roadshed.engine.readers.osm.tags import OTHER_WAYS
from roadshed.protocol.errors import InputError
from roadshed.protocol.reading import ReadOptions

#: How osmium reports damage: most as RuntimeError, bad numbers and text as the others.
_DAMAGE = (RuntimeError, ValueError, IndexError, OverflowError, osmium.InvalidLocationError)
#: Bytes of osmium's table of every node's position, for each byte of a file in each format.
_TABLE_BYTES = {"pbf": 4.0, "osm": 0.5}
_BATCH = 8192
#: Above the ids of OpenStreetMap's own ways.
_MOST_FILTERED = 2**32
#: osmium's coordinates are whole numbers, so many to a degree.
_PER_DEGREE = 10**7


def read_osm(path: Path, options: ReadOptions, progress: Progress = silent) -> Network:
    """Read the roads and amenities of an OSM file, which may be compressed, clipped or unsorted."""
    extract = read_extract(path, options, part(progress, 0.0, 0.75))
    return build_network(extract, path.name, options, part(progress, 0.75, 1.0))


def read_extract(path: Path, options: ReadOptions, progress: Progress) -> Extract:
    """Read what a network is built from."""
    extract = empty_extract(path.name, options)
    progress("Reading the file", 0.0)
    try:
        with staged(path) as source:
            _Reader(path, source, extract, progress).read()
    except UnicodeDecodeError as error:  # osmium decodes a tag or a role only when it is used
        raise _damaged(path, error) from error
    except OSError as error:
        cause = error.strerror or error
        raise InputError("Cannot read {file}: {cause}", file=path, cause=cause) from error
    return extract


class _Reader:
    """Fills an extract in one pass, and in further ones whatever that shows to be missing."""

    def __init__(self, path: Path, source: Staged, extract: Extract, progress: Progress) -> None:
        self._path, self._source, self._extract, self._progress = path, source, extract, progress
        self._is_checked = False

    def read(self) -> None:
        extract, source = self._extract, self._source
        check_memory(self._path, _TABLE_BYTES[source.format] * source.path.stat().st_size)
        locations = osmium.index.create_map("flex_mem")
        locator = osmium.NodeLocationsForWays(locations)
        locator.apply_nodes_to_ways = False  # in an unsorted file, a way may precede its nodes
        self._read_tagged(locator)
        check_memory(self._path, extract.memory_needed())
        if wanted := extract.missing_outlines():
            self._read_outlines(wanted)
        self._progress("Reading the file", 0.8)
        extract.settle_roads()
        self._progress("Reading the file", 0.82)
        # The locator sorts its table, which an unsorted file needs, when it first sees a way.
        locator.apply_nodes_to_ways = True
        osmium.apply(osmium.io.FileBuffer(b"w1\n", "opl"), locator)
        self._place_nodes(locations)

    def _read_tagged(self, locator: Any) -> None:
        extract = self._extract
        points = KeyFilter("amenity", "type", "highway", *node_keys(extract.profile))
        points.enable_for(NODE | RELATION)
        ways = KeyFilter("highway", "route", "amenity", *(key for key, _ in OTHER_WAYS))
        ways.enable_for(WAY)
        for item in self._scan((0.0, 0.75), NODE | WAY | RELATION, locator, points, ways):
            if item.is_way():
                extract.add_way(item.id, _tags(item), self._nodes(item))
            elif item.is_node():
                extract.add_node(item.id, _tags(item))
            else:
                members = (Member(m.type, m.ref, m.role) for m in item.members)
                extract.add_relation(item.id, _tags(item), members)

    def _read_outlines(self, wanted: set[int]) -> None:
        # The filter spares making an object of every building. It takes no negative id, and its
        # table grows with the largest.
        filters = [IdFilter(wanted)] if 0 <= min(wanted) <= max(wanted) < _MOST_FILTERED else []
        for way in self._scan((0.75, 0.8), WAY, *filters):
            if way.id in wanted:
                self._extract.outlines[way.id] = array("q", self._nodes(way))

    def _place_nodes(self, locations: Any) -> None:
        wanted = self._extract.missing_positions()
        check_size(self._path, nodes=len(wanted))
        if deleted := [number for kind, number in self._source.deleted if kind == "n"]:
            wanted = wanted[~np.isin(wanted, deleted)]
        for start in range(wanted.searchsorted(0), len(wanted), _BATCH):
            self._progress("Reading the file", 0.84 + 0.14 * start / len(wanted))
            found: list[int] = []
            for node in wanted[start : start + _BATCH].tolist():
                try:
                    location = locations.get(node)
                except KeyError:
                    continue
                found += node, location.x, location.y
            rows = np.array(found, np.int64).reshape(-1, 3)
            degrees = rows[:, 1:] / _PER_DEGREE
            if len(outside := rows[(np.abs(degrees) > (180, 90)).any(axis=1), 0]):
                raise self._off_the_earth(int(outside[0]))
            self._extract.positions.add_many(rows[:, 0], degrees)
        # The table leaves out the negative ids that editors give to new nodes.
        if new := set(wanted[wanted < 0].tolist()):
            for item in self._scan((0.98, 1.0), NODE):
                if item.id in new:
                    self._place(item.id, item.location)

    def _scan(self, span: tuple[float, float], kinds: Any, *handlers: Any) -> Iterator[Any]:
        """Yield the live elements that pass the handlers. Each is valid until the next."""
        progress, source = part(self._progress, *span), self._source
        for file, done in self._files():
            progress("Reading the file", done)
            for count, item in enumerate(self._elements(file, kinds, handlers)):
                if count % _BATCH == 0:
                    check_memory(self._path, self._extract.memory_needed())
                    if source.highways:
                        progress("Reading the file", min(1.0, count / source.highways))
                is_deleted = source.deleted and (item.type_str(), item.id) in source.deleted
                if item.visible and not is_deleted:
                    yield item

    def _files(self) -> Iterator[tuple[Any, float]]:
        """Yield what osmium is to read in turn, each with the share that precedes it."""
        if self._source.format != "pbf":
            with _opened(self._source) as file:
                yield file, 0.0
            return
        for data, done in pieces(self._source.path):
            if not self._is_checked and has_zero_in_text(data):
                raise _damaged(self._path, "NUL")
            yield osmium.io.FileBuffer(data, "pbf"), done
        self._is_checked = True

    def _elements(self, file: Any, kinds: Any, handlers: tuple[Any, ...]) -> Iterator[Any]:
        try:
            with osmium.io.Reader(file, kinds) as reader:
                has_history = reader.header().has_multiple_object_versions
                if not has_history:
                    yield from osmium.OsmFileIterator(reader, *handlers)
        except _DAMAGE as error:
            raise _damaged(self._path, error) from error
        if has_history:
            raise InputError(
                "{file} holds changes or history, not a map; use an ordinary extract",
                file=self._path,
            )

    def _nodes(self, way: Any) -> Iterator[int]:
        """Yield a way's node ids. Some files give the positions here, and leave out the nodes."""
        nodes = way.nodes
        nodes = [nodes[place] for place in range(len(nodes))]
        if nodes and nodes[0].location.valid():
            for node in nodes:
                if node.location.valid():
                    self._place(node.ref, node.location)
        yield from [node.ref for node in nodes]

    def _place(self, node: int, location: Any) -> None:
        if not location.valid():
            raise self._off_the_earth(node)
        self._extract.positions.add(node, location.lon, location.lat)

    def _off_the_earth(self, node: int) -> InputError:
        return InputError(
            "{file} puts node {node} at no place on Earth", file=self._path, node=node
        )


@contextmanager
def _opened(source: Staged) -> Iterator[Any]:
    """Yield the file for osmium, which on Windows cannot open a name beyond ASCII itself."""
    if str(source.path).isascii():
        yield osmium.io.File(str(source.path), source.format)
        return
    with source.path.open("rb") as stream:
        data = mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ)
    try:
        yield osmium.io.FileBuffer(data, source.format)
    finally:
        with suppress(BufferError):  # or else it closes when osmium lets go of it
            data.close()


def _tags(item: Any) -> dict[str, str]:
    # Running past the last tag throws in C++, which takes longer than all else that a way needs.
    return dict(islice(item.tags, len(item.tags)))


def _damaged(path: Path, cause: object) -> InputError:
    return InputError(
        "{file} is cut short, damaged or not OpenStreetMap data ({cause}); "
        "download or export it again",
        file=path,
        cause=cause,
    )
