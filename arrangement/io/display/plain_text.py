"""A result as a few lines of text: its repr."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from arrangement.io.display.catalogue import described
from arrangement.io.display.cell_texts import (
    column_texts,
    fact_texts,
    left_out,
    shown_columns,
    term_lines,
)
from arrangement.io.display.of_regions import label_cell
from arrangement.io.display.parts import Column, Table
from arrangement.regions import Region
from arrangement.support.facade import internal_of
from arrangement.support.words import percent

WIDTH = 77  # of 80, less the indent and the closing bracket
MOST_ROWS = 6
WHOLE_TABLE = 10
NARROWEST = 30
HEADING_WIDTH = 14
LONGEST_NAME = 40
GAP = "  "

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")


def as_text(result: object) -> str:
    display = described(result)
    lines = _hanging(f"<{display.title}: {display.summary}")
    room = WIDTH - max(map(len, display.facts), default=0) - len(": ")
    for label, text in fact_texts(display.facts, room).items():
        lines += _hanging(f"{label}: {text}")
    lines += _table_lines(display.table)
    for criteria, words in term_lines(display.terms):
        lines += _hanging(f"{criteria}: {words}")
    for note in display.notes:
        lines += _hanging(note)
    return "\n  ".join(lines) + ">"


def region_line(region: Region) -> str:
    """If its label is too long, it shows where that differs from the largest regions'."""
    d = region.decomposition
    share = f"{'about ' if d.is_estimate else ''}{percent(d.shares[region.id])}"
    head, tail = f"<Region {region.letter}: ", f" ({share})>"
    room, labels = WIDTH - len(head + tail), [label_cell(internal_of(d), region.id)]
    if len(d.items) > room or cell_len(str(region)) > room:
        others = (other.id for other in d.largest(MOST_ROWS) if other != region)
        labels += [label_cell(internal_of(d), other) for other in others]
    return head + _printable(column_texts(Column(""), labels, room, can_wrap=False)[0]) + tail


def _table_lines(table: Table) -> Iterator[str]:
    """As many columns as fit, from the left. A wide one takes the room that is left."""
    most_rows = table.count if table.count <= WHOLE_TABLE else MOST_ROWS
    columns = shown_columns(table, most_rows)
    widths: list[int] = []
    room = WIDTH + len(GAP)
    for column, cells in columns:
        width = _least_width(column, cells)
        if width + len(GAP) > room and len(widths) >= 2:
            break
        widths.append(width)
        room -= width + len(GAP)

    blocks = []
    for (column, cells), width in zip(columns, widths):
        width += max(room, 0) if column.style == "wide" else 0
        texts = [column.heading, *column_texts(column, cells, width)]
        blocks.append([_padded(_wrapped(text, width), width, column.is_numeric) for text in texts])
    for row in zip(*blocks):
        for k in range(max(map(len, row))):
            parts = (lines[k] if k < len(lines) else " " * cell_len(lines[0]) for lines in row)
            yield GAP.join(parts).rstrip()
    if rest := left_out(table, most_rows, len(columns) - len(widths)):
        yield rest


def _least_width(column: Column, cells: Sequence[object]) -> int:
    texts = map(_printable, column_texts(column, cells, NARROWEST))
    longest = max(map(cell_len, [*texts, *_wrapped(column.heading, HEADING_WIDTH)]))
    return min(longest, NARROWEST if column.style == "wide" else LONGEST_NAME)


def _padded(lines: list[str], width: int, to_the_right: bool) -> list[str]:
    gaps = (" " * (width - cell_len(line)) for line in lines)
    return [gap + line if to_the_right else line + gap for gap, line in zip(gaps, lines)]


def _printable(text: object) -> str:
    """A name must not move a terminal's cursor."""
    return _CONTROLS.sub(" ", str(text))


def _hanging(text: str) -> list[str]:
    if cell_len(text) <= WIDTH:
        return [_printable(text)]
    first, *rest = _wrapped(text, WIDTH - len(GAP))
    return [first, *(GAP + line for line in rest)]


def _wrapped(text: object, width: int) -> list[str]:
    """Lines that break only at spaces. `textwrap` would count a wide character as one column."""
    first, *words = re.split(" (?!…)", _printable(text))
    lines = [first]
    for word in words:
        if cell_len(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
