"""The panel that chooses what the map shows."""

from __future__ import annotations

from typing import Any

from qgis.gui import QgsDoubleSpinBox
from qgis.PyQt.QtCore import QRectF, QSignalBlocker, Qt
from qgis.PyQt.QtGui import QColor, QPainter
from qgis.PyQt.QtWidgets import QCheckBox, QWidget

from ..text import cost_text, tr
from ..workspace import Workspace
from .widgets import Choice, Panel, row


class CostBox(QgsDoubleSpinBox):
    """A cost, typed in minutes or kilometres where the network has a unit; None when cleared."""

    def __init__(self, workspace: Workspace, tip: str, empty: str) -> None:
        super().__init__(toolTip=tip, maximum=1e9, keyboardTracking=False)
        self._workspace = workspace
        self.setClearValue(0, empty)
        self.setMinimumWidth(60)

    @property
    def cost(self) -> float | None:
        return self.value() * self._unit()[0] or None

    def show_cost(self, cost: float | None) -> None:
        factor, suffix = self._unit()
        with QSignalBlocker(self):
            self.setSuffix(suffix)
            self.setValue((cost or 0) / factor)

    def _unit(self) -> tuple[int, str]:
        units = {"m": (1000, " " + tr("km")), "s": (60, " " + tr("min"))}
        return units.get(self._workspace.network.get("unit", ""), (1, ""))


class Legend(QWidget):
    """The colour ramp of a frame that has one, with the costs at its ends and middle."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(visible=False)
        self._workspace = workspace
        self.ramp: dict[str, Any] | None = None
        self.setFixedHeight(self.fontMetrics().height() + 12)
        workspace.painted.connect(self._follow)

    def _follow(self, frame: dict[str, Any]) -> None:
        if frame.get("legend") != self.ramp:
            self.ramp = frame.get("legend")
            self.setVisible(self.ramp is not None)
            self.update()

    def paintEvent(self, event: object) -> None:
        if not self.ramp:
            return
        painter, step = QPainter(self), self.width() / len(self.ramp["colours"])
        for place, colour in enumerate(self.ramp["colours"]):
            painter.fillRect(QRectF(place * step, 0, step + 1, 10), QColor(colour))
        low, high, flag = self.ramp["low"], self.ramp["high"], Qt.AlignmentFlag
        unit = self.ramp.get("unit", self._workspace.network.get("unit", ""))
        for cost, side in (
            (low, flag.AlignLeft),
            ((low + high) / 2, flag.AlignHCenter),
            (high, flag.AlignRight),
        ):
            text = "\N{MINUS SIGN}" * (cost < 0) + cost_text(abs(cost), unit)
            painter.drawText(self.rect(), int(side | flag.AlignBottom), text)
        painter.end()


class RegionsPanel(Panel):
    """The label, the direction, the shading and the limit."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Regions"))
        change = self.document.change
        self.label = Choice(tr("The sites whose regions show"), [], lambda v: change(label=v))
        self.direction = Choice(
            tr("To the sites, as pupils go to school; or from them, as engines go to a fire"),
            [(tr("To the sites"), "to-site"), (tr("From the sites"), "from-site")],
            lambda value: change(direction=value),
        )
        self.shading = Choice(tr("What the roads are coloured by"), [], lambda v: change(shading=v))
        self.limit = CostBox(workspace, tr("Roads beyond this cost are left grey"), tr("No limit"))
        self.limit.valueChanged.connect(lambda: change(limit=self.limit.cost))
        self.legs = QCheckBox(tr("Count the way to the road"))
        self.legs.setToolTip(tr("Add the straight leg between each place and its road to costs"))
        self.legs.clicked.connect(lambda on: change(legs=on))
        self.legend = Legend(workspace)
        self.form.addRow(row(self.label, self.direction))
        self.form.addRow(row(self.shading, self.limit))
        self.form.addRow(self.legend)
        self.form.addRow(self.legs)
        workspace.rested.connect(self.refresh)  # a network may bring shadings with it

    def refresh(self) -> None:
        super().refresh()
        settings = self.document.settings
        labels = sorted({*self.document.sites.labels(), settings.label or ""} - {""})
        self.label.set_rows([(tr("All labels"), None), *((label, label) for label in labels)])
        shadings = [(shading.title, key) for key, shading in self.workspace.shadings.items()]
        self.shading.set_rows([*shadings, (tr("Hidden"), "")])
        self.label.show_value(settings.label)
        self.direction.show_value(settings.direction)
        self.shading.show_value(settings.shading)
        self.limit.show_cost(settings.limit)
        self.legs.setChecked(settings.legs)
