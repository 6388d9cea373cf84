import numpy as np

import arrangement as ar
import viz
from tests.viz.pictures import (
    CORNERS,
    clear_of_ties,
    colors_at,
    expected_colors,
    random_profile,
    random_weights,
    texts,
)


def test_four_criteria_show_true_slices():
    d = ar.decompose(random_profile(5, 4))
    drawing = viz.colormap(d, color_by="region")
    assert texts(drawing, "slices") == ["d 0%", "d 25%", "d 50%", "d 75%"]
    points, weights = [], []
    for heading, level in zip(drawing.artists["slices"], (0, 0.25, 0.5, 0.75)):
        lifted = np.column_stack([random_weights(80) * (1 - level), np.full(80, level + 1e-6)])
        clear = clear_of_ties(d.profile, lifted, 0.025)
        points += list(heading.xy + 0.55 * (clear[:, :3] / (1 - level) @ CORNERS - CORNERS[2]))
        weights += list(clear)
    assert (colors_at(drawing, points) == expected_colors(d, np.array(weights))).all()
