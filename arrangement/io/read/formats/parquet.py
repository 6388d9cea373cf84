"""A Parquet file to a table, if pyarrow is installed."""

from __future__ import annotations

from typing import Any

from arrangement.errors import InputError
from arrangement.io.read import ceilings
from arrangement.io.read.naming import tidy
from arrangement.io.read.stages import Table
from arrangement.io.read.values.notation import Typed


def parquet_table(content: bytes) -> Table:
    try:
        import pyarrow
        import pyarrow.parquet
    except ImportError:
        raise InputError(
            'Parquet files need pyarrow. Install it: pip install "rank-arrangement[parquet]"'
        ) from None
    try:
        file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(content))
        facts = file.metadata
        ceilings.require_table_fits(facts.num_rows, facts.num_columns)
        size = sum(facts.row_group(k).total_byte_size for k in range(facts.num_row_groups))
        ceilings.require_at_most(ceilings.MAX_BYTES, size, "unpacked bytes")
        table = file.read(use_threads=False).flatten()
        columns = [(name, _cells(cells)) for name, cells in zip(table.column_names, table.columns)]
    except (pyarrow.ArrowException, OSError, OverflowError, UnicodeError) as error:
        cause = tidy(str(error))[:200]
        raise InputError(f"The Parquet file cannot be read: {cause}. Get a whole copy.") from None
    if not table.num_rows or not columns:
        raise InputError("The file is empty. Give one with at least one item and one criterion.")
    if columns[-1][0] == "__index_level_0__":  # pandas saves a nameless index last
        columns.insert(0, ("", columns.pop()[1]))
    return Table.of(columns, lambda index: f"Row {index + 1}")


def _cells(column: Any) -> list[str]:
    from pyarrow import types

    if any(test(column.type) for test in (types.is_integer, types.is_floating, types.is_decimal)):
        # Arrow writes the shortest decimal for the float's own width, so a float32 0.1 stays 0.1.
        texts = column.cast("string").to_pylist()
        return [Typed(text) if text and text[-1].isdigit() else text or "" for text in texts]
    return ["" if cell is None else str(cell).strip() for cell in column.to_pylist()]
