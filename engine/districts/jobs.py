"""A plan for the dock to edit, and the sample town's blocks to try it on."""

from __future__ import annotations

from pathlib import Path
from typing import Any, TypedDict

import numpy as np
import pandas as pd
import shapely

from roadshed.engine.arrays import NONE, Array, first_of_groups
from roadshed.engine.districts.effort import Effort
from roadshed.engine.districts.inputs import place_units
from roadshed.engine.districts.layout import polygons_of
from roadshed.engine.districts.new_centres import new_centres
from roadshed.engine.districts.planning import make_plan
from roadshed.engine.index.index import Index
from roadshed.engine.output import geo_frame, write_layers
from roadshed.engine.output.styles import single_symbol
from roadshed.engine.places.tables import load_tables, loaded
from roadshed.engine.progress import Progress, silent
from roadshed.engine.readers.points import read_points
from roadshed.engine.readers.sample import sample_blocks
from roadshed.engine.storage.container import write_container
from roadshed.engine.storage.sources import open_index
from roadshed.protocol.analyses.districts import Districts
from roadshed.protocol.palette import NO_SITE_COLOUR
from roadshed.protocol.reading import PointOptions
from roadshed.protocol.sources import NetworkSource


class EditablePlan(TypedDict):
    """A plan, by the ids of its units and sites."""

    units: list[str]
    sites: list[str]
    #: Per unit: its place in `sites` or NONE, and whether it is locked there.
    district: Array
    locked: Array
    weight: Array
    #: Per unit: its place in `former_names` or NONE. Without a plan in force there are no names.
    former: Array
    former_names: list[str]
    lower_bound: float | None


def editable_plan(
    *, network: NetworkSource, options: dict[str, Any], output: str, progress: Progress = silent
) -> EditablePlan:
    """Make or load the plan that ``Districts(**options)`` asks for, and write its plan file.

    That holds all that `live` needs to draw and measure the plan as it is painted. It is scratch,
    and lasts no longer than the QGIS session that made it.
    """
    solution = make_plan(*_opened(network, options), progress)
    parts, of_part = shapely.get_parts(solution.polygons, return_index=True)
    rings, of_ring = shapely.get_rings(parts, return_index=True)
    xy, ring = shapely.get_coordinates(rings, return_index=True)
    pieces = solution.cells.pieces
    arrays = {
        "cost": solution.cost,
        "weight": solution.units.weight,
        "bounds": np.array(solution.bounds),
        **solution.unit_graph._asdict(),
        **solution.review._asdict(),
        "limit": np.array([np.inf if solution.asked.limit is None else solution.asked.limit]),
        "first_vertex": first_of_groups(of_part[of_ring[ring]], len(solution.district)),
        "ring": ring.astype(np.int32),
        "lon": xy[:, 0],
        "lat": xy[:, 1],
        "road_start": pieces.edge + pieces.start,
        "road_unit": pieces.owner,
    }
    write_container(Path(output), {"sites": solution.centres.ids}, arrays)
    return {
        "units": solution.units.ids,
        "sites": solution.centres.ids,
        "district": solution.district,
        "locked": (solution.lock != NONE) & (solution.lock == solution.district),
        "weight": solution.units.weight,
        "former": solution.review.former,
        "former_names": solution.former_names if solution.former_ids else [],
        "lower_bound": solution.summary().lower_bound,
    }


class PlanInForce(TypedDict):
    """A plan that was read, by the id of each district's site, or by its name if it has none."""

    members: dict[str, list[str]]
    #: The longitude and latitude of each site, which are new if none were given.
    places: dict[str, list[float]]


def plan_in_force(
    *, network: NetworkSource, options: dict[str, Any], progress: Progress = silent
) -> PlanInForce:
    """Read the plan in force of ``Districts(**options)``."""
    solution = make_plan(*_opened(network, {**options, "adopts": True}), progress)
    ids, sites = np.array(solution.units.ids, object), solution.centres
    members = (ids[solution.review.former == n].tolist() for n in range(len(solution.former_ids)))
    return {
        "members": {key: own for key, own in zip(solution.former_ids, members, strict=True) if own},
        "places": dict(
            zip(sites.ids, np.column_stack([sites.lon, sites.lat]).tolist(), strict=True)
        ),
    }


def centres(
    *, network: NetworkSource, options: dict[str, Any], progress: Progress = silent
) -> list[list[float]]:
    """Return the longitude and latitude of the centres for ``Districts(**options)``."""
    asked, index = _opened(network, options)
    units = place_units(index, loaded(asked.demand), asked.weight, asked)
    placed = new_centres(index, units, polygons_of(units), asked, Effort(progress))[0]
    return np.column_stack([placed.lon, placed.lat]).tolist()


def unit_ids(*, path: str, fields: list[str]) -> list[list[str]]:
    """Return the ids of a file's rows by each of ``fields``, where "" is the usual choice."""
    return [read_points(path, PointOptions(id_field=field), by_name=["id"]).ids for field in fields]


def _opened(network: NetworkSource, options: dict[str, Any]) -> tuple[Districts, Index]:
    (asked := Districts(**options)).check()
    return load_tables(asked), open_index(network)


def blocks(*, source: str, output: str) -> None:
    """Write the layer blocks of the town that ``source`` names: sample, or sample:N."""
    size = source.partition(":")[2]
    town = sample_blocks(int(size)) if size else sample_blocks()
    columns = {"id": pd.array(town.ids, "string"), "population": town.population}
    style = single_symbol("fill", NO_SITE_COLOUR, opacity=0.12, size=0.1)
    Path(output).parent.mkdir(parents=True, exist_ok=True)
    write_layers(
        output, {"blocks": geo_frame(columns, town.polygons, "Polygon")}, {"blocks": style}
    )
