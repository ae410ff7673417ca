"""The closest pair of sites, for the map."""

from __future__ import annotations

from typing import TypedDict

import numpy as np

from roadshed.engine.arrays import Floats
from roadshed.engine.index.areas import in_closed_ground
from roadshed.engine.live.session import Session
from roadshed.engine.network.spots import Spot, Spots
from roadshed.engine.sites.sites import Sites
from roadshed.protocol.live import Place


class ClosestPair(TypedDict):
    """Two sites' ids, the cost from one to the other, their places on their roads and the route."""

    a: str
    b: str
    cost: float
    roads: list[Place]
    line: Floats


def closest(session: Session, *, label_a: str | None, label_b: str | None) -> ClosestPair | None:
    """Return the closest pair of sites of these labels, if a route joins any."""
    pair = session.sites.closest_pair(label_a, label_b)
    if pair and not (_open_spots(session, pair.a) and _open_spots(session, pair.b)):
        sites = Sites(session.index)  # the session's own still hold those that an area covers
        for key, site in session.placed.items():
            if spots := _open_spots(session, key):
                sites.add(key, spots, site.label, delay=site.delay)
        pair = sites.closest_pair(label_a, label_b)
    if pair is None:
        return None
    here, there = (Spots.of(_open_spots(session, key)) for key in (pair.a, pair.b))
    legs = (here.leg[:, None] + there.leg) * session.index.network.about.leg_rate
    i, j = divmod(int((session.index.matrix(here, there) + legs).argmin()), there.size)
    ends = here.at(i), there.at(j)
    roads, line = [session.position(spot) for spot in ends], session.route(*ends)[1]
    return {"a": pair.a, "b": pair.b, "cost": pair.cost, "roads": roads, "line": line}


def _open_spots(session: Session, key: str) -> list[Spot]:
    """Return the spots of a site's entrances that no closed area covers."""
    site = session.placed[key]
    is_covered = in_closed_ground(session.index, *np.transpose(site.places))
    both = zip(site.entrances or [site.spot], is_covered, strict=True)
    return [session.counted(spot) for spot, covered in both if not covered]
