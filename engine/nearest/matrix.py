"""The cost from every origin to every destination."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from roadshed.engine.arrays import INF, NONE, Array, Ticks
from roadshed.engine.index.buckets import fill_buckets, matrix_rows
from roadshed.engine.index.index import Index
from roadshed.engine.index.measures import measure_targets, measured_pairs, measured_rows
from roadshed.engine.nearest.both_costs import both_costs, warn_of_unknown_costs
from roadshed.engine.nearest.pairs import NO_MATCH, matched_pairs, with_matches
from roadshed.engine.network.spots import Spots, ends_of
from roadshed.engine.output import geo_frame
from roadshed.engine.output.batches import Batches
from roadshed.engine.output.columns import coded
from roadshed.engine.output.styles import single_symbol
from roadshed.engine.places.connections import Placed, connections
from roadshed.engine.places.entrances import extended_rows
from roadshed.engine.places.hints import RouteCheck
from roadshed.engine.places.placing import place, statuses, why_unreached
from roadshed.engine.places.site_fields import site_fields, with_site_fields
from roadshed.engine.places.tables import loaded
from roadshed.protocol.analyses.nearest import Matrix, MatrixRows
from roadshed.protocol.errors import warn
from roadshed.protocol.palette import SITE_COLOURS

#: The most costs between entrances that are held at once.
_MOST_CELLS = 2_000_000
#: Gives the ticks from some spots (rows) to the destinations' entrances, and perhaps the measures.
_Search: TypeAlias = Callable[[Spots], tuple[Ticks, Array | None]]


def matrix(asked: Matrix, index: Index) -> MatrixRows:
    """Return a row for every pair that is asked for, in order of origin and then of destination."""
    asked.progress("Joining points to roads", 0.0)
    origins = loaded(asked.origins)
    starts = place(index, origins, asked, entrances=asked.origin_entrances)
    ends = place(index, loaded(asked.destinations), asked, entrances=asked.entrances)
    if asked.entrances and not asked.origin_entrances and len(extended_rows(origins)):
        warn(
            "{file}: each origin starts from one point inside it, as demand does. If they are "
            "sites, leave them by their nearest entrance (--origin-entrances)",
            file=origins.name,
        )
    if asked.both_costs:
        warn_of_unknown_costs(index.network)
    # Faint, so that roads which many pairs share stand out.
    style = "" if asked.geometry == "none" else single_symbol("line", SITE_COLOURS[0], opacity=0.3)
    limit = None if asked.limit is None else min(int(index.network.to_ticks(asked.limit)), INF - 1)
    row_count = starts.size * ends.size if limit is None else None
    if asked.match_field:
        starts = with_matches(starts, origins, asked.match_field, loaded(asked.destinations))
        row_count = starts.size
    tables = [("origin_", origins), ("destination_", loaded(asked.destinations))]
    fields = [(f"{end}id", site_fields(own, end)) for end, own in tables if asked.site_fields]
    is_matched = bool(asked.match_field)
    question = _Matrix(ends, asked.geometry, asked.both_costs, limit, is_matched, fields)
    return MatrixRows(Batches(index, question, starts, {"style": style}), row_count)


class _Matrix(NamedTuple):
    ends: Placed
    geometry: str
    both_costs: bool
    limit: int | None
    #: Each origin has one destination, which its attributes tell.
    is_matched: bool
    #: Columns of ids, each with what a row takes from the place that it names.
    fields: list[tuple[str, pd.DataFrame]]

    @property
    def rows_a_point(self) -> int:
        return 1 if self.is_matched else self.ends.size

    def prepare(self, index: Index) -> Callable[[Placed], pd.DataFrame]:
        if self.is_matched:
            return partial(self._matched_rows, index, RouteCheck(index))
        network, doors = index.network, _doors(self.ends)
        arriving = ends_of(network, doors.spots, leaving=False)
        if self.both_costs:
            targets = measure_targets(index.search, index.measures, arriving)
        else:
            buckets = fill_buckets(
                index.search, arriving, np.zeros(doors.size, np.int64), inbound=True
            )

        def search(spots: Spots) -> tuple[Ticks, Array | None]:
            leaving = ends_of(network, spots, leaving=True)
            if self.both_costs:
                return measured_rows(index.search, index.measures, targets, leaving)
            return matrix_rows(index.search, buckets, leaving, index.scratch()[0]), None

        return partial(self._rows, index, search, RouteCheck(index))

    def _rows(
        self, index: Index, search: _Search, check: RouteCheck, starts: Placed
    ) -> pd.DataFrame:
        ends = self.ends
        start, end = np.indices((starts.size, ends.size)).reshape(2, -1)
        if not len(start) or (starts.entrances is None and ends.entrances is None):
            ticks, measures = search(starts.spots)
        else:
            start, end, ticks, measures = _by_entrances(search, starts, ends)
            starts, ends = _doors(starts), _doors(ends)
        ticks, measures = ticks.ravel(), None if measures is None else measures.ravel()
        check.count(starts.spots.joined.take(start) & ends.spots.joined.take(end), ticks < INF)
        if self.limit is not None:
            kept = _total(index, ticks, starts.leg_ticks[start], ends.leg_ticks[end]) <= self.limit
            start, end, ticks = start[kept], end[kept], ticks[kept]
            measures = None if measures is None else measures[kept]
        return self._with_fields(self._table(index, starts, ends, (start, end), ticks, measures))

    def _matched_rows(self, index: Index, check: RouteCheck, starts: Placed) -> pd.DataFrame:
        match, rows = starts.attributes["row"].to_numpy(np.int64), np.arange(starts.size)
        here, there, ticks = matched_pairs(index, starts, self.ends, np.maximum(match, 0))
        ticks[match == NONE], measures = INF, None
        has_route = ticks < INF
        check.count(here.spots.joined & there.spots.joined & (match != NONE), has_route)
        if self.limit is not None:
            ticks[_total(index, ticks, here.leg_ticks, there.leg_ticks) > self.limit] = INF
        if self.both_costs:
            leaving = ends_of(index.network, here.spots, leaving=True)
            arriving = ends_of(index.network, there.spots, leaving=False)
            measures = measured_pairs(index.search, index.measures, leaving, arriving)
        table = self._table(index, here, there, (rows, rows), ticks, measures)
        status = table["status"].array.add_categories(NO_MATCH)
        status[match == NONE] = NO_MATCH
        table["status"] = status
        table["destination_id"] = starts.attributes["named"].astype("string").array
        if self.limit is not None:
            table["unreached"] = why_unreached(status, has_route)
        return self._with_fields(table)

    def _with_fields(self, table: pd.DataFrame) -> pd.DataFrame:
        for key, fields in self.fields:
            table = with_site_fields(table, fields, every=True, key=key)
        return table

    def _table(
        self,
        index: Index,
        starts: Placed,
        ends: Placed,
        pairs: tuple[Array, Array],
        ticks: Ticks,
        measures: Array | None,
    ) -> pd.DataFrame:
        network, (start, end), served = index.network, pairs, ticks < INF
        before = _total(index, starts.leg_ticks)
        costs = {
            "entry_cost": network.to_cost(starts.leg_ticks).take(start),
            "network_cost": ticks / network.about.scale,
            "exit_cost": network.to_cost(ends.leg_ticks).take(end),
            "total_cost": (ticks + before.take(start) + ends.leg_ticks.take(end))
            / network.about.scale,
        }
        lost = np.flatnonzero(~served)
        for own in costs.values():
            own[lost] = np.nan
        status = statuses(served)
        status[lost] = statuses(served[lost], starts.status[start[lost]], ends.status[end[lost]])
        # Where each id stands in few rows, listing them all in every batch would take more room.
        ids = coded if self.limit is None and not self.is_matched else operator.getitem
        columns = {
            "origin_id": ids(starts.ids, start),
            "destination_id": ids(ends.ids, end),
            **costs,
            "status": status,
        }
        if measures is not None:
            columns |= both_costs(network, measures, columns["network_cost"], served)
        if self.geometry == "none":
            return pd.DataFrame(columns, copy=False)
        trips = starts.take(start[served]), ends.take(end[served])
        lines = connections(index, *trips, served, routes=self.geometry == "routes")
        return geo_frame(columns, lines, "LineString")


def _total(index: Index, *parts: Ticks) -> Ticks:
    return sum(parts, index.network.to_ticks(index.network.about.start_cost))


def _doors(places: Placed) -> Placed:
    return places if places.entrances is None else places.entrances[1]


def _by_entrances(
    search: _Search, starts: Placed, ends: Placed
) -> tuple[Array, Array, Ticks, Array | None]:
    """Return, for every pair, its best two entrances and what ``search`` gives for those."""
    end_row, there = ends.with_entrances(np.arange(ends.size))
    start_row, here = starts.with_entrances(np.arange(starts.size))
    shape = starts.size, ends.size
    least = np.full(shape, np.iinfo(np.int64).max)
    start, end, ticks = np.zeros((3, *shape), np.int64)
    measures, step = None, max(1, _MOST_CELLS // there.size)
    for low in range(0, here.size, step):
        some = slice(low, low + step)
        found, sums = search(here.spots.take(some))
        total, column = _least(found + here.leg_ticks[some, None] + there.leg_ticks, end_row)
        total, row = (own.T for own in _least(total.T, start_row[some]))
        # An origin's entrances may be spread over two turns of this loop.
        origins = np.unique(start_row[some])
        i, j = np.nonzero(total < least[origins])
        pair, cell = (origins[i], j), (row[i, j], column[row[i, j], j])
        least[pair], ticks[pair] = total[i, j], found[cell]
        start[pair], end[pair] = low + cell[0], cell[1]
        if sums is not None:
            measures = np.zeros(shape, sums.dtype) if measures is None else measures
            measures[pair] = sums[cell]
    return start.ravel(), end.ravel(), ticks, measures


def _least(values: Ticks, group: Array) -> tuple[Ticks, Array]:
    """Return each row's least value in each run of columns of one group, and its first column."""
    _, first, count = np.unique(group, return_index=True, return_counts=True)
    least = np.minimum.reduceat(values, first, axis=1)
    columns = np.where(values == least.repeat(count, axis=1), np.arange(len(group)), len(group))
    return least, np.minimum.reduceat(columns, first, axis=1)
