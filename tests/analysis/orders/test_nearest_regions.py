from collections import Counter
from fractions import Fraction
from functools import partial
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import arrangement as ar
from arrangement.analysis.paths import search
from tests import reference
from tests.cases import ANNE, random_ranks

BACKWARDS = ["T5", "T4", "T3", "T2", "T1"]


def swaps(first, second):
    pairs = combinations(zip(first, second), 2)
    return sum((a - b) * (x - y) < 0 for (a, x), (b, y) in pairs)


@st.composite
def cases(draw, criteria):
    """A table with identical items, and a list with ties that may leave items out."""
    row = st.lists(st.integers(1, 4), min_size=criteria, max_size=criteria)
    table = draw(st.lists(row, min_size=2, max_size=5))
    table += draw(st.lists(st.sampled_from(table), max_size=3))
    levels = draw(st.lists(st.integers(0, 6), min_size=len(table), max_size=len(table)))
    order = [{i for i, x in enumerate(levels) if x == level} for level in sorted(set(levels))]
    order = order[: draw(st.integers(1, len(order)))]
    places = [next((k for k, tie in enumerate(order) if i in tie), 9) for i in range(len(table))]
    return table, [min(tie) if len(tie) == 1 else tie for tie in order], places


KINDS = {
    "two": (2, ar.decompose),
    "three": (3, ar.decompose),
    "four": (4, ar.decompose),
    "five": (5, ar.decompose),
    "within": (3, lambda table: ar.decompose(table, within="c0 >= 0.4")),
    "slice": (4, lambda table: ar.decompose(table, slice=ar.Slice(["c0", "c1", "c3"]))),
    "samples": (4, lambda table: ar.estimate(table, samples=300)),
    "grid": (3, lambda table: ar.estimate(table, grid=6)),
    "sigmoid": (3, lambda table: ar.decompose_nonlinear(table, {"c2": ar.sigmoid()})),
    "jump": (3, lambda t: ar.decompose_nonlinear(t, {"c2": lambda w: w + 2 * (w > 0.3)})),
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@given(data=st.data())
def test_against_each_regions_own_ranking(kind, data):
    criteria, build = KINDS[kind]
    table, order, places = data.draw(cases(criteria))
    d = build(ar.Profile.from_ranks(table, criteria=[f"c{j}" for j in range(criteria)]))
    found, expected = ar.agreement(d, order), [swaps(r.positions, places) for r in d]
    assert found.distances.tolist() == expected and found.distance == min(expected)
    assert {r.id for r in found.nearest} == {r.id for r in d if expected[r.id] == min(expected)}
    shares = [sum(r.share for r in d if expected[r.id] == k) for k in range(max(expected) + 1)]
    assert found.shares.tolist() == pytest.approx(shares)
    assert found.is_estimate == d.is_estimate


@pytest.mark.slow
@given(cases(3))
def test_exact_shares_against_the_reference(case):
    table, order, places = case
    expected = Counter()
    for positions, share in reference.shares(table).items():
        expected[swaps(positions, places)] += share
    shares = ar.agreement(ar.decompose(table), order, exact=True).shares
    assert {k: share for k, share in enumerate(shares) if share} == expected


def test_a_list_of_one_is_as_far_as_the_item_is_from_first():
    d = ar.decompose(random_ranks(25))
    assert (ar.agreement(d, [7]).distances == d.item_positions(7) - 1).all()


def test_an_estimate_says_what_it_is():
    found = ar.agreement(ar.estimate(ANNE, samples=500), BACKWARDS)
    assert "upper bound" in found.notes[-1] and ar.to_dict(found)["is_estimate"]
    with pytest.raises(ar.UnsupportedError, match="fractions"):
        ar.agreement(found.decomposition, BACKWARDS, exact=True)


@pytest.mark.slow
@pytest.mark.parametrize("few_ends", [0, 2000])
def test_a_path_takes_the_best_of_the_nearest_regions(few_ends, monkeypatch):
    monkeypatch.setattr(search, "FEW_ENDS", few_ends)
    d = ar.decompose(random_ranks(7))
    found = max((ar.agreement(d, [item]) for item in d.items), key=lambda a: len(a.nearest))
    assert len(found.nearest) > 1
    ends = [end.positions for end in found.nearest]
    for region in d:
        least = min(map(partial(swaps, region.positions), ends))
        there, back = ar.shortest_path(d, region, found), ar.shortest_path(d, found.nearest, region)
        assert there.distance == back.distance == least
        assert {there.regions[-1], back.regions[0]} <= set(found.nearest)
    assert ar.safest_path(d, found, 0).regions[0] in found.nearest
    with pytest.raises(ar.InputError, match="another decomposition"):
        ar.shortest_path(ar.decompose(random_ranks(7)), 0, found)


def test_the_document():
    found = ar.to_dict(ar.agreement(ar.decompose(ANNE), ["T5"], exact=True))
    assert (found["kind"], found["distance"], found["count"]) == ("agreement", 0, 1)
    assert found["positions"] == [2, 2, 2, 2, 1]
    assert found["shares"][0] == found["nearest"][0]["share"] == str(Fraction(1, 25))


@pytest.mark.parametrize(
    ("order", "words"),
    [
        ([], "empty"),
        (["T1", {"T1", "T2"}], "twice"),
        (["T9"], "no item"),
        ("T1", "list of items"),
        ({"T1", "T2"}, "list of items"),
        (np.ones((2, 2)), "no item"),
    ],
)
def test_bad_orders(order, words):
    with pytest.raises(ar.InputError, match=words):
        ar.agreement(ar.decompose(ANNE), order)


def test_regions_without_full_rankings_are_refused():
    groups = ar.group_regions(ar.decompose(ANNE), lambda order: order[0])
    for d in (ar.decompose_top(ANNE, 2, ordered=True), ar.decompose_item(ANNE, "T1"), groups):
        with pytest.raises(ar.UnsupportedError, match="full rankings"):
            ar.agreement(d, ["T1"])
