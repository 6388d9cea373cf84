from statistics import NormalDist

import numpy as np
import pytest

import arrangement as ar
import viz
from viz.canvas.colors import PALETTE
from viz.canvas.views import EQUILATERAL

TABLE = np.array([[0, 0, 1], [1, 1, 0]])


@pytest.mark.slow
def test_the_map_shows_the_likeliest_item_and_its_contours_lie_at_their_chances():
    drawing = viz.chance_map(ar.smaa(TABLE, uncertainty=0.3, samples=10_000))
    to_weights = np.linalg.inv(np.column_stack([EQUILATERAL, np.ones(3)]))
    (contours,) = drawing.artists["contours"]
    assert {0.75, 0.9} <= set(contours.levels)
    for level, line in zip(contours.levels, contours.get_paths()):
        for weights in np.column_stack([line.vertices, np.ones(len(line))])[::20] @ to_weights:
            gap = abs((TABLE[0] - TABLE[1]) @ weights) / (0.3 * 2**0.5 * np.linalg.norm(weights))
            assert NormalDist().cdf(gap) == pytest.approx(level, abs=0.02)
    labels = {text.get_text(): np.append(text.xy, 1) for text in drawing.artists["labels"]}
    assert (labels["0"] @ to_weights)[2] < 0.5 < (labels["1"] @ to_weights)[2]
    image = drawing.artists["chances"][0].get_array()
    assert image[2, image.shape[1] // 2].tolist() == pytest.approx(PALETTE[0] / 255, abs=0.02)


@pytest.mark.parametrize("within", ["0.3 <= w[2] <= 0.3001", "w[0] = 2 * w[1]"])
def test_a_sliver_and_a_strip_are_drawn(within):
    drawing = viz.chance_map(ar.smaa(TABLE, uncertainty=0.3, within=within, samples=1000))
    assert drawing.artists["legend"][0].get_texts()[0].get_text()[1:].startswith(", up to")


def test_what_has_no_map_is_refused():
    with pytest.raises(ar.InputError, match="No value is uncertain"):
        viz.chance_map(ar.smaa(TABLE, samples=10))
    with pytest.raises(ar.InputError, match="smaa"):
        viz.chance_map(TABLE)
    with pytest.raises(ar.UnsupportedError, match="slice="):
        viz.chance_map(ar.smaa(np.eye(4), uncertainty=1, samples=10))


def test_the_bars_beside_a_path_are_its_chances():
    d, result = ar.decompose(TABLE), ar.smaa(TABLE, uncertainty=0.3, samples=2000)
    path = ar.shortest_path(d, (1, 0, 0), (0, 0, 1))
    drawing = viz.path_map(d, path, chances=result)
    heights = [bar.get_height() for bar in drawing.artists["chances"]]
    assert heights == [stop.chance for stop in result.chances_along(path)]
    assert [text.get_text() for text in drawing.artists["leader names"]] == ["0", "1"]


def test_a_small_chance_does_not_read_as_none():
    # The leader is certain, and must beat eight wild rivals: a chance of about 1 in 256.
    table = [[0, 0]] + [[1, 1]] * 8
    result = ar.smaa(table, uncertainty=[[None, None]] + [[100, 100]] * 8, samples=4000)
    d = ar.decompose(table)
    drawing = viz.path_map(d, ar.walk(d, (1, 2), (2, 1)), chances=result)
    assert 0 < drawing.artists["chances"][0].get_height() < 0.005
    assert "<1%" in [text.get_text() for text in drawing.axes[-1].texts]
