"""Which shape a table has: wide, transposed, long, or lists of names."""

from __future__ import annotations

from arrangement.errors import InputError
from arrangement.io.read.keywords import Options
from arrangement.io.read.layout.body import Asides, cut_table, is_note
from arrangement.io.read.layout.header import (
    HeaderSearch,
    given_header,
    numeric_columns,
    sample_rows,
)
from arrangement.io.read.layout.long import long_entries, looks_long
from arrangement.io.read.layout.orders import listed_entries, looks_like_orders, orders_header
from arrangement.io.read.layout.wide import transposed_entries, wide_entries
from arrangement.io.read.naming import refusal
from arrangement.io.read.stages import Entries, Grid, Table
from arrangement.io.read.values.notation import is_quantity
from arrangement.remedies import Option


def grid_entries(grid: Grid, options: Options, notes: list[str]) -> Entries:
    if not grid.rows:
        raise InputError("Every cell is empty. Give at least one item and one criterion.")
    sample = sample_rows(grid, options)
    numeric = numeric_columns(sample)
    is_free = options.shape is None and options.long is None
    are_orders = options.shape == "orders" or (is_free and looks_like_orders(sample, numeric))
    numeric = numeric or numeric_columns(sample, is_quantity)
    if not numeric and len(grid.rows) == 1:
        raise InputError("The file has one row, and no data under it. Add a row for each item.")
    if not numeric and not are_orders:
        raise refusal(
            "No column holds numbers. Check the file, ",
            Option("delimiter"),
            " and ",
            Option("rows"),
            ". For lists of names, best first, give ",
            Option("shape", "orders"),
            ".",
        )
    if options.header is not None:
        header = given_header(grid, options.header, numeric)
    elif are_orders:
        header = orders_header(grid)
    else:
        header = HeaderSearch(grid, options, sample, numeric).header()
    if are_orders:
        table = cut_table(grid, header, [], lambda i: is_note(grid.rows[i]), options, notes)
        return listed_entries(table, options, notes)
    table = cut_table(grid, header, numeric, Asides(grid, header, numeric), options, notes)
    if options.shape == "transposed":
        return transposed_entries(table, options, notes)
    return table_entries(table, options, notes)


def table_entries(table: Table, options: Options, notes: list[str]) -> Entries:
    if options.shape == "orders":
        return listed_entries(table, options, notes)
    if options.long or options.shape == "long" or (options.shape is None and looks_long(table)):
        return long_entries(table, options, notes)
    return wide_entries(table, options, notes)
