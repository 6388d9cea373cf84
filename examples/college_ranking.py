"""How much a league table of 17 criteria depends on its weights. The colleges are synthetic.

Usage: python examples/college_ranking.py [FOLDER]
"""

import sys
from pathlib import Path

import numpy as np

import arrangement as ar
import viz

folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "pictures"

random = np.random.default_rng(3)
in_question = ["class size", "retention", "graduation"]
colleges = ar.Profile.from_ratings(
    (0.5 * random.normal(size=(200, 1)) + random.normal(size=(200, 17))).round(3),
    "max",
    items=[f"Synthetic {number}" for number in range(1, 201)],
    criteria=in_question + [f"criterion {number}" for number in range(4, 18)],
)
published = [8, 4.4, 8] + [79.6 / 14] * 14
first, second, *_ = colleges.order(published)

# These need no regions, so all 17 weights can vary.
share = ar.pair_split(colleges, first, second).shares[0]
print(f"{first} leads, and is above {second} at {float(share):.1%} of all weights.")
change = ar.smallest_change(colleges, published, second)
print(f"Moving the weights by {change.distance:.3f} puts {second} first.")
print("By expected position:", *ar.expected_ranking(colleges).order[:3], sep="  ")

# The paper's slice: three criteria divide 40% of the weight, and the rest keep their proportions.
top = ar.decompose_top(colleges, 3, ordered=True, slice=ar.Slice(in_question, published, p1=0.4))
print(f"Those three weights alone give {len(top)} different top threes.")
viz.overview(top, weights=published[:3]).save(folder / "college_ranking.png", dpi=100)
