"""Frames as typed Arrow columns, which is what every format is written from."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import shapely

from roadshed.engine.arrays import Array
from roadshed.engine.network.geometry import WGS84

if TYPE_CHECKING:  # It loads where geometry is first needed, which a plain table never does.
    import geopandas

#: Lines in degrees, as WKB. Millions of shapely's would take seconds, and five times the memory.
PackedLines: TypeAlias = pd.arrays.ArrowExtensionArray
#: The attribute of a frame that names its column of those.
_PACKED = "packed"


class Chunk(NamedTuple):
    """Rows of a table. ``geometry_type`` is an OGR name such as "Point", or "Unknown"."""

    columns: pa.Table
    geometry: geopandas.GeoSeries | PackedLines | None
    geometry_type: str


def geo_frame(columns: Any, geometry: Any, geometry_type: str, style: str = "") -> Any:
    """Join columns and shapely geometries in degrees into a frame that knows its geometry type.

    A layer then has that type even when it has no rows, or no row has a geometry. ``style`` is
    the QML that goes with it into a GeoPackage. `PackedLines` stay so, until they are `unpacked`.
    """
    frame = pd.DataFrame(columns, copy=False).copy(deep=False)
    name = free_name("geometry", map(str, frame.columns))
    if is_packed(geometry):
        frame[name] = geometry
        frame.attrs[_PACKED] = name
    else:
        import geopandas

        frame[name] = geopandas.GeoSeries(geometry, crs=WGS84).array
        frame = geopandas.GeoDataFrame(frame, geometry=name)
    frame.attrs.update(geometry_type=geometry_type, style=style)
    return frame


def is_packed(geometry: Any) -> bool:
    """Tell `PackedLines` from shapely's geometries."""
    return isinstance(geometry, pd.arrays.ArrowExtensionArray)


def unpacked(frame: pd.DataFrame) -> pd.DataFrame:
    """Return a frame, as a GeoDataFrame if it has `PackedLines`."""
    if (name := frame.attrs.get(_PACKED)) is None:
        return frame
    lines = shapely.from_wkb(frame[name].to_numpy(object, na_value=None))
    rest = frame.drop(columns=name)
    rest.attrs = {}
    return geo_frame(rest, lines, frame.attrs["geometry_type"], frame.attrs["style"])


def coded(texts: Any, rows: Array) -> Any:
    """Return ``texts[rows]`` as numbers into the list, which spares copying each text."""
    return pd.arrays.ArrowExtensionArray(
        pa.DictionaryArray.from_arrays(
            rows.astype(np.int32, copy=False),
            pa.chunked_array([pa.array(texts)]).combine_chunks(),
            safe=False,
        )
    )


def is_coded(kind: Any) -> bool:
    """Tell whether a column of this type is `coded`."""
    return isinstance(kind, pd.ArrowDtype) and pa.types.is_dictionary(kind.pyarrow_dtype)


def decoded(frame: pd.DataFrame) -> pd.DataFrame:
    """Return a frame with plain text for its `coded` columns."""
    texts = {
        name: pd.StringDtype().__from_arrow__(pa.array(values).cast(pa.large_string()))
        for name, values in frame.items()
        if is_coded(values.dtype)
    }
    return frame.assign(**texts) if texts else frame


def styled(frame: pd.DataFrame, style: str) -> pd.DataFrame:
    """Return the same rows with another style."""
    frame = frame.copy(deep=False)
    frame.attrs = {**frame.attrs, "style": style}
    return frame


def free_name(name: str, taken: Iterable[str]) -> str:
    """Return ``name``, or ``name_2`` and so on if it is taken in any letter case."""
    folded = {other.casefold() for other in taken}
    free, number = name, 1
    while free.casefold() in folded:
        number += 1
        free = f"{name}_{number}"
    return free


def distinct_names(names: list[str], *, ignore_case: bool) -> list[str]:
    """Number the names that repeat an earlier one; all others stay as they are."""
    seen: set[str] = set()
    distinct: list[str] = []
    for name in names:
        key = name.casefold() if ignore_case else name
        is_new = name and key not in seen
        distinct.append(name if is_new else free_name(name or "field", names + distinct))
        seen.add(key)
    return distinct


def to_chunk(frame: pd.DataFrame, *, ignore_case: bool, keep_codes: bool = False) -> Chunk:
    """Split a frame into its attributes and its geometry. The frame's index is left out.

    With ``keep_codes``, text that is held as numbers into a list stays so.
    """
    active = frame.attrs.get(_PACKED) or getattr(frame, "active_geometry_name", None)
    active = active if isinstance(active, str) and active in frame else None
    items = [(str(name), values) for name, values in frame.items() if name != active]
    names = distinct_names([name for name, _ in items], ignore_case=ignore_case)
    columns = pa.table([_column(values, keep_codes) for _, values in items], names=names)
    if active is None:
        return Chunk(columns, None, "Unknown")
    geometry = frame[active].array if _PACKED in frame.attrs else frame.geometry
    return Chunk(columns, geometry, frame.attrs.get("geometry_type") or _geometry_type(geometry))


def _column(values: pd.Series, keep_codes: bool) -> pa.Array:
    """Return numbers, truth values, dates and bytes as such, and anything else as text."""
    try:
        if values.dtype == np.float64:  # Arrow's own search for NaN is several times slower
            is_missing = np.isnan(numbers := values.to_numpy())
            return pa.array(numbers, mask=is_missing if is_missing.any() else None)
        column = pa.array(values, from_pandas=True)
        if pa.types.is_dictionary(column.type):
            if keep_codes and column.type.value_type in (pa.string(), pa.large_string()):
                return column
            column = column.cast(column.type.value_type)
        kind = column.type
        if pa.types.is_floating(kind):
            return pc.if_else(pc.is_nan(column), None, column)
        if pa.types.is_unsigned_integer(kind):
            return column.cast(pa.int64())
        if pa.types.is_null(kind) or pa.types.is_string(kind) or pa.types.is_large_string(kind):
            return column.cast(pa.large_string())
        if pa.types.is_binary(kind) or (
            pa.types.is_primitive(kind) and not pa.types.is_duration(kind)
        ):
            return column
    except (pa.ArrowException, OverflowError, TypeError):
        pass  # mixed types, or whole numbers beyond 64 bits
    texts = [None if gap else str(value) for value, gap in zip(values, values.isna(), strict=True)]
    return pa.array(texts, pa.large_string())


def _geometry_type(geometry: geopandas.GeoSeries) -> str:
    kinds = set(geometry.geom_type.dropna())
    if len({kind.removeprefix("Multi") for kind in kinds}) != 1:
        return "Unknown"
    return max(kinds, key=len) + (" Z" if geometry.has_z.any() else "")
