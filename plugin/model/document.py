"""Everything that is saved with the project."""

from __future__ import annotations

from typing import Any, NamedTuple

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..compat import QUndoStack
from .sites import SiteList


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

    def __init__(self) -> None:
        super().__init__()
        self.history = QUndoStack(self)
        self.history.indexChanged.connect(self.modified)
        self.sites = SiteList(self.history)
        self.settings = Settings()
        self.network: NetworkFile | None = None
        #: Per shown label ("" for all): each site's place in the palette.
        self.colours: dict[str, dict[str, int]] = {}
        #: Plain JSON that panels keep, each under its own name and with its own "version".
        self.extras: dict[str, Any] = {}

    def change(self, **settings: Any) -> None:
        before, self.settings = self.settings, self.settings._replace(**settings)
        if before != self.settings:
            self.settingsChanged.emit(before)
            self.modified.emit()

    def set_extra(self, name: str, value: Any) -> None:
        """Keep ``value`` with the project; None removes the entry."""
        self.extras = {k: v for k, v in {**self.extras, name: value}.items() if v is not None}
        self.extraChanged.emit(name)
        self.modified.emit()

    def shown_colours(self) -> dict[str, int]:
        """Return the colours for the shown label, which start as those for all sites."""
        label = self.settings.label or ""
        if label not in self.colours:
            self.colours[label] = dict(self.colours.get("", {}))
        return self.colours[label]
