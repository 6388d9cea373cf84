"""Descriptions as HTML, for notebooks and reports.

Styles are inline, and colours are inherited or translucent, so that it suits any theme.
"""

from __future__ import annotations

import html
from collections.abc import Iterable
from typing import Any

from arrangement.io.display.catalogue import describe
from arrangement.io.display.description import (
    MOST_ITEMS_IN_MATRIX,
    Block,
    Description,
    Fact,
    Field,
    Listing,
    Paragraph,
    View,
    fact_values,
)
from arrangement.support.text import printable

RANKING_WIDTH = 90
MOST_COLUMNS = MOST_ITEMS_IN_MATRIX + 2
LONGEST_UNBROKEN = 40

# Without these classes, Jupyter typesets whatever lies between two dollar signs in a name.
NOT_MATH = "tex2jax_ignore mathjax_ignore"
SMALL = "font-size:0.9em;margin-top:0.4em"
WARNING = "border-left:4px solid #e69f00;background:#e69f0022;padding:0.2em 0.6em;margin:0.4em 0"


def as_html(result: object) -> str:
    """Return what a notebook shows of a result: its brief description."""
    return description_html(describe(result, View(is_brief=True)))


def description_html(description: Description) -> str:
    """Return a whole description as one `div`."""
    title, headline = description.title, description.headline
    parts = [
        _lines([Fact(title, headline) if headline else title], "font-size:1.1em"),
        _lines(description.summary),
        _lines(description.assumptions, WARNING),
        blocks_html(description.body),
        *(_lines([f"{title}:", *facts], SMALL) for title, facts in description.criteria.items()),
        _lines(description.notes, SMALL),
    ]
    style = "line-height:1.45;max-width:70em;margin-bottom:0.6em"
    return f'<div class="{NOT_MATH}" style="{style}">{"".join(parts)}</div>'


def blocks_html(blocks: Iterable[Block]) -> str:
    """Return tables and paragraphs, each as one `div`."""
    return "".join(_table(b) if isinstance(b, Listing) else _lines(b) for b in blocks)


def escaped(text: object) -> str:
    """Return any text as HTML that shows it as it is."""
    return html.escape(printable(text))


def _lines(lines: Paragraph, style: str = "margin-top:0.2em") -> str:
    values = fact_values(lines, RANKING_WIDTH)

    def marked_up(line: Fact | str) -> str:
        if not isinstance(line, Fact):
            return escaped(line)
        value = values[line.label]
        text = value if isinstance(value, str) else ", ".join(value)
        return f"<b>{escaped(line.label)}:</b> {escaped(text)}"

    inner = "".join(f"<div>{marked_up(line)}</div>" for line in lines if line)
    return f'<div style="{style}">{inner}</div>' if inner else ""


def _table(listing: Listing) -> str:
    columns = listing.shown_columns()[:MOST_COLUMNS]
    head = _row(_heading(field) for field, _ in columns)
    cells = [
        [_cell(field, value, text) for value, text in zip(own, field.texts(own, RANKING_WIDTH))]
        for field, own in columns
    ]
    return (
        f'<div style="overflow-x:auto;margin:0.4em 0">{_lines([listing.caption])}'
        '<table style="border-collapse:collapse;margin:0;width:auto;table-layout:auto">'
        f"<thead>{head}</thead><tbody>{''.join(map(_row, zip(*cells)))}</tbody></table>"
        f"{_lines([listing.left_out(len(columns))], SMALL)}</div>"
    )


def _row(cells: Iterable[str]) -> str:
    return f"<tr>{''.join(cells)}</tr>"


def _alignment(field: Field) -> str:
    return f"padding:0.2em 0.7em;text-align:{'left' if field.style == 'text' else 'right'}"


def _heading(field: Field) -> str:
    style = f"{_alignment(field)};border-bottom:1px solid #888"
    return f'<th scope="col" style="{style}">{html.escape(field.title)}</th>'


def _cell(field: Field, value: Any, text: str) -> str:
    style = _alignment(field)
    if field.style != "text":
        style += ";font-variant-numeric:tabular-nums"
    if len(text) <= LONGEST_UNBROKEN:
        style += ";white-space:nowrap"
    if field.style == "share" and hasattr(value, "__float__") and float(value):
        end = f"{float(value):.1%}"
        style += f";min-width:5em;background:linear-gradient(90deg,#4a90d955 {end},#0000 {end})"
    return f'<td style="{style}">{html.escape(text)}</td>'
