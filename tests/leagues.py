"""Pairwise data like that of rankability research, and SciPy's solver as a second opinion."""

from itertools import combinations

import numpy as np


def league(teams, games, seed=0, luck=1.0):
    """Return the wins of teams that play `games` each, on average, against random opponents."""
    random = np.random.default_rng(seed)
    strengths, wins = random.normal(size=teams), np.zeros((teams, teams), int)
    for _ in range(teams * games // 2):
        pair = random.choice(teams, 2, replace=False)
        loser, winner = pair[np.argsort(strengths[pair] + luck * random.normal(size=2))]
        wins[winner, loser] += 1
    return wins


def economy(sectors, seed=0):
    """Return an input-output table: heavy-tailed flows, half of them zero, mostly downstream."""
    random = np.random.default_rng(seed)
    flows = random.lognormal(3, 2.5, (sectors, sectors)) * (1 + 9 * np.tri(sectors))
    shuffled = random.permutation(sectors)
    return (flows * (random.random(flows.shape) < 0.5)).astype(int)[np.ix_(shuffled, shuffled)]


def milp_optimum(wins, seconds=np.inf):
    """Return the greatest sum by the usual integer program, or None if time runs out."""
    from scipy.optimize import LinearConstraint, milp
    from scipy.sparse import csr_array

    upper = np.triu_indices(len(wins), 1)
    variable = np.zeros(wins.shape, int)
    variable[upper] = np.arange(len(upper[0]))
    a, b, c = np.array(list(combinations(range(len(wins)), 3))).T
    columns = np.column_stack([variable[a, b], variable[b, c], variable[a, c]]).ravel()
    triples = csr_array((np.tile([1, 1, -1], len(a)), (np.arange(len(a)).repeat(3), columns)))
    solved = milp(
        (wins.T - wins)[upper],
        constraints=LinearConstraint(triples, 0, 1),
        integrality=1,
        bounds=(0, 1),
        options={"mip_rel_gap": 0, "time_limit": seconds},
    )
    return int(wins.T[upper].sum()) - round(solved.fun) if solved.success else None
