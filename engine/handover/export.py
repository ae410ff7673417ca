"""The layers of each kind of shading, written to a GeoPackage with the closures and the figures.

The plugin first replays its state to the job's session, and has its shading paint the views of
`tracing`. So the classes, the colours and the outline are the live ones, whatever the shading.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import numpy as np
import pandas as pd
import shapely

from roadshed.engine.arrays import NONE, Array
from roadshed.engine.districts.analysis import districts as district_layers
from roadshed.engine.handover.figures import closed_names
from roadshed.engine.handover.looks import as_roads
from roadshed.engine.handover.tracing import CutRoads, Traced, middles, polygons
from roadshed.engine.jobs import Written
from roadshed.engine.live.session import Session
from roadshed.engine.network.model import Network
from roadshed.engine.network.spots import ends_of
from roadshed.engine.output import geo_frame, styled, write_layers
from roadshed.engine.output.columns import free_name
from roadshed.engine.output.inputs import Input, prepared_target
from roadshed.engine.output.roads import edge_lines, road_rows
from roadshed.engine.output.styles import categorized, single_symbol
from roadshed.engine.places.preparing import prepared
from roadshed.engine.places.site_fields import with_site_fields
from roadshed.engine.places.tables import load_tables, loaded, weights_of
from roadshed.engine.polygons.outline import polygonal
from roadshed.engine.progress import Progress, part, silent
from roadshed.engine.regions.analysis import regions as region_layers
from roadshed.engine.sites.maps import Map
from roadshed.engine.threads import meanwhile
from roadshed.engine.what_if.live import baseline_sites
from roadshed.engine.what_if.live_areas import index_of
from roadshed.engine.what_if.live_closures import edges_of, lines
from roadshed.engine.what_if.outcomes import outcome_of
from roadshed.protocol.analyses.districts import Districts
from roadshed.protocol.analyses.regions import RegionLayers, Regions
from roadshed.protocol.handover import Classes, Earlier, Extras
from roadshed.protocol.palette import CLOSED_COLOUR, NO_SITE_COLOUR, SLOW_COLOUR

#: Degrees to each side of a point or a line that closes roads, so that it shows.
_AREA_WIDTH = 1e-4
_Asked = TypeVar("_Asked", Regions, Districts)
_Layers = dict[str, pd.DataFrame | None]


def regions(
    session: Session,
    *,
    options: dict[str, Any],
    ground: Traced,
    with_roads: bool,
    extras: Extras,
    output: str,
    progress: Progress = silent,
) -> Written:
    """Write the regions. Their borders are exact, and their outline is the ground in colour."""
    asked, network = _loaded(session, Regions(**options)), session.index.network
    outline = meanwhile(partial(_outline, session, ground, asked.boundary))
    asked = replace(asked, no_roads=not with_roads, progress=part(progress, 0, 0.6))
    made = region_layers(asked, session.index, outline)
    layers = {
        "regions": made.regions,
        "roads": as_roads(network, made.roads) if with_roads else None,
        "cards": made.cards if asked.order > 1 else None,
    }
    layers |= {"demand": made.demand, "sites": made.sites}
    return _write(session, layers, extras, output, part(progress, 0.6, 1))


def districts(
    session: Session,
    *,
    options: dict[str, Any],
    ground: Traced,
    extras: Extras,
    output: str,
    with_roads: bool = False,
    targets: Sequence[float] = (),
    top: float = 1.0,
    progress: Progress = silent,
) -> Written:
    """Write a plan as it stands. Its figure "outcome" is for trips to each unit's own centre."""
    asked = _loaded(session, Districts(**options, progress=part(progress, 0, 0.8)))
    asked = replace(asked, skip=("report",))
    outline = _outline(session, ground, None)
    made, to_ticks = district_layers(asked, session.index, outline), session.index.network.to_ticks
    ticks = to_ticks(made.units["total_cost"].to_numpy(float, na_value=np.inf))
    owner, keys = pd.factorize(made.units["site_id"])
    units = loaded(asked.demand)
    outcome = outcome_of(
        session.sites.voronoi(None)._replace(keys=list(keys)),
        Map(ticks, owner.astype(np.int32)),
        np.ones(len(ticks)) if units is None else weights_of(units, asked.weight),
        ticks,
        targets=to_ticks(targets),
        least_change=0,
        top=top,
    )
    layers = {
        "units": made.units,
        "districts": made.districts,
        "moves": made.moves,
        "sites": made.sites,
    }
    if with_roads:
        layers["roads"] = _streets(session.index.network)
    names = ["max_deviation", "meets_bounds", "contiguous", "unassigned", "moved"]
    names += ["sites_outside", "empty_districts", "districts_in_pieces"]
    figures = {"outcome": outcome, **{name: getattr(made, name) for name in names}}
    moves = [] if made.moves is None else made.moves[["from_name", "name", "population"]].to_numpy()
    figures["moves"] = [list(row) for row in moves]
    written = _write(session, layers, extras, output, part(progress, 0.8, 1), "districts")
    return {**written, "figures": figures}


def classes(
    session: Session,
    *,
    options: dict[str, Any],
    shown: Classes,
    ground: Traced,
    roads: Traced | None,
    earlier: Earlier | None,
    extras: Extras,
    output: str,
    progress: Progress = silent,
) -> Written:
    """Write a shading by classes, such as bands of cost. With ``earlier``, add the costs then."""
    progress("Tracing the ground", 0.0)
    asked, network = _loaded(session, Regions(**options)), session.index.network
    shapes = polygons(network, ground.view, _classes_of(shown, ground))
    if asked.boundary is not None:
        clip = polygonal(asked.boundary)
        shapes = {own: polygonal(shape.intersection(clip)) for own, shape in shapes.items()}
    progress("Assigning roads to sites", 0.5)
    # Without any ground, the analysis gives only its tables.
    asked = replace(asked, boundary=shapely.Polygon())
    now = region_layers(asked, session.index)
    table, demand, sites = _class_table(shown), now.demand, now.sites
    key = table.columns[0]
    legend = [(number, row.colour, row.text) for number, row in enumerate(shown.rows, 1)]
    if demand is not None and shown.breaks:
        demand, table = _in_bands(asked, demand, table, shown.breaks)
        demand = styled(demand, categorized("marker", key, legend, size=1.6))
    if earlier is not None:
        sites, demand = _compared(session, asked, options, earlier, now)
    drawn = [own for own, shape in sorted(shapes.items()) if not shape.is_empty]
    fill = categorized("fill", key, legend, opacity=0.4, size=0.01)
    areas = geo_frame(table.iloc[drawn], [shapes[own] for own in drawn], "MultiPolygon", fill)
    layers: _Layers = {shown.name: areas}
    if roads is not None:
        lined = _roads(session, asked, _classes_of(shown, roads)[0], table, earlier is not None)
        layers["roads"] = as_roads(network, styled(lined, categorized("line", key, legend)))
    layers |= {"demand": demand, "sites": sites}
    return _write(session, layers, extras, output, part(progress, 0.7, 1))


def _loaded(session: Session, asked: _Asked) -> _Asked:
    return prepared(load_tables(asked), session.index)[0]


def _outline(session: Session, ground: Traced, clip: Any) -> shapely.Geometry:
    is_served = ground.colours > 0  # the first colour is the grey of no site
    traced = polygons(session.index.network, ground.view, is_served.astype(np.int8) - 1)
    outline = traced.get(0, shapely.MultiPolygon())
    return outline if clip is None else outline.intersection(polygonal(clip))


def _classes_of(shown: Classes, traced: Traced) -> Array:
    """Return each pixel's row of the legend, or NONE."""
    row_of = {row.colour: place for place, row in enumerate(shown.rows)}
    rows = [*(row_of.get(colour, NONE) for colour in shown.colours), NONE]
    return np.array(rows, np.int8)[traced.colours]


def _class_table(shown: Classes) -> pd.DataFrame:
    numbers = np.arange(1, len(shown.rows) + 1)
    texts = pd.array([row.text for row in shown.rows], "string")
    if not shown.breaks:
        return pd.DataFrame({"class": numbers, "legend": texts})
    ends = np.array([0.0, *shown.breaks])
    ends[np.isinf(ends)] = np.nan
    table = pd.DataFrame({"from_cost": ends[:-1], "to_cost": ends[1:]}).reindex(numbers - 1)
    return table.assign(band=numbers, legend=texts)[["band", "legend", "from_cost", "to_cost"]]


def _in_bands(
    asked: Regions, demand: pd.DataFrame, table: pd.DataFrame, breaks: Sequence[float]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Give each place its band, and each band its sums. The row after the bands is for no site."""
    band = np.searchsorted(breaks, demand["total_cost"].to_numpy(float, na_value=np.nan))
    weights = weights_of(loaded(asked.demand), asked.weight)
    table = table.assign(
        demand_count=np.bincount(band, minlength=len(table)),
        demand_sum=np.bincount(band, weights, len(table)).astype(float),
    )
    return _with(demand, band=band + 1), table


def _compared(
    session: Session, asked: Regions, options: dict[str, Any], earlier: Earlier, now: RegionLayers
) -> tuple[pd.DataFrame, pd.DataFrame | None]:
    """Return the sites of both states and the demand, each with its figures before."""
    index = index_of(session, earlier.areas, edges_of(session, earlier.marks))
    then = _loaded(session, replace(Regions(**options), sites=earlier.sites, boundary=None))
    before = region_layers(replace(then, boundary=asked.boundary), index)
    gone = before.sites[~before.sites["site_id"].isin(now.sites["site_id"])]
    gone = gone[["site_id", "name", "label", gone.geometry.name]].assign(status="removed")
    sites = pd.concat([now.sites, gone], ignore_index=True)
    style = now.sites.attrs["style"]
    sites.attrs = now.sites.attrs
    if now.demand is None or before.demand is None:
        return styled(sites, style), None
    served = sites["site_id"].map(before.sites.set_index("site_id")["demand_sum"])
    cost = before.demand["total_cost"].to_numpy()
    demand = _with(
        now.demand,
        site_id_before=before.demand["site_id"].array,
        cost_before=cost,
        change=now.demand["total_cost"].to_numpy() - cost,
    )
    dots = single_symbol("marker", NO_SITE_COLOUR, size=1.2)
    return _with(sites, demand_sum_before=served.to_numpy(float)), styled(demand, dots)


def _with(frame: pd.DataFrame, **columns: Any) -> pd.DataFrame:
    """Add columns. Those of the user's that have their names are numbered."""
    folded = {name.casefold() for name in columns}
    clashes = [name for name in frame.columns if name.casefold() in folded]
    renamed = {name: free_name(name, [*frame.columns, *columns]) for name in clashes}
    return frame.rename(columns=renamed).assign(**columns)


def _roads(
    session: Session, asked: Regions, of_piece: Array, table: pd.DataFrame, is_compared: bool
) -> pd.DataFrame:
    """Join the pieces of `roads_view` that have one site and one class."""
    network, voronoi = session.index.network, session.sites.voronoi(asked.label)
    pieces, count = session.kept.get(CutRoads).pieces, len(table) + 1
    both = (pieces.owner + 1) * count + of_piece + 1
    joined, columns, shapes = road_rows(network, pieces._replace(owner=both))
    keys = pd.array([None, *voronoi.keys], "string")[joined // count]
    own = table.iloc[:, :2].reindex(joined % count - 1).reset_index(drop=True)
    roads = pd.concat([own, pd.DataFrame({"site_id": keys, **columns})], axis=1)
    if is_compared:
        ends = ends_of(network, middles(pieces), leaving=voronoi.edge_sites.inbound)
        states = baseline_sites(session).voronoi(asked.label), voronoi
        before, now = (network.to_cost(state.at(ends).ticks) for state in states)
        starts = np.diff(pieces.edge, prepend=NONE) | np.diff(both, prepend=NONE) != 0
        with np.errstate(invalid="ignore"):
            change = pd.Series(now - before).replace([np.inf, -np.inf], np.nan)
        roads["change"] = change.groupby(np.cumsum(starts)).mean().round(3).to_numpy()
    return geo_frame(roads, shapes, "LineString")


def _streets(network: Network) -> pd.DataFrame:
    every = np.arange(network.edge_count)
    columns = {
        "edge_id": network.edge_ids,
        "road_name": network.names.take(every),
        "road_class": network.classes.take(every),
    }
    style = single_symbol("line", "#555555", opacity=0.55)
    return as_roads(network, geo_frame(columns, edge_lines(network), "LineString", style))


def _areas(session: Session) -> _Layers:
    """Return the closed and the slow areas as polygons; points and lines are given some width."""
    layers: _Layers = {}
    for name, colour in (("closed_areas", CLOSED_COLOUR), ("slow_areas", SLOW_COLOUR)):
        rows = [
            own for own in session.area_rows if (own.factor is None) == (name == "closed_areas")
        ]
        shapes = shapely.from_wkt(np.array([own.wkt for own in rows], object), on_invalid="ignore")
        wide = [
            polygonal(own if shapely.get_dimensions(own) == 2 else own.buffer(_AREA_WIDTH))
            if own
            else None
            for own in shapes
        ]
        factors = {"factor": np.array([own.factor for own in rows], float)}
        style = single_symbol("fill", colour, opacity=0.35)
        layers[name] = geo_frame(factors, wide, "MultiPolygon", style) if rows else None
    return layers


def _write(
    session: Session,
    layers: _Layers,
    extras: Extras,
    output: str,
    progress: Progress,
    main: str | None = None,
) -> Written:
    network, sites = session.index.network, layers.pop("sites")
    layers.update(_areas(session))
    if extras.site_fields:
        fields = pd.DataFrame.from_dict(extras.site_fields, "index").convert_dtypes()
        sites = with_site_fields(sites, fields)
        for name in {"regions", "districts"} & layers.keys():
            layers[name] = with_site_fields(layers[name], fields)
    if extras.marks:
        shapes = [
            None if own is None else shapely.LineString(own)
            for own in lines(session, marks=extras.marks)
        ]
        names = closed_names(session, marks=extras.marks)
        columns = dict(zip(("lon", "lat", "bearing"), np.transpose(extras.marks), strict=True))
        columns = {"road_name": pd.array([name or None for name in names], "string"), **columns}
        style = single_symbol("line", CLOSED_COLOUR, size=1.4)
        layers["closures"] = geo_frame(columns, shapes, "LineString", style)
    layers["sites"] = sites
    if extras.figures:
        layers["figures"] = pd.DataFrame(extras.figures[1:], columns=extras.figures[0])
    frames = {name: layer for name, layer in layers.items() if layer is not None}
    styles = {name: layer.attrs.get("style", "") for name, layer in frames.items()}
    main = main or next(iter(frames))
    target = prepared_target(output, (".gpkg",), main, map(Input, extras.inputs))
    written = {name: style for name, style in styles.items() if style}
    credit = network.about.credit
    placement = write_layers(target, frames, written, credit, main=main, progress=progress)
    return {
        "layers": {placement.names[name]: style for name, style in styles.items()},
        "names": placement.names,
        "removed": placement.removed,
        "credit": credit,
        "figures": {},
    }
