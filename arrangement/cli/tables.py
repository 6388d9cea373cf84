"""Tables that fit the terminal: headings wrap first, then text, and then the columns are split."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from arrangement.support.text import WIDTH, longest_word, printable, width_of, wrap

GAP = 2
NARROWEST_TEXT = 30
WIDEST_HEADING = 8


class _Column:
    def __init__(self, texts: Sequence[object], is_text: bool):
        self.heading, *self.cells = map(printable, texts)
        self.is_text = is_text
        self.snug = max([longest_word(self.heading), *map(width_of, self.cells)])
        self.full = max(self.snug, width_of(self.heading))
        words = max(map(longest_word, [self.heading, *self.cells]))
        self.least = max(words, min(self.snug, NARROWEST_TEXT)) if is_text else self.snug

    def padded(self, text: str, width: int) -> str:
        gap = " " * (width - width_of(text))
        return text + gap if self.is_text else gap + text


def table(
    header: Sequence[object],
    rows: Iterable[Sequence[object]],
    left: Sequence[int] = (),
    keys: int = 1,
) -> None:
    """Print aligned columns after a blank line. Those in `left` are text; the rest are numbers.

    Where the table is split, each part repeats the first `keys` columns.
    """
    texts = {column % len(header) for column in left}
    columns = [_Column(cells, j in texts) for j, cells in enumerate(zip(header, *rows))]
    for part in _parts(columns[:keys], columns[keys:]):
        print("", *_lines(part), sep="\n")


def pair_table(items: Sequence[object], cells: Sequence[Sequence[object]]) -> None:
    """Items by items. Columns are numbered where names would be too wide for them."""
    if all(width_of(str(item)) <= WIDEST_HEADING for item in items):
        table(["", *items], ([item, *row] for item, row in zip(items, cells)), left=[0])
        return
    numbers = range(1, len(items) + 1)
    rows = ([number, item, *row] for number, item, row in zip(numbers, items, cells))
    table(["", "", *numbers], rows, left=[1], keys=2)


def room_beside(columns: dict[str, list[object]]) -> int:
    """The width that these columns leave for one more."""
    used = sum(_Column([name, *cells], False).full + GAP for name, cells in columns.items())
    return max(WIDTH - used, NARROWEST_TEXT)


def _excess(widths: Sequence[int]) -> int:
    return sum(widths) + GAP * (len(widths) - 1) - WIDTH


def _parts(keys: list[_Column], others: list[_Column]) -> Iterator[list[_Column]]:
    part: list[_Column] = []
    for column in others:
        if part and _excess([c.least for c in (*keys, *part, column)]) > 0:
            yield keys + part
            part = []
        part.append(column)
    yield keys + part


def _widths(columns: list[_Column]) -> list[int]:
    widths = [column.full for column in columns]
    for floors in (
        [column.snug for column in columns],
        [column.least for column in columns],
        [max(map(longest_word, [c.heading, *c.cells])) for c in columns],
    ):
        widths = [min(width, max(floor, WIDTH)) for width, floor in zip(widths, floors)]
        while _excess(widths) > 0:
            loose = [j for j, floor in enumerate(floors) if widths[j] > floor]
            if not loose:
                break
            widths[max(loose, key=widths.__getitem__)] -= 1
    return widths


def _lines(columns: list[_Column]) -> Iterator[str]:
    widths = _widths(columns)
    headings = [wrap(column.heading, width) for column, width in zip(columns, widths)]
    height = max(map(len, headings))
    rows = [[[""] * (height - len(lines)) + lines for lines in headings]]
    for cells in zip(*(column.cells for column in columns)):
        rows.append([wrap(cell, width, is_list=True) for cell, width in zip(cells, widths)])
    for row in rows:
        for texts in zip_longest(*row, fillvalue=""):
            padded = (c.padded(text, width) for c, text, width in zip(columns, texts, widths))
            yield (" " * GAP).join(padded).rstrip()
