import pytest

import arrangement as ar
import viz
from tests.viz.pictures import (
    ANNE,
    CORNERS,
    clear_of_ties,
    colors_at,
    expected_colors,
    random_profile,
    random_weights,
    weights_at,
)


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
