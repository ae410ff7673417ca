"""The dock: its tabs of panels, and the progress of background work."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from qgis.gui import QgsDockWidget, QgsScrollArea
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtWidgets import QFrame, QProgressBar, QTabWidget, QVBoxLayout, QWidget

from ..compat import QAction
from ..text import tr
from ..workspace import Workspace
from .analyses_panel import AnalysesPanel
from .circles_panel import CirclesPanel
from .closures_panel import ClosuresPanel
from .export_panel import ExportPanel
from .network_panel import NetworkPanel
from .next_site_panel import NextSitePanel
from .oracle_panel import OraclePanel
from .packedness_panel import PackednessPanel
from .pair_panel import PairPanel
from .plan_panel import PlanPanel
from .ranges_panel import RangesPanel
from .regions_panel import RegionsPanel
from .separators_panel import SeparatorsPanel
from .sites_panel import SitesPanel
from .tree_cover_panel import TreeCoverPanel
from .units_panel import UnitsPanel
from .what_if_panel import WhatIfPanel
from .widgets import Panel, button, icon, row
from .wspd_panel import WspdPanel

_Panel = TypeVar("_Panel", bound=Panel)


def _tabs() -> dict[str, list[Callable[[Workspace], Panel]]]:
    return {
        tr("Map"): [NetworkPanel, SitesPanel, RegionsPanel, ExportPanel],
        tr("Analyse"): [AnalysesPanel, ClosuresPanel, WhatIfPanel, PairPanel],
        tr("Districts"): [UnitsPanel, PlanPanel, NextSitePanel],
        tr("Research"): [
            SeparatorsPanel,
            PackednessPanel,
            WspdPanel,
            TreeCoverPanel,
            OraclePanel,
            RangesPanel,
            CirclesPanel,
        ],
    }


class Dock(QgsDockWidget):
    """The first tab holds the main job, from the network to the export."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__("Roadshed")
        self.setObjectName("RoadshedDock")
        self._workspace = workspace
        self.tabs = QTabWidget(documentMode=True, tabBarAutoHide=True)
        for title, panels in _tabs().items():
            self.tabs.addTab(_page([make(workspace) for make in panels]), title)

        self.progress = QProgressBar(maximum=100)
        self.cancel = QAction(icon("mTaskCancel"), tr("Cancel the background work"), self)
        self.cancel.triggered.connect(lambda: workspace.tasks.cancel())
        self._status = QWidget(visible=False)
        self._status.setLayout(row(self.progress, button(self.cancel, with_text=False)))
        workspace.tasks.progressed.connect(self._show_progress)

        self.setWidget(QWidget())
        layout = QVBoxLayout(self.widget())
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._status)
        layout.addWidget(self.tabs)

    def panel(self, kind: type[_Panel]) -> _Panel:
        return self.findChild(kind)

    def start_with(self, source: str) -> None:
        """Show the dock and open ``source``, ready for the first click."""
        self.setUserVisible(True)
        self.panel(NetworkPanel).open_source(source, self.panel(SitesPanel).edit.trigger)

    def _show_progress(self, stage: str, done: float) -> None:
        self._status.setVisible(bool(stage))
        self.progress.setFormat(stage)
        self.progress.setValue(round(100 * done))


class _Page(QgsScrollArea):
    """Scrolls up and down, and never needs to sideways."""

    def minimumSizeHint(self) -> QSize:
        width = self.widget().minimumSizeHint().width()
        return QSize(width + self.verticalScrollBar().sizeHint().width(), 100)


def _page(panels: list[Panel]) -> QWidget:
    page, content = _Page(), QWidget()
    layout = QVBoxLayout(content)
    layout.setContentsMargins(4, 4, 4, 4)
    for panel in panels:
        layout.addWidget(panel, 100 * isinstance(panel, (SitesPanel, PlanPanel)))
        panel.refresh()
    layout.addStretch(1)
    page.setWidget(content)
    page.setWidgetResizable(True)
    page.setFrameShape(QFrame.Shape.NoFrame)
    return page
