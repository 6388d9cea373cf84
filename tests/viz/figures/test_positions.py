import numpy as np
import pytest

import arrangement as ar
import viz
from arrangement.analysis.measures import all_measures
from tests.viz.pictures import ANNE, order_at, random_profile, texts, tick_names, words


@pytest.mark.parametrize("criteria", [2, 3, 5])
def test_bars_span_the_positions_of_all_rankings_and_dots_are_at_the_weights(criteria):
    profile, weights = random_profile(5, criteria), [0.71, 0.13, 0.37, 0.05, 0.29][:criteria]
    drawing = viz.range_chart(profile, weights=weights)
    names, orders = tick_names(drawing.axes[0].yaxis), [r.order for r in ar.decompose(profile)]
    assert tuple(names) == order_at(profile, weights)
    assert drawing.artists["marks"][0].get_xdata().tolist() == [1, 2, 3, 4, 5]
    for name, bar in zip(names, drawing.artists["ranges"], strict=True):
        places = [order.index(name) + 1 for order in orders]
        assert (bar.get_x() + 0.5, bar.get_width() - 1) == (min(places), np.ptp(places))


def test_an_estimate_says_that_its_ranges_may_be_too_short():
    said = words(viz.range_chart(ar.estimate(ANNE, samples=50)))
    assert "Estimate: range" in said
    assert "may be wider" in said


def test_one_items_result_has_one_row():
    assert texts(viz.range_chart(ar.decompose_item(ANNE, "T5")), "values") == ["1 to 5"]


def test_the_interval_and_the_median_lie_within_the_range():
    drawing = viz.range_chart(ANNE)
    row = tick_names(drawing.axes[0].yaxis).index("T5")  # 4%, 16%, 10%, 34% and 36%
    bar = drawing.artists["intervals"][row]
    assert (bar.get_x(), bar.get_width()) == (1.5, 4)
    assert drawing.artists["medians"][0].get_segments()[row][0, 0] == 4
    assert "stimate" not in words(drawing)


@pytest.mark.slow
def test_the_median_shows_behind_a_dot_in_thin_rows():
    drawing = viz.range_chart(random_profile(20), width=3.5)
    ends = drawing.axes[0].transData.transform(drawing.artists["medians"][0].get_segments()[0])
    points = np.ptp(ends[:, 1]) * 72 / drawing.figure.dpi
    assert points > 2 * drawing.artists["marks"][0].get_markersize()


@pytest.mark.parametrize("draw", [viz.range_chart, viz.rankogram])
def test_sampled_positions_say_so_even_without_a_caption(draw, monkeypatch):
    monkeypatch.setattr(all_measures, "item_seconds", lambda _: 1e9)
    drawing = draw(ANNE, caption=False)
    assert "20,000 random weights" in drawing.caption
    assert "estimated" in drawing.axes[0].get_title()


def test_very_many_items_have_ranges_but_no_rankogram(monkeypatch):
    monkeypatch.setattr(all_measures, "MOST_PAIRED", 4)
    assert "intervals" not in viz.range_chart(ANNE).artists
    with pytest.raises(ar.TooLargeError, match="decompose_item"):
        viz.rankogram(ANNE)


@pytest.mark.parametrize(
    "result",
    [ar.measures(ANNE), ar.measures(ar.decompose(ANNE), exact=True), ar.decompose_top(ANNE, 2)],
)
def test_a_rankogram_has_a_bar_for_each_share_on_one_scale(result):
    drawing = viz.rankogram(result)
    names = tick_names(drawing.axes[0].yaxis)
    assert names == ["T1", "T2", "T3", "T5", "T4"]
    sucra = [float(text.rstrip("%")) for text in texts(drawing, "values")]
    assert sucra == pytest.approx([99, 63.75, 48.75, 29.5, 9], abs=0.051)
    heights = np.zeros((5, 5))
    for bar in drawing.artists["bars"]:
        heights[int(bar.get_y()), round(bar.get_center()[0]) - 1] = bar.get_height()
    shares = ar.position_shares(ANNE)[list(map(ANNE.index, names))]
    assert heights / heights[0].sum() == pytest.approx(shares)


def test_a_rankogram_of_the_best_few_says_what_it_leaves_out():
    said = words(viz.rankogram(ANNE, count=1))
    assert "best 1 of 5" in said and "Positions past 1 are cut off" in said


def test_a_result_takes_no_other_weights():
    with pytest.raises(ar.InputError, match="its own weights"):
        viz.rankogram(ar.measures(ANNE), within="T5 above T4")
