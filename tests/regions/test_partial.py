"""The top k, one item, and groups."""

from collections import Counter, defaultdict
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import arrangement as ar
from arrangement.support.facade import internal_of
from tests import cases, reference
from tests.cases import ANNE, BOUNDS, random_ranks


def top_of(positions, k, ordered):
    order = sorted(range(len(positions)), key=positions.__getitem__)[:k]
    return tuple(order if ordered else sorted(order))


@pytest.mark.slow
@given(cases.tables, st.integers(1, 4), st.booleans(), cases.bounds)
@example([(1, 1, 1), (3, 0, 0), (0, 3, 0), (0, 0, 3)], 1, False, ())
def test_top_regions_are_unions_of_the_full_ones(table, k, ordered, within):
    values, d = (
        reference.fractions(table),
        ar.decompose_top(table, k, ordered=ordered, within=within),
    )
    polygons, shares = reference.regions(values, BOUNDS[within]), Counter()
    for key, share in reference.shares(values, BOUNDS[within]).items():
        shares[top_of(key, k, ordered)] += share
    assert {region.items: region.share for region in d} == shares and len(d) == len(shares)
    assert d.shares == pytest.approx([float(region.share) for region in d], rel=1e-14, abs=0)

    swaps = defaultdict(set)
    for a, b in reference.contacts(polygons)[0]:
        swaps[frozenset(top_of(key, k, ordered) for key in (a, b))] |= reference.swapped(a, b)
    found = {frozenset((d[a].items, d[b].items)): s for a, b, s in d.graph.edges(data="swaps")}
    assert found.keys() == {ends for ends in swaps if len(ends) == 2}
    assert all(pairs and set(pairs) <= swaps[ends] for ends, pairs in found.items())
    for corner in d[0].vertices:
        touching = {
            top_of(key, k, ordered) for key, p in polygons.items() if reference.holds(p, corner)
        }
        assert {region.items for region in d.at(corner)} == touching
    internal_of(d).cells.validate()


@pytest.mark.parametrize("criteria", [2, 4])
def test_top_regions_in_other_dimensions(criteria):
    table = random_ranks(7, criteria)
    grouped = ar.group_regions(ar.decompose(table), lambda order: tuple(sorted(order[:3])))
    top = ar.decompose_top(table, 3)
    assert {r.items: r.share for r in top} == {g.value: g.share for g in grouped}
    assert len(top.edges) == len(grouped.edges)


def test_the_top_of_many_items_is_right_at_random_weights():
    random = np.random.default_rng(0)
    table = random.integers(0, 10**6, (3000, 3))
    d = ar.decompose_top(table, 4)
    for weights in random.integers(1, 1000, (60, 3)):
        assert [r.items for r in d.at(weights)] == [tuple(sorted(np.argsort(table @ weights)[:4]))]


def test_identical_items_that_straddle_the_cut_are_named():
    d = ar.decompose_top([[1, 1, 3], [1, 1, 3], [2, 2, 1]], 2)
    assert {r.items: r.tied_at_cut for r in d} == {(0, 1): (), (0, 2): (1,)}
    assert "straddle" in d.notes[0]
    assert d.top_shares(exact=True).tolist() == [F(7, 9), F(7, 9), F(4, 9)]
    assert not ar.decompose_top(ANNE, 2).notes


def test_too_many_top_regions_are_refused():
    with pytest.raises(ar.TooLargeError, match="smaller k") as refusal:
        ar.decompose_top(random_ranks(30), 5, ordered=True, max_regions=50)
    assert refusal.value.estimate > 50


@given(cases.tables, cases.bounds, st.integers(0, 8))
@example([(0, 1, 1)] * 3 + [(1, 0, 0)], (), 0)
def test_one_items_positions(table, within, item):
    item, values = item % len(table), reference.fractions(table)
    d, expected = ar.decompose_item(table, item, within=within), [0] * len(table)
    for key, share in reference.shares(values, BOUNDS[within]).items():
        copies = key.count(key[item])
        for place in range(copies):
            expected[key[item] - 1 + place] += share / copies
    assert d.position_shares(exact=True).tolist() == expected
    assert d.position_shares() == pytest.approx(np.array(expected, float), abs=1e-14)
    assert all(r.position == reference.positions(values, r.centroid)[item] for r in d)


def test_groups_of_what_a_budget_buys():
    price = {"T1": 5, "T2": 4, "T3": 3, "T4": 1, "T5": 9}

    def bought(order):
        return {item for k, item in enumerate(order) if sum(map(price.get, order[: k + 1])) <= 9}

    groups = ar.group_regions(ar.decompose(ANNE), bought)
    assert {str(g): g.share for g in groups} == {
        "T1, T2": F(11, 20), "T1, T3": F(1, 4), "T1": F(4, 25), "T5": F(1, 25),
    }  # fmt: skip
    assert {str(g) for g in groups.at((1, 1, 0))} == {"T1, T2", "T1, T3"}
    assert [len(g.members) for g in groups.largest(2)] == [3, 2]
    assert all(bought(ANNE.order(g.weights)) == g.value for g in groups)
    assert sum(g.share * g.centroid[0] for g in groups) == F(1, 3)
    path = ar.shortest_path(groups, (0, 1, 0), (0, 0, 1))
    assert [str(g) for g in path.regions] == ["T1, T3", "T1, T2", "T1", "T5"]
    assert path.steps[-1].swaps == (("T5", "T1"),)


@pytest.mark.parametrize(
    "ask",
    [
        lambda: ar.decompose_top(ANNE, 2)[0].order,
        lambda: ar.decompose_top(ANNE, 2).dcel,
        lambda: ar.decompose_item(ANNE, "T1").item_positions("T2"),
        lambda: ar.pairwise_frequencies(ar.decompose_item(ANNE, "T1")),
        lambda: ar.position_shares(ar.decompose_top(ANNE, 2)),
        lambda: ar.verify(ar.decompose_top(ANNE, 2)),
        lambda: ar.group_regions(ar.decompose(ANNE), len)[0].vertices,
        lambda: ar.estimate(ANNE, samples=10).graph,
    ],
)
def test_a_kind_refuses_by_name_what_it_cannot_answer(ask):
    with pytest.raises(
        ar.UnsupportedError, match=r"This (top-k|one-item|grouped|estimate).* has no"
    ):
        ask()


@pytest.mark.parametrize(("items", "criteria"), [(14, 2), (11, 3), (7, 4)])
@pytest.mark.parametrize(
    "function", [lambda o: o[0], lambda o: o[3], lambda o: sum(o[::2]) % 3, len]
)
def test_a_group_measures_what_its_members_do(items, criteria, function):
    d = ar.decompose(cases.random_ranks(items, criteria), within="w[0] <= 0.8")
    groups = ar.group_regions(d, function)
    for group in groups:
        shares = [member.share for member in group.members]
        axes = zip(*(member.centroid for member in group.members))
        assert group.share == sum(shares)
        assert group.centroid == tuple(reference.dot(shares, axis) / group.share for axis in axes)
    (everything,) = ar.group_regions(groups, lambda value: "all")
    assert everything.share == 1
