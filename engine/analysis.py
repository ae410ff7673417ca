"""The analyses in Python: an index and frames in, frames out.

Each takes the command's flags as keywords, with underscores. Places may be DataFrames,
GeoDataFrames in any CRS, or files. Results have the command's columns, and are in WGS 84.
"""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable, Iterator
from typing import Any, Concatenate, ParamSpec, TypeVar

import pandas as pd

from roadshed.engine.calibration import analysis as _calibration
from roadshed.engine.dispatch import analysis as _dispatch
from roadshed.engine.districts import analysis as _districts
from roadshed.engine.districts import locate as _locate
from roadshed.engine.index.index import Index
from roadshed.engine.nearest import analysis as _nearest
from roadshed.engine.nearest import matrix as _matrix
from roadshed.engine.output.columns import decoded, unpacked
from roadshed.engine.places.preparing import prepared
from roadshed.engine.places.site_fields import with_named_sites
from roadshed.engine.places.tables import load_tables
from roadshed.engine.places.units import in_units
from roadshed.engine.regions import analysis as _regions
from roadshed.engine.regions import areas as _areas
from roadshed.protocol.analyses import Analysis
from roadshed.protocol.analyses.calibration import Calibrate, Calibration
from roadshed.protocol.analyses.dispatch import Dispatch
from roadshed.protocol.analyses.districts import Districts, Locate
from roadshed.protocol.analyses.nearest import Matrix, Nearest
from roadshed.protocol.analyses.regions import Regions, ServiceAreas
from roadshed.protocol.effects import warn_of_options, warn_of_read_options
from roadshed.protocol.errors import InputError
from roadshed.protocol.places import Places
from roadshed.protocol.sources import NetworkSource

__all__ = [
    "calibrate",
    "dispatch",
    "districts",
    "locate",
    "matrix",
    "matrix_batches",
    "nearest",
    "nearest_batches",
    "regions",
    "service_areas",
]

_Options = ParamSpec("_Options")
_Asked = TypeVar("_Asked", bound=Analysis)
_Result = TypeVar("_Result")


def _public(
    name: str, declaration: Callable[_Options, _Asked], compute: Callable[[_Asked, Index], _Result]
) -> Callable[Concatenate[Index, _Options], _Result]:
    """Return a function whose signature, types and help are those of the declaration."""
    declared: Any = declaration
    signature = _signature(declared)

    def function(*arguments: Any, **keywords: Any) -> Any:
        given = signature.bind(*arguments, **keywords).arguments
        if not isinstance(index := given.pop("index"), Index):
            raise InputError("An analysis needs an index; make one with build_index(network)")
        (asked := declared(**given)).check()
        warn_of_options(asked)
        asked = load_tables(asked)
        result = with_named_sites(asked, compute(*prepared(asked, index)))
        if not isinstance(result, tuple):
            return result
        return type(result)(*(_tidy(field, index) for field in result))

    function.__name__ = function.__qualname__ = name
    function.__doc__ = _help(declared)
    function.__signature__ = signature  # type: ignore[attr-defined]
    return function


def _signature(declaration: type[Analysis]) -> inspect.Signature:
    argument, types = inspect.Parameter, inspect.signature(declaration).parameters
    listed = [argument("index", argument.POSITIONAL_OR_KEYWORD, annotation="Index")]
    for own in declaration.parameters():
        kind = argument.KEYWORD_ONLY if own.kw_only else argument.POSITIONAL_OR_KEYWORD
        default = argument.empty if own.is_required else own.default
        listed.append(types[own.name].replace(kind=kind, default=default))
    listed.append(types["progress"].replace(kind=argument.KEYWORD_ONLY))
    return inspect.Signature(sorted(listed, key=lambda own: own.kind))


def _help(declaration: type[Analysis]) -> str:
    options = "\n".join(f"{own.name}: {own.described()}" for own in declaration.parameters())
    return "\n\n".join([*declaration.about, options])


def _tidy(value: Any, index: Index) -> Any:
    """Number a frame's rows from 0, and leave it the roads' credit as its only attribute."""
    if isinstance(value, pd.DataFrame):
        value = decoded(unpacked(value)).reset_index(drop=True)
        value.attrs = {"credit": index.network.about.credit}
    return value


def _batches(
    compute: Callable[[_Asked, Index], tuple[Any, ...]],
) -> Callable[[_Asked, Index], Iterator[pd.DataFrame]]:
    def frames(asked: _Asked, index: Index) -> Iterator[pd.DataFrame]:
        return (_tidy(frame, index) for frame in compute(asked, index)[0].frames(asked.progress))

    return frames


def _whole(
    compute: Callable[[_Asked, Index], tuple[Any, ...]],
) -> Callable[[_Asked, Index], pd.DataFrame]:
    return lambda asked, index: pd.concat(_batches(compute)(asked, index), ignore_index=True)


nearest = _public("nearest", Nearest, _whole(_nearest.nearest))
matrix = _public("matrix", Matrix, _whole(_matrix.matrix))
#: The same rows, a frame at a time, for results that are too large for memory.
nearest_batches = _public("nearest_batches", Nearest, _batches(_nearest.nearest))
matrix_batches = _public("matrix_batches", Matrix, _batches(_matrix.matrix))
regions = _public("regions", Regions, _regions.regions)
service_areas = _public("service_areas", ServiceAreas, _areas.service_areas)
dispatch = _public("dispatch", Dispatch, _dispatch.dispatch)
districts = _public("districts", Districts, _districts.districts)
locate = _public("locate", Locate, _locate.locate)


def calibrate(source: str | os.PathLike[str], trips: Places, **options: Any) -> Calibration:
    """Fit a travel profile to observed trips. The result's ``profile`` is the text of its file.

    ``source`` is an OpenStreetMap file and not an index, which keeps only finished times.
    ``options`` are the command's flags, also those for the network, such as ``mode="emergency"``.
    """
    if not isinstance(source, (str, os.PathLike)):
        raise InputError("Calibration needs the path of an OpenStreetMap file as its network")
    own = {"progress", *(option.name for option in Calibrate.parameters())}
    asked = Calibrate(trips=trips, **{name: options.pop(name) for name in own & set(options)})
    asked.check()
    warn_of_options(asked)
    warn_of_read_options(source, {"cost": "time", **options})
    roads = NetworkSource(os.fspath(source), options)
    result = _calibration.calibrate(in_units(load_tables(asked), None), roads)
    result.comparison.attrs = {"credit": result.comparison.attrs["credit"]}
    return result
