"""`arrangement census`: all profiles of strict rankings, or a sample of them."""

from __future__ import annotations

import argparse
from functools import partial

import arrangement as ar
from arrangement.cli.options import add_option, output
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import check_arguments, reject_options
from arrangement.cli.options.executors import add_executor_options, executor_of
from arrangement.support.files import writable_path

EXAMPLE = "arrangement census 4"


def register(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s N [options]"
    parser.add_argument("n", type=int, metavar="N", help="the number of items")
    add = partial(add_option, parser)
    add("--criteria M", "rankings in a profile (default: 3)", type=int, default=3)
    add("--samples K", "take K random profiles, as a large census requires", type=typed.count)
    add("--seed S", "the seed of the samples (default: 0)", type=int)
    add("--checkpoint FILE", "keep progress here, and resume from it; needed for N = 8")
    add_executor_options(parser, "one for each core")
    output.add_output_options(parser)


def run(args: argparse.Namespace) -> None:
    check_arguments(args)
    if args.samples is None:
        reject_options(args, ["--seed"], "without --samples")
    files = [writable_path(name) for name in (args.output, args.checkpoint) if name]
    if len(set(files)) < len(files):
        raise ar.InputError("The output would replace the checkpoint. Give them different names.")
    options = {"samples": args.samples, "seed": args.seed or 0, "checkpoint": args.checkpoint}
    with executor_of(args) as executor:
        found = ar.census(args.n, criteria=args.criteria, executor=executor, **options)
    output.deliver(args, found, None)
