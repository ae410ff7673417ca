"""The dialog that picks a layer of sites and its fields."""

from __future__ import annotations

from qgis.core import QgsVectorLayer
from qgis.gui import QgsFieldComboBox, QgsMapLayerComboBox
from qgis.PyQt.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from ..compat import LayerFilter
from ..text import tr


class SiteDialog(QDialog):
    """Fields called id, name, label and delay are chosen to begin with."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, windowTitle=tr("Load sites from a layer"))
        self.layer = QgsMapLayerComboBox()
        self.layer.setFilters(LayerFilter.PointLayer | LayerFilter.PolygonLayer)
        self.selected_only = QCheckBox(tr("Selected features only"))
        form = QFormLayout(self)
        form.addRow(tr("Layer"), self.layer)
        form.addRow("", self.selected_only)
        self.fields: dict[str, QgsFieldComboBox] = {}
        titles = {"id": tr("Id"), "name": tr("Name"), "label": tr("Label"), "delay": tr("Delay")}
        for role, title in titles.items():
            self.fields[role] = QgsFieldComboBox()
            self.fields[role].setAllowEmptyFieldName(True)
            form.addRow(title, self.fields[role])
        standard = QDialogButtonBox.StandardButton
        self._buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        form.addRow(self._buttons)
        self.layer.layerChanged.connect(self._show_fields)
        self._show_fields(self.layer.currentLayer())

    def chosen_fields(self) -> dict[str, str]:
        return {role: box.currentField() for role, box in self.fields.items()}

    def _show_fields(self, layer: QgsVectorLayer | None) -> None:
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(layer is not None)
        names = [] if layer is None else layer.fields().names()
        for role, box in self.fields.items():
            box.setLayer(layer)
            box.setField(next((name for name in names if name.casefold() == role), ""))
