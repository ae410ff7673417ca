"""Replaying the document to the engine: only what changed, or all of it to a new process."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..client.live import Call
from .document import Document


class DocumentMirror:
    """Remembers what the engine has been told."""

    def __init__(self, document: Document) -> None:
        self._document = document
        #: The file that the engine should have open.
        self.path: str | None = None
        #: Per operation that sets state: its arguments as they should be now.
        self._states: dict[str, Callable[[], dict[str, Any]]] = {}
        self.follow("live.session.set_travel", lambda: document.settings.travel())
        self._changed: set[str] = set()
        document.sites.changed.connect(self._changed.update)
        self.forget()

    def follow(self, op: str, args: Callable[[], dict[str, Any]]) -> None:
        """Call ``op`` before any request whenever ``args()`` differs from what was last sent."""
        self._states[op] = args

    def forget(self) -> None:
        self._open: str | None = None

    def opened(self, path: str) -> None:
        """Note that the engine has just opened ``path``, and so holds nothing else."""
        self.path = self._open = path
        self._told: dict[str, dict[str, Any]] = {}
        self._rows: dict[str, list[Any]] = {}
        self._changed.update(site.id for site in self._document.sites)

    def catch_up(self) -> list[Call]:
        if self.path is None:
            return []
        calls: list[Call] = []
        if self._open != self.path:
            calls.append(("live.session.open_network", {"path": self.path}))
            self.opened(self.path)
        put, drop = self._site_changes()
        if put or drop:
            calls.append(("live.session.update_sites", {"put": put, "drop": drop}))
        for op, make in self._states.items():
            if (args := make()) != self._told.get(op):
                self._told[op] = args
                calls.append((op, args))
        return calls

    def _site_changes(self) -> tuple[list[list[Any]], list[str]]:
        put, drop = [], []
        for key in sorted(self._changed):
            site = self._document.sites.get(key)
            if site and site.on:
                row = [key, site.lon, site.lat, site.label, site.delay]
                if row != self._rows.get(key):
                    self._rows[key] = row
                    put.append(row)
            elif self._rows.pop(key, None):
                drop.append(key)
        self._changed.clear()
        return put, drop
