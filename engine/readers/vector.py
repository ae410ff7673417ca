"""Reading a layer of any vector file that GDAL knows."""

from __future__ import annotations

import json
import re
import shutil
import tempfile
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import shapely

from roadshed.engine.arrays import Array, Floats
from roadshed.engine.files import URL_MARKS
from roadshed.engine.network.geometry import WGS84
from roadshed.engine.readers.archives import packed_sources
from roadshed.engine.readers.crs import are_degrees, checked_crs
from roadshed.engine.readers.fields import Table
from roadshed.engine.readers.limits import check_size, open_limited, plain_name
from roadshed.engine.readers.memory import check_memory
from roadshed.engine.readers.parquet import is_parquet, read_parquet
from roadshed.engine.readers.results import result_layers
from roadshed.engine.readers.row_filter import fields_in, matching_rows
from roadshed.engine.readers.spreadsheets import choose_layer
from roadshed.engine.readers.text import read_text, unicode_encoding
from roadshed.protocol.errors import InputError, warn

#: GeoPackage's stand-ins for having no CRS.
_UNDEFINED_CRS = re.compile(r'\w+\["(undefined|unknown engineering)', re.IGNORECASE)
#: Bytes that reading takes at its peak for each feature, and for each byte of GeoJSON.
_FEATURE_BYTES, _JSON_GROWTH = 1200, 6
#: How the files of some formats start. One that starts so and does not open is damaged.
_STARTS = (b"SQLite format 3", b"fgb", b"\0\0\x27\x0a", b"PK\x03\x04")


class Layer(NamedTuple):
    """The features of one layer."""

    table: Table
    feature_ids: Array
    #: Shapely geometries, flat unless read as lines, with curves as short segments, and None where
    #: there is none or it is broken. None as a whole for a table without a geometry column.
    geometry: Array | None
    #: The CRS that the file names, if any.
    crs: str | None

    def take(self, rows: Array) -> Layer:
        """Return the features at these positions."""
        geometry = None if self.geometry is None else self.geometry[rows]
        return Layer(self.table.take(rows), self.feature_ids[rows], geometry, self.crs)

    def where(self, condition: str | None) -> Layer:
        """Return the features that meet a condition in SQL, or all without one."""
        return self if condition is None else self.take(matching_rows(self.table, condition))

    def crs_for(self, x: Floats, y: Floats, fallback: str | None) -> str:
        """Return the CRS of these coordinates of the layer, given one for data that names none."""
        # GeoJSON without a CRS claims to be in degrees, even when it plainly is not.
        if self.crs is not None and (self.crs != WGS84 or are_degrees(x, y)):
            file = self.table.name
            if fallback and checked_crs(file, fallback) != checked_crs(file, self.crs):
                warn(
                    "{file} names its own CRS, so {crs} has no effect", file=file, crs=fallback[:60]
                )
            return self.crs
        if self.crs is None and fallback is None and len(x) and are_degrees(x, y):
            warn("{file} names no CRS, and was read as degrees (WGS 84)", file=self.table.name)
        return fallback or WGS84


def read_layer(
    path: Path,
    name: str | None,
    *,
    lines: bool,
    fields: list[str],
    encoding: str | None = None,
    where: str | None = None,
    also: Callable[[str], bool] | None = None,
) -> Layer:
    """Read the named layer, or else the only one of lines, or the only one of anything else.

    ``fields`` are those that the caller will ask for. Of ``lines``, no others are read but those
    whose names pass ``also``. ``where`` is a condition in SQL that the features must meet.
    """
    if not is_parquet(path):
        return _read_by_gdal(path, name, lines, [*fields, *fields_in(where)], encoding, also).where(
            where
        )
    frame, geometry, crs = read_parquet(path)
    if geometry is not None and not lines:
        geometry = shapely.force_2d(geometry)
    table = Table(str(path), frame, np.arange(1, len(frame) + 1))
    return Layer(table, np.arange(len(frame)), geometry, named_crs(crs)).where(where)


def chosen_layer(path: Path, name: str | None, *, lines: bool) -> str | None:
    """Return the name of the layer that `read_layer` reads from a GeoPackage."""
    with _gdal_errors(path), _plain_path(path) as plain:
        return _find_layer(path, [plain], name, lines)[1]


def _read_by_gdal(
    path: Path,
    name: str | None,
    lines: bool,
    fields: list[str],
    encoding: str | None,
    also: Callable[[str], bool] | None,
) -> Layer:
    import pyogrio  # only now, as a command on CSV files needs no GDAL

    with _gdal_errors(path), _plain_path(path) as plain:
        is_json = Path(plain_name(path)).suffix.lower() in (".geojson", ".json")
        sources: list[Any] = [(is_json and _json_text(path, encoding)) or plain]
        if path.suffix.lower() == ".zip":
            sources = packed_sources(path, plain)
        source, name = _find_layer(path, sources, name, lines)
        where = {"layer": name, "encoding": None if is_json else encoding}
        info = pyogrio.read_info(source, **where)
        check_size(path, edges=info["features"])
        check_memory(path, _FEATURE_BYTES * info["features"])
        if info["driver"] == "GeoJSON":
            where["DATE_AS_STRING"] = "YES"
        wanted = {field.strip().casefold() for field in fields}
        columns = [field for field in info["fields"] if field.strip().casefold() in wanted]
        # If one is missing then all are read, for the error to list.
        selective = lines and len(columns) >= len(wanted)
        columns += [own for own in info["fields"] if also and also(own) and own not in columns]
        meta, ids, wkb, values = pyogrio.raw.read(
            source,
            columns=columns if selective else None,
            force_2d=not lines,
            return_fids=True,
            datetime_as_string=True,
            **where,
        )
        frame = _frame(source, where, meta, values, len(ids))
        key = info["fid_column"]
        if key and key not in frame and (key.casefold() != "fid" or "fid" in wanted):
            frame.insert(0, key, ids)
        if info["driver"] == "GeoJSON" and path.suffix.lower() != ".zip":
            _check_json(path, source, frame, wkb, with_ids=not lines or "id" in wanted)
        geometry = None if wkb is None else shapely.from_wkb(wkb, on_invalid="fix")
    if path.suffix.lower() == ".shp":
        _check_shapefile(path)
    table = Table(str(path), frame, np.arange(1, len(ids) + 1))
    return Layer(table, ids, geometry, named_crs(meta["crs"]))


def named_crs(crs: str | None) -> str | None:
    """Return the CRS that data names: None for a stand-in, and one name for all of WGS 84."""
    if not crs or _UNDEFINED_CRS.match(crs):
        return None
    return WGS84 if crs in ("EPSG:4979", "OGC:CRS84") else crs


@contextmanager
def _gdal_errors(path: Path) -> Iterator[None]:
    from pyogrio.errors import DataLayerError, DataSourceError

    try:
        with warnings.catch_warnings():
            # GDAL remarks on dropped measures, renumbered features and the like.
            warnings.filterwarnings("ignore", module="pyogrio|shapely")
            yield
    except InputError:
        raise
    except UnicodeError as error:
        raise InputError(
            "{file} is not UTF-8 text; name its encoding, such as cp1250, or save it as UTF-8",
            file=path,
        ) from error
    except (
        DataSourceError,
        DataLayerError,
        ValueError,
        OSError,
        shapely.errors.ShapelyError,
    ) as error:
        if "not recognized as" in str(error):
            raise _unreadable(path) from error
        raise InputError("Cannot read {file}: {cause}", file=path, cause=error) from error


def _unreadable(path: Path) -> InputError:
    """Return why GDAL has no driver for a file."""
    start = b"folder"
    with suppress(OSError), path.open("rb") as stream:
        start = stream.read(16)
    if not start.strip():
        return InputError("{file} is empty", file=path)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        return InputError("{file} is in an old Office format; save it as .xlsx or .csv", file=path)
    suffix = path.suffix.lower()
    if suffix in (".gpkg", ".shp", ".fgb", ".zip") and start.startswith(_STARTS):
        return InputError("{file} is damaged; copy or download it again", file=path)
    return InputError("{file} is not in a format that Roadshed reads", file=path)


@contextmanager
def _plain_path(path: Path) -> Iterator[str]:
    """Yield a path to the file and its sidecars that pyogrio takes as it is."""
    path = path.absolute()
    if not URL_MARKS.search(str(path)):
        yield str(path)
        return
    with tempfile.TemporaryDirectory(prefix="roadshed-") as folder:
        for file in path.parent.iterdir():
            if file == path or (file.name.startswith(f"{path.stem}.") and file.is_file()):
                twin = Path(folder, URL_MARKS.sub("_", file.name))
                try:
                    twin.symlink_to(file)
                except OSError:  # on Windows, links need a privilege
                    (shutil.copytree if file.is_dir() else shutil.copyfile)(file, twin)
        yield str(Path(folder, URL_MARKS.sub("_", path.name)))


def _json_text(path: Path, encoding: str | None) -> bytes | None:
    """Return the file's text as UTF-8, or None if GDAL can read the file as it is."""
    check_memory(path, _JSON_GROWTH * path.stat().st_size)
    with open_limited(path) as stream:
        is_plain = plain_name(path) == path.name and not unicode_encoding(stream.read(4))
        if (
            is_plain
            and encoding is None
            and all(map(bytes.isascii, iter(lambda: stream.read(2**20), b"")))
        ):
            return None
    return read_text(path, encoding, _JSON_GROWTH).encode()


def _find_layer(
    path: Path, sources: list[Any], wanted: str | None, lines: bool
) -> tuple[Any, str | None]:
    """Return the source and the name of the layer to read. Only a zip has several sources."""
    import pyogrio

    listed = [(own, *layer) for own in sources for layer in pyogrio.list_layers(own).tolist()]
    if len(listed) == 1 and isinstance(sources[0], bytes):
        return sources[0], None  # its name is made up anew at each opening
    repeats = Counter(name for _, name, _ in listed)
    layers = {
        name if repeats[name] == 1 else f"{own.partition('.zip/')[2]}/{name}": (own, name, kind)
        for own, name, kind in listed
    }
    if wanted is not None:
        return layers[choose_layer(path, wanted, list(layers))][:2]
    drawn = {name: kind for name, (_, _, kind) in layers.items() if kind}
    fitting = [name for name, kind in drawn.items() if ("Line" in kind or "Curve" in kind) == lines]
    names = fitting or list(drawn or layers)
    if len(layers) > 1:  # results that were added to the file do not change the choice
        results = result_layers(path)
        mixed = [name for name, kind in drawn.items() if kind == "Unknown"]
        own = ([name for name in some if name not in results] for some in (names, mixed))
        names = next(filter(None, own), names)
    if len(names) > 1:
        raise InputError(
            "{file} has several layers; name one of {layers}", file=path, layers=", ".join(names)
        )
    if not names:
        raise InputError("{file} is empty", file=path)
    return layers[names[0]][:2]


def _frame(
    source: str | bytes, where: dict[str, Any], meta: dict[str, Any], values: list[Array], size: int
) -> pd.DataFrame:
    import pyogrio

    columns = {}
    for name, declared, column in zip(meta["fields"], meta["dtypes"], values, strict=True):
        # Whole numbers arrive as floats if one is NULL, which rounds those above 2**53.
        if column.dtype.kind == "f" and declared.startswith(("int", "bool")):
            if np.any(np.abs(column) >= 2**53):
                _, exact = pyogrio.read_arrow(source, columns=[name], read_geometry=False, **where)
                column = exact[name].to_pylist()
            columns[name] = pd.Series(column, dtype="boolean" if declared == "bool" else "Int64")
        else:
            columns[name] = pd.Series(column, dtype=object if column.dtype == object else None)
    return pd.DataFrame(columns, index=pd.RangeIndex(size))


def _check_json(
    path: Path, source: str | bytes, frame: pd.DataFrame, wkb: Array, *, with_ids: bool
) -> None:
    """Notice the features that GDAL drops without a word, and add their own numeric ids."""
    text = source if isinstance(source, bytes) else path.read_bytes()
    document = json.loads(text, strict=False, object_hook=_without_coordinates)
    listed = document.get("features")
    features = [item for item in (listed if isinstance(listed, list) else [document]) if item]
    features = [item if isinstance(item, dict) else {} for item in features]
    if len(features) == len(frame):
        is_lost = [
            shape is None and isinstance(given, dict) and bool(given.get("coordinates"))
            for shape, given in zip(wkb, (item.get("geometry") for item in features), strict=True)
        ]
    else:
        is_lost = [item.get("type") != "Feature" for item in features] + [True]
    if any(is_lost):
        raise InputError(
            "{file}, row {row}: not valid GeoJSON; check the feature's type and coordinates",
            file=path,
            row=is_lost.index(True) + 1,
        )
    ids = [item.get("id") for item in features]
    if (
        with_ids
        and "id" not in map(str.casefold, frame)
        and any(value is not None for value in ids)
    ):
        frame.insert(0, "id", pd.Series(ids, dtype=object))


def _without_coordinates(item: dict[str, Any]) -> dict[str, Any]:
    """Keep only whether a geometry has coordinates: as lists, they would take the most memory."""
    return {**item, "coordinates": bool(item["coordinates"])} if "coordinates" in item else item


def _check_shapefile(path: Path) -> None:
    """Notice a cut .shp file, whose lost shapes GDAL reports as merely missing."""
    with open_limited(path) as stream:
        promised = 2 * int.from_bytes(stream.read(28)[24:], "big")
    if path.stat().st_size < promised:
        raise InputError("{file} is cut short; copy or download it again", file=path)
