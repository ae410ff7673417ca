"""Export: writing what the map shows to a GeoPackage."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QDialog, QPushButton, QTableWidget, QTableWidgetItem, QWidget

from ....protocol.operations import engine, live_call
from ...client.job import expect_job
from ...client.snapshot import Snapshot
from ...compat import LayerFilter
from ...model.checks import by_id, finite
from ...model.document import Entry
from ...model.scenarios import Scenario
from ...model.sites import Site
from ...text import tr
from ...widgets.costs import CostBox
from ...widgets.dialogs import FormDialog, dialog_buttons, disable_for
from ...widgets.figures import figure_rows
from ...widgets.files import FileBox, export_layers
from ...widgets.panels import GuestPanel, column, layer_choice, plain_label
from ...workspace import Workspace
from .gathering import Questions, gather
from .shown import DISTRICTS, REGIONS, Shown, frame_call

#: Each row of limits is a widget, and thousands would hold QGIS up for seconds.
_MOST_ROWS = 500


class HandoverPanel(GuestPanel):
    """Owns an action at the foot of the dock."""

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(workspace, parent)
        workspace.rested.connect(self.refresh)

    @property
    def key(self) -> str:
        """That of the shading to hand over. With none on the map, it is the regions."""
        key = self.document.settings.shading
        return key if key in self.workspace.shadings else REGIONS

    def obstacle(self) -> str:
        shading = self.workspace.shadings[self.key]
        if shading.legend is None:
            return tr("Colour the map by site, cost, change or district first.")
        return self.needs_sites() or shading.obstacle()

    def compared(self) -> list[Scenario]:
        """Return the scenario that the current one is compared with, if any, and that one."""
        scenarios = self.workspace.scenarios
        return [own for own in (scenarios.baseline, scenarios.current) if own]

    def questions(self) -> Questions:
        """Return what to ask the engine first: a frame for its legend, and the figures."""
        states, key = [scenario.state() for scenario in self.compared()], self.key
        return {
            key: lambda by: frame_call(self.workspace, key),
            "covers": lambda by: live_call(engine.what_if.live.measure, states=states, by=by),
        }


class ExportDialog(FormDialog):
    """Asks for the file and the boundary of one shading."""

    def __init__(self, parent: QWidget, key: str, title: str) -> None:
        super().__init__(parent, tr("Export"))
        self.ok.setText(tr("Export"))
        self.file = FileBox(f"{key}.gpkg", tr("GeoPackage (*.gpkg)"), self.ok)
        self.boundary = layer_choice(
            tr("A layer, or its selection, outside which nothing is shaded"),
            LayerFilter.PolygonLayer,
            tr("The map's own outline"),
        )
        self.boundary.setCurrentIndex(0)
        self.limits = QPushButton(tr("Limits of single sites\N{HORIZONTAL ELLIPSIS}"))
        self.limits.setAutoDefault(False)
        if key != REGIONS:
            disable_for(self.limits, tr("These apply only to the regions of the nearest site."))
        if key == DISTRICTS:
            disable_for(self.boundary, tr("Districts end where their units do."))
        self.form.addRow(tr("Coloured by"), plain_label(title))
        self.form.addRow(tr("File"), self.file)
        self.form.addRow(tr("Clip to"), self.boundary)
        self.form.addRow("", self.limits)
        self.form.addRow(plain_label(tr("Your own layers in this file are kept.")))


class ExportPanel(HandoverPanel):
    """Writes the present shading, with the closures, the sites, the demand and the figures."""

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(workspace, parent)
        self._entry = Entry(self.document, "site_limits", 2, limits=by_id(by_id(finite)))
        self.export = self.action(
            "mActionFileSaveAs",
            tr("Export\N{HORIZONTAL ELLIPSIS}"),
            tr("Write what the map shows to a GeoPackage, and add it to the project"),
            self._ask,
            self.obstacle,
        )
        self.refresh()

    @property
    def site_limits(self) -> dict[str, float]:
        """By the ids of sites, in the network's unit."""
        return self._entry.content.get("limits", {}).get(self.document.unit, {})

    def export_to(self, path: str, boundary: QgsVectorLayer | None = None) -> None:
        """Write to a file, clipped to a layer or its selection."""
        workspace, clip = self.workspace, None
        if boundary is not None:
            clip = Snapshot(boundary, selected_only=boundary.selectedFeatureCount() > 0)

        def write(answers: dict[str, Any]) -> None:
            shown = Shown(workspace, self.key, answers[self.key])
            shown.clip, shown.limits = clip, self.site_limits
            if self.key != DISTRICTS:  # these figures are for the nearest site
                titles = _distinct([tr("Figure"), *(own.name for own in self.compared())])
                shown.figures = [titles, *figure_rows(workspace, answers["covers"])]
            export_layers(workspace, path, shown.write, is_map=True)

        gather(workspace, self.questions, write)

    def _ask(self) -> None:
        expect_job()
        dialog = ExportDialog(self.window(), self.key, self.workspace.shadings[self.key].title)
        dialog.limits.clicked.connect(lambda: self._edit_limits(dialog))
        dialog.ask(lambda: self.export_to(dialog.file.take(), dialog.boundary.currentLayer()))

    def _edit_limits(self, parent: QWidget) -> None:
        """Ask for the limits of the selected sites, or else of all that show."""
        if not self._entry.may_change():
            return
        sites, selected = self.document.shown_sites(), set(self.document.sites.selected)
        sites = [site for site in sites if site.id in selected] or sites
        if len(sites) > _MOST_ROWS:
            text = tr("Select at most {count} sites first.", count=_MOST_ROWS)
            self.workspace.messages.warn(text)
            return
        dialog = QDialog(parent, windowTitle=tr("Limits of sites"))
        table, boxes = _limits_table(self.workspace, sites, self.site_limits)
        note = plain_label(tr("These apply to the export. The map shows the common limit."))
        column(dialog, note, table, dialog_buttons(dialog))
        dialog.resize(400, 420)
        if dialog.exec():
            typed = {**self.site_limits, **{key: box.cost for key, box in boxes.items()}}
            own = {key: cost for key, cost in typed.items() if cost is not None}
            every = {**self._entry.content.get("limits", {}), self.document.unit: own}
            after = {unit: limits for unit, limits in every.items() if limits}
            entry = {"limits": after} if after else None
            self._entry.record(tr("Change the limits of sites"), entry)
        dialog.deleteLater()


def _distinct(titles: list[str]) -> list[str]:
    return [f"{own} {n}" if own in titles[:n] else own for n, own in enumerate(titles)]


def _limits_table(
    workspace: Workspace, sites: list[Site], before: dict[str, float]
) -> tuple[QTableWidget, dict[str, CostBox]]:
    table = QTableWidget(len(sites), 2)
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
    return table, boxes
