"""Remembering what must be undone at unload."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from typing import Any

from qgis.PyQt.QtCore import QObject


class Cleanup:
    """Steps that run in reverse. One whose Qt object is already gone does not stop the rest."""

    def __init__(self) -> None:
        self._steps: list[Callable[[], object]] = []

    def add(self, step: Callable[[], object]) -> None:
        self._steps.append(step)

    def connect(self, signal: Any, slot: Callable[..., object]) -> None:
        """Connect a signal of something that may outlive the plugin, or be deleted first."""
        # Disconnecting through the signal would touch its object, and crash if that is gone.
        connection = signal.connect(slot)
        self.add(lambda: QObject.disconnect(connection))

    def run(self) -> None:
        while self._steps:
            with contextlib.suppress(RuntimeError):
                self._steps.pop()()
