"""Counting with no map: its cost beside `decompose`, and what 5,000 items would cost a cluster."""

import time

import arrangement as ar
from arrangement.analysis.measures.counting import _pairs_and_counter
from arrangement.weights import Domain
from tests.benchmarks.many_criteria import long_ratings
from tests.benchmarks.timing import in_fresh_process, median_seconds, peak_bytes, seconds, timed
from tests.cases import random_ranks

KINDS = {"ranks": random_ranks, "15-digit ratings": long_ratings}
CLUSTER_ITEMS = 5_000
TASK_SECONDS = 3


def in_units():
    reference = random_ranks(100)
    unit = median_seconds(lambda: ar.decompose(reference)) / len(ar.decompose(reference))
    yield "Input", "Rankings", "Count", "Units", "X\\*", "Units"

    def row(name, table, **options):
        times = [timed(lambda: ar.count_rankings(table, **options))]
        times.append(timed(lambda: ar.pairwise_frequencies(table, **options)))
        count = times[0][1]
        cells = (text for t, _ in times for text in (seconds(t), f"{t / count / unit:.2g}"))
        return name, f"{count:,}", *cells

    for kind, make in KINDS.items():
        yield row(f"200 by 3, {kind}", make(200, 3))
    ar.count_rankings(random_ranks(16, 4))  # load the compiled loop
    for items, criteria in (30, 4), (15, 5), (13, 6):
        yield row(f"{items} by {criteria}, ranks", random_ranks(items, criteria))
    larger = random_ranks(300)
    yield row("300 by 3, ranks", larger)

    import dask
    from distributed import Client

    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    keep_memory = {"distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": None}
    with dask.config.set(keep_memory), Client(**options) as client:
        yield row("The same, on a local Dask cluster", larger, executor=client)


def _as_one_worker(kind):
    """Make the tie lines, as each worker does, and run one task of each job."""
    domain = Domain(KINDS[kind](CLUSTER_ITEMS, 3), None, None)
    set_up, (_, counter) = timed(lambda: _pairs_and_counter(domain.table, domain.polytope))
    hours = []
    for with_sides in (False, True):
        # A task takes tiles at even steps through them all, so any one is a fair sample.
        shares = round(counter.seconds(with_sides) / TASK_SECONDS)
        task = counter.tasks(with_sides, 1e9)[0]._replace(first=shares // 2, step=shares)
        counter.run(task._replace(step=10**12))  # one tile, for what is made on first use
        start = time.process_time()
        cells = counter.run(task).cells
        hours.append((time.process_time() - start) / cells * counter.estimate / 3600)
    sizes = f"{counter.plane_count:,}", f"{counter.estimate:.1e}"
    return *sizes, seconds(set_up), f"{peak_bytes() / 1e9:.1f} GB", *(f"{h:,.0f}" for h in hours)


def cluster():
    yield "5,000 by 3", "Tie lines", "Rankings", "Set-up", "Memory", "Count, core hours", "X\\*"
    for kind in KINDS:
        yield kind.capitalize(), *in_fresh_process(_as_one_worker, kind)


def tie_lines():
    yield "`verify` of a profile", "Time", "Tie lines"
    for kind, make in KINDS.items():
        for items, criteria in (1_000, 3), (5_000, 3), (2_000, 17):
            spent, found = timed(lambda: ar.verify(make(items, criteria)))  # noqa: B023
            yield (
                f"{items:,} by {criteria}, {kind}",
                seconds(spent),
                f"{found['one_swap'].checked:,}",
            )
