"""Carrying out a plan: a Python if need be, the environment, and its packages. Needs no QGIS."""

from __future__ import annotations

import shutil
import time
import zipfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from ...protocol.errors import InputError
from .. import ROOT
from . import bundle, environment, locks, pythons, wheels
from .children import Command, run_all
from .plan import Plan
from .pythons import Python

#: Called with a step ("python", "environment", "download" or "unpack"), and its bytes done and in
#: all, which are 0 where they are not known. It may raise to cancel.
Report = Callable[[str, int, int], object]
#: The room that the wheels and their content take together, for each byte of the wheels.
ROOM_FACTOR = 5
#: The environment runs this line as it starts; see `environment.library_variables`.
LIBRARIES = (
    "import os; folder = os.environ.get('ROADSHED_LIBRARIES', ''); "
    "os.path.isdir(folder) and os.add_dll_directory(folder)\n"
)
_WRITE_LIBRARIES = (
    "import pathlib, sys, sysconfig; "
    "pathlib.Path(sysconfig.get_path('purelib'), 'roadshed.pth').write_text(sys.argv[1])"
)
#: Runs the copy of pip that comes with Python, where none is installed.
_BUNDLED_PIP = (
    "import ensurepip, glob, runpy, sys, sysconfig; "
    "folders = ensurepip.__path__[0] + '/_bundled', sysconfig.get_config_var('WHEEL_PKG_DIR'); "
    "sys.path[:0] = [w for f in folders if f for w in glob.glob(glob.escape(f) + '/pip-*.whl')]; "
    "runpy.run_module('pip', run_name='__main__')"
)


def pip_of(python: Python) -> Command:
    """Return the command for a Python's pip. Not with -I, which QGIS's on macOS cannot take."""
    return [python.path, *(("-m", "pip") if python.has_pip else ("-c", _BUNDLED_PIP))]


class Installer:
    """One run of the set-up. If it fails or is cancelled, what was there before stays."""

    def __init__(
        self, plan: Plan, scratch: Path, variables: Mapping[str, str], report: Report
    ) -> None:
        self._plan, self._scratch, self._variables, self._report = plan, scratch, variables, report
        self._python = environment.python_in(plan.folder)

    def run(self) -> None:
        plan = self._plan
        plan.home.mkdir(parents=True, exist_ok=True)
        if plan.base and plan.keeps_packages:
            for link in self._python.parent.glob("python*"):
                link.unlink()
            self._make_environment(plan.base)
            environment.record(plan.folder, plan.base.kind)
            return
        self._check_room()
        base = plan.base or self._fetch_python()
        with _replacing(plan.folder):
            self._make_environment(base)
            self._run("environment", [self._python, "-Im", "ensurepip"])
            self._add_packages(base)
            environment.record(plan.folder, base.kind)

    def _check_room(self) -> None:
        needed = ROOM_FACTOR * sum(pin.size for pin in self._plan.pins)
        if (free := shutil.disk_usage(self._plan.home).free) < needed:
            raise InputError(
                "The engine needs {needed} MB in {folder}, where {free} MB are free.",
                needed=needed // 10**6,
                folder=self._plan.home,
                free=free // 10**6,
            )

    def _fetch_python(self) -> Python:
        """Fetch uv with any pip. Its program needs no Python, and knows the hashes of its own."""
        helper, folder = self._plan.fetcher, self._plan.home / "python"
        # Beside the engine, as an office may forbid programs in the temporary folder.
        with _temporary(self._plan.home / "uv") as tools:
            pins, count = locks.uv_pins(helper.platform), self._count("python")
            (wheel,) = wheels.fetch(pip_of(helper), pins, tools, self._variables, count)
            with zipfile.ZipFile(wheel) as archive:
                name = next(own for own in archive.namelist() if own.endswith(("/uv", "/uv.exe")))
                uv = Path(archive.extract(name, tools))
            uv.chmod(0o700)
            options = ["--no-bin", "--no-registry", "--no-cache", "--system-certs", "--reinstall"]
            options += ["-i", str(folder)]
            self._run("python", [uv, "python", "install", *options, self._plan.version])
        for python in map(pythons.probe, pythons.fetched_in(folder)):
            if python and python.is_suitable:
                return python
        raise InputError("The Python in {folder} does not run on this computer.", folder=folder)

    def _make_environment(self, base: Python) -> None:
        self._run("environment", [base.path, "-Im", "venv", "--without-pip", self._plan.folder])
        self._run("environment", [self._python, "-Ic", _WRITE_LIBRARIES, LIBRARIES])

    def _add_packages(self, base: Python) -> None:
        pip: Command = [self._python, "-I", "-X", "utf8", "-m", "pip"]
        if not (pins := locks.engine_pins(base.platform, base.version)):  # it has no lock
            ranges = ["--no-input", "--prefer-binary", "-r", str(ROOT / "requirements.txt")]
            self._run("download", [*pip, "install", *ranges])
            return
        with _temporary(self._plan.home / "wheels") as folder:
            more: Command = []
            if self._plan.bundle:
                bundle.extract(self._plan.bundle, folder / "bundle")
                more = ["--isolated", "--no-index", "--find-links", folder / "bundle"]
            fetched = wheels.fetch(
                pip, pins, folder, self._variables, self._count("download"), more
            )
            wheels.unpack(pip, fetched, self._plan.folder, self._scratch, self._count("unpack"))

    def _count(self, step: str) -> wheels.Count:
        return lambda done, total: self._report(step, done, total)

    def _run(self, step: str, command: Command) -> None:
        run_all([command], self._scratch, self._variables, lambda: self._report(step, 0, 0))


@contextmanager
def _temporary(folder: Path) -> Iterator[Path]:
    shutil.rmtree(folder, ignore_errors=True)  # of a run that was killed
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def _replacing(folder: Path) -> Iterator[None]:
    """Set a folder aside, and bring it back unless the block ends well."""
    with _temporary(folder.with_name(f"{folder.name}-old")) as old:
        if folder.exists():
            _set_aside(folder, old)
        try:
            yield
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            if old.exists():
                old.rename(folder)
            raise


def _set_aside(folder: Path, old: Path) -> None:
    """Rename the folder. Windows refuses until the last process in it has ended."""
    for _ in range(25):
        with suppress(PermissionError):
            folder.rename(old)
            return
        time.sleep(0.2)
    raise InputError(
        "The engine in {folder} is in use. Close every other QGIS, and try again.", folder=folder
    )
