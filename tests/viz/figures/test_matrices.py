import numpy as np
import pytest

import arrangement as ar
import viz
from tests.viz.pictures import ANNE, random_profile, texts, tick_names, words


@pytest.mark.parametrize(
    ("measure", "last_row"),
    [
        ("pairwise_frequencies", ["1/7", "2/7", "3/7", "5/7"]),
        ("pairwise_shares", ["4%", "20%", "30%", "64%"]),
        ("position_shares", ["4%", "16%", "10%", "34%", "36%"]),
    ],
)
def test_annes_matrices(measure, last_row):
    cells = viz.matrix(ar.decompose(ANNE), measure).artists["values"]
    assert [cell.get_text() for cell in cells if cell.xy[1] == 4] == last_row


def test_the_frequencies_of_optimal_orders():
    best = ar.optimal_rankings([[0, 1, 0], [0, 0, 1], [1, 0, 0]], items="abc", exact=True)
    drawing = viz.matrix(best)
    assert [cell.get_text() for cell in drawing.artists["values"]][:2] == ["2/3", "1/3"]
    assert "3 optimal orders" in drawing.caption
    with pytest.raises(ar.InputError, match="just one matrix"):
        viz.matrix(best, "position_shares")


def test_a_beside_p_has_the_same_items_in_both_panels():
    d = ar.decompose(ANNE)
    best = ar.optimal_rankings(np.triu(np.ones((5, 5))), items=d.items[::-1])
    drawing = viz.matrix(ar.overlap(d, best))
    of_a, of_p = (image.get_array() for image in drawing.artists["matrix"])
    assert [tick_names(ax.yaxis) for ax in drawing.axes] == [list(d.items)] * 2
    assert (of_a[4, 0], of_p[4, 0], of_p[0, 4]) == (1 / 7, 1, 0)


def test_a_sorted_matrix_keeps_names_with_values():
    profile = random_profile(30)
    drawing = viz.matrix(profile)
    rows, columns = (tick_names(axis) for axis in (drawing.axes[0].yaxis, drawing.axes[0].xaxis))
    assert rows == columns == list(ar.expected_ranking(profile).order)
    shown = drawing.artists["matrix"][0].get_array()
    assert shown[11, 14] == pytest.approx(ar.pair_split(profile, rows[11], rows[14]).shares[0])


def test_a_share_near_nothing_or_all_is_not_rounded_to_it():
    assert texts(viz.matrix([[0, 0, 1], [99, 99, 0]]), "values") == [">99%", "<1%"]


@pytest.mark.slow
def test_float_noise_is_noted_whatever_the_source():
    table = np.random.default_rng(0).random((6, 3))
    table /= table.sum(axis=1, keepdims=True)
    profile = ar.Profile.from_ratings(table, "min", normalize="none")
    for source in (table, profile, ar.decompose(profile)):
        assert "Float noise" in words(viz.matrix(source))


def test_a_matrix_of_the_best_keeps_their_shares_among_all():
    drawing = viz.matrix(ANNE, "position_shares", count=2)
    assert tick_names(drawing.axes[0].yaxis) == ["T1", "T2"]
    assert texts(drawing, "values")[:2] == ["96%", "4%"]
    assert "The best 2 of 5 items" in words(drawing)


@pytest.mark.slow
def test_a_large_matrix_fits_a_page_unless_every_name_is_asked_for():
    profile = random_profile(70, criteria=2)
    drawing = viz.matrix(profile)
    assert drawing.artists["matrix"][0].get_array().shape == (70, 70)
    assert drawing.figure.get_figwidth() < 8
    assert "one in 2 is named" in words(drawing)
    assert len(tick_names(viz.matrix(profile, count=70).axes[0].yaxis)) == 70
