"""Frames for the map: the regions, or the cost of the nearest site."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from roadshed.engine.arrays import NONE, Array
from roadshed.engine.live.legends import round_breaks
from roadshed.engine.live.raster import Bands, Frame, Raster
from roadshed.engine.live.sampling import BESIDE
from roadshed.engine.live.session import Session
from roadshed.engine.sites.colours import differing, neighbours_by_road, settle_colours
from roadshed.engine.sites.maps import Map
from roadshed.engine.sites.pieces import Voronoi
from roadshed.protocol.live import View
from roadshed.protocol.palette import NO_SITE_COLOUR, SITE_COLOURS, cost_colours

#: A picture has few colours, so further targets make no band.
_MOST_TARGETS = 20


def regions(
    session: Session, *, view: View, label: str | None, limit: float | None, colours: dict[str, int]
) -> Frame:
    """Paint each road in its nearest site's colour; return the changes to ``colours`` too."""
    raster, voronoi = session.views.raster(view), session.sites.voronoi(label)
    # On a large network, finding the owners and settling the colours both wait on memory.
    found = BESIDE.submit(_owners_in, session, raster, voronoi, limit)
    try:
        colour, changed = _site_colours(session, voronoi, label, colours)
    finally:
        ticks, owner = found.result()
    of_owner = np.append(colour + 1, 0).astype(np.int32)
    picture = raster.paint(of_owner[owner], owner, [NO_SITE_COLOUR, *SITE_COLOURS])
    if limit is not None and session.legs:
        raster.add_legs(picture, ticks / voronoi.scale, np.array([limit], float), np.zeros(1, int))
    return {**picture, "site_colours": changed}


def costs(
    session: Session,
    *,
    view: View,
    label: str | None,
    limit: float | None,
    colours: dict[str, int],
    targets: Sequence[float] = (),
    unit: float = 1.0,
) -> Frame:
    """Shade bands of the nearest site's cost: between ``targets``, or else round in ``unit``."""
    raster, voronoi = session.views.raster(view), session.sites.voronoi(label)
    ticks, owner = _owners_in(session, raster, voronoi, limit)
    if targets:
        last = limit or math.inf
        breaks = [*sorted({target for target in targets if target < last})[:_MOST_TARGETS], last]
    else:
        some = voronoi.states.ticks[:: 1 + len(voronoi.states.ticks) // 5000]
        breaks = round_breaks(some, voronoi.scale, limit, unit)
    band = np.searchsorted(session.index.network.to_ticks(breaks), ticks)
    ramp = cost_colours(len(breaks))
    picture = raster.paint(np.where(owner == NONE, 0, band + 1), owner, [NO_SITE_COLOUR, *ramp])
    if session.legs:
        cost = np.where(owner == NONE, np.inf, ticks / voronoi.scale)
        beyond = np.append(np.arange(2, len(breaks) + 1), 0)
        raster.add_legs(picture, cost, np.array(breaks, float), beyond)
    top = breaks[-1] if limit else breaks[0] * len(breaks)
    legend: Bands = {**session.legend(ramp, 0, top), "breaks": breaks}
    changed = _site_colours(session, voronoi, label, colours)[1]
    return {**picture, "site_colours": changed, "legend": legend}


def site_colours(session: Session, *, label: str | None, colours: dict[str, int]) -> dict[str, int]:
    """Return colours for the sites that ``colours`` lacks, while the map shows something else."""
    changed = _site_colours(session, session.sites.voronoi(label), label, colours)[1]
    return {key: colour for key, colour in changed.items() if key not in colours}


def _owners_in(session: Session, raster: Raster, voronoi: Voronoi, limit: float | None) -> Map:
    """Return the nearest site of each sample; beyond ``limit`` there is none."""
    found = voronoi.at(raster.ends(leaving=voronoi.edge_sites.inbound))
    if limit is not None:
        found.owner[found.ticks > session.index.network.to_ticks(limit)] = NONE
    return found


class _Touching:
    """The pairs of sites whose regions meet. A pan changes none, so it need not look for them."""

    _of: tuple[object, object, object] = (None, None, None)

    def pairs(self, session: Session, voronoi: Voronoi, label: str | None) -> Array:
        # Each change of the sites makes `fresh` anew, and any other change makes `sites` anew.
        sites, fresh, shown = self._of
        if sites is not session.sites or fresh is not session.fresh or shown != label:
            overview, one, other = session.views.overview
            by_ground = differing(_owners_in(session, overview, voronoi, None).owner, one, other)
            by_road = neighbours_by_road(voronoi, *session.views.edge_ends)
            self._pairs = np.concatenate([by_road, by_ground])
            self._of = session.sites, session.fresh, label
        return self._pairs


def _site_colours(
    session: Session, voronoi: Voronoi, label: str | None, known: dict[str, int]
) -> tuple[Array, dict[str, int]]:
    """Return each slot's colour, and those that are new. What is on screen plays no part."""
    keys = voronoi.keys
    before = np.array([known.get(key, NONE) for key in keys], np.int32)
    present = [
        slot
        for slot, key in enumerate(keys)
        if key is not None and label in (None, session.placed[key].label)
    ]
    colour = before.copy()
    settle_colours(
        colour,
        np.array(present, np.int32),
        session.kept.get(_Touching).pairs(session, voronoi, label),
        len(SITE_COLOURS),
        {slot for slot in present if keys[slot] in session.fresh},
    )
    return colour, {keys[slot]: int(colour[slot]) for slot in np.flatnonzero(colour != before)}
