import pytest

import arrangement as ar
import viz
from tests.viz.pictures import ANNE, order_at, random_profile, texts, weights_at, words


@pytest.mark.parametrize(
    ("pair", "labels"),
    [(("T1", "T5"), ["T1 > T5 96%", "T5 > T1 4%"]), (("T2", "T3"), ["T2 > T3 75%", "T3 > T2 25%"])],
)
def test_a_pair_has_the_papers_shares_on_the_right_sides(pair, labels):
    drawing = viz.pair_map(ANNE, *pair)
    assert texts(drawing, "labels") == labels
    for label, winner in zip(drawing.artists["labels"], pair):
        order = order_at(ANNE, weights_at([label.get_position()])[0])
        assert min(pair, key=order.index) == winner


def test_a_pair_in_a_bounded_slice_has_the_exact_share():
    profile = random_profile(6, 4, seed=2)
    scope = {"slice": ar.Slice(["d", "a", "b"], (3, 3, 1, 3)), "within": ["a <= 0.5"]}
    share = ar.pair_split(profile, "i0", "i1", **scope).shares[0]
    assert 0 < share < 1
    assert f"{100 * float(share):.3g}%" in words(viz.pair_map(profile, "i0", "i1", **scope))


def test_pairs_that_never_change_say_so():
    assert "T4 > T1 (0%)" in words(viz.pair_map(ANNE, "T1", "T4"))
    assert texts(viz.pair_map([[1, 2, 3], [1, 2, 3]], 0, 1), "labels") == ["0 = 1 100%"]
