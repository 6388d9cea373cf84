"""Content of any format and shape to its entries."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path

from arrangement.errors import InputError
from arrangement.io.read.formats import preflib
from arrangement.io.read.formats.delimited import delimited_grid
from arrangement.io.read.formats.json_shapes import json_content, looks_like_json
from arrangement.io.read.formats.loading import decoded
from arrangement.io.read.keywords import Options
from arrangement.io.read.layout.picking import picked_criteria
from arrangement.io.read.layout.recognition import grid_entries, table_entries
from arrangement.io.read.naming import refusal
from arrangement.io.read.stages import Entries, Table
from arrangement.remedies import message_of

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_CODE_FENCE = re.compile(r"^```\w*(?=\r?$)", re.MULTILINE)


def entries_of(
    content: bytes | str, path: Path | None, options: Options, notes: list[str]
) -> Entries:
    """The content tells the format. The file's ending only picks the error for a broken file."""
    if isinstance(content, bytes) and content.startswith(_WORKBOOK_STARTS):
        return _workbook_entries(content, options, notes)
    options.reject("a file that is no workbook", "sheet")
    if isinstance(content, str):
        options.reject("a file that is open as text", "encoding")
    text = content if isinstance(content, str) else decoded(content, options.encoding, notes)
    text = text.replace("\0", "").lstrip("\ufeff").rstrip("\x1a")
    if text.startswith("```"):
        text = _CODE_FENCE.sub("", text)
    if not text or text.isspace():
        raise InputError("The file is empty. Give one with at least one item and one criterion.")

    ending = Path(path.name.lower().removesuffix(".gz")).suffix if path else ""
    if preflib.looks_like_preflib(text) or ending in preflib.SUFFIXES:
        layout = ("shape", "long", "header", "rows", "delimiter", "decimal")
        options.reject("a PrefLib file", "items", "ranges", "repeated", *layout)
        entries = preflib.preflib_entries(text, notes)
        return replace(entries, criteria=picked_criteria(entries.criteria, options.criteria, notes))
    if looks_like_json(text) or ending in (".json", ".jsonl"):
        found = json_content(text, options, notes)
        if isinstance(found, Table):
            return table_entries(found, options, notes)
        return found if isinstance(found, Entries) else grid_entries(found, options, notes)
    grid = delimited_grid(text, options.delimiter)
    return replace(grid_entries(grid, options, notes), delimiter=grid.delimiter)


def _workbook_entries(content: bytes, options: Options, notes: list[str]) -> Entries:
    from arrangement.io.read.formats.workbook import workbook_grid

    options.reject("a workbook", "delimiter", "encoding")
    grid, which_sheet = workbook_grid(content, options.sheet)
    notes.append(which_sheet)
    try:
        return grid_entries(grid, options, notes)
    except InputError as error:
        raise refusal(message_of(error), " ", which_sheet) from None
