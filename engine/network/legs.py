"""The length on the ground of the straight way between a point and its road."""

from __future__ import annotations

import numpy as np

from roadshed.engine.arrays import Floats
from roadshed.engine.network.geometry import GEOD, Plane, ground_distance

#: Metres by which a length from the plane may differ from the geodesic's.
_TOLERANCE = 1e-6
_Places = tuple[Floats, Floats]


def leg_metres(plane: Plane, degrees: _Places, start: _Places, foot: _Places) -> Floats:
    """Return the geodesic distances from points, in ``degrees`` and at ``start``, to ``foot``.

    Going back to degrees and solving for the geodesic takes longer than finding the road. The plane
    is the stereographic image of a sphere that fits the Earth at its centre, so its scale is known.
    That gives a short leg near the centre, and only the others are solved for.
    """
    (x, y), (foot_x, foot_y) = start, foot
    sine = np.sin(np.radians(plane.unproject(0.0, 0.0)[1][0]))
    radius = GEOD.b / (1 - GEOD.es * sine**2)
    out = ((x + foot_x) ** 2 + (y + foot_y) ** 2) / (2 * radius) ** 2  # at the middle, squared
    gap = np.sqrt((foot_x - x) ** 2 + (foot_y - y) ** 2)
    metres = gap / (1 + out / 4)
    # The sphere's own scale is off by less than e^2 times the cube of the angle from the centre.
    error = gap * (GEOD.es * out * np.sqrt(out) + (gap / radius) ** 2)
    if len(rows := np.flatnonzero(error > _TOLERANCE)):
        ends = plane.unproject(foot_x[rows], foot_y[rows])
        metres[rows] = ground_distance(degrees[0][rows], degrees[1][rows], *ends)
    return metres
