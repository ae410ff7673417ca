"""The panel in which the study is set, once for the whole dock."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProject, QgsVectorLayer

from ....protocol.operations import engine, job_call
from ....protocol.places import POPULATION
from ...client import places
from ...compat import LayerFilter
from ...model.made_layers import SAMPLES
from ...model.study import PEOPLE_FIELDS
from ...text import file_stem, tr
from ...widgets.costs import CostBox
from ...widgets.dialogs import usual_field
from ...widgets.files import add_layers, layers_from
from ...widgets.panels import Choice, Panel, button, layer_choice, row
from ...workspace import Workspace
from .raster_dialog import RasterDialog


class StudyPanel(Panel):
    """The demand, the targets, and which way trips go."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Study"))
        self._study, change = workspace.study, self.document.change
        self._add_demand()
        self.targets = CostBox(
            workspace,
            tr(
                "The time or distance that trips should be within. Type one or several, such as "
                "4, 8 min."
            ),
            tr("None; type one or several"),
            several=True,
        )
        self.targets.edited.connect(lambda: self._study.set_targets(self.targets.costs))
        self.direction = Choice(
            tr("To the sites, as pupils go to school; or from them, as engines go to a fire"),
            [(tr("To the sites"), "to-site"), (tr("From the sites"), "from-site")],
            lambda value: change(direction=value),
        )
        self.form.addRow(tr("Targets"), self.targets)
        self.form.addRow(tr("Trips go"), self.direction)
        self._study.changed.connect(self.refresh)
        self._study.edited.connect(self.refresh)

    def refresh(self) -> None:
        super().refresh()
        settings, layer, weight = self.document.settings, self._study.layer, self._study.weight
        self.layer.setLayer(layer)
        names = [] if layer is None else layer.fields().names()
        fields = [(name, name) for name in dict.fromkeys([*names, *filter(None, [weight])])]
        self.weight.show_rows([(tr("One for each place"), None), *fields], weight)
        self.targets.show_costs(self._study.targets)
        self.direction.show_value(settings.direction)
        self._sample_button.setHidden(not self._town())

    def use_layer(self, layer: QgsVectorLayer | None) -> None:
        is_same = layer is self._study.layer
        weight = self._study.weight if is_same else usual_field(layer, *PEOPLE_FIELDS, "weight")
        self._study.choose(layer, weight)

    def _add_demand(self) -> None:
        self.layer = layer_choice(
            tr("The places to serve, such as addresses or census blocks"),
            LayerFilter.PointLayer | LayerFilter.PolygonLayer | LayerFilter.NoGeometry,
            tr("Every junction"),
        )
        self.layer.activated.connect(lambda: self.use_layer(self.layer.currentLayer()))
        self.weight = Choice(
            tr("The field that says how many are at each place, such as its population"),
            [],
            lambda field: self._study.choose(self._study.layer, field),
        )
        reason = tr("Choose a demand layer first.")
        self.require(self.weight, lambda: reason if self._study.layer is None else "")
        self.sample = self.action(
            "mIconPolygonLayer",
            tr("Sample blocks"),
            tr("Add the sample town's populated blocks, and use them as the demand"),
            self._add_sample,
        )
        self._sample_button = button(self.sample)
        self.raster = self.action(
            "mIconRaster",
            tr("From a raster\N{HORIZONTAL ELLIPSIS}"),
            tr("Take the demand from a population raster"),
            lambda: RasterDialog(
                self, self.workspace, lambda own: self._study.choose(own, POPULATION)
            ),
            self.needs_network,
        )
        raster = button(self.raster, with_text=False)
        self.form.addRow(tr("Demand"), row(self.layer, raster, self._sample_button, stretch=[1]))
        self.form.addRow(tr("Count"), self.weight)

    def _town(self) -> str:
        """Return the source of the open network if it is a sample town."""
        file, network = self.document.network, self.workspace.network
        return (file.source or "") if file and network and network["synthetic"] else ""

    def _add_sample(self) -> None:
        town = self._town()
        path = str(places.profile_folder() / SAMPLES / f"{file_stem(town)}.gpkg")
        beside = Path(QgsProject.instance().absolutePath(), Path(path).name)
        if known := layers_from(path) or layers_from(str(beside)):
            self.use_layer(QgsProject.instance().mapLayer(known[0]))
            return
        call = job_call(engine.districts.jobs.blocks, source=town, output=path)
        self.workspace.tasks.start(
            "sample blocks",
            tr("Making the sample blocks"),
            lambda job: job.call(call),
            lambda _: self.use_layer(add_layers(path, ["blocks"], "")[0]),
        )
