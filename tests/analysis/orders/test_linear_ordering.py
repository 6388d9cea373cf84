import math
import pickle
from fractions import Fraction
from itertools import combinations, islice, permutations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import arrangement as ar
from arrangement.analysis.orders import optimal_paths, parts, prefix_search
from tests import reference
from tests.cases import ANNE

IGARDS = {1: [2, 3, 6], 2: [3, 4], 3: [2], 4: [1, 6], 5: [1], 6: [2, 3, 5]}

# RPLIB's card 85 has five criteria, so the upper triangle fixes the lower.
COLLEGES = "3223110112 022212212 34322243 3121312 222202 32413 1223 424 23 3"


def matrices(cells):
    def square(n):
        return st.lists(st.lists(cells, min_size=n, max_size=n), min_size=n, max_size=n)

    return st.integers(1, 6).flatmap(square)


def swaps(first, second):
    return sum(second.index(a) > second.index(b) for a, b in combinations(first, 2))


def brute_force(matrix):
    *cells, (unit,) = reference.whole(reference.fractions([*matrix, [1]]))
    orders = list(permutations(range(len(matrix))))
    above, below = np.array(orders).T[np.array(np.triu_indices(len(matrix), 1))]
    sums = dict(zip(orders, np.array(cells, object)[above, below].sum(axis=0)))
    value = max(sums.values())
    return Fraction(value, unit), [order for order in sums if sums[order] == value]


def greatest_distance(orders):
    positions = np.argsort(orders, axis=1)
    above = (positions[:, :, None] < positions[:, None]).reshape(len(orders), -1).astype(float)
    return int((above @ (1 - above).T).max())


@pytest.mark.slow
@pytest.mark.parametrize(
    "cells",
    [
        st.integers(0, 1),
        st.integers(-2, 3),
        st.sampled_from([0.1, 0.2, 0.3, 0.30000000000000004, 0.0]),
        st.sampled_from([0, 1e-30, 1, 1e30]),
        st.sampled_from([2**61, 2**61 + 1, -(2**61)]),
        st.fractions(0, 1, max_denominator=4),
    ],
)
@given(data=st.data())
def test_against_all_permutations(cells, data):
    matrix = data.draw(matrices(cells))
    with pytest.MonkeyPatch.context() as patch:  # larger parts go through branch and cut
        patch.setattr(parts, "COUNTED_FIRST", data.draw(st.sampled_from([0, 20])))
        best = ar.optimal_rankings(matrix, exact=True)
    value, orders = brute_force(matrix)
    assert best.order == orders[0]
    assert (best.value, best.count, list(best)) == (value, len(orders), orders)
    positions = np.argsort(orders, axis=1)
    for a, b in np.ndindex(len(matrix), len(matrix)):
        above = int((positions[:, a] < positions[:, b]).sum())
        assert best.pairwise_frequencies[a, b] == Fraction(above, len(orders))
        assert best.settled_pairs[a, b] == (above == len(orders))
    assert best.greatest_distance == greatest_distance(orders) == swaps(*best.farthest)
    assert set(best.farthest) <= set(orders)
    assert all((o in best) == (o in orders) for o in islice(permutations(best.items), 30))


@pytest.mark.slow
@given(matrices(st.integers(0, 1)))
def test_the_bounds_on_the_distance_hold(matrix):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(optimal_paths, "MOST_COMPARED", 0)
        patch.setattr(prefix_search, "BLOCK_CELLS", 6)
        best = ar.optimal_rankings(matrix)
    orders = brute_force(matrix)[1]
    (least, most), truth = best.distance_bounds, greatest_distance(orders)
    assert list(best) == orders and set(best.farthest) <= set(orders)
    assert swaps(*best.farthest) == least <= truth <= most
    assert best.greatest_distance == (truth if least == most else None)
    assert bool(best.notes) == (least < most)
    positions = np.argsort(orders, axis=1)
    assert np.allclose(
        best.pairwise_frequencies, (positions[:, :, None] < positions[:, None]).mean(0)
    )


@given(matrices(st.integers(0, 1)))
def test_k_is_the_fewest_changes_to_a_perfect_ranking(matrix):
    changes = [
        sum(1 - matrix[a][b] + matrix[b][a] for a, b in combinations(order, 2))
        for order in permutations(range(len(matrix)))
    ]
    best = ar.optimal_rankings(matrix)
    assert (best.k, best.p) == (min(changes), changes.count(min(changes)))


def test_the_igards_example():
    best = ar.optimal_rankings(nx.DiGraph(IGARDS))
    assert (best.value, best.k, best.p) == (9, 9, 12)


def test_rplib_card_85():
    upper = np.zeros((11, 11), int)
    upper[np.triu_indices(11, 1)] = [int(digit) for digit in COLLEGES.replace(" ", "")]
    best = ar.optimal_rankings(upper + np.tril(5 - upper.T, -1))
    assert (best.value, best.count, best.greatest_distance, best.k) == (183, 2, 2, None)


@pytest.mark.slow
def test_twenty_items_that_all_tie():
    best = ar.optimal_rankings(np.ones((20, 20)))
    assert (best.value, best.count, best.greatest_distance) == (190, math.factorial(20), 190)
    assert (best.pairwise_frequencies == (1 - np.eye(20)) / 2).all()
    assert next(iter(best)) == tuple(range(20)) and range(19, -1, -1) in best


@pytest.mark.slow
def test_many_small_parts():
    wins = np.triu(np.ones((300, 300), int), 1)
    for start in range(0, 300, 3):
        wins[start + 2, start], wins[start, start + 2] = 1, 0
    shuffled = np.random.default_rng(0).permutation(300)
    best = ar.optimal_rankings(wins[np.ix_(shuffled, shuffled)])
    assert (best.count, best.greatest_distance, best.k) == (3**100, 200, 200)
    assert len({order for order in islice(best, 30) if order in best}) == 30
    assert ar.to_dict(best, limit=1)["count_exact"] == str(3**100)


def test_a_count_past_64_bits_in_one_part():
    chains = nx.disjoint_union_all([nx.path_graph(12, nx.DiGraph)] * 4)
    best = ar.optimal_rankings(chains, exact=True)
    assert best.count == math.factorial(48) // math.factorial(12) ** 4 > 2**64
    assert best.pairwise_frequencies[0, 12] == Fraction(1, 2)
    assert best.greatest_distance == 6 * 144


def test_too_many_items_are_refused():
    with pytest.raises(ar.TooLargeError, match="fewer items"):
        ar.optimal_rankings(np.zeros((1001, 1001), np.int8))


@given(st.lists(st.lists(st.integers(1, 3), min_size=4, max_size=4), min_size=1, max_size=5))
def test_a_profile_gives_the_kemeny_consensus(table):
    against = {
        order: sum(x > y for a, b in combinations(order, 2) for x, y in zip(table[a], table[b]))
        for order in permutations(range(len(table)))
    }
    consensus = [order for order in against if against[order] == min(against.values())]
    assert list(ar.optimal_rankings(ar.Profile.from_ranks(table))) == consensus
    assert list(ar.optimal_rankings(ar.Profile.from_ratings(-np.array(table)))) == consensus


def test_a_frames_columns_are_matched_by_name():
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame({"b": [2**60 + 1, 0], "a": [np.nan, 0.5]}, index=["a", "b"])
    best = ar.optimal_rankings(frame)
    assert (best.value, list(best)) == (2**60 + 1, [("a", "b")])
    with pytest.raises(ar.InputError, match="same items"):
        ar.optimal_rankings(frame.rename(columns={"a": "c"}))


def test_parallel_edges_add_up_exactly():
    graph = nx.MultiDiGraph()
    graph.add_weighted_edges_from([("a", "b", 0.1), ("a", "b", 0.2), ("b", "a", 0.3)])
    best = pickle.loads(pickle.dumps(ar.optimal_rankings(graph)))
    assert (best.value, list(best)) == (Fraction(3, 10), [("a", "b"), ("b", "a")])


@pytest.mark.parametrize(
    ("data", "items", "words"),
    [
        ([[1, 2, 3], [2, 1, 3]], None, "pass a Profile"),
        ([], None, "at least one item"),
        (7, None, "square matrix"),
        ([1, 2], None, "square matrix"),
        ([[0, np.nan], [1, 0]], "ab", "'a' above 'b'"),
        (np.ma.masked_equal([[0, 9], [1, 0]], 9), None, "0 above 1"),
        ([[0, 1], [1, 0]], "aa", "named 'a'"),
        ([[0, 1], [1, 0]], "abc", "one name for each"),
        (nx.path_graph(3), None, "DiGraph"),
        (ANNE, "abcde", "its own items"),
        (ar.decompose(ANNE), None, "the profile that it came from"),
    ],
)
def test_bad_input(data, items, words):
    with pytest.raises(ar.InputError, match=words):
        ar.optimal_rankings(data, items=items)
