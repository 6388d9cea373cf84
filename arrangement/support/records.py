"""Base classes for results: how they are shown, and how they stay read-only when copied."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import NDArray

LONGEST_NUMBER = 10**60


def displays() -> ModuleType:
    """Import `arrangement.io`. It is in a higher layer, so it loads only when a result is shown."""
    return import_module("arrangement.io")


class Displayed:
    """A base class that gives a result its repr and its notebook HTML, from `io/display/`."""

    def __repr__(self) -> str:
        return displays().as_text(self)

    def _repr_html_(self) -> str:
        return displays().as_html(self)


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """Make an array read-only, and return it."""
    array.flags.writeable = False
    return array


class ReadOnlyArrays:
    """A base class whose arrays stay read-only, although copying and pickling would unlock them."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        for value in state.values():
            if isinstance(value, np.ndarray):
                frozen(value)
        self.__dict__.update(state)


class Record(ReadOnlyArrays):
    """A base for dataclasses with `repr=False`, whose repr shortens very long numbers.

    Python's own would raise an error at an integer of more than 4,300 digits.
    """

    def __repr__(self) -> str:
        shown = (f.name for f in fields(self) if f.repr and f.name != "notes")  # type: ignore[arg-type]
        parts = [f"{name}={abridged(getattr(self, name))}" for name in shown]
        if notes := getattr(self, "notes", ()):
            parts.append(f"notes={notes!r}")
        return f"{type(self).__name__}({', '.join(parts)})"


def abridged(value: Any) -> str:
    """Return the value's repr, with any number too long to read rounded to 12 digits."""
    if isinstance(value, int | Fraction):
        if max(abs(value.numerator), value.denominator) >= LONGEST_NUMBER:
            about = Decimal(value.numerator) / Decimal(value.denominator)
            return f"<{type(value).__name__} of about {about:.12g}>"
    elif isinstance(value, np.ndarray):
        with np.printoptions(formatter={"object": abridged}):
            return repr(value)
    elif isinstance(value, Mapping):
        return "{" + ", ".join(f"{key!r}: {abridged(part)}" for key, part in value.items()) + "}"
    elif hasattr(value, "_asdict"):
        parts = (f"{name}={abridged(part)}" for name, part in value._asdict().items())
        return f"{type(value).__name__}({', '.join(parts)})"
    elif isinstance(value, tuple):
        inner = ", ".join(map(abridged, value))
        return f"({inner},)" if len(value) == 1 else f"({inner})"
    return repr(value)
