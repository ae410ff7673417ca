"""The panel that says how well the present sites cover the demand."""

from __future__ import annotations

from ....protocol.operations import engine, live_call
from ...text import amount, tr
from ...widgets.figures import LiveFigures, figure_rows
from ...widgets.panels import Panel
from ...workspace import Workspace


class _Present(LiveFigures):
    def show_covers(self, covers: engine.what_if.live.Covers) -> None:
        total, counted = amount(covers["total"]), self.workspace.study.counted
        self.summary.hide()
        titles = [
            tr("In all: {count} {counted}", count=total, counted=counted),
            self.workspace.scenarios.name,
        ]
        self.figures.show_rows(titles, figure_rows(self.workspace, covers))
        self.histogram.caption = tr("Demand by trip")


class CoverPanel(Panel):
    """The figures of the current scenario."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Cover"))
        self.view = _Present(
            workspace, lambda by: live_call(engine.what_if.live.cover, by=by), self.needs_sites
        )
        self.add_rows(self.view)
