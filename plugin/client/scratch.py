"""Files that outlast their job, but not the plugin."""

from __future__ import annotations

import contextlib
import shutil
import tempfile
import uuid
from pathlib import Path


class Scratch:
    """A temporary folder, which is made when it is first needed."""

    def __init__(self) -> None:
        self._folder: Path | None = None

    def new_path(self) -> str:
        """Return a path that is free, and was never given out before."""
        self._folder = self._folder or Path(tempfile.mkdtemp(prefix="roadshed-scratch-"))
        return str(self._folder / uuid.uuid4().hex)

    def discard(self, path: str) -> None:
        """Delete a file. On Windows, one that the engine has open is left to `clear`."""
        with contextlib.suppress(OSError):
            Path(path).unlink()

    def clear(self) -> None:
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)
        self._folder = None
