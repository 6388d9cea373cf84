import numpy as np
import pytest

import viz
from tests.viz.pictures import ANNE, CORNERS, texts


def test_the_triangle_has_the_papers_corners_and_guides():
    drawing = viz.triangle(
        ANNE, weights=[(1, 1, 0), {"complexity": 5, "effectiveness": 5, "quality of life": 2}]
    )
    assert texts(drawing, "corners") == list(ANNE.criteria)
    for part in ("corners", "guides"):
        assert np.array([text.xy for text in drawing.artists[part]]) == pytest.approx(CORNERS)
    assert texts(drawing, "mark labels") == ["(0.5, 0.5, 0)", "(5/12, 5/12, 1/6)"]
