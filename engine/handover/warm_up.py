"""Compiles the tracing of the ground."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from roadshed.engine.handover import tracing
from roadshed.engine.live import session as live


def run(folder: Path) -> None:
    """Trace one cell."""
    live.open_network(session := live.Session(), path=str(folder / "town.roadshed"))
    tracing.polygons(session.index.network, tracing.ground_view(session), np.zeros((1, 1), np.int8))
