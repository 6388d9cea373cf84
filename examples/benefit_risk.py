"""From a benefit-risk table to the chance that each treatment is best.

Usage: python examples/benefit_risk.py [FOLDER]. The drugs and their numbers are invented. Such an
analysis can support a discussion, but it is not medical advice.
"""

import sys
from pathlib import Path

import arrangement as ar
import viz

here = Path(__file__).parent
folder = Path(sys.argv[1]) if len(sys.argv) > 1 else here / "pictures"

scales = {"relief": (0.2, 0.8), "nausea": (0, 0.4), "serious events": (0, 0.1)}
table = here / "data" / "benefit_risk.csv"
profile = ar.read(table, higher=["relief"], lower=["nausea", "serious"], scales=scales)
anyone = ar.smaa(profile)
for criterion, words in anyone.assumptions.items():
    print(f"{criterion}: {anyone.scales[criterion]}; {words}")

patient = ar.smaa(profile, within="relief >= serious events >= nausea")
print("Chance of being best, with any weights and with this patient's:")
for row, item in enumerate(profile.items):
    print(f"  {item}: {anyone.position_shares[row, 0]:.0%}, {patient.position_shares[row, 0]:.0%}")
viz.chance_map(anyone).save(folder / "benefit_risk.png", dpi=100)

d = ar.decompose(profile)
path = ar.shortest_path(d, (8, 1, 1), (3, 1, 6))
print("From relief above all to safety above all:")
for step, (leader, chance, _) in enumerate(anyone.chances_along(path)):
    print(f"  step {step}: {leader} leads, and really is best with a chance of {chance:.0%}")
viz.path_map(d, path, chances=anyone).save(folder / "benefit_risk_path.png", dpi=100)
