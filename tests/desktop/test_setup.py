"""First use: the question, a real venv and a real pip, which is kept off the internet."""

import os
import subprocess
import zipfile
from pathlib import Path

import pytest
from qgis import utils
from qgis.core import QgsApplication, QgsSettings
from qgis.PyQt.QtWidgets import QApplication

from support.desktop import wait_for


@pytest.fixture
def first_use(desktop, monkeypatch, tmp_path):
    """No engine yet. The one requirement is a wheel that links to the tests' own packages."""
    from roadshed.plugin.client import environment, job, places

    ask = [os.environ["ROADSHED_PYTHON"], "-Ic", "import site; print(site.getsitepackages()[0])"]
    packages = subprocess.run(ask, capture_output=True, text=True, check=True).stdout.strip()
    with zipfile.ZipFile(tmp_path / "link-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr("link.pth", f"import site; site.addsitedir({packages!r})\n")
        wheel.writestr("link-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: link\nVersion: 1")
        wheel.writestr("link-1.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
        wheel.writestr("link-1.dist-info/RECORD", "")
    (tmp_path / "requirements.txt").write_text(f"--no-index\n{wheel.filename}\n")
    monkeypatch.setattr(environment, "REQUIREMENTS", tmp_path / "requirements.txt")
    monkeypatch.setattr(places, "profile_folder", lambda: tmp_path / "profile")
    monkeypatch.delenv("ROADSHED_PYTHON")
    monkeypatch.setenv("PYTHONHOME", "/nowhere")
    job.stop_all_jobs()
    yield tmp_path / "profile" / "engine"
    job.stop_all_jobs()
    wait_for(lambda: not QgsApplication.taskManager().countActiveTasks())


def answer(desktop, text):
    desktop.panel("NetworkPanel").open_sample.trigger()
    box = wait_for(QApplication.activeModalWidget)
    next(button for button in box.buttons() if text in button.text()).click()


def test_the_engine_is_set_up_only_after_asking(desktop, first_use):
    answer(desktop, "Cancel")
    desktop.settle()
    assert not first_use.exists()

    answer(desktop, "Set up")
    wait_for(first_use.exists)
    desktop.press(desktop.plugin.dock.cancel)
    wait_for(lambda: not QgsApplication.taskManager().countActiveTasks())
    assert not first_use.exists()

    answer(desktop, "Set up")
    desktop.rest()
    assert (desktop.messages(), len(desktop.sites)) == ([], 20)
    command = Path(f"/proc/{desktop.workspace.live.pid}/cmdline").read_text()
    assert command.startswith(str(first_use))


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
