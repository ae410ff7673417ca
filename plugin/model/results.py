"""Telling whether results that Roadshed wrote into a GeoPackage have been edited since."""

from __future__ import annotations

import html
import re
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

_MARK = re.compile(r'<MDI key="ROADSHED_(LAYER|RESULT)">([^<]*)<')
#: A result's rows, its mark and its style are written one after the other, and a style's time
#: is cut to whole seconds. So a layer counts as edited once it is this many seconds the newest.
_SLACK = 2.0
_AGES = """
    SELECT contents.table_name, metadata, julianday(last_change), julianday(timestamp)
    FROM gpkg_contents AS contents
    JOIN gpkg_metadata_reference AS reference ON reference.table_name = contents.table_name
    JOIN gpkg_metadata ON id = md_file_id
"""
_STYLE_AGES = """
    SELECT f_table_name, julianday(update_time) FROM layer_styles
    WHERE description = 'Written by Roadshed'
"""


def edited_results(path: str, prefix: str = "") -> list[str]:
    """Return the edited layers of the results whose name starts so, or that were given none."""
    if not Path(path).is_file():
        return []
    layers, styled = [], {}
    with suppress(sqlite3.Error), closing(sqlite3.connect(path, timeout=1)) as database:
        layers = database.execute(_AGES).fetchall()
        styled = dict(database.execute(_STYLE_AGES))
    edited = []
    for name, metadata, changed, marked in layers:
        mark = {key: html.unescape(value) for key, value in _MARK.findall(str(metadata))}
        given = mark.get("RESULT", "").partition(":")[2]
        is_replaced = given.startswith(prefix) if prefix else not given
        written = max(marked or 0, styled.get(name) or 0)
        if mark.get("LAYER") == name and is_replaced and (changed or 0) > written + _SLACK / 86400:
            edited.append(name)
    return edited
