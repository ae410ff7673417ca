"""Every analysis gives the matrix's costs, with all that changes a cost in play at once."""

from dataclasses import replace
from functools import partial

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely

from roadshed.engine import Closures, analysis, build_index, read_network

pytestmark = pytest.mark.filterwarnings("ignore::roadshed.protocol.errors.InputWarning")
check_costs = partial(np.testing.assert_allclose, rtol=0, atol=0.004)


@pytest.mark.parametrize(("seed", "direction"), [(0, "to-site"), (1, "from-site")])
def test_with_delays_entrances_a_start_time_closures_and_closed_areas(seed, direction):
    network, random = read_network("sample:200", cost="time"), np.random.default_rng(seed)
    network = replace(network, about=replace(network.about, start_seconds=20.0))
    index = Closures(build_index(network)).close(random.choice(network.edge_count, 15))

    def places(count, radius, **fields):
        nodes = network.positions(random.choice(network.node_count, count))
        points = shapely.points(nodes + random.normal(0, 3e-4, nodes.shape))
        shapes = shapely.buffer(points, radius, quad_segs=2) if radius else points
        return gpd.GeoDataFrame(fields, geometry=shapes, crs=4326)

    sites = places(4, 8e-4, delay=["1 min", "0", "60", None], capacity=1000)
    homes, delays = places(60, 0, time=100_000 * np.arange(60)), np.array([60, 0, 60, 0])
    roads = {"closed": places(24, 3e-4, factor=[None, 3] * 12), "slow_field": "factor"}
    roads["any_road"] = True  # as incidents do, within a few metres of one
    if direction == "to-site":
        rows = analysis.matrix(index, homes, sites, **roads)
        costs = rows["total_cost"].to_numpy().reshape(60, 4) + delays
    else:
        rows = analysis.matrix(index, sites, homes, origin_entrances=True, **roads)
        costs = rows["total_cost"].to_numpy().reshape(4, 60).T + delays
    first, second = np.sort(costs, axis=1).T[:2]
    assert 0 < np.isnan(first).sum() < 20

    given = {"sites": sites, "demand": homes, "direction": direction, **roads}
    counted = analysis.service_areas(index, **given, breaks="2 min", overlap="count").demand
    stable = analysis.districts(index, **given, method="stable").units
    for frame in (analysis.nearest(index, **given), analysis.regions(index, **given).demand):
        check_costs(frame["total_cost"], first)
    check_costs(counted["total_cost"], first)
    check_costs(stable["total_cost"], first)
    check_costs(analysis.nearest(index, **given, need=2)["total_cost"], second)
    check_costs(analysis.regions(index, **given, need=2).demand["total_cost"], second)
    assert counted["sites_120"].tolist() == (costs <= 120).sum(axis=1).tolist()
    chosen = analysis.locate(index, homes, sites, direction=direction, **roads)
    column = pd.Index(["1", "2", "3", "4"]).get_loc(chosen.chosen[0]["id"])
    check_costs(chosen.demand["total_cost"], costs[:, column])
    if direction == "from-site":
        check_costs(analysis.dispatch(index, sites, homes, **roads).responses["response_s"], first)
