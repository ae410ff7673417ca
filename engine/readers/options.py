"""How to read a source as a network."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The keyword arguments of `read_network`. A reader uses those that apply to its format."""

    #: The travel profile for OSM data: drive, walk or bike.
    mode: str = "drive"
    #: "length", "time", or the name of a numeric field.
    cost: str = "length"
