"""One piece of a census: which profiles it covers, and what it finds in them.

Checkpoints record pieces by number, so a change in how they are cut needs a new checkpoint format.
"""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from itertools import permutations
from typing import NamedTuple

import numpy as np

from arrangement.analysis.theorems.verdicts import STATEMENTS, verify
from arrangement.errors import TooLargeError
from arrangement.regions import decompose
from arrangement.support.exact import Array

PROFILES_PER_TASK = 1_499  # a prime, so that the strided tasks are of like cost
MOST_COMPILED_ITEMS = 11  # the loops keep a set of pairs, or of lines, in 63 bits
WORTH_COMPILING = 5_000  # profiles to build; fewer take about as long as compiling

Positions = tuple[tuple[int, ...], ...]
"""The rankings, each as the positions of the items."""


@dataclass(frozen=True, order=True)
class Example:
    """A profile, as each criterion's positions, and its number of regions."""

    regions: int
    positions: Positions


@dataclass
class Tally:
    """Adding tallies gives the same result in any order.

    `swap_counts` is None if some of the profiles were tallied without it.
    """

    region_counts: Counter[int] = field(default_factory=Counter)
    failures: Counter[str] = field(default_factory=Counter)
    examples: dict[str, Example] = field(default_factory=dict)
    swap_counts: Counter[int] | None = field(default_factory=Counter)

    def add(self, other: Tally) -> None:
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
    n: int
    samples: int | None
    seed: int
    criteria: int = 3

    @property
    def all_profiles(self) -> int:
        return math.factorial(self.n) ** (self.criteria - 1)

    @property
    def tasks(self) -> int:
        if self.samples is None:
            return self.all_profiles // PROFILES_PER_TASK + 1
        return -(-self.samples // self._samples_per_task)

    @property
    def is_compiled(self) -> bool:
        if self.criteria != 3 or self.n > MOST_COMPILED_ITEMS:
            return False
        built = self.samples or self.all_profiles // 12  # most classes have 12 profiles
        return built >= WORTH_COMPILING

    @property
    def _samples_per_task(self) -> int:
        return max(1, min(100, 100_000 // self.n**self.criteria))

    def profiles(self, task: int) -> tuple[Array, Array]:
        """Positions from 0, of shape (profiles, criteria, n), and how many each stands for."""
        if self.samples is not None:
            random, size = np.random.default_rng([self.seed, task]), self._samples_per_task
            count = min(size, self.samples - task * size)
            profiles = np.tile(np.arange(self.n), (count, self.criteria, 1))
            for profile in profiles:
                for ranking in profile[1:]:
                    random.shuffle(ranking)
            return profiles, np.ones(count, np.int64)
        rankings = _all_rankings(self.n)
        numbers = np.arange(task, self.all_profiles, self.tasks)
        places = len(rankings) ** np.arange(self.criteria)[::-1]
        return representatives(rankings[numbers[:, None] // places % len(rankings)])


@cache
def _all_rankings(n: int) -> Array:
    return np.array(list(permutations(range(n))))


def run_task(plan: Plan, task: int) -> Tally:
    profiles, copies = plan.profiles(task)
    if not len(profiles):
        return Tally()
    found = all_at_once(profiles) if plan.is_compiled else one_by_one(profiles)
    return _tally(profiles, copies, found)


def all_at_once(profiles: Array) -> Findings:
    """What `one_by_one` finds, for three criteria and few items."""
    from arrangement.analysis.census.compiled import check_claims, cut_triangles

    return check_claims(profiles, cut_triangles(profiles))


def _tally(profiles: Array, copies: Array, found: Findings) -> Tally:
    def first(rows: Array) -> Example:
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
    return Tally(
        region_counts,
        Counter({name: int(copies[rows].sum()) for name, rows in failing.items()}),
        {name: first(rows) for name, rows in (extremes | failing).items()},
        Counter({k: edges for k, edges in enumerate((copies @ found.swaps).tolist()) if edges}),
    )


class Findings(NamedTuple):
    """One row for each profile.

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
            raise TooLargeError(
                f"A profile of {items} items by {criteria} criteria is too large to check. "
                "Choose fewer of either.",
                error.estimate,
                error.limit,
            ) from None
        found.regions[row] = len(d)
        found.fails[row] = [verdicts[name].holds is False for name in STATEMENTS]
        found.swaps[row] = np.bincount(d.swap_counts, minlength=found.swaps.shape[1])
    return found


def representatives(profiles: Array) -> tuple[Array, Array]:
    """Those that come first in their class, in lexical order, and the size of each class.

    `profiles` has shape (profiles, criteria, items), and each one's first ranking is 0..n-1.
    """
    _, criteria, n = profiles.shape
    digits = n ** np.arange(n)[::-1]
    places = (n**n) ** np.arange(criteria - 1)[::-1]
    own = profiles[:, 1:] @ digits @ places
    images = np.empty((len(profiles), 2 * criteria, criteria - 1), np.int64)
    rows = np.arange(len(profiles))
    for image in range(2 * criteria):
        is_reversed, first = divmod(image, criteria)
        version = n - 1 - profiles[rows] if is_reversed else profiles[rows]
        # Each ranking as a number, once the items are renamed so that this one is 0..n-1.
        codes = np.einsum("pci,pi->pc", version, digits[version[:, first]])
        # That makes it the least, and the others come earliest when they are in order.
        images[rows, image] = others = np.sort(codes, axis=1)[:, 1:]
        rows = rows[own[rows] <= others @ places]
    images = images[rows]
    return profiles[rows], _class_sizes(images, images @ places)


def _class_sizes(images: Array, codes: Array) -> Array:
    """Each distinct image stands for all distinct orders of its rankings after the first."""
    others = images.shape[2]
    equals = images[..., :, None] == images[..., None, :]
    orders = math.factorial(others) // np.tril(equals).sum(axis=3).prod(axis=2)
    is_repeat = np.tril(codes[:, :, None] == codes[:, None, :], -1).any(axis=2)
    return np.where(is_repeat, 0, orders).sum(axis=1)
