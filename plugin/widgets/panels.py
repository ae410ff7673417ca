"""The pieces that panels are made of."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import zip_longest
from typing import Any, TypeVar

from qgis.core import QgsApplication
from qgis.gui import QgsCollapsibleGroupBoxBasic, QgsFieldComboBox, QgsMapLayerComboBox, QgsMapTool
from qgis.PyQt.QtCore import QSignalBlocker, Qt
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from .. import ROOT
from ..compat import QAction, layer_filters
from ..text import as_html, tr
from ..workspace import Workspace
from .files import ask_to_save

_Box = TypeVar("_Box", bound=QComboBox)


def icon(name: str) -> QIcon:
    """Return one of Roadshed's icons, or else one of the QGIS theme's."""
    own = ROOT / "resources" / "icons" / f"{name}.svg"
    return QIcon(str(own)) if own.is_file() else QgsApplication.getThemeIcon(f"/{name}.svg")


def plain_label(text: str = "") -> QLabel:
    """Return a label that wraps, and never reads its text as HTML."""
    label = QLabel(text, wordWrap=True)
    label.setTextFormat(Qt.TextFormat.PlainText)
    return label


def button(action: QAction, *, with_text: bool = True) -> QToolButton:
    """Return a button for an action."""
    widget = QToolButton()
    widget.setDefaultAction(action)
    widget.setAutoRaise(not with_text)
    if with_text:
        widget.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        widget.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
    return widget


def menu_button(action: QAction, menu: QMenu, *, is_split: bool = False) -> QToolButton:
    """Return a button that opens a menu. A split one runs its action, and has an arrow for that."""
    widget, modes = button(action), QToolButton.ToolButtonPopupMode
    widget.setMenu(menu)
    widget.setPopupMode(modes.MenuButtonPopup if is_split else modes.InstantPopup)
    return widget


def narrow(box: _Box, letters: int = 6) -> _Box:
    """Keep a combo box's long rows from widening the dock."""
    box.setMinimumContentsLength(letters)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


def row(*widgets: QWidget, stretch: Sequence[int] = ()) -> QHBoxLayout:
    """Return widgets side by side. The first ones share spare width as ``stretch`` says."""
    layout = QHBoxLayout(spacing=3)
    for widget, share in zip_longest(widgets, stretch, fillvalue=0):
        if isinstance(widget, QLabel) and widget.wordWrap():
            # Beside a button, Qt would not let it grow, and would cut off its last lines.
            policy = widget.sizePolicy()
            policy.setVerticalPolicy(QSizePolicy.Policy.Expanding)
            widget.setSizePolicy(policy)
        layout.addWidget(widget, share)
    return layout


def column(parent: QWidget, *widgets: QWidget, margin: int | None = None) -> QVBoxLayout:
    """Lay ``parent`` out as widgets one above the other."""
    layout = QVBoxLayout(parent)
    if margin is not None:
        layout.setContentsMargins(margin, margin, margin, margin)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def set_quietly(control: Any, value: float) -> None:
    """Show a value in a spin box or a slider, without its taking that for the user's choice."""
    if control.value() != value:
        with QSignalBlocker(control):
            control.setValue(value)


class Choice(QComboBox):
    """A combo box of (text, value) rows. ``chosen`` is called only for the user's own choices."""

    def __init__(
        self, tip: str, rows: Iterable[tuple[str, Any]], chosen: Callable[[Any], object]
    ) -> None:
        super().__init__(toolTip=tip)
        narrow(self)
        self._rows: list[tuple[str, Any]] = []
        self.show_rows(rows, None)
        self.currentIndexChanged.connect(lambda: chosen(self.value))

    @property
    def value(self) -> Any:
        return self._rows[self.currentIndex()][1] if self._rows else None

    def show_rows(self, rows: Iterable[tuple[str, Any]], value: Any) -> None:
        if (rows := list(rows)) != self._rows:
            with QSignalBlocker(self):
                self._rows = rows
                self.clear()
                self.addItems([text for text, _ in rows])
        self.show_value(value)

    def show_value(self, value: Any) -> None:
        with QSignalBlocker(self):
            self.setCurrentIndex(next((i for i, r in enumerate(self._rows) if r[1] == value), 0))

    def show_labels(self, every: str, labels: Iterable[str], chosen: str | None) -> None:
        """Offer ``every``, whose value is None, and the labels. The chosen one always stays."""
        offered = sorted({*labels, chosen or ""} - {""})
        self.show_rows([(every, None), *((label, label) for label in offered)], chosen)


class Panel(QgsCollapsibleGroupBoxBasic):
    """One section of the dock. `refresh` runs whenever what it may show has changed."""

    def __init__(self, workspace: Workspace, title: str) -> None:
        super().__init__(title)
        self.workspace, self.document = workspace, workspace.document
        self.form = QFormLayout(self)
        self.form.setVerticalSpacing(3)
        self.form.setContentsMargins(4, 4, 4, 4)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._needs: list[tuple[QAction | QWidget, str, Callable[[], str]]] = []
        self.document.modified.connect(self.refresh)
        workspace.networkChanged.connect(self.refresh)

    def refresh(self) -> None:
        for control, tip, obstacle in self._needs:
            reason = obstacle()
            control.setEnabled(not reason)
            control.setToolTip(as_html(f"{tip}\n{reason}" if reason else tip))

    def add_rows(self, *rows: QWidget | QLayout) -> None:
        for own in rows:
            self.form.addRow(own)

    def require(self, control: QAction | QWidget, obstacle: Callable[[], str]) -> None:
        """Disable a control while ``obstacle`` gives a reason, which its tooltip then shows."""
        self._needs.append((control, control.toolTip(), obstacle))

    def action(
        self,
        icon_name: str,
        text: str,
        tip: str,
        run: Callable[[], object],
        obstacle: Callable[[], str] | None = None,
    ) -> QAction:
        action = QAction(icon(icon_name), text, self)
        action.setToolTip(tip)
        action.triggered.connect(lambda: run())
        if obstacle:
            self.require(action, obstacle)
        return action

    def tool_action(
        self,
        icon_name: str,
        text: str,
        tip: str,
        tool: QgsMapTool,
        obstacle: Callable[[], str] = lambda: "",
    ) -> QAction:
        """Return an action that switches a map tool on and off, once a network is open."""
        canvas = self.workspace.canvas

        def switch() -> None:
            (canvas.unsetMapTool if canvas.mapTool() is tool else canvas.setMapTool)(tool)

        action = self.action(
            icon_name, text, tip, switch, lambda: self.needs_network() or obstacle()
        )
        action.setCheckable(True)
        tool.setAction(action)
        return action

    def export_action(
        self, tip: str, title: str, name: str, obstacle: Callable[[], str]
    ) -> QAction:
        """Return an action that asks for a GeoPackage, and hands it to the panel's `export_to`."""

        def ask() -> None:
            if path := ask_to_save(self, title, name, tr("GeoPackage (*.gpkg)")):
                self.export_to(path)

        text = tr("Export\N{HORIZONTAL ELLIPSIS}")
        return self.action("mActionFileSaveAs", text, tip, ask, obstacle)

    def needs_network(self) -> str:
        return "" if self.workspace.network else tr("Open a network first.")

    def needs_sites(self) -> str:
        has_one = bool(self.document.shown_sites())
        return self.needs_network() or ("" if has_one else tr("Add a site first."))


class GuestPanel(Panel):
    """Has no section of its own. Any rows that it adds go into that of its ``host``."""

    def __init__(self, workspace: Workspace, host: QWidget) -> None:
        super().__init__(workspace, "")
        if isinstance(host, Panel):
            self.form = host.form
        self.setParent(host)
        self.setFixedSize(0, 0)  # unfolding a section shows all its children
        self.hide()


def elide_apart(table: QAbstractItemView, names: Iterable[str]) -> None:
    """Cut long names at their end, or in the middle if many start alike and end differently."""
    distinct, modes = set(names), Qt.TextElideMode
    starts, ends = ({name[part] for name in distinct} for part in (slice(10), slice(-5, None)))
    table.setTextElideMode(modes.ElideMiddle if len(ends) > len(starts) else modes.ElideRight)


def layer_choice(tip: str, kinds: Any, empty: str, letters: int = 5) -> QgsMapLayerComboBox:
    """Return a narrow choice among layers of some ``kinds``, which starts at ``empty``."""
    box = narrow(QgsMapLayerComboBox(toolTip=tip), letters)
    box.setFilters(layer_filters(kinds))
    box.setAllowEmptyLayer(True, empty)
    box.setLayer(None)

    def on_removal(_: object, first: int, last: int) -> None:
        if first <= box.currentIndex() <= last:  # Qt would choose whichever layer comes next
            box.setCurrentIndex(0)

    box.model().rowsAboutToBeRemoved.connect(on_removal)
    return box


def field_choice(tip: str = "", *, optional: bool = True) -> QgsFieldComboBox:
    """Return a narrow choice of field."""
    box = narrow(QgsFieldComboBox(toolTip=tip))
    box.setAllowEmptyFieldName(optional)
    return box
