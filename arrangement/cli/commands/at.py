"""`arrangement at`: the ranking at given weights, and how robust it is. It needs no regions."""

from __future__ import annotations

import argparse

import arrangement as ar
from arrangement import io
from arrangement.cli.options import output
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import (
    read_input,
    reject_options,
)
from arrangement.cli.options.reading import add_input_options
from arrangement.cli.printing import show

EXAMPLE = "arrangement at examples/anne.csv 6,4,2"


def register(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [WEIGHTS] [options]"
    add_input_options(parser)
    parser.add_argument(
        "typed",
        nargs="*",
        metavar="WEIGHTS",
        help="6 4 2, or cost=6,safety=4,... (default: the file's)",
    )
    parser.add_argument("--weights", metavar="W", help="the same, as an option")
    group = output.add_output_options(parser)
    output.add_limit_option(group, f"print the best N items, or all (default: {output.TEXT_LIMIT})")


def run(args: argparse.Namespace) -> None:
    if args.typed:
        if args.weights is not None:
            raise ar.InputError("Give the weights once, as in: arrangement at FILE 6,4,2")
        args.weights = ",".join(part.strip(",") for part in args.typed)
    if not output.wants_text(args):
        reject_options(args, ["--limit"], "to JSON, which lists every item")
    profile = read_input(args)
    given = typed.current_weights(args.weights, profile)
    if given is None:
        raise ar.InputError("Give the weights, as the file has none: arrangement at FILE 6,4,2")
    weights = profile.weights(given)
    margin = ar.robustness(profile, weights)
    if output.wants_text(args):
        show(io.describe(margin, output.view_of(args)))
        return
    reply = io.Reply(
        kind="at",
        items=profile.items,
        criteria=profile.criteria,
        weights=weights,
        order=profile.order(weights),
        positions=profile.positions(weights),
        scores=profile.scores(weights),
        ties=profile.ties(weights),
        robustness=margin,
        notes=margin.notes,
        assumptions=profile.assumptions,
    )
    output.export(args, reply, profile)
