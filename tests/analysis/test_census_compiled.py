"""The census's loops, held against `decompose` and `verify`, and against planted faults."""

import subprocess
import sys
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import arrangement as ar
from arrangement.analysis.census import compiled, tasks
from arrangement.analysis.census.compiled import SIDES, check_claims, cut_triangles
from arrangement.analysis.census.tasks import (
    MOST_COMPILED_ITEMS,
    Plan,
    one_by_one,
    run_task,
)
from arrangement.analysis.theorems.verdicts import REFUTABLE, STATEMENTS

pytestmark = pytest.mark.slow  # the loops must be compiled


@pytest.fixture(scope="module", autouse=True)
def loaded():
    assert tasks.compiled_loops() is compiled


def sample(n, count):
    return Plan(n, count, 0).profiles(0)[0]


def every_class(n):
    plan = Plan(n, None, 0)
    return np.concatenate([plan.profiles(task)[0] for task in range(plan.tasks)])


def broken(profiles, batch):
    """For each profile, the theorems that fail."""
    rows = check_claims(profiles, batch).fails
    return [{n for n, fails in zip(STATEMENTS, row) if fails} - set(REFUTABLE) for row in rows]


def test_the_columns_are_the_claims():
    assert [getattr(compiled, name.upper()) for name in STATEMENTS] == list(range(len(STATEMENTS)))


@pytest.mark.parametrize("n", range(1, MOST_COMPILED_ITEMS + 1))
def test_each_profile_has_the_findings_of_verify(n):
    profiles = every_class(n) if n <= 5 else sample(n, 100 if n == 7 else 15)
    for fast, slow in zip(compiled.findings(profiles), one_by_one(profiles), strict=True):
        assert np.array_equal(fast, slow)


@pytest.mark.parametrize("n", [3, 4, 7, MOST_COMPILED_ITEMS])
def test_the_regions_and_labels_are_those_of_decompose(n):
    profiles = every_class(n) if n <= 4 else sample(n, 140 // n)
    batch, pairs = cut_triangles(profiles), list(combinations(range(n), 2))
    for row, profile in enumerate(profiles):
        d = ar.decompose(profile.T)
        vertices = batch.vertices[row, : batch.vertex_count[row]].tolist()
        points = [tuple(Fraction(x, sum(vertex)) for x in vertex) for vertex in vertices]
        regions, edges = [], {}
        for region in range(batch.region_count[row]):
            ring = [points[v] for v in batch.corners[row, region, : batch.sizes[row, region]]]
            regions.append(sorted(ring))
            for *ends, line in zip(ring, ring[1:] + ring[:1], batch.borders[row, region]):
                if line >= SIDES:
                    label = batch.labels[row, line]
                    edges[frozenset(ends)] = {p for k, p in enumerate(pairs) if label >> k & 1}
        assert sorted(regions) == sorted(sorted(region.vertices) for region in d)
        assert edges == {
            frozenset(edge["segment"]): set(edge["swaps"]) for *_, edge in d.graph.edges(data=True)
        }


def test_a_task_of_seven_items_has_the_same_counts_either_way(monkeypatch):
    plan = Plan(7, None, 0)
    with monkeypatch.context() as patch:
        patch.delattr(tasks, "one_by_one")
        fast = run_task(plan, 1234)
    monkeypatch.setattr(tasks, "WORTH_COMPILING", 10**9)
    monkeypatch.delattr(tasks, "compiled_loops")
    assert fast == run_task(plan, 1234) and fast.region_counts.total() > 1000


def test_only_long_runs_in_the_plane_are_compiled():
    assert Plan(6, None, 0).is_compiled and Plan(11, 10**4, 0).is_compiled
    others = Plan(5, None, 0), Plan(7, 250, 0), Plan(12, 10**4, 0), Plan(5, None, 0, 4)
    assert not any(plan.is_compiled for plan in others)
    script = "import sys, arrangement as ar; ar.census(4); assert 'numba' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.fixture
def sound():
    profiles = sample(7, 100)
    batch = cut_triangles(profiles)
    assert batch.region_count.min() > 3 and not any(broken(profiles, batch))
    return profiles, batch


def test_a_label_with_a_pair_more_or_less_is_caught(sound):
    profiles, batch = sound
    for pair in range(21):
        batch.labels[:, SIDES + 1] ^= 1 << pair
        assert broken(profiles, batch) == [{"edge_swaps"}] * 100
        batch.labels[:, SIDES + 1] ^= 1 << pair


def test_a_missing_line_is_caught():
    agreed, disputed = np.array([[[[0, 1]] * 3], [[[0, 1], [0, 1], [1, 0]]]])
    assert broken(disputed, cut_triangles(agreed)) == [{"convex"}]


def test_lines_too_many_are_caught():
    cycle, agreed = np.array([[[[0, 1, 2], [1, 2, 0], [2, 0, 1]]], [[[0, 1, 2]] * 3]])
    assert broken(agreed, cut_triangles(cycle)) == [{"convex", "point_neighbors", "edge_swaps"}]


def test_regions_that_meet_in_a_point_one_swap_apart_are_caught():
    """Two lines that meet on a side, of which the scores know one."""
    two_lines = np.array([[[0, 1, 2, 3], [1, 0, 2, 3], [0, 1, 3, 2]]])
    one_line = np.array([[[0, 1, 2, 3], [1, 0, 2, 3], [0, 1, 2, 3]]])
    batch = cut_triangles(two_lines)
    assert batch.region_count == 3 and "point_neighbors" in broken(one_line, batch)[0]


def test_the_arrangement_of_another_profile_is_caught(sound):
    profiles, batch = sound
    assert all("convex" in names for names in broken(np.roll(profiles, 1, axis=0), batch))


def lose_a_region(batch):
    batch.region_count[:] -= 1


def repeat_a_region(batch):
    for array in (batch.corners, batch.borders, batch.sizes):
        array[np.arange(len(array)), batch.region_count] = array[:, 0]
    batch.region_count[:] += 1


def lose_a_corner(batch):
    batch.sizes[:, 1] -= 1


def exchange_two_corners(batch):
    batch.corners[:, 1, :2] = batch.corners[:, 1, 1::-1].copy()


def move_a_vertex(batch):
    batch.vertices[:, SIDES] = 1000 * batch.vertices[:, SIDES] + 1


def move_a_line(batch):
    batch.lines[:, SIDES] += 1


def misname_a_border(batch):
    batch.borders[:, 1, 0] = batch.borders[:, 1, 1]


def add_a_stray_vertex(batch):
    batch.vertices[np.arange(len(batch.vertices)), batch.vertex_count] = 1
    batch.vertex_count[:] += 1


@pytest.mark.parametrize(
    "plant",
    [
        lose_a_region,
        repeat_a_region,
        lose_a_corner,
        exchange_two_corners,
        move_a_vertex,
        move_a_line,
        misname_a_border,
        add_a_stray_vertex,
    ],
)
def test_a_fault_in_the_structure_fails_the_cover(sound, plant):
    profiles, batch = sound
    plant(batch)
    assert broken(profiles, batch) == [{"cover"}] * 100


def test_a_triangle_covered_twice_fails_the_cover():
    """A fan of triangles round the centre has sound links however often it goes round."""
    profiles = np.array([[[0, 1, 2, 3], [1, 2, 0, 3], [2, 0, 1, 3]]])
    batch = cut_triangles(profiles)
    batch.lines[0, SIDES:6] = [(0, 1, -1), (1, 0, -1), (1, -1, 0)]
    for turns, expected in ((1, False), (2, True)):
        count = 3 * turns
        batch.vertices[0, count] = 1
        batch.vertex_count[0], batch.region_count[0], batch.sizes[0] = count + 1, count, 3
        for k in range(count):
            batch.vertices[0, k] = np.eye(3)[k % 3]
            batch.corners[0, k, :3] = k, (k + 1) % count, count
            batch.borders[0, k, :3] = (k + 2) % 3, SIDES + (k + 1) % 3, SIDES + k % 3
        assert ("cover" in broken(profiles, batch)[0]) == expected


def test_a_fault_reaches_the_counts(monkeypatch):
    def faulty(profiles):
        batch = cut_triangles(profiles)
        lose_a_region(batch)
        return batch

    monkeypatch.setattr("arrangement.analysis.census.compiled.cut_triangles", faulty)
    counts = run_task(Plan(7, None, 0), 1234)
    assert counts.failures == {"cover": counts.region_counts.total()} and "cover" in counts.examples
