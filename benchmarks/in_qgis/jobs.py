"""Runs inside QGIS: whole jobs from the dock. The release can run `removal` too."""

from __future__ import annotations

import json
import sys
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication

from roadshed.plugin.model.sites import Site
from support.desktop import Desktop, pause, wait_for

_PATIENCE = 3600
#: A stage is cancelled once it has run for so many seconds.
_INTO_STAGE = 1.0


def _load_sites(desktop: Desktop, places: list[list[float]]) -> None:
    desktop.sites.load(Site(f"s{i}", "", "", x, y) for i, (x, y) in enumerate(places))
    desktop.rest()


def _seconds(desktop: Desktop, act: Callable[[], object]) -> float:
    start = time.perf_counter()
    act()
    # An export first asks the live engine, and only then becomes a task.
    workspace = desktop.workspace
    wait_for(lambda: workspace.tasks.is_running() or workspace.live.is_idle)
    pause(0.01)
    wait_for(lambda: not workspace.tasks.is_running(), _PATIENCE)
    desktop.settle()
    return time.perf_counter() - start


def _export_dialog(desktop: Desktop, path: str) -> Callable[[], object]:
    """Fill in the dialog, as slowly as a quick user does, and return what presses its button."""
    options = import_module("support.maps").open_options
    dialog = options(desktop, desktop.panel("ExportPanel").export)
    dialog.file.lineEdit().setText(path)
    pause(2)
    return dialog.ok.click


def _cancels(desktop: Desktop, act: Callable[[], object]) -> dict[str, float]:
    """Start a task again and again, and cancel it in each stage. Return the waits."""
    tasks, waited, stage = desktop.workspace.tasks, dict[str, float](), [""]
    watching = tasks.progressed.connect(lambda name, _: stage.__setitem__(0, name))
    while True:
        act()
        wait_for(tasks.is_running)
        while tasks.is_running():
            wait_for(lambda: not tasks.is_running() or stage[0] not in waited, _PATIENCE)
            name = stage[0]
            pause(_INTO_STAGE)
            if tasks.is_running() and stage[0] == name:
                break
        if not tasks.is_running():
            tasks.progressed.disconnect(watching)
            return waited
        start = time.perf_counter()
        tasks.cancel()
        wait_for(lambda: not QgsApplication.taskManager().countActiveTasks())
        waited[name] = time.perf_counter() - start
        desktop.rest()


def removal(desktop: Desktop, source: str, places: list[list[float]]) -> float:
    """Return the seconds from removing all sites, selected in the table, to the new map."""
    desktop.open(source)
    _load_sites(desktop, places)
    panel = desktop.panel("SitesPanel")
    panel.table.selectAll()
    desktop.rest()
    seconds = _seconds(desktop, panel.remove.trigger)
    if len(desktop.sites):
        raise RuntimeError("Some sites are left")
    return seconds


def export(desktop: Desktop, source: str, places: list[list[float]], folder: str) -> list[float]:
    """Return the seconds of each of four exports, from the button until the layers are loaded."""
    desktop.open(source)
    _load_sites(desktop, places)
    times = [_seconds(desktop, _export_dialog(desktop, f"{folder}/{n}.gpkg")) for n in "abcd"]
    if not Path(folder, "d.gpkg").is_file():
        raise RuntimeError(desktop.messages())
    return times


def whole(desktop: Desktop, source: str, places: list[list[float]], folder: str) -> dict[str, Any]:
    """Take a source to a coloured map and an export. Then do both again, cancelling each stage."""
    panel = desktop.panel("NetworkPanel")
    times = {"open": _seconds(desktop, partial(panel.open_source, source))}
    times["colour"] = _seconds(desktop, partial(_load_sites, desktop, places))
    times["export"] = _seconds(desktop, _export_dialog(desktop, f"{folder}/a.gpkg"))
    if not Path(folder, "a.gpkg").is_file():
        raise RuntimeError(desktop.messages())
    nodes = desktop.workspace.network["nodes"]
    desktop.project.removeMapLayers([own.id() for own in desktop.user_layers()])
    exporting = _cancels(desktop, lambda: _export_dialog(desktop, f"{folder}/b.gpkg")())
    desktop.new_project()
    (again := Path(folder, "again.osm.pbf")).hardlink_to(source)  # which is not in the cache
    opening = _cancels(desktop, partial(panel.open_source, str(again)))
    return {**times, "cancels": [*opening.items(), *exporting.items()], "nodes": nodes}


def main(exchange: Path) -> None:
    """Run the function that ``job`` names."""
    desktop, arguments = Desktop((1920, 1200)), json.loads(exchange.read_text())
    desktop.new_project()
    jobs: dict[str, Callable[..., object]] = {"removal": removal, "export": export, "whole": whole}
    exchange.write_text(json.dumps(jobs[arguments.pop("job")](desktop, **arguments)))


main(Path(sys.argv[1]))
