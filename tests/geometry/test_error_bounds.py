"""Each bound against exact values, on inputs built to come close to it.

The lower assertions show that the inputs do come close, so that a bound made much smaller fails.
"""

from fractions import Fraction as F

import numpy as np
import pytest

import arrangement as ar
from arrangement.geometry import error_bounds as bounds
from arrangement.geometry.planar import chords as chords_module
from arrangement.geometry.planar import crossings, faces
from arrangement.geometry.planar.crossings import KeysAlongChord, KeysFromCluster
from arrangement.support import exact
from arrangement.support.facade import internal_of
from tests import cases, reference

TRIANGLE = [(0, 0), (1, 0), (0, 1)]


def fans(seed, spread, lines=14):
    """Lines near the point (0.3, 0.4), in two fans whose own angles are about `spread`."""
    random, found = np.random.default_rng(seed), []
    for slope in random.uniform(-1, 1, 2):
        for tilt, shift in random.uniform(-spread, spread, (lines, 2)).tolist():
            a = F(slope) + F(tilt) / 3
            found.append((a, 1, -a * F(3, 10) - F(2, 5) + F(shift) / 70))
    return found


@pytest.fixture(params=["basis", "cluster"])
def origin(request, monkeypatch):
    monkeypatch.setattr(
        chords_module, "FEWEST_CROSSINGS", 1 if request.param == "cluster" else 10**9
    )
    monkeypatch.setattr(chords_module, "NEAR", 1.0)
    return request.param


@pytest.mark.slow
def test_scores():
    random, worst = np.random.default_rng(0), 0
    for criteria in (2, 3, 9):
        values = random.integers(9 * 10**16, 10**17, (300, criteria))
        values[0] = 0
        scores = internal_of(ar.Profile.from_ratings(values, "min", normalize=None)).table
        largest = int(scores.uniform.max())
        for weights in map(cases.unit, random.integers(1, 10**17, (20, criteria)).tolist()):
            found = scores.floats @ np.array(weights, float)
            for row, score in zip(scores.uniform.tolist(), found.tolist()):
                error = abs(F(score) - reference.dot(row, weights) / largest)
                worst = max(worst, error / F(bounds.score_error(criteria)))
    assert 1 / 8 < worst <= 1


def test_keys(origin):
    worst = 0
    for seed in range(12):
        mesh = internal_of(ar.arrange(fans(seed, 10.0 ** -(seed % 4)), TRIANGLE))
        chords, every = mesh.chords, np.arange(len(mesh.chords))
        keys = (
            KeysFromCluster(chords, mesh.chart, 50)
            if origin == "cluster"
            else KeysAlongChord(chords, 50)
        )
        chord, other = np.nonzero(chords.crosses(every, every))
        s, t = (keys.probes[:, :, None] @ keys.forms)[:, chord, 0, other]
        truth = keys.rounded_ratios(chord, other)
        size = np.maximum(np.abs(keys.forms[2][chord]), 2.0**-100) + np.abs(truth)
        errors = np.abs(s / t - truth) / (size if origin == "cluster" else 1) * np.abs(t)
        worst = max(worst, errors.max() / bounds.KEY_ERROR)
    assert 1 / 48 < worst <= 1


@pytest.mark.slow
def test_concurrent_lines_stay_one_vertex_at_any_angle(origin):
    """The keys of one vertex differ by their errors alone, which too small a bound believes."""
    random = np.random.default_rng(0)
    for spread in (1e-1, 1e-3, 1e-5, 1e-9):
        for _ in range(20):
            x, y = (F(int(k), 3 * 10**17 + 1) for k in random.integers(10**16, 10**17, 2))
            slopes = random.uniform(-1, 1) + random.uniform(-spread, spread, 8)
            lines = [(F(a) / 3, 1, -F(a) / 3 * x - y) for a in slopes]
            assert len(ar.arrange(lines, TRIANGLE).faces) == 16


@pytest.mark.slow
def test_vertices_and_areas(origin):
    vertex = area = share = 0
    for seed in range(24):
        dcel = ar.arrange(fans(seed, 0.3 / 2 ** (seed % 8), 8), TRIANGLE)
        mesh, chart = internal_of(dcel), internal_of(dcel).chart
        assert (chart.cluster is not None) == (origin == "cluster")
        exactly = exact.integer_array([mesh.basis.from_plane(*v.point) for v in dcel.vertices])
        found, truth = mesh.chart_points(), chart.points(exactly)
        allowed = bounds.VERTEX_ERROR * faces.radii(truth) / chart.reach**2 + bounds.UNDERFLOW
        vertex = max(vertex, (faces.radii(found - truth) / allowed).max())
        ids = np.arange(len(dcel.faces))
        shares = [2 * face.area for face in dcel.faces]
        errors = np.array([abs(F(x) - y) for x, y in zip(mesh.shares, shares)], float)
        area, share = max(area, (errors / mesh.share_errors(ids)).max()), max(share, errors.max())
        assert all(F(a) <= b <= F(c) for a, c, b in zip(*mesh.share_ranges(ids), shares))
        assert mesh.share_errors(ids).max() <= bounds.SHARE_ERROR
    assert 1 / 64 < vertex <= 1
    assert 1e-4 < area <= 1
    assert 0 < share <= bounds.SHARE_ERROR


def test_the_worst_crossing():
    random = np.random.default_rng(0)
    x, y = random.uniform(-1, 1, (2, 100_000)) * random.choice([1, 0.3, 1e-3], 100_000)
    point = np.array([x, y, 1 - x - y])
    lines = np.cross(random.uniform(-1, 1, (2, 3, 100_000)), point, axisa=1, axisb=0, axisc=1)
    lines /= np.abs(lines).max(axis=1, keepdims=True)
    radius = np.maximum(np.abs(x), np.abs(y))
    worst = (bounds.crossing_error(*lines, radius) / radius).max()
    assert 1 / 3 < worst / bounds.WORST_CROSSING_ERROR <= 1


def test_points_and_distances():
    worst = 0
    for seed in range(12):
        forms = [(a + c, b + c, c) for a, b, c in fans(seed, 0.3 / 2 ** (seed % 6), 6)]
        d = ar.decompose_item([(0, 0, 0), *forms], 0)
        points, _ = d.polygons()
        truth = [corner for region in d for corner in region.vertices]
        pairs = [*zip(points.tolist(), truth), *zip(d.centers.tolist(), (r.weights for r in d))]
        worst = max(worst, *(abs(F(x) - y) for a, b in pairs for x, y in zip(a, b)))
    assert bounds.POINT_ERROR / 1024 < worst <= bounds.POINT_ERROR
    assert 3**0.5 * worst <= bounds.DISTANCE_ERROR


def test_rankings_in_bulk_are_exact_in_slivers_with_shallow_ends():
    """Here a float center is off by more than its region is wide."""
    for seed in range(6):
        forms = [(a + c, b + c, c) for a, b, c in fans(seed, 0.05, 2)]
        twins = [tuple(x + F(k, 10**16) for x in form) for form in forms for k in (0, 1)]
        table = [(0, 0, 0), *twins]
        d = ar.decompose(table)
        in_bulk = ar.group_regions(d, lambda order: order)
        assert [group.value for group in in_bulk] == [region.order for region in d]


def test_a_face_with_very_many_corners(monkeypatch):
    monkeypatch.setattr(faces, "MOST_CORNERS", 4)
    monkeypatch.setattr("arrangement.geometry.cells.interface.MOST_CORNERS", 4)
    d = ar.decompose(cases.random_ranks(9))
    assert max(len(region.vertices) for region in d) > 4
    assert d.shares == pytest.approx([float(region.share) for region in d], rel=1e-12)
    assert d.centers == pytest.approx(np.array([region.weights for region in d], float))


@pytest.mark.parametrize("criteria", [2, 4])
def test_share_ranges_in_other_dimensions(criteria):
    d = ar.decompose(np.random.default_rng(1).lognormal(8, 3, (7, criteria)))
    low, high = internal_of(d).share_ranges(np.arange(len(d)))
    assert all(F(a) < region.share < F(b) for a, b, region in zip(low, high, d))


def test_mean_positions():
    """The items are barely far enough apart to be subtracted as floats."""
    random, worst = np.random.default_rng(0), 0
    for criteria in (2, 3, 6):
        for _ in range(40):
            table = random.integers(97 * 10**15, 10**17, (3, criteria))
            table[0] = 0
            truth = ar.expected_positions(table, exact=True)
            error = max(abs(F(x) - y) for x, y in zip(ar.expected_positions(table), truth))
            worst = max(worst, error / F(bounds.mean_position_error(3, criteria, 1)))
    assert 1 / 100 < worst <= 1


@pytest.mark.parametrize("seed", range(4))
def test_shallow_crossings_get_their_keys_from_integers(seed, origin, monkeypatch):
    lines = fans(seed, 1e-3, 5)
    expected = sorted(face.area for face in ar.arrange(lines, TRIANGLE).faces)
    monkeypatch.setattr(crossings, "SHALLOW", 0.1)
    dcel = ar.arrange(lines, TRIANGLE)
    dcel.validate()
    assert sorted(face.area for face in dcel.faces) == expected
