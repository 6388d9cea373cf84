"""Lists of names, best first, to columns of positions."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import dropwhile, pairwise, zip_longest

from arrangement.errors import InputError
from arrangement.io.read.ceilings import require_table_fits
from arrangement.io.read.doubts import Doubt
from arrangement.io.read.keywords import Options
from arrangement.io.read.layout.header import Header, first_full_row
from arrangement.io.read.layout.picking import described, note_skipped, pick_all, without_excluded
from arrangement.io.read.layout.spellings import one_spelling
from arrangement.io.read.naming import choice, folded, named, quoted, refusal, tidy
from arrangement.io.read.patterns import lazy_pattern
from arrangement.io.read.stages import Column, Entries, Grid, Row, Table
from arrangement.io.read.values.conversions import kind_of, likely_levels
from arrangement.io.read.values.notation import Typed, is_gap, is_word
from arrangement.io.read.values.numerals import whole_numbers
from arrangement.io.read.vocabulary import ID_HEADING, SUMMARY_HEADING
from arrangement.remedies import Option

Order = Sequence[Sequence[str]]
"""Groups of tied names, best first."""

NOT_FOR_ORDERS = ("items", "ranges", "repeated", "decimal", "levels")
_TIE_MARK = lazy_pattern(r" ?[=~,;/|&] ?")


def order_entries(
    orders: Sequence[tuple[str, Order]], items: Sequence[str] | None = None
) -> Entries:
    """Tied items take the best of their places. `items` may add some that no order lists."""
    positions = [_positions(name, order) for name, order in orders]
    everyone = list(items or dict.fromkeys(item for own in positions for item in own))
    if not everyone or not orders:
        raise InputError("The orders are empty. List at least one item.")
    require_table_fits(len(everyone), len(orders))
    columns = [
        Column(
            name,
            number,
            [own.get(item, "") for item in everyone],
            lambda index: f"The position of {quoted(everyone[index])}",
            heading=name,
            holds_positions=True,
        )
        for number, ((name, _), own) in enumerate(zip(orders, positions), 1)
    ]
    return Entries(everyone, columns, columns)


def _positions(criterion: str, order: Order) -> dict[str, str]:
    positions: dict[str, str] = {}
    for tied in order:
        place = Typed(len(positions) + 1)
        for item in tied:
            if item in positions:
                raise InputError(
                    f"{quoted(item)} is in the list {quoted(criterion)} twice, at positions "
                    f"{positions[item]} and {place}. List it once."
                )
            positions[item] = place
    return positions


def respelt(orders: Sequence[tuple[str, Order]], notes: list[str]) -> list[tuple[str, Order]]:
    usual = one_spelling(([x for tied in order for x in tied] for _, order in orders), notes)
    return [(name, [[usual[x] for x in tied] for tied in order]) for name, order in orders]


def looks_like_orders(sample: Sequence[Row], numeric: Sequence[int]) -> bool:
    """Columns of words share their names, beside at most a column that numbers the places."""
    columns = list(zip_longest(*sample, fillvalue=""))
    for j in numeric:
        is_in_place = j == 0 or any(SUMMARY_HEADING.fullmatch(folded(c)) for c in columns[j])
        if len(numeric) > 1 or not is_in_place or not _counts_places(columns[j]):
            return False
    # A list names nobody twice, and nobody is called High or Yes.
    words = [list(filter(is_word, cells[1:])) for cells in columns]
    graded = [
        own for own in words if len(set(own)) < len(own) or likely_levels(own) or kind_of(own)
    ]
    if 2 * len(graded) > len(list(filter(None, words))):
        return False
    return any(count > 1 for count in _lists_with_each_name(columns).values())


def _counts_places(cells: Iterable[str]) -> bool:
    places = whole_numbers(re.sub(r"(st|nd|rd|th|\.)$", "", cell) for cell in cells)
    steps = (b in (a, a + 1, k) for k, (a, b) in enumerate(pairwise(places), 2))
    return places[:1] in ([0], [1]) and all(steps)


def _name_keys(cells: Iterable[str]) -> set[str]:
    return {folded(part.strip("{}")) for c in cells if is_word(c) for part in _TIE_MARK.split(c)}


def _lists_with_each_name(columns: Iterable[Iterable[str]]) -> Counter[str]:
    return Counter(name for cells in columns for name in _name_keys(cells))


def orders_header(grid: Grid) -> Header:
    """The first row that reaches every list, unless its names come again as items."""
    first = first_full_row(grid).rows[0]
    rows = grid.rows[first:]
    times = Counter(name for row in rows for cell in row for name in _name_keys([cell]))

    def is_unique(row: Row) -> bool:
        return all(times[name] == 1 for name in _name_keys(row))

    has_words = any(map(is_word, rows[0]))
    if not has_words or not is_unique(rows[0]):
        return Header([], None, first)
    later = [times[name] > 1 for row in rows[2:] for name in _name_keys(row)]
    sizes = [sum(map(bool, row)) for row in rows[:2]]
    is_rival = len(rows) > 2 and sizes[1] >= sizes[0] and is_unique(rows[1])
    if is_rival and later and all(later):
        upper, lower = grid.numbers[first : first + 2]
        raise Doubt(
            f"Row {upper} or row {lower} could be the header. Say which: ",
            Option("header", upper),
            " or ",
            Option("header", lower),
            ".",
            header=lower,
        )
    return Header([first], first, first + 1)


def listed_entries(table: Table, options: Options, notes: list[str]) -> Entries:
    """From a table with one list a column."""
    options.reject("lists of names", *NOT_FOR_ORDERS)
    filled = [column for column in table.columns if any(column.cells)]
    places = next((column for column in filled if _numbers_the_places(column, filled)), None)
    lists = [column for column in filled if column is not places]
    if options.criteria:
        lists = pick_all(table.columns, options.criteria, "criteria")
    elif options.shape is None:
        lists = _without_remarks(lists)
    lists = without_excluded(lists, table.columns, options)
    notes.append(choice("Each column is a list of names, best first", "shape"))
    note_skipped(table.columns, [places, *lists], options, notes)

    entries = _unpadded(lists)
    known = Counter(key for names in entries for key in _certain_names(names))
    orders = [(c.name, _order(c, own, places, known, notes)) for c, own in zip(lists, entries)]
    made = order_entries(respelt(orders, notes))
    # Numbers and letters go on meaning the file's columns.
    renumbered = [replace(new, number=old.number) for new, old in zip(made.criteria, lists)]
    return Entries(made.items, renumbered, renumbered)


def _numbers_the_places(column: Column, columns: Sequence[Column]) -> bool:
    if not column.is_numeric or not _counts_places(column.cells):
        return False
    name = folded(column.name)
    is_labelled = ID_HEADING.fullmatch(name) or SUMMARY_HEADING.fullmatch(name)
    return bool(is_labelled) or all(other.is_text for other in columns if other is not column)


def _without_remarks(columns: Sequence[Column]) -> list[Column]:
    """A column that shares no name with the others is no list if it repeats itself."""
    times = _lists_with_each_name(column.cells for column in columns)
    strangers = [c for c in columns if all(times[name] == 1 for name in _name_keys(c.cells))]
    if doubtful := [c for c in strangers if len(set(c.sample)) == len(c.sample)]:
        raise refusal(
            f"The columns look like lists of names, but {described(doubtful)} shares no name "
            "with the others. Pick the lists with ",
            Option("criteria"),
            ". If it names the items and the other columns grade them, list the grades in ",
            Option("levels"),
            ", lowest first.",
        )
    return [column for column in columns if column not in strangers]


def _unpadded(lists: Sequence[Column]) -> list[list[str]]:
    """Each list without the gaps at its end. NA is a name if any list goes on after it."""
    entries = [list(map(tidy, column.cells)) for column in lists]
    inner = {name for names in entries for name in dropwhile(is_gap, reversed(names))}

    def is_padding(name: str) -> bool:
        return is_gap(name) and not (name.isalpha() and name in inner)

    return [list(dropwhile(is_padding, reversed(names)))[::-1] for names in entries]


def _order(
    column: Column, names: list[str], places: Column | None, known: Counter[str], notes: list[str]
) -> Order:
    order: list[list[str]] = []
    own, count, ties = _certain_names(names), 0, []
    for row, name in enumerate(names):
        if is_gap(name) and not any(map(str.isalpha, name)):
            if count <= row:  # no tie above accounts for the gap
                raise InputError(
                    f"{column.cell(row)}, but the list goes on below. Close the gap, or write a "
                    "tie in one cell, as in A = B."
                )
            continue
        tied = _marked_tie(name)
        parts = [part for part in _TIE_MARK.split(name) if part]
        if len(tied) == 1 and len(parts) > 1:  # "A, B" is a tie if other lists have A and B
            found = [part.casefold() in known and part.casefold() not in own for part in parts]
            if any(found) and not all(found) and known[name.casefold()] == 1:
                raise InputError(
                    f"{column.cell(row)}, which could be one name or a tie. Write a tie as "
                    "A = B, and one name without its punctuation."
                )
            tied = parts if all(found) else tied
        if len(tied) > 1:
            ties.append(name)
        if order and places and places.cells[row] in ("", places.cells[row - 1]):
            order[-1] += tied
        else:
            order.append(tied)
        count += len(tied)
    if ties:
        notes.append(f"{quoted(column.name)} has ties: {named(ties)}.")
    return order


def _certain_names(cells: Iterable[str]) -> set[str]:
    return {name.casefold() for cell in cells for name in _marked_tie(cell)}


def _marked_tie(cell: str) -> list[str]:
    """The names in a cell, where only braces and = mark a tie."""
    is_set = cell.startswith("{") and cell.endswith("}")
    parts = _TIE_MARK.split(cell[1:-1]) if is_set else cell.split("=")
    return [part.strip() for part in parts if part.strip()]
