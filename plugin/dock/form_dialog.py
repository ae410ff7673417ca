"""What the dock's dialogs share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsVectorLayer
from qgis.gui import QgsMapLayerComboBox
from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QVBoxLayout,
    QWidget,
)

from ..text import tr


def disable_for(widget: QWidget, reason: str) -> None:
    """Disable a widget and say why in its tooltip; with no reason, enable it."""
    widget.setEnabled(not reason)
    widget.setToolTip(reason)


class FormDialog(QDialog):
    """A form above OK and Cancel."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent, windowTitle=title, minimumWidth=440)
        self.form, standard = QFormLayout(), QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.ok = buttons.button(standard.Ok)
        layout = QVBoxLayout(self)
        layout.addLayout(self.form)
        layout.addStretch(1)
        layout.addWidget(buttons)

    def ask(self, accepted: Callable[[], object]) -> None:
        """Show the dialog without waiting for it. It is deleted once it is answered."""
        self.accepted.connect(accepted)
        self.finished.connect(self.deleteLater)
        self.open()


class LayerAndSelection:
    """A layer of some kinds, and whether to take only its selection, if it has one."""

    def __init__(self, kinds: Any) -> None:
        self.box = QgsMapLayerComboBox()
        self.box.setFilters(kinds)
        self.selected_only = QCheckBox(tr("Selected features only"))
        self.box.layerChanged.connect(self._follow)
        self._follow(self.layer)

    @property
    def layer(self) -> QgsVectorLayer | None:
        return self.box.currentLayer()

    def _follow(self, layer: QgsVectorLayer | None) -> None:
        has_selection = layer is not None and layer.selectedFeatureCount() > 0
        reason = "" if has_selection else tr("Nothing is selected in this layer.")
        disable_for(self.selected_only, reason)
        self.selected_only.setChecked(has_selection and self.selected_only.isChecked())
