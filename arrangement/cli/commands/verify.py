"""`arrangement verify`: the paper's claims and the corrected theorems, on one file."""

from __future__ import annotations

import argparse

import arrangement as ar
from arrangement.analysis import STATEMENTS, Claim
from arrangement.cli.options import scope
from arrangement.cli.options.output import (
    add_limit_option,
    add_output_options,
    check_output,
    deliver,
)
from arrangement.cli.options.reading import add_input_options, load_profile
from arrangement.cli.options.typed_values import split_list
from arrangement.cli.phrases import headline, point, scale_lines
from arrangement.cli.printing import note_all, say
from arrangement.cli.status import Status
from arrangement.cli.tables import table
from arrangement.support.words import listed

EXAMPLE = "arrangement verify examples/anne.csv"


def register(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Exit status: 0 if every claim holds; 1 if the file refutes a claim of the paper; "
        "3 if the arrangement is broken; 2 for bad input."
    )
    add_input_options(parser)
    parser.add_argument(
        "--claims", type=split_list, metavar="A,B", help=f"of: {', '.join(STATEMENTS)}"
    )
    scope.add_weight_options(parser)
    scope.add_size_option(parser)
    group = add_output_options(parser)
    add_limit_option(group, "witnesses for each claim (default: 3)", default=3)


def run(args: argparse.Namespace) -> Status:
    profile = load_profile(args)
    check_output(args, profile)
    scope.reject_unused_weights(args)
    d = ar.decompose(profile, **scope.weight_options(args, profile), max_regions=args.max_regions)
    note_all(d.notes)
    verdicts = ar.verify(d, args.claims or None, witnesses=args.limit)
    if not deliver(args, verdicts):
        say(*headline(d))
        rows = ([c.name, _verdict(c, verdicts.refuted), c.statement] for c in verdicts.values())
        table(["claim", "verdict", "statement"], rows, left=[0, 1, 2])
        for claim in verdicts.values():
            _print_witnesses(claim, d)
        if verdicts.broken:
            say(
                "",
                "The arrangement is broken: do not use its numbers, and please report this file.",
            )
        say("", *scale_lines(profile))
    return Status.BROKEN if verdicts.broken else Status.NO if verdicts.refuted else Status.OK


def _verdict(claim: Claim, refuted: tuple[str, ...]) -> str:
    if claim.holds is None:
        return "not checked"
    word = "holds" if claim.holds else "refuted" if claim.name in refuted else "BROKEN"
    return (
        word
        if claim.holds or claim.checked == 1
        else f"{word} ({claim.failures:,} of {claim.checked:,})"
    )


def _print_witnesses(claim: Claim, d: ar.Decomposition) -> None:
    for witness in claim.witnesses:
        say("", f"{claim.name}: {witness.cause}")
        for region, weights in zip(witness.regions, witness.weights):
            say(f"  region {d[region].letter} at {point(weights)}")
        if witness.pairs:
            say("  pairs: " + listed([f"{a}/{b}" for a, b in witness.pairs], 12))
