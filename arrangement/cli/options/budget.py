"""The command's way to group regions: by what a budget buys."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from itertools import accumulate, groupby, takewhile

from arrangement.cli.options.reading import load_profile
from arrangement.cli.options.typed_values import parse_number, split_list
from arrangement.cli.printing import note
from arrangement.errors import InputError
from arrangement.profile import Name, Profile


def what_it_buys(
    args: argparse.Namespace, profile: Profile
) -> Callable[[Sequence[Name]], tuple[Name, ...]]:
    """From an order to the items bought, best first, until the next one costs too much."""
    column, equals, amount = args.budget.rpartition("=")
    if not equals:
        raise InputError("--budget takes a column of prices and an amount, such as price=1000.")
    if args.file == "-":
        raise InputError("--budget reads the file twice, which standard input cannot. Name a file.")
    as_typed = {"criteria": [column], "lower": ["all"], "normalize": "none"}
    excluded = [name for text in args.exclude or () for name in split_list(text)]
    others = [name for name in excluded if column.casefold() not in name.casefold()]
    cleared = {"higher": None, "ranks": None, "exclude": others or None}
    priced = load_profile(argparse.Namespace(**vars(args) | as_typed | cleared))
    prices = {item: price for item, (price,) in zip(priced.items, priced.values)}
    if unpriced := [item for item in profile.items if item not in prices]:
        raise InputError(f"{unpriced[0]!r} has no price in {column!r}. Give every item one.")
    budget = parse_number(amount, "The budget")

    values = dict(zip(profile.items, profile.values))
    has_twins = len(set(values.values())) < len(values)
    if has_twins:
        note("Of identical items the cheapest is bought first, and at one price the first by name.")

    def bought(order: Sequence[Name]) -> tuple[Name, ...]:
        if has_twins:
            runs = (run for _, run in groupby(order, values.__getitem__))
            order = [i for run in runs for i in sorted(run, key=lambda i: (prices[i], str(i)))]
        spent = accumulate(prices[item] for item in order)
        affordable = sum(1 for _ in takewhile(lambda total: total <= budget, spent))
        return tuple(sorted(order[:affordable], key=profile.index))

    return bought
