import csv
import json
import os

import numpy as np
import pytest

import arrangement as ar
from arrangement.cli.main import main

# The thrombolysis example of the R package smaa and of ADDIS, as events out of a total.
TRIAL = """treatment,proximal,distal,bleeding
Heparin,20/136,40/136,1/136
=Enoxaparin,8/129,32/129,5/129
"""
SCALES = ["--scale", "proximal=0,0.25", "--scale", "distal=0.15,0.4", "--scale", "bleeding=0,0.1"]
PLAIN = "name,x,y\nA,1.5,2.5\nB,2.5,1.5\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(command, table, *options, status=0, **files):
        for name, text in {"table": table, **files}.items():
            (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        assert main([command, "table.csv", "--lower", "all", *options]) == status
        return capsys.readouterr()

    return run


def test_events_out_of_a_total_give_the_published_chance(run):
    within = "--within", "proximal >= bleeding >= distal"
    found = json.loads(run("smaa", TRIAL, *SCALES, *within, "--json").out)
    assert (found["kind"], found["is_estimate"]) == ("smaa", True)
    assert found["position_shares"][0][0] == pytest.approx(0.135, abs=0.004)
    assert found["assumptions"]["distal"] == "Beta(events, total - events)"
    text = run("smaa", TRIAL, *SCALES, *within, "--certain", "--samples", "500").out
    assert "not seen" in text and "bleeding: certain" in text and "0.15 to 0.4" in text


def test_the_csv_holds_the_errors_and_the_assumptions_and_no_formula(run):
    found = json.loads(run("smaa", TRIAL, "--samples", "500", "--json").out)
    run("smaa", TRIAL, "--samples", "500", "-o", "out.csv")
    with open("out.csv", encoding="utf-8") as file:
        rows = {(row["measure"], row["item"], row["other"]): row for row in csv.DictReader(file)}
    row = rows["position_shares", "'=Enoxaparin", "1"]
    assert float(row["estimate"]) == found["position_shares"][1][0]
    assert float(row["standard error"]) == found["position_errors"][1][0]
    assert rows["assumptions", "", "distal"]["assumed"].startswith("Beta")


def test_both_shapes_of_draws_give_what_the_array_gives(run):
    draws = np.random.default_rng(0).normal(2, 1, (30, 2, 2)).round(3)
    cells = [(d, i, j) for j in (1, 0) for i in (1, 0) for d in range(30)]
    long = "value,criterion,arm,draw\n" + "".join(
        f"{draws[d, i, j]},{'xy'[j]},{'AB'[i]},{d}\n" for d, i, j in cells
    )
    wide = "draw;arm;Y;x\n0;Z;1;1\n" + "".join(
        f"{d};{'AB'[i]};{draws[d, i, 1]};{draws[d, i, 0]}\n".replace(".", ",")
        for d, i, j in cells
        if j
    )
    for text in long, wide:
        printed = run("smaa", PLAIN, "--draws", "d.csv", "--samples", "900", "--json", d=text)
        expected = ar.smaa(ar.read("table.csv", lower="all"), uncertainty=draws, samples=900)
        assert json.loads(printed.out)["position_shares"] == expected.position_shares.tolist()
    assert "Skipped the draws of 'Z'" in printed.err


@pytest.mark.parametrize(
    ("draws", "words"),
    [
        ("arm,x\nA,1\n", "a column 'draw'"),
        ("draw,arm,x\n1,A,1\n1,B,1\n2,A,1\n", "Draw 2 has 0 values of 'x' for 'B'"),
        ("draw,arm,x\n1,A,1\n1,A,2\n", "Draw 1 has 2 values"),
        ("draw,arm,x\n1,A,1\n1,B,\n", "Row 3, column C"),
        ("draw,arm,x\n1,P,1\n", "names the items"),
    ],
)
def test_faulty_draws_are_named(run, draws, words):
    assert words in run("smaa", PLAIN, "--draws", "d.csv", status=2, d=draws).err


def test_a_survey_is_a_prior_for_both_commands_and_is_never_overwritten(run):
    survey = "patient,y,x\nP1,30,70\nP2,10,90\nP3,80,20\nP4,40,60\n"
    found = json.loads(run("regions", PLAIN, "--prior", "s.csv", "--json", s=survey).out)
    assert [(r["order"][0], r["share"]) for r in found["regions"]] == [("A", 0.75), ("B", 0.25)]
    printed = run("smaa", PLAIN, "--prior", "s.csv", "--within", "x >= 0.6", "--json")
    assert json.loads(printed.out)["position_shares"][0] == [1, 0]
    assert "Left out 1 of the 4" in printed.err
    assert "is the input" in run("smaa", PLAIN, "--prior", "s.csv", "-o", "s.csv", status=2).err


@pytest.mark.parametrize("flag", ["--prior", "--draws"])
@pytest.mark.parametrize(("given", "output"), [("s.csv", "~/s.csv"), ("~/s.csv", "s.csv")])
def test_an_input_is_not_overwritten_by_way_of_a_tilde(run, monkeypatch, flag, given, output):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, os.getcwd())
    printed = run("smaa", PLAIN, flag, given, "-o", output, status=2, s="y,x\n30,70\n")
    assert "is the input" in printed.err


def test_a_dirichlet_is_typed_in_order_or_by_name(run):
    for prior in "dirichlet:2,1", "Dirichlet(y=1,x=2)":
        found = json.loads(run("regions", PLAIN, "--prior", prior, "--json").out)
        assert found["regions"][0]["order"] == ["A", "B"]
        assert found["regions"][0]["share"] == pytest.approx(0.75, abs=0.005)
    for prior in "dirichlet:0,1", "dirichlet:1", "flat":
        assert "error" in run("smaa", PLAIN, "--prior", prior, status=2).err


@pytest.mark.parametrize("how", [(), ("--straight",)])
def test_a_path_gives_each_leader_its_chance(run, how):
    ends = "--from", "1,1,0", "--to", "0,0,1", "--chances", "--samples", "900", "--seed", "4", *how
    found = json.loads(run("path", TRIAL, *ends, "--json").out)
    result = ar.smaa(ar.read("table.csv", lower="all"), samples=900, seed=4)
    (stop,) = found["leader_chances"]["steps"]
    assert found["leader_chances"]["weights"] == [[0.5, 0.5, 0], [0, 0, 1]]
    assert (stop["chance"], stop["error"]) == result.chances_at((0, 0, 1))["Heparin"]
    assert "really is best" in run("path", TRIAL, *ends).out
    assert "gives no uncertainty" in run("path", PLAIN, *ends, status=2).err


def test_a_path_to_a_treatment_names_its_twin(run):
    table = "drug,x,y\nOld,1,5\nGeneric,1,5\nNew,5,1\n"
    printed = run("path", table, "--from", "New", "--to", "Generic").out
    assert "Old, Generic tie at all weights, and Old stands for them." in printed


@pytest.mark.parametrize("more", [(), ("--from", "1,1,0", "--to", "0,0,1")])
@pytest.mark.slow
def test_plot_draws_the_chances(run, tmp_path, more):
    run("plot", TRIAL, "--chances", "--samples", "2000", *more, "-o", "out.svg")
    assert "Estimated from 2,000 draws" in (tmp_path / "out.svg").read_text("utf-8")


@pytest.mark.parametrize("is_long", [False, True])
def test_the_means_of_draws_serve_as_estimates(tmp_path, capsys, is_long):
    rows = [(1, "P", 0.5, 30), (1, "Q", 0.4, 10), (2, "P", 0.8, 20), (2, "Q", 0.7, 25)]
    lines = ["draw,item,effect,cost", *(",".join(map(str, row)) for row in rows)]
    if is_long:
        lines = ["draw,item,criterion,value"]
        lines += [f"{n},{item},effect,{x}\n{n},{item},cost,{y}" for n, item, x, y in rows]
    draws, means = tmp_path / "draws.csv", tmp_path / "means.csv"
    draws.write_text("\n".join(lines))
    means.write_text("item,effect,cost\nP,0.65,25\nQ,0.55,17.5")
    printed = []
    for file in (draws, means):
        options = "--draws", str(draws), "--lower", "cost", "--samples", "500"
        assert main(["smaa", str(file), *options]) == 0
        printed.append(capsys.readouterr().out)
    assert printed[0] == printed[1] and "0.55 to 0.65" in printed[0]


def test_the_chances_at_one_patients_weights(run):
    """At these weights, A's score less B's is normal, with mean -0.5 and deviation 0.75."""
    table = "name,x,y\nA,1 ± 1,2\nB,2,1\n"
    options = "--weights", "3,1", "--normalize", "none"
    found = json.loads(run("smaa", table, *options, "--json").out)
    assert found["position_shares"][0][0] == pytest.approx(0.7475, abs=0.005)
    assert found["prior"] == "the weights (3/4, 1/4)"
    at = json.loads(run("at", table, *options, "--chances", "--json").out)
    assert (at["order"], at["chances"]["position_shares"]) == (["A", "B"], found["position_shares"])
    for command in ["smaa"], ["at", "--chances"]:
        text = run(command[0], table, *options, *command[1:]).out
        assert "Likeliest to be first: A (74." in text and "central" not in text


def test_a_weight_may_be_smaller_than_any_float(run):
    assert "Likeliest to be first: Heparin" in run("at", TRIAL, "1e-400,0,1", "--chances").out


def test_weights_on_a_tie_divide_it(run):
    options = "--weights", "2/3,1/3", "--normalize", "none", "--samples", "10", "--json"
    found = json.loads(run("smaa", "name,x,y\nA,0,2\nB,1,0\n", *options).out)
    assert found["position_shares"] == [[0.5, 0.5]] * 2


@pytest.mark.parametrize(
    ("table", "line", "message"),
    [
        (PLAIN, ["at", "1,1", "--chances"], "no uncertainty"),
        (TRIAL, ["at", "1,1,1", "--seed", "1"], "without --chances"),
        (TRIAL, ["smaa", "--weights", "1,1,1", "--prior", "dirichlet:1,1,1"], "with --weights"),
        (TRIAL, ["smaa", "--weights", "1,0,0", "--within", "proximal <= 0.5"], "break the"),
    ],
)
def test_chances_that_cannot_be_given_at_some_weights_are_refused(run, table, line, message):
    assert message in run(line[0], table, *line[1:], status=2).err
