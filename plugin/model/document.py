"""Everything that is saved with the project."""

from __future__ import annotations

from typing import Any, NamedTuple

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...protocol.live import Mark
from ...protocol.places import Direction
from ..compat import QUndoStack
from ..text import tr
from .checks import MARKS, Check, by_id, of, record
from .sites import Change, Site, SiteList

#: The keys of the shadings under which the query tool lists sites in order of arrival.
COUNTS, ORDERS = "counts", "orders"


class Settings(NamedTuple):
    """The choices in the dock."""

    mode: str = "drive"
    cost: str = "length"
    #: The label of the sites that clicks add.
    new_label: str = ""
    #: The label whose regions show; None for all sites.
    label: str | None = None
    direction: Direction = "to-site"
    legs: bool = True
    #: What the map shows: a key of `Workspace.shadings`, or "" for nothing.
    shading: str = "regions"
    #: In the network's unit.
    limit: float | None = None
    #: By unit: the limits that apply once the network's cost is in that unit again.
    other_limits: dict[str, float] = {}  # noqa: RUF012
    #: Lengths show in miles and feet.
    miles: bool = False
    #: The staff that a place needs, and how many sites its run order lists.
    need: int = 1
    order: int = 3

    @property
    def label_to_give(self) -> str:
        """That of a clicked site: the one typed, or else the one shown, so that it counts."""
        return self.new_label or self.label or ""


class NetworkFile(NamedTuple):
    """A built network."""

    path: str
    #: What it was built from, if that is a file or the sample town and so can be built again.
    source: str | None = None


class Document(QObject):
    """The network's file, the sites and the settings, with one history of changes."""

    #: Anything changed that should be saved.
    modified = pyqtSignal()
    #: The settings changed, from these.
    settingsChanged = pyqtSignal(object)
    #: A change to an unreadable entry was refused, for this reason.
    refused = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self.history = QUndoStack(self)
        self.history.indexChanged.connect(self.modified)
        self.sites = SiteList(self.history)
        self.settings = Settings()
        self.network: NetworkFile | None = None
        #: Per shown label ("" for all): each site's place in the palette.
        self.colours: dict[str, dict[str, int]] = {}
        #: What features keep, as it is saved, and the `Entry` through which each does so.
        self.extras: dict[str, Any] = {}
        self.entries: dict[str, Entry] = {}
        self.closures = Entry(self, "closures", 1, marks=MARKS)
        #: The travel profiles that were edited or calibrated for this project.
        self.profiles = Entry(self, "profiles", 1, by_mode=by_id(of(dict)))

    @property
    def unit(self) -> str:
        """That of the delays, the limit and the targets: the open network's, or the last one's."""
        return self.sites.unit

    @property
    def own_profile(self) -> dict[str, Any] | None:
        """The project's own travel profile for the present mode, if it has one."""
        return self.profiles.content.get("by_mode", {}).get(self.settings.mode)

    def use_unit(self, unit: str) -> None:
        """Set the costs of the present unit aside, and take up those of ``unit``."""
        if unit != self.unit:
            limits = {**self.settings.other_limits, self.unit: self.settings.limit}
            limit = limits.pop(unit, None)
            self.sites.use_unit(unit)
            self.change(limit=limit, other_limits={k: v for k, v in limits.items() if v})

    @property
    def closed(self) -> list[Mark]:
        """The closed roads, which every route avoids."""
        return self.closures.content.get("marks", [])

    def set_closed(self, text: str, marks: list[Mark]) -> None:
        """Replace the closed roads, as one step named ``text``."""
        self.closures.record(text, {"marks": marks} if marks else None)

    def change(self, **settings: Any) -> None:
        before, self.settings = self.settings, self.settings._replace(**settings)
        if before != self.settings:
            self.settingsChanged.emit(before)
            self.modified.emit()

    def set_extra(self, name: str, value: Any) -> None:
        """Take an entry as a project holds it, readable or not."""
        self.extras = {k: v for k, v in {**self.extras, name: value}.items() if v is not None}
        if name in self.entries:
            self.entries[name].take(value)
        self.modified.emit()

    def label_to_give(self) -> str:
        """Return that of a clicked site: the one typed or shown, or else the only one there is."""
        labels = {site.label for site in self.sites}
        return self.settings.label_to_give or (labels.pop() if len(labels) == 1 else "")

    def shown_sites(self) -> list[Site]:
        """Return the sites that are on, and of the shown label."""
        label = self.settings.label
        return [site for site in self.sites if site.on and label in (None, site.label)]

    def shown_colours(self) -> dict[str, int]:
        """Return the colours for the shown label, which start as those for all sites."""
        label = self.settings.label or ""
        if label not in self.colours:
            self.colours[label] = dict(self.colours.get("", {}))
        return self.colours[label]


class Entry(QObject):
    """What one feature keeps in the project, with a check for each key. See docs/formats.md."""

    changed = pyqtSignal()

    def __init__(self, document: Document, name: str, version: int, /, **keys: Check) -> None:
        super().__init__(document)
        self._document, self.name, self.version, self.keys = document, name, version, keys
        #: Empty if the project has none, or if it is `unreadable`.
        self.content: dict[str, Any] = {}
        document.entries[name] = self

    def take(self, value: Any) -> None:
        is_whole = record(**self.keys)(value) and value.get("version") == self.version
        self.content = value if is_whole else {}
        self.changed.emit()

    def unreadable(self) -> str:
        """Return why the entry must be left as it is, if it must."""
        if self.name in self._document.extras and not self.content:
            return tr("This part of the project is damaged, or was saved by a newer Roadshed.")
        return ""

    def may_change(self) -> bool:
        """Tell whether the entry may be replaced, and tell the user if not."""
        if reason := self.unreadable():
            self._document.refused.emit(reason)
        return not reason

    def keep(self, content: dict[str, Any] | None) -> None:
        """Replace the entry, outside the history; None removes it."""
        if self.may_change():
            self._document.set_extra(self.name, content and {**content, "version": self.version})

    def record(self, text: str, content: dict[str, Any] | None) -> None:
        """Replace the entry, as one step named ``text``; None removes it."""
        before, after = self.content or None, content and {**content, "version": self.version}
        if before != after and self.may_change():
            step = Change(text, lambda: self.keep(after), lambda: self.keep(before))
            self._document.history.push(step)
