"""`arrangement count`: the number of rankings, and X*, for tables too large to decompose."""

from __future__ import annotations

import argparse

from arrangement import analysis
from arrangement.cli.options import add_option, output, scope
from arrangement.cli.options.checks import read_input, reject_options
from arrangement.cli.options.executors import add_executor_options, executor_of
from arrangement.cli.options.reading import add_input_options

EXAMPLE = "arrangement count examples/anne.csv --frequencies"


def register(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    add_option(parser, "--frequencies", "also X*: the part of the rankings with A above B")
    add_option(parser, "--exact", "with --frequencies: give fractions")
    add_executor_options(parser, "threads")
    scope.add_weight_options(parser)
    output.add_output_options(parser, (".csv", ".json"))


def run(args: argparse.Namespace) -> None:
    scope.check_scope(args)
    if not args.frequencies:
        reject_options(args, ["--exact"], "without --frequencies")
    profile = read_input(args)
    weights = scope.weight_options(args, profile)
    with executor_of(args) as executor:
        found = analysis.counted_measures(
            profile, args.frequencies, args.exact, executor=executor, **weights
        )
    output.deliver(args, found, profile)
