"""Markdown and LaTeX tables to grids, and the markup that pasted cells carry."""

from __future__ import annotations

import html
import re
from dataclasses import replace
from itertools import takewhile

from arrangement.errors import InputError, unknown_name
from arrangement.io.read.cells import is_quantity
from arrangement.io.read.layout import Evidence, Layout
from arrangement.io.read.tables import MAX_CELLS, Grid, require_at_most
from arrangement.io.read.vocabulary import lazy_pattern
from arrangement.io.read.wording import COLOUR_CODE

_RULE = lazy_pattern(r"\|? *:?-+:? *(?:[|+] *:?-+:? *)+\|?")
_BAR = lazy_pattern(r"(?<!\\)\|")
_LATEX_RULES = r"\\(?:hline|(?:top|mid|bottom)rule|(?:cline|cmidrule)(?:\(\w+\))?\{[\d-]+\})"
_AMPERSAND = r"(?<!\\)&"

_MARKUP = [
    (r"!\[[^\[\]]*\]\([^()]*\)|\[\^\w+\]|<sup>\D{1,9}</sup>", ""),  # pictures and footnotes
    (r"<sup>(\d\d?)</sup>", r"[\1]"),
    (r"\[([^\[\]]*)\](?:\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\])", r"\1"),  # links
    (r"<br ?/?>", " "),
    (r"</?(?:a|b|i|u|em|strong|ins|span|font|small|sub|code|img|div|center|mark)\b[^<>]*>", ""),
    (r"(?:[_^]|\\(?:tiny|scriptsize|small) ?)\{(\$?\\pm[^{}]*)\}", r"\1"),
    (r"\$?\^\{?(?:\\d?dagger|\\ast|\*)\}?\$?|~?\\cite[pt]?\{[^{}]*\}", ""),
    (r"\$? ?\\pm ?\$?", " ± "),
    (r"\$?\\uparrow\$?", "↑"),
    (r"\$?\\downarrow\$?", "↓"),
    (r"^\{?\\(?:bf|bfseries|it|em)\b ?([^{}]*)\}?$", r"\1"),
    (r"\\(?:textbf|mathbf|textit|underline|emph)\{([^{}]*)\}", r"\1"),
    (r"(?<![\w*\\])(\*{1,3}|_{1,3}|`)(?=[^\s*])(.+?)(?<=[^\s\\])\1(?!\w)", r"\2"),
    (r"^\$([^$]*)\$$", r"\1"),
    (r"\\([|*_%\[\]<>$&#])", r"\1"),
]


def without_markup(cell: str) -> str:
    """Return the cell as it shows once rendered.

    >>> without_markup("**[Alder](alder.md)**"), without_markup("<u>81.2</u> $\\\\pm$ 0.4")
    ('Alder', '81.2 ± 0.4')
    """
    if len(cell) > 2_000 or not re.search(r"[*_`\[<\\&$]", cell):
        return cell
    for pattern, replacement in _MARKUP:
        cell = re.sub(pattern, replacement, cell)
    return " ".join(re.sub(r"&#?\w+;", lambda name: html.unescape(name[0]), cell).split())


def markdown_grid(text: str, layout: Layout) -> Grid | None:
    """Return the table that the options point at, or the first with numbers, if there is any."""
    options = layout.options
    require_at_most(MAX_CELLS, text.count("|"), "cells")
    lines = [line.strip() for line in re.split(r"\r\n?|\n", re.sub(COLOUR_CODE, "", text))]
    tables: list[Grid] = []
    for rule, line in enumerate(lines):
        is_within = bool(tables) and rule - 1 <= tables[-1].numbers[-1]
        if rule and not is_within and "|" in lines[rule - 1] and _RULE.fullmatch(line[:20_000]):
            table = _table(lines, rule)
            if table.rows:
                tables.append(table)
    if not tables:
        return None
    by_number = {str(number): table for number, table in enumerate(tables, 1)}
    if options.sheet is not None:
        if options.sheet not in by_number:
            raise unknown_name("table", options.sheet, by_number)
        return by_number[options.sheet]
    wanted = [table for table in tables if any(map(options.wants_row, table.numbers[1:]))]
    chosen = next(filter(_has_numbers, wanted), (wanted or tables)[0])
    if len(tables) > 1:
        number = tables.index(chosen) + 1
        note = "This is table {} of {}, from line {}; {sheet} picks another."
        layout.note(note, number, len(tables), chosen.numbers[0])
        layout.settings.propose(Evidence.DEFAULT, "the first with numbers", sheet=number)
    return chosen


def _table(lines: list[str], rule: int) -> Grid:
    """Return the table round this line of dashes. The empty cell before a first bar is column A."""
    body = takewhile(lambda k: "|" in lines[k], range(rule + 1, len(lines)))
    indexes = [rule - 1, *(k for k in body if not _RULE.fullmatch(lines[k][:20_000]))]
    start = "|" if lines[rule - 1].startswith("|") else ""
    texts = (start + lines[k].removeprefix("|").removesuffix("|") for k in indexes)
    rows = [[without_markup(cell.strip()) for cell in _BAR.split(text)] for text in texts]
    return replace(Grid.of(rows, [k + 1 for k in indexes], "|"), header=rule)


def _has_numbers(table: Grid) -> bool:
    rows = table.rows[1:20]
    return 2 * sum(sum(map(is_quantity, row)) > 1 for row in rows) > len(rows)


def latex_grid(text: str) -> Grid:
    """Return the cells of a tabular with a row on each line. Lines with no & are commands."""
    require_at_most(MAX_CELLS, text.count("&"), "cells")
    rows = {}
    for number, line in enumerate(re.sub(_LATEX_RULES, "", text).splitlines(), 1):
        line = re.sub(r"(?:^|(?<=\\\\))\s*%.*", "", line.strip())
        if re.search(_AMPERSAND, line):
            cells = re.split(_AMPERSAND, re.sub(r"\\\\(?:\[\w+\])?$", "", line))
            rows[number] = [without_markup(cell.strip()) for cell in cells]
    if len(set(map(len, rows.values()))) != 1 or text.count("\\begin{tabular") > 1:
        raise InputError(
            "The LaTeX rows are not those of one plain table. Keep one table, with each row on a "
            "line and no \\multicolumn."
        )
    return Grid.of(list(rows.values()), rows)
