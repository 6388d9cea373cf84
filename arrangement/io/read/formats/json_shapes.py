"""JSON, in the shapes that people and pandas write, to a grid, a table or entries."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from arrangement.errors import InputError
from arrangement.io.read.ceilings import MAX_CELLS, require_at_most, require_table_fits
from arrangement.io.read.doubts import Doubt
from arrangement.io.read.formats.json_matrix import Terms, matrix_parts, take_terms
from arrangement.io.read.keywords import Options
from arrangement.io.read.layout.orders import NOT_FOR_ORDERS, Order, order_entries, respelt
from arrangement.io.read.layout.picking import picked_criteria
from arrangement.io.read.layout.recognition import grid_entries, record_entries
from arrangement.io.read.naming import choice, folded, quoted, tidy
from arrangement.io.read.stages import Entries, Grid, Table
from arrangement.io.read.values.notation import Typed, is_gap, is_quantity, is_word
from arrangement.io.read.values.places import is_ranking_text
from arrangement.remedies import Message, Option

_SHAPES = (
    "Give a list of records or rows, an object of columns, rows or orders, or the keys "
    "'columns', 'index' and 'data'."
)


def json_entries(text: str, options: Options, notes: list[str]) -> Entries:
    """For an object, `options.shape` tells whether the outer keys are items or criteria."""
    options.reject("JSON", "delimiter")
    require_at_most(MAX_CELLS, text.count(","), "cells")
    try:
        value, terms = _unwrapped(_parsed(text), Terms(), notes)
        content = _content(value, options, terms, notes)
    except RecursionError:
        raise InputError(f"The JSON is nested too deeply. {_SHAPES}") from None
    if isinstance(content, Grid):
        entries = grid_entries(content, options, notes)
        columns = terms.given_to(entries.columns)
        criteria = [columns[entries.columns.index(column)] for column in entries.criteria]
        return entries if terms == Terms() else Entries(entries.items, criteria, columns)
    options.reject("JSON with named columns", "header")
    if isinstance(content, Entries):
        columns = terms.given_to(content.criteria)
        return Entries(content.items, picked_criteria(columns, options, notes), columns)
    if isinstance(value, dict) and options.shape == "transposed" and not matrix_parts(value):
        options = replace(options, shape="table")  # the keys are read that way already
    return record_entries(replace(content, columns=terms.given_to(content.columns)), options, notes)


def _parsed(text: str) -> Any:
    """One value, or a list of those that follow each other, as in JSON Lines."""
    decoder = json.JSONDecoder(
        object_pairs_hook=_object, parse_float=Typed, parse_int=Typed, parse_constant=str
    )
    values, end, visible = [], 0, re.compile(r"\S")
    while start := visible.search(text, end):
        try:
            value, end = decoder.raw_decode(text, start.start())
        except json.JSONDecodeError as error:
            raise InputError(
                f"The JSON is not valid at line {error.lineno}, column {error.colno}: "
                f"{error.msg}. Correct it there."
            ) from None
        values.append(value)
    return values[0] if len(values) == 1 else values


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"The key {quoted(key)} is repeated in one object. Rename one.")
        members[key] = value
    return members


def _unwrapped(value: Any, terms: Terms, notes: list[str]) -> tuple[Any, Terms]:
    """The data within an envelope such as {"title": ..., "data": [...]}, and its terms."""
    if not isinstance(value, dict):
        return value, terms
    value, terms = take_terms(value, terms)
    if matrix_parts(value) or not value:
        return value, terms
    records = [key for key, inner in value.items() if inner and _all(inner, list, dict)]
    nested = [key for key, inner in value.items() if isinstance(inner, dict | list)]
    is_envelope = len(nested) == 1 and (len(value) > 1 or _all(value[nested[0]], dict, dict | list))
    keys = records if len(records) == 1 else nested if is_envelope else []
    if not keys:
        return value, terms
    notes.append(f"The data is under the key {quoted(keys[0])}.")
    return _unwrapped(value[keys[0]], terms, notes)


def _all(value: Any, outer: type, inner: Any) -> bool:
    members = value.values() if isinstance(value, dict) else value
    return isinstance(value, outer) and all(isinstance(member, inner) for member in members)


def _content(
    value: Any, options: Options, terms: Terms, notes: list[str]
) -> Grid | Table | Entries:
    if not value or type(value) not in (dict, list):
        raise InputError(f"The JSON holds no table. {_SHAPES}")
    if _all(value, list, dict):
        return _records_table(value, None)
    if isinstance(value, dict) and (parts := matrix_parts(value)):
        return _rows_table(*parts)
    if _all(value, dict, dict):
        if _outer_keys_are_items(value, options, terms, notes):
            return _records_table(list(value.values()), list(value))
        keys = list(dict.fromkeys(key for column in value.values() for key in column))
        require_table_fits(len(keys), len(value))
        return _table([(name, list(map(own.get, keys))) for name, own in value.items()], keys)
    if not _all(value, dict, list) and not _all(value, list, list):
        raise InputError(f"The JSON mixes lists, objects and single values. {_SHAPES}")
    lists = value if isinstance(value, dict) else {str(k): v for k, v in enumerate(value, 1)}
    if options.shape == "orders" or (options.shape is None and _are_orders(lists)):
        return _orders(lists, options, notes)
    if isinstance(value, list):
        return Grid.of([[_text(cell) for cell in row] for row in value])
    if _outer_keys_are_items(value, options, terms, notes):
        width = len(next(iter(value.values())))
        return _rows_table([str(k + 1) for k in range(width)], list(value), list(value.values()))
    return _table(list(value.items()), None)


def _text(cell: Any) -> str:
    if type(cell) is Typed:
        return cell
    return cell.strip() if isinstance(cell, str) else "" if cell is None else json.dumps(cell)


def _table(columns: list[tuple[str, list[Any]]], keys: Sequence[Any] | None) -> Table:
    size = len(keys if keys is not None else columns[0][1] if columns else ())
    if not size or not columns:
        raise InputError(f"The JSON holds no values. {_SHAPES}")
    for name, cells in columns:
        if len(cells) != size:
            raise InputError(
                f"{quoted(name)} has {len(cells)} values for {size} items. Give one each, with "
                "null where it is missing."
            )
    require_table_fits(size, len(columns))
    named = columns if keys is None else [("", list(keys)), *columns]

    def place(index: int) -> str:
        return f"Entry {index + 1 if keys is None else quoted(_text(keys[index]))}"

    return Table.of([(name, list(map(_text, cells))) for name, cells in named], place)


def _rows_table(names: list[Any], keys: Any, rows: list[list[Any]]) -> Table:
    for number, row in enumerate(rows, 1):
        if len(row) != len(names):
            raise InputError(
                f"Row {number} has {len(row)} values for {len(names)} columns. Give one each, "
                "with null where it is missing."
            )
    columns = [(_text(name), list(cells)) for name, cells in zip(names, zip(*rows))]
    return _table(columns, keys if isinstance(keys, list) else None)


def _records_table(records: list[dict[str, Any]], keys: list[str] | None) -> Table:
    flat = [dict(_flattened(record, "")) for record in records]
    names = list(dict.fromkeys(name for record in flat for name in record))
    require_table_fits(len(flat), len(names))
    return _table([(name, [record.get(name) for record in flat]) for name in names], keys)


def _flattened(record: dict[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _outer_keys_are_items(
    value: dict[str, Any], options: Options, terms: Terms, notes: list[str]
) -> bool:
    """{"A": {"x": 1}} may hold rows or columns. Only the content can tell."""
    if options.shape in ("table", "transposed"):
        return options.shape == "table"
    lines = [dict(enumerate(own)) if isinstance(own, list) else own for own in value.values()]
    inner = list(dict.fromkeys(key for line in lines for key in line))
    require_table_fits(max(len(lines), len(inner)), min(len(lines), len(inner)))
    outer_lines = [[_text(cell) for cell in line.values()] for line in lines]
    inner_lines = [[_text(line.get(key)) for line in lines] for key in inner]
    wanted = options.named_in("criteria") or options.named_in("lower", "higher", "ranks")
    names = {folded(part) for text in wanted for part in text.split(",")} or terms.names

    def signs_of_criteria(keys: Sequence[Any], own: list[list[str]], are_few: bool) -> list[bool]:
        """The strongest first."""
        return [
            any(folded(key) in names for key in keys if isinstance(key, str)),
            any(_is_all_words(line) for line in own),
            not all(key == str(k) for k, key in enumerate(keys)),
            all(map(is_ranking_text, own)),
            are_few,
        ]

    if _all(value, dict, list):  # lists are columns by custom, unless they are short and many
        outer_are_few, inner_are_few = len(value) <= max(3, len(inner)), False
    else:
        outer_are_few, inner_are_few = 3 <= len(value) < len(inner), 3 <= len(inner) < len(value)
    outer_signs = signs_of_criteria(list(value), outer_lines, outer_are_few)
    inner_signs = signs_of_criteria(inner, inner_lines, inner_are_few)
    if outer_signs == inner_signs:
        raise Doubt(
            f"The JSON's outer keys, such as {quoted(next(iter(value)))}, could be items or "
            "criteria. Give ",
            Option("shape", "table"),
            " if they are items, or ",
            Option("shape", "transposed"),
            " if they are criteria.",
            shape="table",
        )
    are_items = inner_signs > outer_signs
    what, other = ("items", "transposed") if are_items else ("columns", "table")
    notes.append(
        Message(f"The outer keys are {what}; ", Option("shape", other), " turns the table.")
    )
    return are_items


def _is_all_words(cells: Sequence[str]) -> bool:
    return not all(map(is_gap, cells)) and not any(map(is_quantity, cells))


def _are_orders(lists: dict[str, list[Any]]) -> bool:
    """They hold no numbers, or only as text such as "1984" among words that the lists share."""
    cells = [
        [_text(cell) for entry in own for cell in (entry if isinstance(entry, list) else [entry])]
        for own in lists.values()
    ]
    numbers = [cell for own in cells for cell in own if is_quantity(cell)]
    if not numbers or Typed in map(type, numbers):
        return not numbers
    times = Counter(cell for own in cells for cell in set(own) if is_word(cell))
    return all(any(times[cell] > 1 for cell in own) for own in cells)


def _orders(lists: dict[str, list[Any]], options: Options, notes: list[str]) -> Entries:
    options.reject("lists of names", *NOT_FOR_ORDERS, "long", "rows", "where")
    notes.append(choice("Each list holds names, best first", "shape"))
    return order_entries(respelt([(tidy(k), _order(k, v)) for k, v in lists.items()], notes))


def _order(criterion: str, entries: list[Any]) -> Order:
    order = [entry if isinstance(entry, list) else [entry] for entry in entries]
    while order and order[-1] == [None]:  # a DataFrame pads its shorter columns
        order.pop()
    for name in (name for tied in order for name in tied):
        if not isinstance(name, str) or not tidy(name):
            raise InputError(
                f"The list {quoted(criterion)} holds {quoted(json.dumps(name))}, which is no name. "
                'Write an order as ["A", ["B", "C"]], where B and C tie.'
            )
    return [[tidy(name) for name in tied] for tied in order]
