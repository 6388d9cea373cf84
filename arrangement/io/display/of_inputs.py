"""A profile and a weight set, described."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from arrangement.io.display.parts import Column, Display, Table, terms_of
from arrangement.profile import Profile
from arrangement.support.facade import internal_of
from arrangement.support.words import counted
from arrangement.weights import WeightSet


def size_of(found: Profile) -> str:
    count = len(found.criteria)
    criteria = "1 criterion" if count == 1 else f"{count:,} criteria"
    return f"{counted(len(found.items), 'item')} by {criteria}"


def profile(found: Profile) -> Display:
    """The values as they were given, before direction and scaling."""

    def rows(count: int) -> Iterator[tuple[Any, ...]]:
        columns = (internal_of(found).raw_values(j, count) for j in range(len(found.criteria)))
        return zip(found.items[:count], *(map(_whole_if_it_is, column) for column in columns))

    heading = "item"
    while heading in found.criteria:
        heading += " name"
    columns = [Column(heading), *(Column(name, "value") for name in found.criteria)]
    table = Table(columns, len(found.items), rows, "item")
    return Display("Profile", size_of(found), table, terms=terms_of(found), notes=found.notes)


def _whole_if_it_is(value: Fraction | None) -> Fraction | int | None:
    return int(value) if value is not None and value.denominator == 1 else value


def weight_set(found: WeightSet) -> Display:
    rows: list[tuple[Any, ...]] = [(axis, "varies", None) for axis in found.axes]
    rows += [(name, "fixed", weight) for name, weight in found.fixed.items()]
    columns = [
        Column("criterion"),
        Column("weight"),
        Column("fixed at", "weight", bool(found.fixed)),
    ]
    return Display(
        "WeightSet",
        f"{counted(len(found.axes), 'varying weight')}, {len(found.fixed):,} fixed",
        Table.of(columns, rows, "weight"),
        {"Within": "; ".join(found.constraints)} if found.constraints else {},
        terms_of(found.profile),
    )
