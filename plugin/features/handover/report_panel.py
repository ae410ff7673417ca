"""Report: a print layout of the map, the figures and the assumptions, and its PDF."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import Qgis, QgsProject
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QCheckBox, QLineEdit, QPushButton, QWidget

from ....protocol.errors import InputError
from ....protocol.operations import engine, live_call
from ....protocol.paths import check_outputs
from ...client.job import Job, expect_job
from ...compat import QAction
from ...text import as_html, grouping_digits, tr
from ...widgets.costs import error_text
from ...widgets.dialogs import FormDialog, ask_first
from ...widgets.files import FileBox, layers_from, remove_layers, when_free
from ...widgets.panels import plain_label, row
from ...workspace import Workspace
from . import editions, maps
from .export_panel import HandoverPanel
from .findings import Findings, Origin, PlanRules, findings
from .gathering import Questions, gather
from .printing import print_layouts
from .report import Report
from .shown import CHANGE, DISTRICTS, REGIONS, Shown, frame_call

#: More roads than this would make a PDF that is too slow to open, so its maps show the ground.
_MOST_ROADS = 250_000
_TASK = "report"


class _Order(NamedTuple):
    path: str
    title: str
    with_atlas: bool
    #: The layouts of this edition are replaced. It also names the layers in the GeoPackage.
    edition: int

    @property
    def data(self) -> str:
        return str(Path(self.path).with_suffix(".gpkg"))

    @property
    def prefix(self) -> str:
        """What the names of its layers start with."""
        return f"report{self.edition}_"

    @property
    def atlas(self) -> str:
        return str(Path(self.path).with_name(f"{Path(self.path).stem}-sites.pdf"))


class ReportDialog(FormDialog):
    """Asks for the title and the file, which are at first those of the last report."""

    def __init__(self, parent: QWidget, *, is_plan: bool) -> None:
        super().__init__(parent, tr("Report"))
        self.ok.setText(tr("Make the report"))
        last = max(editions.layouts(), key=editions.edition_of, default=None)
        self.usual = tr("Districts by road") if is_plan else tr("Cover by road")
        self.title = QLineEdit(self.usual if last is None else last.customProperty(editions.TITLE))
        self.title.setMaxLength(120)
        self.title.selectAll()
        name = "report.pdf" if last is None else last.customProperty(editions.FILE)
        self.file = FileBox(name, tr("PDF (*.pdf)"), self.ok)
        pages = tr("A page for each district") if is_plan else tr("A page for each site")
        self.atlas = QCheckBox(pages)
        self.atlas.setToolTip(tr("Also make an atlas, as a second layout and a second PDF"))
        self.form.addRow(tr("Title"), self.title)
        self.form.addRow(tr("File"), self.file)
        self.form.addRow("", self.atlas)
        self.form.addRow(plain_label(tr("The maps' layers go into a GeoPackage of the same name.")))

    def warn_of_bare_costs(self, name_unit: QAction) -> None:
        """Say that the costs have no unit, and offer the action that names it."""
        note = plain_label(tr("The costs have no unit, so the report will show bare numbers."))
        note.setStyleSheet("font-weight: bold")
        self.name_unit = QPushButton(name_unit.text(), autoDefault=False)
        self.name_unit.setEnabled(name_unit.isEnabled())
        self.name_unit.setToolTip(name_unit.toolTip())
        self.name_unit.clicked.connect(self.reject)
        self.name_unit.clicked.connect(name_unit.trigger)
        self.form.insertRow(0, row(note, self.name_unit, stretch=[1]))


class ReportPanel(HandoverPanel):
    """The maps are exported layers, so a report stays as it was, also without the plugin."""

    def __init__(
        self,
        workspace: Workspace,
        parent: QWidget,
        origin: Origin,
        rules: PlanRules,
        name_unit: QAction,
    ) -> None:
        super().__init__(workspace, parent)
        self._origin, self._rules, self._name_unit = origin, rules, name_unit
        self.report = self.action(
            "mIconReport",
            tr("Report\N{HORIZONTAL ELLIPSIS}"),
            tr("Make a print layout and its PDF, with the map, the figures and the assumptions"),
            self._ask,
            self.obstacle,
        )
        self.refresh()

    def obstacle(self) -> str:
        # The plan's figures would be set against the total of other people.
        other = tr("The plan divides other demand than the study's. Balance it again first.")
        return super().obstacle() or other * (
            self.key == DISTRICTS and not self._rules.is_of_study()
        )

    def report_to(self, path: str, title: str, *, with_atlas: bool = False) -> None:
        """Make the report. Ask first if that would replace anything that may be the user's."""
        same = [own for own in editions.layouts() if own.customProperty(editions.FILE) == path]
        fresh = 1 + max(map(editions.edition_of, editions.layouts() + editions.groups()), default=0)
        order = _Order(path, title, with_atlas, max(map(editions.edition_of, same), default=fresh))
        edited = [own.name() for own in editions.layouts(order.edition) if editions.is_edited(own)]
        ours = [path, *[order.atlas] * any(own.atlas().enabled() for own in same)] * bool(same)
        written = [path, *[order.atlas] * with_atlas]
        taken = [Path(own).name for own in written if own not in ours and Path(own).exists()]
        replace: dict[str, Callable[[], object]] = {tr("Replace"): partial(self._start, order)}
        file_question = tr("{file} exists. Replace it?", file=", ".join(taken)) * bool(taken)
        if edited:
            question = tr(
                'The layout "{name}" has been edited. Replace it, or keep it beside the new one? '
                "Either way the PDF is written anew.",
                name=edited[0],
            )
            keep = {tr("Keep both"): partial(self._start, order._replace(edition=fresh))}
            ask_first(self.workspace, f"{question} {file_question}".strip(), {**keep, **replace})
        elif taken:
            ask_first(self.workspace, file_question, replace)
        else:
            self._start(order)

    def questions(self) -> Questions:
        workspace, figures, compared = self.workspace, engine.handover.figures, self.compared()
        limit, before, now = self.document.settings.limit, compared[0].closed, compared[-1].closed
        asked = {
            **super().questions(),
            "sites": lambda by: live_call(figures.by_site, by=by, limit=limit),
            "closed": lambda by: live_call(figures.closed_names, marks=now),
            "closed before": lambda by: live_call(figures.closed_names, marks=before),
        }
        if self.key != DISTRICTS:  # these are not of trips to each unit's own centre
            asked["losses"] = lambda by: live_call(engine.what_if.live_depth.site_losses, by=by)
            if workspace.zones.are_sorted:
                asked["zones"] = workspace.zones.call
        for key in (self._bands(), CHANGE) if len(compared) > 1 else ():
            asked[key] = lambda by, key=key: frame_call(workspace, key)  # type: ignore[misc]
        return asked

    def _bands(self) -> str:
        """Return the shading of the maps before and after."""
        return "targets" if "targets" in self.workspace.shadings else "costs"

    def _ask(self) -> None:
        expect_job()
        dialog = ReportDialog(self.window(), is_plan=self.key == DISTRICTS)
        if not self.workspace.unit:
            dialog.warn_of_bare_costs(self._name_unit)
        dialog.ask(
            lambda: self.report_to(
                dialog.file.take(),
                dialog.title.text().strip() or dialog.usual,
                with_atlas=dialog.atlas.isChecked(),
            )
        )

    def _start(self, order: _Order) -> None:
        sources = [layer.source() for layer in QgsProject.instance().mapLayers().values()]
        try:
            check_outputs([order.path, *[order.atlas] * order.with_atlas], sources)
        except InputError as error:
            self.workspace.messages.error(error_text(error))
            return

        def ask(_: object = None) -> None:
            gather(self.workspace, self.questions, partial(self._export, order))

        def start() -> None:
            if self.workspace.zones.are_chosen:  # if they cannot be read, the user is told
                self.workspace.zones.measure(ask, ask)
            else:
                ask()

        when_free(self.workspace, order.data, start, order.prefix)

    @grouping_digits()
    def _export(self, order: _Order, answers: dict[str, Any]) -> None:
        workspace, network, compared, key = (
            self.workspace,
            self.workspace.network,
            self.compared(),
            self.key,
        )
        if network is None:
            return
        found = findings(
            workspace, self._origin, compared, answers, self._rules if key == DISTRICTS else None
        )
        shown = {"main": Shown(workspace, key, answers[key])}
        if len(compared) > 1:
            bands = self._bands()
            before = Shown(workspace, bands, answers[bands], compared[0])
            if before.has_sites:
                shown.update(before=before, after=Shown(workspace, bands, answers[bands]))
            if key != CHANGE:
                shown["change"] = Shown(workspace, CHANGE, answers[CHANGE])
        if order.with_atlas and key not in (REGIONS, DISTRICTS):
            shown["pages"] = Shown(workspace, REGIONS, None)
        for name, own in shown.items():
            own.with_roads = name in ("main", "change") and network["edges"] <= _MOST_ROADS
            own.with_streets = own.with_roads
            own.with_demand = name == "main"
        covers, settings = found.covers, self.document.settings
        cartographer = partial(
            maps.Cartographer,
            network["bounds"],
            [workspace.picture.caption, *found.credits],
            miles=settings.miles,
            has_scale=not network["schematic"],
        )

        def work(job: Job) -> tuple[dict[str, engine.jobs.Written], list[str]]:
            written, notes = {}, list[str]()
            for name, own in shown.items():
                output = f"{order.data}|layername={order.prefix}{name}"
                written[name] = own.write(job, output, targets=covers["targets"], top=covers["top"])
                notes = notes if name != "main" else list(dict.fromkeys(job.warnings))
            job.warnings[:] = notes  # the other maps would only repeat them
            return written, notes

        done = partial(self._lay_out, order, found, key, cartographer)
        workspace.tasks.start(_TASK, tr("Making the report"), work, done)

    @grouping_digits()
    def _lay_out(
        self,
        order: _Order,
        found: Findings,
        shading: str,
        cartographer: Any,
        made: tuple[dict[str, engine.jobs.Written], list[str]],
    ) -> None:
        (written, notes), project = made, QgsProject.instance()
        for layout in editions.layouts(order.edition):
            project.layoutManager().removeLayout(layout)
        ours = {key for own in editions.groups(order.edition) for key in own.findLayerIds()}
        replaced = layers_from(
            order.data, [name for own in written.values() for name in own["removed"]]
        )
        remove_layers(list({*replaced, *ours.intersection(layers_from(order.data))}))
        name = editions.free_name(order.title)
        group = project.layerTreeRoot().addGroup(tr("Report: {title}", title=name))
        group.setCustomProperty(editions.EDITION, str(order.edition))
        group.setItemVisibilityChecked(False)
        group.setExpanded(False)
        loaded = {
            key: maps.load(
                order.data, own, group, found.numbers if key in ("main", "change") else {}
            )
            for key, own in written.items()
        }
        plan, drawer = written["main"]["figures"], cartographer(loaded["main"].ground)
        report = Report(self.workspace, order.title, found, loaded, drawer, plan, shading)
        layouts = {order.path: report.pages(name, notes)}
        if order.with_atlas:
            pages = maps.spotlight(loaded.get("pages", loaded["main"]).ground, group)
            atlas_name = editions.free_name(tr("{title}: each site", title=name))
            layouts[order.atlas] = report.atlas(atlas_name, pages)
        for layout in layouts.values():
            project.layoutManager().addLayout(layout)
            editions.seal(layout, order.edition, order.title, order.path)
        announce = partial(self._announce, order, name)
        print_layouts(self.workspace.tasks, _TASK, layouts, order.title, announce)

    def _announce(self, order: _Order, name: str) -> None:
        iface = self.workspace.iface

        def opener(path: str) -> Callable[[], object]:
            return lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path))

        def edit() -> None:
            if (layout := QgsProject.instance().layoutManager().layoutByName(name)) is not None:
                iface.openLayoutDesigner(layout)

        text = as_html(tr("The report is in {file}", file=order.path))
        message = iface.messageBar().createMessage("Roadshed", text)
        for title, run in (
            (tr("Open the PDF"), opener(order.path)),
            *[(tr("Open the atlas"), opener(order.atlas))] * order.with_atlas,
            (tr("Edit the layout"), edit),
        ):
            message.layout().addWidget(button := QPushButton(title))
            button.clicked.connect(run)
        iface.messageBar().pushWidget(message, Qgis.MessageLevel.Success, 0)
