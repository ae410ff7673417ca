"""Getting an OSM file into a form that osmium reads, and noting what osmium would overlook."""

from __future__ import annotations

import codecs
import io
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

from roadshed.engine.readers.limits import open_limited
from roadshed.protocol.errors import InputError

_CHUNK = 2**20
_PBF_MARK = b"\x0a\x09OSMHeader"
_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*>")
_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_DELETED = re.compile(r"""<(node|way|relation)(\s[^<]*?)?\saction\s*=\s*["']delete["'][^<]*""")
_ID = re.compile(r"""\sid\s*=\s*["'](-?[0-9]{1,19})["']""")
_REMARK = re.compile(r"<remark>\s*(runtime error[^<]{0,200})")


class Staged(NamedTuple):
    """An uncompressed file in osmium's format "pbf" or "osm"."""

    path: Path
    format: str
    #: What an editor has marked action="delete", as ("n" | "w" | "r", id).
    deleted: set[tuple[str, int]]
    #: For XML: about how many elements have a highway tag, which is a measure of progress.
    highways: int = 0


@contextmanager
def staged(path: Path) -> Iterator[Staged]:
    """Yield a PBF file as it is, and anything else as a temporary copy. Content tells which."""
    with open_limited(path) as stream:
        start = stream.read(256)
    with open_limited(path) as stream:
        is_pbf = start[4:].startswith(_PBF_MARK)
        if is_pbf and _is_uncompressed(path):
            # An absolute path, because osmium hands a name like "http:..." to curl.
            yield Staged(path.resolve(), "pbf", set())
            return
        with tempfile.TemporaryDirectory(prefix=f"roadshed-{os.getpid()}-") as folder:
            copy = Path(folder) / "data"
            with copy.open("wb") as target:
                if is_pbf:
                    shutil.copyfileobj(stream, target)
                found = (set(), 0) if is_pbf else _copy_xml(path, stream, _encoding(start), target)
            yield Staged(copy, "pbf" if is_pbf else "osm", *found)


def _is_uncompressed(path: Path) -> bool:
    with path.open("rb") as stream:
        return stream.read(64)[4:].startswith(_PBF_MARK)


def _encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if start.startswith((b"<\0", b"\0<")):
        return "utf-16-le" if start[0] else "utf-16-be"
    declared = _ENCODING.match(start)
    # A declaration that reads as ASCII is not UTF-16, whatever it says.
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return "utf-8-sig"


def _copy_xml(
    path: Path, source: BinaryIO, encoding: str, target: BinaryIO
) -> tuple[set[tuple[str, int]], int]:
    """Copy XML as UTF-8, and return the `Staged.deleted` and the `Staged.highways`."""
    deleted: set[tuple[str, int]] = set()
    try:
        text = io.TextIOWrapper(source, encoding)
        chunk = _DECLARATION.sub("", text.read(_CHUNK))
        if not chunk.lstrip().startswith("<"):
            raise InputError("{file} is not an OpenStreetMap file in XML or PBF", file=path)
        rest, highways = "", 0
        while chunk:
            target.write(chunk.encode())
            highways += chunk.count('"highway"') + chunk.count("'highway'")
            window = rest + chunk
            if remark := _REMARK.search(window):
                raise InputError(
                    "{file} is incomplete, as Overpass reported: {remark}",
                    file=path,
                    remark=remark[1].strip(),
                )
            if "delete" in window:
                for element in _DELETED.finditer(window):
                    if number := _ID.search(element[0]):
                        deleted.add((element[1][0], int(number[1])))
            # The overlap is longer than any start tag, so none is missed at a chunk's end.
            rest, chunk = window[-4096:], text.read(_CHUNK)
    except (UnicodeError, LookupError) as error:
        raise InputError(
            "{file} is neither PBF nor XML in {encoding}; if it is OpenStreetMap XML, save it "
            "as UTF-8",
            file=path,
            encoding=encoding.removesuffix("-sig").upper(),
        ) from error
    return deleted, highways
