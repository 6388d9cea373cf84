"""`arrangement at`: the ranking at given weights. It builds no arrangement, so any size works."""

from __future__ import annotations

import argparse
from collections import Counter

import arrangement as ar
from arrangement.analysis import Robustness
from arrangement.cli.options.output import (
    add_limit_option,
    add_output_options,
    check_output,
    deliver,
)
from arrangement.cli.options.reading import add_input_options, load_profile
from arrangement.cli.options.typed_values import current_weights
from arrangement.cli.options.unused import reject_options
from arrangement.cli.phrases import names, number, point, swaps
from arrangement.cli.printing import note_all, say, shortened, table
from arrangement.errors import InputError
from arrangement.io import Reply

TEXT_LIMIT = 50


def register(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [WEIGHTS] [options]"
    add_input_options(parser)
    parser.add_argument(
        "typed",
        nargs="*",
        metavar="WEIGHTS",
        help="6 4 2, or cost=6,safety=4,... (default: the file's)",
    )
    parser.add_argument("--weights", metavar="W", help="the same, as an option")
    group = add_output_options(parser)
    add_limit_option(group, f"print the best N items, or all (default: {TEXT_LIMIT})")


def run(args: argparse.Namespace) -> None:
    if args.typed and args.weights is not None:
        raise InputError("Give the weights once, as in: arrangement at FILE 6,4,2")
    profile = load_profile(args)
    check_output(args, profile)
    text = ",".join(part.strip(",") for part in args.typed) if args.typed else args.weights
    given = current_weights(text, profile)
    if given is None:
        raise InputError("Give the weights, as the file has none: arrangement at FILE 6,4,2")
    weights = profile.weights(given)
    order, positions, scores = (
        profile.order(weights),
        profile.positions(weights),
        profile.scores(weights),
    )
    margin = ar.robustness(profile, weights)
    note_all(margin.notes)
    if args.json or args.output:
        reject_options(args, ["--limit"], "to JSON, which lists every item")
        reply = Reply(kind="at", items=profile.items, criteria=profile.criteria, weights=weights)
        reply |= {"order": order, "positions": positions, "scores": scores}
        deliver(
            args, Reply(reply, ties=profile.ties(weights), robustness=margin, notes=margin.notes)
        )
        return

    say(
        "Weights: " + ", ".join(f"{name} {number(w)}" for name, w in zip(profile.criteria, weights))
    )
    shown = [
        profile.index(item) for item in order[: TEXT_LIMIT if args.limit is None else args.limit]
    ]
    sharing = Counter(positions)
    table(
        ["position", "item", "score (lower is better)"],
        (
            [
                f"={positions[i]}" if sharing[positions[i]] > 1 else positions[i],
                profile.items[i],
                number(scores[i]),
            ]
            for i in shown
        ),
        left=[1, 2],
    )
    if len(shown) < len(order):
        say(f"... and {len(order) - len(shown):,} more (--limit lists more).")
    ties = [names(tied, " = ") for tied in profile.ties(weights)]
    if ties:
        say("", shortened(f"Tied: {'; '.join(ties)}"))
    _print_margin(margin)


def _print_margin(margin: Robustness) -> None:
    if margin.nearest is None:
        say("", "No change of weights changes this ranking.")
    elif not margin.squared_distance:
        say("", "These weights lie on a boundary: the slightest move can change the ranking.")
    else:
        changes = swaps([(b, a) for a, b in margin.pairs])
        place = f"{margin.distance:.4g} away, at {point(margin.nearest)}"
        say("", f"Nearest change: {changes}, {place}.")
        say("Moving alone, each weight keeps this ranking between these values:")
        rows = ([name, number(low), number(high)] for name, (low, high) in margin.ranges.items())
        table(["criterion", "from", "to"], rows, left=[0])
