"""The sentences that open a report, and those that say how to read its maps."""

from __future__ import annotations

from typing import Any

from ...text import amount, percent, tr, unbroken
from ...widgets.figures import share_text
from ...workspace import Workspace
from .findings import Findings, listed
from .shown import CHANGE, REGIONS

_BY_COST = ("costs", "targets")


def headlines(workspace: Workspace, found: Findings, plan: dict[str, Any]) -> list[str]:
    """Return the main figures. ``plan`` holds those of the districts, if the report is of them."""
    covers, lines = found.covers, []
    outcome = plan.get("outcome") or covers["outcomes"][-1]
    if not workspace.unit:
        lines.append(tr("The source of the roads names no unit, so trips are bare numbers."))
    if (need := workspace.document.settings.need) > 1 and not plan:
        lines.append(
            tr("Each trip is that of the site that brings the staff to {need}.", need=need)
        )
    lines += _shares(workspace, found, outcome, is_plan=bool(plan))
    costs = {
        key: unbroken(workspace.cost_text(outcome[key] or 0)) for key in ("mean", "p90", "worst")
    }
    if outcome["unreachable"]:
        lost = {"count": amount(outcome["unreachable"]), "counted": found.counted}
        rest = tr("For the rest, the average trip is {mean} and the longest is {worst}.", **costs)
        lines.append(
            tr("No site is in reach of {count} {counted}.", **lost)
            + f" {rest}" * (outcome["mean"] is not None)
        )
    elif outcome["mean"] is not None:
        lines.append(
            tr(
                "The average trip is {mean}; 90% are within {p90}, and the longest is {worst}.",
                **costs,
            )
        )
    if len(found.scenarios) > 1 and not plan:
        lines.append(
            tr(
                'Against "{name}", {gains} {counted} are better off and {loses} are worse off.',
                name=found.scenarios[0],
                counted=found.counted,
                **{key: amount(outcome[key]) for key in ("gains", "loses")},
            )
        )
    return [*lines, *_of_plan(plan, found)]


def map_title(workspace: Workspace, shading: str) -> str:
    """Return what a map shows, for a reader who has never seen the dock."""
    settings = workspace.document.settings
    if shading == CHANGE:
        return tr("Where the trip changes")
    if settings.need == 1 and shading == REGIONS:
        return tr("The nearest site by road")
    if settings.need == 1 and shading in _BY_COST:
        is_to = settings.direction == "to-site"
        return tr("The trip to the nearest site") if is_to else tr("The trip from the nearest site")
    return workspace.shadings[shading].title if shading in workspace.shadings else tr("Map")


def map_note(workspace: Workspace, shading: str) -> str:
    """Return what a reader could take amiss on a map of costs."""
    if shading not in _BY_COST:
        return ""
    leg = tr("Away from the roads, the trip includes the way to the nearest one.")
    blank = tr("Ground that is far from any road has no colour.")
    return f"{leg} {blank}" if workspace.document.settings.legs else blank


def _shares(workspace: Workspace, found: Findings, outcome: Any, *, is_plan: bool) -> list[str]:
    covers, need, lines = found.covers, workspace.document.settings.need, []
    for place, target in enumerate(covers["targets"]):
        share, before = (
            share_text(own["within"][place], covers["total"])
            for own in (outcome, covers["outcomes"][0])
        )
        said = {
            "share": share,
            "total": amount(covers["total"]),
            "counted": found.counted,
            "target": unbroken(workspace.cost_text(target)),
        }
        if is_plan:
            line = tr(
                "{share} of the {total} {counted} are within {target} of their own site.", **said
            )
        elif need > 1:
            line = tr(
                "{share} of the {total} {counted} have {need} staff within {target}.",
                need=need,
                **said,
            )
        else:
            line = tr("{share} of the {total} {counted} are within {target} of a site.", **said)
        # The other scenario's figures are of the nearest site, which a plan's are not.
        if len(found.scenarios) > 1 and not is_plan:
            line += " " + tr('In "{name}" it is {share}.', name=found.scenarios[0], share=before)
        lines.append(line)
    return lines


def _of_plan(plan: dict[str, Any], found: Findings) -> list[str]:
    """Return the sentences on whether a plan of districts keeps its rules."""
    if not plan:
        return []
    most = percent(plan["max_deviation"] or 0, 1)
    lines = [
        tr("No district is more than {share} from its planned size.", share=most),
        tr("That misses the bounds that were set.") * (not plan["meets_bounds"]),
        tr("Each is in one piece.") if plan["contiguous"] else tr("Some are in several pieces."),
        tr("Places in no district: {count}.", count=plan["unassigned"]) * bool(plan["unassigned"]),
    ]
    outside, empty, split = (
        listed(found.names.get(key, key) for key in plan[fault])
        for fault in ("sites_outside", "empty_districts", "districts_in_pieces")
    )
    moved, total = plan["moved"] or 0, found.covers["total"]
    moves = tr(
        "{count} {counted} ({share}) change district. The map hatches them in their former colour.",
        count=amount(moved),
        counted=found.counted,
        share=share_text(moved, total),
    )
    paragraphs = [
        " ".join(filter(None, lines)),
        outside and tr("Sites outside their districts: {names}", names=outside),
        empty and tr("Empty districts: {names}", names=empty),
        split and tr("Districts in pieces: {names}", names=split),
        moves if moved else tr("Nobody changes district.") * (plan["moved"] is not None),
    ]
    return list(filter(None, paragraphs))
