"""Packedness, against shapely's lengths within circles and cases worked out on paper."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from roadshed.engine import InputError, read_network
from roadshed.engine.cpacked import local_packedness, packedness, packing
from support.data import real
from support.networks import network_of, random_network


def drawn(points, pairs):
    return network_of(points, [(a, b, 1, 1) for a, b in pairs])


def lines_of(network):
    shapes = network.plane_shapes
    return shapely.linestrings(shapes.x, shapes.y, indices=shapes.line_of_vertex())


def ratio(lines, x, y, radius):
    """The polygon lies within the circle, and misses it by 0.002% at most."""
    disk = shapely.Point(x, y).buffer(radius, quad_segs=128)
    shapely.prepare(disk)
    inside = shapely.contains(disk, lines)
    cut = shapely.intersection(lines[shapely.intersects(disk, lines) & ~inside], disk)
    return (shapely.length(lines[inside]).sum() + shapely.length(cut).sum()) / radius


def check_bounds(network, tries, tolerance=0.02):
    found = packedness(network, tolerance)
    lines, random = lines_of(network), np.random.default_rng(0)
    x, y = np.ravel(network.plane.project(found.lon, found.lat))
    assert ratio(lines, x, y, found.radius) == pytest.approx(found.lower, rel=2e-3)
    nodes = np.column_stack(network.plane.project(network.lon, network.lat))
    for _ in range(tries):
        shift, growth = random.normal(0, 0.05 * found.radius, 2), random.uniform(0.9, 1.1)
        assert ratio(lines, x + shift[0], y + shift[1], found.radius * growth) <= found.upper
        assert ratio(lines, *random.choice(nodes), 10 ** random.uniform(-1, 4)) <= found.upper
    return found


@pytest.mark.parametrize(
    ("network", "c"),
    [
        (drawn([(0, 0), (300, 400)], [(0, 1)]), 2),
        (drawn([(0, 0), (100, 0)], [(0, 1)] * 7), 14),
        # The circle through a square's corners holds 4 sides, and its radius is 0.707 of one.
        (drawn([(0, 0), (90, 0), (90, 90), (0, 90)], [(0, 1), (1, 2), (2, 3), (3, 0)]), 32**0.5),
        (drawn([(0, 0), (80, 0), (0, 80), (-80, 0), (0, -80)], [(0, i) for i in range(5)]), 4),
    ],
)
def test_known_values_lie_between_the_bounds(network, c):
    found = packedness(network)
    assert 0.98 * c <= found.lower <= c * (1 + 1e-6) <= found.upper * (1 + 2e-6)


def test_a_tiny_tangle_beats_a_large_sparse_network():
    points = [(0, 0), (50_000, 0), (50_000, 50_000), (900, 700), (900.5, 700)]
    found = packedness(drawn(points, [(0, 1), (1, 2), *[(3, 4)] * 10]))
    assert found.lower == pytest.approx(20, rel=0.02)
    assert found.radius < 1


@pytest.mark.parametrize("seed", range(4))
def test_no_ball_beats_the_upper_bound(seed):
    check_bounds(random_network(seed, 40), 30)


def test_a_search_that_is_cut_short_still_bounds(monkeypatch):
    network = read_network("sample:500")
    whole = packedness(network)
    monkeypatch.setattr(packing, "_MOST_BOXES", 20)
    rough = packedness(network)
    assert rough.lower <= whole.upper < rough.upper


@pytest.mark.parametrize("name", ["dc/DC.gr", "osm/malta.osm.pbf"])
def test_real_bounds_are_within_the_tolerance(name):
    found = check_bounds(read_network(real(name)), 2, 0.1)
    assert found.upper <= 1.1 * found.lower


def test_the_local_map_takes_the_best_of_four_radii():
    network = read_network("sample:500")
    local, lines = local_packedness(network, 400), lines_of(network)
    for edge in range(0, network.edge_count, 97):
        middle = lines[edge].interpolate(0.5, normalized=True)
        best = max(ratio(lines, middle.x, middle.y, radius) for radius in (400, 200, 100, 50))
        assert local[edge] == pytest.approx(best, rel=2e-3)
    assert local.max() <= packedness(network).upper


def test_networks_without_geometry_are_refused():
    network = drawn([(0, 0), (9, 9)], [(0, 1)])
    with pytest.raises(InputError, match="has no coordinates"):
        packedness(replace(network, about=replace(network.about, schematic=True)))
    for pairs in ([], [(0, 0)]):
        with pytest.raises(InputError, match="no road of any length"):
            local_packedness(drawn([(0, 0)], pairs))
    with pytest.raises(InputError, match="radius must be a number above zero"):
        local_packedness(network, 0)
