"""Content of any format and shape to its entries."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from pathlib import Path

from arrangement.errors import InputError
from arrangement.io.read.formats import preflib
from arrangement.io.read.formats.delimited import delimited_grid
from arrangement.io.read.formats.loading import InputFile, decoded, load
from arrangement.io.read.keywords import Options
from arrangement.io.read.layout.recognition import grid_entries, record_entries
from arrangement.io.read.patterns import lazy_pattern
from arrangement.io.read.stages import Entries, Grid, Table

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_CODE_FENCE = lazy_pattern(r"^```\w*(?=\r?$)", re.MULTILINE)


@dataclass(frozen=True)
class Content:
    """A file, as far as it can be read before any doubt arises."""

    data: str | Grid | Table
    path: Path | None
    notes: list[str]


def opened(source: InputFile, options: Options) -> Content:
    """The content tells the format. The file's ending only picks the error for a broken file."""
    content, path = load(source)
    notes: list[str] = []
    if isinstance(content, bytes) and content.startswith(_WORKBOOK_STARTS):
        from arrangement.io.read.formats.workbook import workbook_grid

        options.reject("a workbook", "delimiter", "encoding")
        return Content(workbook_grid(content, options.sheet, notes), path, notes)
    if isinstance(content, bytes) and content[:4] == content[-4:] == b"PAR1":
        from arrangement.io.read.formats.parquet import parquet_table

        options.reject("a Parquet file", "delimiter", "encoding", "sheet", "header")
        return Content(parquet_table(content), path, notes)
    if isinstance(content, str):
        options.reject("a file that is open as text", "encoding")
    text = content if isinstance(content, str) else decoded(content, options.encoding, notes)
    text = text.replace("\0", "").lstrip("\ufeff").rstrip("\x1a")
    if text.startswith("```"):
        text = _CODE_FENCE.sub("", text)
    if not text or text.isspace():
        raise InputError("The file is empty. Give one with at least one item and one criterion.")
    if options.delimiter in (None, "|") and "|" in text and re.search(r"-:? *[|+] *:?-", text):
        from arrangement.io.read.formats.markdown import markdown_grid

        if grid := markdown_grid(text, options, notes):
            return Content(grid, path, notes)
    options.reject("a file that is no workbook", "sheet")
    if options.delimiter is None and _looks_like_latex(text):
        from arrangement.io.read.formats.latex import latex_grid

        return Content(latex_grid(text), path, notes)
    return Content(text, path, notes)


def _looks_like_latex(text: str) -> bool:
    lines = [line.rstrip() for line in text[:5000].splitlines() if "&" in line]
    ends = sum(line.removesuffix("\\hline").rstrip().endswith("\\\\") for line in lines)
    return ends > 1 and 2 * ends > len(lines)


def _looks_like_json(text: str) -> bool:
    """A CSV file may start with a bracket too, as in "[id],cost" or "{A, B},C"."""
    return bool(re.match(r'\s*(\[\s*([\[{"\]]|[-\d.]+\s*,)|\{\s*["}])', text))


def entries_of(content: Content, options: Options, notes: list[str]) -> Entries:
    data, path = content.data, content.path
    if isinstance(data, Grid):
        return grid_entries(data, options, notes)
    if isinstance(data, Table):
        return record_entries(data, options, notes)
    ending = Path(path.name.lower().removesuffix(".gz")).suffix if path else ""
    if preflib.looks_like_preflib(data) or ending in preflib.SUFFIXES:
        return preflib.preflib_entries(data, ending, options, notes)
    if _looks_like_json(data) or ending in (".json", ".jsonl"):
        from arrangement.io.read.formats.json_shapes import json_entries

        return json_entries(data, options, notes)
    grid = delimited_grid(data, options.delimiter)
    return replace(grid_entries(grid, options, notes), delimiter=grid.delimiter)
