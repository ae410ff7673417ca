"""Closures and the baseline, as entries of the document's extras."""

from __future__ import annotations

import math
from typing import Any

from ..text import tr
from .document import Document
from .sites import Change

VERSION = 1
CLOSURES, BASELINE, DEMAND = "closures", "baseline", "what_if"
#: A closed road, by a longitude and latitude on it and its bearing there.
Mark = list[float]

_NUMBER = (int, float)
#: What entries may hold: lists of rows, by the types of their columns, and single values.
_ROWS: dict[str, tuple[Any, ...]] = {
    "marks": (_NUMBER, _NUMBER, _NUMBER),
    "sites": (str, _NUMBER, _NUMBER, str, _NUMBER),
}
_VALUES: dict[str, Any] = {"layer": str, "weight": str, "target": _NUMBER, "names": dict}


def entry(document: Document, name: str) -> dict[str, Any]:
    """Return an entry. It is empty if there is none, or if it is damaged or of a newer version."""
    found = document.extras.get(name)
    if not isinstance(found, dict) or found.get("version") != VERSION:
        return {}
    return found if all(_is_sound(*item) for item in found.items()) else {}


def unreadable(document: Document, name: str) -> str:
    """Return why an entry must be left as it is, if it must."""
    if name in document.extras and not entry(document, name):
        return tr("This part of the project is damaged, or was saved by a newer Roadshed.")
    return ""


def closed_marks(document: Document) -> list[Mark]:
    """Return the closed roads."""
    return entry(document, CLOSURES).get("marks", [])


def set_closed(document: Document, text: str, marks: list[Mark]) -> None:
    """Replace the closed roads, as one step named ``text``."""
    _record(document, text, CLOSURES, {"version": VERSION, "marks": marks} if marks else None)


def pin_baseline(document: Document) -> None:
    """Keep the sites that are on, and the closures, to compare later states with."""
    sites = [site for site in document.sites if site.on]
    baseline = {
        "version": VERSION,
        "sites": [[site.id, site.lon, site.lat, site.label, site.delay] for site in sites],
        "names": {site.id: site.name for site in sites},
        "marks": closed_marks(document),
    }
    _record(document, tr("Pin the baseline"), BASELINE, baseline)


def unpin_baseline(document: Document) -> None:
    """Forget the baseline."""
    _record(document, tr("Unpin the baseline"), BASELINE, None)


def _record(document: Document, text: str, name: str, after: dict[str, Any] | None) -> None:
    before, put = document.extras.get(name), document.set_extra
    if before != after:
        document.history.push(Change(text, lambda: put(name, after), lambda: put(name, before)))


def _is_sound(name: str, value: Any) -> bool:
    if name in _ROWS:
        kinds = _ROWS[name]
        return isinstance(value, list) and all(
            isinstance(row, list) and len(row) == len(kinds) and all(map(_is_of, row, kinds))
            for row in value
        )
    return name not in _VALUES or value is None or _is_of(value, _VALUES[name])


def _is_of(value: Any, kind: Any) -> bool:
    return isinstance(value, kind) and (kind is not _NUMBER or math.isfinite(value))
