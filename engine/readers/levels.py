"""Levels: which of the lines that share a vertex meet there, and which pass over one another."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from roadshed.engine.arrays import Array, Flags, Floats
from roadshed.engine.network.connectivity import components
from roadshed.engine.network.contacts import nearest_of_each
from roadshed.engine.readers.fields import Table
from roadshed.engine.readers.joining import Vertices
from roadshed.protocol.errors import InputError, note, warn
from roadshed.protocol.reading import ReadOptions
from roadshed.protocol.road_fields import level_fields

#: The `Vertices.level` of a field's levels are this far apart, so that a ramp between two of them
#: is on no third.
_SPACING = 1e6
#: Heights that differ by this much, in the unit of Z, are two levels.
_HEADROOM = 2.5
#: Two lines that end at one place are one road passing through if the cosine between them is less.
_STRAIGHT_ON = -0.5


class Levelled(NamedTuple):
    """Lines whose levels have been parted."""

    vertices: Vertices
    #: A code for each row's level, 0 on the ground.
    level: Array
    #: A vertex of each place where decks end in line and were kept apart, though they might meet.
    doubtful: Array = np.zeros(0, np.int64)


def on_levels(vertices: Vertices, table: Table, options: ReadOptions) -> Levelled:
    """Part the lines, whose ``level`` is their Z or NaN, as the options say."""
    has_z = not np.isnan(vertices.level).all()
    if options.z_levels:
        if not has_z:
            warn("{file} has no Z values to take levels from", file=table.name)
        return Levelled(_by_heights(vertices), np.zeros(len(table.rows), np.int64))
    if has_z and options.level_field is None:
        _warn_of_heights(vertices, table.name)
    parted = by_fields(vertices, table, options.level_field)
    if len(parted.doubtful):
        _report_overpasses(parted, vertices.junction, table.name)
    return parted


def by_fields(vertices: Vertices, table: Table, given: str | None) -> Levelled:
    """Part the lines by no level field, by one, or by the two of ``FROM,TO``."""
    codes = _level_codes(table, level_fields(given, list(table.frame)))
    if not codes.any():
        flat = vertices._replace(level=np.zeros(len(vertices.row)))
        return Levelled(flat, np.zeros(len(table.rows), np.int64))
    if len(codes) == 1:
        return _by_lines(vertices, codes[0])
    ramp = codes.max() + 1 + np.arange(len(table.rows))  # each is on a level of its own
    return Levelled(_by_ends(vertices, *codes), np.where(codes[0] == codes[1], codes[0], ramp))


def _report_overpasses(parted: Levelled, place: Array, file: str) -> None:
    """Most such places are overpasses. Those that cut roads off from each other are warned of."""
    vertices, doubtful, junction = parted.vertices, parted.doubtful, parted.vertices.junction
    step = np.flatnonzero(np.diff(vertices.line) == 0)
    part = components(int(junction.max()) + 1, junction[step], junction[step + 1])[junction]
    low, high = _range_at(place, part.astype(np.float64))
    cutting = doubtful[low[doubtful] != high[doubtful]]
    shown = cutting if len(cutting) else doubtful
    where = f"{vertices.lon[shown[0]]:.6f} {vertices.lat[shown[0]]:.6f}"
    said = {"file": file, "count": len(shown), "place": where}
    if len(cutting):
        warn(
            "{file}: at {count} places, such as {place}, decks that end in line were taken for an "
            "overpass, which cuts roads off. If they meet the road there, give each end a level",
            **said,
        )
    else:
        note(
            "{file}: at {count} places, such as {place}, decks that end in line were taken for an "
            "overpass",
            **said,
        )


def _level_codes(table: Table, fields: list[str]) -> Array:
    """Return a code for each row's level in each field. Blank means the ground, whose code is 0."""
    if len(fields) > 2 or not all(fields):
        raise InputError(
            "Name one level field, or two as FROM,TO, not {value}", value=",".join(fields)
        )
    code_of = {"0": 0}
    found = np.zeros((len(fields), len(table.rows)), np.int64)
    for column, field in zip(found, fields, strict=True):
        values, codes = table.distinct(field)
        names = (re.sub(r"^\+|[.,]0*$", "", value.casefold()) for value in values)
        names = ("0" if name in ("", "no", "false") else name for name in names)
        column[:] = np.array([code_of.setdefault(name, len(code_of)) for name in names])[codes]
    return found


def _by_lines(vertices: Vertices, code: Array) -> Levelled:
    """Part the levels that pass through a place, given a code for each row.

    A level that stops, as a bridge does at its foot, joins the one that carries on. Decks that
    all end at a place stop there too, unless two of them are in line like a cut overpass.
    """
    level, count = code[vertices.row], int(code.max()) + 1
    keys, first, group = np.unique(
        vertices.junction * count + level, return_index=True, return_inverse=True
    )
    place = np.unique(keys // count, return_inverse=True)[1]
    is_end = vertices.is_end()
    is_deck_end = (np.bincount(group, ~is_end) == 0) & (keys % count > 0)
    is_deck_end &= np.bincount(place)[place] > 1
    in_line = _run_straight_on(vertices, np.flatnonzero(is_deck_end[group]), group)
    stops = (np.bincount(group, 2 - is_end) == 1) | (is_deck_end & ~in_line)
    main = nearest_of_each(place, stops)[place]
    doubtful = np.flatnonzero(in_line & (np.bincount(place, ~stops)[place] > 1))
    doubtful = doubtful[np.unique(place[doubtful], return_index=True)[1]]
    junction = np.where(stops[group], main[group], group)
    parted = vertices._replace(junction=junction, level=level * _SPACING)
    return Levelled(parted, code, first[doubtful])


def _run_straight_on(vertices: Vertices, ends: Array, group: Array) -> Flags:
    """Tell for each group whether two of these ends leave it in about opposite directions."""
    ends = ends[np.argsort(group[ends], kind="stable")]
    is_first = np.diff(vertices.line, prepend=-1)[ends] != 0
    inner = np.where(is_first, ends + 1, ends - 1)
    east = (vertices.lon[inner] - vertices.lon[ends] + 180) % 360 - 180
    north = vertices.lat[inner] - vertices.lat[ends]
    heading = np.arctan2(east * np.cos(np.radians(vertices.lat[ends])), north)
    own, found = group[ends], np.zeros(group.max() + 1, np.bool_)
    for step in range(1, np.bincount(own).max(initial=0)):
        is_opposite = np.cos(heading[step:] - heading[:-step]) < _STRAIGHT_ON
        found[own[step:][is_opposite & (own[step:] == own[:-step])]] = True
    return found


def _by_ends(vertices: Vertices, start: Array, end: Array) -> Vertices:
    """Join only equal levels, given the codes of each row's first and last vertex.

    Between two different levels a line is on neither, and meets only lines that end on it.
    """
    row, place = vertices.row, vertices.junction
    first = np.unique(row, return_index=True)[1]
    last = len(row) - 1 - np.unique(row[::-1], return_index=True)[1]
    level = np.where(start == end, start * _SPACING, np.nan)[row]
    level[first], level[last] = start[row[first]] * _SPACING, end[row[last]] * _SPACING
    is_end = vertices.is_end()
    low, high = _range_at(place, np.where(is_end, level, np.nan))
    met = np.where(np.isnan(level) & (low == high), low, level)
    # Where the parts of a ramp meet, they are on one level of their own.
    met = np.where(np.isnan(met), -(1.0 + row) * _SPACING, met)
    return vertices._replace(junction=_parted(place, met), level=level)


def _by_heights(vertices: Vertices) -> Vertices:
    """Join only like heights, which ``level`` holds. A missing one is the lowest at its place."""
    height, place = vertices.level, vertices.junction
    known = height[~np.isnan(height)]
    are_numbers = np.all((known == known.round()) & (np.abs(known) <= 9))  # of levels, not metres
    level = height / (0.5 if are_numbers else _HEADROOM)
    level = np.nan_to_num(np.where(np.isnan(level), _range_at(place, level)[0], level))
    return vertices._replace(junction=_parted(place, level), level=level)


def _warn_of_heights(vertices: Vertices, file: str) -> None:
    """Warn if `_by_heights` would keep lines apart that are joined."""
    parted = _by_heights(vertices).junction
    place = vertices.junction[np.unique(parted, return_index=True)[1]]
    if count := np.count_nonzero(np.bincount(place) > 1):
        warn(
            "{file}: at {count} places lines were joined though their heights differ. "
            "Take levels from Z to keep them apart",
            file=file,
            count=count,
        )


def _range_at(place: Array, values: Floats) -> tuple[Floats, Floats]:
    """Return the least and the greatest value at each vertex's place, passing over NaN."""
    low, high = np.full((2, place.max() + 1), np.nan)
    np.fmin.at(low, place, values)
    np.fmax.at(high, place, values)
    return low[place], high[place]


def _parted(place: Array, level: Floats) -> Array:
    """Number the junctions: at one place, another begins at each step up of 1 or more."""
    order = np.lexsort((level, place))
    junction = np.zeros(len(place), np.int64)
    junction[order[1:]] = np.cumsum((np.diff(place[order]) != 0) | (np.diff(level[order]) >= 1))
    return junction
