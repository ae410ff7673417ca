"""What a profile makes of a way's tags, worked out once for all the ways that are tagged alike."""

from __future__ import annotations

import json
import math
import re
from dataclasses import asdict
from functools import lru_cache
from typing import NamedTuple

from roadshed.engine.network.classes import CROSSINGS
from roadshed.engine.readers.osm.access import is_doubtful_ferry, way_access
from roadshed.engine.readers.osm.profile import Profile
from roadshed.engine.readers.osm.roads import Kind
from roadshed.engine.readers.osm.tags import Tags, level, no_frontage, road_class, tag_value
from roadshed.engine.readers.speeds import duration

#: Keys, and the beginnings of keys such as name:en, that differ from road to road and say nothing
#: of travel.
_LABELS = (
    *("name", "alt_name", "old_name", "official_name", "ref", "wikidata", "wikipedia"),
    *("addr", "postal_code", "source", "note", "fixme", "tiger"),
)
_NO_FIXED_LIMIT = ("", "signals", "variable")
_REMEMBERED = 2**14


class Verdict(NamedTuple):
    """A road's kind, and what is doubtful in its tags."""

    kind: Kind
    #: It is a ferry whose tags do not say whom it carries.
    is_doubtful_ferry: bool
    has_unreadable_limit: bool


class Kinds:
    """Judges ways by one profile."""

    def __init__(self, profile: Profile) -> None:
        # A user's profile may go by any key.
        named = set(re.findall(r'"([^":]*)', json.dumps(asdict(profile))))
        labels = set(_LABELS) - named
        self._counts = lru_cache(_REMEMBERED)(lambda key: key.partition(":")[0] not in labels)
        self._verdict = lru_cache(_REMEMBERED)(lambda pairs: _verdict(profile, dict(pairs)))

    def of(self, tags: Tags) -> Verdict | None:
        """Return the verdict on a way, or None if it is closed in both directions."""
        counts = self._counts
        return self._verdict(tuple([pair for pair in tags.items() if counts(pair[0])]))


def _verdict(profile: Profile, tags: Tags) -> Verdict | None:
    if not any(access := way_access(profile, tags)):
        return None
    own, limits = road_class(tags), profile.speed_limits(tags)
    kind = Kind(
        own,
        access,
        limits,
        top_speed=math.inf if own in CROSSINGS else profile.top_speed(tags),
        seconds=duration(tags.get("duration", "")) if own in CROSSINGS else None,
        level=level(tags),
        no_frontage=no_frontage(tags),
    )
    lacks_limit = profile.use_maxspeed and not any(limits)
    is_unreadable = lacks_limit and tag_value(tags, "maxspeed") not in _NO_FIXED_LIMIT
    return Verdict(kind, is_doubtful_ferry(profile, tags), is_unreadable)
