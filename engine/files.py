"""Where caches go, and writing files whole or not at all."""

from __future__ import annotations

import ctypes
import os
import platform
import re
import shutil
import sys
import threading
import time
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from roadshed.engine.threads import meanwhile
from roadshed.protocol.errors import InputError

#: The plugin's data files, such as travel profiles.
RESOURCES = Path(__file__).parents[1] / "resources"
#: pyogrio reads a path with one of these as a URL or an archive, and opens something else.
URL_MARKS = re.compile(r"[!;?#]")
#: A process id means something only on the computer that gave it out, and folders are shared.
_HOST = f"{zlib.crc32(platform.node().encode(errors='replace')):08x}"
_DRAFT = re.compile(r"\.roadshed-draft-(\d{1,9})-.*?(?:@([0-9a-f]{8}))?", re.DOTALL)
_ABANDONED_SECONDS = 7 * 24 * 3600
_SYNC_SECONDS = 0.3


def cache_folder() -> Path:
    """Return the folder for what can be made again: ``ROADSHED_CACHE``, or the user's cache."""
    if chosen := os.environ.get("ROADSHED_CACHE"):
        return Path(chosen)
    if sys.platform == "win32":
        base = Path(os.environ.get("LOCALAPPDATA") or Path.home())
    elif sys.platform == "darwin":
        base = Path.home() / "Library" / "Caches"
    else:
        base = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return base / "roadshed"


@contextmanager
def atomic_output(path: Path) -> Iterator[Path]:
    """Yield a draft path of the same name; on success the draft and its sidecars replace ``path``.

    The draft's folder carries the process id, so whoever kills this process can remove it.
    """
    folder = path.parent / f".roadshed-draft-{os.getpid()}-{path.name[-48:]}@{_HOST}"
    try:
        if path.is_dir():
            raise InputError("Cannot write {file}: it is a folder", file=path)
        folder.mkdir(exist_ok=True)
        with _syncing(folder / path.name):
            yield folder / path.name
        drafts = sorted(folder.iterdir())
        for draft in drafts:  # all reach the disk before any replaces its forerunner
            with draft.open("rb+") as stream:
                os.fsync(stream.fileno())
        for draft in drafts:
            with suppress(OSError):  # a private file stays private
                shutil.copymode(path.parent / draft.name, draft)
            draft.replace(path.parent / draft.name)
    except OSError as error:
        raise InputError(
            "Cannot write {file}: {cause}", file=path, cause=error.strerror or error
        ) from error
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def _syncing(draft: Path) -> Iterator[None]:
    """Send a draft to the disk as it grows. Not even a kill ends a long wait for that."""
    is_over = threading.Event()

    def sync() -> None:
        # On Windows, holding the file would keep its writer from replacing it.
        while os.name == "posix" and not is_over.wait(_SYNC_SECONDS):
            with suppress(FileNotFoundError), draft.open("rb") as stream:
                os.fsync(stream.fileno())

    wait = meanwhile(sync)
    try:
        yield
    finally:
        is_over.set()
        wait()  # which raises, since a failure is told to only one fsync


def clear_drafts(folder: Path) -> None:
    """Remove the drafts of processes that were killed. Those of other computers get a week."""
    with suppress(OSError):
        for draft in folder.glob(".roadshed-draft-*"):
            if not (named := _DRAFT.fullmatch(draft.name)):
                continue
            is_dead = named[2] in (None, _HOST) and not _is_running(int(named[1]))
            if is_dead or time.time() - draft.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(draft, ignore_errors=True)


def _is_running(pid: int) -> bool:
    if sys.platform == "win32":  # where os.kill would end the process
        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        if handle := kernel.OpenProcess(0x1000, False, pid):  # only to ask about it
            kernel.CloseHandle(handle)
        return bool(handle) or ctypes.get_last_error() != 87  # 87: there is no such process
    try:
        os.kill(pid, 0)
    except OSError as error:
        return not isinstance(error, ProcessLookupError)
    return True


def check_target(path: str | Path, suffixes: Sequence[str]) -> Path:
    """Return ``path``, or raise if it has none of ``suffixes`` or plainly cannot be written."""
    path = Path(path)
    if path.suffix.lower() not in suffixes:
        raise InputError(
            "Cannot write {file}: its name must end in {suffixes}",
            file=path,
            suffixes=", ".join(suffixes),
        )
    try:
        if path.is_dir():
            raise InputError("Cannot write {file}: it is a folder", file=path)
        if not path.parent.is_dir():
            raise InputError("Cannot write {file}: its folder does not exist", file=path)
    except OSError as error:
        raise InputError("Cannot write {file}: {cause}", file=path, cause=error.strerror) from error
    if not os.access(path.parent, os.W_OK):
        raise InputError("Cannot write {file}: its folder is read-only", file=path)
    if path.exists() and not os.access(path, os.W_OK):
        raise InputError("Cannot write {file}: it is read-only", file=path)
    return path
