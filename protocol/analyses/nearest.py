"""The nearest sites of places, and the costs between places."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from ..errors import InputError
from ..outputs import figure, layer
from ..parameters import COST, choice, option, table
from ..places import (
    Closing,
    Crew,
    DemandColumns,
    DestinationColumns,
    Entrances,
    Joining,
    OriginColumns,
    Places,
    RasterDemand,
    ServingSiteColumns,
    Travel,
    site_fields_switch,
    site_label,
)
from . import Analysis

if TYPE_CHECKING:
    from roadshed.engine.output.batches import Batches


_BETWEEN = {"none": "None (a table)", "lines": "Straight lines", "routes": "Routes"}


def _both_costs() -> Any:
    what = "They are length_m and time_s, on the roads alone: without legs and delays."
    return option("switch", "Add the length and the time of each route", False, help=what)


class NearestRows(NamedTuple):
    """What `Nearest` gives."""

    nearest: Batches = layer("Nearest sites", "table", "OUTPUT")


class Nearest(Analysis, Travel, Crew, Closing, ServingSiteColumns, RasterDemand, DemandColumns):
    """The nearest sites of each demand point."""

    command, algorithm, group, title = "nearest", "nearestsites", "analysis", "Nearest sites"
    tags = "closest facility, drive time, travel time, shortest path, route"
    about = (
        "Finds the nearest sites of each demand point, by road.",
        "The column total_cost adds up the way to the road, the route along the roads, the way to "
        "the site and the site's delay. A point that no site serves keeps its row, and its status "
        "says why. The demand's own fields are copied into the result.",
    )
    gives, is_streamed, prints_figures = NearestRows, True, False

    sites: Places = table("Sites", kw_only=False)
    demand: Places = table("Demand", kw_only=False)
    k: int = option("whole", "Number of sites for each point", 1, minimum=1)
    label: str | None = site_label()
    each_label: bool = option("switch", "Answer for each label by itself", False)
    limit: float | None = option("number", "Greatest total cost", unit=COST)
    geometry: Literal["points", "none", "lines", "routes"] = choice(
        "Geometry of the result", "points", {**_BETWEEN, "points": "Demand points"}
    )
    both_costs: bool = _both_costs()
    site_fields: bool = site_fields_switch()

    @property
    def forms_crews(self) -> bool:
        return self.k == 1

    def check(self) -> None:
        super().check()
        if self.each_label and self.label is not None:
            raise InputError("Ask for one label or for each label, not both")
        if self.k > 1 and self.need > 1:
            raise InputError("Ask for several sites (k) or for the staff needed, not both")

    def fewest_rows(self, sizes: Mapping[str, int]) -> int:
        # A limit or a label may leave each point with one row. A raster's cells are not yet known.
        each = self.k if self.limit is None and self.label is None else 1
        return sizes.get("demand", 0) * min(each, sizes["sites"])


class MatrixRows(NamedTuple):
    """What `Matrix` gives."""

    matrix: Batches = layer("Matrix", "table", "OUTPUT")
    #: None with a limit, as the rows are then not known beforehand.
    row_count: int | None = figure("Rows")


class Matrix(Analysis, Joining, Closing, Entrances, OriginColumns, DestinationColumns):
    """The cost of every pair."""

    command, algorithm, group, title = "matrix", "odmatrix", "analysis", "Origin-destination matrix"
    tags = "OD cost matrix, distance matrix, drive time, travel time"
    about = (
        "Finds the cost from every origin to every destination.",
        "For millions of pairs, name a CSV, GeoPackage or Parquet file. It is written in place of "
        "the layer, many times faster, and memory does not grow with it.",
    )
    gives, is_streamed, prints_figures = MatrixRows, True, False

    origins: Places = table("Origins", kw_only=False)
    destinations: Places = table("Destinations", kw_only=False)
    geometry: Literal["none", "lines", "routes"] = choice(
        "Geometry of the result", "none", _BETWEEN
    )
    both_costs: bool = _both_costs()
    limit: float | None = option(
        "number", "Greatest total cost", unit=COST, help="Only the pairs within it get a row."
    )
    match_field: str | None = option(
        "column",
        "Origins: field with the id of each one's own destination",
        of="origins",
        key="ORIGINS_MATCH_FIELD",
        help="Each origin then gets one row, such as each pupil to their own school.",
    )
    origin_entrances: bool = option(
        "switch",
        "Leave an origin by its nearest entrance",
        False,
        help="Use it where the origins are sites. Otherwise each starts from one point inside it.",
        advanced=True,
    )
    site_fields: bool = option(
        "switch",
        "Add the names and fields of origins and destinations",
        False,
        help="They come last, with origin_ or destination_ before each field's own name.",
    )

    def may_share_ids(self, table: str) -> bool:
        return self.origin_entrances if table == "origins" else super().may_share_ids(table)

    def fewest_rows(self, sizes: Mapping[str, int]) -> int:
        if self.match_field:
            return sizes["origins"]
        return sizes["origins"] * sizes["destinations"] if self.limit is None else 0
