"""Writing frames to a file whose suffix picks the format.

In every format NaN and None are NULL or an empty cell, text stays text, and rows keep their order.
A column whose name the format cannot tell from an earlier one is numbered: ``Name``, ``name_2``.
"""

from __future__ import annotations

import math
import os
import re
import shutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

import pandas as pd
import pyarrow as pa
from pyarrow import csv

from roadshed.engine.files import URL_MARKS, atomic_output, check_target
from roadshed.engine.output import geopackage, workbooks
from roadshed.engine.output.columns import Chunk, distinct_names, to_chunk, unpacked
from roadshed.engine.output.layers import STYLE_TABLE, write_layer, write_styles
from roadshed.engine.output.parquet import can_keep_codes, parquet_columns, parquet_writer
from roadshed.engine.output.spreadsheets import (
    SHEET_ROWS,
    flat_columns,
    guarded,
    mark_as_utf8,
    write_workbook,
)
from roadshed.engine.output.targets import (
    Held,
    Output,
    Placement,
    Target,
    may_be_result,
    place_layers,
    refusal,
    target_of,
)
from roadshed.engine.output.verify import verify
from roadshed.engine.progress import Progress, part, silent
from roadshed.engine.readers.memory import memory_limit
from roadshed.engine.threads import meanwhile
from roadshed.protocol.errors import InputError
from roadshed.protocol.paths import CONTAINERS

STREAMED_SUFFIXES = (".csv", ".gpkg", ".parquet")
SUFFIXES = (*STREAMED_SUFFIXES, ".geojson", ".shp", ".fgb", ".xlsx")
_GDAL_SUFFIXES = (".gpkg", ".geojson", ".shp", ".fgb")
#: A shapefile's table ends at 2 GB, and a row of any result takes 100 bytes of it or more.
_MOST_ROWS = {".xlsx": SHEET_ROWS, ".shp": 2**31 // 100}
#: The least memory that a row takes on its way into a format that is written in one go.
_ROW_BYTES = 250
_SHEET_NAME = re.compile(r"(?!')[^\[\]:*?/\\\x00-\x1f]{1,31}(?<!')")
#: Journals and indexes that other programs leave beside a file, and that would spoil its successor.
_LEFTOVERS = {
    ".gpkg": (".gpkg-wal", ".gpkg-shm", ".gpkg-journal"),
    ".shp": (".qix", ".sbn", ".sbx"),
}


def checked_target(output: Output, suffixes: Sequence[str] = SUFFIXES) -> Target:
    """Return the target, or raise for whatever shows before there is anything to write."""
    target = target_of(output)
    check_target(target.path, suffixes)
    if target.suffix in CONTAINERS and target.path.is_symlink():  # add to the file, not the link
        target = replace(target, path=Path(os.path.realpath(target.path)))
        check_target(target.path, suffixes)
    held = {name.casefold(): own for name, own in held_by(target).items()}
    if target.name is None:
        return target
    if target.suffix not in CONTAINERS:
        raise InputError(
            "Cannot write {file}: only a GeoPackage or a workbook can name its layer",
            file=target.path,
        )
    if not _is_allowed(target.name, target.suffix):
        raise InputError(
            "Cannot write {file}: the format does not allow the name {layer}",
            file=target.path,
            layer=target.name,
        )
    named = target.name.casefold()
    if named in target.inputs or (named in held and not may_be_result(held[named])):
        raise refusal(target)
    return target


def check_rows(output: Output, count: int) -> None:
    """Refuse a number of rows that the format cannot hold, or that would not fit in memory."""
    target = target_of(output)
    if target.suffix in STREAMED_SUFFIXES:
        return
    most = min(_MOST_ROWS.get(target.suffix, math.inf), memory_limit() // _ROW_BYTES)
    if count > most:
        raise InputError(
            "Cannot write {file}: {count} rows are too large for Excel, which holds {limit}. "
            "Use .csv, .gpkg or .parquet"
            if most == SHEET_ROWS
            else "Cannot write {file}: {count} rows are too many for this format, where the limit "
            "is about {limit}. Use .csv, .gpkg or .parquet",
            file=target.path,
            count=f"{count:,}",
            limit=f"{int(most):,}",
        )


def write_table(output: Output, frame: pd.DataFrame, *, wkt: bool = False) -> Placement:
    """Write a DataFrame or GeoDataFrame. CSV and Excel hold geometry only with ``wkt``."""
    target = checked_target(output)
    check_rows(target, len(frame))
    chunk = to_chunk(unpacked(frame), ignore_case=target.suffix in _GDAL_SUFFIXES)
    if target.suffix == ".xlsx":
        return _write_sheet(target, flat_columns(chunk, wkt=wkt))
    with table_writer(target, SUFFIXES, wkt=wkt) as writer:
        writer.write(chunk)
    return writer.placement


def write_layers(
    output: Output,
    layers: Mapping[str, pd.DataFrame],
    styles: Mapping[str, str] | None = None,
    credit: str = "",
    *,
    result: str = "",
    main: str | None = None,
    progress: Progress = silent,
) -> Placement:
    """Write several layers into a GeoPackage. A name in ``output`` goes to ``main``, or the first.

    ``styles`` holds the QML that QGIS applies when it opens a layer. ``credit`` becomes the
    ``CREDIT`` metadata of a new file and of each layer, and each layer's description. The layers
    replace those of the last ``result`` of that kind.
    """
    target = checked_target(output, (".gpkg",))
    target = replace(target, result=result or target.result)
    names = [STYLE_TABLE, *layers]
    if not layers or distinct_names(names, ignore_case=True) != names:
        raise InputError(
            "Cannot write {file}: it needs layers with distinct names", file=target.path
        )
    chunks = {name: to_chunk(frame, ignore_case=True) for name, frame in layers.items()}
    fields = {name: chunk.columns.column_names for name, chunk in chunks.items()}
    placement = place_layers(target, held_by(target), fields, main or names[1])
    chunks = {placement.names[name]: chunk for name, chunk in chunks.items()}
    styled = {
        own: styles[name] for name, own in placement.names.items() if styles and name in styles
    }
    with draft_of(target, lambda: placement) as draft:
        rows = {name: len(layers[key]) for key, name in placement.names.items()}
        done, step = 0.0, 0.8 / max(1, sum(rows.values()))
        for name, chunk in chunks.items():
            own = part(progress, done, done := done + step * rows[name])
            write_layer(draft, name, chunk, credit=credit, mark=target.mark, progress=own)
        write_styles(draft, chunks, styled)
        progress("Writing the result", 0.8)
        verify(draft, rows | ({STYLE_TABLE: len(styled)} if styled else {}))
    return placement


@contextmanager
def table_writer(
    output: Output, suffixes: Sequence[str] = STREAMED_SUFFIXES, *, wkt: bool = False
) -> Iterator[TableWriter]:
    """Yield a writer whose ``append(frame)`` adds rows to a CSV, GeoPackage or Parquet file.

    Nothing is kept in memory, and the file appears when the block ends without an error. Append
    at least one frame, if only an empty one, to name the columns.
    """
    target = checked_target(output, suffixes)
    with draft_of(target, lambda: writer.placement) as draft, ExitStack() as stack:
        writer: TableWriter = TableWriter(target, draft, stack, wkt=wkt)
        yield writer
        writer.finish()


class TableWriter:
    """Adds rows to a draft. The first frame with rows fixes the columns and their types."""

    def __init__(self, target: Target, draft: Path, stack: ExitStack, *, wkt: bool) -> None:
        #: The table's name in its file, once it has rows.
        self.placement = Placement({}, [])
        #: For a GeoPackage, as in `write_layers`.
        self.style = self.credit = ""
        self._target, self._count = target, 0
        self._draft, self._stack, self._wkt = draft, stack, wkt
        self._suffix = draft.suffix.lower()
        self._empty: Chunk | None = None
        self._schema: pa.Schema | None = None
        self._geometry_type = "Unknown"
        self._stream: Any = None
        self._wait: Callable[[], object] = lambda: None
        self._first: dict[str, Chunk] = {}

    def append(self, frame: pd.DataFrame) -> None:
        frame, ignore_case = unpacked(frame), self._suffix in _GDAL_SUFFIXES
        keep_codes = self._suffix == ".parquet" and can_keep_codes(frame)
        chunk = to_chunk(frame, ignore_case=ignore_case, keep_codes=keep_codes)
        if len(frame):
            self.write(chunk)
        else:
            self._empty = chunk

    def finish(self) -> None:
        if self._schema is None:
            if self._empty is None:
                raise InputError("Cannot write {file}: there is no table", file=self._draft.name)
            self.write(self._empty)
        if self._suffix == ".csv":
            self._stack.close()
            mark_as_utf8(self._draft)
        if self._suffix in _GDAL_SUFFIXES:  # pyarrow reports its own failures
            rows = dict.fromkeys(self._first, self._count)
            if self.style and self._suffix == ".gpkg":
                write_styles(self._draft, self._first, dict.fromkeys(self._first, self.style))
                rows[STYLE_TABLE] = 1
            is_shapefile = self._suffix == ".shp"  # whose suffix GDAL spells in lower case
            verify(self._draft.with_suffix(".shp") if is_shapefile else self._draft, rows)

    def write(self, chunk: Chunk) -> None:
        is_first = self._schema is None
        if self._schema is None:
            self._schema, self._geometry_type = chunk.columns.schema, chunk.geometry_type
            self.placement = _place_table(self._target, chunk.columns.column_names)
            self._first = dict.fromkeys(self.placement.names.values(), chunk)
        else:
            chunk = Chunk(chunk.columns.cast(self._schema), chunk.geometry, self._geometry_type)
        self._count += len(chunk.columns if chunk.geometry is None else chunk.geometry)
        if self._suffix == ".csv":
            table = guarded(flat_columns(chunk, wkt=self._wkt))
            self._send(lambda file, first: csv.CSVWriter(file, first.schema), table)
        elif self._suffix == ".parquet":
            self._send(parquet_writer, parquet_columns(chunk))
        else:
            (name,), mark = self._first, self._target.mark
            write_layer(
                self._draft, name, chunk, append=not is_first, credit=self.credit, mark=mark
            )

    def _send(self, make_stream: Callable[[IO[bytes], pa.Table], Any], table: pa.Table) -> None:
        if self._stream is None:
            file = self._stack.enter_context(self._draft.open("wb"))
            self._stream = self._stack.enter_context(make_stream(file, table))
            self._stack.callback(lambda: self._wait())  # whichever is the last by then
        # Arrow encodes these rows on another core, while the caller works out the next.
        self._wait()
        self._wait = meanwhile(partial(self._stream.write_table, table))


def _write_sheet(target: Target, table: pa.Table) -> Placement:
    held = held_by(target)
    placement = _place_table(target, table.column_names)
    (name,), is_alone = placement.names.values(), len(placement.removed) == len(held)
    with atomic_output(target.path) as draft:
        write_workbook(draft, table, name, is_alone=is_alone)
        if not is_alone:
            workbooks.merge(draft, target.path, name)
    return placement


def held_by(target: Target) -> dict[str, Held]:
    """Return the layers or sheets that the file has now."""
    try:
        if target.suffix == ".xlsx":
            return workbooks.held_sheets(target.path)
        return geopackage.held_layers(target.path) if target.suffix == ".gpkg" else {}
    except OSError as error:
        raise InputError(
            "Cannot write {file}: {cause}", file=target.path, cause=error.strerror
        ) from error


def _place_table(target: Target, fields: list[str]) -> Placement:
    """Name a single table. By default a sheet is "results", and a layer is as its file."""
    name = target.usual_name or ("results" if target.suffix == ".xlsx" else target.path.stem)
    name = name if _is_allowed(name, target.suffix) else "results"
    return place_layers(target, held_by(target), {name: fields}, name)


def _is_allowed(name: str, suffix: str) -> bool:
    if suffix == ".xlsx":
        return bool(_SHEET_NAME.fullmatch(name))
    return name[0].isalnum() and not name.lower().startswith(geopackage.RESERVED)


@contextmanager
def draft_of(target: Target, placement: Callable[[], Placement] | None = None) -> Iterator[Path]:
    """Yield a path for GDAL to write. It then replaces the target, or is added to a GeoPackage."""
    path = target.path
    with atomic_output(path) as draft:
        if target.suffix in _GDAL_SUFFIXES and URL_MARKS.search(str(draft.absolute())):
            with TemporaryDirectory(prefix="roadshed-") as folder:
                yield Path(folder, URL_MARKS.sub("_", path.name))
                for file in Path(folder).iterdir():
                    shutil.move(file, draft.with_suffix(file.suffix))
        else:
            yield draft.absolute()
        if not draft.exists():  # GDAL spells a shapefile's suffix in lower case
            draft.with_suffix(target.suffix).rename(draft)
        if placement and target.suffix == ".gpkg" and geopackage.is_database(path):
            geopackage.merge(draft, path, placement())
            draft.unlink()
            return
        for suffix in _LEFTOVERS.get(target.suffix, ()):
            path.with_suffix(suffix).unlink(missing_ok=True)
