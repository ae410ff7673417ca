"""Long work in a process of its own, so that it never blocks hovering and a kill cancels it."""

from __future__ import annotations

import re
import shutil
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from ...protocol import wire
from ...protocol.operations import Call
from ..text import file_stem
from .process import EngineError, EngineProcess

_Reply = TypeVar("_Reply")
#: After a job this short its process is kept for the next; a longer one may hold much memory.
_KEEP_SECONDS = 10.0
_lock = threading.Lock()
_spare: list[EngineProcess] = []
_running: set[Job] = set()


class CancelledError(Exception):
    """The user cancelled the job."""


class Job:
    """A context for calls to the engine from a task or a Processing algorithm."""

    def __init__(
        self, report: Callable[[str, float], None], is_cancelled: Callable[[], bool]
    ) -> None:
        self.report = report
        self.warnings: list[str] = []
        #: Information that is no warning, such as the fields that were picked up by name.
        self.notes: list[str] = []
        #: The sources of the layers that were read, which no output may replace.
        self.inputs: list[str] = []
        self._is_cancelled = is_cancelled
        self._process: EngineProcess | None = None
        self._outputs: list[Path] = []
        self._over, self._stopped = threading.Event(), False

    def __enter__(self) -> Job:
        #: For files that are handed to the engine or taken from it; removed at the end.
        self.folder = Path(tempfile.mkdtemp(prefix="roadshed-job-"))
        self._started = time.monotonic()
        self._watcher = threading.Thread(target=self._watch, daemon=True)
        self._watcher.start()
        with _lock:
            _running.add(self)
        return self

    def __exit__(self, kind: type | None, *_: object) -> None:
        self._over.set()
        self._watcher.join()
        process, was_short = self._process, time.monotonic() - self._started < _KEEP_SECONDS
        with _lock:
            _running.discard(self)
            if process and kind is None and was_short and not (self._stopped or _spare):
                _spare.append(process)
                process = None
        if process:
            process.close()
            for folder in self._outputs:
                for draft in folder.glob(f".roadshed-draft-{process.pid}-*"):
                    shutil.rmtree(draft, ignore_errors=True)
        shutil.rmtree(self.folder, ignore_errors=True)

    def call(self, call: Call[_Reply]) -> _Reply:
        """Return a call's result. It writes to ``output``, to ``files`` or into ``folder``."""
        self.check()
        given = call.arguments
        paths = [given.get("output"), *given.get("files", {}).values()]
        self._outputs += [Path(path).parent for path in paths if path]
        self._outputs += [Path(given["folder"])] if "folder" in given else []
        self._process = self._process or _take_process()
        try:
            result, warnings, notes = self._process.call(call, self.report)
        except EngineError as error:
            self.check()
            error.args = (self._without_folder(str(error)),)
            raise
        self.warnings += map(self._without_folder, warnings)
        self.notes += map(self._without_folder, notes)
        return result

    def new_file(self, name: str, suffix: str) -> str:
        """Return a free path in `folder` that the engine's messages will call ``name``."""
        return str(Path(tempfile.mkdtemp(dir=self.folder)) / f"{file_stem(name)}{suffix}")

    def check(self) -> None:
        """Raise if the job was cancelled."""
        if self._stopped or self._is_cancelled():
            raise CancelledError

    def stop(self) -> None:
        self._stopped = True
        if self._process:
            self._process.kill()

    def _without_folder(self, text: str) -> str:
        """Shorten the paths of `new_file` to the names that the user knows."""
        return re.sub(re.escape(str(self.folder)) + r"[/\\]\w+[/\\](.+?)\.\w+\b", r"\1", text)

    def _watch(self) -> None:
        while not self._over.wait(0.05):
            if self._stopped or self._is_cancelled():
                self.stop()


def expect_job() -> None:
    """Start the next job's process, which then loads while the user fills in a dialog."""
    with _lock, suppress(EngineError):  # the job will say what is wrong
        if not _spare:
            _spare.append(EngineProcess(wire.AHEAD))


def _take_process() -> EngineProcess:
    with _lock:
        process = _spare.pop() if _spare else None
    if process and process.is_alive:
        return process
    if process:
        process.close()
    return EngineProcess()


def stop_all_jobs() -> None:
    """End every job's process."""
    with _lock:
        for job in _running:
            job.stop()
        while _spare:
            _spare.pop().close()
