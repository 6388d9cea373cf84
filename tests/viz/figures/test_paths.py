from itertools import combinations, pairwise

import numpy as np
import pytest

import arrangement as ar
import viz
from tests.viz.pictures import (
    ANNE,
    order_at,
    random_profile,
    texts,
    weights_at,
)


@pytest.mark.parametrize("find", [ar.shortest_path, ar.walk])
def test_the_bump_chart_has_the_rankings_at_the_stops(find):
    d = ar.decompose(ANNE)
    drawing = viz.path_map(d, find(d, (8, 1, 1), (1, 0, 9)))
    stops = weights_at([stop.xy for stop in drawing.artists["stops"]])
    orders = [order_at(ANNE, weights) for weights in stops]
    assert (orders[0], orders[-1]) == (order_at(ANNE, (8, 1, 1)), order_at(ANNE, (1, 0, 9)))
    assert all(a != b for a, b in pairwise(orders))
    for item, line in zip(orders[0], drawing.artists["bumps"], strict=True):
        assert list(line.get_ydata()) == [order.index(item) + 1 for order in orders]


def test_a_long_path_shows_the_first_places():
    d = ar.decompose(random_profile(24))
    ends = (0.83, 0.11, 0.061), (0.071, 0.13, 0.79)
    drawing = viz.path_map(d, ar.shortest_path(d, *ends))
    shown = round(drawing.axes[1].get_ylim()[0] - 0.5)
    start, end = (order_at(d.profile, weights)[:shown] for weights in ends)
    assert texts(drawing, "names")[: 2 * shown] == [*start, *end]
    assert 3 <= shown <= len(drawing.artists["bumps"]) <= 9


@pytest.mark.slow
@pytest.mark.parametrize(("items", "end"), [(12, (31, 33, 36)), (20, (38, 26, 36))])
def test_the_badges_of_close_stops_do_not_overlap(items, end):
    d = ar.decompose(random_profile(items))
    drawing = viz.path_map(d, ar.walk(d, (32, 33.5, 34.5), end))
    drawing.figure.canvas.draw()
    discs = [stop.get_bbox_patch().get_window_extent() for stop in drawing.artists["stops"]]
    assert len(discs) > 1
    for a, b in combinations(discs, 2):
        assert np.linalg.norm(a.p0 + a.p1 - b.p0 - b.p1) >= a.width + b.width
