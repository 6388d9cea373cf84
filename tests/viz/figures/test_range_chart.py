import numpy as np
import pytest

import arrangement as ar
import viz
from tests.viz.pictures import ANNE, order_at, random_profile, texts, tick_names, words


@pytest.mark.parametrize("criteria", [2, 3, 5])
def test_bars_span_the_positions_of_all_rankings_and_dots_are_at_the_weights(criteria):
    profile, weights = random_profile(5, criteria), [0.71, 0.13, 0.37, 0.05, 0.29][:criteria]
    drawing = viz.range_chart(profile, weights=weights)
    names, orders = tick_names(drawing.axes[0].yaxis), [r.order for r in ar.decompose(profile)]
    assert tuple(names) == order_at(profile, weights)
    assert drawing.artists["marks"][0].get_xdata().tolist() == [1, 2, 3, 4, 5]
    for name, bar in zip(names, drawing.artists["ranges"], strict=True):
        places = [order.index(name) + 1 for order in orders]
        assert (bar.get_x() + 0.5, bar.get_width() - 1) == (min(places), np.ptp(places))


def test_an_estimate_says_that_its_ranges_may_be_too_short():
    said = words(viz.range_chart(ar.estimate(ANNE, samples=50)))
    assert "Estimate: range" in said
    assert "may be wider" in said


def test_one_items_result_has_one_row():
    assert texts(viz.range_chart(ar.decompose_item(ANNE, "T5")), "values") == ["1 to 5"]
