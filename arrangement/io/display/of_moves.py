"""Moves of the weights, described: a path, the smallest change, and the margin before any."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from arrangement.analysis import Change, Path, Robustness, Step, Walk, has_leaders
from arrangement.io.display.cell_texts import number
from arrangement.io.display.of_regions import label_cell
from arrangement.io.display.parts import (
    Column,
    Display,
    Members,
    Table,
    limits_of,
    terms_of,
    weight_columns,
    weights_text,
)
from arrangement.regions import Pair, letters_of
from arrangement.support.facade import internal_of
from arrangement.support.short_rankings import Ranked
from arrangement.support.words import counted, listed

MOST_LEADERS = 12


def path(found: Path) -> Display:
    partition = internal_of(found.start.region.decomposition)

    def label(step: Step) -> Ranked | Members | str:
        return label_cell(partition, step.region.id)

    def rows(count: int) -> Iterator[tuple[Any, ...]]:
        steps = [found.start, *found.steps[: count - 1]][:count]
        if isinstance(found, Walk):
            places: Sequence[Any] = [0, *found.breakpoints[: count - 1]]
        else:
            places = letters_of(partition, [step.region.id for step in steps])
        for k, (step, place) in enumerate(zip(steps, places)):
            yield k, place, Members(_passes(step.swaps)), *step.weights, label(step)

    columns = [
        Column("step", "number"),
        Column("part of the way", "weight") if isinstance(found, Walk) else Column("letter"),
        Column("change", "wide"),
        *weight_columns(found.profile.criteria),
        Column("ranking", "wide", is_shown=False),
    ]
    facts: dict[str, Any] = {}
    if has_leaders(found):
        *earlier, last = map(str, found.leaders)
        if len(earlier) > MOST_LEADERS:
            earlier[MOST_LEADERS:] = [f"{len(earlier) - MOST_LEADERS:,} more"]
        facts["First"] = ", then ".join([*earlier, last]) if earlier else f"{last} all the way"
    for name, step in (("From", found.start), ("To", (found.steps or [found.start])[-1])):
        cell = label(step)
        facts[name] = listed(cell.items, 10) if isinstance(cell, Members) else cell
    return Display(
        type(found).__name__,
        f"{counted(len(found.steps), 'step')}, {counted(found.distance, 'swap')}",
        Table(columns, len(found.steps) + 1, rows, "step"),
        facts,
        terms_of(found.profile),
        found.notes,
    )


def _passes(swaps: Sequence[Pair]) -> list[str]:
    return [f"{rising} passes {passed}" for rising, passed in swaps]


def change(found: Change) -> Display:
    profile = found.profile
    columns = [
        Column("criterion"),
        Column("nearest weight", "share"),
        Column("just beyond", "weight"),
    ]
    rows = list(zip(profile.criteria, found.weights, found.inside))
    return Display(
        "Change",
        f"the weights move by {number(found.distance)}",
        Table.of(columns, rows, "weight"),
        {"Ranking just beyond": Ranked.of(profile.items, profile.positions(found.inside))}
        | limits_of(found.weight_set),
        terms_of(profile),
        found.notes,
    )


def robustness(found: Robustness) -> Display:
    profile, allowed = found.profile, found.weight_set
    facts: dict[str, Any] = {"Ranking": Ranked.of(profile.items, profile.positions(found.weights))}
    summary = "no allowed weights change the ranking"
    if found.nearest is not None:
        summary = f"the ranking changes at a distance of {number(found.distance)}"
        facts["Nearest change"] = listed([f"{a} ties with {b}" for a, b in found.pairs], 3)
        facts["At"] = weights_text(profile.criteria, found.nearest)
    columns = [
        *(Column("criterion"), Column("weight", "share")),
        *(Column("unchanged from", "weight"), Column("unchanged to", "weight")),
    ]
    weights = zip(allowed.axes, allowed.local(found.weights))
    rows = [(axis, weight * allowed.p1, *found.ranges[axis]) for axis, weight in weights]
    return Display(
        "Robustness",
        summary,
        Table.of(columns, rows, "weight"),
        facts | limits_of(allowed),
        terms_of(profile),
        found.notes,
    )
