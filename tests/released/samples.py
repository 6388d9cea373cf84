"""One of each thing that the package returns, under the name by which the records know it.

A new kind of result gets a line here. A name that a record holds must stay.
"""

from pathlib import Path

import pytest

import arrangement as ar
import viz

ANNE = Path(__file__).parents[2] / "examples" / "anne.csv"
START, END = (1, 0, 0), (0, 0, 1)

TWO_CRITERIA = [[1, 3], [2, 1], [3, 2]]
FOUR_CRITERIA = [[1, 3, 2, 3], [2, 1, 3, 2], [3, 2, 1, 1]]
DOUBLE_SWAP = [[1, 2, 1], [2, 1, 2], [3, 4, 3], [4, 3, 4]]  # refutes a claim, so it has witnesses


def decompositions():
    anne, curve = ar.read(ANNE), ar.sigmoid()
    full = ar.decompose(anne)
    return {
        "full": full,
        "full, two criteria": ar.decompose(TWO_CRITERIA),
        "full, four criteria": ar.decompose(FOUR_CRITERIA),
        "full, slice": ar.decompose(FOUR_CRITERIA, slice=ar.Slice([0, 1, 2]), within="w[0] <= 0.5"),
        "top": ar.decompose_top(anne, 2),
        "top, ordered": ar.decompose_top(anne, 2, ordered=True),
        "item": ar.decompose_item(anne, "T3"),
        "grouped": ar.group_regions(full, lambda order: order[0]),
        "nonlinear": ar.decompose_nonlinear(anne, {"complexity": curve}),
        "estimate": ar.estimate(anne, samples=200),
        "estimate, grid": ar.estimate(anne, grid=7),
        "estimate, nonlinear": ar.decompose_nonlinear(
            anne, {"complexity": curve, "effectiveness": curve}, samples=200
        ),
    }


def analyses(kinds):
    """The results, other than decompositions, that can be written to a file."""
    full = kinds["full"]
    return {
        "measures": ar.measures(full),
        "smaa": ar.smaa(full.profile, uncertainty=0.5, samples=100),
        "measures, exact": ar.measures(full, exact=True),
        "measures of a profile": ar.measures(full.profile),
        "measures of a top": ar.measures(kinds["top"]),
        "measures of an item": ar.measures(kinds["item"]),
        "measures of an estimate": ar.measures(kinds["estimate"]),
        "measures, sampled": ar.measures(full.profile, samples=200),
        "pair_split": ar.pair_split(full, "T2", "T3"),
        "robustness": ar.robustness(full, (6, 4, 2)),
        "smallest_change": ar.smallest_change(full, START, "T5"),
        "shortest_path": ar.shortest_path(full, START, END),
        "shortest_path of a top": ar.shortest_path(kinds["top"], START, END),
        "walk": ar.walk(full.profile, START, END),
        "agreement": ar.agreement(full, ["T5", "T4"]),
        "optimal_rankings": ar.optimal_rankings(full.profile),
        "overlap": ar.overlap(full, ar.optimal_rankings(full.profile)),
        "verify": ar.verify(ar.decompose(DOUBLE_SWAP)),
        "verify of a profile": ar.verify(DOUBLE_SWAP),
        "census": ar.census(3),
        "census, sampled": ar.census(4, samples=5),
    }


def parts(kinds, found):
    """The other results, and those that are reached through a result."""
    full = kinds["full"]
    profile, dcel = full.profile, full.dcel
    claim = found["verify"]["one_swap"]
    with pytest.raises(ar.TooLargeError) as refusal:
        ar.decompose(profile, max_regions=1)
    return {
        "read": profile,
        "reading": profile.readings[0],
        "Profile.from_orders": ar.Profile.from_orders([["a", "b"], ["b", "a"]]),
        "Profile.from_ranks": ar.Profile.from_ranks(TWO_CRITERIA),
        "Profile.from_ratings": ar.Profile.from_ratings(TWO_CRITERIA, ["max", "min"]),
        "Slice": ar.Slice([0, 1, 2], (1, 2, 3, 4), 0.5),
        "sigmoid": ar.sigmoid(),
        "weight set": full.weight_set,
        "weight set of a slice": kinds["full, slice"].weight_set,
        **{f"region of {name}": d[0] for name, d in kinds.items()},
        "arrange": ar.arrange([(1, -1, 0)], [(0, 0), (3, 0), (3, 3), (0, 3)]),
        "dcel": dcel,
        "vertex": dcel.vertices[0],
        "half-edge": dcel.half_edges[0],
        "face": dcel.faces[0],
        "outer face": dcel.outer_face,
        "rankability": ar.rankability(full),
        "expected_ranking": ar.expected_ranking(full),
        "most_robust_weights": ar.most_robust_weights(full[0]),
        "safest_path": ar.safest_path(full, START, END),
        "one of all_shortest_paths": next(ar.all_shortest_paths(full, START, END)),
        "step of a path": found["shortest_path"].steps[0],
        "step of a walk": found["walk"].steps[0],
        "claim": claim,
        "witness": claim.witnesses[0],
        "example of a census": next(iter(found["census"].examples.values())),
        "explore": viz.explore(full),
        "report": viz.report(profile),
        "new leader": found["robustness"].new_leader,
        "TooLargeError": refusal.value,
    }


def plain_values(full):
    """What the functions return that give arrays, dicts and numbers."""
    return {
        "central_weights": ar.central_weights(full),
        "count_rankings": ar.count_rankings(full.profile),
        "count_shortest_paths": ar.count_shortest_paths(full, START, END),
        "expected_positions": ar.expected_positions(full),
        "pairwise_frequencies": ar.pairwise_frequencies(full),
        "pairwise_shares": ar.pairwise_shares(full),
        "position_ranges": ar.position_ranges(full),
        "position_shares": ar.position_shares(full),
        "region_colors": viz.region_colors(full),
        "to_dict": ar.to_dict(full),
    }


def drawings(kinds):
    full, weights = kinds["full"], (6, 4, 2)
    return {
        "adjacency": viz.adjacency(full),
        "adjacency with a double swap": viz.adjacency(ar.decompose(DOUBLE_SWAP)),
        "bar_chart": viz.bar_chart(full),
        "bar_chart of an estimate": viz.bar_chart(kinds["estimate"]),
        "colormap": viz.colormap(full, weights=weights),
        "colormap of four criteria": viz.colormap(kinds["full, four criteria"]),
        "compare": viz.compare(kinds["estimate, grid"], full),
        "dcel": viz.dcel(full),
        "hasse": viz.hasse(full),
        "item_map": viz.item_map(full, "T3"),
        "matrix": viz.matrix(full, "pairwise_shares"),
        "matrix of frequencies": viz.matrix(full, "pairwise_frequencies"),
        "matrix of positions": viz.matrix(full, "position_shares"),
        "overview": viz.overview(full),
        "pair_map": viz.pair_map(full, "T2", "T3"),
        "path_map": viz.path_map(full, ar.shortest_path(full, START, END)),
        "range_chart": viz.range_chart(full),
        "rankogram": viz.rankogram(full),
        "sensitivity_map": viz.sensitivity_map(full),
        "triangle": viz.triangle(full),
        "utility": viz.utility(kinds["nonlinear"]),
    }
