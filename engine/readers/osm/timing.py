"""The time along each edge: its length at its speed, and the delays on it and at its end.

Delays lie on edges, not on turns, because a junction whose turns differ in cost needs a state for
each road, and so several times the shortcuts.
"""

from __future__ import annotations

from dataclasses import asdict, replace
from typing import Any, NamedTuple

import numpy as np

from roadshed.engine.arrays import NONE, Array, Flags, Floats
from roadshed.engine.network.classes import CROSSINGS
from roadshed.engine.readers.osm.extract import Extract
from roadshed.engine.readers.osm.layout import Layout
from roadshed.engine.readers.osm.profile import RANGES, Profile

#: Where roads meet, the later of these gives way to the earlier, and any other class to them all.
_PRIORITY = ("motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "residential")


class Terms(NamedTuple):
    """Each half-edge's time, in terms that are linear in the profile's numbers."""

    profile: Profile
    #: Seconds in motion; 0 on a ferry, whose time is part of the `rest`.
    moving: Floats
    #: The number of traffic signals.
    signals: Floats
    #: All other seconds; infinite if the half-edge is barred.
    rest: Floats

    @property
    def signal_seconds(self) -> float:
        return self.profile.delays.get("traffic_signals", 0.0)

    @property
    def seconds(self) -> Floats:
        return self.moving + self.signals * self.signal_seconds + self.rest

    def fitted(
        self, slowness: dict[str, float], signal_seconds: float, start_seconds: float
    ) -> dict[str, Any]:
        """Return, as JSON, the profile in which each class takes ``slowness`` times as long."""
        profile = self.profile
        factors = dict(profile.class_factors)
        for kind, times in slowness.items():
            if kind not in CROSSINGS and profile.class_speed(kind):
                factor = factors.get(kind, 1.0) / times
                factors[kind] = float(np.clip(factor, *RANGES["class_factors"]))
        delays = {**profile.delays, "traffic_signals": float(signal_seconds)}
        start = float(start_seconds)
        return asdict(replace(profile, class_factors=factors, delays=delays, start_seconds=start))


def time_terms(
    extract: Extract, layout: Layout, clipped: Array, default_speed: float | None
) -> tuple[Terms, Flags]:
    """Return the terms, and mark the edges that take a default speed for want of a limit."""
    profile, is_crossing = extract.profile, layout.is_crossing[:, None]
    speed, is_default = _speeds(profile, layout, clipped, default_speed)
    moving = 3.6 * layout.length[:, None] / speed
    del speed
    counts = _delay_counts(extract, layout)
    signals = counts.pop("traffic_signals")
    rest = sum(profile.delays.get(kind, 0.0) * count for kind, count in counts.items())
    rest = np.where(layout.is_open, rest + moving * is_crossing, np.inf)
    terms = Terms(profile, (moving * ~is_crossing).ravel(), signals.ravel(), rest.ravel())
    return terms, np.logical_or(*(is_default & layout.is_open).T)


def _speeds(
    profile: Profile, layout: Layout, clipped: Array, default_speed: float | None
) -> tuple[Floats, Flags]:
    """Return each edge's km/h forward and backward, and where a limit was wanted in vain."""
    kinds, kind_of = layout.kinds, layout.kind_of
    limits = np.array([kind.limits for kind in kinds], np.float64)  # None becomes NaN
    speed = (limits * profile.limit_share)[kind_of]
    # A ferry's duration is of no use if the extract holds only a part of its route.
    timed = np.flatnonzero(layout.each(lambda kind: bool(kind.seconds)))
    timed = timed[~np.isin(layout.edges.way[timed], clipped)]
    whole = np.bincount(layout.road_of[timed], layout.length[timed])[layout.road_of[timed]]
    timed, whole = timed[whole > 0], whole[whole > 0]
    seconds = np.array([kind.seconds for kind in kinds], np.float64)[kind_of[timed]]
    speed[timed] = (3.6 * whole / seconds)[:, None]
    fallback, top, factor = np.empty((3, len(kinds), 1))
    for row, kind in enumerate(kinds):
        by_class = profile.class_speed(kind.road_class)
        fallback[row] = by_class if kind.road_class in CROSSINGS else default_speed or by_class
        top[row], factor[row] = kind.top_speed, profile.class_factors.get(kind.road_class, 1.0)
    is_missing = np.isnan(speed)
    speed = np.minimum(np.where(is_missing, fallback[kind_of], speed), top[kind_of])
    return speed * factor[kind_of], is_missing & profile.use_maxspeed


def _delay_counts(extract: Extract, layout: Layout) -> dict[str, Floats]:
    """Return how often each edge meets each cause of delay, forward and backward."""
    counts = {kind: _passed(extract, layout, kind) for kind in ("traffic_signals", "barrier")}
    stops, signs = (_passed(extract, layout, kind) for kind in ("stop", "give_way"))
    arrives_at, is_crossing = layout.ends[:, ::-1], layout.is_crossing
    ranks = {kind: rank for rank, kind in enumerate(_PRIORITY)}
    rank = layout.each(lambda kind: ranks.get(kind.road_class.removesuffix("_link"), len(ranks)))
    best = np.full(len(layout.points), len(ranks))
    np.minimum.at(best, layout.ends.ravel(), rank.repeat(2))
    degrees = layout.degrees(~is_crossing)
    is_junction = (degrees > 2)[arrives_at] & ~is_crossing[:, None]
    # Few signs are mapped, so a lesser road gives way to a greater one unless it is told otherwise.
    yields = is_junction & (best[arrives_at] < rank[:, None]) & (counts["traffic_signals"] == 0)
    landings = (degrees > 0)[layout.ends].sum(axis=1) * is_crossing
    return counts | {
        "stop": stops,
        "give_way": np.where(stops > 0, 0.0, np.maximum(signs, yields)),
        "junction": 1.0 * (is_junction & (rank > 0)[:, None]),
        # Half of the wait at each landing makes one wait a crossing, the same both ways.
        "ferry": landings[:, None].repeat(2, axis=1) / 2,
    }


def _passed(extract: Extract, layout: Layout, kind: str) -> Floats:
    """Count the nodes of one kind that each edge passes or arrives at, forward and backward."""
    found = {node: stop.faces for node, stop in extract.stops.items() if stop.kind == kind}
    rows, edges = extract.positions.find(list(found)), layout.edges
    faces = np.zeros((len(extract.positions.ids), 2), np.bool_)
    faces[rows[rows != NONE]] = np.array(list(found.values()), np.bool_).reshape(-1, 2)[
        rows != NONE
    ]
    vertex = np.flatnonzero(np.logical_or(*faces.T)[edges.point])
    edge = edges.first.searchsorted(vertex, "right") - 1
    first, last = edges.first[edge], edges.first[edge + 1] - 1
    met = faces[edges.point[vertex]] & np.column_stack([vertex > first, vertex < last])
    if kind in ("stop", "give_way"):  # A sign that names no direction is for the nearer junction.
        x, y = layout.shapes[1:]
        to_head, to_tail = (np.hypot(x[vertex] - x[v], y[vertex] - y[v]) for v in (last, first))
        unsure = met.all(axis=1) & layout.is_open[edge].all(axis=1)
        met[unsure] = np.column_stack([to_head <= to_tail, to_head > to_tail])[unsure]
    counts = np.zeros((len(layout.length), 2))
    np.add.at(counts, edge, met)
    return counts
