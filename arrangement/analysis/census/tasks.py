"""One piece of a census: which profiles it covers, and what it finds in them.

Checkpoints record pieces by number, so a change in how they are cut needs a new checkpoint format.
"""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, field
from functools import cache
from itertools import permutations

import numpy as np

from arrangement.analysis.census.findings import Findings, one_by_one
from arrangement.analysis.census.symmetry import representatives
from arrangement.analysis.theorems.verdicts import STATEMENTS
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
    from arrangement.analysis.census.compiled.claims import check_claims
    from arrangement.analysis.census.compiled.triangles import cut_triangles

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
