import numpy as np
import pytest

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
    texts,
    tick_names,
    weights_at,
    words,
)


def test_one_items_bars_are_its_positions():
    bars = viz.overview(ar.decompose_item(ANNE, "T5")).artists["bars"]
    assert [bar.get_height() for bar in bars] == pytest.approx([0.04, 0.16, 0.1, 0.34, 0.36])


def test_many_criteria_get_the_bars_alone():
    assert len(viz.overview(ar.decompose(random_profile(3, 5))).axes) == 1


@pytest.mark.slow
@pytest.mark.parametrize(
    "d",
    [
        ar.decompose(ANNE),
        ar.decompose(random_profile(8)),
        ar.decompose_top(random_profile(8), 3),
        ar.group_regions(ar.decompose(random_profile(8)), lambda order: order[1]),
        ar.estimate(ANNE, samples=50_000),
    ],
    ids=lambda d: d.kind,
)
def test_each_point_has_the_colour_of_its_region(d):
    weights = clear_of_ties(d.profile, random_weights(300))
    assert len(weights) > 50
    drawing = viz.colormap(d, color_by="region")
    assert (colors_at(drawing, weights @ CORNERS) == expected_colors(d, weights)).all()


def test_the_right_triangle_plots_the_first_two_weights():
    d, weights = ar.decompose(ANNE), clear_of_ties(ANNE, random_weights(60), 0.02)
    drawing = viz.colormap(d, right_angle=True)
    assert (colors_at(drawing, weights[:, :2]) == expected_colors(d, weights)).all()


@pytest.mark.parametrize("floor", [0, 0.2])
def test_each_tick_names_the_weight_at_its_place(floor):
    d = ar.decompose(ANNE, within=[f"{name} >= {floor}" for name in ANNE.criteria])
    ticks = viz.colormap(d, ticks=True).artists["ticks"]
    weights = floor + (1 - 3 * floor) * weights_at([tick.xy for tick in ticks])
    assert [tick.get_text() for tick in ticks] == [f"{weights[k, k // 4]:.0%}" for k in range(12)]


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


def test_curved_regions_are_where_the_utility_puts_them():
    d = ar.decompose_nonlinear(ANNE, {"quality of life": ar.sigmoid()})
    weights = random_weights(200)
    counted = np.column_stack([weights[:, :2], 1 / (1 + np.exp(5 - 10 * weights[:, 2]))])
    clear = (counted[:, None] == clear_of_ties(ANNE, counted, 0.03)).all(axis=2).any(axis=1)
    ids = [d.find(order_at(ANNE, w)).id for w in counted[clear]]
    drawing = viz.utility(d)
    given, utility = drawing.artists["curve"][0].get_data()
    assert utility == pytest.approx(1 / (1 + np.exp(5 - 10 * given)))
    assert (colors_at(drawing, weights[clear] @ CORNERS, 1) == viz.region_colors(d)[ids]).all()
