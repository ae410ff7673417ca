"""The dialog that compares the separator strategies."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ..text import number, tr
from .widgets import plain_label


def _figures() -> list[tuple[str, str, int]]:
    """Return the key, the title and the decimals of each row."""
    return [
        ("first_separator", tr("Nodes in the first separator"), 0),
        ("largest_separator", tr("Nodes in the largest separator"), 0),
        ("first_balance", tr("Largest part's share, first cut"), 2),
        ("mean_balance", tr("Largest part's share, mean"), 2),
        ("levels", tr("Levels"), 0),
        ("mean_depth", tr("Separator nodes above a node, mean"), 0),
        ("shortcuts", tr("Shortcuts"), 0),
        ("oracle_mb", tr("Stored distances would take (MB)"), 1),
        ("build_s", tr("Build time (s)"), 2),
        ("query_us", tr("Time for one distance (\N{MICRO SIGN}s)"), 1),
    ]


class StrategyDialog(QDialog):
    """A column for each strategy, with the best of each row in bold."""

    def __init__(
        self, parent: QWidget, result: dict[str, Any], rebuild: Callable[[str], None]
    ) -> None:
        super().__init__(parent, windowTitle=tr("Separator strategies"))
        rows = [own for own in result["rows"] if "query_us" in own]
        names = [own["strategy"] for own in rows]
        self.table = _table(rows)
        self.table.selectColumn(names.index(result["fastest"]) if rows else -1)
        agree = all(own["same_distances"] for own in rows)
        verdict = (
            tr("All gave the same distances. Lower is better in every row.")
            if agree
            else tr("The strategies gave different distances. Please report this as a fault.")
        )
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.use = buttons.addButton(
            tr("Rebuild with the selected strategy"), QDialogButtonBox.ButtonRole.AcceptRole
        )
        self.use.setEnabled(bool(rows))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.accepted.connect(lambda: rebuild(names[self.table.currentColumn()]))
        layout = QVBoxLayout(self)
        for widget in (self.table, plain_label(verdict), buttons):
            layout.addWidget(widget)


def _table(rows: list[dict[str, Any]]) -> QTableWidget:
    figures = _figures()
    table = QTableWidget(len(figures), len(rows))
    table.setHorizontalHeaderLabels([own["strategy"] for own in rows])
    table.setVerticalHeaderLabels([title for _, title, _ in figures])
    for line, (key, _, decimals) in enumerate(figures):
        for column, own in enumerate(rows):
            item = QTableWidgetItem(number(own[key], decimals))
            item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            font = item.font()
            font.setBold(own[key] == min(other[key] for other in rows))
            item.setFont(font)
            table.setItem(line, column, item)
    table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
    table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectColumns)
    table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
    table.verticalHeader().setHighlightSections(False)
    table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
    table.setSizeAdjustPolicy(QAbstractItemView.SizeAdjustPolicy.AdjustToContents)
    table.setMinimumWidth(table.verticalHeader().sizeHint().width() + 85 * len(rows))
    return table
