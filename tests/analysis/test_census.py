import json
import os
import signal
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import permutations, product
from types import SimpleNamespace

import pytest

import arrangement as ar
from arrangement.analysis.census import runner as census_module
from arrangement.analysis.census.local_processes import LocalProcesses
from arrangement.analysis.census.tasks import Plan
from arrangement.cli.main import main
from tests import reference
from tests.cases import ROOT

SAMPLE = {"n": 6, "samples": 250, "seed": 7}


@pytest.fixture(scope="module")
def sampled():
    return ar.census(**SAMPLE)


def test_the_distribution_matches_brute_force():
    orders = list(permutations([1, 2, 3]))
    tables = (reference.fractions(zip(orders[0], *pair)) for pair in product(orders, repeat=2))
    assert ar.census(3).region_counts == Counter(len(reference.regions(table)) for table in tables)
    assert ar.census(1).region_counts == {1: 1}


def test_the_tasks_stand_for_every_profile_once():
    plan = Plan(5, None, 0)
    assert sum(copies for task in range(plan.tasks) for _, copies in plan.profiles(task)) == 120**2


def test_examples_are_what_they_claim(sampled):
    assert (sampled.profiles, sampled.is_estimate) == (250, True)
    assert sampled.examples["most_regions"].regions == max(sampled.region_counts)
    assert sampled.examples["fewest_regions"].regions == min(sampled.region_counts)
    for name, example in sampled.examples.items():
        d = ar.decompose(list(zip(*example.positions)))
        assert len(d) == example.regions
        assert name.endswith("regions") or name in ar.verify(d).refuted


def test_the_result_does_not_depend_on_the_executor(sampled):
    with ThreadPoolExecutor(1) as threads:
        assert ar.census(**SAMPLE, executor=threads) == sampled
    assert ar.census(6, samples=20, seed=1) != ar.census(6, samples=20, seed=2)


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


def test_a_killed_run_resumes_with_the_same_result(tmp_path, sampled, monkeypatch):
    file = tmp_path / "progress.json"
    options = ["6", "--samples", "250", "--seed", "7", "--workers", "1", "--checkpoint", file]
    with subprocess.Popen([sys.executable, "-m", "arrangement", "census", *options]) as run:
        while not file.exists() and run.poll() is None:
            time.sleep(0.005)
        run.kill()
    done, ran, run_task = json.loads(file.read_text())["done"], [], census_module.run_task
    monkeypatch.setattr(
        census_module, "run_task", lambda plan, task: ran.append(task) or run_task(plan, task)
    )
    for _ in range(2):
        with ThreadPoolExecutor(1) as threads:
            assert ar.census(**SAMPLE, checkpoint=file, executor=threads) == sampled
        assert done and sorted(done + ran) == [0, 1, 2]


def test_a_checkpoint_of_format_1_still_resumes(tmp_path, sampled):
    file = tmp_path / "progress.json"
    file.write_bytes((ROOT / "tests" / "analysis" / "checkpoint_format_1.json").read_bytes())
    assert ar.census(**SAMPLE, checkpoint=file) == sampled


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,cost\n", "not a census checkpoint"),
        ('{"format": 1, "kind": "regions"}', "not a census checkpoint"),
        ('{"format": 2, "kind": "census checkpoint"}', "Upgrade"),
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


def test_sizes_past_the_limits_are_refused():
    with pytest.raises(ar.TooLargeError, match="samples"):
        ar.census(8)
    with pytest.raises(ar.InputError, match="at least 1"):
        ar.census(0)


def test_an_empty_checkpoint_is_used_with_a_warning(tmp_path, capsys):
    file = tmp_path / "progress.json"
    file.touch()
    with pytest.warns(UserWarning, match="is empty, so the census starts from the beginning"):
        assert ar.census(3, checkpoint=file) == ar.census(3)
    file.write_text("")
    assert main(["census", "3", "--checkpoint", str(file)]) == 0
    assert capsys.readouterr().err.startswith(f"The checkpoint {file} is empty")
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
    monkeypatch.setattr("arrangement.analysis.census.local_processes.cores", lambda: 128)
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


@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal to a process group")
@pytest.mark.parametrize(("method", "flags"), [("fork", []), ("spawn", ["--workers", "2"])])
def test_ctrl_c_does_not_wait_for_running_tasks(tmp_path, sampled, method, flags):
    script, file = tmp_path / "endless.py", tmp_path / "progress.json"
    script.write_text(ENDLESS_CENSUS)
    options = ["6", "--samples", "250", "--seed", "7", "--checkpoint", file, *flags]
    command = [sys.executable, script, method, "census", *options]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, start_new_session=True, **pipes) as run:
        try:
            while not file.exists() and run.poll() is None:
                time.sleep(0.005)
            os.killpg(run.pid, signal.SIGINT)
            # The pipes close only when every process that inherited them has ended.
            printed = run.communicate(timeout=120)
        finally:
            run.kill()
    assert (run.returncode, *printed) == (130, "[]\n", "Stopped.\n")
    assert json.loads(file.read_text())["done"] == [0]
    assert ar.census(**SAMPLE, checkpoint=file) == sampled
