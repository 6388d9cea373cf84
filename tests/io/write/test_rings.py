"""GeoJSON rings are simple and counterclockwise, by exact arithmetic on the written floats."""

import json
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import arrangement as ar
from arrangement.io.write.geojson import valid_ring
from tests import reference
from tests.cases import ANNE, random_ranks


def side_of(a, b, point):
    return (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0])


def overlapping_boxes(ring):
    """The pairs of sides whose bounding boxes meet. Floats are compared exactly."""
    low, high = np.minimum(ring[:-1], ring[1:]), np.maximum(ring[:-1], ring[1:])
    reaches = (low[:, None] <= high).all(axis=2)
    return np.argwhere(np.triu(reaches & reaches.T, 1))


def meet(a, b, c, d):
    return side_of(a, b, c) * side_of(a, b, d) <= 0 and side_of(c, d, a) * side_of(c, d, b) <= 0


def checked_area(ring):
    assert ring[0] == ring[-1]
    points = reference.whole(ring[:-1])
    assert len(set(points)) == len(points) >= 3
    sides = list(zip(points, points[1:] + points[:1]))
    pairs = ((sides[i], sides[j]) for i, j in overlapping_boxes(ring))
    assert not any(meet(*s, *t) for s, t in pairs if not set(s) & set(t))
    area = reference.area([tuple(map(Fraction, point)) for point in ring[:-1]])
    assert area > 0
    return area


def features(tmp_path, d):
    ar.write(d, tmp_path / "out.geojson")
    return json.loads((tmp_path / "out.geojson").read_text())["features"]


def rings(feature):
    parts = feature["geometry"].get("geometries", [feature["geometry"]])
    return [part["coordinates"][0] for part in parts]


NOISY = np.array(random_ranks(12)) * 0.1
TINY = [[1, 0, 0], [0, 1, 1], [0, 10**400, 0], [2, 0, -(10**30)]]


@pytest.mark.slow
@pytest.mark.parametrize(
    "make",
    [
        lambda: ar.decompose(NOISY),
        lambda: ar.decompose(TINY),
        lambda: ar.decompose_top(NOISY, 4, ordered=True),
        lambda: ar.decompose_item(NOISY, 3),
        lambda: ar.group_regions(ar.decompose(NOISY), lambda order: order[0]),
    ],
)
def test_slivers_are_valid_and_keep_their_place(tmp_path, make):
    d = make()
    for feature in features(tmp_path, d):
        share = 2 * sum(map(checked_area, rings(feature)))
        assert abs(share - Fraction(feature["properties"]["share"])) < 1e-13
        if feature["geometry"]["type"] == "Polygon":
            ring, corners = np.array(rings(feature)[0]), np.array(d[feature["id"]].vertices, float)
            for extreme in (np.min, np.max):
                assert extreme(ring, 0) == pytest.approx(extreme(corners[:, :2], 0), abs=1e-13)


@pytest.mark.parametrize("axis", range(3))
@pytest.mark.slow
def test_curved_slivers_are_valid(tmp_path, axis):
    for feature in features(tmp_path, ar.decompose_nonlinear(NOISY[:7], {axis: ar.sigmoid()})):
        share = 2 * checked_area(rings(feature)[0])
        assert share == pytest.approx(feature["properties"]["share_float"], abs=1e-4)


def test_ordinary_regions_keep_their_corners(tmp_path):
    d = ar.decompose(ANNE)
    for feature in features(tmp_path, d):
        assert rings(feature)[0][:-1] == d.polygons([feature["id"]])[0][:, :2].tolist()


NEAR = st.builds(lambda x, k: x + k * 2**-53, st.sampled_from([0, 0.1, 0.3]), st.integers(0, 20))


@given(st.lists(st.tuples(NEAR, NEAR), min_size=1, max_size=8))
def test_any_outline_gives_a_valid_ring(points):
    assert checked_area(valid_ring([[x, y, 1 - x - y] for x, y in points])) > 0


def test_a_ring_that_winds_twice_is_redrawn():
    star = [(0.3 + 0.1 * np.cos(a), 0.3 + 0.1 * np.sin(a)) for a in np.arange(5) * 0.8 * np.pi]
    assert checked_area(valid_ring([[x, y, 1 - x - y] for x, y in star])) > 0
