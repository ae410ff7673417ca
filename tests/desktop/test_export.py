"""Export writes what the map shows."""

import sqlite3
from contextlib import closing

import numpy as np
import pytest
from qgis.core import QgsGeometry, QgsPointXY, QgsVectorFileWriter, QgsVectorLayer
from qgis.PyQt.QtWidgets import QApplication

from support.algorithms import layer, rows
from support.desktop import wait_for
from support.maps import export, open_grid

CLOSURE = [0.0055, 0.005, 90]


@pytest.fixture
def grid(desktop, tmp_path):
    """West at (0, 5) and East at (10, 5), with homes of 10, 20 and 40 people."""
    open_grid(desktop, tmp_path)
    homes = [("Point (0.001 0.005)", 10), ("Point (0.005 0.005)", 20), ("Point (0.004 0)", 40)]
    homes = desktop.project.addMapLayer(
        layer("Point", "pop:integer", homes, crs="EPSG:4326"), False
    )
    desktop.workspace.study.choose(homes, "pop")
    desktop.workspace.layers.show("sites", False)
    return desktop


def colour_at(ground, lon, lat):
    point = QgsGeometry.fromPointXY(QgsPointXY(lon, lat))
    colours = {
        str(own.value()): own.symbol().color().name() for own in ground.renderer().categories()
    }
    field = ground.renderer().classAttribute()
    found = [
        colours[str(own[field])] for own in ground.getFeatures() if own.geometry().contains(point)
    ]
    assert len(found) <= 1
    return found[0] if found else None


def assert_as_shown(desktop, make):
    """Compare the live frame's ground with the exported polygons, wherever it is even."""
    frames = []
    desktop.workspace.painted.connect(frames.append)
    desktop.canvas.zoomByFactor(1.5)
    desktop.rest()
    layers, frame = make(), frames[-1]
    assert layers, desktop.messages()
    pixels, seen = frame["pixels"], set()
    ground = next(layers[key] for key in ("regions", "bands", "change") if key in layers)
    colours = [None, *frame["colours"]]
    if ground.name() == "regions":
        colours[1] = None  # ground that no site serves is no region
    for across, down in np.random.default_rng(0).uniform(0.02, 0.98, (600, 2)):
        at = desktop.at(across, down)
        block = pixels[at.y() - 3 : at.y() + 4, at.x() - 3 : at.x() + 4]
        if np.ptp(block) == 0 and block[0, 0] % 4 == 0:
            seen.add(shown := colours[block[0, 0] // 4])
            assert colour_at(ground, *desktop.workspace.screen.degrees(at)) == shown
    assert all(own.geometry().isGeosValid() for own in ground.getFeatures())
    assert len(seen) >= 3
    desktop.workspace.painted.disconnect(frames.append)
    return layers


def labels(layer):
    return [own.label() for own in layer.renderer().categories()]


def test_an_export_shows_in_place_of_the_live_map_until_the_next_change(grid, tmp_path):
    def shown():
        grid.rest()
        return {node.name() for node in grid.project.layerTreeRoot().children() if node.isVisible()}

    assert shown() == {"Nearest site"}
    export(grid, tmp_path / "first.gpkg")
    assert shown() == {"first"}
    export(grid, tmp_path / "second.gpkg")
    grid.canvas.zoomByFactor(1.5)
    assert shown() == {"second"}
    grid.sites.switch(grid.sites.get("w"), False)
    assert shown() == {"Nearest site"}, "the sites stay hidden, as the user had them"

    export(grid, tmp_path / "first.gpkg")
    project = str(tmp_path / "plan.qgz")
    assert grid.project.write(project)
    grid.iface.addProject(project)
    assert shown() == {"Nearest site"}
    export(grid, tmp_path / "first.gpkg")
    grid.press(grid.panel("SitesPanel").edit)
    assert shown() == {"Nearest site"}
    layers = export(grid, tmp_path / "first.gpkg")
    grid.project.removeMapLayers([own.id() for own in layers.values()])
    assert shown() == {"Nearest site"}


def test_regions_have_the_live_outline_and_colours_and_bring_the_closures(grid, tmp_path):
    grid.workspace.document.set_closed("", [CLOSURE])
    grid.workspace.document.change(limit=900.0)
    layers = assert_as_shown(grid, lambda: export(grid, tmp_path / "out.gpkg"))
    assert sorted(layers) == ["closures", "demand", "figures", "regions", "roads", "sites"]
    assert sorted(labels(layers["regions"])) == ["<b>East</b> [\u2060%1+1%]", "West"]
    (closed,) = layers["closures"].getFeatures()
    box = closed.geometry().boundingBox()
    assert (box.xMinimum(), box.xMaximum(), box.yMinimum()) == pytest.approx((0.005, 0.006, 0.005))
    assert sorted(rows(layers["sites"], "site_id", "demand_sum")) == [("e", 20), ("w", 10)]
    model, root = grid.iface.layerTreeView().layerTreeModel(), grid.project.layerTreeRoot()
    nodes = [
        node for own in layers.values() for node in model.layerLegendNodes(root.findLayer(own))
    ]
    assert [node.data(0) for node in nodes].count("West") == 1


def test_bands_are_those_of_the_targets(grid, tmp_path):
    grid.workspace.study.set_targets([400.0, 800.0])
    grid.workspace.document.change(shading="targets")
    layers = assert_as_shown(grid, lambda: export(grid, tmp_path / "out.gpkg"))
    # The homes cost 300 to West, 500 to East and 1,100 to East.
    assert rows(layers["bands"], "legend", "demand_sum") == [
        ("Up to 400", 10),
        ("400 to 800", 20),
        ("More than 800", 40),
    ]
    assert rows(layers["demand"], "band", "total_cost", "pop") == [
        (1, 300, 10),
        (2, 500, 20),
        (3, 1100, 40),
    ]
    ends = {1: (0, 400), 2: (400, 800), 3: (800, 2000)}
    for band, low, high in rows(layers["roads"], "band", "min_cost", "max_cost"):
        assert ends[band][0] <= low <= high <= ends[band][1]
    assert rows(layers["figures"], "Figure", "Baseline")[0] == ("Within 400", "14.3%")


def test_the_change_comes_with_the_costs_before_and_after(grid, tmp_path):
    grid.workspace.scenarios.copy("Without East")
    grid.sites.remove(["e"])
    grid.workspace.document.change(shading="change")
    clip = "Polygon ((-1 -1, 1 -1, 1 1, -1 1, -1 -1))"
    clip = grid.project.addMapLayer(layer("Polygon", "", [(clip,)], crs="EPSG:4326"), False)
    layers = assert_as_shown(grid, lambda: export(grid, tmp_path / "out.gpkg", clip))
    assert rows(layers["demand"], "cost_before", "change") == [(300, 0), (500, 1000), (1100, 600)]
    assert rows(layers["sites"], "site_id", "status", "demand_sum_before") == [
        ("w", "ok", 10),
        ("e", "removed", 60),
    ]
    for text, change in rows(layers["roads"], "legend", "change"):
        assert text.startswith("Worse") == (change > 0)
    assert layers["figures"].fields().names()[1:] == ["Figure", "Baseline", "Without East"]


def test_districts_come_with_their_units_own_fields(grid, tmp_path):
    grid.workspace.document.change(shading="districts")
    grid.rest()
    assert not grid.panel("ExportPanel").export.isEnabled()
    grid.workspace.document.set_closed("", [CLOSURE])
    grid.press(grid.panel("PlanPanel").balance)
    grid.rest()
    layers = export(grid, tmp_path / "out.gpkg")
    assert sorted(layers) == ["closures", "districts", "sites", "units"]
    assert rows(layers["units"], "pop") == [(10,), (20,), (40,)]


def test_the_users_layers_in_the_file_stay_and_so_does_the_demand(grid, tmp_path):
    path, options = str(tmp_path / "city.gpkg"), QgsVectorFileWriter.SaveVectorOptions()
    options.layerName, homes = "demand", grid.workspace.study.layer
    QgsVectorFileWriter.writeAsVectorFormatV3(homes, path, grid.project.transformContext(), options)
    own = grid.project.addMapLayer(QgsVectorLayer(f"{path}|layername=demand", "homes", "ogr"))
    grid.workspace.study.choose(own, "pop")
    count = len(grid.user_layers())
    for _ in range(2):
        layers = export(grid, path)
        assert sorted(layers) == ["demand_2", "figures", "regions", "roads", "sites"]
    assert len(grid.user_layers()) == count + 5
    assert QgsVectorLayer(own.source()).fields().names() == ["fid", "pop"]
    assert rows(own, "pop") == [(10,), (20,), (40,)]
    own.startEditing()
    assert export(grid, path) == {}
    assert any("being edited" in text for text in grid.messages())
    own.rollBack()


def test_results_carry_the_fields_of_a_followed_layer(grid, tmp_path):
    grid.sites.remove(["w", "e"])
    stations = [
        ("Point (0 0.005)", "North", "volunteer", 3),
        ("Point (0.01 0.005)", "South", None, 5),
    ]
    stations = layer("Point", "name:string crew:string bays:integer", stations, crs="EPSG:4326")
    grid.iface.setActiveLayer(grid.project.addMapLayer(stations))
    grid.panel("SitesPanel").from_layer.trigger()
    wait_for(QApplication.activeModalWidget).accept()
    grid.rest()
    layers = export(grid, tmp_path / "out.gpkg")
    for name in ("regions", "sites"):
        assert rows(layers[name], "name", "crew", "bays") == [
            ("North", "volunteer", 3),
            ("South", None, 5),
        ]
        assert "name_2" not in layers[name].fields().names()


def test_edits_to_a_result_are_replaced_only_if_the_user_says_so(grid, tmp_path):
    path = tmp_path / "out.gpkg"
    regions = export(grid, path)["regions"]
    with closing(sqlite3.connect(path)) as database, database:  # it was written an hour ago
        for table, field in (
            ("gpkg_contents", "last_change"),
            ("gpkg_metadata_reference", "timestamp"),
            ("layer_styles", "update_time"),
        ):
            earlier = f"strftime('%Y-%m-%dT%H:%M:%fZ', {field}, '-1 hour')"
            database.execute(f"UPDATE {table} SET {field} = {earlier}")
    regions.startEditing()
    regions.deleteFeature(1)
    assert regions.commitChanges()
    export(grid, path)
    assert "edited after Roadshed wrote them: regions. Replace" in grid.answer("Cancel")
    assert QgsVectorLayer(f"{path}|layername=regions").featureCount() == 1
    export(grid, path)
    grid.answer("Replace")
    assert export(grid, path)["regions"].featureCount() == 2
