"""Components, against scipy's."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from roadshed.engine.network.connectivity import components


@pytest.mark.parametrize("connection", ["weak", "strong"])
def test_components_are_those_of_scipy(connection):
    random = np.random.default_rng(0)
    for _ in range(500):
        size = int(random.integers(1, 60))
        tail, head = random.integers(size, size=(2, random.integers(2 * size)))
        matrix = sparse.csr_matrix((np.ones(len(tail)), (tail, head)), (size, size))
        expected = pd.factorize(connected_components(matrix, connection=connection)[1])[0]
        assert components(size, tail, head, connection).tolist() == expected.tolist()


@pytest.mark.parametrize("connection", ["weak", "strong"])
def test_a_long_ring_is_one_component(connection):
    tail = np.arange(300_000)[::-1]
    assert not components(len(tail), tail, np.roll(tail, 1), connection).any()
