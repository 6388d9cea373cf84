"""The paper's examples, and hypothesis strategies for awkward tables."""

from fractions import Fraction
from pathlib import Path

import numpy as np
from hypothesis import strategies as st

import arrangement as ar

ROOT = Path(__file__).parent.parent
ANNE_FILE = str(ROOT / "examples" / "anne.csv")
ANNE = ar.Profile.from_ranks(
    {"complexity": [1, 2, 3, 4, 5], "effectiveness": [1, 3, 2, 4, 5], "life": [2, 3, 4, 5, 1]},
    items=["T1", "T2", "T3", "T4", "T5"],
)
# P-scores of treatments for nasopharyngeal carcinoma (Ribassin-Majed and others, 2017).
CARCINOMA = ar.Profile.from_ratings(
    {
        "OS": [15, 33, 63, 70, 96, 28, 45],
        "PFS": [4, 46, 79, 52, 94, 36, 39],
        "LC": [9, 27, 47, 37, 82, 58, 90],
        "DC": [16, 76, 95, 48, 72, 32, 10],
    },
    "max",
    items=["RT", "IC-RT", "IC-CRT", "CRT", "CRT-AC", "RT-AC", "IC-RT-AC"],
)
FOUR_CRITERIA = [(1, 2, 3, 5), (2, 3, 1, 1), (3, 1, 5, 4), (4, 5, 4, 2), (5, 4, 2, 3)]


def random_ranks(items, criteria=3, seed=0):
    random = np.random.default_rng(seed)
    return np.column_stack([random.permutation(items) + 1 for _ in range(criteria)])


def shares_of_counts(items, most):
    counts = np.random.default_rng(0).integers(1, most, (items, 3))
    return counts / counts.sum(axis=1, keepdims=True)


def constant_sums(items, strays=0):
    parts = np.random.default_rng(0).integers(100_000, 400_000, (items, 2))
    table = np.column_stack([parts, 10**6 - parts.sum(axis=1)])
    table[:strays, 0] += 50_000
    return table


def with_outlier(items, column):
    table = np.random.default_rng(0).random((items, 3))
    table[0, column] = 1e9
    return ar.Profile.from_ratings(table)


def _rows(values, criteria=3, most=6):
    return st.lists(st.tuples(*[values] * criteria), min_size=1, max_size=most)


def _seeded(choices, least=3, most=7):
    """Hypothesis favours tables of repeated values, which have few regions. These do not."""

    def table(items, seed):
        picks = np.random.default_rng(seed).integers(len(choices), size=(items, 3))
        return [tuple(choices[k] for k in row) for row in picks]

    return st.builds(table, st.integers(least, most), st.integers(0, 10**6))


strict_ranks = st.builds(
    lambda n, seed: random_ranks(n, seed=seed).tolist(), st.integers(1, 7), st.integers(0, 10**6)
)
heavy_ties = _rows(st.integers(0, 2), most=9) | _seeded(range(4), most=9)
last_digit = _seeded([base + k * 2.0**-54 for base in (0.26, 0.3, 0.41) for k in range(3)])
wide_range = _seeded([0.0, 1e-300, 3e-300, 1e-150, -1.0, 2.5, 1e150, -1e300, 1e300], most=5)
long_integers = _seeded([10**k + j for k in (9, 18, 19) for j in range(3)])
plain_tables = strict_ranks | heavy_ties
tables = st.one_of(strict_ranks, heavy_ties, last_digit, wide_range, long_integers)

weights = st.tuples(*[st.integers(0, 6)] * 3).filter(any)

BOUNDS = {
    (): (),
    ("w[0] <= 0.5",): [(-1, 1, 1)],
    ("w[1] >= 2 * w[2]", "w[0] >= 10%"): [(0, 1, -2), (9, -1, -1)],
    ("0.2 <= w[0] <= 0.5", "0.2 <= w[1] <= 0.5", "0.2 <= w[2] <= 0.5"): [
        (4, -1, -1), (-1, 4, -1), (-1, -1, 4), (-1, 1, 1), (1, -1, 1), (1, 1, -1),
    ],
}  # fmt: skip
bounds = st.sampled_from(list(BOUNDS))


def unit(vector):
    return tuple(Fraction(x) / sum(vector) for x in vector)
