"""Parquet files, with geometry or without."""

from __future__ import annotations

import json
from typing import IO, Any

import pandas as pd
import pyarrow as pa

from roadshed.engine.output.columns import Chunk, is_coded
from roadshed.engine.output.layers import with_wkb

#: So many rows tell whether a column is worth compressing.
_SAMPLE = 2**15


def parquet_columns(chunk: Chunk) -> pa.Table:
    """Return the table to store, which follows GeoParquet 1.0 if it has geometry."""
    if chunk.geometry is None:
        return chunk.columns
    table = with_wkb(chunk, "geometry")
    name, crs = table.column_names[-1], chunk.geometry.crs
    column = {
        "encoding": "WKB",
        "geometry_types": [] if chunk.geometry_type == "Unknown" else [chunk.geometry_type],
        "crs": crs.to_json_dict() if crs else None,
    }
    geo = {"version": "1.0.0", "primary_column": name, "columns": {name: column}}
    return table.replace_schema_metadata({"geo": json.dumps(geo)})


def can_keep_codes(frame: pd.DataFrame) -> bool:
    """Tell whether a frame's coded text may reach `parquet_writer` as it is, which is far faster.

    Arrow's own record of the types is then left out, or readers would get categories for text.
    Geometry and time zones need that record.
    """
    kinds, texts = list(frame.dtypes), (pd.StringDtype, pd.CategoricalDtype)
    is_plain = all(is_coded(own) or own.kind in "biuf" or isinstance(own, texts) for own in kinds)
    return is_plain and any(map(is_coded, kinds))


def parquet_writer(file: IO[bytes], first: pa.Table) -> Any:
    """Return Arrow's writer for tables like this one."""
    from pyarrow import parquet

    schema = first.schema
    coded = [own.name for own in schema if pa.types.is_dictionary(own.type)]
    return parquet.ParquetWriter(
        file,
        schema,
        # Costs and coordinates seldom repeat, and finding that out takes half the time.
        use_dictionary=[own.name for own in schema if not pa.types.is_floating(own.type)],
        # Only the first ids are in runs. The range of the others helps no reader, and is slow.
        write_statistics=[name for name in schema.names if name not in coded[1:]],
        store_schema=not coded,
        compression={name: _codec_for(first[name]) for name in schema.names},
    )


def _codec_for(column: pa.ChunkedArray) -> str:
    """Leave numbers that hardly repeat as they are. Snappy is slowest where it saves least."""
    if not pa.types.is_floating(column.type) or len(column) < _SAMPLE:
        return "snappy"
    sample = column.slice(0, _SAMPLE).to_numpy().tobytes()
    return "snappy" if 2 * len(pa.compress(sample, "snappy")) < len(sample) else "none"
