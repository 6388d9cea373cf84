"""Decision matrices in JSON: the keys for their values, names, directions and weights."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from arrangement.errors import InputError
from arrangement.io.read.naming import bare, folded, quoted
from arrangement.io.read.stages import Column
from arrangement.io.read.values.directions import direction_asked, direction_in, direction_under
from arrangement.io.read.values.notation import is_word
from arrangement.io.read.vocabulary import DIRECTION_NAME, WEIGHT_NAME

_MATRIX_KEYS = (
    "data",
    "values",
    "matrix",
    "decision matrix",
    "performance",
    "performances",
    "scores",
)
_ITEM_KEYS = ("index", "items", "alternatives", "options", "names")
_CRITERIA_KEYS = ("columns", "criteria", "attributes")


def _key_among(value: dict[str, Any], names: Sequence[str]) -> str | None:
    return next((key for name in names for key in value if folded(key) == name), None)


def _holds(value: Any, kind: Any) -> bool:
    """Whether it is a list or an object with members, all of this kind."""
    members = list(value.values()) if isinstance(value, dict) else value
    return isinstance(members, list) and bool(members) and all(isinstance(m, kind) for m in members)


def matrix_parts(value: dict[str, Any]) -> tuple[list[Any], Any, list[list[Any]]] | None:
    """The names of the columns, those of the rows if any, and the rows."""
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
    if not isinstance(columns, list):
        columns = [str(k + 1) for k in range(len(rows[0]))]
    return columns, items, rows


@dataclass(frozen=True)
class Terms:
    """Each is a list in the criteria's order, an object by criterion, or None."""

    directions: Any = None
    weights: Any = None

    @property
    def names(self) -> set[str]:
        by_name = (own for own in (self.directions, self.weights) if isinstance(own, dict))
        return {folded(name) for own in by_name for name in own}

    def given_to(self, columns: Sequence[Column]) -> list[Column]:
        directions = _by_column(self.directions, columns, "directions")
        weights = _by_column(self.weights, columns, "weights")
        for text in directions.values():
            if not direction_in(text, is_named=True):
                raise InputError(f'The direction {quoted(text)} is unclear. Write "min" or "max".')
        return [
            replace(
                column,
                direction=direction_in(directions.get(column, ""), is_named=True),
                weight=weights.get(column, ""),
            )
            for column in columns
        ]


def _by_column(given: Any, columns: Sequence[Column], what: str) -> dict[Column, str]:
    if given is None:
        return {}
    if isinstance(given, list):
        headed = [column for column in columns if column.heading]
        valued = [column for column in headed or columns if column.holds_quantities]
        after_names = headed[1:] if headed and headed[0].is_text else headed
        for criteria in (valued, headed, after_names):
            if len(criteria) == len(given):
                return dict(zip(criteria, map(str, given)))
        raise InputError(
            f"There are {len(given)} {what} for {len(valued)} criteria. Give one each."
        )
    found = {}
    for name, value in given.items():
        # Nested records have names such as "scores.price".
        own = [c for c in columns if f".{folded(c.name)}".endswith(f".{folded(name)}")]
        if len(own) != 1:
            raise InputError(
                f"The {what} name {quoted(name)}, which is not one column. Correct it."
            )
        found[own[0]] = str(value)
    return found


def take_terms(value: dict[str, Any], outer: Terms) -> tuple[dict[str, Any], Terms]:
    """The object without its directions and weights, if they stand beside a table.

    In an object of columns or of rows, "weight" is one more of those.
    """
    rest = dict(value)
    found: dict[str, Any] = {}
    by_name: dict[str, str] = {}
    tables = [key for key, inner in value.items() if _holds(inner, dict | list)]
    described = _key_among(value, _CRITERIA_KEYS)
    # "criteria": [{"name": ..., "weight": ...}]
    if described and described in tables and len(tables) > 1:
        records = value[described]
        if _holds(records, dict):
            if isinstance(records, list):
                records = {str(own.get("name", own.get("id"))): own for own in records}
            rest[described] = list(records)
            for name, own in records.items():
                for key in filter(_kind, own):
                    found.setdefault(_kind(key), {})[name] = _meant(key, own[key])
    # Beside other lists of names, "cost": ["A", "B"] is one more order.
    has_values = matrix_parts(value) or any(_holds(value[key], dict) for key in tables)
    for key, inner in value.items():
        if key in tables or not tables or not isinstance(inner, dict | list):
            continue
        way = direction_in(bare(key).removesuffix(" criteria")) if has_values else None
        are_names = _holds(inner, str) and all(is_word(x) and not direction_in(x) for x in inner)
        if way and are_names and isinstance(inner, list):  # "cost": ["price"]
            by_name |= dict.fromkeys(rest.pop(key), way)
        elif way and _holds(inner, bool):  # "benefit": [false, true]
            found["directions"] = _meant(f"is {way}", rest.pop(key))
        elif _kind(key):
            found[_kind(key)] = _meant(key, rest.pop(key))
    if by_name:
        found.setdefault("directions", by_name)
    if found and described and not matrix_parts(rest):
        rest.pop(described)
    return rest, replace(outer, **found)


def _kind(key: str) -> str:
    if WEIGHT_NAME.fullmatch(bare(key)):
        return "weights"
    return "directions" if DIRECTION_NAME.fullmatch(bare(key)) or direction_asked(key) else ""


def _meant(key: str, value: Any) -> Any:
    """With min and max for true and false, under a key such as "maximize"."""
    if isinstance(value, dict):
        return {name: _meant(key, own) for name, own in value.items()}
    if isinstance(value, list):
        return [_meant(key, own) for own in value]
    return (direction_asked(key) and direction_under(key, str(value))) or value
