"""How long work reports where it is."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

#: Called between kernel calls with a stage's name, a literal for translation, and the share of
#: the whole work that is done, from 0 to 1. It may raise to cancel the work.
Progress: TypeAlias = Callable[[str, float], None]


def silent(stage: str, done: float) -> None:
    """Report nothing."""


def part(progress: Progress, start: float, end: float) -> Progress:
    """Return the callback for a step that spans ``start`` to ``end`` of the whole."""
    return lambda stage, done: progress(stage, start + done * (end - start))
