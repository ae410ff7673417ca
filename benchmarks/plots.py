"""The performance page's plots, drawn from its own tables so that the two always agree."""

from __future__ import annotations

import re
from pathlib import Path

from roadshed.protocol.palette import SITE_COLOURS

_UNITS = {"µs": 1e-6, "ms": 1e-3, "s": 1.0, "MB": 1.0}

_MIXED = r"1,000 mixed operations, Delaware, ([\d,]+) sites \|"
#: Per plot: its title and axes, and for each line its name, its rows' pattern and their column.
_PLOTS = (
    (
        ("1,000 mixed operations on Delaware", "sites", "seconds"),
        ("Roadshed", _MIXED + r".*scipy", 1),
        ("one scipy run", _MIXED + r".*scipy", 2),
        ("stopping Dijkstra", _MIXED + r".*stopping", 2),
    ),
    (
        ("Time on the sample town", "nodes", "seconds"),
        ("index build", r"Index build, ([\d,]+) nodes", 1),
        ("one scipy run", r"One change and the assignment, ([\d,]+) nodes", 2),
        ("one change", r"One change and the assignment, ([\d,]+) nodes", 1),
    ),
    (("Memory on the sample town", "nodes", "MB"), ("peak", r"Memory, ([\d,]+) nodes", 1)),
)


def draw_plots(page: Path) -> None:
    """Write ``images/performance.png`` beside the page."""
    from matplotlib.figure import Figure  # here, so that no suite's memory counts it

    text, figure = page.read_text(), Figure(figsize=(12, 3.8), layout="constrained")
    for axes, ((title, x, y), *lines) in zip(figure.subplots(1, 3), _PLOTS, strict=True):
        for (name, pattern, column), colour, mark in zip(lines, SITE_COLOURS, "os^", strict=False):
            points = _points(text, str(pattern), int(column))
            axes.loglog(*zip(*points, strict=True), marker=mark, color=colour, label=name)
        axes.set(title=title, xlabel=x, ylabel=y)
        axes.grid(alpha=0.3)
        axes.legend(frameon=False)
    figure.savefig(page.parent / "images" / "performance.png", dpi=100, metadata={"Software": None})


def _points(text: str, pattern: str, column: int) -> list[tuple[float, float]]:
    points = []
    for row in re.finditer(rf"^\| {pattern}.*", text, re.MULTILINE):
        value, unit = row[0].split("|")[column + 1].split()[-2:]
        points.append((_number(row[1]), _number(value) * _UNITS[unit]))
    return points


def _number(text: str) -> float:
    return float(text.replace(",", ""))
