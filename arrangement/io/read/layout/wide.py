"""Tables of items by criteria: which column names the items, and which are criteria."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from arrangement.io.read.keywords import Options
from arrangement.io.read.layout.picking import (
    described,
    note_skipped,
    pick,
    pick_all,
    picked_criteria,
)
from arrangement.io.read.naming import folded, named, quoted, refusal, spans, tidy
from arrangement.io.read.stages import Column, Entries, Table
from arrangement.io.read.values.notation import is_attempted_number, is_quantity
from arrangement.io.read.values.numerals import whole_numbers
from arrangement.io.read.vocabulary import (
    ID_HEADING,
    INDEX_HEADING,
    NAME_HEADING,
    RANK_HEADING,
    SUMMARY_HEADING,
    SUMMARY_ROW,
)
from arrangement.remedies import Message, Option
from arrangement.support.words import counted

MOST_CRITERIA_UNASKED = 24


def wide_entries(table: Table, options: Options, notes: list[str]) -> Entries:
    columns = table.columns
    picked = pick_all(columns, options.criteria, "criteria") if options.criteria else []
    names = _name_column([column for column in columns if column not in picked], columns, options)
    if names in picked:
        raise refusal(
            "One column is given as both ",
            Option("items"),
            " and ",
            Option("criteria"),
            ". Pick two.",
        )
    criteria = picked or _numeric_columns(columns, names)
    if names is None:
        notes.append(
            Message("Items are numbered from 1; ", Option("items"), " picks a column of names.")
        )
    elif options.items is None and names is not columns[0]:
        notes.append(
            Message(f"Items are named by {described([names])}; ", Option("items"), " changes that.")
        )
    note_skipped(columns, [names, *criteria], notes)
    if names is None:
        return Entries(list(map(str, table.ordinals)), criteria, columns)
    if table.may_hold_totals:
        _require_one_block(table, criteria)
        _require_no_totals(table, names)
    items, kept = _distinct_names(names, table.rows, options, notes)
    if len(kept) < len(table.rows):
        narrowed = {column: _only(column, kept) for column in columns}
        criteria, columns = [narrowed[column] for column in criteria], list(narrowed.values())
    return Entries(items, criteria, columns)


def transposed_entries(table: Table, options: Options, notes: list[str]) -> Entries:
    """From a table with one column an item, and one row a criterion."""
    options.reject("a transposed table", "items")
    labels = next((column for column in table.columns if column.is_text), None)
    columns = [c for c in table.columns if c is not labels and (c.heading or any(c.cells))]
    if not columns:
        raise refusal("The table has no column for any item. Check ", Option("shape"), ".")

    def place(row: int, item: int) -> str:
        return columns[item].where(row)

    titles = [tidy(cell) for cell in labels.cells] if labels else [""] * len(table.rows)
    rows = zip(titles, table.ordinals, zip(*(column.cells for column in columns)))
    criteria = [
        Column(title or str(ordinal), k + 1, cells, partial(place, k), title)
        for k, (title, ordinal, cells) in enumerate(rows)
    ]
    heads = Column("item", 0, [c.name for c in columns], lambda k: f"Column {columns[k].number}")
    items, kept = _distinct_names(heads, [column.number for column in columns], options, notes)
    criteria = [_only(column, kept) for column in criteria]
    return Entries(items, picked_criteria(criteria, options.criteria, notes), criteria)


def _only(column: Column, kept: Sequence[int]) -> Column:
    dropped = [column.cells[k] for k in set(range(len(column.cells))) - set(kept)]
    return replace(
        column,
        cells=[column.cells[k] for k in kept],
        where=lambda index: column.where(kept[index]),
        unselected=[*column.unselected, *dropped],
    )


def _headed(pattern: re.Pattern[str]) -> Callable[[Column], bool]:
    return lambda column: bool(column.heading and pattern.fullmatch(folded(column.name)))


def _is_index(column: Column, columns: Sequence[Column]) -> bool:
    """Such as the first column that pandas and R write: distinct whole numbers with no name."""
    return (
        column is columns[0]
        and bool(INDEX_HEADING.fullmatch(folded(column.heading)))
        and any(other.heading for other in columns)
        and all(map(str.isdecimal, column.cells))
        and len(set(column.cells)) == len(column.cells)
    )


def _name_column(
    free: Sequence[Column], columns: Sequence[Column], options: Options
) -> Column | None:
    if options.items is not None:
        return None if options.items == "0" else pick(columns, options.items, "items")
    filled = [column for column in free if any(column.cells)]
    texts = [column for column in filled if column.is_text]
    labelled = list(filter(_headed(NAME_HEADING), filled))
    ids = [c for c in filled[:1] if _headed(ID_HEADING)(c) or _is_index(c, columns)]
    words = [column for column in texts if column.share(lambda cell: cell[0].isdigit()) < 1 / 2]
    codes = [
        column for column in texts if column is columns[0] or column.share(is_quantity) < 1 / 2
    ]
    ranked = [*labelled, *words, *codes, *ids]
    varied = (c for c in ranked if 2 * len(set(c.cells) - {""}) > len(c.cells))
    # Text that mostly repeats is a remark or a group, unless it stands where names do.
    in_place = (c for c in ranked if c in labelled or c is filled[0])
    return next(varied, None) or next(in_place, None)


def _numeric_columns(columns: Sequence[Column], names: Column | None) -> list[Column]:
    """All of them, unless some are unlikely to be meant as criteria."""
    free = [c for c in columns if c is not names and not _is_index(c, columns)]
    # A column of spoilt numbers should stop the run, rather than be skipped as text.
    numeric = [column for column in free if column.share(is_attempted_number) >= 1 / 4]
    if not numeric:
        raise refusal(
            f"No column holds numbers; the columns are {described(columns)}. Check ",
            Option("delimiter"),
            " and ",
            Option("header"),
            ". For lists of names, best first, give ",
            Option("shape", "orders"),
            ".",
        )
    if len(numeric) > MOST_CRITERIA_UNASKED:
        doubt = "which is more than are likely to be criteria"
    elif odd := _odd_ones(numeric):
        doubt = f"and {described(odd)} may be an id or a summary rather than a criterion"
    else:
        return numeric
    raise refusal(
        f"{len(numeric):,} of the columns hold numbers, {doubt}. Pick the criteria with ",
        Option("criteria"),
        f" from: {described(numeric, 70)}.",
    )


def _odd_ones(numeric: Sequence[Column]) -> list[Column]:
    odd = set(filter(_headed(ID_HEADING), numeric))
    odd.update(filter(_is_serial, numeric[:1]))
    if any(column.heading for column in numeric):
        odd.update(column for column in numeric if not column.heading)
    if len(numeric) > 3:
        odd.update(filter(_headed(SUMMARY_HEADING), numeric))
        ranks = [column for column in numeric if RANK_HEADING.search(folded(column.name))]
        odd.update(ranks if 2 * len(ranks) < len(numeric) else [])
    return [column for column in numeric if column in odd]


def _is_serial(column: Column) -> bool:
    """Such as 101, 102, 103 in the first column. From 1, it would be a ranking."""
    numbers = whole_numbers(column.sample)
    if column.number != 1 or len(numbers) < max(3, len(column.sample)) or numbers[0] == 1:
        return False
    return numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _require_no_totals(table: Table, names: Column) -> None:
    totals = [k for k, name in enumerate(names.cells) if SUMMARY_ROW.fullmatch(name.casefold())]
    if totals and len(totals) < len(table.rows):
        ends_table = totals[0] + len(totals) == len(table.rows)
        example = ",".join(spans(table.rows[: totals[0]])) if ends_table else None
        raise refusal(
            f"{names.cell(totals[0])}, which may be a summary rather than an item. Say which "
            "rows are items: ",
            Option("rows", example),
            ". To keep all, give 1-.",
        )


def _require_one_block(table: Table, criteria: Sequence[Column]) -> None:
    """A column that stops where a new block of rows starts shows that those are something else."""
    rows = table.rows
    for column in table.columns:
        if column in criteria or column.cells[-1] or not column.is_numeric:
            continue
        end = column.cells.index("")
        if 2 * end > len(rows) and rows[end] > rows[end - 1] + 1 and not any(column.cells[end:]):
            raise refusal(
                f"Column {described([column])} ends at row {rows[end - 1]}, so the rows below "
                "may be summaries rather than items. Say which rows are items: ",
                Option("rows", f"{rows[0]}-{rows[end - 1]}"),
                ". To keep all, give 1-.",
            )


def _distinct_names(
    column: Column, numbers: Sequence[int], options: Options, notes: list[str]
) -> tuple[list[str], Sequence[int]]:
    """The items' names, and the indexes of the cells that they come from."""
    names = list(map(tidy, column.cells))
    if "" in names:
        raise refusal(
            f"{column.cell(names.index(''))}, and an item needs a name. Fill it in, leave it "
            "out with ",
            Option("rows"),
            ", or number the items with ",
            Option("items", 0),
            ".",
        )
    times = Counter(names)
    repeated = [name for name, count in times.items() if count > 1]
    if not repeated:
        return names, range(len(names))
    if options.repeated == "first":
        first = {name: k for k, name in reversed(list(enumerate(names)))}
        notes.append(f"Skipped {counted(len(names) - len(first), 'repeat')} of {named(repeated)}.")
        return list(times), sorted(first.values())
    numbered = [f"{name} ({n})" if times[name] > 1 else name for name, n in zip(names, numbers)]
    if options.repeated == "number" and len(set(numbered)) == len(names):
        notes.append(f"Repeated names are told apart by their row: {named(repeated)}.")
        return numbered, range(len(names))
    first_use = names.index(repeated[0])
    raise refusal(
        f"The name {quoted(repeated[0])} is repeated. {column.where(first_use)} has it, "
        f"and {column.cell(names.index(repeated[0], first_use + 1))} too. Rename one, "
        "pick other names with ",
        Option("items"),
        ", or keep all with ",
        Option("repeated", "number"),
        " or one with 'first'. For one value a row, give ",
        Option("shape", "long"),
        ".",
    )
