"""The edges of an extract, with what their times and their rules are worked out from."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from roadshed.engine.arrays import Array, Flags, Floats
from roadshed.engine.network.classes import CROSSINGS
from roadshed.engine.network.geometry import Shapes, ground_lengths
from roadshed.engine.progress import Progress
from roadshed.engine.readers.osm.access import Access
from roadshed.engine.readers.osm.extract import Extract
from roadshed.engine.readers.osm.roads import Kind
from roadshed.engine.readers.osm.topology import Stretches
from roadshed.engine.threads import in_threads

#: The edges that one thread measures at a time.
_BATCH = 2**16


class Layout(NamedTuple):
    """Nodes in order of OSM id, and edges in order of way id and along the way."""

    edges: Stretches
    #: Per node: its row of the extract's positions, and its OSM id.
    points: Array
    node_ids: Array
    #: Per edge: its tail and its head. Flattened, that is where each half-edge starts.
    ends: Array
    shapes: Shapes
    length: Floats
    kinds: list[Kind]
    #: Per edge: its row of the extract's roads, its place in `kinds`, and its `Access` forward and
    #: backward.
    road_of: Array
    kind_of: Array
    access: Array

    @classmethod
    def of(cls, extract: Extract, edges: Stretches, progress: Progress) -> Layout:
        ends = edges.ends().T
        is_node = np.zeros(len(extract.positions.ids), np.bool_)
        is_node[ends] = True
        points, ends = np.flatnonzero(is_node), np.ascontiguousarray((np.cumsum(is_node) - 1)[ends])
        nodes, shapes = (
            (points, extract.positions.ids[points], ends),
            edges.shapes(extract.positions),
        )
        table, kinds = extract.roads.table, list(extract.roads.kinds)
        road_of = table.way.searchsorted(edges.way).astype(np.int32)
        kind_of = table.kind[road_of].astype(np.int32)
        access = np.array([kind.access for kind in kinds], np.uint8)[kind_of]
        return cls(
            edges, *nodes, shapes, _lengths(shapes, progress), kinds, road_of, kind_of, access
        )

    @property
    def is_open(self) -> Flags:
        """Per edge: whether it may be travelled forward, and backward."""
        return self.access != Access.CLOSED

    @property
    def is_crossing(self) -> Flags:
        """Per edge: whether it is a ferry or a shuttle train."""
        return self.each(lambda kind: kind.road_class in CROSSINGS)

    def degrees(self, counted: Flags | slice = slice(None)) -> Array:
        """Return how many of the ``counted`` edges end at each node."""
        return np.bincount(self.ends[counted].ravel(), minlength=len(self.points))

    def each(self, fact: Callable[[Kind], Any]) -> Array:
        """Return a fact about each edge's kind of road."""
        return np.array([fact(kind) for kind in self.kinds])[self.kind_of]


def _lengths(shapes: Shapes, progress: Progress) -> Floats:
    """Return `ground_lengths` by batches, since it takes several times the shapes' memory."""

    def measure(low: int) -> Floats:
        first = shapes.first[low : low + _BATCH + 1]
        vertices = slice(first[0], first[-1])
        return ground_lengths(Shapes(first - first[0], shapes.x[vertices], shapes.y[vertices]))

    lengths = np.empty(len(shapes.first) - 1)
    starts = range(0, len(lengths), _BATCH)
    for low, batch in zip(starts, in_threads(measure, starts), strict=True):
        progress("Measuring roads", low / len(lengths))
        lengths[low : low + _BATCH] = batch
    return lengths
