"""The separator explorer and the comparison of strategies, in the dock and in the toolbox."""

import numpy as np
import pytest
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest

from support.algorithms import layer, rows, run
from support.desktop import LEFT, NO_KEY


@pytest.fixture
def panel(desktop):
    desktop.open("sample:1500")
    panel = desktop.panel("SeparatorsPanel")
    desktop.settle()
    return panel


def marks(panel, style):
    return [stroke.points for stroke in panel.marks.strokes if stroke.style == style]


def test_exploring_levels_cells_and_a_query(desktop, panel):
    regions = desktop.pixels()
    desktop.press(panel.descend)
    desktop.settle()
    old, first = marks(panel, "dots")
    assert len(old) == 0 < len(first)
    assert f"this level: {len(first)}" in panel.summary.text()
    QTest.keyClick(panel.level, Qt.Key.Key_Right)
    desktop.settle()
    old, second = marks(panel, "dots")
    assert sorted(old.tolist()) == sorted(first.tolist())

    whole = desktop.canvas.extent().area()
    desktop.click(desktop.pixel(*second[0]) + QPoint(9, 9))
    assert [panel.level.value(), len(panel.trail)] == [3, 3]
    assert desktop.canvas.extent().area() < whole
    desktop.key(Qt.Key.Key_Backspace)
    assert len(panel.trail) == 2
    QTest.mouseClick(panel.crumbs, LEFT, NO_KEY, QPoint(9, panel.crumbs.height() // 2))
    desktop.settle()
    assert panel.trail == []

    desktop.press(panel.trace)
    desktop.click(desktop.at(0.3, 0.3))
    desktop.click(desktop.at(0.7, 0.7))
    route, *_, shared, crossing, _ = (stroke.points for stroke in panel.tracer.sketch.strokes)
    assert crossing[0].tolist() in shared.tolist()
    assert abs(route - crossing).sum(axis=1).min() < 1e-7
    assert "crossing a separator" in panel.summary.text()
    desktop.key(Qt.Key.Key_Escape)
    desktop.press(panel.show_cells)
    desktop.settle()
    assert panel.marks.strokes == panel.tracer.sketch.strokes == []
    assert np.mean(desktop.pixels() == regions) > 0.99


def test_comparing_and_rebuilding_keep_the_sites(desktop, panel):
    controls, sites = panel.strategy, list(desktop.sites)
    desktop.press(controls.compare)
    desktop.settle()
    table = controls.dialog.table
    names = [table.horizontalHeaderItem(i).text() for i in range(table.columnCount())]
    assert names == ["metis", "flow", "median", "ring", "sphere"]
    table.selectColumn(3)
    QTest.mouseClick(controls.dialog.use, LEFT)
    desktop.rest()
    assert (controls.choice.value, controls.oracle.isChecked()) == ("ring", False)
    assert "MB" in controls.oracle.text()
    QTest.mouseClick(controls.oracle, LEFT, NO_KEY, QPoint(8, controls.oracle.height() // 2))
    desktop.rest()
    assert (controls.choice.value, controls.oracle.isChecked()) == ("ring", True)
    desktop.press(panel.show_cells)
    desktop.settle()
    assert len(marks(panel, "solid")) >= 2
    assert list(desktop.sites) == sites
    assert not desktop.messages()


def test_the_algorithms(desktop, tmp_path):
    steps = range(0, 900, 100)
    lines = [", ".join(f"{x} {y}" for x in steps) for y in steps[:3]]
    lines += [", ".join(f"{x} {y}" for y in steps[:3]) for x in steps]
    roads = layer("LineString", "", [(f"LineString ({line})",) for line in lines])
    rebuilt = str(tmp_path / "grid.roadshed")
    result = run("compareseparators", INPUT=roads, SEPARATOR=3, OUTPUT_NETWORK=rebuilt)
    assert ("median", 3) in rows(result["OUTPUT"], "strategy", "first_separator")

    query = {"START_POINT": "9,48 [EPSG:4326]", "END_POINT": "9.02,47.999 [EPSG:4326]"}
    result = run("separatorhierarchy", load=True, NETWORK=rebuilt, LEVEL=1, **query)
    assert [
        result[name].featureCount() for name in ("OUTPUT", "OUTPUT_CUTS", "OUTPUT_SEPARATORS")
    ] == [2, 1, 3]
    assert rows(result["OUTPUT_ROUTE"], "network_cost") == [(pytest.approx(800, abs=0.1),)]
    assert ("crossing", 1) in rows(result["OUTPUT_LOOKED_AT"], "role", "level")
    assert result["OUTPUT"].renderer().type() == "categorizedSymbol"
    assert "OUTPUT_ROUTE" not in run("separatorhierarchy", NETWORK=rebuilt)
