import numpy as np
import pytest
from matplotlib.path import Path

import arrangement as ar
import viz
from tests.viz.pictures import ANNE, CORNERS, order_at, segments, texts, weights_at, words


def test_the_triangle_has_the_papers_corners_and_guides():
    drawing = viz.triangle(
        ANNE, weights=[(1, 1, 0), {"complexity": 5, "effectiveness": 5, "quality of life": 2}]
    )
    assert texts(drawing, "corners") == list(ANNE.criteria)
    for part in ("corners", "guides"):
        assert np.array([text.xy for text in drawing.artists[part]]) == pytest.approx(CORNERS)
    assert texts(drawing, "mark labels") == ["(0.5, 0.5, 0)", "(5/12, 5/12, 1/6)"]


def test_the_graph_joins_rankings_and_marks_several_swaps():
    profile = ar.Profile.from_ranks([[1, 1, 4], [2, 2, 3], [3, 3, 2], [4, 5, 1], [5, 4, 5]])
    drawing = viz.adjacency(ar.decompose(profile))

    def swaps(link):
        a, b = (order_at(profile, weights) for weights in weights_at(link))
        return sum(b.index(x) > b.index(y) for k, x in enumerate(a) for y in a[k + 1 :])

    assert list(map(swaps, segments(drawing, "edges"))) == [1] * 4
    assert list(map(swaps, segments(drawing, "marked edges"))) == [3]
    assert texts(drawing, "swaps") == ["×3"]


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
