import math
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import arrangement as ar
from arrangement.geometry.linear_algebra import squared_distance
from tests import cases, reference
from tests.cases import ANNE, BOUNDS, FOUR_CRITERIA, random_ranks


def allowed_point(weights, within):
    corners = reference.domain(BOUNDS[within])[:3]
    return tuple(reference.dot(cases.unit(weights), axis) for axis in zip(*corners))


@pytest.mark.slow
@given(cases.tables, cases.weights, cases.bounds)
def test_the_nearest_change_is_the_nearest_other_region(table, weights, within):
    values, point = reference.fractions(table), allowed_point(weights, within)
    polygons = reference.regions(values, BOUNDS[within])
    distances = sorted(reference.polygon_distance(point, polygon) for polygon in polygons.values())
    margin = ar.robustness(table, point, within=within)
    if len(polygons) == 1:
        assert (margin.distance, margin.nearest, margin.pairs) == (math.inf, None, ())
        return
    assert margin.squared_distance == distances[1] == squared_distance(point, margin.nearest)
    assert margin.distance == pytest.approx(math.sqrt(distances[1]))
    touching = [
        key for key, polygon in polygons.items() if reference.holds(polygon, margin.nearest)
    ]
    changing = set().union(*(reference.swapped(a, b) for a in touching for b in touching))
    assert {tuple(sorted(pair)) for pair in margin.pairs} == changing


@pytest.mark.slow
@given(cases.tables, cases.weights, cases.bounds)
def test_the_new_leader_leads_in_the_nearest_region_of_another_leader(table, weights, within):
    point = allowed_point(weights, within)
    margin = ar.robustness(table, point, within=within)
    polygons = reference.regions(reference.fractions(table), BOUNDS[within])
    others = {key: polygon for key, polygon in polygons.items() if key[margin.order[0]] != 1}
    found = margin.new_leader
    if not others:
        assert found is None
        return
    least = min(reference.polygon_distance(point, polygon) for polygon in others.values())
    assert found.squared_distance == least == squared_distance(point, found.weights)
    touching = [key for key, polygon in others.items() if reference.holds(polygon, found.weights)]
    assert found.item in {key.index(1) for key in touching}


def test_an_item_that_only_ties_for_first_is_no_new_leader():
    assert ar.robustness([[0, 4], [2, 2], [4, 0]], (3, 1)).new_leader.item == 2


def test_the_new_leader_in_a_slice_is_as_far_as_the_smallest_change():
    weights, part = (4, 3, 2, 1), ar.Slice([0, 1, 2], (4, 3, 2, 1))
    margin = ar.robustness(FOUR_CRITERIA, weights, slice=part)
    found = margin.new_leader
    change = ar.smallest_change(FOUR_CRITERIA, weights, found.item, slice=part)
    assert (found.weights, found.squared_distance) == (change.weights, change.squared_distance)
    assert "new_leader" not in ar.to_dict(margin)


@given(cases.plain_tables, st.tuples(*[st.integers(1, 97)] * 3))
def test_how_far_each_weight_can_move_alone(table, weights):
    point, margin = cases.unit(weights), ar.robustness(table, weights)
    here = reference.positions(table, point)
    for axis, (low, high) in margin.ranges.items():

        def ranking(value, axis=axis):
            rest = (1 - value) / (1 - point[axis])
            return reference.positions(
                table, [value if j == axis else w * rest for j, w in enumerate(point)]
            )

        step = F(1, 10**9)
        assert low <= point[axis] <= high
        assert low == high or ranking(low + step) == here == ranking(high - step)
        assert low == 0 or ranking(low - step) != here
        assert high == 1 or ranking(high + step) != here


def test_distances_in_a_slice_are_between_full_weights():
    margin = ar.robustness(FOUR_CRITERIA, (3, 2, 9), slice=ar.Slice([0, 1, 2], p1=0.5))
    assert margin.squared_distance == squared_distance(margin.weights, margin.nearest) > 0
    d = ar.decompose(FOUR_CRITERIA, slice=ar.Slice([0, 1, 2], p1=0.5))
    best = ar.most_robust_weights(d[0])
    assert best.distance == ar.robustness(d, best.weights).distance
    change = ar.smallest_change(d, (9, 1, 1), 2, above=0)
    assert (
        change.squared_distance
        == squared_distance(d.weight_set.lift((9, 1, 1)), change.weights)
        > 0
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "table", [ANNE, random_ranks(5, seed=3), [[0, 9, 1], [1, 0, 0]], FOUR_CRITERIA[:3]]
)
def test_no_sampled_weights_are_more_robust(table):
    d, random = ar.decompose(table), np.random.default_rng(0)
    for region in d.largest(7):
        best = ar.most_robust_weights(region)
        assert d.at(best.weights) == (region,)
        assert ar.robustness(d, best.weights).distance == best.distance
        mixes = random.dirichlet([0.5] * len(region.vertices), 25) @ np.array(
            region.vertices, float
        )
        nearby = (mixes + 20 * np.array(best.weights, float)) / 21
        for weights in [*mixes, *nearby, *region.vertices]:
            assert ar.robustness(d, weights).distance <= best.distance * (1 + 1e-7)


def test_the_most_robust_weights_of_a_corner_region_are_the_corner():
    (corner,) = ar.decompose(ANNE).at((0, 0, 1))
    assert ar.most_robust_weights(corner).weights == (0, 0, 1)
    assert ar.most_robust_weights(ar.decompose([[1, 1, 1]])[0]).distance == math.inf


@pytest.mark.slow
@settings(max_examples=120)
@given(cases.tables, cases.weights, cases.bounds, st.integers(0, 8), st.integers(0, 4))
def test_the_smallest_change_reaches_the_nearest_good_region(table, weights, within, item, top):
    values, point, item = (
        reference.fractions(table),
        allowed_point(weights, within),
        item % len(table),
    )
    goal = {"top": top} if top else {"above": 0}

    def is_good(key):
        return key[item] <= top if top else key[item] < key[0]

    good = [p for key, p in reference.regions(values, BOUNDS[within]).items() if is_good(key)]
    if not good:
        with pytest.raises(ar.NoPathError, match="weights put"):
            ar.smallest_change(table, point, item, within=within, **goal)
        return
    change = ar.smallest_change(table, point, item, within=within, **goal)
    assert change.squared_distance == min(reference.polygon_distance(point, p) for p in good)
    assert change.squared_distance == squared_distance(point, change.weights)
    assert is_good(reference.positions(values, change.inside))
    assert squared_distance(change.weights, change.inside) < 1e-5


@pytest.mark.parametrize("criteria", [2, 4])
@pytest.mark.parametrize("top", [2, 3])
def test_the_smallest_change_into_a_top_in_other_dimensions(criteria, top):
    table = random_ranks(6, criteria, seed=5)
    table[5] = table[4]
    d, start = ar.decompose(table), range(1, criteria + 1)
    for item in range(5):
        # To reach one region, the item must beat exactly those that it beats there.
        beaten = {
            tuple(np.greater(r.positions, r.positions[item])) for r in d if r.positions[item] <= top
        }
        each = [ar.smallest_change([table[item], *table[list(b)]], start, 0) for b in beaten]
        if each:
            found = ar.smallest_change(table, start, item, top=top)
            assert found.squared_distance == min(change.squared_distance for change in each)
        else:
            with pytest.raises(ar.NoPathError):
                ar.smallest_change(table, start, item, top=top)


def test_a_tie_for_first_at_one_point_is_not_first():
    with pytest.raises(ar.NoPathError):
        ar.smallest_change([[1, 1, 1], [3, 0, 0], [0, 3, 0], [0, 0, 3]], (1, 1, 1), 0)
    crossed = [[1, 1, 1, 1], [2, 0, 1, 1], [0, 2, 1, 1], [1, 1, 2, 0], [1, 1, 0, 2]]
    with pytest.raises(ar.NoPathError):
        ar.smallest_change(crossed, (1, 1, 1, 1), 0, top=2)
    with pytest.raises(ar.NoPathError, match="never beats T1, T2, T3"):
        ar.smallest_change(ANNE, (1, 1, 1), "T4")


@pytest.mark.slow
def test_most_robust_weights_on_a_level_ridge():
    table = [[2, 0, 2, 1, 2], [2, 0, 1, 1, 2], [2, 1, 1, 1, 1], [2, 0, 1, 2, 0], [2, 0, 1, 0, 0]]
    d = ar.decompose(table, within="w[4] <= 1/2", slice=ar.Slice([4, 1, 0, 2], [3, 2, 2, 4, 5]))
    (region,) = d.at((0.1, 0.04, 0.11, 0.25, 0.5))
    weights, distance = ar.most_robust_weights(region)
    assert distance == ar.robustness(d, weights).distance == pytest.approx(0.32556744, rel=2e-7)
