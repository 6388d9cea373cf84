"""`arrangement measures`: rankability, pairwise shares and positions."""

from __future__ import annotations

import argparse
from functools import partial
from typing import Any

import arrangement as ar
from arrangement import io
from arrangement.cli.options import add_option, output, scope
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import is_given, read_input, reject_options
from arrangement.cli.options.reading import add_input_options
from arrangement.cli.printing import note
from arrangement.remedies import message_of, parts_of
from arrangement.support.progress import tracked

EXAMPLE = "arrangement measures examples/anne.csv --pair T1,T5"
LIMIT_HELP = "print N items or regions, or all (default: 20)"
ROWS = 20


def register(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    only = partial(add_option, parser.add_mutually_exclusive_group())
    only("--robust", "only the largest regions' most robust weights")
    only("--pair A,B", "only this pair's dividing line and shares")
    add_option(parser, "--exact", "give fractions; slow for large tables")
    scope.add_weight_options(parser)
    scope.add_kind_options(parser)
    output.add_output_options(parser, (".csv", ".json"), limit_help=LIMIT_HELP)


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
    else:
        output.deliver(args, _measures(args, profile), profile, ROWS)


def _measures(args: argparse.Namespace, profile: ar.Profile) -> ar.Measures:
    """Return the measures of the regions, or those that need none if the regions are too many."""
    try:
        return ar.measures(scope.decomposition(args, profile), exact=args.exact)
    except ar.TooLargeError as refusal:
        if is_given(args, *set(scope.KIND_FLAGS) - {"--samples"}):
            raise
        note(str(parts_of(message_of(refusal))[0]))  # the cause: no way out is needed
    note("The measures follow without the regions: exact where that is quick, or else sampled.")
    sampling: dict[str, Any] = {"samples": args.samples or scope.SAMPLES, "seed": args.seed or 0}
    return ar.measures(profile, exact=args.exact, **sampling, **scope.weight_options(args, profile))


def _most_robust(args: argparse.Namespace, profile: ar.Profile) -> None:
    d = scope.decomposition(args, profile)
    regions = d.largest(ROWS if args.limit is None else args.limit)
    robust = list(map(ar.most_robust_weights, tracked(regions, "Searching", len(regions))))
    if output.wants_text(args):
        output.deliver(args, d, profile, ROWS, robust=robust)
        return
    records = (
        {"id": region.id, "label": region.label, "weights": weights, "distance": distance}
        for region, (weights, distance) in zip(regions, robust)
    )
    reply = io.Reply(kind="robust", criteria=d.criteria, notes=d.notes, regions=records)
    output.export(args, io.Reply(reply, assumptions=profile.assumptions), profile)
