"""`describe`, and the study files that it writes."""

import json
import shlex
import shutil
from pathlib import Path

import pytest

import arrangement as ar
from arrangement.cli.main import COMMANDS, main
from arrangement.profile import describe_criteria
from tests.cases import ROOT
from tests.cli.test_advice import DOUBTFUL, meant

TRIALS = """\
Trial results
arm,relief,relief_se,nausea,cost (min),grade,year
A,0.68,0.03,58/240,410,High,2024
B,0.59,0.02,24/255,350,Low,2024
C,0.55,0.04,21/120,520,Medium,2024
C,0.51,0.05,25/120,500,Medium,2023
Weights,0.4,,0.3,0.2,0.1,
"""
OPTIONS = "--where year=2024 --lower nausea --levels Low,Medium,High --scale nausea=0,0.3"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def study_of(text, options=""):
    Path("data.csv").write_text(text, "utf-8")
    assert main(["describe", "data.csv", "-o", "study.toml", *shlex.split(options)]) == 0
    return Path("study.toml")


def facts(profile):
    return profile, profile.readings, profile.current_weights, describe_criteria(profile)


def test_describe_shows_each_decision_and_its_source(capsys):
    study = study_of(TRIALS, OPTIONS).read_text("utf-8")
    shown = " ".join(capsys.readouterr().out.split())
    for words in (
        "direction higher ASSUMED",
        "direction lower an option",
        "direction lower the file: its heading",
        "weight 0.4 the file: row 7",
        "notation counts the file",
        "scale 0, 0.3 an option",
        "se relief_se the file",
    ):
        assert words in shown
    assert study.count('direction = "higher"  # ASSUMED') == 2


def test_a_study_reads_as_its_options_do_and_assumes_nothing():
    profile = ar.read(study_of(TRIALS, OPTIONS))
    options = {"where": "year=2024", "lower": "nausea", "levels": "Low,Medium,High"}
    assert facts(profile) == facts(ar.read("data.csv", scales="nausea=0,0.3", **options))
    assert profile.assumptions == ()
    assert profile.source.name == "data.csv"


@pytest.mark.parametrize("file", sorted((ROOT / "examples").glob("**/*.csv")), ids=lambda p: p.name)
def test_every_example_has_a_study(file):
    assert main(["describe", str(file), "--missing", "worst", "-o", "study.toml"]) == 0
    exclude = "No." if file.name == "vans.csv" else None
    assert facts(ar.read("study.toml")) == facts(ar.read(file, missing="worst", exclude=exclude))


@pytest.mark.parametrize("case", sorted(DOUBTFUL.keys() - {"many voters"}))
def test_a_doubtful_file_gets_a_study_with_the_likeliest_answers(case):
    study = study_of(DOUBTFUL[case][0])
    assert "# Question: " in study.read_text("utf-8")
    profile = ar.read(study)
    assert (list(profile.items), list(profile.criteria)) == meant(case)


def test_a_study_runs_no_rule():
    study = study_of(TRIALS, OPTIONS)
    text = study.read_text("utf-8").replace('role = "uncertainty"', 'role = "skip"')
    study.write_text(text.replace('direction = "lower"', 'direction = "higher"'), "utf-8")
    Path("data.csv").write_text(TRIALS + "Total,1.82,0.1,103/615,1280,Low,2024\n")
    profile = ar.read(study)
    assert profile.items[-1] == "Total"
    assert {reading.direction for reading in profile.readings} == {"max"}
    assert not describe_criteria(profile)[0].stated.uncertainty


def test_options_overrule_a_study():
    study = study_of(TRIALS, OPTIONS)
    profile = ar.read(study, criteria="cost,relief", lower="relief", normalize="zscore")
    assert [str(reading) for reading in profile.readings] == [
        "rating, lower is better, as z-scores"
    ] * 2
    assert profile.criteria == ("cost (min)", "relief")
    assert ar.read(study, where="year=2023", exclude="grade").items == ("C",)
    assert ar.read(study, items=0).items == ("1", "2", "3")
    added = ar.read(study, criteria="relief,relief_se")
    assert "'relief_se'" in added.assumptions[0]


def test_a_study_finds_its_data_from_where_it_lies():
    Path("paper/data").mkdir(parents=True)
    shutil.copy(ROOT / "examples/anne.csv", "paper/data")
    assert main(["describe", "paper/data/anne.csv", "-o", "paper/study.toml"]) == 0
    assert 'data = "data/anne.csv"' in Path("paper/study.toml").read_text("utf-8")
    shutil.move("paper", "moved")
    assert ar.read("moved/study.toml") == ar.read(ROOT / "examples/anne.csv")


ARGUMENTS = {
    "at": "1,1,1,1",
    "smaa": "--samples 100",
    "path": "--from 1,0,0,0 --to 0,1,0,0",
    "agreement": "--order A,B,C",
    "plot": "--vary relief,nausea,cost -o map.svg",
    "explore": "-o page.html",
    "report": "--samples 100 -o report.html",
    "regions": "--budget cost=800",
}


@pytest.mark.slow
@pytest.mark.parametrize("command", sorted(COMMANDS.keys() - {"census"}))
def test_every_subcommand_takes_a_study(command, capsys):
    study_of(TRIALS, OPTIONS)
    capsys.readouterr()
    status = main([command, "study.toml", *shlex.split(ARGUMENTS.get(command, ""))])
    out, err = capsys.readouterr()
    assert status in ((0, 1) if command == "verify" else (0,)), err
    assert "Assumed:" not in out + err


@pytest.mark.parametrize(
    "old, new, cause",
    [
        ("direction =", "directon =", "'directon'. Did you mean 'direction'?"),
        ("shape =", "shap =", "'shap'. Did you mean 'shape'?"),
        ("data =", "date =", "'date'. Did you mean 'data'?"),
        ('"higher"  #', '"up"  #', 'direction is one of "higher", "lower", not "up"'),
        ('direction = "higher"', "", "Add direction to the column 'relief'"),
        ('kind = "rating"', 'kind = "rank"', "a rank is better if lower"),
        ('se = "relief_se"', 'se = "relief_sd"', "Did you mean 'relief_se'?"),
        ('weight = "0.4"', "weight = -1", "weight is a number of 0 or more"),
        ('header = "2"', "header = [2]", "header takes one text or number"),
        ("study_format = 1", "study_format = 2", "from a later release"),
        ("study_format = 1", "", "lacks a valid 'study_format'"),
        ('"data.csv"', '"gone.csv"', "gone.csv', is not there"),
        ("[table]", "[table", "not valid TOML"),
    ],
)
def test_a_faulty_study_is_refused_with_the_cause(old, new, cause):
    study = study_of(TRIALS, OPTIONS)
    study.write_text(study.read_text("utf-8").replace(old, new, 1), "utf-8")
    with pytest.raises(ar.InputError) as caught:
        ar.read(study)
    assert cause in str(caught.value)


@pytest.mark.parametrize(
    "old, new, cause",
    [
        ("nausea", "sickness", "no longer has 'nausea', and it has 'sickness'"),
        ("year\n", "year,site\n", "it has 'site', which the study does not list"),
        ("Weights", "D,0.6,0.1,9/99,400,Low,2024\nWeights", "skips row 7 as 'Weights'"),
        ("C,0.51,0.05,25/120,500,Medium,2023\n", "", "skips row 7 as 'Weights'"),
    ],
)
def test_changed_data_is_named(old, new, cause):
    study = study_of(TRIALS, OPTIONS)
    Path("data.csv").write_text(TRIALS.replace(old, new))
    with pytest.raises(ar.InputError, match=cause):
        ar.read(study)


def test_odd_names_survive():
    names = ['say "hi"', "a\\b", "x = [1] # no", "größe {0}"]
    header = ",".join('"' + name.replace('"', '""') + '"' for name in names)
    assert ar.read(study_of(f"name,{header}\nA,1.5,7,30,0.2\nB,2.5,4,10,0.9")).criteria == (*names,)


def test_a_study_is_not_written_over_its_input():
    before = study_of(TRIALS, OPTIONS).read_bytes()
    assert main(["describe", "study.toml", "-o", "study.toml"]) == 2
    assert main(["describe", "-", "-o", "study.toml"]) == 2
    assert Path("study.toml").read_bytes() == before


def test_format_1_is_read(capsys):
    assert main(["at", str(ROOT / "tests/cli/study_format_1/study.toml"), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["criteria"] == ["relief", "nausea", "cost (min)", "grade"]
    assert (result["order"], result["weights"][0]) == (["A", "B", "C"], "2/5")


RANKED = "name,x,y\nA,1,2\nB,2,1\nC,3,3\nD,,4\n"


@pytest.mark.parametrize(
    ("more", "rows", "position"),
    [
        ("C,3,3\n", None, 4),
        ("Mean,2,2.5\n", "2-5", 4),
        ("C,4,5\nTotal,10,15\n", "2-6", 5),
    ],
)
def test_copies_and_summaries_do_not_move_an_unranked_item(more, rows, position):
    study = study_of(RANKED + more, "--repeated first")
    profile = ar.read("data.csv", repeated="first", rows=rows)
    assert profile.values[-1][0] == position
    assert facts(ar.read(study)) == facts(profile)


def test_a_row_with_no_name_still_shows_a_ranking():
    text = "name,x,y\nA,4,2\nB,1,3\n,2,4\nC,5,1\nD,3,\n"
    study = study_of(text)
    assert ar.read(study).values == ((4, 2), (1, 3), (5, 1), (3, 5))
    assert facts(ar.read(study)) == facts(ar.read("data.csv", rows="2-3,5-6"))
    Path("data.csv").write_text(text + ",6,6\n")
    with pytest.raises(ar.InputError, match=r"Row 7.*needs a name"):
        ar.read(study)


def test_criteria_that_share_a_name_do_not_bring_repeated_items_back():
    study = study_of("name,x,x\nA,11,25\nB,42,13\nA,37,58\n", "--repeated first")
    assert ar.read(study).items == ("A", "B")


@pytest.mark.parametrize(
    ("first", "rows", "items"),
    [
        ("Type,min,max", "2-3,5-", "134"),
        ("Type,min,max", "3-", "1234"),
        ("Mean,247.50,350.25", None, "1234"),
    ],
)
def test_a_study_numbers_the_items_as_describe_does(first, rows, items, capsys):
    text = f"name,x,y\n{first}\nA,110,251\nB,421,130\nC,369,580\nD,90,440\n"
    study = study_of(text, "--items 0" + (f" --rows {rows}" if rows else ""))
    assert f"items: {', '.join(items)}\n" in capsys.readouterr().out
    assert ar.read(study).items == tuple(items)


def test_a_likeliest_answer_keeps_out_the_rows_that_were_left_out():
    Path("data.csv").write_text("name,x,y\n,80,5\nA,12,29\nB,77,13\nC,49,67\nD,31,40\n")
    with pytest.raises(ar.InputError, match="rows='3,5-6'"):
        ar.read("data.csv", rows="2-3,5-")


def test_a_likeliest_answer_keeps_out_the_rows_of_an_earlier_answer():
    Path("data.csv").write_text("name,x,y\nA,12,29\nTotal,9,9\nB,77,13\n,49,67\nD,31,40\n")
    with pytest.raises(ar.InputError, match=r"(?s)likeliest reading.*rows='2,4,6'"):
        ar.read("data.csv")
