"""A lower bound on the cost of an order, from a linear program, and proved in integers.

`costs[a, b]` is paid if a is above b. Of the three *arcs* a above b, b above c and c above a, every
order has at least one. So a price on that cycle can be taken off the cost of each of its arcs, and
charged once instead. What is left of an arc's cost is its *reduced cost*, and

    any order's cost >= the sum of the prices + the sum over pairs of the lesser reduced cost.

That holds for any prices that are not negative. The best are the duals of a linear program, so its
floats only propose them, and they are rounded down to integers.
"""

from __future__ import annotations

import math
import time
import warnings
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from arrangement.support.exact import Array

COST_BITS = 50
"""Costs are scaled to total about 2**50, so that rounding the prices loses next to nothing."""

NEGLIGIBLE = 1e-4
"""The linear program's values count as equal within this. No proof rests on it."""

MOST_NEW_CYCLES = 20_000


class Relaxation(NamedTuple):
    """A solution of the linear program, in which an item may be partly above another.

    Attributes:
        cycles: Three items in each row.
        prices: Each cycle's dual, in the unit of the scaled costs.
        above: How far the row's item is above the column's, from 0 to 1.
    """

    cycles: Array
    prices: Array
    above: Array

    def tight_cycles(self) -> Array:
        """Return the cycles whose inequality is tight in this solution, or nearly so."""
        return self.cycles[self.above[_arcs(self.cycles)].sum(axis=1) < 1.1]


def _arcs(cycles: Array) -> tuple[Array, Array]:
    return cycles, np.roll(cycles, -1, axis=1)


class CycleProgram:
    """The 3-cycle linear program for a matrix of integer costs, with `min(costs, costs.T)` zero.

    Its methods take `forced`, a boolean matrix of the arcs that an order must have.
    """

    def __init__(self, costs: Array, deadline: float):
        self._scale = Fraction(2) ** (COST_BITS - int(costs.sum()).bit_length())
        scaled = costs.astype(object) * self._scale.numerator // self._scale.denominator
        self._costs, self._deadline = scaled.astype(np.int64), deadline

    def solve(self, cycles: Array, forced: Array) -> Relaxation:
        """Solve the program on these 3-cycles, with a above b wherever `forced[a, b]`.

        Cycles that a forced arc satisfies are dropped. If the solver fails, every price is zero.
        """
        cycles = cycles[~forced[_arcs(cycles)].any(axis=1)]
        above = (1 - np.sign(self._costs - self._costs.T)) / 2
        above[forced], above[forced.T] = 1, 0
        if not len(cycles):
            return Relaxation(cycles, np.zeros(0), above)
        from scipy.optimize import OptimizeWarning, linprog
        from scipy.sparse import csr_array

        # Each pair in a cycle has one variable: `above[low, high]`, where low < high.
        tails, heads = _arcs(cycles)
        keys = np.minimum(tails, heads) * len(above) + np.maximum(tails, heads)
        pairs, variables = np.unique(keys.ravel(), return_inverse=True)
        low, high = np.divmod(pairs, len(above))
        signs, rows = np.where(tails < heads, -1, 1), np.arange(len(cycles)).repeat(3)
        unit = np.median(self._costs[self._costs > 0])
        seconds = max(self._deadline - time.monotonic(), 1e-3)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", OptimizeWarning)  # SciPy hands the last option to HiGHS
            # Without crossover the duals are central, and rule out far more arcs than a vertex's.
            solved = linprog(
                (self._costs[low, high] - self._costs[high, low]) / unit,
                csr_array((signs.ravel(), (rows, variables))),
                (signs > 0).sum(axis=1) - 1,
                bounds=np.column_stack([forced[low, high], ~forced[high, low]]).astype(float),
                method="highs-ipm",
                options={"presolve": False, "time_limit": seconds, "run_crossover": "off"},
            )
        if not solved.success:
            return Relaxation(cycles, np.zeros(len(cycles)), above)
        above[low, high], above[high, low] = solved.x, 1 - solved.x
        return Relaxation(cycles, -solved.ineqlin.marginals * unit, above)

    def violated_cycles(self, above: Array) -> Array:
        """Return violated 3-cycles, at most one per arc, preferring large violations and costs."""
        stakes = (self._costs + self._costs.T) / (self._costs.max() or 1)
        random = np.random.default_rng(0)
        appeal = np.sqrt(stakes) + 0.01 * random.random(stakes.shape)
        found = [np.zeros((0, 3), int)]
        for a in range(len(above)):
            if time.monotonic() > self._deadline:
                break
            b = np.flatnonzero(above[a] < 1 - NEGLIGIBLE)
            sums = above[a, b, None] + above[b] + above[:, a]
            scores = np.where(sums < 1 - NEGLIGIBLE, sums - appeal[b] - appeal[:, a], np.inf)
            cycles = np.column_stack([np.full(len(b), a), b, scores.argmin(axis=1)])
            found.append(cycles[np.isfinite(scores.min(axis=1))])
        cycles = np.vstack(found)
        from_least = (cycles.argmin(axis=1)[:, None] + np.arange(3)) % 3
        distinct = np.unique(np.take_along_axis(cycles, from_least, axis=1), axis=0)
        return random.permutation(distinct)[:MOST_NEW_CYCLES]

    def bound(self, relaxation: Relaxation, forced: Array, ceiling: int) -> tuple[int, Array]:
        """Compute an exact lower bound on the cost of the orders that have the forced arcs.

        Returns:
            The least that such an order can cost, and the arcs that it must have if it is to
            cost no more than `ceiling`.
        """
        proposed = np.nan_to_num(relaxation.prices).clip(0)
        is_absurd = proposed.sum() > 2.0 ** (COST_BITS + 8)  # the sums below would overflow
        prices = np.where(is_absurd, 0, proposed).astype(np.int64)
        reduced = self._costs.copy()
        np.subtract.at(reduced, _arcs(relaxation.cycles), prices[:, None])
        lesser = np.select([forced, forced.T], [reduced, reduced.T], np.minimum(reduced, reduced.T))
        least = int(prices.sum() + np.triu(lesser).sum())
        is_too_costly = reduced - lesser > max(math.floor(ceiling * self._scale) - least, 0)
        return math.ceil(least / self._scale), forced | is_too_costly.T
