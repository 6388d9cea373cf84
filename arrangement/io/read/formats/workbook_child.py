"""The script that `workbook` runs: a workbook on standard input, one sheet out as JSON.

It imports nothing of this package, so that it starts fast.
"""

from __future__ import annotations

import contextlib
import io
import json
import math
import sys
from typing import Any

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
    return {"sheets": names, "chosen": chosen.name, "size": size, "rows": cells}


def _cell(value: object) -> object:
    is_number = type(value) is int or (isinstance(value, float) and math.isfinite(value))
    return value if is_number else str(value).strip()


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
