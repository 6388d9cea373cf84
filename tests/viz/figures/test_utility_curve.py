import numpy as np
import pytest

import arrangement as ar
import viz
from tests.viz.pictures import ANNE, CORNERS, clear_of_ties, colors_at, order_at, random_weights


def test_curved_regions_are_where_the_utility_puts_them():
    d = ar.decompose_nonlinear(ANNE, {"quality of life": ar.sigmoid()})
    weights = random_weights(200)
    counted = np.column_stack([weights[:, :2], 1 / (1 + np.exp(5 - 10 * weights[:, 2]))])
    clear = (counted[:, None] == clear_of_ties(ANNE, counted, 0.03)).all(axis=2).any(axis=1)
    ids = [d.find(order_at(ANNE, w)).id for w in counted[clear]]
    drawing = viz.utility(d)
    given, utility = drawing.artists["curve"][0].get_data()
    assert utility == pytest.approx(1 / (1 + np.exp(5 - 10 * given)))
    assert (colors_at(drawing, weights[clear] @ CORNERS, 1) == viz.region_colors(d)[ids]).all()
