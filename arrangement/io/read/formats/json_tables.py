"""JSON, in the shapes that people and pandas write, to a grid, a table or entries."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from arrangement.errors import InputError
from arrangement.io.read import vocabulary
from arrangement.io.read.cells import Typed, is_gap, is_quantity, is_ranking_text, is_word
from arrangement.io.read.infer.orders import NOT_FOR_ORDERS, Order, order_entries, respelt
from arrangement.io.read.layout import Decision, Evidence, Layout
from arrangement.io.read.tables import (
    MAX_CELLS,
    Column,
    Entries,
    Grid,
    Table,
    require_at_most,
    require_table_fits,
)
from arrangement.io.read.vocabulary import direction_asked, direction_in, direction_under
from arrangement.io.read.wording import bare, cited, folded, tidy

_MATRIX_KEYS = "data,values,matrix,decision matrix,performance,performances,scores"
_ITEM_KEYS = "index,items,alternatives,options,names"
_CRITERIA_KEYS = "columns,criteria,attributes"
_SHAPES = (
    "Give a list of records or rows, an object of columns, rows or orders, or the keys "
    "'columns', 'index' and 'data'."
)


def json_content(text: str, layout: Layout) -> tuple[Grid | Table | Entries, Preferences]:
    """Return the table in a JSON text, and the directions and weights that stand beside it."""
    layout.options.reject("JSON", "delimiter")
    require_at_most(MAX_CELLS, text.count(","), "cells")
    try:
        value, stated = _unwrapped(_parsed(text), Preferences(), layout)
        content = _content(value, stated, layout)
    except RecursionError:
        raise InputError(f"The JSON is nested too deeply. {_SHAPES}") from None
    if not isinstance(content, Grid):
        layout.options.reject("JSON with named columns", "header")
    return content, stated


def json_cells(text: str, layout: Layout) -> Grid | Table:
    """Return the cells of a JSON text, with no guess at their meaning. Outer keys name rows."""
    layout.settings.propose(Evidence.OPTION, shape="table")
    content = json_content(text, layout)[0]
    assert not isinstance(content, Entries)
    return content


def _parsed(text: str) -> Any:
    """Return one value, or a list of those that follow each other, as in JSON Lines."""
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
            raise InputError(f"The key {cited(key)} is repeated in one object. Rename one.")
        members[key] = value
    return members


def _unwrapped(value: Any, stated: Preferences, layout: Layout) -> tuple[Any, Preferences]:
    """Return the data inside a wrapper such as {"data": [...]}, and the preferences beside it."""
    if not isinstance(value, dict):
        return value, stated
    value, stated = _split_preferences(value, stated)
    key = None if _matrix_parts(value) else _key_of_data(value)
    if key is None:
        return value, stated
    layout.note("The data is under the key {}.", cited(key))
    return _unwrapped(value[key], stated, layout)


def _key_of_data(value: dict[str, Any]) -> str | None:
    """Return the key of the only list of records, or else of the only list or object."""
    records = [key for key, inner in value.items() if type(inner) is list and _holds(inner, dict)]
    if len(records) == 1:
        return records[0]
    nested = [key for key, inner in value.items() if isinstance(inner, dict | list)]
    if len(nested) != 1:
        return None
    # With no other key beside it, only an object of lists or objects is a table of its own.
    inner = value[nested[0]]
    is_table = isinstance(inner, dict) and (not inner or _holds(inner, dict | list))
    return nested[0] if len(value) > 1 or is_table else None


def _content(value: Any, stated: Preferences, layout: Layout) -> Grid | Table | Entries:
    if not value or type(value) not in (dict, list):
        raise InputError(f"The JSON holds no table. {_SHAPES}")
    if isinstance(value, dict) and (parts := _matrix_parts(value)):
        return _rows_table(*parts)
    if _holds(value, dict):
        return _from_objects(value, stated, layout)
    if _holds(value, list):
        return _from_lists(value, stated, layout)
    raise InputError(f"The JSON mixes lists, objects and single values. {_SHAPES}")


def _from_objects(value: Any, stated: Preferences, layout: Layout) -> Table:
    """Read a list of records, or an object of records or of columns."""
    if isinstance(value, list):
        return _records_table(value, None)
    if _outer_keys_are_items(value, stated, layout):
        return _records_table(list(value.values()), list(value))
    keys = list(dict.fromkeys(key for column in value.values() for key in column))
    require_table_fits(len(keys), len(value))
    return _table([(name, list(map(own.get, keys))) for name, own in value.items()], keys)


def _from_lists(value: Any, stated: Preferences, layout: Layout) -> Grid | Table | Entries:
    """Read a list or an object whose members are orders, rows or columns."""
    lists = value if isinstance(value, dict) else {str(k): v for k, v in enumerate(value, 1)}
    if "shape" not in layout.settings and _are_orders(lists):
        layout.settings.propose(Evidence.FILE, "the lists hold names", shape="orders")
    if layout.settings.value("shape") == "orders":
        return _orders(lists, layout)
    if isinstance(value, list):
        return Grid.of([[_text(cell) for cell in row] for row in value])
    if _outer_keys_are_items(value, stated, layout):
        return _rows_table(None, list(value), list(value.values()))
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
                f"{cited(name)} has {len(cells)} values for {size} items. Give one each, with "
                "null where it is missing."
            )
    require_table_fits(size, len(columns))
    named = columns if keys is None else [("", list(keys)), *columns]

    def place(index: int) -> str:
        return f"Entry {index + 1 if keys is None else cited(_text(keys[index]))}"

    return Table.of([(name, list(map(_text, cells))) for name, cells in named], place)


def _rows_table(names: Any, keys: Any, rows: list[list[Any]]) -> Table:
    """Make a table from rows. Unless `names` lists the columns, they are numbered."""
    if not isinstance(names, list):
        names = [str(k + 1) for k in range(len(rows[0]))]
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


def _outer_keys_are_items(value: dict[str, Any], stated: Preferences, layout: Layout) -> bool:
    """Decide whether {"A": {"x": 1}} holds rows or columns. Either way, it makes a plain table."""
    settings = layout.settings
    if "outer_keys" not in settings and settings.value("shape") not in ("table", "transposed"):
        _infer_outer_keys(value, stated, layout)
    shape = settings.get("shape")
    if shape and shape.value in ("table", "transposed") and shape.evidence != Evidence.STUDY:
        outer_keys = "items" if shape.value == "table" else "columns"
        settings.propose(shape.evidence, outer_keys=outer_keys)
        settings["shape"] = Decision("table", shape.evidence)
    return settings.value("outer_keys") != "columns"


def _infer_outer_keys(value: dict[str, Any], stated: Preferences, layout: Layout) -> None:
    options = layout.options
    lines = [dict(enumerate(own)) if isinstance(own, list) else own for own in value.values()]
    inner = list(dict.fromkeys(key for line in lines for key in line))
    require_table_fits(max(len(lines), len(inner)), min(len(lines), len(inner)))
    outer_lines = [[_text(cell) for cell in line.values()] for line in lines]
    inner_lines = [[_text(line.get(key)) for line in lines] for key in inner]
    wanted = options.named_in("criteria") or options.named_in("lower", "higher", "ranks")
    names = {folded(part) for text in wanted for part in text.split(",")} or stated.names

    def signs_of_criteria(keys: Sequence[Any], own: list[list[str]], are_few: bool) -> list[bool]:
        """List the signs that these keys are the criteria, the strongest first."""
        return [
            any(folded(key) in names for key in keys if isinstance(key, str)),
            any(_is_all_words(line) for line in own),
            not all(key == str(k) for k, key in enumerate(keys)),
            all(map(is_ranking_text, own)),
            are_few,
        ]

    if _holds(value, list):  # lists are columns by custom, unless they are short and many
        outer_are_few, inner_are_few = len(value) <= max(3, len(inner)), False
    else:
        outer_are_few, inner_are_few = 3 <= len(value) < len(inner), 3 <= len(inner) < len(value)
    outer_signs = signs_of_criteria(list(value), outer_lines, outer_are_few)
    inner_signs = signs_of_criteria(inner, inner_lines, inner_are_few)
    if outer_signs == inner_signs:
        layout.ask(
            "The JSON's outer keys, such as {}, could be items or criteria. Give {shape} if they "
            "are items, or {shape:transposed} if they are criteria.",
            cited(next(iter(value))),
            shape="table",
        )
        return
    what, other = ("items", "transposed") if inner_signs > outer_signs else ("columns", "table")
    layout.note("The outer keys are {}; {shape} turns the table.", what, shape=other)
    layout.settings.propose(Evidence.FILE, outer_keys=what)


def _is_all_words(cells: Sequence[str]) -> bool:
    return not all(map(is_gap, cells)) and not any(map(is_quantity, cells))


def _are_orders(lists: dict[str, list[Any]]) -> bool:
    """Return whether the lists hold names. Text such as "1984" may be one, among shared words."""
    cells = [
        [_text(cell) for entry in own for cell in (entry if isinstance(entry, list) else [entry])]
        for own in lists.values()
    ]
    numbers = [cell for own in cells for cell in own if is_quantity(cell)]
    if not numbers or Typed in map(type, numbers):
        return not numbers
    times = Counter(cell for own in cells for cell in set(own) if is_word(cell))
    return all(any(times[cell] > 1 for cell in own) for own in cells)


def _orders(lists: dict[str, list[Any]], layout: Layout) -> Entries:
    layout.options.reject("lists of names", *NOT_FOR_ORDERS, "long", "rows", "where")
    layout.note("Each list holds names, best first; {shape} changes that.")
    return order_entries(respelt([(tidy(k), _order(k, v)) for k, v in lists.items()], layout))


def _order(criterion: str, entries: list[Any]) -> Order:
    order = [entry if isinstance(entry, list) else [entry] for entry in entries]
    while order and order[-1] == [None]:  # a DataFrame pads its shorter columns
        order.pop()
    for name in (name for tied in order for name in tied):
        if not isinstance(name, str) or not tidy(name):
            raise InputError(
                f"The list {cited(criterion)} holds {cited(json.dumps(name))}, not a name. "
                'Write an order as ["A", ["B", "C"]], where B and C tie.'
            )
    return [[tidy(name) for name in tied] for tied in order]


# A decision matrix has keys for its values, names, directions and weights.


def _key_among(value: dict[str, Any], names: str) -> str | None:
    return next((key for name in names.split(",") for key in value if folded(key) == name), None)


def _holds(value: Any, kind: Any) -> bool:
    """Return whether it is a list or an object with members, all of this kind."""
    members = list(value.values()) if isinstance(value, dict) else value
    return isinstance(members, list) and bool(members) and all(isinstance(m, kind) for m in members)


def _matrix_parts(value: dict[str, Any]) -> tuple[Any, Any, list[list[Any]]] | None:
    """Return the names of the columns and those of the rows, if any, and the rows."""
    keys = (_key_among(value, names) for names in (_CRITERIA_KEYS, _ITEM_KEYS, _MATRIX_KEYS))
    parts: list[Any] = [None if key is None else value[key] for key in keys]
    columns, items, rows = parts
    if rows is None:
        rows, items = items, None
    is_named = isinstance(columns, list) or isinstance(items, list)
    if not _holds(rows, list) or not (is_named or list(value) == ["matrix"]):
        return None
    if isinstance(rows, dict):
        items, rows = list(rows), list(rows.values())
    return columns, items, rows


@dataclass(frozen=True)
class Preferences:
    """The criteria's directions and weights. Each is a list, an object by criterion, or None."""

    directions: Any = None
    weights: Any = None

    @property
    def names(self) -> set[str]:
        by_name = (own for own in (self.directions, self.weights) if isinstance(own, dict))
        return {folded(name) for own in by_name for name in own}

    def propose_for(self, columns: Sequence[Column]) -> None:
        for column, text in _by_column(self.directions, columns, "directions").items():
            if not (direction := direction_in(text, is_named=True)):
                raise InputError(f'The direction {cited(text)} is unclear. Write "min" or "max".')
            column.decisions.propose(Evidence.FILE, "a key", direction=direction)
        for column, text in _by_column(self.weights, columns, "weights").items():
            column.decisions.propose(Evidence.FILE, "a key", weight=text)


def _by_column(given: Any, columns: Sequence[Column], what: str) -> dict[Column, str]:
    if given is None:
        return {}
    if isinstance(given, list):
        headed = [column for column in columns if column.heading]
        valued = [column for column in headed or columns if column.holds_quantities]
        after_names = headed[1:] if headed and headed[0].is_text else headed
        for criteria in (valued, headed, after_names):
            if len(criteria) == len(given):
                return dict(zip(criteria, map(_text, given)))
        raise InputError(
            f"There are {len(given)} {what} for {len(valued)} criteria. Give one each."
        )
    found = {}
    for name, value in given.items():
        # Nested records have names such as "scores.price".
        own = [c for c in columns if f".{folded(c.name)}".endswith(f".{folded(name)}")]
        if len(own) != 1:
            raise InputError(f"The {what} name {cited(name)}, which is not one column. Correct it.")
        found[own[0]] = _text(value)
    return found


def _split_preferences(
    value: dict[str, Any], outer: Preferences
) -> tuple[dict[str, Any], Preferences]:
    """Split an object into its data, and the directions and weights that stand beside a table.

    In an object of columns or of rows, "weight" is one more of those.
    """
    rest = dict(value)
    found: dict[str, Any] = {}
    by_name: dict[str, str] = {}
    tables = [key for key, inner in value.items() if _holds(inner, dict | list)]
    criteria_key = _key_among(value, _CRITERIA_KEYS)
    # "criteria": [{"name": ..., "weight": ...}]
    if criteria_key and len(tables) > 1 and _holds(records := value[criteria_key], dict):
        if isinstance(records, list):
            records = {str(own.get("name", own.get("id"))): own for own in records}
        rest[criteria_key], found = list(records), _preferences_in(records)
    # Beside other lists of names, "cost": ["A", "B"] is one more order.
    has_values = _matrix_parts(value) or any(_holds(value[key], dict) for key in tables)
    for key, inner in value.items():
        if key in tables or not tables or not isinstance(inner, dict | list):
            continue
        way = direction_in(bare(key).removesuffix(" criteria")) if has_values else None
        are_names = _holds(inner, str) and all(is_word(x) and not direction_in(x) for x in inner)
        if way and are_names and isinstance(inner, list):  # "cost": ["price"]
            by_name |= dict.fromkeys(rest.pop(key), way)
        elif way and _holds(inner, bool):  # "benefit": [false, true]
            found["directions"] = _flags_as_directions(f"is {way}", rest.pop(key))
        elif _field_for(key):
            found[_field_for(key)] = _flags_as_directions(key, rest.pop(key))
    if by_name:
        found.setdefault("directions", by_name)
    if found and criteria_key and not _matrix_parts(rest):
        rest.pop(criteria_key)
    return rest, replace(outer, **found)


def _preferences_in(records: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """Return the directions and weights, each by criterion, from a record of each criterion."""
    found: dict[str, Any] = {}
    for name, record in records.items():
        for key in filter(_field_for, record):
            found.setdefault(_field_for(key), {})[name] = _flags_as_directions(key, record[key])
    return found


def _field_for(key: str) -> str:
    """Return "weights" or "directions" if the key names those, or else nothing."""
    if vocabulary.names_weights(key):
        return "weights"
    return "directions" if vocabulary.names_directions(key) else ""


def _flags_as_directions(key: str, value: Any) -> Any:
    """Turn true and false into min and max, under a key such as "maximize"."""
    if isinstance(value, dict):
        return {name: _flags_as_directions(key, own) for name, own in value.items()}
    if isinstance(value, list):
        return [_flags_as_directions(key, own) for own in value]
    return (direction_asked(key) and direction_under(key, str(value))) or value
