"""Figures of cover as words, as a table and as a histogram, kept up to date while they show."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from qgis.PyQt.QtCore import QAbstractTableModel, QModelIndex, QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPen, QPolygonF, QRegion
from qgis.PyQt.QtWidgets import QHeaderView, QLabel, QTableView, QWidget

from ...protocol.live import Yardstick
from ...protocol.operations import Call, engine
from ..text import amount, as_html, percent, tr
from ..workspace import Workspace
from .panels import column, elide_apart, plain_label

if TYPE_CHECKING:
    Covers = engine.what_if.live.Covers

_BAR_COLOUR = "#92c5de"
_NOTHING = "\N{EN DASH}"
_Role = Qt.ItemDataRole
#: During a drag the figures wait this many times as long as they last took, so that frames keep
#: most of the engine's time; but within these bounds, in milliseconds.
_PATIENCE, _LEAST_WAIT, _MOST_WAIT = 12, 200, 1000


def share_text(part: float, total: float) -> str:
    """Write a part of the demand in percent. Only the whole is 100%."""
    if not total:
        return _NOTHING
    share = part / total
    return percent(min(share, 0.999) if share < 1 - 1e-9 else share, 1)


def figure_rows(workspace: Workspace, covers: Covers) -> list[list[str]]:
    """Return a row for each figure: its title, and its text in each scenario."""
    outcomes = covers["outcomes"]

    def costs(title: str, values: list[float | None]) -> list[str]:
        return [title, *(_NOTHING if own is None else workspace.cost_text(own) for own in values)]

    within = [
        [
            tr("Within {target}", target=workspace.cost_text(target)),
            *(share_text(weight, covers["total"]) for weight in weights),
        ]
        for target, weights in zip(covers["targets"], zip(*(own["within"] for own in outcomes)))
    ]
    return [
        *within,
        costs(tr("Average trip"), [own["mean"] for own in outcomes]),
        costs(tr("90% are within"), [own["p90"] for own in outcomes]),
        costs(tr("Longest trip"), [own["worst"] for own in outcomes]),
        [tr("No site in reach"), *(amount(own["unreachable"]) for own in outcomes)],
    ]


def draw_histogram(
    painter: QPainter, box: QRectF, workspace: Workspace, covers: Covers, ink: QColor
) -> None:
    """Draw demand by cost: bars for the last scenario, under the first one's outline."""
    before, now = (covers["outcomes"][end]["histogram"] for end in (0, -1))
    top, line = covers["top"], painter.fontMetrics().height()
    base, step = box.bottom() - line - 1, (box.width() - 1) / len(now)
    scale = (base - box.top() - 2) / (max(*before, *now) or 1)
    outline = QPolygonF([QPointF(box.left(), base)])
    for bar, (old, new) in enumerate(zip(before, now)):
        left = box.left() + bar * step
        bar_box = QRectF(left + 0.03 * step, base - new * scale, 0.94 * step, new * scale)
        painter.fillRect(bar_box, QColor(_BAR_COLOUR))
        for x in (left, left + step):
            outline.append(QPointF(x, base - old * scale))
    outline.append(QPointF(box.left() + len(now) * step, base))
    painter.setPen(QPen(ink, line / 16))
    if len(covers["outcomes"]) > 1:
        painter.drawPolygon(outline)
    _write_costs(painter, box, top, workspace.cost_text)
    painter.setPen(QPen(ink, line / 16, Qt.PenStyle.DashLine))
    for target in covers["targets"]:
        if target <= top:
            x = box.left() + target / top * len(now) * step
            painter.drawLine(QPointF(x, box.top()), QPointF(x, base))


def _write_costs(painter: QPainter, box: QRectF, top: float, text: Callable[[float], str]) -> None:
    """Write both ends of a histogram's axis, and as many of its fifths as have room."""
    flag, width_of = Qt.AlignmentFlag, painter.fontMetrics().horizontalAdvance
    first, last = text(0), tr("{cost} and more", cost=text(top))
    painter.drawText(box, int(flag.AlignLeft | flag.AlignBottom), first)
    painter.drawText(box, int(flag.AlignRight | flag.AlignBottom), last)
    taken = width_of(first + " ")
    for fifth in range(1, 5):
        label = text(top * fifth / 5)
        left = box.width() * fifth / 5 - width_of(label) / 2
        if taken < left < box.width() - width_of(f"{label} {last}"):
            painter.drawText(box.adjusted(left, 0, 0, 0), int(flag.AlignBottom), label)
            taken = left + width_of(label + " ")


class _Rows(QAbstractTableModel):
    """Rows that are only turned into text once they are on screen."""

    def __init__(self, texts: Callable[[Any], list[str]], parent: QWidget) -> None:
        super().__init__(parent)
        self._titles: list[str] = []
        self._texts = texts
        self._rows: Sequence[Any] = []

    def show_rows(self, titles: list[str], rows: Sequence[Any]) -> None:
        if (titles, len(rows)) != (self._titles, len(self._rows)):
            self.beginResetModel()
            self._titles, self._rows = titles, rows
            self.endResetModel()
        elif rows != self._rows:
            self._rows = rows
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, len(titles) - 1))

    def rowCount(self, parent: QModelIndex | None = None) -> int:
        return len(self._rows)

    def columnCount(self, parent: QModelIndex | None = None) -> int:
        return len(self._titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        title = self._titles[section]
        return {_Role.DisplayRole: title, _Role.ToolTipRole: as_html(title)}.get(role)

    def data(self, index: QModelIndex, role: int = _Role.DisplayRole) -> Any:
        if role in (_Role.DisplayRole, _Role.ToolTipRole):
            text = self._texts(self._rows[index.row()])[index.column()]
            return text if role == _Role.DisplayRole else as_html(text)
        if role == _Role.TextAlignmentRole and index.column():
            return int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        return None


class FigureTable(QTableView):
    """A column of titles, and columns of figures. It is as high as its rows, up to eight."""

    def __init__(self, width: float, texts: Callable[[Any], list[str]] = list) -> None:
        """All columns but the first are ``width`` lines of text wide."""
        super().__init__(showGrid=False, wordWrap=False)
        self._texts = texts
        self.setModel(_Rows(texts, self))
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        line = self.fontMetrics().height()
        across, down = self.horizontalHeader(), self.verticalHeader()
        down.hide()
        down.setMinimumSectionSize(line)
        down.setDefaultSectionSize(line + 2)
        across.setDefaultSectionSize(round(width * line))
        across.setTextElideMode(Qt.TextElideMode.ElideRight)

    def show_rows(self, titles: list[str], rows: Sequence[Any]) -> None:
        self.model().show_rows(titles, rows)
        elide_apart(self, (self._texts(row)[0] for row in rows[:20]))
        across, down = self.horizontalHeader(), self.verticalHeader()
        across.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        body = min(len(rows), 8) * down.defaultSectionSize()
        self.setFixedHeight(across.sizeHint().height() + body + 2 * self.frameWidth())


class Histogram(QLabel):  # a label, to get a dark theme's text colour
    """See `draw_histogram`."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.covers: Covers | None = None
        #: A few words for its upper right corner, where the bars are low.
        self.caption = ""
        self.setFixedHeight(round(3.4 * self.fontMetrics().height()))
        self.setToolTip(tr("Demand by travel cost. Dashed lines are targets."))

    def paintEvent(self, event: object) -> None:
        if not self.covers:
            return
        painter, ink, box = QPainter(self), self.palette().windowText().color(), QRectF(self.rect())
        words = self.fontMetrics().elidedText(
            self.caption, Qt.TextElideMode.ElideRight, self.width() // 2
        )
        corner = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignTop)
        painter.drawText(box, corner, words)
        painter.setClipRegion(
            QRegion(self.rect()) - QRegion(painter.boundingRect(self.rect(), corner, words))
        )
        draw_histogram(painter, box, self._workspace, self.covers, ink)
        painter.end()


class LiveFigures(QWidget):
    """The figures of one live call. It asks the engine for nothing while it is out of view."""

    def __init__(
        self,
        workspace: Workspace,
        call: Callable[[Yardstick], Call[Covers]],
        obstacle: Callable[[], str],
        table: FigureTable | None = None,
    ) -> None:
        """While ``obstacle`` gives a reason, that shows in place of the figures."""
        super().__init__()
        self.workspace, self._call, self._obstacle = workspace, call, obstacle
        self.summary, self.histogram = plain_label(), Histogram(workspace)
        self.figures = FigureTable(5.4) if table is None else table
        self.body = QWidget(visible=False)
        column(self.body, self.figures, self.histogram, margin=0).setSpacing(3)
        column(self, self.summary, self.body, margin=0).setSpacing(3)
        self._timer = workspace.timer(_LEAST_WAIT, self._ask)
        for signal in (workspace.document.sites.changed, workspace.study.edited):
            signal.connect(self._ask_soon)
        for signal in (workspace.rested, workspace.document.closures.changed):
            signal.connect(self._ask)
        workspace.networkChanged.connect(lambda: self.show_message(obstacle()))
        workspace.cover.waiting.connect(self._show_wait)

    def showEvent(self, event: object) -> None:
        self._ask()

    def show_message(self, text: str) -> None:
        """Show ``text`` in place of figures that no longer hold."""
        self.summary.setText(text)
        self.summary.show()
        self.body.hide()

    def show_covers(self, covers: Covers) -> None:
        """Fill the summary and the table."""
        raise NotImplementedError

    def _show_wait(self) -> None:
        self.show_message(self._obstacle() or tr("Reading the demand\N{HORIZONTAL ELLIPSIS}"))

    def _ask_soon(self, *_: object) -> None:
        if self.isVisible() and not self._timer.isActive():
            self._timer.start()

    def _ask(self) -> None:
        self._timer.stop()
        if not self.isVisible():
            return
        if reason := self._obstacle():
            self.show_message(reason)
            return
        started = time.monotonic()

        def show(covers: Covers) -> None:
            wait = round(1000 * _PATIENCE * (time.monotonic() - started))
            self._timer.setInterval(min(max(wait, _LEAST_WAIT), _MOST_WAIT))
            if not self._obstacle():
                self.show_covers(covers)
                self.histogram.covers = covers
                self.histogram.update()
                self.body.show()

        self.workspace.cover.ask(
            self._call, show, key=type(self).__name__, failed=lambda e: self.show_message(str(e))
        )
