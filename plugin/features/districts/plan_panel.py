"""The panel that makes, edits and exports a plan of districts."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QLabel, QMenu, QSlider, QSpinBox, QWidget

from ....protocol.operations import engine
from ...map import legends
from ...map.content import LegendRow
from ...text import as_html, tr
from ...widgets.dialogs import FormDialog
from ...widgets.files import ask_to_open, ask_to_save, export_layers
from ...widgets.panels import Choice, button, menu_button, narrow, plain_label, row, set_quietly
from ...workspace import Shading
from .dialogs import InForceDialog
from .districting import NAME, Districting
from .plans import LAST_STEP
from .rules_panel import DistrictPanel
from .table import DistrictTable, moves_text, summary
from .tools import BrushTool, CentreTool


class PlanPanel(DistrictPanel):
    """The centres are the sites that show. While the tab is hidden the table is left alone."""

    def __init__(self, districts: Districting) -> None:
        super().__init__(districts, tr("Plan"))
        self.workspace.shadings[NAME] = Shading(
            tr("Districts"),
            districts.frame,
            legend=self._legend,
            plan=lambda: districts.as_it_stands(every_field=True),
            obstacle=self._needs_plan,
        )
        self.table, self.status = DistrictTable(self.districts), plain_label()
        self._add_making()
        self._add_trade()
        self._add_tools()
        self.add_rows(self.table, self.status)
        self._add_files()
        self.document.sites.selectionChanged.connect(self.refresh)
        self.workspace.painted.connect(self._on_painted)

    def refresh(self) -> None:
        super().refresh()
        self.trade.setVisible(bool(self.districts.entry.in_force))
        if not self.slider.isSliderDown():
            set_quietly(self.slider, self.districts.entry.price_step)
            self._show_price(self.slider.value())
        if self.districts.is_watched:
            self.status.setToolTip(as_html(moves_text(self.districts)))
            self.table.follow()
            self.status.setText(summary(self.districts))
            self.status.setEnabled(self.districts.is_current())

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self.districts.is_watched = True
        self.districts.catch_up()
        self.refresh()

    def hideEvent(self, event: Any) -> None:
        super().hideEvent(event)
        self.districts.is_watched = False

    def _legend(self, *_: object) -> list[LegendRow]:
        moved = LegendRow(tr("Striped: changes district"), "#ffffff")
        return legends.districts(self.document) + [moved] * bool(self.districts.entry.in_force)

    def _on_painted(self, frame: engine.live.raster.Frame | None) -> None:
        if self.districts.is_watched and frame and frame["site_colours"]:
            self.table.follow()
            self.workspace.markers.update()

    def _cannot_plan(self) -> str:
        return self.districts.stored.unreadable() or self.needs_units()

    def _needs_centres(self) -> str:
        return self._cannot_plan() or self.needs_sites()

    def _needs_plan(self) -> str:
        return self._needs_centres() or (
            "" if self.districts.plan else tr("Balance the districts first.")
        )

    def _add_making(self) -> None:
        self.balance = self.action(
            "mActionStart",
            tr("Balance districts"),
            tr("Divide the units among the sites that show, keeping those that are locked"),
            self.districts.balance,
            lambda: self.districts.stored.unreadable() or self.needs_sites(),
        )
        self.place = self.action(
            "mActionAdd",
            tr("Place centres\N{HORIZONTAL ELLIPSIS}"),
            tr("Without sites: place centres of the category district, and balance around them"),
            self._ask_for_count,
            lambda: self.districts.stored.unreadable() or self.needs_network(),
        )
        self.add_rows(row(button(self.balance), button(self.place)))

    def _add_trade(self) -> None:
        self.slider = QSlider(Qt.Orientation.Horizontal, maximum=LAST_STEP, pageStep=1)
        self.slider.setTracking(False)
        self.slider.setMinimumWidth(60)
        self.slider.setToolTip(
            tr("From the fewest moves, on the left, to the shortest trips. It balances again.")
        )
        self.price, self.trade = QLabel(), QWidget()
        self.price.setMinimumWidth(24 * self.fontMetrics().averageCharWidth())
        self.trade.setLayout(
            row(QLabel(tr("People move")), self.slider, self.price, stretch=[0, 1])
        )
        self.trade.layout().setContentsMargins(0, 0, 0, 0)
        self.slider.sliderMoved.connect(self._show_price)
        self.slider.valueChanged.connect(self._set_price)
        is_stable = tr("A stable plan takes no account of moves.")
        self.require(
            self.slider,
            lambda: self._needs_centres() or is_stable * (self.districts.entry.method == "stable"),
        )
        self.add_rows(self.trade)

    def _show_price(self, step: int) -> None:
        price = self.districts.entry._replace(price_step=step).price(self.document.unit)
        text = tr("as few as needed") if price is None else tr("for any shorter trip")
        if price:
            text = tr("to save over {cost}", cost=self.workspace.cost_text(price))
        self.price.setText(text)

    def _set_price(self, step: int) -> None:
        self.districts.choose(price_step=step)
        self.districts.balance()

    def _ask_for_count(self) -> None:
        dialog, count = (
            FormDialog(self, tr("Place centres")),
            QSpinBox(minimum=1, maximum=999, value=8),
        )
        dialog.form.addRow(tr("Number of districts"), count)
        dialog.ask(lambda: self.districts.place_centres(count.value()))

    def _add_tools(self) -> None:
        self.radius = Choice(
            tr("How much a stroke of Paint or Lock takes"),
            [(tr("Fine brush"), 0), (tr("Wide brush"), 12), (tr("Huge brush"), 36)],
            lambda _: None,
        )
        narrow(self.radius, 7)
        self.drag = self.tool_action(
            "mActionMoveFeaturePoint",
            tr("Move"),
            tr("Drag a centre, and balance again"),
            CentreTool(self.districts),
        )
        self.paint = self.tool_action(
            "mActionToggleEditing",
            tr("Paint"),
            tr("Paint units into the selected district. A right click selects a district."),
            BrushTool(self.districts, lambda: self.radius.value, locks=False),
            self._needs_plan,
        )
        self.lock = self.tool_action(
            "locked",
            tr("Lock"),
            tr("Lock units in their district, or unlock them"),
            BrushTool(self.districts, lambda: self.radius.value, locks=True),
            self._needs_plan,
        )
        self.add_rows(row(*map(button, (self.drag, self.paint, self.lock)), self.radius))

    def _add_files(self) -> None:
        self.load = self.action(
            "mActionFileOpen",
            tr("A proposal\N{HORIZONTAL ELLIPSIS}"),
            tr("Load a plan from a block-equivalency file"),
            self._ask_to_load,
            self._needs_centres,
        )
        self.load_in_force = self.action(
            "mActionHistory",
            tr("The plan in force\N{HORIZONTAL ELLIPSIS}"),
            tr("Start from today's districts, and count who moves"),
            lambda: InForceDialog(self, self.districts).choose(),
            self._cannot_plan,
        )
        self.adopt = self.action(
            "mIconSuccess",
            tr("Take this plan as the plan in force"),
            tr("Count who moves against the plan as it stands"),
            self.districts.adopt,
            self._needs_plan,
        )
        self.forget = self.action(
            "mActionRemove",
            tr("Forget the plan in force"),
            tr("Balance without regard to who moves"),
            lambda: self.districts.choose(in_force={}, former_names={}),
            lambda: "" if self.districts.entry.in_force else tr("There is no plan in force."),
        )
        self.loads = QMenu(self, toolTipsVisible=True)
        self.loads.addActions([self.load_in_force, self.load, self.adopt, self.forget])
        tip = tr("Load the plan in force, or a proposal")
        load = self.action(
            "mActionFileOpen", tr("Load a plan"), tip, lambda: None, self._cannot_plan
        )
        self.exports = QMenu(self, toolTipsVisible=True)
        for icon_name, text, tip, *asked in (
            (
                "mIconPolygonLayer",
                tr("Layers\N{HORIZONTAL ELLIPSIS}"),
                tr("Write the plan to a GeoPackage, and add it to the project"),
                *("layers", "districts.gpkg", tr("GeoPackage (*.gpkg)")),
            ),
            (
                "mActionOpenTable",
                tr("Block equivalency\N{HORIZONTAL ELLIPSIS}"),
                tr("Write a table of each unit and its district"),
                *("equivalency", "plan.csv", tr("CSV (*.csv)")),
            ),
            (
                "mIconReport",
                tr("Web page\N{HORIZONTAL ELLIPSIS}"),
                tr("Write the plan's figures as a web page"),
                *("report", "districts.html", tr("HTML (*.html)")),
            ),
        ):
            export = partial(self._ask_to_export, *asked)
            self.exports.addAction(self.action(icon_name, text, tip, export))
        tip = tr("Write the plan as layers, a block-equivalency file or a web page")
        export = self.action(
            "mActionFileSaveAs", tr("Save the plan"), tip, lambda: None, self._needs_plan
        )
        self.add_rows(row(menu_button(load, self.loads), menu_button(export, self.exports)))

    def export_as(self, kind: str, path: str) -> None:
        """Write the plan as it stands. ``kind`` names one of the analysis's outputs."""
        ask = self.districts.as_it_stands(every_field=kind == "layers")
        write = self.workspace.analysis(engine.districts.analysis.districts, ask, kind)
        if kind == "layers":
            export_layers(self.workspace, path, write, is_map=True)
        else:
            self.workspace.tasks.start(
                f"export {path}",
                tr("Exporting"),
                lambda job: write(job, path),
                lambda _: self.workspace.messages.inform(tr("Exported to {file}", file=path)),
            )

    def _ask_to_export(self, kind: str, name: str, filters: str) -> None:
        if path := ask_to_save(self, tr("Export districts"), name, filters):
            self.export_as(kind, path)

    def _ask_to_load(self) -> None:
        if path := ask_to_open(
            self, tr("Load districts"), tr("Tables (*.csv *.txt);;All files (*)")
        ):
            self.districts.load_plan(path)
