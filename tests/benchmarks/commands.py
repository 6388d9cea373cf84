"""Whole commands, each in a process of its own, as a user waits for them."""

import compileall
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import arrangement as ar
from tests.benchmarks.many_criteria import load_compiled_loops
from tests.benchmarks.timing import in_fresh_process, seconds, timed
from tests.benchmarks.workloads import ratings
from tests.cases import random_ranks


def run(table, line):
    """Run a command on a file of the table. Return the seconds, the CPU seconds and peak bytes."""
    name, *options = line.split()
    with tempfile.TemporaryDirectory() as folder:
        file, header = Path(folder, "table.csv"), ",".join(f"c{j}" for j in range(table.shape[1]))
        np.savetxt(file, table, "%s", ",", header=header, comments="")
        options = [Path(folder, word) if word.endswith(".html") else word for word in options]
        arguments = [sys.executable, "-m", "arrangement", name, file, *options]
        child = subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        time, (_, status, usage) = timed(lambda: os.wait4(child.pid, 0))
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in ((0, 1) if name == "verify" else (0,)):  # 1 refutes a claim
        raise SystemExit(f"`arrangement {line}` failed with status {child.returncode}.")
    return time, usage.ru_utime + usage.ru_stime, 1024 * usage.ru_maxrss


def in_units(jobs, rounds):
    """Give each job's median run. They take turns with the unit, since a machine's speed drifts."""
    compileall.compile_dir(Path(ar.__file__).parent, quiet=2)
    in_fresh_process(load_compiled_loops)  # a child's peak of memory starts from its parent's
    yield "Command", "Input", "Time", "Units", "CPU time", "Peak memory"
    jobs = [("regions", "100 by 3, ranks", random_ranks(100)), *jobs]
    turns = [[run(table, line) for line, _, table in jobs] for _ in range(rounds)]
    medians = [sorted(runs)[rounds // 2] for runs in zip(*turns)]
    for (line, name, _), (time, cpu, peak) in zip(jobs, medians):
        units = f"{time / medians[0][0]:.1f}"
        yield f"`{line}`", name, seconds(time), units, seconds(cpu), f"{peak / 1e9:.2f} GB"


def usual():
    shares = ratings(15, 6) / ratings(15, 6).sum(axis=1, keepdims=True)
    return in_units(
        [
            ("verify", "100 by 3, ranks", random_ranks(100)),
            ("path --from 8,1,1 --to 1,1,8", "100 by 3, ranks", random_ranks(100)),
            ("path --from 9,1 --to 1,9", "900 by 2, ranks", random_ranks(900, 2)),
            ("regions", "6 by 20", ratings(6, 20)),
            ("at 1,1,1", "117,699 by 3", ratings(117_699)),
            ("measures", "15 by 6, rows that sum to 1", shares),
            ("measures", "The same, to three decimals", shares.round(3)),
            ("report -o report.html", "140 by 6", ratings(140, 6).round(3)),
        ],
        rounds=3,
    )


def long():
    return in_units(
        [
            ("measures", "9,000 by 2, ranks", random_ranks(9000, 2)),
            ("regions --top 10", "200 by 6", ratings(200, 6)),
        ],
        rounds=1,
    )
