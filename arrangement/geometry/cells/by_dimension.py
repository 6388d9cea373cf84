"""Which cells suit which dimension."""

from __future__ import annotations

from arrangement.geometry.cells.interface import Cells
from arrangement.geometry.cells.intervals import Intervals
from arrangement.geometry.cells.polygons import Polygons
from arrangement.geometry.polytope import Polytope
from arrangement.support.exact import Array, Vector


def cut_cells(
    planes: Array,
    scales: Vector,
    domain: Polytope,
    limit: int,
    most: int | None = None,
    jobs: int = 1,
) -> Cells:
    """The cells that `(planes * scales) @ weights = 0` cut from `domain`.

    `most` and `jobs` matter past the plane, to `Chambers`.
    """
    if domain.dimension > 2:
        from arrangement.geometry.cells.chambers import Chambers  # the plane starts without it

        return Chambers(planes, scales, domain, limit, most, jobs)
    return (Intervals if domain.dimension == 1 else Polygons)(planes, scales, domain, limit)


def estimate_flat_cells(planes: Array, scales: Vector, domain: Polytope) -> int:
    """The number of cells in one dimension, or a close estimate of it in two."""
    return (Intervals if domain.dimension == 1 else Polygons).estimate(planes, scales, domain)
