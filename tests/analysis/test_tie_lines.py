"""`verify` of a profile, against the verdicts on its regions and against the scores."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings

import arrangement as ar
from arrangement.analysis.theorems import tie_lines
from tests import cases
from tests.cases import random_ranks

RANDOM = np.random.default_rng(0)


def assert_as_decomposed(table, **weights):
    d = ar.decompose(table, **weights)
    found, expected = ar.verify(table, witnesses=3, **weights), ar.verify(d, witnesses=0)
    assert list(found) == ["one_swap", "line_bound"]
    assert (found.refuted, found.broken) == (expected.refuted, ())
    assert found["one_swap"].checked == d.line_count
    for witness in found["one_swap"].witnesses:
        (here,), (there,) = map(d.at, witness.weights)
        assert there in here.neighbors
        assert sorted(witness.pairs) == [
            (a, b)
            for a, b in combinations(range(len(table)), 2)
            if (here.positions[a] < here.positions[b]) != (there.positions[a] < there.positions[b])
        ]
        assert witness.cause.startswith(f"{len(witness.pairs)} pairs swap")
    for witness in found["line_bound"].witnesses:
        assert len(set(witness.pairs)) == d.line_count


@pytest.mark.slow
@settings(max_examples=40)
@given(cases.tables, cases.bounds)
def test_three_criteria_match_their_regions(table, within):
    assert_as_decomposed(table, within=within)


@pytest.mark.parametrize(
    ("table", "weights"),
    [
        (random_ranks(20, 2), {}),
        (RANDOM.integers(0, 3, (8, 4)), {"within": "w[0] >= w[1]"}),
        (RANDOM.integers(0, 3, (12, 4)), {"within": "w[0] = 2 * w[1]"}),
        (RANDOM.integers(0, 3, (12, 5)), {"slice": ar.Slice([4, 0, 2], weights=(3, 1, 2, 5, 4))}),
        (cases.shares_of_counts(12, 5), {}),
        (cases.constant_sums(10), {}),
    ],
)
@pytest.mark.slow
def test_other_weights_match_their_regions(table, weights):
    assert_as_decomposed(table, **weights)


def test_lines_that_round_to_the_same_floats_are_told_apart():
    large = 10**20
    table = [(0, 0, 0), (large, -large - 1, 1), (2 * large + 1, -2 * large - 3, 2)]
    claim = ar.verify(table)["one_swap"]
    assert (claim.holds, claim.checked) == (True, 3)


def test_a_table_too_large_to_decompose():
    table = random_ranks(500)
    verdicts = ar.verify(table, witnesses=1)
    (witness,) = verdicts["one_swap"].witnesses
    here, there = (table @ np.array(weights) for weights in witness.weights)
    first, second = (np.argsort(np.argsort(scores)) for scores in (here, there))
    swapped = np.argwhere(np.triu((first[:, None] < first) != (second[:, None] < second)))
    assert len(set(here)) == len(set(there)) == 500
    assert len(swapped) > 1 and list(map(tuple, swapped)) == list(witness.pairs)
    (bound,) = verdicts["line_bound"].witnesses
    assert len(bound.pairs) == tie_lines.MOST_LISTED and "1,000 pairs are listed" in bound.cause


def test_it_says_what_it_rests_on():
    verdicts = ar.verify(cases.ANNE, within="complexity <= 0.5")
    assert "No region was checked" in verdicts.notes[0] and "edge_swaps" in verdicts.notes[0]
    assert "tie lines alone" in repr(verdicts) and "complexity <= 0.5" in repr(verdicts)
    assert ar.to_dict(verdicts)["is_from_tie_lines"]
    assert not ar.verify(ar.decompose(cases.ANNE)).is_from_tie_lines


def test_what_it_cannot_do_is_refused(monkeypatch):
    with pytest.raises(ar.UnsupportedError, match="'convex' needs the regions"):
        ar.verify(cases.ANNE, "convex")
    with pytest.raises(ar.InputError, match="its own weights"):
        ar.verify(ar.decompose(cases.ANNE), within="complexity <= 0.5")
    monkeypatch.setattr(tie_lines, "MAX_PAIRS", 3)
    with pytest.raises(ar.TooLargeError, match="pairs of items change order"):
        ar.verify(cases.ANNE)
