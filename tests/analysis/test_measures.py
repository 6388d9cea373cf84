import math
from fractions import Fraction as F
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import arrangement as ar
from arrangement.analysis.measures import kendall, positions
from arrangement.support.facade import internal_of
from tests import cases, reference
from tests.cases import ANNE, BOUNDS, FOUR_CRITERIA, random_ranks


def above(masses):
    """The mass of the rankings with the row above the column, and half that of the ties."""
    size = range(len(next(iter(masses))))

    def entry(a, b):
        return sum(mass * F(2 * (p[a] < p[b]) + (p[a] == p[b]), 2) for p, mass in masses.items())

    return [[entry(a, b) * (a != b) for b in size] for a in size]


def ranges(shares):
    """The first and the last position of which an item has a share."""
    held = [[place for place, share in enumerate(row, 1) if share] for row in by_position(shares)]
    return [[places[0], places[-1]] for places in held]


def by_position(shares):
    size = len(next(iter(shares)))
    table = [[0] * size for _ in range(size)]
    for key, share in shares.items():
        for item, place in enumerate(key):
            for offset in range(key.count(place)):
                table[item][place - 1 + offset] += share / key.count(place)
    return table


def close(values, tolerance=1e-12):
    return pytest.approx(np.array(values, float), abs=tolerance)


@pytest.mark.slow
@given(cases.tables, cases.bounds)
def test_pairwise_measures_match_brute_force(table, within):
    d = ar.decompose(table, within=within)
    shares = reference.shares(reference.fractions(table), BOUNDS[within])
    frequencies, expected = above(dict.fromkeys(shares, F(1, len(shares)))), above(shares)
    assert ar.pairwise_frequencies(d, exact=True).tolist() == frequencies
    assert ar.pairwise_frequencies(d) == close(frequencies)
    assert ar.pairwise_shares(d, exact=True).tolist() == expected
    assert ar.pairwise_shares(table, within=within) == close(expected)
    means = [sum(share * (k + 1) for k, share in enumerate(row)) for row in by_position(shares)]
    assert ar.expected_positions(d, exact=True).tolist() == means
    assert ar.expected_ranking(d).positions == tuple(
        1 + sum(m < mean for m in means) for mean in means
    )
    if len(table) > 1:
        assert ar.pair_split(d, 1, 0).shares == (expected[1][0], expected[0][1])


@pytest.mark.slow
@given(cases.tables, cases.bounds, st.booleans())
def test_position_measures_match_brute_force(table, within, from_profile):
    source, scope = (
        (table, {"within": within}) if from_profile else (ar.decompose(table, within=within), {})
    )
    values = reference.fractions(table)
    polygons, shares = (
        reference.regions(values, BOUNDS[within]),
        reference.shares(values, BOUNDS[within]),
    )
    assert ar.position_shares(source, exact=True, **scope).tolist() == by_position(shares)
    assert ar.position_shares(source, **scope) == close(by_position(shares))
    assert ar.position_ranges(source, **scope).tolist() == ranges(shares)
    centers = {}
    for item in range(len(table)):
        if led := [key for key in shares if key[item] == 1]:
            moment = sum(shares[key] * np.array(reference.centroid(polygons[key])) for key in led)
            centers[item] = tuple(moment / sum(shares[key] for key in led))
    assert ar.central_weights(source, exact=True, **scope) == centers


def assert_rankability(d, shares, exact):
    found = ar.rankability(d, exact=exact)
    apart = {(a, b): len(reference.swapped(a, b)) for a in shares for b in shares}
    assert found.rankings == len(shares)
    assert found.greatest_distance == max(apart.values())
    assert found.contested_pairs == len(set().union(*(reference.swapped(a, b) for a, b in apart)))
    mean = sum(shares[a] * shares[b] * distance for (a, b), distance in apart.items())
    assert found.expected_distance == (mean if exact else pytest.approx(mean))
    assert found.largest_share == max(shares.values())
    entropy = -sum(p * math.log(p) for p in map(float, shares.values()) if p)
    assert found.effective_rankings == pytest.approx(math.exp(entropy)) == 2**found.entropy
    return found


@pytest.mark.slow
@given(cases.plain_tables | cases.last_digit, cases.bounds)
def test_rankability_matches_brute_force(table, within):
    shares = reference.shares(reference.fractions(table), BOUNDS[within])
    found = assert_rankability(ar.decompose(table, within=within), shares, exact=True)
    assert found.rankings <= found.most_rankings == 1 + found.lines * (found.lines + 1) // 2


@pytest.mark.slow
@pytest.mark.parametrize(
    "make",
    [
        lambda: ar.decompose(random_ranks(7, 2)),
        lambda: ar.decompose([*FOUR_CRITERIA, FOUR_CRITERIA[0]]),
        lambda: ar.decompose(random_ranks(5, 5), within="w[0] <= 0.5"),
        lambda: ar.decompose(random_ranks(6, 5), slice=ar.Slice([4, 0, 2])),
        lambda: ar.decompose_nonlinear(random_ranks(6), {1: ar.sigmoid()}),
        lambda: ar.decompose_nonlinear(ANNE, {"life": lambda z: 0.1 if z < 0.3 else 2}),
        lambda: ar.estimate([*ANNE.values, ANNE.values[0]], samples=3000),
    ],
)
def test_measures_of_other_kinds_are_sums_over_their_regions(make):
    d = make()
    shares = {region.positions: region.share for region in d}
    found = ar.measures(d)
    assert found.is_estimate == d.is_estimate
    assert found.pairwise_shares == close(above(shares))
    assert found.pairwise_frequencies == close(above(dict.fromkeys(shares, F(1, len(d)))))
    assert found.position_shares == close(by_position(shares))
    assert found.position_ranges.tolist() == ranges(shares)
    assert found.expected_positions == close(found.position_shares @ range(1, len(d.items) + 1))
    for row, item in enumerate(d.items):
        led = [region for region in d if region.positions[row] == 1]
        assert (item in found.central_weights) == bool(led)
        if led:
            mean = np.average([r.centroid for r in led], 0, [float(r.share) for r in led])
            assert found.central_weights[item] == close(mean, 1e-4)
    assert_rankability(d, shares, exact=d.exact)


@pytest.mark.slow
@given(cases.plain_tables, st.randoms())
def test_no_measure_depends_on_the_order_of_the_rows(table, random):
    order = random.sample(range(len(table)), len(table))
    first, second = (
        ar.measures(ar.decompose(t), exact=True) for t in (table, np.array(table)[order])
    )
    for name in ("pairwise_shares", "pairwise_frequencies"):
        assert (getattr(first, name)[np.ix_(order, order)] == getattr(second, name)).all()
    for name in ("position_shares", "position_ranges", "expected_positions"):
        assert (getattr(first, name)[order] == getattr(second, name)).all()
    assert (
        tuple(np.array(first.expected_ranking.positions)[order])
        == second.expected_ranking.positions
    )


def test_a_deep_tree_and_each_items_own_arrangement_agree_with_direct_sums(monkeypatch):
    d = ar.decompose(random_ranks(20))
    places = internal_of(d).bulk_positions(np.arange(len(d)))
    direct = [np.bincount(column - 1, d.shares, 20) for column in places.T]
    assert ar.position_shares(d) == close(direct)
    monkeypatch.setattr(positions, "FEW_REGIONS", 0)
    assert ar.position_shares(d) == close(direct)
    assert ar.pairwise_frequencies(d) == close((places[:, :, None] < places[:, None]).mean(axis=0))


def test_the_closed_form_with_seventeen_criteria():
    table = np.random.default_rng(0).random((6, 17))
    shares = ar.pairwise_shares(table)
    assert shares == close(ar.pairwise_shares(table, exact=True), 1e-14)
    scores = np.random.default_rng(1).dirichlet(np.ones(17), 50_000) @ table.T
    assert shares == close((scores[:, :, None] < scores[:, None]).mean(axis=0), 0.01)
    # One item is better on one criterion alone, so its share is that of a corner cut at one half.
    assert ar.pair_split([[0] + [1] * 16, [1] + [0] * 16], 0, 1).shares[0] == F(1, 2**16)


def test_equal_expected_positions_tie_whatever_the_floats_say():
    cyclic = [np.roll([0.1, 0.7, 0.23, 0.9, 0.41], k) for k in range(5)]
    assert ar.expected_ranking(cyclic).positions == (1,) * 5
    assert ar.expected_ranking([[0, 1], [0, 1], [1, 0]]).positions == (1, 1, 1)


def test_partial_kinds_give_the_measures_that_they_know():
    whole = ar.position_shares(ANNE, exact=True)
    top = ar.measures(ar.decompose_top(ANNE, 2, ordered=True), exact=True)
    assert top.items == ("T1", "T2", "T3", "T5")
    assert top.position_shares.tolist() == whole[[0, 1, 2, 4], :2].tolist()
    assert top.top_shares.tolist() == whole[[0, 1, 2, 4], :2].sum(axis=1).tolist()
    item = ar.measures(ar.decompose_item(ANNE, "T3"), exact=True)
    assert (item.position_shares.tolist(), item.position_ranges.tolist()) == (
        [[*whole[2]]],
        [[2, 4]],
    )
    assert item.rankability.greatest_distance is None


@pytest.mark.slow
@given(cases.plain_tables)
def test_kendall_distances(table):
    rankings = list(reference.regions(reference.fractions(table)))[:8] * 2
    first, second = np.array(list(combinations(rankings, 2))).transpose(1, 0, 2)
    expected = [len(reference.swapped(a, b)) for a, b in zip(first, second)]
    assert kendall.distances(first, second).tolist() == expected


def test_refusals():
    with pytest.raises(ar.UnsupportedError, match="exact fractions"):
        ar.pairwise_shares(ar.estimate(ANNE, samples=10), exact=True)
    with pytest.raises(ar.InputError, match="decompose"):
        ar.rankability(ANNE)
    with pytest.raises(ar.InputError, match="its own weights"):
        ar.pairwise_shares(ar.decompose(ANNE), within="life <= 0.5")
    with pytest.raises(ar.TooLargeError, match="pair_split"):
        ar.pairwise_shares(random_ranks(10_001))
