"""Regions on the terminal: each by its letter, and by what tells it from the others."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from arrangement.cli.phrases import names
from arrangement.cli.printing import say
from arrangement.cli.tables import room_beside, table
from arrangement.profile import Name, Profile
from arrangement.regions import Decomposition, Leaders, Region, first_shares
from arrangement.support.facade import internal_of
from arrangement.support.short_rankings import Ranked, short_rankings
from arrangement.support.text import width_of
from arrangement.support.words import listed, percent

MOST_LEADERS = 6
MOST_NAMES = 24
MOST_COMPARED = 100  # a longer list has whole labels, as each would be held against all the others


def print_leaders(d: Decomposition) -> None:
    """Who is first, and at what share of the weights."""
    if (by_item := first_shares(internal_of(d))) is None:
        return
    scores = internal_of(d.profile).table
    shares = np.bincount(scores.group_of[: len(by_item)], by_item)
    groups = np.argsort(-shares, kind="stable")[: np.count_nonzero(shares)]
    rows = [
        [percent(shares[g]), names((d.items[row] for row in scores.groups[g]), " = ")]
        for g in groups[:MOST_LEADERS]
    ]
    if len(rest := groups[MOST_LEADERS:]):
        rows.append([percent(shares[rest].sum()), f"({len(rest):,} more; --top 1 lists them)"])
    table(["estimated share" if d.is_estimate else "share", "first place"], rows, left=[1])


def print_regions(
    d: Decomposition, regions: Sequence[Region], columns: dict[str, list[object]], heading: str
) -> None:
    """A row for each region: the given columns, then its label under `heading`."""
    room, labels = room_beside(columns), [region.label for region in regions]
    texts = [str(region) or "nothing" for region in regions]
    is_long = len(regions) <= MOST_COMPARED and any(width_of(text) > room for text in texts)
    if is_long and internal_of(d).offering(Leaders):
        texts = short_orders(d.profile, labels, 3 * room // 2)
    elif is_long and all(isinstance(label, tuple) for label in labels):
        shared = set(labels[0]).intersection(*labels) if len(labels) > 1 else set()
        if shared:
            common = [item for item in labels[0] if item in shared]
            say("", f"In each of these: {listed(common, MOST_NAMES)}.")
            heading += ", besides those"
        rests = ([item for item in label if item not in shared] for label in labels)
        texts = [names(rest) or "nothing" for rest in rests]
    left = [j for j, name in enumerate(columns) if name.startswith(("region", "weights"))]
    table([*columns, heading], zip(*columns.values(), texts), left=[*left, -1])


def short_orders(profile: Profile, orders: Sequence[Sequence[Name]], width: int) -> list[str]:
    """Each order in about `width` columns, with = between identical items."""
    group = dict(zip(profile.items, internal_of(profile).table.group_of.tolist()))

    def ranked(order: Sequence[Name]) -> Ranked:
        groups = [group[item] for item in order]
        return Ranked(order, [groups.index(own) + 1 for own in groups])

    return short_rankings(list(map(ranked, orders)), width)
