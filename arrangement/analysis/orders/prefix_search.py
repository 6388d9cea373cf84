"""The search for every optimal order of some items, by dynamic programming over sets.

What it costs to put an item next depends on which items are placed, but not on their order. So
the orders are the paths through the *prefixes*, the sets that can come first, each a bit mask:

    {} --a--> {a} --b--> {a, b} --c--> {a, b, c}
     '---b--> {b} --a------^

An order's cost is the sum of the margins that it goes against.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from arrangement.errors import TooLargeError
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.progress import tracked

ALWAYS_SOLVED = 20
MOST_IN_PART = 62
"""A prefix is an int64."""

MOST_STEPS = ALWAYS_SOLVED << (ALWAYS_SOLVED - 1)
MOST_STEPS_IN_LAYER = 2_000_000
"""Twenty items that all tie take `MOST_STEPS`, and 1,847,560 of them in the widest layer."""

BEAM = 500
CHUNK = 10
"""Masks are looked up so many bits at a time."""


class Layer(NamedTuple):
    """The steps from the prefixes of one size to those of the next, in the order of their items.

    Attributes:
        prefixes: The masks that the steps start from.
        sources, items, targets: For each step, its index in `prefixes`, the item that it places,
            and its index in the next layer's prefixes.
    """

    prefixes: Array
    sources: Array
    items: Array
    targets: Array


def chunk_members(width: int) -> Array:
    """Return the bits of every mask of this width, in shape (masks, width)."""
    return np.arange(1 << width)[:, None] >> np.arange(width) & 1


class _SetSums:
    """The sums of a matrix's rows over sets of columns."""

    def __init__(self, matrix: Array):
        chunks = (matrix[:, start : start + CHUNK] for start in range(0, len(matrix), CHUNK))
        self._tables = [chunk @ chunk_members(chunk.shape[1]).T for chunk in chunks]

    def __call__(self, row: int, masks: Array) -> Array:
        sums = self._tables[0][row][masks & (1 << CHUNK) - 1]
        for number, table in enumerate(self._tables[1:], 1):
            sums += table[row][masks >> number * CHUNK & (1 << CHUNK) - 1]
        return sums


def optimal_layers(margins: Array) -> list[Layer]:
    """Find the steps of all optimal orders. `margins[a, b]` is by how much a beats b."""
    if len(margins) > MOST_IN_PART:
        raise _too_entangled(len(margins))
    margins = margins // (np.gcd.reduce(margins, axis=None) or 1)
    margins = exact.widen(margins, exact.bits(margins) + margins.size.bit_length())
    search = _Search(margins)
    ceiling = np.abs(margins).sum()
    if len(margins) > CHUNK:  # a good order, found quickly, rules out most prefixes
        ceiling = search.run(ceiling, BEAM)[1]
    return _reaching_the_end(search.run(ceiling, None)[0])


class _Search:
    def __init__(self, margins: Array):
        self._size = len(margins)
        self._lead, self._loss = _SetSums(margins), _SetSums(np.maximum(-margins, 0))
        # An item of an optimal order gains nothing by a move to the end, nor by one to the front.
        self._least_leads = np.maximum(margins.sum(axis=1), 0)
        self._dtype = margins.dtype

    def run(self, ceiling: int, beam: int | None) -> tuple[list[Layer], int]:
        """Return the cheapest steps into each prefix, and the least cost of an order.

        With a `beam`, only so many prefixes of each size go on, and the cost is just a ceiling.
        """
        prefixes, costs = np.zeros(1, np.int64), np.zeros(1, self._dtype)
        layers: list[Layer] = []
        steps = 0
        for _ in tracked(range(self._size), "Searching orders", self._size):
            room = min(MOST_STEPS_IN_LAYER, MOST_STEPS - steps)
            sources, items, offers = self._steps(prefixes, costs, ceiling, room)
            if not len(sources):  # the beam has lost every order
                return [], ceiling
            steps += len(sources)
            reached = prefixes[sources] | np.int64(1) << items.astype(np.int64)
            larger, targets = np.unique(reached, return_inverse=True)
            costs = np.full(len(larger), ceiling, self._dtype)
            np.minimum.at(costs, targets, offers)
            best = offers == costs[targets]
            layers.append(
                Layer(prefixes, sources[best], items[best], targets[best].astype(np.int32))
            )
            kept = slice(None) if beam is None else np.argsort(costs, kind="stable")[:beam]
            prefixes, costs = larger[kept], costs[kept]
        return layers, costs[0]

    def _steps(
        self, prefixes: Array, costs: Array, ceiling: int, room: int
    ) -> tuple[Array, Array, Array]:
        """Return the source, the item and the cost so far of each step that may be optimal."""
        unplaced, found = prefixes ^ (1 << self._size) - 1, []
        for item in range(self._size):
            sources = np.flatnonzero(unplaced >> item & 1).astype(np.int32)
            sources = sources[self._lead(item, unplaced[sources]) >= self._least_leads[item]]
            offers = costs[sources] + self._loss(item, unplaced[sources])
            cheap = np.flatnonzero(offers <= ceiling)
            found.append((sources[cheap], np.full(len(cheap), item, np.int8), offers[cheap]))
            room -= len(cheap)
            if room < 0:
                raise _too_entangled(self._size)
        sources, items, offers = map(np.concatenate, zip(*found))
        return sources, items, offers


def _reaching_the_end(layers: list[Layer]) -> list[Layer]:
    """Drop the steps and prefixes from which no step leads on to a whole order."""
    is_alive, kept = np.ones(1, bool), []
    for prefixes, sources, items, targets in reversed(layers):
        steps = np.flatnonzero(is_alive[targets])
        targets = _numbers(is_alive)[targets[steps]]
        is_alive = np.zeros(len(prefixes), bool)
        is_alive[sources[steps]] = True
        sources = _numbers(is_alive)[sources[steps]]
        kept.append(Layer(prefixes[is_alive], sources, items[steps], targets))
    return kept[::-1]


def _numbers(is_kept: Array) -> Array:
    return np.cumsum(is_kept, dtype=np.int32) - 1


def _too_entangled(size: int) -> TooLargeError:
    return TooLargeError(
        f"Cycles and ties join {size:,} of the items into one part, which is too hard to order "
        f"exactly. Any part of {ALWAYS_SOLVED} items can be, and some of up to {MOST_IN_PART}. "
        "Rank fewer items.",
        size,
        ALWAYS_SOLVED,
    )
