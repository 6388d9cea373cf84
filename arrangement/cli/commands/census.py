"""`arrangement census`: all profiles of strict rankings, or a sample of them."""

from __future__ import annotations

import argparse
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import Any

import arrangement as ar
from arrangement import analysis
from arrangement.cli.options import add_option, output
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import check_arguments, reject_options
from arrangement.support.files import writable_path

EXAMPLE = "arrangement census 4"


def register(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s N [options]"
    parser.add_argument("n", type=int, metavar="N", help="the number of items")
    add = partial(add_option, parser)
    add("--criteria M", "rankings in a profile (default: 3)", type=int, default=3)
    add("--samples K", "take K random profiles, as a large census requires", type=typed.count)
    add("--seed S", "the seed of the samples (default: 0)", type=int)
    add("--checkpoint FILE", "keep progress in this file, and resume from it")
    where = partial(add_option, parser.add_mutually_exclusive_group())
    where("--workers K", "local processes (default: one for each core)", type=int)
    where("--scheduler ADDRESS", "run on the Dask cluster at this address")
    output.add_output_options(parser)


def run(args: argparse.Namespace) -> None:
    check_arguments(args)
    if args.samples is None:
        reject_options(args, ["--seed"], "without --samples")
    files = [writable_path(name) for name in (args.output, args.checkpoint) if name]
    if len(set(files)) < len(files):
        raise ar.InputError("The output would replace the checkpoint. Give them different names.")
    options = {"samples": args.samples, "seed": args.seed or 0, "checkpoint": args.checkpoint}
    with _executor(args) as executor:
        found = ar.census(args.n, criteria=args.criteria, executor=executor, **options)
    output.deliver(args, found, None)


def _executor(args: argparse.Namespace) -> AbstractContextManager[Any]:
    if args.workers is not None:
        return nullcontext(analysis.LocalProcesses(args.workers))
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
