"""What districting and choosing sites take: units with weights, sites, and the costs between."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np
import shapely

from roadshed.engine.arrays import NONE, Array, Floats
from roadshed.engine.index.areas import in_closed_ground
from roadshed.engine.index.index import Index
from roadshed.engine.network.geometry import WGS84
from roadshed.engine.network.spots import Spots, spot_positions
from roadshed.engine.places.placing import UNREACHABLE, Placed, place, place_nodes, serving_rows
from roadshed.engine.places.tables import weights_of
from roadshed.engine.progress import Progress, silent
from roadshed.engine.readers.crs import to_degrees
from roadshed.engine.readers.points import Points
from roadshed.protocol.errors import InputError
from roadshed.protocol.places import Entrances, Travel

#: The most costs between units and sites that are held at once: 800 MB.
_MOST_PAIRS = 100_000_000


class TripEnds(NamedTuple):
    """Places on the network, as one end of a trip."""

    spots: Spots
    #: Each one's own cost: its leg, and a site's delay.
    extra: Floats
    #: Per place, if any has several: its entrances. A trip takes the nearest.
    entrances: list[TripEnds] | None = None

    def take(self, rows: Array) -> TripEnds:
        entrances = self.entrances and [self.entrances[row] for row in rows]
        return TripEnds(self.spots.take(rows), self.extra[rows], entrances)

    def flat(self) -> tuple[TripEnds, Array]:
        """Return all entrances, and where those of each place begin."""
        if not self.entrances:
            return self, np.arange(self.spots.size)
        spots, extra, _ = zip(*self.entrances, strict=True)
        every = Spots._make(map(np.concatenate, zip(*spots, strict=True)))
        return TripEnds(every, np.concatenate(extra)), np.cumsum([0, *map(len, extra[:-1])])


class Units(NamedTuple):
    """What is shared out among the sites."""

    #: What messages call them.
    name: str
    ids: list[str]
    #: None if they are the network's nodes.
    points: Points | None
    placed: Placed
    weight: Floats
    stops: TripEnds

    def shapes(self) -> Array:
        """Return each unit's own geometry in degrees, or None."""
        points = self.points
        if points is None or points.geometry is None:
            return self.placed.markers()
        # No vertex is added, as neighbours are found by the segments that they share.
        x, y = shapely.get_coordinates(points.geometry).T
        degrees = np.column_stack(to_degrees(points.name, x, y, points.crs or WGS84))
        shapes = shapely.set_coordinates(points.geometry.copy(), degrees)
        return np.where(np.isnan(self.placed.lon), np.array(None), shapes)


class Centres(NamedTuple):
    """Sites that joined the network."""

    ids: list[str]
    names: list[str]
    lon: Floats
    lat: Floats
    stops: TripEnds
    delays: Floats
    #: Their rows in their file, or those of the units at which they stand.
    rows: Array


def read_weights(points: Points | None, field: str | None) -> Floats | None:
    """Return a field of amounts, with blanks as zero; None without a field."""
    if field is None or points is None:
        return None
    values = weights_of(points, field)
    if not np.any(values > 0):
        raise InputError(
            "{file}: {field} is zero or blank in every row", file=points.name, field=field
        )
    return values


def place_units(index: Index, points: Points | None, field: str | None, travel: Travel) -> Units:
    """Join the units, weighted by ``field``, to the roads. By default they are the nodes."""
    weight = read_weights(points, field)
    if points is None:
        placed = place_nodes(index.network)
        is_covered = in_closed_ground(index, placed.lon, placed.lat)
        placed.spots.node[is_covered], placed.status[is_covered] = NONE, UNREACHABLE
        name, ids = index.network.about.name, placed.ids.tolist()
    else:
        placed = place(index, points, travel, attributes=True)
        name, ids = points.name, points.ids
    if not placed.spots.joined.any():
        raise InputError("{file} holds no units that lie near a road", file=name)
    stops = TripEnds(placed.spots, index.network.to_cost(placed.leg_ticks))
    return Units(name, ids, points, placed, np.ones(len(ids)) if weight is None else weight, stops)


def place_sites(index: Index, points: Points, travel: Travel, label: str | None = None) -> Centres:
    """Join sites to the network, in order of id, so that the order of rows decides nothing."""
    entered = isinstance(travel, Entrances) and travel.entrances
    placed, names = place(index, points, travel, entrances=entered), points.names()
    serving = serving_rows(points, placed, label).tolist()
    if not serving:
        raise InputError("{file} holds no sites that lie near a road", file=points.name)
    rows = np.array(sorted(serving, key=lambda row: natural_order(points.ids[row])))
    network = index.network

    def stops_of(own: Placed, delays: Floats) -> TripEnds:
        return TripEnds(own.spots, network.to_cost(own.leg_ticks + network.to_ticks(delays)))

    stops = stops_of(placed, points.delays).take(rows)
    if placed.entrances is not None:
        each = [stops_of(placed.entrances_of(row), points.delays[row]) for row in rows]
        stops = stops._replace(entrances=each)
    return Centres(
        [points.ids[row] for row in rows],
        [names[row] for row in rows],
        placed.lon[rows],
        placed.lat[rows],
        stops,
        points.delays[rows],
        rows,
    )


def natural_order(key: str) -> tuple[str, str]:
    """Return what sorts ids with 2 before 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), key), key


def stops_at(units: Units, rows: Array) -> TripEnds:
    """Return the places on the road beside some units."""
    nothing = np.zeros(len(rows))
    return TripEnds(units.stops.spots.take(rows)._replace(leg=nothing), nothing)


def centres_at(index: Index, units: Units, rows: Array, ids: list[str]) -> Centres:
    """Return new sites on the road beside some units."""
    stops = stops_at(units, rows)
    return Centres(ids, ids, *spot_positions(index.network, stops.spots), stops, stops.extra, rows)


def trip_costs(
    index: Index, units: TripEnds, sites: TripEnds, travel: Travel, progress: Progress = silent
) -> Floats:
    """Return the total cost between each unit (row) and each site (column)."""
    size, count = units.spots.size, sites.spots.size
    if size * count > _MOST_PAIRS:
        raise InputError(
            "{units} units and {sites} sites are too many together; use fewer of either",
            units=size,
            sites=count,
        )
    sites, first = sites.flat()
    cost, batch = np.empty((size, count)), max(1000, 2_000_000 // max(1, count))
    if sites.spots.size > count:
        batch = max(1, 10_000_000 // sites.spots.size)
    for start in range(0, size, batch):
        progress("Measuring the trips", start / size)
        rows = slice(start, start + batch)
        some = units.spots.take(rows)
        trips = (
            index.matrix(some, sites.spots) if travel.inbound else index.matrix(sites.spots, some).T
        )
        # In ticks the sum is exact, so equal trips tie.
        parts = (trips, units.extra[rows, None] + index.network.about.start_cost, sites.extra)
        total = index.network.to_cost(sum(map(index.network.to_ticks, parts)))
        cost[rows] = total if len(first) == sites.spots.size else np.fmin.reduceat(total, first, 1)
    return cost
