"""Two criteria, four or more, and slices."""

import math
from fractions import Fraction as F
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import ConvexHull

import arrangement as ar
from tests import cases, reference
from tests.cases import FOUR_CRITERIA, random_ranks


@given(cases.tables, st.sampled_from([(0, 1), (F(1, 4), F(2, 3))]))
def test_two_criteria_give_exact_intervals(table, span):
    table, (low, high) = [row[:2] for row in reference.fractions(table)], span
    gaps = [(a[0] - b[0], a[1] - b[1]) for a, b in combinations(table, 2)]
    cuts = sorted(
        {low, high} | {t for x, y in gaps if x * y < 0 and low < (t := y / (y - x)) < high}
    )
    d = ar.decompose(table, within=f"{low} <= w[0] <= {high}")
    assert [r.vertices for r in d] == [((a, 1 - a), (b, 1 - b)) for a, b in pairwise(cuts)]
    for region, (a, b) in zip(d, pairwise(cuts)):
        assert region.share == F(b - a) / (high - low)
        assert d.shares[region.id] == pytest.approx(float(region.share), rel=1e-8, abs=0)
        assert region.positions == reference.positions(table, region.centroid)
        assert [r.id for r in d.at((a, 1 - a))] == [region.id - 1, region.id][region.id == 0 :]
    assert not ar.verify(d).broken


@pytest.mark.slow
@settings(max_examples=12)
@given(
    st.sampled_from([(4, 4), (4, 4), (4, 5), (3, 6)]),
    st.sampled_from([3, 9, 10**20]),
    st.randoms(use_true_random=True),
)
def test_many_criteria_match_a_search_over_all_orders(shape, size, random):
    items, criteria = shape
    table = list({tuple(random.randrange(size) for _ in range(criteria)) for _ in range(items)})
    expected, d = reference.chambers(table), ar.decompose(table)
    assert {region.order: set(region.vertices) for region in d} == expected
    assert sum(region.share for region in d) == 1
    for region in d:
        hull = ConvexHull(np.array(region.vertices, float)[:, 1:], qhull_options="QJ")
        assert float(region.share) == pytest.approx(
            hull.volume * math.factorial(criteria - 1), abs=1e-6
        )
        assert d.shares[region.id] == pytest.approx(float(region.share), rel=1e-14)
        assert d.at(region.centroid) == (region,)
        corner = region.vertices[0]
        assert {r.order for r in d.at(corner)} == {o for o in expected if corner in expected[o]}
    for a, b in combinations(d, 2):
        common = np.array(list(expected[a.order] & expected[b.order]), float).reshape(-1, criteria)
        is_facet = len(common) and np.linalg.matrix_rank(common) == criteria - 1
        assert d.graph.has_edge(a.id, b.id) == bool(is_facet)
    assert (
        np.sum([np.multiply(r.centroid, r.share) for r in d], axis=0).tolist()
        == [F(1, criteria)] * criteria
    )
    assert not ar.verify(d).broken


def test_four_criteria_within_bounds():
    whole, part = ar.decompose(FOUR_CRITERIA), ar.decompose(FOUR_CRITERIA, within="w[0] >= w[1]")
    rest = ar.decompose(FOUR_CRITERIA, within="w[0] <= w[1]")
    halves = [{r.order: r.share / 2 for r in d} for d in (part, rest)]
    assert all(r.share == sum(half.get(r.order, 0) for half in halves) for r in whole)


@pytest.mark.slow
def test_the_size_of_four_criteria_is_estimated():
    table = random_ranks(10, 4)
    count = len(ar.decompose(table))
    with pytest.raises(ar.TooLargeError) as refusal:
        ar.decompose(table, max_regions=count // 4)
    assert count / 3 < refusal.value.estimate < count * 3


@pytest.mark.parametrize(("p1", "total"), [(None, F(7, 15)), (0.25, F(1, 4)), (1, 1)])
def test_a_slice_is_the_papers_formula(p1, total):
    table = random_ranks(6, 5).tolist()
    d = ar.decompose(table, slice=ar.Slice([3, 0, 1], (1, 2, 3, 4, 5), p1))
    fixed = {2: (1 - total) * F(3, 8), 4: (1 - total) * F(5, 8)}
    blended = [[total * r[j] + fixed[2] * r[2] + fixed[4] * r[4] for j in (3, 0, 1)] for r in table]
    assert {region.positions: region.share for region in d} == reference.shares(blended)
    assert d.weight_set.fixed == fixed
    for region in d:
        weights = region.centroid
        assert (sum(weights), weights[2], weights[4]) == (1, fixed[2], fixed[4])
        assert reference.positions(table, weights) == region.positions
        assert d.at(weights) == d.at([weights[3], weights[0], weights[1]]) == (region,)
    with pytest.raises(ar.InputError, match="not in the slice"):
        d.at((1, 1, 1, 1, 1))


def test_constraints_on_a_slice_speak_of_the_full_weights():
    d = ar.decompose(random_ranks(5, 4), slice=ar.Slice([0, 1, 2]), within="w[0] <= w[3]")
    assert max(corner[0] for region in d for corner in region.vertices) == F(1, 4)


@pytest.mark.parametrize(
    ("chosen", "message"),
    [
        (ar.Slice([0, 0, 1]), "different"),
        (ar.Slice([0, 1, 9]), "no criterion"),
        (ar.Slice([0, 1, 2], (0, 0, 0, 1)), "p1"),
        (ar.Slice([0, 1, 2], (1, 1, 1, 0), 0.5), "No fixed criterion"),
        ([0, 1, 2], "takes a Slice"),
    ],
)
def test_bad_slices(chosen, message):
    with pytest.raises(ar.InputError, match=message):
        ar.decompose(FOUR_CRITERIA, slice=chosen)


def test_one_criterion_is_refused():
    with pytest.raises(ar.InputError, match="two or more"):
        ar.decompose([[1], [2]])


def test_vertices_with_many_common_planes_need_not_share_an_edge():
    table = [[2, 1, 1, 0, 2], [0, 0, 1, 0, 1], [0, 2, 0, 2, 0], [2, 0, 0, 0, 1]]
    assert {r.order: set(r.vertices) for r in ar.decompose(table)} == reference.chambers(table)
