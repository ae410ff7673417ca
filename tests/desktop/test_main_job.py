"""The main job, by mouse and keys: open, click sites, watch, query, export, save and reopen."""

import shutil

import numpy as np
import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication

from support.data import real
from support.desktop import LEFT, NO_KEY, wait_for
from support.maps import export, write_grid

CONTROL = Qt.KeyboardModifier.ControlModifier
WHITE = (255, 255, 255)


def served(panel):
    model = panel.table.model()
    return [model.index(row, 3).data() for row in range(model.rowCount())]


def test_from_a_file_to_a_moved_project(desktop, tmp_path):
    def at(x, y):
        return desktop.pixel(x / 1000, y / 1000)

    def tint(x, y=2.5):
        return desktop.tint_near(at(x, y))

    # Open a network
    folder = tmp_path / "work"
    folder.mkdir()
    desktop.press_and_name_file(desktop.panel("NetworkPanel").open_file, write_grid(tmp_path))
    assert desktop.panel("NetworkPanel").summary.text() == "grid.gr: 121 junctions"
    assert desktop.panel("NetworkPanel").unitless.isVisible()
    grey = tint(0.5)
    assert grey != WHITE
    assert len(set(grey)) == 1

    # Add, toggle, drag, delete, undo
    panel, regions = desktop.panel("SitesPanel"), desktop.panel("RegionsPanel")
    desktop.press(panel.edit)
    QTest.keyClicks(panel.label, "fire")
    desktop.click(at(0, 5))
    west = tint(0.5)
    assert west == tint(9.5) != grey
    desktop.click(at(10, 5))
    east = tint(9.5)
    assert [(site.label, site.on) for site in desktop.sites] == [("fire", True)] * 2
    # Going west costs three times as much, so the eastern site takes three quarters.
    assert (tint(1.5), tint(3.5)) == (west, east)
    assert east not in (west, grey)
    desktop.click(at(10, 5))
    assert tint(9.5) == west
    desktop.click(at(10, 5))
    assert tint(9.5) == east

    desktop.down(at(10, 5))
    desktop.move(at(2, 5), LEFT)
    desktop.settle()
    assert tint(1.5) == east, "regions follow before the button is let go"
    desktop.up(at(2, 5))
    desktop.settle()
    assert desktop.sites.get("2").lon == pytest.approx(0.002, abs=2e-5)
    desktop.key(Qt.Key.Key_Delete)
    assert (len(desktop.sites), tint(9.5)) == (1, west)
    desktop.key(Qt.Key.Key_Z, CONTROL)
    desktop.press(desktop.plugin.dock.undo)
    desktop.press(desktop.plugin.dock.undo)
    desktop.press(desktop.plugin.dock.redo)
    desktop.rest()
    assert (tint(1.5), tint(3.5)) == (west, east)
    assert [text.endswith("km") for text in served(panel)] == [True, True]

    # Direction, cost view, label
    QTest.keyClick(desktop.panel("StudyPanel").direction, Qt.Key.Key_Down)
    desktop.settle()
    assert (tint(6.5), tint(8.5)) == (west, east)
    QTest.keyClick(regions.shading, Qt.Key.Key_Down)
    desktop.settle()
    assert sum(tint(0.5, 4.5)) > sum(tint(3.5, 2.5)) > sum(tint(6.5, 0.5))
    assert regions.legend.isVisible()
    QTest.keyClick(regions.shading, Qt.Key.Key_Up)
    panel.label.setEditText("<b>school</b>")
    desktop.click(at(5, 0))
    assert tint(5.5, 0.5) not in (west, east)
    regions.label.setCurrentText("fire")
    desktop.settle()
    assert tint(5.5, 0.5) == west

    # Query, with the sites on exact corners so that costs are round
    corners = [(0, 0.005), (0.01, 0.005), (0.005, 0)]
    exact = [
        site._replace(lon=x, lat=y) for site, (x, y) in zip(desktop.sites, corners, strict=True)
    ]
    desktop.sites.put("", exact)
    desktop.press(panel.query)
    desktop.hover(at(2, 5))
    fire, school = (line.split(" – ") for line in panel.query_tool.tip.text().splitlines())
    assert (fire[0], school[0]) == ("fire: Site 1", "<b>school</b>: Site 3")
    assert (float(fire[1]), float(school[1])) == pytest.approx((200, 1400), abs=6)
    assert max(desktop.pixels()[at(1.5, 5).y(), at(1.5, 5).x()]) < 60, "the route is drawn"
    desktop.click(at(8, 8))
    desktop.click(at(6, 9))
    assert float(panel.query_tool.tip.text()) == pytest.approx(700, abs=10)
    desktop.key(Qt.Key.Key_Escape)
    assert not panel.query_tool.tip.isVisible()

    # Export, twice to the same file
    export(desktop, folder / "out.gpkg")
    desktop.panel("ExportPanel").export_to(str(folder / "out.gpkg"))
    desktop.rest()
    layers = {layer.name(): layer for layer in desktop.user_layers()}
    assert (sorted(layers), len(desktop.user_layers())) == (
        ["figures", "regions", "roads", "sites"],
        4,
    )
    assert layers["regions"].renderer().type() == "categorizedSymbol"
    shapes = {f["site_id"]: f.geometry() for f in layers["regions"].getFeatures()}
    assert all(shape.isGeosValid() for shape in shapes.values())
    assert shapes["1"].contains(QgsPointXY(0.0074, 0.003))
    assert shapes["2"].contains(QgsPointXY(0.0076, 0.003))
    assert shapes["1"].intersection(shapes["2"]).area() == 0
    roads = list(layers["roads"].getFeatures())
    assert len(roads) == 220 + 11
    border = QgsGeometry.fromPointXY(QgsPointXY(0.0075, 0.005))
    halves = [f for f in roads if f.geometry().distance(border) < 1e-7]
    assert sorted((f["site_id"], f["max_cost"]) for f in halves) == [("1", 750), ("2", 750)]

    # Save, move the folder, lose the source and the cache, and reopen
    desktop.project.removeMapLayers([layer.id() for layer in desktop.user_layers()])
    desktop.rest()
    before, cached = list(desktop.sites), desktop.workspace.document.network.path
    settings = desktop.workspace.document.settings
    assert desktop.project.isDirty()
    assert desktop.project.write(str(folder / "plan.qgz"))
    assert not desktop.project.isDirty()
    desktop.new_project()
    wait_for(lambda: desktop.tint_near(desktop.at(0.5, 0.5)) == WHITE)
    assert not len(desktop.sites)
    shutil.move(folder, tmp_path / "moved")
    for gone in (cached, tmp_path / "grid.gr"):
        shutil.move(gone, tmp_path / "gone")
    desktop.iface.addProject(str(tmp_path / "moved" / "plan.qgz"))
    desktop.rest()
    assert (list(desktop.sites), desktop.workspace.document.settings) == (before, settings)
    assert (tint(6.5), tint(8.5)) == (west, east)
    assert desktop.messages() == []


def test_an_osm_file_with_its_amenities_by_time(desktop):
    desktop.press_and_name_file(desktop.panel("NetworkPanel").open_file, real("osm/krems.osm.gz"))
    panel = desktop.panel("SitesPanel")
    panel.sources.aboutToShow.emit()
    next(a for a in panel.sources.actions() if a.text().startswith("school")).trigger()
    QTest.keyClick(desktop.panel("NetworkPanel").cost, Qt.Key.Key_Down)
    desktop.rest()
    assert {site.label for site in desktop.sites} == {"school"}
    assert "OpenStreetMap" in desktop.workspace.picture.caption
    desktop.press(panel.query)
    desktop.hover(desktop.at(0.5, 0.5))
    *_, nearest, length = panel.query_tool.tip.text().splitlines()
    assert nearest.endswith((" s", " min"))
    assert length.endswith("m long")


def test_sites_load_from_the_selection_of_a_layer_in_another_crs(town):
    layer = QgsVectorLayer(
        "Point?crs=EPSG:3857&field=ID:string&field=fid:int&field=Delay:double", "a", "memory"
    )
    town.project.addMapLayer(layer)
    layer.startEditing()

    for key in ("007", "fire-1", "left out"):
        feature = QgsFeature(layer.fields())
        feature.setAttributes([key, 1, 30])
        feature.setGeometry(QgsGeometry.fromPointXY(town.canvas.center()))
        layer.addFeature(feature)
    layer.selectByExpression("ID != 'left out'")
    town.panel("SitesPanel").from_layer.trigger()
    dialog = wait_for(QApplication.activeModalWidget)
    dialog.selected_only.setChecked(True)
    dialog.accept()
    town.rest()
    layer.rollBack()
    loaded = {site.id: site for site in list(town.sites)[20:]}
    assert sorted(loaded) == ["007", "fire-1 (2)"]
    site = loaded["007"]
    assert site.delay == 30
    assert (town.pixel(site.lon, site.lat) - town.at(0.5, 0.5)).manhattanLength() <= 3


def test_the_table_switches_and_edits_sites(town):
    panel = town.panel("SitesPanel")
    table, model, before = panel.table, panel.table.model(), served(panel)
    box = table.visualRect(model.index(0, 0))
    QTest.mouseClick(table.viewport(), LEFT, NO_KEY, QPoint(box.left() + 9, box.center().y()))
    model.setData(model.index(1, 2), "1000 km")
    town.rest()
    assert not town.sites.get("fire-1").on
    assert all(before[:2])
    assert served(panel)[:2] == ["", ""]
    QTest.mouseClick(table.viewport(), LEFT, NO_KEY, box.center())
    QTest.keyClick(table, Qt.Key.Key_Delete)
    assert town.sites.get("fire-1") is None
    town.press(town.plugin.dock.undo)
    assert model.keys[0] == "fire-1"


@pytest.mark.parametrize(("crs", "rotation"), [("EPSG:4326", 0), ("EPSG:32624", 35)])
def test_regions_lie_under_their_sites_in_any_crs_and_rotation(town, crs, rotation):
    def tints():
        pixels = town.pixels()
        found = []
        for site in town.sites:
            x, y = (getattr(town.pixel(site.lon, site.lat), axis)() for axis in "xy")
            found.append(pixels[y - 3 : y + 4, x - 3 : x + 4].mean(axis=(0, 1)))
        return np.array(found)

    town.workspace.layers.show("sites", False)
    before = tints()
    town.project.setCrs(QgsCoordinateReferenceSystem(crs))
    town.workspace.zoom_to_network()
    town.canvas.setRotation(rotation)
    town.canvas.zoomByFactor(1.2)
    town.rest()
    after = tints()
    town.canvas.setRotation(0)
    hues = [(t - t.mean(axis=1, keepdims=True)) for t in (before, after)]
    alike = np.sum(hues[0] * hues[1], axis=1) / np.prod(np.linalg.norm(hues, axis=2), axis=0)
    assert np.median(alike) > 0.98
