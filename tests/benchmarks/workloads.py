"""The other jobs that users wait for, on synthetic data or on a file."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import arrangement as ar
from arrangement.cli.options.reading import add_input_options, load_profile
from tests.benchmarks.timing import median_seconds, seconds, timed
from tests.cases import ANNE_FILE, random_ranks

HEADER = "Job", "Time", "Result"


def ratings(items, criteria=3):
    return np.random.default_rng(0).random((items, criteria))


def row(name, work, describe=lambda result: ""):
    try:
        time, result = timed(work)
    except ar.TooLargeError:
        return name, "", "refused as too large"
    return name, seconds(time), describe(result)


def regions(d):
    return f"{len(d):,} regions"


def refusal(table):
    try:
        ar.decompose(table)
    except ar.TooLargeError as error:
        return f"an estimated {error.estimate:.1e} regions"
    raise SystemExit("The table was not refused.")


def command(*args):
    line = [sys.executable, "-m", "arrangement", *map(str, args)]
    subprocess.run(line, check=True, capture_output=True)


def research():
    yield HEADER
    table, ends = random_ranks(100), [(1, 0, 0), (0, 0, 1)]
    build = median_seconds(lambda: ar.decompose(table))

    def on_a_fresh_build(name, measure, describe=lambda result: ""):
        d = ar.decompose(table)
        time, result = timed(lambda: measure(d))
        return f"{name}, 100 items", seconds(time), f"{time / build:.1f} builds{describe(result)}"

    yield "Build, 100 items", seconds(build), regions(ar.decompose(table))
    yield on_a_fresh_build("X*", ar.pairwise_frequencies)
    yield on_a_fresh_build("Position shares", ar.position_shares)
    yield on_a_fresh_build("Rankability", ar.rankability)
    yield on_a_fresh_build(
        "Shortest path", lambda d: ar.shortest_path(d, *ends), lambda p: f", {len(p.steps):,} steps"
    )
    yield on_a_fresh_build("Safest path", lambda d: ar.safest_path(d, *ends))
    yield on_a_fresh_build("Number of shortest paths", lambda d: ar.count_shortest_paths(d, *ends))
    d = ar.decompose(random_ranks(50))
    yield row("`verify`, 50 items", lambda: ar.verify(d), lambda _: regions(d))
    wide = ratings(1000, 17)
    yield row("A*, 1,000 items by 17 criteria", lambda: ar.pairwise_shares(wide))
    yield row(
        "Straight walk, 1,000 items by 17 criteria",
        lambda: ar.walk(wide, range(17), range(17, 0, -1)),
        lambda walk: f"{len(walk.steps):,} breakpoints",
    )


def large():
    yield HEADER
    yield row("Top 10 of 10,000 ratings", lambda: ar.decompose_top(ratings(10_000), 10), regions)
    yield row("Top 10 of 100,000 ratings", lambda: ar.decompose_top(ratings(100_000), 10), regions)
    yield row("One item of 1,000", lambda: ar.decompose_item(ratings(1000), 0).position_shares())
    yield row("Two criteria, 1,000 items", lambda: ar.decompose(ratings(1000, 2)), regions)
    chosen, within = ar.Slice([0, 1, 2]), [f"0.3 <= w[{j}] <= 0.36" for j in range(3)]
    yield row(
        "Slice, 200 items by 17", lambda: ar.decompose(ratings(200, 17), slice=chosen), regions
    )
    yield row(
        "Narrow bounds, 250 items", lambda: ar.decompose(ratings(250), within=within), regions
    )
    yield row(
        "Sigmoid, 50 items",
        lambda: ar.decompose_nonlinear(random_ranks(50), {2: ar.sigmoid()}),
        regions,
    )
    yield row("100,000 samples, 200 items by 17", lambda: ar.estimate(ratings(200, 17)))
    yield row("Refusing 100,000 items", lambda: refusal(random_ranks(100_000)), str)


def files():
    yield HEADER
    yield (
        "`arrangement regions`, 5 items",
        seconds(median_seconds(lambda: command("regions", ANNE_FILE), 5)),
        "",
    )
    with tempfile.TemporaryDirectory() as folder:
        file, picture = Path(folder, "table.csv"), Path(folder, "map.png")
        for items in (117_699, 1_176_990):
            np.savetxt(file, ratings(items), "%.16f", ",", header="a,b,c", comments="")
            yield row(f"Reading {items:,} rows", lambda: ar.read(file))
        for items in (50, 108):
            np.savetxt(file, random_ranks(items), "%d", ",", header="a,b,c", comments="")
            yield row(
                f"`arrangement plot`, {items} items",
                lambda: command("plot", file, "-o", picture),
                lambda _: (
                    f"{regions(ar.decompose(ar.read(file)))}, {picture.stat().st_size / 1e6:.1f} MB"
                ),
            )


def census():
    yield HEADER
    for n in (5, 6, 7):
        yield row(
            f"Census, n = {n}", lambda n=n: ar.census(n), lambda c: f"{c.profiles:,} profiles"
        )


def own_file(options):
    parser = argparse.ArgumentParser()
    add_input_options(parser)
    time, profile = timed(lambda: load_profile(parser.parse_args(options)))
    yield HEADER
    yield "Reading", seconds(time), f"{len(profile.items):,} items"
    yield row("All regions", lambda: ar.decompose(profile), regions)
    yield row("Top 10", lambda: ar.decompose_top(profile, 10), regions)
    yield row("The first item", lambda: ar.decompose_item(profile, profile.items[0]), regions)
    yield row("10,000 samples", lambda: ar.estimate(profile, samples=10_000))
