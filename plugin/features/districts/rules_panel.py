"""The panel that says what is divided, and by which rules."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import QDoubleSpinBox, QLabel

from ...text import percent, tr
from ...widgets.panels import Choice, Panel, button, plain_label, row, set_quietly
from .dialogs import RulesDialog
from .districting import Districting


class DistrictPanel(Panel):
    """A panel of the Districts tab."""

    def __init__(self, districts: Districting, title: str) -> None:
        super().__init__(districts.workspace, title)
        self.districts = districts
        self.districts.changed.connect(self.refresh)

    def needs_units(self) -> str:
        gone = tr("The plan's layer is gone.")
        return self.needs_network() or (gone if self.districts.lacks_layer() else "")


class RulesPanel(DistrictPanel):
    """The units are the study's demand, unless the plan was made on other ones."""

    def __init__(self, districts: Districting) -> None:
        super().__init__(districts, tr("Rules"))
        choose = districts.choose
        self.units = plain_label()
        self.id_field = Choice(
            tr("The field that identifies each unit, such as a block, of the study's demand"),
            [],
            districts.use_id_field,
        )
        self.method = Choice(
            tr("Balanced districts are each in one piece; stable ones need not be"),
            [(tr("Balanced"), "balanced"), (tr("Stable"), "stable")],
            lambda value: choose(method=value),
        )
        self.sizing = Choice(
            tr("Equal districts, or the shares or capacities that the table shows"),
            [(tr("Equal"), ""), (tr("By share"), "share"), (tr("By capacity"), "capacity")],
            lambda value: choose(sizing=value),
        )
        self.deviation = QDoubleSpinBox(maximum=99, singleStep=0.5, keyboardTracking=False)
        self.deviation.setPrefix("\N{PLUS-MINUS SIGN}")
        self.deviation.setSuffix("%")
        self.deviation.setToolTip(tr("How far a district may be from its planned size"))
        self.deviation.valueChanged.connect(lambda value: choose(deviation=round(value / 100, 6)))
        self.more = self.action(
            "mActionOptions",
            tr("More rules\N{HORIZONTAL ELLIPSIS}"),
            tr("Set a longest trip, neighbourhoods to keep whole, fields to sum, and more"),
            lambda: RulesDialog(self, districts).choose(),
            self.needs_units,
        )
        self.add_rows(row(self.units, button(self.more), stretch=[1]))
        within, ids = QLabel(tr("within")), QLabel(tr("Unit ids"))
        self.form.addRow(tr("Sizes"), row(self.sizing, within, self.deviation, stretch=[1, 0, 1]))
        self.form.addRow(tr("Method"), row(self.method, ids, self.id_field, stretch=[1, 0, 1]))

    def refresh(self) -> None:
        super().refresh()
        entry, layer = self.districts.entry, self.districts.layer()
        names = [(name, name) for name in ([] if layer is None else layer.fields().names())]
        self.id_field.show_rows([(tr("Automatic"), ""), *names], entry.id_field)
        self.method.show_value(entry.method)
        self.sizing.show_value(entry.sizing)
        if abs(self.deviation.value() - 100 * entry.deviation) > 1e-9:
            set_quietly(self.deviation, 100 * entry.deviation)
        self.units.setText(self._units_text())

    @property
    def tallies(self) -> list[str]:
        return self.districts.entry.tallies

    def is_of_study(self) -> bool:
        """Tell whether the plan divides the study's present demand."""
        study, weight = self.workspace.study, self.districts.entry.weight
        return self.districts.layer() is study.layer and weight == (study.weight or "")

    def in_words(self) -> str:
        """Return the plan's rules, as the report states them."""
        entry, text = self.districts.entry, self.workspace.cost_text
        within = percent(entry.deviation, 1 + (round(entry.deviation * 1e4) % 10 > 0))
        sizes = {
            "": tr("The districts are to be equal, within {share}.", share=within),
            "share": tr("Each district is to hold its share, within {share}.", share=within),
            "capacity": tr("No district is to hold more than its site's capacity."),
        }
        stable = tr("The plan is stable: each site takes those who live nearest to it.")
        limit = entry.limits.get(self.document.unit)
        locked = sum(map(len, entry.locks.values()))
        sentences = [
            sizes.get(entry.sizing, ""),
            stable * (entry.method == "stable"),
            tr("No trip is to be longer than {cost}.", cost=text(limit)) if limit else "",
            tr("Places with the same {field} stay together.", field=entry.keep_together)
            * bool(entry.keep_together),
            tr("Places that were locked in their district: {count}.", count=locked) * bool(locked),
            tr("Places that were moved by hand: {count}.", count=len(entry.painted))
            * bool(entry.painted),
        ]
        return " ".join(filter(None, sentences))

    def _units_text(self) -> str:
        entry, layer = self.districts.entry, self.districts.layer()
        if self.districts.lacks_layer():
            return tr("The plan's layer is gone.")
        if layer is None:
            text = tr("Divides the junctions.")
        elif entry.weight:
            text = tr("Divides {layer} by {field}.", layer=layer.name(), field=entry.weight)
        else:
            text = tr("Divides {layer}.", layer=layer.name())
        if not self.is_of_study():
            return text + " " + tr("The study's demand has changed since.")
        return f"{text} {tr('Choose demand on the Cover tab.')}" if layer is None else text
