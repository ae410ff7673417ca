"""Tracing the cells of a picture into faces."""

import numpy as np
import pytest
import shapely
from scipy import ndimage

from roadshed.engine.handover import tracing


@pytest.mark.parametrize("seed", range(20))
def test_the_borders_enclose_exactly_each_patch_of_one_class(seed):
    random = np.random.default_rng(seed)
    shares = random.dirichlet(np.ones(4) / 2)
    classes = random.choice(np.arange(-1, 3, dtype=np.int8), random.integers(1, 25, 2), p=shares)
    faces = shapely.get_parts(shapely.polygonize(tracing._borders(classes)))
    assert shapely.is_valid(faces).all()
    rows, columns = np.indices(classes.shape) + 0.5
    found = {np.flatnonzero(shapely.contains_xy(face, columns, rows)).tobytes() for face in faces}
    for own in range(3):
        patch, count = ndimage.label(classes == own)
        assert {np.flatnonzero(patch == n + 1).tobytes() for n in range(count)} <= found


def test_a_line_has_vertices_only_where_it_turns_or_meets_another():
    lines = tracing._borders(np.repeat([[0] * 9 + [1] * 9], 9, axis=0).astype(np.int8))
    assert sorted(shapely.get_num_coordinates(lines)) == [2, 4, 4]
    assert len(tracing._borders(np.full((3, 3), -1, np.int8))) == 0
