"""The separator strategies, as the dock and the toolbox name them."""

from __future__ import annotations

from .text import tr


def strategy_titles() -> dict[str, str]:
    """Return a title for each of the engine's names. Models store the position: only append."""
    return {
        "metis": tr("metis: multilevel"),
        "flow": tr("flow: inertial flow"),
        "median": tr("median: lines"),
        "ring": tr("ring: doubled balls"),
        "sphere": tr("sphere: circles"),
    }
