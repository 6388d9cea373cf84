"""The number of rankings, and how many have each pair in each order, with no map of the regions."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from decimal import Decimal
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from arrangement.analysis.executors.runner import check_executor, run_tasks
from arrangement.analysis.executors.shared import Shared
from arrangement.analysis.sources import USE_SAMPLES, require_matrix_size
from arrangement.geometry import CellCounter, Polytope, Tally, cell_counter
from arrangement.profile import ProfileLike, ScoreTable
from arrangement.regions import contested_pairs, counting_seconds, rough_regions, tie_planes
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.progress import MAX_SECONDS, expect, progress
from arrangement.support.threads import thread_count
from arrangement.weights import Domain, Slice, Within

MAX_PAIRS = 20_000_000
"""The most contested pairs. Each takes about 500 bytes, here and in every worker."""

MAX_CLUSTER_SECONDS = 366 * 86_400
"""The longest count with an executor, on one core. It admits X* of 5,000 items."""

SHORTEST_TASK, LONGEST_TASK = 0.2, 600.0
MOST_TASKS = 2_000
"""An executor gets this many tasks, as far as their seconds then lie between those two."""

_ON_A_CLUSTER = Message("Share the work out with ", Option("executor"), ". ", USE_SAMPLES)


def count_rankings(
    profile: ProfileLike, *, within: Within = None, slice: Slice | None = None, executor: Any = None
) -> int:
    """Count the rankings that the weights can give, exactly, without building their regions.

    This is the size of the paper's set A, and equals `len(decompose(profile))`. Memory grows with
    the pairs of items and not with the rankings, so billions can be counted.

    Args:
        profile: A `Profile`, or an items-by-criteria table in which smaller is better.
        within, slice: The weights to study, as for `decompose`.
        executor: Any `concurrent.futures` executor, or a Dask client. By default, local threads.

    Returns:
        The number of rankings that some open set of weights gives.

    Raises:
        InputError: If the table or an option cannot be used.
        TooLargeError: Past 20,000,000 contested pairs, or past an estimated hour of one core. With
            an executor, the limit is a year of one core.
        ArrangementError: If a worker dies.

    References:
        Perini and others, Weight Set Decomposition for Weighted Rank Aggregation, arXiv:2206.00001

    Examples:
        >>> import arrangement as ar
        >>> table = [[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]]
        >>> ar.count_rankings(table), ar.count_rankings(table, within="w[2] <= 0.3")
        (7, 4)
    """
    return count_in(Domain(profile, within, slice), False, executor).rankings


class Count(NamedTuple):
    """The result of counting the rankings.

    Attributes:
        rankings: The number of rankings.
        above: For each two groups of identical items, the number of rankings in which the row's is
            above the column's. None if it was not asked for.
    """

    rankings: int
    above: Array | None


def count_in(
    domain: Domain, with_pairs: bool, executor: Any = None, limit: float | None = None
) -> Count:
    """Count the rankings, or refuse if that would take more than `limit` seconds of one core."""
    check_executor(executor)
    if with_pairs:
        require_matrix_size(len(domain.items))
    table, whole = domain.varying().table.distinct, domain.polytope
    limit = limit or (MAX_SECONDS if executor is None else MAX_CLUSTER_SECONDS)

    def announce(regions: int, seconds: float) -> None:
        job = f"On one core, counting about {_rounded(regions)} rankings"
        could_share = executor is None and seconds <= MAX_CLUSTER_SECONDS
        expect(job, seconds, _ON_A_CLUSTER if could_share else USE_SAMPLES, limit)

    # Even making the tie lines takes a while, so what is far too large is refused from a sample.
    regions, candidates = rough_regions(table, whole)
    if (seconds := counting_seconds(domain, regions, candidates, with_pairs)) > 2 * limit:
        announce(regions, seconds)
    pairs, counter = _pairs_and_counter(table, whole)
    if (seconds := counter.seconds(with_pairs)) <= limit:
        seconds *= counter.prepare()
    if seconds > SHORTEST_TASK:
        announce(counter.estimate, seconds)

    bare_table = table.rows(np.arange(len(table)))  # without what it has cached
    job = Shared(counter, partial(_counter, bare_table, whole, counter.choices))
    rankings, balances = _add_up(job, with_pairs, seconds, executor)
    if not with_pairs:
        return Count(rankings, None)
    # A pair that is not contested is ordered everywhere as at any one inner point.
    positions = table.positions(domain.interior)
    above = (positions[:, None] < positions) * rankings
    first_wins = (rankings + counter.signs * balances[counter.plane_of]) // 2
    above[pairs[0], pairs[1]], above[pairs[1], pairs[0]] = first_wins, rankings - first_wins
    return Count(rankings, above)


def _add_up(job: Shared, with_pairs: bool, seconds: float, executor: Any) -> tuple[int, Array]:
    """Run a counter's tasks, which take about `seconds` in all, and add up their `Tally`s."""
    counter: CellCounter = job.value
    is_short, each = seconds <= SHORTEST_TASK, SHORTEST_TASK
    if executor is not None:
        each = min(max(seconds / MOST_TASKS, SHORTEST_TASK), LONGEST_TASK)
    tasks = counter.tasks(with_pairs, each)
    caller = "pairwise_frequencies" if with_pairs else "count_rankings"
    cells, balances = 0, np.zeros(counter.plane_count if with_pairs else 0, np.int64)
    with ExitStack() as stack:
        if executor is None and not is_short:
            executor = stack.enter_context(ThreadPoolExecutor(thread_count()))
        results = run_tasks(_run, job, tasks, executor, caller=caller, further=attrgetter("rest"))
        advance = stack.enter_context(progress("Counting", None if is_short else counter.estimate))
        for _, tally in stack.enter_context(closing(results)):
            cells += tally.cells
            balances += tally.balances
            advance(tally.cells)
    return cells, balances


def _pairs_and_counter(
    table: ScoreTable, whole: Polytope, *choices: Any
) -> tuple[Array, CellCounter]:
    pairs = contested_pairs(table, whole, MAX_PAIRS)
    scales = exact.direction(table.scales)
    return pairs, cell_counter(tie_planes(table, pairs), scales, whole, *choices)


def _counter(table: ScoreTable, whole: Polytope, choices: tuple[Any, ...]) -> CellCounter:
    """Make the counter again in a worker, from the table, which is far smaller."""
    return _pairs_and_counter(table, whole, *choices)[1]


def _run(counter: CellCounter, task: Any) -> Tally:
    return counter.run(task)


def _rounded(estimate: int) -> str:
    """Format an estimate with two significant digits."""
    if estimate >= 10**15:
        return f"{Decimal(estimate):.1e}"
    return f"{round(estimate, 2 - len(str(estimate))):,}"
