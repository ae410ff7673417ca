"""Reading sites, demand, origins and destinations from a table, a layer or a frame."""

from __future__ import annotations

import os
import re
import warnings
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import shapely

from roadshed.engine.arrays import Array, Floats
from roadshed.engine.network.geometry import WGS84
from roadshed.engine.readers.amounts import read_amounts
from roadshed.engine.readers.crs import are_degrees, checked_crs, to_degrees
from roadshed.engine.readers.fields import Table
from roadshed.engine.readers.frames import frame_layer, is_frame
from roadshed.engine.readers.limits import plain_name
from roadshed.engine.readers.row_filter import fields_in, matching_rows
from roadshed.engine.readers.source import locate
from roadshed.engine.readers.spreadsheets import read_csv, read_workbook
from roadshed.engine.readers.vector import Layer, read_layer
from roadshed.engine.threads import in_threads
from roadshed.protocol.errors import InputError, note
from roadshed.protocol.reading import NO_FIELD, PointOptions

if TYPE_CHECKING:
    from roadshed.protocol.places import Places

#: The usual names of coordinate columns, as `_key` spells them.
_DEGREES = ({"lon", "long", "lng", "longitude"}, {"lat", "latitude"})
_AXES = (
    {"x", "xcoord", "xcoordinate", "pointx", "easting"},
    {"y", "ycoord", "ycoordinate", "pointy", "northing"},
)
_WKT = {"wkt", "geometry", "geom", "thegeom"}
_DEFAULTS = PointOptions()
#: What a field is used for if it has that name, unless an option says otherwise.
ROLES = ("id", "label", "delay", "capacity")


@dataclass(frozen=True, eq=False)
class Points:
    """Every row of a file or a frame, in its order."""

    #: The file, or what the frame is called, for messages.
    name: str
    #: Distinct, and as typed. Row numbers from 1 if there is no id field.
    ids: list[str]
    #: WGS 84 degrees, NaN without a geometry. A polygon or multipoint gives a point on it.
    lon: Floats
    lat: Floats
    #: The source's own node ids, if the table has a ``node`` column in place of coordinates.
    node_ids: list[str | None] | None
    labels: list[str | None]
    #: 0 and NaN where not given.
    delays: Floats
    capacities: Floats
    #: Every original column but the geometry, indexed from 0. A CSV file or a workbook gives text.
    attributes: pd.DataFrame
    #: `geometry`, or the x and y to make it from, and its CRS; None with `node_ids`.
    shapes: Array | tuple[Floats, Floats] | None
    crs: str | None
    _table: Table = field(repr=False)
    #: The field that the delays came from.
    delay_field: str | None = None

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def geometry(self) -> Array | None:
        """The original shapely geometries, with None where one is missing."""
        if not isinstance(self.shapes, tuple):
            return self.shapes
        x, y = self.shapes
        return np.where(np.isnan(x + y), np.array(None), shapely.points(x, y))

    def names(self, field: str | None = None) -> list[str]:
        """Return what to call each row: its ``field`` or its name, or else its id."""
        column = field or self._table.find("name")
        names = self._table.texts(column) if column else self.ids
        return [name or key for name, key in zip(names, self.ids, strict=True)]

    def numbers(self, field: str) -> Floats:
        """Return a field, named in any letter case, as numbers, with NaN for blanks."""
        return self._table.numbers(field)

    def texts(self, field: str) -> list[str | None]:
        """Return a field as trimmed text, with None for blanks."""
        return self._table.texts(field)

    def require_each(self, fields: str) -> list[str]:
        """Return the name of a field, or else the names that commas separate. All must exist."""
        names = [fields] if self._table.find(fields) else list(map(str.strip, fields.split(",")))
        for name in names:
            self.require(name)
        return names

    def require(self, field: str) -> str:
        """Return the column of this name in any letter case, or raise an error that lists all."""
        return self._table.require(field)


def read_points(
    source: Places,
    options: PointOptions = _DEFAULTS,
    *,
    name: str = "points",
    by_name: Collection[str] = ROLES,
    may_share_ids: bool = False,
) -> Points:
    """Read a frame, a CSV file, a workbook or a layer (``file.gpkg|layername=x`` picks one).

    Messages call a frame ``name``, and a file by its path. Only the `ROLES` in ``by_name`` are
    filled by a field that merely has that name.
    """
    if isinstance(source, (str, os.PathLike)):
        table, layer = _open(*locate(source), options)
    elif is_frame(source):
        layer = frame_layer(source, name)
        table = layer.table
    else:
        raise InputError(
            "{name} must be a path, a DataFrame, a GeoDataFrame or a GeoSeries, not {kind}",
            name=name,
            kind=type(source).__name__,
        )
    numbers = np.arange(1, len(table.rows) + 1)
    if options.where is not None:
        rows = matching_rows(table, options.where)
        table, layer, numbers = table.take(rows), layer and layer.take(rows), numbers[rows]
    geometry: Array | tuple[Floats, Floats] | None = None
    crs, node_ids = None, None
    if layer is not None and layer.geometry is not None and options.x_field is None:
        geometry = layer.geometry
        x, y = _representatives(geometry)
        crs = layer.crs_for(x, y, options.crs)
    elif axes := _coordinate_fields(table, options):
        x, y, crs = _coordinates(table, axes, options.crs)
        geometry = x, y
        if layer is None:
            marks = map(table.shown_mark, axes)
            table = replace(table, decimal_mark=next(filter(None, marks), table.decimal_mark))
    elif wkt := next((column for column in table.frame if _key(column) in _WKT), None):
        geometry, crs = _from_wkt(table, wkt), options.crs or WGS84
        x, y = _representatives(geometry)
    elif table.find("node"):
        node_ids = table.texts("node")
        x = y = np.full(len(node_ids), np.nan)
    else:
        raise InputError(
            "{file} has no columns lon and lat, x and y, or node; name the x and y fields "
            "among: {fields}",
            file=table.name,
            fields=", ".join(table.frame.columns[:40])[:300],
        )
    lon, lat = to_degrees(table.name, x, y, crs or WGS84, table.rows)
    key, label, delay, capacity = _role_fields(table, options, by_name)
    return Points(
        name=table.name,
        ids=_ids(table, key, may_repeat=may_share_ids) if key else list(map(str, numbers.tolist())),
        lon=lon,
        lat=lat,
        node_ids=node_ids,
        labels=table.texts(label) if label else [None] * len(lon),
        delays=np.nan_to_num(read_amounts(table, delay).values) if delay else np.zeros(len(lon)),
        capacities=table.amounts(capacity) if capacity else np.full(len(lon), np.nan),
        attributes=table.frame,
        shapes=geometry,
        crs=crs,
        _table=table,
        delay_field=delay,
    )


def chosen_sheet(path: Path, x_field: str | None, y_field: str | None) -> str:
    """Return the name of the worksheet that `read_points` reads if none is named."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # they come again when it is read
        return _open(path, None, PointOptions(x_field=x_field, y_field=y_field))[0].sheet or ""


def _open(path: Path, name: str | None, options: PointOptions) -> tuple[Table, Layer | None]:
    def is_header(cells: list[str]) -> bool:
        keys = set(map(_key, cells))
        if options.x_field and options.y_field:
            return {_key(options.x_field), _key(options.y_field)} <= keys
        return any(keys & x and keys & y for x, y in (_DEGREES, _AXES, (_WKT | {"node"},) * 2))

    suffix = Path(plain_name(path)).suffix.lower()
    if suffix in (".csv", ".tsv", ".txt", ".psv", "") and not path.is_dir():
        return read_csv(path, options.encoding, is_header), None
    if suffix in (".xlsx", ".xlsm"):
        return read_workbook(path, name or options.layer, is_header), None
    layer = read_layer(
        path,
        name or options.layer,
        lines=False,
        fields=[options.id_field or "id", *fields_in(options.where)],
        encoding=options.encoding,
    )
    return layer.table, layer


def _key(name: str) -> str:
    """Return a column's name without case, punctuation, or a unit in brackets."""
    return re.sub(r"[(\[][^()\[\]]*[)\]]\s*$|[\W_]", "", name.casefold())


def _coordinate_fields(table: Table, options: PointOptions) -> tuple[str, str] | None:
    if options.x_field and options.y_field:
        return table.require(options.x_field), table.require(options.y_field)
    for usual in (_AXES, _DEGREES) if options.crs else (_DEGREES, _AXES):
        x, y = ([name for name in table.frame if _key(name) in names] for names in usual)
        if len(x) == len(y) == 1:
            return x[0], y[0]
        if x and y:
            raise InputError(
                "{file} has several coordinate columns; name the x and y fields among: {fields}",
                file=table.name,
                fields=", ".join(x + y),
            )
    return None


def _coordinates(
    table: Table, axes: tuple[str, str], crs: str | None
) -> tuple[Floats, Floats, str]:
    x, y = in_threads(lambda axis: table.numbers(axis, grouping=False), axes)
    if crs is None or checked_crs(table.name, crs).is_geographic:
        return x, y, crs or WGS84
    if _key(axes[0]) in _DEGREES[0] and are_degrees(x, y):
        return x, y, WGS84  # the CRS was meant for another file
    return table.numbers(axes[0]), table.numbers(axes[1]), crs


def _from_wkt(table: Table, column: str) -> Array:
    texts = np.array(table.texts(column), object)
    try:
        with np.errstate(all="ignore"):
            geometry = shapely.from_wkt(texts, on_invalid="ignore")
    except NotImplementedError as error:
        raise InputError("Cannot read {file}: {cause}", file=table.name, cause=error) from error
    if np.any(wrong := shapely.is_missing(geometry) & texts.astype(np.bool_)):
        raise InputError(
            '{file}, row {row}: {field} is "{value}", which is not a geometry in WKT',
            **table.cell(column, int(wrong.argmax())),
        )
    return geometry


def _representatives(geometry: Array) -> tuple[Floats, Floats]:
    """Return a point on each geometry, or NaN."""
    points = np.where(np.isfinite(shapely.bounds(geometry)).all(axis=1), geometry, np.array(None))
    larger = shapely.get_type_id(points) > shapely.GeometryType.POINT
    points[larger] = shapely.point_on_surface(points[larger])
    x, y = shapely.bounds(points)[:, :2].T
    return x, y


def _role_fields(table: Table, options: PointOptions, by_name: Collection[str]) -> list[str | None]:
    """Return the field for each of `ROLES`, and tell of those that only their name chose."""
    chosen: list[str | None] = []
    found = {}
    for role in ROLES:
        column = getattr(options, f"{role}_field")
        if column is not None:
            is_none = column.strip().casefold() == NO_FIELD and not table.find(column)
            column = None if is_none else table.require(column)
        # QGIS gives a new shapefile an id field, which stays empty unless someone fills it.
        elif role in by_name and (usual := table.find(role)) and table.has_text(usual):
            column = found[role] = usual
        chosen.append(column)
    if set(found) - {"id"}:  # ids change no answer, and every result shows them
        note(
            "{file}: these fields were picked up by their names: {fields}. "
            "To leave one out, choose none as that field",
            file=table.name,
            fields=", ".join(found.values()),
        )
    return chosen


def _ids(table: Table, column: str, *, may_repeat: bool) -> list[str]:
    ids = [text or "" for text in table.texts(column)]
    if "" in ids:
        raise InputError(
            "{file}, row {row}: {field} is blank. Fill it in, or name another id field",
            **table.cell(column, ids.index("")),
        )
    if not may_repeat and len(set(ids)) < len(ids):
        repeated = [text for text, count in Counter(ids).items() if count > 1]
        raise InputError(
            "{file} has duplicate values of {field}: {ids}. "
            "Make them unique, or name another id field",
            file=table.name,
            field=column,
            ids=", ".join(repeated[:5]) + (", ..." if len(repeated) > 5 else ""),
        )
    return ids
