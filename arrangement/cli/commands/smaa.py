"""`arrangement smaa`: each item's chances, when the values or the weights are uncertain."""

from __future__ import annotations

import argparse

import arrangement as ar
from arrangement.analysis import DEFAULT_SAMPLES
from arrangement.cli.options import output, scope, uncertainty
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import (
    read_input,
    reject_options,
)
from arrangement.cli.options.reading import add_input_options

EXAMPLE = "arrangement smaa examples/data/benefit_risk.csv --lower nausea,serious"


def register(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    group = uncertainty.add_value_options(parser)
    uncertainty.add_prior_option(group)
    add = group.add_argument
    add("--certain", action="store_true", help="take the values as they are, with no uncertainty")
    add(
        "--samples",
        type=typed.count,
        default=DEFAULT_SAMPLES,
        metavar="N",
        help=f"the number of draws (default: {DEFAULT_SAMPLES:,})",
    )
    add("--seed", type=int, default=0, metavar="S", help="the seed of the draws (default: 0)")
    scope.add_weight_options(parser)
    group = output.add_output_options(parser, (".json", ".csv"))
    output.add_limit_option(
        group, f'list the N likeliest items, or "all" (default: {output.TEXT_LIMIT})'
    )


def run(args: argparse.Namespace) -> None:
    scope.check_scope(args, ignoring=scope.REGION_FLAGS)
    if not output.wants_text(args):
        reject_options(args, ["--limit"], "to JSON or a file, which hold every item")
    if args.certain:
        reject_options(args, ["--draws"], "with --certain")
    profile = read_input(args)
    found = ar.smaa(
        profile,
        uncertainty=0 if args.certain else uncertainty.draws_of(args, profile),
        prior=uncertainty.prior_of(args, profile),
        samples=args.samples,
        seed=args.seed,
        **scope.weight_options(args, profile),
    )
    output.deliver(args, found, profile)
