"""Find the chamber in which the positive planes cost least, by branch and bound.

In a few dimensions the branches are polytopes. In many, those have too many vertices, and a branch
is a set of planes that must be negative. Either way floats only propose, and the answer is exact.
"""

from __future__ import annotations

import math
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from arrangement.errors import TooLargeError
from arrangement.geometry import limits
from arrangement.geometry.cells.subdivision import Subdivision, runs
from arrangement.geometry.compiled.workspace import DONE, WAITS
from arrangement.geometry.limits import CellCost
from arrangement.geometry.linear_algebra import strictly_inside
from arrangement.geometry.polytope import Polytope
from arrangement.support import exact
from arrangement.support.exact import Array, Vector

MOST_VERTICES = 2_000
"""If a typical polytope has more vertices, the search branches on planes instead."""

STEPS_A_CALL = 2_000
PROGRAM_SECONDS = 3e-4  # to solve one least-squares problem
PLANE_SECONDS = 3e-8  # to test one plane against one polytope


class MinCost(NamedTuple):
    """A chamber: its `cost`, the `forms` that are positive in it, and float weights `near` it."""

    cost: int
    forms: list[Vector]
    near: Array


class Budget:
    """A time limit that several searches share. They spend estimated seconds, not clock time.

    If the `expected` seconds are few, `python_left` lets them start without the compiled loop.
    """

    def __init__(self, seconds: float, expected: float):
        self._left = seconds
        is_small = expected * limits.SLOWER_IN_PYTHON < limits.PYTHON_SECONDS
        self.python_left = limits.PYTHON_SECONDS if is_small else 0.0

    def spend(self, seconds: float) -> None:
        self._left -= seconds
        if self._left < 0:
            raise TooLargeError(
                "The search for the items' extreme positions passed its limit of work."
            )


def search_seconds(size: int, planes: int, cost: int) -> float:
    """Estimate the seconds to prove that no chamber costs less than `cost`: a fit to timings."""
    step = _step_cost(size, planes)
    if step.vertices > MOST_VERTICES:
        return PROGRAM_SECONDS / 3 * min(math.comb(cost + 5, cost - 1), 1e30)
    below = cost * math.comb(cost + size // 2 - 1, size // 2) ** 0.9
    return step.seconds * below * 100 / 5.6**size  # most of them lie outside the weights


def _step_cost(size: int, planes: int) -> CellCost:
    return CellCost.of_levels(size, planes)._replace(effort=1)


def min_cost_chamber(
    planes: Array, scales: Vector, costs: Array, ceiling: int, domain: Polytope, budget: Budget
) -> MinCost | None:
    """Return the chamber of least cost, or None if none costs less than `ceiling`.

    A chamber's cost is the sum of `costs` over the planes, `planes * scales`, that are positive in
    it. Every plane must cut the domain.
    """
    step = _step_cost(len(scales), len(planes))
    if step.vertices > MOST_VERTICES or step.size > limits.MOST_COMPILED_SIZE:
        return _branch_on_planes(exact.scaled(planes, scales), costs, ceiling, domain, budget)
    cutter = Subdivision(planes, scales, domain, costs.astype(np.int64))
    best = None
    step_seconds = step.seconds / 1.8 ** (step.size - 4) + PLANE_SECONDS * len(planes)
    pending = [cutter.start()]
    while pending:
        part = pending.pop()
        if part.keys[0] >= ceiling:
            continue
        if part.status[0] == DONE:
            ceiling = int(part.keys[0])
            best = MinCost(ceiling, cutter.forms(part.sides.tolist()), part.centers[0])
            continue
        steps = STEPS_A_CALL if budget.python_left <= 0 and cutter.can_compile else 0
        found = cutter.step(part, steps, ceiling)
        if not steps or part.status[0] != WAITS:
            budget.python_left -= 4 * step.python_seconds
            budget.spend(4 * step.python_seconds)
        elif WAITS in found.status:
            budget.spend(steps * step_seconds)
        pending += reversed(list(runs(found, singly=True)))
    return best


def _branch_on_planes(
    planes: Array, costs: Array, ceiling: int, domain: Polytope, budget: Budget
) -> MinCost | None:
    """Search without polytopes, by asking that all the planes be negative.

    If some of them cannot all be, each branch *concedes* one of those, pays its cost, and *keeps*
    the ones before it negative for good.
    """
    forms = np.concatenate(
        [-planes, exact.integer_array(domain.bounds()).reshape(-1, planes.shape[1])]
    )
    floats = exact.unit_rows(forms)
    best = None
    kept = np.arange(len(forms)) >= len(planes)
    pending = [(0, np.zeros(len(forms), bool), kept)]
    while pending:
        cost, conceded, kept = pending.pop()
        if cost >= ceiling:
            continue
        budget.spend(PROGRAM_SECONDS)
        rows = np.flatnonzero(~conceded)
        point, conflict = _point_or_conflict(forms[rows], floats[rows])
        if point is not None:
            ceiling, best = cost, MinCost(cost, list(map(tuple, forms[rows].tolist())), point)
        branches = []
        kept = kept.copy()
        for row in rows[conflict][~kept[rows[conflict]]].tolist():
            with_row = conceded | (np.arange(len(forms)) == row)
            branches.append((cost + int(costs[row]), with_row, kept.copy()))
            kept[row] = True
        pending += reversed(branches)
    return best


def _point_or_conflict(forms: Array, floats: Array) -> tuple[Array | None, Array]:
    """Find positive weights at which all the forms are positive, or else rows that cannot all be.

    By Gordan's theorem there are none just when some mix of the forms has no positive coefficient.
    Least squares find the one or the other, and integers check it.
    """
    from scipy.optimize import nnls

    count, size = forms.shape
    system = np.block([[floats.T, np.eye(size)], [np.ones(count), np.zeros(size)]])
    wanted = np.append(np.full(size, -1e-9), 1)
    rows = np.arange(count)
    with suppress(RuntimeError, np.linalg.LinAlgError):
        mix = nnls(system, wanted)[0]
        point = (system @ mix - wanted)[:size]
        used = np.flatnonzero(mix[:count])
        used = used[np.argsort(-mix[used])]
        sizes = np.abs(forms[used]).max(axis=1).tolist()
        unit = max(sizes, default=1) << 60
        parts = [
            int(Fraction(part) * unit / length) for part, length in zip(mix[used].tolist(), sizes)
        ]
        if any(parts) and (exact.product(forms[used].T, exact.integer_array(parts)) <= 0).all():
            return None, used
        if point.max() > 0:
            point = point.clip(0) / point.max() + 1e-12
            whole = exact.integer_array([int(x * 2**60) for x in point.tolist()])
            if (exact.product(forms, whole) > 0).all():
                return point / point.sum(), rows[:0]
        if strictly_inside(list(map(tuple, forms[used].tolist())), size) is None:
            return None, used
    inside = strictly_inside(list(map(tuple, forms.tolist())), size)
    return (None, rows) if inside is None else (np.array(inside, float), rows[:0])
