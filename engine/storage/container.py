"""The layout of a ``.roadshed`` file: a JSON header and named arrays, each with a checksum."""

from __future__ import annotations

import json
import mmap
import os
import struct
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from roadshed.engine.arrays import Array
from roadshed.engine.files import atomic_output
from roadshed.engine.progress import Progress, silent
from roadshed.protocol.errors import InputError

SUFFIX = ".roadshed"
VERSION = 2
_MAGIC = b"ROADSHED"
#: The magic, the format's version, and the header's length and CRC-32.
_PREAMBLE = struct.Struct("<8sIII")
_ALIGNMENT = 64
#: So many bytes go to the disk at a time. Not even a kill ends a process that waits for it.
_PIECE = 2**25


class Container(NamedTuple):
    """What a file holds. The arrays are read-only views of the mapped file."""

    facts: dict[str, Any]
    arrays: dict[str, Array]
    #: Eight hex digits that change with any of the file's content.
    fingerprint: str


def write_container(
    path: Path, facts: Mapping[str, Any], arrays: Mapping[str, Array], progress: Progress = silent
) -> None:
    """Write the file whole or not at all."""
    entries, blocks, offset = {}, [], 0
    for name, array in arrays.items():
        little = np.ascontiguousarray(array, array.dtype.newbyteorder("<"))
        block = little.reshape(-1).view(np.uint8).data
        entries[name] = {
            "dtype": little.dtype.str,
            "shape": little.shape,
            "offset": offset,
            "crc32": zlib.crc32(block),
        }
        blocks.append(block)
        offset = _aligned(offset + len(block))
    header = json.dumps({"facts": facts, "arrays": entries}).encode()
    with atomic_output(path) as draft, draft.open("wb") as stream:
        stream.write(_PREAMBLE.pack(_MAGIC, VERSION, len(header), zlib.crc32(header)) + header)
        synced = 0
        for block in blocks:
            stream.write(bytes(-stream.tell() % _ALIGNMENT))
            for low in range(0, len(block), _PIECE):
                stream.write(block[low : low + _PIECE])
                if stream.tell() - synced >= _PIECE:
                    stream.flush()
                    os.fsync(stream.fileno())
                    synced = stream.tell()
                    progress("Saving the network", min(1.0, synced / offset))


def read_container(path: Path) -> Container:
    """Map the file, and check all of it."""
    try:
        with path.open("rb") as stream:
            if stream.read(len(_MAGIC)) != _MAGIC:
                raise InputError("{file} is not a Roadshed network file", file=path)
            data = _content(stream)
    except OSError as error:
        raise InputError("Cannot read {file}: {cause}", file=path, cause=error.strerror) from error

    def block(start: int, size: int, checksum: int | None = None) -> memoryview:
        if start + size > len(data):
            raise InputError("{file} is cut short; copy or build it again", file=path)
        if checksum is not None and zlib.crc32(data[start : start + size]) != checksum:
            raise damaged(path)
        return data[start : start + size]

    _, version, header_size, checksum = _PREAMBLE.unpack(block(0, _PREAMBLE.size))
    if version > VERSION:
        raise InputError(
            "{file} has format version {version}; update Roadshed to open it",
            file=path,
            version=version,
        )
    start, arrays = _aligned(_PREAMBLE.size + header_size), {}
    try:
        header = json.loads(bytes(block(_PREAMBLE.size, header_size, checksum)))
        for name, entry in header["arrays"].items():
            kind = np.dtype(entry["dtype"])
            size = kind.itemsize * int(np.prod(entry["shape"]))
            content = block(start + entry["offset"], size, entry["crc32"])
            arrays[name] = np.frombuffer(content, kind).reshape(entry["shape"])
        return Container(header["facts"], arrays, f"{checksum:08x}")
    except InputError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise damaged(path) from error


def _content(stream: BinaryIO) -> memoryview:
    """Map the file. On Windows it is read, as a mapped file could not be built again there."""
    if os.name == "nt":
        stream.seek(0)
        return memoryview(stream.read())
    return memoryview(mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ))


def damaged(path: Path) -> InputError:
    """Return the error for a file whose content does not add up."""
    return InputError("{file} is damaged; copy or build it again", file=path)


def _aligned(offset: int) -> int:
    return offset + -offset % _ALIGNMENT
