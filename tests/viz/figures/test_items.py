import re

import numpy as np
import pytest
from scipy.stats import dirichlet

import arrangement as ar
import viz
from tests.viz.pictures import (
    ANNE,
    CORNERS,
    clear_of_ties,
    colors_at,
    order_at,
    random_profile,
    random_weights,
    texts,
    weights_at,
    words,
)


@pytest.mark.slow
@pytest.mark.parametrize("source", [ANNE, ar.decompose_top(ANNE, 1), ar.estimate(ANNE, grid=200)])
def test_lighter_is_better(source):
    weights = clear_of_ties(ANNE, random_weights(300), 0.02)
    positions = np.array([order_at(ANNE, w).index("T5") + 1 for w in weights])
    drawing = viz.item_map(source, "T5")
    for label in drawing.artists["labels"]:
        assert (
            order_at(ANNE, weights_at([label.get_position()])[0])[int(label.get_text()) - 1] == "T5"
        )
    lightness = colors_at(drawing, weights @ CORNERS) @ [0.21, 0.72, 0.07]
    shades = [np.unique(lightness[positions == position]).item() for position in range(1, 6)]
    assert (np.diff(shades) < 0).all()


@pytest.mark.parametrize(
    ("pair", "labels"),
    [(("T1", "T5"), ["T1 > T5 96%", "T5 > T1 4%"]), (("T2", "T3"), ["T2 > T3 75%", "T3 > T2 25%"])],
)
def test_a_pair_has_the_papers_shares_on_the_right_sides(pair, labels):
    drawing = viz.pair_map(ANNE, *pair)
    assert texts(drawing, "labels") == labels
    for label, winner in zip(drawing.artists["labels"], pair):
        order = order_at(ANNE, weights_at([label.get_position()])[0])
        assert min(pair, key=order.index) == winner


def test_a_pair_in_a_bounded_slice_has_the_exact_share():
    profile = random_profile(6, 4, seed=2)
    scope = {"slice": ar.Slice(["d", "a", "b"], (3, 3, 1, 3)), "within": ["a <= 0.5"]}
    share = ar.pair_split(profile, "i0", "i1", **scope).shares[0]
    assert 0 < share < 1
    assert f"{100 * float(share):.3g}%" in words(viz.pair_map(profile, "i0", "i1", **scope))


def test_a_pair_follows_the_prior_of_an_estimate():
    drawing = viz.pair_map(ar.estimate(ANNE, samples=4000, prior=dirichlet((1, 6, 1))), "T2", "T3")
    # T2 is ahead where the second weight is under a half: Beta(6, 2) gives that 1/16.
    shown = re.search(r"T2 > T3 \(?([\d.]+)%", words(drawing))[1]
    assert float(shown) == pytest.approx(100 / 16, abs=1.5)
    assert "so shares are not areas" in words(drawing)


def test_pairs_that_never_change_say_so():
    assert "T4 > T1 (0%)" in words(viz.pair_map(ANNE, "T1", "T4"))
    assert texts(viz.pair_map([[1, 2, 3], [1, 2, 3]], 0, 1), "labels") == ["0 = 1 100%"]
