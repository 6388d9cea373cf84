"""A path through the regions, and its steps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from arrangement.profile import Name
from arrangement.regions import (
    Adjacency,
    Decomposition,
    Leaders,
    Pair,
    Region,
)
from arrangement.support.displayed import Displayed
from arrangement.support.exact import Point
from arrangement.support.facade import Facade, internal_of
from arrangement.support.indexing import Lazy
from arrangement.support.records import Record


@dataclass(frozen=True, repr=False)
class Step(Record):
    """The arrival in one region.

    Attributes:
        region: The new region. In a walk it is one stretch of the line.
        swaps: The pairs that change, each as (the item that rises, the item that it passes).
        weights: Weights inside the new region.
        crossing: Weights on the border that is crossed; None at the start.
    """

    region: Region
    swaps: tuple[Pair, ...]
    weights: Point
    crossing: Point | None

    @property
    def order(self) -> tuple[Name, ...]:
        """The items in the new region, best first."""
        return self.region.order


class Path(Displayed, Facade[Adjacency]):
    """A sequence of neighbouring regions.

    Attributes:
        profile: The profile whose items swap.
    """

    def __init__(self, decomposition: Decomposition, ids: Sequence[int]):
        pieces, self._region_of = internal_of(decomposition).require(Adjacency).pieces()
        super().__init__(pieces)
        self._decomposition, self._ids = decomposition, ids
        self.profile = decomposition.profile

    @cached_property
    def regions(self) -> tuple[Region, ...]:
        """Every region, from the source to the target."""
        return tuple(map(self._region, self._ids))

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the path should know, one sentence each."""
        return self._decomposition.notes

    @property
    def start(self) -> Step:
        """The source, as a step with no swaps."""
        first = self._ids[0]
        return Step(self._region(first), (), self._place(self._internal.weights(first)), None)

    @property
    def steps(self) -> Sequence[Step]:
        """One for each region after the source."""
        return Lazy(len(self._ids) - 1, self._step)

    @cached_property
    def distance(self) -> int:
        """The number of swaps in all."""
        d = self._internal
        return sum(len(d.swaps(d.neighbors(a)[b])) for a, b in pairwise(self._ids))

    @cached_property
    def leaders(self) -> tuple[Name, ...]:
        """The items that come first along the way, in turn. Of tied items, the first as input."""
        rows = self._internal.require(Leaders).leaders(np.array(self._ids))
        return self._internal.domain.names(row for row, _ in groupby(rows.tolist()))

    def _region(self, piece: int) -> Region:
        return self._decomposition[self._region_of[piece]]

    def _place(self, weights: Point) -> Point:
        return weights

    def _step(self, number: int) -> Step:
        d, here = self._internal, self._ids[number + 1]
        edge = d.neighbors(self._ids[number])[here]
        weights, crossing = self._place(d.weights(here)), self._place(d.crossing(edge))
        return Step(self._region(here), d.swaps_into(edge, here), weights, crossing)


def has_leaders(path: Path) -> bool:
    return internal_of(path).offering(Leaders) is not None
