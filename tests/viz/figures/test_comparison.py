import arrangement as ar
import viz
from tests.viz.pictures import (
    ANNE,
    CORNERS,
    clear_of_ties,
    colors_at,
    expected_colors,
    order_at,
    random_profile,
    random_weights,
)


def test_a_comparison_gives_one_ranking_one_colour():
    rough, exact = ar.estimate(ANNE, grid=9), ar.decompose(ANNE)
    drawing = viz.compare(rough, exact, titles=("Grid", "Exact"))
    assert drawing.axes[0].get_title().startswith("Grid: at least")
    assert drawing.artists["legend"][0].get_texts()[0].get_text().count("|") == 1
    for dots in drawing.artists["samples"]:
        dots.remove()
    weights = clear_of_ties(ANNE, rough.points[rough.points.min(axis=1) > 0])
    for panel in (0, 1):
        found = colors_at(drawing, weights @ CORNERS, panel)
        assert (found == expected_colors(exact, weights)).all()


def test_a_comparison_says_when_a_ranking_is_on_one_side_only():
    left, right = ar.decompose([[1, 1, 2], [5, 5, 1]]), ar.decompose([[1, 1, 1], [2, 2, 2]])
    entries = viz.compare(left, right).artists["legend"][0].get_texts()
    assert [entry.get_text() for entry in entries] == [
        "A: 0 > 1 (96% | 100%)",
        "B|–: 1 > 0 (4% | none)",
    ]


def test_no_colour_has_two_meanings():
    profiles = random_profile(5, seed=1), random_profile(5, seed=2)
    drawing, meanings = viz.compare(*map(ar.decompose, profiles), count=12), {}
    for panel, profile in enumerate(profiles):
        weights = clear_of_ties(profile, random_weights(400))
        for color, w in zip(colors_at(drawing, weights @ CORNERS, panel).tolist(), weights):
            if len(set(color)) > 1:  # not grey
                assert meanings.setdefault(tuple(color), order_at(profile, w)) == order_at(
                    profile, w
                )
    assert len(meanings) > 9
