"""One engine process, and blocking calls to it. Never call it from the GUI thread."""

from __future__ import annotations

import contextlib
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import IO, TypeVar, cast

from ...protocol import wire
from ...protocol.operations import Call
from .. import ROOT
from ..text import tr
from . import environment, places

_Reply = TypeVar("_Reply")


class EngineError(Exception):
    """A request failed. The text is translated; `details` are for the log."""

    def __init__(self, text: str, details: str = "") -> None:
        super().__init__(text)
        self.details = details


class EngineBrokenError(EngineError):
    """The engine's Python or one of its packages does not load, which a repair may mend."""


class EngineStoppedError(EngineError):
    """The process ended before it answered."""


class EngineProcess:
    """A running engine. One thread may call it, and any may kill it."""

    def __init__(self, *flags: str) -> None:
        python = places.engine_python()
        if python is None:
            raise EngineError(
                tr("Roadshed's engine is not set up. Open the Roadshed panel in QGIS to set it up.")
            )
        #: The id that names the engine's drafts. On Windows the child is only a launcher.
        self.pid: int | None = None
        self._folder = Path(tempfile.mkdtemp(prefix="roadshed-"))
        script = ROOT.resolve() / "launch_engine.py"
        try:
            with (self._folder / "log").open("wb") as log:
                self._child = environment.start(
                    [str(python), "-I", "-X", "utf8", str(script), *flags],
                    {
                        **dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(self._folder)),
                        "ROADSHED_GRIDS": places.grid_folders(),
                    },
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=log,
                )
        except OSError as error:
            shutil.rmtree(self._folder, ignore_errors=True)
            raise EngineBrokenError(
                tr(
                    "Cannot start the engine with {file}: {cause}",
                    file=python,
                    cause=error.strerror,
                )
            ) from error
        self._requests = cast("IO[bytes]", self._child.stdin)
        self._replies = cast("IO[bytes]", self._child.stdout)

    @property
    def is_alive(self) -> bool:
        return self._child.poll() is None

    def call(
        self, call: Call[_Reply], report: Callable[[str, float], None] | None = None
    ) -> tuple[_Reply, list[str], list[str]]:
        """Return a call's result, its warnings and its notes, passing progress to ``report``."""
        try:
            if self.pid is None:
                self.pid = wire.receive(self._replies)
            wire.send(self._requests, call)
            while isinstance(message := wire.receive(self._replies), list):
                if report:
                    report(tr(message[0]), message[1])
        except (EOFError, OSError, ValueError) as error:
            raise self._why_stopped() from error
        reply: wire.Reply = message
        if reply["error"]:
            is_broken = reply["error"]["template"] == wire.CANNOT_START
            kind = EngineBrokenError if is_broken else EngineError
            raise kind(_translated(reply["error"]), reply["trace"])
        warnings, notes = (
            list(map(_translated, own)) for own in (reply["warnings"], reply["notes"])
        )
        return reply["result"], warnings, notes

    def kill(self) -> None:
        """End the process now. A call in progress raises `EngineStoppedError`."""
        self._child.kill()

    def close(self) -> None:
        """End the process, and remove what it left. No call may be in progress."""
        self.kill()
        self._child.wait()
        for stream in (self._requests, self._replies):
            with contextlib.suppress(OSError):
                stream.close()
        shutil.rmtree(self._folder, ignore_errors=True)

    def _why_stopped(self) -> EngineError:
        self.kill()
        self._child.wait()
        log = ""
        with contextlib.suppress(OSError):
            log = (self._folder / "log").read_text("utf-8", "replace")[-4000:].strip()
        if self.pid is None and log:
            return EngineBrokenError(
                tr("The engine cannot start: {cause}", cause=log.split("\n")[-1]), log
            )
        return EngineStoppedError(tr("The engine stopped, perhaps for lack of memory."), log)


def _translated(text: wire.Text) -> str:
    return tr(text["template"], **text["values"])
