"""Small OSM files, drawn in metres on the ground."""

from xml.sax.saxutils import quoteattr

import numpy as np

from roadshed.engine.readers.osm.file import read_osm
from roadshed.protocol.reading import ReadOptions
from support.networks import GROUND

STREET = {"highway": "residential"}


def _tags(tags):
    return "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in tags.items())


def node(number, x, y, tags=None):
    (lon,), (lat,) = GROUND.unproject(x, y)
    return f'<node id="{number}" lat="{lat:.7f}" lon="{lon:.7f}">{_tags(tags or {})}</node>'


def way(number, nodes, tags=STREET, attributes=""):
    refs = "".join(f'<nd ref="{ref}"/>' for ref in nodes)
    return f'<way id="{number}" {attributes}>{refs}{_tags(tags)}</way>'


def relation(number, members, tags):
    """Members are (type, ref, role)."""
    rows = "".join(f'<member type="{t}" ref="{ref}" role="{role}"/>' for t, ref, role in members)
    return f'<relation id="{number}">{rows}{_tags(tags)}</relation>'


def row(count, step=1000):
    """Return nodes 1 to ``count``, from west to east."""
    return [node(i + 1, i * step, 0) for i in range(count)]


def document(*elements):
    body = "\n".join(elements)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n{body}\n</osm>\n'


def read(path, **options):
    return read_osm(path, ReadOptions(**options))


def read_elements(folder, *elements, **options):
    path = folder / "map.osm"
    path.write_text(document(*elements), encoding="utf-8")
    return read(path, **options)


def edge_ends(network):
    """Return each edge as (way, first node, last node), in OSM ids."""
    ids = network.node_ids
    rows = np.column_stack([network.edge_ids, ids[network.tail], ids[network.head]])
    return list(map(tuple, rows.tolist()))


def assert_same_network(one, other):
    arrays = "lon lat node_ids tail head forward backward edge_ids banned_turns defaulted_edges"
    for name in arrays.split():
        np.testing.assert_array_equal(getattr(one, name), getattr(other, name), name)
    for mine, theirs in zip(one.shapes, other.shapes, strict=True):
        np.testing.assert_array_equal(mine, theirs)
    assert one.amenities == other.amenities


#: Ways 1 to 4 lead 100 m south, east, north and west from node 9, to nodes 1 to 4.
CROSSROADS = [
    node(9, 0, 0),
    *(node(i + 1, *end) for i, end in enumerate([(0, -100), (100, 0), (0, 100), (-100, 0)])),
    *(way(i, [9, i]) for i in range(1, 5)),
]


def restriction(source, target, tags, via=("node", 9), number=1):
    members = [("way", source, "from"), (*via, "via"), ("way", target, "to")]
    return relation(number, members, {"type": "restriction", **tags})


def bent_road(path, one_way_tags=()):
    """Ways 7 and 8 merge into a bent road of 2 km; way 9 is one-way; way 10 is a dead end."""
    text = document(
        *row(2),
        node(3, 1000, 1000),
        node(4, 1000, 2000),
        node(5, 2000, 1000),
        way(7, [1, 2], STREET | {"maxspeed": "50"}),
        way(8, [2, 3], {"highway": "primary", "maxspeed": "100"}),
        way(9, [4, 3], STREET | {"oneway": "yes", **dict(one_way_tags)}),
        way(10, [3, 5], STREET | {"maxspeed": "100"}),
    )
    path.write_text(text)
    return path
