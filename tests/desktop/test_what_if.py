"""Closures, the closest pair and the what-if, by mouse and keys."""

import os
import signal
from pathlib import Path

import pytest
from qgis import utils
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest

from support.algorithms import layer, rows, run
from support.desktop import LEFT, NO_KEY, cells, wait_for
from support.streets import at, load_site, write_street

CONTROL = Qt.KeyboardModifier.ControlModifier


def add_sites(desktop, *places):
    desktop.press(desktop.panel("SitesPanel").edit)
    for x in places:
        desktop.click(at(desktop, x))


def tick(box):
    QTest.mouseClick(box, LEFT, NO_KEY, QPoint(8, box.height() // 2))


def route_cost(desktop):
    return desktop.route_cost([0, 0], [0.004, 0])


def test_a_closure_is_drawn_undone_replayed_saved_and_exported(desktop, tmp_path):
    desktop.open(write_street(tmp_path))
    add_sites(desktop, 0)
    served, panel = desktop.tint_near(at(desktop, 3.5, 0.2)), desktop.panel("ClosuresPanel")
    desktop.press(panel.edit)
    desktop.click(at(desktop, 1.3, 0.5))  # far from any road
    assert route_cost(desktop) == 400
    road = at(desktop, 1.3)
    desktop.hover(road)
    assert panel.tool.tip.text() == "Click to close"
    desktop.click(road)
    assert route_cost(desktop) is None
    assert desktop.tint_near(at(desktop, 3.5, 0.2)) != served
    assert tuple(desktop.pixels()[road.y() - 4, road.x()]) == (215, 25, 28)
    desktop.click(at(desktop, 1.8))
    assert route_cost(desktop) == 400
    desktop.key(Qt.Key.Key_Z, CONTROL)
    os.kill(desktop.workspace.live.pid, signal.SIGTERM)
    assert route_cost(desktop) is None

    desktop.panel("ExportPanel").export_to(str(tmp_path / "regions.gpkg"))
    desktop.rest()
    roads = desktop.project.mapLayersByName("roads")[0]
    assert [site for (site,) in rows(roads, "site_id")] == ["1", "1", None, None, None]

    assert desktop.project.write(str(tmp_path / "flood.qgs"))
    desktop.new_project()
    assert panel.roads.is_empty()
    assert desktop.project.read(str(tmp_path / "flood.qgs"))
    desktop.rest()
    assert route_cost(desktop) is None
    desktop.open(write_street(tmp_path, "moved", south=500))
    assert "on no road of this network: 1" in panel.summary.text()
    desktop.open(write_street(tmp_path, "finer", blocks=8))
    assert (panel.summary.text(), route_cost(desktop)) == ("Closed roads: 1", None)
    desktop.press(desktop.panel("ClosuresPanel").reopen)
    assert route_cost(desktop) == 400


def test_the_pair_follows_a_drag(desktop, tmp_path):
    desktop.open(write_street(tmp_path))
    panel = desktop.panel("PairPanel")
    tick(panel.switch)
    desktop.settle()
    assert panel.summary.text() == "No route joins two such sites."
    add_sites(desktop, 0, 1, 4)
    assert (panel.pair["a"], panel.pair["b"]) == ("1", "2")
    desktop.down(at(desktop, 1))
    desktop.move(at(desktop, 3.5), LEFT)
    desktop.settle()
    assert panel.summary.text().startswith("Site 2 to Site 3: ")
    assert panel.pair["cost"] == pytest.approx(50, abs=1)
    # Names are drawn over the route, and how far they reach depends on the fonts.
    start, end = at(desktop, 3.5), at(desktop, 4)
    between = desktop.pixels()[start.y(), start.x() : end.x()]
    assert (between == (197, 27, 125)).all(axis=1).sum() >= 5
    desktop.up(at(desktop, 3.5))
    tick(desktop.panel("PairPanel").switch)
    assert not panel.sketch.isVisible()


def test_the_figures_follow_sites_closures_and_the_demand(desktop, tmp_path):
    desktop.open(write_street(tmp_path))
    homes = [("Point (0.001 0)", 10), ("Point (0.003 0)", 30)]
    homes = layer("Point", "people:integer", homes, "EPSG:4326", "homes")
    desktop.project.addMapLayer(homes)
    load_site(desktop, "west", 0)
    panel = desktop.panel("WhatIfPanel")
    view = panel.comparison
    assert not view.body.isVisible()
    desktop.press(desktop.panel("ScenariosPanel").new)
    load_site(desktop, "east", 4)
    study = desktop.panel("StudyPanel")
    desktop.type_into(study.targets, "100")
    desktop.panel("WhatIfPanel")
    desktop.rest()
    assert view.summary.text() == "Better off: 3 junctions (50.0%)\nWorse off: 0 junctions (0.0%)"
    served = desktop.panel("ServedPanel").view
    desktop.rest()
    assert cells(served.figures) == [["east", "0", "4", "+4"], ["west", "6", "2", "−4"]]

    desktop.choose(study.layer, "homes")
    desktop.choose(study.weight, "people")
    desktop.rest()
    desktop.settle()
    assert [row[1:] for row in cells(view.figures)] == [
        ["25.0%", "100.0%"],
        ["250", "100"],
        ["300", "100"],
        ["300", "100"],
        ["0", "0"],
    ]
    desktop.choose(desktop.panel("RegionsPanel").shading, "Change")
    desktop.press(desktop.panel("ClosuresPanel").edit)
    desktop.click(at(desktop, 0.5))
    desktop.rest()
    assert view.summary.text() == "Better off: 30 people (75.0%)\nWorse off: 10 people (25.0%)"
    loss, gain = (desktop.tint_near(at(desktop, x, 0.2)) for x in (1.3, 3.5))
    assert loss[0] > loss[2]
    assert gain[0] < gain[2]
    assert desktop.panel("RegionsPanel").legend.isVisible()

    homes.startEditing()
    homes.changeAttributeValue(1, 0, 90)
    wait_for(lambda: "Worse off: 90 people (75.0%)" in view.summary.text(), 60)
    homes.rollBack()
    desktop.project.removeMapLayer(homes)
    wait_for(lambda: "Better off: 3 junctions (50.0%)" in view.summary.text(), 60)

    shown = cells(view.figures)
    assert desktop.project.write(str(tmp_path / "plan.qgs"))
    desktop.new_project()
    assert desktop.project.read(str(tmp_path / "plan.qgs"))
    desktop.rest()
    assert cells(view.figures) == shown
    desktop.choose(desktop.panel("ScenariosPanel").baseline, "None")
    desktop.rest()
    assert not view.body.isVisible()
    assert desktop.workspace.document.settings.shading == "regions"


@pytest.mark.parametrize("entry", [{"version": 2}, {"version": 1, "marks": [[1, "x"]]}, 7])
def test_an_entry_that_cannot_be_read_is_left_alone(desktop, entry):
    document = desktop.workspace.document
    for name in ("closures", "scenarios"):
        document.set_extra(name, entry)
    assert "newer Roadshed" in desktop.panel("ClosuresPanel").summary.text()
    assert not desktop.panel("ScenariosPanel").rename.isEnabled()
    assert document.extras == {"closures": entry, "scenarios": entry}


def test_the_closest_pair_algorithm(desktop):
    places = [(0, "a", "fire"), (100, "b", "fire"), (700, "007", "school")]
    sites = [(f"Point ({x} 10)", key, label) for x, key, label in places]
    inputs = {
        "INPUT": layer("LineString", "", [("LineString (0 0, 1000 0)",)]),
        "SITES": layer("Point", "id:string label:string", sites),
    }
    found = run("closestpair", **inputs, LEGS=False)
    assert (found["SITE_A"], found["SITE_B"], found["TOTAL_COST"]) == (
        "a",
        "b",
        pytest.approx(100, abs=0.01),
    )
    found = run("closestpair", **inputs, LABEL_A="school", LABEL_B="fire")["OUTPUT"]
    assert rows(found, "a_id", "b_id", "total_cost") == [("007", "b", pytest.approx(620, abs=0.01))]
    assert next(found.getFeatures()).geometry().length() == pytest.approx(620, abs=0.01)
    found = run("closestpair", **inputs, LABEL_A="school", LABEL_B="school")
    assert (found["OUTPUT"].featureCount(), found["TOTAL_COST"]) == (0, None)


def test_unloading_leaves_nothing_behind_and_reloading_brings_all_back(desktop, tmp_path):
    desktop.open(write_street(tmp_path))
    homes = layer("None", "node:string", [(None, "2"), (None, "5")], name="homes")
    desktop.project.addMapLayer(homes)
    load_site(desktop, "west", 0)
    desktop.press(desktop.panel("ScenariosPanel").new)
    desktop.choose(desktop.panel("StudyPanel").layer, "homes")
    desktop.press(desktop.panel("ClosuresPanel").edit)
    desktop.click(at(desktop, 2.5))
    desktop.rest()
    placed = Path(desktop.workspace.cover.path)
    assert placed.exists()
    assert utils.unloadPlugin("roadshed")
    homes.dataChanged.emit()
    is_left = placed.parent.exists()
    assert utils.loadPlugin("roadshed")
    assert utils.startPlugin("roadshed")
    assert not is_left
    desktop.plugin.dock.setUserVisible(True)
    summary = desktop.panel("WhatIfPanel").comparison.summary
    wait_for(lambda: "Worse off: 1 places (50.0%)" in summary.text(), 60)
