"""Handing a PBF file to osmium in pieces, and finding the one damage that it does not survive.

osmium does not tell how far it has read, which the pieces do. It keeps tags as C strings, so a zero
byte inside one makes it read past the end. Any other damage is left for osmium to report.
"""

from __future__ import annotations

import io
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

#: The format's limits on a block's header and on its data.
_MAX_HEADER, _MAX_BLOCK = 2**16, 2**25
_PIECE = 2**20
_UNREADABLE = (IndexError, KeyError, TypeError, zlib.error)


def pieces(path: Path) -> Iterator[tuple[bytes, float]]:
    """Yield PBF files that together hold the same elements, each with the share before it."""
    size = path.stat().st_size
    with path.open("rb") as stream:
        header, done = _block(stream), 0.0
        while True:
            blocks, limit = [header], stream.tell() + _PIECE
            while stream.tell() < limit and (block := _block(stream)):
                blocks.append(block)
            yield b"".join(blocks), done
            if (done := stream.tell() / size) >= 1 or len(blocks) == 1:
                return


def _block(stream: BinaryIO) -> bytes:
    """Read a block with its header, or all that is left if its end cannot be told."""
    start = stream.read(4)
    with suppress(*_UNREADABLE):
        if 0 < (size := int.from_bytes(start, "big")) <= _MAX_HEADER:
            start += stream.read(size)
            if (size := dict(_fields(start[4:]))[3]) <= _MAX_BLOCK:
                return start + stream.read(size)
    return start + stream.read()


def has_zero_in_text(data: bytes) -> bool:
    """Tell whether a string of any block holds a zero byte."""
    with io.BytesIO(data) as stream, suppress(*_UNREADABLE):
        while 0 < (size := int.from_bytes(stream.read(4), "big")) <= _MAX_HEADER:
            header = dict(_fields(stream.read(size)))
            blob = dict(_fields(stream.read(min(header[3], _MAX_BLOCK))))
            if header[1] != b"OSMData":
                continue
            table = _string_table(blob)
            # The first string is empty, and its length is the only zero in a sound table.
            if table.count(0) > table.startswith(b"\x0a\0") and any(
                0 in text for _, text in _fields(table)
            ):
                return True
    return False


def _string_table(blob: dict[int, Any]) -> bytes:
    if 1 in blob:
        block = blob[1]
    else:  # Writers put the table first, and then no more need be unpacked.
        start = zlib.decompressobj().decompress(blob[3], 16)
        size, at = _varint(start, 1) if start[0] == 0x0A else (_MAX_BLOCK, 0)
        block = zlib.decompressobj().decompress(blob[3], min(at + size, _MAX_BLOCK))
    return next((value for number, value in _fields(block) if number == 1), b"")


def _fields(message: bytes) -> Iterator[tuple[int, Any]]:
    """Yield the number and the value of a protocol buffer's integers and byte strings."""
    at = 0
    while at < len(message):
        key, at = _varint(message, at)
        value, at = _varint(message, at)
        if key & 7 == 2:
            yield key >> 3, message[at : at + value]
            at += value
        else:
            yield key >> 3, value


def _varint(data: bytes, at: int) -> tuple[int, int]:
    value = 0
    for size, byte in enumerate(data[at : at + 10]):
        value |= (byte & 0x7F) << 7 * size
        if byte < 0x80:
            return value, at + size + 1
    raise IndexError(at)
