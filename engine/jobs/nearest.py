"""The nearest sites of each demand point."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from roadshed.engine.arrays import NONE
from roadshed.engine.errors import InputError
from roadshed.engine.jobs.inputs import OK, UNREACHABLE, PointSource, Travel, place, serving_rows
from roadshed.engine.progress import Progress, part, silent
from roadshed.engine.sites.ranking import Ranking
from roadshed.engine.storage.sources import NetworkSource
from roadshed.engine.tables import check_output, geo_frame, write_table


def run(
    *,
    network: NetworkSource,
    sites: PointSource,
    demand: PointSource,
    output: str,
    travel: Travel,
    k: int = 1,
    label: str | None = None,
    progress: Progress = silent,
) -> dict[str, Any]:
    """Write a row for each demand point and each of its ``k`` nearest sites.

    A point that reaches no site gets one row, whose status says why.
    """
    check_output(output)
    if k < 1:
        raise InputError("The number of nearest sites must be 1 or more, not {value}", value=k)
    site_points, demand_points = sites.read(), demand.read()
    index = network.index(part(progress, 0.0, 0.6))
    progress("Joining points to roads", 0.6)
    supply, need = place(index, site_points, travel), place(index, demand_points, travel)
    rows = serving_rows(supply, label)
    delay = index.network.to_ticks(site_points.delays)

    progress("Finding the nearest sites", 0.7)
    ranking = Ranking(
        index,
        supply.spots.take(rows),
        [site_points.ids[row] for row in rows],
        (supply.leg_ticks + delay)[rows],
        k=max(1, min(k, len(rows))),
        inbound=travel.inbound,
    )
    nearest, ticks = ranking.nearest(need.spots)
    point, rank = np.nonzero((nearest != NONE) | (np.arange(nearest.shape[1]) == 0))
    site, ticks = np.append(rows, NONE)[nearest[point, rank]], ticks[point, rank]
    served = site != NONE

    def cost(column: Any) -> Any:
        return np.where(served, index.network.to_cost(column), np.nan)

    def of_site(column: list[Any]) -> Any:
        return pd.array(np.array([*column, None], object)[site], "string")

    columns = {
        "demand_id": pd.array(demand_points.ids, "string")[point],
        "rank": pd.arrays.IntegerArray(rank + 1, ~served),
        "site_id": of_site(site_points.ids),
        "label": of_site(site_points.labels),
        "entry_cost": cost(need.leg_ticks[point]),
        "network_cost": cost(ticks - (supply.leg_ticks + delay)[site]),
        "exit_cost": cost(supply.leg_ticks[site]),
        "total_cost": cost(ticks + need.leg_ticks[point]),
        "status": np.where(served | (need.status[point] != OK), need.status[point], UNREACHABLE),
    }
    progress("Writing the result", 0.9)
    write_table(output, geo_frame(columns, need.markers()[point], "Point"))
    return {"rows": len(point)}
