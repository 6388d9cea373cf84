"""How much input is read. Each limit lies well above real files."""

from __future__ import annotations

from arrangement.errors import TooLargeError

MAX_BYTES = 256 * 2**20
"""Of a file, and of what it unpacks to."""

MAX_ROWS = 5_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 20_000_000

MAX_DIGITS = 1_000
"""Of one number, and of its exponent's reach: a column's numbers share one denominator."""


def require_at_most(limit: int, count: int, what: str) -> None:
    if count > limit:
        raise TooLargeError(
            f"The input has more than {limit:,} {what}, which is the most that is read. "
            "Save only the rows and columns that you need.",
            count,
            limit,
        )


def require_table_fits(rows: int, columns: int) -> None:
    require_at_most(MAX_ROWS, rows, "rows")
    require_at_most(MAX_COLUMNS, columns, "columns")
    require_at_most(MAX_CELLS, rows * columns, "cells")
