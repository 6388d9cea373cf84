from collections import Counter

import numpy as np
import pytest
from scipy.stats import dirichlet

import arrangement as ar
import viz
from tests.viz.pictures import (
    CORNERS,
    colors_at,
    order_at,
    random_profile,
    random_weights,
    texts,
    tick_names,
    weights_at,
    words,
)
from viz.canvas.colors import item_colors

PROFILE = random_profile(20)


def shares_of_first(d):
    shares = Counter()
    for region in d:
        shares[region.order[0]] += d.shares[region.id]
    return shares


@pytest.mark.parametrize(
    "make",
    [
        lambda: ar.decompose(PROFILE),
        lambda: ar.decompose(random_profile(7, 4)),
        lambda: ar.estimate(PROFILE, samples=3000),
        lambda: ar.estimate(PROFILE, samples=3000, prior=dirichlet((8, 1, 1))),
        lambda: ar.decompose_nonlinear(random_profile(12), {"c": ar.sigmoid()}),
    ],
)
@pytest.mark.slow
def test_past_a_few_dozen_regions_the_bars_are_the_leaders_own_shares(make):
    d = make()
    drawing, expected = viz.overview(d), shares_of_first(d)
    names, bars = tick_names(drawing.axes[1].yaxis), drawing.artists["bars"]
    assert dict(zip(names, (bar.get_width() for bar in bars))) == pytest.approx(expected)
    colors = item_colors(d.profile) / 255
    for name, bar in zip(names, bars):
        assert bar.get_facecolor()[:3] == pytest.approx(colors[d.items.index(name)])


def test_each_point_has_a_shade_of_its_leaders_hue():
    drawing, weights = viz.colormap(ar.decompose(PROFILE)), random_weights(300)
    for label in drawing.artists["labels"]:
        first = order_at(PROFILE, weights_at([label.get_position()])[0])[0]
        assert label.get_text().split()[0] == first
    hues = item_colors(PROFILE)[[PROFILE.index(order_at(PROFILE, w)[0]) for w in weights]]
    ink, shown = 255.0 - hues, 255.0 - colors_at(drawing, weights @ CORNERS)
    depth = shown.sum(axis=1, keepdims=True) / ink.sum(axis=1, keepdims=True)
    assert np.mean(np.abs(shown - depth * ink).max(axis=1) < 3) > 0.9  # the rest are on lines


@pytest.mark.slow
def test_under_a_prior_the_papers_map_names_the_priors_shares():
    d = ar.estimate(random_profile(30), samples=8000, prior=dirichlet((4, 2, 2)))
    assert len(d) > 2000
    drawing, expected = viz.colormap(d, color_by="region"), shares_of_first(d)
    assert d.prior in words(drawing)
    assert "random weights" not in words(drawing)
    labels = [text.split() for text in texts(drawing, "labels") if " first " in text]
    assert labels
    for name, _, share in labels:
        assert float(share[:-1]) == pytest.approx(100 * expected[name], rel=0.005)


@pytest.mark.parametrize(
    "make",
    [
        ar.decompose,
        lambda profile: ar.decompose_top(profile, 5, ordered=True),
        lambda profile: ar.estimate(profile, samples=500),
    ],
)
def test_behind_sole_winners_the_map_shows_the_first_open_position(make):
    ranks = np.vstack([np.array(random_profile(9).values, int) + 2, [[1] * 3, [1] * 3, [2] * 3]])
    d = make(ar.Profile.from_ranks(ranks, items="abcdefghiXYZ"))
    drawing, expected = viz.overview(d, color_by="leader"), Counter()
    for region in d:
        expected[region.label[3]] += d.shares[region.id]
    names, bars = tick_names(drawing.axes[1].yaxis), drawing.artists["bars"]
    assert dict(zip(names, (bar.get_width() for bar in bars))) == pytest.approx(expected)
    assert "X, Y, Z lead" in words(drawing)
    assert drawing.axes[1].get_title() == "Who is in position 4"


def test_the_winners_map_gives_each_item_its_own_colour():
    drawing = viz.overview(ar.decompose_top(PROFILE, 1))
    rows = list(map(PROFILE.index, tick_names(drawing.axes[1].yaxis)))
    colors = np.array([bar.get_facecolor()[:3] for bar in drawing.artists["bars"]])
    assert colors == pytest.approx(item_colors(PROFILE)[rows] / 255)
