"""Points of a weight set: a regular grid, or independent uniform samples."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from arrangement.errors import InputError, TooLargeError
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.indexing import ranges
from arrangement.support.progress import progress
from arrangement.weights.domain import Domain

MAX_COORDINATES = 100_000_000
"""Points times criteria. The points are kept, at 8 bytes a coordinate."""

BATCH = 20_000
LEAST_ACCEPTANCE = 1e-4

Proposal = Callable[[int], Array]


def grid_points(weights: Domain, steps: int) -> Array:
    """The allowed weights that are multiples of 1 / steps, as integers that sum to `steps`."""
    size = len(weights.axes)
    refuse_if_many(math.comb(steps + size - 1, size - 1), size, "Use a coarser grid, or samples.")
    points = np.zeros((1, 0), np.int64)
    for _ in range(size - 1):
        choices = steps - points.sum(axis=1) + 1
        points = np.column_stack([np.repeat(points, choices, axis=0), ranges(choices * 0, choices)])
    points = np.column_stack([points, steps - points.sum(axis=1)])
    for form in weights.forms:
        points = points[exact.product(points, exact.integer_array(form)) >= 0]
    if not len(points):
        raise InputError(
            "No point of the grid meets the constraints. Use a finer grid, or samples."
        )
    return points


def uniform_draws(weights: Domain, random: np.random.Generator) -> Proposal:
    """Each point is exactly uniform: drawn from a triangulation, or else by rejection."""
    try:
        simplices = weights.triangulation() if weights.forms else []
    except TooLargeError:
        return _by_rejection(weights, random)
    shares = [float(share) for share, _ in simplices] or [1.0]
    corners = [exact.unit_sums(exact.integer_array(simplex)) for _, simplex in simplices]

    def draw(count: int) -> Array:
        chosen = random.choice(len(shares), count, p=shares)
        points = random.dirichlet(np.ones(len(weights.axes)), count)
        for number, simplex in enumerate(corners):
            rows = np.flatnonzero(chosen == number)
            points[rows] = points[rows] @ simplex
        return points

    return draw


def until_enough(accepted: Callable[[], Array]) -> Proposal:
    """Any number of points, from batches whose size is left to chance."""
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


def refuse_if_many(count: int, size: int, way_out: str) -> None:
    most = MAX_COORDINATES // size
    if count > most:
        message = f"That is {count:,} points, and the limit for {size} criteria is {most:,}."
        raise TooLargeError(f"{message} {way_out}", count, most)


def _by_rejection(weights: Domain, random: np.random.Generator) -> Proposal:
    forms = exact.unit_rows(exact.integer_array(weights.forms))

    def draw(proposal: Proposal) -> Array:
        points = proposal(BATCH)
        return points[(points >= 0).all(axis=1) & (points @ forms.T >= 0).all(axis=1)]

    accepted, best = max(((len(draw(p)), p) for p in _proposals(forms, random)), key=lambda x: x[0])
    if accepted < LEAST_ACCEPTANCE * BATCH:
        raise TooLargeError(
            Message(
                "The constraints leave a set too thin to sample uniformly in so many dimensions. "
                "Loosen some of them, or vary fewer criteria with ",
                Option("slice"),
                ".",
            )
        )
    return until_enough(lambda: draw(best))


def _proposals(forms: Array, random: np.random.Generator) -> list[Proposal]:
    """Uniform draws from three sets that hold the allowed one: two simplices and a box."""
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

    def from_corner(corner: Array) -> Proposal:
        return lambda count: corner + (1 - corner.sum()) * random.dirichlet(np.ones(size), count)

    return [from_corner(low), from_corner(high), in_box]
