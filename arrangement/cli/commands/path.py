"""`arrangement path`: from one ranking to another, or to the nearest weights that reach a goal."""

from __future__ import annotations

import argparse
from bisect import bisect_left
from itertools import pairwise
from typing import Any

import arrangement as ar
from arrangement.analysis import LeaderChance, Walk, has_leaders
from arrangement.cli.options import scope
from arrangement.cli.options.output import (
    add_limit_option,
    add_output_options,
    check_output,
    deliver,
)
from arrangement.cli.options.reading import add_input_options, load_profile
from arrangement.cli.options.typed_values import parse_end, parse_weights, resolve, resolve_all
from arrangement.cli.options.uncertainty import (
    add_value_options,
    estimated_percent,
    path_simulation,
    value_lines,
)
from arrangement.cli.options.unused import reject_options
from arrangement.cli.phrases import names, number, point, scale_lines, swaps
from arrangement.cli.printing import note_all, say
from arrangement.cli.region_table import short_orders
from arrangement.cli.tables import table
from arrangement.io import path_document
from arrangement.support.exact import fraction_text
from arrangement.support.text import WIDTH
from arrangement.support.words import counted, listed, percent

EXAMPLE = "arrangement path examples/anne.csv --from 6,4,2 --to G"
TEXT_LIMIT = 10

_REGION_FLAGS = (*scope.KIND_FLAGS, "--ordered", "--seed", "--max-regions")
_ROUTE_FLAGS = "--safest", "--never-first", "--in-top", "--count"


def register(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE --from END (--to END | --put ITEM) [options]"
    parser.epilog = "Exit status 1 means that there is no such path."
    add_input_options(parser)
    group = parser.add_argument_group("the path (default: the fewest swaps)")
    add, goal = group.add_argument, group.add_mutually_exclusive_group(required=True).add_argument
    add(
        "--from",
        dest="source",
        required=True,
        metavar="END",
        help='weights 6,4,2, an order "A>B>C", or the letter or id of a region',
    )
    goal("--to", dest="target", metavar="END", help="the other end")
    add(
        "--safest",
        action="store_true",
        help="make the smallest region on the way as large as possible",
    )
    add("--never-first", metavar="A,B", help="keep these items out of first place")
    add("--in-top", action="append", metavar="ITEM=K", help="keep ITEM in the top K; repeatable")
    add("--count", action="store_true", help="also count the shortest paths")
    add(
        "--straight",
        action="store_true",
        help="walk the straight line between two weights; any size works",
    )
    goal(
        "--put",
        metavar="ITEM",
        help="instead of --to: the least change of weights that puts ITEM first",
    )
    add("--into-top", type=int, metavar="K", help="with --put: into the top K")
    add("--above", metavar="OTHER", help="with --put: above this item")
    add_value_options(parser, with_chances=True)
    scope.add_weight_options(parser)
    scope.add_kind_options(parser, with_prior=False)  # estimated regions have no neighbours
    group = add_output_options(parser)
    add_limit_option(group, f'list N steps, or "all" (default: {TEXT_LIMIT}; all in JSON)')


def run(args: argparse.Namespace) -> None:
    profile = load_profile(args)
    check_output(args, profile)
    scope.reject_unused_weights(args)
    if args.put is not None:
        unused = *_REGION_FLAGS, *_ROUTE_FLAGS, "--straight", "--limit", "--chances", "--draws"
        reject_options(args, unused, "with --put")
        _change(args, profile)
        return
    reject_options(args, ["--into-top", "--above"], "without --put")
    paths, simulation = None, path_simulation(args, profile)
    if simulation:  # these two were for the draws, and ask for no estimate of the regions
        args.samples = args.seed = None
    if args.straight:
        reject_options(args, [*_REGION_FLAGS, *_ROUTE_FLAGS], "with --straight")
        ends = (parse_weights(end, profile.criteria) for end in (args.source, args.target))
        path: ar.Path = ar.walk(profile, *ends, **scope.weight_options(args, profile))
        note_all(path.notes)
    else:
        path, paths = _search(args, profile)
    reply = path_document(path, args.limit)
    reply |= {} if paths is None else {"shortest_paths": fraction_text(paths)}
    is_text = not (args.json or args.output)
    limit = TEXT_LIMIT if is_text and args.limit is None else args.limit
    if simulation:
        chances = simulation.along(path, range(len(path.steps[:limit]) + 1))
        reply["leader_chances"] = {
            "is_estimate": True,
            "samples": simulation.samples,
            "seed": simulation.seed,
            "assumptions": simulation.values.assumptions,
            "start": chances[0],
            "steps": chances[1:],
        }
    if deliver(args, reply):
        return
    print_path(path, paths, limit)
    if simulation:
        _print_chances(chances, simulation.samples)
        say("", *value_lines(profile, simulation.values.assumptions))
    else:
        say("", *scale_lines(profile))


def _search(args: argparse.Namespace, profile: ar.Profile) -> tuple[ar.Path, int | None]:
    conditions: dict[str, Any] = {"in_top": {}}
    if args.never_first is not None:
        conditions["never_first"] = resolve_all(args.never_first, profile.items, "item")
    for text in args.in_top or ():
        item, _, places = text.rpartition("=")
        if not item or not places.strip().isdecimal():
            raise ar.InputError(f"--in-top takes an item and a number, such as T2=3, not {text!r}.")
        conditions["in_top"][resolve(item, profile.items, "item")] = int(places)
    ends = parse_end(args.source, profile), parse_end(args.target, profile)
    d = scope.decomposition(args, profile)
    path = (ar.safest_path if args.safest else ar.shortest_path)(d, *ends, **conditions)
    return path, ar.count_shortest_paths(d, *ends, **conditions) if args.count else None


def print_path(path: ar.Path, paths: int | None, limit: int) -> None:
    say(f"{counted(path.distance, 'swap')} in {counted(len(path.steps), 'step')}")
    if has_leaders(path):
        say("Leading: " + names(path.leaders, ", then "))
    if paths is not None:
        say("Shortest paths: " + (f"{paths:,}" if paths < 10**15 else f"about {number(paths)}"))
    if has_leaders(path):
        _print_changes_of_leader(path)
    say("", *_ends(path))
    steps = path.steps[:limit]
    columns: dict[str, Any] = {"step": range(1, len(steps) + 1)}
    if isinstance(path, Walk):
        columns["part of the way"] = map(number, path.breakpoints[:limit])
    else:
        columns["region"] = (step.region.letter for step in steps)
        columns["share"] = (percent(step.region.share) for step in steps)
    columns["swaps"] = (swaps(step.swaps) for step in steps)
    columns["crossing at"] = (point(step.crossing or ()) for step in steps)
    columns["weights inside"] = (point(step.weights) for step in steps)
    if steps:
        table(list(columns), zip(*columns.values()), left=[-3, -2, -1])
    if len(steps) < len(path.steps):
        say(f"... and {len(path.steps) - len(steps):,} more (--limit lists more).")


def _ends(path: ar.Path) -> list[str]:
    regions = path.start.region, (path.steps[-1] if path.steps else path.start).region
    texts = list(map(str, regions))
    if has_leaders(path):
        texts = short_orders(path.profile, [region.label for region in regions], 3 * WIDTH // 2)
    places = ["" if isinstance(path, Walk) else f" in region {r.letter}" for r in regions]
    return [f"{end}{place}: {text}" for end, place, text in zip(("Start", "End"), places, texts)]


def _print_changes_of_leader(path: ar.Path) -> None:
    """All of them, however few of the steps are listed."""
    if isinstance(path, Walk):  # it may have millions of steps, but no leader comes back
        turn = {leader: k for k, leader in enumerate(path.leaders)}
        changes = [
            bisect_left(path.steps, k, key=lambda step: turn[step.order[0]])
            for k in range(1, len(turn))
        ]
    else:
        firsts = pairwise(region.label[0] for region in path.regions)
        changes = [k for k, (before, after) in enumerate(firsts) if before != after]
    steps = {k + 1: path.steps[k] for k in changes}
    rows = [[k, step.region.label[0], point(step.crossing or ())] for k, step in steps.items()]
    if rows:
        table(["step", "new leader", "crossing at"], rows, left=[1, 2])


def _print_chances(chances: list[LeaderChance], samples: int) -> None:
    say("", f"The chance that each step's leader really is best, from {samples:,} draws:")
    rows = (
        (step, stop.leader, estimated_percent(stop.chance, stop.error))
        for step, stop in enumerate(chances)
    )
    table(["step", "leader", "chance ± standard error"], rows, left=[1])


def _change(args: argparse.Namespace, profile: ar.Profile) -> None:
    change = ar.smallest_change(
        profile,
        parse_weights(args.source, profile.criteria),
        resolve(args.put, profile.items, "item"),
        top=args.into_top,
        above=None if args.above is None else resolve(args.above, profile.items, "item"),
        **scope.weight_options(args, profile),
    )
    note_all(change.notes)
    if deliver(args, change):
        return
    if change.inside == change.weights:
        say("That holds already, with no change of weights.")
    else:
        place = point(change.weights)
        say(f"Move the weights by {change.distance:.4g}, to just past {place}.")
    order = listed(change.order, max(TEXT_LIMIT, args.into_top or 0))
    say(f"Order at {point(change.inside)}: {order}", "", *scale_lines(profile))
