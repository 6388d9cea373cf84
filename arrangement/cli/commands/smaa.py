"""`arrangement smaa`: each item's chances, when the values or the weights are uncertain."""

from __future__ import annotations

import argparse

import numpy as np

import arrangement as ar
from arrangement.analysis import DEFAULT_SAMPLES
from arrangement.cli.options import scope
from arrangement.cli.options.output import (
    add_limit_option,
    add_output_options,
    check_output,
    deliver,
)
from arrangement.cli.options.reading import add_input_options, load_profile
from arrangement.cli.options.uncertainty import (
    add_prior_option,
    add_value_options,
    draws_of,
    estimated_percent,
    prior_of,
    value_lines,
)
from arrangement.cli.options.unused import reject_options
from arrangement.cli.phrases import names, weight_lines
from arrangement.cli.printing import note_all, say
from arrangement.cli.tables import pair_table, table
from arrangement.support.exact import Array
from arrangement.support.words import counted

EXAMPLE = "arrangement smaa examples/data/benefit_risk.csv --lower nausea,serious"
TEXT_LIMIT = 10
_MOST_COLUMNS = 10


def register(parser: argparse.ArgumentParser) -> None:
    add_input_options(parser)
    group = add_value_options(parser)
    add_prior_option(group)
    add = group.add_argument
    add("--certain", action="store_true", help="take the values as they are, with no uncertainty")
    add(
        "--samples",
        type=scope.whole,
        default=DEFAULT_SAMPLES,
        metavar="N",
        help=f"the number of draws (default: {DEFAULT_SAMPLES:,})",
    )
    add("--seed", type=int, default=0, metavar="S", help="the seed of the draws (default: 0)")
    scope.add_weight_options(parser)
    group = add_output_options(parser, (".json", ".csv"))
    add_limit_option(group, f'list the N likeliest items, or "all" (default: {TEXT_LIMIT})')


def run(args: argparse.Namespace) -> None:
    profile = load_profile(args)
    check_output(args, profile)
    scope.reject_unused_weights(args)
    if args.json or args.output:
        reject_options(args, ["--limit"], "to JSON or a file, which hold every item")
    if args.certain:
        reject_options(args, ["--draws"], "with --certain")
    found = ar.smaa(
        profile,
        uncertainty=0 if args.certain else draws_of(args, profile),
        prior=prior_of(args, profile),
        samples=args.samples,
        seed=args.seed,
        **scope.weight_options(args, profile),
    )
    note_all(found.notes)
    if not deliver(args, found):
        _print(found, TEXT_LIMIT if args.limit is None else args.limit)


def _print(found: ar.Smaa, limit: int) -> None:
    profile, shares = found.weight_set.profile, found.position_shares
    rows = np.lexsort((shares @ np.arange(len(shares)), -shares[:, 0]))[:limit].tolist()
    say(f"Estimate from {counted(found.samples, 'draw')}, with {found.prior}")
    if lines := list(weight_lines(found.weight_set)):
        say(*lines)

    say("", "Who is first (± a standard error, in points):")
    header: list[object] = ["item", "chance", "confidence", "central weights"]
    table(header, (_first_row(found, row) for row in rows), left=[0, 3])
    if len(rows) < len(shares):
        say(f"... and {len(shares) - len(rows):,} more (--limit lists more).")
    errors = np.array(list(found.central_weight_errors.values()))
    shown = errors[[profile.index(item) in rows for item in found.central_weights]]
    largest = np.nanmax(shown, initial=0)
    say(
        "",
        f"Central weights: the mean of those that put the item first (± at most {largest:.2g}).",
        f"They are listed as: {names(profile.criteria)}.",
        "Confidence: its chance of being first at its central weights.",
    )

    places = list(range(len(shares)))[:_MOST_COLUMNS]
    cells = np.ix_(rows, places)
    items = [found.items[row] for row in rows]
    texts = _percents("Chance of each position", shares[cells], found.position_errors[cells])
    header = ["", *(place + 1 for place in places)]
    table(header, ([item, *own] for item, own in zip(items, texts)), left=[0])
    cells = np.ix_(rows[:_MOST_COLUMNS], rows[:_MOST_COLUMNS])
    above = np.where(np.equal(*cells), np.nan, found.pairwise_shares[cells])
    title = "Chance that the row is above the column"
    pair_table(items[:_MOST_COLUMNS], _percents(title, above, found.pairwise_errors[cells]))
    say("", *value_lines(profile, found.assumptions))


def _first_row(found: ar.Smaa, row: int) -> list[object]:
    item = found.items[row]
    if item not in found.central_weights:
        return [item, "not seen", "", ""]
    return [
        item,
        estimated_percent(found.position_shares[row, 0], found.position_errors[row, 0]),
        estimated_percent(found.confidence_factors[item], found.confidence_errors[item]),
        names(f"{weight:.3f}" for weight in found.central_weights[item])
        + (" (one draw)" if np.isnan(found.confidence_errors[item]) else ""),
    ]


def _percents(title: str, shares: Array, errors: Array) -> list[list[str]]:
    """Print a matrix's title, and give its cells."""
    say("", f"{title}, in percent (± at most {100 * errors.max(initial=0):.2g}):")
    return [["" if np.isnan(s) else f"{100 * s:.1f}" for s in own] for own in shares]
