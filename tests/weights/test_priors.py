from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import arrangement as ar
from tests import reference
from tests.cases import ANNE

# A is first just where the weight of a is above that of b.
PROFILE = ar.Profile.from_ratings([[0, 1, 0], [1, 0, 0]], "min", items="AB", criteria="abc")

both = pytest.mark.parametrize("analyse", [ar.estimate, ar.smaa])


def first_share(result):
    shares = result.position_shares if isinstance(result, ar.Smaa) else ar.position_shares(result)
    return shares[0, 0]


@both
@pytest.mark.parametrize(
    "scope", [{}, {"within": "c <= 0.1"}, {"slice": ar.Slice(["b", "a"], [1, 1, 5])}]
)
def test_a_dirichlet_gives_the_share_of_its_beta_marginal(analyse, scope):
    found = analyse(PROFILE, prior=stats.dirichlet([6, 4, 2]), samples=50_000, **scope)
    assert first_share(found) == pytest.approx(stats.beta(6, 4).sf(0.5), abs=0.008)
    assert "Dirichlet(6, 4, 2)" in found.notes[0]


@both
def test_a_constraint_conditions_the_prior(analyse):
    found = analyse(PROFILE, prior=stats.dirichlet([6, 4, 2]), within="a <= 2 * b", samples=50_000)
    ratio = stats.beta(6, 4)
    assert first_share(found) == pytest.approx(1 - ratio.cdf(1 / 2) / ratio.cdf(2 / 3), abs=0.008)
    assert any("of the prior lies among" in note for note in found.notes)


@both
def test_a_prior_that_contradicts_the_constraints_is_refused(analyse):
    with pytest.raises(ar.TooLargeError, match="contradict"):
        analyse(PROFILE, prior=stats.dirichlet([60, 4, 2]), within="a <= 0.1")
    with pytest.raises(ar.InputError, match="No row"):
        analyse(PROFILE, prior=[[6, 4, 2]], within="a <= 0.1")


@both
def test_statements_about_items_and_fixed_ratios_hold_under_a_prior(analyse):
    prior = stats.dirichlet([6, 4, 2])
    assert first_share(analyse(PROFILE, prior=prior, within="B above A", samples=2000)) == 0
    # A is first where a is above half of b + c, and a is Beta(6, 6).
    tied = analyse(PROFILE, prior=prior, within="b = c", samples=50_000)
    assert first_share(tied) == pytest.approx(stats.beta(6, 6).sf(1 / 3), abs=0.006)


def test_a_prior_changes_nothing_where_ratios_fix_every_weight():
    found = ar.smaa(
        PROFILE, prior=stats.dirichlet([1, 9, 1]), within=["a = 2 * b", "b = c"], samples=9
    )
    assert found.central_weights == {"A": (0.5, 0.25, 0.25)}


@pytest.mark.skipif(not hasattr(stats, "Uniform"), reason="needs SciPy 1.15")
def test_the_newer_distributions_of_scipy_serve_for_weights_and_values():
    cells = {"a": {"A": stats.Uniform(a=-2, b=6)}}
    found = ar.smaa(PROFILE, uncertainty=cells, prior=stats.Uniform(a=1, b=1.001), samples=20_000)
    assert first_share(found) == pytest.approx(1 / 4, abs=0.01)


def test_other_distributions_give_allowed_weights():
    points = ar.estimate(PROFILE, prior=stats.gamma(3), samples=20_000).points
    assert points.var(axis=0) == pytest.approx(stats.dirichlet([3, 3, 3]).var(), 0.05)
    points = ar.estimate(PROFILE, prior=stats.multivariate_normal([1, 1, 0]), samples=500).points
    assert points.min() >= 0 and points.sum(axis=1) == pytest.approx(1)


def test_each_row_of_a_survey_counts_once_and_a_tie_is_divided():
    survey = [[50, 30, 20], [0.1, 0.1, 0.8], [1, 2, 0], [7, 1, 1]]
    found = ar.estimate(PROFILE, prior=survey)
    assert (found.method, first_share(found)) == ("table", 2.5 / 4)
    assert all(PROFILE.order(region.weights) == region.order for region in found)
    assert first_share(ar.smaa(PROFILE, prior=survey)) == pytest.approx(2.5 / 4, abs=0.005)
    with pytest.raises(ar.InputError, match="counts once"):
        ar.estimate(PROFILE, prior=survey, samples=10)


@both
def test_rows_on_a_constraint_are_inside_and_give_only_allowed_rankings(analyse):
    survey = [[0.1, 0.1, 0.1], [0.3, 0.30000000000000004, 0], [3, 1, 1], [1, 2, 0]]
    found = analyse(PROFILE, prior=survey, within="a >= b")
    assert first_share(found) == 1
    assert any("Left out 2 of the 4" in note and "number 2, 4" in note for note in found.notes)


@pytest.mark.parametrize("prior", [[[1, 2, 3], [1e308, 1e308, 1]], stats.uniform(1e308, 1e307)])
def test_weights_whose_sum_overflows_are_refused(prior):
    with pytest.raises(ar.InputError, match="sum"):
        ar.estimate(PROFILE, prior=prior)


def test_named_weights_go_by_their_names():
    columns = {"c": [1, 1], "b": [1, 2], "a": [2, 7]}
    frame = pd.DataFrame(columns)
    for survey in columns, frame, frame.to_dict("records"):
        points = ar.estimate(PROFILE, prior=survey).points
        assert points.tolist() == [[0.5, 0.25, 0.25], [0.7, 0.2, 0.1]]
    sliced = ar.estimate(PROFILE, prior={"a": [3], "b": [1]}, slice=ar.Slice(["b", "a"]))
    assert sliced.points.tolist() == [[0.25, 0.75]]


@pytest.mark.parametrize(
    ("prior", "words"),
    [
        ([6, 4, 2], "one weight vector a row"),
        ("flat", "one weight vector a row"),
        ([[1, 1]], "gives 2 weights"),
        ([[1, 1, 1], [1, -1, 1]], "vector 2"),
        ([[1, np.nan, 1]], "vector 1"),
        (stats.dirichlet([1, 1]), "gives 2 weights"),
        (stats.dirichlet, "with its parameters"),
        (stats.gamma, "with its parameters"),
        (getattr(stats, "Normal", stats.rv_continuous), "is a class"),
    ],
)
def test_a_bad_prior_is_named(prior, words):
    with pytest.raises(ar.InputError, match=words):
        ar.estimate(PROFILE, prior=prior)


@pytest.fixture(scope="module")
def skewed():
    """An estimate under a prior, and the positions at independent draws of that prior."""
    weights = np.random.default_rng(1).dirichlet([1, 1, 8], 40_000)
    positions = (weights @ np.array(ANNE.values, float).T).argsort(axis=1).argsort(axis=1) + 1
    return ar.estimate(ANNE, prior=stats.dirichlet([1, 1, 8]), samples=40_000), weights, positions


def test_a_pairs_split_follows_the_prior_and_says_that_it_is_an_estimate(skewed):
    for source in skewed[0], ar.group_regions(skewed[0], lambda order: order[0]):
        split = ar.pair_split(source, "T5", "T1")
        # T5 beats T1 just where the third weight, which is Beta(8, 2), is above 0.8.
        assert split.shares[0] == pytest.approx(stats.beta(8, 2).sf(0.8), abs=0.008)
        assert split.is_estimate and "Dirichlet(1, 1, 8)" in split.notes[0]
        assert split.endpoints == ar.pair_split(ANNE, "T5", "T1").endpoints
    assert not ar.pair_split(ar.estimate(ANNE, samples=9), "T5", "T1").is_estimate


@pytest.mark.parametrize("is_grouped", [False, True])
def test_every_measure_of_an_estimate_follows_the_prior(skewed, is_grouped):
    seen, weights, positions = skewed
    source = ar.group_regions(seen, lambda order: order[0]) if is_grouped else seen
    expected = {
        "pairwise_shares": (positions[:, :, None] < positions[:, None]).mean(axis=0),
        "position_shares": (positions[:, :, None] == np.arange(1, 6)).mean(axis=0),
        "expected_positions": positions.mean(axis=0),
    }
    found = ar.measures(source)
    for name, values in expected.items():
        assert getattr(ar, name)(source) == pytest.approx(values, abs=0.015)
        assert getattr(found, name) == pytest.approx(values, abs=0.015)
    ranking = tuple(positions.mean(axis=0).argsort().argsort() + 1)
    assert ar.expected_ranking(source).positions == found.expected_ranking.positions == ranking
    center = weights[positions[:, 0] == 1].mean(axis=0)
    for centers in ar.central_weights(source), found.central_weights:
        assert centers["T1"] == pytest.approx(center, abs=0.005)
    assert found.is_estimate and found.best_question is None


def test_the_summaries_of_an_estimate_follow_the_prior(skewed):
    seen, _, positions = skewed
    above = positions[:, :, None] < positions[:, None]
    distance = (above[::2] != above[1::2]).sum(axis=(1, 2)).mean() / 2
    assert ar.rankability(seen).expected_distance == pytest.approx(distance, abs=0.02)
    swaps = np.tril(above).sum(axis=(1, 2))
    found = ar.agreement(seen, ANNE.items).shares
    assert found[:5] == pytest.approx(np.bincount(swaps)[:5] / len(swaps), abs=0.01)
    leaders = ar.group_regions(seen, lambda order: order[0])
    assert leaders.largest(1)[0].share == pytest.approx((positions[:, 4] == 1).mean(), abs=0.01)


TIED_ON_FIRST = [[1, 1, 2], [1, 3, 1], [2, 3, 3]]


def shares_of(result):
    """The position shares and the pairwise shares."""
    if isinstance(result, ar.Smaa):
        return result.position_shares, result.pairwise_shares
    return ar.position_shares(result), ar.pairwise_shares(result)


def even_pairwise_shares(table, rows):
    """By brute force, with each tie counted one half."""
    positions = np.array([reference.positions(table, row) for row in rows])
    signs = np.sign(positions[:, None] - positions[:, :, None]).mean(axis=0)
    return (signs + 1 - np.eye(len(table))) / 2


@both
def test_a_tie_at_a_zero_weight_is_divided(analyse):
    options = {"samples": 10} if analyse is ar.smaa else {}
    found = analyse(TIED_ON_FIRST, prior=[[100, 0, 0]], **options)
    assert shares_of(found)[0][:, 0].tolist() == [0.5, 0.5, 0]


@pytest.mark.parametrize("seed", range(5))
def test_a_survey_with_many_zeros_and_ties_gives_each_tied_pair_one_half(seed):
    random = np.random.default_rng(seed)
    table = random.integers(0, 3, (6, 4)).tolist()
    rows = [row for row in random.integers(0, 3, (30, 4)).tolist() if any(row)]
    seen = ar.estimate(table, prior=rows)
    assert ar.pairwise_shares(seen) == pytest.approx(even_pairwise_shares(table, rows))
    assert any("weight of zero" in note for note in seen.notes)
    assert np.isfinite(seen.centers).all()
    one = ar.smaa(table, prior=rows[:1], samples=2)
    assert one.pairwise_shares == pytest.approx(even_pairwise_shares(table, rows[:1]))
    chances = [chance for chance, _ in one.chances_at(rows[0]).values()]
    assert one.position_shares[:, 0] == pytest.approx(chances)


@both
def test_a_tie_on_a_constraint_is_divided_unless_the_constraint_settles_it(analyse):
    options = {"prior": [[1, 1, 2]]} | ({"samples": 10} if analyse is ar.smaa else {})
    assert first_share(analyse(PROFILE, within="c <= 0.5", **options)) == 0.5
    assert first_share(analyse(PROFILE, within="B above A", **options)) == 0
    assert first_share(analyse(PROFILE, within=["a >= 0.5 * c", "c >= 2 * b"], **options)) == 1


@both
def test_a_statement_that_excludes_no_weights_still_settles_its_tie(analyse):
    table, rows = [[0, 0, 0], [0, 1, 0]], [[1, 0, 1]]
    assert first_share(analyse(table, prior=rows)) == 0.5
    assert first_share(analyse(table, prior=rows, within="0 above 1")) == 1


def test_a_tie_on_a_constraint_that_adds_a_ranking_is_noted():
    table, within = [[0, 1, 2], [2, 1, 0], [1, 2, 0]], "w[0] + w[2] >= 2 * w[1]"
    seen = ar.estimate(table, prior=[[1, 1, 1]], within=within)
    assert {r.order for r in seen} - {r.order for r in ar.decompose(table, within=within)}
    assert any("on a constraint" in note for note in seen.notes)


@both
def test_a_discrete_prior_has_its_ties_divided(analyse):
    found = analyse(TIED_ON_FIRST, prior=stats.randint(0, 4), samples=20_000)
    rows = [row for row in product(range(4), repeat=3) if any(row)]
    assert shares_of(found)[1] == pytest.approx(even_pairwise_shares(TIED_ON_FIRST, rows), abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("how", ["estimate", "smaa", "smaa with an uncertain value"])
@pytest.mark.parametrize(
    ("prior", "a", "b"),
    [
        (stats.dirichlet([0.01] * 3), 0.01, 0.01),
        (stats.dirichlet([0.001, 0.001, 0.003]), 0.001, 0.003),
        (stats.gamma(0.002), 0.002, 0.002),
    ],
)
def test_weights_too_small_for_floats_still_decide_a_tie(how, prior, a, b):
    table = [[1, 1, 2], [1, 3, 1], [9, 9, 9], [1, 3, 2]]
    options = {"uncertainty": {0: {2: 0.01}}} if "uncertain" in how else {}
    found = getattr(ar, how.split()[0])(table, prior=prior, samples=12_000, **options)
    above = shares_of(found)[1]
    # Item 0 beats item 1 just where w1 / (w1 + w2), which is Beta(a, b), is above 1/3.
    assert above[0, 1] == pytest.approx(stats.beta(a, b).sf(1 / 3), abs=0.015)
    assert above[3, 0] == above[3, 1] == 0  # it is dominated, and no weight is truly zero


@both
@pytest.mark.parametrize("prior", [stats.gamma(3), stats.dirichlet([3, 3, 3])])
def test_one_distribution_for_each_weight_counts_each_criterion_of_a_fixed_ratio(analyse, prior):
    found = analyse(PROFILE, prior=prior, within="b = c", samples=20_000)
    assert first_share(found) == pytest.approx(stats.beta(3, 6).sf(1 / 3), abs=0.012)


@both
def test_rows_that_know_their_order_keep_it_in_a_prior(analyse):
    seen = ar.estimate(PROFILE, samples=20, within="a >= b", slice=ar.Slice(["b", "a", "c"]))
    series = [pd.Series(row.tolist(), ["b", "a", "c"]) for row in seen.points]
    unnamed = pd.DataFrame(seen.points[:, [1, 0, 2]])
    for prior in seen.points, list(seen.points), series, unnamed:
        assert first_share(analyse(PROFILE, prior=prior)) == pytest.approx(1)
