"""`arrangement verify`: the paper's claims and the corrected theorems, on one file."""

from __future__ import annotations

import argparse

import arrangement as ar
from arrangement.analysis import REFUTABLE, STATEMENTS
from arrangement.cli.options import add_option, output, scope
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import read_input
from arrangement.cli.options.reading import add_input_options
from arrangement.cli.printing import Status, note
from arrangement.errors import unknown_name
from arrangement.remedies import message_of

EXAMPLE = "arrangement verify examples/anne.csv"
LIMIT_HELP = "witnesses for each claim (default: 3)"


def register(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Exit status: 0 if every claim holds; 1 if the file refutes a claim of the paper; "
        "3 if the arrangement is broken; 2 for bad input."
    )
    add_input_options(parser)
    add_option(parser, "--claims A,B", f"of: {', '.join(STATEMENTS)}", type=typed.split_list)
    scope.add_weight_options(parser)
    scope.add_size_option(parser)
    output.add_output_options(parser, limit_help=LIMIT_HELP)
    parser.set_defaults(limit=3)


def run(args: argparse.Namespace) -> Status:
    scope.check_scope(args)
    for claim in args.claims or ():
        if claim not in STATEMENTS:
            raise unknown_name("claim", claim, STATEMENTS)
    profile = read_input(args)
    weights, claims = scope.weight_options(args, profile), args.claims or None
    d: ar.Decomposition | None
    try:
        d = ar.decompose(profile, **weights, max_regions=args.max_regions)
        verdicts = ar.verify(d, claims, witnesses=args.limit)
    except ar.TooLargeError as refusal:
        if set(claims or ()) - set(REFUTABLE):
            raise
        note(message_of(refusal))
        d, verdicts = None, ar.verify(profile, claims, witnesses=args.limit, **weights)
    output.deliver(args, verdicts, profile, regions=d)
    if verdicts.broken:
        return Status.BROKEN
    return Status.NO if verdicts.refuted else Status.OK
