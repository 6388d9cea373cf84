"""What was assumed of a file is shown beside the winner, and goes wherever the result goes."""

import json
import re

import networkx as nx
import pytest

import arrangement as ar
from arrangement.cli.flags import for_the_command
from arrangement.cli.main import main
from tests.cases import ANNE_FILE, ROOT

FILE = ROOT / "examples" / "data" / "benefit_risk.csv"
ASSUMED = list(map(for_the_command, ar.read(FILE).assumptions))
LINES = [
    "regions",
    "regions --top 2",
    "at 1,2,3",
    "measures",
    "measures --robust",
    "measures --pair {0},{1}",
    "smaa --samples 200",
    "verify --claims cover",
    "path --from A --to B",
    "path --from 1,0,0 --to 0,0,1 --straight",
    "path --from 1,1,1 --put {0}",
    "agreement --as-listed",
    "agreement --as-listed --from B",
    "optimal",
    "overlap",
]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line, file=FILE):
        items = ("T1", "T2") if file == ANNE_FILE else ("Drug A", "Drug B")
        command, *options = (word.format(*items) for word in line.split())
        assert main([command, str(file), *options]) == 0
        return capsys.readouterr()

    return run


def one_line(text):
    return " ".join(text.split())


@pytest.mark.slow
@pytest.mark.parametrize("line", LINES)
def test_they_follow_the_opening_lines_and_are_in_the_json(run, line):
    printed = run(line)
    assert one_line(printed.out.split("\n\n")[1]) == " ".join(ASSUMED)
    assert "--higher all" in ASSUMED[0] and "Assumed:" not in printed.err
    key = "profile_assumptions" if line.startswith("smaa") else "assumptions"
    assert json.loads(run(f"{line} --json").out)[key] == ASSUMED

    assert "Assumed:" not in "".join(run(line, ANNE_FILE))
    assert json.loads(run(f"{line} --json", ANNE_FILE).out)[key] == []


@pytest.mark.parametrize(
    "line",
    [
        "regions -o out.csv",
        "smaa --samples 200 -o out.csv",
        "at 1,2,3 -o out.json",
        pytest.param("plot --figure bars -o out.svg", marks=pytest.mark.slow),
        "explore -o out.html",
    ],
)
def test_they_are_on_standard_error_when_the_result_goes_to_a_file(run, line):
    printed = run(line)
    assert not printed.out and one_line(printed.err).count(" ".join(ASSUMED)) == 1


@pytest.mark.parametrize(("file", "expected"), [(FILE, ASSUMED), (ANNE_FILE, [])])
def test_they_are_in_geojson_and_graphml(run, tmp_path, file, expected):
    run("regions -o out.geojson", file)
    assert json.loads((tmp_path / "out.geojson").read_text("utf-8"))["assumptions"] == expected
    for line in ("regions -o out.graphml", "regions --dcel -o out.graphml"):
        run(line, file)
        comment = re.search("<!-- assumptions (.*) -->", (tmp_path / "out.graphml").read_text())
        assert (json.loads(comment[1]) if comment else []) == expected
        assert len(nx.read_graphml("out.graphml"))
