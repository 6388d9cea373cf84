"""What measuring cells takes in any dimension."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from operator import mul

from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.indexing import spans
from arrangement.support.progress import tracked


def least_trusted_share(cells: int) -> float:
    """Cancellation leaves smaller shares few digits, and few of this many cells are smaller."""
    return max(1e-15, 1e-3 / cells**2)


def remeasure(shares: Array, cells: Array, from_integers: Callable[[Array], Array]) -> None:
    """Work out the shares of these cells again, in place."""
    blocks = spans(len(cells), 1 << 12)
    for block in tracked(blocks, "Measuring small regions", len(blocks)):
        shares[cells[block]] = from_integers(cells[block])


def combined(parts: list[tuple[Fraction, Point]]) -> tuple[Fraction, Point]:
    """The mass and centroid of parts that each have a mass, of either sign, and a centroid."""
    masses, centroids = zip(*parts)
    whole = exact.total(masses)
    return whole, tuple(exact.total(map(mul, masses, axis)) / whole for axis in zip(*centroids))
