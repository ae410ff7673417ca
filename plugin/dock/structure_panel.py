"""What the panels of the c-packed structures share: a slider, building, and a shading."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.PyQt.QtCore import QSignalBlocker, Qt
from qgis.PyQt.QtWidgets import QLabel, QSlider

from ..map.sketch import Sketch
from ..model.structures import Structure
from ..text import tr
from ..workspace import Shading, Workspace
from .widgets import Panel, plain_label


class Steps(QSlider):
    """A slider over a few values. `valueChanged` waits until a drag has ended."""

    def __init__(self, tip: str, steps: Sequence[Any], start: Any) -> None:
        super().__init__(Qt.Orientation.Horizontal, toolTip=tip, pageStep=1, tracking=False)
        self._steps = list(steps)
        self.setMaximum(len(steps) - 1)
        self.show_step(start)

    @property
    def step(self) -> Any:
        return self._steps[self.sliderPosition()]

    def show_step(self, step: Any) -> None:
        if step in self._steps:
            with QSignalBlocker(self):
                self.setValue(self._steps.index(step))


class StructurePanel(Panel):
    """Builds one structure on request, and shows it while the map's shading is its own."""

    #: The kind that the job builds, which is also the key of the shading; and its live operation.
    kind: str
    frame_op: str

    def __init__(self, workspace: Workspace, title: str, slider: Steps) -> None:
        super().__init__(workspace, title)
        self.structure = Structure(workspace, self.kind, self._on_structure)
        self.sketch = workspace.own(Sketch(workspace.screen))
        self._was_showing = False
        self.slider, self.slider_text, self.summary = slider, QLabel(), plain_label()
        slider.sliderMoved.connect(self.refresh)
        slider.valueChanged.connect(self.choice_changed)
        self.require(slider, self.obstacle)
        self.toggle = self.action(
            "mActionShowAllLayers",
            tr("Show"),
            tr("Build it in the background if need be, and show it in place of the regions"),
            self._toggle,
            self.obstacle,
        )
        self.toggle.setCheckable(True)
        workspace.painted.connect(self._on_frame)
        self.setCollapsed(True)

    def slider_title(self) -> str:
        raise NotImplementedError

    def describe(self, figures: dict[str, Any]) -> str:
        raise NotImplementedError

    def draw(self, frame: dict[str, Any]) -> None:
        """Draw on top of a frame, which is empty once the structure is hidden."""
        raise NotImplementedError

    def frame_arguments(self) -> dict[str, Any]:
        return {"file": self.structure.file}

    def obstacle(self) -> str:
        return self.needs_network()

    def is_over_sites(self) -> bool:
        return False

    @property
    def is_showing(self) -> bool:
        return self.document.settings.shading == self.kind and self.structure.file is not None

    def refresh(self) -> None:
        super().refresh()
        entry = self.structure.entry
        self.toggle.setChecked(self.is_showing)
        self.slider_text.setText(self.slider_title())
        self.summary.setText(self.describe(entry["figures"]) if entry else tr("Not built yet."))

    def build(self) -> None:
        """Show the structure of the present choices."""
        value, over_sites = self.slider.step, self.is_over_sites()
        self.structure.build(self.title(), value, over_sites=over_sites, then=self._show)

    def choice_changed(self, *_: object) -> None:
        self.refresh()
        if self.is_showing:
            self.build()

    def _toggle(self) -> None:
        if self.is_showing:
            self.structure.cancel()
            self.workspace.show_shading(self.kind, False)
        else:
            self.build()
        self.refresh()

    def _show(self) -> None:
        self.workspace.show_shading(self.kind)

    def _on_structure(self) -> None:
        workspace = self.workspace
        if self.structure.file:
            shading = Shading(self.title(), self.frame_op, self.frame_arguments)
            workspace.shadings[self.kind] = shading
            self.slider.show_step(self.structure.entry["value"])
        else:
            workspace.shadings.pop(self.kind, None)
            if workspace.network and self.document.settings.shading == self.kind:
                self.document.change(shading="regions")
        self.refresh()
        if self.is_showing:
            workspace.redraw()

    def _on_frame(self, frame: dict[str, Any]) -> None:
        if self.is_showing or self._was_showing:
            self._was_showing = self.is_showing
            self.draw(frame if self.is_showing else {})
