"""The weights that a result covers, as users, displays and figures see them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from arrangement.profile import Weights, exact_weights
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.facade import Facade, internal_of
from arrangement.support.records import Displayed
from arrangement.weights.domain import Domain


class WeightSet(Displayed, Facade[Domain]):
    """The weights that a result covers. Shares are shares of this set.

    Exact weights list every criterion. Bulk floats, and *local* weights, list only the `axes` and
    sum to 1 over them; the two differ only in a slice or with fixed ratios.

    Attributes:
        profile: The profile whose weights these are.
        axes: The criteria that vary. Those that fixed ratios tie together are one, such as
            "cost + speed", whose weight is their total.
        fixed: The weight of each other criterion.
        p1: The total weight of the criteria that vary.
        constraints: The constraints, as they were written.
    """

    def __init__(self, domain: Domain):
        super().__init__(domain)
        self.profile, self.axes, self.p1 = domain.profile, domain.axes, domain.p1
        self.fixed, self.constraints = dict(domain.fixed), domain.constraints

    @property
    def vertices(self) -> tuple[Point, ...]:
        """The set's corners as local weights, counterclockwise if there are three axes."""
        domain = self._internal
        return tuple(domain.named(exact.normalized(v)) for v in domain.polytope.outline())

    def lift(self, local: Weights) -> Point:
        """Convert local weights to the weights of all criteria.

        Args:
            local: A weight for each of `axes`, in their order or by name.

        Returns:
            Fractions that sum to 1, in the order of the criteria.

        Raises:
            InputError: If a weight is missing or negative.

        Examples:
            >>> import arrangement as ar
            >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [5, 5, 1]], slice=ar.Slice([2, 0]))
            >>> print(*d.weight_set.lift([0.75, 0.25]))
            1/6 1/3 1/2
        """
        return self._internal.lift(exact_weights(local, self.axes))

    def local(self, weights: Weights) -> Point:
        """Convert the weights of all criteria, or of the axes alone, to exact local weights.

        Args:
            weights: A list or a dict by criterion. Floats that leave the set only by their rounding
                error count as its nearest weights.

        Returns:
            Fractions that sum to 1, in the order of `axes`.

        Raises:
            InputError: If the weights are outside the slice, or break a constraint.

        Examples:
            >>> import arrangement as ar
            >>> d = ar.decompose([[1, 1, 2], [2, 3, 3], [5, 5, 1]], slice=ar.Slice([2, 0]))
            >>> print(*d.weight_set.local([1, 2, 3]))
            3/4 1/4
        """
        return self._internal.local(weights)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, WeightSet) and internal_of(other) is self._internal

    def __hash__(self) -> int:
        return id(self._internal)


def weight_arguments(weights: WeightSet) -> dict[str, Any]:
    """Return the `within` and `slice` arguments that give another result the same weights."""
    return internal_of(weights).arguments()


def weight_notes(weights: WeightSet) -> tuple[str, ...]:
    """Return the notes that belong to every result on these weights."""
    return internal_of(weights).notes


def identical_groups(weights: WeightSet) -> Array:
    """Return a number for each item, shared by the items that tie at all of these weights."""
    return internal_of(weights).table.group_of


def local_floats(weights: WeightSet, points: Sequence[Any]) -> Array:
    """Convert weights of all criteria to local floats, with no check that they are in the set."""
    totals = np.array([internal_of(weights).totals(point) for point in points], float)
    return totals / totals.sum(axis=1, keepdims=True)


def tie_segments(weights: WeightSet) -> Array:
    """Return the ends of each tie line that cuts a set of two or three axes, as local floats.

    The shape is (lines, 2, axes). It needs no decomposition.
    """
    domain = internal_of(weights)
    corners = [exact.normalized(corner) for corner in domain.polytope.outline()]
    # Whole numbers on one scale keep the signs exact, however close the scores are.
    whole = np.array(exact.direction(w for corner in corners for w in corner), object)
    scores = domain.table.distinct.uniform.astype(object) @ whole.reshape(len(corners), -1).T
    first, second = np.triu_indices(len(scores), 1)
    leads = scores[first] - scores[second]
    leads = leads[(leads > 0).any(axis=1) & (leads < 0).any(axis=1)]

    ring, next_leads = np.array(corners, float), np.roll(leads, -1, axis=1)
    sides, pairs = np.roll(ring, -1, axis=0) - ring, np.arange(len(leads))
    ends = []
    # Going round the corners, a pair's lead falls from positive once and rises to positive once.
    for turns in ((leads > 0) & (next_leads <= 0), (leads <= 0) & (next_leads > 0)):
        side = turns.argmax(axis=1)
        here, there = leads[pairs, side], next_leads[pairs, side]
        along = (here / (here - there)).astype(float)
        ends.append(ring[side] + along[:, None] * sides[side])
    return np.unique(np.stack(ends, axis=1), axis=0)
