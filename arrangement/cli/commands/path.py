"""`arrangement path`: from one ranking to another, or to the nearest weights that reach a goal."""

from __future__ import annotations

import argparse
from functools import partial
from typing import Any

import arrangement as ar
from arrangement import analysis, io
from arrangement.cli.options import add_option, output, scope, uncertainty
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import is_given, read_input, reject_options
from arrangement.cli.options.reading import add_input_options
from arrangement.support.exact import fraction_text

EXAMPLE = "arrangement path examples/anne.csv --from 6,4,2 --to G"
LIMIT_HELP = "list N steps, or all (default: 10; all in JSON)"

_ROUTE_FLAGS = "--safest", "--never-first", "--in-top", "--count"


def register(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE --from END (--to END | --put ITEM) [options]"
    parser.epilog = "Exit status 1 means that there is no such path."
    add_input_options(parser)
    group = parser.add_argument_group("the path (default: fewest swaps, then changes of leader)")
    add = partial(add_option, group)
    goal = partial(add_option, group.add_mutually_exclusive_group(required=True))
    add(
        "--from END",
        'weights 6,4,2, the item that is first, an order "A>B>C", or a region\'s letter or id',
        dest="source",
        required=True,
    )
    goal("--to END", "the other end", dest="target")
    add("--safest", "the path that depends least on exact weights: it avoids small regions")
    add("--never-first A,B", "keep these items out of first place")
    add("--in-top ITEM=K", "keep ITEM in the top K; repeatable", action="append")
    add("--count", "also count the shortest paths")
    add("--straight", "walk the straight line between two weights; it needs no regions")
    goal("--put ITEM", "instead of --to: the least change of weights that puts ITEM first")
    add("--into-top K", "with --put: into the top K", type=int)
    add("--above OTHER", "with --put: above this item")
    uncertainty.add_value_options(parser, with_chances=True)
    scope.add_weight_options(parser)
    scope.add_kind_options(parser, with_prior=False)  # estimated regions have no neighbours
    output.add_output_options(parser, limit_help=LIMIT_HELP)


def run(args: argparse.Namespace) -> None:
    _check_options(args)
    profile = read_input(args)
    if args.put is not None:
        _smallest_change(args, profile)
        return
    simulation = _simulation(args, profile) if uncertainty.wants_chances(args) else None
    path, path_count = _find_path(args, profile)
    if output.wants_text(args):
        output.deliver(args, path, profile, shortest_paths=path_count, draws=simulation)
        return
    reply = io.Reply(io.document(path, args.limit))
    if path_count is not None:
        reply["shortest_paths"] = fraction_text(path_count)
    if simulation:
        stops = range(1 + len(range(len(path.steps))[: args.limit]))
        chances = simulation.along(path, stops)
        reply["leader_chances"] = {
            "is_estimate": True,
            "samples": simulation.samples,
            "seed": simulation.seed,
            "assumptions": simulation.values.assumptions,
            "weights": [list(map(float, at)) for at in analysis.stop_weights(path, stops)],
            "start": chances[0],
            "steps": chances[1:],
        }
    output.export(args, reply, profile)


def _check_options(args: argparse.Namespace) -> None:
    for_draws = uncertainty.DRAW_FLAGS if uncertainty.wants_chances(args) else ()
    for_regions = [flag for flag in (*scope.REGION_FLAGS, *_ROUTE_FLAGS) if flag not in for_draws]
    if args.put is not None:
        for_steps = "--straight", "--limit", "--chances", "--draws"
        reject_options(args, [*for_regions, *for_steps], "with --put")
    else:
        reject_options(args, ["--into-top", "--above"], "without --put")
    if args.straight:
        reject_options(args, for_regions, "with --straight")
    scope.check_scope(args, ignoring=for_draws)
    typed.check_ends(
        args.source, args.target, must_be_weights=is_given(args, "--straight", "--put")
    )


def _simulation(args: argparse.Namespace, profile: ar.Profile) -> analysis.Simulation:
    """Return the simulation for --chances, and clear its --samples and --seed from `args`."""
    values = analysis.UncertainValues(profile, uncertainty.draws_of(args, profile))
    uncertainty.require_uncertainty(values)
    samples, seed = args.samples or analysis.DEFAULT_SAMPLES, args.seed or 0
    args.samples = args.seed = None
    return analysis.Simulation(values, samples, seed)


def _find_path(args: argparse.Namespace, profile: ar.Profile) -> tuple[ar.Path, int | None]:
    """Return the path, and with --count the number of shortest paths."""
    if args.straight:
        weights = (typed.parse_weights(end, profile) for end in (args.source, args.target))
        return ar.walk(profile, *weights, **scope.weight_options(args, profile)), None
    tops = map(typed.split_in_top, args.in_top or ())
    conditions: dict[str, Any] = {"in_top": {typed.parse_item(i, profile): k for i, k in tops}}
    if args.never_first is not None:
        conditions["never_first"] = typed.parse_items(args.never_first, profile)
    ends = typed.parse_end(args.source, profile), typed.parse_end(args.target, profile)
    scope.prefer_leaders(args, ends)
    d = scope.decomposition(args, profile)
    path = (ar.safest_path if args.safest else ar.shortest_path)(d, *ends, **conditions)
    return path, ar.count_shortest_paths(d, *ends, **conditions) if args.count else None


def _smallest_change(args: argparse.Namespace, profile: ar.Profile) -> None:
    change = ar.smallest_change(
        profile,
        typed.parse_weights(args.source, profile),
        typed.parse_item(args.put, profile),
        top=args.into_top,
        above=None if args.above is None else typed.parse_item(args.above, profile),
        **scope.weight_options(args, profile),
    )
    output.deliver(args, change, profile, max(output.TEXT_LIMIT, args.into_top or 0))
