"""Four criteria and more: the compiled loops, the integers in Python, and the brute force agree."""

import itertools
import math
import pickle
import subprocess
import sys
from contextlib import contextmanager
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import arrangement as ar
from arrangement.geometry import DONE, LevelPolytopes, float_mean, limits
from arrangement.geometry.cells import chambers
from arrangement.geometry.cells.subdivision import Subdivision
from arrangement.regions import quick_winners
from arrangement.regions.kinds import top_cells
from arrangement.regions.kinds.top_cells import TopSearch
from arrangement.support.exact import direction
from arrangement.support.facade import internal_of
from arrangement.weights import Domain
from tests import reference
from tests.cases import random_ranks

KINDS = {
    "ranks": lambda random, shape: random.random(shape).argsort(axis=0),
    "ties": lambda random, shape: random.integers(0, 3, shape),
    "15 digits": lambda random, shape: random.integers(10**15, size=shape),
    "floats": lambda random, shape: random.random(shape),
    "heavy tails": lambda random, shape: random.lognormal(0, 8, shape),
    "sums of 1": lambda random, shape: random.dirichlet(np.ones(shape[1]), shape[0]),
    "noise": lambda random, shape: random.integers(1, 6, shape) * 0.1 + 0.2,
    "repeated columns": lambda random, shape: random.integers(0, 9, shape)[
        :, random.integers(shape[1] - 1, size=shape[1])
    ],
    "one outlier": lambda random, shape: np.where(
        np.arange(math.prod(shape)).reshape(shape), random.integers(0, 99, shape), 10**18
    ),
}
WITHIN = [None, ["w[0] <= 0.4"], ["w[1] >= 2 * w[2]", "w[3] >= 10%"]]


def table_of(kind, items, criteria, seed=0):
    return KINDS[kind](np.random.default_rng(seed), (items, criteria)).tolist()


def tables(*shapes):
    return st.builds(
        lambda kind, shape, seed: table_of(kind, *shape, seed),
        st.sampled_from(list(KINDS)),
        st.sampled_from(shapes),
        st.integers(0, 10**6),
    )


@contextmanager
def in_python(seconds):
    """With 0 everything takes the fast loops, and with a huge number nothing does."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(limits, "PYTHON_SECONDS", seconds)
        patch.setattr(limits, "PLANAR_PYTHON_SECONDS", seconds)
        yield


def both_ways(function, *args, **options):
    with in_python(1e9):
        slow = function(*args, **options)
    with in_python(0):
        return slow, function(*args, **options)


def all_positions(d):
    """Each region's `positions`, which one at a time would take most of a test's time."""
    return internal_of(d).bulk_positions(np.arange(len(d)))


def neighbours(d, labels):
    return {frozenset((labels[a], labels[b])) for a, b in d.edges.tolist()}


def assert_same_regions(slow, fast):
    expected, labels = ([region.label for region in d] for d in (slow, fast))
    shares = {label: region.share for label, region in zip(expected, slow)}
    assert sum(shares.values()) == 1
    assert sorted(labels) == sorted(shares)
    assert neighbours(fast, labels) == neighbours(slow, expected)
    assert len(fast.edges) == len(slow.edges)
    low, high = internal_of(fast).share_ranges(np.arange(len(fast)))
    for region, label in enumerate(labels):
        assert low[region] <= shares[label] <= high[region]
        assert abs(fast.shares[region] - shares[label]) < 3e-11
    assert all(region.share == shares[region.label] for region in fast.largest(5))


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_compiled_chambers_are_those_of_the_brute_force(kind):
    table = list(dict.fromkeys(map(tuple, table_of(kind, 5, 4))))
    with in_python(0):
        d = ar.decompose(table)
    assert {r.order: set(r.vertices) for r in d} == reference.chambers(reference.fractions(table))


@pytest.mark.slow
@settings(max_examples=25)
@given(tables((7, 4), (6, 5), (5, 6), (4, 8)), st.sampled_from(WITHIN))
def test_compiled_chambers_are_those_of_the_integers(table, within):
    slow, fast = both_ways(ar.decompose, table, within=within)
    assert_same_regions(slow, fast)
    values = reference.fractions(table)
    for region in fast.largest(len(fast))[-5:]:
        assert reference.positions(values, region.weights) == region.positions
        assert fast.at(region.weights) == (region,)


@pytest.mark.slow
@settings(max_examples=30)
@given(
    tables((14, 3), (9, 4), (7, 5), (5, 7)),
    st.integers(1, 3),
    st.booleans(),
    st.sampled_from(WITHIN[:2]),
)
def test_the_top_in_floats_is_that_of_the_integers(table, k, ordered, within):
    assert_same_regions(*both_ways(ar.decompose_top, table, k, ordered=ordered, within=within))


@pytest.mark.slow
@pytest.mark.parametrize("ordered", [False, True])
def test_ties_of_a_top_that_only_residues_prove_are_cut_in_floats(ordered):
    parts = np.random.default_rng(0).integers(10**15, size=(2, 3, 4))
    table = (parts[0][:, None] + parts[1]).reshape(9, 4)  # three pairs share each of some planes
    slow, fast = both_ways(ar.decompose_top, table, 3, ordered=ordered)
    assert_same_regions(slow, fast)
    search, tops = internal_of(fast).cells._search, internal_of(fast).cells.tops
    table = search.table
    cutter = LevelPolytopes(table.integers, direction(table.scales), table.group_of, search.domain)
    assert len(tops) > 5 and (cutter(tops, tops, ordered).status == DONE).all()


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["floats", "heavy tails", "sums of 1", "ranks"])
@pytest.mark.parametrize("within", WITHIN[:2])
def test_regions_with_hundreds_of_corners_have_their_exact_shares(kind, within):
    with in_python(0):
        d = internal_of(ar.decompose(table_of(kind, 4, 13), within=within))
    largest = np.argsort(d.shares)[-2:]
    assert d.shares.sum() == pytest.approx(1, abs=1e-14)
    for region, low, high in zip(largest, *d.cells.share_ranges(largest)):
        cell = d.cells.polytope(region)
        share = cell.float_share(d.domain.polytope.volume())
        assert len(cell.vertices) > 200 and low <= share <= high
        assert d.shares[region] == pytest.approx(share, rel=1e-14)


@pytest.mark.slow
@pytest.mark.parametrize("digits, copies", [(15, 0), (2, 0), (15, 60)])
def test_a_top_with_more_facets_than_a_mask_has_bits_is_cut_in_floats(digits, copies):
    table = np.random.default_rng(0).random((200, 6)).round(digits)
    domain = Domain(np.vstack([table, table[:copies]]), None, None)
    search = TopSearch(domain.table, domain.polytope, 10, ordered=False)
    table = search.table
    cutter = LevelPolytopes(table.integers, direction(table.scales), table.group_of, search.domain)
    points = np.random.default_rng(0).integers(10**6, 2 * 10**6, (30, 6)).tolist()
    tops = np.array([search.top(point, point) for point in points])
    report = cutter(tops, tops, is_ordered=False)
    assert (report.status == DONE).all()
    row = np.diff(report.starts).argmax()
    cell, _ = search.region(tuple(tops[row]))
    middles = [float_mean(cell.face(face)) for bit, face in cell.facets().items() if bit >= 6]
    found = report.middles[report.starts[row] : report.starts[row + 1]]
    assert len(found) == len(middles) > 63
    assert np.abs(found[:, None] - middles).max(axis=2).min(axis=0).max() < 1e-14
    assert report.shares[row] == pytest.approx(cell.float_share(Fraction(1)), rel=1e-13)
    assert report.centroids[row] == pytest.approx(cell.float_centroid(), abs=1e-13)


@pytest.mark.slow
def test_the_order_of_the_edges_does_not_depend_on_how_the_work_was_divided(monkeypatch):
    table = random_ranks(8, 4)
    edges = [d.edges.tolist() for d in both_ways(ar.decompose, table)]
    monkeypatch.setattr(chambers, "CALL_SECONDS", 0)
    with in_python(0):
        assert ar.decompose(table).edges.tolist() == edges[0] == edges[1]


@pytest.mark.slow
def test_rows_that_sum_to_1_are_estimated_well_and_cut_in_floats(monkeypatch):
    table = table_of("sums of 1", 10, 4)
    monkeypatch.delattr(Subdivision, "_exact_step")
    with in_python(0):
        count = len(ar.decompose(table))
    with pytest.raises(ar.TooLargeError) as refusal:
        ar.decompose(table, max_regions=count // 2)
    assert refusal.value.estimate == pytest.approx(count, rel=0.2)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["ranks", "ties", "15 digits"])
def test_the_top_is_made_of_the_full_rankings(kind):
    table = table_of(kind, 12, 4)
    with in_python(0):
        full, top = ar.decompose(table), ar.decompose_top(table, 3, ordered=True)
    expected = {}
    orders = np.argsort(all_positions(full), axis=1, kind="stable")
    for first, share in zip(map(tuple, orders[:, :3].tolist()), full.shares):
        expected[first] = expected.get(first, 0) + share
    assert {r.items: top.shares[r.id] for r in top} == pytest.approx(expected, abs=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["ranks", "ties", "15 digits"])
def test_measures_and_paths_without_corners(kind, tmp_path):
    slow, fast = both_ways(ar.decompose, table_of(kind, 8, 4, seed=1))
    for measure in ar.pairwise_frequencies, ar.position_shares, ar.position_ranges:
        assert measure(fast) == pytest.approx(measure(slow), abs=1e-12)
    positions = np.array([region.positions for region in slow])
    above = (positions[:, :, None] < positions[:, None]).reshape(len(slow), -1).astype(float)
    below = (positions[:, :, None] > positions[:, None]).reshape(len(slow), -1)
    far = (above @ below.T).max()
    assert ar.rankability(fast).greatest_distance == far
    ends = fast[0], fast[len(fast) - 1]
    swaps = len(reference.swapped(*(end.positions for end in ends)))
    assert ar.shortest_path(fast, *ends).distance == swaps
    verdicts = [
        {name: (claim.holds, claim.failures) for name, claim in ar.verify(d).items()}
        for d in (slow, fast)
    ]
    assert verdicts[0] == verdicts[1]
    copy = pickle.loads(pickle.dumps(fast))
    assert [r.share for r in copy.largest(3)] == [r.share for r in slow.largest(3)]
    documents = [ar.to_dict(d, limit=1)["regions"][0] for d in (slow, fast)]
    assert documents[0]["vertices"] == documents[1]["vertices"]


@pytest.mark.slow
def test_verify_without_corners_finds_a_wrong_share():
    with in_python(0):
        d = ar.decompose(random_ranks(8, 4))
    assert not ar.verify(d).broken
    cells = internal_of(d).cells
    cells.shares = cells.shares * np.where(np.arange(len(d)) == 3, 1.001, 1)
    assert ar.verify(d).broken


def share_below_zero(gaps):
    """Of the simplex, where distinct `gaps` have a negative mix: a divided difference."""
    return sum(
        Fraction(gap) ** (len(gaps) - 1) / math.prod(gap - other for other in gaps if other != gap)
        for gap in gaps
        if gap < 0
    )


@pytest.mark.slow
@pytest.mark.parametrize("criteria", [9, 30, 70])
def test_two_items_by_many_criteria(criteria):
    gaps = [k - criteria // 3 for k in range(criteria)]
    d = ar.decompose([gaps, [0] * criteria])
    shares = {region.order: region.share for region in d}
    assert shares[0, 1] == pytest.approx(share_below_zero(gaps), rel=1e-9)
    assert (len(d), len(d.edges)) == (2, 1)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["ranks", "repeated columns", "15 digits"])
@pytest.mark.parametrize("shape", [(3, 20), (4, 14), (5, 10)])
def test_few_items_by_many_criteria(kind, shape):
    from scipy.optimize import linprog

    table = np.array(table_of(kind, *shape))
    d, unit = ar.decompose(table), table / table.max()

    def has_room(order):
        gaps = np.column_stack([-np.diff(unit[list(order)], axis=0), np.ones(len(order) - 1)])
        sums = [[1] * shape[1] + [0]]
        best = linprog([0] * shape[1] + [-1], gaps, np.zeros(len(gaps)), sums, [1])
        return best.success and -best.fun > 1e-9

    assert {r.order for r in d} == set(filter(has_room, itertools.permutations(range(shape[0]))))
    values = reference.fractions(table.tolist())
    assert all(reference.positions(values, r.weights) == r.positions for r in d)
    positions = np.array([region.positions for region in d])
    above = np.einsum("r,rab->ab", d.shares, positions[:, :, None] < positions[:, None, :])
    assert above == pytest.approx(ar.pairwise_shares(table), abs=1e-9)


@pytest.mark.slow
def test_who_can_be_first_of_ten_criteria():
    table = random_ranks(6, 10)
    top, seen = ar.decompose_top(table, 1), ar.estimate(table, samples=100_000)
    assert top.top_shares() == pytest.approx(ar.position_shares(seen)[:, 0], abs=0.01)
    centers = ar.central_weights(table)
    mean = sum(top.top_shares()[item] * np.array(center) for item, center in centers.items())
    assert mean == pytest.approx(np.full(10, 0.1), abs=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["ranks", "ties", "floats"])
@pytest.mark.parametrize("shape", [(14, 4), (9, 5), (6, 7)])
def test_an_estimate_of_size_is_near_and_possible(kind, shape):
    table = table_of(kind, *shape)
    with in_python(0):
        regions = len(ar.decompose(table))
    with pytest.raises(ar.TooLargeError) as refusal:
        ar.decompose(table, max_regions=regions // 3)
    assert regions / 2 <= refusal.value.estimate <= min(2 * regions, math.factorial(shape[0]))


@pytest.mark.slow
def test_small_and_planar_jobs_do_not_load_the_compiler():
    program = """
import sys, numpy as np, arrangement as ar
random = np.random.default_rng(0)
ar.measures(ar.decompose(random.random((40, 3))))
ar.decompose_top(random.random((300, 3)), 10)
for shape in (8, 4), (6, 5), (2, 12), (3, 9):
    d = ar.decompose(random.integers(9, size=shape))
    ar.measures(d), ar.verify(d), ar.position_ranges(d.profile)
assert "numba" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.slow
@pytest.mark.parametrize("within", WITHIN)
def test_a_flat_cut_needs_no_corners(within):
    def areas(d):
        points, starts, cells = internal_of(d).cells.section(0.25)
        rings = np.split(points, starts[1:-1])
        found = {d[c].order: abs(reference.area(r.tolist())) for c, r in zip(cells.tolist(), rings)}
        return {order: area for order, area in found.items() if area > 1e-7}

    slow, fast = both_ways(ar.decompose, random_ranks(8, 4), within=within)
    assert areas(fast) == pytest.approx(areas(slow), abs=1e-8)


@pytest.mark.slow
def test_quick_winners_give_up_before_cutting_a_crowded_region_in_integers(monkeypatch):
    # One of these winners borders more rivals than the compiled loop takes.
    domain = Domain(np.random.default_rng(0).random((600, 7)).round(3))
    monkeypatch.setattr(top_cells._Walk, "_visit_exactly", lambda *_: pytest.fail("It went on."))
    assert quick_winners(domain, 1.5) is None
