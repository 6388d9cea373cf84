"""Measures of tables with many criteria, which need no arrangement."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import arrangement as ar
from arrangement.analysis.measures import all_measures
from arrangement.cli.main import main
from arrangement.geometry.cells import min_cost
from tests import reference
from tests.cases import random_ranks
from tests.regions.test_many_criteria import WITHIN, all_positions, in_python, table_of, tables


@pytest.mark.slow
@settings(max_examples=40)
@given(
    tables((8, 4), (6, 5), (5, 7)),
    st.sampled_from(WITHIN),
    st.sampled_from(["integers", "compiled", "conceding"]),
)
def test_position_ranges_are_those_of_all_the_regions(table, within, way):
    with in_python(0):
        d = ar.decompose(table, within=within)
    positions = all_positions(d)
    twins = np.array([table.count(row) - 1 for row in table])
    with pytest.MonkeyPatch.context() as patch, in_python(0 if way == "compiled" else 1e9):
        patch.setattr(
            "arrangement.analysis.measures.positions.SAMPLES", 0
        )  # leave it to the search
        patch.setattr(min_cost, "MOST_VERTICES", 0 if way == "conceding" else 10**6)
        ranges, weights = ar.position_ranges(table, within=within, return_weights=True)
    assert ranges[:, 0].tolist() == positions.min(axis=0).tolist()
    assert (ranges[:, 1] - twins).tolist() == positions.max(axis=0).tolist()
    values = reference.fractions(table)
    for item, ends in weights.items():
        places = [reference.positions(values, end)[item] for end in ends]
        assert places == [ranges[item, 0], ranges[item, 1] - twins[item]]
        assert all(sum(end) == 1 and d.at(end) for end in ends)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["ranks", "ties", "floats"])
def test_position_shares_need_no_arrangement(kind):
    table = table_of(kind, 9, 4)
    with in_python(0):
        assert ar.position_shares(table) == pytest.approx(
            ar.position_shares(ar.decompose(table)), abs=1e-12
        )


def test_sampled_measures_are_named_and_near(monkeypatch):
    table = [*table_of("ranks", 7, 4), [3, 2, 3, 3], [3, 2, 3, 3]]
    true, mixed = ar.measures(ar.decompose(table)), ar.measures(table, samples=20_000)
    assert set(mixed.estimated) == {"rankability"}
    assert np.array_equal(mixed.pairwise_frequencies, true.pairwise_frequencies)
    assert mixed.position_shares == pytest.approx(true.position_shares, abs=1e-12)
    assert mixed.position_ranges.tolist() == true.position_ranges.tolist()
    monkeypatch.setattr(all_measures, "AFFORDABLE_SECONDS", -1)
    rough = ar.measures(table, samples=20_000)
    assert {"position_shares", "position_ranges", "central_weights"} <= set(rough.estimated)
    assert rough.position_shares == pytest.approx(true.position_shares, abs=0.02)
    assert (np.diff(rough.position_ranges) <= np.diff(true.position_ranges)).all()
    rows = ar.to_dataframe(mixed).groupby("measure")["is_estimate"].all()
    assert (rows["entropy"], rows["position_shares"]) == (True, False)
    assert not rows["ranking_count"]


def test_samples_are_not_mentioned_if_every_measure_is_exact(monkeypatch):
    monkeypatch.setattr(all_measures, "MOST_PAIRED", 5)  # as for thousands of items
    found = ar.measures(random_ranks(9, 2), samples=200)
    assert (found.is_estimate, found.samples, found.notes, found.errors) == (False, None, (), {})


@pytest.mark.slow
@pytest.mark.parametrize("shape", [(40, 12), (2_500, 3)])
def test_the_command_answers_for_a_table_past_every_limit(shape, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(all_measures, "AFFORDABLE_SECONDS", 0.1)
    monkeypatch.setattr("arrangement.cli.options.scope.SAMPLES", 500)
    path = tmp_path / "wide.csv"
    header = ",".join(f"judge {k}" for k in range(shape[1]))
    np.savetxt(path, random_ranks(*shape), "%d", ",", header=header, comments="")
    assert main(["measures", str(path)]) == 0
    text = capsys.readouterr().out
    assert (
        "First, estimated" if shape[1] > 3 else "First: "
    ) in text  # the winners alone are quick
    assert main(["measures", str(path), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["is_estimate"] and "position_shares" in found["estimated"]
    assert ("expected_positions" in found["estimated"]) == (shape[0] > 2_000)


@pytest.mark.slow
def test_hundreds_of_criteria_are_refused_as_regions_and_answered_as_measures():
    table = random_ranks(5, 120)
    with pytest.raises(ar.TooLargeError, match="even one region"):
        ar.decompose(table)
    found = ar.measures(table, samples=2_000)
    a, b = found.best_question
    assert found.question_share == found.pairwise_shares[a, b] >= 0.5
    assert found.question_share == pytest.approx(
        found.pairwise_shares[found.pairwise_shares >= 0.5].min()
    )
    assert len(ar.decompose([[1] * 120, [2] * 120])) == 1
