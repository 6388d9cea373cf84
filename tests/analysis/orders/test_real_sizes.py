"""Branch and cut against the plain search and SciPy, and what is left when it cannot finish."""

import math
import pickle
from itertools import count, islice
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import arrangement as ar
from arrangement.analysis.orders import branch_and_cut, cycle_bound, parts, prefix_search
from tests.leagues import economy, league, milp_optimum


def total(wins, order):
    return np.triu(wins[np.ix_(order, order)], 1).sum()


def noisy(wins, seed):
    """Return the wins times tenths, whose float noise makes ties into near ties."""
    factors = np.random.default_rng(seed).choice([0.1 + 0.2, 0.3, 0.1 * 3 - 1e-16], wins.shape)
    return wins * factors


KINDS = {
    "sparse": lambda seed: league(13, 4, seed),
    "dense": lambda seed: league(16, 14, seed, luck=9),
    "economy": lambda seed: economy(15, seed),
    "noisy": lambda seed: noisy(league(13, 8, seed, luck=9), seed),
    "huge": lambda seed: economy(12, seed).astype(object) ** 9,
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_branch_and_cut_alone_agrees_with_the_plain_search(kind, seed, monkeypatch):
    wins = KINDS[kind](seed)
    plain = ar.optimal_rankings(wins)
    monkeypatch.setattr(parts, "COUNTED_FIRST", 0)
    monkeypatch.setattr(branch_and_cut, "PATIENCE", seed)  # so the proof must find good orders too
    counted = ar.optimal_rankings(wins)
    assert counted.count == plain.count
    monkeypatch.setattr(prefix_search, "MOST_STEPS", 0)
    proved = ar.optimal_rankings(wins)
    assert proved.count is None and proved.value == plain.value and proved.order in plain
    assert np.array_equal(proved.settled_pairs, plain.settled_pairs)
    assert all(order in plain for order in proved.farthest)
    assert proved.distance_bounds[0] <= plain.distance_bounds[1]
    assert proved.distance_bounds[1] >= plain.distance_bounds[0]


@pytest.mark.parametrize("prices", [0, -1, math.nan, 1e300, "random"])
def test_no_proof_trusts_the_linear_program(prices, monkeypatch):
    wins = league(7, 9, seed=3, luck=9)
    plain, solve = ar.optimal_rankings(wins), cycle_bound.CycleProgram.solve
    random = np.random.default_rng(0)

    def misled(*arguments):
        found = solve(*arguments)
        factors = 3 * random.random(len(found.prices)) if prices == "random" else prices
        return found._replace(
            prices=found.prices.clip(0, 1e7 if prices == 1e300 else None) * factors
        )

    monkeypatch.setattr(cycle_bound.CycleProgram, "solve", misled)
    monkeypatch.setattr(parts, "COUNTED_FIRST", 0)
    assert list(ar.optimal_rankings(wins)) == list(plain)


@pytest.mark.slow
@pytest.mark.parametrize("wins", [league(32, 30, luck=0.5), economy(31)], ids=["league", "economy"])
def test_the_optimum_is_that_of_an_integer_program(wins):
    best = ar.optimal_rankings(wins)
    assert best.value == milp_optimum(wins)
    assert all(total(wins, order) == best.value for order in islice(best, 20))


def test_one_part_of_more_than_64_items():
    chain = nx.path_graph(69, nx.DiGraph)
    chain.add_node(69)  # it has played nobody, so it may stand anywhere
    best = ar.optimal_rankings(chain, exact=True)
    assert (best.value, best.count, best.greatest_distance) == (68, 70, 69)
    assert [order.index(69) for order in best] == list(range(70))[::-1]
    assert (70 * best.pairwise_frequencies[69, :69]).tolist() == list(range(1, 70))


@pytest.fixture
def uncounted(monkeypatch):
    monkeypatch.setattr(prefix_search, "MOST_STEPS_IN_LAYER", 5000)
    wins = np.zeros((40, 40), int)
    wins[0, 1] = wins[1, 2] = 1
    return ar.optimal_rankings(wins)


def test_orders_that_are_too_many_to_count(uncounted):
    best = pickle.loads(pickle.dumps(uncounted))
    assert (best.value, best.k, best.count, best.p) == (2, 778, None, None)
    assert best.pairwise_frequencies is None and "too many" in best.notes[0]
    assert np.argwhere(best.settled_pairs).tolist() == [[0, 1], [0, 2], [1, 2]]
    assert best.order in best and range(39, -1, -1) not in best
    assert best.distance_bounds[0] <= 777 == best.distance_bounds[1]
    with pytest.raises(ar.UnsupportedError, match="too many to list"):
        iter(best)
    assert "uncounted" in repr(best)
    fields = ar.to_dict(best)
    assert (fields["count"], fields["lists_all"]) == (None, False)
    assert fields["orders"] == [list(best.order)]


@pytest.fixture
def ticking(monkeypatch):
    """Make the clock advance by a second whenever it is read."""
    clock = SimpleNamespace(monotonic=count().__next__)
    for module in (branch_and_cut, cycle_bound, parts, prefix_search):
        monkeypatch.setattr(module, "time", clock)


@pytest.mark.slow
@pytest.mark.usefixtures("ticking")
def test_whenever_time_runs_out_all_that_is_said_is_true(monkeypatch):
    wins = league(14, 6, seed=1, luck=9)
    truth, outcomes = ar.optimal_rankings(wins), set()
    monkeypatch.setattr(parts, "COUNTED_FIRST", 0)
    monkeypatch.setattr(prefix_search, "MOST_STEPS", 0)
    for seconds in np.geomspace(1, 3000, 25):
        try:
            best = ar.optimal_rankings(wins, time_limit=seconds)
        except ar.NotProvedError as error:
            copy = pickle.loads(pickle.dumps(error))
            assert total(wins, copy.order) == copy.value <= truth.value <= copy.bound
            assert "time_limit=" in str(error) and isinstance(error, ar.TooLargeError)
            outcomes.add("refused")
            continue
        is_partial = any("Time ran out" in note for note in best.notes)
        assert best.value == truth.value
        assert (best.settled_pairs <= truth.settled_pairs).all()
        assert is_partial or np.array_equal(best.settled_pairs, truth.settled_pairs)
        outcomes.add("partial" if is_partial else "whole")
    assert outcomes == {"refused", "partial", "whole"}


def test_twenty_items_ignore_the_time_limit():
    wins = league(20, 19)
    assert ar.optimal_rankings(wins, time_limit=1e-9).count == ar.optimal_rankings(wins).count


@pytest.mark.parametrize("seconds", [0, -1, "soon", math.nan, None])
def test_a_bad_time_limit(seconds):
    with pytest.raises(ar.InputError, match="time limit"):
        ar.optimal_rankings([[0]], time_limit=seconds)
