"""What the dock and Processing share in naming a network's source to the engine."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsRectangle

from .job import Job
from .snapshot import Snapshot


def cost_option(field: str) -> str:
    """Return the ``cost`` that names a field, even one that is called length or time."""
    return field.upper() if field in ("length", "time") else field


def box_area(degrees: QgsRectangle) -> dict[str, Any]:
    """Return the engine's ``Area`` for a box, less what lies off the Earth."""
    box = degrees.intersect(QgsRectangle(-180, -90, 180, 90))
    return {"bbox": [box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()]}


def polygon_area(job: Job, polygons: Snapshot) -> dict[str, Any]:
    """Return the engine's ``Area`` for all the polygons of a layer."""
    return {"polygon": job.call("jobs.download.outline", path=polygons.write(job, []).path)}
