"""What Roadshed's map tools share: keys, undo, and a tip beside the pointer."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.gui import QgsMapTool
from qgis.PyQt.QtCore import QEvent, QObject, QPoint, Qt
from qgis.PyQt.QtGui import QKeyEvent, QKeySequence
from qgis.PyQt.QtWidgets import QLabel

if TYPE_CHECKING:
    from ..workspace import Workspace

#: The pointer must move this many pixels before a press becomes a drag.
DRAG_SLACK = 4


class Tool(QgsMapTool):
    """A map tool that lives until the plugin unloads."""

    #: The keys that `key_pressed` takes. QGIS never sees them, or Delete would delete features.
    keys: tuple[Qt.Key, ...] = (Qt.Key.Key_Escape,)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.canvas)
        self.workspace = workspace
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.tip = QLabel(workspace.canvas)
        self.tip.setTextFormat(Qt.TextFormat.PlainText)
        self.tip.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.tip.setStyleSheet(
            "background: white; color: #222; border: 1px solid #888; padding: 4px"
        )
        self.tip.hide()
        self._filter = _CanvasFilter(self)
        workspace.networkChanged.connect(self.reset)
        workspace.cleanup.add(self._unload)

    def activate(self) -> None:
        super().activate()
        self.canvas().installEventFilter(self._filter)
        self.canvas().setFocus()

    def deactivate(self) -> None:
        self.canvas().removeEventFilter(self._filter)
        self.reset()
        super().deactivate()

    def reset(self) -> None:
        """Drop whatever the tool shows or has begun."""
        self.tip.hide()

    def key_pressed(self, key: int) -> None:
        self.reset()

    def pointer_left(self) -> None:
        self.tip.hide()

    def show_tip(self, text: str, pixel: QPoint) -> None:
        """Show plain text beside a pixel, within the canvas."""
        self.tip.setText(text)
        self.tip.adjustSize()
        x, y, size = pixel.x() + 16, pixel.y() + 16, self.tip.size()
        x -= (size.width() + 32) * (x + size.width() > self.canvas().width())
        y -= (size.height() + 32) * (y + size.height() > self.canvas().height())
        self.tip.move(max(0, x), max(0, y))
        self.tip.show()

    def _unload(self) -> None:
        self.canvas().unsetMapTool(self)
        self.tip.deleteLater()
        self.deleteLater()


class _CanvasFilter(QObject):
    """Takes the tool's keys before the canvas and QGIS's shortcuts do."""

    def __init__(self, tool: Tool) -> None:
        super().__init__(tool)
        self._tool = tool

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self._tool.pointer_left()
        if event.type() not in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress):
            return False
        is_undo, is_redo = event.matches(QKeySequence.StandardKey.Undo), _is_redo(event)
        if not (is_undo or is_redo or event.key() in self._tool.keys):
            return False
        event.accept()
        if event.type() == QEvent.Type.KeyPress:
            history = self._tool.workspace.document.history
            if is_undo or is_redo:
                self._tool.reset()
                (history.undo if is_undo else history.redo)()
            else:
                self._tool.key_pressed(event.key())
        return True


def _is_redo(event: QKeyEvent) -> bool:
    both = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
    as_in_qgis = event.key() == Qt.Key.Key_Z and event.modifiers() == both
    return as_in_qgis or event.matches(QKeySequence.StandardKey.Redo)
