"""Kinds of input. Each is some parameters, and the arguments that they give the job.

An argument is named as its parameter, in lower case, unless ``argument`` names another. One that
is left out is not passed, so that the job's own default applies.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterNumber,
    QgsProcessingParameterPoint,
    QgsProcessingParameterString,
)

from ..text import tr
from .run import Run


class Input:
    """Something that an algorithm takes."""

    #: It is read after all others.
    is_slow = False

    def parameters(self) -> list[QgsProcessingParameterDefinition]:
        raise NotImplementedError

    def arguments(self, run: Run) -> dict[str, Any]:
        raise NotImplementedError

    def notes(self) -> list[str]:
        """Return paragraphs for the help of every algorithm that takes this."""
        return []


@dataclass
class Single(Input):
    """One parameter. It is required unless it has a default or is ``optional``."""

    name: str
    title: str
    default: Any = None
    optional: bool = False
    advanced: bool = False
    #: The parameter's tooltip.
    hint: str = ""
    argument: str = ""

    def parameter(self) -> QgsProcessingParameterDefinition:
        raise NotImplementedError

    def read(self, run: Run) -> Any:
        raise NotImplementedError

    def parameters(self) -> list[QgsProcessingParameterDefinition]:
        parameter, flag = self.parameter(), QgsProcessingParameterDefinition.Flag
        parameter.setDefaultValue(self.default)
        parameter.setHelp(self.hint)
        if self.optional:
            parameter.setFlags(parameter.flags() | flag.FlagOptional)
        if self.advanced:
            parameter.setFlags(parameter.flags() | flag.FlagAdvanced)
        return [parameter]

    def arguments(self, run: Run) -> dict[str, Any]:
        value = self.read(run)
        return {} if value is None else {self.argument or self.name.lower(): value}


@dataclass
class Number(Single):
    """A number, which is an integer if ``whole``."""

    whole: bool = False
    minimum: float = 0
    maximum: float | None = None

    def parameter(self) -> QgsProcessingParameterDefinition:
        kinds = QgsProcessingParameterNumber.Type
        kind = kinds.Integer if self.whole else kinds.Double
        parameter = QgsProcessingParameterNumber(self.name, self.title, kind, minValue=self.minimum)
        if self.maximum is not None:
            parameter.setMaximum(self.maximum)
        return parameter

    def read(self, run: Run) -> float | None:
        value = run.number(self.name)
        return round(value) if self.whole and value is not None else value


class Text(Single):
    """A line of text."""

    def parameter(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterString(self.name, self.title)

    def read(self, run: Run) -> str | None:
        return run.text(self.name)


@dataclass
class Switch(Single):
    """A check box."""

    default: bool = False

    def parameter(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterBoolean(self.name, self.title)

    def read(self, run: Run) -> bool:
        return run.value(self.name, "Boolean")


@dataclass
class OneOf(Single):
    """A choice of (title, the job's value). Models store its position, so only ever append."""

    default: int = 0
    options: Sequence[tuple[str, Any]] = ()

    def parameter(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterEnum(self.name, self.title, [text for text, _ in self.options])

    def read(self, run: Run) -> Any:
        return self.options[run.value(self.name, "Enum")][1]


@dataclass
class Field(Single):
    """The name of a field of the layer parameter ``of``."""

    of: str = ""

    def parameter(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterField(self.name, self.title, parentLayerParameterName=self.of)

    def read(self, run: Run) -> str | None:
        return run.text(self.name)


@dataclass
class Features(Single):
    """A layer, which the job gets as the path of a GeoPackage."""

    kind: Any = QgsProcessing.SourceType.TypeVector

    def parameter(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFeatureSource(self.name, self.title, [self.kind])

    def read(self, run: Run) -> str | None:
        snapshot = run.snapshot(self.name)
        return None if snapshot is None else snapshot.write(run.job).path


class FileName(Single):
    """The path of a file to read."""

    def parameter(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFile(self.name, self.title)

    def read(self, run: Run) -> str | None:
        return run.value(self.name, "File") or None


class Place(Single):
    """A point on the map, which the job gets as longitude and latitude."""

    def parameter(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterPoint(self.name, self.title)

    def read(self, run: Run) -> list[float] | None:
        if run.parameters.get(self.name) in (None, ""):
            return None
        degrees = QgsCoordinateReferenceSystem("EPSG:4326")
        point = run.algorithm.parameterAsPoint(run.parameters, self.name, run.context, degrees)
        return [point.x(), point.y()]


class Points(Input):
    """Places as a ``PointSource``, with ``NAME_ID_FIELD`` and a field for each of ``roles``.

    The roles are "label", "delay" and "capacity".
    """

    def __init__(self, name: str, title: str, *roles: str, optional: bool = False) -> None:
        self._layer = Features(name, title, optional=optional)
        titles = {
            "id": tr("{layer}: id field", layer=title),
            "label": tr("{layer}: label field", layer=title),
            "delay": tr("{layer}: delay field", layer=title),
            "capacity": tr("{layer}: capacity field", layer=title),
        }
        self._fields = [
            Field(
                f"{name}_{role.upper()}_FIELD",
                titles[role],
                optional=True,
                advanced=role == "delay",
                hint=tr("If not set, a field named {name} is used if there is one.", name=role),
                argument=f"{role}_field",
                of=name,
            )
            for role in ("id", *roles)
        ]

    def parameters(self) -> list[QgsProcessingParameterDefinition]:
        return parameters_of([self._layer, *self._fields])

    def arguments(self, run: Run) -> dict[str, Any]:
        options, given = arguments_of(self._fields, run), self._layer.arguments(run)
        return {name: {"path": path, "options": options} for name, path in given.items()}

    def notes(self) -> list[str]:
        return [
            tr(
                "Places may be points, polygons, or a table with lon and lat or node columns, in "
                "any CRS. Each joins the nearest spot on a road. Without an id field, rows are "
                "numbered from 1."
            )
        ]


class FreePoints(Points):
    """Points that stay where they are, and join no road."""

    def notes(self) -> list[str]:
        return [
            tr(
                "Places may be points, polygons, or a table with lon and lat columns, in any CRS. "
                "Without an id field, rows are numbered from 1."
            )
        ]


class Travel(Input):
    """How points join the network and, with ``direction``, which way routes run.

    Without ``legs`` there is no such choice, and they never count.
    """

    def __init__(self, *, direction: bool = True, legs: bool = True) -> None:
        ways = [(tr("To the site"), "to-site"), (tr("From the site"), "from-site")]
        way = OneOf("DIRECTION", tr("Direction of travel"), options=ways)
        count_legs = Switch("LEGS", tr("Count the way between point and road"), True, advanced=True)
        self._parts: list[Input] = [
            *([way] if direction else []),
            Number(
                "POINT_TOLERANCE",
                tr("Greatest distance from a point to a road (metres)"),
                optional=True,
                advanced=True,
                hint=tr("Points farther from every road are kept, with the status too_far."),
                argument="max_snap",
            ),
            *([count_legs] if legs else []),
        ]

    def parameters(self) -> list[QgsProcessingParameterDefinition]:
        return parameters_of(self._parts)

    def arguments(self, run: Run) -> dict[str, Any]:
        return {"travel": {"legs": False, **arguments_of(self._parts, run)}}


def site_label() -> Text:
    """Return ``LABEL``, which picks the sites of one label."""
    return Text("LABEL", tr("Use only the sites with this label"), optional=True)


def demand_weight(title: str) -> Field:
    """Return ``DEMAND_WEIGHT_FIELD``."""
    return Field("DEMAND_WEIGHT_FIELD", title, optional=True, argument="weight", of="DEMAND")


def pair_geometry(*, or_points: bool = False) -> OneOf:
    """Return ``GEOMETRY`` for rows that join two places. Points, if offered, are the default."""
    shapes = [
        (tr("None (a table)"), "none"),
        (tr("Straight lines"), "lines"),
        (tr("Routes"), "routes"),
        *([(tr("Demand points"), "points")] if or_points else []),
    ]
    return OneOf("GEOMETRY", tr("Geometry of the result"), 3 if or_points else 0, options=shapes)


def parameters_of(inputs: Sequence[Input]) -> list[QgsProcessingParameterDefinition]:
    """Return the parameters of several inputs."""
    return [parameter for item in inputs for parameter in item.parameters()]


def arguments_of(inputs: Sequence[Input], run: Run) -> dict[str, Any]:
    """Return the arguments of several inputs."""
    return {name: value for item in inputs for name, value in item.arguments(run).items()}
