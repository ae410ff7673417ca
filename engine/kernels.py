"""The decorators for compiled code, and the cache that keeps it.

numba's own cache misses edits to a helper or constant in another file. Each module's kernels are
therefore cached in a folder named after the source of that module and of every module of ours
that it imports, directly or not. It also ignores ``NUMBA_BOUNDSCHECK``, so kernels that check their
indices have a cache of their own.
"""

from __future__ import annotations

import functools
import hashlib
import re
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.environment import Environment
from numba.core.runtime import rtsys

from roadshed.engine.files import cache_folder
from roadshed.protocol.errors import warn

# Casts for kernels, typed as the plain integers that they are there. An unsigned index spares the
# check for negative ones.
i32, i64, u32, u64 = cast("list[Callable[[Any], int]]", [np.int32, np.int64, np.uint32, np.uint64])

_Function = TypeVar("_Function", bound=Callable[..., Any])
_PACKAGE = Path(__file__).resolve().parents[1]
_IMPORT = re.compile(r"^from roadshed\.([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)


def kernel(function: _Function) -> _Function:
    """Compile ``function`` on first use. It is cached, and runs without the GIL."""
    return _compiled(function, is_lean=False)


def lean_kernel(function: _Function) -> _Function:
    """Compile a kernel that neither makes nor returns an array, and so counts no references.

    Counting them for each array in a named tuple takes longer than a short helper's own work.
    """
    return _compiled(function, is_lean=True)


def _compiled(function: _Function, *, is_lean: bool) -> _Function:
    # Options that are left unsaid would be taken from whichever kernel calls this one first.
    options = {"_nrt": not is_lean, "forceinline": False}
    compiled = numba.njit(nogil=True, error_model="numpy", **options)(function)
    if not numba.config.DISABLE_JIT and _is_usable(_cache_of(function.__code__.co_filename)):
        compiled._cache = _Cache(function)
    return cast("_Function", compiled)


class _Locator:
    """Tells numba where a kernel is kept.

    The folder's name stands for the source, so neither the path nor the date of the file counts.
    An update of the plugin thus keeps the kernels that it does not change.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._code = function.__code__

    @classmethod
    def from_function(cls, function: Callable[..., Any], _path: str) -> _Locator:
        return cls(function)

    def get_cache_path(self) -> str:
        return str(_cache_of(self._code.co_filename))

    def ensure_cache_path(self) -> None:
        Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> int:
        return 0

    def get_disambiguator(self) -> str:
        return str(self._code.co_firstlineno)


class _Storing(CompileResultCacheImpl):
    """What numba stores of a kernel, and where."""

    _locator_classes = (_Locator,)

    def reduce(self, result: Any) -> Any:
        # numba lists the module of every helper that went into the machine code, and imports them
        # all to load it: scipy's linear algebra for `searchsorted`, say. Only those that keep
        # Python objects for the code to use are needed.
        *parts, helpers = super().reduce(result)
        if isinstance(helpers, tuple) and all(isinstance(own, Environment) for own in helpers):
            helpers = tuple(own for own in helpers if own.consts)
        return *parts, helpers


class _Cache(FunctionCache):
    """numba's cache, except that a full disk or a file cut short costs only time."""

    _impl_class = _Storing

    def load_overload(self, signature: Any, context: Any) -> Any:
        # numba would first import all that it can compile, which takes a quarter of a second.
        # Machine code needs only the runtime.
        with suppress(Exception):
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged file can raise almost anything as it is loaded
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, *arguments: Any) -> None:
        try:
            super().save_overload(*arguments)
        except OSError as error:
            _warn_once(cache_folder(), error.strerror)


@functools.cache
def _is_usable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        _warn_once(cache_folder(), error.strerror)
        return False
    return True


@functools.cache
def _warn_once(folder: Path, cause: str) -> None:
    warn(
        "Cannot write to the cache {folder}: {cause}. Each run compiles anew and is slow, "
        "until ROADSHED_CACHE names a folder with room",
        folder=folder,
        cause=cause,
    )


def inline(function: _Function) -> _Function:
    """Mark a small helper of kernels, as lean as a `lean_kernel`, to be compiled into each caller.

    LLVM does that. numba's own inlining would count references to the arguments in the caller's
    loop, and made a sweep four times slower.
    """
    compiled = numba.njit(forceinline=True, _nrt=False, error_model="numpy")(function)
    return cast("_Function", compiled)


def specialised(function: _Function, *example: object) -> _Function:
    """Return a kernel's machine code for arguments of exactly the example's types.

    Calling it skips numba's check of the types, which takes longer than a short kernel does.
    """
    if numba.config.DISABLE_JIT:
        return function
    return cast("Any", function).compile(tuple(map(numba.typeof, example)))


@functools.cache
def _cache_of(source: str) -> Path:
    module = Path(source).resolve()
    reached, waiting = {module}, [module]
    while waiting:
        found = _read(waiting.pop())[1] - reached
        reached |= found
        waiting.extend(found)
    digest = hashlib.sha256(b"".join(sorted(_read(path)[0] for path in reached)))
    kind = "checked-kernels" if numba.config.BOUNDSCHECK else "kernels"
    return cache_folder() / kind / digest.hexdigest()[:16]


@functools.cache
def _read(module: Path) -> tuple[bytes, frozenset[Path]]:
    """Return a module's source, and the files of our modules that it imports."""
    source = module.read_bytes()
    candidates = set()
    for dotted, names in _IMPORT.findall(source.decode()):
        candidates.add(dotted)
        candidates.update(f"{dotted}.{name}" for name in re.findall(r"\w+", names))
    return source, frozenset(filter(None, map(_file_of, candidates)))


@functools.cache
def _file_of(dotted: str) -> Path | None:
    """Return the file of one of our modules, or None if the name is of something else."""
    base = _PACKAGE.joinpath(*dotted.split("."))
    return next(filter(Path.is_file, (base.with_suffix(".py"), base / "__init__.py")), None)
