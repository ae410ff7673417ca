"""The loss of each site and the cover by zone as rows of text, for the dock and the report."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from ...protocol.operations import engine
from ..text import amount, number, tr, unbroken
from ..workspace import Workspace
from .figures import share_text

_NOTHING = "\N{EN DASH}"
#: The titles of the columns, and then the rows.
Table = tuple[list[str], list[list[str]]]


def loss_table(
    workspace: Workspace,
    losses: list[engine.what_if.live_depth.Loss],
    names: Mapping[str, str] | None = None,
) -> Table:
    """Return a row for each site. There is a column for those cut off only if any would be.

    The report gives its own ``names`` by site id, and has room for whole titles.
    """
    targets, sites = workspace.study.targets, workspace.document.sites
    has_cut_off = not targets or any(loss["cut_off"] for loss in losses)
    # Beside thousands, the fractions of a person that a raster gives would only be noise.
    most = max((own for loss in losses for own in (*loss["outside"], loss["cut_off"])), default=0)
    write: Callable[[float], str] = number if most >= 100 else amount
    costs = [
        unbroken(workspace.cost_text(own)) if names else workspace.cost_text(own) for own in targets
    ]
    beyond = [tr("Newly beyond {target}", target=own) if names else f"> {own}" for own in costs]
    rows = [
        [
            (names or {}).get(site.id) or site.name or site.id,
            *map(write, [*loss["outside"], *[loss["cut_off"]] * has_cut_off]),
            _NOTHING if (added := loss["added_mean"]) is None else f"+{workspace.cost_text(added)}",
        ]
        for loss in losses
        if (site := sites.get(loss["id"])) and len(loss["outside"]) == len(targets)
    ]
    average = tr("Average trip") if names else tr("Average")
    return [tr("Site"), *beyond, *[tr("Cut off")] * has_cut_off, average], rows


def zone_table(workspace: Workspace, zones: list[engine.what_if.live_depth.Zone]) -> Table:
    """Return a row for each zone, and under it the baseline's where that reads otherwise."""
    targets, rows = workspace.study.targets, []

    def cost(own: float | None) -> str:
        return _NOTHING if own is None else workspace.cost_text(own)

    for zone in zones:
        now, before = (
            own
            and [
                *(share_text(w, zone["total"]) for w in own["within"]),
                cost(own["mean"]),
                cost(own["p90"]),
            ]
            for own in (zone["now"], zone["baseline"])
        )
        if now and len(now) == len(targets) + 2:
            rows.append([zone["name"] or tr("In no zone"), *now])
            if before and before != now:
                name = tr('in "{name}"', name=workspace.scenarios.baseline_name)
                rows.append([f"    {name}", *before])
    within = [tr("In {target}", target=workspace.cost_text(own)) for own in targets]
    return [tr("Zone"), *within, tr("Average"), tr("90% in")], rows


def loss_caption(workspace: Workspace) -> str:
    """Say how to read `loss_table`."""
    return tr(
        "How many {counted} would fall outside each target without the site, and how much longer "
        "the average trip would be.",
        counted=workspace.study.counted,
    )


def zone_caption(workspace: Workspace) -> str:
    """Say how to read `zone_table`."""
    return tr(
        "The share of each zone's {counted} within each target.", counted=workspace.study.counted
    )
