"""The two structures for places on Earth, with distances in ground metres."""

from __future__ import annotations

import numpy as np
import shapely

from roadshed.engine.arrays import Array, Floats
from roadshed.engine.dynamic.disks import DiskConnectivity
from roadshed.engine.dynamic.spheres import SphereSeparatorTree
from roadshed.engine.network.geometry import GEOD, Plane, ground_distance

#: The bounds of a range, in metres.
LEAST_RANGE, GREATEST_RANGE = 1.0, 1_000_000.0
#: Places farther than this many metres from the middle of a plane cannot be linked in it.
FARTHEST = 5_000_000.0
#: Added to each range, so that rounding does not part two that touch.
_SLACK = 0.0005
#: So many neighbours in the plane are measured on the ground.
_CANDIDATES = 4


def plane_amid(lon: Floats, lat: Floats) -> Plane:
    """Return a plane centred on the median of some places, which a stray one cannot pull away."""
    east = lon[0] + np.median((lon - lon[0] + 180) % 360 - 180)
    return Plane(float(east + 180) % 360 - 180, float(np.median(lat)))


def new_ranges() -> DiskConnectivity:
    """Return a structure that takes any disk of `plane_disks`."""
    return DiskConnectivity(LEAST_RANGE / 2, 2 * GREATEST_RANGE)


def plane_disks(plane: Plane, lon: Floats, lat: Floats, metres: Floats) -> Floats:
    """Return rows of (x, y, radius) for ranges on the ground; NaN beyond `FARTHEST`.

    A stereographic projection takes circles to circles, though not centres to centres. The points
    of a range nearest to and farthest from the plane's middle are the ends of a diameter.
    """
    middle_lon, middle_lat = (np.full(len(lon), value[0]) for value in plane.unproject(0, 0))
    # Lists, because pyproj reads an array of one as a scalar, which numpy deprecates.
    places, reach = (lon.tolist(), lat.tolist()), metres + _SLACK
    inward, _, away = GEOD.inv(*places, middle_lon.tolist(), middle_lat.tolist())
    near, far = (
        np.array(plane.project(*GEOD.fwd(*places, inward, (sign * reach).tolist())[:2]))
        for sign in (1, -1)
    )
    disks = np.column_stack([*(near + far) / 2, np.hypot(*(near - far)) / 2])
    disks[np.array(away) > FARTHEST] = np.nan
    return disks


def range_shapes(plane: Plane, disks: Floats) -> shapely.Geometry:
    """Return one polygon in degrees for the union of some rows of `plane_disks`."""
    rounds = shapely.buffer(shapely.points(disks[:, :2]), disks[:, 2], quad_segs=24)
    return in_degrees(plane, shapely.union_all(rounds))


def in_degrees(plane: Plane, shapes: Array) -> Array:
    """Return shapely geometries of a plane in degrees, unbroken at the antimeridian."""
    middle = plane.unproject(0, 0)[0]

    def convert(points: Floats) -> Floats:
        lon, lat = plane.unproject(*points.T)
        return np.column_stack([lon - 360 * np.round((lon - middle) / 360), lat])

    return shapely.transform(shapes, convert)


class PlaceTree:
    """A separator tree of places under text keys. Its plane is set by the first that it gets."""

    def __init__(self, seed: int = 0, *, replicants: int = 1, leaf_size: int = 16) -> None:
        self.tree = SphereSeparatorTree(seed, replicants=replicants, leaf_size=leaf_size)
        self.plane = Plane(0, 0)
        #: Longitude, latitude, x and y.
        self.places: dict[str, list[float]] = {}
        self._box: Floats | None = None

    def put(self, keys: list[str], lon: Floats, lat: Floats) -> None:
        """Add or move places."""
        self.drop(keys)
        if keys and not self.places:
            self.plane = plane_amid(lon, lat)
        x, y = np.nan_to_num(self.plane.project(lon, lat), posinf=1e12)  # the plane's antipode
        self.places.update(zip(keys, np.column_stack([lon, lat, x, y]).tolist(), strict=True))
        if keys and self._box is not None:
            self._box = _box_around(np.vstack([self._box, np.column_stack([x, y])]))
        if len(keys) > max(1, len(self.tree) // 50):
            self.tree.extend(keys, x, y)
        else:
            for key in keys:
                self.tree.insert(key, *self.places[key][2:])

    def drop(self, keys: list[str]) -> None:
        """Remove those of some places that are there."""
        for key in keys:
            if place := self.places.pop(key, None):
                self.tree.delete(key)
                if self._box is not None and np.any(self._box == place[2:]):
                    self._box = None

    def box(self) -> Floats:
        """Return the least x and y, and the greatest. The tree must not be empty."""
        if self._box is None:
            self._box = _box_around(np.array([*self.places.values()])[:, 2:])
        return self._box

    def nearest(self, lon: Floats, lat: Floats) -> tuple[list[str], Floats]:
        """Return the nearest place to each of some others, and its geodesic metres.

        The tree must not be empty. Of tied places, the key that sorts first wins.
        """
        x, y = self.plane.project(lon, lat)
        near = [
            sorted(map(str, self.tree.nearest(*point, _CANDIDATES)))
            for point in zip(x.tolist(), y.tolist(), strict=True)
        ]
        count = min(_CANDIDATES, len(self.tree))
        theirs = np.reshape([self.places[key] for keys in near for key in keys], (-1, 4))
        metres = ground_distance(lon.repeat(count), lat.repeat(count), *theirs[:, :2].T)
        metres = metres.reshape(-1, count)
        best = metres.argmin(axis=1).tolist()
        return [keys[i] for keys, i in zip(near, best, strict=True)], metres.min(axis=1)


def _box_around(points: Floats) -> Floats:
    return np.array([points.min(axis=0), points.max(axis=0)])
