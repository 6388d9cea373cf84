"""`arrangement optimal`: the orders that agree best with pairwise data, or with the criteria."""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from fractions import Fraction
from itertools import islice

import arrangement as ar
from arrangement.cli.options.output import (
    add_limit_option,
    add_output_options,
    check_output,
    deliver,
)
from arrangement.cli.options.reading import add_input_options, load_profile
from arrangement.cli.options.unused import is_given, reject_options
from arrangement.cli.phrases import names, number, scale_lines
from arrangement.cli.printing import note, note_all, say
from arrangement.cli.region_table import MOST_COMPARED
from arrangement.cli.tables import pair_table
from arrangement.io import NotPairwiseError, read_matrix
from arrangement.support.exact import fraction_text
from arrangement.support.files import writable_path
from arrangement.support.short_rankings import Ranked, short_rankings
from arrangement.support.text import WIDTH
from arrangement.support.words import counted, listed, percent

EXAMPLE = "arrangement optimal examples/anne.csv"
TEXT_LIMIT = 10
MATRIX_ITEMS = 12

_MATRIX_KEYWORDS = "sheet", "delimiter", "decimal", "encoding"


def register(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "A square of numbers, bare or with the same names along the top and down the side, is the "
        "evidence for the row above the column. Any other file is read as items by criteria."
    )
    add_input_options(parser)
    parser.add_argument(
        "--kemeny", action="store_true", help="read items by criteria, even from a square or stdin"
    )
    group = add_output_options(parser)
    group.add_argument("--exact", action="store_true", help="give X* as fractions")
    add_limit_option(group, f'list N orders, or "all" (default: {TEXT_LIMIT}; 1,000 in JSON)')


def run(args: argparse.Namespace) -> None:
    check_output(args)
    best = None if args.kemeny else _of_matrix(args)
    if best is None:
        profile = load_profile(args)
        check_output(args, profile)
        best = ar.optimal_rankings(profile, exact=args.exact)
    note_all(best.notes)
    if not deliver(args, best, args.limit):
        _print(best, TEXT_LIMIT if args.limit is None else args.limit, args.exact)


def _of_matrix(args: argparse.Namespace) -> ar.OptimalRankings | None:
    given = {key: getattr(args, key) for key in _MATRIX_KEYWORDS if is_given(args, key)}
    try:
        matrix = read_matrix(args.file, **given)
    except NotPairwiseError:
        if args.file == "-":  # it cannot be read again
            raise ar.InputError(
                "Standard input holds no pairwise matrix. For items by criteria, add --kemeny."
            ) from None
        return None
    others = [f"--{key}" for key in ar.read.__kwdefaults__ or () if key not in _MATRIX_KEYWORDS]
    reject_options(args, others, "to a pairwise matrix (--kemeny reads items by criteria)")
    if args.output:
        writable_path(args.output, matrix.path)
    note(f"Read a pairwise matrix of {counted(len(matrix.items), 'item')}: {listed(matrix.items)}")
    note("  An entry speaks for its row above its column (--kemeny reads items by criteria).")
    note_all(matrix.notes)
    return ar.optimal_rankings(matrix.rows, items=matrix.items, exact=args.exact)


def _order_texts(best: ar.OptimalRankings, limit: int) -> Iterable[str]:
    """The first is whole. Of a short list, the rest show where they differ."""
    if min(limit, best.count) > MOST_COMPARED:
        return (names(order, " > ") for order in islice(best, limit))
    orders = list(map(Ranked.without_ties, islice(best, limit)))
    return list(map(str, orders[:1])) + short_rankings(orders, WIDTH)[1:]


def _print(best: ar.OptimalRankings, limit: int, as_fractions: bool) -> None:
    count = counted(best.count, "optimal order")
    if best.count >= 10**30:
        count = f"About {number(Fraction(best.count))} optimal orders"
    value = fraction_text(best.value)
    if len(value) > 20 and not as_fractions:
        value = f"about {number(Fraction(best.value))}"
    say(f"{count} of {counted(len(best.items), 'item')}, with the sum {value}")
    if best.profile:
        say("This is the Kemeny consensus: each criterion has one vote on each pair.")
    if best.k is not None:
        say(f"Rankability: k = {best.k:,}, and p is the number of optimal orders.")
    if best.count > 1:
        least, most = best.distance_bounds
        swaps = counted(least, "swap") if least == most else f"between {least:,} and {most:,} swaps"
        say(f"The farthest two are {swaps} apart.")
    say("")
    for text in _order_texts(best, limit):
        say(text)
    if limit < best.count:
        say("... and more (--limit lists more).")
    if best.count > 1 and len(best.items) <= MATRIX_ITEMS:
        say("", "X*: the part of the optimal orders with the row above the column")
        share = fraction_text if as_fractions else percent
        pair_table(best.items, [list(map(share, row)) for row in best.pairwise_frequencies])
    if best.profile:
        say("", *scale_lines(best.profile))
