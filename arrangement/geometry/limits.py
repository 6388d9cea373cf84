"""Estimates of an arrangement's size and time, and the limits past which it is refused.

The times are rough, for one core, and fitted to measurements. They choose between Python and the
compiled loops, and set the limits. No result depends on anything here.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from decimal import Decimal
from functools import cache
from typing import NamedTuple

import numpy as np

from arrangement.errors import TooLargeError
from arrangement.geometry.polytope import Polytope
from arrangement.remedies import Call, Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.indexing import offsets
from arrangement.support.progress import expect
from arrangement.support.threads import thread_count

DEFAULT_LIMIT = 25_000_000
"""The most regions by default, where each is so cheap that memory is the obstacle."""

DEFAULT_SECONDS = 240
"""Where time is the obstacle, the default limit is what one core does in about this long."""

INDEX_LIMIT = 250_000_000
"""The most regions at all: half-edges are numbered in int32, and a face brings up to eight."""

WORK_FACTOR = 20
"""The most crossings or pairs for each region of the limit. They take time even if they merge."""

PYTHON_SECONDS = 1.5
"""A job up to this long is done in Python, so that it never waits for the compiled loops."""

PLANAR_PYTHON_SECONDS = 0.05
"""The same in the plane, where the faster route needs only NumPy."""

SLOWER_IN_PYTHON = 100

MOST_COMPILED_SIZE = 58
"""The most coordinates in the compiled loops. Each takes a bit of a 64-bit mask."""

MOST_PLANES = 2_000
"""The largest sample of planes from which a count is estimated."""

LARGEST_RESIDUAL = 1e-9**0.8
"""Estimates count a least-squares problem with a smaller residual as solved."""

PRIME = 2**25 - 39
"""Estimates find dependent planes modulo this. Sums of products of residues fit in 64 bits."""

_QUICKER = Message(
    "For a quicker answer, narrow the weights with ",
    Option("within"),
    ", or sample them with ",
    Call("estimate"),
    ".",
)


class CellCost(NamedTuple):
    """The time to cut and measure a typical cell of one problem.

    Attributes:
        size: The number of coordinates.
        vertices: About how many vertices a cell has.
        effort: How many times longer it takes than a chamber with as many vertices.
    """

    size: int
    vertices: float
    effort: int = 1

    @classmethod
    def of_chambers(cls, size: int, rank: int) -> CellCost:
        """Return the cost of a chamber of planes of this `rank`. Among many, it is like a cube."""
        return cls(size, min(_vertex_count(size, rank), 1.3 * 2.0 ** min(size - 1, 60)))

    @classmethod
    def of_levels(cls, size: int, rivals: int) -> CellCost:
        """Return the cost of a top k region, cut out alone, with up to `rivals` facets."""
        vertices = _vertex_count(size, min(rivals, 4 * size))
        return cls(size, min(vertices, 2.7 ** min(size - 1, 60)), effort=12)

    @property
    def python_seconds(self) -> float:
        return 1.5e-6 * self.effort * self.vertices * (self.size**2 / 3 + self.vertices / 30)

    @property
    def seconds(self) -> float:
        """The seconds for one cell: compiled if it fits, otherwise in Python."""
        if self.size > MOST_COMPILED_SIZE:
            return self.python_seconds
        return 1.5e-8 * self.effort * self.vertices * (self.size**2 + self.vertices / 30)

    @property
    def counting_seconds(self) -> float:
        """The seconds to count one cell, which needs no volume."""
        return self.seconds / 3

    @property
    def most_in_python(self) -> float:
        """The number of cells up to which Python is quicker than loading a faster route."""
        allowed = PYTHON_SECONDS if self.size > 3 else PLANAR_PYTHON_SECONDS
        return allowed / self.python_seconds

    def total_seconds(self, cells: float, in_python: bool) -> float:
        """Estimate the time for `cells` cells: in Python on one core, or compiled on all."""
        return cells * (self.python_seconds if in_python else self.seconds / thread_count())

    def announce(self, cells: int, in_python: bool) -> None:
        """Tell the user, if an estimated number of cells will take over a minute."""
        job = f"Finding an estimated {cells:,} regions"
        expect(job, self.total_seconds(cells, in_python), _QUICKER, limit=None)


def _vertex_count(size: int, facets: int) -> float:
    """Estimate the vertices of a simplex cut by `facets` planes.

    A vertex lies on t of the planes and has t + 1 nonzero weights. About one such choice in 3**t
    is feasible.
    """
    choices = (
        math.comb(facets, t) * math.comb(size, t + 1) // 3**t for t in range(min(size, facets + 1))
    )
    return float(min(sum(choices), 10**30))


def face_seconds(lines: int, with_sides: bool, are_small: bool = True) -> float:
    """Estimate the seconds to count one face in the plane; `with_sides` also counts by side.

    Lines whose integers `are_small` are quicker. With many lines, cache misses slow each face.
    """
    each = 8e-8 if with_sides else 1.5e-8 if are_small else 3e-8
    return each * math.pow(max(1, lines / 15_000), 0.22)


def region_limit(max_regions: int | None, cost: CellCost | None = None) -> int:
    """Return the user's limit, or the default. Give a `cost` if regions are cut one by one."""
    if max_regions is not None:
        return min(exact.whole_number(max_regions, "max_regions"), INDEX_LIMIT)
    if cost is None:
        return DEFAULT_LIMIT
    affordable = int(DEFAULT_SECONDS / cost.seconds)
    return min(DEFAULT_LIMIT, round(affordable, 1 - len(str(affordable))))


def too_many(estimate: int, limit: int, step: str = "") -> TooLargeError:
    """Return the error for too many regions, or for a `step` of the work that is too large."""
    size = f"{estimate:,}" if estimate < 10**12 else f"{Decimal(estimate):.1e}"
    cause = f"This needs an estimated {size} regions, past the limit of {limit:,}."
    if not limit:
        cause = "With so many criteria, even one region has too many corners to cut."
    elif step:
        cause = (
            f"{step}, for an estimated {size} regions, is more than a limit of {limit:,} allows."
        )
    way_out = Message("Raise the limit with ", Option("max_regions"), ".")
    if estimate > INDEX_LIMIT:
        way_out = Message("The whole map is too large for any ", Option("max_regions"), ".")
    return TooLargeError(Message(cause, " ", way_out), estimate, limit)


def most_cells(planes: int, dimension: int) -> int:
    """Return the number of cells that hyperplanes in general position make."""
    return sum(math.comb(planes, k) for k in range(dimension + 1))


def estimate_from_samples(times_seen: Array) -> int:
    """Estimate the regions from how often random weights hit each (Chao's estimate; it is low)."""
    once, twice = int((times_seen == 1).sum()), int((times_seen == 2).sum())
    return len(times_seen) + once * (once - 1) // (2 * twice + 2)


def estimate_chambers(planes: Array, total: float, domain: Polytope, trials: int = 2_400) -> int:
    """Estimate how many chambers `total` planes cut the domain into. `planes` is a sample.

    By Zaslavsky's theorem the count is the sum of |mu| over the planes' intersections that meet the
    interior. That is a sum over chains of ever smaller intersections, and chains can be sampled:
    add one random plane at a time. A step counts for the number of planes that could have been
    added, over the number that now hold the intersection. That is so however many planes meet, so
    ties do not bias it.
    """
    random = np.random.default_rng(0)
    size = domain.dimension + 1
    planes = planes[random.permutation(len(planes))[:MOST_PLANES]]
    sample, residues = exact.unit_rows(planes), (planes % PRIME).astype(np.int64)
    bounds = exact.unit_rows(exact.integer_array(domain.bounds()).reshape(-1, size))
    # Scaling an axis changes no count, and keeps an outlier from hiding the other planes.
    typical = np.array(
        [np.median(column[column > 0]) if column.any() else 1 for column in np.abs(sample).T]
    )
    sample, bounds = (_unit_length(rows / typical) for rows in (sample, bounds))
    meets_interior = _interior_test(sample, bounds)

    # A row for each chain: its planes, and whether each plane misses their intersection.
    chains, is_apart = np.zeros((1, 0), int), np.ones((1, len(sample)), bool)
    worth = np.ones(1)
    count = term = 1.0
    stands_for = total / len(sample)
    steps = min(size - 1, np.linalg.matrix_rank(sample))
    trials = max(60, trials // steps)
    for step in range(1, steps + 1):
        choices = is_apart.sum(axis=1)
        parents = random.choice(len(chains), trials, p=worth / worth.sum())
        parents = parents[choices[parents] > 0]
        picks = offsets(choices)[parents] + random.integers(choices[parents])
        added = np.flatnonzero(is_apart)[picks] % len(sample)
        chains = np.column_stack([chains[parents], added])
        kept = np.flatnonzero([meets_interior(tuple(chain)) for chain in np.sort(chains).tolist()])
        if not len(kept):
            break
        chains = chains[kept]
        is_apart = _planes_apart(residues, chains, random)
        holding = step + (len(sample) - is_apart.sum(axis=1) - step) * stands_for
        worth = choices[parents[kept]] * stands_for / holding
        term *= float(worth.sum()) / trials
        count += term
    return round(min(count, 1e300))


def _unit_length(rows: Array) -> Array:
    return rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-300)


def _interior_test(planes: Array, bounds: Array) -> Callable[[tuple[int, ...]], bool]:
    """Return a test of whether the planes in some rows meet inside the domain.

    It looks for weights, each 1 or more, that lie on all of them and just inside each bound.
    """
    from scipy.optimize import nnls

    slack = np.vstack([np.zeros((len(planes), len(bounds))), -np.eye(len(bounds))])
    forms = np.vstack([planes, bounds])
    wanted = np.append(np.zeros(len(planes)), np.full(len(bounds), 1e-3)) - forms.sum(axis=1)
    system = np.hstack([forms, slack])

    @cache
    def meet_inside(chosen: tuple[int, ...]) -> bool:
        rows = np.array([*chosen, *range(len(planes), len(forms))])
        try:
            return bool(nnls(system[rows], wanted[rows])[1] < LARGEST_RESIDUAL)
        except (RuntimeError, np.linalg.LinAlgError):  # it gave up, which a sample can afford
            return False

    return meet_inside


def _planes_apart(residues: Array, chains: Array, random: np.random.Generator) -> Array:
    """Return, for each chain and each plane, whether the plane misses the chain's intersection.

    Floats would take planes that miss a point by float noise to meet in it, and so overlook most
    of the regions of rows that sum to 1.
    """
    count, length = chains.shape
    points = random.integers(PRIME, size=(count, length + 1, residues.shape[1]))
    for planes in residues[chains.T]:  # combine the points into one fewer, which lie on the plane
        values = points @ planes[:, :, None] % PRIME
        points = (values[:, :1] * points[:, 1:] - values[:, 1:] * points[:, :1]) % PRIME
    values = points[:, 0] @ residues.T
    return values // PRIME * PRIME != values  # NumPy divides much faster than it takes remainders
