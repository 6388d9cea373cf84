"""The search for every optimal order of some items, by dynamic programming over sets.

What it costs to put an item next depends on which items are placed, but not on their order. So
the orders are the paths through the *prefixes*, the sets that can come first:

    {} --a--> {a} --b--> {a, b} --c--> {a, b, c}
     '---b--> {b} --a------^

`costs[a, b]` is paid if a is above b. A prefix is a row of bytes, with one bit for each item.
"""

from __future__ import annotations

import time
from typing import NamedTuple

import numpy as np

from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.indexing import spans
from arrangement.support.progress import tracked

ALWAYS_COUNTED = 20
MOST_STEPS = ALWAYS_COUNTED << (ALWAYS_COUNTED - 1)
MOST_STEPS_IN_LAYER = 2_000_000
"""Twenty items that all tie take `MOST_STEPS`, and 1,847,560 of them in the widest layer."""

BLOCK_CELLS = 100_000
"""The prefixes times items that are extended at once: few enough for the processor's cache."""

DIGIT_BITS = 40
"""Floats add up a thousand integers of this many bits without rounding."""


class Layer(NamedTuple):
    """The steps from the prefixes of one size to those of the next, sorted by source and item.

    Attributes:
        prefixes: The sets that the steps start from.
        sources, items, targets: For each step, its index in `prefixes`, the item that it places,
            and its index in the next layer's prefixes.
    """

    prefixes: Array
    sources: Array
    items: Array
    targets: Array


class _SetSums:
    """The exact sums of each row of a matrix over sets of columns. No entry is negative."""

    def __init__(self, matrix: Array):
        self._dtype = matrix.dtype
        self._digits = {
            shift: (matrix.T >> shift & 2**DIGIT_BITS - 1).astype(float)
            for shift in range(0, exact.bits(matrix) or 1, DIGIT_BITS)
        }

    def __call__(self, sets: Array) -> Array:
        """Return `sets @ matrix.T` exactly. Each row of `sets` marks columns with 0.0 or 1.0."""
        sums = np.zeros(sets.shape, self._dtype)
        for shift, digits in self._digits.items():
            sums += (sets @ digits).astype(np.int64).astype(self._dtype, copy=False) << shift
        return sums


def optimal_layers(
    costs: Array, ceiling: int, settled: Array, deadline: float
) -> list[Layer] | None:
    """Find the steps of all optimal orders. Return None if they are too many, or time is up.

    Args:
        costs: A square matrix of integers. Of `costs[a, b]` and `costs[b, a]`, one is zero.
        ceiling: The cost of some order.
        settled: Booleans that say where every optimal order has the row above the column.
        deadline: A time by `time.monotonic`.
    """
    size = len(costs)
    loss, gain = _SetSums(costs), _SetSums(costs.T)
    # An item of an optimal order gains nothing by a move to the end, nor by one to the front.
    least_leads = np.maximum((costs.T - costs).sum(axis=1), 0)
    bit_of_item = np.packbits(np.eye(size, dtype=bool), axis=1)
    prefixes, paid = np.zeros_like(bit_of_item[:1]), np.zeros(1, costs.dtype)
    layers: list[Layer] = []
    steps_left = MOST_STEPS
    for _ in tracked(range(size), "Counting orders", size):
        found, room = [], min(MOST_STEPS_IN_LAYER, steps_left)
        for block in spans(len(prefixes), BLOCK_CELLS // size):
            unplaced = np.unpackbits(~prefixes[block], axis=1, count=size).astype(float)
            losses = loss(unplaced)
            offers = paid[block, None] + losses
            may_be_next = (unplaced > 0) & (unplaced @ settled == 0) & (offers <= ceiling)
            may_be_next &= gain(unplaced) - losses >= least_leads
            sources, items = np.nonzero(may_be_next)
            found.append((sources + block.start, items, offers[may_be_next]))
            room -= len(items)
            if room < 0 or time.monotonic() > deadline:
                return None
        sources, items, offers = map(np.concatenate, zip(*found))
        steps_left -= len(items)
        larger, targets = _distinct(prefixes[sources] | bit_of_item[items])
        paid = np.full(len(larger), ceiling, costs.dtype)
        np.minimum.at(paid, targets, offers)
        is_best = offers == paid[targets]
        steps = (column[is_best].astype(np.int32) for column in (sources, items, targets))
        layers.append(Layer(prefixes, *steps))
        prefixes = larger
    return _reaching_the_end(layers)


def _distinct(sets: Array) -> tuple[Array, Array]:
    """Return the distinct rows of bytes, and each row's index among them."""
    width = sets.shape[1]
    padded = np.pad(sets, [(0, 0), (0, -width % 8)])
    key_type = "u8" if width <= 8 else f"V{padded.shape[1]}"  # integers sort far faster
    keys, indexes = np.unique(padded.view(key_type).ravel(), return_inverse=True)
    return keys.view(np.uint8).reshape(len(keys), -1)[:, :width], indexes


def _reaching_the_end(layers: list[Layer]) -> list[Layer]:
    """Drop the steps and prefixes from which no step leads on to a whole order."""
    is_alive, kept = np.ones(1, bool), []
    for prefixes, sources, items, targets in reversed(layers):
        steps = np.flatnonzero(is_alive[targets])
        targets = _new_indexes(is_alive)[targets[steps]]
        is_alive = np.zeros(len(prefixes), bool)
        is_alive[sources[steps]] = True
        sources = _new_indexes(is_alive)[sources[steps]]
        kept.append(Layer(prefixes[is_alive], sources, items[steps], targets))
    return kept[::-1]


def _new_indexes(is_kept: Array) -> Array:
    return np.cumsum(is_kept, dtype=np.int32) - 1
