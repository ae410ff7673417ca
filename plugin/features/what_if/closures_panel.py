"""The panel that closes and reopens roads."""

from __future__ import annotations

from typing import Any

from ....protocol.operations import engine, live_call
from ...text import tr
from ...widgets.panels import Panel, button, plain_label, row
from ...workspace import Workspace
from .closure_tool import ClosureTool


class ClosuresPanel(Panel):
    """The closure tool, and how many roads are closed."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Closed roads and areas"))
        self._lost = 0
        self.roads = workspace.closed_roads
        self.tool = ClosureTool(workspace, self.roads)
        self.edit = self.tool_action(
            "closure",
            tr("Close road"),
            tr("Click a road to close it to through traffic, and again to reopen it"),
            self.tool,
            self.document.closures.unreadable,
        )
        self.reopen = self.action(
            "mActionDeleteSelected",
            tr("Reopen all"),
            tr("Reopen every closed road"),
            lambda: self.document.set_closed(tr("Reopen all roads"), []),
            lambda: "" if self.document.closed else tr("No road is closed."),
        )
        self.summary = plain_label()
        self.add_rows(row(self.summary, button(self.reopen), stretch=[1]))
        self.document.closures.changed.connect(self._follow)
        workspace.networkChanged.connect(self._draw)

    def refresh(self) -> None:
        super().refresh()
        lines = [tr("Closed roads: {count}", count=len(self.document.closed) - self._lost)]
        if self._lost:
            lines.append(tr("Closures on no road of this network: {count}", count=self._lost))
        problem = self.document.closures.unreadable()
        self.summary.setText(problem or "\n".join(lines))

    def _follow(self) -> None:
        self._lost = 0
        if problem := self.document.closures.unreadable():
            self.workspace.messages.warn(tr("No road is closed. {cause}", cause=problem))
            self.workspace.canvas.unsetMapTool(self.tool)
        self._draw()

    def _draw(self) -> None:
        marks = self.document.closed

        def show(lines: list[Any]) -> None:
            if marks == self.document.closed:
                self.roads.show_roads(marks[: len(lines)], lines)
                self._lost = sum(line is None for line in lines)
                self.refresh()

        if marks and self.workspace.network:
            self.workspace.ask(
                live_call(engine.what_if.live_closures.lines, marks=marks), show, key="closed"
            )
        else:
            show([])
