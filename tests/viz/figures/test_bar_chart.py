import pytest

import arrangement as ar
import viz
from tests.viz.pictures import ANNE, texts, tick_names, words


def test_annes_bars_have_her_shares_and_the_maps_colours():
    d = ar.decompose(ANNE)
    drawing = viz.bar_chart(d)
    bars, names = drawing.artists["bars"], tick_names(drawing.axes[0].yaxis)
    assert [bar.get_width() for bar in bars] == pytest.approx(
        [0.25, 0.2, 0.16, 0.16, 0.1, 0.09, 0.04]
    )
    assert texts(drawing, "shares") == ["25%", "20%", "16%", "16%", "10%", "9%", "4%"]
    assert names[0] == "T1 > T2 > T3 > T5 > T4"
    for bar, name in zip(bars, names):
        color = viz.region_colors(d)[d.find(name.split(" > ")).id]
        assert bar.get_facecolor()[:3] == pytest.approx(color / 255)


def test_small_regions_are_summed_as_other():
    drawing = viz.bar_chart(ar.decompose(ANNE), count=4)
    assert tick_names(drawing.axes[0].yaxis)[-1] == "other (3 regions)"
    assert drawing.artists["bars"][-1].get_width() == pytest.approx(0.23)


def test_an_estimate_says_so_and_shows_intervals():
    d = ar.estimate(ANNE, samples=2000)
    drawing = viz.bar_chart(d)
    assert "Estimate: at least 7 rankings" in words(drawing)
    assert "Estimated from 2,000 random weights." in words(drawing)
    low, high = drawing.artists["intervals"][0].get_segments()[0][:, 0]
    assert (low, high) == d.largest(1)[0].interval
