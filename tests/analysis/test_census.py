import json
import math
import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from itertools import permutations, product
from types import SimpleNamespace

import pytest

import arrangement as ar
from arrangement.analysis.census import checkpoint as checkpoints
from arrangement.analysis.census import runner as census_module
from arrangement.analysis.census.tasks import Counts, Plan, _mean_regions
from arrangement.analysis.executors.processes import Interrupt, LocalProcesses
from arrangement.cli.main import main
from tests import reference
from tests.cases import ROOT

SAMPLE = {"n": 6, "samples": 250, "seed": 7}


remembered_task = cache(census_module.run_task)


@pytest.fixture(scope="module")
def sampled():
    with pytest.MonkeyPatch.context() as patch, ThreadPoolExecutor(1) as threads:
        patch.setattr(census_module, "run_task", remembered_task)
        return ar.census(**SAMPLE, executor=threads)


@pytest.fixture
def ran(monkeypatch):
    """The tasks that are run from here on, in threads. None is computed twice."""
    tasks = []

    def recorded(plan, task):
        tasks.append(task)
        return remembered_task(plan, task)

    monkeypatch.setattr(census_module, "run_task", recorded)
    return tasks


def test_the_distribution_matches_brute_force():
    orders = list(permutations([1, 2, 3]))
    tables = (reference.fractions(zip(orders[0], *pair)) for pair in product(orders, repeat=2))
    assert ar.census(3).region_counts == Counter(len(reference.regions(table)) for table in tables)
    assert ar.census(1).region_counts == {1: 1}


@pytest.mark.parametrize(("n", "criteria"), [(5, 3), (1, 4), (6, 2), (4, 4), (3, 6), (2, 12)])
def test_the_tasks_stand_for_every_profile_once(n, criteria):
    plan = Plan(n, None, 0, criteria)
    copies = sum(plan.profiles(task)[1].sum() for task in range(plan.tasks))
    assert copies == math.factorial(n) ** (criteria - 1)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "criteria"), [(4, 2), (3, 3), (3, 4), (2, 6)])
def test_symmetry_changes_no_count(n, criteria):
    orders = list(permutations(range(1, n + 1)))
    regions, swaps, failures = Counter(), Counter(), Counter()
    for others in product(orders, repeat=criteria - 1):
        d = ar.decompose(list(zip(orders[0], *others)))
        regions[len(d)] += 1
        swaps.update(len(reference.swapped(d[a].positions, d[b].positions)) for a, b in d.edges)
        failures.update(ar.verify(d).refuted)
    found = ar.census(n, criteria=criteria)
    assert (found.criteria, found.region_counts, found.swap_counts) == (criteria, regions, swaps)
    assert Counter(found.failures) == failures


def test_the_swaps_match_brute_force():
    orders, swaps = list(permutations([1, 2, 3])), Counter()
    for pair in product(orders, repeat=2):
        regions = reference.regions(reference.fractions(zip(orders[0], *pair)))
        swaps.update(len(reference.swapped(*edge)) for edge in reference.contacts(regions)[0])
    assert ar.census(3).swap_counts == swaps


def test_samples_of_more_criteria():
    found = ar.census(4, criteria=5, samples=6, seed=3)
    example = found.examples["most_regions"]
    assert (found.profiles, len(example.positions)) == (6, 5)
    assert len(ar.decompose(list(zip(*example.positions)))) == example.regions


@pytest.mark.slow
def test_examples_are_what_they_claim(sampled):
    assert (sampled.profiles, sampled.is_estimate) == (250, True)
    assert sampled.examples["most_regions"].regions == max(sampled.region_counts)
    assert sampled.examples["fewest_regions"].regions == min(sampled.region_counts)
    for name, example in sampled.examples.items():
        d = ar.decompose(list(zip(*example.positions)))
        assert len(d) == example.regions
        assert name.endswith("regions") or name in ar.verify(d).refuted


@pytest.mark.slow
def test_the_result_does_not_depend_on_the_executor(sampled):
    assert ar.to_dict(ar.census(**SAMPLE)) == ar.to_dict(sampled)
    assert ar.census(6, samples=20, seed=1) != ar.census(6, samples=20, seed=2)


@pytest.mark.slow
def test_a_dask_cluster_gives_the_same(sampled):
    distributed = pytest.importorskip("distributed", reason="Dask is an optional extra")
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        assert ar.census(**SAMPLE, executor=client.get_executor()) == sampled
        command = [sys.executable, "-m", "arrangement", "census", "3", "--json"]
        printed = subprocess.check_output([*command, "--scheduler", cluster.scheduler_address])
        assert json.loads(printed) == ar.to_dict(ar.census(3))


@pytest.mark.slow
def test_a_killed_run_resumes_with_the_same_result(tmp_path, sampled, ran):
    file = tmp_path / "progress.json"
    options = ["6", "--samples", "250", "--seed", "7", "--workers", "1", "--checkpoint", file]
    with subprocess.Popen([sys.executable, "-m", "arrangement", "census", *options]) as run:
        while not file.exists() and run.poll() is None:
            time.sleep(0.005)
        run.kill()
    done = json.loads(file.read_text())["done"]
    for _ in range(2):
        with ThreadPoolExecutor(1) as threads:
            resumed = ar.census(**SAMPLE, checkpoint=file, executor=threads)
        assert resumed == sampled and resumed.swap_counts == sampled.swap_counts
        assert done and sorted(done + ran) == [0, 1, 2]


def stored(name, folder):
    return shutil.copy(ROOT / "tests" / "analysis" / f"checkpoint_{name}.json", folder)


@pytest.mark.slow
@pytest.mark.parametrize("version", [1, 2])
def test_a_stored_checkpoint_resumes_and_repeats_no_task(tmp_path, sampled, ran, version):
    file = stored(f"format_{version}", tmp_path)
    for _ in range(2):  # the second reads what the first has saved
        with ThreadPoolExecutor(1) as threads:
            resumed = ar.census(**SAMPLE, checkpoint=file, executor=threads)
        assert resumed == sampled and ran == [0, 2]
        assert resumed.swap_counts == (None if version == 1 else sampled.swap_counts)


@pytest.mark.slow
def test_a_full_census_of_format_1_resumes_in_the_compiled_loops(tmp_path, monkeypatch):
    monkeypatch.setattr("arrangement.analysis.census.tasks.WORTH_COMPILING", 0)
    with ThreadPoolExecutor(1) as threads:
        resumed = ar.census(5, checkpoint=stored("format_1_full", tmp_path), executor=threads)
        assert resumed == ar.census(5, executor=threads)
    assert (resumed.total_regions, resumed.swap_counts) == (206_143, None)


def test_the_command_takes_criteria_and_gives_the_swaps(capsys):
    assert main(["census", "3", "--criteria", "4"]) == 0
    rows = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert " ".join(rows[0]) == "All 216 profiles of 4 strict rankings of 3 items"
    assert rows[rows.index(["swaps", "edges", "share"]) + 2] == ["3", "7", "1.004%"]
    assert main(["census", "3", "--criteria", "4", "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert (document["criteria"], document["swap_counts"]) == (4, {"1": 690, "3": 7})


@pytest.mark.slow
def test_the_command_says_what_format_1_did_not_count(tmp_path, capsys, ran, monkeypatch):
    monkeypatch.setattr(census_module, "may_start_processes", lambda: False)
    file = stored("format_1", tmp_path)
    command = ["census", "6", "--samples", "250", "--seed", "7", "--checkpoint", file]
    assert main(command) == 0
    assert "swaps across an edge are unknown" in capsys.readouterr().out
    assert main([*command, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["swap_counts"] is None


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "criteria", "row"),
    [
        (6, 3, (518_400, 105_504, 472_824, 85, 14_552_533)),
        (3, 4, (216, 7, 194, 6, 865)),
        (4, 4, (13_824, 602, 12_870, 24, 145_185)),
    ],
)
def test_the_recorded_rows(n, criteria, row):
    found = ar.census(n, criteria=criteria)
    failures = found.failures["one_swap"], found.failures["line_bound"]
    assert (found.profiles, *failures, max(found.region_counts), found.total_regions) == row
    assert sum(found.failures.values()) == sum(failures)


@pytest.mark.parametrize("version", [1, 2])
def test_a_checkpoint_is_for_its_own_number_of_criteria(tmp_path, version):
    with pytest.raises(ar.InputError, match=r"another census.*criteria = 3"):
        ar.census(**SAMPLE, criteria=4, checkpoint=stored(f"format_{version}", tmp_path))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,cost\n", "not a census checkpoint"),
        ('{"format": 1, "kind": "regions"}', "not a census checkpoint"),
        ('{"format": 3, "kind": "census checkpoint"}', "Upgrade"),
        (
            '{"format":1, "kind":"census checkpoint", "plan": {"n": 4, "samples": 9, "seed": 0}}',
            "another census",
        ),
    ],
)
def test_another_file_is_never_overwritten(tmp_path, text, message):
    file = tmp_path / "mine"
    file.write_text(text)
    with pytest.raises(ar.InputError, match=message):
        ar.census(3, checkpoint=file)
    assert file.read_text() == text


@pytest.mark.slow
def test_a_census_of_8_runs_with_a_checkpoint(tmp_path, ran, capsys):
    plan, file = Plan(8, None, 0), tmp_path / "progress.json"
    checkpoints.save(file, plan, set(range(2, plan.tasks)), Counts())
    with ThreadPoolExecutor(1) as threads:
        found = ar.census(8, checkpoint=file, executor=threads)
    assert ran == [0, 1]
    assert found.profiles == pytest.approx(2 * plan.all_profiles / plan.tasks, rel=0.25)
    most = found.examples["most_regions"]
    assert len(ar.decompose(list(zip(*most.positions)))) == most.regions
    census_module._prepare(plan, plan.tasks, None)
    assert "will take about 2 hours" in capsys.readouterr().err


def test_sizes_past_the_limits_are_refused():
    with pytest.raises(ar.TooLargeError, match=r"hours of one core.*checkpoint=.*samples="):
        ar.census(8)
    with pytest.raises(ar.TooLargeError, match="stops at n = 8"):
        ar.census(9, checkpoint="never written.json")
    with pytest.raises(ar.InputError, match="at least 1"):
        ar.census(0)
    with pytest.raises(ar.TooLargeError, match=r"\(6!\)\^3 .* stops at n = 5"):
        ar.census(6, criteria=4)
    with pytest.raises(ar.TooLargeError, match="up to 20 criteria"):
        ar.census(2, criteria=21)
    with pytest.raises(ar.TooLargeError, match="100 items by 8 criteria is too large"):
        ar.census(100, criteria=8, samples=1)
    with pytest.raises(ar.InputError, match="at least 2"):
        ar.census(3, criteria=1)


def test_an_empty_checkpoint_is_used_with_a_warning(tmp_path, capsys):
    file = tmp_path / "progress.json"
    file.touch()
    with pytest.warns(UserWarning, match="is empty, so the census starts from the beginning"):
        assert ar.census(3, checkpoint=file) == ar.census(3)
    file.write_text("")
    assert main(["census", "3", "--checkpoint", str(file)]) == 0
    assert " ".join(capsys.readouterr().err.split()).startswith(f"The checkpoint {file} is empty")
    assert main(["census", "3", "--checkpoint", str(file)]) == 0
    assert not capsys.readouterr().err


@pytest.mark.parametrize("done", [[], [0, 1], [-1]])
def test_a_checkpoint_that_would_miscount_is_refused(tmp_path, done):
    file = tmp_path / "progress.json"
    ar.census(3, checkpoint=file)
    file.write_text(json.dumps({**json.loads(file.read_text()), "done": done}))
    with pytest.raises(ar.InputError, match="damaged"):
        ar.census(3, checkpoint=file)


def test_windows_gets_at_most_61_workers(monkeypatch):
    monkeypatch.setattr("arrangement.analysis.executors.processes.cores", lambda: 128)
    for platform, counts in (("win32", [61, 61, 2]), ("linux", [128, 62, 2])):
        monkeypatch.setattr(sys, "platform", platform)
        assert [LocalProcesses(wanted).count for wanted in (None, 62, 2)] == counts


class FatalTask:
    """Ends the process that unpickles it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_dead_local_worker_is_our_own_error(monkeypatch):
    monkeypatch.setattr(census_module, "run_task", FatalTask())
    with pytest.raises(ar.ArrangementError, match="worker process died"):
        ar.census(**SAMPLE)


@pytest.mark.slow
def test_a_dead_dask_worker_is_our_own_error(monkeypatch):
    distributed = pytest.importorskip("distributed", reason="Dask is an optional extra")
    import dask

    monkeypatch.setattr(census_module, "run_task", lambda plan, task: os._exit(1))
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        distributed.LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address=None) as cluster,
        distributed.Client(cluster) as client,
    ):
        with pytest.raises(ar.ArrangementError, match="workers died"):
            ar.census(3, executor=client)
        client.close()
        with pytest.raises(ar.ArrangementError, match="dropped"):
            ar.census(3, executor=client)


def test_cancelled_tasks_are_our_own_error():
    future = Future()
    future.cancel()
    future.set_running_or_notify_cancel()
    with pytest.raises(ar.ArrangementError, match="dropped"):
        ar.census(3, executor=SimpleNamespace(submit=lambda *_: future))


ENDLESS_CENSUS = """
import multiprocessing, signal, sys
from arrangement.analysis.census import runner as census, tasks as census_tasks
from arrangement.cli.main import main

def endless_but_for_the_first(plan, task):
    while task:
        pass
    return census_tasks.run_task(plan, task)

if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    multiprocessing.set_start_method(sys.argv[1])
    census.run_task = endless_but_for_the_first
    status = main(sys.argv[2:])
    print(multiprocessing.active_children())
    sys.exit(status)
"""


needs_process_groups = pytest.mark.skipif(sys.platform == "win32", reason="signals a process group")


@contextmanager
def endless_census(folder, method, flags=(), prelude=""):
    """Yield the process, and its checkpoint."""
    script, file = folder / "endless.py", folder / "progress.json"
    script.write_text(prelude + ENDLESS_CENSUS)
    options = ["6", "--samples", "250", "--seed", "7", "--checkpoint", file, *flags]
    command = [sys.executable, script, method, "census", *options]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, start_new_session=True, **pipes) as run:
        try:
            yield run, file
        finally:
            run.kill()


def assert_stops_quietly(run):
    # The pipes close only when every process that inherited them has ended.
    printed = run.communicate(timeout=120)
    assert (run.returncode, *printed) == (130, "[]\n", "Stopped.\n")


@pytest.mark.slow
@needs_process_groups
@pytest.mark.parametrize(("method", "flags"), [("fork", []), ("spawn", ["--workers", "2"])])
def test_ctrl_c_does_not_wait_for_running_tasks(tmp_path, sampled, ran, method, flags):
    with endless_census(tmp_path, method, flags) as (run, file):
        while not file.exists() and run.poll() is None:
            time.sleep(0.005)
        os.killpg(run.pid, signal.SIGINT)
        assert_stops_quietly(run)
    assert json.loads(file.read_text())["done"] == [0]
    with ThreadPoolExecutor(1) as threads:
        assert ar.census(**SAMPLE, checkpoint=file, executor=threads) == sampled


JUST_AFTER_A_LOCK_IS_TAKEN = """
import signal, sys

def interrupt(frame, event, function):
    if event == "c_return" and function.__name__ in ("acquire", "__enter__"):
        modules = frame.f_globals["__name__"], frame.f_back.f_globals["__name__"]
        if "concurrent.futures._base" in modules:
            sys.setprofile(None)
            signal.raise_signal(signal.SIGINT)

if __name__ == "__main__":
    sys.setprofile(interrupt)
"""

WHILE_A_WORKER_STARTS = """
import os, signal

if __name__ != "__main__":
    os.killpg(0, signal.SIGINT)
"""


@pytest.mark.slow
@needs_process_groups
@pytest.mark.parametrize(
    "moment", [JUST_AFTER_A_LOCK_IS_TAKEN, WHILE_A_WORKER_STARTS], ids=["lock", "start"]
)
def test_ctrl_c_at_the_worst_moment(tmp_path, moment):
    with endless_census(tmp_path, "spawn", ["--workers", "1"], moment) as (run, _):
        assert_stops_quietly(run)


def test_ctrl_c_is_put_off_once_and_never_lost():
    interrupt, steps = Interrupt(), []
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        for presses in (1, 2):
            with pytest.raises(KeyboardInterrupt), interrupt.deferred():
                for press in range(presses):
                    signal.raise_signal(signal.SIGINT)
                    steps.append(press)
            assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
        assert steps == [0, 0]
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        with interrupt.deferred():
            assert signal.getsignal(signal.SIGINT) is signal.SIG_IGN
    finally:
        signal.signal(signal.SIGINT, before)


@pytest.mark.slow
def test_a_census_runs_in_a_worker_of_a_pool():
    options = {"samples": 101, "criteria": 2}  # two tasks
    with multiprocessing.Pool(1) as pool:
        assert pool.apply(ar.census, (3,), options) == ar.census(3, **options)


@pytest.mark.parametrize(
    ("options", "way_out"),
    [
        ("5 --samples 1000000000000", "14,400 profiles: to check them all, leave out --samples"),
        ("100 --samples 1000000", "take a smaller sample with --samples"),
        ("30 --criteria 4 --samples 1000000", "take a smaller sample with --samples"),
    ],
)
def test_a_census_of_months_is_refused_before_any_work(options, way_out, capsys, monkeypatch):
    monkeypatch.delattr(census_module, "compiled_loops")
    monkeypatch.delattr(census_module, "run_task")
    assert main(["census", *options.split()]) == 2
    said = " ".join(capsys.readouterr().err.split())
    assert "past the limit of 30 days" in said and way_out in said


def test_a_long_census_says_so_before_its_first_task(capsys):
    def stop(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ar.census(40, samples=10_000, executor=SimpleNamespace(submit=stop))
    said = capsys.readouterr().err
    assert said.startswith("On 1 core, this census will take about") and "samples=" in said
    ar.census(3)
    assert not capsys.readouterr().err


@pytest.mark.parametrize(
    ("n", "criteria", "total"), [(6, 3, 14_552_533), (7, 3, 1_296_541_585), (4, 4, 145_185)]
)
def test_the_regions_that_the_limit_expects_are_near_the_recorded_ones(n, criteria, total):
    mean = total / math.factorial(n) ** (criteria - 1)
    assert _mean_regions(n, criteria) == pytest.approx(mean, rel=0.25)
