"""Descriptions as lines of text, for the terminal and for reprs.

A table that is too wide first wraps its headings, then wraps its text, and then comes in parts.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest

from arrangement.io.display.catalogue import describe
from arrangement.io.display.description import (
    Description,
    Fact,
    Listing,
    Paragraph,
    View,
    fact_values,
)
from arrangement.io.display.of_regions import short_label
from arrangement.regions import Region
from arrangement.remedies import Message, Option
from arrangement.support.text import WIDTH, longest_word, printable, width_of, wrap
from arrangement.support.words import percent

GAP = 2
"""The spaces between a table's columns."""

NARROWEST_TEXT = 30
"""A table is split into parts before a column of text gets narrower than this."""

REPR_WIDTH = WIDTH - len("  >")


def terminal_text(description: Description, worded: Callable[[str], str]) -> str:
    """Return all of a description but its notes. `worded` spells a `Message` with flags."""

    def lines_of(paragraph: Paragraph) -> list[str]:
        flagged = [line if isinstance(line, Fact) else worded(line) for line in paragraph]
        return _paragraph_lines(flagged, WIDTH)

    paragraphs = [
        lines_of([description.headline, *description.summary]),
        lines_of(description.assumptions),
    ]
    for block in description.body:
        if not isinstance(block, Listing):
            paragraphs.append(lines_of(block))
            continue
        parts = table_parts(block, WIDTH)
        parts[0] = lines_of([block.caption]) + parts[0]
        if block.rest:
            hint = Message(f"... and {block.rest} (", Option("limit"), " lists more).")
            parts[-1] += lines_of([hint])
        paragraphs += parts
    paragraphs.append(_criteria_lines(description, WIDTH))
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def as_text(result: object) -> str:
    """Return a result's repr: its brief description, with as many columns as fit."""
    description = describe(result, View(is_brief=True))
    width = REPR_WIDTH
    opening = ": ".join(filter(None, [description.title, description.headline]))
    lines = _paragraph_lines([f"<{opening}", *description.summary, *description.assumptions], width)
    for block in description.body:
        if isinstance(block, Listing):
            lines += _brief_table_lines(block, width)
        else:
            lines += _paragraph_lines(block, width)
    lines += _criteria_lines(description, width)
    lines += _paragraph_lines(description.notes, width)
    return "\n  ".join(lines) + ">"


def region_line(region: Region) -> str:
    """Return a region's repr. Regions come in lists, so it is one line, and any assumptions."""
    d = region.decomposition
    start = f"<Region {region.letter}: "
    end = f" ({'about ' if d.is_estimate else ''}{percent(d.shares[region.id])})"
    line = start + short_label(region, REPR_WIDTH - len(start + end)) + end
    return "\n  ".join([line, *_paragraph_lines(d.profile.assumptions, REPR_WIDTH)]) + ">"


def _paragraph_lines(paragraph: Paragraph, width: int) -> list[str]:
    """Wrap sentences and facts. A list that does not fit one line has a line for each entry."""
    values = fact_values(paragraph, 3 * width // 2)
    lines = []
    for line in filter(None, paragraph):
        if not isinstance(line, Fact):
            lines += wrap(printable(line), width, indent="  ")
            continue
        label, value = f"{line.label}: ", values[line.label]
        texts = [value] if isinstance(value, str) else value
        if width_of(label + ", ".join(texts)) <= width:
            texts = [", ".join(texts)]
        for number, text in enumerate(texts):
            margin = " " * width_of(label) if number else label
            lines += wrap(printable(margin + text), width, indent="  ", is_list=True)
    return lines


def _criteria_lines(description: Description, width: int) -> list[str]:
    lines = []
    for heading, facts in description.criteria.items():
        lines.append(f"{heading}:")
        for criteria, text in facts:
            lines += wrap(printable(f"  {criteria}: {text}"), width, indent="    ")
    return lines


def _brief_table_lines(listing: Listing, width: int) -> list[str]:
    """Return a table's first part, and a line on what that leaves out."""
    columns = _text_columns(listing, width)
    first_part = next(_split(columns, listing.keys, width))
    above = _paragraph_lines([listing.caption], width)
    below = _paragraph_lines([listing.left_out(len(first_part))], width)
    return above + _aligned(first_part, width) + below


def table_parts(listing: Listing, width: int = WIDTH) -> list[list[str]]:
    """Return the lines of each part of a table. Parts share the rows, and divide the columns."""
    parts = _split(_text_columns(listing, width), listing.keys, width)
    return [_aligned(part, width) for part in parts]


class _TextColumn:
    """A column's heading and cells as text, and the widths that it can take.

    Attributes:
        full: The width at which nothing wraps.
        floors: Ever smaller widths. At the first only the heading wraps, at the second long text
            wraps too, and at the third there is room only for the longest word.
    """

    def __init__(self, heading: str, cells: list[str], is_text: bool):
        self.heading, self.cells, self.is_text = heading, cells, is_text
        snug = max([longest_word(heading), *map(width_of, cells)])
        word = max(map(longest_word, [heading, *cells]))
        self.full = max(snug, width_of(heading))
        narrow = max(word, min(snug, NARROWEST_TEXT)) if is_text else snug
        self.floors = snug, narrow, word

    def padded(self, text: str, width: int) -> str:
        spaces = " " * (width - width_of(text))
        return text + spaces if self.is_text else spaces + text


def _text_columns(listing: Listing, width: int) -> list[_TextColumn]:
    """Return the shown columns as text. A ranking may take 1.5 lines of the room that is left."""
    columns = []
    room = width
    for field, cells in listing.shown_columns():
        texts = field.texts(cells, 3 * max(room, NARROWEST_TEXT) // 2)
        columns.append(_TextColumn(field.title, texts, field.style == "text"))
        room -= columns[-1].full + GAP
    return columns


def _table_width(widths: Sequence[int]) -> int:
    return sum(widths) + GAP * (len(widths) - 1)


def _split(columns: list[_TextColumn], keys: int, width: int) -> Iterator[list[_TextColumn]]:
    """Yield the columns in parts that fit. Each part starts with the first `keys` columns."""
    part = columns[:keys]
    for column in columns[keys:]:
        if len(part) > keys and _table_width([c.floors[1] for c in (*part, column)]) > width:
            yield part
            part = columns[:keys]
        part.append(column)
    yield part


def _fitted_widths(columns: list[_TextColumn], width: int) -> list[int]:
    """Narrow the widest column that is above its floor, until all fit or the floors are used up."""
    widths = [column.full for column in columns]
    for floors in zip(*(column.floors for column in columns)):
        widths = [min(own, max(floor, width)) for own, floor in zip(widths, floors)]
        while _table_width(widths) > width:
            loose = [j for j, floor in enumerate(floors) if widths[j] > floor]
            if not loose:
                break
            widths[max(loose, key=widths.__getitem__)] -= 1
    return widths


def _aligned(columns: list[_TextColumn], width: int) -> list[str]:
    """Return the lines of one part of a table, or none if it has no rows."""
    if not columns[0].cells:
        return []
    widths = _fitted_widths(columns, width)
    headings = [wrap(column.heading, own) for column, own in zip(columns, widths)]
    height = max(map(len, headings))
    rows = [[[""] * (height - len(heading)) + heading for heading in headings]]
    for cells in zip(*(column.cells for column in columns)):
        rows.append([wrap(cell, own, is_list=True) for cell, own in zip(cells, widths)])
    lines = []
    for row in rows:
        for texts in zip_longest(*row, fillvalue=""):
            padded = (column.padded(text, own) for column, text, own in zip(columns, texts, widths))
            lines.append((" " * GAP).join(padded).rstrip())
    return lines
