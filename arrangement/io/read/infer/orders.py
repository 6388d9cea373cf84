"""Lists of names, best first: recognising them, and turning them into columns of positions."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import dropwhile, pairwise, zip_longest

from arrangement.io.read.cells import Typed, is_gap, is_word, whole_numbers
from arrangement.io.read.infer.columns import follow_picks
from arrangement.io.read.infer.header import Header, first_full_row
from arrangement.io.read.layout import Evidence, Layout
from arrangement.io.read.parse.conversions import likely_levels, notation_of
from arrangement.io.read.tables import (
    Column,
    Entries,
    Grid,
    Row,
    Table,
    described,
    open_columns,
    propose_all,
    require_table_fits,
)
from arrangement.io.read.vocabulary import ID_HEADING, SUMMARY_HEADING, lazy_pattern
from arrangement.io.read.wording import cited, folded, named, refusal, tidy
from arrangement.support.words import listed

Order = Sequence[Sequence[str]]
"""Groups of tied names, best first."""

NOT_FOR_ORDERS = ("items", "ranges", "repeated", "decimal", "levels")
_TIE_MARK = lazy_pattern(r" ?[=~,;/|&] ?")


def order_entries(
    orders: Sequence[tuple[str, Order]], items: Sequence[str] | None = None
) -> Entries:
    """Return a criterion of positions for each named order. `items` may add unlisted ones."""
    positions = [_positions(name, order) for name, order in orders]
    everyone = list(items or dict.fromkeys(item for own in positions for item in own))
    if not everyone or not orders:
        raise refusal("The orders are empty. List at least one item.")
    require_table_fits(len(everyone), len(orders))

    def where(index: int) -> str:
        return f"The position of {cited(everyone[index])}"

    columns = [
        Column(name, number, [own.get(item, "") for item in everyone], where, heading=name)
        for number, ((name, _), own) in enumerate(zip(orders, positions), 1)
    ]
    _mark_as_ranks(columns)
    return Entries(everyone, columns)


def _mark_as_ranks(columns: Iterable[Column]) -> None:
    why = Evidence.FILE, "a list of names, best first"
    propose_all(columns, *why, role="criterion", kind="rank", direction="min")


def _positions(criterion: str, order: Order) -> dict[str, str]:
    """Return each item's position. Tied items take the best of theirs."""
    positions: dict[str, str] = {}
    for tied in order:
        position = Typed(len(positions) + 1)
        for item in tied:
            if item in positions:
                problem = "{} is in the list {} twice, at positions {} and {}. List it once."
                raise refusal(problem, cited(item), cited(criterion), positions[item], position)
            positions[item] = position
    return positions


def usual_spellings(lists: Iterable[Iterable[str]], layout: Layout) -> dict[str, str]:
    """Map each name to the first that differs from it in letter case at most.

    Two spellings in one list are two things, and stay apart.
    """
    first: dict[str, str] = {}
    names: dict[str, None] = {}
    apart = set()
    for entries in lists:
        in_list: dict[str, str] = {}
        for name in entries:
            key = name.casefold()
            first.setdefault(key, name)
            names[name] = None
            if in_list.setdefault(key, name) != name:
                apart.add(key)
    usual = {name: name if name.casefold() in apart else first[name.casefold()] for name in names}
    if changed := [f"{cited(a)} as {cited(b)}" for a, b in usual.items() if a != b]:
        layout.note("Letter case is ignored in names: {}.", listed(changed))
    return usual


def respelt(orders: Sequence[tuple[str, Order]], layout: Layout) -> list[tuple[str, Order]]:
    """Return the orders with one spelling for each name."""
    usual = usual_spellings(([x for tied in order for x in tied] for _, order in orders), layout)
    return [(name, [[usual[x] for x in tied] for tied in order]) for name, order in orders]


def looks_like_orders(sample: Sequence[Row], numeric: Sequence[int]) -> bool:
    """Return whether columns of words share their names, beside at most a column of positions."""
    columns = list(zip_longest(*sample, fillvalue=""))
    for j in numeric:
        is_expected = j == 0 or any(SUMMARY_HEADING.fullmatch(folded(c)) for c in columns[j])
        if len(numeric) > 1 or not is_expected or not _counts_positions(columns[j]):
            return False
    # A list names nobody twice, and nobody is called High or Yes.
    words = [list(filter(is_word, cells[1:])) for cells in columns]
    graded = [w for w in words if len(set(w)) < len(w) or likely_levels(w) or notation_of(w)]
    if 2 * len(graded) > len(list(filter(None, words))):
        return False
    return any(count > 1 for count in _lists_with_each_name(columns).values())


def _counts_positions(cells: Iterable[str]) -> bool:
    """Return whether the cells count down a list: 1, 2, 2, 4, or 1st, 2nd, 3rd."""
    positions = whole_numbers(re.sub(r"(st|nd|rd|th|\.)$", "", cell) for cell in cells)
    steps = (b in (a, a + 1, k) for k, (a, b) in enumerate(pairwise(positions), 2))
    return positions[:1] in ([0], [1]) and all(steps)


def _name_keys(cells: Iterable[str]) -> set[str]:
    return {folded(part.strip("{}")) for c in cells if is_word(c) for part in _TIE_MARK.split(c)}


def _lists_with_each_name(columns: Iterable[Iterable[str]]) -> Counter[str]:
    return Counter(name for cells in columns for name in _name_keys(cells))


def orders_header(grid: Grid, layout: Layout) -> Header:
    """Return the header of lists of names: the first full row, unless its names recur below."""
    first = first_full_row(grid).rows[0]
    rows = grid.rows[first:]
    times = Counter(name for row in rows for cell in row for name in _name_keys([cell]))

    def is_unique(row: Row) -> bool:
        return all(times[name] == 1 for name in _name_keys(row))

    if not any(map(is_word, rows[0])) or not is_unique(rows[0]):
        return Header([], None, first)
    come_again = [times[name] > 1 for row in rows[2:] for name in _name_keys(row)]
    sizes = [sum(map(bool, row)) for row in rows[:2]]
    if come_again and all(come_again) and sizes[1] >= sizes[0] and is_unique(rows[1]):
        upper, lower = grid.numbers[first : first + 2]
        question = "Row {} or row {} could be the header. Say which, as in {header}."
        layout.ask(question, upper, lower, header=lower)
        return Header.at(first + 1)
    return Header.at(first)


def listed_entries(table: Table, layout: Layout, filters: Sequence[Column]) -> Entries:
    """Read a list of names from each column, except the `filters` that `where` has used up."""
    options, filled = layout.options, table.filled
    options.reject("lists of names", *NOT_FOR_ORDERS)
    layout.adopt(table.columns)
    propose_all(filters, Evidence.OPTION, role="skip")
    numbering = [c for c in open_columns(filled) if _numbers_the_rows(c, filled)]
    propose_all(numbering[:1], Evidence.FILE, "it counts down the lists", role="positions")
    picked = follow_picks(layout)
    if not picked and options.shape is None:
        propose_all(_remarks(open_columns(filled)), Evidence.FILE, "it lists no items", role="skip")
    _mark_as_ranks(picked or [c for c in filled if c.role in (None, "criterion")])
    propose_all(table.columns, Evidence.DEFAULT, role="skip")
    lists = [c for c in picked or layout.listed_columns() if c.role == "criterion"]
    layout.note("Each column is a list of names, best first; {shape} changes that.")

    positions = next((c for c in filled if c.role == "positions"), None)
    names = _unpadded(lists)
    known = Counter(key for own in names for key in _certain_names(own))
    orders = [(c.name, _order(c, own, positions, known, layout)) for c, own in zip(lists, names)]
    made = order_entries(respelt(orders, layout))
    blanks = [""] * len(made.items)
    converted = {
        old: replace(old, cells=new.cells, where=new.where, unselected=())
        for old, new in zip(lists, made.columns)
    }
    columns = [converted.get(column) or replace(column, cells=blanks) for column in table.columns]
    return Entries(made.items, columns)


def _numbers_the_rows(column: Column, columns: Sequence[Column]) -> bool:
    if not column.is_numeric or not _counts_positions(column.cells):
        return False
    is_labelled = column.is_called(ID_HEADING, SUMMARY_HEADING)
    return is_labelled or all(other.is_text for other in columns if other is not column)


def _remarks(columns: Sequence[Column]) -> list[Column]:
    """Return the columns that share no name with the others, and repeat themselves."""
    times = _lists_with_each_name(column.cells for column in columns)
    strangers = [c for c in columns if all(times[name] == 1 for name in _name_keys(c.cells))]
    if doubtful := [c for c in strangers if len(set(c.sample)) == len(c.sample)]:
        raise refusal(
            "The columns look like lists of names, but {} shares no name with the others. Pick the "
            "lists with {criteria}. If it names the items and the other columns grade them, list "
            "the grades in {levels}, lowest first.",
            described(doubtful),
        )
    return strangers


def _unpadded(lists: Sequence[Column]) -> list[list[str]]:
    """Return each list without the gaps at its end. NA is a name if any list goes on after it."""
    entries = [list(map(tidy, column.cells)) for column in lists]
    inner = {name for names in entries for name in dropwhile(is_gap, reversed(names))}

    def is_padding(name: str) -> bool:
        return is_gap(name) and not (name.isalpha() and name in inner)

    return [list(dropwhile(is_padding, reversed(names)))[::-1] for names in entries]


def _order(
    column: Column, names: list[str], positions: Column | None, known: Counter[str], layout: Layout
) -> Order:
    """Group a list's names into ties. `known` counts the lists that surely hold each name."""
    order: list[list[str]] = []
    own, count, ties = _certain_names(names), 0, []
    for row, name in enumerate(names):
        if is_gap(name) and not any(map(str.isalpha, name)):
            if count <= row:  # no tie above accounts for the gap
                raise refusal(
                    "{}, but the list goes on below. Close the gap, or write a tie in one cell, "
                    "as in A = B.",
                    column.cell(row),
                )
            continue
        tied = marked_tie(name)
        parts = [part for part in _TIE_MARK.split(name) if part]
        if len(tied) == 1 and len(parts) > 1:  # "A, B" is a tie if other lists have A and B
            found = [part.casefold() in known and part.casefold() not in own for part in parts]
            if any(found) and not all(found) and known[name.casefold()] == 1:
                raise refusal(
                    "{}, which could be one name or a tie. Write a tie as A = B, and one name "
                    "without its punctuation.",
                    column.cell(row),
                )
            tied = parts if all(found) else tied
        if len(tied) > 1:
            ties.append(name)
        if order and positions and positions.cells[row] in ("", positions.cells[row - 1]):
            order[-1] += tied
        else:
            order.append(tied)
        count += len(tied)
    if ties:
        layout.note("{} has ties: {}.", cited(column.name), named(ties))
    return order


def _certain_names(cells: Iterable[str]) -> set[str]:
    return {name.casefold() for cell in cells for name in marked_tie(cell)}


def marked_tie(cell: str) -> list[str]:
    """Split a cell into the names that it ties, as in "A = B" or "{A, B}". Others hold one."""
    is_set = cell.startswith("{") and cell.endswith("}")
    parts = _TIE_MARK.split(cell[1:-1]) if is_set else cell.split("=")
    return [part.strip() for part in parts if part.strip()]
