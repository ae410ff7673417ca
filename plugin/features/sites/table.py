"""The sites as an editable table."""

from __future__ import annotations

import math
import re
from functools import partial
from itertools import groupby, islice
from typing import Any

from qgis.PyQt.QtCore import QItemSelection, QLocale, QModelIndex, QSignalBlocker, QSize, Qt
from qgis.PyQt.QtGui import QColor, QKeyEvent, QStandardItem, QStandardItemModel
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QTableView,
    QWidget,
)

from ....protocol.errors import InputError
from ....protocol.operations import engine, live_call
from ...map.markers import site_colour
from ...model.sites import Site
from ...text import amount, as_html, number, tr
from ...widgets.costs import error_text, typed_amounts
from ...widgets.panels import elide_apart
from ...workspace import Workspace

NAME, LABEL, DELAY, ROAD, DEMAND, STAFF = range(6)
_Role = Qt.ItemDataRole


class SiteModel(QStandardItemModel):
    """A row for each site of the shown category, with its switch and what it serves.

    Qt holds the cells, and only changed rows are written: painting a table through Python would
    take longer than the engine takes for a frame.
    """

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(0, STAFF + 1, parent)
        self._workspace, self._sites = workspace, workspace.document.sites
        self.keys: list[str] = []
        #: By site id. The order is that of the last sort, so no row moves while it is edited.
        self._order: dict[str, int] = {}
        self._served: dict[int, dict[str, float]] = {ROAD: {}, DEMAND: {}}
        self._shown: dict[str, tuple[object, ...]] = {}
        headers = (
            (tr("Name"), tr("Untick a site to switch it off. Double-click a cell to edit it.")),
            (tr("Category"), tr("The kind of site, such as fire or school")),
            (tr("Delay"), tr("Added to every trip of this site. Type it with its unit, as 90 s.")),
            (tr("Road"), tr("The length of road that this site is nearest to")),
            (tr("Demand"), tr("How much of the study's demand this site is nearest to")),
            (tr("Staff"), tr("How many staff this site sends")),
        )
        for column, (title, tip) in enumerate(headers):
            self.setHorizontalHeaderItem(column, QStandardItem(title))
            self.horizontalHeaderItem(column).setToolTip(tip)
        self._sites.edited.connect(self._follow)
        workspace.document.settingsChanged.connect(lambda: self._follow())
        workspace.rested.connect(self._measure)
        workspace.study.edited.connect(workspace.timer(400, self._measure).start)

    def setData(self, index: QModelIndex, value: Any, role: int = _Role.EditRole) -> bool:
        """Turn an edit into an undoable change of the site."""
        if (site := self._sites.get(self.keys[index.row()])) is None:
            return False
        if role == _Role.CheckStateRole:
            self._sites.switch(site, Qt.CheckState(value) == Qt.CheckState.Checked)
            return True
        if index.column() == NAME:
            site = site._replace(name=value.strip())
        elif index.column() == LABEL:
            site = site._replace(label=value.strip())
        elif index.column() == STAFF:
            staff, is_number = QLocale().toDouble(value.strip() or "1")
            if not (is_number and 0 <= staff < math.inf):
                self._workspace.messages.warn(tr("The staff must be a number from 0 up."))
                return False
            site = site if value == index.data() else site._replace(staff=staff)
        elif value != index.data():  # what shows is rounded
            try:
                site = site._replace(delay=self._delay(value))
            except InputError as error:
                self._workspace.messages.warn(error_text(error))
                return False
        self._sites.put(tr("Edit site"), [site])
        return True

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        def value(site: Site) -> Any:
            if column in self._served:
                return self._served[column].get(site.id, 0.0)
            if column == STAFF:
                return site.staff
            text = (site.name, site.label, "")[column].casefold()
            return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text), site.delay

        is_falling = order == Qt.SortOrder.DescendingOrder
        sites = sorted(self._sites, key=value, reverse=is_falling) if column >= 0 else []
        self._order = {site.id: place for place, site in enumerate(sites)}
        self._follow()

    def _delay(self, text: str) -> float:
        unit = self._sites.unit
        for typed in typed_amounts(text):
            if typed.value and unit and not typed.unit:
                example = "90 s, 1.5 min" if unit == "s" else "200 m, 500 ft"
                raise InputError("Type the delay with its unit: {example}", example=example)
            return typed.to(unit)
        return 0.0

    def _follow(self) -> None:
        last, document = len(self._order), self._workspace.document
        listed = (site for site in self._sites if document.settings.label in (None, site.label))
        sites = sorted(listed, key=lambda site: self._order.get(site.id, last))
        keys = [site.id for site in sites]
        pairs = enumerate(zip(keys, self.keys))
        same = next((row for row, (a, b) in pairs if a != b), min(len(keys), len(self.keys)))
        for key in self.keys[same:]:
            del self._shown[key]
        self.keys, is_reordered = keys, keys != self.keys
        if is_reordered:
            self.beginResetModel()
        with QSignalBlocker(self if is_reordered else None):
            self.setRowCount(len(keys))
            for row, site in enumerate(sites):
                road, demand = (self._served[column].get(site.id, 0) for column in (ROAD, DEMAND))
                state = site, site_colour(document, site), road, demand
                if (*state, document.settings.miles) != self._shown.get(site.id):
                    self._shown[site.id] = (*state, document.settings.miles)
                    self._write_row(row, *state)
        if is_reordered:
            self.endResetModel()

    def _write_row(self, row: int, site: Site, colour: str, road: float, demand: float) -> None:
        workspace = self._workspace
        if workspace.is_schematic:
            size = tr("{count} edges", count=number(road))
        else:
            size = workspace.length_text(road)
        delay = workspace.cost_text(site.delay) if site.delay else ""
        texts = site.name, site.label, delay, size if road else "", amount(demand) if demand else ""
        for column, text in enumerate([*texts, amount(site.staff)]):
            if (item := self.item(row, column)) is None:
                self.setItem(row, column, item := QStandardItem())
            item.setText(text)
            item.setToolTip(text and as_html(text))
            item.setEditable(column not in self._served)
            if column == NAME:
                item.setCheckable(True)
                item.setCheckState(Qt.CheckState.Checked if site.on else Qt.CheckState.Unchecked)
                item.setData(QColor(colour), _Role.DecorationRole)
            if column >= DELAY:
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)

    def _measure(self) -> None:
        def show(column: int, served: dict[str, float]) -> None:
            self._served[column] = served
            self._follow()

        self._follow()
        workspace, shown = self._workspace, self._workspace.document.settings
        call = live_call(engine.live.session.served_lengths, label=shown.label, limit=shown.limit)
        workspace.ask(call, partial(show, ROAD), key="served")
        if workspace.study.layer is not None:
            workspace.cover.ask(
                lambda by: live_call(engine.what_if.live.served_demand, by=by, limit=shown.limit),
                partial(show, DEMAND),
                key="served demand",
                failed=lambda _: show(DEMAND, {}),
            )


class SiteTable(QTableView):
    """The table, whose selection is the map's."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(showGrid=False, wordWrap=False, minimumHeight=110)
        self._sites, self._is_following = workspace.document.sites, False
        self.setModel(SiteModel(workspace, self))
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setHighlightSections(False)
        self.setSortingEnabled(True)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        line = self.fontMetrics().height()
        self.setIconSize(QSize(line // 2, line - 4))
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(line + 5)
        for column, lines in ((LABEL, 4), (DELAY, 3), (ROAD, 4.1), (DEMAND, 3.8), (STAFF, 2.6)):
            self.setColumnWidth(column, round(lines * line))
        self.selectionModel().selectionChanged.connect(self._tell_selection)
        self._sites.selectionChanged.connect(self._show_selection)
        self.model().modelReset.connect(self._show_selection)
        self._workspace = workspace
        workspace.document.settingsChanged.connect(lambda: self._choose_columns())
        workspace.study.changed.connect(self._choose_columns)
        self._sites.edited.connect(self._choose_columns)
        self._choose_columns()

    def sizeHint(self) -> Any:
        return self.minimumSize()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            self._sites.remove(self._sites.selected)
        else:
            super().keyPressEvent(event)

    def _choose_columns(self) -> None:
        """Show the demand once there is any, and the category while there may be several."""
        has_demand, shown = (
            self._workspace.study.layer is not None,
            self._workspace.document.settings.label,
        )
        self.setColumnHidden(DEMAND, not has_demand)
        elide_apart(self, (site.name for site in islice(self._sites, 50)))
        # The staff take the place of the road's length, so that the table gets no wider.
        has_staff = self._workspace.document.settings.need > 1 or any(
            site.staff != 1 for site in self._sites
        )
        self.setColumnHidden(STAFF, not has_staff)
        self.setColumnHidden(ROAD, has_staff)
        self.setColumnHidden(LABEL, shown is not None)
        # Beside all four others the names would be cut to nothing, so the table scrolls instead.
        modes, is_full = QHeaderView.ResizeMode, has_demand and shown is None
        self.horizontalHeader().setSectionResizeMode(
            NAME, modes.Interactive if is_full else modes.Stretch
        )
        if is_full:
            self.setColumnWidth(NAME, 8 * self.fontMetrics().height())

    def _selected_keys(self) -> list[str]:
        # Qt's own list of the selected rows takes quadratic time.
        keys, runs = self.model().keys, self.selectionModel().selection()
        return list(
            dict.fromkeys(key for run in runs for key in keys[run.top() : run.bottom() + 1])
        )

    def _tell_selection(self) -> None:
        if not self._is_following:
            self._sites.select(self._selected_keys())

    def _show_selection(self) -> None:
        model, selection, wanted = self.model(), QItemSelection(), set(self._sites.selected)
        if wanted == set(self._selected_keys()):
            return
        for is_wanted, run in groupby(
            range(len(model.keys)), lambda row: model.keys[row] in wanted
        ):
            if is_wanted:
                rows, last = list(run), model.columnCount() - 1
                selection.select(model.index(rows[0], NAME), model.index(rows[-1], last))
        self._is_following = True
        self.selectionModel().select(selection, self.selectionModel().SelectionFlag.ClearAndSelect)
        self._is_following = False
        if not selection.isEmpty():
            self.scrollTo(model.index(selection[0].top(), NAME))
