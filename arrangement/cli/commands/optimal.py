"""`arrangement optimal`: the orders that agree best with pairwise data, or with the criteria."""

from __future__ import annotations

import argparse

import arrangement as ar
from arrangement import io
from arrangement.cli.options import add_option, output, pairwise
from arrangement.cli.options.checks import check_arguments, read_input, reject_options
from arrangement.cli.options.reading import add_input_options, reading_keywords

EXAMPLE = "arrangement optimal examples/anne.csv"
LIMIT_HELP = "list N orders, or all (default: 10; 1,000 in JSON)"

_SQUARE = (
    "Assumed: this square of numbers holds items by criteria. --shape table confirms that, and "
    "--shape matrix reads it as the evidence for each row above each column."
)


def register(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "FILE may hold a square matrix of the evidence for each row above each column, a list of "
        "games, or ballots. Any other file is read as items by criteria, with a vote for each."
    )
    add_input_options(parser, io.PAIRWISE_SHAPES)
    group = pairwise.add_pairwise_options(parser)
    add_option(group, "--kemeny", "read items by criteria, even from a square or stdin")
    group = output.add_output_options(parser, limit_help=LIMIT_HELP)
    add_option(group, "--exact", "give X* as fractions")


def run(args: argparse.Namespace) -> None:
    check_arguments(args)
    is_table = args.kemeny or args.weighted or args.shape not in (None, *io.PAIRWISE_SHAPES)
    if is_table:
        pairwise_flags = ["--games", "--margins"] + ["--shape"] * (args.shape in io.PAIRWISE_SHAPES)
        reject_options(args, pairwise_flags, "to items by criteria")
    best = _of_criteria(args) if is_table else _of_any_file(args)
    output.deliver(args, best, best.profile)


def _of_criteria(args: argparse.Namespace, *assumptions: str) -> ar.OptimalRankings:
    """Return the Kemeny consensus. `assumptions` go before the profile's own."""
    profile = read_input(args)
    profile.assumptions = (*assumptions, *profile.assumptions)
    seconds = pairwise.time_limit(args)
    return ar.optimal_rankings(
        profile, exact=args.exact, weighted=args.weighted, time_limit=seconds
    )


def _of_any_file(args: argparse.Namespace) -> ar.OptimalRankings:
    given = reading_keywords(args)
    keywords = {key: given.pop(key) for key in io.PAIRWISE_KEYWORDS if key in given}
    try:
        found = io.read_pairwise(
            args.file, given.pop("shape", None), args.games, args.margins, **keywords
        )
    except io.NotPairwiseError as error:
        if args.file == "-":  # it cannot be read again
            raise ar.InputError(
                "Standard input holds no pairwise data. For items by criteria, add --kemeny."
            ) from None
        return _of_criteria(args, *[_SQUARE] * error.is_square)
    # Where the voters fit, they are criteria, so that options can pick among them.
    fits = 0 < found.preflib_voters <= io.MAX_COLUMNS and not args.shape
    if found.preflib_voters and args.file != "-" and (fits or given):
        return _of_criteria(args)
    flags = ["--" + keyword.replace("_", "-") for keyword in given]
    reject_options(args, flags, "to pairwise data (--kemeny reads items by criteria)")
    return pairwise.solve(args, found, args.exact)
