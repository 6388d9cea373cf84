"""One piece of a census: which profiles it covers, and what it finds in them.

Checkpoints record pieces by number, so a change in how they are cut needs a new checkpoint format.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import permutations

import numpy as np

from arrangement.analysis.theorems.verdicts import verify
from arrangement.regions import decompose
from arrangement.support.exact import Array

PROFILES_PER_TASK = 1_499  # a prime, so that the strided tasks are of like cost

Positions = tuple[tuple[int, ...], ...]
"""Three rankings, each as the positions of the items."""


@dataclass(frozen=True, order=True)
class Example:
    """A profile, as each criterion's positions, and its number of regions."""

    regions: int
    positions: Positions


@dataclass
class Tally:
    """Adding tallies gives the same result in any order."""

    region_counts: Counter[int] = field(default_factory=Counter)
    failures: Counter[str] = field(default_factory=Counter)
    examples: dict[str, Example] = field(default_factory=dict)

    def add(self, other: Tally) -> None:
        self.region_counts.update(other.region_counts)
        self.failures.update(other.failures)
        for name, example in other.examples.items():
            sign = -1 if name == "most_regions" else 1
            rivals = example, self.examples.get(name, example)
            self.examples[name] = min(rivals, key=lambda e: (sign * e.regions, e.positions))


@dataclass(frozen=True)
class Plan:
    n: int
    samples: int | None
    seed: int

    @property
    def tasks(self) -> int:
        if self.samples is None:
            return math.factorial(self.n) ** 2 // PROFILES_PER_TASK + 1
        return -(-self.samples // self._samples_per_task)

    @property
    def _samples_per_task(self) -> int:
        return max(1, min(100, 100_000 // self.n**3))

    def profiles(self, task: int) -> Iterator[tuple[Array, int]]:
        """Arrays of shape (3, n) with positions from 0, and how many profiles each stands for."""
        first = np.arange(self.n)
        if self.samples is not None:
            random, size = np.random.default_rng([self.seed, task]), self._samples_per_task
            for _ in range(min(size, self.samples - task * size)):
                yield np.array([first, random.permutation(first), random.permutation(first)]), 1
            return
        orders = np.array(list(permutations(first)))
        second, third = np.divmod(np.arange(task, len(orders) ** 2, self.tasks), len(orders))
        profiles = np.stack([orders[second * 0], orders[second], orders[third]], axis=1)
        codes = _symmetric_codes(profiles)
        for row in np.flatnonzero(codes[0] == codes.min(axis=0)):
            yield profiles[row], len(set(codes[:, row].tolist()))


def _symmetric_codes(profiles: Array) -> Array:
    """Shape (12, profiles): each profile's code, then those of its images.

    Permuting the criteria or reversing all three rankings leaves the arrangement as it is.
    """
    n = profiles.shape[2]
    digits, codes = n ** np.arange(2 * n)[::-1], []
    for version in (profiles, n - 1 - profiles):
        for first, *others in permutations(range(3)):
            relabel = np.argsort(version[:, first], axis=1)[:, None]
            renamed = np.take_along_axis(version[:, others], relabel, axis=2)
            codes.append(renamed.reshape(len(profiles), -1) @ digits)
    return np.array(codes)


def run_task(plan: Plan, task: int) -> Tally:
    tally = Tally()
    for profile, copies in plan.profiles(task):
        d = decompose(profile.T)
        failed = [name for name, claim in verify(d, witnesses=0).items() if claim.holds is False]
        example = Example(len(d), tuple(map(tuple, (profile + 1).tolist())))
        examples = dict.fromkeys(["fewest_regions", "most_regions", *failed], example)
        tally.add(
            Tally(Counter({len(d): copies}), Counter(dict.fromkeys(failed, copies)), examples)
        )
    return tally
