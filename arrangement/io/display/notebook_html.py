"""A result as HTML for a notebook.

Styles are inline and colours are inherited or translucent, so that it suits any theme.
"""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from typing import Any

from arrangement.io.display.catalogue import described
from arrangement.io.display.cell_texts import (
    column_texts,
    fact_texts,
    left_out,
    shown_columns,
    term_lines,
)
from arrangement.io.display.parts import Column, Table

WIDTH = 90
MOST_ROWS = 10
MOST_COLUMNS = 12
SHORT_NAME = 40

# Without these classes, Jupyter typesets whatever lies between two dollar signs in a name.
NOT_MATH = "tex2jax_ignore mathjax_ignore"
SMALL = "font-size:0.9em;margin-top:0.4em"


def as_html(result: object) -> str:
    display = described(result)
    parts = [
        _labelled([(display.title, display.summary)], "font-size:1.1em;margin-bottom:0.2em"),
        _labelled(fact_texts(display.facts, WIDTH).items(), ""),
        _table(display.table),
        _labelled(term_lines(display.terms), SMALL),
        *(f'<div style="{SMALL}">{escape(note)}</div>' for note in display.notes),
    ]
    style = "line-height:1.45;max-width:70em;margin-bottom:0.6em"
    return f'<div class="{NOT_MATH}" style="{style}">{"".join(parts)}</div>'


def _labelled(lines: Iterable[tuple[str, str]], style: str) -> str:
    inner = "".join(f"<div><b>{escape(label)}:</b> {escape(text)}</div>" for label, text in lines)
    return f'<div style="{style}">{inner}</div>'


def _table(table: Table) -> str:
    columns = shown_columns(table, MOST_ROWS)
    head, body = [], []
    for column, cells in columns[:MOST_COLUMNS]:
        style = f"{_style(column)};border-bottom:1px solid #888"
        head.append(f'<th scope="col" style="{style}">{escape(str(column.heading))}</th>')
        texts = column_texts(column, cells, WIDTH)
        body.append([_cell(column, cell, text) for cell, text in zip(cells, texts)])
    rows = "".join(f"<tr>{''.join(row)}</tr>" for row in zip(*body))
    rest = left_out(table, MOST_ROWS, len(columns[MOST_COLUMNS:]))
    return (
        '<div style="overflow-x:auto;margin:0.4em 0">'
        '<table style="border-collapse:collapse;margin:0;width:auto;table-layout:auto">'
        f"<thead><tr>{''.join(head)}</tr></thead><tbody>{rows}</tbody></table>"
        f'<div style="font-size:0.9em">{escape(rest)}</div></div>'
    )


def _style(column: Column) -> str:
    return f"padding:0.2em 0.7em;text-align:{'right' if column.is_numeric else 'left'}"


def _cell(column: Column, cell: Any, text: str) -> str:
    style = _style(column)
    if column.is_numeric:
        style += ";white-space:nowrap;font-variant-numeric:tabular-nums"
    elif len(text) <= SHORT_NAME:
        style += ";white-space:nowrap"
    if column.style == "share" and cell is not None:
        end = f"{float(cell):.1%}"
        style += f";min-width:5em;background:linear-gradient(90deg,#4a90d955 {end},#0000 {end})"
    return f'<td style="{style}">{escape(text)}</td>'
