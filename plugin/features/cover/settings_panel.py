"""The study's settings that few studies change."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import QCheckBox, QSpinBox

from ....protocol.analyses.regions import MOST_IN_ORDER
from ....protocol.places import MOST_NEEDED
from ...model.document import ORDERS, Settings
from ...text import tr
from ...widgets.costs import CostBox
from ...widgets.panels import Panel, set_quietly
from ...workspace import Workspace
from .shadings import offer_shadings


class MoreSettingsPanel(Panel):
    """It is folded, and unfolds once one of its settings begins to shape the map."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("More settings"))
        change = self.document.change
        tip = tr("No site serves a place beyond this, and its roads are left grey")
        self.limit = CostBox(workspace, tip, tr("None"))
        self.limit.edited.connect(lambda: change(limit=self.limit.cost))
        self.need = QSpinBox(minimum=1, maximum=MOST_NEEDED, keyboardTracking=False)
        self.need.setToolTip(
            tr(
                "How many staff must arrive before a place counts as served. A site sends one "
                "unless the table of sites says otherwise, so 2 shows the backup site."
            )
        )
        self.need.valueChanged.connect(lambda need: change(need=need))
        self.order = QSpinBox(minimum=2, maximum=MOST_IN_ORDER, keyboardTracking=False)
        self.order.setToolTip(tr("How many sites a run order lists, on the map and in Query"))
        self.order.valueChanged.connect(lambda order: change(order=order))
        self.legs = QCheckBox(tr("Count the way to the road"))
        self.legs.setToolTip(
            tr("Include the straight leg between each place and its road in every trip")
        )
        self.legs.clicked.connect(lambda on: change(legs=on))
        self.miles = QCheckBox(tr("Show lengths in miles and feet"))
        self.miles.setToolTip(tr("Only the display changes. Results stay in metres."))
        self.miles.clicked.connect(lambda on: change(miles=on))
        self.form.addRow(tr("Limit"), self.limit)
        self.form.addRow(tr("Staff needed"), self.need)
        self.form.addRow(tr("Run order"), self.order)
        self.add_rows(self.legs, self.miles)
        self.setCollapsed(True)
        self.document.settingsChanged.connect(self._unfold)
        offer_shadings(workspace)

    def refresh(self) -> None:
        super().refresh()
        settings = self.document.settings
        self.limit.show_cost(settings.limit)
        set_quietly(self.need, settings.need)
        set_quietly(self.order, settings.order)
        self.legs.setChecked(settings.legs)
        self.miles.setChecked(settings.miles)

    def _unfold(self, before: Settings) -> None:
        if _shapes_the_map(self.document.settings) and not _shapes_the_map(before):
            self.setCollapsed(False)


def _shapes_the_map(settings: Settings) -> bool:
    return bool(settings.limit) or settings.need > 1 or settings.shading == ORDERS
