"""`arrangement optimal`: the orders that agree best with pairwise data, or with the criteria."""

from __future__ import annotations

import argparse

import arrangement as ar
from arrangement import io
from arrangement.cli.options import add_option, output
from arrangement.cli.options.checks import check_arguments, is_given, read_input, reject_options
from arrangement.cli.options.reading import add_input_options
from arrangement.cli.printing import note, note_once
from arrangement.support.words import counted, listed

EXAMPLE = "arrangement optimal examples/anne.csv"
LIMIT_HELP = "list N orders, or all (default: 10; 1,000 in JSON)"

_MATRIX_KEYWORDS = "sheet", "delimiter", "decimal", "encoding"


def register(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "A square of numbers, bare or with the same names along the top and down the side, is the "
        "evidence for the row above the column. Any other file is read as items by criteria."
    )
    add_input_options(parser)
    add_option(parser, "--kemeny", "read items by criteria, even from a square or stdin")
    group = output.add_output_options(parser, limit_help=LIMIT_HELP)
    add_option(group, "--exact", "give X* as fractions")


def run(args: argparse.Namespace) -> None:
    check_arguments(args)
    best = None if args.kemeny else _of_matrix(args)
    if best is None:
        best = ar.optimal_rankings(read_input(args), exact=args.exact)
    output.deliver(args, best, best.profile)


def _of_matrix(args: argparse.Namespace) -> ar.OptimalRankings | None:
    """Return the optimal orders of the file as a pairwise matrix, or None if it is not one."""
    given = {key: getattr(args, key) for key in _MATRIX_KEYWORDS if is_given(args, key)}
    try:
        matrix = io.read_matrix(args.file, **given)
    except io.NotPairwiseError:
        if args.file == "-":  # it cannot be read again
            raise ar.InputError(
                "Standard input holds no pairwise matrix. For items by criteria, add --kemeny."
            ) from None
        return None
    others = [f"--{key}" for key in ar.read.__kwdefaults__ or () if key not in _MATRIX_KEYWORDS]
    reject_options(args, others, "to a pairwise matrix (--kemeny reads items by criteria)")
    note(f"Read a pairwise matrix of {counted(len(matrix.items), 'item')}: {listed(matrix.items)}")
    note("  An entry favours its row over its column (--kemeny reads items by criteria).")
    note_once(matrix.notes)
    return ar.optimal_rankings(matrix.rows, items=matrix.items, exact=args.exact)
