"""Roads cut into pieces that each have one nearest site."""

from __future__ import annotations

from typing import NamedTuple

from roadshed.engine.arrays import Floats, Ids


class Pieces(NamedTuple):
    """Parts of edges, in order of edge and then along it. Together they cover every edge once."""

    edge: Ids
    #: Where the piece starts and ends, as fractions of the edge's length from its tail.
    start: Floats
    end: Floats
    #: The index of the nearest site, or NONE if no site is in reach.
    owner: Ids
    #: The cost at the two ends, in the network's unit; it is linear in between.
    start_cost: Floats
    end_cost: Floats
