"""The panel that closes or slows roads by the area."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import QDoubleSpinBox, QLabel

from ....protocol.operations import engine, live_call
from ....protocol.places import MOST_SLOWING
from ...compat import LayerFilter
from ...text import number, tr
from ...widgets.panels import Choice, GuestPanel, Panel, button, layer_choice, plain_label, row
from ...workspace import Workspace
from .area_tool import AreaTool

#: What a whole layer may multiply costs by. For any other factor it needs a field.
_FACTORS = (1.25, 1.5, 2.0, 3.0, 5.0, 10.0)


class AreasPanel(GuestPanel):
    """The area tool, the followed layer, and how many roads they touch."""

    def __init__(self, workspace: Workspace, host: Panel) -> None:
        super().__init__(workspace, host)
        self._areas, self._told = workspace.areas, ""
        self.tool = AreaTool(workspace)
        unreadable = self._areas.entry.unreadable
        self.draw = self.tool_action(
            "mActionCapturePolygon",
            tr("Draw area"),
            tr("Draw a flood or a parade. What a closed area covers is out of reach."),
            self.tool,
            unreadable,
        )
        self.factor = QDoubleSpinBox(minimum=1, maximum=MOST_SLOWING, singleStep=0.5)
        self.factor.setPrefix("\N{MULTIPLICATION SIGN} ")
        self.factor.setSpecialValueText(tr("Closed"))
        self.factor.setToolTip(
            tr("What the next area does: closes its roads, or multiplies their cost")
        )
        self.factor.valueChanged.connect(self._take_factor)
        self.reopen = self.action(
            "mActionDeleteSelected",
            tr("Reopen all areas"),
            tr("Remove the drawn areas, and stop following the layer"),
            lambda: self._areas.change(tr("Reopen all areas"), drawn=[], layer=None),
            lambda: "" if self._areas.entry.content else tr("No area is closed."),
        )
        self.layer = layer_choice(
            tr("Points, lines or polygons that close or slow roads. Its edits are followed."),
            LayerFilter.HasGeometry,
            tr("No layer"),
        )
        self.layer.activated.connect(self._take_layer)
        self.effect = Choice(
            tr("What the layer does. In a field of factors, a blank closes the roads."),
            [],
            lambda own: self._areas.change(
                tr("Change what the layer does"), field=own[0], factor=own[1]
            ),
        )
        self.require(self.layer, lambda: self.needs_network() or unreadable())
        reason = tr("Choose a layer first.")
        self.require(self.effect, lambda: reason if self._areas.layer is None else "")
        self.summary = plain_label()
        buttons = button(self.draw), button(self.reopen, with_text=False)
        self.add_rows(row(buttons[0], self.factor, buttons[1], stretch=[1, 1]))
        by_layer = QLabel(tr("By a layer") + " ")
        self.add_rows(row(by_layer, self.layer, self.effect, stretch=[0, 1, 1]))
        self.add_rows(self.summary)
        self._areas.changed.connect(self._follow)
        workspace.networkChanged.connect(self._follow)
        self._follow()

    def refresh(self) -> None:
        super().refresh()
        layer, content = self._areas.layer, self._areas.entry.content
        self.layer.setLayer(layer)
        chosen = content.get("field"), content.get("factor")
        fields = [] if layer is None else layer.fields().names()
        rows = [
            (tr("Closed"), (None, None)),
            *((f"\N{MULTIPLICATION SIGN} {number(own, 2)}", (None, own)) for own in _FACTORS),
            *((f"\N{MULTIPLICATION SIGN} {name}", (name, None)) for name in fields),
        ]
        self.effect.show_rows(rows, chosen)

    def _take_factor(self, factor: float) -> None:
        self.tool.factor = None if factor == self.factor.minimum() else factor

    def _take_layer(self) -> None:
        key = None if (layer := self.layer.currentLayer()) is None else layer.id()
        self._areas.change(tr("Close roads by a layer"), layer=key, field=None, factor=None)

    def _follow(self) -> None:
        problem = self._areas.entry.unreadable() or self._areas.problem
        if problem and problem != self._told and self.workspace.network:
            self.workspace.messages.warn(problem)
        self._told = problem if self.workspace.network else ""
        self.workspace.closed_roads.show_areas(self._areas.drawn if self.workspace.network else [])
        self._say([problem])
        self.refresh()

        def show(found: engine.what_if.live_areas.Touched) -> None:
            roads = tr(
                "Roads closed: {closed}; slowed: {slowed}",
                closed=number(found["closed"]),
                slowed=number(found["slowed"]),
            )
            idle = tr("Areas that touch no road: {count}", count=found["idle"])
            if rows is self._areas.rows:
                self._say([roads, idle * bool(found["idle"]), problem])

        if rows := self._areas.rows:
            self.workspace.ask(live_call(engine.what_if.live_areas.touched), show, key="areas")

    def _say(self, lines: list[str]) -> None:
        self.summary.setText("\n".join(filter(None, lines)))
        self.summary.setVisible(any(lines))
