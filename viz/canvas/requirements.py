"""Refusing what a figure cannot show."""

from __future__ import annotations

import numpy as np

import arrangement as ar
from arrangement.remedies import Message, Option
from arrangement.weights import WeightSet

_MOST_LISTED, _MOST_ROWS = 40, 400
_MOST_WITH_EDGES = 20_000


def require_axes(weights: WeightSet, figure: str, *allowed: int) -> None:
    count = len(weights.axes)
    if count in allowed:
        return
    *others, last = map(str, allowed)
    counts = f"{', '.join(others)} or {last}" if others else last
    cause = f"{figure} needs {counts} varying criteria, and there are {count}. "
    if count > 3:
        raise ar.UnsupportedError(Message(cause, "Vary three with ", Option("slice"), "."))
    raise ar.UnsupportedError(cause + "Give more criteria.")


def require_count(count: int) -> int:
    if not isinstance(count, int | np.integer) or not 1 <= count <= _MOST_LISTED:
        raise ar.InputError(f"A figure can name 1 to {_MOST_LISTED} regions, not {count!r}.")
    return int(count)


def require_item_count(count: int) -> int:
    if not isinstance(count, int | np.integer) or not 1 <= count <= _MOST_ROWS:
        raise ar.InputError(f"A figure can list the best 1 to {_MOST_ROWS} items, not {count!r}.")
    return int(count)


def require_visible_edges(regions: int) -> None:
    if regions > _MOST_WITH_EDGES:
        message = Message(
            f"The edges of {regions:,} regions would merge into one blot; the limit is "
            f"{_MOST_WITH_EDGES:,}. Draw the colormap, or narrow the weights with ",
            Option("within"),
            ".",
        )
        raise ar.TooLargeError(message, regions, _MOST_WITH_EDGES)
