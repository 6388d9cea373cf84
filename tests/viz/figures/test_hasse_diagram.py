from itertools import combinations, permutations

import pytest

import arrangement as ar
import viz
from tests.cases import CARCINOMA
from tests.viz.pictures import random_profile, texts


def lines(drawing):
    """The names at the upper and the lower end of each line."""
    at = {tuple(label.xy): label.get_text() for label in drawing.artists["labels"]}
    points = (line.get_xydata() for line in drawing.artists.get("edges", ()))
    return {(at[tuple(xy[0])], at[tuple(xy[-1])]) for xy in points}


def test_the_published_diagram_has_six_lines():
    assert len(lines(viz.hasse(CARCINOMA))) == 6


@pytest.mark.parametrize("within", [None, "a >= b", "a >= b >= c"])
def test_lines_join_the_pairs_that_every_ranking_keeps_with_none_between(within):
    profile = random_profile(9)
    orders = [region.order for region in ar.decompose(profile, within=within)]
    pairs = permutations(profile.items, 2)
    kept = {(a, b) for a, b in pairs if all(o.index(a) < o.index(b) for o in orders)}
    implied = {(a, c) for a, b in kept for between, c in kept if b == between}
    assert lines(viz.hasse(profile, within=within)) == kept - implied


@pytest.mark.slow
@pytest.mark.parametrize("width", [None, 3.5])
def test_no_box_hides_another_or_a_line_that_passes(width):
    drawing = viz.hasse(random_profile(40), width=width)
    drawing.figure.draw_without_rendering()
    labels = drawing.artists["labels"]
    boxes = [label.get_bbox_patch().get_window_extent() for label in labels]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    for line in drawing.artists["edges"]:
        path = line.get_path().transformed(line.get_transform())
        assert sum(path.intersects_bbox(box.padded(-3), filled=False) for box in boxes) == 2
    assert "best 20 of 40" in drawing.caption


def test_items_that_always_tie_share_a_box():
    drawing = viz.hasse([[1, 2], [3, 3], [1, 2]])
    assert lines(drawing) == {("0 = 2", "1")}
    assert texts(viz.hasse([[1, 2]]), "labels") == ["0"]
