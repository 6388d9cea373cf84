import numpy as np
import pandas as pd
import pytest
from scipy import stats

import arrangement as ar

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
    ],
)
def test_a_bad_prior_is_named(prior, words):
    with pytest.raises(ar.InputError, match=words):
        ar.estimate(PROFILE, prior=prior)
