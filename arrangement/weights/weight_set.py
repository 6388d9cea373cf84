"""The weights that a result covers, as users see them."""

from __future__ import annotations

from arrangement.profile import Weights, exact_weights
from arrangement.support import exact
from arrangement.support.displayed import Displayed
from arrangement.support.exact import Point
from arrangement.support.facade import Facade, internal_of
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
        """The weights of all criteria, from local ones.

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
        """The local weights, from those of all criteria or of the axes alone.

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
