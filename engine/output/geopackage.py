"""Adding the layers of a draft to a GeoPackage that exists.

It is one SQLite transaction in the file itself, so it happens whole or not at all, and programs
that have the file open see it as they see any edit. A renamed copy would meet their journals.
"""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from roadshed.engine.output.layers import STYLE_NOTE, STYLE_TABLE
from roadshed.engine.output.targets import Held, Placement
from roadshed.engine.readers.results import marked_layers
from roadshed.protocol.errors import InputError

#: Names that the format keeps for itself.
RESERVED = ("gpkg", "sqlite_", "rtree_", STYLE_TABLE)
#: How long another program may keep the file locked.
_WAIT_SECONDS = 20.0
#: The most changes that wait in memory for the commit.
_HELD_BYTES = 2**29
#: The tables that describe layers, in the order in which they refer to each other.
_REGISTERS = ("gpkg_contents", "gpkg_geometry_columns", "gpkg_extensions", "gpkg_ogr_contents")
#: Finds the styles of version 0.1, which had no `STYLE_NOTE`. QGIS starts its own with a DOCTYPE.
_FIRST_STYLES = """(description = '' AND styleQML LIKE '<qgis version="3.22.0" style%')"""


def is_database(path: Path) -> bool:
    """Tell whether there is a file here that may hold layers."""
    if not path.is_file():
        return False
    with path.open("rb") as stream:
        return stream.read(15) == b"SQLite format 3"


def held_layers(path: Path) -> dict[str, Held]:
    """Return every table and view of a GeoPackage but the format's own."""
    if not is_database(path):
        return {}
    with _opened(path) as database:
        marks = marked_layers(database)
        if _columns(database, STYLE_TABLE):  # a layer that is newer than its style is the user's
            first = (
                f"{_FIRST_STYLES} AND f_table_name IN (SELECT table_name FROM gpkg_contents "  # nosec B608
                "WHERE julianday(last_change) <= julianday(update_time, '+1 second'))"
            )
            marks = {
                name: ":" for (name,) in _select(database, "f_table_name", STYLE_TABLE, first)
            } | marks
        names = _select(database, "name", "sqlite_master", "type IN ('table', 'view')")
        layers = {name for (name,) in _select(database, "table_name", "gpkg_contents")}
        return {
            name: Held(marks.get(name), _fields(database, name) if name in layers else ())
            for (name,) in names
            if not name.lower().startswith(RESERVED) or name in layers - {STYLE_TABLE}
        }


def merge(draft: Path, path: Path, placement: Placement) -> None:
    """Drop the removed layers, and add the draft's with their indexes, marks and styles."""
    with _opened(path) as database:
        database.execute("ATTACH ? AS draft", [str(draft)])
        # Until the commit the file is then untouched, so a kill leaves nothing to take back.
        ((page_bytes,),) = database.execute("PRAGMA main.page_size")
        database.execute(f"PRAGMA main.cache_spill = {_HELD_BYTES // page_bytes}")
        database.execute("BEGIN IMMEDIATE")
        for name in placement.removed:
            _drop(database, name)
        added = _create_tables(database, list(placement.names.values()))
        for name in placement.names.values():
            _copy_rows(database, name)
        for name in _REGISTERS:
            for table in added:
                _insert(database, name, "table_name = ?", [table])
        for name in placement.names.values():
            _match_crs(database, name)
        _copy_metadata(database)
        _copy_styles(database, placement)
        # Triggers come last: those of the spatial index call functions that only GDAL has.
        for table, sql in _select(
            database, "tbl_name, sql", "sqlite_master", "type = 'trigger'", schema="draft"
        ):
            if table in added:
                database.execute(sql)
        database.execute("COMMIT")


@contextmanager
def _opened(path: Path) -> Iterator[sqlite3.Connection]:
    """Yield a connection. Closing it takes back a transaction that was not committed."""
    try:
        database = sqlite3.connect(path, timeout=_WAIT_SECONDS, isolation_level=None)
        with closing(database):
            yield database
    except sqlite3.Error as error:
        raise InputError(
            "Cannot write {file}: another program is writing to it or has locked it"
            if "locked" in str(error)
            else "Cannot add to {file}, which stays as it was: {cause}",
            file=path,
            cause=error,
        ) from error


def quoted(name: str) -> str:
    """Return a name as SQL spells it."""
    return '"' + name.replace('"', '""') + '"'


def _select(
    database: sqlite3.Connection,
    what: str,
    table: str,
    where: str = "1",
    values: Sequence[object] = (),
    *,
    schema: str = "main",
) -> list[tuple]:
    sql = f"SELECT {what} FROM {schema}.{quoted(table)} WHERE {where}"  # nosec B608
    return database.execute(sql, values).fetchall()


def _delete(database: sqlite3.Connection, table: str, where: str, *values: object) -> None:
    database.execute(f"DELETE FROM main.{quoted(table)} WHERE {where}", values)  # nosec B608


def _update(database: sqlite3.Connection, table: str, change: str, *values: object) -> None:
    database.execute(f"UPDATE main.{quoted(table)} SET {change}", values)  # nosec B608


def _insert(
    database: sqlite3.Connection,
    table: str,
    where: str = "1",
    values: Sequence[object] = (),
    *,
    but: str = "",
) -> None:
    """Copy rows from the draft, in the columns that both files have."""
    own = {name.casefold() for name in _columns(database, table)} - {but}
    names = [name for name in _columns(database, table, "draft") if name.casefold() in own]
    if names:
        listed, table = ", ".join(map(quoted, names)), quoted(table)
        source = f"SELECT {listed} FROM draft.{table} WHERE {where}"  # nosec B608
        database.execute(f"INSERT INTO main.{table} ({listed}) {source}", values)


def _columns(database: sqlite3.Connection, table: str, schema: str = "main") -> list[str]:
    return [row[1] for row in database.execute(f"PRAGMA {schema}.table_info({quoted(table)})")]


def _geometry(database: sqlite3.Connection, layer: str, schema: str) -> list[tuple]:
    """Return the name and the CRS of a layer's geometry column, if it has one."""
    if not _columns(database, "gpkg_geometry_columns", schema):
        return []
    what, where = "column_name, srs_id", "table_name = ?"
    return _select(database, what, "gpkg_geometry_columns", where, [layer], schema=schema)


def _fields(database: sqlite3.Connection, layer: str) -> list[str]:
    if not _select(database, "1", "sqlite_master", "type = 'table' AND name = ?", [layer]):
        return []  # a view may call functions that only GDAL has
    drawn = [column for column, _ in _geometry(database, layer, "main")]
    return [name for name in _columns(database, layer)[1:] if name not in drawn]


def _drop(database: sqlite3.Connection, layer: str) -> None:
    for column, _ in _geometry(database, layer, "main"):
        database.execute(f"DROP TABLE IF EXISTS main.{quoted(f'rtree_{layer}_{column}')}")
    database.execute(f"DROP TABLE IF EXISTS main.{quoted(layer)}")
    if _columns(database, reference := "gpkg_metadata_reference"):
        for (key,) in _select(database, "md_file_id", reference, "table_name = ?", [layer]):
            if not _select(
                database, "1", reference, "md_file_id = ? AND table_name IS NOT ?", [key, layer]
            ):
                _delete(database, "gpkg_metadata", "id = ?", key)
    for (table,) in _select(
        database, "name", "sqlite_master", "type = 'table' AND name GLOB 'gpkg_*'"
    ):
        if "table_name" in _columns(database, table):
            _delete(database, table, "table_name = ?", layer)
    if _columns(database, STYLE_TABLE):  # the styles that the user saved for it stay
        ours = f"description = ? OR {_FIRST_STYLES}"
        _delete(database, STYLE_TABLE, f"f_table_name = ? AND ({ours})", layer, STYLE_NOTE)


def _create_tables(database: sqlite3.Connection, layers: list[str]) -> list[str]:
    """Create the layers, their indexes, and those of the format's tables that are missing."""
    indexes = [
        f"rtree_{own}_{name}" for own in layers for name, _ in _geometry(database, own, "draft")
    ]
    added = []
    for name, sql in _select(
        database, "name, sql", "sqlite_master", "type = 'table'", schema="draft"
    ):
        is_shared = name.startswith("gpkg_") or name == STYLE_TABLE
        if name in layers or name in indexes or (is_shared and not _columns(database, name)):
            database.execute(sql)
            added.append(name)
    return added


def _copy_rows(database: sqlite3.Connection, layer: str) -> None:
    _insert(database, layer)
    for column, _ in _geometry(database, layer, "draft"):
        for part in ("node", "parent", "rowid"):  # the index as it is, not row by row
            _delete(database, table := f"rtree_{layer}_{column}_{part}", "1")
            _insert(database, table)


def _match_crs(database: sqlite3.Connection, layer: str) -> None:
    """Make the layer's CRS known. One without an EPSG code may need another number here."""
    systems, what = (
        "gpkg_spatial_ref_sys",
        "upper(organization), organization_coordsys_id, definition",
    )
    for column, key in _geometry(database, layer, "draft"):
        (new,) = _select(database, what, systems, "srs_id = ?", [key], schema="draft")
        free = key
        while old := _select(database, what, systems, "srs_id = ?", [free]):
            if old[0] == new or (new[0] == "EPSG" and old[0][:2] == new[:2]):
                break
            free = max(free + 1, 100_000)
        else:
            (row,) = _select(
                database, "srs_name, organization", systems, "srs_id = ?", [key], schema="draft"
            )
            # Files with the extension for WKT 2 have one more column that must be filled.
            more = ["undefined"] * ("definition_12_063" in _columns(database, systems))
            database.execute(
                "INSERT INTO main.gpkg_spatial_ref_sys (srs_id, srs_name, organization, "  # nosec B608
                f"organization_coordsys_id, definition{', definition_12_063' * len(more)}) "
                f"VALUES (?, ?, ?, ?, ?{', ?' * len(more)})",
                [free, *row, *new[1:], *more],
            )
        if free != key:
            _renumber(database, layer, column, free)


def _renumber(database: sqlite3.Connection, layer: str, column: str, key: int) -> None:
    """Give a layer another CRS id, which the header of each geometry repeats."""

    def changed(blob: bytes | None) -> bytes | None:
        return blob and blob[:4] + key.to_bytes(4, "little" if blob[3] & 1 else "big") + blob[8:]

    database.create_function("renumbered", 1, changed)
    _update(database, layer, f"{quoted(column)} = renumbered({quoted(column)})")
    for table in _REGISTERS[:2]:
        _update(database, table, "srs_id = ? WHERE table_name = ?", key, layer)


def _copy_metadata(database: sqlite3.Connection) -> None:
    """Copy what is said of the layers. What is said of the whole file stays the user's."""
    reference = "gpkg_metadata_reference"
    for (key,) in _select(database, "md_file_id", reference, "table_name NOT NULL", schema="draft"):
        _insert(database, "gpkg_metadata", "id = ?", [key], but="id")
        database.execute(
            "INSERT INTO main.gpkg_metadata_reference (reference_scope, table_name, timestamp, "
            "md_file_id) SELECT reference_scope, table_name, timestamp, last_insert_rowid() "
            "FROM draft.gpkg_metadata_reference WHERE md_file_id = ?",
            [key],
        )


def _copy_styles(database: sqlite3.Connection, placement: Placement) -> None:
    if not _columns(database, STYLE_TABLE, "draft"):
        return
    for layer in placement.names.values():
        # A default that the user saved for the earlier result stays the default.
        theirs = _select(database, "1", STYLE_TABLE, "f_table_name = ? AND useAsDefault", [layer])
        _insert(database, STYLE_TABLE, "f_table_name = ?", [layer], but="id")
        if theirs:
            _update(database, STYLE_TABLE, "useAsDefault = 0 WHERE rowid = last_insert_rowid()")
