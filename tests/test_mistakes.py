"""A result passed in the wrong place gives one of our errors, which does not quote the result."""

import inspect

import pytest
from scipy import stats

import arrangement as ar
from tests.cases import ANNE

D = ar.decompose(ANNE)
RESULTS = [
    ANNE,
    D,
    D[0],
    D.weight_set,
    ar.decompose_top(ANNE, 2),
    ar.decompose_item(ANNE, "T1"),
    ar.group_regions(D, min),
    ar.estimate(ANNE, samples=50),
    ar.smaa(ANNE, samples=50),
    ar.measures(ANNE),
    ar.rankability(D),
    ar.robustness(ANNE, (6, 4, 2)),
    ar.pair_split(ANNE, "T1", "T5"),
    ar.shortest_path(D, 0, 1),
    ar.agreement(D, ["T5"]),
    ar.optimal_rankings(ANNE),
    ar.smallest_change(ANNE, (6, 4, 2), "T5"),
    ar.expected_ranking(ANNE),
    stats.dirichlet([1, 1, 1]),
]
RIGHT = {
    **dict.fromkeys(["profile", "source", "pairwise"], ANNE),
    "decomposition": D,
    "region": D[0],
    "weights": (6, 4, 2),
    "target": (1, 1, 1),
    "item": "T5",
    "first": "T1",
    "second": "T5",
    "order": ["T5"],
    "optimal": ar.optimal_rankings(ANNE),
    "k": 2,
    "function": str,
    "utilities": {"life": ar.sigmoid()},
    "samples": 20,
}
MODULES = tuple(f"arrangement.{name}" for name in ("regions", "weights", "analysis"))
FUNCTIONS = [
    name
    for name in ar.__all__
    if inspect.isfunction(function := getattr(ar, name))
    and (function.__module__.startswith(MODULES) or name == "optimal_rankings")
    and name != "census"
]
FLAGS = {"exact", "ordered", "return_weights"}


def right_arguments(function):
    parameters = inspect.signature(function).parameters
    given = {name: RIGHT[name] for name, p in parameters.items() if p.default is p.empty}
    if "target" in given:
        given["source"] = (6, 4, 2)
    return given | ({"samples": 20} if function in (ar.estimate, ar.smaa) else {})


@pytest.mark.slow
@pytest.mark.parametrize("name", FUNCTIONS)
def test_any_result_as_any_argument_is_used_or_clearly_refused(name):
    function = getattr(ar, name)
    right, faults = right_arguments(function), set()
    for argument in inspect.signature(function).parameters.keys() - FLAGS:
        for wrong in RESULTS:
            try:
                function(**right | {argument: wrong})
            except ar.ArrangementError as error:
                if "\n" in str(error) or len(str(error)) > 300:
                    faults.add((argument, str(error)[:40]))
            except Exception as error:
                faults.add((argument, type(wrong).__name__, repr(error)[:80]))
    assert not faults


def test_a_result_in_place_of_a_profile_is_named():
    with pytest.raises(ar.InputError, match=r"not a Smaa. For its own estimates, read its attrib"):
        ar.expected_positions(ar.smaa(ANNE, samples=50))
    with pytest.raises(ar.InputError, match=r"not a FullDecomposition. Pass the profile"):
        ar.smaa(D)


@pytest.mark.parametrize("library", ["polars", "pyarrow"])
def test_a_frame_without_an_index_is_a_pairwise_matrix_by_its_names(library):
    module = pytest.importorskip(library)
    frame = module.DataFrame if library == "polars" else module.table
    columns = {"B": [3, 0, 0], "A": [0, 1, 0], "C": [2, 5, 0]}
    best = ar.optimal_rankings(frame({"team": ["A", "B", "C"], **columns}))
    assert (list(best), best.value) == ([("A", "B", "C")], 10)
    unnamed = frame(dict(sorted(columns.items())))
    assert list(ar.optimal_rankings(unnamed)) == [("A", "B", "C")]
    assert list(ar.optimal_rankings(unnamed, items="xyz")) == [("x", "y", "z")]
    with pytest.raises(ar.InputError, match="For items by criteria, pass a Profile"):
        ar.optimal_rankings(frame({"car": ["A", "B", "C"], "cost": [1, 2, 3], "mass": [3, 1, 2]}))
