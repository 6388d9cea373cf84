"""The plain answers that the displays and figures get of a decomposition."""

import numpy as np
import pytest
from hypothesis import given

import arrangement as ar
from arrangement import regions
from arrangement.weights import tie_segments
from tests import cases, reference
from tests.cases import ANNE, BOUNDS


def test_traits_tell_the_kinds_apart():
    full, top = ar.decompose(ANNE), ar.decompose_top(ANNE, 2)
    groups = ar.group_regions(ar.decompose_nonlinear(ANNE, {"life": ar.sigmoid()}), min)
    assert regions.traits_of(full).line_count == 5
    assert regions.traits_of(top).top == (2, False)
    assert not regions.traits_of(top).has_leaders
    assert regions.traits_of(ar.decompose_item(ANNE, "T2")).item == "T2"
    traits = regions.traits_of(groups)
    assert (traits.is_grouped, traits.has_rankings, traits.curved_criterion) == (
        True,
        False,
        "life",
    )
    assert regions.ungrouped(groups) is groups.source
    assert regions.original_ids(groups[0]) == list(range(7))


@pytest.mark.slow
@given(cases.plain_tables)
def test_leaders_and_labels_are_those_of_brute_force(table):
    d, expected = ar.decompose(table), np.zeros(len(table))
    for positions, share in reference.shares(reference.fractions(table)).items():
        expected[positions.index(1)] += float(share)
    assert regions.leader_shares(d) == pytest.approx(expected)
    for region, first, second in zip(d, *regions.first_and_second(d)):
        positions = region.positions
        assert regions.ranked_label(region) == (region.order, sorted(positions))
        assert first == positions.index(1) == regions.leaders_of(d)[region.id]
        assert positions[second] == min(set(positions) - {1}, default=1)


@pytest.mark.parametrize("within", BOUNDS)
def test_every_edge_lies_on_a_tie_segment_and_they_are_equally_long(within):
    d = ar.decompose(cases.random_ranks(6), within=within)
    lines, edges = tie_segments(d.weight_set), regions.edge_segments(d)
    lengths = [np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1).sum() for ends in (lines, edges)]
    assert len(lines) == d.line_count
    assert lengths[0] == pytest.approx(lengths[1])
    normals = np.cross(lines[:, 0], lines[:, 1])
    assert np.abs(edges @ normals.T).max(axis=1).min(axis=1).max() < 1e-12
