"""How many chambers some planes make, estimated without making any.

By Zaslavsky's theorem it is the sum of |mu| over the planes' intersections that meet the interior.
That sum is one over chains of ever smaller intersections, and chains can be sampled: add one random
plane at a time. A step counts for the number of planes that could have been added, over the number
that now hold the intersection. That is so however many planes meet, so ties do not bias it.
"""

from __future__ import annotations

import math

import numpy as np

from arrangement.geometry.polytope import Polytope
from arrangement.support import exact
from arrangement.support.exact import Array

TRIALS = 2_400
MOST_PLANES = 2_000
ZERO = 1e-9


def most_cells(planes: int, dimension: int) -> int:
    """The number of cells that hyperplanes in general position make."""
    return sum(math.comb(planes, k) for k in range(dimension + 1))


def estimate_chambers(planes: Array, total: float, domain: Polytope, trials: int = TRIALS) -> int:
    """`planes` are integers, and a random sample of the `total` that cut the domain."""
    random, size = np.random.default_rng(0), domain.dimension + 1
    sample = exact.unit_rows(planes[random.permutation(len(planes))[:MOST_PLANES]])
    bounds = exact.unit_rows(exact.integer_array(domain.bounds()).reshape(-1, size))
    # Scaling an axis changes no count, and keeps an outlier from hiding the other planes.
    typical = np.array(
        [np.median(column[column > 0]) if column.any() else 1 for column in np.abs(sample).T]
    )
    sample, bounds = (_unit_length(rows / typical) for rows in (sample, bounds))

    chains: list[tuple[list[int], Array]] = [([], np.arange(len(sample)))]
    chances, count, term, stands_for = np.ones(1), 1.0, 1.0, total / len(sample)
    steps = min(size - 1, np.linalg.matrix_rank(sample))
    trials = max(60, trials // steps)
    for step in range(1, steps + 1):
        longer, worth = [], []
        for parent in random.choice(len(chains), trials, p=chances):
            chosen, others = chains[parent]
            chosen = [*chosen, *random.choice(others, min(len(others), 1))]
            if len(others) and _meets_interior(sample[chosen], bounds):
                apart = _planes_apart(sample, sample[chosen], random)
                holding = step + (len(sample) - len(apart) - step) * stands_for
                longer.append((chosen, apart))
                worth.append(len(others) * stands_for / holding)
        if not longer:
            break
        term *= sum(worth) / trials
        chains, chances, count = longer, np.array(worth) / sum(worth), count + term
    return round(min(count, 1e300))


def _unit_length(rows: Array) -> Array:
    return rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-300)


def _meets_interior(planes: Array, bounds: Array) -> bool:
    """Whether weights of 1 or more lie on all the planes, and a little inside each bound."""
    from scipy.optimize import nnls

    slack = np.vstack([np.zeros((len(planes), len(bounds))), -np.eye(len(bounds))])
    forms = np.vstack([planes, bounds])
    wanted = np.append(np.zeros(len(planes)), np.full(len(bounds), 1e-3)) - forms.sum(axis=1)
    try:
        return bool(nnls(np.hstack([forms, slack]), wanted)[1] < ZERO**0.8)
    except (RuntimeError, np.linalg.LinAlgError):  # it gave up, which a sample can afford
        return False


def _planes_apart(sample: Array, chosen: Array, random: np.random.Generator) -> Array:
    """Those of the sample that do not hold the intersection of the chosen."""
    basis = np.linalg.qr(chosen.T)[0]
    point = random.normal(size=len(basis))
    point -= basis @ (basis.T @ point)
    return np.flatnonzero(np.abs(sample @ point) > ZERO * np.linalg.norm(point))


def seen_and_unseen(times: Array) -> int:
    """Chao's estimate of the regions, from how often each was seen at random weights. It is low."""
    once, twice = int((times == 1).sum()), int((times == 2).sum())
    return len(times) + once * (once - 1) // (2 * twice + 2)
