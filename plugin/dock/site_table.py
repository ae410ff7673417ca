"""The sites as an editable table."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import QAbstractTableModel, QItemSelection, QModelIndex, Qt
from qgis.PyQt.QtGui import QColor, QKeyEvent
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QDoubleSpinBox,
    QHeaderView,
    QStyledItemDelegate,
    QTableView,
    QWidget,
)

from ..map.markers import site_colour
from ..model.sites import Site
from ..text import as_html, cost_text, number, tr
from ..workspace import Workspace

NAME, LABEL, DELAY, SERVED = range(4)
_FIELDS = ("name", "label", "delay")
_Role = Qt.ItemDataRole


class SiteModel(QAbstractTableModel):
    """A row for each site: its switch and name, its label, its delay, and the road it serves."""

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self._workspace, self._sites = workspace, workspace.document.sites
        self.keys: list[str] = []
        self._served: dict[str, float] = {}
        self._shown: list[Site] = []
        self._sites.changed.connect(self._follow)
        workspace.rested.connect(self._measure)

    def rowCount(self, parent: QModelIndex | None = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.keys)

    def columnCount(self, parent: QModelIndex | None = None) -> int:
        return SERVED + 1

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == _Role.ToolTipRole:
            return (
                tr("Untick a site to switch it off. Double-click a cell to edit it."),
                tr("The kind of site, such as fire or school"),
                tr("Added to every cost of this site: seconds for time, metres for length"),
                tr("The length of road that this site is nearest to"),
            )[section]
        titles = (tr("Name"), tr("Label"), tr("Delay"), tr("Serves"))
        return titles[section] if role == _Role.DisplayRole else None

    def flags(self, index: QModelIndex) -> Any:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        if index.column() == NAME:
            flags |= Qt.ItemFlag.ItemIsUserCheckable
        return flags if index.column() == SERVED else flags | Qt.ItemFlag.ItemIsEditable

    def data(self, index: QModelIndex, role: int = 0) -> Any:
        site, column = self._shown[index.row()], index.column()
        if role == _Role.DisplayRole:
            return self._text(site, column)
        if role == _Role.EditRole and column != SERVED:
            return getattr(site, _FIELDS[column])
        if role == _Role.ToolTipRole and column < DELAY and self._text(site, column):
            return as_html(self._text(site, column))
        if role == _Role.CheckStateRole and column == NAME:
            return Qt.CheckState.Checked if site.on else Qt.CheckState.Unchecked
        if role == _Role.DecorationRole and column == NAME:
            return QColor(site_colour(self._workspace.document, site))
        if role == _Role.TextAlignmentRole and column >= DELAY:
            return int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        return None

    def setData(self, index: QModelIndex, value: Any, role: int = _Role.EditRole) -> bool:
        site = self._shown[index.row()]
        if role == _Role.CheckStateRole:
            on = Qt.CheckState(value) == Qt.CheckState.Checked
            self._sites.put(tr("Switch site"), [site._replace(on=on)])
        else:
            value = float(value) if index.column() == DELAY else value.strip()
            self._sites.put(tr("Edit site"), [site._replace(**{_FIELDS[index.column()]: value})])
        return True

    def _text(self, site: Site, column: int) -> str:
        if column == DELAY:
            return self._workspace.cost_text(site.delay) if site.delay else ""
        if column != SERVED:
            return getattr(site, _FIELDS[column])
        if not (served := self._served.get(site.id)):
            return ""
        if self._workspace.network.get("schematic"):
            return tr("{count} edges", count=number(served))
        return cost_text(served, "m")

    def _follow(self) -> None:
        sites = list(self._sites)
        if sites == self._shown:  # only a drag
            return
        keys = [site.id for site in sites]
        if keys == self.keys:
            self._shown = sites
            self._repaint()
        else:
            self.beginResetModel()
            self.keys, self._shown = keys, sites
            self.endResetModel()

    def _measure(self) -> None:
        def show(served: dict[str, float]) -> None:
            self._served = served
            self._repaint()

        settings = self._workspace.document.settings
        args = {"label": settings.label, "limit": settings.limit}
        self._workspace.ask("live.session.served_lengths", args, show, key="served")

    def _repaint(self) -> None:
        if self.keys:
            roles = [_Role.DisplayRole, _Role.DecorationRole, _Role.CheckStateRole]
            # A range of cells leaves an open editor alone.
            self.dataChanged.emit(
                self.index(0, NAME), self.index(len(self.keys) - 1, SERVED), roles
            )


class _DelayDelegate(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, *_: object) -> QWidget:
        return QDoubleSpinBox(parent, minimum=0, maximum=1e9, decimals=3, frame=False)


class SiteTable(QTableView):
    """The table, whose selection is the map's."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(showGrid=False, wordWrap=False, minimumHeight=110)
        self._sites, self._is_following = workspace.document.sites, False
        self.setModel(SiteModel(workspace, self))
        self.setItemDelegateForColumn(DELAY, _DelayDelegate(self))
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        line = self.fontMetrics().height()
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(line + 5)
        self.horizontalHeader().setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        for column, lines in ((LABEL, 3.6), (DELAY, 3), (SERVED, 4.4)):
            self.setColumnWidth(column, round(lines * line))
        self.selectionModel().selectionChanged.connect(self._tell_selection)
        self._sites.selectionChanged.connect(self._show_selection)
        self.model().modelReset.connect(self._show_selection)

    def sizeHint(self) -> Any:
        return self.minimumSize()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            self._sites.remove(self._sites.selected)
        else:
            super().keyPressEvent(event)

    def _selected_keys(self) -> list[str]:
        return [self.model().keys[index.row()] for index in self.selectionModel().selectedRows()]

    def _tell_selection(self) -> None:
        if not self._is_following:
            self._sites.select(self._selected_keys())

    def _show_selection(self) -> None:
        model, selection, wanted = self.model(), QItemSelection(), set(self._sites.selected)
        if wanted == set(self._selected_keys()):
            return
        for place, key in enumerate(model.keys):
            if key in wanted:
                selection.select(model.index(place, NAME), model.index(place, SERVED))
        self._is_following = True
        self.selectionModel().select(selection, self.selectionModel().SelectionFlag.ClearAndSelect)
        self._is_following = False
        if not selection.isEmpty():
            self.scrollTo(selection.indexes()[0])
