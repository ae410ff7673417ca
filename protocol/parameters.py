"""Declaring options once: their type, default, unit and help.

A declaration is a frozen dataclass whose fields come from the functions below. The command's
flags, the Processing parameters and the Python keywords are all made from it. A field ``max_snap``
is the flag ``--max-snap``, and the parameter ``MAX_SNAP`` unless ``key`` names another.
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from datetime import timedelta
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

from .checks import check_amount, check_choice
from .errors import InputError
from .units import Amount, Measure, base_unit, parse_amount, parse_amounts, unit_named

if TYPE_CHECKING:
    from typing_extensions import dataclass_transform
else:  # it tells type checkers what `Options` does, and came only with Python 3.11
    dataclass_transform = lambda **_: lambda kind: kind  # noqa: E731

_Value = TypeVar("_Value")
#: A "column" names a field of a table. A "file_detail" tells how to open a file, which in QGIS is
#: part of the layer. "point" and "extent" are in degrees.
Kind = Literal[
    "number", "whole", "switch", "choice", "text", "costs", "closures", "point", "extent",
    "places", "polygons", "lines", "column", "file", "file_detail", "folder",
]  # fmt: skip
METRES, SECONDS, SPEED, COST = "metres", "seconds", "km/h", "metres or seconds"
#: An option or a column that declares one of these takes any unit of these kinds.
_MEASURED = {METRES: ("m",), SECONDS: ("s",), SPEED: ("km/h",), COST: ("m", "s")}
#: The units on offer. Processing models store a choice by its position, so only append.
_UNIT_TITLES = {
    "m": METRES, "km": "kilometres", "ft": "feet", "yd": "yards", "mi": "miles",
    "s": SECONDS, "min": "minutes", "h": "hours", "ms": "milliseconds",
    "km/h": SPEED, "mph": "mph", "m/s": "m/s", "kn": "knots",
}  # fmt: skip


class Parameter(NamedTuple):
    """One option. Its texts are English, and the plugin translates them."""

    kind: Kind
    title: str
    default: Any = None
    is_required: bool = False
    unit: str = ""
    #: What the title leaves unsaid, in full sentences.
    help: str = ""
    minimum: float = 0
    maximum: float = math.inf
    #: The title of each value. Processing models store a choice by its position, so only append.
    choices: Mapping[Any, str] = {}
    #: The table that holds this column, or that this option tells how to read.
    of: str = ""
    key: str = ""
    advanced: bool = False
    #: False for a table that Python callers may give by position.
    kw_only: bool = True
    name: str = ""
    table_title: str = ""
    #: A choice among units, which may be spelled in any usual way.
    names_unit: bool = False

    @property
    def measures(self) -> tuple[str, ...]:
        """The units that the engine counts it in: one, two for a cost, or none."""
        return _MEASURED.get(self.unit, ())

    @property
    def unit_option(self) -> str:
        """The name of the option that tells a column's unit, such as ``sites_limit_unit``."""
        return f"{self.of}_{self.name.removeprefix(self.of + '_').removesuffix('_field')}_unit"

    @property
    def takes_unit(self) -> bool:
        """Whether its value may be typed with a unit, as in ``4min``."""
        return bool(self.measures) and self.kind in ("number", "costs")

    def read_typed(self, text: str) -> Any:
        """Return the value of an option that takes a unit, from a command line or a form."""
        with suppress(ValueError):
            return self.read(float(text))
        return self.read(text)

    def read(self, value: Any) -> Any:
        """Return a value with what was typed in it read: amounts as `Measure`, units by symbol."""
        if self.names_unit and isinstance(value, str):
            return unit_named(value) or value or None
        if self.kind in ("text", "column") and isinstance(value, Integral):
            return str(value)  # as a frame's labels and the names of its columns are read
        if not self.takes_unit or value is None:
            return value
        if self.kind == "number":
            return self._measured(value)
        if isinstance(value, str):
            value = parse_amounts(value)
        elif not isinstance(value, Iterable):
            value = [value]
        return [self._measured(parse_amount(v) if isinstance(v, str) else v) for v in value]

    def _measured(self, value: Any) -> Any:
        said = {"option": self.name.replace("_", "-"), "value": value}
        if isinstance(value, timedelta):
            value = Amount(value.total_seconds(), "s")
        elif isinstance(value, str):
            with suppress(ValueError):
                float(value)
                return value  # in Python a bare number is no text, as `check` will say
            try:
                value = parse_amount(value)
            except InputError:
                if "," in value:  # then the cause may be a doubt, which that error tells best
                    raise
        elif not isinstance(value, Amount):
            return value
        if isinstance(value, str) or (value.unit and base_unit(value.unit) not in self.measures):
            raise InputError(
                "The option {option} cannot be {value}. Write a number, with or without one of the "
                "units {units}",
                units=", ".join(unit_titles(self.unit)),
                **said,
            )
        return Measure.of(value)

    def converted(self, value: Any, unit: str) -> Any:
        """Return a value with each `Measure` as a plain number in ``unit``."""
        if self.kind == "costs":
            return [self._replace(kind="number").converted(cost, unit) for cost in value]
        return value.typed.to(unit) if isinstance(value, Measure) else value

    def caption(self, translate: Callable[..., str] = str.format) -> str:
        """Return the title with its unit."""
        title = translate(self.title, layer=self.table_title and translate(self.table_title))
        return f"{title} ({translate(self.unit)})" if self.unit else title

    def hint(self, translate: Callable[..., str] = str.format) -> str:
        """Return the help."""
        return self.help and translate(
            self.help, name=self.name.removesuffix("_field").split("_")[-1]
        )

    def described(self) -> str:
        """Return the title, the unit and the help as English sentences."""
        return f"{self.caption()}. {self.hint()}".strip()

    def check(self, value: Any) -> None:
        """Raise unless the option may have this value."""
        said = {"option": self.name.replace("_", "-"), "value": value}
        if value is None and self.default is None:
            if self.is_required:
                raise InputError("The option {option} is required", **said)
        elif self.kind == "choice":
            check_choice(said["option"], value, tuple(filter(None, self.choices)))
        elif self.kind in ("number", "whole"):
            if not isinstance(value, Integral if self.kind == "whole" else Real):
                raise InputError("The option {option} cannot be {value}", **said)
            number: Any = value
            if self.minimum and not number >= self.minimum:
                least = f"{self.minimum:g}"
                raise InputError(
                    "The option {option} must be {least} or more, not {value}", least=least, **said
                )
            check_amount(said["option"], number)
            if number > self.maximum:
                most = f"{self.maximum:.10g}"
                raise InputError(
                    "The option {option} must be {most} or less, not {value}", most=most, **said
                )


def unit_titles(unit: str) -> dict[str, str]:
    """Return the units that may stand for a declared one, such as `COST`, with their titles."""
    return {own: title for own, title in _UNIT_TITLES.items() if base_unit(own) in _MEASURED[unit]}


def option(kind: Kind, title: str, default: Any = None, **details: Any) -> Any:
    """Declare a field that may be left out. ``details`` are further fields of `Parameter`."""
    parameter = Parameter(kind, title, default, **details)
    return dataclasses.field(default=default, metadata={"parameter": parameter})


def required(kind: Kind, title: str, **details: Any) -> Any:
    """Declare a field that must be given."""
    return option(kind, title, is_required=True, **details)


def table(title: str, *, kw_only: bool = True, **details: Any) -> Any:
    """Declare a table of places. It must be given, unless ``default=None`` says otherwise."""
    details["help"] = "A vector layer, a CSV file or a workbook, in any CRS."
    return option("places", title, is_required="default" not in details, kw_only=kw_only, **details)


def choice(title: str, default: _Value, choices: Mapping[Any, str], **details: Any) -> _Value:
    """Declare a field that holds one of ``choices``."""
    return option("choice", title, default, choices=choices, **details)


def unit_choice(title: str, unit: str, **details: Any) -> Any:
    """Declare the unit of a column's bare numbers, under the name `Parameter.unit_option`."""
    choices: dict[Any, str] = {None: "Not given"}
    choices.update(unit_titles(unit))
    return option("choice", title, choices=choices, names_unit=True, advanced=True, **details)


@dataclass_transform(kw_only_default=True, frozen_default=True, field_specifiers=(required, table))
class Options:
    """The base of declarations. It makes each subclass a frozen dataclass."""

    def __init_subclass__(cls) -> None:
        # The next methods are written once: generating them for each class delays every command.
        dataclasses.dataclass(frozen=True, eq=False, repr=False)(cls)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._items() == other._items()

    def __hash__(self) -> int:
        return hash(self._items())

    def __repr__(self) -> str:
        items = ", ".join(f"{name}={value!r}" for name, value in self._items())
        return f"{type(self).__qualname__}({items})"

    def _items(self) -> tuple[tuple[str, Any], ...]:
        names = vars(type(self))["__dataclass_fields__"]
        return tuple((name, getattr(self, name)) for name in names if name in vars(self))

    @classmethod
    def parameters(cls) -> list[Parameter]:
        """Return the options: a class's own before those that it inherits."""
        found: dict[str, Parameter] = {}
        for base in cls.__mro__[: cls.__mro__.index(Options)]:
            for name, field in vars(base)["__dataclass_fields__"].items():
                if name in base.__annotations__ and "parameter" in field.metadata:
                    found.setdefault(name, field.metadata["parameter"]._replace(name=name))
        return list(found.values())

    def check(self) -> None:
        """Raise unless every option has a usable value."""
        for parameter in self.parameters():
            parameter.check(getattr(self, parameter.name))


def _closures(text: str) -> list[list[float]]:
    try:
        return [list(map(float, mark.split())) for mark in text.split(";") if mark.strip()]
    except ValueError:
        raise InputError(
            "Write each closed road as three numbers: longitude latitude bearing"
        ) from None


#: How the kinds that people type as text are read, beside those of `Parameter.read`.
FROM_TEXT: dict[Kind, Callable[[str], Any]] = {"closures": _closures}
