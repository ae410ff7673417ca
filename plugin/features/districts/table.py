"""The table of districts, and the sentence that sums it up."""

from __future__ import annotations

import math
from typing import Any

from qgis.PyQt.QtCore import QAbstractTableModel, QLocale, QModelIndex, QSize, Qt
from qgis.PyQt.QtGui import QColor, QFont
from qgis.PyQt.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from ....protocol.operations import engine
from ...map.markers import site_colour
from ...model.sites import Site
from ...text import amount, as_html, percent, signed_percent, tr
from ...widgets.panels import elide_apart
from .districting import Districting

_NAME, _SIZE, _WEIGHT, _DEVIATION, _COST, _PIECES, _MOVES = range(7)
#: The tallies follow those, and the remarks come last.
_TALLIES = _MOVES + 1
_MISS = "#d55e00"
_Role = Qt.ItemDataRole


def summary(districts: Districting) -> str:
    """Say how the plan stands."""
    figures, plan, entry = districts.figures, districts.plan, districts.entry
    if not (plan and figures):
        return ""
    out, split = int((~figures["within_bounds"]).sum()), int((figures["pieces"] > 1).sum())
    faults = [
        tr("Out of bounds: {count}.", count=out) * bool(out),
        tr("In pieces: {count}.", count=split) * bool(split),
        tr("Units left out: {count}.", count=figures["left_out"]) * bool(figures["left_out"]),
    ]
    outside, empty = int((~figures["holds_site"]).sum()), int((figures["weight"] == 0).sum())
    moved, far = sum(move[2] for move in figures["moves"]), figures["beyond_limit"]
    share = percent(moved / (plan.weight.sum() or 1), 1)
    cost = districts.workspace.cost_text(figures["overall_cost"])
    gap = figures["overall_cost"] / plan.lower_bound - 1 if plan.lower_bound else -1
    trip = tr("Average trip {cost}.", cost=cost)
    if not (out or figures["left_out"] or gap < -1e-9):
        trip = tr(
            "Average trip {cost}, at most {gap} above the best for these sites.",
            cost=cost,
            gap=percent(max(0.0, gap), 2),
        )
    sentences = [
        " ".join(filter(None, faults)) or tr("All within bounds, each in one piece."),
        tr("Sites outside: {count}.", count=outside) * bool(outside),
        tr("Empty: {count}.", count=empty) * bool(empty),
        tr("Trip too long: {amount}.", amount=amount(far)) * bool(far),
        tr("Moved: {amount} ({share}).", amount=amount(moved), share=share) * bool(entry.in_force),
        tr("Neighbourhoods split: {count}.", count=figures["split_groups"])
        * bool(entry.keep_together),
        trip,
    ]
    return " ".join(filter(None, sentences))


def moves_text(districts: Districting, site: int | None = None) -> str:
    """List who moves from where to where: the most of all, or into and out of one district."""
    if not (districts.plan and districts.figures):
        return ""
    names = districts.plan.former_names
    return "\n".join(
        [
            tr("{amount} from {old} to {new}", amount=amount(moved), old=names[old], new=names[new])
            for old, new, moved in districts.figures["moves"]
            if site in (None, old, new) and max(old, new) < len(names)
        ][:20]
    )


class _Model(QAbstractTableModel):
    def __init__(self, districts: Districting) -> None:
        super().__init__(districts)
        self._districts = districts
        self.keys: list[str] = []
        self.tallies: list[str] = []

    def follow(self) -> None:
        keys = [site.id for site in self._districts.centres()]
        if self._districts.plan and set(self._districts.plan.sites) == set(keys):
            keys = self._districts.plan.sites
        if (keys, self._districts.entry.tallies) != (self.keys, self.tallies):
            self.beginResetModel()
            self.keys, self.tallies = keys, self._districts.entry.tallies
            self.endResetModel()
        elif keys:
            self.dataChanged.emit(
                self.index(0, 0), self.index(len(keys) - 1, self.columnCount() - 1)
            )
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, _SIZE, _SIZE)

    def rowCount(self, parent: QModelIndex | None = None) -> int:
        return 0 if parent and parent.isValid() else len(self.keys)

    def columnCount(self, parent: QModelIndex | None = None) -> int:
        return _TALLIES + len(self.tallies) + 1

    def headerData(self, section: int, orientation: Any, role: int = _Role.DisplayRole) -> Any:
        size = tr("Share") if self._districts.entry.sizing == "share" else tr("Capacity")
        titles = (
            (tr("District"), tr("Select the district to paint into")),
            (size, tr("Double-click to type a number")),
            (tr("Demand"), tr("The demand that the district holds")),
            (tr("Deviation"), tr("How far it is above or below its planned size")),
            (tr("Avg. trip"), tr("The average trip of its demand")),
            (tr("Pieces"), tr("The number of separate pieces")),
            (tr("In, out"), tr("The demand that it gains and loses against the plan in force")),
            *((name, as_html(tr("The sum of {field}", field=name))) for name in self.tallies),
            (tr("Remarks"), tr("Whether the district is empty, or lacks its own site")),
        )
        return dict(zip((_Role.DisplayRole, _Role.ToolTipRole), titles[section])).get(role)

    def flags(self, index: QModelIndex) -> Any:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() == _SIZE else flags

    def data(self, index: QModelIndex, role: int = _Role.DisplayRole) -> Any:
        districts, column = self._districts, index.column()
        if (site := districts.document.sites.get(self.keys[index.row()])) is None:
            return None
        if column == _NAME:
            colour = QColor(site_colour(districts.document, site))
            remark = self.remark(site.id)
            tip = as_html(f"{site.name}\n{remark}".strip())
            shown = {_Role.DisplayRole: site.name, _Role.ToolTipRole: tip}
            ink = QColor(_MISS) if remark else None
            return {**shown, _Role.DecorationRole: colour, _Role.ForegroundRole: ink}.get(role)
        if (column, role) == (_MOVES, _Role.ToolTipRole):
            return as_html(moves_text(districts, index.row()))
        if role == _Role.TextAlignmentRole:
            return int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        text, is_miss = self._cell(site, column)
        if is_miss and role == _Role.FontRole:
            font = QFont()
            font.setBold(True)
            return font
        if is_miss and role == _Role.ForegroundRole:
            return QColor(_MISS)
        return text if role in (_Role.DisplayRole, _Role.EditRole) else None

    def setData(self, index: QModelIndex, value: Any, role: int = _Role.EditRole) -> bool:
        key, (size, is_number) = self.keys[index.row()], QLocale().toDouble(value)
        if value.strip() and not (is_number and 0 <= size < math.inf):
            return False
        districts, site = self._districts, self._districts.document.sites.get(key)
        if districts.entry.sizing == "share":
            shares = {other: own for other, own in districts.entry.shares.items() if other != key}
            districts.choose(shares={**shares, key: size} if is_number else shares)
        elif site:
            site = site._replace(capacity=size if is_number else None)
            districts.document.sites.put(tr("Edit site"), [site])
        return True

    def remark(self, key: str) -> str:
        plan, figures = self._districts.plan, self._districts.figures
        if not (plan and figures and key in plan.sites):
            return ""
        if not figures["weight"][row := plan.sites.index(key)]:
            return tr("empty")
        return "" if figures["holds_site"][row] else tr("site outside")

    def _review_cell(
        self, figures: engine.districts.live.PlanFigures, row: int, column: int
    ) -> str:
        if column == _MOVES:
            lost, won = (
                sum(own[2] for own in figures["moves"] if own[end] == row) for end in (0, 1)
            )
            signed = (("+", won), ("\N{MINUS SIGN}", lost))
            return " ".join(sign + amount(moved) for sign, moved in signed if moved)
        is_measured = len(figures["tallies"]) == len(self.tallies) and self._districts.is_current()
        return amount(float(figures["tallies"][column - _TALLIES][row])) if is_measured else ""

    def _cell(self, site: Site, column: int) -> tuple[str, bool]:
        """Return a cell's text, and whether it shows a miss."""
        districts, figures = self._districts, self._districts.figures
        key, size = site.id, districts.entry.size_of(site)
        if column == _DEVIATION and districts.entry.sizing and size is None:
            return "", False  # without a capacity it has nothing to be measured against
        if column == _SIZE:
            return "" if size is None else QLocale().toString(float(size), "g", 12), False
        if not (districts.plan and figures and key in districts.plan.sites):
            return "", False
        columns = figures["weight"], figures["deviation"], figures["mean_cost"], figures["pieces"]
        row = districts.plan.sites.index(key)
        if column == self.columnCount() - 1:
            return self.remark(key), True
        if column >= _MOVES:
            return self._review_cell(figures, row, column), False
        if math.isnan(value := float(columns[column - _WEIGHT][row])):
            return "", False
        if column == _DEVIATION:
            return signed_percent(value), not figures["within_bounds"][row]
        if column == _COST:
            return districts.workspace.cost_text(value), False
        return amount(value), column == _PIECES and value > 1


class DistrictTable(QTableView):
    """A row for each centre. The selected row is the selected site."""

    def __init__(self, districts: Districting) -> None:
        super().__init__(showGrid=False, wordWrap=False, minimumHeight=120)
        self._districts, self._model = districts, _Model(districts)
        self.setModel(self._model)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setMinimumSectionSize(20)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.selectionModel().selectionChanged.connect(self._select_site)

    def sizeHint(self) -> QSize:
        """Ask for little, so that the table shrinks before the tab has to scroll."""
        return QSize(super().sizeHint().width(), self.minimumHeight())

    def follow(self) -> None:
        """Show the plan and the selection as they are now."""
        self._model.follow()
        self.setColumnHidden(_SIZE, not self._districts.entry.sizing)
        entry, last = self._districts.entry, self._model.columnCount() - 1
        self.setColumnHidden(_COST, bool(entry.sizing or entry.in_force or entry.tallies))
        self.setColumnHidden(_MOVES, not entry.in_force)
        for column in range(_TALLIES, last):
            self.setColumnHidden(column, False)
        self.setColumnHidden(last, not any(map(self._model.remark, self._model.keys)))
        figures = self._districts.figures
        self.setColumnHidden(_PIECES, not (figures and (figures["pieces"] > 1).any()))
        self._fit_names()
        elide_apart(self, (site.name for site in self._districts.centres()))
        keys, selected = self._model.keys, self._districts.document.sites.selected
        if len(selected) == 1 and selected[0] in keys:
            if not self.selectionModel().isRowSelected(keys.index(selected[0]), QModelIndex()):
                self.selectRow(keys.index(selected[0]))
        else:
            self.clearSelection()

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._fit_names()

    def _fit_names(self) -> None:
        """Give the names the width that is left, but rather scroll than lose them."""
        self.horizontalHeader().setSectionResizeMode(_NAME, QHeaderView.ResizeMode.Fixed)
        others = sum(map(self.columnWidth, range(1, self._model.columnCount())))
        least = 14 * self.fontMetrics().averageCharWidth()
        self.setColumnWidth(_NAME, max(least, self.viewport().width() - others))

    def _select_site(self) -> None:
        if rows := self.selectionModel().selectedRows():
            self._districts.document.sites.select([self._model.keys[rows[0].row()]])
