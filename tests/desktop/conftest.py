"""These tests run inside the QGIS desktop: ``scripts/test desktop``."""

import faulthandler
import os
import sys
import traceback

import pytest

from support.desktop import Desktop


@pytest.fixture
def desktop(monkeypatch, capfd):
    """QGIS with a new project. An exception in any slot or event handler fails the test."""
    raised = []
    monkeypatch.setattr(sys, "excepthook", lambda *e: raised.extend(traceback.format_exception(*e)))
    # A dialog that nobody answers would otherwise hang the run.
    with capfd.disabled():
        stderr = os.dup(2)
    faulthandler.dump_traceback_later(400, exit=True, file=stderr)
    desktop = Desktop()
    desktop.new_project()
    yield desktop
    desktop.new_project()
    faulthandler.cancel_dump_traceback_later()
    os.close(stderr)
    assert not raised, "".join(raised)


@pytest.fixture
def town(desktop):
    """QGIS with the sample town and its sites."""
    desktop.open("sample")
    return desktop
