"""Which shape a table has: wide, transposed, long, or lists of names."""

from __future__ import annotations

from dataclasses import replace

from arrangement.errors import InputError
from arrangement.io.read.keywords import Options
from arrangement.io.read.layout.body import Asides, cut_table, is_note
from arrangement.io.read.layout.header import (
    HeaderSearch,
    first_full_row,
    given_header,
    numeric_columns,
    sample_rows,
)
from arrangement.io.read.layout.long import long_entries, looks_long
from arrangement.io.read.layout.orders import listed_entries, looks_like_orders, orders_header
from arrangement.io.read.layout.selection import chosen_rows, with_spent_excluded, without_columns
from arrangement.io.read.layout.terms import set_terms_aside
from arrangement.io.read.layout.transposed import looks_transposed, turned
from arrangement.io.read.layout.wide import wide_entries
from arrangement.io.read.naming import refusal
from arrangement.io.read.stages import Entries, Grid, Table
from arrangement.io.read.values.notation import is_quantity
from arrangement.remedies import Message, Option
from arrangement.support.words import counted


def grid_entries(grid: Grid, options: Options, notes: list[str]) -> Entries:
    if not grid.rows:
        raise InputError("Every cell is empty. Give at least one item and one criterion.")
    sample = sample_rows(grid, options)
    numeric = numeric_columns(sample)
    is_free = options.shape is None and options.long is None and options.levels is None
    are_orders = options.shape == "orders" or (is_free and looks_like_orders(sample, numeric))
    numeric = [] if are_orders else numeric or numeric_columns(sample, is_quantity)
    if not numeric and not are_orders and len(grid.rows) == 1:
        raise InputError("The file has one row, and no data under it. Add a row for each item.")
    if numeric:
        grid = set_terms_aside(grid, numeric, options)
        sample = sample_rows(grid, options) if grid.terms else sample
    if options.header is not None:
        header = given_header(grid, options.header, numeric)
    elif numeric:
        header = HeaderSearch(grid, options, sample, numeric).header()
    else:
        header = orders_header(grid) if are_orders and not grid.header else first_full_row(grid)
    is_aside = Asides(grid, header, numeric) if numeric else lambda i: is_note(grid.rows[i])
    table = cut_table(grid, header, numeric, is_aside, options, notes)
    return table_entries(table, options, notes, are_orders)


def record_entries(table: Table, options: Options, notes: list[str]) -> Entries:
    """From a format that names its columns. Its rows are its records, from 1."""
    if options.rows is not None:
        kept = [k for k, number in enumerate(table.rows) if options.wants_row(number)]
        if not kept:
            raise refusal(Option("rows"), f" picks none of the {len(table.rows):,} records.")
        table = replace(table.only(kept), may_hold_totals=False)
    return table_entries(table, options, notes)


def table_entries(
    table: Table, options: Options, notes: list[str], are_orders: bool = False
) -> Entries:
    chosen = chosen_rows(table, options)
    if options.where:
        kept = f"Kept {len(chosen.rows):,} of {counted(len(table.rows), 'row')} by "
        notes.append(Message(kept, Option("where"), "."))
    options = with_spent_excluded(chosen, options)
    narrow, rest = without_columns(chosen, options)
    if are_orders or options.shape == "orders":
        return listed_entries(narrow, rest, notes)
    is_free = options.shape is None
    if options.long or options.shape == "long" or (is_free and looks_long(narrow)):
        return long_entries(narrow, rest, notes)
    if options.shape == "transposed" or (is_free and looks_transposed(narrow, options, notes)):
        options.reject("a transposed table", "items")
        return wide_entries(turned(narrow, notes), replace(rest, where=None), notes)
    return wide_entries(table, options, notes)
