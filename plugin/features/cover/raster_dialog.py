"""Taking the demand from a population raster, as a layer with a point for each populated cell."""

from __future__ import annotations

import uuid
from collections.abc import Callable

from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.gui import QgsMapLayerComboBox, QgsRasterBandComboBox
from qgis.PyQt.QtWidgets import QWidget

from ....protocol.operations import engine, job_call
from ....protocol.places import RASTER_VALUES
from ...client import places
from ...client.process import EngineError
from ...client.rasters import raster_file
from ...compat import LayerFilter, layer_filters
from ...model.made_layers import CELLS
from ...text import amount, file_stem, tr
from ...widgets.dialogs import FormDialog, disable_for
from ...widgets.panels import Choice, plain_label
from ...workspace import Workspace


class RasterDialog(FormDialog):
    """Asks for the raster and what its cells hold, and hands the new layer to ``done``."""

    def __init__(
        self, parent: QWidget, workspace: Workspace, done: Callable[[QgsVectorLayer], object]
    ) -> None:
        super().__init__(parent, tr("Demand from a raster"))
        self._workspace, self._done = workspace, done
        self.layer, self.band = QgsMapLayerComboBox(), QgsRasterBandComboBox()
        self.layer.setFilters(layer_filters(LayerFilter.RasterLayer))
        self.values = Choice(
            tr("The raster's own description says which. A wrong choice gives a wrong total."),
            [(tr(text), key) for key, text in RASTER_VALUES.items()],
            lambda _: None,
        )
        self.form.addRow(tr("Raster"), self.layer)
        self.form.addRow(tr("Band"), self.band)
        self.form.addRow(tr("A cell holds"), self.values)
        text = tr("The populated cells around the roads become a layer of points.")
        self.form.addRow(plain_label(text))
        self.layer.layerChanged.connect(self._follow)
        self._follow(self.layer.currentLayer())
        self.ask(self._read)

    def _follow(self, layer: QgsRasterLayer | None) -> None:
        self.band.setLayer(layer)
        reason = tr("Add a population raster to the project first.")
        disable_for(self.ok, reason if layer is None else "")

    def _read(self) -> None:
        workspace, done, raster = self._workspace, self._done, self.layer.currentLayer()
        try:
            path, crs = raster_file(raster)
        except EngineError as error:
            workspace.messages.error(str(error))
            return
        # Other projects may use an earlier file, so none is ever replaced.
        name, folder = raster.name(), places.profile_folder() / CELLS
        output = folder / f"{file_stem(name)}-{uuid.uuid4().hex[:8]}.gpkg"
        call = job_call(
            engine.what_if.demand_jobs.raster_points,
            network=workspace.network_source(closed=False),
            path=path,
            values=self.values.value,
            band=self.band.currentBand(),
            crs=crs,
            output=str(output),
        )

        def add(total: float) -> None:
            layer = QgsVectorLayer(
                f"{output}|layername=cells", tr("{name} (cells)", name=name), "ogr"
            )
            project = QgsProject.instance()
            project.addMapLayer(layer)
            # Its points would hide the map, and the raster shows the same.
            project.layerTreeRoot().findLayer(layer).setItemVisibilityChecked(False)
            workspace.messages.inform(tr("People around the roads: {count}", count=amount(total)))
            done(layer)

        workspace.tasks.start("raster", tr("Reading the demand"), lambda job: job.call(call), add)
