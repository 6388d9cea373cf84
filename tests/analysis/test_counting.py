"""`count_rankings` and X* of a profile, against the brute force and against `decompose`."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings

import arrangement as ar
from arrangement.analysis.measures import counting
from arrangement.geometry import limits
from arrangement.geometry.cells.subdivision import chamber_loop
from arrangement.geometry.counting import faces
from arrangement.geometry.planar import chords, crossings
from tests import cases, reference
from tests.cases import BOUNDS, random_ranks

RANDOM = np.random.default_rng(0)


def frequencies_of(rankings):
    """X* of a list of positions."""
    positions = np.array(rankings)
    halves = (1 + np.sign(positions[:, None, :] - positions[:, :, None])).sum(axis=0)
    np.fill_diagonal(halves, 0)
    return [[Fraction(x, 2 * len(rankings)) for x in row] for row in halves.tolist()]


def assert_as_decomposed(table, **weights):
    d = ar.decompose(table, **weights)
    assert ar.count_rankings(table, **weights) == len(d)
    assert np.array_equal(ar.pairwise_frequencies(table, **weights), ar.pairwise_frequencies(d))


@pytest.fixture
def small_tasks(monkeypatch):
    """Make small tables take the routes of large ones: tiles, tasks, threads and pencils."""
    monkeypatch.setattr(faces, "TILE_CROSSINGS", 1 << 11)
    monkeypatch.setattr(faces, "CROSSINGS_PER_CHORD", 0)
    monkeypatch.setattr(counting, "SHORTEST_TASK", 2e-4)
    monkeypatch.setattr(chords, "FEWEST_CROSSINGS", 1)
    monkeypatch.setattr(crossings, "SMALLEST_PENCIL", 3)


@settings(max_examples=40)
@given(cases.tables, cases.bounds)
def test_three_criteria_match_brute_force(table, within):
    rankings = list(reference.regions(reference.fractions(table), BOUNDS[within]))
    count = ar.count_rankings(table, within=within)
    assert type(count) is int and count == len(rankings)
    found = ar.pairwise_frequencies(table, exact=True, within=within)
    assert found.tolist() == frequencies_of(rankings)


@pytest.mark.parametrize("criteria", [2, 4, 5])
def test_other_dimensions_match_brute_force(criteria):
    table = random_ranks(4, criteria, seed=criteria).tolist()
    rankings = [np.argsort(order) for order in reference.chambers(table)]
    assert ar.count_rankings(table) == len(rankings)
    assert ar.pairwise_frequencies(table, exact=True).tolist() == frequencies_of(rankings)


PLANAR = {
    "ranks": random_ranks(22),
    "ties and identical items": RANDOM.integers(0, 4, (40, 3)),
    "15 digits": RANDOM.random((18, 3)).round(15),
    "some lines too long for one float": RANDOM.integers(0, 9_000, (18, 3)),
    "large integers that tie": RANDOM.integers(0, 4, (25, 3)) @ (np.eye(3, dtype=int) * 10**9 + 1),
    "one sum": cases.constant_sums(16),
    "one sum but for some": cases.constant_sums(18, strays=3),
    "small integers with one sum": [(a, b, 6 - a - b) for a in range(5) for b in range(4)]
    + [(1, 1, 3), (0, 5, 2)],
    "floats that sum to 1": cases.shares_of_counts(12, 50),
    "an outlier": cases.with_outlier(14, 1),
    "lines through one corner": np.column_stack([random_ranks(15, 2), [1] * 12 + [0, 2, 3]]),
    "no contest": [(k, k, k) for k in range(5)],
    "one item": [(1, 2, 3)],
}


@pytest.mark.parametrize("name", PLANAR)
def test_degenerate_tables_match_their_regions(name, small_tasks):
    for within in list(BOUNDS)[::3]:
        assert_as_decomposed(PLANAR[name], within=within)


@pytest.mark.parametrize(
    ("table", "weights"),
    [
        (random_ranks(30, 2), {}),
        (RANDOM.integers(0, 5, (30, 2)), {"within": "w[0] <= 0.6"}),
        (RANDOM.random((20, 2)), {"within": "w[0] >= 0.3"}),
        (random_ranks(14, 5), {"slice": ar.Slice([4, 0, 2], weights=(3, 1, 2, 5, 4))}),
        (random_ranks(14, 4), {"slice": ar.Slice([1, 3]), "within": "w[1] <= 0.4"}),
        (random_ranks(14, 4), {"within": ["w[0] = 2 * w[1]", "w[2] >= 0.1"]}),
        (RANDOM.integers(0, 3, (9, 4)), {"within": "w[0] >= w[1]"}),
        (random_ranks(4, 9), {}),
        ([(1, 2, 3, 4)] * 2, {}),
        ([range(30), [9] * 30], {}),
    ],
)
def test_other_weights_match_their_regions(table, weights, small_tasks):
    assert_as_decomposed(table, **weights)


def shares_of(items, criteria):
    counts = RANDOM.integers(1, 30, (items, criteria))
    return counts / counts.sum(axis=1, keepdims=True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "within"),
    [
        (random_ranks(12, 4), None),
        (RANDOM.integers(0, 3, (12, 5)), "w[0] <= 0.4"),
        (RANDOM.random((7, 6)).round(15), None),
        (shares_of(6, 4), None),
        (RANDOM.choice([0, 1e-40, 3e-40, 1, 2.5, 1e30], (6, 4)), None),
    ],
)
def test_the_compiled_loop_matches_the_regions(table, within, small_tasks, monkeypatch):
    monkeypatch.setattr(limits, "PYTHON_SECONDS", 0)
    monkeypatch.setattr("arrangement.geometry.counting.chambers.estimate_chambers", lambda *_: 999)
    assert chamber_loop(), "otherwise Python would quietly stand in for it"
    assert_as_decomposed(table, within=within)
