"""Limits that sites have of their own, which are saved with the project."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ..model.document import Document
from ..text import tr
from ..workspace import Workspace
from .cost_widgets import CostBox
from .widgets import plain_label

_EXTRA = "site_limits"
#: Each row is a widget, and thousands would hold QGIS up for seconds.
_MOST_ROWS = 500


def site_limits(document: Document) -> dict[str, float]:
    """Return the limits by the ids of sites, in the network's unit."""
    return dict(document.entry(_EXTRA).get("limits", {}))


def edit_limits(workspace: Workspace, parent: QWidget) -> None:
    """Ask for the limits of the selected sites, or else of all that show."""
    document, before = workspace.document, site_limits(workspace.document)
    if not document.may_change(_EXTRA):
        return
    sites, selected = document.shown_sites(), set(document.sites.selected)
    sites = [site for site in sites if site.id in selected] or sites
    if len(sites) > _MOST_ROWS:
        workspace.messages.warn(tr("Select at most {count} sites first.", count=_MOST_ROWS))
        return
    dialog, table = QDialog(parent, windowTitle=tr("Limits of sites")), QTableWidget(len(sites), 2)
    table.setHorizontalHeaderLabels([tr("Site"), tr("Limit")])
    table.horizontalHeader().setStretchLastSection(True)
    table.verticalHeader().hide()
    boxes = {}
    for place, site in enumerate(sites):
        name = QTableWidgetItem(site.name or site.id)
        name.setFlags(Qt.ItemFlag.ItemIsEnabled)
        box = boxes[site.id] = CostBox(workspace, tr("Its region ends here"), tr("Common limit"))
        box.show_cost(before.get(site.id))
        table.setItem(place, 0, name)
        table.setCellWidget(place, 1, box)
    table.resizeColumnToContents(0)
    kinds = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(plain_label(tr("These apply to the export. The map shows the common limit.")))
    layout.addWidget(table)
    layout.addWidget(buttons)
    dialog.resize(400, 420)
    if dialog.exec():
        typed = {**before, **{key: box.cost for key, box in boxes.items()}}
        after = {key: cost for key, cost in typed.items() if cost is not None}
        document.record(
            tr("Change the limits of sites"), _EXTRA, {"limits": after} if after else None
        )
    dialog.deleteLater()
