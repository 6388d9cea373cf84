from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import arrangement as ar
from arrangement.weights import domain as weight_set
from arrangement.weights import sampling
from tests import cases, reference
from tests.cases import ANNE, FOUR_CRITERIA, random_ranks


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "within"),
    [(ANNE, None), (ANNE, ["life <= 0.7", "complexity <= 0.6"]), (FOUR_CRITERIA, ["w[0] <= 0.4"])],
)
@pytest.mark.parametrize("confidence", [0.95, 0.7])
def test_intervals_cover_the_exact_shares_at_their_rate(table, within, confidence):
    truth = {r.order: float(r.share) for r in ar.decompose(table, within=within).largest(6)}
    covered = []
    for seed in range(60):
        seen = ar.estimate(table, samples=4000, seed=seed, confidence=confidence, within=within)
        for order, share in truth.items():
            low, high = seen.find(order).interval
            covered.append(low <= share <= high)
    spread = 3 * (confidence * (1 - confidence) / len(covered)) ** 0.5
    assert confidence - spread <= np.mean(covered) <= confidence + spread + 0.02


def test_sampling_by_rejection_is_uniform_too(monkeypatch):
    within = ["0.1 <= w[0] <= 0.3", "w[1] >= w[2]", "w[3] <= 0.5"]
    truth = {r.order: float(r.share) for r in ar.decompose(FOUR_CRITERIA, within=within)}
    monkeypatch.setattr(weight_set, "MAX_SIMPLICES", 0)
    proposals = sampling._proposals
    for which in range(3):
        monkeypatch.setattr(sampling, "_proposals", lambda *a, k=which: proposals(*a)[k : k + 1])
        for region in ar.estimate(FOUR_CRITERIA, samples=40_000, within=within):
            assert region.share == pytest.approx(truth[region.order], abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(
    "within",
    [[f"0.04 <= w[{j}] <= 0.08" for j in range(17)], [f"w[{j}] >= w[{j + 1}]" for j in range(16)]],
)
def test_tight_bounds_on_seventeen_criteria(within):
    points = ar.estimate(random_ranks(10, 17), samples=20_000, within=within).points
    if "<=" in within[0]:
        assert points.min() >= 0.04 and points.max() <= 0.08
        assert points.mean(axis=0) == pytest.approx(1 / 17, abs=5e-4)
    else:
        rank_order_centroid = np.cumsum(1 / np.arange(17, 0, -1))[::-1] / 17
        assert points.mean(axis=0) == pytest.approx(rank_order_centroid, abs=2e-3)


@pytest.mark.slow
@given(cases.tables)
def test_every_ranking_seen_has_a_region(table):
    values = reference.fractions(table)
    polygons = reference.regions(values)
    grid = ar.estimate(table, grid=6)
    assert len(grid.points) == 28 and len({r.positions for r in grid}) == len(grid)
    for point, region in zip(grid.points, grid.point_regions):
        assert reference.holds(
            polygons[grid[region].positions], cases.unit([round(x * 6) for x in point])
        )
    seen = ar.estimate(table, samples=50)
    counts = Counter(reference.positions(values, p) for p in reference.fractions(seen.points))
    assert {r.positions: r.share for r in seen} == {key: n / 50 for key, n in counts.items()}
    assert seen.unseen_share == list(counts.values()).count(1) / 50


def test_the_unseen_share_is_near_the_truth():
    table = random_ranks(14)
    seen, d = ar.estimate(table, samples=2000), ar.decompose(table)
    found = {region.order for region in seen}
    assert len(seen) < len(d)
    assert seen.unseen_share == pytest.approx(
        sum(d.shares[r.id] for r in d if r.order not in found), abs=0.02
    )


def test_an_estimate_says_so_and_is_seeded():
    seen = ar.estimate(ANNE, samples=500, seed=3)
    assert (seen.exact, seen.is_estimate) == (False, True)
    assert "at least" in repr(seen) and "about" in repr(seen[0]) and "estimate" in seen.notes[0]
    assert seen.shares.tolist() == ar.estimate(ANNE, samples=500, seed=3).shares.tolist()
    assert seen.shares.tolist() != ar.estimate(ANNE, samples=500, seed=4).shares.tolist()
    assert {r.order for r in seen.at((1, 1, 0))} == {
        r.order for r in ar.decompose(ANNE).at((1, 1, 0))
    }
    assert all(ANNE.order(region.weights) == region.order for region in seen)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"samples": 0}, "at least 1"),
        ({"samples": 5, "grid": 5}, "not both"),
        ({"samples": 10**10}, "fewer with samples"),
        ({"grid": 10**6}, "fewer steps"),
        ({"confidence": 95}, "between 0 and 1"),
        ({"confidence": 10**400}, "between 0 and 1"),
        ({"prior": [[10**400, 1, 1]]}, "table of numbers"),
        ({"grid": 2, "within": "0.1 <= life <= 0.2"}, "finer"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ar.ArrangementError, match=message):
        ar.estimate(ANNE, **options)


def test_a_grid_has_no_intervals():
    with pytest.raises(ar.UnsupportedError, match="not random"):
        _ = ar.estimate(ANNE, grid=10).intervals


@pytest.mark.slow
@given(cases.plain_tables, st.integers(1, 6), st.permutations(range(3)), st.booleans())
def test_a_grid_does_not_depend_on_the_order_of_rows_or_columns(table, grid, columns, bounded):
    def shares(rows, columns):
        within = f"w[{list(columns).index(0)}] <= 0.7" if bounded else None
        seen = ar.estimate(np.array(table)[rows][:, columns], grid=grid, within=within)
        assert seen.counts.sum() == pytest.approx(len(seen.points))
        assert all(seen.at(region.weights) == (region,) for region in seen)
        return {region.positions[rows]: region.share for region in seen}

    assert shares(slice(None, None, -1), columns) == pytest.approx(shares(slice(None), range(3)))


def test_a_grid_point_on_a_line_through_the_middle_is_divided():
    for table in ([[1, 2, 3], [2, 1, 3]], [[2, 1, 3], [1, 2, 3]]):
        assert ar.pairwise_shares(ar.estimate(table, grid=10))[0, 1] == 0.5
    seen = ar.estimate(np.eye(5), grid=5)
    assert seen.shares == pytest.approx([1 / 120] * 120)
    assert ar.central_weights(seen)[0][1:] == pytest.approx([ar.central_weights(seen)[0][1]] * 4)


@pytest.mark.parametrize(
    "table", [[[3, 3, 4], [5, 1, 1], [5, 5, 2], [2, 5, 3]], random_ranks(9, 5)]
)
def test_the_greatest_distance_is_that_of_the_rankings_seen(table):
    seen = ar.estimate(table, samples=2000 if len(table) == 4 else 150)
    rankings = [region.positions for region in seen]
    greatest = max(len(reference.swapped(*pair)) for pair in combinations(rankings, 2))
    assert ar.rankability(seen).greatest_distance == greatest
    assert greatest == 5 or len(table) > 4
