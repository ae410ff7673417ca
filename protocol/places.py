"""The options that analyses share: how each table of places is read, and joins the network."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from .parameters import METRES, Options, choice, option

if TYPE_CHECKING:
    from os import PathLike
    from typing import TypeAlias

    import geopandas
    import pandas as pd
    import shapely

    DataFrame: TypeAlias = pd.DataFrame
    GeoDataFrame: TypeAlias = geopandas.GeoDataFrame
    #: A file, or in Python a DataFrame, GeoDataFrame or GeoSeries.
    Places: TypeAlias = str | PathLike[str] | pd.DataFrame | pd.Series
    Polygons: TypeAlias = Places | shapely.Geometry
else:  # QGIS's Python may lack these packages
    DataFrame = GeoDataFrame = Places = Polygons = Any

Direction = Literal["to-site", "from-site"]
#: The field of weights that a raster's cells get.
POPULATION = "population"
#: What a raster's cells may hold, and for a density the square metres that it is per.
RASTER_VALUES = {
    "counts": "People in the cell",
    "per-km2": "People per square kilometre",
    "per-hectare": "People per hectare",
    "per-m2": "People per square metre",
    "per-mi2": "People per square mile",
}
PER_SQUARE_METRES = {"per-km2": 1e6, "per-hectare": 1e4, "per-m2": 1.0, "per-mi2": 1609.344**2}
MOST_SLOWING, MOST_NEEDED = 1000, 10_000


def label_key(label: str | None) -> str | None:
    """Return what labels are compared by: fire, Fire and FIRE are one label."""
    return label and label.strip().casefold()


def site_label() -> Any:
    """Declare the option that picks the sites of one label."""
    return option("text", "Use only the sites with this label (category)")


def site_fields_switch() -> Any:
    """Declare the option that adds its site's fields to each row of demand."""
    where = "They come last, as site_name and site_ before each field's own name."
    return option("switch", "Add each site's name and fields", False, help=where)


def demand_weight(title: str) -> Any:
    """Declare the demand's field of weights."""
    each = "If not set, each row counts as 1."
    return option("column", title, of="demand", key="DEMAND_WEIGHT_FIELD", help=each)


def travel_direction() -> Any:
    """Declare which way routes run."""
    ways = {"to-site": "To the site", "from-site": "From the site"}
    return choice("Direction of travel", "to-site", ways)


class Snapping(Options):
    """How far a point may be from its road."""

    max_snap: float | None = option(
        "number",
        "Greatest distance from a point to a road",
        unit=METRES,
        help="Points farther from every road are kept, with the status too_far. If not set, it is "
        "20 km. For no limit, give inf, or in Processing 99999999.",
        key="POINT_TOLERANCE",
        advanced=True,
    )
    any_road: bool = option(
        "switch",
        "Let points join motorways, ramps, tunnels, ferries and bridges like any road",
        False,
        help="Otherwise a point that is not right on one joins an ordinary road, if that is at "
        "most 1 km farther.",
        advanced=True,
    )


class Entrances(Options):
    """How a site that is more than a point joins the network."""

    entrances: bool = option(
        "switch",
        "Reach a site or destination at its nearest entrance",
        True,
        help="These are a polygon's outline, a multipoint's points, or rows that share an id. "
        "Otherwise it stands at one point inside it, as demand always does.",
        advanced=True,
    )

    def may_share_ids(self, table: str) -> bool:
        """Tell whether the rows of a table that share an id are the entrances of one place."""
        return self.entrances and table in ("sites", "candidates", "destinations")


class Joining(Snapping):
    """How points join the network."""

    legs: bool = option("switch", "Count the way between point and road", True, advanced=True)


class Travel(Joining):
    """How points join the network, and which way routes run."""

    direction: Direction = travel_direction()

    @property
    def inbound(self) -> bool:
        return self.direction == "to-site"


class Crew(Options):
    """How many must arrive."""

    need: int = option(
        "whole",
        "Staff needed",
        1,
        minimum=1,
        maximum=MOST_NEEDED,
        help="A place gets the site whose arrival brings the staff to this number, and its cost. "
        "Without a staff field each site counts 1, so 2 gives the second nearest.",
    )
    sites_staff_field: str | None = option(
        "column",
        "Sites: staff field",
        of="sites",
        help="A blank counts 1, and a site with 0 never comes.",
    )

    @property
    def forms_crews(self) -> bool:
        """Tell whether staff add up. Where sites are listed or drawn singly, any staff will do."""
        return True


class Closing(Options):
    """Areas in which roads are closed or slow."""

    closed: Places | None = option(
        "places",
        "Closed or slowed areas",
        key="CLOSED_AREAS",
        help="Points, lines or polygons. Nothing passes them, and what they cover is out of reach.",
    )
    slow_field: str | None = option(
        "column",
        "Closed areas: factor field",
        of="closed",
        key="CLOSED_AREAS_FACTOR_FIELD",
        help="A row with a factor multiplies the cost of the roads that it touches. One with a "
        "blank closes them.",
    )
    closed_layer: str | None = None
    closed_crs: str | None = None
    closed_where: str | None = None


class RasterDemand(Options):
    """How to read demand that is a population raster."""

    demand_values: str | None = choice(
        "Demand raster: what a cell holds",
        None,
        {None: "Not set", **RASTER_VALUES},
        of="demand",
        help="The demand may be a GeoTIFF in any CRS. If this is not set, its cells are counts.",
    )
    demand_band: int = option(
        "whole", "Demand raster: band", 1, minimum=1, of="demand", advanced=True
    )


class _Columns(Options):
    """What holds for all of an analysis's tables."""

    fields_by_name: bool = option(
        "switch",
        "Use fields named id, label, delay and capacity where no field is chosen",
        True,
        advanced=True,
    )


# A field TABLE_NAME below is the option NAME of `PointOptions` for that table, and is described
# there. They are spelled out so that type checkers and editors know them as keywords.


class SiteColumns(_Columns):
    """How to read the sites."""

    sites_id_field: str | None = None
    sites_x_field: str | None = None
    sites_y_field: str | None = None
    sites_layer: str | None = None
    sites_crs: str | None = None
    sites_encoding: str | None = None
    sites_where: str | None = None


class ServingSiteColumns(SiteColumns, Entrances):
    """How to read sites that have labels and delays."""

    sites_label_field: str | None = None
    sites_delay_field: str | None = None
    sites_delay_unit: str | None = None


class DemandColumns(_Columns):
    """How to read the demand."""

    demand_id_field: str | None = None
    demand_x_field: str | None = None
    demand_y_field: str | None = None
    demand_layer: str | None = None
    demand_crs: str | None = None
    demand_encoding: str | None = None
    demand_where: str | None = None


class OriginColumns(_Columns):
    """How to read the origins."""

    origins_id_field: str | None = None
    origins_x_field: str | None = None
    origins_y_field: str | None = None
    origins_layer: str | None = None
    origins_crs: str | None = None
    origins_encoding: str | None = None
    origins_where: str | None = None


class DestinationColumns(_Columns):
    """How to read the destinations."""

    destinations_id_field: str | None = None
    destinations_x_field: str | None = None
    destinations_y_field: str | None = None
    destinations_layer: str | None = None
    destinations_crs: str | None = None
    destinations_encoding: str | None = None
    destinations_where: str | None = None


class UnitColumns(_Columns):
    """How to read the units."""

    units_id_field: str | None = None
    units_x_field: str | None = None
    units_y_field: str | None = None
    units_layer: str | None = None
    units_crs: str | None = None
    units_encoding: str | None = None
    units_where: str | None = None


class IncidentColumns(_Columns):
    """How to read the incidents."""

    incidents_id_field: str | None = None
    incidents_x_field: str | None = None
    incidents_y_field: str | None = None
    incidents_layer: str | None = None
    incidents_crs: str | None = None
    incidents_encoding: str | None = None
    incidents_where: str | None = None


class CandidateColumns(_Columns):
    """How to read the candidates."""

    candidates_id_field: str | None = None
    candidates_x_field: str | None = None
    candidates_y_field: str | None = None
    candidates_layer: str | None = None
    candidates_crs: str | None = None
    candidates_encoding: str | None = None
    candidates_where: str | None = None


class PointColumns(_Columns):
    """How to read the points."""

    points_id_field: str | None = None
    points_x_field: str | None = None
    points_y_field: str | None = None
    points_layer: str | None = None
    points_crs: str | None = None
    points_encoding: str | None = None
    points_where: str | None = None
