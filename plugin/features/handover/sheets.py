"""Filling the pages of a print layout from the top down, with items that stay editable."""

from __future__ import annotations

import base64
import itertools
import math
from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsLayoutFrame,
    QgsLayoutItemLabel,
    QgsLayoutItemManualTable,
    QgsLayoutItemPage,
    QgsLayoutItemPicture,
    QgsLayoutSize,
    QgsPrintLayout,
    QgsProject,
    QgsTableCell,
    QgsTextFormat,
)
from qgis.PyQt.QtCore import QLocale, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF, QGuiApplication

from ...map.content import as_label
from ...map.overlay import INK

GREY = "#5f5f5f"
#: Millimetres.
_MARGIN, _FOOT, _ROW, _POINT = 16.0, 10.0, 5.6, 25.4 / 72
#: The millimetres of a further line of small type, and the columns of a short list.
_LINE, _COLUMNS = 3.7, 3
_LETTER, _A4 = (215.9, 279.4), (210.0, 297.0)


def text_format(size: float, colour: str = INK, *, bold: bool = False) -> QgsTextFormat:
    """Return the report's type, at a size in points."""
    own = QgsTextFormat()
    own.setFont(_font(size, bold))
    own.setSize(size)
    own.setColor(QColor(colour))
    return own


def elided(text: str, size: float, width: float) -> str:
    """Return one line that fits so many millimetres."""
    metrics, line = _metrics(False), " ".join(text.split())
    return metrics.elidedText(line, Qt.TextElideMode.ElideRight, width / _POINT / size * 100)


class Sheets:
    """A layout, and the place on its last page where the next item goes."""

    def __init__(self, name: str) -> None:
        self.layout = QgsPrintLayout(QgsProject.instance())
        self.layout.setName(name)
        self._paper = _LETTER if QLocale.system().name()[-2:] in ("US", "CA") else _A4
        self.left, self.width = _MARGIN, self._paper[0] - 2 * _MARGIN
        self.page = -1
        self.new_page()

    @property
    def room(self) -> float:
        """The millimetres that are left on this page."""
        return self._paper[1] - _MARGIN - _FOOT / 2 - self.y

    def new_page(self) -> None:
        page = QgsLayoutItemPage(self.layout)
        page.setPageSize(QgsLayoutSize(*self._paper))
        self.layout.pageCollection().addPage(page)
        self.page, self.y = self.page + 1, _MARGIN

    def need(self, height: float) -> None:
        """Turn the page unless so many millimetres are left."""
        if height > self.room and self.y > _MARGIN:
            self.new_page()

    def box(self, height: float, indent: float = 0.0, width: float = 0.0) -> QRectF:
        """Return a box at the present place, in the layout's own coordinates."""
        top = self.layout.pageCollection().page(self.page).pos().y() + self.y
        return QRectF(self.left + indent, top, width or self.width - indent, height)

    def put(self, item: Any, box: QRectF, name: str = "") -> Any:
        item.setId(name)
        self.layout.addLayoutItem(item)
        item.attemptSetSceneRect(box)
        return item

    def label(
        self, template: str, box: QRectF, size: float, colour: str = INK, *, bold: bool = False
    ) -> QgsLayoutItemLabel:
        """Add a label, which evaluates what ``template`` has between [% and %]."""
        label = QgsLayoutItemLabel(self.layout)
        label.setText(template)
        if hasattr(label, "setTextFormat"):
            label.setTextFormat(text_format(size, colour, bold=bold))
        else:  # before QGIS 3.24
            label.setFont(_font(size, bold))
            label.setFontColor(QColor(colour))
        label.setMargin(0)
        label.setHAlign(Qt.AlignmentFlag.AlignLeft)
        return self.put(label, box)

    def plain(self, text: str, box: QRectF, size: float, *, bold: bool = False) -> None:
        """Add one line of plain text."""
        self.label(as_label(elided(text, size, 0.85 * box.width())), box, size, bold=bold)

    def text_height(self, text: str, size: float) -> float:
        """Return the room that `text` takes."""
        return _height(text, size, self.width) + 1.5

    def list_height(self, count: int) -> float:
        """Return the room that `short_list` takes."""
        return math.ceil(count / _COLUMNS) * _LINE + 2 if count else 0

    def short_list(self, texts: Sequence[str]) -> None:
        """Add short lines of plain text in columns."""
        rows, width = math.ceil(len(texts) / _COLUMNS), self.width / _COLUMNS
        for place in range(_COLUMNS):
            if own := texts[place * rows : (place + 1) * rows]:
                lines = "\n".join(elided(text, 8, width - 3) for text in own)
                self.label(as_label(lines), self.box(rows * _LINE, place * width, width), 8)
        self.y += self.list_height(len(texts))

    def text(self, text: str, size: float = 10, colour: str = INK, *, bold: bool = False) -> None:
        """Add a paragraph of plain text."""
        height = _height(text, size, self.width, bold)
        self.need(height)
        self.label(as_label(text), self.box(height), size, colour, bold=bold)
        self.y += height + 1.5

    def heading(self, text: str, following: float) -> None:
        """Add a heading, on a page with room for so many millimetres of what follows."""
        self.y += 4 * (self.y > _MARGIN)
        self.need(9 + following)
        self.text(text, 13, bold=True)

    def fact(self, title: str, text: str) -> None:
        """Add a paragraph with a title in the margin."""
        indent = 36.0
        height = max(_height(text, 9, self.width - indent), _height(title, 9, indent - 3, True))
        self.need(height)
        self.label(as_label(title), self.box(height, 0, indent - 3), 9, bold=True)
        self.label(as_label(text), self.box(height, indent), 9)
        self.y += height + 1.2

    def table(self, rows: Sequence[Sequence[str]], figure_width: float) -> None:
        """Add a table under its first row, which every page repeats. Figures follow column one."""
        titles, *body = rows
        figure_width = min(figure_width, 0.7 * self.width / max(1, len(titles) - 1))
        widths = [self.width - figure_width * (len(titles) - 1)] + [figure_width] * len(titles[1:])
        head = [_wrapped(title, width - 2.5, bold=True) for title, width in zip(titles, widths)]
        body = [
            [
                _wrapped(name, widths[0] - 2.5),
                *(elided(own, 8.5, figure_width - 2.5) for own in rest),
            ]
            for name, *rest in body
        ]
        while body:
            self.need(sum(map(_row_height, [head, *body[:3]])) + 1.1)
            ends = itertools.accumulate(map(_row_height, body), initial=_row_height(head) + 1)
            count = sum(1 for _ in itertools.takewhile(lambda end: end <= self.room, ends)) - 1
            self._table([head, *body[:count]], widths)
            body = body[count:]

    def table_height(self, rows: int) -> float:
        """Return the room that keeps a short table whole, and gives a long one a fair start."""
        return 15 + _ROW * (rows if rows <= 20 else 8)

    def drawing(self, svg: bytes, height: float, name: str) -> None:
        """Add a drawing, which is kept in the project."""
        self.need(height)
        picture = QgsLayoutItemPicture(self.layout)
        path = "base64:" + base64.b64encode(svg).decode()
        picture.setPicturePath(path, QgsLayoutItemPicture.Format.FormatSVG)
        self.put(picture, self.box(height), name)
        self.y += height + 1.5

    def finish(self, left: str, right: str) -> QgsPrintLayout:
        """Put a line at the foot of each page. Its ``right`` end is a template."""
        for self.page in range(self.page + 1):  # noqa: B020
            self.y = self._paper[1] - _MARGIN + 2
            self.label(as_label(elided(left, 7.5, self.width - 40)), self.box(5), 7.5, GREY)
            last = self.label(right, self.box(5, self.width - 38), 7.5, GREY)
            last.setHAlign(Qt.AlignmentFlag.AlignRight)
        self.layout.undoStack().stack().clear()
        return self.layout

    def _table(self, rows: list[Sequence[str]], widths: list[float]) -> None:
        table, contents = QgsLayoutItemManualTable.create(self.layout), []
        self.layout.addMultiFrame(table)
        for number, row in enumerate(rows):
            cells = [QgsTableCell(text) for text in row]
            for place, cell in enumerate(cells):
                cell.setTextFormat(text_format(8.5, bold=not number))
                shade = "#f4f5f6" if number % 2 == 0 else "#ffffff"
                cell.setBackgroundColor(QColor(shade if number else "#dfe5ea"))
                side = Qt.AlignmentFlag.AlignRight if place else Qt.AlignmentFlag.AlignLeft
                cell.setHorizontalAlignment(side)
            contents.append(cells)
        table.setShowGrid(False)
        table.setCellMargin(1.0)
        table.setTableContents(contents)
        table.setColumnWidths([width - 2 for width in widths])
        table.setRowHeights([_row_height(row) - 2 for row in rows])
        height = sum(map(_row_height, rows)) + 1
        frame = QgsLayoutFrame(self.layout, table)
        frame.attemptSetSceneRect(self.box(height))
        table.addFrame(frame)
        self.y += height + 1.5


def _font(size: float, bold: bool) -> QFont:
    font = QFont(QGuiApplication.font().family())
    font.setPointSizeF(size)
    font.setBold(bold)
    return font


def _metrics(bold: bool) -> QFontMetricsF:
    """Return the metrics of type that is 100 units high."""
    font = _font(10, bold)
    font.setPixelSize(100)
    return QFontMetricsF(font)


def _height(text: str, size: float, width: float, bold: bool = False) -> float:
    """Return the millimetres that wrapped text needs, with a little to spare."""
    metrics, unit = _metrics(bold), size * _POINT / 100
    room = QRectF(0, 0, 0.96 * width / unit, 1e6)
    flags = Qt.TextFlag.TextWordWrap
    height = metrics.boundingRect(room, int(getattr(flags, "value", flags)), text).height()
    return (
        math.ceil(height / metrics.lineSpacing() - 0.1) * 1.05 * metrics.lineSpacing() * unit + 0.6
    )


def _row_height(row: Sequence[str]) -> float:
    return _ROW + _LINE * max(text.count("\n") for text in row)


def _wrapped(text: str, width: float, *, bold: bool = False) -> str:
    """Break a table's cell into at most three lines."""
    lines, room, metrics = [""], width / _POINT / 8.5 * 100, _metrics(bold)
    for word in text.replace("\n", " ").split(" "):
        longer = f"{lines[-1]} {word}".strip()
        if lines[-1] and len(lines) < 3 and metrics.horizontalAdvance(longer) > room:
            lines.append(word)
        else:
            lines[-1] = longer
    return "\n".join(metrics.elidedText(own, Qt.TextElideMode.ElideRight, room) for own in lines)
