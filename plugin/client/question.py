"""The question before the set-up, which says what will be fetched and offers the other ways."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QFileDialog, QMessageBox, QWidget

from ..text import number, tr
from . import environment
from .installer import ROOM_FACTOR
from .plan import Plan


def ask_to_set_up(
    window: QWidget,
    plan: Plan,
    fault: str,
    closed: Callable[[], object],
    agreed: Callable[[], object],
    amend: Callable[[Path | None, Path | None], object],
) -> QMessageBox:
    """Open the question. ``amend`` is given the Python or the bundle that the user picks."""
    box, role = QMessageBox(window), QMessageBox.ButtonRole
    box.setWindowTitle(tr("Set up Roadshed"))
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText("\n\n".join(filter(None, [fault, _occasion(plan), _python(plan), _packages(plan)])))
    agree = box.addButton(tr("Set up"), role.AcceptRole)
    agree.setEnabled(bool(plan.base or plan.helper))
    python = box.addButton(tr("Choose a Python\N{HORIZONTAL ELLIPSIS}"), role.ActionRole)
    offline = box.addButton(tr("Use an offline bundle\N{HORIZONTAL ELLIPSIS}"), role.ActionRole)
    box.addButton(QMessageBox.StandardButton.Cancel)

    def pick(title: str, filters: str) -> Path | None:
        path = QFileDialog.getOpenFileName(window, title, "", filters)[0]
        return Path(path) if path else None

    def answered() -> None:
        closed()
        box.deleteLater()
        if box.clickedButton() is agree:
            agreed()
        elif box.clickedButton() is python:
            amend(pick(tr("Choose the program python.exe or python3"), ""), None)
        elif box.clickedButton() is offline:
            amend(None, pick(tr("Choose an offline bundle"), tr("Offline bundles (*.zip)")))

    box.finished.connect(answered)
    box.open()
    return box


def _occasion(plan: Plan) -> str:
    return {
        "absent": tr("Roadshed's engine has to be set up once. QGIS's own Python is not changed."),
        "outdated": tr("This version of Roadshed needs other packages for its engine."),
        "orphaned": tr(
            "The Python that the engine was set up with is gone, as happens when QGIS is "
            "upgraded. Your projects, sites and networks are kept."
        ),
        "ready": tr("The engine is set up afresh. Your projects, sites and networks are kept."),
    }[environment.state_of(plan.folder)]


def _python(plan: Plan) -> str:
    if base := plan.base:
        return tr("It uses Python {version} at {file}.", version=base.version, file=base.path)
    if plan.helper:
        return tr(
            "This computer has no Python that the engine can use. Roadshed downloads the tool "
            "uv, and with it a private Python {version}: about 50 MB together.",
            version=plan.version,
        )
    return tr(
        "No Python was found that can set it up. On Debian and Ubuntu, install the package "
        "python3-venv. Elsewhere, install Python {version} and choose it here.",
        version=plan.version,
    )


def _packages(plan: Plan) -> str:
    size = sum(pin.size for pin in plan.pins) / 1e6
    room = {"room": number(round(ROOM_FACTOR * size, -1)), "folder": plan.folder}
    if plan.keeps_packages:
        return tr("The packages are still there, so nothing is downloaded.")
    if plan.bundle:
        return tr(
            "The packages come from {file}, and need up to {room} MB in {folder}.",
            file=plan.bundle,
            **room,
        )
    if not size:
        return tr("The packages are downloaded, and need about 1 GB in {folder}.", **room)
    return tr(
        "The {count} packages are a download of {size} MB, and need up to {room} MB in {folder}.",
        count=len(plan.pins),
        size=number(size),
        **room,
    )
