"""Bringing an analysis's options and fields into the network's unit, so that it sees only numbers.

Whatever declares a unit is converted here. Bare numbers that look meant in another are warned of.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from roadshed.engine.arrays import Floats
from roadshed.engine.network.model import Network
from roadshed.engine.readers.amounts import read_amounts
from roadshed.engine.readers.points import Points
from roadshed.protocol.analyses import Analysis
from roadshed.protocol.errors import InputError, warn
from roadshed.protocol.parameters import COST, SECONDS, Parameter
from roadshed.protocol.units import Measure, base_unit, short_number, unit_in_name

_Asked = TypeVar("_Asked", bound=Analysis)
#: Limits, breaks and durations that are all below these look like minutes, or kilometres or miles.
_LEAST_USUAL = {"s": 50.0, "m": 25.0}
#: The same for delays, which are shorter.
_LEAST_DELAY = {"s": 4.0}
_LARGER = {"s": "min", "m": "km"}
#: No network's usual speed lies outside these km/h.
_SLOWEST, _FASTEST = 1.0, 200.0


def in_units(asked: _Asked, network: Network | None) -> _Asked:
    """Return ``asked``, whose tables are loaded, with every amount in the unit it is counted in."""
    cost_unit = network.about.unit if network else ""
    if network and not cost_unit and asked.usual_cost == "time":
        cost_unit = "s"
        _doubt_seconds(network)
    changed: dict[str, Any] = {}
    for own in asked.parameters():
        value = getattr(asked, own.name)
        unit = cost_unit if own.unit == COST else "".join(own.measures)
        if own.kind == "column":
            points = changed.get(own.of, getattr(asked, own.of))
            told = getattr(asked, own.unit_option, None)
            if points is not None and own.name == f"{own.of}_delay_field":
                changed[own.of] = with_delays(points, told, cost_unit)
            elif points is not None and own.measures and value:
                least = _LEAST_USUAL if own.unit in (COST, SECONDS) else {}
                changed[own.of] = with_field_in(points, value, told, unit, least)
        elif own.measures and value is not None:
            changed[own.name] = _option_in(own, value, unit)
            largest = max(value, default=0) if own.kind == "costs" else value
            if own.unit == COST and isinstance(largest, Measure):
                changed["shown_unit"] = asked.shown_unit or largest.typed.unit
    return replace(asked, **changed)


def with_delays(points: Points, told: str | None, unit: str) -> Points:
    """Return the points with their delays, whose bare numbers are in ``told``, in ``unit``."""
    if not (field := points.delay_field):
        if told:
            warn("{file} has no field of delays for the unit {unit}", file=points.name, unit=told)
        return points
    return replace(points, delays=np.nan_to_num(_field_in(points, field, told, unit, _LEAST_DELAY)))


def _field_in(
    points: Points, field: str, told: str | None, unit: str, least: Mapping[str, float]
) -> Floats:
    """Return a field in ``unit``. If it names none, values all below ``least`` are warned of."""
    values, kind = read_amounts(points._table, field, told, signed=True)
    said = {"file": points.name, "field": field, "unit": unit}
    if kind and not unit:
        raise InputError(
            "{file}: {field} cannot be converted, as the network's costs have no known unit. "
            "Give bare numbers, or name the unit of the cost field",
            **said,
        )
    if kind and kind != unit:
        raise InputError(
            "{file}: {field} holds times, but lengths are needed. To go by time, use the cost time"
            if kind == "s"
            else "{file}: {field} holds no times, but times such as 90 s or 1.5 min are needed",
            **said,
        )
    largest = np.nanmax(values, initial=0)
    if unit and not kind and largest > 0:
        likely = unit_in_name(field) or (_LARGER[unit] if largest < least.get(unit, 0) else unit)
        if likely != unit:
            warn(
                "{file}: {field} was read in {unit}, but looks like {likely}. Name its unit",
                likely=likely,
                **said,
            )
    return values


def with_field_in(
    points: Points, field: str, told: str | None, unit: str, least: Mapping[str, float] = {}
) -> Points:
    """Let `Points.numbers` give a field in ``unit``. The attributes for results stay as typed."""
    values = _field_in(points, field, told, unit, least)
    frame = points._table.frame.assign(**{points.require(field): values})
    return replace(points, _table=replace(points._table, frame=frame))


def _option_in(own: Parameter, value: Any, unit: str) -> Any:
    costs = list(value) if own.kind == "costs" else [value]
    option = own.name.replace("_", "-")
    for typed in (cost.typed for cost in costs if isinstance(cost, Measure)):
        if unit and base_unit(typed.unit) != unit:
            raise InputError(
                "The option {option} is {amount}, but the network's cost is length. Give a length, "
                "or use the cost time"
                if unit == "m"
                else "The option {option} is {amount}, but the network's cost is time. Give a "
                "time such as 4 min, or use the cost length",
                option=option,
                amount=typed,
            )
    bare = max((cost for cost in costs if not isinstance(cost, Measure)), default=0)
    is_on_roads = own.unit in (COST, SECONDS) and own.name != "time_limit"
    if is_on_roads and bare != own.default and 0 < bare < _LEAST_USUAL.get(unit, 0):
        warn(
            "The option {option} was read as {value} {unit}. For another unit, write it like "
            "{value} {likely}",
            option=option,
            value=f"{bare:g}",
            unit=unit,
            likely=_LARGER[unit],
        )
    return own.converted(value, unit)


def _doubt_seconds(network: Network) -> None:
    """Warn if costs of no known unit, taken as seconds, give speeds that nobody travels at."""
    costs = network.to_cost(np.minimum(network.forward, network.backward))
    is_open = np.isfinite(costs)
    if network.about.schematic or not costs[is_open].any():
        return
    speed = 3.6 * network.length[is_open].sum() / costs[is_open].sum()
    if not _SLOWEST <= speed <= _FASTEST:
        warn(
            "The costs of {file} were taken as seconds, which gives {speed} km/h. Name the unit "
            "of the cost field",
            file=network.about.name,
            speed=short_number(speed),
        )
