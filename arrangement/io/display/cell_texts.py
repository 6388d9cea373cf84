"""The words and short numbers that text and HTML share."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from rich.cells import cell_len

from arrangement.io.display.parts import Column, Members, Table
from arrangement.profile import Name
from arrangement.support.short_rankings import Ranked, short_rankings
from arrangement.support.words import counted, listed, number, percent

MOST_TERMS = 6
"""Past this many lines, criteria that are read alike share one, without their ranges."""


def whole_text(cell: Ranked | Members) -> str:
    if isinstance(cell, Members):
        return ", ".join(map(str, cell.items))
    return str(cell)


def column_texts(
    column: Column, cells: Sequence[Any], width: int, can_wrap: bool = True
) -> list[str]:
    """Rankings and sets are shortened together, and pass the width only to show how they differ."""
    if cells and isinstance(cells[0], Ranked):
        return short_rankings(cells, width, can_wrap=can_wrap)
    if cells and isinstance(cells[0], Members):
        sets = [set(cell.items) for cell in cells]
        counts = Counter(item for members in sets for item in members)
        return [_members_text(cell, sets if can_wrap else [], counts, width) for cell in cells]
    return [_cell_text(column, cell) for cell in cells]


def _cell_text(column: Column, cell: Any) -> str:
    if cell is None:
        return ""
    if column.style in ("share", "weight"):
        return percent(cell, 3)
    if column.style == "value":
        return number(Fraction(cell), 6)
    return number(cell) if column.style == "number" else str(cell)


def _members_text(
    cell: Members, others: Sequence[set[Name]], counts: Mapping[Name, int], width: int
) -> str:
    """If not all fit, the rarest come first, and enough of them that no other set has them all."""
    if len(cell.items) <= width and cell_len(whole := whole_text(cell)) <= width:
        return whole
    rarest = sorted(cell.items, key=counts.__getitem__)
    lacked = (next((k for k, item in enumerate(rarest) if item not in o), 0) for o in others)
    count = 1 + max(lacked, default=0)
    while count < len(rarest) and cell_len(listed(rarest, count + 1)) <= width:
        count += 1
    return listed(rarest, count)


def fact_texts(facts: Mapping[str, Any], width: int) -> dict[str, str]:
    ranked = {label: fact for label, fact in facts.items() if isinstance(fact, Ranked)}
    short = dict(zip(ranked, column_texts(Column(""), list(ranked.values()), width)))
    return {label: short[label] if label in short else str(fact) for label, fact in facts.items()}


def shown_columns(table: Table, most_rows: int) -> list[tuple[Column, Sequence[Any]]]:
    rows = list(table.rows(min(most_rows, table.count)))
    columns = enumerate(table.columns)
    return [(column, [row[j] for row in rows]) for j, column in columns if column.is_shown]


def left_out(table: Table, most_rows: int, columns: int) -> str:
    parts = [
        counted(count, f"more {noun}")
        for count, noun in ((table.count - most_rows, table.noun), (columns, "column"))
        if 0 < count < 10**15
    ]
    if table.count - most_rows >= 10**15:
        parts.insert(0, f"about {number(table.count)} more {table.noun}s")
    return f"… and {' and '.join(parts)}" if parts else ""


def term_lines(terms: Mapping[Name, str]) -> Iterator[tuple[str, str]]:
    """Criteria, and the words that hold for them all."""
    alike: dict[str, list[str]] = {}
    are_many = len(set(terms.values())) > MOST_TERMS
    for criterion, term in terms.items():
        direction, scaling = term.partition("; ")[0], term.rpartition(", ")[2]
        words = f"{direction}; {scaling}" if are_many else term
        alike.setdefault(words, []).append(str(criterion))
    return ((", ".join(criteria), words) for words, criteria in alike.items())
