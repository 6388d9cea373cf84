"""Statements about items, ratios, fixed ratios, and their contradictions."""

import io
import pickle
from fractions import Fraction as F
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import arrangement as ar
from arrangement.support.facade import internal_of
from tests import reference

ROWS = [[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]]
NINE = np.random.default_rng(3).integers(0, 9, (6, 9)).tolist()
RATIOS = ["a = 2 * d = 4 * g", "b / e = 3", "h = e", "c = f = i"]
PARTS = [
    [F(4, 7), 0, 0, F(2, 7), 0, 0, F(1, 7), 0, 0],
    [0, F(3, 5), 0, 0, F(1, 5), 0, 0, F(1, 5), 0],
    [0, 0, F(1, 3), 0, 0, F(1, 3), 0, 0, F(1, 3)],
]
MERGED = [[reference.dot(row, part) for part in PARTS] for row in NINE]


def profile_of(rows, items="PQRSTUV"):
    names = {"items": items[: len(rows)], "criteria": "abcdefghi"[: len(rows[0])]}
    return ar.Profile.from_ratings(rows, "min", normalize="none", **names)


def shares(d):
    return {region.positions: region.share for region in d}


def lead(rows, better, worse):
    return [y - x for x, y in zip(rows[better], rows[worse])]


@given(st.lists(st.tuples(*[st.integers(0, 4)] * 3), min_size=3, max_size=5))
def test_statements_about_items_against_brute_force(rows):
    bounds, within = [lead(rows, 0, 1), lead(rows, 1, 2)], "R below q below 'P'"
    if all(map(any, bounds)) and reference.area(reference.domain(bounds)):
        assert shares(ar.decompose(profile_of(rows), within=within)) == reference.shares(
            rows, bounds
        )
    else:
        with pytest.raises(ar.InputError, match="No weights meet"):
            ar.decompose(profile_of(rows), within=within)


def test_names_may_hold_the_words_and_symbols():
    names = {"items": ["cut above rest", "<5 mg", "cut"], "criteria": ["pay above mean", "b"]}
    profile = ar.Profile.from_ranks([[1, 3], [3, 1], [2, 2]], **names)
    for within in ("cut above rest above <5 mg", "pay above mean >= b"):
        assert [r.order[0] for r in ar.decompose(profile, within=within)] == ["cut above rest"]


@pytest.mark.parametrize(
    ("within", "bounds"),
    [
        ("2 <= a / b <= 3", [(1, -2, 0), (-1, 3, 0)]),
        ("2 * a / (b + c) > 1", [(2, -1, -1)]),
        ("a / (1 - c) <= 25%", [(-3, 1, 0)]),
    ],
)
def test_ratios(within, bounds):
    assert shares(ar.decompose(profile_of(ROWS), within=within)) == reference.shares(ROWS, bounds)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("more", "bounds"),
    [([], []), (["a <= 0.3"], [(-19, 21, 21)]), (["Q above P"], [lead(MERGED, 1, 0)])],
)
def test_nine_criteria_in_three_groups_make_a_triangle(more, bounds):
    profile, within = profile_of(NINE), RATIOS + more
    d, expected = ar.decompose(profile, within=within), reference.shares(MERGED, bounds)
    assert len(expected) > 3 and shares(d) == shares(pickle.loads(pickle.dumps(d))) == expected
    assert d.weight_set.axes == ("a + d + g", "b + e + h", "c + f + i")
    d.dcel.validate()
    for region in d:
        w = region.weights
        assert w[0] == 2 * w[3] == 4 * w[6] and sum(w) == 1
        assert reference.positions(NINE, w) == region.positions
        assert d.at(w) == d.at(d.weight_set.local(w)) == d.at(list(map(float, w))) == (region,)
    first = [sum(s for places, s in expected.items() if places[k] == 1) for k in range(6)]
    assert ar.measures(d, exact=True).position_shares[:, 0].tolist() == first
    top = ar.decompose_top(profile, 1, within=within)
    assert sorted(r.share for r in top) == sorted(filter(None, first))
    sampled = ar.estimate(profile, samples=20_000, within=within)
    assert ar.position_shares(sampled)[:, 0] == pytest.approx(list(map(float, first)), abs=0.015)
    for step in ar.shortest_path(d, d[0], d[len(d) - 1]).steps:
        assert reference.positions(NINE, step.weights) == step.region.positions


def test_a_slice_varies_whole_groups_and_keeps_the_ratios_of_the_rest():
    within = ["a = 2 * d", "e = 3 * f"]
    d = ar.decompose(profile_of(NINE), within=within, slice=ar.Slice(["d", "c", "b"]))
    fixed = [0, 0, 0, 0, F(1, 6), F(1, 18), F(1, 9), F(1, 9), F(1, 9)]
    corners = [[F(8, 27), 0, 0, F(4, 27)], [0, 0, F(4, 9), 0], [0, F(4, 9), 0, 0]]
    rows = [[reference.dot(r, fixed) + reference.dot(r, c) for c in corners] for r in NINE]
    assert d.weight_set.axes == ("a + d", "c", "b")
    assert shares(d) == reference.shares(rows)
    assert shares(ar.decompose(d.profile, **internal_of(d.weight_set).arguments())) == shares(d)


def test_a_utility_beside_fixed_ratios():
    names = {"criteria": "abc"}
    merged = ar.Profile.from_ratings(
        [[F(a + d, 2), b, c] for a, b, c, d, *_ in NINE],
        **names,
        objectives="min",
        normalize="none",
    )
    tied = profile_of([row[:4] for row in NINE])
    found = ar.decompose_nonlinear(tied, {"c": ar.sigmoid()}, within="a = d")
    assert shares(found) == pytest.approx(
        shares(ar.decompose_nonlinear(merged, {"c": ar.sigmoid()}))
    )
    with pytest.raises(ar.InputError, match="not a linear constraint"):
        ar.decompose_nonlinear(profile_of(ROWS), {"c": ar.sigmoid()}, within="R above Q")


@pytest.mark.parametrize("axis", ["b", "c"])
def test_curved_regions_beside_fixed_ratios_give_weights_of_all_criteria(axis):
    profile = profile_of([row[:4] for row in NINE])
    straight = ar.decompose(profile, within="a = 2 d")
    curved = ar.decompose_nonlinear(profile, {axis: lambda weight: weight}, within="a = 2 d")

    def close(points):
        return pytest.approx(np.array(points, float), abs=1e-7)

    for region in curved:
        twin = straight.find(region.order)
        assert profile.order(region.weights) == region.order
        assert curved.at(region.weights) == (region,)
        assert region.centroid == close(twin.centroid)
        assert np.mean(region.vertices, axis=0) == close(np.mean(twin.vertices, axis=0))
        for other in region.neighbors:
            ends = straight.graph.edges[twin.id, straight.find(other.order).id]["segment"]
            middle = close(np.mean(ends, axis=0))
            assert np.mean(curved.graph.edges[region.id, other.id]["segment"], axis=0) == middle
            assert ar.shortest_path(curved, region, other).steps[0].crossing == middle
    centers = ar.central_weights(straight)
    assert ar.central_weights(curved) == {item: close(at) for item, at in centers.items()}


def test_a_criterion_takes_only_one_utility():
    with pytest.raises(ar.InputError, match="'c' has two utilities"):
        ar.decompose_nonlinear(profile_of(ROWS), {"c": ar.sigmoid(), "C": np.sqrt})


def test_a_utility_inside_a_fixed_ratio_is_refused_with_the_cause():
    with pytest.raises(ar.InputError, match="A fixed ratio ties 'a' to another criterion"):
        ar.decompose_nonlinear(profile_of(ROWS), {"A": ar.sigmoid()}, within="a = 2 b")


def test_weights_must_keep_the_ratios():
    with pytest.raises(ar.InputError, match="break the constraint 'a = 2 b'"):
        ar.decompose(profile_of(ROWS), within="a = 2 b").at((1, 1, 1))


@pytest.mark.parametrize(
    ("culprits", "harmless"),
    [
        (["Q above R", "R above Q"], ["a <= 0.9"]),
        (["R above Q", "b <= a"], ["P above T"]),
        (["a >= 0.4", "b >= 0.4", "c >= 0.4"], ["a <= 2 * b"]),
        (["a = 2 * b", "b = 2 * c", "a = c"], ["a <= 0.9"]),
        (["a = b", "Q below R"], ["c <= 0.5"]),
        (["R above Q", "a >= b"], ["T above S"]),
        (["Q above P"], ["a = b"]),
    ],
)
def test_a_contradiction_names_only_what_it_needs(culprits, harmless):
    for within in permutations(culprits + harmless):
        with pytest.raises(ar.InputError, match="No weights meet") as refusal:
            ar.decompose(profile_of(ROWS), within=within)
        assert {text for text in within if text in str(refusal.value)} == set(culprits)


@pytest.mark.parametrize(
    ("within", "chosen", "message"),
    [
        ("P above Z", None, "no item 'Z'"),
        ("P above P", None, "No weights meet"),
        ("a / (b - c) <= 2", None, "can be negative"),
        ("a / b <= c", None, "not linear"),
        ("a = b + c", None, "flat"),
        ("a = b = 2 * c", None, r"only the weights \(2/5, 2/5, 1/5\)"),
        ("a = b", ar.Slice(["a", "b"]), "no fixed ratio ties"),
        (["a <= 0.5", "T above P"], ar.Slice(["a", "b"]), "in this slice meet the constraint 'T"),
    ],
)
def test_refusals(within, chosen, message):
    with pytest.raises(ar.InputError, match=message):
        ar.decompose(profile_of(ROWS), within=within, slice=chosen)


def test_notes():
    assert "holds anyway" in ar.decompose(profile_of(ROWS), within="P above Q").notes[0]
    (note,) = ar.decompose(profile_of(ROWS), within="a = 2 * c").notes
    assert "a + c (2 : 1)" in note


@pytest.mark.parametrize(
    ("within", "share"),
    [(None, 0.303), ("proximal >= bleeding >= distal", 0), ("proximal = 2 bleeding = 4 distal", 0)],
)
def test_thrombolysis_on_its_means(within, share):
    """The example of the R package smaa, with the means of its beta distributions."""
    profile = ar.Profile.from_ratings(
        [[F(20, 136), F(40, 136), F(1, 136)], [F(8, 129), F(32, 129), F(5, 129)]],
        "min",
        criteria=["proximal", "distal", "bleeding"],
        scales={"proximal": (0, 0.25), "distal": (0.15, 0.4), "bleeding": (0, 0.1)},
    )
    assert ar.pairwise_shares(profile, within=within)[0, 1] == pytest.approx(share, abs=5e-4)


def test_a_slice_keeps_the_weights_of_the_file():
    file = io.StringIO("name,a,b,c\nX,1,2,2\nY,2,1,1\nweight,1,1,6")
    profile = ar.read(file, ranks="all")
    assert ar.decompose(profile, slice=ar.Slice(["a", "b"])).weight_set.fixed == {"c": F(3, 4)}
