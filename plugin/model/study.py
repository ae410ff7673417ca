"""The study: the demand, its weight and the targets, which every part of the dock uses."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..cleanup import Cleanup
from ..text import tr
from .checks import TEXT, by_id, finite, list_of, optional
from .document import Document, Entry
from .layers import edit_signals, vector_layer

#: What fields of population are usually called, in lower case and in order of preference.
PEOPLE_FIELDS = ("population", "pop", "totpop", "pop20", "pop100", "p0010001")


class Study(QObject):
    """Kept with the project, and the same in every scenario."""

    #: A choice changed, or the chosen layer came or went.
    changed = pyqtSignal()
    #: The user chose another layer or weight.
    chosen = pyqtSignal()
    #: The layer's content changed, which comes in bursts.
    edited = pyqtSignal()

    def __init__(self, document: Document, cleanup: Cleanup) -> None:
        super().__init__(document)
        self._document = document
        texts = dict.fromkeys(("layer", "weight"), optional(TEXT))
        self.entry = Entry(document, "study", 1, **texts, targets=by_id(list_of(finite)))
        #: The demand; None for one at each junction.
        self.layer: QgsVectorLayer | None = None
        #: Grows whenever the demand must be read again.
        self.edition = 0
        self._connections = Cleanup()
        project = QgsProject.instance()
        for signal in (project.layersAdded, project.layersRemoved):
            cleanup.connect(signal, self._on_layers)
        self.entry.changed.connect(self._follow)
        cleanup.add(self._connections.run)

    @property
    def weight(self) -> str | None:
        """The field that weighs each place; with None each counts 1."""
        return None if self.layer is None else self.entry.content.get("weight")

    @property
    def targets(self) -> list[float]:
        """The costs that demand should be within, in the network's unit and the least first."""
        return sorted(self.entry.content.get("targets", {}).get(self._document.unit, []))

    @property
    def counted(self) -> str:
        """What the figures count, in words."""
        if self.layer is None or not self.weight:
            return tr("junctions") if self.layer is None else tr("places")
        return tr("people") if self.weight.casefold() in PEOPLE_FIELDS else self.weight

    def choose(self, layer: QgsVectorLayer | None, weight: str | None) -> None:
        self.edition += 1  # choosing the same again tries once more
        self._keep(layer=None if layer is None else layer.id(), weight=weight or None)
        self.chosen.emit()

    def set_targets(self, targets: list[float]) -> None:
        """Replace the targets of the network's unit. Those of other units stay."""
        others = self.entry.content.get("targets", {})
        self._keep(targets={**others, self._document.unit: sorted(set(targets))})

    def _keep(self, **choices: Any) -> None:
        self.entry.keep({"targets": {}, **self.entry.content, **choices})
        if self.entry.unreadable():
            self.changed.emit()  # puts the controls back

    def _on_layers(self, *_: object) -> None:
        if vector_layer(self.entry.content.get("layer")) is not self.layer:
            self._follow()

    def _follow(self, *_: object) -> None:
        if (layer := vector_layer(self.entry.content.get("layer"))) is not self.layer:
            self._connections.run()
            for signal in edit_signals(layer):
                self._connections.connect(signal, self._on_edited)
            self.layer = layer
            self.edition += 1
        self.changed.emit()

    def _on_edited(self) -> None:
        self.edition += 1
        self.edited.emit()
