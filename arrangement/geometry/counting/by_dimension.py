"""Count the cells on a line, which takes one sort, and choose a counter by dimension."""

from __future__ import annotations

from typing import Any

import numpy as np

from arrangement.geometry.cells.by_dimension import breakpoints
from arrangement.geometry.counting.chambers import ChamberCounter
from arrangement.geometry.counting.faces import FaceCounter
from arrangement.geometry.counting.interface import CellCounter, Tally
from arrangement.geometry.polytope import Polytope
from arrangement.support import exact
from arrangement.support.exact import Array, Vector


def cell_counter(planes: Array, scales: Vector, domain: Polytope, *choices: Any) -> CellCounter:
    """Return the `CellCounter` for the domain's dimension. That class describes the arguments."""
    if domain.dimension == 2:
        return FaceCounter(planes, scales, domain, *choices)
    return (IntervalCounter if domain.dimension == 1 else ChamberCounter)(planes, scales, domain)


class IntervalCounter(CellCounter):
    """Counts intervals. Each distinct plane is signed to be positive at the domain's last end."""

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
