import numpy as np
import pytest
from matplotlib.path import Path

import arrangement as ar
import viz
from tests.viz.pictures import ANNE, CORNERS, segments, words


@pytest.mark.parametrize("right_angle", [False, True])
def test_each_half_edge_is_drawn_inside_its_face(right_angle):
    d = ar.decompose(ANNE)
    drawing = viz.dcel(d, right_angle=right_angle)
    assert len(drawing.artists["vertices"][0].get_xydata()) == 12
    assert len(segments(drawing, "edges")) == 18
    tails = iter(drawing.artists["half-edges"][0].get_offsets())
    for region in d:
        ring = np.array(region.vertices, float) @ (np.eye(3)[:, :2] if right_angle else CORNERS)
        assert Path(ring).contains_points([next(tails) for _ in ring]).all()


def test_a_bare_dcel():
    square = ar.arrange([(1, -1, 0), (1, 1, -2)], [(0, 0), (2, 0), (2, 2), (0, 2)])
    assert "5 vertices, 8 edges, 4 faces" in words(viz.dcel(square))
