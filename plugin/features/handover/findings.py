"""All that a report says, in words. It is put together while the state is the measured one."""

from __future__ import annotations

import collections
import statistics
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from qgis.PyQt.QtCore import QDate, QLocale

from ....protocol.operations import engine
from ....protocol.sources import AreaRow
from ...client import preferences
from ...model.layers import vector_layer
from ...model.scenarios import Scenario
from ...model.sites import Site
from ...text import amount, number, percent, signed, tr, unbroken
from ...widgets.depth_tables import Table, loss_caption, loss_table, zone_caption, zone_table
from ...widgets.figures import share_text
from ...workspace import Workspace

#: A list in a sentence names so many things, and counts the rest.
_MOST_NAMED = 12


class Origin(Protocol):
    """How the open network was made."""

    @property
    def recipe(self) -> dict[str, Any]: ...
    @property
    def speed_factor(self) -> float: ...
    @property
    def has_profile(self) -> bool: ...


class PlanRules(Protocol):
    """The rules of the plan of districts that shows."""

    @property
    def tallies(self) -> list[str]: ...
    def is_of_study(self) -> bool: ...
    def in_words(self) -> str: ...


class Findings(NamedTuple):
    """The words and figures of one report."""

    subtitle: str
    #: What the figures count, such as "people".
    counted: str
    #: The names of the scenarios that `covers` is of. The last is the present one.
    scenarios: list[str]
    covers: engine.what_if.live.Covers
    #: What the last scenario has that the first has not, and so on.
    differences: list[tuple[str, str]]
    #: By site id, in the order of their numbers.
    numbers: dict[str, str]
    names: dict[str, str]
    #: The titles of the figures of a site, and each site's texts for them.
    columns: list[str]
    figures: dict[str, list[str]]
    #: The same for each site that only the first scenario has, after its name.
    taken_away: list[list[str]]
    #: The fields that are summed for each district.
    tallies: list[str]
    assumptions: list[tuple[str, str]]
    #: Those of the layers that the demand and the sites come from.
    credits: list[str]
    #: Further tables, each with its heading and its caption.
    tables: list[tuple[str, str, Table]]

    def numbered(self) -> dict[str, str]:
        """Return each site's number on the maps and its name, by its id."""
        return {key: f"{number}. {self.names[key]}" for key, number in self.numbers.items()}


def findings(
    workspace: Workspace,
    origin: Origin,
    compared: list[Scenario],
    answers: dict[str, Any],
    plan: PlanRules | None,
) -> Findings:
    """Put the engine's ``answers`` into words."""
    sites = sorted(workspace.document.shown_sites(), key=lambda site: _natural(_name(site)))
    date = QLocale().toString(QDate.currentDate(), tr("d MMMM yyyy"))
    has_name = len(workspace.scenarios.names) > 1
    scenario = [compared[-1].name] * has_name
    if len(compared) > 1:
        both = {"now": compared[-1].name, "before": compared[0].name}
        scenario = [tr("{now}, compared with {before}", **both)]
    columns, figures, taken_away = _site_figures(workspace, sites, compared, answers)
    rules = [(tr("Districts"), plan.in_words())] if plan else []
    found = Findings(
        subtitle=" \N{MIDDLE DOT} ".join([*scenario, date]),
        counted=workspace.study.counted,
        scenarios=[own.name for own in compared],
        covers=answers["covers"],
        differences=_differences(workspace, compared, answers) if len(compared) > 1 else [],
        numbers={site.id: str(place) for place, site in enumerate(sites, 1)},
        names={site.id: _name(site) for site in sites},
        columns=columns,
        figures=figures,
        taken_away=taken_away,
        tallies=plan.tallies if plan else [],
        assumptions=[*_roads(workspace, origin), *rules, *_rules(workspace, sites, answers)],
        credits=_credits(workspace),
        tables=[],
    )
    return found._replace(tables=_tables(workspace, answers, found.numbered()))


def listed(names: Iterable[str]) -> str:
    """Join names, count those that repeat, and count the rest if there are many."""
    counts = collections.Counter(names)
    texts = [
        name if n == 1 else f"{name} ({n}\N{MULTIPLICATION SIGN})" for name, n in counts.items()
    ]
    if len(texts) > _MOST_NAMED + 1:
        texts[_MOST_NAMED:] = [tr("and {count} more", count=len(texts) - _MOST_NAMED)]
    return "; ".join(texts)


def _credits(workspace: Workspace) -> list[str]:
    layers = [workspace.study.layer, *map(vector_layer, workspace.followed.readings())]
    return [text for layer in layers if layer is not None for text in layer.metadata().rights()]


def _tables(
    workspace: Workspace, answers: dict[str, Any], names: dict[str, str]
) -> list[tuple[str, str, Table]]:
    tables = []
    if "zones" in answers:
        table = zone_table(workspace, answers["zones"])
        tables.append((tr("Cover by zone"), zone_caption(workspace), table))
    if len(answers.get("losses", ())) > 1:
        table = loss_table(workspace, answers["losses"], names)
        tables.append((tr("If a site is lost"), loss_caption(workspace), table))
    return tables


def _name(site: Site) -> str:
    return site.name.strip() or site.id


def _natural(name: str) -> list[str]:
    """Sort "Station 9" before "Station 10"."""
    return [word.zfill(12) if word.isdigit() else word for word in name.casefold().split()]


def _site_figures(
    workspace: Workspace, sites: list[Site], compared: list[Scenario], answers: dict[str, Any]
) -> tuple[list[str], dict[str, list[str]], list[list[str]]]:
    own: engine.handover.figures.SiteFigures = answers["sites"]
    covers, text = answers["covers"], workspace.cost_text
    before, now = (covers["outcomes"][end]["by_site"] for end in (0, -1))
    has_change = len(compared) > 1 and not workspace.document.settings.limit
    has_length = not workspace.is_schematic
    columns = [
        tr("Served ({counted})", counted=workspace.study.counted),
        *[tr("Change from {name}", name=compared[0].name)] * has_change,
        *(
            tr("Of these within {target}", target=unbroken(text(cost)))
            for cost in covers["targets"]
        ),
        *[tr("Roads served")] * has_length,
    ]

    def figures(key: str) -> list[str]:
        served, change = own["demand"].get(key, 0.0), now.get(key, 0) - before.get(key, 0)
        return [
            amount(served),
            *[signed(change)] * has_change,
            *(share_text(within.get(key, 0.0), served) for within in own["within"]),
            *[workspace.length_text(own["length"].get(key, 0.0))] * has_length,
        ]

    present = {site.id: figures(site.id) for site in sites}
    gone = [site for site in compared[0].sites if site.id in before and site.id not in present]
    return columns, present, [[_name(site), *figures(site.id)] for site in gone] * has_change


def _differences(
    workspace: Workspace, compared: list[Scenario], answers: dict[str, Any]
) -> list[tuple[str, str]]:
    label = workspace.document.settings.label
    old, new = (
        {site.id: site for site in own.sites if site.on and label in (None, site.label)}
        for own in compared
    )
    both = [(old[key], site) for key, site in new.items() if key in old]
    roads_before, roads_now = answers["closed before"], answers["closed"]
    marks_before, marks_now = (own.closed for own in compared)
    areas_before, areas_now = (own.areas for own in compared)
    text = workspace.cost_text
    changes = {
        tr("Sites added"): [_name(site) for key, site in new.items() if key not in old],
        tr("Sites taken away"): [_name(site) for key, site in old.items() if key not in new],
        tr("Sites moved"): [_name(now) for then, now in both if then.place != now.place],
        tr("Delays changed"): [
            f"{_name(now)}: {text(then.delay)} \N{RIGHTWARDS ARROW} {text(now.delay)}"
            for then, now in both
            if then.delay != now.delay
        ],
        tr("Staff changed"): [
            f"{_name(now)}: {amount(then.staff)} \N{RIGHTWARDS ARROW} {amount(now.staff)}"
            for then, now in both
            if then.staff != now.staff
        ],
        tr("Areas added"): _area_names(areas_now, areas_before),
        tr("Areas taken away"): _area_names(areas_before, areas_now),
        tr("Roads closed"): _road_names(roads_now, marks_now, marks_before),
        tr("Roads reopened"): _road_names(roads_before, marks_before, marks_now),
    }
    rows = [(title, listed(names)) for title, names in changes.items() if names]
    covers, counted = answers["covers"], workspace.study.counted
    for title, key in ((tr("Better off"), "gains"), (tr("Worse off"), "loses")):
        weight = covers["outcomes"][-1][key]
        rows.append((title, f"{amount(weight)} {counted} ({share_text(weight, covers['total'])})"))
    return rows


def _area_names(areas: Sequence[AreaRow], but: Sequence[AreaRow] = ()) -> list[str]:
    others = set(but)
    return [
        tr("Closed area")
        if own.factor is None
        else tr("Area with {factor} times the cost", factor=amount(own.factor))
        for own in areas
        if own not in others
    ]


def _road_names(names: Sequence[str | None], marks: Sequence[Any], but: Any = ()) -> list[str]:
    unnamed = tr("a road without a name")
    return [
        own or unnamed for own, mark in zip(names, marks) if own is not None and mark not in but
    ]


def _roads(workspace: Workspace, origin: Origin) -> list[tuple[str, str]]:
    document, network = workspace.document, workspace.network
    if network is None:
        return []
    sizes = {key: number(network[key]) for key in ("nodes", "edges")}  # type: ignore[literal-required]
    source = [
        tr(
            "{name}, with {nodes} junctions and {edges} stretches of road.",
            name=network["name"],
            **sizes,
        ),
        network["credit"],
        tr("The town is synthetic.") * network["synthetic"],
        tr("The graph has no coordinates, so the maps are schematic.") * network["schematic"],
    ]
    measures = {
        "s": tr(
            "Travel time on the fastest route. Times are modelled, and not measured in traffic."
        ),
        "m": tr("Length of the shortest route."),
    }
    rows = [
        (tr("Roads"), " ".join(filter(None, source))),
        (
            tr("Measure"),
            measures.get(
                network["unit"], tr("The costs that the source gives, which state no unit.")
            ),
        ),
    ]
    mode, options = document.settings.mode, origin.recipe.get("options", {})
    travel = []
    if origin.has_profile or options.keys() - {"cost_unit"}:
        modes = {"walk": tr("On foot."), "bike": tr("By bicycle."), "drive": tr("By car.")}
        travel.append({**modes, "emergency": tr("By emergency vehicle.")}.get(mode, mode))
    if origin.has_profile and document.own_profile:
        travel.append(tr("The travel profile was edited or calibrated for this project."))
    elif origin.has_profile and (file := preferences.setting(preferences.profile_setting(mode))):
        travel.append(tr("The travel profile is {file}.", file=Path(file).name))
    elif origin.has_profile:
        travel.append(tr("Speeds, delays and access follow Roadshed's standard profile."))
    elif network["unit"] == "s" and options.get("speed_field"):
        travel.append(tr("Speeds come from the field {field}.", field=options["speed_field"]))
    else:
        travel.append(tr("Each road has the cost that its source gives."))
    if origin.speed_factor != 1 and network["unit"] == "s":
        travel.append(
            tr("All speeds are {share} of the usual.", share=percent(origin.speed_factor, 0))
        )
    return [*rows, (tr("Travel"), " ".join(travel))]


def _rules(
    workspace: Workspace, sites: list[Site], answers: dict[str, Any]
) -> list[tuple[str, str]]:
    document, study, text = workspace.document, workspace.study, workspace.cost_text
    settings, none = document.settings, tr("None.")
    direction = [
        tr("Trips go to the sites.")
        if settings.direction == "to-site"
        else tr("Trips start at the sites."),
        tr("The straight way between each place and its road is counted.")
        if settings.legs
        else tr("The way between each place and its road is not counted."),
    ]
    if study.layer is None:
        demand = tr("Each junction of the roads counts once. The figures do not count people.")
    elif study.weight:
        demand = tr(
            "The layer {name}, weighted by {field}.", name=study.layer.name(), field=study.weight
        )
    else:
        demand = tr("The layer {name}. Each place counts once.", name=study.layer.name())
    is_response = settings.direction == "from-site" and document.unit == "s"
    no_turnout = tr("None. The times include no call handling and no turnout.")
    count = number(len(sites))
    of_label = tr("{count}, of the category {name}.", count=count, name=settings.label)
    rows = [
        (tr("Direction"), " ".join(direction)),
        (tr("Sites"), of_label if settings.label else count),
        (tr("Delays"), _delays(workspace, sites) or (no_turnout if is_response else none)),
        (tr("Demand"), demand),
        (tr("Closed roads"), listed(_road_names(answers["closed"], document.closed)) or none),
    ]
    areas = workspace.areas
    if areas.rows or areas.problem:
        lines = [listed(_area_names(areas.rows)), areas.problem]
        if areas.layer is not None:
            lines.append(tr("They include the layer {name}.", name=areas.layer.name()))
        rows.append((tr("Closed or slow areas"), "\n".join(filter(None, lines))))
    if settings.need > 1 or any(site.staff != 1 for site in sites):
        usual = statistics.mode(site.staff for site in sites)
        others = listed(f"{_name(s)}: {amount(s.staff)}" for s in sites if s.staff != usual)
        said = {"need": settings.need, "staff": amount(usual)}
        staff = tr("A place needs {need}. Each site sends {staff}.", **said)
        if others:
            staff = tr(
                "A place needs {need}. Each site sends {staff} but these: {names}",
                names=others,
                **said,
            )
        rows.append((tr("Staff"), staff))
    if settings.limit:
        rows.append((tr("Limit"), tr("No site serves beyond {cost}.", cost=text(settings.limit))))
    if len(answers["covers"]["outcomes"]) > 1 and (least := workspace.cover.least_change):
        rows.append((tr("Change"), tr("A change below {cost} counts as none.", cost=text(least))))
    return [*rows, (tr("Left out"), _left_out(workspace, sites, answers))]


def _delays(workspace: Workspace, sites: list[Site]) -> str:
    text, usual = workspace.cost_text, statistics.mode(site.delay for site in sites)
    others = listed(f"{_name(s)}: {text(s.delay)}" for s in sites if s.delay != usual)
    if usual and others:
        return tr(
            "{cost} is added at every site but these: {names}", cost=text(usual), names=others
        )
    return tr("{cost} is added at every site.", cost=text(usual)) if usual else others


def _left_out(workspace: Workspace, sites: list[Site], answers: dict[str, Any]) -> str:
    """Name all that takes no part. The export's warnings follow it."""
    label, lines = workspace.document.settings.label, []
    off = [s for s in workspace.document.sites if not s.on and label in (None, s.label)]
    if off:
        lines.append(tr("Sites that are switched off: {names}.", names=listed(map(_name, off))))
    if far := [site for site in sites if site.id not in answers["sites"]["length"]]:
        lines.append(tr("Sites too far from any road: {names}.", names=listed(map(_name, far))))
    if lost := answers["closed"].count(None):
        lines.append(tr("Closures on no road of this network: {count}", count=lost))
    if unreached := answers["covers"]["outcomes"][-1]["unreachable"]:
        lines.append(
            tr(
                "{count} {counted} have no route to a site. They count in the shares, and not in "
                "the average, the longest trip or the histogram.",
                count=amount(unreached),
                counted=workspace.study.counted,
            )
        )
    return "\n".join(lines) or tr("Nothing.")
