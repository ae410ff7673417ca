"""Joining a table of points to the network."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import shapely

from roadshed.engine.arrays import NONE, Array, Flags, Floats, Ticks
from roadshed.engine.index.areas import in_closed_ground
from roadshed.engine.index.index import Index
from roadshed.engine.network.model import Network
from roadshed.engine.network.snapping import MAX_SNAP
from roadshed.engine.network.spots import Spot, Spots, leg_ticks, spot_positions
from roadshed.engine.output.columns import free_name
from roadshed.engine.places.entrances import (
    BACK_SIDE,
    Candidates,
    entrance_candidates,
    extended_rows,
)
from roadshed.engine.places.tables import amounts, own_attributes
from roadshed.engine.readers.points import Points
from roadshed.engine.sites.crews import StaffedSites
from roadshed.engine.sites.pieces import Voronoi
from roadshed.engine.threads import in_threads, turns
from roadshed.protocol.errors import InputError, warn
from roadshed.protocol.places import Crew, Joining, Travel, label_key

OK, UNREACHABLE, TOO_FAR, NO_GEOMETRY = "ok", "unreachable", "too_far", "no_geometry"
#: Why a row is unreachable, where there is a limit.
BEYOND_LIMIT, NO_ROUTE = "beyond_limit", "no_route"
#: Points that lie more metres than this from their road are named in a warning.
_REMOTE = 1000.0
_MOST_NAMED = 10
_SNAPPED_AT_ONCE = 125_000
_STATUSES = [OK, UNREACHABLE, TOO_FAR, NO_GEOMETRY]


class Placed(NamedTuple):
    """Points joined to a network, a row for each row of their table."""

    ids: Any
    #: Their legs are 0 if legs are not counted.
    spots: Spots
    #: Where each point is, in degrees, also if it was given by its node.
    lon: Floats
    lat: Floats
    #: OK, TOO_FAR or NO_GEOMETRY.
    status: pd.Categorical
    leg_ticks: Ticks
    #: The table's own columns, if results are to carry them.
    attributes: pd.DataFrame
    #: If any row has several: the row of each entrance, rising, and the entrances. Every row has
    #: one at least. `spots` then holds those with the shortest legs.
    entrances: tuple[Array, Placed] | None = None

    @property
    def size(self) -> int:
        return len(self.lon)

    def take(self, rows: Array | slice) -> Placed:
        """Return some rows. Only a slice keeps their entrances."""
        entrances = None
        if self.entrances is not None and isinstance(rows, slice):
            own = np.arange(self.size)[rows]
            owner, every = self.with_entrances(own)
            entrances = np.searchsorted(own, owner), every
        plain = (column[rows] for column in (self.lon, self.lat, self.status, self.leg_ticks))
        return Placed._make(
            (self.ids[rows], self.spots.take(rows), *plain, self.attributes.iloc[rows], entrances)
        )

    def entrances_of(self, rows: Array | int) -> Placed:
        """Return the entrances of some rows, in their order. Each has the id of its row."""
        return self.with_entrances(np.atleast_1d(rows))[1]

    def with_entrances(self, rows: Array) -> tuple[Array, Placed]:
        """Return the row of each of `entrances_of`, and those."""
        if self.entrances is None:
            return rows, self.take(rows)
        owner, every = self.entrances
        low, high = (np.searchsorted(owner, rows, side) for side in ("left", "right"))
        count = high - low
        which = np.repeat(high - np.cumsum(count), count) + np.arange(count.sum())
        return owner[which], every.take(which)

    def place_of(self, row: int) -> Spot | list[Spot]:
        """Return a row's spot, or those of its entrances, as `Sites` takes them."""
        if self.entrances is None:
            return self.spots.at(row)
        owner, every = self.entrances
        return [every.spots.at(i) for i in range(*np.searchsorted(owner, [row, row + 1]))]

    def markers(self) -> Array:
        return markers(self.lon, self.lat)

    def before_attributes(self, columns: dict[str, Any], **last: Any) -> dict[str, Any]:
        """Return ``columns``, the attributes, numbered if their names are taken, and ``last``."""
        joined = dict(columns)
        for name, values in self.attributes.items():
            taken = name.casefold() in map(str.casefold, [*joined, *last])
            free = free_name(name, [*joined, *last, *self.attributes]) if taken else name
            joined[free] = values.array
        return joined | last


def statuses(served: Flags, *ends: pd.Categorical) -> pd.Categorical:
    """Return the status of rows: that of the first end that did not join, else by ``served``."""
    codes = (~served).astype(np.int8)
    for end in reversed(ends):
        codes = np.where(end.codes != 0, end.codes, codes)
    return pd.Categorical.from_codes(codes, _STATUSES)


def why_unreached(status: pd.Categorical, has_route: Flags) -> pd.Categorical:
    """Return BEYOND_LIMIT or NO_ROUTE for the rows that are UNREACHABLE, and NULL for the rest."""
    codes = np.where(status == UNREACHABLE, ~has_route, NONE)
    return pd.Categorical.from_codes(codes, [BEYOND_LIMIT, NO_ROUTE])


def markers(lon: Floats, lat: Floats) -> Array:
    """Return shapely points, with None where there is no position."""
    return np.where(np.isnan(lon), np.array(None), shapely.points(lon, lat))


def place(
    index: Index,
    points: Points,
    travel: Joining,
    *,
    attributes: bool = False,
    entrances: bool = False,
    aim: float = 0.0,
) -> Placed:
    """Join ``points`` to the network, and warn of those that lie far from it.

    With ``entrances``, a row that is more than a point joins at all of its own. ``aim`` is as in
    `Snapper.snap`.
    """
    several = None
    if points.node_ids is None:
        lon, lat = points.lon, points.lat
        spots = _snapped(index, lon, lat, travel, aim)
        is_covered = _leave_out_covered(index, spots, lon, lat)
        if entrances and len(rows := extended_rows(points)):
            several = _join_entrances(index, points, rows, spots, travel)
        _check_far_points(index, points, spots)
        _name_remote_points(points, spots, travel)
    else:
        spots = Spots.at_nodes(_nodes_named(index, points.name, points.node_ids))
        lon, lat = spot_positions(index.network, spots)
        is_covered = _leave_out_covered(index, spots, lon, lat)
    ids = pd.array(points.ids, "string")
    placed = _placed(index.network, ids, spots, lon, lat, travel)
    placed.status[is_covered & ~spots.joined] = UNREACHABLE
    if several is not None:
        row, where = several[0], several[1:]
        doors = _placed(index.network, ids[row], *where, travel)
        placed = placed._replace(entrances=(row, doors._replace(status=placed.status[row])))
    return placed._replace(attributes=own_attributes(points)) if attributes else placed


def _snapped(index: Index, lon: Floats, lat: Floats, travel: Joining, aim: float) -> Spots:
    snap = partial(index.snapper.snap, max_snap=travel.max_snap, aim=aim, any_road=travel.any_road)
    parts = in_threads(lambda rows: snap(lon[rows], lat[rows]), turns(len(lon), _SNAPPED_AT_ONCE))
    return Spots._make(map(np.concatenate, zip(*parts, strict=True)))


def _leave_out_covered(index: Index, spots: Spots, lon: Floats, lat: Floats) -> Flags:
    """Take the points that a closed area covers off their roads, and mark them."""
    is_covered = in_closed_ground(index, lon, lat) & spots.joined
    spots.node[is_covered] = spots.edge[is_covered] = NONE
    spots.leg[is_covered] = 0.0
    return is_covered


def _placed(
    network: Network, ids: Any, spots: Spots, lon: Floats, lat: Floats, travel: Joining
) -> Placed:
    if not travel.legs:
        spots.leg[:] = 0.0
    codes = np.select(
        [spots.joined, np.isnan(lon)], [0, _STATUSES.index(NO_GEOMETRY)], _STATUSES.index(TOO_FAR)
    )
    status, nothing = pd.Categorical.from_codes(codes, _STATUSES), pd.RangeIndex(len(ids))
    return Placed(
        ids, spots, lon, lat, status, leg_ticks(network, spots), pd.DataFrame(index=nothing)
    )


def _join_entrances(
    index: Index, points: Points, rows: Array, spots: Spots, travel: Joining
) -> tuple[Array, Spots, Floats, Floats]:
    """Return the row, spot and position of every entrance. Put each row's best into ``spots``."""
    tried = entrance_candidates(index.network, points, rows)
    is_open = ~in_closed_ground(index, tried.lon, tried.lat)
    tried = Candidates(*(column[is_open] for column in tried))
    found = index.snapper.snap(tried.lon, tried.lat, travel.max_snap, any_road=travel.any_road)
    least = np.full(len(points), np.inf)
    np.fmin.at(least, tried.row, np.where(found.joined, found.leg, np.inf))
    is_near = found.leg <= least[tried.row] + BACK_SIDE
    if len(barred := index.network.no_frontage) and not travel.any_road:
        # An outline that a motorway crosses has no gate there, as long as it has another.
        is_barred = _on_edges(index.network, found, barred) & ~tried.is_given
        least[:] = np.inf
        np.fmin.at(least, tried.row, np.where(found.joined & ~is_barred, found.leg, np.inf))
        is_near = np.where(
            np.isinf(least[tried.row]),
            is_near,
            ~is_barred & (found.leg <= least[tried.row] + BACK_SIDE),
        )
    kept = np.flatnonzero(found.joined & (tried.is_given | is_near))
    if len(lost := np.intersect1d(tried.row[tried.is_given & ~found.joined], tried.row[kept])):
        warn(
            "{file}: some entrances are too far from a road, and are left out ({count}): {ids}",
            file=points.name,
            count=len(lost),
            ids=_named(points, lost),
        )
    # By row and then by leg; of the places that join at one spot, the first is enough.
    kept = kept[np.lexsort((found.leg[kept], tried.row[kept]))]
    where = pd.DataFrame({"row": tried.row[kept], **found.take(kept)._asdict()})
    kept = kept[~where.round(9).duplicated(["row", "node", "edge", "fraction"]).to_numpy()]
    entered, first = np.unique(tried.row[kept], return_index=True)
    for name in Spots._fields:
        getattr(spots, name)[entered] = getattr(found, name)[kept[first]]

    plain = np.setdiff1d(np.arange(len(points)), entered)
    row = np.append(tried.row[kept], plain)
    order = np.argsort(row, kind="stable")
    pairs: Iterable[tuple[Any, Any]] = zip(
        (*found, tried.lon, tried.lat), (*spots, points.lon, points.lat), strict=True
    )
    *joined, lon, lat = (
        np.append(np.take(own, kept), np.take(other, plain))[order] for own, other in pairs
    )
    return row[order], Spots._make(joined), lon, lat


def _on_edges(network: Network, spots: Spots, marked: Flags) -> Flags:
    """Mark the spots inside marked edges, and those at nodes that have no other."""
    has_other = np.zeros(network.node_count, np.bool_)
    has_other[network.tail[~marked]] = has_other[network.head[~marked]] = True
    return np.where(spots.edge == NONE, ~has_other[spots.node], marked[spots.edge])


def place_nodes(network: Network) -> Placed:
    """Return the network's own nodes as points."""
    size = network.node_count
    return Placed(
        pd.array(list(map(str, network.node_ids.tolist())), "string"),
        Spots.at_nodes(range(size)),
        network.lon,
        network.lat,
        statuses(np.ones(size, np.bool_)),
        np.zeros(size, np.int64),
        pd.DataFrame(index=pd.RangeIndex(size)),
    )


def serving_rows(points: Points, sites: Placed, label: str | None) -> Array:
    """Return the rows of the sites that have ``label`` and joined the network; warn of the rest."""
    if not len(points):
        raise InputError("{file} holds no sites", file=points.name)
    chosen = np.array(
        [label is None or label_key(own) == label_key(label) for own in points.labels]
    )
    if not chosen.any():
        raise InputError(
            "{file} has no site with the label {label}; its labels are: {labels}",
            file=points.name,
            label=label,
            labels=", ".join(sorted(set(filter(None, points.labels)))[:20]) or "-",
        )
    is_covered = sites.status == UNREACHABLE
    if len(lost := np.flatnonzero(chosen & is_covered)):
        warn(
            "{file}: sites in a closed area serve nothing ({count}): {ids}",
            file=points.name,
            count=len(lost),
            ids=_named(points, lost),
        )
    if len(lost := np.flatnonzero(chosen & ~sites.spots.joined & ~is_covered)):
        warn(
            "{file}: sites with no geometry or too far from a road serve nothing ({count}): {ids}",
            file=points.name,
            count=len(lost),
            ids=_named(points, lost),
        )
    return np.flatnonzero(chosen & sites.spots.joined)


def staff_of(points: Points, rows: Array, crew: Crew) -> Floats:
    """Return the staff of every row. Warn if the serving ``rows`` have too few for one crew."""
    field = crew.sites_staff_field
    staff = np.nan_to_num(amounts(points, field), nan=1.0) if field else np.ones(len(points))
    staff = staff if crew.forms_crews else np.sign(staff)
    if len(rows) and (total := staff[rows].sum()) < crew.need - 1e-9:
        warn(
            "{file}: the sites have a staff of {total} in all, so no place gets {need}",
            file=points.name,
            total=f"{total:g}",
            need=crew.need,
        )
    return staff


def live_sites(
    index: Index,
    points: Points,
    sites: Placed,
    rows: Array,
    travel: Travel,
    staff: Floats | None = None,
) -> StaffedSites:
    """Return `Sites` that holds the given rows, keyed by their ids."""
    structure = StaffedSites(
        index, travel.direction, travel.need if isinstance(travel, Crew) else 1
    )
    for row in rows.tolist():
        structure.staff[points.ids[row]] = 1.0 if staff is None else staff[row]
        structure.add(points.ids[row], sites.place_of(row), delay=points.delays[row])
    return structure


def rows_of_owners(points: Points, voronoi: Voronoi) -> Array:
    """Return the row of each owner in a voronoi of `live_sites`, and last NONE for NONE."""
    row_of = {key: row for row, key in enumerate(points.ids)}
    return np.array([*(row_of.get(key, NONE) for key in voronoi.keys), NONE], np.int32)


def _nodes_named(index: Index, file: str, names: list[str | None]) -> list[int]:
    ids = index.network.node_ids
    wanted = [name for name in names if name is not None]
    if ids.dtype.kind == "i":
        whole = [int(name) for name in wanted if name.removeprefix("-").isdecimal()]
        found = np.isin(ids, [number for number in whole if abs(number) < 2**63])
    else:
        found = np.isin(ids, wanted)
    nodes: dict[str | None, int] = {str(ids[node]): node for node in np.flatnonzero(found).tolist()}
    if missing := [name for name in wanted if name not in nodes]:
        raise InputError(
            "{file} names the node {node}, which is not in the network", file=file, node=missing[0]
        )
    return [nodes.get(name, NONE) for name in names]


def _check_far_points(index: Index, points: Points, spots: Spots) -> None:
    """Name the cause if most points lie far from the network."""
    located = np.flatnonzero(np.isfinite(spots.leg))
    if not len(located) or (gap := np.median(spots.leg[located])) < MAX_SNAP:
        return
    if index.network.about.schematic:
        raise InputError(
            "{network} has no coordinates, so {file} must give its points in a node column",
            network=index.network.about.name,
            file=points.name,
        )
    some = located[:: max(1, len(located) // 100)]
    swapped = index.snapper.snap(points.lat[some], points.lon[some]).leg
    if np.median(swapped) < min(MAX_SNAP, gap / 10):
        raise InputError(
            "{file} seems to have longitude and latitude swapped: only then do its points lie "
            "on the network. Swap the columns, or name the x and y fields",
            file=points.name,
        )
    warn(
        "Most points of {file} lie about {distance} km from the network; check their CRS",
        file=points.name,
        distance=round(gap / 1000),
    )


def _name_remote_points(points: Points, spots: Spots, travel: Joining) -> None:
    """Warn of the points that the usual limit leaves out, and of those with a very long leg."""
    is_remote = spots.leg > _REMOTE
    if travel.max_snap is None and len(lost := np.flatnonzero(is_remote & ~spots.joined)):
        warn(
            "{file}: places over 20 km from any road are too_far and take no part ({count}): "
            "{ids}. Check their coordinates, or raise the greatest distance to a road (--max-snap)",
            file=points.name,
            count=len(lost),
            ids=_named(points, lost[:_MOST_NAMED]),
        )
    if len(far := np.flatnonzero(is_remote & spots.joined)):
        far = far[np.argsort(-spots.leg[far], kind="stable")]
        warn(
            "{file}: places lie over 1 km from their road, up to {distance} km ({count}): {ids}",
            file=points.name,
            distance=f"{spots.leg[far[0]] / 1000:.1f}",
            count=len(far),
            ids=_named(points, far[:_MOST_NAMED]),
        )


def _named(points: Points, rows: Array) -> str:
    """Return the ids of some rows for a message, with their names where they have any."""
    names = points.names()
    return ", ".join(
        points.ids[row] + ("" if names[row] == points.ids[row] else f" ({names[row]})")
        for row in rows
    )
