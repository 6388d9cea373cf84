"""`arrangement census`: all profiles of strict rankings, or a sample of them."""

from __future__ import annotations

import argparse
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import arrangement as ar
from arrangement.analysis import Census, LocalProcesses
from arrangement.cli.options import scope
from arrangement.cli.options.output import add_output_options, check_output, deliver
from arrangement.cli.options.unused import reject_options
from arrangement.cli.phrases import names
from arrangement.cli.printing import say, warnings_as_notes
from arrangement.cli.tables import table
from arrangement.support import exact
from arrangement.support.files import writable_path
from arrangement.support.words import counted, percent

EXAMPLE = "arrangement census 4"
HISTOGRAM_ROWS = 30
HISTOGRAM_WIDTH = 40


def register(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s N [options]"
    add, place = parser.add_argument, parser.add_mutually_exclusive_group().add_argument
    add("n", type=int, metavar="N", help="the number of items")
    add("--criteria", type=int, default=3, metavar="M", help="rankings in a profile (default: 3)")
    add(
        "--samples",
        type=scope.whole,
        metavar="K",
        help="take K random profiles, as a large census requires",
    )
    add("--seed", type=int, metavar="S", help="the seed of the samples (default: 0)")
    add("--checkpoint", metavar="FILE", help="keep progress in this file, and resume from it")
    place("--workers", type=int, metavar="K", help="local processes (default: one for each core)")
    place("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")
    add_output_options(parser)


def run(args: argparse.Namespace) -> None:
    check_output(args)
    if args.samples is None:
        reject_options(args, ["--seed"], "without --samples")
    if (
        args.output
        and args.checkpoint
        and writable_path(args.output) == writable_path(args.checkpoint)
    ):
        raise ar.InputError("The output would replace the checkpoint. Give them different names.")
    with _executor(args) as executor, warnings_as_notes():
        options = {"samples": args.samples, "seed": args.seed or 0, "checkpoint": args.checkpoint}
        found = ar.census(args.n, criteria=args.criteria, executor=executor, **options)
    if not deliver(args, found):
        _print(found)


def _executor(args: argparse.Namespace) -> AbstractContextManager[Any]:
    if args.workers is not None:
        return nullcontext(LocalProcesses(exact.whole_number(args.workers, "--workers")))
    if args.scheduler is None:
        return nullcontext()
    try:
        from distributed import Client
    except ImportError:
        raise ar.UnsupportedError(
            '--scheduler needs Dask: pip install "dask[distributed]"'
        ) from None
    try:
        return Client(args.scheduler, timeout=10)
    except (OSError, ValueError) as error:
        raise ar.InputError(f"No Dask scheduler answers ({error}). Check the address.") from None


def _print(found: Census) -> None:
    profiles = counted(found.profiles, "profile")
    which = (
        f"Estimate from a random {profiles} (seed {found.seed})"
        if found.is_estimate
        else f"All {profiles}"
    )
    rankings = "three" if found.criteria == 3 else found.criteria
    say(f"{which} of {rankings} strict rankings of {counted(found.n, 'item')}")
    mean = found.total_regions / found.profiles
    say(f"{counted(found.total_regions, 'region')} in all, {mean:,.2f} on average")

    least, most = min(found.region_counts), max(found.region_counts)
    width = (most - least) // HISTOGRAM_ROWS + 1
    bins = dict.fromkeys(range(least, most + 1, width), 0)
    for regions, times in found.region_counts.items():
        bins[regions - (regions - least) % width] += times
    rows = (
        [
            f"{low}-{low + width - 1}" if width > 1 else low,
            f"{n:,}",
            "#" * round(HISTOGRAM_WIDTH * n / max(bins.values())),
        ]
        for low, n in bins.items()
    )
    table(["regions", "profiles", ""], rows, left=[2])
    failures = ([name, f"{n:,}", percent(n / found.profiles)] for name, n in found.failures.items())
    table(["claim", "fails in", "share"], failures, left=[0])
    _print_swaps(found.swap_counts)
    examples = (
        [name, example.regions, " | ".join(names(row, " ") for row in example.positions)]
        for name, example in found.examples.items()
    )
    table(["example", "regions", "positions"], examples, left=[0, 2])


def _print_swaps(counts: dict[int, int] | None) -> None:
    if counts is None:
        say(
            "",
            "The swaps across an edge are unknown: the checkpoint began in a format without them.",
            "To count them, run again with a new checkpoint.",
        )
    elif counts:
        edges = sum(counts.values())
        rows = ([swaps, f"{n:,}", percent(n / edges)] for swaps, n in counts.items())
        table(["swaps", "edges", "share"], rows)
