"""The rows and columns that `where`, `exclude` and `levels` mean, in a table of any shape."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from decimal import Decimal

from arrangement.errors import InputError, unknown_name
from arrangement.io.read.doubts import Doubt
from arrangement.io.read.keywords import Options
from arrangement.io.read.layout.picking import described, handle, pick, split_picks
from arrangement.io.read.naming import bare, folded, named, quoted, refusal
from arrangement.io.read.stages import Column, Table
from arrangement.io.read.values.conversions import fits
from arrangement.io.read.vocabulary import ID_HEADING, YEAR
from arrangement.remedies import Option


def chosen_rows(table: Table, options: Options) -> Table:
    """The rows that have one of the wanted values in each column of `where`."""
    wanted = defaultdict(list)
    for text, value in options.where or ():
        wanted[pick(table.columns, text, "where")].append(value)
    kept: Sequence[int] = range(len(table.rows))
    for column, values in wanted.items():
        keys = {cell: _key(cell) for cell in dict.fromkeys(column.cells)}
        for value in values:
            if _key(value) not in keys.values():
                error = unknown_name(
                    f"row with the {quoted(column.name)}", value, map(folded, keys)
                )
                raise refusal(Option("where"), f": {error}")
        allowed = set(map(_key, values))
        kept = [k for k in kept if keys[column.cells[k]] in allowed]
    if not kept:
        raise refusal("No row meets every ", Option("where"), ". Leave one out.")
    return table.only(kept)


def _key(cell: str) -> Hashable:
    """2022 is 2022.0, and letter case does not matter."""
    return Decimal(cell) if re.fullmatch(r"-?\d{1,30}(\.\d{1,30})?", cell) else folded(cell)


def with_spent_excluded(chosen: Table, options: Options) -> Options:
    """A column that `where` has narrowed to one value tells nothing more."""
    columns = (pick(chosen.columns, text, "where") for text, _ in options.where or ())
    spent = [c for c in columns if len(set(c.cells)) == 1 and (c.is_numeric or c.cells[1:])]
    if not spent:
        return options
    return replace(options, exclude=(*(options.exclude or ()), handle(spent, chosen.columns)))


def without_columns(table: Table, options: Options) -> tuple[Table, Options]:
    """Where criteria are named in cells, `exclude` may mean those too, and is left with them."""
    if not options.exclude:
        return table, options
    cells = {
        cell for column in table.columns if column.is_text for cell in set(column.cells[:5000])
    }
    names = [column.name for column in table.columns]
    columns, criteria = [], []
    for part in split_picks(options.exclude, [*names, *cells]):
        try:
            column = pick(table.columns, part, "exclude")
        except InputError:
            criteria.append(part)
            continue
        if folded(part) != folded(column.name) and folded(part) in map(folded, cells):
            criteria.append(part)
        else:
            columns.append(column)
    kept = [column for column in table.columns if column not in columns]
    return replace(table, columns=kept), replace(options, exclude=tuple(criteria) or None)


def require_one_group(table: Table, keys: Sequence[Hashable], others: Sequence[Column]) -> None:
    """Keys that repeat often, because the table holds several years or groups."""
    groups = len(set(keys))
    if 4 * (len(keys) - groups) < len(keys):
        return
    for column in others:
        is_label = ID_HEADING.fullmatch(bare(column.name)) or column.share(_is_year) == 1
        times = Counter(column.cells)
        is_group = (is_label or not column.holds_quantities) and 2 * len(times) <= len(keys) + 1
        if is_group and len(set(zip(keys, column.cells))) > groups:
            value = max(times, key=lambda cell: (_is_year(cell) and int(cell[:4]), times[cell]))
            condition = f"{handle([column], table.columns)}={value}"
            raise Doubt(
                f"The items come again for each value in {described([column])}: {named(times)}. "
                "Pick one, as in ",
                Option("where", condition),
                ", or keep all with ",
                Option("repeated"),
                ".",
                where=condition,
            )


def _is_year(cell: str) -> bool:
    return bool(YEAR.fullmatch(cell))


def with_levels(columns: Sequence[Column], options: Options) -> list[Column]:
    """A scale that is given for one column overrules one that is for any."""
    scales = {}
    for text, words in sorted(options.levels or (), key=lambda scale: bool(scale[0])):
        if text:
            scales[pick(columns, text, "levels")] = words
            continue
        holders = [column for column in columns if fits(column, words) > 1 / 2]
        if not holders:
            raise refusal(Option("levels"), f": no column holds {named(words)}. Check the words.")
        for column in holders:
            if column not in scales or fits(column, words) > fits(column, scales[column]):
                scales[column] = words
    return [replace(c, levels=scales[c]) if c in scales else c for c in columns]
