"""SUCRA, POTH and the position intervals, against their published definitions."""

from fractions import Fraction as F
from itertools import accumulate

import numpy as np
import pytest
from hypothesis import given

import arrangement as ar
from arrangement.analysis.measures import all_measures
from tests import cases, reference
from tests.analysis.test_measures import by_position
from tests.cases import ANNE, BOUNDS, CARCINOMA

LEVELS = F(1, 20), F(1, 2), F(19, 20)


def by_definition(shares):
    """SUCRA from the cumulative shares, POTH from the variances, and the quantiles."""
    n = len(shares)
    sums = [list(accumulate(row)) for row in shares]
    places = range(1, n + 1)
    variances = [
        reference.dot(row, [k * k for k in places]) - reference.dot(row, places) ** 2
        for row in shares
    ]
    return (
        [sum(row[:-1]) / (n - 1) if n > 1 else 1 for row in sums],
        1 - 12 * sum(variances) / n / (n * n - 1) if n > 1 else 1,
        [[next(k for k in places if row[k - 1] >= level) for level in LEVELS] for row in sums],
    )


@pytest.mark.slow
@given(cases.plain_tables | cases.last_digit, cases.bounds)
def test_they_agree_with_brute_force(table, within):
    shares = by_position(reference.shares(reference.fractions(table), BOUNDS[within]))
    sucra, poth, intervals = by_definition(shares)
    d = ar.decompose(table, within=within)
    found = ar.measures(d, exact=True)
    assert (found.sucra.tolist(), found.poth) == (sucra, poth)
    assert found.position_intervals.tolist() == intervals
    floats = ar.measures(table, within=within, samples=10)
    assert [*floats.sucra, floats.poth] == pytest.approx([*sucra, poth], abs=1e-9)
    assert floats.position_intervals.tolist() == intervals
    last = ar.measures(ar.decompose_item(table, len(table) - 1, within=within))
    assert (last.position_intervals.tolist(), last.poth) == (intervals[-1:], None)
    assert last.sucra == pytest.approx(sucra[-1:], abs=1e-9)


@pytest.mark.parametrize("criteria", [2, 3, 4])
@pytest.mark.parametrize("nudge", [-1, 0, 1])
def test_a_share_on_a_level_or_a_hair_from_it_is_decided_exactly(criteria, nudge):
    """The first item leads where w[0] > w[1], which is half of the weights, but for the nudge."""
    table = [[0, 10**18 + nudge, 0, 0][:criteria], [10**18, 0, 0, 0][:criteria]]
    medians = ar.measures(ar.decompose(table)).position_intervals[:, 1]
    assert medians.tolist() == [1 + (nudge > 0), 1 + (nudge < 0)]


@pytest.mark.parametrize("nudge", [-1, 0, 1])
def test_so_are_the_ends_of_the_interval(nudge):
    """The first item leads on a twentieth of the weights, but for the nudge."""
    found = ar.measures(ar.decompose([[0, 19 * 10**18 + nudge], [10**18, 0]]))
    assert found.position_intervals.tolist() == [[1 + (nudge > 0), 2, 2], [1, 1, 1 + (nudge < 0)]]


def test_with_too_many_criteria_for_fractions_a_close_call_is_noted(monkeypatch):
    monkeypatch.setattr("arrangement.regions.cells._are_fractions_too_long", lambda *_: True)
    found = ar.measures(ar.decompose([[0, 1, 0, 0], [1, 0, 0, 0]]))
    assert found.position_intervals.tolist() == [[1, 1, 2]] * 2
    assert "is taken to reach it" in found.notes[0]


def test_the_rows_of_a_survey_count_exactly():
    survey = [[20, k] for k in range(10)] + [[k, 20] for k in range(10)]
    found = ar.measures(ar.estimate([[0, 1], [1, 0]], prior=survey))
    assert found.position_intervals.tolist() == [[1, 1, 2]] * 2
    assert {"sucra", "poth", "position_intervals"} <= set(found.estimated)


def test_the_published_treatments():
    found = ar.measures(ar.decompose(CARCINOMA))
    assert found.position_shares[:, 0].round(3).tolist() == [0, 0, 0.095, 0, 0.903, 0, 0.002]
    assert found.position_intervals[4].tolist() == [1, 1, 2]
    drawn = ar.smaa(CARCINOMA, samples=20_000)
    assert np.all(np.abs(drawn.sucra - found.sucra) <= 4 * drawn.sucra_errors + 1e-12)
    assert drawn.poth == pytest.approx(found.poth, abs=0.005)
    assert "measures" in drawn.notes[-1]


def test_draws_follow_the_definitions_and_their_errors_are_the_spread_between_seeds():
    table = [[1, 2], [2, 1], [2, 2], [2, 2]]  # the last two always tie
    errors = [[1, 1], [1, 1], [0, 0], [0, 0]]
    runs = [ar.smaa(table, uncertainty=errors, samples=300, seed=seed) for seed in range(80)]
    sucra, poth, intervals = by_definition(runs[0].position_shares.tolist())
    assert [*runs[0].sucra, runs[0].poth] == pytest.approx([*sucra, poth])
    assert runs[0].position_intervals.tolist() == intervals
    spread = np.std([run.sucra for run in runs], axis=0)
    assert runs[0].sucra_errors == pytest.approx(spread, rel=0.25)
    assert 0.8 < runs[0].poth_error / np.std([run.poth for run in runs]) < 5


def test_only_what_is_sampled_is_called_an_estimate(monkeypatch, tmp_path):
    monkeypatch.setattr(all_measures, "item_seconds", lambda _: 1e9)
    found = ar.measures(ANNE, samples=2000)
    assert "position_intervals" in found.estimated
    assert not {"sucra", "poth"} & set(found.estimated)
    ar.write(found, tmp_path / "found.csv")
    rows = [line.split(",") for line in (tmp_path / "found.csv").read_text().splitlines()]
    marks = {row[0]: row[rows[0].index("is_estimate")].lower() for row in rows}
    assert [marks[m] for m in ("sucra", "poth", "position_intervals")] == ["false", "false", "true"]
