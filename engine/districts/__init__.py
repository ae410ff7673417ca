"""Districts: balanced and contiguous plans, stable matchings, and choosing sites.

The names below load on first use, so that the dock's live figures do not wait for the solvers.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

_HOMES = {"balance": "balanced", "stable_matching": "stable", "choose_sites": "location"}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
