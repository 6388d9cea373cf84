"""`arrangement regions`: the count and the largest regions."""

from __future__ import annotations

import argparse

import arrangement as ar
from arrangement.cli.options import add_option, output, scope
from arrangement.cli.options.checks import is_given, read_input, reject_options
from arrangement.cli.options.reading import add_input_options
from arrangement.support.files import RESULT_FORMATS

EXAMPLE = "arrangement regions examples/anne.csv --top 2"
LIMIT_HELP = "list N regions, or all (default: 10; 1,000 in JSON; all in a file)"
JSON_LIMIT = 1_000


def register(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    scope.add_weight_options(parser)
    scope.add_kind_options(parser)
    group = output.add_output_options(parser, RESULT_FORMATS, limit_help=LIMIT_HELP)
    add_option(group, "--dcel", "with a .graphml file: the DCEL, not the region graph")


def run(args: argparse.Namespace) -> None:
    scope.check_scope(args)
    if str(args.output).lower().endswith(".graphml"):
        reject_options(args, ["--limit"], "to a graph, which is written whole")
    else:
        reject_options(args, ["--dcel"], "without a .graphml file")
    profile = read_input(args)
    # A program would take the winners for the regions that it asked for, so it is refused instead.
    find = scope.decomposition_or_winners if output.wants_text(args) else scope.decomposition
    d = find(args, profile)
    if args.json and args.limit is None:
        args.limit = JSON_LIMIT
    heading = "bought" if args.budget else ""
    if d.is_estimate and not is_given(args, *scope.KIND_FLAGS):  # only its winners mean anything
        d, heading = ar.group_regions(d, lambda order: order[0]), "first"
    output.deliver(args, d.dcel if args.dcel else d, profile, label_heading=heading)
