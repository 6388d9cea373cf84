"""The tasks of a census: which profiles each one covers, what it finds, and how long that takes.

Checkpoints record tasks by number, so a change in how they are cut needs a new checkpoint format.
"""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np

from arrangement.analysis.theorems.verdicts import STATEMENTS, verify
from arrangement.errors import TooLargeError
from arrangement.geometry import CellCost, load_loops, region_limit
from arrangement.regions import decompose, most_orders
from arrangement.support.exact import Array

PROFILES_PER_TASK = 1_499  # a prime, so that the strided tasks are of like cost
PROFILES_PER_LONG_TASK = 50_002  # few tasks for the checkpoint, and a stride coprime to 8!
MOST_QUICK_PROFILES = math.factorial(7) ** 2
MOST_COMPILED_ITEMS = 11  # the loops keep a set of pairs, or of lines, in 63 bits
WORTH_COMPILING = 5_000  # profiles to build; fewer take about as long as compiling

Positions = tuple[tuple[int, ...], ...]
"""The rankings, each as the positions of the items."""


@dataclass(frozen=True, order=True)
class Example:
    """A profile that a census picked out.

    Attributes:
        regions: Its number of regions.
        positions: For each criterion, the items' positions.
    """

    regions: int
    positions: Positions


@dataclass
class Counts:
    """What some tasks have found. Adding them up gives the same result in any order.

    `swap_counts` is None if some of the profiles were counted without it.
    """

    region_counts: Counter[int] = field(default_factory=Counter)
    failures: Counter[str] = field(default_factory=Counter)
    examples: dict[str, Example] = field(default_factory=dict)
    swap_counts: Counter[int] | None = field(default_factory=Counter)

    def add(self, other: Counts) -> None:
        self.region_counts.update(other.region_counts)
        self.failures.update(other.failures)
        if self.swap_counts is None or other.swap_counts is None:
            self.swap_counts = None
        else:
            self.swap_counts.update(other.swap_counts)
        for name, example in other.examples.items():
            sign = -1 if name == "most_regions" else 1
            rivals = example, self.examples.get(name, example)
            self.examples[name] = min(rivals, key=lambda e: (sign * e.regions, e.positions))


@dataclass(frozen=True)
class Plan:
    """Which profiles a census covers, and how they are dealt into numbered tasks."""

    n: int
    samples: int | None
    seed: int
    criteria: int = 3

    @property
    def all_profiles(self) -> int:
        return math.factorial(self.n) ** (self.criteria - 1)

    @property
    def is_long(self) -> bool:
        """Whether this is a full census that takes hours."""
        return self.samples is None and self.all_profiles > MOST_QUICK_PROFILES

    @property
    def tasks(self) -> int:
        if self.samples is None:
            size = PROFILES_PER_LONG_TASK if self.is_long else PROFILES_PER_TASK
            return self.all_profiles // size + 1
        return -(-self.samples // self._samples_per_task)

    @property
    def is_compiled(self) -> bool:
        """Whether the compiled loops can do this census, and it repays compiling them."""
        if self.criteria != 3 or self.n > MOST_COMPILED_ITEMS:
            return False
        return self._built >= WORTH_COMPILING

    @property
    def _built(self) -> int:
        """About how many profiles are built: in a full census, one of each symmetry class."""
        return self.samples or self.all_profiles // (2 * math.factorial(self.criteria)) + 1

    def seconds(self, is_compiled: bool) -> float:
        """Estimate the whole time on one core, by a fit to timings.

        Raises:
            TooLargeError: If a typical profile is far past the limit of `decompose`.
        """
        regions = _mean_regions(self.n, self.criteria)
        cost = CellCost.of_chambers(self.criteria, self.n - 1)
        limit = region_limit(None, cost if self.criteria > 3 else None)
        if regions > 2 * max(limit, 1):
            raise _too_large(self.n, self.criteria, round(regions), limit)
        if is_compiled:
            each = 1e-5 + regions * (2.5e-7 + 1.2e-9 * regions)
        elif self.criteria <= 3:
            each = 3e-3 + regions * (3e-6 + 8e-8 * self.n)
        elif regions <= cost.most_in_python:
            each = 3e-3 + regions * 1.5 * cost.python_seconds
        else:
            each = regions * (1.5e-5 + 2 * cost.seconds)
        listing = 0 if self.samples else 4e-7 * self.all_profiles
        return listing + min(self._built, 10**200) * each

    @property
    def _samples_per_task(self) -> int:
        return max(1, min(100, 100_000 // self.n**self.criteria))

    def profiles(self, task: int) -> tuple[Array, Array]:
        """Return a task's profiles, and the number of profiles that each one stands for.

        They are positions from 0, of shape (profiles, criteria, n).
        """
        if self.samples is not None:
            random = np.random.default_rng([self.seed, task])
            size = self._samples_per_task
            count = min(size, self.samples - task * size)
            profiles = np.tile(np.arange(self.n), (count, self.criteria, 1))
            for profile in profiles:
                for ranking in profile[1:]:
                    random.shuffle(ranking)
            return profiles, np.ones(count, np.int64)
        rankings = _all_rankings(self.n)
        numbers = np.arange(task, self.all_profiles, self.tasks)
        powers = len(rankings) ** np.arange(self.criteria)[::-1]
        return representatives(rankings[numbers[:, None] // powers % len(rankings)])


def _too_large(items: int, criteria: int, estimate: int | None, limit: int | None) -> TooLargeError:
    cause = f"A profile of {items} items by {criteria} criteria is too large to check."
    return TooLargeError(f"{cause} Choose fewer of either.", estimate, limit)


def _mean_regions(items: int, criteria: int) -> float:
    """Estimate the regions of a random profile, by Zaslavsky's theorem.

    `most_orders` has a term for the intersections of t tie planes. By Wendel's theorem, one of
    those meets the weights as often as `criteria - 1` coins show at least t heads.
    """
    coins = criteria - 1
    ways = (math.comb(coins, heads) * most_orders(items, heads + 1) for heads in range(criteria))
    return sum(ways) / 2**coins


@cache
def _all_rankings(n: int) -> Array:
    return np.array(list(permutations(range(n))))


def run_task(plan: Plan, task: int) -> Counts:
    profiles, copies = plan.profiles(task)
    if not len(profiles):
        return Counts()
    loops = plan.is_compiled and compiled_loops()
    found = loops.findings(profiles) if loops else one_by_one(profiles)
    return _counts_of(profiles, copies, found)


def compiled_loops() -> Any:
    return load_loops("arrangement.analysis.census.compiled", "the census")


def _counts_of(profiles: Array, copies: Array, found: Findings) -> Counts:
    def simplest(rows: Array) -> Example:
        regions = found.regions[rows].min()
        positions = min((profiles[rows & (found.regions == regions)] + 1).tolist())
        return Example(int(regions), tuple(map(tuple, positions)))

    region_counts: Counter[int] = Counter()
    for regions, times in zip(found.regions.tolist(), copies.tolist()):
        region_counts[regions] += times
    failing = {name: rows for name, rows in zip(STATEMENTS, found.fails.T) if rows.any()}
    extremes = {
        "fewest_regions": found.regions == found.regions.min(),
        "most_regions": found.regions == found.regions.max(),
    }
    return Counts(
        region_counts,
        Counter({name: int(copies[rows].sum()) for name, rows in failing.items()}),
        {name: simplest(rows) for name, rows in (extremes | failing).items()},
        Counter({k: edges for k, edges in enumerate((copies @ found.swaps).tolist()) if edges}),
    )


class Findings(NamedTuple):
    """What the profiles of one task show, a row for each.

    Attributes:
        regions: The number of regions.
        fails: Whether each claim fails, in the order of `STATEMENTS`.
        swaps: Column k has the number of edges across which k pairs swap.
    """

    regions: Array
    fails: Array
    swaps: Array


def no_findings(profiles: int, items: int) -> Findings:
    return Findings(
        np.zeros(profiles, np.int64),
        np.zeros((profiles, len(STATEMENTS)), bool),
        np.zeros((profiles, math.comb(items, 2) + 1), np.int64),
    )


def one_by_one(profiles: Array) -> Findings:
    """Decompose and verify each of `profiles`, which has shape (profiles, criteria, items)."""
    _, criteria, items = profiles.shape
    found = no_findings(len(profiles), items)
    for row, profile in enumerate(profiles):
        try:
            d = decompose(profile.T)
            verdicts = verify(d, witnesses=0)
        except TooLargeError as error:  # its own remedies are not options of a census
            raise _too_large(items, criteria, error.estimate, error.limit) from None
        found.regions[row] = len(d)
        found.fails[row] = [verdicts[name].holds is False for name in STATEMENTS]
        found.swaps[row] = np.bincount(d.swap_counts, minlength=found.swaps.shape[1])
    return found


def representatives(profiles: Array) -> tuple[Array, Array]:
    """Keep the profiles that are lexically least in their symmetry class. Also return class sizes.

    A class is the profiles that differ only by permuting the criteria or reversing them all, which
    changes no count. `profiles` has shape (profiles, criteria, n), with 0..n-1 as first ranking.
    """
    _, criteria, n = profiles.shape
    digits = n ** np.arange(n)[::-1]
    powers = (n**n) ** np.arange(criteria - 1)[::-1]
    own = profiles[:, 1:] @ digits @ powers
    images = np.empty((len(profiles), 2 * criteria, criteria - 1), np.int64)
    rows = np.arange(len(profiles))
    for image in range(2 * criteria):
        is_reversed, first = divmod(image, criteria)
        version = n - 1 - profiles[rows] if is_reversed else profiles[rows]
        # Each ranking as a number, once the items are renamed so that this one is 0..n-1.
        codes = np.einsum("pci,pi->pc", version, digits[version[:, first]])
        # That makes it the least, and the others come earliest when they are in order.
        images[rows, image] = others = np.sort(codes, axis=1)[:, 1:]
        rows = rows[own[rows] <= others @ powers]
    images = images[rows]
    return profiles[rows], _class_sizes(images, images @ powers)


def _class_sizes(images: Array, codes: Array) -> Array:
    """Count each class's profiles from its `images` under the symmetries, and their `codes`.

    Each distinct image stands for all distinct orders of its rankings after the first.
    """
    others = images.shape[2]
    equals = images[..., :, None] == images[..., None, :]
    orders = math.factorial(others) // np.tril(equals).sum(axis=3).prod(axis=2)
    is_repeat = np.tril(codes[:, :, None] == codes[:, None, :], -1).any(axis=2)
    return np.where(is_repeat, 0, orders).sum(axis=1)
