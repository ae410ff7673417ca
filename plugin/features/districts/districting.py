"""The dock's plan of districts: what is saved of it, and keeping it measured."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from qgis.PyQt.QtCore import QObject, QPoint, pyqtSignal

from ....protocol.analyses.districts import Districts
from ....protocol.live import View
from ....protocol.operations import Call, engine, job_call, live_call
from ...client.job import Job
from ...client.snapshot import Snapshot
from ...map.picture import Viewpoint
from ...model.checks import by_id
from ...model.document import Entry
from ...model.layers import vector_layer
from ...model.site_files import write_sites
from ...model.sites import Change, Site
from ...text import tr
from ...widgets.dialogs import ask_first, usual_field
from ...workspace import Workspace
from .plans import IS_SAVED_PLAN, BySite, Plan, SavedPlan

#: The name of the project's entry, of the shading, and of the task.
NAME = "districts"
#: The label of centres that Roadshed places.
CENTRE_LABEL = "district"
#: Plan files are large, so undoing past this many plans measures the plan again.
_PLAN_FILES = 3
#: The id fields that are taken at first, in lower case and in order of preference.
_USUAL_IDS = ("id", "geoid", "geoid20", "geoid10")
_Ask = Callable[[Job], Districts]


class Districting(QObject):
    """One for each workspace. `entry` is the truth, and `plan` is made again when it is stale."""

    #: The entry, the plan or its figures changed.
    changed = pyqtSignal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.workspace, self.document = workspace, workspace.document
        #: The plan for the sites that show, and the category under which it is kept.
        self.entry, self._key = SavedPlan(), ""
        self.plan: Plan | None = None
        #: Those of `plan`, once the engine has answered.
        self.figures: engine.districts.live.PlanFigures | None = None
        #: The Districts tab shows.
        self.is_watched = False
        self._is_applying = False
        self._files: list[str] = []
        self.stored = Entry(self.document, NAME, 2, plans=by_id(IS_SAVED_PLAN))
        self.stored.changed.connect(self._load)
        self.document.settingsChanged.connect(self._pick)
        workspace.study.changed.connect(self._pick)
        workspace.study.chosen.connect(self._follow_weight)
        workspace.networkChanged.connect(self._on_network)
        workspace.rested.connect(self.catch_up)

    # What there is

    def layer(self) -> Any:
        return vector_layer(self.entry.layer)

    def lacks_layer(self) -> bool:
        layer = self.layer()
        return self.entry.layer is not None and not (layer is not None and layer.isValid())

    def centres(self) -> list[Site]:
        return self.document.shown_sites()

    def is_current(self) -> bool:
        """Tell whether `plan` was measured with the sites and choices as they are now."""
        return self.plan is not None and self.plan.basis == self._basis(self.entry)

    def frame(self, view: View) -> Call[engine.live.raster.Frame]:
        if self.plan is None:
            return live_call(engine.districts.live.blank_frame, view=view)
        return live_call(
            engine.districts.live.frame,
            view=view,
            colours=dict(self.document.shown_colours()),
            plan_file=self.plan.file,
            district=self.plan.district,
            locked=self.plan.locked,
        )

    def unit_at(self, pixel: QPoint, done: Callable[[Plan, int | None], object]) -> bool:
        """Call ``done`` with the row of the unit under a pixel. Return False if no plan shows."""
        plan, view = self.plan, Viewpoint.of(self.workspace.screen).view
        if plan is None or not self.workspace.shows(NAME):
            return False

        def found(units: Any) -> None:
            if self.plan and self.plan.file == plan.file:
                done(self.plan, int(units[0]) if len(units) else None)

        path = [[view.density * pixel.x(), view.density * pixel.y()]]
        under = engine.districts.live.units_under
        call = live_call(under, view=view, plan_file=plan.file, path=path, radius=0)
        self.workspace.ask(call, found, key="unit")
        return True

    def site_at(self, pixel: QPoint, done: Callable[[str | None], object]) -> bool:
        """Likewise, with the id of the site whose district is there."""

        def found(plan: Plan, unit: int | None) -> None:
            is_in = unit is not None and plan.district[unit] >= 0
            done(plan.sites[plan.district[unit]] if is_in else None)

        return self.unit_at(pixel, found)

    # Changes, each one step of the history

    def choose(self, **choices: Any) -> None:
        """Change the entry's rules."""
        if (entry := self.entry._replace(**choices)) != self.entry:
            self._record(tr("Change the districts' rules"), entry, self.plan, self.plan)

    def use_id_field(self, field: str) -> None:
        """Name the units by another field, in the plan too."""
        entry, layer = self.entry, self.layer()
        if not entry.members or layer is None:
            self.choose(id_field=field)
            return
        snapshot, fields = Snapshot(layer), [entry.id_field, field]
        kept = [*fields, "id"] if layer.isSpatial() else None

        def read(job: Job) -> list[list[str]]:
            path = snapshot.write(job, kept).path
            return job.call(job_call(engine.districts.jobs.unit_ids, path=path, fields=fields))

        def rename(ids: list[list[str]]) -> None:
            new = dict(zip(*ids))

            def renamed(units: list[str]) -> list[str]:
                return [new[unit] for unit in units if unit in new]

            if self.entry == entry:
                self.choose(**entry.with_unit_ids(renamed)._replace(id_field=field)._asdict())

        self.workspace.tasks.start(NAME, tr("Reading the layer"), read, rename, self.changed.emit)

    def commit_stroke(self, text: str, plan: Plan, before: Plan) -> None:
        """Make a plan that was edited by hand the entry's. Undoing it brings ``before`` back."""
        moved = (plan.units[row] for row in np.flatnonzero(plan.district != before.district))
        entry = self.entry._replace(painted=sorted({*self.entry.painted, *moved}))
        self._commit(text, entry, plan, before)

    def balance(self) -> None:
        """Balance, once the user has said what becomes of other units or of work done by hand."""
        entry, title, study = self.entry, tr("Balance districts"), self._for_study(self.entry)
        if study.layer == entry.layer:
            self._balance()
            return
        answers: dict[str, Callable[[], object]] = {
            tr("Replace the plan"): partial(self._solve, title, study, None)
        }
        if not self.lacks_layer():
            answers[tr("Keep its units")] = self._balance
        question = tr("This plan divides other units than the study's demand. Replace it?")
        ask_first(self.workspace, question, answers)

    def load_plan(self, path: str) -> None:
        load = partial(self._solve, tr("Load districts"), self.entry, path)
        self._if_replaceable(self.entry.painted, load)

    def place_centres(self, count: int) -> None:
        """Replace the sites of `CENTRE_LABEL` by ``count`` new ones, and balance around them."""
        sites, network = self.document.sites, self.workspace.network_source()
        old = [site.id for site in sites if site.label == CENTRE_LABEL]
        entry = self._for_study(self.entry).emptied()
        tables = self.tables(entry, [])

        def work(job: Job) -> list[list[float]]:
            asked = replace(tables(job), count=count).values()
            return job.call(job_call(engine.districts.jobs.centres, network=network, options=asked))

        def done(places: list[list[float]]) -> None:
            self.document.history.beginMacro(tr("Place centres"))
            sites.remove(old)
            sites.load(
                Site(f"D{n}", tr("District {number}", number=n), CENTRE_LABEL, lon, lat)
                for n, (lon, lat) in enumerate(places, 1)
            )
            self.document.change(label=CENTRE_LABEL)
            self._record("", entry, None, self.plan)
            self.document.history.endMacro()
            self.balance()

        start = partial(self.workspace.tasks.start, NAME, tr("Placing the centres"), work, done)
        if old:
            question = tr("Replace the centres that were placed before, and their plan?")
            ask_first(self.workspace, question, {tr("Replace"): start})
        else:
            start()

    def adopt(self) -> None:
        """Take the plan as it stands for the one in force."""
        names = {site.id: site.name for site in self.centres()}
        entry = self.entry._replace(in_force=self._known(self.entry.members), former_names=names)
        self._record(tr("Set the plan in force"), entry._replace(painted=[]), self.plan, self.plan)

    def load_in_force(self, source: Callable[[Job], dict[str, Any]], field: str = "") -> None:
        """Read the plan in force, and show it. Without sites, its districts get centres.

        ``source`` gives the options of `Districts` that say where it is, perhaps in a ``field``.
        """
        entry, old, sites = self.entry, self.centres(), self.document.sites
        tables, network = self.tables(entry, old, more=[field]), self.workspace.network_source()
        title, read = tr("Set the plan in force"), engine.districts.jobs.plan_in_force

        def work(job: Job) -> engine.districts.jobs.PlanInForce:
            asked = replace(tables(job), **source(job)).values()
            found = job.call(job_call(read, network=network, options=asked))
            job.warnings.clear()  # the panel shows how the plan stands
            return found

        def done(found: engine.districts.jobs.PlanInForce) -> None:
            members = found["members"]
            self.document.history.beginMacro(title)
            if not old:
                new = [
                    Site(key, key, CENTRE_LABEL, at[0], at[1])
                    for key, at in found["places"].items()
                ]
                key_of = dict(zip(found["places"], sites.ids_for(new)))
                members = {key_of.get(key, key): units for key, units in members.items()}
                sites.load(new)
                self.document.change(label=CENTRE_LABEL)
            names = {site.id: site.name for site in self.centres()}
            loaded = entry.emptied()._replace(in_force=members, former_names=names)
            self._record("", loaded._replace(members=self._known(members)), None, self.plan)
            self.document.history.endMacro()
            self.workspace.show_shading(NAME)

        self._if_replaceable(
            entry.painted, partial(self.workspace.tasks.start, NAME, title, work, done)
        )

    def _balance(self) -> None:
        entry, title = self.entry, tr("Balance districts")
        locked = {unit for units in self._known(entry.locks).values() for unit in units}
        if entry.method == "stable":
            solve = partial(self._solve, title, entry._replace(locks={}), None)
            self._if_replaceable([*{*locked, *entry.painted}], solve)
            return
        loose = set(entry.painted) - locked
        held = {
            site: [unit for unit in units if unit in loose or unit in locked]
            for site, units in entry.members.items()
        }
        lock = partial(self._solve, title, entry._replace(locks=held), None)
        solve = partial(self._solve, title, entry, None)
        self._if_replaceable([*loose], solve, {tr("Lock them first"): lock})

    def _if_replaceable(
        self,
        by_hand: list[str],
        replace_them: Callable[[], object],
        others: dict[str, Callable[[], object]] | None = None,
    ) -> None:
        if by_hand:
            question = tr(
                "Units that you placed by hand: {count}. The new plan may move them.",
                count=len(by_hand),
            )
            ask_first(
                self.workspace, question, {**(others or {}), tr("Let them move"): replace_them}
            )
        else:
            replace_them()

    def _commit(self, text: str, entry: SavedPlan, plan: Plan, before: Plan | None) -> None:
        entry = entry._replace(members=plan.by_site(), locks=plan.by_site(plan.locked))
        self._record(text, entry, plan, before)

    def show(self, plan: Plan | None) -> None:
        """Draw and measure a plan, which need not be the entry's yet."""
        if plan is None or self.plan is None or plan.sites != self.plan.sites:
            self.figures = None
        self.plan = plan

        def measured(figures: engine.districts.live.PlanFigures) -> None:
            if plan and self.plan and plan.file == self.plan.file:
                self.figures = figures
                self.changed.emit()

        if plan:
            call = live_call(
                engine.districts.live.figures, plan_file=plan.file, district=plan.district
            )
            self.workspace.ask(call, measured, key="district figures")
        if self.workspace.shows(NAME):
            self.workspace.redraw()
        self.changed.emit()

    def catch_up(self) -> None:
        """Measure the entry's plan again if it is stale and someone is looking."""
        is_seen = self.is_watched or self.workspace.shows(NAME)
        if not (is_seen and self.entry.members and self.workspace.network):
            return
        if self.is_current() or self.workspace.tasks.is_running(NAME):
            return
        entry = self.entry
        if self.lacks_layer() or not self._known(entry.members):
            self.show(None)
            return

        def done(plan: Plan) -> None:
            if self.entry == entry:
                self.show(plan)
            self.catch_up()

        title = tr("Measuring the districts")
        self._make_plan(title, entry, self.as_it_stands(), done, is_quiet=True)

    # Jobs

    def as_it_stands(self, *, every_field: bool = False) -> _Ask:
        """Return what makes a job take the plan as it is."""
        members = self._known(self.entry.members)
        return self._with_rules(self.entry, members, every_field=every_field)

    def tables(
        self,
        entry: SavedPlan,
        centres: list[Site],
        *,
        every_field: bool = False,
        more: Sequence[str] = (),
    ) -> _Ask:
        """Capture the state now; the result writes the centres and the units for a job."""
        layer, settings = vector_layer(entry.layer), self.document.settings
        sizes = {site.id: entry.size_of(site) for site in centres}
        sized = {entry.sizing: sizes} if entry.sizing else {}
        snapshot = None if layer is None else Snapshot(layer)
        # A table without geometry needs its coordinate columns.
        is_whole = every_field or (layer is not None and not layer.isSpatial())
        fields = None if is_whole else [entry.id_field or "id", entry.weight, *more]
        return lambda job: Districts(
            sites=write_sites(job, centres, **sized) if centres else None,
            demand=snapshot.write(job, fields).path if snapshot else None,
            demand_id_field=entry.id_field or None,
            weight=entry.weight or None,
            direction=settings.direction,
            legs=settings.legs,
            deviation=entry.deviation,
            neighbours="road" if entry.by_road else "border",
        )

    def _with_rules(
        self, entry: SavedPlan, plan: BySite | str | None, *, every_field: bool = False
    ) -> _Ask:
        more, unit = [entry.keep_together, *entry.tallies], self.document.unit
        tables = self.tables(entry, self.centres(), every_field=every_field, more=more)
        is_priced, miles = (
            entry.in_force and entry.method == "balanced",
            self.document.settings.miles,
        )
        colours, locks = dict(self.document.shown_colours()), self._known(entry.locks)
        return lambda job: replace(
            tables(job),
            method=entry.method,
            from_plan=entry.in_force or None,
            former_names=entry.former_names,
            change_price=entry.price(unit) if is_priced else None,
            hold_sites=entry.hold_sites,
            compact=entry.compact,
            limit=entry.limits.get(unit),
            keep_together=entry.keep_together or None,
            tally=entry.tallies,
            shown_unit="mi" if miles and unit == "m" else "",
            sites_share_field="share" if entry.sizing == "share" else None,
            plan=plan,
            locks=locks,
            colours=colours,
        )

    def _solve(self, title: str, entry: SavedPlan, start: str | None) -> None:
        def done(plan: Plan) -> None:
            self._commit(title, entry._replace(painted=[]), plan, self.plan)
            self.workspace.show_shading(NAME)

        self._make_plan(title, entry, self._with_rules(entry, start), done, is_quiet=False)

    def _make_plan(
        self,
        title: str,
        entry: SavedPlan,
        ask: _Ask,
        done: Callable[[Plan], None],
        *,
        is_quiet: bool,
    ) -> None:
        file, basis = self.workspace.scratch.new_path(), self._basis(entry)
        make, network = engine.districts.jobs.editable_plan, self.workspace.network_source()

        def work(job: Job) -> Plan:
            made = job.call(job_call(make, network=network, options=ask(job).values(), output=file))
            if is_quiet:  # the panel shows the same without interrupting
                job.warnings.clear()
            return Plan(file=file, basis=basis, **made)

        def made(plan: Plan) -> None:
            self._files.append(file)
            done(plan)
            shown = self.plan.file if self.plan else None
            for old in [old for old in self._files[:-_PLAN_FILES] if old != shown]:
                self._discard(old)

        self.workspace.tasks.start(NAME, title, work, made)

    def _known(self, by_site: BySite) -> BySite:
        return {site.id: by_site[site.id] for site in self.centres() if site.id in by_site}

    def _basis(self, entry: SavedPlan) -> Any:
        settings = self.document.settings
        choices = entry.yardstick()
        network = self.workspace.fingerprint, self.document.closed, self.workspace.areas.rows
        return network, settings.direction, settings.legs, choices, self.centres()

    # The entry

    def _record(self, text: str, entry: SavedPlan, plan: Plan | None, before: Plan | None) -> None:
        key, old = self._key, self._plans().get(self._key)
        if not self.stored.may_change():
            self.changed.emit()  # puts the controls back
            return
        redo, undo = partial(self._apply, key, entry, plan), partial(self._apply, key, old, before)
        self.document.history.push(Change(text, redo, undo))

    def _apply(self, key: str, entry: SavedPlan | None, plan: Plan | None) -> None:
        self.workspace.tasks.cancel(NAME)  # its result would overwrite this change
        self._keep({**self._plans(), key: entry})
        if key == self._key:
            self.show(plan if plan and plan.file in self._files else None)
        self.catch_up()

    def _plans(self) -> dict[str, SavedPlan]:
        """Return the plans by category, with "" for that of all sites."""
        return {
            key: SavedPlan.restored(own)
            for key, own in self.stored.content.get("plans", {}).items()
        }

    def _keep(self, plans: Mapping[str, SavedPlan | None]) -> None:
        kept = {key: plan._asdict() for key, plan in plans.items() if plan}
        self._is_applying = True
        self.stored.keep({"plans": kept} if kept else None)
        self._is_applying = False
        self._pick()

    def _pick(self, *_: object) -> None:
        """Take up the plan for the sites that show. One without districts follows the study."""
        plans, key = self._plans(), self.document.settings.label or ""
        if key not in plans:  # all sites and those of their only category are the same
            ids = {site.id for site in self.centres()}
            key = next(
                (other for other, own in plans.items() if ids and ids == {*own.members}), key
            )
        entry = plans.get(key, SavedPlan())
        self.entry = entry if entry.members else self._for_study(entry)
        if key != self._key:
            self._key = key
            self.workspace.tasks.cancel(NAME)
            self.show(None)
        self.changed.emit()

    def _for_study(self, entry: SavedPlan) -> SavedPlan:
        """Return an entry's rules for the study's demand."""
        layer, weight = self.workspace.study.layer, self.workspace.study.weight or ""
        if (key := None if layer is None else layer.id()) != entry.layer:
            entry = entry.emptied()._replace(layer=key, id_field=usual_field(layer, *_USUAL_IDS))
            entry = entry._replace(keep_together="", tallies=[])
        return entry._replace(weight=weight)

    def _follow_weight(self) -> None:
        """Weigh the plans that divide the study's layer by its field."""
        old = self._plans()
        new = {key: self._for_study(plan) for key, plan in old.items()}
        if (plans := {k: new[k] if new[k].layer == old[k].layer else old[k] for k in old}) != old:
            self._keep(plans)

    def _load(self) -> None:
        """Take up the plans of a project or a scenario. Unusable ones are left in it."""
        if self._is_applying:
            return
        if self.stored.unreadable():
            self.workspace.messages.warn(
                tr("This project's districts are damaged, or need a newer Roadshed.")
            )
        self.workspace.tasks.cancel(NAME)
        self._pick()
        self.show(None)

    def _on_network(self) -> None:
        self.workspace.tasks.cancel(NAME)
        self.show(None)
        for file in list(self._files):
            self._discard(file)

    def _discard(self, file: str) -> None:
        """Delete a plan file, once the engine has answered the calls that may still name it."""
        self._files.remove(file)
        self.workspace.live.request(partial(self.workspace.scratch.discard, file), lambda _: None)
