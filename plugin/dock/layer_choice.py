"""A combo box for a layer that may be left out."""

from __future__ import annotations

from typing import Any

from qgis.gui import QgsMapLayerComboBox
from qgis.PyQt.QtWidgets import QComboBox


def layer_choice(tip: str, kinds: Any, empty: str) -> QgsMapLayerComboBox:
    """Return a narrow choice among layers of some ``kinds``, which starts at ``empty``."""
    box = QgsMapLayerComboBox(toolTip=tip, minimumContentsLength=5)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setFilters(kinds)
    box.setAllowEmptyLayer(True, empty)
    box.setLayer(None)

    def on_removal(_: object, first: int, last: int) -> None:
        if first <= box.currentIndex() <= last:  # Qt would choose whichever layer comes next
            box.setCurrentIndex(0)

    box.model().rowsAboutToBeRemoved.connect(on_removal)
    return box
