import io
import json

import numpy as np
import pytest

from arrangement.cli.main import main
from tests.cases import ANNE_FILE
from tests.leagues import league

CYCLE = ",a,b,c\na,0,1,0\nb,0,0,1\nc,1,0,0\n"


@pytest.fixture
def run(capsys):
    def run(*words, status=0):
        assert main(list(map(str, words))) == status
        printed = capsys.readouterr()
        return json.loads(printed.out) if "--json" in words else printed.out + printed.err

    return run


@pytest.fixture
def cycle(tmp_path):
    (tmp_path / "cycle.csv").write_text(CYCLE)
    return tmp_path / "cycle.csv"


def test_optimal_of_a_matrix(run, cycle):
    assert "3 optimal orders of 3 items, with the sum 2\nRankability: k = 2" in run(
        "optimal", cycle
    )
    found = run("optimal", cycle, "--json", "--exact", "--limit", 2)
    assert (found["kind"], found["value"], found["count"], found["p"]) == ("optimal", "2", 3, 3)
    assert found["orders"] == [list("abc"), list("bca")] and not found["lists_all"]
    assert found["pairwise_frequencies"][0] == ["0", "2/3", "1/3"]
    assert "--higher does not apply" in run("optimal", cycle, "--higher", "all", status=2)
    assert "Kemeny" in run("optimal", cycle, "--kemeny", "--higher", "all")


def test_optimal_of_a_profile(run):
    assert run("optimal", ANNE_FILE, "--json")["orders"] == [["T1", "T2", "T3", "T4", "T5"]]


def test_optimal_of_standard_input(run, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO(CYCLE))
    assert run("optimal", "-", "--json")["count"] == 3
    monkeypatch.setattr("sys.stdin", io.StringIO("name,x,y\na,1,2\nb,2,1\n"))
    assert "--kemeny" in run("optimal", "-", status=2)


def test_overlap_with_the_consensus(run):
    assert "1 region, with 1/5 of them" in run("overlap", ANNE_FILE, "--exact")
    assert "Some samples give" in run("overlap", ANNE_FILE, "--samples", 99)
    assert "--margins does not" in run("overlap", ANNE_FILE, "--margins", status=2)
    assert "--shape does not" in run("overlap", ANNE_FILE, "--shape", "games", status=2)


@pytest.mark.slow
def test_overlap_with_games(run, tmp_path):
    (games := tmp_path / "games.json").write_text("winner,loser\nT5,T4\nT4,T3\nT3,T2\nT2,T1\n")
    words = "overlap", ANNE_FILE, "--pairwise", games
    assert "No weights give an optimal order" in run(*words, "--shape", "games")
    found = run(*words, "--json")
    assert (found["value"], found["best_value"], found["share"]) == ("4", "2", 0)
    assert ["".join(region["order"]) for region in found["nearest"]] == ["T1T3T2T5T4"]
    assert "another name" in run(*words, "-o", games, status=2)
    assert "--shape" in run("overlap", ANNE_FILE, "--pairwise", ANNE_FILE, status=2)
    assert "Wrote" in run("plot", *words[1:], "--figure", "overlap", "-o", tmp_path / "both.png")


def test_an_optimum_that_is_not_proved_in_time(run, tmp_path):
    np.savetxt(file := tmp_path / "league.csv", league(40, 30), "%d", ",")
    printed = " ".join(run("optimal", file, "--time-limit", 1e-9, status=2).split())
    assert "none has more than" in printed and "--time-limit" in printed
    assert printed.count(" > ") == 39


def test_the_matrix_is_not_written_over(run, tmp_path):
    (file := tmp_path / "cycle.json").write_text(CYCLE)
    run("optimal", file, "-o", file, status=2)
    assert file.read_text() == CYCLE


@pytest.mark.parametrize(
    ("order", "positions"),
    [("t5 > T2=T3", [4, 2, 2, 4, 1]), ("T2,T1", [2, 1, 3, 3, 3]), ("T4\nT1\n", [2, 3, 3, 1, 3])],
)
def test_ways_to_type_an_order(run, order, positions):
    assert run("agreement", ANNE_FILE, "--order", order, "--json")["positions"] == positions


def test_agreement(run):
    assert "1 region, with 20% of them" in run("agreement", ANNE_FILE, "--as-listed")
    assert "nearest is 3 swaps away" in run("agreement", ANNE_FILE, "--order", "T4")
    assert "ranking seen" in run("agreement", ANNE_FILE, "--order", "T4", "--samples", 99)
    assert "--top does not" in run("agreement", ANNE_FILE, "--as-listed", "--top", 2, status=2)


@pytest.mark.parametrize(("flag", "leaders"), [("--from", ["T1", "T5"]), ("--to", ["T5", "T1"])])
def test_a_path_to_or_from_the_nearest_region(run, flag, leaders):
    words = "agreement", ANNE_FILE, "--order", "T5", flag, "1,0,0"
    path = run(*words, "--json")["path"]
    assert (path["distance"], path["leaders"], len(path["steps"])) == (4, leaders, 4)
    assert "4 swaps in 4 steps" in run(*words)


def test_an_order_from_a_column(run, tmp_path):
    (file := tmp_path / "league.csv").write_text(
        "name,place,x,y\na,3,1,2\nb,=1,2,1\nc,,3,3\nd,=1,4,0"
    )
    words = "agreement", file, "--order-by", "place", "--exclude", "place", "--lower", "all"
    found = run(*words, "--json")
    assert (found["criteria"], found["positions"]) == (["x", "y"], [3, 1, 4, 1])
    printed = run("agreement", ANNE_FILE, "--order-by", "complexity")
    assert "also one of the criteria" in printed
    assert "read again for 'complexity' alone" in printed


@pytest.mark.parametrize("flags", [[], ["--repeated", "first"], ["--shape", "ballots"]])
@pytest.mark.parametrize("times", [1, 1000])
def test_an_election_counts_its_voters(run, tmp_path, flags, times):
    names = "".join(f"# ALTERNATIVE NAME {k}: {name}\n" for k, name in enumerate("ABC", 1))
    lines = f"{18 * times}: 1,2,3\n{times}: 3,2,1\n{times}: 2,3,1"
    (file := tmp_path / "election.soc").write_text(names + lines)
    found = run("optimal", file, *flags, "--json")
    assert (found["orders"], found["value"]) == ([list("ABC")], str(55 * times))


def test_games_by_wins_or_by_margins(run, tmp_path):
    (file := tmp_path / "games.csv").write_text("home,away,FT\nA,B,1-0\nB,A,0-1\nA,B,0-5\nB,A,2-2")
    assert run("optimal", file, "--json")["orders"] == [["A", "B"]]
    assert run("optimal", file, "--margins", "--json")["orders"] == [["B", "A"]]
    assert run("optimal", file, "--rows", "4-", "--json")["orders"] == [["B", "A"]]
    assert "A draw counts for neither" in run("optimal", file)


def test_a_square_of_criteria_is_marked_and_its_weights_count_on_request(run, tmp_path):
    (file := tmp_path / "square.csv").write_text("name,x,y,z\nA,9,7,12\nB,4,2,40\nC,6,5,30")
    assert "Assumed: this square" in run("optimal", file)
    assert "Assumed: this square" not in run("optimal", file, "--shape", "table")
    file.write_text(file.read_text() + "\nWeights,0.1,0.1,0.8")
    assert "--weighted" in run("optimal", file)
    assert run("optimal", file, "--json")["orders"] == [list("ACB")]
    assert run("optimal", file, "--weighted", "--json")["orders"] == [list("BCA")]
