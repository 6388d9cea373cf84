from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import arrangement as ar
from arrangement.geometry.planar import crossings, faces
from arrangement.support.facade import internal_of
from tests import reference

SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2)]
POLYGONS = [
    SQUARE,
    [(0, 0), (0, 3), (3, 0)],
    [(-2, 0), (-1, -2), (1, -2), (2, 0), (1, 2), (-1, 2)],
    [(F(-1, 3), 0), (5, F(1, 7)), (4, 1), (0, F(3, 2)), (-1, 1)],
]
small = st.integers(-3, 3)
lines = st.lists(st.tuples(small, small, small).filter(lambda line: any(line[:2])), max_size=12)


def assert_matches_reference(lines, polygon):
    dcel = ar.arrange(lines, polygon)
    dcel.validate()
    ring = [(F(x), F(y), 1) for x, y in polygon]
    ring = ring if reference.area(ring) > 0 else ring[::-1]
    expected = {
        frozenset(p[:2] for p in face): reference.area(face)
        for face in reference.faces(ring, lines)
    }
    assert len(dcel.faces) == len(expected)
    assert {frozenset(v.point for v in face.vertices): face.area for face in dcel.faces} == expected
    assert dcel.outer_face.area == -reference.area(ring)
    return dcel


@given(lines, st.sampled_from(POLYGONS))
def test_faces_match_brute_force(lines, polygon):
    dcel = assert_matches_reference(lines, polygon)
    dcel.graph.check_structure()
    assert_floats_are_close(dcel)


@pytest.mark.slow
@given(lines, st.sampled_from(POLYGONS), st.sampled_from([10**7, 10**17, 10**400]), st.randoms())
def test_lines_that_nearly_coincide(lines, polygon, size, random):
    nudged = [tuple(x * size + random.randint(-1, 1) for x in line) for line in lines + lines[:4]]
    assert_floats_are_close(assert_matches_reference(nudged, polygon))


def assert_floats_are_close(dcel):
    points = np.array([vertex.point for vertex in dcel.vertices], float)
    shares = np.array([face.area / -dcel.outer_face.area for face in dcel.faces], float)
    assert dcel.points == pytest.approx(points, abs=1e-11)
    assert internal_of(dcel).shares == pytest.approx(shares, abs=1e-13)


@pytest.mark.parametrize("size", [10**5, 10**8, 10**11])
def test_floats_at_shallow_crossings_and_in_a_polygon_with_a_flat_corner(size):
    shallow = [(size + k, size * 2 - k * k, -3 * size - 1) for k in range(5)]
    assert_floats_are_close(assert_matches_reference(shallow, POLYGONS[3]))
    flat = [(0, 0), (1, F(-1, size)), (2, 0), (1, 3)]
    assert_floats_are_close(assert_matches_reference([(1, 3, -2), (3, -1, -2), (1, 1, -3)], flat))


@pytest.mark.parametrize("key_bits", [6, 12, 16, 17])
def test_coarse_keys_change_nothing(key_bits, monkeypatch):
    """With millions of lines, few bits are left for the key."""
    random = np.random.default_rng(key_bits)
    scattered = [line for line in random.integers(-9, 9, (400, 3)).tolist() if any(line[:2])]
    pencil = [(a, b, -a - b) for a, b in random.integers(1, 10**17, (25, 2)).tolist()]
    pencil += [(1, 0, -1), (0, 1, -1), (1, -1, 0), (1, 1, -2)]  # crossed at a boundary of the keys
    expected = [len(ar.arrange(lines, SQUARE).faces) for lines in (scattered, pencil)]
    monkeypatch.setattr(crossings, "MAX_KEY_BITS", key_bits)
    assert [len(ar.arrange(lines, SQUARE).faces) for lines in (scattered, pencil)] == expected


@pytest.mark.slow
@given(lines, st.sampled_from([F(1, 10**350), F(10**350)]))
def test_a_polygon_of_any_size_anywhere(lines, scale):
    far = 10**400
    moved = [(a, b, c * scale - (a + b) * far) for a, b, c in lines]
    dcel = assert_matches_reference(moved, [(x * scale + far, y * scale + far) for x, y in SQUARE])
    assert len(dcel.faces) == len(ar.arrange(lines, SQUARE).faces)


@pytest.mark.parametrize("size", [5, 300, 10**4, 10**12])
@pytest.mark.slow
def test_many_blocks_give_a_valid_arrangement(size, monkeypatch):
    monkeypatch.setattr(crossings, "BLOCK_CROSSINGS", 2_000)
    monkeypatch.setattr(faces, "BLOCK", 2_000)
    forms = np.random.default_rng(size).integers(-size, size, (420, 3))
    dcel = ar.arrange(forms[forms[:, :2].any(axis=1)], POLYGONS[2])
    dcel.validate()
    assert internal_of(dcel).shares.sum() == pytest.approx(1, abs=1e-13)


def test_a_determinant_that_some_moduli_divide_is_not_zero():
    # The third line misses the crossing of the first two by a multiple of the first moduli.
    miss, big = (2**30 - 1) * (2**30 - 2), 10**40
    lines = [(1, 0, -1), (0, 1, -1), (big, big + 1, -2 * big - 1 + miss)]
    assert len(assert_matches_reference(lines, SQUARE).faces) == 7


@pytest.mark.slow
def test_a_pencil_of_lines_and_a_family_of_parallels():
    pencil = ar.arrange([(k, 1, -k - 1) for k in range(600)], SQUARE, max_regions=2_000)
    assert len(pencil.faces) == len(pencil.locate((1, 1)).half_edges) == 1200
    parallels = ar.arrange([(10_000, 0, -k) for k in range(20_001)] + [(0, 1, -1)], SQUARE)
    parallels.validate()
    assert len(parallels.faces) == 40_000


@given(lines, st.sampled_from(POLYGONS))
def test_navigation(lines, polygon):
    dcel = ar.arrange(lines, polygon)
    for half in dcel.half_edges:
        assert half.twin.twin == half == half.next.previous
        assert half.next.origin == half.target
        assert half in half.face.half_edges and half in half.origin.half_edges
        assert [reference.dot(half.line, (*v.point, 1)) for v in (half.origin, half.target)] == [
            0,
            0,
        ]
        if not half.face.is_outer:
            assert reference.dot(half.line, (*half.next.target.point, 1)) > 0
    for vertex in dcel.vertices:
        ways = [
            np.array(h.target.point, float) - np.array(vertex.point, float)
            for h in vertex.half_edges
        ]
        angles = np.array([np.arctan2(y, x) for x, y in ways])
        assert (np.diff(np.roll(angles, -angles.argmin())) > 0).all()


@given(lines, st.sampled_from(POLYGONS))
def test_locating_answers_vertex_edge_or_face(lines, polygon):
    dcel = ar.arrange(lines, polygon)
    for vertex in dcel.vertices:
        assert dcel.locate(vertex.point) == vertex
    for half in dcel.half_edges[::2]:
        middle = [(a + b) / 2 for a, b in zip(half.origin.point, half.target.point)]
        assert dcel.locate(middle) in (half, half.twin)
    for face in dcel.faces:
        assert dcel.locate(reference.centroid([v.point for v in face.vertices])[:2]) == face
    assert dcel.locate((9, 0)) == dcel.outer_face


def test_lines_through_two_points_and_corners_on_a_side():
    dcel = ar.arrange([((0, 0), (0.5, 0.5))], [(0, 0), (1, 0), (2, 0), (2, 2), (0, 2), (0, 0)])
    assert (len(dcel.vertices), [face.area for face in dcel.faces]) == (4, [2, 2])


@pytest.mark.parametrize(
    ("lines", "polygon", "message"),
    [
        ([(0, 0, 1)], SQUARE, "not a line"),
        ([(1, 2)], SQUARE, "3 numbers"),
        ([(1, np.nan, 0)], SQUARE, "finite"),
        ([], [(0, 0), (1, 1), (2, 2)], "no area"),
        ([], [], "no area"),
        ([], [(0, 0), (4, 0), (1, 1), (0, 4)], "not convex"),
        ([], [(0, 0), (2, 2), (2, 0), (0, 2)], "not convex"),  # a bow tie: its signed area is 0
        ([], SQUARE * 2, "not convex"),
        (None, SQUARE, "must be a list"),
    ],
)
def test_bad_input(lines, polygon, message):
    with pytest.raises(ar.InputError, match=message):
        ar.arrange(lines, polygon)


@given(st.sampled_from(["next", "origin", "face"]), st.integers(0, 37), st.integers(1, 5))
def test_validation_catches_any_changed_link(array, half, shift):
    dcel = ar.arrange([(1, 0, -1), (0, 1, -1), (1, 1, -1), (1, -1, 0), (2, 1, -5)], SQUARE)
    corrupted = getattr(internal_of(dcel), array).copy()
    corrupted[half] += shift
    setattr(internal_of(dcel), array, corrupted)
    with pytest.raises(ar.InvalidArrangementError):
        dcel.validate()


@pytest.mark.parametrize(("built", "invariant"), [(-19, "turns left"), (-20, "on its line")])
def test_validation_catches_links_that_belong_to_other_lines(built, invariant):
    """A line moves past the crossing of two others, or off it, and the links stay."""
    mesh, moved = (
        internal_of(ar.arrange([(1, 0, -1), (0, 1, -1), (17, 3, c)], SQUARE)) for c in (built, -21)
    )
    mesh.chords, mesh.lines = moved.chords, moved.lines
    with pytest.raises(ar.InvalidArrangementError, match=invariant):
        ar.DCEL(mesh).validate()
