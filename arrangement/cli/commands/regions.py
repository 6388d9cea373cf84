"""`arrangement regions`: the count and the largest regions."""

from __future__ import annotations

import argparse

from arrangement import io
from arrangement.cli.options import output, scope
from arrangement.cli.options.checks import (
    read_input,
    reject_options,
)
from arrangement.cli.options.reading import add_input_options
from arrangement.cli.printing import show
from arrangement.support.files import RESULT_FORMATS

EXAMPLE = "arrangement regions examples/anne.csv --top 2"
JSON_LIMIT = 1_000


def register(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    scope.add_weight_options(parser)
    scope.add_kind_options(parser)
    group = output.add_output_options(parser, RESULT_FORMATS)
    output.add_limit_option(
        group,
        f"N regions, or all (default: {output.TEXT_LIMIT}, {JSON_LIMIT} in JSON, all in files)",
    )
    group.add_argument(
        "--dcel", action="store_true", help="with a .graphml file: the DCEL, not the region graph"
    )


def run(args: argparse.Namespace) -> None:
    scope.check_scope(args)
    if str(args.output).lower().endswith(".graphml"):
        reject_options(args, ["--limit"], "to a graph, which is written whole")
    else:
        reject_options(args, ["--dcel"], "without a .graphml file")
    profile = read_input(args)
    d = scope.decomposition(args, profile)
    if output.wants_text(args):
        heading = "bought" if args.budget else ""
        show(io.describe_decomposition(d, output.view_of(args), heading))
    else:
        limit = JSON_LIMIT if args.json and args.limit is None else args.limit
        output.export(args, d.dcel if args.dcel else d, profile, limit)
