"""A Parquet file to a table, if pyarrow is installed."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any

from arrangement.errors import InputError
from arrangement.io.read import tables
from arrangement.io.read.cells import Typed
from arrangement.io.read.tables import Table
from arrangement.io.read.wording import tidy

_NAMELESS = "__index_level_0__"


def parquet_table(content: bytes) -> Table:
    """Return the file's columns, with those of pandas' index marked as such."""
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
        tables.require_table_fits(facts.num_rows, facts.num_columns)
        size = sum(facts.row_group(k).total_byte_size for k in range(facts.num_row_groups))
        tables.require_at_most(tables.MAX_BYTES, size, "unpacked bytes")
        stored = file.read(use_threads=False)
        flat = stored.flatten()
        columns = [(name, _cells(cells)) for name, cells in zip(flat.column_names, flat.columns)]
        index = _index_levels(stored)
    except (pyarrow.ArrowException, OSError, OverflowError, UnicodeError) as error:
        cause = tidy(str(error))[:200]
        raise InputError(f"The Parquet file cannot be read: {cause}. Get a whole copy.") from None
    if not flat.num_rows or not columns:
        raise InputError("The file is empty. Give one with at least one item and one criterion.")

    nested = tuple(f"{level}." for level in index)
    columns = [
        (name, index.get(name, cells)) for name, cells in columns if not name.startswith(nested)
    ]
    columns += [level for level in index.items() if level[0] not in flat.column_names]
    if len(index) > 1:
        columns.append((" ".join(index), list(map(" ".join, zip(*index.values())))))
    elif columns[-1][0] == _NAMELESS:  # pandas saves it last
        columns.insert(0, ("", columns.pop()[1]))
    marked = [name in (*index, " ".join(index), "") for name, _ in columns]
    table = Table.of(columns, lambda row: f"Row {row + 1}")
    return replace(table, columns=[replace(c, is_index=m) for c, m in zip(table.columns, marked)])


def _index_levels(stored: Any) -> dict[str, list[str]]:
    """Return each level of pandas' index by name. Its default, 0, 1, 2..., names nothing."""
    levels = {}
    with suppress(KeyError, TypeError, ValueError, AttributeError):  # the metadata is not pandas'
        metadata = stored.schema.pandas_metadata
        types = {column["field_name"]: column["numpy_type"] for column in metadata["columns"]}
        for k, level in enumerate(metadata["index_columns"]):
            if isinstance(level, str):
                levels[level] = _cells(stored[level])
                if types[level].startswith(("period", "interval")):
                    with suppress(ImportError):  # only pandas can print these
                        levels[level] = list(map(str, stored.to_pandas().index.get_level_values(k)))
            elif level["name"] or (level["start"], level["step"]) != (0, 1):
                numbers = range(level["start"], level["stop"], level["step"])
                if len(numbers) == stored.num_rows:  # other programs may have changed the rows
                    levels[str(level["name"] or _NAMELESS)] = list(map(Typed, numbers))
    return levels


def _cells(column: Any) -> list[str]:
    from pyarrow import types

    if types.is_float16(column.type):  # Arrow would print it as a float32; NumPy does not
        texts = list(map(str, column.to_numpy()))
    elif any(test(column.type) for test in (types.is_integer, types.is_floating, types.is_decimal)):
        # Arrow writes the shortest decimal for the float's own width, so a float32 0.1 stays 0.1.
        texts = column.cast("string").to_pylist()
    else:
        return ["" if cell is None else str(cell).strip() for cell in column.to_pylist()]
    return [Typed(text) if text and text[-1].isdigit() else text or "" for text in texts]
