"""The entries that panels keep in the project, and what each may hold. See docs/formats.md."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

_Check = Callable[[Any], bool]


def _of(kind: type) -> _Check:
    return lambda value: isinstance(value, kind)


def _number(value: Any) -> bool:
    return isinstance(value, (int, float)) and math.isfinite(value)


def _optional(check: _Check) -> _Check:
    return lambda value: value is None or check(value)


def _by_id(check: _Check) -> _Check:
    return lambda value: isinstance(value, dict) and all(map(check, value.values()))


def _rows(*columns: _Check) -> _Check:
    def is_row(row: Any) -> bool:
        is_whole = isinstance(row, list) and len(row) == len(columns)
        return is_whole and all(check(value) for check, value in zip(columns, row))

    return lambda value: isinstance(value, list) and all(map(is_row, value))


class Format(NamedTuple):
    """The version that is read and written, and a check for each key."""

    version: int
    keys: dict[str, _Check]


_text, _mapping, _marks = _of(str), _of(dict), _rows(_number, _number, _number)
_STRUCTURE = Format(
    1,
    {
        "file": _text,
        "network": _text,
        "value": _number,
        "over_sites": _of(bool),
        "figures": _mapping,
    },
)

FORMATS = {
    "origin": Format(
        1,
        {
            "fingerprint": _text,
            **dict.fromkeys(("options", "area", "index"), _optional(_mapping)),
            **dict.fromkeys(("cost_field", "layer", "name", "selection"), _optional(_text)),
        },
    ),
    "site_limits": Format(1, {"limits": _by_id(_number)}),
    "closures": Format(1, {"marks": _marks}),
    "baseline": Format(
        1,
        {
            "sites": _rows(_text, _number, _number, _text, _number),
            "names": _by_id(_text),
            "marks": _marks,
        },
    ),
    "what_if": Format(
        1, {"layer": _optional(_text), "weight": _optional(_text), "target": _optional(_number)}
    ),
    "districts": Format(
        1,
        {
            "layer": _optional(_text),
            **dict.fromkeys(("id_field", "weight", "method", "sizing"), _text),
            "deviation": _number,
            "sizes": _by_id(_number),
            **dict.fromkeys(("members", "locks"), _by_id(_of(list))),
        },
    ),
    "ranges": Format(1, {"default": _number, "sites": _by_id(_number)}),
    "oracle": Format(1, {"method": _text, "epsilon": _number}),
    "cpacked.packedness": _STRUCTURE,
    "cpacked.wspd": _STRUCTURE,
    "cpacked.cover": _STRUCTURE,
}


def is_readable(name: str, entry: Any) -> bool:
    """Tell whether an entry is of a known name and version, and undamaged."""
    known = FORMATS.get(name)
    if not (known and isinstance(entry, dict) and entry.get("version") == known.version):
        return False
    return all(check(entry.get(key)) for key, check in known.keys.items())
