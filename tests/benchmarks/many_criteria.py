"""Four criteria and more. PPL checks the counts, and Normaliz the volumes."""

import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from fractions import Fraction
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np

import arrangement as ar
from tests.benchmarks.timing import in_fresh_process, median_seconds, peak_bytes, seconds
from tests.benchmarks.workloads import HEADER, ratings, refusal, regions, row
from tests.cases import random_ranks

VOLUMES = 20


def long_ratings(items, criteria):
    return np.random.default_rng(0).integers(10**15, size=(items, criteria))


def load_compiled_loops():
    table = random_ranks(16, 4)
    ar.decompose(table), ar.decompose_top(ratings(300, 4), 8), ar.position_ranges(ratings(60, 4))


FIRST_USES = {
    "Four or more criteria": ("arrangement.geometry.compiled.chamber_loop", "the regions"),
    "The top k of those, and `verify`": ("arrangement.geometry.compiled.level_loop", "the top k"),
    "The census": ("arrangement.analysis.census.compiled", "the census"),
}


def compiling():
    yield "Loops", "CPU time to compile", "To load"
    for name, arguments in FIRST_USES.items():
        code = f"from arrangement.geometry import load_loops; assert load_loops{arguments}"
        with tempfile.TemporaryDirectory() as cache:
            times = [sum(os.times()[:4])]
            for _ in range(2):
                env = {**os.environ, "NUMBA_CACHE_DIR": cache}
                subprocess.run([sys.executable, "-c", code], env=env, check=True)
                times.append(sum(os.times()[:4]))
        yield name, *map(seconds, np.diff(times))


def build(table):
    """The regions, the median seconds up to shares and adjacency, and the bytes that it adds."""
    load_compiled_loops()
    before = peak_bytes()
    count = len(ar.decompose(table))
    added = peak_bytes() - before
    return count, median_seconds(lambda: ar.decompose(table).edges), added


def in_units():
    yield "Input", "Regions", "Time", "Units", "Bytes a region"
    plane = random_ranks(100)
    unit = median_seconds(lambda: ar.decompose(plane).shares, 5) / len(ar.decompose(plane))
    for shape in (30, 4), (15, 5), (13, 6):
        for name, make in ("ranks", random_ranks), ("15-digit ratings", long_ratings):
            count, time, memory = in_fresh_process(build, make(*shape))
            each = f"{time / count / unit:.0f}", f"{memory / count:.0f}"
            yield f"{shape[0]} by {shape[1]}, {name}", f"{count:,}", seconds(time), *each


def lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def normaliz_share(table, order, folder):
    gaps, size = [table[b] - table[a] for a, b in pairwise(order)], table.shape[1]
    problem = (
        f"amb_space {size}\ninequalities {len(gaps)}\n{lines(gaps)}nonnegative\ntotal_degree\n"
    )
    Path(folder, "region.in").write_text(problem + "Multiplicity\nNoGradingDenom\n")
    subprocess.run(["normaliz", "-x=1", "region"], cwd=folder, check=True, capture_output=True)
    return Fraction(re.search(r"multiplicity = (\S+)", Path(folder, "region.out").read_text())[1])


def beside_peers():
    yield "Input", "Regions", "Time", "PPL", "Speed-up", "Worst float share"
    load_compiled_loops()
    with tempfile.TemporaryDirectory() as folder:
        program, source = Path(folder, "ppl"), Path(__file__).with_name("ppl_chambers.cpp")
        command = ["g++", "-O2", "-DNDEBUG", source, "-o", program, "-lppl", "-lgmpxx", "-lgmp"]
        if not all(map(shutil.which, ["g++", "normaliz"])) or subprocess.run(command).returncode:
            raise SystemExit("This suite needs: apt-get install g++ libppl-dev normaliz")
        for name, table in [
            ("20 by 4, ranks", random_ranks(20, 4)),
            ("20 by 4, 15-digit ratings", long_ratings(20, 4)),
            ("14 by 5, ranks", random_ranks(14, 5)),
            ("11 by 6, ranks", random_ranks(11, 6)),
        ]:
            d, ours = ar.decompose(table), median_seconds(lambda t=table: ar.decompose(t).edges)
            planes, chooser = [a - b for a, b in combinations(table, 2)], random.Random(0)
            chooser.shuffle(planes)
            given = lines([[table.shape[1]], *planes])
            count, theirs = subprocess.check_output(program, input=given, text=True).split()
            if int(count) != len(d):
                raise SystemExit(f"{name}: PPL has {count} chambers, and we have {len(d)}.")
            worst = 0.0
            for region in (d[k] for k in chooser.sample(range(len(d)), VOLUMES)):
                if region.share != normaliz_share(table, region.order, folder):
                    raise SystemExit(f"{name}: Normaliz has another share for {region}.")
                worst = max(worst, abs(Fraction(d.shares[region.id]) / region.share - 1))
            times = seconds(ours), seconds(float(theirs)), f"{float(theirs) / ours:.0f}x"
            yield name, f"{len(d):,}", *times, f"{float(worst):.0e}"


def wide():
    yield HEADER
    load_compiled_loops()
    for shape in (35, 4), (2, 30), (3, 20), (4, 18), (5, 12), (6, 10):
        table = random_ranks(*shape)
        yield row(f"{shape[0]} by {shape[1]}", lambda t=table: ar.decompose(t), regions)
    for k, shape in [
        (100, (1_000, 3)), (10, (1_000, 4)), (5, (100, 5)), (1, (30, 8)), (10, (400_000, 4))
    ]:  # fmt: skip
        name, table = f"Top {k} of {shape[0]:,} by {shape[1]}", ratings(*shape)
        yield row(name, lambda t=table, k=k: ar.decompose_top(t, k), regions)
    for measure, shape in [
        (ar.central_weights, (8, 10)),
        (ar.position_ranges, (250, 4)),
        (ar.position_ranges, (140, 6)),
        (ar.position_ranges, (50, 8)),
        (ar.position_shares, (120, 4)),
    ]:
        name, table = f"`{measure.__name__}`, {shape[0]} by {shape[1]}", ratings(*shape)
        yield row(name, lambda f=measure, t=table: f(t))
    yield row("Refusing 40 by 5", lambda: refusal(random_ranks(40, 5)), str)
