"""What holds for every figure in print: its width, its smallest text and its caption."""

from functools import partial

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import arrangement as ar
import viz
from tests.viz.pictures import ANNE, CORNERS, random_profile, texts, words

VALUES = np.random.default_rng(3).integers(10, 99, (14, 4))
ITEMS = [f"Treatment number {k} with a long name" for k in range(14)]
CRITERIA = ["benefit", "harm in the first year of treatment", "cost", "visits"]


ASSUMPTIONS = (
    r"Assumed: lower is better for '$\frac$ cost', and for some more criteria with long names. "
    "--lower confirms that, and --higher changes it.",
    "Check <b>visits</b>.",
)


def table(items, criteria=3, assumptions=ASSUMPTIONS):
    names = {"items": ITEMS[:items], "criteria": CRITERIA[:criteria]}
    directions = ["max", "min", "min", "min"][:criteria]
    profile = ar.Profile.from_ratings(VALUES[:items, :criteria], directions, **names)
    profile.assumptions = assumptions
    return profile


FEW, MANY = ar.decompose(table(4)), ar.decompose(table(14))
CHANCES = ar.smaa(table(4), uncertainty=5, samples=200)
ENDS = (1, 0, 0), (0, 0, 1)
FIGURES = {
    "adjacency": partial(viz.adjacency, FEW),
    "bar_chart": partial(viz.bar_chart, MANY, color_by="region", count=3),
    "chance_map": partial(viz.chance_map, CHANCES),
    "colormap": partial(viz.colormap, FEW, ticks=True, weights=(1, 0, 0)),
    "colormap of two": partial(viz.colormap, ar.decompose(table(4, 2))),
    "colormap of four": partial(viz.colormap, ar.decompose(table(7, 4))),
    "compare": partial(viz.compare, ar.estimate(table(14), grid=9), MANY),
    "dcel": partial(viz.dcel, FEW),
    "hasse": partial(viz.hasse, MANY),
    "item_map": partial(viz.item_map, MANY, ITEMS[0]),
    "matrix": partial(viz.matrix, MANY),
    "overview": partial(viz.overview, MANY, title="A title that is too long for one line " * 2),
    "pair_map": partial(viz.pair_map, FEW, *ITEMS[:2]),
    "path_map": partial(viz.path_map, FEW, ar.shortest_path(FEW, *ENDS), chances=CHANCES),
    "range_chart": partial(viz.range_chart, MANY),
    "rankogram": partial(viz.rankogram, CHANCES),
    "sensitivity_map": partial(viz.sensitivity_map, FEW),
    "triangle": partial(viz.triangle, FEW),
    "utility": partial(viz.utility, ar.decompose_nonlinear(table(4), {"cost": ar.sigmoid()})),
}


def drawn_texts(drawing, monkeypatch):
    """Each text that is really drawn, with its size and its box in inches."""
    found, draw, figure = [], Text.draw, drawing.figure

    def record(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text():
            box = Text.get_window_extent(text).extents / figure.dpi
            found.append((text.get_text(), text.get_fontsize(), box))

    monkeypatch.setattr(Text, "draw", record)
    figure.draw_without_rendering()
    return found


def assert_legible(drawing, monkeypatch):
    across, down = drawing.figure.get_size_inches()
    found = drawn_texts(drawing, monkeypatch)
    assert len(found) > 3
    for text, size, (left, bottom, right, top) in found:
        assert size >= 7, text
        assert 0 <= left < right <= across, text
        assert 0 <= bottom < top <= down, text


def assert_assumptions_are_under_the_title(drawing, panel=0):
    """The drawing must have been drawn, so that its texts are in place."""
    ax, text, page = drawing.axes[panel], drawing.artists["assumptions"][0], drawing.figure.bbox
    assert texts(drawing, "assumptions")[0] == " ".join(ASSUMPTIONS)
    box = text.get_bbox_patch().get_window_extent()
    ticks = [label.get_window_extent().y1 for label in ax.get_xticklabels()]
    assert max([ax.bbox.y1, *ticks]) < box.y0
    assert 0 <= box.x0 < box.x1 <= page.x1 and box.y1 <= page.y1
    if ax.get_title():
        title = ax.title.get_window_extent()
        assert box.y1 < title.y0 < title.y1 <= page.y1


def test_every_figure_is_tried():
    others = {"Drawing", "Page", "explore", "region_colors", "report"}
    assert {name.split()[0] for name in FIGURES} == set(viz.__all__) - others


@pytest.mark.slow
@pytest.mark.parametrize("width", [3.5, 7])
@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_fits_its_width_at_7_points_and_says_which_way_is_better(name, width, monkeypatch):
    drawing = FIGURES[name](width=width)
    assert drawing.figure.get_figwidth() == width
    assert_legible(drawing, monkeypatch)
    for term in "benefit: higher is better", "treatment: lower is better", "min-max scaled":
        assert term in texts(drawing, "caption")[0]
    assert_assumptions_are_under_the_title(drawing, panel=1 if name == "utility" else 0)


@pytest.mark.slow
@pytest.mark.parametrize("layout", ["constrained", None])
@pytest.mark.parametrize("name", ["colormap", "matrix", "range_chart"])
def test_assumptions_show_on_the_callers_axes_under_any_title(name, layout):
    ax = Figure(layout=layout).subplots()
    drawing = FIGURES[name](ax=ax)
    ax.set_title("A title that is set later")
    drawing.figure.draw_without_rendering()
    assert_assumptions_are_under_the_title(drawing)


@pytest.mark.slow
def test_a_long_name_keeps_off_the_ticks():
    drawing = FIGURES["colormap"](width=3.5)
    names, ticks = (
        [t.get_window_extent() for t in drawing.artists[k]] for k in ("corners", "ticks")
    )
    assert len(ticks) == 12 and not any(name.count_overlaps(ticks) for name in names)


def test_a_figure_grows_round_its_assumptions(monkeypatch):
    drawing = viz.bar_chart(FEW)
    assert_legible(drawing, monkeypatch)
    assert_assumptions_are_under_the_title(drawing)


def test_only_what_was_not_stated_is_marked_as_assumed():
    guessed = ar.Profile.from_ratings([[1, 3], [2, 1]])
    stated = ar.Profile.from_ratings([[1, 3], [2, 1]], "max")
    drawing = viz.compare(ar.decompose(stated), ar.decompose(guessed))
    assert texts(drawing, "assumptions") == [" ".join(guessed.assumptions)]
    assert "Assumed: higher is better" in words(drawing)
    assert [len(ax.child_axes) for ax in drawing.axes] == [0, 1]


@pytest.mark.slow
def test_a_large_matrix_keeps_to_7_points_at_its_own_size(monkeypatch):
    assert_legible(viz.matrix(random_profile(60)), monkeypatch)


@pytest.mark.parametrize("profile", [ANNE, table(14, assumptions=())], ids=["few", "many"])
@pytest.mark.slow
def test_axes_of_one_column_do_not_collapse(profile, monkeypatch):
    ax = Figure((3.5, 4), layout="constrained").subplots()
    assert_legible(viz.colormap(ar.decompose(profile), ax=ax), monkeypatch)
    assert np.ptp(ax.transData.transform(CORNERS)[:, 0]) / ax.figure.dpi > 1.8


@pytest.mark.parametrize("draw", [viz.sensitivity_map, viz.matrix])
@pytest.mark.slow
def test_a_colour_bar_survives_a_second_pass_on_the_callers_axes(draw):
    ax = Figure((3.5, 4), layout="constrained").subplots()
    drawing = draw(table(14, assumptions=()), ax=ax)
    assert ax.child_axes == drawing.artists["scale"]
    assert ax.get_in_layout()


@pytest.mark.slow
def test_fixed_ratios_make_one_axis_of_two_criteria():
    d = ar.decompose(random_profile(9, 4), within="a = 2 * b")
    drawing = viz.overview(d, weights=(2, 1, 3, 4))
    assert texts(drawing, "corners") == ["a + b", "c", "d"]
    assert drawing.artists["marks"][0].get_xydata()[0] == pytest.approx([0.3, 0.3, 0.4] @ CORNERS)
    route = viz.path_map(d, ar.walk(d, (2, 1, 3, 4), (4, 2, 3, 1)))
    ends = route.artists["path"][0].get_xydata()
    assert ends == pytest.approx([[0.3, 0.3, 0.4], [0.6, 0.3, 0.1]] @ CORNERS)
    others = viz.sensitivity_map(d, top=2), viz.range_chart(d), viz.pair_map(d, "i0", "i1")
    for each in drawing, route, *others:
        assert "a + b (2 : 1)" in words(each)


def test_items_outside_a_fixed_scale_are_named():
    profile = ar.Profile.from_ratings([[1, 9], [12, 2]], "max", scales={0: (0, 10)})
    assert "Outside the scale" in words(viz.colormap(ar.decompose(profile)))
