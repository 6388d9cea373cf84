import math
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import brentq

import arrangement as ar
from tests import cases
from tests.cases import ANNE, random_ranks

UTILITIES = {
    "sigmoid": ar.sigmoid(),
    "steep": ar.sigmoid(0.4, 120),
    "root": math.sqrt,
    "square": lambda z: z**2,
    "constant": lambda z: 0.5,
    "kinked": lambda z: max(0.1, 3 * z - 0.7),
    "step": lambda z: 0.1 if z < 0.3 else 2.0,
}


def integrated_share(table, order, axis, utility):
    """Integrate the width of the order's cross-section over the warped weight z."""
    rows = np.roll(np.array(table, float), -axis - 1, axis=1)
    gaps = [rows[b] - rows[a] for a, b in pairwise(order)]

    def bounds(z):
        """Each constraint on the first other weight x, as slope * x + offset >= 0."""
        pairs = [(g[0] - g[1], g[1] * (1 - z) + g[2] * float(utility(z))) for g in gaps]
        return [*pairs, (1, 0), (-1, 1 - z)]

    def width(z):
        if any(slope == 0 and offset < 0 for slope, offset in bounds(z)):
            return 0
        low = max(-offset / slope for slope, offset in bounds(z) if slope > 0)
        return max(0, min(-offset / slope for slope, offset in bounds(z) if slope < 0) - low)

    corners = {0, 0.3, 4 / 15, 1}
    for i, j in combinations(range(len(gaps) + 2), 2):

        def meet(z, i=i, j=j):
            (a, b), (c, d) = bounds(z)[i], bounds(z)[j]
            return a * d - b * c

        if meet(0) * meet(1) < 0:
            corners.add(brentq(meet, 0, 1, xtol=1e-15))
    pieces = (piece for piece in pairwise(sorted(corners)) if piece[1] - piece[0] > 1e-13)
    return 2 * sum(quad(width, *piece, epsabs=1e-12, epsrel=0)[0] for piece in pieces)


@pytest.mark.slow
@pytest.mark.parametrize("name", UTILITIES)
@pytest.mark.parametrize(
    ("table", "axis"),
    [(random_ranks(5, seed=1), 2), ([[0, 2, 1], [1, 0, 1], [2, 1, 0], [1, 1, 2]], 0)],
)
def test_shares_match_a_separate_integration(name, table, axis):
    d = ar.decompose_nonlinear(table, {axis: UTILITIES[name]})
    assert (d.kind, d.exact, d.is_estimate) == ("nonlinear", False, False)
    assert d.shares.sum() == pytest.approx(1, abs=1e-11) and d.shares.min() > 0
    for region in d:
        expected = integrated_share(table, region.order, axis, UTILITIES[name])
        assert region.share == pytest.approx(expected, abs=1e-10)
        assert d.at(region.weights) == (region,) == (d.find(region.order),)
    moments = sum(region.share * np.array(region.centroid) for region in d)
    assert moments == pytest.approx([1 / 3] * 3, abs=1e-4 if name == "step" else 1e-6)


@pytest.mark.slow
@given(cases.tables, st.integers(0, 2))
def test_the_identity_gives_the_linear_regions(table, axis):
    curved = ar.decompose_nonlinear(table, {axis: lambda z: z})
    linear = {region.order: float(region.share) for region in ar.decompose(table)}
    assert {region.order: region.share for region in curved} == pytest.approx(linear, abs=1e-11)


def test_outlines_and_paths_follow_the_curves():
    utility = ar.sigmoid()
    d = ar.decompose_nonlinear(ANNE, {"life": utility})
    points, starts = d.polygons()
    for region in d:
        x, y, _ = points[starts[region.id] : starts[region.id + 1]].T
        assert x @ np.roll(y, -1) - y @ np.roll(x, -1) == pytest.approx(region.share, abs=1e-4)
    path = ar.shortest_path(d, (1, 0, 0), (0, 0, 1))
    assert path.leaders == ("T1", "T5")
    for step in path.steps:
        x, y, z = step.crossing
        scores = dict(zip(ANNE.items, np.array(ANNE.values, float) @ [x, y, utility(z)]))
        assert all(scores[a] == pytest.approx(scores[b], abs=1e-12) for a, b in step.swaps)


def test_a_jump_skips_regions_and_leaves_no_adjacency():
    d = ar.decompose_nonlinear(ANNE, {"life": UTILITIES["step"]})
    assert len(d) < 7
    with pytest.raises(ar.UnsupportedError, match="jumps"):
        _ = d.graph


@pytest.mark.parametrize(
    ("utilities", "options", "reason"),
    [
        ({"life": lambda z: 1.1 - z}, {}, "decreases"),
        ({"life": lambda z: max(0, z - 0.5)}, {}, "zero"),
        ({"life": ar.sigmoid(), "complexity": math.sqrt}, {}, "several"),
        ({"life": ar.sigmoid()}, {"within": "life <= 0.9"}, "constrained"),
    ],
)
def test_other_cases_are_sampled_and_say_so(utilities, options, reason):
    seen = ar.decompose_nonlinear(ANNE, utilities, samples=300, **options)
    assert seen.is_estimate and reason in seen.notes[-1]
    for region in seen:
        warped = [float(utilities.get(c, float)(w)) for c, w in zip(ANNE.criteria, region.weights)]
        assert ANNE.order(warped) == region.order


@pytest.mark.parametrize(
    ("utility", "message"),
    [
        (lambda z: z - 0.5, "negative"),
        (math.log, "failed"),
        (lambda z: np.nan, "finite"),
        (3, "not a function"),
    ],
)
def test_bad_utilities(utility, message):
    with pytest.raises(ar.InputError, match=message):
        ar.decompose_nonlinear(ANNE, {"life": utility})


@pytest.mark.parametrize("argument", ["midpoint", "steepness"])
def test_a_sigmoid_refuses_what_no_float_holds(argument):
    with pytest.raises(ar.InputError, match="1e308"):
        ar.sigmoid(**{argument: 10**400})


CONTINUOUS = {
    **{f"w ** {p}": lambda w, p=p: w**p for p in (0.001, 0.1, 0.5, 0.88, 1.5, 3, 60)},
    "logarithm": lambda w: math.log(1 + w),
    "exponential": lambda w: (1 - np.exp(-3 * w)) / (1 - math.exp(-3)),
    "cosine": lambda w: 1 - math.cos(w),
    "Hill": lambda w: 1 / (1 + (2 * w) ** -3) if w else 0,
    "Prelec": lambda w: math.exp(-((-math.log(w)) ** 0.65)) if w else 0,
    "Tversky and Kahneman": lambda w: w**0.61 / (w**0.61 + (1 - w) ** 0.61) ** (1 / 0.61),
    "steep in the middle": lambda w: 1 + np.sign(w - 0.5) * np.abs(2 * w - 1) ** 0.2,
}


@pytest.mark.slow
@pytest.mark.parametrize("name", CONTINUOUS)
def test_a_continuous_utility_from_zero_keeps_every_linear_region(name):
    for table in (ANNE.values, [[1, 1, 0], [0, 0, 100]], random_ranks(6)):
        d, linear = ar.decompose_nonlinear(table, {2: CONTINUOUS[name]}), ar.decompose(table)
        assert [region.order for region in d] == [region.order for region in linear]
        assert np.array_equal(d.edges, linear.edges)
        assert d.shares.sum() == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize("power", [0.1, 0.5, 0.88, 1.5])
def test_shares_under_a_power(power):
    d = ar.decompose_nonlinear(ANNE.values, {2: lambda w: w**power})
    assert len(d.edges) == 7
    for region in d:
        expected = integrated_share(ANNE.values, region.order, 2, lambda w: w**power)
        assert region.share == pytest.approx(expected, abs=1e-9)
    tiny = ar.decompose_nonlinear([[1, 1, 0], [0, 0, 100]], {2: lambda w: w**power})
    assert tiny.shares.min() > 0 and all(tiny.at(region.weights) == (region,) for region in tiny)


@pytest.mark.parametrize(
    "utility",
    [
        lambda w: 0.5 + w**0.5 if w else 0,
        lambda w: w**0.5 + (w > 0.5) * 1e-4,
        lambda w: math.log(1 + w) + (w >= 0.3),
    ],
)
def test_a_jump_is_found_beside_a_root(utility):
    with pytest.raises(ar.UnsupportedError, match="jumps"):
        _ = ar.decompose_nonlinear(ANNE, {"life": utility}).edges
