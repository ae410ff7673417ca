"""Choosing a table's rows by a condition in SQL, which means the same for every format."""

from __future__ import annotations

import re
import sqlite3
import warnings
from contextlib import closing, suppress
from decimal import Decimal

import numpy as np

from roadshed.engine.arrays import Array
from roadshed.engine.readers.fields import Table
from roadshed.protocol.errors import InputError, warn

#: A text, a quoted name, a comment, a number, or a word that is not a function's name.
_TOKEN = re.compile(
    r"""'(?:[^']|'')*'|"(?P<quoted>(?:[^"]|"")*)"|\[(?P<bracketed>[^\]]*)\]|`(?P<ticked>[^`]*)`"""
    r"|--.*|/\*.*?\*/|\d[\w.]*|(?P<word>\w+)(?P<call>\s*\()?"
)
_KEYWORDS = frozenset(
    re.findall(
        r"\w+",
        "and or not in is null like ilike glob between escape true false case when then else end "
        "as integer int real float numeric text collate nocase isnull notnull",
    )
)
_CODE = re.compile(r"0\d+(\.\d*)?|\d{16,}")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)")
_TRUTHS = {"false": "0", "true": "1"}
#: A column, by its name in the database, that is put in order with a number.
_ORDERED = re.compile(
    r"\b(c\d+)\s*(?:[<>]=?|(?:not\s+)?between)\s*[-+.]?\d|\b\d[\d.]*\s*[<>]=?\s*(c\d+)\b",
    re.IGNORECASE,
)
_ALLOWED = (sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ, sqlite3.SQLITE_FUNCTION)


def fields_in(where: str | None) -> list[str]:
    """Return the names of the fields that a condition uses."""
    return list(filter(None, map(_field, _TOKEN.finditer(where or ""))))


def matching_rows(table: Table, where: str) -> Array:
    """Return the positions of the rows for which ``where`` is true. There is at least one."""
    used: dict[str, str] = {}

    def plain(token: re.Match[str]) -> str:
        # SQLite would take a misspelt name in double quotes as a text, and match nothing.
        if (field := _field(token)) is not None:
            return used.setdefault(table.require(field), f"c{len(used)}")
        return (
            "LIKE" + (token["call"] or "") if (token["word"] or "").lower() == "ilike" else token[0]
        )

    condition = _TOKEN.sub(plain, where)
    columns = {name: _column(table, field) for field, name in used.items()}
    ordered = set(map("".join, _ORDERED.findall(condition)))
    for field, name in used.items():
        if name in ordered and columns[name][0] != "NUMERIC":
            _warn_of_words(table, field)
    declared = ", ".join(["n", *(f"{name} {kind}" for name, (kind, _) in columns.items())])
    with closing(sqlite3.connect(":memory:")) as database:
        database.create_collation("codes", _compare_codes)
        database.create_collation("truths", _compare_truths)
        for name, function in (("lower", str.lower), ("upper", str.upper)):  # beyond ASCII too
            database.create_function(name, 1, lambda v, f=function: v if v is None else f(str(v)))
        database.execute(f"CREATE TABLE t ({declared})")
        database.executemany(
            f"INSERT INTO t VALUES (?{', ?' * len(columns)})",  # nosec B608
            zip(range(len(table.rows)), *(values for _, values in columns.values()), strict=True),
        )
        database.set_authorizer(lambda action, *_: int(action not in _ALLOWED))
        try:
            # The condition is the user's own, and can only read this copy of their table.
            rows = database.execute(f"SELECT n FROM t WHERE ({condition}\n)").fetchall()  # nosec B608
        except (sqlite3.Error, sqlite3.Warning, ValueError) as error:
            names = {name: field for field, name in used.items()}
            raise InputError(
                "{file}: the filter {where} is not valid SQL: {cause}",
                file=table.name,
                where=where,
                cause=re.sub(r"\bc\d+\b", lambda name: names.get(name[0], name[0]), str(error)),
            ) from error
    if not rows:
        raise InputError("{file}: no row matches the filter {where}", file=table.name, where=where)
    return np.unique(np.array(rows, np.int64))


def _field(token: re.Match[str]) -> str | None:
    if token["quoted"] is not None:
        return token["quoted"].replace('""', '"')
    if token["word"] and not token["call"] and token["word"].lower() not in _KEYWORDS:
        return token["word"]
    return token["bracketed"] or token["ticked"]


def _column(table: Table, field: str) -> tuple[str, list[object]]:
    """Return a field's type in SQL, and its values. A CSV file has text where it means numbers."""
    column = table.frame[field]
    if column.dtype.kind in "iuf":
        return "NUMERIC", column.astype(object).where(column.notna(), None).tolist()
    values = table.distinct(field)[0]
    if any(values) and {text.casefold() for text in values} <= {"", *_TRUTHS}:
        texts = table.texts(field)
        if column.dtype.kind == "b":  # as 1 and 0, so that the field alone is a condition
            texts = [text and _TRUTHS[text.casefold()] for text in texts]
        return "TEXT COLLATE truths", [*texts]
    if not any(map(_CODE.fullmatch, values)) and any(re.search(r"\d", text) for text in values):
        with suppress(InputError), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return "NUMERIC", table.numbers(field).tolist()  # SQLite stores NaN as NULL
    return "TEXT COLLATE codes", [*table.texts(field)]


def _warn_of_words(table: Table, field: str) -> None:
    if words := [text for text in table.distinct(field)[0] if text and not _NUMBER.fullmatch(text)]:
        warn(
            "{file}: the filter compares {field} with a number, and counts texts such as "
            '"{value}" as greater than any',
            file=table.name,
            field=field,
            value=words[0][:60],
        )


def _compare_truths(one: str, other: str) -> int:
    """Take true for 1 and false for 0, which is what SQL's own two words stand for."""
    return _compare_codes(*(_TRUTHS.get(text.casefold(), text) for text in (one, other)))


def _compare_codes(one: str, other: str) -> int:
    """Order texts as numbers where both are, so that 9 is less than 10 and 007 equals 7."""
    a, b = (
        (0, Decimal(t), "") if _NUMBER.fullmatch(t) else (1, Decimal(), t) for t in (one, other)
    )
    return (a > b) - (a < b)
