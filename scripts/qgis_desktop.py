"""Run Python inside the real QGIS desktop, on a virtual screen and in a throwaway profile.

    qgis_desktop.py [--screen 1366x768] [--bare] (SCRIPT | -m MODULE) [ARGUMENT ...]

It runs once QGIS has started, with Roadshed loaded unless ``--bare``, and with ``tests`` on the
path. Its exit status becomes ours. ``ROADSHED_PYTHON`` names the engine's interpreter.
"""

from __future__ import annotations

import contextlib
import json
import os
import runpy
import signal
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path

_JOB = "ROADSHED_DESKTOP_JOB"
_START_SECONDS = 120


def launch(arguments: list[str]) -> int:
    """Start QGIS, which loads this file again, and wait for it."""
    from qgis_profile import ROOT, make_profile

    screen = "1920x1200"
    if arguments[:1] == ["--screen"]:
        _, screen, *arguments = arguments
    is_bare = arguments[:1] == ["--bare"]
    with tempfile.TemporaryDirectory(prefix="roadshed-qgis-") as folder:
        make_profile(Path(folder), with_plugin=not is_bare)
        status = Path(folder) / "status"
        job = {
            "arguments": arguments[is_bare:],
            "status": str(status),
            "path": str(ROOT / "tests"),
            "is_bare": is_bare,
        }
        variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        variables.update({_JOB: json.dumps(job), "XDG_RUNTIME_DIR": folder, "TMPDIR": folder})
        variables.update(QT_QPA_PLATFORM="xcb", PATH=f"/usr/bin:{os.environ['PATH']}")
        qgis = ["qgis", "--profiles-path", folder, "--nologo", "--noversioncheck"]
        number = str(100 + os.getpid() % 20_000)  # xvfb-run's search races with other runs
        xvfb = ["xvfb-run", "-a", "-n", number, "-s", f"-screen 0 {screen}x24"]
        command = [*xvfb, *qgis, "--code", str(Path(__file__).resolve())]
        _supervise(subprocess.Popen(command, env=variables, start_new_session=True), status)
        if not (status.exists() and status.read_text()):
            print("QGIS did not run the script to its end", file=sys.stderr)
            return 1
        return int(status.read_text())


def _supervise(child: subprocess.Popen[bytes], status: Path) -> None:
    """Wait for QGIS, unless it is stuck at its start, as after a plugin has failed to load."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    try:
        child.wait(_START_SECONDS)
    except subprocess.TimeoutExpired:
        if status.exists():
            child.wait()
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGTERM)


def _skip_compiling() -> None:
    """Mark the set-up as done: kernels then compile as they are needed, and never in the way."""
    from roadshed.plugin.client import places, setup

    if python := places.engine_python():
        setup.mark_compiled(python)


def run_inside() -> None:
    """Run the job, and end QGIS without its questions."""
    job, status = json.loads(os.environ.pop(_JOB)), 0
    sys.stdout, sys.stderr = (os.fdopen(fd, "w", 1, closefd=False) for fd in (1, 2))
    sys.path.insert(0, job["path"])
    Path(job["status"]).touch()
    if not job["is_bare"]:
        _skip_compiling()
    is_module = job["arguments"][0] == "-m"
    sys.argv = job["arguments"][is_module:]
    try:
        (runpy.run_module if is_module else runpy.run_path)(sys.argv[0], run_name="__main__")
    except SystemExit as stop:
        status = int(stop.code or 0)
    except BaseException:
        traceback.print_exc()
        status = 1
    sys.stdout.flush()
    Path(job["status"]).write_text(str(status))
    os._exit(status)


if _JOB in os.environ:
    from qgis.PyQt.QtCore import QTimer

    QTimer.singleShot(0, run_inside)
elif __name__ == "__main__":
    sys.exit(launch(sys.argv[1:]))
