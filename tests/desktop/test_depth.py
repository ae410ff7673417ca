"""Crews, closed areas, losses, zones and rasters in the dock."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsGeometry, QgsLayoutItemLabel, QgsRasterLayer
from qgis.PyQt.QtCore import QEvent, Qt
from qgis.PyQt.QtWidgets import QDialog

from support.algorithms import layer, rows
from support.desktop import cells, wait_for
from support.maps import export, report
from support.streets import at, load_site, write_street


def box(west, east, south=-0.1, north=0.1):
    corners = [(west, south), (east, south), (east, north), (west, north), (west, south)]
    return "POLYGON((" + ", ".join(f"{x / 1000} {y / 1000}" for x, y in corners) + "))"


def add(desktop, kind, fields, features):
    return desktop.project.addMapLayer(layer(kind, fields, features, "EPSG:4326"))


@pytest.fixture
def street(desktop, tmp_path):
    """Sites at x = 0, 2 and 4, and 1, 2 and 4 people at x = 0.5, 1.5 and 3.25."""
    desktop.open(write_street(tmp_path))
    for key, x in (("west", 0), ("middle", 2), ("east", 4)):
        load_site(desktop, key, x)
    homes = [(0.5, 1, "A"), (1.5, 2, "A"), (3.25, 4, "B")]
    homes = [(f"POINT({x / 1000} 0)", *more) for x, *more in homes]
    study = desktop.workspace.study
    study.choose(add(desktop, "Point", "people:integer ward:string", homes), "people")
    study.set_targets([100.0])
    desktop.rest()
    return desktop


def mean(desktop):
    """Return the average trip and the demand out of reach, in each scenario."""
    found = []
    desktop.workspace.cover.measure(desktop.workspace.scenarios.all(), found.append)
    outcomes = wait_for(lambda: found, 60)[0]["outcomes"]
    return [(round(own["mean"], 1), own["unreachable"]) for own in outcomes]


def tip_at(desktop, x):
    tool = desktop.panel("SitesPanel").query_tool
    desktop.canvas.setMapTool(tool)
    desktop.hover(at(desktop, x))
    return [line.split(" \N{EN DASH}")[0].strip() for line in tool.tip.text().splitlines()]


def test_the_map_the_figures_and_the_tip_follow_the_crew(street):
    desktop, study = street, street.panel("MoreSettingsPanel")
    assert mean(desktop) == [(round(450 / 7, 1), 0)]
    nearest = [desktop.tint_near(at(desktop, x, 0.1)) for x in (0.5, 2.5)]
    study.need.setValue(2)
    desktop.rest()
    assert mean(desktop) == [(round((150 + 2 * 150 + 4 * 125) / 7, 1), 0)]
    assert desktop.tint_near(at(desktop, 0.5, 0.1)) == nearest[1]
    assert desktop.panel("RegionsPanel").shading.currentText() == "Last of crew"
    assert tip_at(desktop, 0.5) == ["1. west", "2. middle", "2 staff have arrived", "3. east"]

    table = desktop.panel("SitesPanel").table
    assert not table.isColumnHidden(5)
    assert not table.model().setData(table.model().index(0, 5), "-1")
    table.model().setData(table.model().index(0, 5), "2")
    assert mean(desktop) == [(round((50 + 2 * 150 + 4 * 125) / 7, 1), 0)]
    study.need.setValue(5)
    assert tip_at(desktop, 0.5)[-1] == "Fewer than 5 staff are in reach"


def test_the_shadings_count_sites_and_part_run_orders(street):
    desktop, frames = street, []
    desktop.workspace.study.set_targets([160.0])
    desktop.workspace.painted.connect(frames.append)

    def along(shading, *places):
        desktop.rest()
        desktop.choose(desktop.panel("RegionsPanel").shading, shading)
        desktop.rest()
        pixels = [at(desktop, x, 0.1) for x in places]
        return [int(frames[-1]["pixels"][own.y(), own.x()]) // 4 - 1 for own in pixels]

    assert along("Sites in reach", 0.3, 0.5, 1.5, 1.7, 2.5) == [1, 2, 2, 1, 2]
    # On either side of the middle site it comes first, but another comes second.
    steps = np.arange(1.5, 2.5, 0.002)
    colours = np.array(along("Run order", *steps))
    assert len(set(colours)) == 2
    assert steps[colours != colours[0]] == pytest.approx(2, abs=0.02)
    assert tip_at(desktop, 2.5) == ["1. middle", "2. east", "3. west"]
    desktop.workspace.painted.disconnect(frames.append)


def test_a_drawn_area_is_one_step_and_belongs_to_its_scenario(street):
    desktop, panel = street, street.panel("AreasPanel")
    history, before = desktop.workspace.document.history, mean(desktop)
    desktop.workspace.scenarios.copy("Flood")
    desktop.press(panel.draw)
    for corner in ((1.4, -0.1), (2.2, -0.1), (2.2, 0.1), (1.4, 0.1)):
        desktop.click(at(desktop, *corner))
    steps = history.count()
    desktop.key(Qt.Key.Key_Return)
    desktop.rest()
    assert history.count() == steps + 1
    assert panel.summary.text() == "Roads closed: 2; slowed: 0"
    assert mean(desktop) == [*before, ((50 + 4 * 75) / 5, 2)]
    assert desktop.route_cost((0, 0), (0.0013, 0)) == 130
    assert desktop.route_cost((0, 0), (0.003, 0)) is None
    assert len(desktop.workspace.network_source().areas) == 1
    desktop.mouse(QEvent.Type.MouseButtonRelease, at(desktop, 1.8), Qt.MouseButton.RightButton)
    assert mean(desktop) == before * 2
    history.undo()
    assert desktop.route_cost((0, 0), (0.003, 0)) is None
    desktop.workspace.scenarios.switch("Baseline")
    assert desktop.route_cost((0, 0), (0.003, 0)) == 300


def test_a_layer_of_areas_is_followed(street):
    desktop, panel = street, street.panel("AreasPanel")
    works = add(desktop, "Polygon", "slow:double", [(box(0.4, 0.6), 3)])
    works.setName("works")
    desktop.choose(panel.layer, "works")
    assert desktop.route_cost((0, 0), (0.004, 0)) is None
    desktop.choose(panel.effect, "\N{MULTIPLICATION SIGN} slow")
    assert desktop.route_cost((0, 0), (0.004, 0)) == 600
    works.startEditing()
    works.changeGeometry(1, QgsGeometry.fromWkt(box(0.4, 1.6)))
    desktop.rest()
    assert desktop.route_cost((0, 0), (0.004, 0)) == 800
    works.changeAttributeValue(1, 0, -2)
    desktop.rest()
    assert panel.summary.text() == "Areas left out for a wrong factor or place: 1"
    works.rollBack()
    desktop.rest()
    assert desktop.route_cost((0, 0), (0.004, 0)) == 600
    desktop.project.removeMapLayer(works)
    assert desktop.route_cost((0, 0), (0.004, 0)) == 400
    assert "is missing" in panel.summary.text()


def test_the_tables_of_losses_and_zones(street):
    desktop, losses = street, street.panel("LossesPanel")
    desktop.rest()
    assert cells(losses.view.table) == [
        ["east", "4", "+28.57"],
        ["middle", "2", "+28.57"],
        ["west", "1", "+14.29"],
    ]
    zones = desktop.panel("ZonesPanel")
    desktop.choose(zones.field, "ward")
    desktop.workspace.scenarios.copy("Without east")
    desktop.sites.remove(["east"])
    desktop.rest()
    assert cells(zones.view.table) == [
        ["A", "100.0%", "50", "50"],
        ["B", "0.0%", "125", "125"],
        ['    in "Baseline"', "100.0%", "75", "75"],
    ]
    add(desktop, "Polygon", "name:string", [(box(1, 4), "<b>Old</b>")]).setName("wards")
    desktop.choose(zones.layer, "wards")
    desktop.rest()
    assert [row[:2] for row in cells(zones.view.table)[::2]] == [
        ["<b>Old</b>", "33.3%"],
        ["In no zone", "100.0%"],
    ]


def test_a_raster_becomes_the_demand_and_travels_with_the_project(street, tmp_path):
    desktop, path = street, str(tmp_path / "people.tif")
    raster = gdal.GetDriverByName("GTiff").Create(path, 2, 1)
    raster.SetProjection("EPSG:4326")
    raster.SetGeoTransform([0, 0.001, 0, 0.0005, 0, -0.001])
    raster.GetRasterBand(1).WriteArray(np.array([[30, 12]]))
    del raster
    desktop.project.addMapLayer(QgsRasterLayer(path, "people"))
    study = desktop.panel("StudyPanel")
    desktop.press(study.raster)
    study.findChild(QDialog).ok.click()
    desktop.rest()
    assert desktop.workspace.study.layer.name() == "people (cells)"
    assert "<span>People around the roads: 42</span>" in desktop.messages()
    assert mean(desktop) == [(50, 0)]

    made = Path(desktop.workspace.study.layer.source().partition("|")[0])
    for folder in ("first", "second"):
        (tmp_path / folder).mkdir()
        assert desktop.project.write(str(tmp_path / folder / "study.qgz"))
        desktop.rest()
    desktop.new_project()
    made.unlink()
    shutil.rmtree(tmp_path / "first")
    desktop.iface.addProject(str((tmp_path / "second").rename(tmp_path / "moved") / "study.qgz"))
    desktop.rest()
    assert rows(desktop.workspace.study.layer, "population") == [(30,), (12,)]
    assert mean(desktop) == [(50, 0)]


def test_the_export_and_the_report_hold_what_the_dock_shows(street, tmp_path):
    desktop, workspace = street, street.workspace
    workspace.document.change(shading="orders", order=2)
    made = export(desktop, tmp_path / "orders.gpkg")
    assert rows(made["regions"], "site_id", "site_id_2") == [
        ("east", "middle"),
        ("middle", "east"),
        ("middle", "west"),
        ("west", "middle"),
    ]
    assert made["cards"].featureCount() == 8

    workspace.document.change(shading="regions", need=2)
    workspace.zones.choose(None, "ward")
    workspace.scenarios.copy("Works")
    workspace.areas.change("", drawn=[(box(3.4, 3.6), 2.0)])
    desktop.rest()
    workspace.document.change(shading="change")
    made = export(desktop, tmp_path / "change.gpkg")
    assert rows(made["demand"], "cost_before", "total_cost") == [(150, 150), (150, 150), (125, 150)]
    assert rows(made["slow_areas"], "factor") == [(2,)]

    report(desktop, tmp_path / "works.pdf")
    (layout,) = desktop.project.layoutManager().printLayouts()
    said = [own.currentText() for own in layout.items() if isinstance(own, QgsLayoutItemLabel)]
    assert "Each trip is that of the site that brings the staff to 2." in said
    assert said.count("Area with 2 times the cost") == 2
    assert "A place needs 2. Each site sends 1." in said
    tables = [own.tableContents() for own in layout.multiFrames()]
    listed = [[cell.content() for cell in row] for table in tables for row in table]
    assert ["B", "0.0%", "150", "150"] in listed
    assert ["3. west", "0", "+100"] in listed
