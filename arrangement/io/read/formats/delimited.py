"""CSV and its relatives to a grid."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise

from arrangement.errors import InputError
from arrangement.io.read import tables
from arrangement.io.read.cells import is_number, is_word
from arrangement.io.read.layout import Evidence, Layout
from arrangement.io.read.tables import Grid, Row
from arrangement.io.read.vocabulary import NAME_HEADING, lazy_pattern
from arrangement.io.read.wording import folded

# A tie goes to the first: text is likelier to hold a comma than a tab.
_DELIMITERS = "\t;|,"
_SIGNS_OF_MARKUP = ("**", "](", "</", "\\pm", "\\textbf")
_EXCEL_HINT = lazy_pattern(r'"?sep=([^"\r])"?(?=[\r\n])', re.IGNORECASE)
_ONE_NUMBER = lazy_pattern(r"\D?\d+,(\d+|\d{3}\.\d+)\D*")
_UNSPLIT_NUMBER = lazy_pattern(r"[\t;|] ?[-−+$€£]?\d")


def delimited_grid(text: str, layout: Layout) -> Grid:
    """Split text into cells, at the delimiter that is given or likeliest."""
    delimiter = layout.options.delimiter
    if hint := _EXCEL_HINT.match(text):
        text, delimiter = text[hint.end() :], delimiter or hint[1]
    delimiter = delimiter or _likeliest_delimiter(text)
    layout.settings.propose(Evidence.FILE, delimiter=delimiter)
    tables.require_at_most(tables.MAX_ROWS, max(text.count("\n"), text.count("\r")), "rows")
    if delimiter == " ":
        text = re.sub(r"(?<! ) +(?=[\r\n]|$)", "", text).replace(" ± ", "±")
    else:
        tables.require_at_most(tables.MAX_CELLS, text.count(delimiter), "cells")
    rows, numbers = _records(text, delimiter)
    grid = Grid.of(_as_shown(rows, text), numbers, delimiter)
    if _lacks_a_corner(grid, text.lstrip().startswith('"')):
        return replace(grid, rows=[("", *grid.rows[0]), *grid.rows[1:]])
    return grid


def _as_shown(rows: Sequence[Row], text: str) -> Sequence[Row]:
    """Return the rows without any Markdown, HTML or LaTeX markup that the text has."""
    # One character is found far faster than two, so that is tried first.
    if not any(sign[0] in text and sign in text for sign in _SIGNS_OF_MARKUP):
        return rows
    from arrangement.io.read.formats.markup import without_markup

    return [tuple(map(without_markup, row)) for row in rows]


def _lacks_a_corner(grid: Grid, is_quoted: bool) -> bool:
    """Return whether the header is one cell short, as R writes no heading over the names."""
    if len(grid.rows) < 3 or len(grid.rows[0]) + 1 != len(grid.rows[1]):
        return False
    header, *rows = grid.rows
    if len(header) < 2 or not all(header) or NAME_HEADING.fullmatch(folded(header[0])):
        return False
    if set(map(len, rows)) != {len(header) + 1} or len({row[0] for row in rows}) < len(rows):
        return False
    if not any(row[-1] for row in rows) or not any(map(is_number, rows[0])):
        return False
    if not is_quoted and (is_word(rows[0][1]) or any(map(is_number, header))):
        return False  # a name with a space or a comma in it, or no header at all
    # Each row may as well hold one 1,200 without its quotes.
    pairs = (zip(*columns) for columns in pairwise(list(zip(*rows))[1:]))
    may_be_split = any(all(_ONE_NUMBER.fullmatch(",".join(pair)) for pair in own) for own in pairs)
    return is_quoted or grid.delimiter != "," or not may_be_split


def _records(text: str, delimiter: str) -> tuple[list[tuple[str, ...]], list[int]]:
    """Return each record's trimmed cells, and the line on which it starts."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows, numbers, line = [], [], 1
    try:
        for cells in reader:
            # A quote that is never closed swallows the lines after it without complaint.
            if reader.line_num > line and _holds_rows(cells, delimiter):
                raise csv.Error("a quote is not closed")
            rows.append(tuple(map(str.strip, cells)))
            numbers.append(line)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"Line {line} cannot be split into cells: {error}. Check its quotes."
        ) from None
    return rows, numbers


def _holds_rows(cells: list[str], delimiter: str) -> bool:
    """Return whether a cell's later lines look like rows of the table rather than prose."""
    later_lines = (line for cell in cells for line in cell.splitlines()[1:])
    unspaced = re.compile(rf"{re.escape(delimiter)}\S")
    return any(
        sum(is_number(part.strip()) for part in line.split(delimiter)[1:]) > 1
        or (delimiter != " " and unspaced.search(line))
        for line in later_lines
    )


def _likeliest_delimiter(text: str) -> str:
    """Return the delimiter that yields the most numbers, or else splits the most lines."""
    start = text[:100_000]

    def merit(delimiter: str) -> tuple[int, int]:
        reader = csv.reader(
            io.StringIO(start, newline=""), delimiter=delimiter, skipinitialspace=True
        )
        rows = [row for row in islice(reader, 200) if len(row) > 1]
        whole = _as_shown([row for row in rows if not any(map(_UNSPLIT_NUMBER.search, row))], start)
        return sum(is_number(cell.strip()) for row in whole for cell in row), len(rows)

    merits = {delimiter: merit(delimiter) for delimiter in _DELIMITERS}
    best = max(merits, key=merits.__getitem__)
    return best if any(merits[best]) else " " if merit(" ")[1] > 1 else ","
