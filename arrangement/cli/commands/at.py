"""`arrangement at`: the ranking at given weights, and how robust it is. It needs no regions."""

from __future__ import annotations

import argparse

import arrangement as ar
from arrangement import analysis, io
from arrangement.cli.options import add_option, output, uncertainty
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import read_input, reject_options
from arrangement.cli.options.reading import add_input_options

EXAMPLE = "arrangement at examples/anne.csv 6,4,2"
LIMIT_HELP = "print the best N items, or all (default: 10)"


def register(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [WEIGHTS] [options]"
    add_input_options(parser)
    parser.add_argument(
        "typed",
        nargs="*",
        metavar="WEIGHTS",
        help="6 4 2, or cost=6,safety=4,... (default: the file's)",
    )
    add_option(parser, "--weights W", "the same, as an option")
    uncertainty.add_draw_options(uncertainty.add_value_options(parser, with_chances=True))
    output.add_output_options(parser, limit_help=LIMIT_HELP)


def run(args: argparse.Namespace) -> None:
    if args.typed:
        if args.weights is not None:
            raise ar.InputError("Give the weights once, as in: arrangement at FILE 6,4,2")
        args.weights = ",".join(part.strip(",") for part in args.typed)
    if not output.wants_text(args):
        reject_options(args, ["--limit"], "to JSON, which lists every item")
    if not uncertainty.wants_chances(args):
        reject_options(args, uncertainty.DRAW_FLAGS, "without --chances")
    profile = read_input(args)
    given = typed.current_weights(args.weights, profile)
    if given is None:
        raise ar.InputError("Give the weights, as the file has none: arrangement at FILE 6,4,2")
    weights = profile.weights(given)
    margin = ar.robustness(profile, weights)
    chances = None
    if uncertainty.wants_chances(args):
        chances = uncertainty.simulate(args, profile, weights)
        uncertainty.require_uncertainty(analysis.uncertain_values_of(chances))
    if output.wants_text(args):
        output.deliver(args, margin, profile, chances=chances)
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
    if chances:
        reply["chances"] = io.document(chances, None)
    output.export(args, reply, profile)
