"""Sampling and the measures are refused, or announced, by their estimated time."""

import numpy as np
import pytest

import arrangement as ar
from arrangement.analysis.uncertainty import simulation
from arrangement.regions.kinds import top_cells
from arrangement.support import progress
from tests.cases import ANNE, random_ranks

MANY = ar.Profile.from_ranks(random_ranks(9_000))


@pytest.mark.parametrize(
    ("job", "way_out"),
    [
        (lambda: ar.estimate(MANY, samples=16_000_000), "samples="),
        (lambda: ar.estimate(MANY, grid=6_000), "grid="),
        (lambda: ar.smaa(ANNE, samples=10**12), "samples="),
        (lambda: ar.position_shares(MANY), "estimate()"),
        (lambda: ar.position_ranges(MANY), "estimate()"),
        (lambda: ar.pairwise_shares(random_ranks(2_000, 30), exact=True), "exact=True"),
    ],
)
def test_hours_of_work_are_refused_with_the_time_and_a_way_out(job, way_out):
    with pytest.raises(ar.TooLargeError, match="would take about") as refusal:
        job()
    assert way_out in str(refusal.value)
    assert refusal.value.estimate > refusal.value.limit == 3600


class AnnouncedError(Exception):
    """Stops a long job at its announcement."""


@pytest.fixture
def stop_at_notes():
    def stop(text):
        raise AnnouncedError(text)

    with progress.notes_printed_by(stop):
        yield


@pytest.mark.parametrize(
    "job",
    [
        lambda: ar.estimate(MANY, samples=10**6),
        lambda: ar.smaa(random_ranks(simulation.MAX_ITEMS), uncertainty=5),
        lambda: ar.smaa(random_ranks(simulation.MAX_ITEMS), uncertainty=5_000),
        lambda: ar.agreement(ar.estimate(random_ranks(100_000), samples=40), [0]),
        lambda: ar.pairwise_shares(MANY, exact=True),
        lambda: ar.position_shares(random_ranks(2_000)),
    ],
)
@pytest.mark.slow
def test_minutes_of_work_are_accepted_and_announced_first(job, stop_at_notes):
    with pytest.raises(AnnouncedError, match=r"will take about \d+ minutes?\. For a quicker"):
        job()


def test_a_long_top_k_is_announced(monkeypatch, stop_at_notes):
    for module in progress, top_cells:
        monkeypatch.setattr(module, "LONG_SECONDS", 0)
    with pytest.raises(AnnouncedError, match="Finding an estimated"):
        ar.decompose_top(random_ranks(200), 10)


def test_many_leaders_get_fewer_draws_for_their_confidence(monkeypatch):
    options = {"uncertainty": 1, "samples": 4_000}
    whole = ar.smaa(ANNE, **options)
    monkeypatch.setattr(simulation, "MOST_CONFIDENCE_SCORES", 25_000)
    cut = ar.smaa(ANNE, **options)
    assert "use only 1,000 draws" in cut.notes[-1]
    assert np.array_equal(cut.position_shares, whole.position_shares)
    assert cut.confidence_errors["T1"] > 1.5 * whole.confidence_errors["T1"]
    assert cut.confidence_factors["T1"] == pytest.approx(whole.confidence_factors["T1"], abs=0.05)


def test_counting_dominators_on_a_grid_loses_no_region(monkeypatch):
    def tops():
        return {region.items: region.share for region in ar.decompose_top(random_ranks(60), 4)}

    expected = tops()
    monkeypatch.setattr(top_cells, "MAX_DOMINATORS", 0)
    monkeypatch.setattr(top_cells, "MOST_COMPARISONS", 0)
    assert tops() == expected


@pytest.mark.slow
def test_a_huge_top_k_is_refused_from_a_few_regions(monkeypatch):
    monkeypatch.delattr(top_cells._Walk, "_visit")
    with pytest.raises(ar.TooLargeError, match="estimated"):
        ar.decompose_top(random_ranks(100_000), 20_000)
