import numpy as np
import pytest

import arrangement as ar
import viz
from tests.viz.pictures import (
    ANNE,
    CORNERS,
    clear_of_ties,
    colors_at,
    order_at,
    random_weights,
    weights_at,
)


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
