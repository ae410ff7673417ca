"""Roadshed: which site serves this place, by road?

This folder is both the QGIS plugin and the Python package. Importing it loads neither QGIS nor
the engine, because each runs in a process that lacks the other's packages.
"""

from __future__ import annotations

from typing import Any

__version__ = "0.2.1"


def classFactory(iface: Any) -> Any:  # noqa: N802 - QGIS calls it by this name
    """Create the plugin. ``iface`` is None under ``qgis_process``."""
    from .plugin.main import RoadshedPlugin

    return RoadshedPlugin(iface)
