"""The measures of items, of pairs and of a whole decomposition, described."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from arrangement.analysis import Measures, OptimalRankings, PairSplit, Rankability, Smaa
from arrangement.io.display.cell_texts import number
from arrangement.io.display.of_inputs import size_of
from arrangement.io.display.parts import (
    Column,
    Display,
    Table,
    greatest_shares,
    limits_of,
    marked,
    terms_of,
    weight_columns,
)
from arrangement.support.exact import Array
from arrangement.support.short_rankings import Ranked
from arrangement.support.words import counted, percent

RANKABILITY = {
    "rankings": "regions",
    "effective_rankings": "equal regions with the same entropy",
    "largest_share": "of the weights lie in the largest region",
    "contested_pairs": "pairs of items appear in both orders",
    "expected_distance": "swaps between two random rankings, on average",
    "greatest_distance": "swaps between the two farthest rankings",
    "entropy": "bits in the shares",
    "lines": "distinct tie lines",
    "most_rankings": "regions at most, with so many lines",
    "most_possible": "regions at most, for any table of this size",
}
LOWER_BOUNDS = "rankings", "contested_pairs", "greatest_distance"


def measures(found: Measures) -> Display:
    """A row for each item, the likeliest to be first at the top."""
    columns, values, keys = [Column("item")], [], []
    facts: dict[str, Any] = {}

    def add(heading: str, name: str, style: Any, cells: Array) -> None:
        columns.append(Column(marked(heading, name in found.estimated), style))
        values.append(cells)

    if found.position_shares is not None:
        firsts = found.position_shares[:, 0].astype(float)
        add("first", "position_shares", "share", firsts)
        keys.append(-firsts)
        if firsts.any():
            label = "First, estimated" if "position_shares" in found.estimated else "First"
            facts[label] = greatest_shares(firsts, found.items.__getitem__)
    if found.top_shares is not None:
        add("in the top", "top_shares", "share", found.top_shares)
        keys.append(-found.top_shares.astype(float))
    if found.expected_positions is not None:
        add("mean position", "expected_positions", "number", found.expected_positions)
        keys.append(found.expected_positions.astype(float))
    if found.position_ranges is not None:
        add("best", "position_ranges", "number", found.position_ranges[:, 0])
        add("worst", "position_ranges", "number", found.position_ranges[:, 1])
    order = np.lexsort([np.arange(len(found.items)), *reversed(keys)]).tolist()

    def rows(count: int) -> Iterator[list[Any]]:
        return ([found.items[i], *(cells.item(i) for cells in values)] for i in order[:count])

    if found.expected_ranking:
        label = marked("expected ranking", "expected_ranking" in found.estimated).capitalize()
        facts[label] = Ranked.of(found.items, found.expected_ranking.positions)
    if found.best_question and found.question_share is not None:
        better, worse = found.best_question
        share = percent(found.question_share, 3)
        facts["Most even pair"] = f"{better} beats {worse} at {share} of the weights"
    summary = size_of(found.weight_set.profile)
    return Display(
        "Measures",
        f"{_region_count(found.rankability)}, from {summary}" if found.rankability else summary,
        Table(columns, len(order), rows, "item"),
        facts | limits_of(found.weight_set),
        terms_of(found.weight_set.profile),
        found.notes,
    )


def _region_count(found: Rankability) -> str:
    return f"{'at least ' if found.is_estimate else ''}{counted(found.rankings, 'region')}"


def rankability(found: Rankability) -> Display:
    rows = []
    for name, meaning in RANKABILITY.items():
        if (value := getattr(found, name)) is not None:
            is_sampled = found.is_estimate and name != "most_possible"
            mark = " (lower bound)" if name in LOWER_BOUNDS else " (estimate)"
            rows.append((name, value, meaning + mark if is_sampled else meaning))
    columns = [Column("measure"), Column("value", "number"), Column("meaning", "wide")]
    table = Table.of(columns, rows, "measure")
    return Display("Rankability", _region_count(found), table, {}, found.terms, found.notes)


def pair_split(found: PairSplit) -> Display:
    rows = sorted(zip(found.items, found.shares), key=lambda row: -row[1])
    (better, share), (worse, _) = rows
    return Display(
        "PairSplit",
        f"{better} beats {worse} at {percent(share, 3)} of the weights",
        Table.of([Column("item"), Column("share", "share")], rows, "item"),
        limits_of(found.weight_set),
        terms_of(found.profile),
        found.notes,
    )


def smaa(found: Smaa) -> Display:
    profile, firsts = found.weight_set.profile, found.position_shares[:, 0]
    means = found.position_shares @ np.arange(1, len(found.items) + 1)
    order = np.lexsort([means, -firsts]).tolist()

    def rows(count: int) -> Iterator[tuple[Any, ...]]:
        for i in order[:count]:
            item, error = found.items[i], found.position_errors[i, 0]
            center = found.central_weights.get(item, [None] * len(profile.criteria))
            yield item, firsts[i], error, means[i], found.confidence_factors.get(item), *center

    columns = [
        *(Column("item"), Column("first", "share"), Column("standard error", "weight")),
        *(Column("mean position", "number"), Column("confidence", "weight")),
        *weight_columns(profile.criteria, "central"),
    ]
    assumed: dict[str, list[str]] = {}
    for criterion, words in found.assumptions.items():
        assumed.setdefault(words, []).append(str(criterion))
    return Display(
        "Smaa",
        f"estimated chances of {size_of(profile)}",
        Table(columns, len(order), rows, "item"),
        {"Chance of being first": greatest_shares(firsts, found.items.__getitem__)}
        | limits_of(found.weight_set),
        found.scales,
        [*(f"Assumed of {', '.join(of)}: {words}." for words, of in assumed.items()), *found.notes],
    )


def optimal_rankings(found: OptimalRankings) -> Display:
    def rows(count: int) -> Iterator[tuple[Any, ...]]:
        return ((order[0], Ranked.without_ties(order)) for order in islice(found, count))

    least, most = found.distance_bounds
    apart = counted(most, "swap") if least == most else f"{least:,} to {most:,} swaps"
    facts = {"Farthest apart": apart} if found.count > 1 else {}
    if found.k is not None:
        facts["Links to change for a perfect ranking"] = number(found.k)
    columns = [Column("leader", is_shown=False), Column("order, best first", "wide")]
    orders = "1 order" if found.count == 1 else f"{number(found.count)} orders"
    return Display(
        "OptimalRankings",
        f"{orders} of {counted(len(found.items), 'item')}, with the value {number(found.value)}",
        Table(columns, found.count, rows, "order"),
        facts,
        terms_of(found.profile),
        found.notes,
    )
