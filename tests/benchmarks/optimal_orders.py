"""The set P, beside SciPy's `milp`, which finds one optimal order and proves it only in floats."""

import numpy as np

import arrangement as ar
from tests.benchmarks.timing import seconds, timed
from tests.leagues import economy, league, milp_optimum

MILP_SECONDS = 60


def tournament(items):
    upper = np.triu(np.random.default_rng(0).random((items, items)) < 0.5, 1)
    return (upper + np.tril(~upper.T, -1)).astype(int)


PROBLEMS = {
    "A league of 40, with 38 games each": lambda: league(40, 38),
    "A league of 60, with 30 games each": lambda: league(60, 30),
    "A league of 60, with 6 games each": lambda: league(60, 6),
    "An economy of 40 sectors": lambda: economy(40),
    "An economy of 50 sectors": lambda: economy(50),
    "A random tournament of 25": lambda: tournament(25),
}


def compare():
    yield "Input", "Optimal orders", "Time", "`milp`", "Speed-up"
    milp_optimum(league(5, 4))  # loads SciPy
    for name, make in PROBLEMS.items():
        wins = make()
        ours, best = timed(lambda wins=wins: ar.optimal_rankings(wins))
        theirs, value = timed(lambda wins=wins: milp_optimum(wins, MILP_SECONDS))
        assert value in (None, best.value), f"the optima of {name} differ"
        over = "over " * (value is None)
        count = "not counted" if best.count is None else f"{best.count:,}"
        yield name, count, seconds(ours), over + seconds(theirs), f"{over}{theirs / ours:.1f}x"
