from fractions import Fraction as F
from itertools import permutations

from hypothesis import given
from hypothesis import strategies as st

import arrangement as ar
from tests import reference


def found_for(rows, items, within=None):
    profile = ar.Profile.from_ratings(rows, "min", normalize="none", items=items, criteria="abc")
    return ar.measures(profile, within=within)


@given(st.lists(st.tuples(*[st.integers(0, 4)] * 3), min_size=1, max_size=6), st.booleans())
def test_against_brute_force(rows, is_bounded):
    within, bounds = ("a >= b", [(1, -1, 0)]) if is_bounded else (None, [])
    found, regions = found_for(rows, range(len(rows)), within), reference.shares(rows, bounds)
    above = {
        (a, b): sum(share for places, share in regions.items() if places[a] < places[b])
        for a, b in permutations(range(len(rows)), 2)
    }
    assert set(zip(*found.settled_pairs.nonzero())) == {pair for pair in above if above[pair] == 1}
    assert set(zip(*found.open_pairs.nonzero())) == {pair for pair in above if 0 < above[pair] < 1}
    best = min((share for share in above.values() if F(1, 2) <= share < 1), default=None)
    assert found.question_share == above.get(found.best_question) == best
    backwards = found_for(rows[::-1], range(len(rows))[::-1], within)
    assert backwards.best_question == found.best_question


def test_a_sliver_keeps_a_pair_open():
    found = found_for([[0, 0, F(1, 10**200)], [1, 1, 0]], "XY")
    assert found.open_pairs[0, 1] and found.best_question == ("X", "Y") and found.question_share < 1


def test_an_answer_settles_the_question():
    rows = [[1, 1, 2], [2, 3, 3], [3, 2, 4], [4, 4, 5], [5, 5, 1]]
    first, second = found_for(rows, range(5)).best_question
    assert found_for(rows, range(5), f"{second} above {first}").settled_pairs[second, first]


def test_what_is_written_and_what_has_no_pairs():
    rows = [[1, 1, 2], [2, 3, 3], [3, 2, 4]]
    found = found_for(rows, "XYZ")
    written, frame = ar.to_dict(found), ar.to_dataframe(found).set_index("measure")
    assert (written["best_question"], written["question_share"]) == (["Y", "Z"], "3/4")
    assert written["settled_pairs"][0] == [False, True, True]
    assert frame.loc["settled_pairs", "other"].tolist() == ["Y", "Z"]
    assert frame.loc["best_question", "value"] == 0.75
    assert ar.measures(ar.estimate(rows, samples=10)).open_pairs is None
