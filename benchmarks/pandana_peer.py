"""pandana, a contraction hierarchy in C++, as the peer for build times and batches of distances."""

from __future__ import annotations

import os
import statistics
import warnings
from typing import NamedTuple

import numpy as np
from scipy import sparse

from roadshed.benchmarks.data import scipy_graph
from roadshed.benchmarks.measure import in_new_process, timed
from roadshed.engine.arrays import Array, Floats
from roadshed.engine.network.model import Network

#: pandana keeps thousandths in 32 bits, and gives the largest where there is no route.
_PARTS, _NO_ROUTE = 1000, 2**32 - 1


class PandanaRun(NamedTuple):
    """What one run measured."""

    #: Seconds to make its ``Network``, and the median of three ``shortest_path_lengths`` calls.
    build: float
    batch: float
    #: In our network's unit, and infinite where there is no route. pandana counts an edge of no
    #: cost as one step (the costs' greatest common divisor), so routes over such come out longer.
    distances: Floats


def run_pandana(network: Network, us: Array, vs: Array, *, threads: int = 1) -> PandanaRun:
    """Build ``network`` in pandana, and ask it for the cost from each of ``us`` to its ``vs``.

    Banned turns are ignored. It runs in a new process, since OpenMP reads its thread count once.
    Time only pairs that have a route: pandana spends long on a warning about the others.
    """
    graph = scipy_graph(network)
    step = int(np.gcd.reduce(graph.data.astype(np.int64))) or 1
    place = (network.lon, network.lat)
    build, batch, steps = in_new_process(_run, graph / step, place, us, vs, threads)[0]
    distances = np.where(steps == _NO_ROUTE, np.inf, steps * step / network.about.scale)
    return PandanaRun(build, batch, distances)


def _run(
    graph: sparse.csr_matrix, place: tuple[Floats, Floats], us: Array, vs: Array, threads: int
) -> tuple[float, float, Floats]:
    os.environ["OMP_NUM_THREADS"] = str(threads)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # it prints its progress
    warnings.simplefilter("ignore")
    import pandana
    import pandas as pd

    arcs, is_two_way = graph.tocoo(), (graph != graph.T).nnz == 0
    keep = arcs.row < arcs.col if is_two_way else arcs.row != arcs.col
    columns = [pd.Series(column) for column in (*place, arcs.row[keep], arcs.col[keep])]
    # The quarter keeps every cost whole, however it is rounded.
    costs = pd.DataFrame({"cost": (np.rint(arcs.data[keep]) + 0.25) / _PARTS})
    build, peer = timed(lambda: pandana.Network(*columns, costs, twoway=is_two_way))
    runs = [timed(lambda: peer.shortest_path_lengths(us, vs)) for _ in range(3)]
    return build, statistics.median(run[0] for run in runs), np.rint(np.array(runs[0][1]) * _PARTS)
