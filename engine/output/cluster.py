"""Making a table's batches on a Dask cluster, as Parquet parts in a folder that all can reach.

The parts that exist are the record of what is done: each appears whole or not at all, and is the
same whoever writes it. Names that start with ``_`` or ``.`` are not data to a Parquet reader.
"""

from __future__ import annotations

import contextlib
import copy
import functools
import hashlib
import json
import shutil
from collections.abc import Callable
from concurrent.futures import CancelledError
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from roadshed.engine.arrays import Array
from roadshed.engine.files import atomic_output
from roadshed.engine.index.areas import AreaIndex, Areas
from roadshed.engine.index.closures import ClosedIndex, Closures
from roadshed.engine.index.index import Index
from roadshed.engine.network.areas import Effects
from roadshed.engine.output import write_table
from roadshed.engine.output.batches import Batches, Question
from roadshed.engine.progress import Progress, silent
from roadshed.engine.storage.index_file import contents_of, load_index, save_index
from roadshed.protocol.errors import InputError

if TYPE_CHECKING:
    from roadshed.engine.places.placing import Placed

#: Closed areas, and the edges of closed roads, in the order in which they were applied.
_Changes = list[Effects | Array]
_VERSION = 1
_MANIFEST, _NETWORK, _SUCCESS = "_roadshed.json", "_network.roadshed", "_SUCCESS"
#: Batches that the scheduler holds at once, for each thread of the cluster.
_QUEUED = 4
#: In a worker: the last job's digest, and what answers its batches.
_prepared: dict[str, Callable[[Placed], pd.DataFrame]] = {}


def write_parts(
    make: Callable[[], Batches], output: str, scheduler: str, progress: Progress = silent
) -> dict[str, int]:
    """Write the parts that the folder ``output`` lacks. Return how many there are, and are new."""
    folder = Path(output).absolute()
    if not folder.parent.is_dir() or folder.is_file():
        raise InputError("Cannot write {file}: it must be a folder, new or of parts", file=output)
    with _connect(scheduler) as client:
        batches = make().with_fixed_types()
        slices = batches.slices()
        digest = _digest(batches, slices[0].stop)
        _claim(folder, {"version": _VERSION, "inputs": digest, "parts": len(slices)})
        parts = {folder / f"part-{number:08}.parquet": rows for number, rows in enumerate(slices)}
        missing = {path: rows for path, rows in parts.items() if not path.exists()}
        if missing:
            (folder / _SUCCESS).unlink(missing_ok=True)
            save_index(_unclosed(batches.index)[0], folder / _NETWORK)
            _compute(client, batches, missing, digest, progress)
    for draft in folder.glob(".roadshed-draft-*"):  # of workers that were killed
        shutil.rmtree(draft, ignore_errors=True)
    with contextlib.suppress(OSError):  # Windows keeps a file that a worker has mapped
        (folder / _NETWORK).unlink(missing_ok=True)
    (folder / _SUCCESS).touch()
    return {"parts": len(parts), "written": len(missing)}


def _connect(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask: install roadshed[cluster]") from None
    if not scheduler.strip():  # Dask would look for an address elsewhere
        raise InputError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    try:
        return Client(scheduler, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            "Cannot reach the Dask scheduler {address}: {cause}", address=scheduler, cause=error
        ) from error


def _unclosed(index: Index) -> tuple[Index, _Changes]:
    """Return the index that a file can hold, and what a worker must close and slow in it."""
    changes: _Changes = []
    while isinstance(index, ClosedIndex):
        new, old = index.network, index.original.network
        if isinstance(index, AreaIndex):  # the points on its ground have been left out already
            changes.insert(0, index.effects._replace(ground=None))
        else:
            is_closed = (new.forward != old.forward) | (new.backward != old.backward)
            changes.insert(0, np.flatnonzero(is_closed))
        index = index.original
    return index, changes


def _digest(batches: Batches, step: int) -> str:
    """Return what changes with anything that the parts depend on."""
    digest = hashlib.sha256()

    def add(value: Any) -> None:
        if isinstance(value, (tuple, list)):
            digest.update(f"[{len(value)}".encode())
            for item in value:
                add(item)
        elif isinstance(value, pd.DataFrame):
            add([(name, str(column.dtype), column.array) for name, column in value.items()])
        elif isinstance(value, pd.api.extensions.ExtensionArray):
            digest.update(repr(value.to_numpy(object).tolist()).encode())
        elif isinstance(value, np.ndarray):
            digest.update(f"{value.dtype}{value.shape}".encode() + value.tobytes())
        else:
            digest.update(json.dumps(value).encode() + b",")

    index, changes = _unclosed(batches.index)
    network = list(contents_of(index)[1].values())
    add([network, index.network.about.scale, batches.question, batches.points, step, *changes])
    return digest.hexdigest()


def _claim(folder: Path, manifest: dict[str, Any]) -> None:
    """Make the folder this job's, unless it holds anything else."""
    try:
        folder.mkdir(exist_ok=True)
        if all(path.name.startswith(".") for path in folder.iterdir()):
            with atomic_output(folder / _MANIFEST) as draft:
                draft.write_text(json.dumps(manifest))
    except OSError as error:
        raise InputError(
            "Cannot write {file}: {cause}", file=folder, cause=error.strerror
        ) from error
    with contextlib.suppress(OSError, ValueError):
        if json.loads((folder / _MANIFEST).read_text()) == manifest:
            return
    raise InputError(
        "{file} holds other files, or parts made from other inputs or options; "
        "name another folder, or empty it",
        file=folder,
    )


def _compute(
    client: Any, batches: Batches, missing: dict[Path, slice], digest: str, progress: Progress
) -> None:
    from distributed import KilledWorker, as_completed

    # A task, unlike scattered data, is computed again if the worker that held it dies. Arguments
    # go in a partial because Dask would search tuples for tasks.
    shared = batches.question, _unclosed(batches.index)[1]
    job = client.submit(functools.partial(copy.copy, shared), pure=False)
    futures = (
        client.submit(
            functools.partial(_write_part, path, digest, batches.points.take(rows)),
            job,
            key=f"roadshed-{path.stem}-{job.key}",
        )
        for path, rows in missing.items()
    )
    queued = _QUEUED * max(4, sum(client.nthreads().values()))
    running = as_completed(list(islice(futures, queued)), loop=client.loop)
    try:
        for done, future in enumerate(running, 1):
            future.result()
            running.update(list(islice(futures, 1)))
            progress("Finding costs", done / len(missing))
    except (KilledWorker, CancelledError, OSError) as error:
        raise InputError(
            "The cluster failed: {cause}. Run the same command again to resume", cause=repr(error)
        ) from error


def _write_part(path: Path, digest: str, points: Placed, job: tuple[Question, _Changes]) -> None:
    """Run in a worker."""
    if (answer := _prepared.get(digest)) is None:
        if not path.with_name(_NETWORK).exists():
            raise InputError(
                "A worker cannot see {file}; it must be a folder that all machines share",
                file=path.parent,
            )
        _prepared.clear()
        (question, changes), index = job, load_index(path.with_name(_NETWORK))
        for own in changes:
            index = (
                Areas(index).index_with(own)
                if isinstance(own, Effects)
                else Closures(index).close(own)
            )
        answer = _prepared[digest] = question.prepare(index)
    write_table(path, answer(points))
