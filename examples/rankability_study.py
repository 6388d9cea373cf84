"""How the number of rankings grows with the items, and with the criteria's disagreement.

Usage: python examples/rankability_study.py [FOLDER]. The data are synthetic.
"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import arrangement as ar

folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "pictures"
random = np.random.default_rng(0)


def medians(items: int, correlation: float) -> np.ndarray:
    """Return the median numbers of rankings and of effective rankings, over nine random tables."""
    found = []
    for _ in range(9):
        common, own = random.normal(size=(items, 1)), random.normal(size=(items, 3))
        ratings = correlation**0.5 * common + (1 - correlation) ** 0.5 * own
        profile = ar.Profile.from_ratings(ratings, "max", normalize="rank")
        summary = ar.rankability(ar.decompose(profile))
        found.append((summary.rankings, summary.effective_rankings))
    return np.median(found, axis=0)


figure = Figure((9, 3.8), layout="constrained")
by_items, by_correlation = figure.subplots(1, 2, sharey=True)
sizes, correlations = [4, 6, 10, 16, 25, 40], [0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.97]
for correlation in (0, 0.6, 0.9):
    counts = [medians(items, correlation)[0] for items in sizes]
    by_items.loglog(sizes, counts, "o-", label=f"correlation {correlation}")
    print(f"Correlation {correlation}: {counts[-1]:,.0f} rankings of {sizes[-1]} items")
by_items.set_xticks(sizes, map(str, sizes))
by_items.minorticks_off()
by_items.set(xlabel="items", ylabel="rankings (median of 9 tables)")

counts, effective = np.transpose([medians(25, correlation) for correlation in correlations])
by_correlation.plot(correlations, counts, "ko-", label="rankings")
by_correlation.plot(correlations, effective, "ko--", mfc="white", label="effective rankings")
by_correlation.set(xlabel="correlation between the criteria, for 25 items")
for axes in figure.axes:
    axes.legend(frameon=False)
figure.suptitle("Rankability of three synthetic rankings")
figure.savefig(folder / "rankability_study.png", dpi=100)
