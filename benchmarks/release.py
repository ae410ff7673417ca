"""Whole processes of this checkout, and of the release that it is compared with."""

from __future__ import annotations

import io
import os
import resource
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from roadshed.benchmarks.data import ROOT
from roadshed.engine.files import cache_folder

RELEASE = "bf97fa4"
#: What the script that pip installs does, given its entry point.
_COMMAND = "import sys; from roadshed.engine.command import {0}; sys.exit({0}())"


class Run(NamedTuple):
    """The seconds that a process took, those of all its threads, and what it printed."""

    seconds: float
    cpu: float
    output: str
    errors: str


def released() -> Path:
    """Return a checkout of the release. It stays in the cache, as its compiled kernels do."""
    folder = cache_folder() / "benchmarks" / RELEASE / "roadshed"
    if not folder.is_dir():
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE])
        folder.parent.mkdir(parents=True, exist_ok=True)
        draft = Path(tempfile.mkdtemp(dir=folder.parent))
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(draft)
        draft.rename(folder)
    return folder


def python(root: Path, *arguments: object) -> Run:
    """Run Python so that it imports the checkout at ``root``, with bytecode kept as is usual."""
    variables = {key: text for key, text in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
    if root != ROOT:
        variables["PYTHONPATH"] = str(root.parent)
    line = [sys.executable, *map(str, arguments)]
    start, before = time.perf_counter(), _children_cpu()
    done = subprocess.run(line, env=variables, cwd=root, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return Run(time.perf_counter() - start, _children_cpu() - before, done.stdout, done.stderr)


def command(root: Path, *arguments: object) -> Run:
    """Run the ``roadshed`` command of a checkout."""
    return python(root, "-c", _COMMAND.format("run" if root == ROOT else "main"), *arguments)


def _children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
