"""The folder of built files, which are named by a digest of what they were made from."""

from __future__ import annotations

import contextlib
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypedDict

from roadshed.engine.files import clear_drafts
from roadshed.engine.storage.container import SUFFIX, read_container
from roadshed.protocol.errors import InputError, warn

#: The cache drops the networks unused for longest once it holds more than this.
_CACHE_BYTES = 8 * 2**30
#: A folder without room for this much is full.
_PROBE_BYTES = 2**20


class Cached(TypedDict):
    """A built network's file, and whether it had to be built."""

    path: str
    built: bool


def in_cache(folder: str, digest: str, write: Callable[[Path], object]) -> Cached:
    """Return the cache's file for ``digest``, which ``write`` makes if it is not there whole."""
    path = Path(folder) / f"{digest[:24]}{SUFFIX}"
    if not _is_whole(path):
        path = usable_folder(folder) / path.name
    if _is_whole(path):
        with contextlib.suppress(OSError):  # only the cache's trimming goes by it
            os.utime(path)
        return {"path": str(path), "built": False}
    trim_cache(path.parent, SUFFIX)
    write(path)
    return {"path": str(path), "built": True}


def usable_folder(folder: str) -> Path:
    """Return ``folder``, made if need be, or a temporary one if it is read-only or full."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
        clear_drafts(Path(folder))
        with tempfile.TemporaryFile(dir=folder) as probe:
            probe.write(bytes(_PROBE_BYTES))
        return Path(folder)
    except OSError as error:
        cause = error.strerror
    try:
        spare = _spare_folder()
    except OSError:
        raise InputError("Cannot write {file}: {cause}", file=folder, cause=cause) from None
    warn(
        "Cannot write to the cache {folder}: {cause}. The temporary folder {other} is used instead",
        folder=folder,
        cause=cause,
        other=spare,
    )
    return spare


def _spare_folder() -> Path:
    """Return a private folder that outlasts this process, as its files must."""
    if sys.platform == "win32":  # where each user has a temporary folder
        (folder := Path(tempfile.gettempdir(), "roadshed-cache")).mkdir(exist_ok=True)
        return folder
    (folder := Path(tempfile.gettempdir(), f"roadshed-cache-{os.getuid()}")).mkdir(
        0o700, exist_ok=True
    )
    is_own = folder.lstat().st_uid == os.getuid() and not folder.is_symlink()
    return folder if is_own else Path(tempfile.mkdtemp(prefix="roadshed-cache-"))


def _is_whole(path: Path) -> bool:
    with contextlib.suppress(InputError):
        read_container(path)
        return True
    return False


def trim_cache(folder: Path, suffix: str, most: int | None = None) -> None:
    """Remove the files of one kind that have been unused for longest, if they take too much."""
    with contextlib.suppress(OSError):  # another process may be using or trimming it
        total = 0
        for path in sorted(folder.glob(f"*{suffix}"), key=os.path.getmtime, reverse=True):
            total += path.stat().st_size
            if total > (most or _CACHE_BYTES):
                path.unlink()
