"""`arrangement smaa`: each item's chances, when the values or the weights are uncertain."""

from __future__ import annotations

import argparse

from arrangement.cli.options import add_option, output, scope, uncertainty
from arrangement.cli.options.checks import read_input, reject_options
from arrangement.cli.options.reading import add_input_options

EXAMPLE = "arrangement smaa examples/data/benefit_risk.csv --lower nausea,serious"
LIMIT_HELP = "list the N likeliest items, or all (default: 10)"
_WEIGHTS_HELP = "the chances at these weights alone, such as 6,4,2; with --vary, the current ones"


def register(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    group = uncertainty.add_value_options(parser)
    uncertainty.add_prior_option(group)
    add_option(group, "--certain", "take the values as they are, with no uncertainty")
    uncertainty.add_draw_options(group)
    scope.add_weight_options(parser, _WEIGHTS_HELP)
    output.add_output_options(parser, (".json", ".csv"), limit_help=LIMIT_HELP)


def run(args: argparse.Namespace) -> None:
    scope.check_scope(args, ignoring=[*scope.REGION_FLAGS, "--weights"])
    if not output.wants_text(args):
        reject_options(args, ["--limit"], "to JSON or a file, which hold every item")
    if args.certain:
        reject_options(args, ["--draws"], "with --certain")
    profile = read_input(args)
    at = uncertainty.fixed_weights(args, profile)
    options = scope.weight_options(args, profile) | ({"uncertainty": 0} if args.certain else {})
    found = uncertainty.simulate(args, profile, at, **options)
    output.deliver(args, found, profile, at_one_point=at is not None)
