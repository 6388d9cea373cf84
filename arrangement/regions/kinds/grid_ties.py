"""Points of a grid or a table of weights whose ties no move toward the middle breaks.

Any one way to break them would favour a criterion or an item. So such a point is divided evenly
among the moves that raise or lower one weight and break some tie, and so on until none is left.
"""

from __future__ import annotations

import numpy as np

from arrangement.errors import TooLargeError
from arrangement.profile import ScoreTable, best_places
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array

MAX_POSITIONS = 200_000_000


def has_ties(table: ScoreTable, positions: Array) -> Array:
    """For each row of positions, whether it ties items that are not identical."""
    return (np.diff(np.sort(positions[:, table.representatives]), axis=1) == 0).any(axis=1)


def divide_ties(table: ScoreTable, positions: Array) -> tuple[Array, Array, Array]:
    """Rankings without ties: the row that each comes from, its positions, and its part of it."""
    moves = [best_places(sign * column) for column in table.integers.T for sign in (1, -1)]
    origins = np.arange(len(positions))
    parts: Array = np.ones(len(positions))
    done = [(origins[:0], positions[:0], parts[:0])]
    while len(positions):
        if positions.size * len(moves) > MAX_POSITIONS:
            raise TooLargeError(
                Message(
                    "So many items tie at some of these weights that too many rankings meet "
                    "there. Use random weights instead, with ",
                    Option("samples"),
                    ".",
                )
            )
        outcomes = np.stack([_refined(positions, move) for move in moves], axis=1)
        row, move = np.nonzero((outcomes != positions[:, None]).any(axis=2))
        first, merged = exact.distinct_rows(np.column_stack([origins[row], outcomes[row, move]]))
        parts = np.bincount(merged, (parts / np.bincount(row))[row])
        origins, positions = origins[row[first]], outcomes[row[first], move[first]]
        tied = has_ties(table, positions)
        done.append((origins[~tied], positions[~tied], parts[~tied]))
        origins, positions, parts = origins[tied], positions[tied], parts[tied]
    origins, positions, parts = map(np.concatenate, zip(*done))
    return origins, positions, parts


def _refined(positions: Array, tie_break: Array) -> Array:
    """The positions once the ties in each row are broken by the places in `tie_break`."""
    rows, items = positions.shape
    row = np.arange(rows, dtype=np.int64)[:, None]
    keys = (row * (items + 1) + positions) * (items + 1) + tie_break
    return (best_places(keys.ravel()).reshape(rows, items) - row * items).astype(positions.dtype)
