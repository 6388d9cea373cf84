"""The options that say which optimal orders to find, and from what pairwise data."""

from __future__ import annotations

import argparse
from functools import partial
from typing import Any

import arrangement as ar
from arrangement import io
from arrangement.cli.options import add_option
from arrangement.cli.options.checks import reject_options
from arrangement.cli.printing import note, note_once
from arrangement.support.words import counted, listed

FLAGS = "--pairwise", "--games", "--margins", "--weighted", "--time-limit"


def add_pairwise_options(parser: argparse.ArgumentParser, with_second_file: bool = False) -> Any:
    """Add the options for optimal orders, and perhaps --pairwise FILE. Return their group."""
    group = parser.add_argument_group("the optimal orders")
    add = partial(add_option, group)
    if with_second_file:
        add("--pairwise FILE", "a matrix, games or ballots (default: the criteria vote)")
    add("--games A,B", "the winner's and loser's columns, or two sides and scores")
    add("--margins", "count a game's margin, and not just its win")
    add("--weighted", "let each criterion vote with the file's weight")
    add("--time-limit SECONDS", f"the longest search (default: {io.TIME_LIMIT})", type=float)
    return group


def time_limit(args: argparse.Namespace) -> float:
    """Return the seconds that --time-limit gives, or the library's default."""
    return io.TIME_LIMIT if args.time_limit is None else args.time_limit


def solve(args: argparse.Namespace, found: io.PairwiseFile, exact: bool) -> ar.OptimalRankings:
    """Say how a file was read, and find its optimal orders."""
    items = found.wins.items
    note(f"Read pairwise data on {counted(len(items), 'item')}: {listed(items)}")
    note_once(found.notes)
    return found.optimal_rankings(exact=exact, time_limit=time_limit(args))


def check_second_file(args: argparse.Namespace) -> None:
    """Refuse options that do not go together. Move a pairwise --shape to `pairwise_shape`."""
    is_pairwise_shape = args.shape in io.PAIRWISE_SHAPES
    if args.pairwise is None:
        flags = ["--games", "--margins", *["--shape"] * is_pairwise_shape]
        reject_options(args, flags, "without --pairwise")
    else:
        reject_options(args, ["--weighted"], "with --pairwise")
    args.pairwise_shape = args.shape if is_pairwise_shape else None
    args.shape = None if is_pairwise_shape else args.shape


def optimal_beside(args: argparse.Namespace, profile: ar.Profile) -> ar.OptimalRankings:
    """Return the optimal orders of --pairwise, or else the profile's Kemeny consensus."""
    if args.pairwise is None:
        return ar.optimal_rankings(profile, weighted=args.weighted, time_limit=time_limit(args))
    try:
        found = io.read_pairwise(args.pairwise, args.pairwise_shape, args.games, args.margins)
    except io.NotPairwiseError:
        raise ar.InputError(
            f"{args.pairwise} holds no pairwise matrix, games or ballots that could be recognised. "
            "Say which it is with --shape."
        ) from None
    return solve(args, found, exact=False)
