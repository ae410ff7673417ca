"""Combo boxes for a layer or a field that may be left out."""

from __future__ import annotations

from typing import Any

from qgis.gui import QgsFieldComboBox, QgsMapLayerComboBox

from .widgets import narrow


def layer_choice(tip: str, kinds: Any, empty: str, letters: int = 5) -> QgsMapLayerComboBox:
    """Return a narrow choice among layers of some ``kinds``, which starts at ``empty``."""
    box = narrow(QgsMapLayerComboBox(toolTip=tip), letters)
    box.setFilters(kinds)
    box.setAllowEmptyLayer(True, empty)
    box.setLayer(None)

    def on_removal(_: object, first: int, last: int) -> None:
        if first <= box.currentIndex() <= last:  # Qt would choose whichever layer comes next
            box.setCurrentIndex(0)

    box.model().rowsAboutToBeRemoved.connect(on_removal)
    return box


def field_choice(tip: str = "", *, optional: bool = True) -> QgsFieldComboBox:
    """Return a narrow choice of field."""
    box = narrow(QgsFieldComboBox(toolTip=tip))
    box.setAllowEmptyFieldName(optional)
    return box
