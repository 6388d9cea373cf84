"""One sheet of an xlsx, xls or ods workbook to a grid."""

from __future__ import annotations

import io
import json
import os
import re
import subprocess
import sys
import zipfile
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

from arrangement.errors import InputError, unknown_name
from arrangement.io.read import tables
from arrangement.io.read.cells import Typed
from arrangement.io.read.formats import workbook_child
from arrangement.io.read.formats.loading import WHAT_IS_READ
from arrangement.io.read.layout import Evidence, Layout
from arrangement.io.read.tables import Grid
from arrangement.io.read.wording import advice, cited, named, row_runs, tidy
from arrangement.support.words import letters, letters_number, listed

_MOST_SECONDS = 120
_DAMAGED = "It may be damaged, or have a stray cell far out. Copy the table to a new workbook."
_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]{1,7})(\d{1,10})["'][^<>]*(?<!/)>"""
)
_BYTES_PER_CELL = 32  # calamine holds the whole rectangle round a sheet's cells


def workbook_grid(content: bytes, layout: Layout) -> Grid:
    """Return the cells of the sheet that is given, or of the first that holds a table."""
    sheet = layout.options.sheet
    if content.startswith(b"PK"):
        _check_archive(content)
    answer = _ask_calamine(content, sheet)
    if "error" in answer:
        raise _unreadable(tidy(answer["error"])[:200])
    if "chosen" not in answer:
        if sheet is None:
            raise InputError("The workbook is empty. Give one with a table on a visible sheet.")
        raise unknown_name("sheet", sheet, map(tidy, answer["sheets"]))
    tables.require_table_fits(*map(int, answer["size"]))
    others = [name for name in answer["sheets"] if name != answer["chosen"]]
    offer = advice("; {sheet} picks another: {}", named(others)) if others and not sheet else ""
    layout.note("The sheet is {}{}.", cited(answer["chosen"]), offer)
    layout.settings.propose(Evidence.DEFAULT, "the first with a table", sheet=answer["chosen"])
    rows = answer["rows"]
    if hidden := [int(k) + 1 for k in answer["hidden_rows"] if any(rows[int(k)])]:
        note = "Hidden rows are read too: {}; {rows} can leave them out."
        layout.note(note, listed(row_runs(hidden)))
    columns = map(int, answer["hidden_columns"])
    if hidden := [j + 1 for j in columns if any(row[j] for row in rows)]:
        note = "Hidden columns are read too: {}; {exclude} can leave them out."
        layout.note(note, listed(list(map(letters, hidden))))
    if not answer["is_inspected"]:
        layout.note("Error cells count as empty here, and merged or hidden cells go unnoticed.")
    merged = {}
    for top, left, bottom, right in (map(int, corners) for corners in answer["merged"]):
        covered = product(range(top + 1, bottom + 2), range(left, right + 1))
        merged.update(dict.fromkeys(covered, (top + 1, left)))
    return replace(Grid.of(rows), merged=merged)


def _check_archive(content: bytes) -> None:
    try:
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        raise InputError("The workbook is damaged or cut short. Get a whole copy.") from None
    if not any(m.filename.lower().startswith(("xl/", "xl\\", "content.xml")) for m in members):
        raise InputError(f"The file is a zip archive, not a workbook. Unpack it. {WHAT_IS_READ}")
    tables.require_at_most(tables.MAX_BYTES, sum(m.file_size for m in members), "unpacked bytes")


def _ask_calamine(content: bytes, sheet: str | None) -> dict[str, Any]:
    """Read the sheet in a child process if possible: calamine aborts when an allocation fails."""
    for python in interpreters():
        if answer := _ask_child(python, content, sheet):
            break
    else:
        _check_extent(content)
        answer = workbook_child.answer(content, sheet, tables.MAX_CELLS)
    return json.loads(answer, parse_float=_typed, parse_int=_typed)


def interpreters() -> list[Path]:
    """Return the programs that may run a Python script, likeliest first.

    Where Python is embedded or frozen, `sys.executable` is empty or is the application itself,
    which must not be started a second time.
    """
    if getattr(sys, "frozen", False):
        return []
    running = Path(sys.executable or "")
    found = [running] if running.name.lower().startswith(("python", "pypy")) else []
    versioned = f"bin/python{sys.version_info.major}.{sys.version_info.minor}"
    for prefix in (sys.exec_prefix, sys.base_exec_prefix):
        found.append(Path(prefix, "python.exe" if sys.platform == "win32" else versioned))
    return [path for path in dict.fromkeys(found) if os.path.isfile(path)]


def _ask_child(python: Path, content: bytes, sheet: str | None) -> bytes | None:
    """Return the answer, or None if this program cannot run the script."""
    try:
        child = subprocess.run(
            [python, workbook_child.__file__, json.dumps([sheet, tables.MAX_CELLS])],
            input=content,
            capture_output=True,
            timeout=_MOST_SECONDS,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, map(str, sys.path)))},
        )
    except subprocess.TimeoutExpired:
        raise _unreadable(f"it takes more than {_MOST_SECONDS} seconds") from None
    except OSError:
        return None
    _, *after_marks = child.stdout.split(workbook_child.MARK)
    if len(after_marks) == 1:
        raise _unreadable("its reader failed or ran out of memory")
    return after_marks[0] if after_marks else None


def _check_extent(content: bytes) -> None:
    """Refuse an xlsx file that would abort this process, by where its cells say they are."""
    if not content.startswith(b"PK"):
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for name in (name for name in archive.namelist() if "worksheets" in name.lower()):
            try:
                cells = _FILLED_CELL.finditer(archive.read(name))
            except Exception as error:  # each way of packing has errors of its own
                raise _unreadable(tidy(str(error))[:200]) from None
            rows, last = 0, b""
            for cell in cells:
                rows, last = max(rows, int(cell[2])), max(last, cell[1].rjust(7))
            columns = letters_number(last.strip().decode())
            if rows * columns * _BYTES_PER_CELL > workbook_child.MOST_MEMORY:
                raise _unreadable(f"a sheet spans {rows:,} rows and {columns:,} columns")


def _unreadable(cause: str) -> InputError:
    return InputError(f"The workbook cannot be read: {cause}. {_DAMAGED}")


def _typed(digits: str) -> Typed:
    return Typed(digits.removesuffix(".0"))
