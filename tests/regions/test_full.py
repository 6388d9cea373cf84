import pickle
from fractions import Fraction as F
from itertools import permutations
from string import ascii_uppercase

import numpy as np
import pytest
from hypothesis import given

import arrangement as ar
from arrangement.cli.flags import for_the_command
from arrangement.profile import bulk_best_positions, bulk_positions
from arrangement.remedies import message_of
from arrangement.support import threads
from arrangement.support.facade import internal_of
from tests import cases, reference
from tests.cases import ANNE, BOUNDS, random_ranks


@given(cases.tables, cases.bounds)
def test_regions_match_brute_force(table, within):
    d, exact_table = ar.decompose(table, within=within), reference.fractions(table)
    polygons = reference.regions(exact_table, BOUNDS[within])
    shares = reference.shares(exact_table, BOUNDS[within])
    assert len(d) == len(polygons)
    for region in d:
        polygon, positions = polygons[region.positions], region.positions
        assert region.share == shares[positions]
        assert d.shares[region.id] == pytest.approx(float(region.share), rel=1e-8, abs=0)
        assert set(region.vertices) == set(polygon) and reference.area(list(region.vertices)) > 0
        assert region.centroid == reference.centroid(polygon)
        assert list(region.order) == sorted(range(len(table)), key=positions.__getitem__)
    assert sum(region.share for region in d) == 1
    assert len(d.dcel.vertices) - len(d.dcel.half_edges) // 2 + len(d) + 1 == 2
    assert [r.share for r in d.largest(len(d))] == sorted(shares.values(), reverse=True)
    assert d.largest(2) == d.largest(len(d))[:2]
    d.dcel.validate()


@pytest.mark.slow
@given(cases.tables, cases.bounds)
def test_adjacency_matches_brute_force(table, within):
    d = ar.decompose(table, within=within)
    polygons = reference.regions(reference.fractions(table), BOUNDS[within])
    edges, points = reference.contacts(polygons)
    key = [region.positions for region in d]
    assert {frozenset((key[a], key[b])) for a, b in d.graph.edges} == edges
    assert {frozenset((key[r.id], key[n.id])) for r in d for n in r.neighbors} == edges
    assert {frozenset((key[a], key[b])) for a, b in d.point_contacts()} == points
    assert (len(d.edges), len(d.point_contacts())) == (len(edges), len(points))
    for (a, b), count in zip(d.edges.tolist(), d.swap_counts):
        data = d.graph.edges[a, b]
        assert set(data["swaps"]) == reference.swapped(key[a], key[b])
        assert count == data["distance"] == len(data["swaps"])
        assert set(data["segment"]) == set(polygons[key[a]]) & set(polygons[key[b]])
    for r in d:
        assert d.graph.nodes[r.id] == {"order": r.order, "positions": r.positions, "share": r.share}


@pytest.mark.slow
@given(cases.tables, cases.weights)
def test_at_gives_every_region_that_touches(table, weights):
    d = ar.decompose(table)
    polygons = reference.regions(reference.fractions(table))
    for point in [cases.unit(weights), *d[0].vertices]:
        touching = {key for key, polygon in polygons.items() if reference.holds(polygon, point)}
        assert {region.positions for region in d.at(point)} == touching


@pytest.mark.slow
@given(cases.tables)
def test_bulk_values_agree_with_each_region(table):
    d = ar.decompose(table)
    positions = [list(region.positions) for region in d]
    assert np.transpose([d.item_positions(item) for item in d.items]).tolist() == positions
    assert internal_of(d).bulk_positions(np.arange(len(d))).tolist() == positions
    points, starts = d.polygons()
    for region in d:
        corners = np.array(region.vertices, float)
        assert points[starts[region.id] : starts[region.id + 1]] == pytest.approx(
            corners, abs=1e-12
        )
        assert d.centers[region.id] == pytest.approx(corners.mean(axis=0), abs=1e-12)


def test_find_knows_which_orders_have_a_region():
    d = ar.decompose(ANNE)
    orders = {region.order: region for region in d}
    for order in permutations(ANNE.items):
        if order in orders:
            assert d.find(order) == orders[order]
        else:
            with pytest.raises(ar.InputError, match="has no region"):
                d.find(order)


@pytest.mark.parametrize("table", [random_ranks(40), np.random.default_rng(0).random((24, 3))])
def test_a_larger_case_locates_its_own_regions(table):
    d, values = ar.decompose(table), reference.fractions(table)
    d.dcel.validate()
    for region in d[:: len(d) // 25]:
        assert d.at(region.centroid) == (region,)
        assert region.positions == reference.positions(values, region.centroid)
        assert abs(d.shares[region.id] - region.share) < 1e-16


@pytest.mark.parametrize(
    ("table", "positions"),
    [
        ([[1, 1, 1]], [(1,)]),
        ([[1, 1, 1], [2, 2, 2], [3, 3, 3]], [(1, 2, 3)]),
        ([[2, 2, 2], [1, 1, 1], [2, 2, 2]], [(2, 1, 2)]),
        ([[1, 1, 2], [2, 2, 1]], [(1, 2), (2, 1)]),
    ],
)
def test_the_smallest_cases(table, positions):
    assert sorted(region.positions for region in ar.decompose(table)) == positions


def test_regions_print_their_ranking():
    assert str(ar.decompose([[2, 2, 2], [1, 1, 1], [2, 2, 2]])[0]) == "1 > 0 = 2"
    assert "T1 > T2 > T3 > T5 > T4 (25%)" in repr(ar.decompose(ANNE).largest(1))


def test_results_are_read_only_and_can_be_pickled():
    d = ar.decompose(ANNE)
    for array in (d.shares, d.edges, d.centers, d.swap_counts, d.dcel.points):
        assert not array.flags.writeable
    assert [r.share for r in pickle.loads(pickle.dumps(d))] == [r.share for r in d]
    assert d[-1] == d[6] == d[d[6]] and d[3].share == F(1, 4)
    with pytest.raises(IndexError):
        d[7]


def test_a_refusal_has_a_fair_estimate_and_a_way_out():
    table = random_ranks(40)
    count = len(ar.decompose(table))
    with pytest.raises(ar.TooLargeError, match=r"decompose_top.*max_regions") as refusal:
        ar.decompose(table, max_regions=count // 2)
    assert refusal.value.estimate == pytest.approx(count, rel=0.05)
    assert len(ar.decompose(table, max_regions=int(count * 1.05))) == count


@pytest.mark.slow
@pytest.mark.parametrize(
    ("criteria", "way_out"),
    [(2, "decompose_top()"), (3, "decompose_top()"), (4, "slice="), (17, "estimate()")],
)
def test_huge_tables_are_refused(criteria, way_out):
    with pytest.raises(ar.TooLargeError) as refusal:
        ar.decompose(random_ranks(100_000 if criteria < 4 else 500, criteria))
    assert way_out in str(refusal.value) and "--" not in str(refusal.value)
    flag = {"decompose_top()": "--top K", "slice=": "--vary A,B,C", "estimate()": "--samples N"}
    worded = for_the_command(message_of(pickle.loads(pickle.dumps(refusal.value))))
    assert flag[way_out] in worded and way_out not in worded


@pytest.mark.slow
def test_huge_tables_with_few_regions_are_not_refused():
    stars = np.random.default_rng(0).integers(1, 4, (100_000, 3))
    assert len(ar.decompose(stars)) == len(ar.decompose(np.unique(stars, axis=0)))
    agreeing = np.repeat(np.arange(100_000)[:, None], 3, axis=1)
    agreeing[[500, 501], 2] = 501, 500
    assert len(ar.decompose(agreeing)) == 2


def test_narrow_weights_make_many_items_fit():
    within = [f"0.333 <= w[{j}] <= 0.334" for j in range(3)]
    d = ar.decompose(random_ranks(400), within=within)
    assert not ar.verify(d).broken


def test_the_order_of_shares_that_floats_cannot_tell_apart():
    turned = [np.roll(row, k).tolist() for row in ([0, 3, 11], [2, 7, 4]) for k in range(3)]
    d = ar.decompose(
        [[x * 10**30 + i * j for j, x in enumerate(row)] for i, row in enumerate(turned)]
    )
    shares = sorted((region.share for region in d), reverse=True)
    for count in range(1, len(d), 4):
        assert [region.share for region in d.largest(count)] == shares[:count]


def test_bulk_positions_where_rounding_reverses_scores():
    random, weights = np.random.default_rng(0), cases.unit((1, 1, 1))
    table = [
        [a, b, 10**18 - a - b + k]
        for k, (a, b) in enumerate(random.integers(10**17, size=(40, 2)).tolist())
    ]
    for pair in zip(table[::2], table[1::2]):
        scores = internal_of(ar.Profile.from_ranks([*pair, [0, 0, 0]])).table
        found = bulk_positions(
            scores, np.array([weights], float), 2.0**-53, lambda _: weights, weights
        )
        assert found.tolist() == [[2, 3, 1]]


@pytest.mark.parametrize("items", [2, 64, 65, 512, 513])
def test_bulk_positions_with_gaps_of_every_size(items):
    random = np.random.default_rng(items)
    table = random.integers(10**17, size=(items, 3))
    close = items // 2
    table[:close] = table[-close:] + random.integers(2, size=(close, 3)) * (
        10 ** random.integers(13, size=(close, 1))
    )
    scores = internal_of(ar.Profile.from_ranks(table)).table
    weights = np.vstack([np.eye(3, dtype=int), random.integers(1, 9, (20, 3))])
    points = weights / weights.sum(axis=1, keepdims=True)
    found = bulk_best_positions(scores, points, 2.0**-53, weights.__getitem__)
    sums = weights @ table.T
    assert (found == 1 + (sums[:, None] < sums[:, :, None]).sum(axis=2)).all()


@pytest.mark.slow
@given(cases.tables)
def test_letters_follow_the_exact_shares(table):
    d = ar.decompose(table)
    by_size = sorted(d, key=lambda region: (-region.share, region.id))
    assert [region.letter for region in by_size[:28]] == [*ascii_uppercase, "AA", "AB"][: len(d)]
    assert ar.shortest_path(d, "a", by_size[-1].letter).start.region == by_size[0]


def test_point_contacts_are_the_same_when_sorted_in_threads(monkeypatch):
    table = np.random.default_rng(0).integers(0, 30, (20, 3))
    expected = internal_of(ar.decompose(table)).point_contacts()
    monkeypatch.setattr(threads, "LONG_ARRAY", 1)
    assert np.array_equal(internal_of(ar.decompose(table)).point_contacts(), expected)
