"""The panel that opens a network."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import QgsProject
from qgis.PyQt.QtWidgets import QMenu, QToolButton

from ..model.sites import Site
from ..text import number, tr
from ..workspace import Workspace
from .files import ask_to_open
from .widgets import Choice, Panel, button, plain_label, row


class NetworkPanel(Panel):
    """Opens a network, and builds it again when the mode or the cost changes."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Network"))
        self.open_file = self.action(
            "mActionFileOpen",
            tr("Open\N{HORIZONTAL ELLIPSIS}"),
            tr("Open an OSM, DIMACS or Roadshed file"),
            self._ask_for_file,
        )
        self.open_sample = self.action(
            "roadshed",
            tr("Sample town"),
            tr("Open a synthetic town with sites"),
            lambda: self.open_source("sample"),
        )
        self.zoom = self.action(
            "mActionZoomFullExtent",
            tr("Zoom to the network"),
            tr("Zoom to the network"),
            workspace.zoom_to_network,
            self.needs_network,
        )
        #: The other ways to get a network.
        self.sources = QMenu(self, toolTipsVisible=True)
        self.sources.addAction(self.open_sample)
        opener = button(self.open_file)
        opener.setMenu(self.sources)
        opener.setPopupMode(QToolButton.ToolButtonPopupMode.MenuButtonPopup)
        self.mode = Choice(
            tr("Who travels. This applies to OpenStreetMap data."),
            [(tr("Drive"), "drive"), (tr("Walk"), "walk"), (tr("Bike"), "bike")],
            lambda mode: self._rebuild(mode=mode),
        )
        self.cost = Choice(
            tr("What nearest means. A DIMACS graph keeps its own weights."),
            [(tr("Length"), "length"), (tr("Time"), "time")],
            lambda cost: self._rebuild(cost=cost),
        )
        self.summary = plain_label()
        self.form.addRow(row(opener, self.mode, self.cost, button(self.zoom, with_text=False)))
        self.form.addRow(self.summary)

    def refresh(self) -> None:
        super().refresh()
        self.mode.show_value(self.document.settings.mode)
        self.cost.show_value(self.document.settings.cost)
        self.summary.setText(self._summary())

    def open_source(self, source: str, then: Callable[[], object] | None = None) -> None:
        """Open a file, or the sample town with its sites."""

        def opened() -> None:
            network = self.workspace.network
            if network["synthetic"] and not len(self.document.sites):
                self.document.sites.load(amenity_sites(self.workspace))
            if then:
                then()

        self.leave_welcome_page()
        self.workspace.open_source(source, opened)

    def leave_welcome_page(self) -> None:
        """Show the canvas, which QGIS hides until a project is begun."""
        project, settings = QgsProject.instance(), self.document.settings
        if not (self.workspace.canvas.isVisible() or project.isDirty() or project.fileName()):
            self.workspace.iface.newProject()
            self.document.change(**settings._asdict())

    def _ask_for_file(self) -> None:
        patterns = "*.osm *.pbf *.gz *.bz2 *.xz *.gr *.roadshed"
        filters = tr("Road networks ({patterns});;All files (*)", patterns=patterns)
        if path := ask_to_open(self, tr("Open a road network"), filters):
            self.open_source(path)

    def _rebuild(self, **choice: str) -> None:
        self.document.change(**choice)
        file = self.document.network
        if file and file.source:
            self.workspace.open_source(file.source)
        elif file:
            self.workspace.messages.inform(tr("This applies to the next network that you open."))

    def _summary(self) -> str:
        network = self.workspace.network
        if not network:
            return tr("Open a file, or try the sample town from the arrow beside Open.")
        text = tr("{name}: {nodes} nodes", name=network["name"], nodes=number(network["nodes"]))
        return tr("{network}, schematic layout", network=text) if network["schematic"] else text


def amenity_sites(workspace: Workspace, label: str | None = None) -> list[Site]:
    """Return the sites that came with the network, of one label or of all."""
    amenities = [row for row in workspace.network["amenities"] if label in (None, row[2])]
    return [
        Site(key, name or f"{own} {place}", own, lon, lat)
        for place, (key, name, own, lon, lat) in enumerate(amenities, 1)
    ]
