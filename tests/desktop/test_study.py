"""One study, scenarios, costs with their units, and work by hand that is never lost."""

import pytest
from qgis.PyQt.QtCore import QPoint, QPointF, Qt, QUrl
from qgis.PyQt.QtGui import QWheelEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QComboBox, QTextBrowser

from support.algorithms import layer
from support.desktop import NO_BUTTON, NO_KEY, cells, wait_for
from support.maps import open_options
from support.streets import at, load_site, write_street

CONTROL = Qt.KeyboardModifier.ControlModifier


def add_homes(desktop, name="homes"):
    rows = [(f"Point (0.00{x} 0)", f"h{x}", f"0{x}", 10 * x) for x in range(5)]
    homes = layer("Point", "id:string code:string pop:integer", rows, "EPSG:4326", name)
    desktop.project.addMapLayer(homes)
    desktop.choose(desktop.panel("StudyPanel").layer, name)
    return homes


def test_targets_that_are_typed_in_miles_are_shown_in_miles(desktop):
    desktop.open("sample:200")
    box, workspace = desktop.panel("StudyPanel").targets, desktop.workspace
    desktop.type_into(box, "1, 2 mi")
    desktop.rest()
    assert (box.line.text(), box.units.currentText()) == ("1, 2", "mi")
    assert workspace.study.targets == pytest.approx([1609.344, 3218.688])
    assert list(map(workspace.cost_text, workspace.study.targets)) == ["1 mi", "2 mi"]


def test_scenarios_keep_their_own_work_and_are_compared_in_one_table(desktop, tmp_path):
    desktop.open(write_street(tmp_path))
    homes = list(add_homes(desktop).getFeatures())
    desktop.type_into(desktop.panel("StudyPanel").targets, "100, 300")
    load_site(desktop, "west", 0)
    panel, document = desktop.panel("ScenariosPanel"), desktop.workspace.document
    desktop.press(panel.new)
    load_site(desktop, "east", 4)
    desktop.press(panel.new)
    desktop.press(desktop.panel("ClosuresPanel").edit)
    desktop.click(at(desktop, 3.5))
    panel.rename.trigger()
    dialog = QApplication.activeModalWidget()
    dialog.name.setText("Baseline")
    assert not dialog.ok.isEnabled()
    dialog.name.setText("=<b>Flood")
    dialog.accept()

    desktop.choose(panel.current, "Scenario 1")
    desktop.rest()
    assert ([site.id for site in desktop.sites], document.closed) == (["west", "east"], [])
    table = desktop.panel("SitesPanel").table
    assert [row[4] for row in cells(table)] in (["30", "70"], ["10", "90"])  # one home is a tie
    desktop.press(desktop.plugin.dock.undo)
    assert len(document.closed) == 1

    assert desktop.project.write(str(tmp_path / "plan.qgs"))
    desktop.new_project()
    assert desktop.project.read(str(tmp_path / "plan.qgs"))
    desktop.workspace.study.layer.dataProvider().addFeatures(homes)  # it was only in memory
    desktop.rest()
    desktop.press(desktop.panel("ScenariosPanel").overview)
    dialog = QApplication.activeModalWidget()
    desktop.rest()
    dialog.copy.click()
    dialog.reject()
    assert [line.split("\t") for line in QApplication.clipboard().text().splitlines()] == [
        ["", "Baseline", "Scenario 1", "'=<b>Flood"],
        ["Sites", "1", "2", "2"],
        ["Closed roads", "0", "0", "1"],
        ["Within 100", "10.0%", "80.0%", "50.0%"],
        ["Within 300", "60.0%", "100.0%", "100.0%"],
        ["Average trip", "300", "80", "140"],
        ["90% are within", "400", "200", "300"],
        ["Longest trip", "400", "200", "300"],
        ["No site in reach", "0", "0", "0"],
        ["Better off", "", "70", "40"],
        ["Worse off", "", "0", "0"],
    ]
    panel.remove.trigger()
    desktop.answer("Cancel")
    panel.remove.trigger()
    assert "=<b>Flood" in desktop.answer("Delete")
    assert (desktop.workspace.scenarios.names, len(desktop.sites)) == (
        ["Baseline", "Scenario 1"],
        1,
    )
    desktop.press(desktop.plugin.dock.undo)
    assert (panel.current.value, panel.baseline.value) == ("=<b>Flood", "Baseline")
    assert len(document.closed) == 1


def test_no_number_changes_its_meaning_between_time_and_length(desktop):
    desktop.open("sample:300")
    network, study = desktop.panel("NetworkPanel"), desktop.panel("StudyPanel")
    more = desktop.panel("MoreSettingsPanel")
    workspace, model = desktop.workspace, desktop.panel("SitesPanel").table.model()

    def costs():
        delay = next(iter(desktop.sites)).delay
        return workspace.document.settings.limit, workspace.study.targets, delay

    desktop.choose(network.cost, "Time")
    desktop.rest()
    desktop.type_into(more.limit, "8")
    desktop.type_into(study.targets, "4, 8")
    assert not model.setData(model.index(0, 2), "1.5")
    assert model.setData(model.index(0, 2), "1.5 min")
    desktop.type_into(more.limit, "2 km")
    assert any("not a time" in text for text in desktop.messages())
    assert costs() == (480, [240, 480], 90)
    desktop.press(desktop.panel("ScenariosPanel").new)
    desktop.sites.switch(next(iter(desktop.sites)), False)

    desktop.choose(network.cost, "Length")
    desktop.rest()
    desktop.press(desktop.plugin.dock.undo)
    assert costs() == (None, [], 0)
    assert workspace.scenarios.baseline.sites[0].delay == 0
    assert "switch Measure back: 1" in desktop.panel("SitesPanel").notes.text()
    more.miles.click()
    desktop.type_into(more.limit, "1.5")
    desktop.type_into(study.targets, "500, 1,500 m")
    desktop.rest()
    assert costs() == (pytest.approx(2414.016), [500, 1500], 0)
    assert model.index(0, 3).data().endswith(" mi")

    desktop.choose(network.cost, "Time")
    desktop.rest()
    assert costs() == (480, [240, 480], 90)
    assert (more.limit.line.text(), more.limit.units.currentText()) == ("8", "min")


def test_a_graphs_own_costs_can_be_given_their_unit(desktop, tmp_path):
    desktop.open(write_street(tmp_path))
    load_site(desktop, "west", 0)
    network = desktop.panel("NetworkPanel")
    assert network.unitless.isVisible()
    desktop.type_into(desktop.panel("StudyPanel").targets, "120")
    open_options(desktop, desktop.panel("ReportPanel").report).name_unit.click()
    dialog = QApplication.activeModalWidget()
    desktop.choose(dialog.findChild(QComboBox), "s")
    dialog.accept()
    desktop.rest()
    assert network.unitless.isHidden()
    view = desktop.panel("CoverPanel").view
    # Going back to the junctions must not leave the figures waiting for the layer.
    add_homes(desktop)
    view.showEvent(None)
    wait_for(lambda: desktop.workspace.tasks.is_running("demand"))
    desktop.choose(desktop.panel("StudyPanel").layer, "Every junction")
    desktop.rest()
    assert cells(view.figures)[0] == ["Within 2 min", "33.3%"]


def test_only_all_of_the_demand_is_a_hundred_percent():
    from roadshed.plugin.widgets.figures import share_text

    assert [share_text(part, 100_000) for part in (99_999, 100_000)] == ["99.9%", "100.0%"]


def test_a_plan_outlasts_other_categories_ids_and_demand(desktop, tmp_path):
    desktop.open(write_street(tmp_path))
    add_homes(desktop)
    for key, x, label in (("a", 0, "HS"), ("b", 4, "HS"), ("c", 1, "MS"), ("d", 3, "MS")):
        load_site(desktop, key, x, label)
    panel, shown = desktop.panel("PlanPanel"), desktop.panel("RegionsPanel").label
    districts, plans = panel.districts, {}
    for label in ("HS", "MS"):
        desktop.choose(shown, label)
        desktop.press(panel.balance)
        desktop.rest()
        plans[label] = districts.entry.members
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Z, CONTROL)
    assert not districts.entry.members
    desktop.choose(shown, "HS")
    desktop.rest()
    assert districts.plan.by_site() == plans["HS"] != plans["MS"]

    # The middle of the street is nearer to b, which has its share without it.
    assert plans["HS"] == {"a": ["h0", "h1", "h2", "h3"], "b": ["h4"]}
    desktop.press(desktop.panel("SitesPanel").query)
    desktop.hover(at(desktop, 3))
    desktop.settle()
    assert desktop.panel("SitesPanel").query_tool.tip.text().startswith("District of a")

    desktop.choose(desktop.panel("RulesPanel").id_field, "code")
    desktop.rest()
    renamed = {"a": ["00", "01", "02", "03"], "b": ["04"]}
    assert districts.plan.by_site() == renamed
    add_homes(desktop, "others")
    desktop.press(desktop.panel("PlanPanel").balance)
    desktop.answer("Cancel")
    assert districts.entry.members == renamed
    report = desktop.panel("ReportPanel").report
    assert not report.isEnabled() and "other demand" in report.toolTip()


def test_the_wheel_changes_no_value_and_undo_works_from_the_dock(town):
    box = town.panel("StudyPanel").direction
    ends = QPointF(5, 5), QPointF(box.mapToGlobal(QPoint(5, 5)))
    turn = QPoint(), QPoint(0, -120), NO_BUTTON, NO_KEY, Qt.ScrollPhase.NoScrollPhase, False
    QApplication.sendEvent(box, QWheelEvent(*ends, *turn))
    assert box.value == "to-site"
    town.sites.remove(["fire-1"])
    QTest.keyClick(box, Qt.Key.Key_Z, CONTROL)
    assert town.sites.get("fire-1")
    QTest.keyClick(
        town.panel("SitesPanel").table, Qt.Key.Key_Z, CONTROL | Qt.KeyboardModifier.ShiftModifier
    )
    assert not town.sites.get("fire-1")


def test_no_tab_scrolls_in_a_study_of_two_scenarios_on_a_small_screen(town):
    dock = town.plugin.dock
    for name in ("MoreSettings", "Losses", "Zones", "Served", "Closures"):  # as they start
        town.panel(f"{name}Panel").setCollapsed(True)
    town.workspace.study.set_targets([500.0, 1000.0])
    town.press(town.panel("ScenariosPanel").new)
    for name in ("SitesPanel", "CoverPanel", "WhatIfPanel", "PlanPanel"):
        town.panel(name)
        town.rest()
        assert dock.tabs.currentWidget().verticalScrollBar().maximum() == 0, name
    assert not town.panel("WhatIfPanel").comparison.body.isHidden()


def test_names_that_start_alike_are_cut_in_the_middle_and_a_new_site_joins_the_others(desktop):
    from roadshed.plugin.model.sites import Site

    desktop.open("sample:300")
    place = next(iter(desktop.sites)).place
    desktop.sites.remove([site.id for site in desktop.sites])
    desktop.sites.load([Site(n, f"Baltimore Fire Station {n}", "fire", *place) for n in "123"])
    panel = desktop.panel("SitesPanel")
    assert panel.table.textElideMode() == Qt.TextElideMode.ElideMiddle
    desktop.press(panel.edit)
    desktop.click(desktop.pixel(*place) + QPoint(40, 40))
    assert [site.label for site in desktop.sites] == ["fire"] * 4


def test_the_dock_fits_a_small_screen_and_has_its_manual(town):
    dock = town.plugin.dock
    assert dock.minimumSizeHint().width() <= 380
    page, before = dock.tabs.widget(0), dock.tabs.geometry()
    town.panel("NetworkPanel").open_source("sample:300")
    QApplication.processEvents()
    assert dock.progress.isVisible()
    assert dock.tabs.geometry() == before
    assert not page.verticalScrollBar().isVisible()
    town.rest()
    town.press(dock.help)
    pages = wait_for(lambda: dock.findChild(QTextBrowser))
    assert pages.toPlainText().startswith("Your first map")
    pages.anchorClicked.emit(QUrl("../reference/what-if.md#closest-pair"))
    assert pages.source().fileName() == "what-if.md"
    assert pages.verticalScrollBar().value() > 0
    pages.window().close()
