"""Reading a draft back before it replaces anything.

GDAL does not report a write that fails as it closes a file, which is when the last of it goes out.
"""

from __future__ import annotations

import sqlite3
import warnings
from collections.abc import Iterable, Mapping
from contextlib import closing, suppress
from pathlib import Path

from roadshed.engine.output.geopackage import quoted
from roadshed.engine.output.layers import STYLE_TABLE
from roadshed.engine.readers.results import marked_layers
from roadshed.engine.threads import meanwhile
from roadshed.protocol.errors import InputError

#: Where the header of a .dbf file states its rows, its own length, and that of a row.
_DBF_SIZES = ((4, 8), (8, 10), (10, 12))


def verify(draft: Path, rows: Mapping[str, int], *, is_ours: bool = True) -> None:
    """Raise unless each layer of a file that GDAL wrote is whole, and has so many rows.

    ``is_ours`` is False for a file from QGIS, whose layers have no marks.
    """
    suffix = draft.suffix.lower()
    with suppress(OSError, RuntimeError, ValueError, sqlite3.Error), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if suffix == ".gpkg":
            is_whole = _is_whole_geopackage(draft, rows, is_ours)
        else:
            (count,) = rows.values()
            is_whole = _ends_well(draft) and _count(draft) == count
        if is_whole:
            return
    raise InputError(
        "Cannot write {file}: it came out incomplete; the disk may be full", file=draft.name
    )


def _is_whole_geopackage(draft: Path, rows: Mapping[str, int], is_ours: bool) -> bool:
    is_sound = meanwhile(lambda: _is_sound(draft))
    try:
        return _has_rows(draft, rows, is_ours) and is_sound()
    finally:
        is_sound()  # so that the file is closed


def _is_sound(draft: Path) -> bool:
    with closing(sqlite3.connect(draft)) as database:
        return database.execute("PRAGMA quick_check").fetchall() == [("ok",)]


def _has_rows(draft: Path, rows: Mapping[str, int], is_ours: bool) -> bool:
    with closing(sqlite3.connect(draft)) as database:

        def count(table: str, where: str = "1", values: Iterable[str] = ()) -> int:
            sql = f"SELECT count(*) FROM {quoted(table)} WHERE {where}"  # nosec B608
            return database.execute(sql, [*values]).fetchone()[0]

        drawn = database.execute("SELECT table_name, column_name FROM gpkg_geometry_columns")
        for layer, column in drawn.fetchall():
            # The fourth byte of a geometry has a bit that is set if it is empty.
            placed = count(layer, f"hex(substr({quoted(column)}, 4, 1)) GLOB '[02]?'")
            index = f"rtree_{layer}_{column}"
            triggers = count("sqlite_master", "type = 'trigger' AND instr(name, ?) = 1", [index])
            if not triggers or count(f"{index}_rowid") < placed:
                return False
        return all(count(layer) == size for layer, size in rows.items()) and (
            not is_ours or set(marked_layers(database)) == set(rows) - {STYLE_TABLE}
        )


def _count(draft: Path) -> int:
    """Count rows by reading them, as headers promise what may not follow."""
    import pyogrio

    with pyogrio.raw.open_arrow(str(draft), use_pyarrow=True) as (_, reader):
        return sum(len(batch) for batch in reader)


def _ends_well(draft: Path) -> bool:
    """Notice the cuts that GDAL reads past."""
    suffix = draft.suffix.lower()
    if suffix != ".shp":
        with draft.open("rb") as stream:
            stream.seek(max(0, draft.stat().st_size - 16))
            end = stream.read()
        is_closed = b"".join(end.split()).endswith(b"]}")
        return {".geojson": is_closed, ".csv": end.endswith(b"\n")}.get(suffix, True)
    for file in draft.parent.iterdir():
        with file.open("rb") as stream:
            head, size = stream.read(28), file.stat().st_size
        if file.suffix.lower() in (".shp", ".shx"):
            least = max(100, 2 * int.from_bytes(head[24:], "big"))
        elif file.suffix.lower() == ".dbf":
            count, start, width = (int.from_bytes(head[a:b], "little") for a, b in _DBF_SIZES)
            least = max(32, start + count * width)
        else:
            least = 1
        if size < least or (file.suffix == ".prj" and file.read_bytes().strip()[-1:] != b"]"):
            return False
    return True
