"""`arrangement census`: all profiles of strict rankings, or a sample of them."""

from __future__ import annotations

import argparse
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import arrangement as ar
from arrangement import analysis
from arrangement.cli.options import output
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import (
    check_arguments,
    reject_options,
)
from arrangement.support.files import writable_path

EXAMPLE = "arrangement census 4"


def register(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s N [options]"
    add = parser.add_argument
    add("n", type=int, metavar="N", help="the number of items")
    add("--criteria", type=int, default=3, metavar="M", help="rankings in a profile (default: 3)")
    add(
        "--samples",
        type=typed.count,
        metavar="K",
        help="take K random profiles, as a large census requires",
    )
    add("--seed", type=int, metavar="S", help="the seed of the samples (default: 0)")
    add("--checkpoint", metavar="FILE", help="keep progress in this file, and resume from it")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--workers", type=int, metavar="K", help="local processes (default: one for each core)")
    where("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")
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
