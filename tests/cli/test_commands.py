import json
import os
import re
import signal
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

from arrangement.cli.main import COMMANDS, main
from arrangement.regions.kinds import full
from arrangement.support.words import percent
from tests.cases import ANNE_FILE, FOUR_CRITERIA, random_ranks


@pytest.fixture
def run(capsys):
    def run(command, *options, file=ANNE_FILE, status=0):
        assert main([command, *([str(file)] if file else []), *map(str, options)]) == status
        return capsys.readouterr()

    return run


@pytest.fixture
def ask(run):
    return lambda *args, **options: json.loads(run(*args, "--json", **options).out)


@pytest.fixture
def saved(tmp_path):
    def save(table, names=None):
        header = ",".join(["name", *(f"c{j}" for j in range(len(table[0])))])
        names = names or [f"item {i}" for i in range(len(table))]
        rows = (",".join([name, *map(str, row)]) for name, row in zip(names, table))
        (tmp_path / "table.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
        return tmp_path / "table.csv"

    return save


def test_regions(run, ask):
    printed = run("regions", "--limit", 2)
    assert printed.out.startswith("7 rankings") and "5 more regions, with 55%" in printed.out
    assert "1/4  T1 > T2 > T3 > T5 > T4" in printed.out and "complexity" in printed.err
    found = ask("regions", "--limit", 2)
    assert (found["format"], found["count"]) == (1, 7)
    assert [region["share"] for region in found["regions"]] == ["1/4", "1/5"]


@pytest.mark.parametrize(
    ("options", "kind", "count", "words"),
    [
        (["--top", 1], "top", 2, "2 possible winners"),
        (["--top", 2, "--ordered"], "top", 4, "top-2 order"),
        (["--item", "t3"], "item", 3, "T3 in position 3"),
        (["--samples", "1e4", "--seed", 1], "estimate", 7, "at least 7"),
        (["--grid", 40], "estimate", 7, "estimated share"),
        (["--utility", "quality"], "nonlinear", 7, "29.84%"),
        (
            ["--utility", "quality=0.5,10", "--utility", "comp", "--samples", 9000],
            "estimate",
            7,
            "Estimate",
        ),
        (["--within", "quality of life <= 0.2"], "full", 2, "weights with: quality of life <= 0.2"),
        (["--vary", "comp,eff", "--weights", "1,1,0"], "full", 2, "Fixed: quality of life 0"),
        (["--budget", "complexity=5"], "grouped", 4, "55%"),
    ],
)
def test_every_kind_can_be_reached(run, ask, options, kind, count, words):
    found = ask("regions", *options)
    assert (found["decomposition"], found["count"]) == (kind, count)
    assert words in run("regions", *options).out
    assert ask("measures", *options)["rankability"]["rankings"] == count
    assert "entropy" in run("measures", *options).out


@pytest.mark.parametrize(
    "weights",
    [
        ["6,4,2"],
        [6, 4, 2],
        ["6,", "4,", "2"],
        ["--weights", "1/2, 1/3, 1/6"],
        ["quality=2,COMP=6,eff=4"],
    ],
)
def test_at_takes_weights_as_people_type_them(ask, weights):
    found = ask("at", *weights)
    assert (found["weights"], found["scores"][0]) == (["1/2", "1/3", "1/6"], "7/6")
    assert found["robustness"]["pairs"] == [["T4", "T5"]]


def test_at_shows_ties(run, ask):
    assert "Tied: T2 = T3" in run("at", "50%,50%,0").out
    assert ask("at", "1,1,0")["ties"] == [["T2", "T3"]]


@pytest.mark.slow
def test_measures(run, ask, saved, monkeypatch):
    found = ask("measures", "--exact")
    assert (
        found["pairwise_frequencies"][0][4] == "6/7" and found["expected_positions"][0] == "26/25"
    )
    assert ask("measures", "--pair", "T2,T3")["shares"] == ["3/4", "1/4"]
    assert "T2 is above T3 at 75%" in run("measures", "--pair", "T2,T3").out
    assert ask("measures", "--robust")["regions"][-1]["weights"] == ["0", "0", "1"]
    assert "(0, 0, 1)" in run("measures", "--robust", "--top", 1).out
    monkeypatch.setattr("arrangement.cli.options.scope.SAMPLES", 300)
    printed = run("measures", "--max-regions", 50, file=saved(random_ranks(8, 4)))
    assert "expected ranking" in printed.out.lower() and "sampled" in printed.err


def test_the_exit_status_of_verify(run, saved, monkeypatch):
    assert "refuted" not in run("verify").out
    file = saved([[1, 1, 3], [2, 2, 2], [3, 3, 1]])
    assert "3 pairs swap at once" in run("verify", file=file, status=1).out
    run("verify", "--claims", "edge_swaps,cover", file=file)
    assert "32 rankings" in run("verify", file=saved(FOUR_CRITERIA), status=1).out
    pairs = full.affordable_pairs
    monkeypatch.setattr(full, "affordable_pairs", lambda *args: pairs(*args)[:, 1:])
    assert "BROKEN" in run("verify", status=3).out


def test_paths(run, ask):
    ends = "--from", "T1>T3>T2>T4>T5", "--to", "0,0,1"
    found = ask("path", *ends, "--count")
    assert (found["distance"], found["leaders"], found["shortest_paths"]) == (5, ["T1", "T5"], "2")
    assert found["steps"][-1]["swaps"] == [["T5", "T1"]]
    assert ask("path", *ends, "--safest")["steps"][0]["share"] == "1/5"
    assert "Leading: T1, then T5" in run("path", *ends, "--in-top", "T1=2").out
    assert "T5 is never first" in run("path", *ends, "--never-first", "T5", status=1).err
    assert ask("path", "--from", "1,0,0", "--to", "0,0,1", "--straight")["breakpoints"][0] == "1/5"
    assert "T1, T5" in run("path", "--from", "1,0,0", "--to", "0,0,1", "--top", 2).out
    assert ask("path", "--from", "1,1,1", "--put", "T5")["weights"] == ["1/10", "1/10", "4/5"]
    assert "already" in run("path", "--from", "1,1,1", "--put", "T5", "--above", "T4").out
    assert (
        "No weights" in run("path", "--from", "1,1,1", "--put", "T4", "--into-top", 3, status=1).err
    )


def test_census(run, ask):
    assert ask("census", 3, file=None)["failures"]["one_swap"] == 3
    assert "Estimate from a random 5 profiles" in run("census", 9, "--samples", 5, file=None).out


def test_files(run, tmp_path):
    run("regions", "-o", tmp_path / "regions.csv")
    assert len((tmp_path / "regions.csv").read_text().splitlines()) == 8
    run("regions", "--dcel", "-o", tmp_path / "dcel.graphml")
    assert len(nx.read_graphml(tmp_path / "dcel.graphml")) == 12


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["regions", "-o", ANNE_FILE], "is the input file"),
        (["regions", "-o", "x.png"], "End the name with"),
        (["regions", "--ordered"], "--ordered does not apply"),
        (["regions", "--top", 2, "--samples", 5], "--samples does not apply"),
        (["regions", "--seed", 0], "--seed does not apply"),
        (["regions", "--weights", "1,1,1"], "without --vary"),
        (["regions", "--top", 0], "at least 1"),
        (["regions", "--item", "T"], "no item"),
        (["regions", "--max-regions", 3], "estimated 7 regions"),
        (["regions", "--budget", "5"], "price=1000"),
        (["at"], "Give the weights"),
        (["at", "1,1"], "Expected 3"),
        (["at", 1, -1, 1], "negative"),
        (["at", "0,0,0"], "all zero"),
        (["at", "1,nan,1"], "finite"),
        (["at", "complexity=1,2,3"], "Name all"),
        (["at", "t=1"], "more than one criterion"),
        (["at", "complexty=1"], "Did you mean 'complexity'"),
        (["measures", "--pair", "T1"], "two items"),
        (["path", "--from", "T5>T4>T3>T2>T1", "--to", 0], "has no region"),
        (["path", "--from", "", "--to", "T1"], "is empty"),
        (["regions", "--utility", "complexity=1e400"], "MIDPOINT,STEEPNESS"),
        (["path", "--from", 0, "--to", 1, "--in-top", "T1"], "T2=3"),
    ],
)
def test_bad_options_get_a_message(run, args, message):
    printed = run(*args, status=2)
    assert message in printed.err and not printed.out


def test_names_cannot_steer_the_terminal(run, saved):
    file = saved([[1, 1, 2], [2, 2, 1]], ["[red]a\x1b[2J", "b"])
    for args in (["regions"], ["at", "1,1,1"], ["measures"], ["path", "--from", 0, "--to", 1]):
        printed = run(*args, file=file)
        assert "\x1b" not in printed.out + printed.err and "[red]a" in printed.out


@pytest.mark.parametrize(
    "line",
    ["regions", "at 1,2,3", "measures", "smaa --samples 50", "agreement --as-listed", "optimal"],
)
def test_a_limit_of_0_lists_nothing_and_says_so(run, line):
    printed = run(*line.split(), "--limit", 0)
    assert "--limit lists" in " ".join(printed.out.split()) and not re.search(
        r"(?i)\bnan\b", "".join(printed)
    )


def test_a_share_never_rounds_to_all_or_nothing():
    assert list(map(percent, [1, 0.9999999, 1e-12, 0])) == ["100%", ">99.99%", "<0.0000001%", "0%"]


@pytest.mark.parametrize("command", COMMANDS)
def test_help(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert f"usage: arrangement {command}" in capsys.readouterr().out


@pytest.mark.slow
def test_the_main_job_imports_no_heavy_library():
    program = (
        "import sys; from arrangement.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", program, "regions", ANNE_FILE], text=True
    )
    heavy = {"scipy", "networkx", "matplotlib", "pandas", "viz", "numpy.ma"}
    assert not heavy & set(printed.split())


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
@pytest.mark.slow
def test_long_work_shows_progress_and_stops_cleanly(saved):
    file = saved(np.random.default_rng(0).integers(1000, size=(25, 4)))
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "arrangement", "regions", file]
    with subprocess.Popen(
        command,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        while b"Cutting regions" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        while b"Stopped." not in shown:
            shown += os.read(screen, 4096)
    os.close(screen)
    assert process.returncode == 130 and b"Traceback" not in shown


@pytest.mark.parametrize("twins", [("A,1,2,9", "B,1,2,4"), ("B,1,2,4", "A,1,2,9")])
def test_a_budget_buys_the_cheaper_of_identical_items(twins, tmp_path, capsys):
    file = tmp_path / "twins.csv"
    file.write_text("\n".join(["item,x,y,price", *twins, "C,2,1,6"]))
    options = "--criteria", "x,y", "--lower", "all", "--budget", "price=6", "--json"
    assert main(["regions", str(file), *options]) == 0
    printed = capsys.readouterr()
    assert sorted(group["value"] for group in json.loads(printed.out)["regions"]) == [["B"], ["C"]]
    assert "cheapest is bought first" in printed.err


@pytest.mark.parametrize("name", ["=x", "k=-1", "2020-01"])
def test_an_item_that_looks_like_weights_can_end_a_path(name, tmp_path, capsys):
    file = tmp_path / "data.csv"
    file.write_text(f"item,a,b\nfirst=y,1,3\n{name},3,1\nlast,4,4\n")
    for end in (name, f"{name} first", f"{name}>first=y>last"):
        main(["path", str(file), "--lower", "all", "--from", "first=y", "--to", end])
        assert capsys.readouterr().out.startswith(("1 swap", "1 change of leader"))
