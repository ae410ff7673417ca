"""Reading when incidents were called in, as dispatch logs and spreadsheets write it.

A whole field is read one way. Where its values do not show which, the format is asked for.
"""

from __future__ import annotations

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from roadshed.engine.arrays import Floats
from roadshed.engine.dispatch.stamps import DAY, Stamp, clock_seconds, parse_stamp
from roadshed.engine.readers.points import Points
from roadshed.protocol.errors import InputError, note, warn

#: Seconds. Times, counted from 1970, and durations stay below this, which pandas can hold.
LATEST = 8e9
_ORDERS = ("dmy", "mdy", "ymd")
#: How many of each make a second.
_EPOCHS = {"seconds": 1.0, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}
#: A spreadsheet's serial number of 1 January 1970, and those of the years 1990 to 2050.
_SERIAL_1970, _SERIALS = 25_569, (32_874, 55_153)
#: A pattern without a year gives 1900, where other times without one are in 1970.
_NO_YEAR = pd.Timestamp("1900", tz="UTC").timestamp()
_COMPACT = re.compile(r"(19[5-9]|20\d)\d(\d\d){2,5}|\d{3,4}(199|20\d)\d")


def call_times(calls: Points, field: str, clock_field: str | None, form: str | None) -> Floats:
    """Return seconds since 1970. ``field`` may be "DATE,TIME", and ``form`` a name or a pattern."""
    form = _checked(form)
    fields = [*calls.require_each(field), *([calls.require(clock_field)] if clock_field else [])]
    if len(fields) > 2:
        raise InputError("Name one time field, or a date field and a time field")
    columns = [_Column(calls, name) for name in fields]
    if len(columns) == 1 and len(calls) and (form is None or form in _ORDERS):
        columns = _with_date(columns[0])
    if form and "%" in form:
        seconds = _by_pattern(columns, form)
    elif len(columns) == 2 and form == "seconds":  # after midnight
        seconds = _moments(columns[0], None, is_date=True) // DAY * DAY
        seconds += columns[1].check(calls.numbers(fields[1]))
    elif len(columns) == 2:
        seconds = _moments(columns[0], form, is_date=True) // DAY * DAY + _clock(columns[1])
        columns[1].check(seconds)
    else:
        seconds = _moments(columns[0], form, is_date=False)
    columns[0].check(seconds)
    return seconds


class _Column:
    """A field as text, and as numbers if all its values are."""

    def __init__(self, calls: Points, name: str) -> None:
        self.calls, self.name = calls, name
        self.texts = [" ".join((text or "").split()) for text in calls.texts(name)]
        self.numbers: Floats | None = None
        with suppress(InputError):
            self.numbers = calls.numbers(name)

    def cell(self, row: int = 0) -> dict[str, str]:
        ids = self.calls.ids
        return {
            "file": self.calls.name,
            "id": ids[row],
            "field": self.name,
            "value": self.texts[row],
        }

    def all_match(self, pattern: str | re.Pattern[str]) -> bool:
        return all(re.fullmatch(pattern, text) for text in set(self.texts))

    def check(self, seconds: Floats) -> Floats:
        if np.any(wrong := ~(np.abs(seconds) < LATEST)):
            raise InputError(
                '{file}: incident {id} has no usable {field}: "{value}". Write it like '
                "2024-03-01 14:30:00, or give the time format",
                **self.cell(int(wrong.argmax())),
            )
        return seconds


def _checked(form: str | None) -> str | None:
    form = (form or "").strip()
    if not form or "%" in form:
        return form or None
    name = {"s": "seconds", "ms": "milliseconds", "excel": "serial"}.get(form.lower(), form.lower())
    if name not in (*_ORDERS, *_EPOCHS, "serial"):
        raise InputError(
            "The time format must be dmy, mdy, ymd, seconds, milliseconds, serial or a pattern "
            "such as %d/%m/%Y %H:%M, not {value}",
            value=form,
        )
    return name


def _with_date(column: _Column) -> list[_Column]:
    """Put the table's field of dates before a field that holds only times of day."""
    calls, numbers = column.calls, column.numbers
    if numbers is None:
        is_clock = all(clock_seconds(text) is not None for text in set(column.texts))
    else:
        is_clock = bool(np.all(numbers < 240_000)) and not _are_serials(numbers[numbers % 1 != 0])
    named = (name for name in calls.attributes if re.search("date|datum", name.lower()))
    others = [name for name in named if is_clock and _holds_dates(_Column(calls, name))]
    twin = re.sub("time|zeit", lambda m: "date" if m[0] == "time" else "datum", column.name.lower())
    dates = [name for name in others if name.lower() == twin] or [
        name for name in others if "update" not in name.lower()
    ]
    if not dates:
        return [column]
    if len(dates) > 1 or np.isnan(_clock(column)).any():
        warn(
            "{file}: {field} was read without the dates in {fields}. If it is a time of day, name "
            "both as the time field, such as DATE,TIME",
            fields=", ".join(dates),
            **column.cell(),
        )
        return [column]
    note(
        "{file}: {field} holds times of day, and {date} was picked up for their dates",
        date=dates[0],
        **column.cell(),
    )
    return [_Column(calls, dates[0]), column]


def _holds_dates(column: _Column) -> bool:
    numbers = column.numbers
    if numbers is not None and (_are_serials(numbers) or np.all(numbers >= 1e8)):
        return True
    return parse_stamp(next(filter(None, column.texts), "")) is not None


def _clock(column: _Column) -> Floats:
    """Return seconds after midnight, and NaN for what is no time of day."""
    numbers, texts = column.numbers, column.texts
    if numbers is not None and np.all(
        (numbers >= 0) & (numbers < 1)
    ):  # a spreadsheet's share of a day
        return np.rint(numbers * DAY)
    if numbers is not None and _are_serials(numbers[numbers % 1 != 0]):
        return np.rint(numbers % 1 * DAY)
    if column.all_match(r"\d{1,6}"):  # as numbers, 0030 and 003000 have lost their zeros
        width = 4 if max(map(len, texts)) <= 4 else 6
        texts = [text.zfill(width) for text in texts]
    found = {}
    for text in set(texts):
        stamp = parse_stamp(text)  # spreadsheets and databases give a time some date
        found[text] = stamp.seconds if stamp and stamp.has_clock else clock_seconds(text)
    return np.array([found[text] for text in texts], float)


def _moments(column: _Column, form: str | None, *, is_date: bool) -> Floats:
    """Return a field as seconds since 1970, with NaN for what cannot be read."""
    numbers = column.numbers
    if form in (*_EPOCHS, "serial"):
        numbers = column.calls.numbers(column.name)
    elif numbers is None or not len(numbers) or _are_compact(column):
        return _from_text(column, form, is_date)
    elif np.isnan(numbers).any():
        return numbers
    else:
        form = _kind_of_numbers(column, numbers, is_date)
    if form == "clock":
        seconds = _clock(column)
    elif form == "serial":  # to the second, as a serial is saved with too few digits for more
        seconds = np.rint((numbers - _SERIAL_1970) * DAY)
    else:
        seconds = numbers / _EPOCHS[form]
    return seconds if form == "seconds" else _told(column, seconds)


def _are_serials(numbers: Floats) -> bool:
    return bool(len(numbers) and np.all((numbers >= _SERIALS[0]) & (numbers <= _SERIALS[1])))


def _are_compact(column: _Column) -> bool:
    """Tell whether numbers are stamps such as 20240301, 202403011430 or 03012024."""
    if not column.all_match(_COMPACT):
        return False
    stamps = [parse_stamp(text) for text in set(column.texts)]
    # One mistyped stamp should be named, and must not turn all the others into seconds.
    valid = sum(
        bool(own and any(own.moment(order) is not None for order in _ORDERS)) for own in stamps
    )
    return 2 * valid >= len(stamps) and (valid == len(stamps) or len(column.texts[0]) != 10)


def _kind_of_numbers(column: _Column, numbers: Floats, is_date: bool) -> str:
    for kind in ("nanoseconds", "microseconds", "milliseconds"):
        if np.all(np.abs(numbers) >= 1e8 * _EPOCHS[kind]):
            return kind
    if _are_serials(numbers):  # which are also the seconds from about 9:00 to 15:00
        if is_date or np.any(numbers % 1) or re.search("dat|day", column.name.lower()):
            return "serial"
        if np.any(numbers % 10):
            raise InputError(
                '{file}: {field} has values such as "{value}", which may be seconds or a '
                "spreadsheet's days. Give the time format seconds or serial",
                **column.cell(),
            )
    elif is_date and np.any(numbers < 1e8):
        column.check(np.where(numbers < 1e8, np.nan, 0))
    is_padded = any(re.match(r"0\d", text) for text in column.texts)
    if is_padded and column.all_match(r"\d{4}|\d{6}") and not np.isnan(_clock(column)).any():
        return "clock"
    if numbers.any() and np.all((numbers >= 0) & (numbers < 1)):
        return "clock"
    if (
        len(numbers) > 9
        and column.all_match(r"\d{3,4}")
        and not np.isnan(_clock(column)).any()
        and np.any(numbers % 100)
    ):
        warn(
            '{file}: {field} was read as seconds, but values such as "{value}" look like hours and '
            "minutes. If they are, give the time format %H%M",
            **column.cell(),
        )
    return "seconds"


def _from_text(column: _Column, form: str | None, is_date: bool) -> Floats:
    # A date is the day as it is written. Midnight in Berlin is still the day before in UTC.
    texts = pd.Series(column.texts, dtype="string").str[: 10 if is_date else None]
    if column.all_match(r"\d{4}-\d\d-\d\d.*|"):
        seconds = _since_1970(pd.to_datetime(texts, format="ISO8601", utc=True, errors="coerce"))
        if not np.isnan(seconds).any():
            return seconds
    stamps = {text: parse_stamp(text) for text in dict.fromkeys(column.texts)}
    if not any(stamps.values()):
        return _told(column, np.array([clock_seconds(text) for text in column.texts], float))
    order = form or _order(column, {text: own for text, own in stamps.items() if own})
    if is_date:
        stamps = {text: own and own._replace(seconds=0.0) for text, own in stamps.items()}
    found = {text: own and own.moment(order) for text, own in stamps.items()}
    return _told(column, np.array([found[text] for text in column.texts], float))


def _order(column: _Column, stamps: dict[str, Stamp]) -> str:
    """Return the order of day, month and year that suits every date."""
    orders = list(_ORDERS)
    for text, stamp in stamps.items():
        fitting = [order for order in stamp.orders if stamp.moment(order) is not None]
        if fitting and not (orders := [order for order in orders if order in fitting]):
            raise InputError(
                '{file}: incident {id} has no usable {field}: "{value}" has day and month the '
                "other way round from an earlier row. Write all dates alike",
                **column.cell(column.texts.index(text)),
            )
    if "dmy" in orders and all(own.is_dotted or own.is_settled for own in stamps.values()):
        return "dmy"  # nobody writes the month first with points
    for text, stamp in stamps.items():
        if len({stamp.moment(order) for order in orders}) > 1:
            raise InputError(
                '{file}: incident {id} has no usable {field}: "{value}" is ambiguous, as no date '
                "shows which is the day and which the month. Give the time format: {choices}",
                choices=", ".join(orders),
                **column.cell(column.texts.index(text)),
            )
    return orders[0]


def _by_pattern(columns: list[_Column], pattern: str) -> Floats:
    parts = [column.texts for column in columns]
    if compact := re.search(r"(^|\s)%H%M(%S)?$", pattern):  # 130 is 01:30, and not 13:00
        width = 6 if compact[2] else 4
        parts[-1] = [text.zfill(width) if text.isdigit() else text for text in parts[-1]]
    texts = pd.Series(list(map(" ".join, zip(*parts, strict=True))), dtype=object)
    try:
        moments = pd.to_datetime(
            texts, format=re.sub(r"\s+", " ", pattern), utc=True, errors="coerce"
        )
    except (ValueError, re.error) as error:
        raise InputError(
            "The time format {value} is not valid: {cause}", value=pattern, cause=error
        ) from error
    if moments.isna().any():
        row = int(moments.isna().argmax())
        raise InputError(
            '{file}: the time of incident {id} is "{value}", which does not fit the '
            "format {format}",
            **columns[0].cell(row) | {"value": texts[row], "format": pattern},
        )
    seconds = _since_1970(moments)
    return seconds if re.search("%[YyGcx]", pattern) else seconds - _NO_YEAR


def _since_1970(moments: pd.Series) -> Floats:
    return (moments - pd.Timestamp(0, tz="UTC")).dt.total_seconds().to_numpy(float, na_value=np.nan)


def _told(column: _Column, seconds: Floats) -> Floats:
    """Show by the first row how a field was understood."""
    if len(column.check(seconds)):
        moment = pd.Timestamp(round(seconds[0]), unit="s").isoformat(" ")
        note('{file}: in {field}, "{value}" was read as {moment}', moment=moment, **column.cell())
    return seconds
