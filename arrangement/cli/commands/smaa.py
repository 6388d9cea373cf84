"""`arrangement smaa`: each item's chances, when the values or the weights are uncertain."""

from __future__ import annotations

import argparse
from functools import partial

import arrangement as ar
from arrangement.analysis import DEFAULT_SAMPLES
from arrangement.cli.options import add_option, output, scope, uncertainty
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import read_input, reject_options
from arrangement.cli.options.reading import add_input_options
from arrangement.support.exact import whole_number

EXAMPLE = "arrangement smaa examples/data/benefit_risk.csv --lower nausea,serious"
LIMIT_HELP = "list the N likeliest items, or all (default: 10)"


def register(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    group = uncertainty.add_value_options(parser)
    uncertainty.add_prior_option(group)
    add = partial(add_option, group)
    add("--certain", "take the values as they are, with no uncertainty")
    add(
        "--samples N",
        f"the number of draws (default: {DEFAULT_SAMPLES:,})",
        type=typed.count,
        default=DEFAULT_SAMPLES,
    )
    add("--seed S", "the seed of the draws (default: 0)", type=int, default=0)
    scope.add_weight_options(parser)
    output.add_output_options(parser, (".json", ".csv"), limit_help=LIMIT_HELP)


def run(args: argparse.Namespace) -> None:
    scope.check_scope(args, ignoring=scope.REGION_FLAGS)
    if not output.wants_text(args):
        reject_options(args, ["--limit"], "to JSON or a file, which hold every item")
    whole_number(args.samples, "--samples", least=2)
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
