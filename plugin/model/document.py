"""Everything that is saved with the project."""

from __future__ import annotations

from typing import Any, NamedTuple

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..compat import QUndoStack
from ..text import tr
from .extras import FORMATS, is_readable
from .sites import Change, Site, SiteList


class Settings(NamedTuple):
    """The choices in the dock."""

    mode: str = "drive"
    cost: str = "length"
    #: The label of the sites that clicks add.
    new_label: str = ""
    #: The label whose regions show; None for all sites.
    label: str | None = None
    direction: str = "to-site"
    legs: bool = True
    #: What the map shows: a key of `Workspace.shadings`, or "" for nothing.
    shading: str = "regions"
    limit: float | None = None

    @property
    def label_to_give(self) -> str:
        """That of a clicked site: the one typed, or else the one shown, so that it counts."""
        return self.new_label or self.label or ""

    def travel(self) -> dict[str, Any]:
        """Return the engine's ``Travel``."""
        return {"direction": self.direction, "legs": self.legs}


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
    #: The entry of `extras` with this name changed.
    extraChanged = pyqtSignal(str)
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
        #: What panels keep, as it is saved. They use `entry`, `keep` and `record`.
        self.extras: dict[str, Any] = {}
        self._readable: dict[str, dict[str, Any]] = {}

    def change(self, **settings: Any) -> None:
        before, self.settings = self.settings, self.settings._replace(**settings)
        if before != self.settings:
            self.settingsChanged.emit(before)
            self.modified.emit()

    def entry(self, name: str) -> dict[str, Any]:
        """Return one of `FORMATS`. It is empty if there is none, or if it is `unreadable`."""
        return self._readable.get(name) or {}

    def unreadable(self, name: str) -> str:
        """Return why an entry must be left as it is, if it must."""
        if name in self.extras and not self.entry(name):
            return tr("This part of the project is damaged, or was saved by a newer Roadshed.")
        return ""

    def may_change(self, name: str) -> bool:
        """Tell whether an entry may be replaced, and tell the user if not."""
        if reason := self.unreadable(name):
            self.refused.emit(reason)
        return not reason

    def keep(self, name: str, content: dict[str, Any] | None) -> None:
        """Replace an entry, outside the history; None removes it."""
        if self.may_change(name):
            self.set_extra(name, _versioned(name, content))

    def record(self, text: str, name: str, content: dict[str, Any] | None) -> None:
        """Replace an entry, as one step named ``text``; None removes it."""
        before, after, put = self.extras.get(name), _versioned(name, content), self.set_extra
        if before != after and self.may_change(name):
            self.history.push(Change(text, lambda: put(name, after), lambda: put(name, before)))

    def set_extra(self, name: str, value: Any) -> None:
        """Take an entry as a project holds it, readable or not."""
        self._readable[name] = value if is_readable(name, value) else {}
        self.extras = {k: v for k, v in {**self.extras, name: value}.items() if v is not None}
        self.extraChanged.emit(name)
        self.modified.emit()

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


def _versioned(name: str, content: dict[str, Any] | None) -> dict[str, Any] | None:
    return None if content is None else {**content, "version": FORMATS[name].version}
