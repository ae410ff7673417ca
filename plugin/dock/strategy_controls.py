"""Choosing the index's separator strategy and its oracle, and the table that compares them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ..model.origin import Origin
from ..strategies import strategy_titles
from ..text import number, tr
from .widgets import Choice, Panel, button, plain_label, row


class StrategyControls:
    """Two rows of a panel. They show what the open network has, and rebuild it when changed."""

    def __init__(self, panel: Panel) -> None:
        self._panel, self._workspace = panel, panel.workspace
        self._facts: dict[str, Any] = {}
        self.dialog: Comparison | None = None
        self.choice = Choice(
            tr("The separator strategy. Choosing another rebuilds the index."),
            [(title, name) for name, title in strategy_titles().items()],
            self._rebuild,
        )
        self.compare = panel.action(
            "mActionOpenTable",
            tr("Compare\N{HORIZONTAL ELLIPSIS}"),
            tr("Build the index with each of the five strategies, and compare them"),
            self._compare,
            panel.needs_network,
        )
        self.oracle = QCheckBox(tr("Store distances"))
        self.oracle.setToolTip(
            tr(
                "The exact distance oracle: keep every node's distances to its separator nodes "
                "with the network, which makes large batches of distances faster"
            )
        )
        self.oracle.clicked.connect(lambda: self._rebuild(self.choice.value))
        panel.require(self.choice, panel.needs_network)
        panel.require(self.oracle, self._oracle_obstacle)
        choosing = row(self.choice, button(self.compare))
        choosing.setStretch(0, 1)
        panel.form.addRow(choosing)
        panel.form.addRow(self.oracle)
        self._workspace.networkChanged.connect(self._on_network)
        self._workspace.tasks.progressed.connect(self._on_progress)
        panel.collapsedStateChanged.connect(self._ask)

    def _oracle_obstacle(self) -> str:
        too_large = not self._facts.get("oracle_fits", True)
        reason = tr("It would take too much memory for this network.") if too_large else ""
        return self._panel.needs_network() or reason

    def _on_network(self) -> None:
        self._close_dialog()
        self._show({})
        self._ask()

    def _on_progress(self, stage: str, _: float) -> None:
        if not stage:  # a rebuild may have failed or been cancelled
            self._show(self._facts)

    def _ask(self, *_: object) -> None:
        if not self._panel.isCollapsed():
            self._workspace.ask("live.separators.describe", {}, self._show, key="strategy")

    def _show(self, facts: dict[str, Any]) -> None:
        self._facts = facts
        self.choice.show_value(facts.get("separator"))
        self.oracle.setChecked(facts.get("oracle", False))
        size = facts.get("oracle_bytes", 0) / 1e6
        sized = tr("Store distances ({size} MB)", size=number(size, 1 if size < 10 else 0))
        self.oracle.setText(sized if facts else tr("Store distances"))
        self._panel.refresh()

    def _rebuild(self, separator: str) -> None:
        Origin(self._workspace).reindex(separator, oracle=self.oracle.isChecked())

    def _compare(self) -> None:
        path = self._workspace.mirror.path

        def show(result: dict[str, Any]) -> None:
            if path == self._workspace.mirror.path:
                self._close_dialog()
                self.dialog = Comparison(self._panel, result, self._rebuild)
                self.dialog.show()

        self._workspace.tasks.start(
            "compare separators",
            tr("Comparing separator strategies"),
            lambda job: job.call("jobs.strategies.compare", network={"source": path}),
            show,
        )

    def _close_dialog(self) -> None:
        if self.dialog is not None:
            self.dialog.close()
            self.dialog.deleteLater()
            self.dialog = None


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


class Comparison(QDialog):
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
