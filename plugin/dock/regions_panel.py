"""The panel that chooses what the map shows."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import QCheckBox

from ..text import tr
from ..workspace import Workspace
from .cost_widgets import CostBox, Legend
from .widgets import Choice, Panel, row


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
        self.label.show_labels(tr("All labels"), self.document.sites.labels(), settings.label)
        shadings = [(shading.title, key) for key, shading in self.workspace.shadings.items()]
        self.shading.set_rows([*shadings, (tr("Hidden"), "")])
        self.direction.show_value(settings.direction)
        self.shading.show_value(settings.shading)
        self.limit.show_cost(settings.limit)
        self.legs.setChecked(settings.legs)
