"""The formats that GDAL writes."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import shapely
from pyproj import CRS

from roadshed.engine.network.geometry import WGS84
from roadshed.engine.output.columns import Chunk, free_name, is_packed, to_chunk
from roadshed.engine.output.spreadsheets import with_column
from roadshed.engine.progress import Progress, silent
from roadshed.engine.readers.results import LAYER_MARK, RESULT_MARK
from roadshed.protocol.errors import InputError, warn

STYLE_TABLE = "layer_styles"
#: The description of the styles that Roadshed writes. QGIS changes it when a user saves over one.
STYLE_NOTE = "Written by Roadshed"
_DRIVERS = {".gpkg": "GPKG", ".geojson": "GeoJSON", ".shp": "ESRI Shapefile", ".fgb": "FlatGeobuf"}
_LAYER_OPTIONS = {
    "ESRI Shapefile": {"ENCODING": "UTF-8", "RESIZE": "YES"},
    # FlatGeobuf's index would reorder the rows, and has no room for those without geometry.
    "FlatGeobuf": {"SPATIAL_INDEX": "NO"},
}
_REPORTED_ROWS = 100_000
_SYNC = "OGR_SQLITE_SYNCHRONOUS"
_COLLECT = {
    "MultiPoint": (shapely.GeometryType.POINT, shapely.multipoints),
    "MultiLineString": (shapely.GeometryType.LINESTRING, shapely.multilinestrings),
    "MultiPolygon": (shapely.GeometryType.POLYGON, shapely.multipolygons),
}


def with_wkb(chunk: Chunk, name: str) -> pa.Table:
    """Return the attributes and then the geometry, with single parts wrapped to suit its type."""
    if is_packed(chunk.geometry):
        return with_column(chunk.columns, name, pa.array(chunk.geometry))
    shapes = np.array(chunk.geometry, object)
    if collect := _COLLECT.get(chunk.geometry_type.removesuffix(" Z")):
        single = shapely.get_type_id(shapes) == collect[0]
        if single.any():
            shapes[single] = collect[1](shapes[single, None])
    return with_column(
        chunk.columns, name, pa.array(shapely.to_wkb(shapes, flavor="iso"), "binary")
    )


def write_layer(
    draft: Path,
    layer: str,
    chunk: Chunk,
    *,
    append: bool = False,
    credit: str = "",
    mark: str = "",
    progress: Progress = silent,
) -> None:
    """Add a layer to a file through GDAL, or rows to one of its layers.

    Only a GeoPackage takes `PackedLines`. There, ``mark`` tells a later run whose layer it is.
    """
    import geopandas

    driver = _DRIVERS[draft.suffix.lower()]
    if chunk.geometry is None and driver != "GPKG":
        nowhere = geopandas.GeoSeries([None] * len(chunk.columns), crs=WGS84)
        chunk = Chunk(chunk.columns, nowhere, "Point")
    if driver == "GeoJSON" and chunk.geometry is not None and chunk.geometry.crs:
        chunk = chunk._replace(geometry=chunk.geometry.to_crs(WGS84))

    table = chunk.columns
    options: dict[str, Any] = {"layer_options": _LAYER_OPTIONS.get(driver)}
    if driver == "FlatGeobuf" and chunk.geometry is not None and chunk.geometry.empty:
        options["layer_options"] = None  # without its index, an older GDAL writes no header
    if chunk.geometry is not None:
        table = with_wkb(chunk, "geom")
        crs = CRS(WGS84) if is_packed(chunk.geometry) else chunk.geometry.crs
        options["geometry_name"] = table.column_names[-1]
        options["geometry_type"] = chunk.geometry_type
        options["crs"] = crs.to_wkt() if crs else None
    if driver == "GPKG" and not append:
        # The GDAL of QGIS 3.22 warns about later versions of the format.
        options["dataset_options"] = {"VERSION": "1.2"}
        options["layer_options"] = {
            "FID": free_name("id" if layer == STYLE_TABLE else "fid", table.column_names),
            "GEOMETRY_NAME": _geometry_column(chunk),
            "DESCRIPTION": credit,
        }
        said = {"CREDIT": credit} if credit else {}
        marks = {LAYER_MARK: layer, RESULT_MARK: mark} if mark else {}
        options["dataset_metadata"], options["layer_metadata"] = said or None, said | marks or None
    with _reporting(table, progress) as rows:
        _write_arrow(rows, draft, layer=layer, driver=driver, append=append, **options)


@contextmanager
def _reporting(table: pa.Table, progress: Progress) -> Iterator[pa.RecordBatchReader]:
    """Yield the rows as a stream that reports how far it has been read."""
    raised: list[BaseException] = []

    def batches() -> Iterator[pa.RecordBatch]:
        done = 0
        try:
            for batch in table.to_batches(_REPORTED_ROWS):
                progress("Writing the result", done / max(1, len(table)))
                done += len(batch)
                yield batch
        except BaseException as error:  # GDAL would turn a cancellation into a failure of its own
            raised.append(error)

    yield pa.RecordBatchReader.from_batches(table.schema, batches())
    if raised:
        raise raised[0]


def _geometry_column(chunk: Chunk) -> str:
    return free_name("geom", chunk.columns.column_names)


def _write_arrow(rows: pa.RecordBatchReader, draft: Path, **options: Any) -> None:
    """Call GDAL, and pass on its complaints, such as of a shortened name, as our own."""
    import pyogrio

    with _unsynced(), warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", RuntimeWarning)
        try:
            pyogrio.write_arrow(rows, str(draft), **options)
        except RuntimeError as error:  # the base of all pyogrio's errors
            raise InputError(
                "Cannot write {file}: {cause}", file=draft.name, cause=error
            ) from error
    for cause in list(dict.fromkeys(str(complaint.message) for complaint in complaints))[:10]:
        warn("While writing {file}: {cause}", file=draft.name, cause=cause)


@contextmanager
def _unsynced() -> Iterator[None]:
    """Spare SQLite its waits for the disk. A draft is synced whole before it replaces anything."""
    import pyogrio

    before = {_SYNC: pyogrio.get_gdal_config_option(_SYNC)}
    pyogrio.set_gdal_config_options({_SYNC: "OFF"})
    try:
        yield
    finally:
        pyogrio.set_gdal_config_options(before)


def write_styles(draft: Path, chunks: Mapping[str, Chunk], styles: Mapping[str, str]) -> None:
    """Add the table from which QGIS takes the default style of each layer in a GeoPackage."""
    rows = [
        {
            "f_table_catalog": "",
            "f_table_schema": "",
            "f_table_name": name,
            "f_geometry_column": "" if chunk.geometry is None else _geometry_column(chunk),
            "styleName": name,
            "styleQML": styles[name],
            "styleSLD": "",
            "useAsDefault": True,
            "description": STYLE_NOTE,
            "owner": "",
            "ui": "",
            "update_time": pd.Timestamp.now("UTC").floor("s"),
        }
        for name, chunk in chunks.items()
        if name in styles
    ]
    if rows:
        write_layer(draft, STYLE_TABLE, to_chunk(pd.DataFrame(rows), ignore_case=True))
