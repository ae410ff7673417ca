"""Each analysis, declared once: its names, help, options and outputs. A module is a feature."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any, ClassVar, Literal

from ..outputs import Output
from ..parameters import Options, Parameter
from ..reading import PointOptions, ReadOptions
from ..sources import CLOSURES, SEPARATOR
from ..units import Measure

GROUPS = {
    "network": "Network",
    "analysis": "Analysis",
    "districts": "Districts",
    "research": "Research",
}
SCHEDULER = Parameter(
    "text",
    "Address of a Dask scheduler to run on",
    help="The result is then a folder of Parquet parts, which all machines must share.",
    advanced=True,
    name="scheduler",
)


def _silent(stage: str, done: float) -> None:
    """Report nothing."""


class Analysis(Options):
    """What is asked of one analysis. A subclass adds its options, and sets the class's facts."""

    #: The subcommand, and the id after ``roadshed:`` in Processing. Scripts and models store them.
    command: ClassVar[str]
    algorithm: ClassVar[str]
    group: ClassVar[str]
    title: ClassVar[str]
    #: The other words under which people look for it in the toolbox, parted by commas.
    tags: ClassVar[str] = ""
    #: The paragraphs of the help. The first is also the summary.
    about: ClassVar[tuple[str, ...]]
    #: The named tuple that it returns. A field that the computation leaves out is None.
    gives: ClassVar[Any]
    #: Whether it runs on roads of which some may be closed, on all roads, or on none.
    roads: ClassVar[Literal["closable", "all", "none"]] = "closable"
    #: The cost by which a source is read, unless another is named.
    usual_cost: ClassVar[str] = "length"
    #: Its one layer comes in batches, which are written one at a time.
    is_streamed: ClassVar[bool] = False
    prints_figures: ClassVar[bool] = True

    #: Called with a stage's name and the share done. It may raise to cancel.
    progress: Callable[[str, float], None] = _silent
    #: Outputs that nobody will read, and that need not be made.
    skip: tuple[str, ...] = ()
    #: The places in the palette that sites have on the map, by id, for styles to keep.
    colours: Mapping[str, int] | None = None
    #: The unit for legends, such as "mi". By default it is the one that the costs were typed in.
    shown_unit: str = ""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "gives" in vars(cls):  # its defaults are the declarations, which `outputs` still finds
            cls.gives.__new__.__defaults__ = (None,) * len(cls.gives._fields)

    def __post_init__(self) -> None:
        for own in self.parameters():
            object.__setattr__(self, own.name, own.read(getattr(self, own.name)))

    @classmethod
    def parameters(cls) -> list[Parameter]:
        """Return the options: first each table, with those that tell how to read it."""
        declared, names = super().parameters(), {field.name for field in fields(cls)}
        listed = []
        for table in (own for own in declared if own.kind == "places"):
            reading = (
                own._replace(
                    name=f"{table.name}_{own.name}", of=table.name, table_title=table.title
                )
                for own in PointOptions.parameters()
            )
            listed += [table, *(own for own in reading if own.name in names)]
            listed += [own for own in declared if own.of == table.name]
        return [*listed, *(own for own in declared if own not in listed)]

    @classmethod
    def network_parameters(cls) -> list[Parameter]:
        """Return the options for getting the network, less any that this declares for itself."""
        if cls.roads == "none":
            return []
        every = [*ReadOptions.parameters(), SEPARATOR, *[CLOSURES] * (cls.roads == "closable")]
        return [own._replace(advanced=True) for own in every if not hasattr(cls, own.name)]

    @classmethod
    def outputs(cls) -> list[Output]:
        return [own._replace(name=name) for name, own in cls.gives._field_defaults.items()]

    @property
    def needs_geopackage(self) -> bool:
        """Tell whether a format that holds only the main layer would lose too much."""
        return sum(own.kind == "layer" for own in self.outputs()) > 1

    def values(self) -> dict[str, Any]:
        """Return what makes this again in another process."""
        return {name: _as_typed(value) for name, value in vars(self).items() if name != "progress"}

    def fewest_rows(self, sizes: Mapping[str, int]) -> int:
        """Return the main layer's least rows if all places connect, given each table's rows."""
        return 0

    def idle_options(self) -> dict[str, str]:
        """Return the options that change nothing here, each with the option that is the cause."""
        return {}


def _as_typed(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_as_typed, value))
    return str(value.typed) if isinstance(value, Measure) else value
