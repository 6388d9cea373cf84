"""What holds for every figure: files, names, global state and refusals."""

import subprocess
import sys

import matplotlib
import numpy as np
import pytest
from matplotlib.image import imread

import arrangement as ar
import viz
from tests.viz.pictures import ANNE, random_profile, words

FULL = ar.decompose(ANNE)
CURVED = ar.decompose_nonlinear(ANNE, {"complexity": ar.sigmoid()})
GROUPS = ar.group_regions(FULL, lambda order: order[0])


@pytest.mark.slow
def test_matplotlib_loads_only_to_draw_and_pyplot_never():
    script = (
        "import sys, arrangement, viz\n"
        "d = arrangement.decompose([[1, 2, 2], [2, 1, 1]])\n"
        "viz.region_colors(d)\n"
        "print('matplotlib' in sys.modules)\n"
        "viz.bar_chart(d)\n"
        "print('matplotlib' in sys.modules, 'matplotlib.pyplot' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.split() == ["False", "True", "False"], done.stderr


def test_every_public_name_exists():
    assert [getattr(viz, name).__name__ for name in viz.__all__] == viz.__all__
    assert not hasattr(viz, "nothing")


@pytest.mark.parametrize(
    ("suffix", "start"), [(".png", b"\x89PNG"), (".SVG", b"<?xml"), (".pdf", b"%PDF")]
)
@pytest.mark.slow
def test_the_same_picture_gives_the_same_file_and_changes_no_setting(tmp_path, suffix, start):
    before = dict(dict.items(matplotlib.rcParams))
    files = [tmp_path / f"{name}{suffix}" for name in "ab"]
    for file in files:
        viz.colormap(FULL, count=1).save(file, dpi=60)
    assert files[0].read_bytes().startswith(start)
    assert files[0].read_bytes() == files[1].read_bytes()
    assert dict(dict.items(matplotlib.rcParams)) == before


@pytest.mark.slow
def test_files_are_as_journals_want_them(tmp_path):
    drawing = viz.colormap(FULL, width=3.5)
    for suffix in "pdf", "eps", "svg", "tif":
        drawing.save(tmp_path / f"a.{suffix}", dpi=100)
    pdf = (tmp_path / "a.pdf").read_bytes()
    assert b"/FontFile2" in pdf
    assert b"/Type3" not in pdf
    assert b"/FontType 42" in (tmp_path / "a.eps").read_bytes()
    assert ">quality of life</text>" in (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert imread(tmp_path / "a.tif").shape[1] == 350


def test_the_users_style_is_followed():
    style = {"font.size": 15, "font.family": "DejaVu Serif", "text.color": "navy"}
    with matplotlib.rc_context({**style, "figure.facecolor": "ivory"}):
        drawing = viz.colormap(FULL)
    corner, usual = drawing.artists["corners"][0], viz.colormap(FULL).artists["corners"][0]
    assert corner.get_fontsize() == 1.5 * usual.get_fontsize()
    assert (corner.get_fontfamily(), corner.get_color()) == (["DejaVu Serif"], "navy")
    assert matplotlib.colors.same_color(drawing.figure.get_facecolor(), "ivory")


@pytest.mark.slow
def test_a_crowded_svg_stays_small(tmp_path):
    viz.colormap(ar.decompose(random_profile(36)), count=1, color_by="region").save(
        tmp_path / "a.svg", dpi=100
    )
    assert (tmp_path / "a.svg").stat().st_size < 1_000_000


def test_an_estimate_without_its_caption_still_says_what_it_is():
    drawing = viz.pair_map(ar.estimate(ANNE, grid=5), "T2", "T3", caption=False)
    assert drawing.axes[0].get_title() == "T2 against T3 (estimated)"
    assert "21 points" in drawing.caption
    assert "21 points" not in words(drawing)


def test_a_notebook_gets_a_picture():
    assert viz.triangle(ANNE)._repr_png_().startswith(b"\x89PNG")


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("draw", [viz.overview, viz.colormap, viz.matrix])
def test_awkward_names_are_text_and_are_not_cut_off(tmp_path, draw):
    items = [r"$\frac$ 5", "_under\nscore", "Ωμέγα Ж", "W" * 30, "tab\tand\x07bell"]
    criteria = ["Cost in $ (per $1,000 of income) over the first five years", "W" * 40, "c"]
    drawing = draw(ar.decompose(ar.Profile.from_ranks(ANNE.values, items=items, criteria=criteria)))
    drawing.save(tmp_path / "a.png", dpi=72)
    picture = imread(tmp_path / "a.png")
    assert all((rim == 1).all() for rim in (picture[[0, -1]], picture[:, [0, -1]]))
    assert r"$\frac$ 5" in words(drawing)
    assert "_under score" in words(drawing)


def test_a_character_without_a_font_gives_one_warning(tmp_path):
    names = [f"{k}\U0003fffd" for k in range(5)]  # unassigned, so no font has it
    with pytest.warns(UserWarning, match="No installed font") as caught:
        viz.matrix(ar.Profile.from_ranks(ANNE.values, items=names)).save(tmp_path / "a.pdf")
    assert len(caught) == 1


@pytest.mark.filterwarnings("error")
def test_another_font_fills_in_what_the_usual_one_lacks(tmp_path):
    with matplotlib.rc_context({"font.family": "DejaVu Serif"}):
        drawing = viz.matrix(ar.Profile.from_ranks(ANNE.values, items=list("אבגדה")))
        drawing.save(tmp_path / "a.png", dpi=60)
    assert len(drawing.axes[0].get_yticklabels()[0].get_fontfamily()) == 2


@pytest.mark.parametrize(
    ("draw", "error", "message"),
    [
        (lambda: viz.colormap(ANNE), ar.InputError, "decompose"),
        (lambda: viz.region_colors(ANNE), ar.InputError, "decompose"),
        (lambda: viz.colormap(FULL, count=0), ar.InputError, "1 to 40"),
        (lambda: viz.colormap(FULL, weights=(1, 2)), ar.InputError, "Expected 3"),
        (lambda: viz.colormap(FULL, weights=7), ar.InputError, "one weight for each"),
        (lambda: viz.colormap(FULL, ax="left"), ar.InputError, "Axes"),
        (lambda: viz.colormap(ar.decompose(np.eye(5))), ar.UnsupportedError, r"with slice=\.$"),
        (lambda: viz.colormap(ar.estimate(np.eye(4), grid=3)), ar.UnsupportedError, "bar chart"),
        (lambda: viz.triangle(np.eye(2)), ar.UnsupportedError, "3 varying"),
        (lambda: viz.pair_map(ANNE, "T1", "T1"), ar.InputError, "different"),
        (lambda: viz.item_map(ANNE, "T9"), ar.InputError, "no item"),
        (lambda: viz.sensitivity_map(CURVED), ar.UnsupportedError, "nonlinear"),
        (lambda: viz.sensitivity_map(random_profile(1001)), ar.TooLargeError, "1,000 items"),
        (lambda: viz.matrix(ANNE, "X"), ar.InputError, "pairwise_shares"),
        (lambda: viz.matrix(ANNE, "pairwise_frequencies"), ar.InputError, "decompose"),
        (lambda: viz.matrix(random_profile(2001)), ar.TooLargeError, "2,000"),
        (lambda: viz.adjacency(ar.estimate(ANNE, grid=5)), ar.UnsupportedError, "adjacency"),
        (lambda: viz.adjacency(ar.decompose(random_profile(36))), ar.TooLargeError, "20,000"),
        (lambda: viz.dcel(GROUPS), ar.UnsupportedError, "DCEL"),
        (lambda: viz.utility(FULL), ar.UnsupportedError, r"decompose_nonlinear\(\)\.$"),
        (lambda: viz.compare(FULL, GROUPS), ar.UnsupportedError, "one sort"),
        (lambda: viz.compare(FULL, CURVED, titles="ab"), ar.InputError, "two"),
        (lambda: viz.path_map(FULL, [0, 1]), ar.InputError, "shortest_path"),
        (lambda: viz.path_map(CURVED, ar.shortest_path(FULL, 0, 1)), ar.InputError, "another"),
        (
            lambda: viz.path_map(GROUPS, ar.shortest_path(GROUPS, 0, 1)),
            ar.UnsupportedError,
            "pieces",
        ),
        (
            lambda: viz.path_map(FULL, ar.walk(np.eye(3), (1, 0, 0), (0, 1, 0))),
            ar.InputError,
            "another",
        ),
        (lambda: viz.triangle(ANNE).save("a.jpg"), ar.InputError, ".pdf, .eps, .tif"),
        (lambda: viz.triangle(ANNE, width=89), ar.InputError, "inches"),
        (lambda: viz.colormap(FULL, color_by="x"), ar.InputError, "leader"),
        (lambda: viz.colormap(GROUPS, color_by="leader"), ar.UnsupportedError, "leaders"),
        (lambda: viz.range_chart(ANNE, count=0), ar.InputError, "best 1 to"),
    ],
)
def test_refusals_name_the_cause(draw, error, message):
    with pytest.raises(error, match=message):
        draw()
