"""Where caches go, and writing files whole or not at all."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from roadshed.engine.errors import InputError

#: The plugin's data files, such as travel profiles.
RESOURCES = Path(__file__).parents[1] / "resources"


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
    folder = path.parent / f".roadshed-draft-{os.getpid()}-{path.name[-64:]}"
    try:
        if path.is_dir():
            raise InputError("Cannot write {file}: it is a folder", file=path)
        folder.mkdir(exist_ok=True)
        yield folder / path.name
        for draft in sorted(folder.iterdir()):
            with draft.open("rb+") as stream:
                os.fsync(stream.fileno())
            draft.replace(path.parent / draft.name)
    except OSError as error:
        raise InputError(
            "Cannot write {file}: {cause}", file=path, cause=error.strerror or error
        ) from error
    finally:
        shutil.rmtree(folder, ignore_errors=True)
