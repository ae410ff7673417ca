"""First use: the question, a real venv and a real pip, which is kept off the internet."""

import os
import subprocess
from pathlib import Path

import pytest
from qgis import utils
from qgis.core import QgsApplication, QgsSettings
from qgis.PyQt.QtWidgets import QApplication, QDialog, QFileDialog, QPushButton

from support import stand_ins
from support.desktop import wait_for


@pytest.fixture
def first_use(desktop, monkeypatch, tmp_path):
    """No engine yet. The one package is a wheel that links to the tests' own packages."""
    from roadshed.plugin.client import job, places, pythons, setup

    ask = "import site, sys; print(site.getsitepackages()[0], sys._base_executable, sep='\\n')"
    said = subprocess.check_output([os.environ["ROADSHED_PYTHON"], "-Ic", ask], text=True)
    packages, their_python = said.splitlines()
    link = {"link.pth": f"import site; site.addsitedir({packages!r})\n"}
    stand_ins.use_wheels(monkeypatch, tmp_path, {"link": link})
    monkeypatch.setattr(places, "profile_folder", lambda: tmp_path / "profile")
    monkeypatch.setattr(desktop.workspace.tasks, "start_aside", lambda *_: None)
    monkeypatch.setattr(setup, "_is_compiled", lambda python: False)
    monkeypatch.setattr(pythons, "candidates", lambda: [Path(their_python)])
    monkeypatch.delenv("ROADSHED_PYTHON")
    monkeypatch.setenv("PYTHONHOME", "/nowhere")
    job.stop_all_jobs()
    yield tmp_path / "profile" / "engine"
    job.stop_all_jobs()
    wait_for(lambda: not QgsApplication.taskManager().countActiveTasks())


def answer(desktop, text):
    box = wait_for(desktop.question)
    asked = box.text()
    next(button for button in box.buttons() if text in button.text()).click()
    return asked


def checked(desktop):
    desktop.plugin.upkeep.check.trigger()
    desktop.settle()
    dialogs = desktop.window.findChildren(QDialog)
    (dialog,) = [own for own in dialogs if own.isVisible() and hasattr(own, "copy")]
    dialog.copy.click()
    dialog.reject()
    return QApplication.clipboard().text()


def test_the_engine_is_set_up_only_after_asking_and_is_repaired(desktop, first_use):
    from roadshed.plugin.client import job

    sample, stages = desktop.panel("NetworkPanel").open_sample, []
    sample.trigger()
    assert "The 1 packages are a download" in answer(desktop, "Cancel")
    desktop.settle()
    assert not first_use.exists()

    sample.trigger()
    answer(desktop, "Set up")
    wait_for(first_use.exists)
    desktop.press(desktop.plugin.dock.cancel)
    wait_for(lambda: not QgsApplication.taskManager().countActiveTasks())
    assert not first_use.exists()

    watching = desktop.workspace.tasks.progressed.connect(lambda stage, _: stages.append(stage))
    sample.trigger()
    answer(desktop, "Set up")
    desktop.rest()
    desktop.workspace.tasks.progressed.disconnect(watching)
    assert (desktop.messages(), len(desktop.sites)) == ([], 20)
    assert {"Downloading: 0 of 0 MB", "Unpacking: 0 of 0 MB", "Compiling the engine"} < set(stages)
    command = Path(f"/proc/{desktop.workspace.live.pid}/cmdline").read_text()
    assert command.startswith(str(first_use))

    # A repair that fails leaves the engine and the work as they were.
    sites, index = list(desktop.sites), first_use.parents[1] / "index"
    index.rename(index.with_name("away"))
    desktop.plugin.upkeep.repair.trigger()
    answer(desktop, "Set up")
    desktop.rest()
    assert ["did not install" in text for text in desktop.messages()] == [True]
    assert desktop.workspace.network
    index.with_name("away").rename(index)

    # A virus scanner takes a file away.
    next(first_use.rglob("link.pth")).unlink()
    job.stop_all_jobs()
    assert "FAILED: The engine cannot start: ModuleNotFoundError" in checked(desktop)
    sample.trigger()
    desktop.settle()
    buttons = desktop.iface.messageBar().currentItem().findChildren(QPushButton)
    next(button for button in buttons if "Repair" in button.text()).click()
    answer(desktop, "Set up")
    desktop.rest()
    assert desktop.workspace.network
    assert list(desktop.sites) == sites
    assert next(first_use.rglob("link.pth"))


def test_a_wrong_choice_of_python_or_bundle_is_told_in_the_question(
    desktop, first_use, monkeypatch
):
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (__file__, ""))
    desktop.panel("NetworkPanel").open_sample.trigger()
    answer(desktop, "Choose a Python")
    assert "test_setup.py is not a Python that runs" in answer(desktop, "offline bundle")
    assert "test_setup.py is not an offline bundle" in answer(desktop, "Cancel")


def test_an_offline_bundle_is_saved_and_then_offered(desktop, first_use, monkeypatch, tmp_path):
    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_: (str(tmp_path / "office.zip"), ""))
    desktop.plugin.upkeep.bundle.trigger()
    desktop.settle()
    assert ["is saved as" in text for text in desktop.messages()] == [True]
    desktop.panel("NetworkPanel").open_sample.trigger()
    answer(desktop, "offline bundle")
    assert f"come from {tmp_path / 'office.zip'}" in answer(desktop, "Cancel")


def test_check_installation_tries_the_engine_and_keeps_the_home_folder_private(desktop):
    text = checked(desktop)
    assert "FAILED" not in text
    for start in ("Roadshed 0.", "QGIS ", "numba: 0.", "A route in the sample town: "):
        assert f"\n{start}" in f"\n{text}"
    assert str(Path.home()) not in text


def test_a_python_that_is_not_there_is_named(desktop, monkeypatch):
    from roadshed.plugin.client import job

    job.stop_all_jobs()
    monkeypatch.setenv("ROADSHED_PYTHON", "/nowhere/python")
    desktop.panel("NetworkPanel").open_sample.trigger()
    desktop.settle()
    assert ["/nowhere/python" in text for text in desktop.messages()] == [True]


def test_german_reaches_the_dock_and_the_engines_errors(desktop, tmp_path):
    def restart(locale):
        QgsSettings().setValue("locale/userLocale", locale)
        utils.unloadPlugin("roadshed")
        assert utils.loadPlugin("roadshed")
        assert utils.startPlugin("roadshed")

    restart("de_DE")
    try:
        assert desktop.panel("SitesPanel").title() == "Standorte"
        desktop.panel("NetworkPanel").open_source(str(tmp_path / "fehlt.gr"))
        desktop.settle()
        assert ["fehlt.gr existiert nicht" in text for text in desktop.messages()] == [True]
    finally:
        restart("en_US")
    assert desktop.panel("SitesPanel").title() == "Sites"
