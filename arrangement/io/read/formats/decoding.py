"""Telling a file's format by its content, and sending it to that format's module."""

from __future__ import annotations

import re
from pathlib import Path

from arrangement.io.read.formats import preflib
from arrangement.io.read.formats.delimited import delimited_grid
from arrangement.io.read.formats.loading import decoded
from arrangement.io.read.infer.body import grid_table, wanted_records
from arrangement.io.read.infer.shapes import table_entries
from arrangement.io.read.layout import Layout
from arrangement.io.read.tables import Entries, Grid, Table
from arrangement.io.read.wording import refusal

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def decoded_entries(content: bytes | str, path: Path | None, layout: Layout) -> Entries:
    """Return the items of a file in any format and shape, and the columns that may be criteria."""
    data = decode(content, layout)
    if not isinstance(data, str):
        return _arranged(data, layout)
    # The content tells the format. The file's ending only picks the error for a broken file.
    ending = Path(path.name.lower().removesuffix(".gz")).suffix if path else ""
    if preflib.looks_like_preflib(data) or ending in preflib.SUFFIXES:
        return _arranged(preflib.preflib_entries(data, ending, layout), layout)
    if looks_like_json(data) or ending in (".json", ".jsonl"):
        from arrangement.io.read.formats.json_tables import json_content

        found, preferences = json_content(data, layout)
        entries = _arranged(found, layout)
        if not layout.study:
            preferences.propose_for(entries.columns)
        return entries
    return _arranged(delimited_grid(data, layout), layout)


def _arranged(data: Grid | Table | Entries, layout: Layout) -> Entries:
    if isinstance(data, Entries):
        layout.adopt(data.columns)
        return data
    table = grid_table(data, layout) if isinstance(data, Grid) else wanted_records(data, layout)
    return table_entries(table, layout)


def decode(content: bytes | str, layout: Layout) -> str | Grid | Table:
    """Return the cells of a workbook or of a Parquet, Markdown or LaTeX file, or else the text."""
    options = layout.options
    if isinstance(content, bytes) and content.startswith(_WORKBOOK_STARTS):
        from arrangement.io.read.formats.workbook import workbook_grid

        options.reject("a workbook", "delimiter", "encoding")
        return workbook_grid(content, layout)
    if isinstance(content, bytes) and content[:4] == content[-4:] == b"PAR1":
        from arrangement.io.read.formats.parquet import parquet_table

        options.reject("a Parquet file", "delimiter", "encoding", "sheet", "header")
        return parquet_table(content)
    if isinstance(content, str):
        options.reject("a file that is open as text", "encoding")
    text = content if isinstance(content, str) else decoded(content, layout)
    text = text.replace("\0", "").lstrip("\ufeff").rstrip("\x1a")
    if text.startswith("```"):
        text = re.sub(r"(?m)^```\w*(?=\r?$)", "", text)
    if not text or text.isspace():
        raise refusal("The file is empty. Give one with at least one item and one criterion.")
    if options.delimiter in (None, "|") and "|" in text and re.search(r"-:? *[|+] *:?-", text):
        from arrangement.io.read.formats.markup import markdown_grid

        if grid := markdown_grid(text, layout):
            return grid
    options.reject("a file that is not a workbook", "sheet")
    if options.delimiter is None and _looks_like_latex(text):
        from arrangement.io.read.formats.markup import latex_grid

        return latex_grid(text)
    return text


def _looks_like_latex(text: str) -> bool:
    lines = [line.rstrip() for line in text[:5000].splitlines() if "&" in line]
    ends = sum(line.removesuffix("\\hline").rstrip().endswith("\\\\") for line in lines)
    return ends > 1 and 2 * ends > len(lines)


def looks_like_json(text: str) -> bool:
    # A CSV file may start with a bracket too, as in "[id],cost" or "{A, B},C".
    return bool(re.match(r'\s*(\[\s*([\[{"\]]|[-\d.]+\s*,)|\{\s*["}])', text))
