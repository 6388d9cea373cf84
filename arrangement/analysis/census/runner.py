"""Run a census: check all profiles of strict rankings, or a sample of them, on any executor."""

from __future__ import annotations

import time
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

from arrangement.analysis.census import checkpoint as checkpoints
from arrangement.analysis.census.tasks import (
    MOST_QUICK_PROFILES,
    Counts,
    Example,
    Plan,
    compiled_loops,
    run_task,
)
from arrangement.analysis.executors.processes import LocalProcesses, may_start_processes
from arrangement.analysis.executors.runner import check_executor, run_tasks
from arrangement.analysis.theorems.verdicts import STATEMENTS
from arrangement.errors import TooLargeError
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.files import FilePath
from arrangement.support.progress import duration, expect, tracked
from arrangement.support.records import Displayed
from arrangement.support.threads import cores
from arrangement.support.words import counted

MAX_EXHAUSTIVE = 8
MAX_SAMPLED = 100
MAX_CRITERIA = 20
MAX_SECONDS = 30 * 86_400  # on one core, so that the same census is refused on every machine
SECONDS_BETWEEN_SAVES = 1.0

_RESUME = "With a checkpoint, a second run resumes."


@dataclass(frozen=True, repr=False)
class Census(Displayed):
    """The counts of regions, failures and swaps over the profiles of `n` items.

    Attributes:
        n, profiles: The number of items, and of profiles covered.
        is_estimate, seed: Whether those are a random sample, and its seed.
        region_counts: For each number of regions, how many profiles have it.
        failures: For each claim of `verify`, the number of profiles in which it fails.
        examples: The profiles with the "fewest_regions" and the "most_regions", and for each
            claim that fails, a counterexample with as few regions as any.
        criteria: The number of rankings in each profile.
        swap_counts: For each number of swaps, how many edges (facets, past three criteria) have
            it, over all the profiles. None if the run began with a checkpoint of format 1, which
            did not count them.
    """

    n: int
    profiles: int
    is_estimate: bool
    seed: int | None
    region_counts: dict[int, int]
    failures: dict[str, int]
    examples: dict[str, Example]
    criteria: int = 3
    # Left out of ==, so that a census equals itself resumed from any checkpoint.
    swap_counts: dict[int, int] | None = field(default=None, compare=False)

    @property
    def total_regions(self) -> int:
        """The number of regions, summed over all the profiles."""
        return sum(regions * profiles for regions, profiles in self.region_counts.items())


def census(
    n: int,
    *,
    criteria: int = 3,
    samples: int | None = None,
    seed: int = 0,
    executor: Any = None,
    checkpoint: FilePath | None = None,
) -> Census:
    """Decompose and verify every profile of strict rankings, with the first fixed as 1..n.

    Args:
        n: The number of items.
        criteria: The number of rankings in a profile, from 2 to 20.
        samples, seed: Take this many random profiles instead, as a large census requires.
        executor: Any `concurrent.futures` executor, or a Dask client. By default, local processes.
        checkpoint: A file in which progress is kept, and from which a stopped run resumes. A
            full census of 8 items takes hours, and runs only with one.

    Returns:
        The counts of regions, of failures and of swaps across an edge, with examples.

    Raises:
        InputError: If an option or the checkpoint cannot be used.
        TooLargeError: Past 8 items, or with four or more criteria past (7!)^2 profiles. With
            samples: past 100 items, past an estimated 30 days on one core, or if one profile is
            too large to decompose.
        ArrangementError: If a worker dies.

    Examples:
        >>> import arrangement as ar
        >>> found = ar.census(3)
        >>> found.profiles, found.total_regions, found.failures["one_swap"]
        (36, 115, 3)
        >>> found.swap_counts
        {1: 78, 3: 3}
    """
    check_executor(executor)
    plan = _plan(n, criteria, samples, seed)
    if plan.is_long and not checkpoint:
        raise _needs_checkpoint(plan)
    done, counts = checkpoints.load(checkpoint, plan) if checkpoint else (set(), Counts())
    left = plan.tasks - len(done)
    if executor is None and plan.tasks > 1 and may_start_processes():
        executor = LocalProcesses()
    if left:
        _prepare(plan, left, executor)
    saved = 0.0
    tasks = (task for task in range(plan.tasks) if task not in done)
    results = run_tasks(run_task, plan, tasks, executor, caller="census", advice=_RESUME)
    with closing(results):
        for task, part in tracked(results, "Census", left):
            counts.add(part)
            done.add(task)
            due = len(done) == plan.tasks or time.monotonic() > saved + SECONDS_BETWEEN_SAVES
            if checkpoint and due:
                checkpoints.save(checkpoint, plan, done, counts)
                saved = time.monotonic()
    swaps = counts.swap_counts
    return Census(
        n=plan.n,
        profiles=counts.region_counts.total(),
        is_estimate=samples is not None,
        seed=None if samples is None else plan.seed,
        region_counts=dict(sorted(counts.region_counts.items())),
        failures={name: counts.failures[name] for name in STATEMENTS},
        examples=dict(sorted(counts.examples.items())),
        criteria=plan.criteria,
        swap_counts=None if swaps is None else dict(sorted(swaps.items())),
    )


def _plan(n: int, criteria: int, samples: int | None, seed: int) -> Plan:
    n, seed = exact.whole_number(n, "n"), exact.whole_number(seed, "seed", 0)
    criteria = exact.whole_number(criteria, "criteria", 2)
    if criteria > MAX_CRITERIA:
        raise TooLargeError(
            f"A census takes up to {MAX_CRITERIA} criteria. Choose fewer.", criteria, MAX_CRITERIA
        )
    if n > MAX_SAMPLED:
        raise TooLargeError(
            f"A census takes up to {MAX_SAMPLED} items. Choose a smaller n.", n, MAX_SAMPLED
        )
    if samples is not None:
        return Plan(n, exact.whole_number(samples, "samples"), seed, criteria)
    most = max(
        items
        for items in range(1, MAX_EXHAUSTIVE + 1)
        if criteria <= 3 or not Plan(items, None, 0, criteria).is_long
    )
    if n > most:
        raise TooLargeError(
            Message(
                f"{n} items have ({n}!)^{criteria - 1} profiles, and a full census of {criteria} "
                f"criteria stops at n = {most}. Take a sample, with ",
                Option("samples"),
                ".",
            ),
            n,
            most,
        )
    return Plan(n, None, 0, criteria)


def _needs_checkpoint(plan: Plan) -> TooLargeError:
    cause = (
        f"A full census of {plan.n} items has {plan.all_profiles:,} profiles, and takes about "
        f"{duration(plan.seconds(plan.is_compiled))} of one core. To run it, give "
    )
    way_out = Option("checkpoint"), ". Or take a sample, with ", Option("samples"), "."
    return TooLargeError(Message(cause, *way_out), plan.n, plan.n - 1)


def _prepare(plan: Plan, tasks_left: int, executor: Any) -> None:
    """Refuse or announce a long census. Compile here, once, so that local workers need not."""
    is_compiled = plan.is_compiled
    if is_compiled and plan.seconds(is_compiled) <= MAX_SECONDS:
        is_compiled = bool(compiled_loops())
    seconds = plan.seconds(is_compiled) * (tasks_left / plan.tasks)
    way_out = Message("For a quicker answer, take a smaller sample with ", Option("samples"), ".")
    if plan.samples and plan.all_profiles <= min(plan.samples, MOST_QUICK_PROFILES):
        way_out = Message(
            f"There are only {plan.all_profiles:,} profiles: to check them all, leave out ",
            Option("samples"),
            ".",
        )
    is_shared = isinstance(executor, LocalProcesses) and seconds <= MAX_SECONDS
    workers = min(executor.count, cores(), tasks_left) if is_shared else 1
    job = f"On {counted(workers, 'core')}, this census"
    expect(job, seconds / workers, way_out, MAX_SECONDS)
