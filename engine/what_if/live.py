"""The present sites and closures beside other scenarios: as figures, and as a shading.

All states are measured under the present direction, legs and label, so that only sites and
closures make the difference. The baseline's side is worked out when first needed, and kept.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, TypedDict

import numpy as np

from roadshed.engine.arrays import INF, NONE, Flags, Ticks
from roadshed.engine.index.areas import closed_ground, in_closed_ground
from roadshed.engine.live.legends import round_breaks, round_top
from roadshed.engine.live.raster import Frame
from roadshed.engine.live.session import Kept, Session
from roadshed.engine.network.spots import Spots, ends_of, leg_ticks
from roadshed.engine.sites.crews import StaffedSites
from roadshed.engine.sites.sites import is_inbound
from roadshed.engine.storage.container import read_container
from roadshed.engine.what_if.live_areas import index_of
from roadshed.engine.what_if.live_closures import edges_of
from roadshed.engine.what_if.outcomes import Demand, Outcome, outcome_of
from roadshed.protocol.errors import InputError
from roadshed.protocol.live import Mark, SiteRow, State, View, Yardstick
from roadshed.protocol.palette import CUT_OFF_COLOUR, NO_SITE_COLOUR
from roadshed.protocol.sources import AreaRow

#: ColorBrewer's RdBu, which colour-blind readers can tell apart: from gain through none to loss.
_RAMP = (
    *("#053061", "#2166ac", "#4393c3", "#92c5de", "#d1e5f0"),
    "#f7f7f7",
    *("#fddbc7", "#f4a582", "#d6604d", "#b2182b", "#67001f"),
)
_STEPS = len(_RAMP) // 2
#: The scale of the shading is judged from about this many states.
_SAMPLE = 20_000


class Covers(TypedDict):
    """Some states' figures, the sum of all weights, and the cost at which the histograms end."""

    #: Their gains and losses are against the first.
    outcomes: list[Outcome]
    total: float
    top: float
    #: Those that each outcome's ``within`` is for.
    targets: list[float]


@dataclass
class _Baseline:
    """What was pinned, and what has been worked out for it."""

    sites: list[SiteRow] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    areas: Sequence[AreaRow] = ()
    kept: Kept = field(default_factory=Kept)


class _AtDemand(NamedTuple):
    ticks: Ticks
    top: float
    figures: Outcome


class _Covered(NamedTuple):
    places: Flags


class _InView(NamedTuple):
    samples: Ticks
    states: Ticks


def set_baseline(
    session: Session, *, sites: list[SiteRow], marks: list[Mark], areas: Sequence[AreaRow] = ()
) -> None:
    """Pin ``sites``, with the roads of ``marks`` and of ``areas`` closed."""
    session.kept.drop(_Baseline)
    session.kept.get(_Baseline, lambda: _Baseline(sites, marks, areas))


def cover(session: Session, *, by: Yardstick) -> Covers:
    """Measure the present state."""
    return _covers(by, _measured(session, session.sites, by))


def compare(session: Session, *, by: Yardstick) -> Covers:
    """Measure the baseline, and then the present state."""
    before = session.kept.get(_Baseline).kept.get(
        _AtDemand,
        lambda: _measured(session, baseline_sites(session), by),
        (_rules(session), by),
    )
    return _covers(by, before, _measured(session, session.sites, by, before))


def measure(session: Session, *, states: list[State], by: Yardstick) -> Covers:
    """Measure any states, of which there is at least one."""
    first = _measured(session, _entered(session, states[0]), by)
    others = (_measured(session, _entered(session, state), by, first) for state in states[1:])
    return _covers(by, first, *others)


def served_demand(session: Session, *, by: Yardstick, limit: float | None) -> dict[str, float]:
    """Return the demand that each site serves within ``limit``."""
    demand, voronoi = demand_on(session, session.sites, by.demand), session.sites.voronoi(by.label)
    ticks, owner = demand.served_by(voronoi)
    is_served = ticks <= (INF - 1 if limit is None else session.index.network.to_ticks(limit))
    sums = np.bincount(owner[is_served], demand.weight[is_served], len(voronoi.keys))
    return {key: float(own) for key, own in zip(voronoi.keys, sums, strict=True) if key is not None}


def difference(
    session: Session,
    *,
    view: View,
    label: str | None,
    least_change: float = 0.0,
    shown_size: float = 1.0,
) -> Frame:
    """Shade each road by how far the cost of its nearest site has moved from the baseline."""
    raster, voronoi = session.views.raster(view), session.sites.voronoi(label)
    ends = raster.ends(leaving=voronoi.edge_sites.inbound)

    def sample_baseline() -> _InView:
        pinned = baseline_sites(session).voronoi(label)
        return _InView(pinned.at(ends).ticks, pinned.states.ticks)

    rules = _rules(session), label, view
    before, states_before = session.kept.get(_Baseline).kept.get(_InView, sample_baseline, rules)
    now, owner = voronoi.at(ends)
    some = slice(None, None, 1 + len(states_before) // _SAMPLE)
    one, other = voronoi.states.ticks[some], states_before[some]
    changes = np.abs(one - other)[np.maximum(one, other) < INF]
    width = round_breaks(changes, voronoi.scale, None, shown_size)[0]
    # Below a tenth of a mile or of a minute, the legend would turn to feet or to odd seconds.
    top = _STEPS * (width if shown_size == 1 else max(width, shown_size / 10))

    colour = np.where(owner == NONE, np.int32(0), np.int32(1 + _STEPS))
    moved = np.flatnonzero(np.abs(now - before) >= max(least_change * voronoi.scale, 1))
    change = (now[moved] - before[moved]) * (_STEPS / (top * voronoi.scale))
    step = np.sign(change) * np.minimum(np.ceil(np.abs(change)), _STEPS)
    colour[moved] = np.where(owner[moved] == NONE, 1 + len(_RAMP), 1 + _STEPS + step)
    no_borders = np.full_like(owner, NONE)  # they would pass for roads that are cut off
    return {
        **raster.paint(colour, no_borders, [NO_SITE_COLOUR, *_RAMP, CUT_OFF_COLOUR]),
        "legend": session.legend(_RAMP, -top, top),
    }


def baseline_sites(session: Session) -> StaffedSites:
    """Return the baseline's sites, on the network with its closures."""
    pinned = session.kept.get(_Baseline)
    state, rules = State(pinned.sites, pinned.marks, pinned.areas), _rules(session)
    return pinned.kept.get(StaffedSites, lambda: _entered(session, state), rules)


def _entered(session: Session, state: State) -> StaffedSites:
    index = index_of(session, list(state.areas), edges_of(session, state.marks))
    sites = StaffedSites(index, session.sites.direction, session.need)
    for key, site in session.snapped(state.sites):
        session.add_to(sites, key, site)
    return sites


def _measured(
    session: Session, sites: StaffedSites, by: Yardstick, first: _AtDemand | None = None
) -> _AtDemand:
    """Measure a state against ``first``, whose histogram's top it shares if that serves any."""
    demand, voronoi = demand_on(session, sites, by.demand), sites.voronoi(by.label)
    found, to_ticks = demand.served_by(voronoi), session.index.network.to_ticks
    if first and first.figures["mean"] is not None:
        top = first.top
    else:
        size, most = by.shown_size, max(by.targets, default=0.0)
        top = size * round_top(found.ticks[demand.weight > 0], voronoi.scale * size)
        if top <= most <= 3 * top:  # so that every target shows, unless it is far beyond all trips
            top = 1.25 * most
    figures = outcome_of(
        voronoi,
        found,
        demand.weight,
        first.ticks if first else found.ticks,
        targets=np.array([min(to_ticks(target), INF - 1) for target in by.targets], np.int64),
        least_change=int(to_ticks(by.least_change)),
        top=top,
    )
    return _AtDemand(found.ticks, top, figures)


def _covers(by: Yardstick, *measured: _AtDemand) -> Covers:
    first = measured[0].figures
    total = first["histogram"].sum() + first["unreachable"]
    outcomes, top = [own.figures for own in measured], measured[-1].top
    return {"outcomes": outcomes, "total": total, "top": top, "targets": list(by.targets)}


def _rules(session: Session) -> tuple[str, bool, int]:
    return session.sites.direction, session.legs, session.need


def demand_on(session: Session, sites: StaffedSites, path: str | None) -> Demand:
    """Return the demand of a job's file, or of every node. What a closed area covers has no way."""
    rules = session.sites.direction, session.legs, path
    demand = session.kept.get(Demand, lambda: _read_demand(session, path), rules)
    if path is None or not closed_ground(sites.index):  # a covered node has no open road anyway
        return demand

    def covered() -> _Covered:
        arrays = read_container(Path(path))[1]
        return _Covered(in_closed_ground(sites.index, arrays["lon"], arrays["lat"]))

    (is_covered,) = session.kept.get(_Covered, covered, (path, sites.index))
    return demand._replace(legs=np.where(is_covered, INF, demand.legs))


def _read_demand(session: Session, path: str | None) -> Demand:
    network = session.areas.original.network  # these ends serve every scenario
    if path is None:
        spots, weight = Spots.at_nodes(np.arange(network.node_count)), np.ones(network.node_count)
    else:
        facts, arrays, _ = read_container(Path(path))
        if facts.get("size") != [network.node_count, network.edge_count]:
            raise InputError("The demand was placed on another network; choose its layer again")
        spots, weight = Spots(*(arrays[name] for name in Spots._fields)), arrays["weight"].copy()
    ends = ends_of(network, spots, leaving=is_inbound(session.sites.direction))
    return Demand(ends, leg_ticks(network, spots) * session.legs, weight)
