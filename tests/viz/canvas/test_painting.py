import arrangement as ar
import viz
from tests.viz.pictures import CORNERS, colors_at, expected_colors, random_profile, random_weights
from viz.canvas import painting


def test_cells_past_the_limit_are_drawn_as_pixels(monkeypatch):
    monkeypatch.setattr(painting, "MOST_POLYGONS", 2500)
    d = ar.group_regions(ar.decompose(random_profile(20)), lambda order: order[0])
    weights = random_weights(300)
    same = (colors_at(viz.colormap(d), weights @ CORNERS) == expected_colors(d, weights)).all(1)
    assert same.mean() > 0.95  # the rest are on borders
