"""Tables with one column an item and one row a criterion, turned the usual way round."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import filterfalse

from arrangement.io.read.doubts import Doubt
from arrangement.io.read.keywords import Options
from arrangement.io.read.layout.picking import described, split_picks
from arrangement.io.read.layout.terms import holds_directions, is_headed_weights
from arrangement.io.read.layout.wide import is_index
from arrangement.io.read.naming import bare, folded, quoted, refusal, tidy
from arrangement.io.read.patterns import lazy_pattern
from arrangement.io.read.stages import Column, Table
from arrangement.io.read.values.directions import direction_asked, direction_under, sum_to_whole
from arrangement.io.read.values.notation import is_quantity
from arrangement.io.read.values.numerals import loose_numbers, median
from arrangement.io.read.vocabulary import (
    CRITERION_HEADING,
    DIRECTION_NAME,
    SURE_CRITERION_HEADING,
    WEIGHT_NAME,
)
from arrangement.remedies import Message, Option
from arrangement.support.words import counted

_SURELY_UP = lazy_pattern(r"max|benefi|higher is|nutzen", re.IGNORECASE)
_MOST_CRITERIA = 200
"""A longer table is not suspected of being transposed."""


def looks_transposed(table: Table, options: Options, notes: list[str]) -> bool:
    """Its rows are called criteria, or have directions. Weights alone leave a doubt."""
    labels = _labels(table)
    if not labels or options.items or len(table.rows) > _MOST_CRITERIA or len(table.columns) < 3:
        return False
    picks = split_picks(options.named_in("criteria", "lower", "higher", "ranks"), labels.cells)
    headings = [folded(column.name) for column in table.columns]
    for part in map(folded, picks):  # the user has said where the criteria are
        if part in headings or not any(part in folded(cell) for cell in labels.cells):
            return False
    heading = bare(labels.name)
    weights = list(filter(is_headed_weights, table.columns))
    directions = list(filter(_has_an_upward_direction, table.columns))
    are_words = any(_SURELY_UP.match(cell) for c in directions for cell in c.sample)
    # A corner that says Criteria may as well head the row as the column.
    values = [
        c for c in table.columns[table.columns.index(labels) :] if c not in weights + directions
    ]
    scales = _scales_differ(values)
    are_shares = any(sum_to_whole(column.cells) for column in weights)
    has_term_rows = any(WEIGHT_NAME.fullmatch(bare(cell)) for cell in labels.cells) and not weights
    is_upright = scales == "by column" or (has_term_rows and scales != "by row")
    have_arrows = labels.share(lambda cell: "↑" in cell or "↓" in cell or "is better" in cell) > 0.5
    is_sure = are_words or (are_shares and CRITERION_HEADING.fullmatch(heading))
    if is_upright and not is_sure:
        return False
    is_called_so = bool(SURE_CRITERION_HEADING.fullmatch(heading))
    is_borne_out = weights or directions or scales == "by row" or heading.endswith(("on", "um"))
    if (is_called_so and is_borne_out) or are_words or (directions and weights):
        said = f"The rows are criteria, named by {described([labels])}; "
        notes.append(Message(said, Option("shape", "table"), " takes them as items."))
        return True
    signs = [
        is_called_so or heading in ("metric", "attribute", "benchmark"),
        are_shares or (weights and CRITERION_HEADING.fullmatch(heading)),
        any(DIRECTION_NAME.fullmatch(bare(c.name)) or direction_asked(c.name) for c in directions),
    ]
    if any(signs) or have_arrows:
        raise Doubt(
            f"The rows, such as {quoted(labels.cells[0])}, may be criteria rather than items. "
            "Give ",
            Option("shape", "transposed"),
            " if they are, or else ",
            Option("shape", "table"),
            ".",
            shape="transposed",
        )
    return False


def _scales_differ(columns: list[Column]) -> str | None:
    """Criteria often differ in size, and items seldom do: "by row", "by column" or None."""
    lines = [loose_numbers(column.cells) for column in columns if column.holds_quantities]

    def spread(lines: Iterable[Sequence[Decimal | None]]) -> float:
        sizes = [[abs(value) for value in line if value] for line in lines]
        middles = [median(own) for own in sizes if own]
        return float(max(middles) / min(middles)) if middles else 1

    by_column, by_row = spread(lines), spread(zip(*lines))
    if by_column > 3 * by_row:
        return "by column"
    return "by row" if by_row > 3 * by_column else None


def _has_an_upward_direction(column: Column) -> bool:
    """Some must point up. A column called Type with only 1, or B and C, may be anything."""
    cells = column.cells[:_MOST_CRITERIA]
    if set(map(folded, cells)) <= {"high", "low", "b", "c", "1"}:
        return False
    says_up = any(direction_under(column.name, cell) == "max" for cell in cells)
    return says_up and holds_directions(column)


def _labels(table: Table) -> Column | None:
    texts = [column for column in table.columns if column.is_text]
    headed = (c for c in texts if SURE_CRITERION_HEADING.fullmatch(bare(c.name)))
    return next(headed, None) or next(filterfalse(holds_directions, texts), None)


def turned(table: Table, notes: list[str]) -> Table:
    """Its first column names the items. The others are numbered as the rows were, from 1."""
    labels = _labels(table)
    columns = [c for c in table.columns if c is not labels and (c.heading or any(c.cells))]
    has_numbers = any(column.holds_quantities for column in columns)
    remarks = [
        column
        for column in columns
        if (has_numbers and column.sample and not column.share(is_quantity))
        or is_index(column, table.columns)
    ]
    remarks = list(filterfalse(holds_directions, remarks))
    columns = [column for column in columns if column not in remarks]
    if not columns:
        raise refusal("The table has no column for any item. Check ", Option("shape"), ".")
    if remarks:
        notes.append(f"Skipped {counted(len(remarks), 'column')}: {described(remarks)}.")

    def place(row: int, item: int) -> str:
        return columns[item].where(row)

    titles = [tidy(cell) for cell in labels.cells] if labels else [""] * len(table.rows)
    units = next(
        (c.cells for c in remarks if bare(c.name) in ("unit", "units")), [""] * len(titles)
    )
    rows = zip(titles, units, table.ordinals, zip(*(column.cells for column in columns)))
    criteria = [
        Column(title or str(ordinal), k + 1, cells, partial(place, k), title, unit=tidy(unit))
        for k, (title, unit, ordinal, cells) in enumerate(rows)
    ]
    numbers = [column.number for column in columns]
    heads = Column("item", 0, [c.name for c in columns], lambda k: f"Column {numbers[k]}")
    return replace(
        table, columns=[heads, *criteria], rows=numbers, ordinals=numbers, is_turned=True
    )
