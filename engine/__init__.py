"""The engine: road networks, their index and nearest sites. It needs no QGIS.

The names below load on first use, so that ``roadshed --help`` does not wait for numba.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

_HOMES = {
    "InputError": "errors",
    "InputWarning": "errors",
    "Network": "network.model",
    "Index": "index.index",
    "build_index": "index.index",
    "Closures": "index.closures",
    "Sites": "sites.sites",
    "read_network": "storage.sources",
    "load_index": "storage.index_file",
    "save_index": "storage.index_file",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
