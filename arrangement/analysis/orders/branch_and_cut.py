"""The search for the least cost of an order, and for the arcs that optimal orders can have.

`costs[a, b]` is paid if a is above b, which is the *arc* from a to b. Local search finds good
orders. Branch and cut proves that none is better, and then that optimal orders have no other arcs.
"""

from __future__ import annotations

import heapq
import time
from itertools import count
from typing import NamedTuple

import numpy as np

from arrangement.analysis.orders.cycle_bound import NEGLIGIBLE, CycleProgram
from arrangement.support.exact import Array
from arrangement.support.progress import progress

PATIENCE = 4
"""Local search ends after this many sweeps in a row that find nothing new."""


def cost_of(costs: Array, order: list[int]) -> int:
    return int(np.triu(costs[np.ix_(order, order)]).sum())


def by_wins(wins: Array) -> list[int]:
    """Order the items by the sums of their rows, greatest first."""
    return np.argsort(-wins.sum(axis=1), kind="stable").tolist()


def closure(arcs: Array) -> Array:
    """Return the transitive closure of a boolean matrix. A cycle shows on its diagonal."""
    while True:
        steps = arcs.astype(np.float32)  # for the speed of BLAS
        longer = arcs | (steps @ steps > 0)
        if np.array_equal(longer, arcs):
            return arcs
        arcs = longer


class BestOrders:
    """The cheapest orders that local search has found, from `start` and from later starts.

    Attributes:
        order, cost: One of them, and its cost.
        seen: The arcs that some order of that cost is known to have.
    """

    def __init__(self, costs: Array, start: list[int], deadline: float):
        self._costs, self._margins, self._deadline = costs, costs.T - costs, deadline
        self._random = np.random.default_rng(0)
        self.cost = int(costs.sum()) + 1
        self.search_from(start)

    def search_from(self, order: list[int]) -> None:
        """Improve an order by moving each item to its cheapest position, breaking ties randomly."""
        order, least, idle = order.copy(), cost_of(self._costs, order), 0
        self._record(order, least)
        while idle < PATIENCE and time.monotonic() < self._deadline:
            for item in self._random.permutation(order).tolist():
                order.remove(item)
                losses = np.append(0, np.cumsum(self._margins[item, order]))
                best = np.flatnonzero(losses == losses.min())
                order.insert(best[self._random.integers(len(best))], item)
            cost = cost_of(self._costs, order)
            idle = 0 if self._record(order, cost) or cost < least else idle + 1
            least = cost

    def _record(self, order: list[int], cost: int) -> bool:
        """Keep the order if none is cheaper, and return whether it shows anything new."""
        if cost > self.cost:
            return False
        # An order costs no more if it keeps every pair that this one has in the cheaper direction.
        positions = np.argsort(order)
        arcs = ~closure((positions[:, None] < positions) & (self._margins > 0)).T
        if cost < self.cost:
            self.order, self.cost, self.seen = order.copy(), cost, np.zeros_like(arcs)
        is_new = bool((arcs & ~self.seen).any())
        self.seen |= arcs
        return is_new


class Proof(NamedTuple):
    """What a search has shown.

    Attributes:
        order, cost: The best order found, and its cost.
        bound: No order costs less. If this equals `cost`, the order is optimal.
        settled: Arcs that every optimal order has.
        is_complete: Whether the search ended in time, so that those are all such arcs.
    """

    order: list[int]
    cost: int
    bound: int
    settled: Array
    is_complete: bool


class _Branch(NamedTuple):
    """The orders that have the `forced` arcs. None costs less than `bound`."""

    bound: int
    serial: int
    forced: Array
    cycles: Array


def prove(costs: Array, deadline: float) -> Proof:
    """Find a cheapest order and the settled arcs, stopping at `deadline` on `time.monotonic`."""
    best = BestOrders(costs, by_wins(costs.T - costs), deadline)
    program = CycleProgram(costs, deadline)
    serials = count(0, -1)  # of branches with equal bounds, the newest comes first
    branches = [_Branch(0, next(serials), np.zeros(costs.shape, bool), np.zeros((0, 3), int))]

    def is_open(bound: int, forced: Array) -> bool:
        """Tell whether a branch may hold a better order, or an optimal one with a new arc."""
        if bound > best.cost or forced.diagonal().any():
            return False
        return bound < best.cost or not (best.seen | forced.T).all()

    with progress("Proving the optimum", None) as advance:
        while branches and time.monotonic() < deadline:
            advance(1)
            bound, _, forced, cycles = heapq.heappop(branches)
            if not is_open(bound, forced):
                continue
            relaxed = program.solve(cycles, forced)
            best.search_from(by_wins(relaxed.above))
            proved, forced = program.bound(relaxed, forced, best.cost)
            forced = closure(forced)
            # Costs with more digits than the linear program has are settled by their exact sum.
            bound = max(bound, proved, int(costs[forced].sum()))
            if not is_open(bound, forced):
                continue
            new = program.violated_cycles(relaxed.above)
            # Once no better order can be here, all that is sought is an arc not yet seen.
            wanted = ~best.seen if bound == best.cost else np.zeros_like(forced)
            arc = _arc_to_branch_on(costs, relaxed.above, forced, wanted)
            # While many cycles are violated, adding them raises the bound faster than branching.
            if arc is None or 3 * len(new) > len(relaxed.cycles):
                cycles = np.vstack([relaxed.cycles, new])
                heapq.heappush(branches, _Branch(bound, next(serials), forced, cycles))
                continue
            cycles = np.vstack([relaxed.tight_cycles(), new])
            for a, b in (arc[::-1], arc):
                more = forced.copy()
                more[a, b] = True
                heapq.heappush(branches, _Branch(bound, next(serials), closure(more), cycles))

    branches = [branch for branch in branches if is_open(branch.bound, branch.forced)]
    settled = np.logical_and.reduce([~best.seen.T, *(branch.forced for branch in branches)])
    bound = min((branch.bound for branch in branches), default=best.cost)
    return Proof(best.order, best.cost, bound, settled, not branches)


def _arc_to_branch_on(
    costs: Array, above: Array, forced: Array, wanted: Array
) -> tuple[int, int] | None:
    """Choose a costly arc that is fractional in the linear program, a `wanted` one if possible."""
    candidates = ~(forced | forced.T | np.eye(len(costs), dtype=bool))
    if not candidates.any():
        return None
    if (promising := candidates & wanted & (above > NEGLIGIBLE)).any():
        candidates = promising
    stakes = ((costs + costs.T) / (costs.max() or 1)).astype(float)
    scores = (np.minimum(above, above.T) + NEGLIGIBLE) * (stakes + NEGLIGIBLE)
    return divmod(int(np.where(candidates, scores, -1).argmax()), len(costs))
