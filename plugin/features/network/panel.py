"""The panel that opens a network and checks it."""

from __future__ import annotations

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import QgsPointXY, QgsProject, QgsRectangle, QgsVectorLayer
from qgis.PyQt.QtWidgets import QLabel, QMenu, QSizePolicy, QToolButton, QWidget

from ....protocol.analyses.importing import SnapLegs
from ....protocol.operations import engine
from ....protocol.units import SYSTEMS, Amount
from ...client import preferences
from ...client.job import Job
from ...compat import QAction
from ...text import number, percent, some_names, tr
from ...widgets.dialogs import FormDialog, PlaceLayers, ask_first, usual_field
from ...widgets.files import ask_to_open
from ...widgets.panels import (
    Choice,
    Panel,
    button,
    column,
    field_choice,
    menu_button,
    plain_label,
    row,
)
from ...widgets.tools import METRES_A_DEGREE
from ...workspace import Workspace
from .calibration import TripsDialog, calibrate
from .checks import Findings, SiteLegs, add_scratch_layer
from .download_dialog import DownloadDialog
from .lines_dialog import LinesDialog, line_layers_in
from .origin import Origin
from .profile_dialog import ProfileDialog
from .settings_dialog import SettingsDialog

#: The engine's own formats. Any other file may be a layer of lines, with fields to choose.
_GRAPHS = "*.osm *.pbf *.xml *.graphml *.gr *.tmp *.tiger *.txt *.gz *.bz2 *.xz *.roadshed"
_LAYERS = "*.gpkg *.shp *.geojson *.json *.fgb *.sqlite *.tab *.gml *.kml *.zip"
#: Sites within so many metres of a new network's roads are taken to belong to it.
_MARGIN = 2000


class NetworkPanel(Panel):
    """Opens a network, and builds it again when the mode or the cost changes."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Roads"))
        self.origin = Origin(workspace)
        self.findings = Findings(self)
        self.legs = SiteLegs(workspace)
        self.zoom = self.action(
            "mActionZoomFullExtent",
            tr("Zoom to the network"),
            tr("Bring all the roads into view"),
            workspace.zoom_to_network,
            self.needs_network,
        )
        self.mode = Choice(
            tr("Who travels. Walkers ignore one-way streets; emergency vehicles pass gates."),
            [
                (tr("Drive"), "drive"),
                (tr("Walk"), "walk"),
                (tr("Bike"), "bike"),
                (tr("Emergency"), "emergency"),
            ],
            lambda mode: self._rebuild(mode=mode),
        )
        self.cost = Choice(
            tr(
                "Whether the nearest site is the one with the shortest route or with the fastest."
                " A DIMACS graph keeps its own costs."
            ),
            [],
            lambda cost: self._rebuild(cost=cost),
        )
        self.summary = plain_label()
        measure = QLabel(" " + tr("Measure"))
        self.add_rows(row(self._open_button(), self._speeds_button(), self._check_button()))
        self.add_rows(self.summary)
        self.form.addRow(
            tr("Travel"),
            row(self.mode, measure, self.cost, stretch=[1, 0, 1]),
        )
        self.add_rows(self._offers(), self.findings)
        #: The network that was open before, and its sites if it was the sample town.
        self._last: engine.live.session.NetworkFacts | None = None
        self._town_sites: set[tuple[str, float, float]] = set()
        workspace.networkChanged.connect(self._leave_behind)

    def refresh(self) -> None:
        super().refresh()
        self.mode.show_value(self.document.settings.mode)
        field = self.origin.recipe.get("cost_field") or ""
        costs = [(tr("Length"), "length"), (tr("Time"), "time"), *[(field, field)] * bool(field)]
        self.cost.show_rows(costs, self.document.settings.cost)
        self.summary.setText(self._summary())
        self.unitless.setVisible(not (self.workspace.unit or self._needs_own_costs()))
        self.outdated.setVisible(
            bool(self.workspace.network and self.workspace.network["outdated"])
        )

    def open_source(self, source: str, then: Callable[[], object] | None = None) -> None:
        """Open a file, or the sample town with its sites."""

        def opened() -> None:
            network = self.workspace.network
            if network and network["synthetic"] and not len(self.document.sites):
                self.document.sites.load(self.workspace.amenities())
            if then:
                then()

        self.leave_welcome_page()
        self.origin.open_file(source, {}, opened)

    def leave_welcome_page(self) -> None:
        """Show the canvas, which QGIS hides until a project is begun."""
        project, settings = QgsProject.instance(), self.document.settings
        if not (self.workspace.canvas.isVisible() or project.isDirty() or project.fileName()):
            self.workspace.iface.newProject()
            self.document.change(**settings._asdict())

    def _leave_behind(self) -> None:
        """Ask about the sites that lie far from a network which replaces one elsewhere."""
        network, sites = self.workspace.network, self.document.sites
        last, self._last, samples = self._last, network, self._town_sites
        amenities = self.workspace.amenities() if network and network["synthetic"] else []
        self._town_sites = {(site.name, site.lon, site.lat) for site in amenities}
        if not (network and last) or last["name"] == network["name"]:
            return
        west, south, east, north = network["bounds"]
        margin = _MARGIN / METRES_A_DEGREE / max(math.cos(math.radians(north)), 0.1)
        around = QgsRectangle(west, south, east, north).buffered(margin)
        far = [site for site in sites if not around.contains(QgsPointXY(*site.place))]
        if far and all((site.name, site.lon, site.lat) in samples for site in far):
            sites.remove([site.id for site in far])
            self.workspace.messages.inform(
                tr("The sample town's sites were removed. Undo brings them back.")
            )
        elif far:
            question = tr(
                "These sites lie outside the new network ({count}): {names}. Remove them?",
                count=len(far),
                names=some_names([site.name for site in far]),
            )
            remove = {tr("Remove"): lambda: sites.remove([site.id for site in far])}
            ask_first(self.workspace, question, remove, tr("Keep"))

    def _offers(self) -> QWidget:
        """Return the notes on what the network lacks, each with the button that mends it."""

        def offer(note: str, action: QAction) -> QWidget:
            widget = QWidget(visible=False)
            widget.setLayout(row(plain_label(note), button(action), stretch=[1]))
            widget.layout().setContentsMargins(0, 0, 0, 0)
            return widget

        self.outdated = offer(
            tr("These roads have the times of an earlier Roadshed, and no names."), self.build_again
        )
        self.unitless = offer(tr("The costs have no unit."), self.cost_unit)
        # Expanding the panel would show any direct child, whether it should be hidden or not.
        holder = QWidget()
        column(holder, self.outdated, self.unitless, margin=0)
        return holder

    def _speeds_button(self) -> QToolButton:
        self.speeds = self.action(
            "mActionOptions",
            tr("Speeds and delays\N{HORIZONTAL ELLIPSIS}"),
            tr("Change how fast roads are travelled, and how long junctions take"),
            self._ask_for_speeds,
            self._needs_times,
        )
        self.calibrate = self.action(
            "mActionMeasure",
            tr("Calibrate to observed trips\N{HORIZONTAL ELLIPSIS}"),
            tr("Fit the speeds and delays to trips that were timed, such as a dispatch log"),
            self._ask_for_trips,
            lambda: (
                self._needs_times()
                or ("" if self.origin.osm_file() else tr("Open an OpenStreetMap file first."))
            ),
        )
        menu = QMenu(self, toolTipsVisible=True)
        menu.addActions([self.speeds, self.calibrate])
        tip = tr("Edit the speeds and delays, or fit them to observed trips")
        return menu_button(self.action("mActionOptions", tr("Speeds"), tip, lambda: None), menu)

    def _needs_times(self) -> str:
        network = self.workspace.network
        if network and not (network["has_times"] or network["outdated"]):
            return tr("This network has no speeds.")
        return self.needs_network() or self.origin.obstacle()

    def _ask_for_speeds(self) -> None:
        settings, profile = self.document.settings, None
        try:
            if self.origin.has_profile:
                profile = self.document.own_profile or preferences.usual_profile(settings.mode)
            factor = self.origin.speed_factor
            dialog = ProfileDialog(self, settings.mode, profile, factor, settings.miles)
        except (AttributeError, OSError, TypeError, ValueError) as error:
            self.workspace.messages.error(tr("Cannot read the profile: {cause}", cause=error))
            return
        dialog.ask(lambda: self.use_profile(dialog.profile, dialog.factor.value() / 100))

    def _needs_own_costs(self) -> str:
        is_told = self.origin.recipe.get("options", {}).get("cost_unit")
        reason = tr("These costs have their unit.") if self.workspace.unit and not is_told else ""
        return self.needs_network() or reason or self.origin.obstacle()

    def _ask_for_cost_unit(self) -> None:
        units = [(unit, unit) for unit in ("m", "km", "ft", "mi", "s", "min")]
        dialog = FormDialog(self, tr("Unit of the costs"))
        choice = Choice("", [(tr("Not known"), None), *units], lambda _: None)
        choice.show_value(self.origin.recipe.get("options", {}).get("cost_unit"))
        dialog.form.addRow(tr("The costs are in"), choice)
        if not self.workspace.unit:
            note = tr("Your targets and the limit are converted. Type any delays again.")
            dialog.form.addRow(plain_label(note))
        dialog.ask(lambda: self._name_unit(choice.value))

    def _name_unit(self, named: str | None) -> None:
        """Build the network again. The targets and the limit were typed in what is now named."""
        document, study = self.document, self.workspace.study
        was_bare, targets, limit = not document.unit, study.targets, document.settings.limit

        def convert() -> None:
            if was_bare and named:
                study.set_targets(
                    [Amount(own, named).to(document.unit) for own in targets] or study.targets
                )
                if limit:
                    document.change(limit=Amount(limit, named).to(document.unit))
                if named in SYSTEMS["imperial"]:
                    document.change(miles=True)

        self.origin.rebuild(convert, cost_unit=named)

    def _ask_for_trips(self) -> None:
        dialog, source = TripsDialog(self, self.workspace), self.origin.osm_file()
        if source:
            dialog.ask(lambda: calibrate(self, source, dialog.trips(), self._use_fitted))

    def _use_fitted(self, profile: dict[str, Any]) -> None:
        self.document.change(cost="time")
        self.use_profile(profile, 1.0)

    def use_profile(self, profile: dict[str, Any] | None, speed_factor: float) -> None:
        """Keep a profile with the project, unless it is the usual one, and build by it."""
        entry, mode = self.document.profiles, self.document.settings.mode
        if profile is not None:
            own = {**entry.content.get("by_mode", {}), mode: profile}
            if not preferences.with_profile({"mode": mode}).get(
                "profile"
            ) and profile == preferences.built_in_profile(mode):
                del own[mode]
            entry.keep({"by_mode": own} if own else None)
        self.origin.rebuild(speed_factor=speed_factor)

    def _open_button(self) -> QToolButton:
        self.open_file = self.action(
            "mActionFileOpen",
            tr("Open roads\N{HORIZONTAL ELLIPSIS}"),
            tr("Open an OpenStreetMap, GraphML, DIMACS, TIGER or Roadshed file, or one of lines"),
            self._ask_for_file,
        )
        self.open_layer = self.action(
            "mIconLineLayer",
            tr("From a line layer\N{HORIZONTAL ELLIPSIS}"),
            tr("Build a network from a layer of the project"),
            self._ask_for_layer,
        )
        self.download = self.action(
            "mActionAddWmsLayer",
            tr("Download from OpenStreetMap\N{HORIZONTAL ELLIPSIS}"),
            tr("Download the roads of a place, of the map's extent or of a polygon"),
            self._ask_for_area,
        )
        self.open_sample = self.action(
            "roadshed",
            tr("Sample town"),
            tr("Open a synthetic town with sites"),
            lambda: self.open_source("sample"),
        )
        self.build_again = self.action(
            "mActionRefresh",
            tr("Build again"),
            tr("Build the network again, after its source or its travel profile was edited"),
            self._rebuild,
            lambda: self.needs_network() or self.origin.obstacle(),
        )
        self.cost_unit = self.action(
            "mActionMeasure",
            tr("Unit of the costs\N{HORIZONTAL ELLIPSIS}"),
            tr("Say what a graph's own costs measure, so that they show in minutes or miles"),
            self._ask_for_cost_unit,
            self._needs_own_costs,
        )
        self.settings = self.action(
            "mActionOptions",
            tr("Settings\N{HORIZONTAL ELLIPSIS}"),
            tr("Servers, travel profiles, the engine's Python and caches"),
            self._ask_for_settings,
        )
        #: The other ways to get a network.
        self.sources = QMenu(self, toolTipsVisible=True)
        self.sources.addActions([self.open_layer, self.download, self.open_sample])
        self.sources.addSeparator()
        self.sources.addActions([self.zoom, self.build_again, self.cost_unit, self.settings])
        self.sources.aboutToShow.connect(self.refresh)
        return menu_button(self.open_file, self.sources, is_split=True)

    def _check_button(self) -> QToolButton:
        self.diagnose = self.action(
            "algorithms/mAlgorithmCheckGeometry",
            tr("Check"),
            tr(
                "Find faults in the roads: parts that are cut off, one-way traps, small gaps, and"
                " crossings without a junction"
            ),
            self.findings.diagnose,
            self.needs_network,
        )
        self.site_legs = self.action(
            "mIconSnappingSegment",
            tr("Show the sites' snap legs"),
            tr("Draw a line from each site to the spot where it joins the network"),
            lambda: self.legs.show(self.site_legs.isChecked()),
        )
        self.site_legs.setCheckable(True)
        self.layer_legs = self.action(
            "mIconPointLayer",
            tr("Snap legs of a layer\N{HORIZONTAL ELLIPSIS}"),
            tr("Add a layer of the lines by which a layer's points join the network"),
            self._ask_for_points,
            self.needs_network,
        )
        menu = QMenu(self, toolTipsVisible=True)
        menu.addActions([self.site_legs, self.layer_legs])
        checker = menu_button(self.diagnose, menu, is_split=True)
        checker.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        return checker

    def _ask_for_file(self) -> None:
        filters = tr(
            "Road networks ({every});;Line layers ({layers});;All files (*)",
            every=f"{_GRAPHS} {_LAYERS}",
            layers=_LAYERS,
        )
        if not (path := ask_to_open(self, tr("Open a road network"), filters)):
            return
        is_graph = f"*{Path(path).suffix.lower()}" in _GRAPHS.split()
        if is_graph or not (layers := line_layers_in(path)):
            self.open_source(path)
            return
        dialog, file = LinesDialog(self, self.document.settings.cost, layers), self.document.network
        if file and file.source and Path(file.source) == Path(path):
            dialog.show_recipe(self.origin.recipe, self.document.settings.cost)
        dialog.ask(lambda: self.origin.open_file(path, self._take_recipe(dialog)))

    def _ask_for_layer(self) -> None:
        dialog = LinesDialog(self, self.document.settings.cost, [])
        if "layer" in self.origin.recipe:
            dialog.show_recipe(self.origin.recipe, self.document.settings.cost)
        elif isinstance(active := self.workspace.iface.activeLayer(), QgsVectorLayer):
            dialog.layer.setCurrentIndex(max(0, dialog.layer.findText(active.name())))

        def build() -> None:
            layer, selected_only = dialog.layer.currentLayer(), dialog.selected_only.isChecked()
            self.origin.open_layer(layer, self._take_recipe(dialog), selected_only=selected_only)

        dialog.ask(build)

    def _take_recipe(self, dialog: LinesDialog) -> dict[str, Any]:
        self.leave_welcome_page()
        self.document.change(cost=dialog.cost.value)
        return dialog.recipe()

    def _ask_for_area(self) -> None:
        dialog = DownloadDialog(self, self.workspace)

        def downloaded() -> None:
            self.workspace.zoom_to_network()
            if count := len(self.workspace.amenities()):
                self.workspace.messages.inform(
                    tr("Amenities to load as sites, under Load sites: {count}", count=number(count))
                )

        def download() -> None:
            area = dialog.area()
            self.leave_welcome_page()
            self.origin.download(area, downloaded)

        dialog.ask(download)

    def _ask_for_settings(self) -> None:
        dialog = SettingsDialog(self, self.workspace)
        dialog.ask(dialog.save)

    def _ask_for_points(self) -> None:
        dialog = FormDialog(self, tr("Snap legs of a layer"))
        layers, ids = PlaceLayers(dialog, self.workspace), field_choice()
        dialog.form.addRow(tr("Id"), ids)

        def show_fields() -> None:
            ids.setLayer(layers.layer)
            ids.setField(usual_field(layers.layer, "id"))

        layers.box.layerChanged.connect(show_fields)
        show_fields()

        def add() -> None:
            snapshot, field, legs = (
                layers.snapshot(),
                ids.currentField(),
                self.document.settings.legs,
            )
            # A table has its places in columns that the engine finds.
            kept = [field] if layers.box.currentLayer().isSpatial() else None

            def ask(job: Job) -> SnapLegs:
                points = snapshot.write(job, kept).path
                return SnapLegs(points=points, points_id_field=field or None, legs=legs)

            write = self.workspace.analysis(engine.importing.snap_legs.snap_legs, ask)
            add_scratch_layer(self.workspace, tr("Snap legs"), write)

        dialog.ask(add)

    def _rebuild(self, **choice: str) -> None:
        self.document.change(**choice)
        if not self.document.network:
            return
        if obstacle := self.origin.obstacle():
            self.workspace.messages.warn(
                tr("{reason} The choice applies to the next network you open.", reason=obstacle)
            )
        else:
            self.origin.rebuild()

    def _summary(self) -> str:
        network = self.workspace.network
        if not network:
            return tr("The arrow beside Open roads has layers, downloads and a sample town.")
        name = self.origin.recipe.get("name", network["name"])
        text = tr("{name}: {nodes} junctions", name=name, nodes=number(network["nodes"]))
        factor, is_own = (
            self.origin.speed_factor,
            self.origin.has_profile and self.document.own_profile,
        )
        remarks = [
            tr("schematic layout") * network["schematic"],
            tr("costs without a unit") * (not network["unit"] and self.unitless.isHidden()),
            tr("own speeds") * bool(is_own),
            tr("speeds at {share}", share=percent(factor, 0))
            * (factor != 1 and network["unit"] != "m"),
        ]
        return ", ".join(filter(None, [text, *remarks]))
