"""The panel that suggests where the next site should go."""

from __future__ import annotations

import csv
from pathlib import Path
from typing import Any

from qgis.PyQt.QtWidgets import QMenu

from ....protocol.analyses.districts import Locate, LocationLayers
from ....protocol.operations import engine
from ....protocol.reading import NO_FIELD
from ...client.job import Job
from ...client.snapshot import FEATURE_ID, Snapshot
from ...model.site_files import write_sites
from ...text import amount, percent, tr
from ...widgets.panels import GuestPanel, Panel, menu_button, plain_label
from ...workspace import Workspace
from .choice_dialogs import CurveDialog, GoalDialog

_TASK = "next site"


class NextSitePanel(GuestPanel):
    """One button, which adds the site that saves the demand most travel. Its arrow offers more."""

    def __init__(self, workspace: Workspace, host: Panel) -> None:
        super().__init__(workspace, host)
        self.suggest = self.action(
            "site",
            tr("Where should the next site go?"),
            tr("Add a site where it shortens the average trip most, beside those that show"),
            lambda: self._choose({}),
            self.needs_network,
        )
        self.several = self.action(
            "mActionOptions",
            tr("Choose several sites\N{HORIZONTAL ELLIPSIS}"),
            tr("Choose a goal, candidates and capacities, and see what each further site adds"),
            self._ask_for_goal,
            self.needs_network,
        )
        self.menu = QMenu(self, toolTipsVisible=True)
        self.menu.addAction(self.several)
        self.answer = plain_label()
        self.answer.hide()
        self.add_rows(menu_button(self.suggest, self.menu, is_split=True), self.answer)
        self.document.sites.changed.connect(self._forget)
        for signal in (workspace.networkChanged, workspace.scenarios.changed):
            signal.connect(self._outdate)
        self.refresh()

    def _forget(self, *_: object) -> None:
        self.answer.clear()
        self.answer.hide()

    def _outdate(self) -> None:
        self.workspace.tasks.cancel(_TASK)
        self._forget()

    def _ask_for_goal(self) -> None:
        dialog = GoalDialog(self, self.workspace)
        dialog.ask(
            lambda: self._choose(
                dialog.options(), dialog.candidates.currentLayer(), heeds=dialog.heeds.isChecked()
            )
        )

    def _choose(self, goal: dict[str, Any], candidates: Any = None, *, heeds: bool = True) -> None:
        """Add the sites for a ``goal``: options of `Locate`. With any, also show the curve."""
        sites, settings = self.document.shown_sites(), self.document.settings
        layer, weight = self.workspace.study.layer, self.workspace.study.weight
        labels = {site.label for site in sites}
        label = settings.label or (labels.pop() if len(labels) == 1 else settings.new_label)
        demand = None if layer is None else Snapshot(layer)
        # A table without geometries needs its columns of coordinates or nodes.
        fields = [weight] if layer is not None and layer.isSpatial() else None
        offered = None if candidates is None else Snapshot(candidates)
        sized = {"capacity": {site.id: site.capacity for site in sites}} if heeds else {}

        def ask(job: Job) -> Locate:
            return Locate(
                sites=write_sites(job, sites, **sized) if sites else None,
                candidates=offered.write(job, feature_ids=True).path if offered else None,
                candidates_id_field=FEATURE_ID if offered else None,
                candidates_capacity_field=NO_FIELD if offered and not heeds else None,
                demand=demand.write(job, fields, feature_ids=True).path if demand else None,
                demand_id_field=FEATURE_ID if demand else None,
                weight=weight,
                direction=settings.direction,
                legs=settings.legs,
                **goal,
            )

        choose = self.workspace.analysis(engine.districts.locate.locate, ask, "curve")

        def work(job: Job) -> tuple[LocationLayers, list[dict[str, str]]]:
            path = job.new_file(tr("What each further site adds"), ".csv") if goal else ""
            result = LocationLayers(**choose(job, path)["figures"])
            if demand is None:  # the ids of junctions tell nobody anything
                job.warnings.clear()
            lines = Path(path).read_text(encoding="utf-8-sig").splitlines() if path else []
            return result, list(csv.DictReader(lines))

        self.workspace.tasks.start(
            _TASK, tr("Choosing sites"), work, lambda made: self._add(*made, label)
        )

    def _add(self, result: LocationLayers, curve: list[dict[str, str]], label: str) -> None:
        sites, names = self.document.sites, []
        if result.chosen:
            self.document.history.beginMacro(tr("Add site"))
            for place in result.chosen:
                sites.add_at(place["lon"], place["lat"], label)
                site = next(own for own in sites if own.id in sites.selected)
                if place["capacity"] is not None:
                    sites.put("", [site._replace(capacity=place["capacity"])])
                names.append(site.name)
            self.document.history.endMacro()
        name = names[0] if len(names) == 1 else tr("{count} sites", count=len(names))
        means = result.mean_cost_before, result.mean_cost
        before, after = (self.workspace.cost_text(mean or 0) for mean in means)
        text = tr(
            "Added {name}. The average trip goes from {before} to {after}.",
            name=name,
            before=before,
            after=after,
        )
        if result.mean_cost_before is None:
            text = tr("Added {name}. The average trip is {cost}.", name=name, cost=after)
        elif (reached := result.unserved_before - result.unserved) > 0:
            text += " " + tr(
                "Demand that had no route to a site, and now has: {amount}.", amount=amount(reached)
            )
        if result.unserved:
            text += " " + tr(
                "Without a site, or room at one: {amount}.", amount=amount(result.unserved)
            )
        if result.covered_share is not None:
            text += " " + tr("Within the target: {share}.", share=percent(result.covered_share, 1))
        if curve:
            low, high = (amount(bound or 0) for bound in (result.lower_bound, result.upper_bound))
            doubt = tr(
                "It is not proved best: the goal's best value is {low} to {high}.",
                low=low,
                high=high,
            )
            text += " " + (tr("No choice is better.") if result.optimal else doubt)
            CurveDialog(self, self.workspace, curve).show()
        self.answer.setText(text)
        self.answer.show()
