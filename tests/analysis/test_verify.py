from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import arrangement as ar
from arrangement.analysis.theorems import checks
from arrangement.regions.kinds import full
from arrangement.support.facade import internal_of
from tests import cases, reference
from tests.cases import ANNE, FOUR_CRITERIA, random_ranks


@pytest.mark.slow
@given(cases.tables)
def test_verdicts_match_brute_force(table):
    values, d = reference.fractions(table), ar.decompose(table)
    edges, points = reference.contacts(reference.regions(values))
    verdicts = ar.verify(d)
    assert not verdicts.broken and len(verdicts) == 6
    claim = verdicts["one_swap"]
    assert claim.failures == sum(len(reference.swapped(*edge)) != 1 for edge in edges)
    assert (claim.holds, claim.checked) == (not claim.failures, len(edges))
    assert len(claim.witnesses) == min(5, claim.failures)
    assert verdicts["point_neighbors"].checked == len(points)
    for witness in claim.witnesses:
        rankings = [reference.positions(values, weights) for weights in witness.weights]
        assert rankings == [d[region].positions for region in witness.regions]
        assert set(witness.pairs) == reference.swapped(*rankings)


def test_causes():
    twins = ar.verify(ar.decompose([[1, 1, 2], [1, 1, 2], [2, 2, 1]]))
    assert "identical items" in twins["one_swap"].witnesses[0].cause
    (witness,) = ar.verify(ar.decompose([[1, 1, 2], [2, 2, 1]]), "line_bound")[
        "line_bound"
    ].witnesses
    assert witness.pairs == ((0, 1),) and "0.5" in witness.cause
    assert ar.verify(ar.decompose(ANNE)).refuted == ()
    with pytest.raises(ar.InputError, match="Did you mean 'convex'"):
        ar.verify(ar.decompose(ANNE), ["convx"])


@pytest.mark.parametrize("table", [ANNE, FOUR_CRITERIA, random_ranks(6, 2)])
def test_wrong_labels_on_the_edges_are_caught(table):
    d = ar.decompose(table)
    internal_of(d).pairs = np.roll(internal_of(d).pairs, 1, axis=1)
    verdicts = ar.verify(d)
    assert verdicts.broken == ("edge_swaps",)
    assert "labelled" in verdicts["edge_swaps"].witnesses[0].cause


def test_a_label_that_lacks_one_of_its_pairs_is_caught(monkeypatch):
    monkeypatch.setattr(full, "affordable_pairs", lambda *_: np.array([[0], [1]]))
    d = ar.decompose([[1, 1, 3], [2, 2, 2], [3, 3, 1]])
    assert ar.verify(d).broken == ("edge_swaps",)


@pytest.mark.parametrize(
    "table", [ANNE, FOUR_CRITERIA, [[0, 10**20, 0], [10**20, 0, 0], [1, 10**20 - 2, 0]]]
)
def test_a_missing_line_is_caught(table, monkeypatch):
    pairs = full.affordable_pairs
    monkeypatch.setattr(full, "affordable_pairs", lambda *a: pairs(*a)[:, :-1])
    verdicts = ar.verify(ar.decompose(table))
    assert "convex" in verdicts.broken
    assert "changes inside" in verdicts["convex"].witnesses[0].cause


@pytest.mark.parametrize("within", [None, ["w[0] >= 0.2", "w[1] <= 0.5"]])
@pytest.mark.slow
def test_any_one_missing_line_is_caught_from_the_boundary(within):
    table = random_ranks(10)
    whole = internal_of(ar.decompose(table, within=within))
    assert whole.line_count > 10
    for line in range(whole.line_count):
        others = whole.pairs[:, whole.pair_planes != line]
        with mock.patch.object(full, "affordable_pairs", return_value=others):
            d = ar.decompose(table, within=within)
        assert ar.verify(d, "convex").broken == ("convex",)


def test_lines_too_many_are_caught():
    d = ar.decompose([[3, 0, 0], [0, 3, 0], [0, 0, 3]])
    internal_of(d).table = internal_of(d).domain.table = internal_of(
        ar.Profile.from_ranks([[3, 0, 0], [0, 3, 0], [9, 9, 9]])
    ).table
    verdicts = ar.verify(d)
    assert {"convex", "point_neighbors", "edge_swaps"} <= set(verdicts.broken)
    assert "they share a ranking" in verdicts["convex"].witnesses[0].cause


def test_broken_links_fail_the_cover_and_leave_the_rest_unchecked():
    d = ar.decompose(ANNE)
    mesh = internal_of(d.dcel)
    mesh.next = np.roll(mesh.next, 2)
    verdicts = ar.verify(d, ["one_swap"])
    assert (verdicts.broken, verdicts.refuted, verdicts["one_swap"].holds) == (("cover",), (), None)


def test_wrong_shares_or_a_missing_wall_fail_the_cover():
    d = ar.decompose(ANNE)
    internal_of(d).shares = d.shares * 1.000001
    assert ar.verify(d).broken == ("cover",)
    d = ar.decompose(FOUR_CRITERIA)
    internal_of(d).cells._walls = type(internal_of(d).cells.walls)(
        *(array[1:] for array in internal_of(d).cells.walls)
    )
    assert ar.verify(d).broken == ("cover",)


def test_a_shared_edge_passed_off_as_a_point_is_caught():
    d = ar.decompose(ANNE)
    internal_of(d).edges = d.edges[1:]
    assert ar.verify(d, "point_neighbors")["point_neighbors"].failures == 1


@pytest.mark.slow
@given(cases.tables, st.integers(2, 4))
def test_every_region_in_which_the_ranking_changes_is_found(table, stride):
    pairs = full.affordable_pairs
    with mock.patch.object(full, "affordable_pairs", lambda *a: pairs(*a)[:, ::stride]):
        d = ar.decompose(table)
    values = reference.fractions(table)

    def changes_inside(region):
        corners = np.array([reference.positions(values, corner) for corner in region.vertices])
        is_ever_ahead = (corners[:, :, None] < corners[:, None]).any(axis=0)
        return (is_ever_ahead & is_ever_ahead.T).any()

    claim = ar.verify(d, "convex", witnesses=len(d))["convex"]
    found = [w.regions[0] for w in claim.witnesses if "changes inside" in w.cause]
    assert found == [region.id for region in d if changes_inside(region)]


def test_regions_with_one_hash_are_not_taken_for_twins(monkeypatch):
    monkeypatch.setattr(checks, "_hash_factors", lambda items: np.zeros(items, np.int64))
    assert not ar.verify(ar.decompose(ANNE)).broken
