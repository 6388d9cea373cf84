"""The options that choose which weights to study, and which kind of regions to find."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate, groupby, takewhile
from typing import Any

import arrangement as ar
from arrangement import regions
from arrangement.cli.options import add_option
from arrangement.cli.options import typed_values as typed
from arrangement.cli.options.checks import is_given, read_column, reject_options, require_named_file
from arrangement.cli.options.uncertainty import add_prior_option, prior_of
from arrangement.cli.printing import note, note_once
from arrangement.errors import InputError
from arrangement.profile import Name, Profile
from arrangement.support.words import resolve
from arrangement.weights import Domain

# Each flag that picks a kind of regions, with the others that it takes. The first one given counts.
_KINDS = {
    "--prior": ("--samples", "--seed", "--budget"),
    "--top": ("--ordered", "--max-regions"),
    "--item": ("--max-regions",),
    "--utility": ("--samples", "--seed", "--budget", "--max-regions"),
    "--samples": ("--seed", "--budget"),
    "--grid": ("--budget",),
}
KIND_FLAGS = (*_KINDS, "--budget")
REGION_FLAGS = (*KIND_FLAGS, "--ordered", "--seed", "--max-regions")

WINNERS_SECONDS = 30
SAMPLES = 20_000
"""The random weights that stand in for regions which are too many."""

_WEIGHTS_HELP = "the current weights of all criteria, for --vary: 6,4,2 or cost=6,safety=4,..."


def add_weight_options(parser: argparse.ArgumentParser, weights_help: str = _WEIGHTS_HELP) -> None:
    """Add the options that `weight_options` reads."""
    add = partial(add_option, parser.add_argument_group("which weights"))
    add("--weights W", weights_help)
    add(
        "--within RULE",
        'such as "cost <= 0.3", "cost = 2 * speed" or "A above B"; repeatable',
        action="append",
    )
    add("--vary A,B,C", "vary only these criteria; the rest keep their --weights")
    add("--p1 P", "the varying criteria's total weight (default: their current total)")


def add_kind_options(parser: argparse.ArgumentParser, with_prior: bool = True) -> None:
    """Add the options that choose the kind of regions, such as --top and --samples."""
    group = parser.add_argument_group("which regions (default: those of the full ranking)")
    add = partial(add_option, group)
    add("--top K", "only the regions of the best K items, which suits many items", type=int)
    add("--ordered", "with --top: tell the orders of the K apart")
    add("--item NAME", "the regions of one item's position")
    add("--samples N", "estimate the regions from N random weights", type=typed.count)
    if with_prior:
        add_prior_option(group)
    rare = parser.add_argument_group("less common: other regions")
    add = partial(add_option, rare)
    add("--seed S", "the seed of the samples (default: 0)", type=int)
    add("--grid N", "estimate from the weights that are multiples of 1/N", type=int)
    add(
        "--utility NAME[=MID,STEEP]",
        "count a criterion's weight through a sigmoid (default: the paper's 0.5,10)",
        action="append",
    )
    add(
        "--budget COLUMN=AMOUNT",
        "group the regions by what AMOUNT buys in ranked order, at the prices in COLUMN",
    )
    add_size_option(rare)


def add_size_option(parser: Any) -> None:
    add_option(
        parser,
        "--max-regions N",
        "refuse work past N regions (default: 25,000,000 for three criteria)",
        type=typed.count,
    )


def check_scope(args: argparse.Namespace, ignoring: Sequence[str] = ()) -> None:
    """Raise `InputError` if options for the regions conflict. Those in `ignoring` are exempt."""
    given = [flag for flag in REGION_FLAGS if is_given(args, flag) and flag not in ignoring]
    if kind := next((flag for flag in given if flag in _KINDS), None):
        allowed, reason = (kind, *_KINDS[kind]), f"with {kind}"
    else:
        allowed, reason = ("--budget", "--max-regions"), "to the full decomposition"
    reject_options(args, [flag for flag in given if flag not in allowed], reason)
    if kind == "--utility":
        reject_options(args, ["--vary"], "with --utility")
    if args.vary is None and "--weights" not in ignoring:
        reject_options(args, ["--weights"], "here without --vary")
    require_named_file(args, "--budget")


def weight_options(args: argparse.Namespace, profile: Profile) -> dict[str, Any]:
    """Return the library's `within` and `slice` arguments."""
    if args.vary is None:
        return {"within": args.within, "slice": None}
    weights = typed.current_weights(args.weights, profile)
    if weights is None:
        note_once(["The slice takes the current weights to be equal (--weights changes that)."])
    p1 = None if args.p1 is None else typed.parse_number(args.p1, "--p1")
    varying = typed.parse_criteria(args.vary, profile)
    return {"within": args.within, "slice": ar.Slice(varying, weights, p1)}


def check_scope_of_rankings(args: argparse.Namespace) -> None:
    """Do `check_scope`, and first refuse the kinds of regions that have no full rankings."""
    reject_options(args, ["--top", "--item", "--budget"], "here, where full rankings are needed")
    check_scope(args)


def prefer_leaders(args: argparse.Namespace, ends: Sequence[object]) -> None:
    """Set `args.top = 1` if an end of the path is an item, and the map of leaders is enough."""
    is_enough = all(typed.is_item(end) or typed.is_weights(end) for end in ends)
    needs_more = any(is_given(args, flag) for flag in (*KIND_FLAGS, "--in-top"))
    if any(map(typed.is_item, ends)) and is_enough and not needs_more:
        args.top = 1


def decomposition(args: argparse.Namespace, profile: Profile) -> ar.Decomposition:
    """Return the regions that the options ask for, and print their notes."""
    purchase = None if args.budget is None else _purchase(args, profile)
    d = _ungrouped(args, profile)
    if purchase:
        d = ar.group_regions(d, purchase)
    note_once(d.notes)
    return d


def decomposition_or_winners(args: argparse.Namespace, profile: Profile) -> ar.Decomposition:
    """Return the `decomposition`. If the default one is too large, return the winners' map."""
    try:
        return decomposition(args, profile)
    except ar.TooLargeError:
        if is_given(args, *REGION_FLAGS):
            raise
    weights = weight_options(args, profile)
    if (d := regions.quick_winners(Domain(profile, **weights), WINNERS_SECONDS)) is None:
        note(
            f"Finding even the winners exactly is too slow, so they are from {SAMPLES:,} random "
            f"weights, with standard errors of at most {50 / SAMPLES**0.5:.2f} points. For more, "
            "use --vary A,B,C or --samples N, or arrangement report."
        )
        return ar.estimate(profile, samples=SAMPLES, **weights)
    note_once(d.notes)
    more = "--vary A,B,C" if len(d.weight_set.axes) > 3 else "--within RULE"
    note(
        "The rankings are too many to map, so these are the exact winners. "
        f"For more, use --top K, --item NAME or {more}, or arrangement report."
    )
    return d


def _ungrouped(args: argparse.Namespace, profile: Profile) -> ar.Decomposition:
    weights = weight_options(args, profile)
    size = {"max_regions": args.max_regions}
    sampling = {"samples": args.samples, "seed": args.seed or 0}
    if is_given(args, "--prior"):
        return ar.estimate(profile, prior=prior_of(args, profile), **weights, **sampling)
    if args.top is not None:
        return ar.decompose_top(profile, args.top, ordered=args.ordered, **weights, **size)
    if args.item is not None:
        return ar.decompose_item(profile, typed.parse_item(args.item, profile), **weights, **size)
    if args.utility:
        utilities = {}
        for name, parameters in map(typed.split_utility, args.utility):
            if (criterion := resolve(name, profile.criteria, "criterion")) in utilities:
                raise InputError(f"{criterion!r} has two utilities. Give it one.")
            utilities[criterion] = ar.sigmoid(*parameters)
        d = ar.decompose_nonlinear(profile, utilities, within=args.within, **sampling, **size)
        if not d.is_estimate:
            reject_options(args, ["--samples", "--seed"], "to one utility, which needs no sampling")
        return d
    if args.samples is not None:
        return ar.estimate(profile, **weights, **sampling)
    if args.grid is not None:
        return ar.estimate(profile, grid=args.grid, **weights)
    return ar.decompose(profile, **weights, **size)


def _purchase(
    args: argparse.Namespace, profile: Profile
) -> Callable[[Sequence[Name]], tuple[Name, ...]]:
    """Return a function from an order to what --budget buys: the best items until it runs out."""
    column, budget = typed.split_budget(args.budget)
    excluded = [name for text in args.exclude or () for name in typed.split_list(text)]
    still_excluded = [name for name in excluded if column.casefold() not in name.casefold()]
    priced = read_column(args, column, lower=["all"], exclude=still_excluded or None)
    prices = {item: price for item, (price,) in zip(priced.items, priced.values)}
    if unpriced := [item for item in profile.items if item not in prices]:
        raise InputError(f"{unpriced[0]!r} has no price in {column!r}. Give every item one.")

    values = dict(zip(profile.items, profile.values))
    has_identical_items = len(set(values.values())) < len(values)
    if has_identical_items:
        note("Of identical items the cheapest is bought first, and at one price the first by name.")

    def bought(order: Sequence[Name]) -> tuple[Name, ...]:
        if has_identical_items:
            runs = (run for _, run in groupby(order, values.__getitem__))
            order = [i for run in runs for i in sorted(run, key=lambda i: (prices[i], str(i)))]
        spent = accumulate(prices[item] for item in order)
        affordable = sum(1 for _ in takewhile(lambda total: total <= budget, spent))
        return tuple(sorted(order[:affordable], key=profile.index))

    return bought
