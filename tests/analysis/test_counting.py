"""`count_rankings` and X* of a profile, against the brute force and against `decompose`."""

import pickle
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings

import arrangement as ar
from arrangement.analysis.executors import shared
from arrangement.analysis.executors.processes import LocalProcesses
from arrangement.analysis.measures import counting
from arrangement.cli.main import main
from arrangement.geometry import limits
from arrangement.geometry.cells.subdivision import chamber_loop
from arrangement.geometry.counting import faces
from arrangement.geometry.planar import chords, crossings
from arrangement.weights import Domain
from tests import cases, reference
from tests.cases import BOUNDS, random_ranks

RANDOM = np.random.default_rng(0)


def frequencies_of(rankings):
    """X* of a list of positions."""
    positions = np.array(rankings)
    halves = (1 + np.sign(positions[:, None, :] - positions[:, :, None])).sum(axis=0)
    np.fill_diagonal(halves, 0)
    return [[Fraction(x, 2 * len(rankings)) for x in row] for row in halves.tolist()]


def assert_as_decomposed(table, **weights):
    d = ar.decompose(table, **weights)
    assert ar.count_rankings(table, **weights) == len(d)
    assert np.array_equal(ar.pairwise_frequencies(table, **weights), ar.pairwise_frequencies(d))


@pytest.fixture
def small_tasks(monkeypatch):
    """Make small tables take the routes of large ones: tiles, tasks, threads and pencils."""
    monkeypatch.setattr(faces, "TILE_CROSSINGS", 1 << 11)
    monkeypatch.setattr(faces, "CROSSINGS_PER_CHORD", 0)
    monkeypatch.setattr(counting, "SHORTEST_TASK", 2e-4)
    monkeypatch.setattr(chords, "FEWEST_CROSSINGS", 1)
    monkeypatch.setattr(crossings, "SMALLEST_PENCIL", 3)


@pytest.mark.slow
@settings(max_examples=40)
@given(cases.tables, cases.bounds)
def test_three_criteria_match_brute_force(table, within):
    rankings = list(reference.regions(reference.fractions(table), BOUNDS[within]))
    count = ar.count_rankings(table, within=within)
    assert type(count) is int and count == len(rankings)
    found = ar.pairwise_frequencies(table, exact=True, within=within)
    assert found.tolist() == frequencies_of(rankings)


@pytest.mark.parametrize("criteria", [2, 4, 5])
def test_other_dimensions_match_brute_force(criteria):
    table = random_ranks(4, criteria, seed=criteria).tolist()
    rankings = [np.argsort(order) for order in reference.chambers(table)]
    assert ar.count_rankings(table) == len(rankings)
    assert ar.pairwise_frequencies(table, exact=True).tolist() == frequencies_of(rankings)


PLANAR = {
    "ranks": random_ranks(22),
    "ties and identical items": RANDOM.integers(0, 4, (40, 3)),
    "15 digits": RANDOM.random((18, 3)).round(15),
    "some lines too long for one float": RANDOM.integers(0, 9_000, (18, 3)),
    "large integers that tie": RANDOM.integers(0, 4, (25, 3)) @ (np.eye(3, dtype=int) * 10**9 + 1),
    "one sum": cases.constant_sums(16),
    "one sum but for some": cases.constant_sums(18, strays=3),
    "small integers with one sum": [(a, b, 6 - a - b) for a in range(5) for b in range(4)]
    + [(1, 1, 3), (0, 5, 2)],
    "floats that sum to 1": cases.shares_of_counts(12, 50),
    "an outlier": cases.with_outlier(14, 1),
    "lines through one corner": np.column_stack([random_ranks(15, 2), [1] * 12 + [0, 2, 3]]),
    "no contest": [(k, k, k) for k in range(5)],
    "one item": [(1, 2, 3)],
}


@pytest.mark.parametrize("name", PLANAR)
def test_degenerate_tables_match_their_regions(name, small_tasks):
    for within in list(BOUNDS)[::3]:
        assert_as_decomposed(PLANAR[name], within=within)


@pytest.mark.parametrize(
    ("table", "weights"),
    [
        (random_ranks(30, 2), {}),
        (RANDOM.integers(0, 5, (30, 2)), {"within": "w[0] <= 0.6"}),
        (RANDOM.random((20, 2)), {"within": "w[0] >= 0.3"}),
        (random_ranks(14, 5), {"slice": ar.Slice([4, 0, 2], weights=(3, 1, 2, 5, 4))}),
        (random_ranks(14, 4), {"slice": ar.Slice([1, 3]), "within": "w[1] <= 0.4"}),
        (random_ranks(14, 4), {"within": ["w[0] = 2 * w[1]", "w[2] >= 0.1"]}),
        (RANDOM.integers(0, 3, (9, 4)), {"within": "w[0] >= w[1]"}),
        (random_ranks(4, 9), {}),
        ([(1, 2, 3, 4)] * 2, {}),
        ([range(30), [9] * 30], {}),
    ],
)
def test_other_weights_match_their_regions(table, weights, small_tasks):
    assert_as_decomposed(table, **weights)


def shares_of(items, criteria):
    counts = RANDOM.integers(1, 30, (items, criteria))
    return counts / counts.sum(axis=1, keepdims=True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "within"),
    [
        (random_ranks(12, 4), None),
        (RANDOM.integers(0, 3, (12, 5)), "w[0] <= 0.4"),
        (RANDOM.random((7, 6)).round(15), None),
        (shares_of(6, 4), None),
        (RANDOM.choice([0, 1e-40, 3e-40, 1, 2.5, 1e30], (6, 4)), None),
    ],
)
def test_the_compiled_loop_matches_the_regions(table, within, small_tasks, monkeypatch):
    monkeypatch.setattr(limits, "PYTHON_SECONDS", 0)
    monkeypatch.setattr("arrangement.geometry.counting.chambers.estimate_chambers", lambda *_: 999)
    assert chamber_loop(), "otherwise Python would quietly stand in for it"
    assert_as_decomposed(table, within=within)


def test_without_the_compiled_loop_integers_take_its_steps(small_tasks, monkeypatch):
    table = RANDOM.integers(0, 3, (6, 4))
    d = ar.decompose(table)
    monkeypatch.setattr(limits, "PYTHON_SECONDS", 0)
    monkeypatch.setattr("arrangement.geometry.cells.subdivision.chamber_loop", lambda: None)
    assert np.array_equal(ar.pairwise_frequencies(table), ar.pairwise_frequencies(d))


def test_measures_counts_as_much_as_is_affordable(monkeypatch):
    table = random_ranks(12)
    d = ar.decompose(table)
    found = ar.measures(table, samples=50)
    assert found.ranking_count == ar.measures(d).ranking_count == len(d)
    assert np.array_equal(found.pairwise_frequencies, ar.pairwise_frequencies(d))
    assert "pairwise_frequencies" not in found.estimated
    for sides_seconds, expected in ((100, len(d)), (10**6, None)):
        monkeypatch.setattr(
            faces.FaceCounter, "seconds", lambda _, sides, s=sides_seconds: s * sides
        )
        found = ar.measures(table, samples=50)
        assert found.ranking_count == expected and "pairwise_frequencies" in found.estimated


def test_refusals_name_the_way_out():
    with pytest.raises(ar.TooLargeError, match=r"count_rankings\(\)"):
        ar.decompose(random_ranks(200))
    with pytest.raises(ar.TooLargeError) as refusal:
        ar.decompose(random_ranks(2_000))
    assert "count_rankings" not in str(refusal.value)
    with pytest.raises(ar.TooLargeError, match=r"hours, past the limit of 1 hour.*executor="):
        ar.count_rankings(random_ranks(2_500))
    with pytest.raises(ar.InputError, match="executor= takes"):
        ar.count_rankings(cases.ANNE, executor=4)
    with pytest.raises(ar.InputError, match="with a profile"):
        ar.pairwise_frequencies(ar.decompose(cases.ANNE), executor=LocalProcesses())


@pytest.mark.slow
def test_the_tasks_are_of_even_size():
    domain = Domain(random_ranks(200), None, None)
    _, counter = counting._pairs_and_counter(domain.table, domain.polytope)
    tasks = counter.tasks(False, counter.seconds(False) / 3.5)
    sizes = [counter.run(task).cells for task in tasks]
    assert len(sizes) == 4 and max(sizes) < 1.3 * min(sizes)


class Elsewhere(ThreadPoolExecutor):
    """Threads that know only what is pickled for them, and note how many bytes that is."""

    def __init__(self):
        super().__init__(2)
        self.sizes = []

    def submit(self, *call):
        shared._own.update(dict.fromkeys(shared._own))
        self.sizes.append(len(sent := pickle.dumps(call)))
        return super().submit(*pickle.loads(sent))


def test_the_table_is_not_sent_with_each_task(small_tasks):
    table = RANDOM.integers(0, 10**15, (40, 3))
    with Elsewhere() as executor:
        assert ar.count_rankings(table, executor=executor) == len(ar.decompose(table))
    with_table = sum(size > table.nbytes for size in executor.sizes)
    assert 1 <= with_table <= 4 and len(executor.sizes) > 15


def test_a_dead_worker_is_our_own_error():
    class Broken:
        def submit(self, *call):
            raise BrokenExecutor

    with pytest.raises(ar.ArrangementError, match=r"worker process died.*count_rankings\(\)"):
        ar.count_rankings(cases.ANNE, executor=Broken())


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same(monkeypatch, capsys):
    monkeypatch.setattr(counting, "SHORTEST_TASK", 1e-3)
    distributed = pytest.importorskip("distributed", reason="Dask is an optional extra")
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with (
        distributed.LocalCluster(host="127.0.0.1", **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        for table in (random_ranks(70), random_ranks(5, 4)):
            expected = ar.pairwise_frequencies(ar.decompose(table))
            assert np.array_equal(ar.pairwise_frequencies(table, executor=client), expected)
        assert main(["count", cases.ANNE_FILE, "--scheduler", cluster.scheduler_address]) == 0
    assert "exactly 7 rankings" in capsys.readouterr().out
