import numpy as np
import pytest

import arrangement as ar
import viz
from tests.viz.pictures import (
    ANNE,
    CORNERS,
    clear_of_ties,
    colors_at,
    expected_colors,
    random_profile,
    random_weights,
    texts,
    words,
)


def test_two_criteria_make_a_strip():
    d = ar.decompose(random_profile(6, 2))
    weights = clear_of_ties(d.profile, random_weights(60, 2))
    points = np.column_stack([weights[:, 0], np.full(len(weights), 0.1)])
    assert (colors_at(viz.colormap(d), points) == expected_colors(d, weights)).all()


def test_bounded_weights_are_named_and_the_rest_is_grey():
    drawing = viz.colormap(ar.decompose(ANNE, within=["complexity <= 0.5"]))
    assert "Only weights with complexity <= 0.5." in words(drawing)
    outside, inside = colors_at(drawing, np.array([[0.8, 0.1, 0.1], [0.1, 0.8, 0.1]]) @ CORNERS)
    assert np.ptp(outside) == 0 < np.ptp(inside)


def test_narrow_bounds_are_enlarged_and_the_corners_say_so():
    d = ar.decompose(ANNE, within=[f"{name} >= 0.25" for name in ANNE.criteria])
    drawing, shown = viz.colormap(d), random_weights(80)
    assert texts(drawing, "corners")[0] == "complexity (0.5, 0.25, 0.25)"
    weights = clear_of_ties(ANNE, 0.25 + shown / 4, 0.005)
    points = (weights - 0.25) * 4 @ CORNERS
    assert (colors_at(drawing, points) == expected_colors(d, weights)).all()


def test_a_slice_names_its_fixed_weights_and_marks_true_ones():
    chosen = ar.Slice(["c", "a", "b"], (1, 2, 3, 3, 1))
    drawing = viz.colormap(ar.decompose(random_profile(5, 5), slice=chosen), weights=chosen.weights)
    assert "Fixed weights: d 30%, e 10%." in words(drawing)
    assert texts(drawing, "mark labels") == ["(0.3, 0.1, 0.2)"]
    assert drawing.artists["marks"][0].get_xydata()[0] == pytest.approx([3, 1, 2] @ CORNERS / 6)
