"""What the explorers of the WSPD and the tree cover share: an answer for two places."""

from __future__ import annotations

from typing import Any

from ..map.sketch import Stroke
from ..map.two_places import TwoPlacesTool
from ..text import number, tr
from ..workspace import Workspace
from .structure_panel import Steps, StructurePanel
from .widgets import button, plain_label


class ExplorerPanel(StructurePanel):
    """A structure of the undirected view, which answers for two clicked places."""

    #: The live operation that answers.
    answer_op: str

    def __init__(self, workspace: Workspace, title: str, slider: Steps, tip: str) -> None:
        super().__init__(workspace, title, slider)
        #: The engine's reply for the two places.
        self.answer: dict[str, Any] = {}
        self.tool = TwoPlacesTool(workspace, self._ask)
        self.pick = self.tool_action("query", tr("Two places"), tip, self.tool)
        self.pick.triggered.connect(self._on_pick)
        self.buttons = button(self.toggle), button(self.pick)
        self.result = plain_label()
        note = tr(
            "Uses the undirected view: each road at its cheaper cost, with no banned turns and "
            "no closures."
        )
        self.form.addRow(plain_label(note))

    def describe_answer(self, answer: dict[str, Any]) -> list[str]:
        raise NotImplementedError

    def show_answer(self) -> None:
        """Bring the map up to date with `answer` and the tool's places."""
        raise NotImplementedError

    def frame_arguments(self) -> dict[str, Any]:
        box = self.workspace.screen.shown_degrees()
        bounds = (
            None
            if box is None
            else [box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()]
        )
        return {**super().frame_arguments(), "bounds": bounds}

    def place_strokes(self) -> list[Stroke]:
        """Return the exact route, dashed, and the two places."""
        route = [Stroke(self.answer["route"], width=2, style="dashed")] if self.answer else []
        return [*route, Stroke(self.answer.get("ends", self.tool.places), width=9, style="dots")]

    def beside_exact(self, answer: dict[str, Any]) -> tuple[str, str]:
        """Return the structure's distance with its error, and a line for the exact one."""
        exact, cost_text = answer["exact"], self.workspace.cost_text
        error = 100 * (answer["distance"] / exact - 1) if exact else 0.0
        signed = ("\N{MINUS SIGN}" if error < 0 else "+") + number(abs(error), 1)
        return (
            tr("{cost} ({error}%)", cost=cost_text(answer["distance"]), error=signed),
            tr("Exact distance: {cost}", cost=cost_text(exact)),
        )

    def refresh(self) -> None:
        super().refresh()
        self.result.setVisible(self.is_showing and bool(self.result.text()))

    def _on_pick(self, on: bool) -> None:
        if on and not self.is_showing:
            self.build()

    def _on_structure(self) -> None:
        super()._on_structure()
        self._ask()

    def _ask(self) -> None:
        file, places = self.structure.file, self.tool.places

        def answered(answer: dict[str, Any]) -> None:
            if (file, places) == (self.structure.file, self.tool.places):
                self._set_answer(answer)

        self._set_answer({})
        if file and len(places) == 2:
            args = {"file": file, "places": places}
            self.workspace.ask(self.answer_op, args, answered, key=self.answer_op)

    def _set_answer(self, answer: dict[str, Any]) -> None:
        self.answer = answer
        if answer.get("is_one_node"):
            self.result.setText(tr("Both places are at the same node."))
        else:
            self.result.setText("\n".join(self.describe_answer(answer)) if answer else "")
        self.refresh()
        self.show_answer()
