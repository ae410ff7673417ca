"""Messages between the plugin and the engine's process. Both sides import this module.

A message is a 4-byte length, that much JSON, and then the bytes of each numpy array in it. In the
JSON an array stands as ``{"$array": [dtype, shape]}``. Nothing in a message is ever executed.
"""

from __future__ import annotations

import dataclasses
import json
import struct
from typing import IO, Any, TypedDict

import numpy as np

_LENGTH = struct.Struct("<I")
_ARRAY = "$array"
#: The template of the error that tells of packages that do not load, which a repair may mend.
CANNOT_START = "The engine cannot start: {cause}"
#: The flag of a process that is started ahead of its job, and loads its packages meanwhile.
AHEAD = "--ahead"


class Text(TypedDict):
    """An error, a warning or a note, still to be translated."""

    template: str
    values: dict[str, str]


class Reply(TypedDict):
    """How a call ended. The trace is that of an error which the engine did not expect."""

    result: Any
    warnings: list[Text]
    notes: list[Text]
    error: Text | None
    trace: str


def send(stream: IO[bytes], message: object) -> None:
    """Write one message to a buffered stream. A dataclass goes as its fields."""
    arrays = []

    def set_aside(value: Any) -> Any:
        if isinstance(value, np.generic):
            return value.item()
        if dataclasses.is_dataclass(value) and not isinstance(value, type):
            return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
        if not isinstance(value, np.ndarray) or value.dtype.kind not in "biuf":
            raise TypeError(f"cannot send {type(value).__name__}")
        arrays.append(np.ascontiguousarray(value).reshape(-1))
        return {_ARRAY: [value.dtype.str, value.shape]}

    header = json.dumps(message, default=set_aside).encode()
    stream.write(_LENGTH.pack(len(header)) + header)
    for array in arrays:
        stream.write(array.view(np.uint8).data)
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    """Read one message from a buffered stream; raise EOFError once the other side is gone."""

    def read(size: int) -> bytes:
        data = stream.read(size)
        if len(data) < size:
            raise EOFError
        return data

    def bring_back(value: dict[str, Any]) -> Any:
        # Users' ids can be keys too, but never of a list that starts with a type.
        form = value.get(_ARRAY)
        if not (isinstance(form, list) and len(form) == 2 and isinstance(form[0], str)):
            return value
        kind, shape = np.dtype(form[0]), form[1]
        return np.frombuffer(read(kind.itemsize * int(np.prod(shape))), kind).reshape(shape)

    return json.loads(read(*_LENGTH.unpack(read(_LENGTH.size))), object_hook=bring_back)
