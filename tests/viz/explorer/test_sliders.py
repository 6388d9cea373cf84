"""The sliders, and the moves that the page says will change the result."""

import re
from fractions import Fraction

import numpy as np
import pytest

import arrangement as ar
from viz.explorer.page import explore

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def sampled_winners(monkeypatch):
    """No slider depends on the winners over all the weights, which take seconds if exact."""
    monkeypatch.setattr("viz.explorer.contents.WINNERS_SECONDS", 0)


def ratings(items, criteria, seed=0):
    table = np.random.default_rng(seed).integers(0, 100, (items, criteria))
    names = [f"c{j}" for j in range(criteria)]
    return ar.Profile.from_ratings(table, criteria=names, items=[f"i{i}" for i in range(items)])


def moved(weights, slider, value, kept=()):
    """One weight takes the value, the kept stay, and the rest keep their ratio."""
    free = [j for j in range(len(weights)) if j != slider and j not in kept]
    factor = (1 - value - sum(weights[j] for j in kept)) / sum(weights[j] for j in free)
    return [value if j == slider else w * factor if j in free else w for j, w in enumerate(weights)]


def parsed(move):
    pattern = r"(\w+) the weight of c(\d+) from (\S+)% to (\S+)%"
    verb, slider, start, end = re.fullmatch(pattern, move).groups()
    assert verb == ("Raise" if float(end) > float(start) else "Lower")
    return int(slider), end


@pytest.mark.parametrize("count", [2, 3, 20])
def test_typing_50_gives_50_percent(visit, count):
    profile = ratings(6, count)
    reader = visit(explore(profile))
    seen = reader.types(count - 1, 50)
    weights = [*[Fraction(1, 2 * (count - 1))] * (count - 1), Fraction(1, 2)]
    assert reader.weights() == weights
    assert seen["order"] == list(profile.order(weights))
    for j in (0, count - 1):
        shown = seen["weights"][j], reader.page.input_value(f"#slider-{j}")
        assert list(map(float, shown)) == pytest.approx([100 * weights[j]] * 2, abs=0.05)


@pytest.mark.parametrize("typed", [(30, 60, 10), (0, 100, 0), (5, 12.5, 40, 2.5, 25, 15)])
def test_what_is_typed_stays(visit, typed):
    reader = visit(explore(ratings(6, len(typed))))
    for order in range(len(typed)), reversed(range(len(typed))):
        reader.page.click("#reset")
        for j in order:
            reader.page.fill(f"#weight-{j}", "")
            reader.page.keyboard.type(str(typed[j]))
        assert reader.weights() == [Fraction(weight) / 100 for weight in typed]


def test_the_earliest_typed_weight_gives_way_and_the_page_says_so(visit):
    reader = visit(explore(ratings(6, 3)))
    reader.types(0, 30)
    assert reader.types(1, 80)["weights"] == ["9.2", "80", "10.8"]
    assert reader.types(1, 60)["weights"] == ["30", "60", "10"]
    assert reader.page.is_hidden("#gave-way")
    assert reader.types(2, 25)["weights"] == ["15", "60", "25"]
    assert reader.page.inner_text("#gave-way").endswith("c0 15%.")


def test_a_kept_weight_stays_while_others_are_set(visit):
    reader = visit(explore(ratings(6, 3)))
    reader.types(0, 50)
    reader.page.check("#keep-0")
    assert reader.types(1, 30)["weights"] == ["50", "30", "20"]
    assert reader.page.is_disabled("#keep-1")
    reader.types(1, 60)
    assert "more than 100%" in reader.page.inner_text("#weights-problem")
    assert reader.slides(1, 60)["weights"] == ["50", "50", "0"]
    reader.drags((5, 5, 0), (1, 1, 1))
    assert not reader.page.is_checked("#keep-0")


@pytest.mark.parametrize(
    ("profile", "options", "kept"),
    [
        (ratings(6, 2), {}, []),
        (ratings(20, 3), {}, []),
        (ratings(8, 5, seed=1), {"within": ["c0 <= 0.4", "c4 >= c3 / 2"]}, [1]),
        (ratings(8, 20), {}, []),
    ],
)
def test_each_named_move_causes_its_change(visit, profile, options, kept):
    reader, count = visit(explore(profile, **options)), len(profile.criteria)
    parts = [101 + 7 * j for j in range(count)]
    link = {"v": 2, "w": parts} | ({"keep": [j + 1 for j in kept]} if kept else {})
    weights = [Fraction(part, sum(parts)) for part in parts]
    before, seen = profile.order(weights), reader.follows(**link)
    assert seen["winners"] and seen["next"]
    for change, move in zip(
        seen["winners"] + seen["next"], seen["winnerMoves"] + seen["nextNotes"]
    ):
        slider, end = parsed(move)
        value = Fraction(end) / 100
        after = profile.order(moved(weights, slider, value, kept))
        reader.follows(**link)
        assert reader.slides(slider, end)["order"] == list(after)
        if change.endswith("would come first"):
            assert change == f"{after[0]} would come first" and after[0] != before[0]
            short = value - Fraction(1 if value > weights[slider] else -1, 1000)
            assert profile.order(moved(weights, slider, short, kept))[0] == before[0]
        else:
            riser, passed = re.match(r"(\w+) passes (\w+)", change).groups()
            assert before.index(riser) > before.index(passed)
            assert after.index(riser) < after.index(passed)
    reader.follows(**link)
    reader.page.click("#next-winner button")
    assert seen["winners"][0].startswith(f"{reader.sees()['order'][0]} ")


def test_the_first_move_is_the_shortest_of_any_slider(visit):
    profile, weights = ratings(8, 4, seed=2), [Fraction(1, 4)] * 4
    leader = profile.order(weights)[0]
    shortest = next(
        abs(stop - 250)
        for stop in sorted(range(1001), key=lambda stop: abs(stop - 250))
        for slider in range(4)
        if profile.order(moved(weights, slider, Fraction(stop, 1000)))[0] != leader
    )
    _, end = parsed(visit(explore(profile)).sees()["winnerMoves"][0])
    assert abs(10 * Fraction(end) - 250) == shortest


def test_a_move_never_ends_where_the_slider_already_seems_to_be(visit):
    table = [[2, 0], [0, 1]]  # they tie where c0 has a third
    profile = ar.Profile.from_ratings(table, normalize="none", criteria=["c0", "c1"])
    seen = visit(explore(profile, weights=(33_341, 66_659))).sees()
    assert seen["winnerMoves"] == ["Lower the weight of c0 from 33.3% to 33.2%"]


def test_a_winner_that_no_slider_unseats_is_said_to_stay(visit):
    reader = visit(explore([[1, 1, 1], [2, 3, 1], [3, 2, 2]]))
    assert reader.page.inner_text("#next-winner") == "No single slider puts another item first."


def test_the_reader_chooses_the_triangle_and_it_moves_only_those_three(visit):
    reader = visit(explore(ratings(6, 5), weights=(1, 2, 3, 4, 10)))
    reader.page.select_option("#axis-0", label="c4")
    reader.page.select_option("#axis-1", label="c2")  # it swaps with the top
    assert [reader.page.inner_text(f"#corner-{c}") for c in range(3)] == ["c4", "c2", "c1"]
    assert "share 75% of the weight" in reader.page.inner_text("#slice")
    seen = reader.drags((10, 3, 2), (1, 1, 3))
    assert list(map(float, seen["weights"])) == pytest.approx([5, 45, 15, 20, 15], abs=0.3)


def test_a_triangle_without_weight_gives_way_and_comes_back(visit):
    profile = ratings(6, 4)
    reader = visit(explore(profile))
    for tab in reader.page.get_by_role("radio").all():
        tab.check()
        assert reader.slides(3, 100)["order"] == list(profile.order((0, 0, 0, 1)))
        assert reader.page.is_hidden("#stage") and "no room" in reader.page.inner_text("#slice")
        assert reader.slides(3, 40)["weights"] == ["20", "20", "20", "40"]
        assert reader.page.is_visible("#stage")


def test_two_criteria_give_a_strip_to_drag_along(visit):
    profile = ratings(6, 2)
    reader = visit(explore(profile))
    for tab in reader.page.get_by_role("radio").all():
        tab.check()
        width = reader.page.locator("#triangle").bounding_box()["width"]
        reader.page.click("#triangle", position={"x": 0.2 * width, "y": 10})
        seen = reader.sees()
        assert list(map(float, seen["weights"])) == pytest.approx([20, 80], abs=0.4)
        assert seen["order"] == list(profile.order(list(map(Fraction, seen["weights"]))))


def test_a_page_starts_inside_constraints_that_equal_weights_break(visit):
    profile = ratings(6, 5)
    best, second = profile.order([1] * 5)[:2]
    reader = visit(explore(profile, within=["c4 >= 0.5", f"{second} above {best}"]))
    for percentage in (0, 100):
        reader.slides(4, percentage)
        weights = reader.weights()
        positions = dict(zip(profile.items, profile.positions(weights)))
        assert weights[4] >= 0.5 and positions[second] <= positions[best]


def test_criteria_in_a_fixed_ratio_share_a_slider(visit):
    profile = ratings(6, 4)
    reader = visit(explore(profile, within="c0 = 2 * c2"))
    assert reader.page.locator(".about label").all_inner_texts() == ["c0 + c2", "c1", "c3"]
    assert reader.types(0, 60)["order"] == list(profile.order((40, 20, 20, 20)))
    assert re.findall(r"weight (\d+)%", reader.page.inner_text("#values")) == ["40", *["20"] * 3]
