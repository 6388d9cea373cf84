import io
import pickle
import tracemalloc
from statistics import NormalDist

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import arrangement as ar
from arrangement.analysis.uncertainty.values import stated_score_draws

TABLE = [[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 0], [5, 0, 1]]

# The thrombolysis example of the R package smaa and of ADDIS: each value's Beta parameters.
BETAS = [[(20, 116), (40, 96), (1, 135)], [(8, 121), (32, 97), (5, 124)]]
SCALES = {"proximal": (0, 0.25), "distal": (0.15, 0.4), "bleeding": (0, 0.1)}


def thrombolysis(**options):
    means = [[a / (a + b) for a, b in row] for row in BETAS]
    names = {"items": ["heparin", "enoxaparin"], "criteria": list(SCALES)}
    profile = ar.Profile.from_ratings(means, "min", scales=SCALES, **names)
    cells = [[stats.beta(*cell) for cell in row] for row in BETAS]
    return ar.smaa(profile, **{"uncertainty": cells, "samples": 200_000} | options)


def test_the_published_example_with_any_weights():
    found = thrombolysis()
    assert found.position_shares[0, 0] == pytest.approx(0.343, abs=0.004)
    assert found.central_weights["heparin"] == pytest.approx((0.194, 0.276, 0.531), abs=0.004)
    assert found.central_weights["enoxaparin"] == pytest.approx((0.406, 0.364, 0.231), abs=0.004)
    factors = {"heparin": 0.654, "enoxaparin": 0.890}
    assert found.confidence_factors == pytest.approx(factors, abs=0.005)
    assert thrombolysis(uncertainty=0).position_shares[0, 0] == pytest.approx(0.303, abs=0.004)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("preference", "chance"),
    [
        ({"within": "proximal >= bleeding >= distal"}, 0.135),
        ({"prior": [[4, 1, 2]]}, 0.104),
        ({"within": ["proximal = 2 * bleeding", "bleeding = 2 * distal"]}, 0.104),
    ],
)
def test_the_published_example_with_preferences(preference, chance):
    assert thrombolysis(**preference).position_shares[0, 0] == pytest.approx(chance, abs=0.003)
    assert thrombolysis(**preference, uncertainty=0, samples=2000).position_shares[0, 0] == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    "scope",
    [
        {},
        {"within": "w[0] <= 0.4"},
        {"slice": ar.Slice([2, 0], [1, 1, 2])},
        {"within": "w[0] = 2 * w[1]"},
    ],
)
def test_errors_cover_the_exact_values_at_their_rate(scope):
    table = [*TABLE, TABLE[0]]
    positions, pairs = ar.position_shares(table, **scope), ar.pairwise_shares(table, **scope)
    centers, scores = ar.central_weights(table, **scope), {"at": [], "above": [], "center": []}
    for seed in range(200):
        found = ar.smaa(table, samples=1500, seed=seed, **scope)
        assert not found.position_shares[positions == 0].any()
        for name, exact, shares, errors in (
            ("at", positions, found.position_shares, found.position_errors),
            ("above", pairs, found.pairwise_shares, found.pairwise_errors),
        ):
            is_open = (exact > 0.02) & (exact < 0.98) & (errors > 0)
            scores[name] += list((shares - exact)[is_open] / errors[is_open])
        miss = found.central_weights[0][0] - centers[0][0]
        scores["center"].append(miss / found.central_weight_errors[0][0])
    for own in scores.values():
        assert np.mean(np.abs(own) < 1.96) == pytest.approx(0.95, abs=0.035)


@pytest.mark.slow
def test_errors_under_uncertainty_are_the_spread_between_seeds():
    """Item 2 is seldom first, so most of its confidence factor's error is its central weights'."""
    table = [[0, 1, 0.5], [1, 0, 0.5], [0.7, 0.7, 0.42]]
    runs = [ar.smaa(table, uncertainty=0.03, samples=2000, seed=seed) for seed in range(150)]
    for value, error in (
        (lambda r: r.position_shares[2, 0], lambda r: r.position_errors[2, 0]),
        (lambda r: r.central_weights[2][2], lambda r: r.central_weight_errors[2][2]),
        (lambda r: r.confidence_factors[2], lambda r: r.confidence_errors[2]),
    ):
        assert np.std(list(map(value, runs))) == pytest.approx(np.mean(list(map(error, runs))), 0.2)


def test_chances_of_normal_values_have_a_closed_form():
    table, errors = np.array([[0, 2], [1, 0]]), np.array([[1, 0.5], [0, 2]])
    found, route = ar.smaa(table, uncertainty=errors), ar.walk(table, (1, 0), (0, 1))
    stops = found.chances_along(route)
    assert [stop.leader for stop in stops] == [0, 1]
    for stop, weights in zip(stops, np.eye(2)):
        gap = abs((table[0] - table[1]) @ weights) / np.linalg.norm(errors * weights)
        assert abs(stop.chance - NormalDist().cdf(gap)) < 4 * stop.error
        assert found.chances_at(weights)[stop.leader] == (stop.chance, stop.error)
    with pytest.raises(ar.InputError, match="same profile"):
        found.chances_along(ar.walk(TABLE, (1, 0, 0), (0, 1, 0)))


def test_joint_draws_agree_with_a_slow_count_of_every_draw_and_weight_vector():
    draws = np.random.default_rng(1).integers(0, 3, (6, 4, 3))
    survey = [[1, 1, 1], [1, 2, 7], [0, 1, 1]]
    positions, pairs = np.zeros((2, 4, 4))
    for scores in (draw @ weights for draw in draws for weights in survey):
        for item, own in enumerate(scores):
            ahead, tied = (scores < own).sum(), (scores == own).sum()
            positions[item, ahead : ahead + tied] += 1 / tied / 18
            pairs[item] += ((own < scores) + (own == scores) / 2) / 18
    np.fill_diagonal(pairs, 0)
    found = ar.smaa(draws.mean(axis=0), uncertainty=draws, prior=survey)
    assert (np.abs(found.position_shares - positions) <= 4 * found.position_errors + 1e-12).all()
    assert (np.abs(found.pairwise_shares - pairs) <= 4 * found.pairwise_errors + 1e-12).all()


def test_identical_items_tie_unless_their_values_are_drawn_apart():
    table = [[0, 1], [0, 1], [9, 9]]
    for uncertainty in 0, [[0, 0], [0, 0], [0.1, 0.1]]:
        found = ar.smaa(table, uncertainty=uncertainty, samples=500)
        assert found.position_shares.tolist() == [[0.5, 0.5, 0], [0.5, 0.5, 0], [0, 0, 1]]
        assert found.confidence_factors == {0: 0.5, 1: 0.5}
        assert not found.position_errors.any() and not found.pairwise_errors.any()
    assert ar.smaa(table, uncertainty=0.1, samples=500).pairwise_errors[0, 1] > 0.02


def test_certain_values_are_compared_exactly():
    found = ar.smaa([[0.3, 1], [0.30000000000000004, 1]], samples=100)
    assert found.position_shares.tolist() == [[1, 0], [0, 1]]


def test_a_seed_fixes_the_result_and_a_pickle_keeps_it():
    first, again, other = (thrombolysis(samples=500, seed=seed) for seed in (1, 1, 2))
    assert first.central_weights == again.central_weights != other.central_weights
    assert pickle.loads(pickle.dumps(first)).chances_at((1, 1, 1)) == again.chances_at((1, 1, 1))


@pytest.mark.slow
def test_memory_does_not_grow_with_the_draws():
    def peak(samples):
        tracemalloc.start()
        ar.smaa(TABLE, uncertainty=1, samples=samples)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(800_000) < 1.1 * peak(100_000) < 60 * 2**20


def test_named_uncertainty_goes_by_its_names():
    names = {"items": [2, 0, 1], "criteria": ["a", "b"]}
    profile = ar.Profile.from_ratings([[1, 2], [2, 1], [3, 0]], **names)
    expected = ar.smaa(profile, uncertainty=[[0, 1], [0, 2], [0, 0]], samples=300)
    frame = pd.DataFrame({"b": [2, None, 1], "a": [0, 0, 0]})
    for given in frame, {"b": {0: 2, 2: 1}}, {"b": [1, 2, None]}:
        found = ar.smaa(profile, uncertainty=given, samples=300)
        assert found.central_weights == expected.central_weights
    assert expected.assumptions["a"] == "certain"
    assert expected.assumptions["b"].endswith("certain for 1")


@pytest.mark.parametrize(
    ("heading", "cell", "words", "quantiles"),
    [
        ("x", "10 ± 2", "after ±", {0.5: 10, 0.8413: 12}),
        ("x", "10 ± 5%", "percentage", {0.8413: 10.5}),
        ("x", "10 (8 to 12)", "as one of 95%", {0.025: 8, 0.975: 12}),
        ("x (90% CI)", "10 (4 to 12)", "two-piece normal", {0.05: 4, 0.5: 10, 0.95: 12}),
        ("x (95% CI)", "2 (1 to 4)", "log-normal", {0.025: 1, 0.5: 2, 0.975: 4}),
        ("x (IQR)", "10 (8 to 12)", "quartiles", {0.25: 8, 0.75: 12}),
        ("x (range)", "10 (8 to 12)", "triangular", {0: 8, 0.125: 9, 1: 12}),
        ("events", "20/136", "Beta(events, ", {0.9: stats.beta(20, 116).ppf(0.9)}),
        ("events", "0/50", "1/2", {0.9: stats.beta(0.5, 50.5).ppf(0.9)}),
    ],
)
def test_what_a_file_states_becomes_a_named_distribution(heading, cell, words, quantiles):
    file = io.StringIO(f"name,{heading},cost\nA,{cell},1.5\nB,{cell},2.5")
    profile = ar.read(file, lower="all", normalize="none")
    assert words in ar.smaa(profile, samples=10).assumptions[profile.criteria[0]]
    draws = stated_score_draws(profile, 200_000)
    assert np.quantile(draws[:, 0, 0], list(quantiles)) == pytest.approx(
        list(quantiles.values()), 0.015
    )
    assert (draws[:, :, 1] == [1.5, 2.5]).all()


def test_the_scale_is_the_same_in_every_draw():
    profile = ar.read(io.StringIO("name,x,y\nA,10 ± 4,1.5\nB,12 ± 0,2.5"), higher="all")
    draws = stated_score_draws(profile, 50_000, seed=3)
    assert (draws[:, 1, 0] == 0).all()
    assert (draws[:, 0, 0].mean(), draws[:, 0, 0].std()) == pytest.approx((1, 2), abs=0.03)
    assert stated_score_draws(ar.Profile.from_ranks(TABLE), 10) is None


def test_a_criterion_without_a_scale_must_be_certain():
    ranked = ar.Profile.from_ratings(TABLE, normalize="rank")
    with pytest.raises(ar.UnsupportedError, match="turned into ranks"):
        ar.smaa(ranked, uncertainty=1)
    flat = ar.Profile.from_ratings([[1, 5], [2, 5]])
    with pytest.raises(ar.UnsupportedError, match="scales="):
        ar.smaa(flat, uncertainty=1)
    assert ar.smaa(flat, uncertainty={0: [0.01, 0.01]}, samples=50).position_shares[1, 0] == 1


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"uncertainty": -1}, "Item 0, criterion 0: The standard error is negative"),
        ({"uncertainty": "big"}, "takes a table"),
        ({"uncertainty": [[1, 1, 1]]}, "has 1 row"),
        ({"uncertainty": {"nope": [1] * 5}}, "no criterion 'nope'"),
        ({"uncertainty": np.zeros((9, 3, 5))}, "any number, 5, 3"),
        ({"uncertainty": np.full((9, 5, 3), np.nan)}, "not finite"),
        ({"uncertainty": [[stats.beta] * 3] * 5}, "cannot be drawn"),
        ({"uncertainty": 10**400}, "past 1e308"),
        ({"uncertainty": [[[10**400] * 3] * 5]}, "past 1e308"),
        ({"samples": 1}, "samples"),
        ({"samples": 10**12}, "limit"),
    ],
)
def test_bad_input_is_named(options, words):
    with pytest.raises(ar.ArrangementError, match=words):
        ar.smaa(TABLE, **options)


def test_counts_beside_a_percentage_without_its_sign_are_drawn_as_percentages(tmp_path):
    found = []
    for sign, top in ("%", 1), ("", 100):
        path = tmp_path / "trial.csv"
        path.write_text(f'drug,"x, % (n/N)",y\nA,21.4{sign} (30/140),1\nB,25.0{sign} (35/140),2\n')
        profile = ar.read(path, scales={"x, % (n/N)": (0, top)})
        found.append(ar.smaa(profile, samples=2000).position_shares)
    assert found[0] == pytest.approx(found[1])
    assert found[0][0, 0] > 0


def test_where_a_region_has_several_leaders_the_chance_is_of_the_one_at_the_stop():
    table = [[0, 2], [2, 0], [3, 3]]
    result, full = ar.smaa(table, samples=2), ar.decompose(table)
    for d in ar.decompose_item(table, 2), ar.decompose_top(table, 2), ar.group_regions(full, len):
        for leader, end in enumerate([(9, 1), (1, 9)]):
            assert result.chances_along(ar.shortest_path(d, end, end)) == [(leader, 1, 0)]
