import shlex
from pathlib import Path

import pytest

import viz
from arrangement.cli.commands.plot import FIGURES
from arrangement.cli.main import main
from tests.viz.pictures import words

ANNE = Path(__file__).parents[2] / "examples" / "anne.csv"
RATINGS = "name,a,b,c,d\nP,0.9,0.1,0.4,0.3\nQ,0.2,0.8,0.5,0.9\nR,0.6,0.65,0.1,0.5\n"


@pytest.fixture
def plot(tmp_path, monkeypatch, capsys):
    """Run the command without rendering. Gives its status, its notes and the picture's words."""
    monkeypatch.chdir(tmp_path)
    Path("anne.csv").write_bytes(ANNE.read_bytes())
    Path("four.csv").write_text(RATINGS)
    Path("trial.csv").write_bytes((ANNE.parent / "data" / "benefit_risk.csv").read_bytes())
    saved = []
    monkeypatch.setattr(viz.Drawing, "save", lambda drawing, *_, **__: saved.append(drawing))

    def run(line):
        file, *options = shlex.split(line)
        higher = ["--higher", "a,b,c,d"] * (file == "four.csv")
        status = main(["plot", file, "-o", "map.png", *higher, *options])
        return status, capsys.readouterr().err, "".join(map(words, saved))

    return run


SHOWN = {
    "anne.csv --weights 6,4,2": "(1/2, 1/3, 1/6)",
    "anne.csv --top 2": "3 top-2 sets",
    "anne.csv --item T5": "Position of T5",
    "four.csv": "d 75%",
    "four.csv --vary a,b --weights 1,1,1,2": "Fixed weights: c 20%, d 40%.",
    "four.csv --vary a,b,c --weights 1,1,1,1 --p1 0.5": "Fixed weights: d 50%.",
    "anne.csv --figure colormap --right-angle --within 'complexity <= 0.5'": "complexity <= 0.5",
    "anne.csv --figure bars --limit 2": "other (5 regions)",
    "anne.csv --figure triangle --weights 1,1,0": "(0.5, 0.5, 0)",
    "anne.csv --pair T2,T3": "T2 > T3 75%",
    "anne.csv --figure pair --pair T2,T3 --grid 10": "66 points",
    "anne.csv --figure item --item T3 --samples 500": "500 random weights",
    "anne.csv --figure bars --utility quality --utility complexity --samples 99": "nonlinear",
    "anne.csv --figure sensitivity": "Darker weights",
    "anne.csv --figure sensitivity --top 2 --ordered": "change of the top-2 order",
    "anne.csv --figure ranges --weights 0,0,1 --limit 2": "best 2 of 5",
    "anne.csv --figure rankogram --limit 2": "99%",
    "trial.csv --figure rankogram --chances --weights 8,1,1": "the weights (4/5, 1/10, 1/10)",
    "anne.csv --figure hasse --within 'T5 above T4'": "6 settled, 4 open",
    "anne.csv --figure astar --limit 3": "best 3 of 5",
    "anne.csv --color-by leader --ticks --width 3.5 --title 'For $5'": "For $5",
    "anne.csv --figure xstar": "5/7",
    "anne.csv --figure overlap": "5/7",
    "anne.csv --figure astar": "96%",
    "anne.csv --figure positions --top 2 --ordered": "55%",
    "anne.csv --figure adjacency": "7 shared edges",
    "anne.csv --figure dcel": "12 vertices",
    "anne.csv --figure path --from 1,0,0 --to 'T5>T1>T2>T3>T4'": "4 swaps in 4 steps",
    "anne.csv --from 0,1,0 --to 1,0,0 --straight": "1 swap in 1 step",
    "four.csv --figure ratings-ranks --vary a,b,c": "Ranks:",
    "trial.csv --figure chances --lower nausea,serious --samples 500": "Drug A, up to",
    "anne.csv --figure grid-exact": "Exact: 7 rankings",
    "anne.csv --figure utility --utility quality": "29.8%",
}


@pytest.mark.parametrize("line", SHOWN)
@pytest.mark.slow
def test_each_figure_shows_what_was_asked(plot, line):
    status, notes, picture = plot(line)
    assert status == 0, notes
    assert SHOWN[line] in picture


def test_ratings_and_ranks_are_both_sliced_at_the_weights_of_the_file(plot):
    Path("four.csv").write_text(RATINGS + "weight,1,1,2,6\n")
    status, notes, picture = plot("four.csv --figure ratings-ranks --vary a,b --weights-row 5")
    assert status == 0, notes
    assert picture.count("Fixed weights:") == picture.count("c 20%, d 60%") == 1


def test_a_map_of_tops_says_that_an_item_may_stand_for_its_copy(plot):
    Path("four.csv").write_text(RATINGS + "S,0.6,0.65,0.1,0.5\n")
    assert "straddle the cut" in plot("four.csv --figure bars --top 2")[2]


def test_a_caption_that_is_left_out_is_printed(tmp_path, capsys):
    picture = tmp_path / "map.svg"
    assert main(["plot", str(ANNE), "-o", str(picture), "--figure", "astar", "--no-caption"]) == 0
    assert "The share of the weights" in capsys.readouterr().out
    assert "The share of the weights" not in picture.read_text(encoding="utf-8")


def test_every_figure_is_tried_and_documented():
    page = (ANNE.parents[1] / "docs" / "figures.md").read_text(encoding="utf-8")
    assert [name for name in FIGURES if f"`{name}`" not in page] == []
    assert [name for name in FIGURES if f"--figure {name}" not in " ".join(SHOWN)] == ["overview"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("anne.csv -o map.jpg", ".png, .svg, .pdf"),
        ("anne.csv --width 89", "--width is in inches"),
        ("anne.csv --figure astar --ticks", "--ticks does not apply"),
        ("anne.csv -o nowhere/map.png", "folder does not exist"),
        ("anne.csv --dpi 5", "50 to 1200"),
        ("anne.csv --figure pair", "needs --pair"),
        ("anne.csv --pair T1", "two items"),
        ("anne.csv --from 1,0,0", "Add --to"),
        ("anne.csv --figure astar --weights 1,1,1", "--weights does not apply"),
        ("anne.csv --figure rankogram --weights 1,1,1", "without --chances"),
        ("anne.csv --figure sensitivity --grid 9", "--grid does not apply"),
        ("anne.csv --figure bars --pair T1,T2", "--pair does not apply"),
        ("anne.csv --item T1 --limit 3", "--limit does not apply"),
        ("anne.csv --weights 1,0,0 --within 'complexity <= 0.5'", "break the constraint"),
        ("anne.csv --figure ratings-ranks", "ranks already"),
        ("anne.csv --utility quality --utility quality=0.2,30", "has two utilities"),
        ("four.csv --figure sensitivity", "--vary"),
        ("four.csv --weights 1,1,1,1", "--vary"),
    ],
)
def test_what_cannot_apply_is_refused(plot, line, message):
    status, notes, picture = plot(line)
    assert (status, picture) == (2, "")
    assert message in notes


def test_the_input_is_never_written_over(plot):
    Path("same.svg").symlink_to("anne.csv")
    assert "is the input file" in plot("anne.csv -o same.svg")[1]


@pytest.mark.slow
def test_a_file_is_written_with_one_note_on_missing_glyphs(tmp_path, capsys):
    table = tmp_path / "odd.csv"
    table.write_text(ANNE.read_text().replace("T", "\U0003fffd"), encoding="utf-8")
    assert main(["plot", str(table), "-o", str(tmp_path / "map.png"), "--dpi", "60"]) == 0
    assert (tmp_path / "map.png").read_bytes().startswith(b"\x89PNG")
    assert capsys.readouterr().err.count("font") == 1
