"""Long tables, with one item, criterion and value a row."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from arrangement.io.read.ceilings import require_table_fits
from arrangement.io.read.doubts import Doubt
from arrangement.io.read.keywords import Options
from arrangement.io.read.layout.companions import find_companions
from arrangement.io.read.layout.picking import described, pick, pick_all, picked_criteria
from arrangement.io.read.layout.selection import require_one_group, with_levels
from arrangement.io.read.layout.spellings import one_spelling
from arrangement.io.read.layout.terms import holds_directions, is_headed_weights
from arrangement.io.read.naming import choice, folded, quoted, refusal, tidy
from arrangement.io.read.stages import Column, Entries, Table
from arrangement.io.read.values.directions import direction_under
from arrangement.io.read.vocabulary import (
    CRITERION_HEADING,
    NAME_HEADING,
    VALUE_HEADING,
)
from arrangement.remedies import Option
from arrangement.support.words import counted


def looks_long(table: Table) -> bool:
    """The headings say so, or two columns of names both repeat beside one of numbers."""
    columns = _filled(table)
    criterion = [c for c in columns if CRITERION_HEADING.fullmatch(folded(c.name)) and _repeats(c)]
    if criterion and any(VALUE_HEADING.fullmatch(folded(column.name)) for column in columns):
        return True
    texts = [column for column in columns if column.is_text]
    return len(columns) == 3 and len(texts) == 2 and all(map(_repeats, texts))


def long_entries(table: Table, options: Options, notes: list[str]) -> Entries:
    item_column, criterion_column, values = roles = _roles(table, options)
    notes.append(
        choice(f"The table is long, with items, criteria and values in {described(roles)}", "long")
    )
    extras = [column for column in _filled(table) if column not in roles]
    companions = {
        c: pair for c, pair in find_companions([values, *extras]).items() if pair[1] is values
    }
    weights = next(filter(is_headed_weights, extras), None)
    directions = next(filter(holds_directions, extras), None)
    if others := [column for column in extras if column not in (*companions, weights, directions)]:
        notes.append(f"Skipped {counted(len(others), 'column')}: {described(others)}.")
    items, criteria = _names(item_column), _names(criterion_column)
    criteria = _respelt(criteria, items, notes)
    items = _respelt(items, criteria, notes)
    if options.repeated != "first":
        require_one_group(table, list(zip(items, criteria)), others)
    rows = _rows_by_criterion(items, criteria, values, options, notes)
    everyone = list(dict.fromkeys(items))
    require_table_fits(len(everyone), len(rows))

    def place(source: Column, criterion: str, index: int) -> str:
        row = rows[criterion].get(everyone[index])
        return f"The value of {quoted(everyone[index])}" if row is None else source.where(row)

    def gathered(source: Column, criterion: str, number: int) -> Column:
        own = rows[criterion]
        cells = [source.cells[own[item]] if item in own else "" for item in everyone]
        heading = f"{criterion} {source.heading}"
        return Column(criterion, number, cells, partial(place, source, criterion), heading)

    def term(source: Column | None, criterion: str) -> str:
        """The cell that all the criterion's rows have, if there is one."""
        cells = {source.cells[row] for row in rows[criterion].values()} - {""} if source else set()
        return cells.pop() if len(cells) == 1 else ""

    columns = [
        replace(
            gathered(values, criterion, number),
            direction=direction_under(
                directions.name if directions else "", term(directions, criterion)
            ),
            weight=term(weights, criterion),
            companions=[
                (role, gathered(c, criterion, number)) for c, (role, _) in companions.items()
            ],
        )
        for number, criterion in enumerate(rows, 1)
    ]
    columns = with_levels(columns, options)
    return Entries(everyone, picked_criteria(columns, options, notes), columns)


def _filled(table: Table) -> list[Column]:
    return [column for column in table.columns if any(column.cells)]


def _repeats(column: Column) -> bool:
    return len(set(column.cells)) < len(column.cells)


def _roles(table: Table, options: Options) -> Sequence[Column]:
    """The columns of items, of criteria and of values."""
    if options.long:
        roles = pick_all(table.columns, options.long, "long")
    else:
        filled = _filled(table)
        headings = (NAME_HEADING, CRITERION_HEADING, VALUE_HEADING)
        known = [c for c in filled if any(word.fullmatch(folded(c.name)) for word in headings)]
        companions = find_companions(filled)
        plain = [
            c
            for c in filled
            if not (c in companions or is_headed_weights(c) or holds_directions(c))
        ]
        headed = [column for column in filled if column.heading]
        roles = next((three for three in (filled, headed, plain, known) if len(three) == 3), filled)
    if len(roles) != 3:
        raise refusal(
            "A long table has one column each of items, criteria and values. Pick the "
            "three, in that order, with ",
            Option("long"),
            f" from: {described(_filled(table), 30)}. If the table is not long, give ",
            Option("shape", "table"),
            ".",
        )
    if options.long:
        return roles
    given = None if options.items is None else pick(roles, options.items, "items")

    def value_merit(column: Column) -> tuple[bool, bool, bool, int]:
        is_named = bool(VALUE_HEADING.fullmatch(folded(column.name)))
        return column is not given, column.is_numeric, is_named, column.number

    def item_merit(column: Column) -> tuple[bool, bool, bool, int]:
        name = folded(column.name)
        by_heading = not CRITERION_HEADING.fullmatch(name), bool(NAME_HEADING.fullmatch(name))
        return column is given, *by_heading, len(set(column.cells))

    values = max(roles, key=value_merit)
    items, criteria = sorted((c for c in roles if c is not values), key=item_merit, reverse=True)
    return items, criteria, values


def _names(column: Column) -> list[str]:
    tidied = {cell: tidy(cell) for cell in set(column.cells)}
    names = [tidied[cell] for cell in column.cells]
    if "" in names:
        raise refusal(
            f"{column.cell(names.index(''))}, and a value needs both its item and its "
            "criterion. Fill it in, or leave it out with ",
            Option("rows"),
            ".",
        )
    return names


def _respelt(names: list[str], groups: list[str], notes: list[str]) -> list[str]:
    lists = defaultdict(list)
    for name, group in zip(names, groups):
        lists[group].append(name)
    usual = one_spelling(lists.values(), notes)
    return [usual[name] for name in names]


def _rows_by_criterion(
    items: list[str], criteria: list[str], values: Column, options: Options, notes: list[str]
) -> dict[str, dict[str, int]]:
    """For each criterion, the index of each item's value."""
    rows: dict[str, dict[str, int]] = defaultdict(dict)
    for row, (item, criterion) in enumerate(zip(items, criteria)):
        first = rows[criterion].setdefault(item, row)
        if first != row and options.repeated != "first":
            raise Doubt(
                f"{quoted(item)} has two values for {quoted(criterion)}. {values.cell(first)}. "
                f"{values.cell(row)}. Remove one, or give ",
                Option("repeated", "first"),
                ".",
                repeated="first",
            )
    if repeats := len(items) - sum(map(len, rows.values())):
        notes.append(f"Skipped {counted(repeats, 'repeat')} of an item and criterion.")
    return rows
