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
    _refuse_if_many(math.comb(steps + size - 1, size - 1), size, "Use a coarser grid, or samples.")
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


def uniform_points(weights: Domain, count: int, seed: int) -> Array:
    """Each point is exactly uniform: drawn from a triangulation, or else by rejection."""
    size, random = len(weights.axes), np.random.default_rng(seed)
    _refuse_if_many(count, size, "Take fewer samples.")
    try:
        simplices = weights.triangulation()
    except TooLargeError:
        return _by_rejection(weights, count, random)
    chosen = random.choice(len(simplices), count, p=[float(share) for share, _ in simplices])
    points = random.dirichlet(np.ones(size), count)
    if weights.forms:
        for number, (_, simplex) in enumerate(simplices):
            rows = np.flatnonzero(chosen == number)
            points[rows] = points[rows] @ exact.unit_sums(exact.integer_array(simplex))
    return points


def _refuse_if_many(count: int, size: int, way_out: str) -> None:
    most = MAX_COORDINATES // size
    if count > most:
        message = f"That is {count:,} points, and the limit for {size} criteria is {most:,}."
        raise TooLargeError(f"{message} {way_out}", count, most)


def _by_rejection(weights: Domain, count: int, random: np.random.Generator) -> Array:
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
    batches, missing = [], count
    with progress("Drawing samples", count) as advance:
        while missing:
            batches.append(draw(best)[:missing])
            missing -= len(batches[-1])
            advance(len(batches[-1]))
    return np.concatenate(batches)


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
