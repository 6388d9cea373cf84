"""What a polytope costs, which decides between Python and the compiled loops, and sets the limits.

The figures are rough times on one core, fitted to measurements. No result depends on them.
"""

from __future__ import annotations

import math
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from arrangement.errors import TooLargeError
from arrangement.geometry.polytope import Polytope
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array

PYTHON_SECONDS = 1.5
"""Work up to this is done in Python, so that small jobs never wait for the compiled loops."""

PLANAR_PYTHON_SECONDS = 0.05
"""In the plane there is nothing to load, so floats pay much sooner."""

SLOWER_IN_PYTHON = 100

MOST_COMPILED_SIZE = 58
"""Coordinates. Each takes a bit of a 64-bit mask."""


class CellCost(NamedTuple):
    """The polytopes of one problem: their coordinates, and about how many vertices each has."""

    size: int
    vertices: float
    effort: int = 1
    """How many times dearer than a chamber of that shape it is."""

    @classmethod
    def of_chambers(cls, size: int, rank: int) -> CellCost:
        """Among many planes a chamber is like a cube."""
        return cls(size, min(_vertices(size, rank), 1.3 * 2.0 ** min(size - 1, 60)))

    @classmethod
    def of_levels(cls, size: int, rivals: int) -> CellCost:
        """A region of the top k has more facets than a chamber, and is cut on its own."""
        return cls(size, min(_vertices(size, min(rivals, 4 * size)), 2.7 ** min(size - 1, 60)), 12)

    @property
    def python_seconds(self) -> float:
        return 1.5e-6 * self.effort * self.vertices * (self.size**2 / 3 + self.vertices / 30)

    @property
    def most_in_python(self) -> float:
        """Up to this many are best cut in Python."""
        allowed = PYTHON_SECONDS if self.size > 3 else PLANAR_PYTHON_SECONDS
        return allowed / self.python_seconds

    @property
    def seconds(self) -> float:
        """By the faster way that is open."""
        if self.size > MOST_COMPILED_SIZE:
            return self.python_seconds
        return 1.5e-8 * self.effort * self.vertices * (self.size**2 + self.vertices / 30)


def _vertices(size: int, facets: int) -> float:
    """A vertex lies on t of the facets, and has t + 1 weights. Few such choices are feasible."""
    choices = (
        math.comb(facets, t) * math.comb(size, t + 1) // 3**t for t in range(min(size, facets + 1))
    )
    return float(min(sum(choices), 10**30))


DEFAULT_LIMIT = 25_000_000
"""Regions, where each is cheap enough that memory is the obstacle."""

DEFAULT_SECONDS = 240
"""Otherwise the default limit is what one core does in about this time."""

INDEX_LIMIT = 250_000_000
"""Half-edges are numbered in int32, and a face brings up to eight."""

WORK_FACTOR = 20
"""Crossings or pairs that merge into one region still cost time: this many are allowed for each."""


def region_limit(max_regions: int | None, shape: CellCost | None = None) -> int:
    """`shape` is that of the regions, if they are polytopes that are cut one by one."""
    if max_regions is not None:
        return min(exact.whole_number(max_regions, "max_regions"), INDEX_LIMIT)
    if shape is None:
        return DEFAULT_LIMIT
    affordable = int(DEFAULT_SECONDS / shape.seconds)
    return min(DEFAULT_LIMIT, round(affordable, 1 - len(str(affordable))))


def too_many(estimate: int, limit: int, work: str = "") -> TooLargeError:
    """The refusal for `estimate` regions, or for some `work` if that is the obstacle."""
    size = f"{estimate:,}" if estimate < 10**12 else f"{Decimal(estimate):.1e}"
    cause = f"This needs an estimated {size} regions, past the limit of {limit:,}."
    if not limit:
        cause = "With so many criteria, even one region has too many corners to cut."
    elif work:
        cause = (
            f"{work}, for an estimated {size} regions, is more than a limit of {limit:,} allows."
        )
    way_out = Message("Raise the limit with ", Option("max_regions"), ".")
    if estimate > INDEX_LIMIT:
        way_out = Message("That is too many for any ", Option("max_regions"), ".")
    return TooLargeError(Message(cause, " ", way_out), estimate, limit)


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


def estimate_from_samples(times: Array) -> int:
    """Chao's estimate of the regions, from how often each was seen at random weights. It is low."""
    once, twice = int((times == 1).sum()), int((times == 2).sum())
    return len(times) + once * (once - 1) // (2 * twice + 2)
