"""Reading CSV files and workbooks as tables of text, wherever their header is."""

from __future__ import annotations

import csv
import datetime
import itertools
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from roadshed.engine.arrays import Array
from roadshed.engine.readers.fields import Table, as_text
from roadshed.engine.readers.limits import MAX_TABLE_BYTES
from roadshed.engine.readers.memory import check_memory
from roadshed.engine.readers.plain_csv import plain_columns
from roadshed.engine.readers.results import result_sheets
from roadshed.engine.readers.text import read_text
from roadshed.protocol.errors import InputError, warn

#: A row's number in its file, and its cells.
_Row: TypeAlias = tuple[int, list[str]]
HeaderTest: TypeAlias = Callable[[list[str]], bool]

#: How many rows of titles and notes may come before the header.
_TITLE_ROWS = 50
#: Bytes that reading takes for each byte of a workbook's XML.
_XML_GROWTH = 6
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_DELIMITERS = ",;\t| "
#: Roadshed's CSV writer puts an apostrophe before such text, so that it never runs as a formula.
_GUARDED = re.compile(r"'+[=+\-@\t\r]")
_GUARDED_NUMBER = re.compile(r"'[-+](\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
#: How programs make a spreadsheet keep leading zeros.
_TEXT_FORMULA = re.compile(r'="(\d+)"')

# The outline of a polygon is longer than the module's limit for a cell.
csv.field_size_limit(2**31 - 1)


def read_csv(path: Path, encoding: str | None, is_header: HeaderTest) -> Table:
    """Read delimited text. Without a row that passes ``is_header``, the first is the header."""
    text = _text(path, encoding)
    head = _lines(text, _TITLE_ROWS)
    start, delimiter = _find_header(head, is_header)
    if columns := plain_columns(text[sum(map(len, head[:start])) :], delimiter):
        header, numbers = [own[0] or "" for own in columns], np.arange(1, len(columns[0]))
        table = _named(str(path), header, [own[1:] for own in columns], start + 1 + numbers)
    else:
        table = _table(str(path), _csv_rows(path, _lines(text), start, delimiter))
    return replace(table, decimal_mark=",", has_semicolons=True) if delimiter == ";" else table


def read_headless_csv(path: Path) -> Table:
    """Read delimited text whose first row is data like any other. Columns are field_1 and so on."""
    lines = _lines(_text(path, None))
    delimiter = _find_header(lines[:_TITLE_ROWS], lambda cells: False)[1]
    rows = [row for row in _csv_rows(path, lines, 0, delimiter) if "".join(row[1]).strip()]
    titles = [f"field_{i + 1}" for i in range(len(rows[0][1]) if rows else 0)]
    return _table(str(path), [(0, titles), *rows])


def read_headless_workbook(path: Path, sheet_name: str | None) -> Table:
    """Read the named or the first worksheet as `read_headless_csv` reads text."""
    rows = next(iter(_sheets(path, sheet_name)[0].values()), [])
    titles = [f"field_{i + 1}" for i in range(max((len(cells) for _, cells in rows), default=0))]
    return _table(str(path), [(0, titles), *rows])


def _sheets(path: Path, name: str | None) -> tuple[dict[str, list[_Row]], dict[str, list[str]]]:
    try:
        return _worksheets(path, name)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its ZIP and XML parsers raise
        raise InputError(
            "Cannot read {file} as a workbook: {cause}", file=path, cause=error
        ) from error


def read_workbook(path: Path, sheet_name: str | None, is_header: HeaderTest) -> Table:
    """Read the named worksheet of an xlsx file, or the only one that has a header."""
    sheets, unsaved = _sheets(path, sheet_name)
    found = {}
    for name, rows in sheets.items():
        headers = [i for i, (_, cells) in enumerate(rows[:_TITLE_ROWS]) if is_header(cells)]
        if headers:
            found[name] = rows[max(headers, key=lambda i: sum(map(bool, rows[i][1]))) :]
    if len(found) > 1 and (own := set(found) - result_sheets(path)):
        found = {name: rows for name, rows in found.items() if name in own}
    if len(found) > 1:
        raise InputError(
            "{file} has several layers; name one of {layers}", file=path, layers=", ".join(found)
        )
    name, rows = next(iter((found or sheets).items()), ("", []))
    if cells := unsaved.get(name):
        warn(
            "{file}: formulas without a saved value were read as blank ({count}): {cells}. "
            "Open the workbook in a spreadsheet program, and save it again",
            file=path,
            count=len(cells),
            cells=", ".join(cells[:5]),
        )
    return replace(_table(str(path), rows), sheet=name)


def sheet_header(path: Path, name: str) -> list[str]:
    """Return the first row of a worksheet."""
    import openpyxl

    with path.open("rb") as stream, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        rows = openpyxl.load_workbook(stream, read_only=True)[name].rows
        return list(map(_cell_text, next(iter(rows), ())))


def _text(path: Path, encoding: str | None) -> str:
    text = read_text(path, encoding).rstrip("\x1a")
    if "\0" in text:
        raise InputError("{file} is not a text file", file=path)
    return text


def _lines(text: str, most: int | None = None) -> list[str]:
    """Return lines with their ends. Unlike `str.splitlines`, only returns and line feeds count."""
    return [line[0] for line in itertools.islice(_LINE.finditer(text), most)]


def _find_header(lines: list[str], is_header: HeaderTest) -> tuple[int, str]:
    """Return the header's line and delimiter. A title may name columns too, but has fewer cells."""
    for delimiters in (_DELIMITERS[:-1], _DELIMITERS[-1]):
        found = []
        for start, delimiter in itertools.product(range(len(lines)), delimiters):
            reader = csv.reader(
                lines[start : start + 3], delimiter=delimiter, skipinitialspace=True
            )
            cells = next(reader)
            if is_header(cells) and (delimiter != " " or not set(lines[start]) & set(",;\t|")):
                found.append((sum(map(bool, cells)), -start, -_DELIMITERS.index(delimiter)))
        if found:
            _, start, choice = max(found)
            return -start, _DELIMITERS[-choice]
    return 0, max(_DELIMITERS[:-1], key="".join(lines).count)


def _csv_rows(path: Path, lines: list[str], start: int, delimiter: str) -> Iterator[_Row]:
    # Only a quote that is never closed can swallow the line added at the end.
    source = itertools.chain(lines[start:], ["\n", "\n"])
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True)
    line = start + 1
    for cells in reader:
        last = start + reader.line_num
        if line <= len(lines) < last or (
            last > line and not _is_strict(lines[line - 1 : last], delimiter)
        ):
            raise InputError("{file}, row {row}: a quote is never closed", file=path, row=line)
        if len(cells) != 1 or not cells[0].startswith(("# ", "```")):
            yield line, [_unguarded(cell) if cell[:1] in "'=" else cell for cell in cells]
        line = last + 1


def _is_strict(lines: list[str], delimiter: str) -> bool:
    """Tell a cell of several lines from a stray quote that runs on to the next one."""
    try:
        next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return False
    return True


def _unguarded(cell: str) -> str:
    if _GUARDED.match(cell) and not _GUARDED_NUMBER.fullmatch(cell):
        return cell[1:]
    formula = _TEXT_FORMULA.fullmatch(cell)
    return formula[1] if formula else cell


def _worksheets(
    path: Path, wanted: str | None
) -> tuple[dict[str, list[_Row]], dict[str, list[str]]]:
    """Return each sheet's rows, and its cells whose formulas have never been worked out."""
    import openpyxl

    with zipfile.ZipFile(path) as archive:
        if (size := sum(entry.file_size for entry in archive.infolist())) > MAX_TABLE_BYTES:
            raise InputError(
                "{file} holds more than the limit of {limit} bytes; use a smaller area",
                file=path,
                limit=f"{MAX_TABLE_BYTES:,}",
            )
    check_memory(path, _XML_GROWTH * size)
    with path.open("rb") as stream, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions that it does not load
        book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        if wanted is not None:
            sheets = [book[choose_layer(path, wanted, [s.title for s in book.worksheets])]]
        texts: dict[str, list[_Row]] = {sheet.title: [] for sheet in sheets}
        unsaved = {}
        for sheet in sheets:
            sheet.reset_dimensions()  # some programs state a wrong size
            blank: set[str] = set()
            for number, row in enumerate(sheet.rows, 1):
                texts[sheet.title].append((number, [*map(_cell_text, row)]))
                blank.update(cell.coordinate for cell in row if _lacks_value(cell))
            if blank:  # openpyxl gives either the values or the formulas
                twin = openpyxl.load_workbook(stream, read_only=True)[sheet.title]
                twin.reset_dimensions()
                formulas = (c.coordinate for row in twin.rows for c in row if c.data_type == "f")
                unsaved[sheet.title] = [cell for cell in formulas if cell in blank]
        return texts, unsaved


def _lacks_value(cell: Any) -> bool:
    """Tell a cell that is stored without a value from a gap, and from an empty text."""
    return cell.value is None and cell.data_type == "n" and hasattr(cell, "coordinate")


def choose_layer(path: Path, wanted: str, names: list[str]) -> str:
    """Return the layer or worksheet of this name, in any letter case."""
    for name in sorted(names, key=lambda name: name != wanted):
        if name.casefold() == wanted.casefold():
            return name
    raise InputError(
        "{file} has no layer {layer}; its layers are: {layers}",
        file=path,
        layer=wanted,
        layers=", ".join(names),
    )


def _cell_text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    text = as_text(value)
    if not isinstance(value, str) and text.isdigit() and set(cell.number_format) == {"0"}:
        return text.zfill(len(cell.number_format))  # a code that is shown with leading zeros
    return text


def _table(name: str, rows: Iterable[_Row]) -> Table:
    """Make a table of a header and the rows below it. Blank rows and columns are left out."""
    filled = [(number, cells) for number, cells in rows if "".join(cells).strip()]
    if not filled:
        raise InputError("{file} is empty", file=name)
    header = filled.pop(0)[1]
    filled = [row for row in filled if row[1] != header]  # from files joined end to end
    for number, cells in filled:
        if len(cells) > len(header) and "".join(cells[len(header) :]).strip():
            raise InputError(
                "{file}, row {row}: {count} values for {columns} columns. "
                "Name every column, and put quotes round values that hold the separator",
                file=name,
                row=number,
                count=len(cells),
                columns=len(header),
            )
        cells.extend([""] * (len(header) - len(cells)))
    columns = ([cells[i] or None for _, cells in filled] for i in range(len(header)))
    return _named(name, header, columns, np.array([row[0] for row in filled], np.int64))


def _named(name: str, header: list[str], cells: Iterable[Any], rows: Array) -> Table:
    """Make a table of columns of cells, each under a name of its own."""
    columns: dict[str, pd.Series] = {}
    for i, (title, values) in enumerate(zip(map(str.strip, header), cells, strict=True)):
        if title or any(values):
            unique = title or f"field_{i + 1}"
            while unique in columns:
                unique += f"_{i + 1}"
            if title in columns:
                warn(
                    "{file} has two columns named {field}; the later one is read as {other}",
                    file=name,
                    field=title,
                    other=unique,
                )
            columns[unique] = pd.Series(values, dtype=object)
    return Table(name, pd.DataFrame(columns), rows)
