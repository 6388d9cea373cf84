"""Count the chambers in three or more dimensions: cut as `Chambers` does, and keep none.

No one knows beforehand how many chambers a polytope holds. So a task cuts for a fixed time, and
hands back what it has not reached as two new tasks.
"""

from __future__ import annotations

import time
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from arrangement.geometry.cells.chambers import distinct_cutting
from arrangement.geometry.cells.subdivision import Pieces, Subdivision, runs
from arrangement.geometry.compiled.workspace import DONE
from arrangement.geometry.counting.interface import CellCounter, Tally, signs_against
from arrangement.geometry.limits import CellCost, estimate_chambers, most_cells
from arrangement.geometry.polytope import Polytope, set_bits
from arrangement.support.exact import Array, Vector

CALL_SECONDS = 0.05
"""About the length of one call of the compiled loop, which cannot be stopped."""

LONGEST_TASK = 5
"""In seconds. The tasks only double as they end, so longer ones would leave a cluster idle."""

ROUGH_TRIALS, ROUGH_SECONDS = 200, 5
"""The trials of a first estimate, and the seconds of counting past which it is refined."""

EXACT_STEPS = 4
"""The slowdown of steps in integers, each of which cuts its polytope out of the domain again."""


class CuttingTask(NamedTuple):
    """Cut these `polytopes`, the last one first, until `seconds` have passed.

    With no polytopes, it cuts the whole domain in integers, which suits few chambers.
    """

    polytopes: list[Pieces]
    with_sides: bool
    seconds: float


class ChamberCounter(CellCounter):
    """Counts the cells of three or more dimensions, by cutting a polytope into them."""

    def __init__(self, planes: Array, scales: Vector, domain: Polytope):
        self.plane_of, distinct = distinct_cutting(planes, scales, domain)
        self.plane_count = len(distinct)
        self.signs = signs_against(planes, distinct, self.plane_of)
        self._cutter = Subdivision(distinct, scales, domain, np.zeros(len(distinct), np.int64))
        self._cost = CellCost.of_chambers(len(scales), self._cutter.rank)

    @cached_property
    def estimate(self) -> int:
        cutter = self._cutter
        most = most_cells(self.plane_count, min(cutter.domain.dimension, cutter.rank))
        if self.plane_count < 2 or most <= self._cost.most_in_python:
            return most
        estimate = partial(estimate_chambers, cutter.planes, self.plane_count, cutter.domain)
        rough = estimate(ROUGH_TRIALS)
        is_long = rough * self._cost.counting_seconds > ROUGH_SECONDS
        return min(most, estimate() if is_long else rough)

    def seconds(self, with_sides: bool) -> float:
        return self.estimate * self._cost.counting_seconds if self.plane_count > 1 else 0

    @property
    def _is_small(self) -> bool:
        return self.plane_count < 2 or self.estimate <= self._cost.most_in_python

    def prepare(self) -> float:
        if self._is_small or self._cutter.can_compile:
            return 1
        return EXACT_STEPS * self._cost.python_seconds / self._cost.counting_seconds

    def tasks(self, with_sides: bool, seconds: float) -> list[CuttingTask]:
        polytopes = [] if self._is_small else [self._cutter.start()]
        return [CuttingTask(polytopes, with_sides, min(seconds, LONGEST_TASK))]

    def run(self, task: CuttingTask) -> Tally:
        first = self._cutter.first_plane
        # The chambers on each plane's positive side. The domain's planes lead, and have them all.
        tally = np.zeros(first + task.with_sides * self.plane_count, np.int64)
        rest = []
        if task.polytopes:
            waiting = self._cut_for(task.seconds, list(task.polytopes), tally)
            rest = [task._replace(polytopes=half) for half in (waiting[::2], waiting[1::2]) if half]
        else:
            for _, positive in self._cutter.every_chamber():
                tally[:first] += 1
                if task.with_sides:
                    tally[list(set_bits(positive << first))] += 1
        return Tally(int(tally[0]), 2 * tally[first:] - tally[0], rest)

    def _cut_for(self, seconds: float, waiting: list[Pieces], tally: Array) -> list[Pieces]:
        """Add chambers to `tally` until the time is up. Return the polytopes that still wait."""
        steps = 0
        if self._cutter.can_compile:
            steps = 1 + int(min(seconds, CALL_SECONDS) / self._cost.counting_seconds)
        due = time.monotonic() + seconds
        while True:
            found = self._cutter.step(waiting.pop(), steps, tally=tally)
            waiting += reversed([part for part in runs(found) if part.status[0] != DONE])
            if not waiting or time.monotonic() >= due:
                return waiting
