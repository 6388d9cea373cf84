"""A decomposition, one region, and the regions nearest to a ranking, described."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from arrangement.analysis import Agreement
from arrangement.io.display.of_inputs import size_of
from arrangement.io.display.parts import (
    Column,
    Display,
    Members,
    Table,
    greatest_shares,
    limits_of,
    marked,
    terms_of,
    weights_text,
)
from arrangement.regions import (
    Decomposition,
    Partition,
    Rankings,
    Region,
    SomePositions,
    TopPartition,
    first_shares,
    letters_of,
)
from arrangement.support.facade import internal_of
from arrangement.support.short_rankings import Ranked
from arrangement.support.words import counted, percent


def label_cell(partition: Partition, region: int) -> Ranked | Members | str:
    """What is constant in a region."""
    if ranked := partition.offering(Rankings):
        return Ranked.of(partition.items, ranked.bulk_positions(np.array([region]))[0])
    if top := partition.offering(TopPartition):
        if not top.ordered:
            return Members(top.label(region))
        groups = top.table.group_of[top.tops[region]]
        places = np.where(np.diff(groups, prepend=-1), np.arange(1, len(groups) + 1), 0)
        return Ranked(top.label(region), np.maximum.accumulate(places).tolist())
    return partition.describe(region)


def region_label(region: Region) -> Ranked | Members | str:
    """Return what is constant in a region: a ranking, a set of items, or else a text."""
    return label_cell(internal_of(region.decomposition), region.id)


def headline(d: Decomposition) -> str:
    """Return how many outcomes a decomposition has, such as "7 rankings of 5 items"."""
    partition = internal_of(d)
    some = partition.offering(SomePositions)
    noun = "ranking" if partition.offering(Rankings) else partition.noun
    if top := some and some.followed_top():
        k, is_ordered = top
        noun = "possible winner" if k == 1 else f"top-{k} {'order' if is_ordered else 'set'}"
    of = counted(len(d.items), "item") if partition.origin is partition else "regions"
    text = f"{counted(len(d), noun)} of {of}"
    return f"Estimate: at least {text}" if d.is_estimate else text


def _regions_table(
    d: Decomposition, count: int, first: Callable[[int], Sequence[Region]], noun: str
) -> Table:
    partition = internal_of(d)

    def rows(most: int) -> Iterator[tuple[Any, ...]]:
        ids = [region.id for region in first(most)]
        for letter, i in zip(letters_of(partition, ids), ids):
            yield letter, i, partition.shares[i], label_cell(partition, i)

    share = Column(marked("share", d.is_estimate), "share")
    columns = [Column("letter"), Column("id", "value"), share]
    return Table([*columns, Column(partition.label_heading, "wide")], count, rows, noun)


def _winners(partition: Partition) -> dict[str, str]:
    if (shares := first_shares(partition, only_if_quick=True)) is not None:
        groups = partition.domain.table.group_of

        def with_twins(row: int) -> str:
            twins = np.flatnonzero(groups == groups[row]).tolist()
            more = f" = {len(twins) - 3:,} more" if len(twins) > 3 else ""
            return partition.chain(twins[:3]) + more

        label = "First, estimated" if partition.is_estimate else "First"
        return {label: greatest_shares(shares, with_twins)}
    if top := partition.offering(TopPartition):
        shares = top.top_shares(False)
        return {f"In the top {top.k}": greatest_shares(shares, partition.items.__getitem__)}
    if (some := partition.offering(SomePositions)) and (row := some.followed_item()) is not None:
        shares = some.position_shares(False)[0]
        return {f"Position of {partition.items[row]}": greatest_shares(shares, lambda k: k + 1)}
    return {}


def decomposition(d: Decomposition) -> Display:
    partition = internal_of(d)
    return Display(
        partition.title,
        f"{partition.size()}, from {size_of(d.profile)}",
        _regions_table(d, len(d), d.largest, partition.noun),
        _winners(partition) | limits_of(d.weight_set),
        terms_of(d.profile),
        d.notes,
    )


def region(found: Region) -> Display:
    d = found.decomposition
    partition, about = internal_of(d), "about " if d.is_estimate else ""
    return Display(
        f"Region {found.letter}",
        f"{about}{percent(d.shares[found.id], 3)} of the weights",
        _regions_table(d, 1, lambda _: [found], partition.noun),
        {"Weights inside": weights_text(d.criteria, found.weights)} | limits_of(d.weight_set),
        terms_of(d.profile),
        d.notes,
    )


def agreement(found: Agreement) -> Display:
    d, nearest = found.decomposition, found.nearest
    columns = [Column("swaps away", "number"), Column(marked("share", d.is_estimate), "share")]
    rows = [(k, found.shares[k]) for k in np.flatnonzero(found.shares).tolist()]
    bound = "at most " if found.is_estimate else ""
    return Display(
        "Agreement",
        f"the nearest weights are {bound}{counted(found.distance, 'swap')} from the ranking",
        Table.of(columns, rows, "distance"),
        {
            "Given": Ranked.of(d.items, found.positions),
            f"Nearest, region {nearest[0].letter}": label_cell(internal_of(d), nearest[0].id),
            **({"As near": counted(len(nearest) - 1, "more region")} if len(nearest) > 1 else {}),
            **limits_of(d.weight_set),
        },
        terms_of(d.profile),
        found.notes,
    )
