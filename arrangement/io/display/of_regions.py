"""Descriptions of a profile, a weight set, a decomposition and its regions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import takewhile
from typing import Any, cast

import numpy as np

from arrangement.geometry import SHARE_ERROR
from arrangement.io.display.description import (
    LEADERS_ABOVE_TABLE,
    MOST_COMPARED,
    MOST_LEADERS,
    MOST_NAMES,
    Description,
    Fact,
    Field,
    Listing,
    View,
    estimated,
    largest_shares,
    more,
    named_weights,
    table_size,
)
from arrangement.profile import Profile, raw_values
from arrangement.regions import (
    Decomposition,
    Region,
    leader_shares,
    ranked_label,
    region_facts,
    samples_of,
    traits_of,
)
from arrangement.support.indexing import Lazy
from arrangement.support.short_rankings import Ranked, short_rankings
from arrangement.support.text import printable, width_of
from arrangement.support.words import counted, joined, letters, listed, percent, point
from arrangement.weights import WeightSet, identical_groups

LONG_SET = 50
"""Once a set of items takes more columns than this, what all the sets share is said only once."""


def describe_profile(profile: Profile, view: View) -> Description:
    """List the values as they were given, before direction and scaling."""
    items = profile.items[: view.limit]
    columns = [raw_values(profile, j, len(items)) for j in range(len(profile.criteria))]
    rows = list(zip(items, *(map(_int_if_whole, column) for column in columns)))
    heading = "item"
    while heading in profile.criteria:
        heading += " name"
    fields = [Field(heading), *(Field(name, "value") for name in profile.criteria)]
    table = Listing(fields, rows, rest=more(len(profile.items), len(rows), "item"))
    return Description(table_size(profile), [], [table])


def _int_if_whole(value: Fraction | None) -> Fraction | int | None:
    return int(value) if value is not None and value.denominator == 1 else value


def describe_weight_set(weights: WeightSet, view: View) -> Description:
    rows: list[tuple[Any, ...]] = [(axis, "varies", None) for axis in weights.axes]
    rows += [(name, "fixed", weight) for name, weight in weights.fixed.items()]
    fixed_at = Field("fixed at", "percent", is_shown=bool(weights.fixed))
    fields = [Field("criterion"), Field("weight"), fixed_at]
    return Description(
        f"{counted(len(weights.axes), 'varying weight')}, {len(weights.fixed):,} fixed",
        [Fact("Within", "; ".join(weights.constraints))] if weights.constraints else [],
        [Listing(fields, rows[: view.limit], rest=more(len(rows), view.limit, "weight"))],
    )


def outcome_count(d: Decomposition) -> str:
    """Return how many outcomes a decomposition has, such as "7 rankings" or "at least 2 groups"."""
    traits = traits_of(d)
    noun = "ranking" if traits.has_rankings else traits.noun
    if top := traits.top:
        kind = "order" if top.ordered else "set"
        noun = "possible winner" if top.k == 1 else f"top-{top.k} {kind}"
    return f"{'at least ' if d.is_estimate else ''}{counted(len(d), noun)}"


def headline(d: Decomposition) -> str:
    """Return a decomposition in a few words, such as "7 rankings of 5 items"."""
    whole = "regions" if traits_of(d).is_grouped else counted(len(d.items), "item")
    return f"{'Estimate: ' if d.is_estimate else ''}{outcome_count(d)} of {whole}"


def headline_with_ties(d: Decomposition) -> str:
    """Return the headline, and for a full arrangement the number of its tie lines."""
    if (lines := traits_of(d).line_count) is None:
        return headline(d)
    shape = {2: "point", 3: "line"}.get(len(d.weight_set.axes), "plane")
    return f"{headline(d)} (one region each, {counted(lines, f'tie {shape}')})"


def describe_decomposition(
    d: Decomposition, view: View, label_heading: str = "", robust: Sequence[Any] | None = None
) -> Description:
    """List the largest regions. `robust` has what `most_robust_weights` gives for each of them."""
    regions, traits = d.largest(view.limit), traits_of(d)
    columns = _share_columns(d, regions, view)
    if robust is not None:
        columns = {
            Field("most robust weights"): [point(weights) for weights, _ in robust],
            Field("distance to another region", "number"): [distance for _, distance in robust],
        }
    lettered = {letters(number): region for number, region in enumerate(regions, 1)}
    table = regions_table(d, lettered, view, columns, label_heading)
    if len(regions) < len(d):
        rest = d.shares.sum() - sum(d.shares[region.id] for region in regions)
        table.rest = f"{more(len(d), len(regions), traits.noun)}, with {percent(max(rest, 0))}"
        drawn = samples_of(d)
        if drawn and regions and d.shares[regions[-1].id] * len(drawn.points) < 1.5:
            once = "Those that were seen only once are examples, and need not be the largest."
            table.caption = f"{table.caption} {once}".lstrip()
    return Description(headline_with_ties(d), _winners(d, view), [table], traits.title)


def _share_columns(d: Decomposition, regions: Sequence[Region], view: View) -> dict[Field, Any]:
    """Return the exact shares if all are short, or the confidence intervals of sampled ones."""
    if view.is_brief or not regions:
        return {}
    if d.exact:
        # A long share can take a second, so none is computed after the first.
        shares = (cast(Fraction, region.share) for region in regions)
        short = list(map(str, takewhile(lambda share: share.denominator < 10**12, shares)))
        return {Field("exactly", "number"): short} if len(short) == len(regions) else {}
    if "interval" not in region_facts(regions[0]):
        return {}
    heading = f"{traits_of(d).details['confidence']:.0%} interval"
    intervals = (map(percent, region_facts(region)["interval"]) for region in regions)
    return {Field(heading, "number"): [" to ".join(ends) for ends in intervals]}


def _winners(d: Decomposition, view: View) -> list[Fact]:
    """Return who is first, or failing that who is in the top or where the one item stands."""
    traits = traits_of(d)
    if (shares := leader_shares(d, only_if_quick=view.is_brief)) is not None:
        groups = identical_groups(d.weight_set)

        def with_identical_items(row: int) -> str:
            names = [d.items[other] for other in np.flatnonzero(groups == groups[row])]
            others = [f"{len(names) - 4:,} more"] if len(names) > 4 else []
            return joined([*names[:4], *others], " = ")

        most = LEADERS_ABOVE_TABLE if traits.top and traits.top.k == 1 else MOST_LEADERS
        label = "First, estimated" if d.is_estimate else "First"
        names = Lazy(len(d.items), with_identical_items)
        return [Fact(label, largest_shares(names, shares, most))]
    if traits.top:
        shares = cast(Any, d).top_shares()
        return [Fact(f"In the top {traits.top.k}", largest_shares(d.items, shares))]
    if traits.item is not None:
        shares = np.bincount(d.item_positions(traits.item), d.shares)
        return [Fact(f"Position of {traits.item}", largest_shares(range(len(shares)), shares))]
    return []


def describe_region(region: Region, view: View) -> Description:
    d, letter = region.decomposition, region.letter
    return Description(
        f"{'about ' if d.is_estimate else ''}{percent(d.shares[region.id])} of the weights",
        [Fact("Weights inside", named_weights(dict(zip(d.criteria, region.weights))))],
        [regions_table(d, {letter: region}, view, {})],
        f"Region {letter}",
    )


def regions_table(
    d: Decomposition,
    lettered: Mapping[str, Region],
    view: View,
    columns: Mapping[Field, Any],
    heading: str = "",
) -> Listing:
    """Return a row for each region: its letter, id and share, then `columns`, then its label."""
    regions = list(lettered.values())
    ids = [region.id for region in regions]
    shares = d.shares[ids] if view.is_brief else list(map(_printed_share, regions))
    labels = [region_label(region) for region in regions]
    heading = heading or traits_of(d).label_heading
    caption = ""
    if shared := _shared_items(regions, labels):
        caption = f"In each of these: {listed(list(shared), MOST_NAMES)}."
        heading += ", besides those"
        own = ([item for item in region.label if item not in shared] for region in regions)
        labels = [joined(items) or "nothing" for items in own]
    columns = {
        Field("region"): list(lettered),
        Field("id", "value", is_shown=view.is_brief): ids,
        Field(estimated("share", d.is_estimate), "share"): shares,
        **columns,
        Field(heading): labels,
    }
    return Listing(list(columns), list(zip(*columns.values())), caption)


def _printed_share(region: Region) -> Fraction | float:
    """Return the float share, or the exact but slow one if the error could change the digits."""
    share = region.decomposition.shares.item(region.id)
    is_settled = percent(share - SHARE_ERROR) == percent(share + SHARE_ERROR)
    return share if is_settled else region.share


def _shared_items(regions: Sequence[Region], labels: Sequence[Ranked | str]) -> dict[Any, None]:
    """Return the items that are in every label, in order, if the labels are long sets of items."""
    if not 1 < len(regions) <= MOST_COMPARED or not all(map(_is_set, regions)):
        return {}
    if max(width_of(str(label)) for label in labels) <= LONG_SET:
        return {}
    counts = Counter(item for region in regions for item in set(region.label))
    return dict.fromkeys(item for item in regions[0].label if counts[item] == len(regions))


def _is_set(region: Region) -> bool:
    return not traits_of(region.decomposition).has_leaders and isinstance(region.label, tuple)


def region_label(region: Region) -> Ranked | str:
    """Return what is constant in a region: a ranking or an ordered top, or else a text."""
    ranking = ranked_label(region)
    return Ranked(*ranking) if ranking else str(region) or "nothing"


def short_label(region: Region, width: int) -> str:
    """Return a region's label. A long one keeps what tells it from the largest regions."""
    label = region_label(region)
    whole = printable(label)
    if width_of(whole) <= width:
        return whole
    others = [other for other in region.decomposition.largest(6) if other != region]
    if isinstance(label, Ranked):
        return short_rankings([label, *(cast(Ranked, region_label(r)) for r in others)], width)[0]
    if not _is_set(region):
        return whole
    counts = Counter(item for other in others if _is_set(other) for item in other.label)
    rarest = [printable(item) for item in sorted(region.label, key=counts.__getitem__)]
    count = 1
    while count < len(rarest) and width_of(listed(rarest, count + 1)) <= width:
        count += 1
    return listed(rarest, count)
