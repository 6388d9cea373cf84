import numpy as np
import pytest

import arrangement as ar
import viz
from tests.viz.pictures import ANNE, random_profile, weights_at, words


def shown_distances(drawing, count=25):
    """Some pixels' centres and values."""
    image = drawing.artists["distances"][0]
    values, (left, right, bottom, _) = image.get_array(), image.get_extent()
    known = np.argwhere(~np.ma.getmaskarray(values))
    chosen = known[np.random.default_rng(0).choice(len(known), count)]
    points = (chosen[:, ::-1] + 0.5) * (right - left) / values.shape[1] + [left, bottom]
    return points, values[tuple(chosen.T)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("profile", "scope", "floor"),
    [
        (ANNE, {}, 0),
        (random_profile(12), {"within": ["a <= 0.6", "b >= c"]}, 0),
        (random_profile(9), {"within": ["a >= 0.2", "b >= 0.2", "c >= 0.2"]}, 0.2),
        (random_profile(7, 5), {"slice": ar.Slice(["e", "a", "c"])}, 0),
        ([[0, 1e-300, 1e300], [1e-300, 0, 1e300], [1, 1, 0]], {}, 0),
    ],
)
def test_sensitivity_is_the_distance_of_robustness(profile, scope, floor):
    points, shown = shown_distances(viz.sensitivity_map(profile, **scope))
    checked = 0
    for weights, distance in zip(floor + (1 - 3 * floor) * weights_at(points), shown):
        try:
            margin = ar.robustness(profile, weights.tolist(), **scope)
        except ar.InputError:  # the image reaches just past the outline that clips it
            continue
        assert distance == pytest.approx(margin.distance, abs=1e-9)
        checked += 1
    assert checked >= 20


def test_sensitivity_of_two_criteria():
    profile = random_profile(6, 2)
    points, shown = shown_distances(viz.sensitivity_map(profile))
    expected = [ar.robustness(profile, (x, 1 - x)).distance for x in points[:, 0]]
    assert shown.tolist() == pytest.approx(expected)


def test_sensitivity_without_any_change():
    assert "same at all these weights" in words(viz.sensitivity_map([[1, 1, 1], [2, 2, 1]]))


@pytest.mark.slow
@pytest.mark.parametrize("ordered", [False, True])
def test_sensitivity_of_the_top(ordered):
    profile = random_profile(12)
    points, shown = shown_distances(viz.sensitivity_map(profile, top=3, ordered=ordered), 8)
    inside = weights_at(points).min(axis=1) > 0
    weights = weights_at(points)[inside].tolist()
    values, expected = np.array(profile.values, int), []
    for w in weights:
        order = values[np.argsort(values @ w)]
        pairs = [order[[i, j]] for i in range(3) for j in range(i + 1 if ordered else 3, 12)]
        contested = [pair for pair in pairs if (pair[0] > pair[1]).any()]
        expected.append(min(ar.robustness(pair, w).distance for pair in contested))
    assert shown[inside].tolist() == pytest.approx(expected, abs=1e-9)


def test_many_items_show_the_sensitivity_of_the_winner():
    assert "any change of the winner" in words(viz.sensitivity_map(random_profile(90)))
