"""Driving the real QGIS desktop as a user does. It runs inside QGIS (scripts/qgis_desktop.py)."""

import time

from qgis import utils
from qgis.core import QgsProject
from qgis.PyQt.QtCore import QEvent, QEventLoop, QPoint, QPointF, Qt, QTimer
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (
    QApplication,
    QDockWidget,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QToolButton,
    QWidget,
)

from support.maps import as_array, commonest

LEFT, NO_BUTTON = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton
NO_KEY = Qt.KeyboardModifier.NoModifier


def pause(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def wait_for(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "timed out"
        pause(0.01)
    return found


def cells(table):
    model = table.model()
    columns = range(model.columnCount())
    return [[model.index(row, c).data() for c in columns] for row in range(model.rowCount())]


class Desktop:
    """QGIS's window with Roadshed's dock."""

    def __init__(self, size=(1366, 768)):
        self.iface, self.canvas = utils.iface, utils.iface.mapCanvas()
        self.window, self.project = self.iface.mainWindow(), QgsProject.instance()
        self.window.findChild(QDockWidget, "Browser").hide()
        self.window.move(0, 0)
        self.window.resize(*size)
        self.window.activateWindow()

    @property
    def plugin(self):
        return utils.plugins["roadshed"]

    @property
    def workspace(self):
        return self.plugin.workspace

    @property
    def sites(self):
        return self.workspace.document.sites

    def user_layers(self):
        """Return the project's layers, without the live ones."""
        live = self.workspace.layers.of_kind()
        return [layer for layer in self.project.mapLayers().values() if layer not in live]

    def panel(self, name):
        """Return the panel of this class name, and bring it into view."""
        dock = self.plugin.dock
        panel = next(p for p in dock.findChildren(QWidget) if type(p).__name__ == name)
        for page in map(dock.tabs.widget, range(dock.tabs.count())):
            if page.isAncestorOf(panel):
                dock.tabs.setCurrentWidget(page)
                section = panel if panel.title() else panel.parent()
                section.setCollapsed(False)
                page.ensureWidgetVisible(section)
        return panel

    def settle(self):
        """Wait until no task runs, and the engine has answered all and nothing follows."""
        calm = 0
        while calm < 3:
            pause(0.01)
            wait_for(lambda: not self.workspace.tasks.is_running())
            calm = calm + 1 if self.workspace.live.is_idle else 0

    def rest(self):
        """Also bring on the figures that come once the sites have rested, and wait for them."""
        self.settle()
        while timer := self._next_timer():
            timer.stop()  # nothing else would happen until it ran out
            timer.timeout.emit()
            self.settle()

    def _next_timer(self):
        """Return the timer of what the workspace or a panel will do next, if there is one."""
        running = filter(QTimer.isActive, self.workspace.findChildren(QTimer))
        return min(running, key=QTimer.remainingTime, default=None)

    def new_project(self):
        self.project.setDirty(False)
        self.iface.newProject()
        self.iface.messageBar().clearWidgets()

    def open(self, source):
        self.panel("NetworkPanel").open_source(str(source))
        self.rest()
        assert self.workspace.network, self.messages()

    def route_cost(self, start, end):
        """Ask the dock's engine for the cost between two places in degrees."""
        from roadshed.protocol.operations import engine, live_call

        replies = []
        self.workspace.ask(
            live_call(engine.nearest.live.route, start=start, end=end), replies.append
        )
        return wait_for(lambda: replies)[0]["cost"]

    def messages(self):
        items = self.iface.messageBar().items()
        return [item.text() for item in items if item.title() == "Roadshed"]

    # Mouse and keys

    def press(self, action):
        """Click the dock's button for an action."""
        buttons = self.plugin.dock.findChildren(QToolButton)
        button = next(b for b in buttons if b.defaultAction() is action)
        assert button.isEnabled(), action.toolTip()
        QTest.mouseClick(button, LEFT, NO_KEY, QPoint(8, 8))

    def type_into(self, box, text):
        """Replace the text of a line edit or a box of costs, and press Return."""
        line = getattr(box, "line", box)
        line.selectAll()
        QTest.keyClick(line, Qt.Key.Key_Delete)
        QTest.keyClicks(line, text)
        QTest.keyClick(line, Qt.Key.Key_Return)

    def choose(self, box, text):
        """Pick a row of a combo box, as the user does."""
        assert box.findText(text) >= 0, [box.itemText(row) for row in range(box.count())]
        box.setCurrentIndex(box.findText(text))
        box.activated.emit(box.currentIndex())

    def question(self):
        """Return the question that is open, if one is."""
        return next((b for b in self.window.findChildren(QMessageBox) if b.isVisible()), None)

    def answer(self, text):
        """Press a button of the open question, and return what was asked."""
        box = wait_for(self.question, 60)
        asked = box.text()
        next(button for button in box.buttons() if button.text() == text).click()
        self.rest()
        return asked

    def press_and_name_file(self, action, path):
        """Click a button, and type ``path`` into the file dialog that it opens."""

        def answer():
            dialog = QApplication.activeModalWidget()
            if isinstance(dialog, QFileDialog):
                timer.stop()
                field = dialog.findChild(QLineEdit, "fileNameEdit")
                field.setText(str(path))
                QTest.keyClick(field, Qt.Key.Key_Return)

        timer = QTimer(interval=50, timeout=answer)
        timer.start()
        if any(b.defaultAction() is action for b in self.plugin.dock.findChildren(QToolButton)):
            self.press(action)
        else:  # it is in a menu
            action.trigger()
        self.rest()

    def pixel(self, lon, lat):
        return self.workspace.screen.pixel(lon, lat).toPoint()

    def at(self, across, down):
        """Return the pixel at these shares of the canvas."""
        return QPoint(round(across * self.canvas.width()), round(down * self.canvas.height()))

    def mouse(self, kind, pixel, button=NO_BUTTON, held=NO_BUTTON):
        viewport = self.canvas.viewport()
        places = QPointF(pixel), QPointF(viewport.mapToGlobal(pixel))
        QApplication.sendEvent(viewport, QMouseEvent(kind, *places, button, held, NO_KEY))

    def move(self, pixel, held=NO_BUTTON):
        self.mouse(QEvent.Type.MouseMove, pixel, held=held)

    def down(self, pixel):
        self.mouse(QEvent.Type.MouseButtonPress, pixel, LEFT, LEFT)

    def up(self, pixel):
        self.mouse(QEvent.Type.MouseButtonRelease, pixel, LEFT)

    def hover(self, pixel):
        self.move(pixel)
        self.settle()

    def click(self, pixel):
        self.move(pixel)
        self.down(pixel)
        self.up(pixel)
        self.settle()

    def drag(self, start, end):
        self.down(start)
        for step in range(1, 5):
            self.move(start + (end - start) * (step / 4), LEFT)
        self.up(end)
        self.settle()

    def key(self, key, modifier=NO_KEY):
        QTest.keyClick(self.canvas, key, modifier)
        self.settle()

    # Looking

    def pixels(self, *, at_rest=True):
        """Return the canvas as rows of (red, green, blue), by default as the layers draw it."""
        if at_rest and "roadshed" in utils.plugins:
            self.workspace.layers.quick.rest()
        pause(0.005)  # a refresh that was asked for starts a millisecond later
        if "roadshed" in utils.plugins:
            wait_for(lambda: self.workspace.layers.quick.is_steady)
        return as_array(self.canvas.viewport().grab().toImage())

    def tint_near(self, pixel):
        """Return the commonest colour around a pixel: the tint between the roads."""
        return commonest(self.pixels(), (pixel.y(), pixel.x()))

    def screenshot(self, path):
        self.rest()
        wait_for(lambda: not self.canvas.isDrawing())
        self.window.grab().save(str(path))
