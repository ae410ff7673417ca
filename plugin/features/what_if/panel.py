"""The panel that compares the current scenario with its baseline."""

from __future__ import annotations

from functools import partial

from ....protocol.live import State, View, Yardstick
from ....protocol.operations import Call, engine, live_call
from ...map import legends
from ...text import amount, signed, tr
from ...widgets.figures import FigureTable, LiveFigures, figure_rows, share_text
from ...widgets.panels import Panel
from ...workspace import Shading, Workspace

#: The key of the shading, which projects store.
SHADING = "change"


def _compare(by: Yardstick) -> Call[engine.what_if.live.Covers]:
    return live_call(engine.what_if.live.compare, by=by)


def _needs_baseline(panel: Panel) -> str:
    scenarios = panel.workspace.scenarios
    if len(scenarios.names) == 1:
        hint = tr(
            "Press New scenario. Then move sites or close roads, and read here who gains and "
            "who loses."
        )
    else:
        hint = "" if scenarios.baseline_name else tr("Choose a scenario to compare with.")
    return panel.needs_network() or hint


class _Comparison(LiveFigures):
    """Who gains and loses, and both scenarios' figures."""

    def show_covers(self, covers: engine.what_if.live.Covers) -> None:
        workspace, now = self.workspace, covers["outcomes"][-1]
        names = [workspace.scenarios.baseline_name or "", workspace.scenarios.name]

        def some(weight: float) -> str:
            share, counted = share_text(weight, covers["total"]), workspace.study.counted
            return f"{amount(weight)} {counted} ({share})"

        lines = [
            tr("Better off: {who}", who=some(now["gains"])),
            tr("Worse off: {who}", who=some(now["loses"])),
        ]
        self.summary.setText("\n".join(lines))
        self.figures.show_rows(["", *names], figure_rows(workspace, covers))
        self.histogram.caption = tr("Outline: {name}", name=names[0])
        if least := workspace.cover.least_change:
            tip = tr("A change of under {cost} counts as none.", cost=workspace.cost_text(least))
            self.summary.setToolTip(tip)


class _Served(LiveFigures):
    """What each site serves in both scenarios, the greatest change first."""

    def show_covers(self, covers: engine.what_if.live.Covers) -> None:
        old, new = (own["by_site"] for own in covers["outcomes"])
        baseline = self.workspace.scenarios.baseline
        sites = [*(baseline.sites if baseline else ()), *self.workspace.document.sites]
        names = {site.id: site.name for site in sites}
        rows = [(names.get(key, key), old.get(key, 0), new.get(key, 0)) for key in {**old, **new}]
        rows.sort(key=lambda row: (-abs(row[2] - row[1]), -row[2]))
        self.summary.hide()
        self.histogram.hide()
        self.figures.show_rows([tr("Site"), tr("Before"), tr("Now"), tr("Change")], rows)


def _served_texts(row: tuple[str, float, float]) -> list[str]:
    name, old, new = row
    return [name, amount(old), amount(new), signed(new - old)]


class ServedPanel(Panel):
    """How the demand shifts among the sites."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Demand of each site"))
        table = FigureTable(4, _served_texts)
        self.view = _Served(workspace, _compare, partial(_needs_baseline, self), table)
        self.add_rows(self.view)


class WhatIfPanel(Panel):
    """Keeps the engine's baseline up to date, and offers the shading of the change."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, tr("Comparison"))
        self.comparison = _Comparison(workspace, _compare, partial(_needs_baseline, self))
        self.add_rows(self.comparison)
        # Another network may count the baseline's delays in another unit.
        for signal in (workspace.scenarios.changed, workspace.networkChanged):
            signal.connect(self._follow)

    def _follow(self) -> None:
        workspace, baseline = self.workspace, self.workspace.scenarios.baseline
        sites, marks, areas = baseline.state() if baseline else State([], [])
        call = live_call(engine.what_if.live.set_baseline, sites=sites, marks=marks, areas=areas)
        workspace.mirror.set_state(call)
        if baseline:
            workspace.shadings[SHADING] = Shading(tr("Change"), self._frame, legend=legends.change)
        elif workspace.shadings.pop(SHADING, None):
            workspace.show_shading(SHADING, False)
        workspace.refresh()

    def _frame(self, view: View) -> Call[engine.live.raster.Frame]:
        label, least = self.document.settings.label, self.workspace.cover.least_change
        return live_call(
            engine.what_if.live.difference,
            view=view,
            label=label,
            least_change=least,
            shown_size=self.workspace.cover.shown_size,
        )
