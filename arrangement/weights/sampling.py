"""Points of a domain, as uniform samples or a regular grid, and the rankings at them."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from arrangement.errors import InputError, TooLargeError
from arrangement.geometry import ROUNDOFF
from arrangement.profile import best_positions, bulk_positions
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array, Point
from arrangement.support.indexing import ranges
from arrangement.support.progress import progress
from arrangement.weights.domain import Domain

MAX_COORDINATES = 100_000_000
"""The limit on points times criteria. The points are kept, at 8 bytes a coordinate."""

BATCH = 20_000
LEAST_ACCEPTANCE = 1e-4

TAKE_FEWER = Message("For a quicker answer, take fewer with ", Option("samples"), ".")

Sampler = Callable[[int], Array]
"""Takes a number, and returns that many random rows."""


class WeightSource:
    """A source of weights in a domain. This class draws them uniformly.

    A source yields *vectors*: weights as they were drawn or written, and not divided by their sum.
    Dividing would round them, and move a survey's 1, 2, 3 off the tie lines that it lies on.

    Attributes:
        description: The distribution in words.
        notes: What a reader should know of how it was used.
        rows: All the vectors, if the source is a finite list.
        can_tie: Whether different items tie at a vector with a chance above zero.
        seconds: The estimated time to draw one vector.
    """

    description = "uniform weights"
    notes: tuple[str, ...] = ()
    rows: Array | None = None
    can_tie = False

    def __init__(self, domain: Domain):
        self.domain = domain
        self.seconds = 3e-8 * len(domain.axes)

    def stream(self, random: np.random.Generator) -> Sampler:
        """Return a function that draws the next vectors."""
        return _uniform_draws(self.domain, random)

    def local(self, vectors: Array) -> Array:
        """Convert vectors to local weights."""
        return vectors

    def positions(self, vectors: Array) -> Array:
        """Return the items' exact positions at each vector, in shape (vectors, items)."""
        return self._positions(vectors, self.domain.interior)

    def _positions(self, vectors: Array, toward: Point) -> Array:
        """Rank the items, breaking ties as the weights `toward` do."""
        error = 2 * (vectors.shape[1] + 4) * ROUNDOFF  # of adding a vector up and dividing by that

        def exact_point(row: int) -> Point:
            return exact.normalized(self._exact_totals(vectors[row]))

        table, points = self.domain.table, self.local(vectors)
        return bulk_positions(table, points, error, exact_point, toward, not self.can_tie)

    def _exact_totals(self, vector: Array) -> list[Fraction]:
        """Return the exact weight of each axis in a vector."""
        return [exact.fraction(x, "A weight") for x in vector.tolist()]


class WeightGrid(WeightSource):
    """All the allowed weights that are multiples of 1 / `steps`, as whole numbers."""

    rows: Array
    can_tie = True

    def __init__(self, domain: Domain, steps: int):
        super().__init__(domain)
        size = len(domain.axes)
        points = np.zeros((1, 0), np.int64)
        for _ in range(size - 1):
            choices = steps - points.sum(axis=1) + 1
            next_column = ranges(np.zeros_like(choices), choices)
            points = np.column_stack([np.repeat(points, choices, axis=0), next_column])
        points = np.column_stack([points, steps - points.sum(axis=1)])
        for form in domain.forms:
            points = points[exact.product(points, exact.integer_array(form)) >= 0]
        if not len(points):
            raise InputError(
                "No point of the grid meets the constraints. Use a finer grid, or samples."
            )
        self.rows, self._steps = points, steps

    def local(self, vectors: Array) -> Array:
        return vectors / self._steps


def break_ties(positions: Array, tie_break: Array) -> Array:
    """Break the ties in each row of positions by other positions: one row for all, or one each."""
    rows, items = positions.shape
    row = np.arange(rows, dtype=np.int64)[:, None]
    keys = (row * (items + 1) + positions) * (items + 1) + tie_break
    return (best_positions(keys.ravel()).reshape(rows, items) - row * items).astype(positions.dtype)


def require_few_points(count: int, size: int, way_out: str) -> None:
    """Refuse more points of `size` coordinates than fit in memory."""
    most = MAX_COORDINATES // size
    if count > most:
        cause = f"That is {count:,} points, and the limit for {size} criteria is {most:,}. "
        raise TooLargeError(Message(cause, way_out), count, most)


def _uniform_draws(domain: Domain, random: np.random.Generator) -> Sampler:
    """Draw exactly uniform weights: from a triangulation, or by rejection if that is too large."""
    try:
        simplices = domain.triangulation() if domain.forms else []
    except TooLargeError:
        return _by_rejection(domain, random)
    shares = [float(share) for share, _ in simplices] or [1.0]
    corners = [exact.unit_sums(exact.integer_array(simplex)) for _, simplex in simplices]

    def draw(count: int) -> Array:
        chosen = random.choice(len(shares), count, p=shares)
        points = random.dirichlet(np.ones(len(domain.axes)), count)
        for number, simplex in enumerate(corners):
            rows = np.flatnonzero(chosen == number)
            points[rows] = points[rows] @ simplex
        return points

    return draw


def until_enough(accepted: Callable[[], Array]) -> Sampler:
    """Make a sampler from a function that returns batches of unpredictable size."""
    spare = accepted()

    def draw(count: int) -> Array:
        nonlocal spare
        batches, found = [spare], len(spare)
        with progress("Drawing samples", count) as advance:
            while found < count:
                batches.append(accepted())
                found += len(batches[-1])
                advance(len(batches[-1]))
        points, spare = np.split(np.concatenate(batches), [count])
        return points

    return draw


def _by_rejection(domain: Domain, random: np.random.Generator) -> Sampler:
    """Draw from the enclosing set that wastes the fewest draws, and keep those that are allowed."""
    forms = exact.unit_rows(exact.integer_array(domain.forms))

    def draw(proposal: Sampler) -> Array:
        points = proposal(BATCH)
        return points[(points >= 0).all(axis=1) & (points @ forms.T >= 0).all(axis=1)]

    accepted = {proposal: len(draw(proposal)) for proposal in _proposals(forms, random)}
    best = max(accepted, key=accepted.__getitem__)
    if accepted[best] < LEAST_ACCEPTANCE * BATCH:
        raise TooLargeError(
            Message(
                "The constraints leave a set too thin to sample uniformly in so many dimensions. "
                "Loosen some of them, or vary fewer criteria with ",
                Option("slice"),
                ".",
            )
        )
    return until_enough(lambda: draw(best))


def _proposals(forms: Array, random: np.random.Generator) -> list[Sampler]:
    """Return three samplers, each uniform on a set round the domain: two simplices and a box."""
    from scipy.optimize import linprog

    size = forms.shape[1]

    def least(objective: Array) -> float:
        found = linprog(objective, -forms, np.zeros(len(forms)), np.ones((1, size)), [1]).fun
        return -1.0 if found is None else found - 1e-7  # the solver's tolerance, outward

    low = np.maximum([least(axis) for axis in np.eye(size)], 0)
    high = np.array([-least(-axis) for axis in np.eye(size)])

    def in_box(count: int) -> Array:
        points, widest = random.uniform(low, high, (count, size)), np.argmax(high - low)
        points[:, widest] += 1 - points.sum(axis=1)
        return points

    def from_corner(corner: Array) -> Sampler:
        return lambda count: corner + (1 - corner.sum()) * random.dirichlet(np.ones(size), count)

    return [from_corner(low), from_corner(high), in_box]
