"""Pieces of road as rows and lines."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import shapely

from roadshed.engine.arrays import NONE, Array, Floats
from roadshed.engine.network.geometry import Shapes, cut_shapes
from roadshed.engine.network.model import Network, Texts
from roadshed.engine.output.columns import PackedLines
from roadshed.engine.sites.pieces import Pieces
from roadshed.engine.threads import turns

_AT_ONCE = 100_000


def road_rows(
    network: Network, pieces: Pieces, *, drawn: bool = True
) -> tuple[Array, dict[str, Any], PackedLines]:
    """Join the pieces of an edge that run on under one owner.

    Return each row's owner, its columns, and its line in degrees, which is NULL unless ``drawn``.
    """
    first, last = pieces.runs()
    edge, start, end = pieces.edge[first], pieces.start[first], pieces.end[last]
    digits = round(np.log10(network.about.scale))
    costs = [own.round(digits) for own in (pieces.start_cost, pieces.end_cost)]
    for own in costs:
        own[np.isinf(own)] = np.nan
    columns = {
        "edge_id": network.edge_ids[edge],
        "start_cost": costs[0][first],
        "end_cost": costs[1][last],
        "min_cost": np.minimum.reduceat(np.minimum(*costs), first),
        "max_cost": np.maximum.reduceat(np.maximum(*costs), first),
        "length_m": np.where(network.about.schematic, np.nan, (end - start) * network.length[edge]),
        "road_name": _texts(network.names, edge),
        "road_class": _texts(network.classes, edge),
    }
    lines = _lines(network, edge, start, end) if drawn else pa.nulls(len(edge), pa.large_binary())
    return pieces.owner[first], columns, PackedLines(lines)


def _lines(network: Network, edge: Array, start: Floats, end: Floats) -> pa.ChunkedArray:
    """Return parts of edges as WKB. Most are whole, and need no projecting."""

    def packed(rows: slice) -> pa.Array:
        own, low, high = edge[rows], start[rows], end[rows]
        is_part = (low != 0) | (high != 1)
        parts = cut_shapes(network.plane_shapes, own[is_part], low[is_part], high[is_part])
        parts = parts.moved(*network.plane.unproject(parts.x, parts.y))
        both = pa.concat_arrays([_wkb(_taken(network.shapes, own[~is_part])), _wkb(parts)])
        return both.take(np.argsort(np.argsort(is_part, kind="stable")))

    return pa.chunked_array(list(map(packed, turns(len(edge), _AT_ONCE))))


def _taken(shapes: Shapes, lines: Array) -> Shapes:
    count = shapes.first[lines + 1] - shapes.first[lines]
    first = np.append(0, np.cumsum(count))
    vertex = np.repeat(shapes.first[lines] - first[:-1], count) + np.arange(first[-1])
    return Shapes(first, shapes.x[vertex], shapes.y[vertex])


def _wkb(shapes: Shapes) -> pa.Array:
    """Return lines in degrees as WKB: a byte order, a type and a count, and then the vertices."""
    first, lon, lat = shapes
    count = np.diff(first)
    lon = lon + 360 * np.rint((lon[first[:-1]].repeat(count) - lon) / 360)  # the short way
    heads = np.empty(len(count), "u1, <u4, <u4")
    heads["f0"], heads["f1"], heads["f2"] = 1, 2, count
    head = _runs(heads, heads.itemsize * np.arange(len(first)))
    body = _runs(np.column_stack([lon, lat]).astype("<f8", copy=False), 16 * first)
    return pc.binary_join_element_wise(head, body, pa.scalar(b"", pa.large_binary()))


def _runs(values: Array, first_byte: Array) -> pa.Array:
    buffers = map(pa.py_buffer, (first_byte.astype(np.int64), values.ravel().view("u1")))
    return pa.Array.from_buffers(pa.large_binary(), len(first_byte) - 1, [None, *buffers])


def _texts(texts: Texts, edge: Array) -> Any:
    """Return text for each edge, with NULL for none. Each distinct one is converted once."""
    distinct = pd.array([text or None for text in texts.texts], "string")
    number = texts.of_edge[edge] if len(texts.of_edge) else np.full(len(edge), NONE)
    return distinct.take(number, allow_fill=True)


def edge_lines(network: Network) -> Array:
    """Return every edge as a line in degrees."""
    shapes = network.shapes
    return shapely.linestrings(shapes.x, shapes.y, indices=shapes.line_of_vertex())
