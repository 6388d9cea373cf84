"""The set A of the rankings that weights give, beside the set P of Kemeny rankings.

Usage: python examples/kemeny_study.py [FOLDER] [PROFILES]. The data are synthetic.
"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy.stats import spearmanr

import arrangement as ar

folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "pictures"
profiles = int(sys.argv[2]) if len(sys.argv) > 2 else 10
random = np.random.default_rng(0)

SHAPES = [(8, 3), (16, 3), (8, 4)]
NOISES = [0.02, 0.1, 0.25, 0.5, 0.75, 1]


def trial(items: int, criteria: int, noise: float) -> tuple[int, int, int, float]:
    """Return |A|, |P|, the fewest swaps from one to the other, and P's share of the weights."""
    common, own = random.normal(size=(items, 1)), random.normal(size=(items, criteria))
    ratings = (1 - noise) ** 0.5 * common + noise**0.5 * own
    profile = ar.Profile.from_ratings(ratings, "max", normalize="rank")
    d, best = ar.decompose(profile), ar.optimal_rankings(profile)
    found = [ar.agreement(d, order) for order in best]
    return len(d), best.count, min(a.distance for a in found), sum(a.shares[0] for a in found)


def correlation(a: np.ndarray, p: np.ndarray) -> str:
    return f"{spearmanr(a, p).statistic:.2f}" if np.ptp(a) and np.ptp(p) else "-"


figure = Figure((11.5, 4.2), layout="constrained")
sizes, together, reach = figure.subplots(1, 3)
print("items  criteria  noise  mean |A|  mean |P|  Spearman  reached  swaps  share")
for (items, criteria), color in zip(SHAPES, ["C0", "C2", "C1"]):
    trials = np.array(
        [[trial(items, criteria, noise) for _ in range(profiles)] for noise in NOISES]
    )
    a, p, swaps, share = trials.transpose(2, 0, 1)
    for noise, rows in [*zip(NOISES, trials), ("all", trials.reshape(-1, 4))]:
        means, reached = rows.mean(axis=0), (rows[:, 2] == 0).mean()
        print(
            f"{items:5}  {criteria:8}  {noise:>5}  {means[0]:8.1f}  {means[1]:8.1f}  "
            f"{correlation(rows[:, 0], rows[:, 1]):>8}  {reached:7.0%}  {means[2]:5.2f}  "
            f"{means[3]:5.1%}"
        )
    label, hollow = f"{items} items, {criteria} criteria", {"color": color, "mfc": "white"}
    sizes.semilogy(NOISES, a.mean(axis=1), "o-", color=color, label=label)
    sizes.semilogy(NOISES, p.mean(axis=1), "o--", **hollow)
    together.loglog(a.ravel(), p.ravel(), ".", color=color, alpha=0.3)
    reach.plot(NOISES, 100 * (swaps == 0).mean(1), "o-", color=color)
    reach.plot(NOISES, 100 * share.mean(1), "o--", **hollow)

disagreement = "disagreement (0: identical, 1: independent)"
sizes.set(title="|A| (solid) and |P| (dashed)", xlabel=disagreement, ylabel="rankings (mean)")
together.set(title="One dot a profile", xlabel="|A|", ylabel="|P|")
reach.set(title="Weights that give a Kemeny ranking", xlabel=disagreement, ylim=(0, 104))
reach.set_ylabel("% of profiles with any (solid)\nmean % of the weights (dashed)")
figure.legend(loc="outside lower center", ncols=len(SHAPES), frameon=False)
figure.suptitle(f"Weighted sums and Kemeny rankings: {profiles} profiles a level")
figure.savefig(folder / "kemeny_study.png", dpi=100)
