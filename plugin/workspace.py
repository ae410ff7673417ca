"""The workspace: ties the document, the engine and the canvas together for the panels and tools."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from qgis.core import QgsCoordinateReferenceSystem, QgsProject
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ..protocol.analyses import Analysis
from ..protocol.analyses.districts import Districts
from ..protocol.live import View
from ..protocol.operations import Call, analysis_call, engine, live_call
from ..protocol.sources import NetworkSource
from .cleanup import Cleanup
from .client.job import Job
from .client.live import LiveEngine
from .client.process import EngineError
from .client.scratch import Scratch
from .client.setup import Setup
from .client.tasks import Tasks
from .cover import Cover
from .map import legends
from .map.closed_roads import ClosedRoads
from .map.content import LegendRow
from .map.layers import LiveLayers
from .map.markers import Markers, Selection
from .map.overlay import Overlay
from .map.picture import Picture
from .map.screen import Screen
from .map.sketch import Sketch
from .map.viewpoint import Viewpoint
from .messages import Messages
from .model.areas import ClosedAreas
from .model.document import Document, NetworkFile, Settings
from .model.followed import Followed
from .model.mirror import DocumentMirror
from .model.scenarios import Scenarios
from .model.sites import Site
from .model.study import Study
from .text import cost_text, tr
from .zones import Zones

if TYPE_CHECKING:
    from typing import Concatenate

#: Runs an analysis into a file, or with "" for its figures alone.
Writer = Callable[[Job, str], "engine.jobs.Written"]
_Item = TypeVar("_Item", bound=Overlay)
_Reply = TypeVar("_Reply")
_Asked = TypeVar("_Asked", bound=Analysis)
_Frame = TypeVar("_Frame", bound="engine.live.raster.Frame")
#: Figures that cost more than a frame wait until the sites have rested this many milliseconds.
_REST = 200
#: The sites are painted without their frame if it takes longer than this.
_LATE = 50


@dataclass(frozen=True)
class Shading(Generic[_Frame]):
    """A way to paint the roads."""

    title: str
    call: Callable[[View], Call[_Frame]]
    #: Draws on top of each of its frames, and is given None once they have left the map.
    draw: Callable[[_Frame | None], object] | None = None
    #: Tells what each of a frame's colours stands for, given how to write a cost.
    legend: Callable[[_Frame, legends.CostText], list[LegendRow]] | None = None
    #: For a plan of districts: captures it for an export, and tells why that cannot be done now.
    plan: Callable[[], Callable[[Job], Districts]] | None = None
    obstacle: Callable[[], str] = str


class Workspace(QObject):
    """One for each QGIS window."""

    #: `network` was opened, replaced or closed.
    networkChanged = pyqtSignal()
    #: A frame is on the canvas; this is the engine's `Frame`, or None if nothing shows.
    painted = pyqtSignal(object)
    #: The network, the sites or the settings changed a moment ago, and not since.
    rested = pyqtSignal()

    def __init__(self, iface: QgisInterface) -> None:
        super().__init__()
        self.iface, self.canvas = iface, iface.mapCanvas()
        self.cleanup = Cleanup()
        self.messages = Messages(iface.messageBar())
        self.document = Document()
        self.screen = Screen(self.canvas)
        self.mirror = DocumentMirror(self.document)
        self.live = LiveEngine(self.mirror)
        self.tasks = Tasks(self.messages)
        self.setup = Setup(self.tasks, iface.mainWindow())
        self.scratch = Scratch()
        self.cleanup.add(self.scratch.clear)
        self.study, self.scenarios = Study(self.document, self.cleanup), Scenarios(self.document)
        self.followed = Followed(self.document)
        self.cover = Cover(
            self.document, self.study, self.mirror, self.live, self.tasks, self.scratch
        )
        self.areas = ClosedAreas(self.document, self.cleanup)
        self.areas.setParent(self)
        self.zones = Zones(
            self.document,
            self.study,
            self.scenarios,
            self.cover,
            self.mirror,
            self.tasks,
            self.scratch,
            self.cleanup,
        )
        self.picture = Picture(self._send_for_frame)
        self.closed_roads = ClosedRoads(self.screen)
        self.markers = Markers(self.screen, self.document)
        contents = self.picture, self.closed_roads, self.markers
        self.layers = LiveLayers(iface, self.screen, contents, self.cleanup)
        self.layers.setParent(self)
        self._selection = self.own(Selection(self.screen, self.document))
        self.network: engine.live.session.NetworkFacts | None = None
        #: What the features offer to paint, by the key that the settings hold.
        self.shadings: dict[str, Shading[Any]] = {}
        self._on_map: Shading[Any] | None = None
        #: Per shading that was switched on: the one that it replaced.
        self._replaced: dict[str, str] = {}
        self._rest = self.timer(_REST, self.rested.emit)
        self._late = self.timer(_LATE, self.markers.update)

        self.document.refused.connect(self.messages.warn)
        self.document.closures.changed.connect(self.refresh)
        self.areas.changed.connect(self._on_areas)
        self.study.changed.connect(self.refresh)
        self.live.stopped.connect(self._on_stopped)
        self.live.failed.connect(self._on_failed)
        self.document.sites.changed.connect(self.refresh)
        self.document.sites.selectionChanged.connect(self._selection.update)
        self.document.settingsChanged.connect(self.refresh)
        self.document.settingsChanged.connect(self._on_settings)
        for signal in (self.canvas.extentsChanged, self.canvas.destinationCrsChanged):
            self.cleanup.connect(signal, self._ask_for_frame)
        self.cleanup.connect(self.canvas.rotationChanged, self._ask_for_frame)
        self.cleanup.connect(self.canvas.mapToolSet, self._on_tool)
        self.markers.changed.connect(self._selection.update)

    def unload(self) -> None:
        self.close_network()
        self.tasks.cancel()
        self.cleanup.run()

    def own(self, item: _Item) -> _Item:
        """Return a canvas item, which will be removed at unload."""
        self.cleanup.add(item.remove)
        return item

    def sketch(self) -> Sketch:
        return self.own(Sketch(self.screen))

    def timer(self, milliseconds: int, then: Callable[[], object]) -> QTimer:
        """Return a timer that runs out once for each start, and is stopped at unload."""
        timer = QTimer(self, singleShot=True, interval=milliseconds, timeout=then)
        self.cleanup.add(timer.stop)
        return timer

    # The network

    @property
    def fingerprint(self) -> str:
        return self.network["fingerprint"] if self.network else ""

    @property
    def unit(self) -> str:
        return self.network["unit"] if self.network else ""

    @property
    def is_schematic(self) -> bool:
        return self.network is not None and self.network["schematic"]

    def amenities(self, label: str | None = None) -> list[Site]:
        """Return the sites that came with the network, of one label or of all."""
        rows = self.network["amenities"] if self.network else []
        chosen = enumerate((row for row in rows if label in (None, row[2])), 1)
        return [
            Site(key, name or f"{own.replace('_', ' ').capitalize()} {n}", own, x, y)
            for n, (key, name, own, x, y) in chosen
        ]

    def build_network(
        self, build: Callable[[Job], NetworkFile], then: Callable[[], object] | None = None
    ) -> None:
        """Run ``build`` in a task, and open its file. Until then the old network stays."""

        def built(file: NetworkFile) -> None:
            self.open_file(file, is_new=True, then=then)

        title = tr("Building the network")
        self.setup.when_ready(lambda: self.tasks.start("network", title, build, built))

    def open_file(
        self, file: NetworkFile, *, is_new: bool, then: Callable[[], object] | None = None
    ) -> None:
        """Open a built network. One that is new to the project is brought into view."""

        def opened(network: engine.live.session.NetworkFacts) -> None:
            old = self.network
            self.mirror.opened(file.path)
            self.document.network, self.network = file, network
            self.document.use_unit(network["unit"])
            self.picture.caption = _caption(network)
            self.layers.cover(network["bounds"], network["credit"])
            if is_new:
                self.layers.bring_back()
                self.document.modified.emit()
                if not old or old["name"] != network["name"]:
                    self.zoom_to_network()
            self._draw_on(None, None)
            self.networkChanged.emit()
            self.refresh()
            if then:
                then()

        call = live_call(engine.live.session.open_network, path=file.path)
        self.setup.when_ready(
            lambda: self.live.request(lambda: call, opened, key="open", needs_state=False)
        )

    def close_network(self) -> None:
        """Stop showing the network, and end the work on it. The document stays as it is."""
        self.setup.abandon()
        self.tasks.cancel(but="setup")
        self.network, self.mirror.path = None, ""
        self.live.close()
        self.picture.clear()
        self._draw_on(None, None)
        self.networkChanged.emit()

    def zoom_to_network(self) -> None:
        project = QgsProject.instance()
        # An empty project starts in degrees, which would squash the map.
        is_empty = project.count() == len(self.layers.of_kind())
        if not project.crs().isValid() or (project.crs().isGeographic() and is_empty):
            project.setCrs(QgsCoordinateReferenceSystem("EPSG:3857"))
        if self.network:
            self.screen.zoom_to(self.network["bounds"])

    def cost_text(self, cost: float) -> str:
        return cost_text(cost, self.document.unit, self.document.settings.miles)

    def length_text(self, metres: float) -> str:
        return cost_text(metres, "m", self.document.settings.miles)

    # Asking the engine

    def ask(
        self,
        call: Call[_Reply] | Callable[[], Call[_Reply] | None],
        done: Callable[[_Reply], object],
        *,
        key: str | None = None,
        failed: Callable[[EngineError], object] | None = None,
    ) -> None:
        """Make a live call about the open network, if there is one. See `LiveEngine.request`."""
        make = call if callable(call) else lambda: call
        self.live.request(lambda: make() if self.network else None, done, key=key, failed=failed)

    def network_source(self, *, closed: bool = True) -> NetworkSource:
        """Return the open network; with its closed roads, as every job that routes must take it."""
        if not closed:
            return NetworkSource(self.mirror.path)
        return NetworkSource(self.mirror.path, closed=self.document.closed, areas=self.areas.rows)

    def analysis(
        self,
        function: Callable[Concatenate[_Asked, ...], object],
        ask: Callable[[Job], _Asked],
        output: str = "layers",
    ) -> Writer:
        """Return the work of one analysis on the network as it is now, which writes ``output``."""
        closed, whole = self.network_source(), self.network_source(closed=False)
        sources = [path for path in self.document.network or () if path]

        def write(job: Job, path: str) -> engine.jobs.Written:
            asked = ask(job)
            network = {"closable": closed, "all": whole, "none": None}[asked.roads]
            files, inputs = {output: path} if path else {}, [*job.inputs, *sources]
            return job.call(analysis_call(function, asked, network, files, inputs=inputs))

        return write

    # Frames

    def shows(self, key: str) -> bool:
        return self.document.settings.shading == key

    def show_shading(self, key: str, is_shown: bool = True) -> None:
        """Switch a panel's shading on, or go back to the one that it replaced."""
        present = self.document.settings.shading
        if is_shown and present != key:
            self._replaced[key] = present
            self.document.change(shading=key)
        elif not is_shown and present == key:
            before = self._replaced.pop(key, "regions")
            self.document.change(shading=before if before in ("", *self.shadings) else "regions")

    def refresh(self, *_: object) -> None:
        """Follow a change that may alter any answer."""
        self._rest.start()
        self.redraw()
        self._paint_sites_soon()

    def _paint_sites_soon(self) -> None:
        """Leave the sites to the next frame if it is quick, as painting twice would delay it."""
        if not self._late.isActive():
            self._late.start()

    def redraw(self, *_: object) -> None:
        """Follow a change of what the map shows."""
        self.picture.version += 1
        self.layers.quick.expect()
        self._ask_for_frame()

    def _send_for_frame(self, view: View) -> Future[engine.live.raster.Frame] | None:
        """Ask for a frame for a render job, which may be of any view."""
        shading = self.shadings.get(self.document.settings.shading)
        return self.live.submit(shading.call(view)) if self.network and shading else None

    def _ask_for_frame(self, *_: object) -> None:
        """Ask for a frame of the state and the view as they are when the engine is next free."""
        asked: list[Any] = []

        def make() -> Call[engine.live.raster.Frame] | None:
            shading = self.shadings.get(self.document.settings.shading)
            if not (self.network and shading):
                self.picture.clear()
                self._draw_on(None, None)
                self.painted.emit(None)
                return None
            viewpoint = Viewpoint.of(self.screen)
            asked[:] = shading, viewpoint, self.document.shown_colours(), self.picture.version
            return shading.call(viewpoint.view)

        def show(frame: engine.live.raster.Frame) -> None:
            shading, viewpoint, colours, version = asked
            colours.update(frame["site_colours"])
            self.picture.shading = shading.title
            self.picture.rows = lambda: (shading.legend or legends.ends)(frame, self.cost_text)
            self.picture.show_frame(frame, viewpoint, version)
            if self._late.isActive():
                self._late.stop()
                self.markers.update()
            self._draw_on(shading, frame)
            self.painted.emit(frame)

        self.live.request(make, show, key="frame")

    def _draw_on(self, shading: Shading[_Frame] | None, frame: _Frame | None) -> None:
        before, self._on_map = self._on_map, shading
        if before and before is not shading and before.draw:
            before.draw(None)
        if shading and shading.draw:
            shading.draw(frame)

    def _on_tool(self, tool: object, *_: object) -> None:
        if getattr(tool, "workspace", None) is self:
            self.layers.bring_back()

    def _on_settings(self, before: Settings) -> None:
        """Show the picture to one who chooses a shading, even if its layer was put away."""
        if self.network and self.document.settings.shading not in ("", before.shading):
            self.layers.bring_back()
            self.layers.show("picture")

    def _on_areas(self) -> None:
        self.mirror.set_state(live_call(engine.what_if.live_areas.set_areas, areas=self.areas.rows))
        self.refresh()

    def _on_stopped(self, error: EngineError) -> None:
        self.messages.warn(tr("The engine stopped and was restarted. No site was lost."))

    def _on_failed(self, error: EngineError) -> None:
        self.tasks.report(error)


def _caption(network: engine.live.session.NetworkFacts) -> str:
    if network["schematic"]:
        return tr("Schematic layout: this graph has no coordinates")
    return tr("Synthetic town") if network["synthetic"] else network["credit"]
