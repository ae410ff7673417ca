"""The nearest sites of each demand point."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from roadshed.engine.arrays import NONE, Array, Ticks
from roadshed.engine.index.index import Index
from roadshed.engine.index.measures import measured_pairs
from roadshed.engine.nearest.both_costs import both_costs, warn_of_unknown_costs
from roadshed.engine.network.spots import ends_of
from roadshed.engine.output import geo_frame
from roadshed.engine.output.batches import Batches
from roadshed.engine.output.styles import Kind, categorized, single_symbol
from roadshed.engine.places.connections import Placed, connections
from roadshed.engine.places.hints import RouteCheck
from roadshed.engine.places.placing import place, serving_rows, staff_of, statuses, why_unreached
from roadshed.engine.places.site_fields import site_fields, with_site_fields
from roadshed.engine.places.tables import loaded
from roadshed.engine.sites.crews import PARTS, in_parts, most_in_crew
from roadshed.engine.sites.ranking import Ranking
from roadshed.protocol.analyses.nearest import Nearest, NearestRows
from roadshed.protocol.palette import NO_SITE_COLOUR, SITE_COLOURS
from roadshed.protocol.places import label_key

#: With more sites than this, a colour for each would only swamp the legend.
_MOST_COLOURED = 1000


def nearest(asked: Nearest, index: Index) -> NearestRows:
    """Return a row for each demand point and each of its ``k`` nearest sites within ``limit``.

    A point that reaches no site gets one row, whose status says why. With ``each_label`` all this
    holds for every label by itself.
    """
    asked.progress("Joining points to roads", 0.0)
    points = loaded(asked.sites)
    supply = place(index, points, asked, entrances=asked.entrances)
    need = place(index, loaded(asked.demand), asked, attributes=True)
    rows = serving_rows(points, supply, asked.label)
    staff = in_parts(staff_of(points, rows, asked), asked.need)
    row, doors = supply.with_entrances(rows[staff[rows] > 0])
    k = most_in_crew(staff[rows], asked.need) if asked.forms_crews else int(asked.k)
    groups: list[tuple[str | None, Array]] = [(None, np.arange(len(row)))]
    if asked.each_label:
        # A label that is written in several ways is named as it first is.
        names = {label_key(label): label for label in reversed(points.labels)}
        keys = np.array(list(map(label_key, points.labels)), object)[row]
        listed = sorted(names.values(), key=lambda name: (name is None, name))
        groups = [(name, np.flatnonzero(keys == label_key(name))) for name in listed]
    question = _Nearest(
        doors,
        [points.labels[own] for own in row],
        doors.leg_ticks
        + index.network.to_ticks(points.delays + index.network.about.start_cost)[row],
        groups,
        max(1, min(k, max(len(np.unique(row[own])) for _, own in groups))),
        None if asked.limit is None else int(index.network.to_ticks(asked.limit)),
        asked.inbound,
        asked.geometry,
        asked.both_costs,
        staff[row],
        asked.need,
        site_fields(points, "site_") if asked.site_fields else None,
    )
    if asked.both_costs:
        warn_of_unknown_costs(index.network)
    called = dict(zip(points.ids, points.names(), strict=True))
    style = {} if asked.geometry == "none" else {"style": _style(question, called)}
    return NearestRows(Batches(index, question, need, style))


class _Nearest(NamedTuple):
    #: A row for each entrance of a site.
    sites: Placed
    labels: list[str | None]
    #: Per site: its leg, its delay, and the start time of any trip.
    own_ticks: Ticks
    #: The sites that compete with each other, and the label of a row that none of them serves.
    groups: list[tuple[str | None, Array]]
    k: int
    limit: int | None
    inbound: bool
    geometry: str
    both_costs: bool
    #: Per site, in `PARTS`. Of a crew, only the site that completes it is listed.
    staff: Ticks
    need: int
    #: What each row takes from its site, by the site's id.
    fields: pd.DataFrame | None

    @property
    def rows_a_point(self) -> int:
        return self.k * len(self.groups)

    @property
    def has_crews(self) -> bool:
        return self.need > 1 or bool(np.any(self.staff < PARTS))

    def prepare(self, index: Index) -> Callable[[Placed], pd.DataFrame]:
        rankings = [
            Ranking(
                index,
                self.sites.spots.take(rows),
                list(self.sites.ids[rows]),
                self.own_ticks[rows],
                k=self.k,
                inbound=self.inbound,
            )
            for _, rows in self.groups
        ]
        return partial(self._rows, index, rankings, RouteCheck(index))

    def _rows(
        self, index: Index, rankings: list[Ranking], check: RouteCheck, need: Placed
    ) -> pd.DataFrame:
        site, total = np.empty((2, need.size, len(rankings), self.k), np.int64)
        for number, (ranking, (_, rows)) in enumerate(zip(rankings, self.groups, strict=True)):
            best, ticks = ranking.nearest(need.spots)
            site[:, number] = np.append(rows, NONE)[best]
            total[:, number] = ticks + need.leg_ticks[:, None]
        check.count(need.spots.joined, (site[:, :, 0] != NONE).any(axis=1))
        order, before = site, np.zeros(site.shape[:2], np.int64)
        if self.has_crews:
            is_short = np.cumsum(np.append(self.staff, 0)[site], axis=2) < self.need * PARTS
            before = is_short.argmin(axis=2)
            site, total = (np.take_along_axis(own, before[..., None], 2) for own in (site, total))
            site[is_short[..., -1]] = NONE
        has_route = site[:, :, 0] != NONE
        if self.limit is not None:
            site[total > self.limit] = NONE
        point, group, rank = listed = np.nonzero((site != NONE) | (np.arange(site.shape[2]) == 0))
        rank = rank + before[point, group]
        site, total, need = site[listed], total[listed], need.take(point)
        served = site != NONE
        status = statuses(served, need.status)
        last: dict[str, Any] = {}
        if self.limit is not None:
            last["unreached"] = why_unreached(status, has_route[point, group])

        def cost(ticks: Ticks) -> Array:
            return np.where(served, index.network.to_cost(ticks), np.nan)

        # The last entry is for NONE, as there may be no site at all.
        own, leg = (np.append(ticks, 0)[site] for ticks in (self.own_ticks, self.sites.leg_ticks))
        on_roads = cost(total - need.leg_ticks - own)

        def ends() -> tuple[Placed, Placed]:
            here, there = need.take(np.flatnonzero(served)), self.sites.take(site[served])
            return (here, there) if self.inbound else (there, here)

        if self.both_costs:
            measures = np.zeros(len(served), np.complex128)
            measures[served] = _measures(index, *ends())
            last |= both_costs(index.network, measures, on_roads, served)
        if self.has_crews:
            last["crew"] = self._crews(order[point, group], np.where(served, rank + 1, 0))
        labels = pd.array([*self.labels, *(label for label, _ in self.groups)], "string")
        columns = need.before_attributes(
            {
                "demand_id": need.ids,
                "rank": pd.arrays.IntegerArray(rank + 1, ~served),
                "site_id": self.sites.ids.take(site, allow_fill=True),
                "label": labels[np.where(served, site, len(self.labels) + group)],
                "entry_cost": cost(need.leg_ticks),
                "network_cost": on_roads,
                "exit_cost": cost(leg),
                "total_cost": cost(total),
                "status": status,
            },
            **last,
        )
        if self.fields is not None:
            table = with_site_fields(pd.DataFrame(columns), self.fields, every=True)
            columns = {str(name): values.array for name, values in table.items()}
        if self.geometry == "none":
            return pd.DataFrame(columns)
        if self.geometry == "points":
            return geo_frame(columns, need.markers(), "Point")
        lines = connections(index, *ends(), served, routes=self.geometry == "routes")
        return geo_frame(columns, lines, "LineString")

    def _crews(self, order: Array, size: Array) -> Any:
        """Return the ids of the first ``size`` sites of each row, as one text."""
        crews, crew = np.unique(
            np.where(np.arange(self.k) < size[:, None], order, NONE), axis=0, return_inverse=True
        )
        ids = self.sites.ids.to_numpy(object)
        return pd.array([", ".join(ids[own[own != NONE]]) or None for own in crews], "string")[
            crew.ravel()
        ]


def _measures(index: Index, starts: Placed, ends: Placed) -> Array:
    leaving = ends_of(index.network, starts.spots, leaving=True)
    arriving = ends_of(index.network, ends.spots, leaving=False)
    return measured_pairs(index.search, index.measures, leaving, arriving)


def _style(question: _Nearest, names: dict[str, str]) -> str:
    """Colour rows by their site."""
    kind: Kind = "marker" if question.geometry == "points" else "line"
    size = 2.0 if kind == "marker" else 0.5
    ids = list({key: None for _, rows in question.groups for key in question.sites.ids[rows]})
    if len(ids) > _MOST_COLOURED:
        return single_symbol(kind, SITE_COLOURS[0], size=size)
    shades = [
        *zip(ids, cycle(SITE_COLOURS), map(names.__getitem__, ids)),
        (None, NO_SITE_COLOUR, ""),
    ]
    return categorized(kind, "site_id", shades, size=size)
