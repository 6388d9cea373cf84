"""Ordinary data that floats find hard, beside random data of the same size."""

import numpy as np

import arrangement as ar
from tests.benchmarks.timing import median_seconds, seconds
from tests.cases import constant_sums, random_ranks, shares_of_counts, with_outlier

RIDGE = [[2, 0, 2, 1, 2], [2, 0, 1, 1, 2], [2, 1, 1, 1, 1], [2, 0, 1, 2, 0], [2, 0, 1, 0, 0]]


def safest(table):
    return ar.safest_path(ar.decompose(table), (1, 0, 0), (0, 0, 1))


def winners(table):
    groups = ar.group_regions(ar.decompose(table), lambda order: order[0])
    return [(group.share, group.centroid) for group in groups]


def robust_weights(table):
    d = ar.decompose(table, within="w[4] <= 1/2", slice=ar.Slice([4, 1, 0, 2], [3, 2, 2, 4, 5]))
    return list(map(ar.most_robust_weights, d))


def compare():
    yield "Job", "Time", "Random ratings"
    random = np.random.default_rng(0)
    heavy_tails = random.lognormal(8, 3, (100, 3))
    for name, job, table, shape in [
        ("40 rows of floats that sum to 1", ar.decompose, shares_of_counts(40, 100), (40, 3)),
        ("100 such rows", ar.decompose, shares_of_counts(100, 100), (100, 3)),
        ("100 such rows, of counts below 10", ar.decompose, shares_of_counts(100, 10), (100, 3)),
        ("200 six-digit rows with one sum", ar.decompose, constant_sums(200), None),
        ("60 items, one outlier of 1e9", ar.decompose, with_outlier(60, 0), (60, 3)),
        ("100 items, ranks times 0.1", ar.decompose, random_ranks(100) * 0.1, (100, 3)),
        ("Safest path, 100 lognormal items", safest, heavy_tails, (100, 3)),
        ("Winners' exact centroids, 50 items", winners, random.random((50, 3)).round(2), (50, 3)),
        ("Most robust weights on a level ridge", robust_weights, RIDGE, (5, 5)),
    ]:
        tables = [table, *([random.random(shape)] if shape else [])]
        times = [seconds(median_seconds(lambda job=job, t=t: job(t))) for t in tables]
        yield name, times[0], times[1] if shape else "refused as too large"
