"""Python values as JSON, even integers too long for JavaScript to read or Python to print."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import fields, is_dataclass
from fractions import Fraction
from typing import Any, TextIO

import numpy as np

from arrangement.support.exact import fraction_text

LARGEST_SAFE_INTEGER = 2**53 - 1
"""Past this, two integers can read as the same float."""


def plain(value: Any) -> Any:
    """Return the value in JSON's types. A fraction becomes text, and an infinite float null."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Fraction):
        return fraction_text(value)
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return with_exact_forms({str(key): plain(entry) for key, entry in value.items()})
    if is_dataclass(value) or hasattr(value, "_asdict"):
        return plain(attributes(value))
    if isinstance(value, Set):
        return plain(sorted(value, key=str))
    if isinstance(value, Sequence | Iterator):
        return [plain(entry) for entry in value]
    return str(value)


def attributes(value: Any) -> dict[str, Any]:
    """Return the attributes of a named tuple, or those of a dataclass that its repr would show."""
    if hasattr(value, "_asdict"):
        return value._asdict()
    return {field.name: getattr(value, field.name) for field in fields(value) if field.repr}


def with_exact_forms(record: Mapping[str, Any]) -> dict[str, Any]:
    """Return the fields, each that JavaScript would round followed by a copy of it as text.

    >>> with_exact_forms({"count": 7, "seed": 2**53 + 1})
    {'count': 7, 'seed': 9007199254740993, 'seed_exact': '9007199254740993'}
    """
    found = {}
    for name, value in record.items():
        found[name] = value
        if _would_round(value):
            found[f"{name}_exact"] = exact_form(value)
    return found


def _would_round(value: Any) -> bool:
    if type(value) is list:
        return any(map(_would_round, value))
    return type(value) is int and abs(value) > LARGEST_SAFE_INTEGER


def exact_form(value: Any) -> Any:
    """Return the value with its integers as text."""
    if isinstance(value, list | tuple):
        return [exact_form(entry) for entry in value]
    return fraction_text(value) if type(value) is int else value


def json_text(value: Any, *, ensure_ascii: bool = True) -> str:
    """Return what `json.dumps` does, also for integers past its limit of 4,300 digits."""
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


def dump_json(document: Mapping[str, Any], stream: TextIO) -> None:
    """Write a document with one field a line, and an iterator's entries one a line."""
    laid_out = {key: v if isinstance(v, Iterator) else plain(v) for key, v in document.items()}
    for number, (key, value) in enumerate(with_exact_forms(laid_out).items()):
        stream.write(f"{',' if number else '{'}\n  {json.dumps(key)}: ")
        if isinstance(value, Iterator):
            stream.write("[")
            for count, entry in enumerate(value):
                stream.write(f"{',' if count else ''}\n    {json_text(plain(entry))}")
            stream.write("\n  ]")
        else:
            stream.write(json_text(value))
    stream.write("\n}\n")
