"""The rasters of one network: of the view on screen, and of the whole."""

from __future__ import annotations

import itertools
from functools import cached_property

import numpy as np
import pyproj

from roadshed.engine.arrays import Ids
from roadshed.engine.live.culling import EdgeCells
from roadshed.engine.live.pens import RoadLooks
from roadshed.engine.live.raster import Raster, Scale, Strip
from roadshed.engine.network.geometry import WGS84
from roadshed.engine.network.model import Network
from roadshed.engine.network.spots import Spots
from roadshed.protocol.errors import InputError
from roadshed.protocol.live import View

_OVERVIEW_SIDE = 400
#: However far the map is zoomed out, the ground is tinted this many logical pixels from a road.
_LEAST_REACH = 3.0


class Views:
    """Keeps the last two rasters, so that a print or a second map leaves that of the canvas."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._rasters: list[Raster] = []
        self._crs: str | None = None
        self._strips = itertools.count()
        #: How far from a road the ground is tinted, in metres.
        self.reach = float(max(50.0, *np.percentile(np.append(network.length, 0), [90]) * 1.4))
        #: Rasters show the ground alone, without roads or borders, so that it can be traced.
        self.is_bare = False

    def raster(self, view: View) -> Raster:
        found = next((raster for raster in self._rasters if raster.view == view), None)
        others = [raster for raster in self._rasters if raster is not found]
        self._rasters = others[-1:]
        self._rasters.append(found or self._raster_of(view))
        return self._rasters[-1]

    def strip(self, spots: Spots) -> View:
        """Return a view whose raster, until two others have been asked for, is a `Strip`."""
        view = View(f"strip {next(self._strips)}", [], spots.size, 1)
        self._rasters = [*self._rasters[-1:], Strip(self._network, view, spots)]
        return view

    def _raster_of(self, view: View) -> Raster:
        if view.crs != self._crs:
            self._use_crs(view.crs)
        scale, looks = self._scale(view), self._looks
        pens = looks.no_pens() if self.is_bare else looks.pens(scale.metres_per_pixel, view.density)
        return Raster(self._network, self._cells, view, scale, pens)

    @cached_property
    def _looks(self) -> RoadLooks:
        return RoadLooks(self._network)

    @cached_property
    def overview(self) -> tuple[Raster, Ids, Ids]:
        """The whole network in a small raster, and the pairs of its samples that touch."""
        shapes = self._network.plane_shapes
        x, y = np.append(shapes.x, 0), np.append(shapes.y, 0)
        scale = _OVERVIEW_SIDE / float(max(np.ptp(x), np.ptp(y), 1.0))
        to_pixel = (scale, 0, -scale * x.min(), 0, scale, -scale * y.min())
        view = View("", to_pixel, _OVERVIEW_SIDE, _OVERVIEW_SIDE)
        metres = Scale((1 / scale, 0.0, 0.0, 1 / scale), max(self.reach, 5.0 / scale))
        raster = Raster(self._network, EdgeCells(shapes), view, metres, self._looks.no_pens())
        sample = raster.sample
        one = np.concatenate([sample[1:].ravel(), sample[:, 1:].ravel()])
        other = np.concatenate([sample[:-1].ravel(), sample[:, :-1].ravel()])
        touch = (one != other) & (np.maximum(one, other) < raster.spots.size)
        return raster, one[touch], other[touch]

    @cached_property
    def edge_ends(self) -> tuple[Ids, Ids]:
        """The states at each edge's ends, packed, as every frame reads them all."""
        half_edges = self._network.graph.half_edges
        return half_edges.start[::2].copy(), half_edges.end[::2].copy()

    def _use_crs(self, crs: str) -> None:
        try:
            transformer = pyproj.Transformer.from_crs(WGS84, crs or WGS84, always_xy=True)
        except pyproj.exceptions.ProjError as error:
            raise InputError("The roads cannot be drawn in the project's CRS") from error
        network, shapes = self._network, self._network.shapes
        self._crs, self._transformer = crs, transformer
        if crs == network.plane.crs.to_wkt():  # as an export's is
            self._cells = EdgeCells(network.plane_shapes)
        else:
            self._cells = EdgeCells(shapes.moved(*transformer.transform(shapes.x, shapes.y)))

    def _scale(self, view: View) -> Scale:
        """Measure at the network, since the view's own centre may be off the Earth."""
        lon, lat = self._network.plane.unproject([0.0, 100.0, 0.0], [0.0, 0.0, 100.0])
        places = np.array(self._transformer.transform(lon, lat))
        with np.errstate(all="ignore"):
            steps = np.reshape(view.to_pixel, (2, 3))[:, :2] @ (places[:, 1:] - places[:, :1]) / 100
            (a, b), (c, d) = steps
            to_metres = np.array([d, -b, -c, a]) / (a * d - b * c)
        if not np.isfinite(to_metres).all():  # the network's centre is outside the CRS
            to_metres = self.reach * np.array([1.0, 0.0, 0.0, 1.0])
        scale = Scale(tuple(to_metres.tolist()), self.reach)
        least = _LEAST_REACH * view.density * scale.metres_per_pixel
        return scale._replace(reach=max(self.reach, least))
