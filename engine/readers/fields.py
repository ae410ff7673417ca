"""A table's fields: finding them by name, and reading them as text or as numbers."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from roadshed.engine.arrays import Array, Floats
from roadshed.protocol.errors import InputError, warn

#: What spreadsheets, R and databases write for a missing number, in lower case.
_BLANKS = frozenset(["", "-", "na", "n/a", "#n/a", "nan", "null", "<null>", "none", "\\n"])
_SPACES = " \xa0\u200b"
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,'\u2019\s])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?")
#: Either a thousand and more, or a number with three decimals.
_DOUBTFUL = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")


@dataclass(frozen=True, eq=False)
class Table:
    """Rows of attributes, and what an error needs to point at one."""

    #: The file, for messages.
    name: str
    frame: pd.DataFrame
    #: Per row: its line in a text file or worksheet, or its position from 1 in a layer.
    rows: Array
    #: The decimal mark that the file seems to use, which settles what "1,234" means.
    decimal_mark: str = "."
    #: Semicolons separate its cells, as they do where a point groups thousands.
    has_semicolons: bool = False
    #: The worksheet that it came from.
    sheet: str | None = None

    def take(self, rows: Array) -> Table:
        """Return the rows at these positions."""
        return replace(
            self, frame=self.frame.iloc[rows].reset_index(drop=True), rows=self.rows[rows]
        )

    def find(self, field: str) -> str | None:
        """Return the column of this name, in any letter case."""
        if field in self.frame.columns:
            return field
        wanted = field.strip().casefold()
        found = [name for name in self.frame.columns if name.strip().casefold() == wanted]
        if len(found) > 1:
            raise InputError(
                "{file} has the fields {fields}; name one of them exactly",
                file=self.name,
                fields=", ".join(found),
            )
        return found[0] if found else None

    def require(self, field: str) -> str:
        """Return the column of this name, or raise an error that lists those there are."""
        found = self.find(field)
        if found is None:
            raise InputError(
                "{file} has no field {field}; its fields are: {fields}",
                file=self.name,
                field=field,
                fields=", ".join(self.frame.columns[:40]) or "-",
            )
        return found

    def distinct(self, field: str) -> tuple[list[str], Array]:
        """Return a field's values as trimmed text ("" for NULL), and each row's index into them."""
        column = self.frame[self.require(field)]
        if column.dtype == object:  # lists, from JSON, cannot be hashed
            column = column.map(as_text, na_action="ignore")
        codes, values = pd.factorize(column)
        texts = [as_text(value).strip(_SPACES) for value in values.tolist()]
        return [*texts, ""], np.where(codes < 0, len(texts), codes)

    def texts(self, field: str) -> list[str | None]:
        """Return a field as text without surrounding spaces, and None where it is blank."""
        if (strings := self._strings(field)) is not None:
            return strings.to_numpy(zero_copy_only=False).tolist()
        values, codes = self.distinct(field)
        return [values[code] or None for code in codes.tolist()]

    def has_text(self, field: str) -> bool:
        """Tell whether any of a field's `texts` is not blank, reading all only if the first is."""
        first = np.arange(min(1, len(self.rows)))
        return any(self.take(first).texts(field)) or any(self.texts(field))

    def shown_mark(self, field: str) -> str | None:
        """Return the `decimal_mark` of a field of text, reading no further than it takes."""
        return decimal_mark(text.strip(_SPACES) for text in self.frame[field] if text)

    def numbers(self, field: str, *, grouping: bool = True) -> Floats:
        """Return a field as finite numbers, and NaN where it is blank.

        Without ``grouping`` a lone point or comma is always the decimal mark, as in degrees.
        """
        column = self.frame[self.require(field)]
        if column.dtype.kind in "iuf":
            numbers = column.to_numpy(np.float64, copy=True, na_value=np.nan)
        elif (plain := self._plain_numbers(field, grouping=grouping)) is not None:
            numbers = plain
        else:
            values, codes = self.distinct(field)
            mark = (decimal_mark(values) or self.decimal_mark) if grouping else None
            for code, value in enumerate(values):
                if mark and (doubtful := _DOUBTFUL.fullmatch(value)) and doubtful[1] != mark:
                    self._check_grouping(field, values, int(np.argmax(codes == code)))
                    break
            if mark == "." and self.has_semicolons:
                self._warn_of_points(field, values, codes)
            numbers = np.array([_number(value, mark) for value in values])[codes]
        if np.any(wrong := np.isinf(numbers)):
            raise InputError(
                '{file}, row {row}: {field} is "{value}", which is not a number',
                **self.cell(field, int(wrong.argmax())),
            )
        return numbers

    def amounts(self, field: str) -> Floats:
        """Return `numbers` that may not be negative."""
        numbers = self.numbers(field)
        if np.any(negative := numbers < 0):
            raise InputError(
                "{file}, row {row}: {field} is {value}, but cannot be negative",
                **self.cell(field, int(negative.argmax())),
            )
        return numbers

    def cell(self, field: str, index: int) -> dict[str, object]:
        """Return the file, row, field and value of a cell, for a message."""
        value = as_text(self.frame[self.require(field)].iloc[index])[:60]
        return {"file": self.name, "row": self.rows[index], "field": field, "value": value}

    def _strings(self, field: str) -> pa.Array | None:
        """Return `texts` as Arrow's, with no loop in Python, if the field holds only text."""
        column = self.frame[self.require(field)]
        if pd.api.types.infer_dtype(column) != "string":
            return None
        try:
            strings = pc.utf8_trim(pa.array(column, pa.large_string()), _SPACES)
        except (pa.ArrowException, UnicodeError):  # half of a surrogate pair
            return None
        return pc.if_else(pc.equal(strings, ""), None, strings)

    def _plain_numbers(self, field: str, *, grouping: bool) -> Floats | None:
        """Return `numbers` if a point can only be the decimal mark, and nothing else is unusual."""
        if grouping and (self.decimal_mark != "." or self.has_semicolons):
            return None
        if (strings := self._strings(field)) is None:
            return None
        if not pc.all(pc.match_substring_regex(strings, f"^{_PLAIN.pattern}$")).as_py():
            return None
        try:
            return np.array(strings.cast(pa.float64()).to_numpy(zero_copy_only=False))
        except pa.ArrowInvalid:
            return None

    def _warn_of_points(self, field: str, values: list[str], codes: Array) -> None:
        """Warn if "1.250" is taken as decimals only because the coordinates have a point."""
        others = [text for text in values if not text.isdigit() and text.casefold() not in _BLANKS]
        if others and all(map(_DOUBTFUL.fullmatch, others)):
            warn(
                '{file}, row {row}: {field} is "{value}", which was read as decimals. '
                "If it means thousands, write it without the point",
                **self.cell(field, int(np.argmax(codes == values.index(others[0])))),
            )

    def _check_grouping(self, field: str, values: list[str], index: int) -> None:
        """Accept "1,234" as a thousand only where another value groups its digits beyond doubt."""
        if not any(_GROUPED.fullmatch(text) and not _DOUBTFUL.fullmatch(text) for text in values):
            raise InputError(
                '{file}, row {row}: {field} is "{value}", which may be thousands or decimals. '
                "Write it without a thousands separator, and with the file's own decimal mark",
                **self.cell(field, index),
            )


def as_text(value: object) -> str:
    """Return a value as someone would type it: a whole number has no decimals."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e21:
        return str(int(value))
    return str(value.tolist() if isinstance(value, np.ndarray) else value)


def decimal_mark(values: Iterable[str]) -> str | None:
    """Return the decimal mark shown by the first of these numbers that leaves no doubt."""
    for text in values:
        last = max(text.rfind("."), text.rfind(","))
        if last >= 0 and not _DOUBTFUL.fullmatch(text):
            repeated = text.count(text[last]) > 1
            return "." if (text[last] == ".") != repeated else ","
    return None


def _number(text: str, mark: str | None) -> float:
    """Return the number written, NaN for a blank, and infinity for anything else."""
    if mark != "," and _PLAIN.fullmatch(text):
        return float(text)
    if not text.isascii() and re.search("[\uff0b-\uff19]", text):  # typed in full width
        text = unicodedata.normalize("NFKC", text)
    text = text.strip().replace("\u2212", "-")
    if text.casefold() in _BLANKS:
        return math.nan
    if grouped := _GROUPED.fullmatch(text):
        is_decimal = _DOUBTFUL.fullmatch(text) and mark in (None, grouped[1])
        text = text if is_decimal else text.replace(grouped[1], "")
    text = text.replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) else math.inf
