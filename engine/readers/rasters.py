"""Reading a population raster as weighted points, one for each cell that holds anybody."""

from __future__ import annotations

import os
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyproj
import shapely

from roadshed.engine.arrays import Array, Floats
from roadshed.engine.network.geometry import GEOD, WGS84
from roadshed.engine.readers.crs import checked_crs
from roadshed.engine.readers.points import Points, read_points
from roadshed.protocol.errors import InputError, note, warn
from roadshed.protocol.places import PER_SQUARE_METRES, POPULATION

#: Formats that hold their own cells. Others, such as VRT, may name any file or address.
_DRIVERS = {".tif": "GTiff", ".tiff": "GTiff", ".asc": "AAIGrid", ".img": "HFA"}
#: Beyond this many points, neighbouring cells are merged at their centre of population.
_MOST_POINTS = 1_000_000
_CELLS_A_READ = 4_000_000


class RasterSource(NamedTuple):
    """A raster file, and how to read it."""

    path: Path
    #: "counts", a key of `PER_SQUARE_METRES`, or None if the user has not said.
    values: str | None = None
    band: int = 1
    #: For a file that names none.
    crs: str | None = None

    def require_each(self, field: str) -> None:
        """Raise unless its points will have this field."""
        if field.casefold() != POPULATION:
            raise InputError(
                "{file} is a raster, which has no field {field}", file=self.path, field=field
            )


class _Cells(NamedTuple):
    """People, and where they are in the raster's columns and rows."""

    people: Floats
    column: Floats
    row: Floats


def is_raster(source: object) -> bool:
    """Tell whether ``source`` is the path of a raster, or of a ZIP file with one."""
    return isinstance(source, (str, os.PathLike)) and bool(_raster_names(Path(source)))


def read_population(source: RasterSource, area: shapely.Geometry) -> Points:
    """Return the people within ``area``, in degrees. A cell on its border counts by its share."""
    path = source.path
    with _opened(path) as raster:
        if not 1 <= source.band <= raster.count:
            raise InputError(
                "{file} has no band {band}: its bands are 1 to {count}",
                file=path,
                band=source.band,
                count=raster.count,
            )
        grid = _Grid(raster, source)
        cells, block, negative = _Cells(*np.zeros((3, 0))), 1, 0
        for found, wrong in grid.stripes(area):
            cells = _Cells(*map(np.concatenate, zip(cells, found, strict=True)))
            cells, negative = _merged(cells, block), negative + wrong
            while len(cells.people) > _MOST_POINTS:
                block *= 2
                cells = _merged(cells, block)
        lon, lat = grid.degrees(cells.column, cells.row)
    if not len(lon):
        raise InputError("{file} holds nobody in this area; check its CRS and its band", file=path)
    _tell(source, cells, block, negative)
    column, row = (pd.Series((at // block * block).astype(int)).astype(str) for at in cells[1:])
    table = pd.DataFrame({"id": "r" + row + "c" + column, "lon": lon, "lat": lat})
    return read_points(table.assign(**{POPULATION: cells.people}), name=str(path))


class _Grid:
    """An open raster's cells on the Earth."""

    def __init__(self, raster: Any, source: RasterSource) -> None:
        self._raster, self._source = raster, source
        named = raster.crs.to_wkt() if raster.crs else source.crs
        if not named or raster.transform.is_identity:
            raise InputError(
                "{file} does not say where it lies. Georeference it, or name its CRS",
                file=source.path,
            )
        crs = checked_crs(str(source.path), named)
        if source.crs and not crs.equals(checked_crs(source.path, source.crs), True):
            said = {"file": source.path, "crs": source.crs[:60]}
            warn("{file} names its own CRS, so {crs} has no effect", **said)
        self._to_degrees = pyproj.Transformer.from_crs(crs, WGS84, always_xy=True)
        self._turn = 360.0 if crs.is_geographic else 0.0

    def degrees(self, column: Floats, row: Floats) -> tuple[Floats, Floats]:
        a, b, c, d, e, f = self._raster.transform[:6]
        x, y = a * column + b * row + c, d * column + e * row + f
        # pyproj takes an array of one for a number, in a way that numpy deprecates.
        lon, lat = self._to_degrees.transform(np.append(x, x[:1]), np.append(y, y[:1]))
        return (lon[: len(x)] + 180) % 360 - 180, lat[: len(x)]

    def stripes(self, area: shapely.Geometry) -> Iterator[tuple[_Cells, int]]:
        """Yield the people in some rows at a time, and how many cells there are negative."""
        raster, band = self._raster, self._source.band
        for outline in self._in_cells(area):
            left, top = np.floor(outline.bounds[:2]).astype(int).tolist()
            right, bottom = np.ceil(outline.bounds[2:]).astype(int).tolist()
            step = max(1, _CELLS_A_READ // (right - left))
            for low in range(top, bottom, step):
                window = (low, min(low + step, bottom)), (left, right)
                values = raster.read(band, window=window, masked=True).astype(np.float64)
                values = values * raster.scales[band - 1] + raster.offsets[band - 1]
                values = np.nan_to_num(values.filled(0), posinf=0, neginf=0)
                values *= _shares(outline, values, left, low)
                row, column = np.nonzero(values > 0)
                cells = _Cells._make((values[row, column], column + left + 0.5, row + low + 0.5))
                if unit := PER_SQUARE_METRES.get(self._source.values or ""):
                    cells = cells._replace(people=cells.people * self._areas(cells) / unit)
                yield cells, int(np.count_nonzero(values < 0))

    def _in_cells(self, area: shapely.Geometry) -> Iterator[shapely.Geometry]:
        """Yield what lies on the raster, in columns and rows. Longitudes may run from 0 to 360."""
        a, b, c, d, e, f = (~self._raster.transform)[:6]
        dense = shapely.segmentize(area, max(area.envelope.length / 4000, 1e-4))
        lon, lat = shapely.get_coordinates(dense).T
        x, y = self._to_degrees.transform(lon, lat, direction="INVERSE")
        if not np.isfinite(x + y).all():
            return
        whole = shapely.box(0, 0, self._raster.width, self._raster.height)
        for shift in sorted({-self._turn, 0.0, self._turn}):
            xy = np.column_stack([a * (x + shift) + b * y + c, d * (x + shift) + e * y + f])
            moved = shapely.make_valid(shapely.transform(dense, lambda _, xy=xy: xy))
            if (part := moved.intersection(whole)).area > 0:
                yield part.buffer(0)

    def _areas(self, cells: _Cells) -> Floats:
        """Return square metres on the ellipsoid, as few projections keep areas."""
        _, column, row = cells
        sides = []
        for across, down in ((0.5, 0.0), (0.0, 0.5)):
            one = np.array(self.degrees(column - across, row - down))
            other = np.array(self.degrees(column + across, row + down))
            sides.append(np.radians((other - one + 180) % 360 - 180))
        lat = np.radians((one[1] + other[1]) / 2)
        # The product of the two radii of curvature, and the narrowing of the meridians.
        scale = GEOD.a**2 * (1 - GEOD.es) * np.cos(lat) / (1 - GEOD.es * np.sin(lat) ** 2) ** 2
        return scale * np.abs(sides[0][0] * sides[1][1] - sides[0][1] * sides[1][0])


def _shares(outline: shapely.Geometry, values: Floats, left: int, top: int) -> Floats:
    """Return how much of each cell that is not 0 lies within ``outline``."""
    from rasterio import Affine, features

    where = {"out_shape": values.shape, "transform": Affine(1, 0, left, 0, 1, top)}
    shares = features.rasterize([outline], **where).astype(np.float64)
    is_cut = features.rasterize([outline.boundary], all_touched=True, **where) & (values != 0)
    for row in np.flatnonzero(is_cut.any(axis=1)).tolist():
        x, y = np.flatnonzero(is_cut[row]) + left, row + top
        strip = outline.intersection(shapely.box(left, y, left + values.shape[1], y + 1))
        inside = shapely.intersection(shapely.box(x, y, x + 1, y + 1), strip.buffer(0))
        shares[row, x - left] = shapely.area(inside)
    return np.where(shares > 1e-9, shares, 0)


def _merged(cells: _Cells, block: int) -> _Cells:
    """Return the centre of population of each square of ``block`` cells a side."""
    key: Array = (cells.row // block).astype(np.int64) << 32 | (cells.column // block).astype(int)
    keys, group = np.unique(key, return_inverse=True)
    if len(keys) == len(key):
        return cells
    people = np.bincount(group, cells.people).astype(np.float64)
    return _Cells(people, *(np.bincount(group, cells.people * at) / people for at in cells[1:]))


def _tell(source: RasterSource, cells: _Cells, block: int, negative: int) -> None:
    path, total = source.path, f"{cells.people.sum():.0f}"
    note("{file}: {total} people in {count} cells", file=path, total=total, count=len(cells.row))
    if block > 1:
        note("{file}: squares of {side} by {side} cells count as one", file=path, side=block)
    if negative:
        warn("{file}: negative cells count as no data: {count}", file=path, count=negative)
    if source.values is None and "dens" in path.name.casefold():
        warn(
            "{file} was read as people in each cell, {total} in all, but its name tells of a "
            "density. Say what its cells hold (--demand-values)",
            file=path,
            total=total,
        )


def _raster_names(path: Path) -> list[str]:
    """Return the file's own name, or the names in a ZIP file, that are those of rasters."""
    names = [path.name]
    if path.suffix.lower() == ".zip":
        with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
            names = [name for name in archive.namelist() if not name.startswith("__MACOSX")]
    return [name for name in names if Path(name).suffix.lower() in _DRIVERS]


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    import rasterio  # only now, as it takes a while

    if not path.is_file():
        raise InputError("There is no file {file}", file=path)
    name, *others = _raster_names(path)
    if others:
        raise InputError("{file} holds several rasters; unpack the one to use", file=path)
    whole = path.absolute()
    inner = f"/vsizip/{{{whole}}}/{name}" if path.suffix.lower() == ".zip" else whole
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            raster = rasterio.open(inner, driver=_DRIVERS[Path(name).suffix.lower()])
        with raster:
            yield raster
    except rasterio.errors.RasterioError as error:
        raise InputError("Cannot read {file}: {cause}", file=path, cause=error) from error
