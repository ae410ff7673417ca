"""The dialog that picks a layer of places and its fields."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtWidgets import QWidget

from ..client.job import Job
from ..client.snapshot import Snapshot
from ..compat import LayerFilter
from ..text import tr
from .form_dialog import FormDialog, LayerAndSelection, disable_for
from .layer_choice import field_choice


class SiteDialog(FormDialog):
    """Of id, name, label and delay it asks for ``roles``; fields so called are chosen at first."""

    def __init__(self, parent: QWidget, title: str, roles: Sequence[str]) -> None:
        super().__init__(parent, title)
        kinds = LayerFilter.PointLayer | LayerFilter.PolygonLayer | LayerFilter.NoGeometry
        self._choice = LayerAndSelection(kinds)
        self.layer, self.selected_only = self._choice.box, self._choice.selected_only
        self.form.addRow(tr("Layer"), self.layer)
        self.form.addRow("", self.selected_only)
        titles = {"id": tr("Id"), "name": tr("Name"), "label": tr("Label"), "delay": tr("Delay")}
        self.fields = {role: field_choice() for role in roles}
        for role, box in self.fields.items():
            self.form.addRow(titles[role], box)
        self.layer.layerChanged.connect(self._show_fields)
        self._show_fields(self.layer.currentLayer())

    def chosen_fields(self) -> dict[str, str]:
        return {role: box.currentField() for role, box in self.fields.items()}

    def capture(self) -> Callable[[Job], dict[str, Any]]:
        """Take the layer as it is now; the result gives a job its ``PointSource``."""
        layer, fields = self.layer.currentLayer(), self.chosen_fields()
        snapshot = Snapshot(layer, selected_only=self.selected_only.isChecked())
        options = {f"{role}_field": name for role, name in fields.items() if role != "name"}
        # A table has its places in columns that the engine finds.
        kept = list(fields.values()) if layer.isSpatial() else None
        return lambda job: {"path": snapshot.write(job, kept).path, "options": options}

    def _show_fields(self, layer: QgsVectorLayer | None) -> None:
        reason = tr("Add a layer of points or polygons to the project first.")
        disable_for(self.ok, reason if layer is None else "")
        names = [] if layer is None else layer.fields().names()
        for role, box in self.fields.items():
            box.setLayer(layer)
            box.setField(next((name for name in names if name.casefold() == role), ""))
