"""The sphere separator tree against brute force, and the bounds that it promises."""

import math

import numpy as np
import pytest
from scipy.spatial import KDTree

from roadshed.engine import InputError
from roadshed.engine.dynamic import SphereSeparatorTree, circle_tree, spheres
from roadshed.engine.dynamic.rebuilding import DRAW_STEPS
from roadshed.engine.dynamic.replicants import allowance

LAYOUTS = {
    "uniform": lambda random, i: random.uniform(0, 1000, 2),
    "duplicates": lambda random, i: random.integers(4, size=2),
    "one place": lambda random, i: (7, 7),
    "collinear": lambda random, i: random.integers(500) * np.array([3, 4]),
    "sorted": lambda random, i: (i, 0),
    "sorted grid": lambda random, i: divmod(i, 40),
    "on a circle": lambda random, i: (math.cos(i), math.sin(i)),
    "every scale": lambda random, i: random.normal(size=2) * 10.0 ** random.integers(-9, 9),
    "far and close": lambda random, i: 5e6 + random.uniform(0, 1e-3, 2),
}


def true_nearest(points, x, y, k):
    keys, squares = list(points), ((np.reshape([*points.values()], (-1, 2)) - (x, y)) ** 2).sum(1)
    return [keys[i] for i in np.argsort(squares, kind="stable")[:k]]


def depth(tree):
    return max((len(separator.path) + 1 for separator in tree.separators()), default=0)


def churn(tree, layout, steps):
    random, points = np.random.default_rng(1), {}
    for step in range(steps):
        if points and random.random() < (0.2 if step < steps * 0.6 else 0.9):
            key = list(points)[random.integers(len(points)) * (step % 2)]  # or the oldest
            tree.delete(key)
            del points[key]
        else:
            points[step] = tuple(map(float, LAYOUTS[layout](random, step)))
            tree.insert(step, *points[step])
        yield points, LAYOUTS[layout](random, int(random.integers(step + 1)))


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(("replicants", "leaf_size"), [(1, 16), (3, 4)])
def test_neighbours_equal_brute_force(layout, replicants, leaf_size):
    tree = SphereSeparatorTree(seed=0, replicants=replicants, leaf_size=leaf_size)
    for step, (points, (x, y)) in enumerate(churn(tree, layout, 1200)):
        k = (1, 3, 20)[step % 3]
        assert tree.nearest(x, y, k) == true_nearest(points, x, y, k)
        if step % 100 == 0:
            assert tree.nearest(x + 0.5, y - 9, 5000) == true_nearest(points, x + 0.5, y - 9, 5000)
            for cut in tree.separators():
                assert leaf_size < cut.inside + cut.outside >= max(cut[2:]) / 0.9


def test_replicants_that_are_starved_still_answer_truly(monkeypatch):
    monkeypatch.setattr(spheres, "allowance", lambda count, leaf_size: 7)
    tree, all_retired = SphereSeparatorTree(replicants=2, leaf_size=1), 0
    for step, (points, (x, y)) in enumerate(churn(tree, "uniform", 200)):
        if step % 7 == 0:
            all_retired += not any(replicant.is_active for replicant in tree._replicants)
            assert tree.nearest(x, y, 4) == true_nearest(points, x, y, 4)
    assert all_retired > 10


def test_every_point_is_located_in_its_leaf():
    tree = SphereSeparatorTree(seed=3, leaf_size=4)
    *_, (points, _) = churn(tree, "uniform", 1500)
    more = np.random.default_rng(0).uniform(0, 1000, (300, 2))
    tree.extend(range(-300, 0), *more.T)
    points.update(zip(range(-300, 0), more, strict=True))
    leaves = {key: tree.locate(*place) for key, place in points.items()}
    assert all(key in leaf.keys and len(leaf.keys) <= 4 for key, leaf in leaves.items())
    assert {key: leaf for leaf in tree.leaves() for key in leaf.keys} == leaves
    for cut in tree.separators():
        paths = [leaf.path[: len(cut.path) + 1] for leaf in leaves.values()]
        assert (paths.count((*cut.path, True)), paths.count((*cut.path, False))) == cut[2:]


@pytest.mark.parametrize("layout", ["sorted", "sorted grid", "one place", "every scale"])
def test_depth_stays_logarithmic(layout):
    tree, random = SphereSeparatorTree(), np.random.default_rng(0)
    for i in range(1, 4097):
        tree.insert(i, *LAYOUTS[layout](random, i))
        if i % 512 == 0:
            assert depth(tree) <= 1.5 * math.log2(i)
    for i in range(1, 4097 - 128):
        tree.delete(i)
    assert depth(tree) <= 7


def test_the_root_is_rebuilt_as_often_as_the_sampling_rule_says():
    random, tree, count, rounds = np.random.default_rng(0), SphereSeparatorTree(), 200, 2500
    tree.extend(range(count), *random.random((2, count)))
    by_insertion = by_deletion = 0
    for step in range(rounds):
        before = tree.separators(1)[0].circle
        tree.insert(count + step, *random.random(2))
        between = tree.separators(1)[0].circle
        tree.delete(step)
        by_insertion += between != before
        by_deletion += between != tree.separators(1)[0].circle
    expected = rounds * circle_tree.sample_size(count + 1) / (count + 1)
    assert by_insertion == pytest.approx(expected, rel=0.25)
    assert by_deletion == pytest.approx(expected, rel=0.25)


def test_the_separator_of_the_neighbour_graph_grows_as_the_square_root():
    counts, sizes = [500, 2000, 8000], []
    for count in counts:
        points = np.random.default_rng(count).random((count, 2))
        neighbours, found = KDTree(points).query(points, 6)[1], []
        for seed in range(12):
            tree = SphereSeparatorTree(seed)
            tree.extend(range(count - 50), *points[:-50].T)
            for key in range(count - 50, count):
                tree.insert(key, *points[key])
            c = tree.separators(1)[0].circle
            dx, dy = (points - (c.x, c.y)).T
            inside = c.a * (dx**2 + dy**2) + c.bx * dx + c.by * dy + c.c < 0
            found.append((inside[neighbours] != inside[:, None]).any(1).sum())
        sizes.append(np.mean(found))
    assert 0.4 < np.polyfit(np.log(counts), np.log(sizes), 1)[0] < 0.6


def test_replicants_bound_the_work_of_an_update_and_catch_up():
    count, worst = 20_000, {}
    for replicants in (1, 4):
        random, tree = np.random.default_rng(0), SphereSeparatorTree(replicants=replicants)
        tree.extend(range(count), *random.random((2, count)))
        steps, active = [], []
        for step in range(4000):
            before = tree.work
            tree.delete(step) if step % 2 else tree.insert(count + step, *random.random(2))
            steps.append(tree.work - before)
            active.append([replicant.is_active for replicant in tree._replicants])
        worst[replicants] = max(steps)
    assert worst[4] <= 4 * (2 * allowance(count, 16) + DRAW_STEPS) < worst[1] / 4
    assert all(0.7 < share < 1 for share in np.mean(active, axis=0))
    assert np.any(active, axis=1).mean() > 0.998


def test_a_seed_gives_one_tree():
    trees = [SphereSeparatorTree(seed) for seed in (5, 5, 6)]
    for tree in trees:
        list(churn(tree, "uniform", 400))
        tree.extend("abcdefghijklmnopqrst", range(20), [0] * 20)
    assert trees[0].separators() == trees[1].separators() != trees[2].separators()


def test_bad_input_changes_nothing():
    tree = SphereSeparatorTree()
    assert tree.nearest(0, 0, 3) == tree.separators() == tree.locate(0, 0).keys == []
    tree.insert("a", 0, 0)
    for wrong in (
        lambda: SphereSeparatorTree(replicants=0),
        lambda: tree.insert("a", 1, 1),
        lambda: tree.insert("b", math.nan, 1),
        lambda: tree.extend("bb", [0, 1], [0, 1]),
        lambda: tree.extend("ab", [0, 1], [0, 1]),
        lambda: tree.extend("bc", [0, 1], [0, math.inf]),
        lambda: tree.extend("bc", [0], [0]),
        lambda: tree.nearest(0, 0, 0),
        lambda: tree.nearest(math.inf, 0),
    ):
        with pytest.raises(InputError):
            wrong()
    with pytest.raises(KeyError):
        tree.delete("b")
    assert list(tree) == tree.nearest(5, 5, 9) == ["a"]
