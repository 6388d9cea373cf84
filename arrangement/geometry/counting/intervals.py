"""Count the cells on a line, which takes one sort."""

from __future__ import annotations

import numpy as np

from arrangement.geometry.cells.by_dimension import breakpoints
from arrangement.geometry.counting.interface import CellCounter, Tally
from arrangement.geometry.polytope import Polytope
from arrangement.support import exact
from arrangement.support.exact import Array, Vector


class IntervalCounter(CellCounter):
    """The counter in one dimension. A distinct plane is positive at the domain's last end."""

    def __init__(self, planes: Array, scales: Vector, domain: Polytope):
        ends = exact.integer_array(domain.outline())
        self.plane_of, distinct = breakpoints(planes, scales, ends)
        self.plane_count = len(distinct)
        self.signs = exact.signs(exact.product(planes, exact.scaled(ends, scales)[1]))

    @property
    def estimate(self) -> int:
        return self.plane_count + 1

    def seconds(self, with_sides: bool) -> float:
        return 0

    def tasks(self, with_sides: bool, seconds: float) -> list[bool]:
        return [with_sides]

    def run(self, task: bool) -> Tally:
        before = 1 + np.arange(self.plane_count if task else 0)
        return Tally(self.estimate, self.estimate - 2 * before)
