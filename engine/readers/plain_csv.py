"""Reading a CSV file with Arrow, where it holds nothing that needs a rule of our own."""

from __future__ import annotations

import functools
import itertools
import re

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from roadshed.engine.arrays import Array
from roadshed.engine.threads import meanwhile


def plain_columns(text: str, delimiter: str) -> list[Array] | None:
    """Return each column with its header first, and None for empty cells; or else None.

    Plain text has a row on every line, with as many cells as the header and something in one of
    them. Quotes enclose whole cells, and no cell starts with a space or may be a guarded formula.
    """
    text, mark = text.rstrip("\r\n") + "\n", re.escape(delimiter)
    bare = rf"""[^"'= {mark}\r\n][^"{mark}\r\n]*"""
    quoted = r'''"(([^"'=\r\n]|"")([^"\r\n]|"")*)?"'''
    cell = f"({bare}|{quoted})?"
    if delimiter == " " or text.startswith("\ufeff"):
        return None
    names = [f"f{number}" for number in range(text.count(delimiter, 0, text.index("\n")) + 1)]
    try:
        whole = pa.array([text], pa.large_string())
        rows = rf"^({cell}({mark}{cell})+\r?\n)+$"
        is_plain = meanwhile(lambda: pc.match_substring_regex(whole, rows)[0].as_py())
        columns = csv.read_csv(
            pa.BufferReader(whole[0].as_buffer()),
            csv.ReadOptions(autogenerate_column_names=True),
            csv.ParseOptions(delimiter=delimiter),
            csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()),
                null_values=[""],
                strings_can_be_null=True,
            ),
        ).columns
    except (pa.ArrowInvalid, UnicodeError):  # as for rows of several lengths
        return None
    if not is_plain():
        return None
    filled = (pc.match_substring_regex(own, r"[\pL\pN]").fill_null(False) for own in columns)
    like_header = (pc.equal(own.fill_null(""), own[0].as_py() or "") for own in columns)
    if not any(pc.all(so_far).as_py() for so_far in itertools.accumulate(filled, pc.or_)):
        return None
    if pc.sum(functools.reduce(pc.and_, like_header)).as_py() > 1:
        return None
    return [own.to_numpy() for own in columns]
