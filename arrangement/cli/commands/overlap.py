"""`arrangement overlap`: the weights that give an optimal order, or come nearest to one."""

from __future__ import annotations

import argparse

import arrangement as ar
from arrangement import io
from arrangement.cli.options import add_option, output, pairwise, scope
from arrangement.cli.options.checks import read_input
from arrangement.cli.options.reading import add_input_options

EXAMPLE = "arrangement overlap examples/anne.csv"
LIMIT_HELP = "list N regions, or all (default: 10; all in JSON)"


def register(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "FILE holds items by criteria. The optimal orders are their Kemeny consensus, or with "
        "--pairwise those of other data on the same items."
    )
    add_input_options(parser, io.PAIRWISE_SHAPES)
    pairwise.add_pairwise_options(parser, with_second_file=True)
    scope.add_weight_options(parser)
    scope.add_kind_options(parser)
    group = output.add_output_options(parser, limit_help=LIMIT_HELP)
    add_option(group, "--exact", "give the shares as fractions")


def run(args: argparse.Namespace) -> None:
    scope.check_scope_of_rankings(args)
    pairwise.check_second_file(args)
    profile = read_input(args)
    d = scope.decomposition(args, profile)
    found = ar.overlap(d, pairwise.optimal_beside(args, profile), exact=args.exact)
    output.deliver(args, found, profile)
