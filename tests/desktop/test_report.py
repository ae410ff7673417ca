"""The report: its layout, its PDF and its atlas."""

import re

import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsLayoutExporter,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemScaleBar,
    QgsLayoutPoint,
    QgsPointXY,
    QgsProject,
)
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor

from support.algorithms import layer
from support.maps import as_array, commonest, open_grid, report

EAST = "<b>East</b> [%1+1%]"


@pytest.fixture
def grid(desktop, tmp_path):
    """Homes of 10, 20 and 40 people, which are 300, 500 and 1,100 from their nearest site."""
    open_grid(desktop, tmp_path)
    homes = [("Point (0.001 0.005)", 10), ("Point (0.005 0.005)", 20), ("Point (0.004 0)", 40)]
    homes = layer("Point", "pop:integer", homes, crs="EPSG:4326", name="Homes")
    desktop.workspace.study.choose(desktop.project.addMapLayer(homes, False), "pop")
    desktop.workspace.study.set_targets([400.0, 800.0])
    desktop.rest()
    return desktop


def layouts(desktop):
    return {own.name(): own for own in desktop.project.layoutManager().printLayouts()}


def items(layout, kind):
    return [item for item in layout.items() if isinstance(item, kind)]


def texts(layout):
    return [
        label.currentText().replace("\u2060", "") for label in items(layout, QgsLayoutItemLabel)
    ]


def tables(layout):
    cells = (own.tableContents() for own in layout.multiFrames())
    return {
        rows[0][0].content(): [[cell.content() for cell in row] for row in rows] for rows in cells
    }


def pages_of(path):
    return len(re.findall(rb"/Type /Page\b(?!s)", path.read_bytes()))


def colour_on(item, lon, lat):
    """Return the colour that a map has at a place, on its printed page."""
    degrees = QgsCoordinateReferenceSystem("EPSG:4326")
    at = QgsCoordinateTransform(degrees, item.crs(), QgsProject.instance()).transform(
        QgsPointXY(lon, lat)
    )
    box, extent = item.mapRectToScene(item.rect()), item.extent()
    pixels = as_array(QgsLayoutExporter(item.layout()).renderRegionToImage(box, QSize(), 100))
    row = (extent.yMaximum() - at.y()) / extent.height() * pixels.shape[0]
    column = (at.x() - extent.xMinimum()) / extent.width() * pixels.shape[1]
    return commonest(pixels, (round(row), round(column)))


def tint(colour):
    return pytest.approx([255 + 0.4 * (own - 255) for own in QColor(colour).getRgb()[:3]], abs=2)


def test_a_report_holds_the_map_the_figures_both_states_and_the_assumptions(grid, tmp_path):
    workspace, path = grid.workspace, tmp_path / "plan.pdf"
    workspace.picture.caption = "Credit [%2%]"
    workspace.scenarios.copy("West shut")
    grid.sites.switch(grid.sites.get("w"), False)
    grid.sites.put("", [grid.sites.get("e")._replace(delay=50.0)])
    workspace.document.set_closed("", [[0.0095, 0.01, 90]])
    workspace.document.change(shading="targets")
    grid.rest()
    report(grid, path, "Plan [%3%]", with_atlas=True)
    made, atlas = (layouts(grid)[name] for name in ("Plan [%3%]", "Plan [%3%]: each site"))
    assert pages_of(path) == made.pageCollection().pageCount() > 1
    assert pages_of(tmp_path / "plan-sites.pdf") == 1

    said = texts(made)
    for text in (
        "Plan [%3%]",
        "Credit [%2%]",
        '28.6% of the 70 people are within 800 of a site. In "Baseline" it is 42.9%.',
        'Against "Baseline", 0 people are better off and 70 are worse off.',
        "The source of the roads names no unit, so trips are bare numbers.",
        f"1. {EAST}",
        "50 is added at every site.",
        "a road without a name",
        "The layer Homes, weighted by pop.",
        "Sites that are switched off: West.",
        "70 people (100.0%)",
    ):
        assert text in said
    assert any(text.startswith("Trips go to the sites.") for text in said)
    assert any(text.startswith("grid.gr, with 121 junctions") for text in said)
    figures = tables(made)
    assert figures["70 people"][:3] == [
        ["70 people", "Baseline", "West shut"],
        ["Within 400", "14.3%", "0.0%"],
        ["Within 800", "42.9%", "28.6%"],
    ]
    assert figures["Site"][1][:5] == [f"1. {EAST}", "70", "+10", "0.0%", "28.6%"]
    assert figures["Site"][2][:3] == ["× West", "0", "−10"]

    maps = {item.id(): item for item in items(made, QgsLayoutItemMap)}
    assert sorted(maps) == ["Baseline", "Change", "Map", "West shut"]
    assert len(items(made, QgsLayoutItemScaleBar)) == 4
    assert len(items(made, QgsLayoutItemLegend)) == 3
    near, far = "#fde725", "#440154"
    assert colour_on(maps["Baseline"], 0.0002, 0.0045) == tint(near)
    assert colour_on(maps["West shut"], 0.0002, 0.0045) == tint(far)
    assert colour_on(maps["Map"], 0.0085, 0.0045) == tint(near)
    paper = made.pageCollection().page(0).pageSize()
    for item in made.pageCollection().itemsOnPage(0):
        assert item.pagePos().y() + item.rect().height() <= paper.height() + 0.1

    assert atlas.atlas().beginRender()
    atlas.atlas().first()
    assert {f"1. {EAST}", "70", "Page 1 of 1"} <= set(texts(atlas))
    atlas.atlas().endRender()

    grid.sites.switch(grid.sites.get("w"), True)
    grid.rest()
    assert colour_on(maps["West shut"], 0.0002, 0.0045) == tint(far), "it stays as it was"


def test_only_a_layout_that_is_as_it_was_made_is_replaced_unasked(grid, tmp_path):
    path, project = tmp_path / "plan.pdf", str(tmp_path / "plan.qgz")
    path.write_text("the user's")
    report(grid, path, "Plan")
    assert "exists" in grid.answer("Cancel")
    assert (path.read_text(), layouts(grid)) == ("the user's", {})
    report(grid, path, "Plan")
    grid.answer("Replace")
    assert path.read_bytes().startswith(b"%PDF")

    grid.workspace.study.choose(None, None)
    assert grid.project.write(project)
    grid.iface.addProject(project)
    grid.rest()
    count = grid.project.count()
    report(grid, path)
    assert (grid.question(), list(layouts(grid)), grid.project.count()) == (None, ["Plan"], count)

    edited = layouts(grid)["Plan"]
    items(edited, QgsLayoutItemLabel)[0].attemptMove(QgsLayoutPoint(1, 1))
    before = colour_on(edited.itemById("Map"), 0.0005, 0.0025)
    grid.sites.switch(grid.sites.get("w"), False)
    report(grid, path)
    assert "has been edited" in grid.answer("Keep both")
    assert sorted(layouts(grid)) == ["Plan", "Plan (2)"]
    assert colour_on(edited.itemById("Map"), 0.0005, 0.0025) == before
    assert colour_on(layouts(grid)["Plan (2)"].itemById("Map"), 0.0005, 0.0025) != before


def test_a_report_of_districts_measures_the_trip_to_each_ones_own_site(grid, tmp_path):
    plan = tmp_path / "plan.csv"
    plan.write_text("demand_id,site_id\n1,e\n2,w\n3,w\n")
    grid.workspace.study.layer.dataProvider().changeAttributeValues({1: {0: 10_000}})
    grid.workspace.study.layer.dataChanged.emit()
    districts = grid.panel("PlanPanel").districts
    districts.choose(tallies=["pop"])
    districts.load_plan(str(plan))
    grid.rest()
    report(grid, tmp_path / "plan.pdf", "Plan")
    figures = tables(layouts(grid)["Plan"])
    # By the plan the homes are 900, 1,500 and 1,700 from their sites.
    assert figures["10,060 people"][0][1:] == ["Nearest site", "Own district"]
    assert figures["10,060 people"][2] == ["Within 800", "99.6%", "0.0%"]
    assert [[*row[:2], row[-1]] for row in figures["Site"]] == [
        ["Site", "Served\n(people)", "pop"],
        [f"1. {EAST}", "10,000", "10,000"],
        ["2. West", "60", "60"],
    ]
    assert "The districts are to be equal, within 1.0%." in texts(layouts(grid)["Plan"])


@pytest.mark.parametrize("interruption", ["cancel", "remove a layer", "new project"])
def test_printing_shows_its_pages_and_can_be_stopped(grid, tmp_path, interruption):
    path, dock, stages = tmp_path / "out" / "plan.pdf", grid.plugin.dock, []
    path.parent.mkdir()
    interrupt = {
        "cancel": lambda: grid.press(dock.cancel),
        "remove a layer": lambda: grid.project.removeMapLayer(
            layouts(grid)["Plan"].itemById("Map").layers()[0]
        ),
        "new project": grid.new_project,
    }[interruption]

    def follow(stage, done):
        if stage.startswith("Page") and not stages:
            stages.append(stage)
            interrupt()

    grid.workspace.tasks.progressed.connect(follow)
    report(grid, path, "Plan", with_atlas=True)
    grid.workspace.tasks.progressed.disconnect(follow)
    assert re.fullmatch(r"Page [12] of [45]", stages[0])
    assert [own.name for own in path.parent.iterdir() if ".gpkg" not in own.name] == []
    assert any("was removed" in text for text in grid.messages()) == ("remove" in interruption)
