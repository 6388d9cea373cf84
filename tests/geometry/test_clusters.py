"""Tables whose tie lines crowd round one point."""

import numpy as np
import pytest
from hypothesis import given

import arrangement as ar
from arrangement.geometry.planar import chords, crossings
from arrangement.support.facade import internal_of
from tests import cases, reference
from tests.cases import constant_sums, shares_of_counts, with_outlier

CROWDED = {
    "shares": shares_of_counts(24, 100),
    "shares of small counts": shares_of_counts(24, 8),
    "a constant sum": constant_sums(40),
    "a constant sum and strays": constant_sums(40, 2),
    "scaled constant sums": ar.Profile.from_ratings(constant_sums(40, 1)),
    "an outlier first": with_outlier(26, 0),
    "an outlier last": with_outlier(26, 2),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", CROWDED)
@pytest.mark.parametrize("within", [None, ["w[0] <= 0.6", "w[1] <= 0.7", "w[2] <= 1/3 + w[0]"]])
def test_a_cluster_point_changes_nothing_but_the_time(name, within, monkeypatch):
    monkeypatch.setattr(chords, "FEWEST_CROSSINGS", 100)
    d = ar.decompose(CROWDED[name], within=within)
    assert within or internal_of(d.dcel).chart.cluster
    d.dcel.validate()
    monkeypatch.setattr(chords, "FEWEST_CROSSINGS", 10**9)
    plain = ar.decompose(CROWDED[name], within=within)
    assert np.array_equal(d.edges, plain.edges)
    sample = d[:: len(d) // 200 + 1]
    truth = [float(region.share) for region in sample]
    assert d.shares[[region.id for region in sample]] == pytest.approx(truth, rel=1e-3, abs=0)
    assert all(d.at(region.weights) == (region,) for region in sample[::10])


@pytest.mark.slow
@given(cases.tables, cases.bounds)
def test_any_crossing_serves_as_the_cluster_point(table, within):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(chords, "FEWEST_CROSSINGS", 1)
        patch.setattr(chords, "NEAR", 100.0)
        patch.setattr(crossings, "SMALLEST_PENCIL", 2)
        d = ar.decompose(table, within=within)
    shares = reference.shares(reference.fractions(table), cases.BOUNDS[within])
    assert {region.positions: region.share for region in d} == shares
    assert d.shares == pytest.approx([float(shares[r.positions]) for r in d], abs=1e-13)
    assert not ar.verify(d).broken


@pytest.mark.slow
def test_crossings_in_a_pencil_do_not_count_against_the_limit():
    d = ar.decompose(constant_sums(400), max_regions=200_000)
    assert len(d) == 2 * d.line_count == len(d.at((1, 1, 1)))
    with pytest.raises(ar.TooLargeError, match="meet in single points"):
        d.point_contacts()


def test_a_sliver_from_the_cluster_point_to_the_rim_has_the_right_float(monkeypatch):
    monkeypatch.setattr(chords, "FEWEST_CROSSINGS", 100)
    d = ar.decompose(shares_of_counts(12, 8))
    assert internal_of(d.dcel).chart.cluster
    assert d.shares == pytest.approx([float(region.share) for region in d], rel=1e-8, abs=0)


def test_so_has_a_sliver_along_a_side_with_no_cluster_point():
    low = 0.26000000000000006
    table = [(0.41, 0.3, 0.41), (low, low, 0.30000000000000004), (0.3000000000000001, 0.41, 0.3)]
    d = ar.decompose(table, within=[f"0.2 <= w[{j}] <= 0.5" for j in range(3)])
    assert d.shares.min() < 1e-15
    assert d.shares == pytest.approx([float(region.share) for region in d], rel=1e-8, abs=0)
