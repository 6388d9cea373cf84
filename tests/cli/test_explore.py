import json
import re

import pytest

import arrangement as ar
from arrangement.cli.main import main
from viz.explorer.page import explore


@pytest.fixture
def table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "ranks.csv"
    path.write_text("item,cost,risk,ease,time\nx,1,3,2,3\ny,2,1,3,2\nz,3,2,1,1\n")
    return path


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ([], {}),
        (["--title", "For <Anne>"], {"title": "For <Anne>"}),
        (["--weights", "4,3,2,1", "--top", "2"], {"weights": (4, 3, 2, 1), "top": 2}),
        (["--within", "cost <= 0.3"], {"within": ["cost <= 0.3"]}),
        (
            ["--vary", "time,cost,risk", "--p1", "0.5", "--weights", "4,3,2,1"],
            {"slice": ar.Slice(["time", "cost", "risk"], (4, 3, 2, 1), 0.5)},
        ),
    ],
)
def test_it_writes_the_librarys_page_and_says_what_is_fixed(table, capsys, flags, options):
    assert main(["explore", "ranks.csv", "-o", "page.html", *flags]) == 0
    page, (out, err) = explore(ar.read(table), **options), capsys.readouterr()
    assert table.with_name("page.html").read_text(encoding="utf-8") == page.html
    assert out == ""
    assert page.notes[0] in " ".join(err.split())
    assert "Wrote page.html" in err


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["-o", "page.png"], "End the name with .html"),
        (["-o", "missing/page.html"], "folder does not exist"),
        (["-o", "page.html", "--top", "0"], "at least 1"),
        (["-o", "page.html", "--weights", "1,2"], "Expected 4 weights"),
        (["-o", "page.html", "--vary", "cost,risk,ease,time"], "three varying criteria"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(table, capsys, flags, cause):
    assert main(["explore", "ranks.csv", *flags]) == 2
    assert cause in capsys.readouterr().err
    assert list(table.parent.iterdir()) == [table]


def test_only_the_author_is_told_the_flags_that_change_an_assumption(table, capsys):
    table.write_text("item,cost. Or fee,ease\nx,10.5,3.5\ny,20.5,7.5\nz,15.5,9.5\n")
    assert main(["explore", "ranks.csv", "-o", "page.html"]) == 0
    html = table.with_name("page.html").read_text(encoding="utf-8")
    shown = json.loads(re.search(r'"assumptions":(\[.*?"\])', html)[1])
    assert "Assumed: higher is better for 'cost. Or fee', 'ease'." in shown
    assert not re.search("--|=|confirms", " ".join(shown))
    assert "--higher all confirms that" in " ".join(capsys.readouterr().err.split())
    assert html == explore(ar.read(table)).html
