import pickle
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import arrangement as ar
from arrangement.profile import describe_criteria
from arrangement.support.facade import internal_of

TABLE = np.array([[0.8, 900, -3], [0.5, 100, 2], [0.7, 300, 1.5], [0.1, 300, 0]])
OBJECTIVES = ["max", "min", "max"]
SIGNS = np.array([-1, 1, -1])


def floats(profile):
    return np.array(profile.values, float)


def scores_of(profile, raw):
    columns = np.moveaxis(np.array(raw, float), -1, 0)
    return np.stack(
        [r.rule.float_scores(x) for r, x in zip(internal_of(profile).raw_scales, columns)], axis=-1
    )


@pytest.mark.parametrize(
    ("normalize", "rule"),
    [
        ("none", lambda x: x * SIGNS),
        ("minmax", lambda x: (x * SIGNS - (TABLE * SIGNS).min(0)) / np.ptp(TABLE, axis=0)),
        ("max", lambda x: (SIGNS < 0) + x * SIGNS / np.abs(TABLE).max(0)),
        ("zscore", lambda x: SIGNS * (x - TABLE.mean(0)) / TABLE.std(0)),
    ],
)
def test_any_raw_values_follow_the_rule_of_the_table(normalize, rule):
    profile = ar.Profile.from_ratings(TABLE, OBJECTIVES, normalize=normalize)
    draws = TABLE * np.random.default_rng(0).normal(1, 2, (5, 4, 3))
    assert floats(profile) == pytest.approx(rule(TABLE), rel=1e-13, abs=1e-13)
    assert scores_of(profile, draws) == pytest.approx(rule(draws))
    assert internal_of(profile).raw_values(2) == [-3, 2, 1.5, 0]


def test_z_scores_do_not_depend_on_the_unit():
    table = [[1, 7, 0.3], [2, 14, 0.6], [5, 35, 1.5]]
    profile = ar.Profile.from_ratings(table, normalize="zscore")
    assert all(len(set(row)) == 1 for row in profile.values)


def test_ranges_and_value_functions():
    scales = {0: (0, 1), 1: [(0, 1), (200, 0.4), (1000, 0)], 2: [(-4, 0), (0, 1), (2, "50%")]}
    profile = ar.Profile.from_ratings(TABLE, "max", scales=scales)
    assert profile.values[:2] == ((F(1, 5), F(19, 20), F(3, 4)), (F(1, 2), F(3, 10), F(1, 2)))
    twin = pickle.loads(pickle.dumps(profile))
    kept = internal_of(twin)
    assert scores_of(twin, TABLE) == pytest.approx(floats(profile))
    assert kept.raw_values(2) == [-3, 2, 1.5, 0]
    assert tuple(map(str, describe_criteria(profile))) == (
        "higher is better; 0 to 1, fixed",
        "lower is better; 0 to 1000, by a value function",
        "best at 0; -4 to 2, by a value function",
    )
    assert not profile.notes


def test_a_scale_goes_on_past_its_ends_and_says_so():
    profile = ar.Profile.from_ratings(
        {"a": [-1, 1, 4], "b": [-1, 1, 4]},
        "min",
        items="XYZ",
        scales={"a": (0, 2), "b": [(0, 1), (2, 0), (3, 0)]},
    )
    assert profile.values == ((-0.5, -0.5), (0.5, 0.5), (2, 1))
    assert scores_of(profile, [9, 9]).tolist() == [4.5, 1]
    assert [note.endswith("X, Z.") for note in profile.notes] == [True, True]


def test_a_missing_rating_takes_the_worst_of_the_scale():
    profile = ar.Profile.from_ratings([[2, 1], [None, 3]], scales={0: (0, 4)}, missing="worst")
    assert profile.values == ((0.5, 1), (1, 0))
    assert internal_of(profile).raw_values(0) == [2, None]


@given(st.lists(st.tuples(st.integers(-5, 15), st.integers(-5, 15)), min_size=2, max_size=6))
def test_adding_an_item_changes_no_other(rows):
    scales = {0: (0, 10), 1: [(0, 0), (3, 0.8), (10, 1)]}
    fewer, more = (ar.Profile.from_ratings(part, scales=scales) for part in (rows[:-1], rows))
    assert more.values[:-1] == fewer.values


@pytest.mark.slow
@given(
    st.lists(st.fractions(-3, 12, max_denominator=9), min_size=1, max_size=8),
    st.sampled_from([(0, F(4, 5), 1), (1, F(1, 7), 0), (F(1, 3), 1, 0)]),
)
def test_a_value_function_is_exact_on_both_sides_of_a_knot(column, worths):
    knots = list(zip((F(1, 2), F(10, 3), 9), worths))
    profile = ar.Profile.from_ratings({"a": column}, scales={"a": knots})
    for x, (score,) in zip(column, profile.values):
        (x0, y0), (x1, y1) = knots[:2] if x < F(10, 3) else knots[1:]
        assert 1 - score == y0 + (y1 - y0) * (x - x0) / (x1 - x0)


@pytest.mark.parametrize(
    ("scales", "message"),
    [
        ([(0, 1)], "takes a dict"),
        ({"cots": (0, 1)}, "Did you mean 'cost'"),
        ({"cost": (0, 1), "COST": (0, 2)}, "two scales"),
        ({"cost": (1, 0)}, "low end first"),
        ({"cost": (1, 1)}, "low end first"),
        ({"cost": (0, float("inf"))}, "finite"),
        ({"cost": 3}, "a low and a high end"),
        ({"cost": (0, 1, 2)}, "a low and a high end"),
        ({"cost": [(0, 0), (0, 1)]}, "repeats a value"),
        ({"cost": [(0, 0), (1, 100)]}, "between 0"),
        ({"cost": [(0, 1), (1, 1)]}, "differ"),
    ],
)
def test_bad_scales(scales, message):
    with pytest.raises(ar.InputError, match=message):
        ar.Profile.from_ratings({"cost": [1, 2]}, scales=scales)


@pytest.mark.parametrize(
    ("column", "span"),
    [
        ([0.123456789, 2 / 3], "0.1235 to 0.6667"),
        ([690.66, 146673.24], "690.7 to 146673"),
        ([1.000001, 1.000002], "1.000001 to 1.000002"),
        ([1.23456e-20, 1.23456e20], "1.235e-20 to 1.235e+20"),
        ([5, 5], "5"),
    ],
)
def test_an_observed_range_is_short(column, span):
    profile = ar.Profile.from_ratings({"a": column})
    assert tuple(map(str, describe_criteria(profile))) == (
        f"higher is better; {span}, min-max scaled",
    )


def test_fixed_ends_are_as_typed():
    profile = ar.Profile.from_ratings({"a": [1, 2]}, scales={"a": (0.123456789, 1234.56789)})
    assert tuple(map(str, describe_criteria(profile))) == (
        "higher is better; 0.123456789 to 1234.56789, fixed",
    )


def test_a_plain_table_says_that_smaller_is_better():
    profile = ar.decompose([[1, 4], [2, 3]]).profile
    assert str(describe_criteria(profile)[0]) == "smaller is better; 1 to 2, unscaled"
