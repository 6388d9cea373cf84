from itertools import combinations

import numpy as np
import pytest

import arrangement as ar
import viz
from tests.viz.pictures import ANNE, random_profile
from viz.canvas.colors import PALETTE, item_colors


@pytest.mark.parametrize(
    "make",
    [
        lambda: ar.decompose(random_profile(40)),
        lambda: ar.decompose(random_profile(9, 4)),
        lambda: ar.decompose(random_profile(30, 2)),
        lambda: ar.decompose_top(random_profile(40), 6),
        lambda: ar.decompose_nonlinear(random_profile(12), {"c": ar.sigmoid()}),
    ],
)
def test_neighbours_differ_and_so_do_the_nine_largest(make):
    d = make()
    colors = viz.region_colors(d)
    assert (colors.shape, colors.dtype) == ((len(d), 3), np.uint8)
    assert (colors[d.edges[:, 0]] != colors[d.edges[:, 1]]).any(axis=1).all()
    assert len({tuple(colors[region.id]) for region in d.largest(9)}) == 9
    assert (viz.region_colors(make()) == colors).all()


def test_an_estimate_needs_no_adjacency():
    assert len(np.unique(viz.region_colors(ar.estimate(ANNE, grid=30)), axis=0)) == 7


# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
SIGHT = {
    "usual": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}


def least_difference(colors, sight):
    seen = ((colors / 255) ** 2.2 @ np.transpose(SIGHT[sight])).clip(0, 1)
    to_xyz = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])
    x, y, z = np.cbrt(seen @ to_xyz.T).T
    lab = np.column_stack([116 * y, 500 * (x - y), 200 * (y - z)])
    return min(np.linalg.norm(a - b) for a, b in combinations(lab, 2))


@pytest.mark.parametrize("sight", SIGHT)
def test_the_colours_stay_apart_for_colour_blind_readers(sight):
    assert least_difference(PALETTE, sight) > 10


@pytest.mark.parametrize("items", [20, 140, 600])
def test_the_leaders_get_the_clearest_colours_wherever_they_stand(items):
    profile = random_profile(items)
    leaders = [profile.index(r.label[0]) for r in ar.decompose_top(profile, 1).largest(4)]
    colors = item_colors(profile)
    assert least_difference(colors[leaders], "deutan") > 30
    assert len(np.unique(colors, axis=0)) == min(items, 256)
    upside_down = ar.Profile.from_ranks(profile.values[::-1])
    assert (item_colors(upside_down)[::-1][leaders] == colors[leaders]).all()


def test_an_item_has_one_colour_in_all_figures():
    d, color = ar.decompose(ANNE), item_colors(ANNE)[4] / 255
    narrowed = ar.decompose(ANNE, within="quality of life >= 0.8")
    bar = viz.bar_chart(narrowed, color_by="leader").artists["bars"][0]
    line = viz.path_map(d, ar.walk(d, (1, 0, 0), (0, 0, 1))).artists["bumps"][4]
    assert bar.get_facecolor()[:3] == pytest.approx(color)
    assert line.get_color() == pytest.approx(color)
    assert (
        color.tolist() in viz.pair_map(d, "T5", "T2").artists["regions"][0].get_fc()[:, :3].tolist()
    )
