"""Integers in JSON that are too long for JavaScript to read, or for Python to print."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from arrangement.support.exact import fraction_text

LARGEST_SAFE_INTEGER = 2**53 - 1
"""Past this, two integers can read as the same float."""


def with_exact_forms(fields: Mapping[str, Any]) -> dict[str, Any]:
    """The fields, and after each that JavaScript would round, its exact form.

    >>> with_exact_forms({"count": 7, "seed": 2**53 + 1})
    {'count': 7, 'seed': 9007199254740993, 'seed_exact': '9007199254740993'}
    """
    found = {}
    for name, value in fields.items():
        found[name] = value
        if _would_round(value):
            found[f"{name}_exact"] = exact_form(value)
    return found


def _would_round(value: Any) -> bool:
    if type(value) is list:
        return any(map(_would_round, value))
    return type(value) is int and abs(value) > LARGEST_SAFE_INTEGER


def exact_form(value: Any) -> Any:
    """The value with its integers as text."""
    if isinstance(value, list | tuple):
        return [exact_form(entry) for entry in value]
    return fraction_text(value) if type(value) is int else value


def json_text(value: Any, *, ensure_ascii: bool = True) -> str:
    """Like `json.dumps`, which refuses integers of more than 4,300 digits."""
    try:
        return json.dumps(value, ensure_ascii=ensure_ascii)
    except ValueError:
        if isinstance(value, int):
            return fraction_text(value)

    def text(part: Any) -> str:
        return json_text(part, ensure_ascii=ensure_ascii)

    if isinstance(value, list):
        return "[" + ", ".join(map(text, value)) + "]"
    return "{" + ", ".join(f"{text(key)}: {text(entry)}" for key, entry in value.items()) + "}"
