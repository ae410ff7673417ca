"""The engine's process: it answers the plugin's requests over its standard pipes.

On starting, it sends its process id. A request is a `Call` of a public function of the engine,
which is also given ``session`` and ``progress`` if it takes them. Any number of (stage, share done)
pairs precede the one `wire.Reply`.
"""

from __future__ import annotations

import contextlib
import dataclasses
import functools
import gc
import importlib
import inspect
import os
import queue
import re
import sys
import threading
import traceback
import types
import typing
import warnings
from collections.abc import Callable
from typing import IO, Any

from roadshed.protocol import wire
from roadshed.protocol.calls import Call
from roadshed.protocol.errors import InputError, InputNote, InputWarning, collected_notes

_FUNCTION = re.compile(r"([a-z]\w*\.){0,2}[a-z]\w*")
#: What most jobs need, and takes a second to load.
_LIKELY = ("roadshed.engine.handover.export", "geopandas", "pyogrio")


def main() -> None:
    """Serve requests until the plugin closes the pipe."""
    # Keep the pipes to ourselves: a library's stray print goes to the log instead.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    gc.set_threshold(200_000)  # looking for garbage as the libraries load costs a fifth more
    if sys.platform == "linux":
        import fcntl

        with contextlib.suppress(OSError):  # a frame then takes two turns, not twenty-five
            fcntl.fcntl(replies, fcntl.F_SETPIPE_SZ, 2**20)
    waiting: queue.SimpleQueue[Call[object]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, waiting), daemon=True).start()
    wire.send(replies, os.getpid())
    for module in _LIKELY if wire.AHEAD in sys.argv else ():
        with contextlib.suppress(Exception):  # the request that needs it will say what is wrong
            importlib.import_module(module)
    while True:
        wire.send(replies, _answer(waiting.get(), replies))


def _listen(requests: IO[bytes], waiting: queue.SimpleQueue[Call[object]]) -> None:
    """Read requests. This thread sees QGIS go even in the middle of a long job."""
    try:
        while True:
            waiting.put(Call(**wire.receive(requests)))
    finally:
        os._exit(0)


def _answer(call: Call[object], replies: IO[bytes]) -> wire.Reply:
    try:
        with warnings.catch_warnings(record=True) as caught, collected_notes() as notes:
            warnings.simplefilter("always", InputWarning)
            function = _function(call.function)
            hints = _hints(function)
            arguments = {name: _typed(hints[name], value) for name, value in call.arguments.items()}
            if "progress" in hints:
                arguments["progress"] = lambda stage, done: wire.send(replies, (stage, done))
            if "session" in hints:
                arguments["session"] = _session(hints["session"])
            result = function(**arguments)
    except InputError as error:
        return _failure(error)
    except MemoryError:
        return _failure(InputError("The engine ran out of memory"))
    except Exception as error:
        fault = InputError("The engine failed: {cause}", cause=repr(error))
        if _is_a_package_at_fault(error):
            fault = InputError(wire.CANNOT_START, cause=error)
        return _failure(fault, traceback.format_exc())
    warned = [_text(w.message) for w in caught if isinstance(w.message, InputWarning)]
    noted = list(map(_text, notes))
    return {"result": result, "warnings": warned, "notes": noted, "error": None, "trace": ""}


def _is_a_package_at_fault(error: Exception) -> bool:
    """Tell whether another's package is missing, or raised while it was being loaded."""
    if isinstance(error, ImportError):
        return not (error.name or "").startswith("roadshed")
    return any(
        frame.f_code.co_name == "<module>" and "site-packages" in frame.f_code.co_filename
        for frame, _ in traceback.walk_tb(error.__traceback__)
    )


def _failure(error: InputError, trace: str = "") -> wire.Reply:
    return {"result": None, "warnings": [], "notes": [], "error": _text(error), "trace": trace}


def _text(message: InputError | InputWarning | InputNote) -> wire.Text:
    return {"template": message.template, "values": message.values}


@functools.cache
def _function(name: str) -> Callable[..., object]:
    """Return a public function of the engine, and nothing that a module merely imports."""
    if _FUNCTION.fullmatch(name):
        module, _, last = f"roadshed.engine.{name}".rpartition(".")
        function = getattr(importlib.import_module(module), last)
        if inspect.isfunction(function) and function.__module__ == module:
            return function
    raise ValueError(f"{name} is no public function of the engine")


@functools.cache
def _session(kind: type) -> object:
    return kind()


def _typed(hint: Any, value: Any) -> Any:
    """Return a JSON value with the dataclasses and named tuples that ``hint`` names rebuilt."""
    if not (isinstance(value, list | dict) and _has_records(hint)):
        return value
    if isinstance(hint, type) and not typing.get_args(hint):
        hints = _hints(hint)
        fields = value.items() if isinstance(value, dict) else zip(hints, value, strict=True)
        return hint(**{name: _typed(hints[name], item) for name, item in fields})
    inner = next(filter(_has_records, typing.get_args(hint)))
    if type(None) in typing.get_args(hint) or isinstance(hint, types.UnionType):
        return _typed(inner, value)
    if isinstance(value, dict):
        return {key: _typed(inner, item) for key, item in value.items()}
    return [_typed(inner, item) for item in value]


@functools.cache
def _has_records(hint: Any) -> bool:
    is_record = dataclasses.is_dataclass(hint) or hasattr(hint, "_fields")
    return is_record or any(map(_has_records, typing.get_args(hint)))


_hints = functools.cache(typing.get_type_hints)
