"""A plan as one page of HTML that needs nothing else: no script, no font, no link."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

import numpy as np
import pandas as pd

from roadshed import __version__
from roadshed.engine.arrays import NONE, Array, Flags
from roadshed.engine.districts.metrics import measure, unit_costs
from roadshed.engine.districts.report_drawings import NUMBERED, deviation_chart, plan_map
from roadshed.engine.districts.review import by_district
from roadshed.engine.districts.solution import Solution
from roadshed.protocol.units import format_amount

_STYLE = """
@page { margin: 12mm }
body { font: 13px/1.4 system-ui, sans-serif; color: #222; max-width: 920px; margin: 1.5em auto;
  padding: 0 1em; print-color-adjust: exact }
h1 { font-size: 22px; margin: 0 } h2 { font-size: 16px; margin: 1em 0 .2em; break-after: avoid }
p { margin: .4em 0 }
.verdict { padding: .5em .8em; margin: .8em 0; border-left: 5px solid #009e73; background: #eef8f4 }
.missed { border-color: #d55e00; background: #fdf1e8 }
figure { display: inline-block; vertical-align: top; width: 49%; margin: .4em 0 }
figcaption, footer, .about { color: #555 } footer { font-size: 11px; margin-top: 1em }
svg { width: 100%; height: auto; overflow: hidden } svg text { font-size: 11px; fill: #222 }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
th, td { text-align: right; padding: .15em .6em; border-bottom: 1px solid #ddd }
td { white-space: nowrap } .text { text-align: left; white-space: normal; overflow-wrap: anywhere }
.out { color: #b34700; font-weight: bold }
@media print { body { margin: 0; font-size: 11px } .long { font-size: 7px; line-height: 1.1 } }
"""
#: A column: its heading, and its cells as HTML. Those of numbers are set to the right.
_Column = tuple[str, Sequence[str]]
_TEXTS = ("District", "Remarks", "On the map", "From", "To")


def remarks(solution: Solution) -> list[str]:
    """Say for each district what is amiss, if anything."""
    figures = solution.figures
    faults = {
        "out of bounds": ~figures.within_bounds,
        "empty": solution.is_empty,
        "in pieces": figures.pieces > 1,
        "site outside": solution.is_outside,
    }
    return [
        ", ".join(fault for fault, has in faults.items() if has[site])
        for site in range(len(figures.weight))
    ]


def report_html(
    solution: Solution, table: pd.DataFrame, shapes: Array, moved: Array, shades: list[str]
) -> str:
    """Return the page, given the districts' figures, shapes and colours, and the moves' shapes."""
    about, asked, summary = solution.index.network.about, solution.asked, solution.summary()
    source = Path(solution.units.name).stem
    kind = "A plan" if asked.is_measuring else f"A {asked.method} plan"
    facts = (
        f"{kind} of {summary.unit_count:,} units, weighted by {asked.weight or 'their number'}, "
        f"on the roads of {about.name}."
    )
    is_well = summary.meets_bounds and not (any(table["remarks"]) or summary.beyond_limit)
    said = "".join(f"<p>{line}</p>" for line in [*_verdict(solution), *map(escape, solution.notes)])
    rings = ". A site ringed in red lies outside its district" * bool(summary.outside_count)
    return f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Districts of {escape(source)}</title><style>{_STYLE}</style></head><body>
<h1>{len(table)} districts of {escape(source)}</h1>
<p class="about">{escape(facts)}</p>
<div class="verdict{"" if is_well else " missed"}">{said}</div>
<figure>{plan_map(solution, shapes, shades)}
<figcaption>Districts and their sites{rings}</figcaption></figure>
<figure>{deviation_chart(solution, shades)}
<figcaption>Deviation from the target; the grey band is allowed</figcaption></figure>
{_table(_district_columns(solution, table, shades))}
{_who_moves(solution, shapes, moved, shades)}
<footer>{_bound(solution)} Trips are one way, by road, and their mean is weighted by population.
Compactness is the Polsby-Popper score, which is 1 for a circle.
Made with Roadshed {__version__}. {escape(about.credit)}</footer></body></html>
"""


def _shown(value: float, form: str) -> str:
    return "&ndash;" if math.isnan(value) else format(value, form)


def _amount(value: float) -> str:
    return _shown(value, ",.0f" if abs(value) >= 100 else ".3g")


def _cost(solution: Solution, value: float) -> str:
    if not math.isfinite(value):
        return "&ndash;"
    system = "imperial" if solution.asked.shown_unit in ("mi", "yd", "ft") else "metric"
    return escape(format_amount(float(f"{value:.3g}"), solution.index.network.about.unit, system))


def _listed(names: Iterable[str]) -> str:
    return escape("; ".join(names))


def _verdict(solution: Solution) -> list[str]:
    summary, weight = solution.summary(), solution.units.weight
    verdict = "Every district is within its bounds" + " and in one piece" * summary.contiguous
    if not summary.meets_bounds:
        verdict = "This plan does not meet its bounds"
    spread = f"The largest deviation is {summary.max_deviation:.2%}."
    if not solution.bounds.low.any() and (target := solution.bounds.target).all():
        use = solution.figures.weight / target
        spread = f"The districts fill {use.min():.0%} to {use.max():.0%} of their targets."
    worst = np.nanmax([*solution.figures.max_cost, 0.0])
    lines = [
        f"<b>{verdict}.</b> {spread}",
        f"The mean trip is {_cost(solution, summary.mean_cost)}, "
        f"and the longest {_cost(solution, worst)}.",
    ]
    former = solution.review.former
    if solution.former_ids and former[weight > 0].max() < len(solution.centres.ids):
        before = measure(former, solution.cost, weight, solution.bounds, solution.unit_graph)
        lines[-1] += f" Under the plan in force the mean is {_cost(solution, before.overall_cost)}."
    if summary.moved is not None:
        lines.append(
            f"<b>{_amount(summary.moved)} of {_amount(weight.sum())} change district</b> "
            f"({summary.moved / weight.sum():.1%}), in {summary.moved_units:,} units."
        )
    faults: dict[str, Flags] = {
        "Empty districts": solution.is_empty,
        "Districts in pieces": solution.figures.pieces > 1,
        "Sites outside their districts": solution.is_outside,
    }
    for fault, has in faults.items():
        if names := [solution.centres.names[site] for site in np.flatnonzero(has)]:
            lines.append(f"<b>{fault} ({len(names)}):</b> {_listed(names)}.")
    if summary.outside_count and solution.asked.is_balancing and solution.asked.hold_sites:
        lines.append(
            "Such a site shares its unit with another or lies in none, "
            "or no plan was found that holds it within the bounds."
        )
    if solution.group_names:
        split = solution.split_groups
        counted = f"Neighbourhoods split: {len(split)} of {len(solution.group_names)}"
        lines.append(f"{counted} ({_listed(split[:40])})." if split else f"{counted}.")
    if solution.asked.limit is not None and not summary.beyond_limit:
        lines.append(
            f"No trip is longer than the limit of {_cost(solution, solution.asked.limit)}."
        )
    return lines


def _bound(solution: Solution) -> str:
    summary = solution.summary()
    if summary.gap is None or summary.lower_bound is None:
        return ""
    return (
        "With these sites and bounds no plan has a mean trip below "
        f"{_cost(solution, summary.lower_bound)}, even if it could split units and have districts "
        f"in pieces; this one is {summary.gap:.2%} above that."
    )


def _table(columns: list[_Column]) -> str:
    kinds = [' class="text"' * (heading in _TEXTS) for heading, _ in columns]
    rows = [
        [escape(heading) for heading, _ in columns],
        *zip(*(own for _, own in columns), strict=True),
    ]
    lines = (
        "".join(f"<{tag}{kind}>{cell}</{tag}>" for kind, cell in zip(kinds, row, strict=True))
        for tag, row in zip(["th", *["td"] * (len(rows) - 1)], rows, strict=True)
    )
    body = "\n".join(f"<tr>{line}</tr>" for line in lines)
    return f'<table class="{"long" if len(rows) > 26 else ""}">{body}</table>'


def _named(solution: Solution, shades: list[str], sites: Iterable[int]) -> list[str]:
    names = solution.former_names
    return [
        f'<span style="color:{shades[site]}">&#9632;</span> {escape(names[site])}'
        if site < len(shades)
        else f"{escape(names[site])} (closed)"
        for site in sites
    ]


def _tallies(solution: Solution, group: Array, count: int) -> list[_Column]:
    return [
        (name, [*map(_amount, by_district(group, values, count))])
        for name, values in zip(solution.tally_names, solution.review.tallies, strict=True)
    ]


def _district_columns(solution: Solution, table: pd.DataFrame, shades: list[str]) -> list[_Column]:
    def amounts(**headings: str) -> list[_Column]:
        return [
            (text, [*map(_amount, table[key])]) for key, text in headings.items() if key in table
        ]

    has_moves = bool(solution.former_ids)
    columns: list[_Column] = [
        ("District", _named(solution, shades, range(len(table)))),
        *(amounts(population_before="Before", moved_in="In", moved_out="Out") * has_moves),
        *amounts(population="Population", target="Target"),
        ("Deviation", [_shown(value, "+.2%") for value in table["deviation"]]),
        *_tallies(solution, solution.district, len(table)),
        ("Mean trip", [_cost(solution, value) for value in table["mean_cost"]]),
        ("Longest", [_cost(solution, value) for value in table["max_cost"]]),
        *amounts(units="Units"),
        ("Compactness", [_shown(value, ".2f") for value in table["polsby_popper"]]),
    ]
    if any(table["remarks"]):
        columns.append(
            ("Remarks", [f'<span class="out">{text}</span>' for text in table["remarks"]])
        )
    return columns


def _who_moves(solution: Solution, shapes: Array, moved: Array, shades: list[str]) -> str:
    moves, weight, former = solution.moves, solution.units.weight, solution.review.former
    if not (count := len(moves.units)):
        return ""

    def mean_trips(district: Array) -> list[str]:
        spent = np.where(weight > 0, unit_costs(district, solution.cost), 0.0) * weight
        with np.errstate(invalid="ignore"):
            means = by_district(moves.of_unit, spent, count) / moves.weight
        return [_cost(solution, value) for value in means]

    columns: list[_Column] = [
        ("On the map", [str(row + 1) * (row < NUMBERED) for row in range(count)]),
        ("From", _named(solution, shades, moves.source)),
        ("To", _named(solution, shades, moves.target)),
        ("Population", [*map(_amount, moves.weight)]),
        *_tallies(solution, moves.of_unit, count),
        ("Units", [f"{units:,}" for units in moves.units]),
        ("Mean trip before", mean_trips(np.where(former < len(shades), former, NONE))),
        ("After", mean_trips(solution.district)),
    ]
    return (
        f'<h2>Who moves</h2><figure style="width:70%">{plan_map(solution, shapes, shades, moved)}'
        "<figcaption>What moves has the colour of its new district, striped with that of its "
        f"former one</figcaption></figure>{_table(columns)}"
    )
