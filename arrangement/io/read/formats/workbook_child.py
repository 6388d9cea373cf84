"""The script that `workbook` runs: a workbook on standard input, one sheet out as JSON.

It imports nothing of this package, so that it starts fast.
"""

from __future__ import annotations

import contextlib
import io
import json
import math
import posixpath
import re
import sys
import zipfile
from collections.abc import Iterable, Iterator
from typing import Any
from xml.etree import ElementTree

MOST_MEMORY = 3 * 2**30

MARK = b"\n--- rank-arrangement workbook ---\n"
"""Comes before and after the answer, because Python may print as it starts and as it ends."""


def answer(content: bytes, wanted: str | None, most_cells: int) -> bytes:
    try:
        found = dump(content, wanted, most_cells)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        found = {"error": str(error) or type(error).__name__}
    return json.dumps(found).encode()


def dump(content: bytes, wanted: str | None, most_cells: int) -> dict[str, Any]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    names = book.sheet_names
    if wanted is None:
        ordinary = (SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible)
        candidates = [s.name for s in book.sheets_metadata if (s.typ, s.visible) == ordinary]
    else:
        candidates = [name for name in names if name == wanted]
        candidates += [name for name in names if name.strip().lower() == wanted.strip().lower()]
        candidates += [name for number, name in enumerate(names, 1) if str(number) == wanted]
    chosen = None
    for sheet in map(book.get_sheet_by_name, candidates):
        if wanted is not None or sheet.width > 1:  # one column is a cover page or notes
            chosen = sheet
            break
        if chosen is None and sheet.width:
            chosen = sheet
    if chosen is None:
        return {"sheets": names}
    size = [last + 1 for last in chosen.end or (0, 0)]
    rows = chosen.to_python(skip_empty_area=False) if math.prod(size) <= most_cells else []
    cells = [list(map(_cell, row)) for row in rows]
    marks = Marks(cells)
    if cells:
        marks.inspect(content, chosen.name)
    return {"sheets": names, "chosen": chosen.name, "size": size} | vars(marks)


def _cell(value: object) -> object:
    if isinstance(value, float) and math.isfinite(value):
        shown = float(f"{value:.15g}")  # as Excel shows it, without the noise of its formulas
        return shown if math.isfinite(shown) else value
    return value if type(value) is int else str(value).strip()


class Marks:
    """What calamine does not tell: error cells, and merged and hidden ones. All count from 0."""

    def __init__(self, rows: list[list[object]]):
        self.rows = rows
        self.merged: list[tuple[int, int, int, int]] = []
        self.hidden_rows: list[int] = []
        self.hidden_columns: list[int] = []
        self.is_inspected = True

    def inspect(self, content: bytes, sheet: str) -> None:
        try:
            if not content.startswith(b"PK"):
                self._inspect_xls(content, sheet)
            elif "content.xml" in (archive := zipfile.ZipFile(io.BytesIO(content))).namelist():
                self._inspect_ods(archive, sheet)
            else:
                self._inspect_xlsx(archive, sheet)
        except Exception:  # such as an xlsb file, whose values calamine has read all the same
            self.is_inspected = False

    def _error(self, row: int, column: int, text: str) -> None:
        if row < len(self.rows) and column < len(self.rows[0]):
            self.rows[row][column] = text

    def _merge(self, top: int, left: int, bottom: int, right: int) -> None:
        bottom, right = min(bottom, len(self.rows) - 1), min(right, len(self.rows[0]) - 1)
        if top <= bottom and left <= right:
            self.merged.append((top, left, bottom, right))

    def _hide_rows(self, start: int, count: int = 1) -> None:
        self.hidden_rows += range(start, min(start + count, len(self.rows)))

    def _hide_columns(self, start: int, count: int = 1) -> None:
        self.hidden_columns += range(start, min(start + count, len(self.rows[0])))

    def _inspect_xls(self, content: bytes, name: str) -> None:
        import xlrd

        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, logfile=io.StringIO()
        )
        sheet = book.sheet_by_name(name)
        for top, below, left, after in sheet.merged_cells:
            self._merge(top, left, below - 1, after - 1)
        for row in range(sheet.nrows):
            if row in sheet.rowinfo_map and sheet.rowinfo_map[row].hidden:
                self._hide_rows(row)
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    self._error(row, column, xlrd.error_text_from_code[cell.value])
        for column, facts in sorted(sheet.colinfo_map.items()):
            if facts.hidden:
                self._hide_columns(column)

    def _inspect_xlsx(self, archive: zipfile.ZipFile, name: str) -> None:
        def records(path: str) -> list[dict[str, str]]:
            return [_attributes(node) for node in ElementTree.XML(archive.read(path)).iter()]

        sheets, links = records("xl/workbook.xml"), records("xl/_rels/workbook.xml.rels")
        key = next(sheet["id"] for sheet in sheets if sheet.get("name") == name and "id" in sheet)
        target = next(link["Target"] for link in links if link.get("Id") == key)
        text = archive.read(posixpath.join("/xl", target)[1:])
        if not re.search(rb"""t=["']e["']|hidden=["'][1t]|mergeCell""", text):
            return
        row = -1
        for _, node in ElementTree.iterparse(io.BytesIO(text)):
            tag, is_hidden = _local(node.tag), node.get("hidden") in ("1", "true")
            if tag == "mergeCell":
                first, _, last = node.attrib["ref"].partition(":")
                self._merge(*_row_and_column(first), *_row_and_column(last or first))
            elif tag == "col" and is_hidden:
                start = int(node.attrib["min"]) - 1
                self._hide_columns(start, int(node.attrib["max"]) - start)
            elif tag == "row":
                row, column = int(node.get("r", row + 2)) - 1, -1
                if is_hidden:
                    self._hide_rows(row)
                for cell in node:
                    reference = cell.get("r")
                    column = column + 1 if reference is None else _row_and_column(reference)[1]
                    if cell.get("t") == "e":
                        self._error(row, column, cell.findtext("{*}v") or "#VALUE!")
                node.clear()

    def _inspect_ods(self, archive: zipfile.ZipFile, name: str) -> None:
        tables = ElementTree.XML(archive.read("content.xml")).iterfind(".//{*}table")
        table = next(node for node in tables if _attributes(node).get("name") == name)
        for column, count, facts, _ in _repeated(table.iterfind(".//{*}table-column"), "columns"):
            if facts.get("visibility", "visible") != "visible":
                self._hide_columns(column, count)
        for row, count, facts, cells in _repeated(table.iterfind(".//{*}table-row"), "rows"):
            if facts.get("visibility", "visible") != "visible":
                self._hide_rows(row, count)
            for column, width, own, cell in _repeated(cells, "columns"):
                down, across = (int(own.get(f"number-{x}-spanned", 1)) for x in ("rows", "columns"))
                if down * across > 1:
                    self._merge(row, column, row + down - 1, column + across - 1)
                if "error" in (value for key, value in cell.items() if _local(key) == "value-type"):
                    for i in range(row, min(row + count, len(self.rows))):
                        for j in range(column, min(column + width, len(self.rows[0]))):
                            self._error(i, j, "".join(cell.itertext()) or "#VALUE!")


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(node: ElementTree.Element) -> dict[str, str]:
    return {_local(key): value for key, value in node.items()}


def _repeated(
    nodes: Iterable[ElementTree.Element], what: str
) -> Iterator[tuple[int, int, dict[str, str], ElementTree.Element]]:
    """Where each node of an ods table starts, how often it repeats, its attributes, and itself."""
    start = 0
    for node in nodes:
        facts = _attributes(node)
        count = int(facts.get(f"number-{what}-repeated", 1))
        yield start, count, facts, node
        start += count


def _row_and_column(reference: str) -> tuple[int, int]:
    """Return a cell's row and column, counted from 0: D4 is (3, 3)."""
    letters = reference.rstrip("0123456789")
    column = 0
    for letter in letters:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(reference[len(letters) :]) - 1, column - 1


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # a lower limit is already in force
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))


if __name__ == "__main__":
    import python_calamine  # noqa: F401  # a Python that lacks it must fail before the first mark

    _limit_memory()
    with open(1, "wb", closefd=False) as output:  # start-up code may have replaced sys.stdout
        output.write(MARK)
        output.flush()
        output.write(answer(sys.stdin.buffer.read(), *json.loads(sys.argv[1])) + MARK)
