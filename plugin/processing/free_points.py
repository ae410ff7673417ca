"""Places for the algorithms that use no network."""

from __future__ import annotations

from ..text import tr
from .inputs import Points


class FreePoints(Points):
    """Points that stay where they are, and join no road."""

    def notes(self) -> list[str]:
        return [
            tr(
                "Places may be points, polygons, or a table with lon and lat columns, in any CRS. "
                "Without an id field, rows are numbered from 1."
            )
        ]
