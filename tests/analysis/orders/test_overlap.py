from fractions import Fraction
from itertools import combinations, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import arrangement as ar
from arrangement.analysis.orders import prefix_search
from tests.cases import ANNE


def best_sum(wins, positions):
    """Return the greatest sum of any order that these positions allow."""
    orders = permutations(range(len(wins)))
    allowed = (o for o in orders if [positions[i] for i in o] == sorted(positions))
    return max(sum(wins[a][b] for a, b in combinations(o, 2)) for o in allowed)


def rows_of(cells, height, width):
    return st.lists(
        st.lists(cells, min_size=width, max_size=width), min_size=height, max_size=height
    )


KINDS = {
    "exact": ar.decompose,
    "within": lambda table: ar.decompose(table, within=["c1 >= c2"]),
    "estimate": lambda table: ar.estimate(table, samples=50),
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@given(st.integers(1, 5), st.integers(2, 4), st.sampled_from([1, 10**30]), st.data())
def test_against_every_order_of_every_region(kind, items, criteria, size, data):
    table = data.draw(rows_of(st.integers(1, 3), items, criteria))
    wins = data.draw(rows_of(st.sampled_from([0, 1, size, 2 * size]), items, items))
    names = [f"c{k + 1}" for k in range(criteria)]
    d = KINDS[kind](ar.Profile.from_ranks(table, criteria=names))
    # The pairwise data list the items backwards, to be matched by name.
    best = ar.optimal_rankings([row[::-1] for row in wins[::-1]], items=range(items)[::-1])
    found = ar.overlap(d, best)

    sums = [best_sum(wins, region.positions) for region in d]
    optimum = best_sum(wins, [1] * items)
    assert (found.best_value, found.value) == (max(sums), optimum)
    assert {r.id for r in found.nearest} == {k for k, x in enumerate(sums) if x == max(sums)}
    assert {r.id for r in found.regions} == {k for k, x in enumerate(sums) if x == optimum}
    assert found.share == pytest.approx(sum(r.share for r in found.regions))
    assert found.nearest_share == pytest.approx(sum(r.share for r in found.nearest))
    assert found.is_estimate == (kind == "estimate")


def test_anne():
    found = ar.overlap(ar.decompose(ANNE), ar.optimal_rankings(ANNE), exact=True)
    assert [region.order for region in found.regions] == [ANNE.items]
    assert found.share == Fraction(1, 5)
    fields = ar.to_dict(found)
    assert (fields["kind"], fields["share"], fields["best_value"]) == ("overlap", "1/5", "25")
    assert fields["is_optimal"] and "Some weights give an optimal order" in repr(found)


def test_a_nonlinear_map():
    d = ar.decompose_nonlinear(ANNE, {"complexity": ar.sigmoid()})
    found = ar.overlap(d, ar.optimal_rankings(ANNE))
    assert [region.order for region in found.regions] == [ANNE.items]


def test_the_orders_need_not_be_counted(monkeypatch):
    monkeypatch.setattr(prefix_search, "MOST_STEPS_IN_LAYER", 100)
    table, wins = np.random.default_rng(0).integers(1, 99, (25, 3)), np.zeros((25, 25))
    table[:2], wins[1, 0] = [[1, 1, 2], [5, 5, 1]], 1
    best = ar.optimal_rankings(wins)
    assert best.count is None
    assert ar.overlap(ar.decompose(table), best).share == pytest.approx(1 / 25)


def test_what_cannot_be_compared():
    d, best = ar.decompose(ANNE), ar.optimal_rankings(ANNE)
    others = ar.optimal_rankings(np.eye(5), items=[*ANNE.items[1:], "T9"])
    with pytest.raises(ar.InputError, match=r"table: T1\. Only in the pairwise data: T9"):
        ar.overlap(d, others)
    with pytest.raises(ar.InputError, match="optimal_rankings"):
        ar.overlap(d, ANNE)
    with pytest.raises(ar.UnsupportedError):
        ar.overlap(ar.decompose_top(ANNE, 2), best)
