"""The errors of sampled measures, against the scatter of many samples round the exact values."""

import json
import math

import numpy as np
import pytest

import arrangement as ar
from arrangement.analysis.measures import all_measures

TABLE = np.random.default_rng(4).random((6, 3)).round(2).tolist()
SEEDS = 60


@pytest.fixture
def nothing_exact(monkeypatch):
    monkeypatch.setattr(all_measures, "_affordable", lambda *_: {})


def value_of(found, name):
    value = getattr(found if hasattr(found, name) else found.rankability, name)
    return np.array(value, float)


def test_errors_match_the_scatter_round_the_exact_values(nothing_exact):
    exact = ar.measures(ar.decompose(TABLE))
    runs = [ar.measures(TABLE, samples=1500, seed=seed) for seed in range(SEEDS)]

    def scatter_in_errors(name):
        misses = np.array([value_of(run, name) - value_of(exact, name) for run in runs])
        errors = np.array([run.errors[name] for run in runs])
        varies = (misses**2).mean(axis=0) > 1e-12
        return math.sqrt((misses**2).mean(axis=0)[varies].sum() / (errors**2).mean(0)[varies].sum())

    standard = "first_shares position_shares pairwise_shares expected_positions sucra"
    for name in [*standard.split(), "entropy", "effective_rankings", "largest_share"]:
        assert 0.7 < scatter_in_errors(name) < 1.3, name
    for name in "poth", "expected_distance":  # these are bounds
        assert 0.1 < scatter_in_errors(name) < 1.1, name
    for run in runs:
        misses = np.abs(run.position_intervals - exact.position_intervals)
        assert (misses <= run.errors["position_intervals"] + 1).all()
        for item, center in run.central_weights.items():
            misses = np.abs(np.subtract(center, exact.central_weights[item]))
            assert (misses < 4 * np.array(run.errors["central_weights"][item])).all()


def test_every_sampled_figure_has_an_error_or_is_a_bound(nothing_exact):
    bounds = {"position_ranges", "range_weights", "expected_ranking", "pairwise_frequencies"}
    for found in ar.measures(TABLE, samples=500), ar.measures(ar.estimate(TABLE, samples=500)):
        assert found.samples == 500
        assert set(found.estimated) - set(found.errors) == bounds | {"rankability"}


def test_exact_measures_and_grids_have_no_errors():
    for d in ar.decompose(TABLE), ar.estimate(TABLE, grid=20):
        found = ar.measures(d)
        assert (found.samples, found.errors) == (None, {})


@pytest.mark.slow
def test_the_winners_stay_exact_beside_sampled_positions(monkeypatch):
    monkeypatch.setattr(all_measures, "_has_quick_positions", lambda _: False)
    table = np.random.default_rng(1).random((12, 4)).round(2)
    found = ar.measures(table, samples=100)
    assert "position_shares" in found.estimated
    assert not {"first_shares", "central_weights"} & {*found.estimated, *found.errors}
    exact = ar.position_shares(table)[:, 0]
    assert found.first_shares == pytest.approx(exact, abs=1e-12)
    assert np.count_nonzero(found.position_shares[:, 0]) < np.count_nonzero(exact)


def test_too_few_samples_give_no_entropy(nothing_exact, tmp_path):
    found = ar.measures(np.random.default_rng(0).random((30, 5)), samples=400)
    summary = found.rankability
    assert np.isnan([summary.entropy, summary.effective_rankings, summary.largest_share]).all()
    assert np.isnan(found.pairwise_frequencies).all()
    ar.write(found, tmp_path / "m.json")
    ar.write(found, tmp_path / "m.csv")
    saved = json.loads((tmp_path / "m.json").read_text(), parse_constant=pytest.fail)
    assert saved["rankability"]["entropy"] is None
    measures = {line.split(",")[0] for line in (tmp_path / "m.csv").read_text().splitlines()}
    assert "sucra" in measures
    assert not {"entropy", "largest_share", "pairwise_frequencies"} & measures
