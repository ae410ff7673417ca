"""Closures and the baseline, as entries of the document's extras."""

from __future__ import annotations

from ..text import tr
from .document import Document

CLOSURES, BASELINE, DEMAND = "closures", "baseline", "what_if"
#: A closed road, by a longitude and latitude on it and its bearing there.
Mark = list[float]


def closed_marks(document: Document) -> list[Mark]:
    """Return the closed roads."""
    return document.entry(CLOSURES).get("marks", [])


def set_closed(document: Document, text: str, marks: list[Mark]) -> None:
    """Replace the closed roads, as one step named ``text``."""
    document.record(text, CLOSURES, {"marks": marks} if marks else None)


def pin_baseline(document: Document) -> None:
    """Keep the sites that are on, and the closures, to compare later states with."""
    sites = [site for site in document.sites if site.on]
    baseline = {
        "sites": [[site.id, site.lon, site.lat, site.label, site.delay] for site in sites],
        "names": {site.id: site.name for site in sites},
        "marks": closed_marks(document),
    }
    document.record(tr("Pin the baseline"), BASELINE, baseline)


def unpin_baseline(document: Document) -> None:
    """Forget the baseline."""
    document.record(tr("Unpin the baseline"), BASELINE, None)
