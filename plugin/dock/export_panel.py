"""The panel that exports the regions."""

from __future__ import annotations

from typing import Any

from qgis.gui import QgsMapLayerComboBox
from qgis.PyQt.QtWidgets import QComboBox

from ..client.job import Job
from ..client.snapshot import Snapshot
from ..compat import LayerFilter
from ..text import tr
from ..workspace import Workspace
from .exports import export_layers
from .files import ask_to_save
from .widgets import Panel, button, row


class ExportPanel(Panel):
    """Writes what the map shows to a GeoPackage."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Export"))
        self.boundary = QgsMapLayerComboBox(minimumContentsLength=12)
        self.boundary.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.boundary.setToolTip(
            tr("A layer or its selection to clip the regions to, instead of the network's outline")
        )
        self.boundary.setFilters(LayerFilter.PolygonLayer)
        self.boundary.setAllowEmptyLayer(True, tr("No boundary"))
        self.boundary.setLayer(None)
        self.export = self.action(
            "mActionFileSaveAs",
            tr("Export\N{HORIZONTAL ELLIPSIS}"),
            tr("Write regions, roads and sites to a GeoPackage, and add it to the project"),
            self._ask_for_file,
            self.needs_sites,
        )
        self.form.addRow(row(self.boundary, button(self.export)))

    def export_to(self, path: str) -> None:
        inputs, settings = self.workspace.job_inputs(), self.document.settings
        colours, layer = dict(self.document.shown_colours()), self.boundary.currentLayer()
        clip = (
            None
            if layer is None
            else Snapshot(layer, selected_only=layer.selectedFeatureCount() > 0)
        )

        def write(job: Job, output: str) -> dict[str, Any]:
            return job.call(
                "jobs.regions.run",
                **inputs(job),
                output=output,
                label=settings.label,
                limit=settings.limit,
                boundary=clip and clip.write(job, []).path,
                colours=colours,
            )

        export_layers(self.workspace, path, write)

    def _ask_for_file(self) -> None:
        if path := ask_to_save(
            self, tr("Export regions"), "regions.gpkg", tr("GeoPackage (*.gpkg)")
        ):
            self.export_to(path)
