"""Lists, arrays, dicts and DataFrames to named columns."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from decimal import Decimal
from typing import Any

import numpy as np

from arrangement.errors import InputError, quoted, unknown_name
from arrangement.support.records import Displayed

Names = tuple[Hashable, ...]
NamedColumns = tuple[Names, Names, list[list[Any]]]
"""Item names, criterion names, and one list of cells for each criterion."""

_NO_NUMBER = re.compile(r"[^-+./\deE\s]")
_SHORT_FLOATS = {
    "float": np.float32,
    "float32": np.float32,
    "halffloat": np.float16,
    "float16": np.float16,
}
_SHAPES = "Give rows of numbers (one row an item), a dict of columns, or a DataFrame."


def is_list(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def is_missing(cell: object) -> bool:
    if isinstance(cell, Decimal):
        return cell.is_nan()
    if isinstance(cell, float | np.floating):
        return bool(cell != cell)
    return cell is None or type(cell).__name__ in ("NAType", "MaskedConstant")


def _is_masked(values: Any) -> bool:
    return isinstance(values, np.ndarray) and hasattr(values, "mask") and bool(values.mask.any())


def _arrow_columns(table: Any) -> tuple[list[str], list[list[Any]]] | None:
    """Return the names and cells of the columns, if the table is of Polars or Arrow."""
    if hasattr(table, "get_columns"):
        return table.columns, list(map(_cells, table.get_columns()))
    if hasattr(table, "column_names") and hasattr(table, "columns"):
        return table.column_names, list(map(_cells, table.columns))
    return None


def _are_names(cells: list[Any]) -> bool:
    """Return whether the cells are texts, other than numbers that are written as text."""
    return all(isinstance(cell, str) for cell in cells) and any(map(_NO_NUMBER.search, cells))


def python_values(values: Any) -> list[Any]:
    """Convert to a list. A float32 or float16 keeps its type, which Arrow and Polars widen."""
    cells = values.to_pylist() if hasattr(values, "to_pylist") else list(values)
    dtype = str(getattr(values, "type", None) or getattr(values, "dtype", None))
    if short := _SHORT_FLOATS.get(dtype.removesuffix("[pyarrow]").lower()):
        return [short(cell) if isinstance(cell, float) else cell for cell in cells]
    return cells


def _cells(values: Any) -> list[Any]:
    if not is_list(values):
        raise InputError(f"Expected a list of values, not {quoted(values)}. {_SHAPES}")
    if hasattr(values, "iloc"):
        values = values.to_numpy() if isinstance(values.dtype, np.dtype) else values.array
    if _is_masked(values):  # tolist() would give None, which in a rank column is no error
        return [
            np.nan if hidden else cell for cell, hidden in zip(_cells(values.data), values.mask)
        ]
    # tolist() would turn the float32 0.1 into 0.10000000149011612.
    if isinstance(values, np.ndarray) and values.dtype not in (np.float32, np.float16):
        return values.tolist()
    return python_values(values)


def _plain(name: Any) -> Any:
    return name.item() if isinstance(name, np.generic) else name


def checked_names(given: Iterable[Any] | None, count: int, what: str) -> Names:
    """Return `count` distinct names: those that are given, or else 0, 1, 2..."""
    if given is None:
        return tuple(range(count))
    if not isinstance(given, Iterable):
        raise InputError(f"{what}= takes a list of names, not {quoted(given)}.")
    names = tuple(map(_plain, python_values(given)))
    if len(names) != count:
        raise InputError(f"There are {count} {what} but {len(names)} names. Give one name each.")
    try:
        repeated = [name for name, times in Counter(names).items() if times > 1]
    except TypeError:
        raise InputError(f"The names of the {what} must be text or numbers.") from None
    if repeated:
        raise InputError(f"The name {repeated[0]!r} is repeated among the {what}. Rename one.")
    return names


def named_columns(
    table: Any, items: Iterable[Any] | None, criteria: Iterable[Any] | None
) -> NamedColumns:
    """Return any table as names and columns. `items` and `criteria` give names, in order."""
    own_items: Any = None
    own_criteria: Any = None
    if hasattr(table, "iloc") and hasattr(table, "columns"):
        own_items, own_criteria = table.index, table.columns
        columns = [_cells(table.iloc[:, j]) for j in range(table.shape[1])]
    elif found := _arrow_columns(table):
        own_criteria, columns = found
        # These tables have no index, so their one column of names stands for it.
        texts = [j for j, cells in enumerate(columns) if _are_names(cells)]
        if len(texts) == 1:
            own_items = columns.pop(texts[0])
            own_criteria = [name for j, name in enumerate(own_criteria) if j != texts[0]]
    elif isinstance(table, Mapping):
        own_criteria = table.keys()
        own_items, columns = _items_and_cells(list(table.values()))
    elif is_list(table) and not isinstance(table, Displayed):
        if hasattr(table, "ndim"):
            plain = np.asarray(table)
            table = np.ma.array(plain, mask=table.mask) if _is_masked(table) else plain
        rows = [_cells(row) for row in table]
        _require_equal_lengths(rows, "Row")
        columns = [list(column) for column in zip(*rows)]
    else:
        raise InputError(
            f"Expected a table, not {quoted(table)}. {_SHAPES} For a file, use read()."
        )
    if not columns or not columns[0]:
        raise InputError("The table is empty. Give at least one item and one criterion.")
    _require_equal_lengths(columns, "Column")
    return (
        _given_or_own_names(items, own_items, len(columns[0]), "items"),
        _given_or_own_names(criteria, own_criteria, len(columns), "criteria"),
        columns,
    )


def _given_or_own_names(
    given: Iterable[Any] | None, own: Iterable[Any] | None, count: int, what: str
) -> Names:
    if given is None:
        return checked_names(own, count, what)
    names, old = checked_names(given, count, what), () if own is None else tuple(own)
    if names != old and set(names) == set(old):
        raise InputError(
            f"{what}= would move the table's own names to other data. "
            "It renames and does not reorder: reorder the table itself."
        )
    return names


def _require_equal_lengths(lists: Sequence[Sequence[Any]], what: str) -> None:
    for number, cells in enumerate(lists, 1):
        if len(cells) != len(lists[0]):
            raise InputError(
                f"{what} {number} has {len(cells)} values and the first has {len(lists[0])}. "
                "Give every item one value for each criterion."
            )


def _items_and_cells(columns: list[Any]) -> tuple[Names | None, list[list[Any]]]:
    """Return the items and the cells of columns. Dicts and Series are matched by their keys."""
    if not all(hasattr(column, "keys") for column in columns):
        if any(isinstance(column, Mapping) for column in columns):
            raise InputError("Some columns name their items and some do not. Name all or none.")
        return None, [_cells(column) for column in columns]
    keyed = []
    for column in columns:
        cells = _cells(column.values() if isinstance(column, Mapping) else column)
        keyed.append(dict(zip(checked_names(column.keys(), len(cells), "items"), cells)))
    items = tuple(dict.fromkeys(item for column in keyed for item in column))
    return items, [[column.get(item) for item in items] for column in keyed]


def rank_columns(
    orders: Any, items: Iterable[Any] | None, criteria: Iterable[Any] | None
) -> NamedColumns:
    """Turn lists of names, best first, into columns of ranks with None for the unranked."""
    own_criteria = None
    if found := _arrow_columns(orders):
        own_criteria, orders = found
    elif hasattr(orders, "keys"):
        own_criteria, orders = list(orders.keys()), [order for _, order in orders.items()]
    if not is_list(orders) or isinstance(orders, Displayed):
        raise InputError("Give one list of item names for each criterion, best first.")
    orders = list(orders)
    names = _given_or_own_names(criteria, own_criteria, len(orders), "criteria")
    ranks = [_ranks_in_order(order, name) for order, name in zip(orders, names)]
    listed = dict.fromkeys(item for column in ranks for item in column)
    everyone = python_values(listed if items is None else items)
    known = checked_names(everyone, len(everyone), "items")
    if strangers := listed.keys() - set(known):
        raise unknown_name("item", min(strangers, key=str), known)
    if not known or not ranks:
        raise InputError("The orders are empty. List at least one item.")
    return known, names, [[column.get(item) for item in known] for column in ranks]


def _ranks_in_order(order: Any, criterion: Hashable) -> dict[Hashable, int]:
    if not is_list(order) or isinstance(order, Set | Mapping):
        raise InputError(f"The order of {criterion!r} must be a list of names, best first.")
    ranks: dict[Hashable, int] = {}
    for entry in order:
        # A set has no order of its own, and its iteration order changes from run to run.
        tied = sorted(entry, key=str) if isinstance(entry, Set) else entry
        position = len(ranks) + 1
        for item in map(_plain, tied if is_list(tied) else [tied]):
            if is_missing(item):  # the padding of a DataFrame's shorter columns
                continue
            if not isinstance(item, Hashable):
                cause = f"{quoted(item)} in {criterion!r} is not a name."
                raise InputError(f"{cause} Do not nest ties.")
            if item in ranks:
                raise InputError(f"Item {item!r} is repeated in {criterion!r}. List it once.")
            ranks[item] = position
    return ranks
