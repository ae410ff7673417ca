"""Reading the graphs of osmnx, and the GraphML files that it saves them in."""

from __future__ import annotations

import ast
import math
import statistics
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from numbers import Integral, Real
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import ParseError

import networkx as nx
import numpy as np
import pyproj
import shapely

from roadshed.engine.arrays import Floats
from roadshed.engine.network.geometry import WGS84, Shapes, ground_lengths
from roadshed.engine.network.make import make_network
from roadshed.engine.network.model import About, Network
from roadshed.engine.progress import Progress, silent
from roadshed.engine.readers.limits import check_size, read_whole
from roadshed.engine.readers.osm.extract import CREDIT
from roadshed.engine.readers.osm.profile import Profile, load_profile
from roadshed.engine.readers.osm.tags import level, no_frontage, road_name
from roadshed.engine.readers.speeds import speed_limit, warn_of_defaults
from roadshed.protocol.errors import InputError
from roadshed.protocol.reading import NO_FIELD, ReadOptions

#: osmnx parses the file whole, into many times its size.
MAX_GRAPHML_BYTES = 2 * 2**30


class _Arc(NamedTuple):
    """One direction of a road, with its points from tail to head in the graph's CRS."""

    tail: Hashable
    head: Hashable
    points: tuple[tuple[float, float], ...]
    data: dict[str, Any]


def read_graphml(path: Path, options: ReadOptions, progress: Progress = silent) -> Network:
    """Read a graph that osmnx saved."""
    progress("Reading the file", 0.0)
    return read_graph(_load(path), path, options, progress)


def read_graph(
    graph: nx.Graph, file: str | Path, options: ReadOptions, progress: Progress = silent
) -> Network:
    """Read an osmnx graph in any CRS. Opposite arcs of one road become one edge."""
    profile, name = load_profile(options), Path(file).name
    _check(file, graph)
    options = _with_speed_field(file, graph, options)
    progress("Measuring roads", 0.8)
    to_degrees = _transformer(file, graph, options)
    is_numbered = all(isinstance(node, Integral) for node in graph)
    nodes = sorted(graph, key=int if is_numbered else str)
    number = {node: place for place, node in enumerate(nodes)}
    lon, lat = to_degrees(*np.transpose([_position(graph, node) for node in nodes]))
    arcs = list(_arcs(graph))
    along, against = _pair_up(arcs)
    x, y = to_degrees(*np.transpose([point for arc in along for point in arcs[arc].points]))
    shapes = Shapes(np.cumsum([0] + [len(arcs[arc].points) for arc in along]), x, y)
    length = ground_lengths(shapes)
    for edge, arc in enumerate(along):
        # A curved road that was saved without its shape still has its length.
        stored = _number(arcs[arc].data.get("length"))
        if "geometry" not in arcs[arc].data and stored > 1.01 * length[edge] + 0.1:
            length[edge] = stored

    if set(profile.oneway_tags) <= {"oneway:foot"} and not profile.implied_oneway:
        against = [
            one if other is None else other for one, other in zip(along, against, strict=True)
        ]
    meter = _Meter(file, options, profile, graph)
    clock = _Meter(file, replace(options, cost="time"), profile, graph)
    forward, backward = (meter.costs(arcs, side, length) for side in (along, against))
    tags = [_tags(arcs[arc]) for arc in along]
    warn_of_defaults(name, len(meter.defaulted), options.default_speed)
    return make_network(
        lon=lon,
        lat=lat,
        node_ids=np.array(list(map(int if is_numbered else str, nodes))),
        tail=[number[arcs[arc].tail] for arc in along],
        head=[number[arcs[arc].head] for arc in along],
        forward=forward,
        backward=backward,
        shapes=shapes,
        length=length,
        edge_ids=[_way(arcs[arc]) for arc in along],
        defaulted_edges=sorted(meter.defaulted),
        names=map(road_name, tags),
        classes=[road["highway"] for road in tags],
        levels=list(map(level, tags)),
        no_frontage=list(map(no_frontage, tags)),
        seconds=(clock.costs(arcs, along, length), clock.costs(arcs, against, length)),
        about=About(
            name=name,
            unit={"length": "m", "time": "s", "travel_time": "s"}.get(options.cost.lower(), ""),
            credit=CREDIT,
            start_seconds=profile.start_seconds,
            counts={"defaulted_speeds": len(meter.defaulted)} if meter.defaulted else {},
        ),
    )


def _load(path: Path) -> nx.MultiDiGraph:
    import osmnx

    text = read_whole(path, MAX_GRAPHML_BYTES, growth=15)
    try:
        return osmnx.load_graphml(graphml_str=text)
    except (ParseError, nx.NetworkXError) as error:
        raise InputError(
            "{file} is cut short, damaged or not GraphML ({cause})", file=path, cause=error
        ) from error
    except (
        AttributeError,
        LookupError,
        TypeError,
        ValueError,
        shapely.errors.ShapelyError,
    ) as error:
        raise InputError(
            "{file} is not GraphML as osmnx saves it ({cause}); write it with osmnx.save_graphml",
            file=path,
            cause=error,
        ) from error


def _check(file: str | Path, graph: nx.Graph) -> None:
    if not graph.number_of_edges():
        raise InputError("{file} holds no roads", file=file)
    check_size(file, nodes=len(graph), edges=graph.number_of_edges())
    for node, data in graph.nodes(data=True):
        if not all(isinstance(data.get(axis), Real) and math.isfinite(data[axis]) for axis in "xy"):
            raise InputError("{file} gives no x and y for node {node}", file=file, node=node)
    for tail, head, shape in graph.edges(data="geometry"):
        if not shapely.is_valid_input(shape):
            raise InputError(
                "{file}: the geometry of the edge from {tail} to {head} is not a shapely line",
                file=file,
                tail=tail,
                head=head,
            )


def _with_speed_field(file: str | Path, graph: nx.Graph, options: ReadOptions) -> ReadOptions:
    """Raise unless some edge has the speed field, if one is named."""
    if options.speed_field is None:
        return options
    names = sorted({str(name) for *_, data in graph.edges(data=True) for name in data})
    if options.speed_field.lower() in map(str.lower, names):
        return options
    if options.speed_field.lower() == NO_FIELD:
        return replace(options, speed_field=None)
    raise InputError(
        "{file} has no field {field}; its fields are: {fields}",
        file=file,
        field=options.speed_field,
        fields=", ".join(names[:40]) or "-",
    )


def _transformer(file: str | Path, graph: nx.Graph, options: ReadOptions) -> Any:
    text = graph.graph.get("crs") or options.crs
    if not text:
        raise InputError("{file} names no CRS; give one, such as EPSG:4326", file=file)
    try:
        # Early versions of osmnx wrote a Python dictionary of PROJ parameters.
        crs = ast.literal_eval(str(text)) if str(text).startswith("{'") else text
        if isinstance(crs, dict):
            crs = crs.get("init", crs)
        return pyproj.Transformer.from_crs(crs, WGS84, always_xy=True).transform
    except (pyproj.exceptions.ProjError, SyntaxError, ValueError) as error:
        raise InputError("{file} has the unknown CRS {crs}", file=file, crs=text) from error


def _position(graph: nx.Graph, node: Hashable) -> tuple[float, float]:
    return graph.nodes[node]["x"], graph.nodes[node]["y"]


def _arcs(graph: nx.Graph) -> Iterator[_Arc]:
    for tail, head, data in graph.edges(data=True):
        start, end = _position(graph, tail), _position(graph, head)
        inner = list(map(tuple, shapely.get_coordinates(data.get("geometry")).tolist()))
        if inner and math.dist(inner[0], start) > math.dist(inner[-1], start):
            inner.reverse()
        points = (start, *inner[1:-1], end)
        arc, opposite = _Arc(tail, head, points, data), _Arc(head, tail, points[::-1], data)
        if graph.is_directed():
            yield arc
        elif str(data.get("oneway")) == "True" and "from" in data:  # as to_undirected leaves it
            yield arc if str(data["from"]) == str(tail) else opposite
        else:
            yield from (arc, opposite)


def _pair_up(arcs: list[_Arc]) -> tuple[list[int], list[int | None]]:
    """Return, for each edge, its arc from tail to head and the one back, if any."""
    along: list[int] = []
    against: list[int | None] = []
    unpaired: dict[Any, list[int]] = defaultdict(list)
    for number, arc in enumerate(arcs):
        if waiting := unpaired.get((arc.head, arc.tail, _way(arc), arc.points[::-1])):
            against[waiting.pop()] = number
        else:
            unpaired[arc.tail, arc.head, _way(arc), arc.points].append(len(along))
            along.append(number)
            against.append(None)
    return along, against


def _items(value: Any) -> list[Any]:
    """Return the values of an attribute, of which an edge merged from several ways has a list."""
    if isinstance(value, (list, tuple, set, np.ndarray)):
        return list(value)
    return [] if value is None else [value]


def _tags(arc: _Arc) -> dict[str, str]:
    """Return the tags that describe a road. Of the values of merged ways, the first by alphabet."""
    return {
        key: min((text for text in _items(arc.data.get(key)) if isinstance(text, str)), default="")
        for key in ("name", "ref", "highway", "bridge", "tunnel", "surface")
    }


def _way(arc: _Arc) -> int:
    """Return the lowest id of an arc's ways, or 0. Passing through a frame can make ids floats."""
    ways = _items(arc.data.get("osmid"))
    return min(
        (int(way) for way in ways if isinstance(way, (int, float, np.integer)) and way % 1 == 0),
        default=0,
    )


def _number(value: Any) -> float:
    """Return a finite number, or NaN."""
    try:
        return float(value) if math.isfinite(float(value)) else math.nan
    except (TypeError, ValueError):
        return math.nan


class _Meter:
    """Works out the cost of arcs, and notes the edges that had no speed."""

    def __init__(
        self, file: str | Path, options: ReadOptions, profile: Profile, graph: nx.Graph
    ) -> None:
        self._file, self._options, self._profile = file, options, profile
        self._nodes = graph.nodes
        self._usual_speed = statistics.median(profile.speeds.values() or [50.0])
        self.defaulted: set[int] = set()

    def costs(self, arcs: list[_Arc], side: Sequence[int | None], length: Floats) -> list[float]:
        """Return each edge's cost one way, given the number of its arc that way."""
        return [
            math.inf if arc is None else self._cost(edge, arcs[arc], length[edge])
            for edge, arc in enumerate(side)
        ]

    def _cost(self, edge: int, arc: _Arc, length: float) -> float:
        name = self._options.cost.lower()
        if name == "length":
            return length
        data = {str(key).lower(): value for key, value in arc.data.items()}
        if name == "time":
            return self._seconds(edge, arc, data, length)
        cost = _number(data.get(name))
        if not cost >= 0:
            raise InputError(
                "{file}: the edge from {tail} to {head} needs one number of 0 or more in {field}, "
                "not {value}. Its fields are {fields}",
                file=self._file,
                tail=arc.tail,
                head=arc.head,
                field=self._options.cost,
                value=data.get(name),
                fields=", ".join(sorted(map(str, arc.data))),
            )
        return cost

    def _seconds(self, edge: int, arc: _Arc, data: dict[str, Any], length: float) -> float:
        """Return the graph's own time or speed as it is, or else the profile's time."""
        profile, field, limit = self._profile, self._options.speed_field, None
        if field or profile.use_maxspeed:
            if not field and (seconds := _number(data.get("travel_time"))) > 0:
                return seconds
            key, unit = (field.lower(), self._options.speed_unit) if field else ("speed_kph", "")
            if speed := _speed(data, key, unit or ""):
                return 3.6 * length / speed
            limit = None if field else _speed(data, "maxspeed")
            if limit is None:
                self.defaulted.add(edge)
        kinds = list(map(str, _items(data.get("highway"))))
        slowest = min(filter(None, map(profile.class_speed, kinds)), default=self._usual_speed)
        speed = limit * profile.limit_share if limit else self._options.default_speed or slowest
        factor = min((profile.class_factors.get(kind, 1.0) for kind in kinds), default=1.0)
        speed = min(speed, profile.top_speed(_tags(arc))) * factor
        return 3.6 * length / speed + self._delay(self._nodes[arc.head], kinds)

    def _delay(self, node: dict[str, Any], kinds: list[str]) -> float:
        delays = self._profile.delays
        is_junction = _number(node.get("street_count")) > 2
        is_slowed = is_junction and not any(kind.startswith("motorway") for kind in kinds)
        return delays.get(str(node.get("highway")), 0.0) + is_slowed * delays.get("junction", 0.0)


def _speed(data: dict[str, Any], key: str, unit: str = "") -> float | None:
    return speed_limit(";".join(map(str, _items(data.get(key)))), unit)
