"""Typing costs with their units."""

from __future__ import annotations

from qgis.PyQt.QtCore import QLocale, QSignalBlocker, pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QLineEdit, QWidget

from ...protocol.errors import InputError
from ...protocol.units import SYSTEMS, Amount, parse_amount, parse_amounts, shown_unit
from ..text import tr
from ..workspace import Workspace
from .panels import row


def typed_amounts(text: str, *, several: bool = False) -> list[Amount]:
    """Return what the user typed, which may be nothing, or raise an `InputError`."""
    if not text.strip():
        return []
    mark = QLocale().decimalPoint()
    amounts = parse_amounts(text, mark) if several else [parse_amount(text, mark)]
    if not all(0 <= amount.value < 1e9 for amount in amounts):
        raise InputError("{value} must be a number from 0 to 999999999", value=text)
    return amounts


def error_text(error: InputError) -> str:
    """Return an error's message in the user's language."""
    return tr(error.template, **error.values)


def plain_number(value: float) -> str:
    """Write a number so that it can be typed again: without groups of digits."""
    return f"{value:.6f}".rstrip("0").rstrip(".").replace(".", QLocale().decimalPoint())


class CostBox(QWidget):
    """Costs in the network's unit. Their unit is typed after them, or chosen beside them."""

    #: The user changed the costs.
    edited = pyqtSignal()

    def __init__(
        self, workspace: Workspace, tip: str, empty: str, *, several: bool = False
    ) -> None:
        super().__init__(toolTip=tip)
        self._workspace, self._several, self._empty = workspace, several, empty
        #: Above zero, and the least first.
        self.costs: list[float] = []
        self._offered: tuple[str, ...] | None = None
        self.line = QLineEdit(minimumWidth=50)
        self.units = QComboBox(toolTip=tr("The unit of a number that is typed without one"))
        self.units.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setLayout(row(self.line, self.units, stretch=[1]))
        self.layout().setContentsMargins(0, 0, 0, 0)
        self.setFocusProxy(self.line)
        self.line.editingFinished.connect(lambda: self._take() if self.line.isModified() else None)
        self.units.currentIndexChanged.connect(self._take)
        self.show_costs([])

    @property
    def cost(self) -> float | None:
        return self.costs[0] if self.costs else None

    def show_cost(self, cost: float | None) -> None:
        self.show_costs([cost] if cost else [])

    def show_costs(self, costs: list[float]) -> None:
        """Show costs, unless they show already: the user may be typing."""
        unit, miles = self._workspace.document.unit, self._workspace.document.settings.miles
        # Not disabled, as Qt would then leave the placeholder too pale to read.
        is_open = self._workspace.network is not None
        self.line.setReadOnly(not is_open)
        self.line.setPlaceholderText(self._empty if is_open else tr("Open a network first."))
        system = "imperial" if miles else "metric"
        offered = {"s": ("s", "min"), "m": SYSTEMS[system]}.get(unit, ())
        if (costs, offered) != (self.costs, self._offered):
            self.costs, self._offered = costs, offered
            with QSignalBlocker(self.units):
                self.units.clear()
                self.units.addItems(offered)
            self.units.setHidden(not offered)
            self._write(shown_unit(costs or [1e6], unit, system))

    def _write(self, shown: str) -> None:
        with QSignalBlocker(self.units):
            self.units.setCurrentText(shown)
        unit, shown = self._workspace.document.unit, self.units.currentText()
        comma = "; " if QLocale().decimalPoint() == "," else ", "
        self.line.setText(comma.join(plain_number(Amount(c, unit).to(shown)) for c in self.costs))

    def _take(self) -> None:
        unit, chosen = self._workspace.document.unit, self.units.currentText()
        try:
            amounts = typed_amounts(self.line.text(), several=self._several)
            costs = sorted({amount.to(unit, chosen) for amount in amounts} - {0})
        except InputError as error:
            self._workspace.messages.warn(error_text(error))
            amounts, costs = [], self.costs
        before, typed = self.costs, amounts[-1].unit if amounts else None
        if typed in SYSTEMS["imperial"]:  # or a target of a mile would be printed as 1.61 km
            self._workspace.document.change(miles=True)
        self.show_costs(costs)
        self._write(typed or chosen)
        if costs != before:
            self.edited.emit()
