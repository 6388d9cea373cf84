"""`arrangement at`: the ranking at given weights. It builds no arrangement, so any size works."""

from __future__ import annotations

import argparse
from collections import Counter
from fractions import Fraction
from heapq import heapify, heappop
from operator import mul, sub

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
from arrangement.cli.phrases import names, number, numbers, point, scale_lines, swaps
from arrangement.cli.printing import note_all, say
from arrangement.cli.tables import table
from arrangement.errors import InputError
from arrangement.io import Reply
from arrangement.profile import Name, score_direction
from arrangement.support.exact import Point, direction
from arrangement.support.facade import internal_of
from arrangement.support.words import listed

EXAMPLE = "arrangement at examples/anne.csv 6,4,2"
TEXT_LIMIT = 10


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
    first = [item for item, position in zip(profile.items, positions) if position == 1]
    say(f"First: {first[0]}" if len(first) == 1 else f"Tied for first: {listed(first)}")
    if len(first) == 1:
        say(_change_of_leader(profile, weights, first[0]))
    shown = [
        profile.index(item) for item in order[: TEXT_LIMIT if args.limit is None else args.limit]
    ]
    better, scores = _as_the_criteria_run(profile, weights, scores)
    sharing = Counter(positions)
    table(
        ["position", "item", f"score ({better} is better)"],
        (
            [
                f"={positions[i]}" if sharing[positions[i]] > 1 else positions[i],
                profile.items[i],
                score,
            ]
            for i, score in zip(shown, numbers(scores[i] for i in shown))
        ),
        left=[1, 2],
    )
    if len(shown) < len(order):
        say(f"... and {len(order) - len(shown):,} more (--limit lists more).")
    ties = [names(tied, " = ") for tied in profile.ties(weights)]
    if ties:
        say("", f"Tied: {listed(ties)}")
    _print_margin(margin)
    say("", *scale_lines(profile))


def _as_the_criteria_run(profile: ar.Profile, weights: Point, scores: Point) -> tuple[str, Point]:
    """Which way is better, and the scores: turned round if higher is better on any scale."""
    sign, best = score_direction(profile.readings)
    top = sum(map(mul, weights, best))
    return "lower" if sign < 0 else "higher", tuple(sign * (top - score) for score in scores)


def _change_of_leader(profile: ar.Profile, weights: Point, leader: Name) -> str:
    """Rivals are tried by the distance to their tie plane, which no allowed weights undercut."""
    values = internal_of(profile).table.uniform
    own, bounds, whole = values[profile.index(leader)], [], direction(weights)
    rivals = (values < own).any(axis=1).nonzero()[0]
    for row, theirs in zip(rivals.tolist(), values[rivals].tolist()):
        gaps = list(map(sub, theirs, own.tolist()))
        steepness = len(gaps) * sum(map(mul, gaps, gaps)) - sum(gaps) ** 2
        lead = sum(map(mul, gaps, whole))
        bounds.append((Fraction(len(gaps) * lead**2, steepness * sum(whole) ** 2), row))
    heapify(bounds)
    least, words = None, f"No weights put another item above {leader}."
    while bounds and (least is None or bounds[0][0] < least):
        _, row = heappop(bounds)
        change = ar.smallest_change(profile, weights, profile.items[row], above=leader)
        squared = sum((a - b) ** 2 for a, b in zip(change.weights, weights))
        if least is None or squared < least:
            place = f"{change.distance:.4g} away, at {point(change.weights)}"
            least, words = squared, f"Nearest new leader: {profile.items[row]}, {place}."
    return words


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
        ends = numbers(end for both in margin.ranges.values() for end in both)
        rows = zip(margin.ranges, ends[::2], ends[1::2])
        table(["criterion", "from", "to"], rows, left=[0])
