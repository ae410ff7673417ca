"""Letting results carry the names and the own fields of their sites."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from roadshed.engine.output.columns import free_name, to_chunk
from roadshed.engine.places.tables import own_attributes
from roadshed.engine.readers.points import Points
from roadshed.protocol.analyses import Analysis
from roadshed.protocol.analyses.districts import Districts
from roadshed.protocol.analyses.regions import Regions, ServiceAreas

_POSITIONS = ("lon", "lat", "longitude", "latitude", "x", "y", "wkt")


def with_named_sites(asked: Analysis, result: Any) -> Any:
    """Return an analysis's result, in which the layers with rows of sites carry `site_fields`."""
    if isinstance(asked, Regions):
        prefixes = {"regions": "", "sites": ""}
    elif isinstance(asked, ServiceAreas) and asked.overlap in ("split", "overlap"):
        prefixes = {"areas": ""}
    elif isinstance(asked, Districts) and asked.sites is not None:
        prefixes = {"districts": "", "sites": ""} | (
            {"units": "site_"} if asked.site_fields else {}
        )
    else:
        return result
    sites: Any = asked.sites
    return result._replace(
        **{
            name: with_site_fields(layer, site_fields(sites, prefix), every=bool(prefix))
            for name, prefix in prefixes.items()
            if (layer := getattr(result, name)) is not None
        }
    )


def site_fields(sites: Points, prefix: str = "") -> pd.DataFrame:
    """Return, by id, each site's name and its fields, but for its id, position and delay."""
    names, own = sites.names(), own_attributes(sites)
    own = own.drop(
        columns=[
            title
            for title in own
            if title == sites.delay_field or str(title).casefold() in _POSITIONS
        ]
    )
    said = {"id": sites.ids, "name": names}
    fields = {"name": pd.array(names, "string")}
    for title, values in own.items():
        known = said.get(str(title).casefold())
        if known is None or not _says_no_more(values, pd.Series(known)):
            fields[free_name(str(title), fields)] = _typed(values, is_batched=bool(prefix))
    return pd.DataFrame(fields, pd.Index(sites.ids, dtype="string")).add_prefix(prefix)


def with_site_fields(
    frame: pd.DataFrame, fields: pd.DataFrame, *, every: bool = False, key: str | None = "site_id"
) -> pd.DataFrame:
    """Add `site_fields` by the ids in the column ``key``, or without one row by row.

    A field whose name is taken is numbered. If it only repeats that column it is left out, unless
    ``every`` batch must have the same ones.
    """
    rows = fields.index.get_indexer(frame[key]) if key else np.arange(len(frame))
    taken = list(map(str, frame.columns))
    added: dict[str, pd.Series] = {}
    for title, own in fields.items():
        values = pd.Series(own.array.take(rows, allow_fill=True), frame.index)
        same = next((name for name in taken if name.casefold() == str(title).casefold()), None)
        if every or same is None or not _says_no_more(values, frame[same]):
            added[free_name(str(title), [*taken, *added])] = values
    joined = frame.copy(deep=False)  # a layer's last column is its geometry
    for title, values in added.items():
        joined.insert(joined.shape[1] - ("geometry_type" in frame.attrs), title, values)
    joined.attrs = {**frame.attrs, "site_fields": list(added)}
    return joined


def _typed(values: pd.Series, *, is_batched: bool) -> Any:
    """Return a field in a type that stays as it is in rows, or whole batches, without a site."""
    if is_batched and values.dtype == object:
        column = to_chunk(values.to_frame(), ignore_case=False).columns[0]
        return pd.arrays.ArrowExtensionArray(column)
    return (values.convert_dtypes() if values.dtype.kind in "iub" else values).array


def _says_no_more(values: pd.Series, known: pd.Series) -> bool:
    """Tell whether each value is blank or the known one, as text or as a number."""
    one, other = (own.astype("string").fillna("").str.strip().to_numpy() for own in (values, known))
    numbers = (pd.to_numeric(own, errors="coerce") for own in (one, other))
    return bool(((one == "") | (one == other) | (next(numbers) == next(numbers))).all())
