"""Turn restrictions, measured by scipy on the routing graph."""

import pytest
from scipy.sparse.csgraph import dijkstra

from support.data import real
from support.osm import CROSSROADS, STREET, node, read, read_elements, relation, restriction, way

NO_LEFT = {"restriction": "no_left_turn"}


def metres(network, start, ends):
    index = network.node_ids.tolist().index
    ticks = dijkstra(network.graph.out.to_scipy(), indices=index(start))
    return [round(ticks[network.graph.arrival[index(end)]] / network.about.scale) for end in ends]


# From the south to the east, north and west. A banned turn costs a U-turn at another arm's end.
@pytest.mark.parametrize(
    ("target", "tags", "expected"),
    [
        (4, NO_LEFT, [200, 200, 400]),
        (3, {"restriction": "only_straight_on"}, [400, 200, 400]),
        (4, {"restriction:motorcar": "no_left_turn"}, [200, 200, 400]),
        (4, NO_LEFT | {"type": "restriction:motorcar"}, [200, 200, 400]),
        (4, NO_LEFT | {"except": "psv;bicycle"}, [200, 200, 400]),
        (4, NO_LEFT | {"except": "psv; motorcar"}, [200, 200, 200]),
        (4, NO_LEFT | {"type": "restriction:hgv"}, [200, 200, 200]),
        (4, {"restriction:hgv": "no_left_turn"}, [200, 200, 200]),
        (4, {"restriction:conditional": "no_left_turn @ (07:00-09:00)"}, [200, 200, 200]),
        (2, {"restriction": "no_right_turn_on_red"}, [200, 200, 200]),
        (77, {"restriction": "only_left_turn"}, [200, 200, 200]),
    ],
)
def test_restrictions_bind_cars(tmp_path, target, tags, expected):
    network = read_elements(tmp_path, *CROSSROADS, restriction(1, target, tags))
    assert metres(network, 1, [2, 3, 4]) == expected
    assert metres(network, 4, [1, 2, 3]) == [200, 200, 200]
    assert metres(network, 1, [9]) == [100]


@pytest.mark.parametrize("mode", ["walk", "bike"])
def test_others_turn_freely(tmp_path, mode):
    network = read_elements(tmp_path, *CROSSROADS, restriction(1, 4, NO_LEFT), mode=mode)
    assert metres(network, 1, [4]) == [200]


def test_no_entry_from_several_ways(tmp_path):
    members = [("way", 1, "from"), ("way", 2, "from"), ("node", 9, "via"), ("way", 4, "to")]
    no_entry = relation(1, members, {"type": "restriction", "restriction": "no_entry"})
    network = read_elements(tmp_path, *CROSSROADS, no_entry)
    assert [metres(network, start, [4]) for start in (1, 2, 3)] == [[400], [400], [200]]


def test_no_u_turn_in_the_middle_of_a_way_lets_traffic_pass(tmp_path):
    no_u_turn = restriction(1, 1, {"restriction": "no_u_turn"})
    network = read_elements(tmp_path, *CROSSROADS[:5], way(1, [1, 9, 3]), no_u_turn)
    assert network.banned_turns.tolist() == [[0, 2, 0], [1, 2, 1]]
    assert metres(network, 1, [3]) == [200]


def test_what_cannot_be_modelled_is_counted(tmp_path):
    network = read_elements(
        tmp_path,
        *CROSSROADS,
        node(5, 50, 50),
        node(6, -50, -50),
        way(5, [5, 9, 6]),
        restriction(1, 4, NO_LEFT, via=("way", 2)),
        restriction(1, 4, NO_LEFT, via=("node", 3), number=2),
        restriction(5, 4, NO_LEFT, number=3),
        restriction(4, 5, NO_LEFT, number=4),
        way(6, [6, 9], STREET | {"oneway": "yes"}),
        restriction(1, 6, {"restriction": "only_left_turn"}, number=5),
        restriction(1, 6, NO_LEFT, number=6),  # obeyed without help, so not counted
    )
    assert not len(network.banned_turns)
    assert network.about.counts == {"ignored_restrictions": 5}


def test_real_banned_turns_join_edges_that_meet_at_their_node():
    network = read(real("osm/copenhagen.osm.pbf"))
    assert len(network.banned_turns) > 10
    for source, via, target in network.banned_turns:
        assert via in (network.tail[source], network.head[source])
        assert via in (network.tail[target], network.head[target])
