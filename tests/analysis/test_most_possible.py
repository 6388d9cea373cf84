import numpy as np
import pytest

import arrangement as ar
from tests.cases import ANNE, random_ranks


def attaining(items, corners):
    """Scores in general position, over weights so wide that all their crossings lie within.

    Each item's score is a random affine function, and criterion j is its value at corner j.
    """
    random = np.random.default_rng(0)
    slopes = random.integers(-999, 1000, (items, len(corners[0])))
    return (slopes @ np.transpose(corners) + random.integers(-999, 1000, (items, 1))).tolist()


def wide_simplex(criteria):
    return 10**5 * np.vstack([np.eye(criteria - 1, dtype=int), [-1] * (criteria - 1)])


@pytest.mark.parametrize(
    ("items", "criteria", "most"),
    [
        (1, 3, 1),
        (6, 2, 16),
        (4, 3, 18),
        (5, 3, 46),
        (6, 3, 101),
        (7, 3, 197),
        (5, 4, 96),
        (6, 4, 326),
        (6, 5, 600),
        (4, 6, 24),
    ],
)
def test_ratings_attain_it(items, criteria, most):
    summary = ar.rankability(ar.decompose(attaining(items, wide_simplex(criteria))))
    assert summary.rankings == summary.most_possible == most


def test_it_is_attained_under_constraints_and_in_a_slice():
    table = [[*row, 0] for row in attaining(5, wide_simplex(3))]
    profile = ar.Profile.from_ratings(table, normalize="none", criteria="abcd")
    d = ar.decompose(profile, slice=ar.Slice(["a", "b", "c"]), within="a <= 0.3")
    assert len(d) == ar.rankability(d).most_possible == 46


def test_it_goes_by_the_size_of_the_table_alone():
    ties = ar.decompose([[1, 1, 1]] * 3 + [[1, 2, 0], [2, 1, 0]])
    curved = ar.decompose_nonlinear(ANNE, {ANNE.criteria[2]: ar.sigmoid()})
    for d in (ties, curved, ar.estimate(random_ranks(5), samples=100)):
        assert len(d) < ar.rankability(d).most_possible == 46
    assert ar.rankability(ar.decompose_top(ANNE, 2)).most_possible is None
