"""`arrangement measures`: rankability, pairwise shares and positions."""

from __future__ import annotations

import argparse
from typing import Any

import arrangement as ar
from arrangement import io
from arrangement.cli.options import output, scope
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import (
    is_given,
    read_input,
    reject_options,
)
from arrangement.cli.options.reading import add_input_options
from arrangement.cli.printing import note, show
from arrangement.remedies import message_of
from arrangement.support.progress import tracked

EXAMPLE = "arrangement measures examples/anne.csv --pair T1,T5"
ROWS = 20
SAMPLES = 20_000


def register(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    only = parser.add_mutually_exclusive_group().add_argument
    only("--robust", action="store_true", help="only the largest regions' most robust weights")
    only("--pair", metavar="A,B", help="only this pair's dividing line and shares")
    parser.add_argument(
        "--exact", action="store_true", help="give fractions; slow for large tables"
    )
    scope.add_weight_options(parser)
    scope.add_kind_options(parser)
    group = output.add_output_options(parser, (".csv", ".json"))
    output.add_limit_option(group, f"print N items or regions, or all (default: {ROWS})")


def run(args: argparse.Namespace) -> None:
    if args.pair is not None:
        reject_options(args, [*scope.KIND_FLAGS, "--ordered", "--seed", "--limit"], "with --pair")
    scope.check_scope(args)
    if args.robust or args.pair is not None:
        args.formats = [".json"]
    elif not output.wants_text(args):
        reject_options(args, ["--limit"], "to JSON or a file, which list every item")
    profile = read_input(args)
    if args.robust:
        _most_robust(args, profile)
    elif args.pair is not None:
        pair = typed.parse_items(args.pair, profile)
        split = ar.pair_split(profile, *pair, **scope.weight_options(args, profile))
        output.deliver(args, split, profile)
    elif output.wants_text(args):
        show(io.describe(_measures(args, profile), output.view_of(args, ROWS)))
    else:
        output.export(args, _measures(args, profile), profile)


def _measures(args: argparse.Namespace, profile: ar.Profile) -> ar.Measures:
    """Return the measures of the regions, or those that need none if the regions are too many."""
    try:
        return ar.measures(scope.decomposition(args, profile), exact=args.exact)
    except ar.TooLargeError as refusal:
        if any(is_given(args, flag) for flag in scope.KIND_FLAGS if flag != "--samples"):
            raise
        note(message_of(refusal))
    note("The measures follow without the regions: exact where that is quick, or else sampled.")
    sampling: dict[str, Any] = {"samples": args.samples or SAMPLES, "seed": args.seed or 0}
    return ar.measures(profile, exact=args.exact, **sampling, **scope.weight_options(args, profile))


def _most_robust(args: argparse.Namespace, profile: ar.Profile) -> None:
    d, view = scope.decomposition(args, profile), output.view_of(args, ROWS)
    regions = d.largest(view.limit)
    found = {r: ar.most_robust_weights(r) for r in tracked(regions, "Searching", len(regions))}
    if output.wants_text(args):
        show(io.describe_robust_weights(d, found, view))
        return
    records = (
        {"id": region.id, "label": region.label, "weights": weights, "distance": distance}
        for region, (weights, distance) in found.items()
    )
    reply = io.Reply(kind="robust", criteria=d.criteria, notes=d.notes, regions=records)
    output.export(args, io.Reply(reply, assumptions=profile.assumptions), profile)
