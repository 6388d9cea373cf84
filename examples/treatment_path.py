"""From the most effective treatments to the best quality of life.

Usage: python examples/treatment_path.py [FOLDER]. The treatments only illustrate the method. The
"safest" path is the one that depends least on exact weights.
"""

import sys
from pathlib import Path

import arrangement as ar
import viz

here = Path(__file__).parent
folder = Path(sys.argv[1]) if len(sys.argv) > 1 else here / "pictures"

d = ar.decompose(ar.read(here / "anne.csv"))
effectiveness, quality_of_life = (0, 1, 0), (0, 0, 1)
print("Shortest paths:", ar.count_shortest_paths(d, effectiveness, quality_of_life))

path = ar.safest_path(d, effectiveness, quality_of_life, never_first="T4")
print("Start:", path.start.region)
for step in path.steps:
    ((rising, passed),) = step.swaps
    print(f"{rising} passes {passed}: {step.region}, for {step.region.share} of the weights")
print("Leading:", ", then ".join(path.leaders))
viz.path_map(d, path).save(folder / "treatment_path.png", dpi=100)
