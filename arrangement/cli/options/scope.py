"""The options that choose which weights to study, and which kind of regions to find."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import Any

import arrangement as ar
from arrangement.cli.options.budget import what_it_buys
from arrangement.cli.options.typed_values import (
    current_weights,
    parse_criteria,
    parse_number,
    resolve,
)
from arrangement.cli.options.uncertainty import add_prior_option, prior_of
from arrangement.cli.options.unused import is_given, reject_options
from arrangement.cli.printing import note, note_all
from arrangement.errors import InputError
from arrangement.profile import Name, Profile

KIND_FLAGS = "--top", "--item", "--samples", "--grid", "--utility", "--budget", "--prior"

_WEIGHTS_HELP = "the current weights of all criteria, for --vary: 6,4,2 or cost=6,safety=4,..."


def add_weight_options(parser: argparse.ArgumentParser, weights_help: str = _WEIGHTS_HELP) -> None:
    add = parser.add_argument_group("which weights").add_argument
    add("--weights", metavar="W", help=weights_help)
    add(
        "--within",
        action="append",
        metavar="RULE",
        help='such as "cost <= 0.3", "cost = 2 * speed" or "A above B"; repeatable',
    )
    add("--vary", metavar="A,B,C", help="vary only these criteria; the rest keep their --weights")
    add(
        "--p1",
        metavar="P",
        help="the varying criteria's total weight (default: their current total)",
    )


def add_kind_options(parser: argparse.ArgumentParser, with_prior: bool = True) -> None:
    group = parser.add_argument_group("which regions (default: those of the full ranking)")
    add = group.add_argument
    add(
        "--top",
        type=int,
        metavar="K",
        help="the regions of the best K items, for any number of items",
    )
    add("--ordered", action="store_true", help="with --top: tell the orders of the K apart")
    add("--item", metavar="NAME", help="the regions of one item's position")
    add("--samples", type=whole, metavar="N", help="estimate from N random weights, for any size")
    if with_prior:
        add_prior_option(group)
    rare = parser.add_argument_group("less common: other regions")
    add = rare.add_argument
    add("--seed", type=int, metavar="S", help="the seed of the samples (default: 0)")
    add("--grid", type=int, metavar="N", help="estimate from the weights that are multiples of 1/N")
    add(
        "--utility",
        action="append",
        metavar="NAME[=MID,STEEP]",
        help="count a criterion's weight through a sigmoid (default: the paper's 0.5,10)",
    )
    add(
        "--budget",
        metavar="COLUMN=AMOUNT",
        help="group the regions by what AMOUNT buys in ranked order, at the prices in COLUMN",
    )
    add_size_option(rare)


def add_size_option(parser: Any) -> None:
    parser.add_argument(
        "--max-regions",
        type=whole,
        metavar="N",
        help="refuse work past N regions (default: 25,000,000 for three criteria)",
    )


def whole(text: str) -> int:
    """A count, which may be typed as 50000000, 50,000,000 or 5e7."""
    value = parse_number(text.replace(",", ""), "A count")
    if value.denominator != 1:
        raise ValueError(text)
    return value.numerator


def weight_options(args: argparse.Namespace, profile: Profile) -> dict[str, Any]:
    """The `within` and `slice` arguments."""
    if args.vary is None:
        reject_options(args, ["--p1"], "without --vary")
        return {"within": args.within, "slice": None}
    weights = current_weights(args.weights, profile)
    if weights is None:
        note(
            "The slice takes all criteria as equally weighted at present (--weights changes that)."
        )
    p1 = None if args.p1 is None else parse_number(args.p1, "--p1")
    chosen = ar.Slice(parse_criteria(args.vary, profile), weights, p1)
    return {"within": args.within, "slice": chosen}


def reject_unused_weights(args: argparse.Namespace) -> None:
    if args.vary is None:
        reject_options(args, ["--weights"], "here without --vary")


def decomposition(args: argparse.Namespace, profile: Profile) -> ar.Decomposition:
    """The regions that the options ask for. What a reader should know goes to standard error."""
    buys = None if args.budget is None else what_it_buys(args, profile)
    d = _ungrouped(args, profile, weight_options(args, profile))
    if buys:
        d = ar.group_regions(d, buys)
    note_all(d.notes)
    return d


def _ungrouped(
    args: argparse.Namespace, profile: Profile, scope: dict[str, Any]
) -> ar.Decomposition:
    def only(*allowed: str) -> None:
        flags = (*KIND_FLAGS, "--ordered", "--seed", "--max-regions")
        reason = f"with {allowed[0]}" if is_given(args, allowed[0]) else "to the full decomposition"
        reject_options(args, [flag for flag in flags if flag not in allowed], reason)

    size, seed = {"max_regions": args.max_regions}, args.seed or 0
    if is_given(args, "--prior"):
        only("--prior", "--samples", "--seed", "--budget")
        prior = prior_of(args, profile)
        return ar.estimate(profile, samples=args.samples, seed=seed, prior=prior, **scope)
    if args.top is not None:
        only("--top", "--ordered", "--max-regions")
        return ar.decompose_top(profile, args.top, ordered=args.ordered, **scope, **size)
    if args.item is not None:
        only("--item", "--max-regions")
        return ar.decompose_item(
            profile, resolve(args.item, profile.items, "item"), **scope, **size
        )
    if args.utility:
        only("--utility", "--samples", "--seed", "--budget", "--max-regions")
        reject_options(args, ["--vary"], "with --utility")
        utilities = dict(_utility(text, profile) for text in args.utility)
        d = ar.decompose_nonlinear(
            profile, utilities, within=args.within, samples=args.samples, seed=seed, **size
        )
        if not d.is_estimate:
            reject_options(args, ["--samples", "--seed"], "to one utility, which needs no sampling")
        return d
    if args.samples is not None:
        only("--samples", "--seed", "--budget")
        return ar.estimate(profile, samples=args.samples, seed=seed, **scope)
    if args.grid is not None:
        only("--grid", "--budget")
        return ar.estimate(profile, grid=args.grid, **scope)
    only("--budget", "--max-regions")
    return ar.decompose(profile, **scope, **size)


def _utility(text: str, profile: Profile) -> tuple[Name, Callable[[Any], Any]]:
    name, _, shape = text.partition("=")
    numbers = shape.removeprefix("sigmoid").strip("() ")
    parameters = [float(parse_number(part, "--utility")) for part in numbers.split(",") if numbers]
    if len(parameters) > 2:
        raise InputError("--utility takes NAME, or NAME=MIDPOINT,STEEPNESS such as cost=0.5,10.")
    return resolve(name, profile.criteria, "criterion"), ar.sigmoid(*parameters)
