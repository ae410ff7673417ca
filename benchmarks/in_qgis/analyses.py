"""Runs inside QGIS: its native shortest paths, and the time from a click to Roadshed's answer."""

from __future__ import annotations

import json
import math
import statistics
import sys
import time
from pathlib import Path
from typing import Any

import processing
from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QEventLoop, QPoint, QTimer

from support.desktop import Desktop


def native(algorithm: str, **parameters: Any) -> tuple[float, list[float]]:
    """Return the seconds that one of QGIS's algorithms takes, and its costs."""
    for name in {"START_POINT", "END_POINT"} & set(parameters):
        parameters[name] = f"{parameters[name].x()},{parameters[name].y()}"
    start = time.perf_counter()
    paths = processing.run(f"native:{algorithm}", {**parameters, "OUTPUT": "memory:"})["OUTPUT"]
    return time.perf_counter() - start, [path["cost"] or 0.0 for path in paths.getFeatures()]


def click_to_answer(desktop: Desktop, tool: Any, start: QPoint, end: QPoint) -> tuple[float, str]:
    """Click one place; then time the click on another until its answer is painted."""
    tool.reset()
    desktop.click(start)
    loop, show, shown = QEventLoop(), type(tool).show_tip, []

    def show_and_stop(text: str, pixel: QPoint) -> None:
        show(tool, text, pixel)
        shown.append(text)
        loop.quit()

    tool.show_tip = show_and_stop
    timeout = QTimer(timeout=lambda: loop.exit(1))
    timeout.start(10_000)
    began = time.perf_counter()
    desktop.down(end)
    desktop.up(end)
    if loop.exec():
        raise TimeoutError("no answer came")
    desktop.canvas.viewport().repaint()
    seconds = time.perf_counter() - began
    del tool.show_tip
    return seconds, shown[0]


def main(exchange: Path) -> None:
    """Measure both sides on the files in the folder."""
    folder, desktop = Path(json.loads(exchange.read_text())["folder"]), Desktop()
    desktop.new_project()
    desktop.open(folder / "roads.roadshed")
    roads, few = (QgsVectorLayer(str(folder / f"{name}.gpkg")) for name in ("roads", "few"))
    project = QgsProject.instance()
    project.setCrs(roads.crs())
    project.setEllipsoid("EPSG:7030")
    desktop.workspace.zoom_to_network()
    desktop.rest()
    places = [feature.geometry().asPoint() for feature in few.getFeatures()]
    view, tool = desktop.canvas.getCoordinateTransform(), desktop.panel("SitesPanel").query_tool
    pixels = [view.transform(place).toQPointF().toPoint() for place in places[:21]]
    desktop.canvas.setMapTool(tool)
    clicks = [click_to_answer(desktop, tool, pixels[0], pixel) for pixel in pixels[1:]]

    start, times = view.toMapCoordinates(pixels[0]), []
    for pixel, (_, shown) in zip(pixels[1:4], clicks):  # noqa: B905 - the first three
        ends = {"START_POINT": start, "END_POINT": view.toMapCoordinates(pixel)}
        seconds, [cost] = native("shortestpathpointtopoint", INPUT=roads, **ends)
        times.append(seconds)
        # Roadshed's figure is rounded for the eye, and counts the way to the road.
        if not math.isclose(1000 * float(shown.removesuffix(" km")), cost, abs_tol=200):
            raise ValueError(f"QGIS finds {cost} m, but Roadshed shows {shown}")
    to_layer, costs = native(
        "shortestpathpointtolayer", INPUT=roads, START_POINT=places[0], END_POINTS=few
    )
    click = statistics.median(seconds for seconds, _ in clicks)
    seen = {"click": click, "to_point": statistics.median(times), "to_layer": to_layer}
    exchange.write_text(json.dumps({**seen, "costs": costs}))


main(Path(sys.argv[1]))
