"""The dock: the main tools, a tab for each step, what the map shows, and the way out."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.gui import QgsDockWidget, QgsScrollArea
from qgis.PyQt.QtCore import QElapsedTimer, QSize, Qt, QTimer
from qgis.PyQt.QtGui import QCloseEvent
from qgis.PyQt.QtWidgets import QFrame, QProgressBar, QSizePolicy, QTabWidget, QToolButton, QWidget

from . import manual
from .compat import QAction
from .features.analyses.panel import AnalysesPanel
from .features.circles.panel import CirclesPanel
from .features.cover.depth_panels import LossesPanel, ZonesPanel
from .features.cover.panel import CoverPanel
from .features.cover.settings_panel import MoreSettingsPanel
from .features.cover.study_panel import StudyPanel
from .features.cpacked.packedness import PackednessPanel
from .features.cpacked.tree_cover import TreeCoverPanel
from .features.cpacked.wspd import WspdPanel
from .features.districts.districting import Districting
from .features.districts.plan_panel import PlanPanel
from .features.districts.rules_panel import RulesPanel
from .features.handover.export_panel import ExportPanel
from .features.handover.report_panel import ReportPanel
from .features.network.panel import NetworkPanel
from .features.oracles.approximation import Approximation, ComparingQueryTool
from .features.oracles.panel import OraclePanel
from .features.ranges.panel import RangesPanel
from .features.regions.panel import RegionsPanel
from .features.separators.panel import SeparatorsPanel
from .features.sites.panel import SitesPanel
from .features.what_if.areas_panel import AreasPanel
from .features.what_if.closures_panel import ClosuresPanel
from .features.what_if.next_site_panel import NextSitePanel
from .features.what_if.pair_panel import PairPanel
from .features.what_if.panel import ServedPanel, WhatIfPanel
from .features.what_if.scenarios_panel import ScenariosPanel
from .text import as_html, tr
from .widgets.help import show_help
from .widgets.input_guard import InputGuard
from .widgets.panels import Panel, button, column, icon, row
from .widgets.tools import Tool
from .workspace import Workspace


class Dock(QgsDockWidget):
    """A tab for each step of the job. What every step needs stands above and below them."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__("Roadshed")
        self.setObjectName("RoadshedDock")
        self._workspace = workspace
        self.tabs = QTabWidget(documentMode=True, usesScrollButtons=False)
        regions = RegionsPanel(workspace)
        tools = self._add_tabs(workspace)
        self.setWidget(QWidget())
        layout = column(self.widget(), margin=3)
        layout.setSpacing(3)
        layout.addLayout(row(*map(button, tools), *self._history_and_help()))
        layout.addWidget(self.tabs, 1)
        layout.addWidget(QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Sunken))
        layout.addWidget(regions)
        outputs = [button(action) for action in self._hand_over(workspace)]
        layout.addLayout(row(*outputs, self._status(), stretch=[*[0] * len(outputs), 1]))
        InputGuard(self.widget(), workspace.document.history)
        workspace.scenarios.changed.connect(self._show_scenario)

    def start_with(self, source: str) -> None:
        """Show the dock and open ``source``, ready for the first click."""
        self.setUserVisible(True)
        self._network.open_source(source, self._sites.edit.trigger)

    def closeEvent(self, event: QCloseEvent) -> None:
        """Put the map tool away, or clicks would go on editing what nothing shows."""
        if isinstance(tool := self._workspace.canvas.mapTool(), Tool):
            self._workspace.canvas.unsetMapTool(tool)
        super().closeEvent(event)

    def _add_tabs(self, workspace: Workspace) -> list[QAction]:
        """Fill the tabs, and return the main tools. What one feature needs of another is here."""
        approximation, districting = Approximation(workspace), Districting(workspace)
        query = ComparingQueryTool(workspace, approximation)
        query.district_at = districting.site_at
        self._network, self._sites = NetworkPanel(workspace), SitesPanel(workspace, query)
        closures, self._rules = ClosuresPanel(workspace), RulesPanel(districting)
        scenarios, served = ScenariosPanel(workspace), ServedPanel(workspace)
        NextSitePanel(workspace, scenarios)
        AreasPanel(workspace, closures)
        research = [
            PairPanel(workspace),
            SeparatorsPanel(workspace, self._network.origin.reindex),
            *(make(workspace) for make in (PackednessPanel, WspdPanel, TreeCoverPanel)),
            OraclePanel(workspace, approximation),
            RangesPanel(workspace),
            CirclesPanel(workspace),
        ]
        for panel in (served, closures, *research):
            panel.setCollapsed(True)
        steps = {
            tr("Set up"): [self._network, self._sites],
            tr("Cover"): [
                StudyPanel(workspace),
                MoreSettingsPanel(workspace),
                CoverPanel(workspace),
                LossesPanel(workspace),
                ZonesPanel(workspace),
            ],
            tr("What if"): [scenarios, WhatIfPanel(workspace), served, closures],
            tr("Districts"): [self._rules, PlanPanel(districting)],
            tr("More"): [AnalysesPanel(workspace), *research],
        }
        for title, panels in steps.items():
            self.tabs.addTab(_page(panels), title)
        return [self._sites.edit, self._sites.query, closures.edit]

    def _hand_over(self, workspace: Workspace) -> list[QAction]:
        """Return the actions that take the work out of the dock."""
        report = ReportPanel(
            workspace, self, self._network.origin, self._rules, self._network.cost_unit
        )
        return [ExportPanel(workspace, self).export, report.report]

    def _history_and_help(self) -> list[QToolButton]:
        history = self._workspace.document.history
        self.undo = QAction(icon("mActionUndo"), tr("Undo"), self, triggered=history.undo)
        self.redo = QAction(icon("mActionRedo"), tr("Redo"), self, triggered=history.redo)
        self.help = QAction(icon("mActionHelpContents"), tr("Help"), self)
        self.help.setToolTip(tr("Open the manual at the page for this tab"))
        self.help.triggered.connect(lambda: show_help(self, manual.TABS[self.tabs.currentIndex()]))
        self._workspace.cleanup.connect(history.indexChanged, self._show_history)
        self._show_history()
        return [button(action, with_text=False) for action in (self.undo, self.redo, self.help)]

    def _show_history(self) -> None:
        history = self._workspace.document.history
        for action, step, is_possible, obstacle in (
            (self.undo, history.undoText(), history.canUndo(), tr("Nothing has been changed.")),
            (self.redo, history.redoText(), history.canRedo(), tr("Nothing has been undone.")),
        ):
            action.setEnabled(is_possible)
            action.setToolTip(as_html(f"{action.text()}\n{step if is_possible else obstacle}"))

    def _show_scenario(self) -> None:
        scenarios = self._workspace.scenarios
        name = scenarios.name.replace("&", "&&")
        self.setWindowTitle(f"Roadshed: {name}" if len(scenarios.names) > 1 else "Roadshed")

    def _status(self) -> QWidget:
        """Return the progress of background work. It keeps its room, so that nothing shifts."""
        self.progress = QProgressBar(maximum=100)
        self.cancel = QAction(icon("mTaskCancel"), tr("Cancel the background work"), self)
        self.cancel.setToolTip(tr("Stop what is running. Your roads, sites and settings are kept."))
        self.cancel.triggered.connect(lambda: self._workspace.tasks.cancel())
        status = QWidget(visible=False)
        status.setLayout(row(self.progress, button(self.cancel, with_text=False)))
        status.layout().setContentsMargins(0, 0, 0, 0)
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        policy.setRetainSizeWhenHidden(True)
        status.setSizePolicy(policy)

        since, stages = QElapsedTimer(), [""]

        def write() -> None:
            """Count the time as well, since a long step such as compiling reports no progress."""
            minutes, seconds = divmod(since.elapsed() // 1000, 60)
            text = f"{minutes}:{seconds:02} {stages[0]}" if minutes or seconds > 2 else stages[0]
            room, cut = self.progress.width() - 8, Qt.TextElideMode.ElideRight
            self.progress.setFormat(self.fontMetrics().elidedText(text, cut, room))

        clock = QTimer(status, interval=1000, timeout=write)

        def show(stage: str, done: float) -> None:
            if not stages[0]:
                since.start()
                clock.start()
            if not stage:
                clock.stop()
            stages[0] = stage
            status.setVisible(bool(stage))
            self.progress.setToolTip(as_html(stage))
            self.progress.setValue(round(100 * done))
            write()

        self._workspace.tasks.progressed.connect(show)
        return status


class _Page(QgsScrollArea):
    """Scrolls up and down, and never needs to sideways."""

    def minimumSizeHint(self) -> QSize:
        width = self.widget().minimumSizeHint().width()
        return QSize(width + self.verticalScrollBar().sizeHint().width(), 100)


def _page(panels: Sequence[Panel]) -> QWidget:
    page, content = _Page(), QWidget()
    layout = column(content, margin=2)
    layout.setSpacing(4)
    for panel in panels:
        layout.addWidget(panel, 100 * isinstance(panel, (SitesPanel, PlanPanel)))
        panel.refresh()
    layout.addStretch(1)
    page.setWidget(content)
    page.setWidgetResizable(True)
    page.setFrameShape(QFrame.Shape.NoFrame)
    return page
