"""What the reader suggests is typed in and run, and must give the reading that was meant."""

import json
import shlex

import pytest

import arrangement as ar
import viz
from arrangement.cli.flags import for_the_command
from arrangement.cli.main import main
from arrangement.remedies import Message, Option, Retry, message_of, parts_of

HEAD, BODY = "van,x,y,z\n", "A,31.5,410,0.8\nB,28.9,350,1.25\nC,44.2,520,0.6\n"
UNIVERSITIES = """\
Rank,University,Year,Teaching,Research,Students,Staff share,Overall
1,Ash,2023,91.5,88.2,"20,965",12%,90.1
1,Ash,2024,92.5,89.2,"21,100",14%,91.0
2,Box,2023,81.5,90.7,"9,400",31%,85.3
2,Box,2024,80.5,91.7,"9,950",<5%,85.9
3,Fir,2023,70.5,62.1,"33,010",22%,66.0
3,Fir,2024,71.5,n/a,"34,020",25%,67.2
4,Gum,2024,66.5,71.9,"12,345",9%,65.4
,World average,2024,50.5,48.0,"15,000",18%,49.9
"""

# Each file, with the items and the criteria that its author meant.
DOUBTFUL = {
    "university": (UNIVERSITIES, "Ash Box Gum", "Teaching,Research,Students,Staff share"),
    "total row": (HEAD + BODY + "Total,104.6,1280,2.65\nWeights,5,3,2", "A B C", "x,y,z"),
    "two rows of weights": (HEAD + BODY + "Weights,5,3,2\nWeights,1,1,2", "A B C", "x,y,z"),
    "signs": (HEAD + "A,3,2,5\nB,2,7,4\nC,6,6,0\nSuunta,-1,1,1", "A B C", "x,y,z"),
    "types as 0 and 1": (HEAD + BODY + "Type,0,1,1", "A B C", "x,y,z"),
    "no name": (HEAD + BODY + ",30.5,400,0.7", "A B C", "x,y,z"),
    "missing": (HEAD + BODY + "D,,300,", "A B C", "x,y,z"),
    "all miss one": (HEAD + "A,,1.5,2.5\nB,7.5,,3.5\nC,8.5,4.5,", "A B C", "x,y,z"),
    "mostly missing": (HEAD + "A,1.5,7.5,\nB,2.5,6.5,\nC,3.5,9.5,4.5", "A B C", "x,y"),
    "range": (HEAD + BODY.replace("410", "400-420"), "A B C", "x,y,z"),
    "copy": (HEAD + BODY + "A,31.5,410,0.8", "A B C", "x,y,z"),
    "namesake": (HEAD + BODY + "A,1.5,2,3", "A_(2) B C A_(5)", "x,y,z"),
    "same heading": ("van,x,x,z\n" + BODY, "A B C", "x (B),x (C),z"),
    "thousands": ('van,x,y\nA,"1,200",17\nB,"3,400",25', "A B", "x,y"),
    "header of numbers": ("van,1,2,3\n" + BODY, "A B C", "1,2,3"),
    "ranks with a slip": ("van,x,y\nA,1,1\nB,2,2\nC,3,3\nD,4,5\nE,5,5", "A B C D E", "x,y"),
    "minutes": ("van,x,y (max),z (min)\n" + BODY, "A B C", "x,y (max),z (min)"),
    "weight or item": (HEAD + "A,3,2,5\nB,2,7,4\nC,6,6,2\nImportance,5,3,3", "A B C", "x,y,z"),
    "count and percent": ("van,x,y\nA,20 (14.7%),1.5\nB,8 (6.2%),2.5", "A B", "x,y"),
    "score and rank": ("van,x,x rank,y\nA,0.9,1,2.5\nB,0.3,3,7.5\nC,0.7,2,1.5", "A B C", "x,y"),
    "a voter a row": ("v,A,B,C\nx,1,2,3\ny,1,3,2\nz,2,1,3\nw,1,2,3", "A B C", "x,y,z,w"),
    "long with no header": (
        "1,x,A,0.9\n1,x,B,0.5\n1,y,A,0.2\n1,y,B,0.8\n2,x,C,0.1\n2,y,C,0.4",
        "A B C",
        "x,y",
    ),
    "spoilt": (HEAD + BODY.replace("350", "#REF!"), "A B C", "x,z"),
    "id": ('van,"Lot, id",x,y\nA,7,1.5,20\nB,3,2.5,10\nC,9,0.5,15', "A B C", "x,y"),
    "large sd": ("van,x,sd,y\nA,1.5,3.5,20\nB,0.5,4.5,10", "A B", "x,y"),
    "words": ("van,x,y\nA,High,Good\nB,Low,Poor\nC,Medium,Excellent", "A B C", "x,y"),
    "mixed words": ("van,x,y,z\nA,1.5,High,yes\nB,2.5,Low,no", "A B", "x,y,z"),
    "metrics": ("metric,A,B,C\nx,1.5,2.5,0.5\ny,70,60,95", "A B C", "x,y"),
    "turned mean": ("criterion,A,B,Mean\nx,1.5,2.5,2\ny,70,60,65", "A B", "x,y"),
    "long years": (
        "name,year,criterion,value\n"
        + "".join(
            f"{name},{year},{c},{k * year % 17}.5\n"
            for year in (2021, 2022)
            for k, (name, c) in enumerate(["Ax", "Bx", "Ay", "By"], 1)
        ),
        "A B",
        "x,y",
    ),
    "long repeat": (
        "name,criterion,value\nA,x,1.5\nB,x,2.5\nA,y,7.5\nB,y,6.5\nA,x,9",
        "A B",
        "x,y",
    ),
    "square JSON": ('{"A": {"x": 1.5, "y": 7}, "B": {"x": 2.5, "y": 4}}', "A B", "x,y"),
    "many voters": (
        "# ALTERNATIVE NAME 1: A\n# ALTERNATIVE NAME 2: B\n30000: 1,2\n9000: 2,1",
        "A B",
        "order 1,order 2",
    ),
}


@pytest.fixture
def save(tmp_path):
    def saved(text):
        path = tmp_path / "my data.csv"
        path.write_text(text, "utf-8")
        return str(path)

    return saved


def meant(case):
    _, items, criteria = DOUBTFUL[case]
    return [item.replace("_", " ") for item in items.split()], criteria.split(",")


@pytest.mark.parametrize("case", DOUBTFUL)
def test_the_suggested_command_line_runs(save, capsys, case):
    assert main(["regions", save(DOUBTFUL[case][0]), "--json"]) == 2
    program, *args = shlex.split(capsys.readouterr().err.splitlines()[-1])
    assert (program, main(args)) == ("arrangement", 0)
    result = json.loads(capsys.readouterr().out)
    assert (result["items"], result["criteria"]) == meant(case)


@pytest.mark.parametrize("case", DOUBTFUL)
def test_each_option_that_an_error_spells_out_can_be_given(save, case):
    path = save(DOUBTFUL[case][0])
    with pytest.raises(ar.ArrangementError) as caught:
        ar.read(path)
    *parts, retry = parts_of(message_of(caught.value))
    assert isinstance(retry, Retry) and str(retry) in str(caught.value)
    settled = {option.keyword: option.value for option in retry.options}
    profile = ar.read(path, **settled)
    assert (list(profile.items), list(profile.criteria)) == meant(case)
    for option in parts:
        if isinstance(option, Option) and option.value is not None:
            alone = len(settled) == 1
            try:
                ar.read(path, **({} if alone else settled) | {option.keyword: option.value})
            except ar.InputError as error:  # it may raise a further doubt, which has its answer
                assert isinstance(parts_of(message_of(error))[-1], Retry), option


def test_all_doubts_come_at_once_and_typed_options_are_kept(save, capsys):
    typed = ["at", save(UNIVERSITIES), "1,1,1", "--exclude=Students", "--missing", "error"]
    assert main(typed) == 2
    lines = capsys.readouterr().err.splitlines()
    assert lines[0] == "error: There are 5 things to settle."
    assert lines[-1].endswith(
        "1,1,1 --exclude Students,Rank,Overall --where Year=2024 --missing drop --ranges middle "
        "--rows 2-8"
    )
    assert main(shlex.split(lines[-1])[1:]) == 0


def test_no_line_is_suggested_if_it_would_not_run(save, capsys):
    assert main(["regions", save("van,x,y\nA,1.5,2\nB,oops,3\nC,2.5,9\nTotal,4,14")]) == 2
    said = capsys.readouterr().err
    assert "'Total'" in said and "'oops'" in said and "arrangement regions" not in said


def test_each_option_that_a_note_offers_can_be_given(save):
    rows = ["A,1.5,7,1:31,2021-03-01,yes,Low", "B,2.5,4,1:19,2020-01-01,no,High"]
    path = save("\n".join(["car,a,b,best lap,since,roof,grip", *rows]))
    offers = [
        part
        for note in ar.read(path).notes
        for part in parts_of(note)
        if isinstance(part, Option) and part.value
    ]
    for offer, name in zip(offers, ["best lap", "since", "roof", "grip"], strict=True):
        assert name in ar.read(path, **{offer.keyword: offer.value}).criteria
        assert main(["regions", path, *shlex.split(for_the_command(offer))]) == 0


def test_too_many_criteria_may_be_too_many_columns(save, capsys, monkeypatch):
    def refuse(*args, **options):
        raise ar.TooLargeError(Message("Too many. Use ", Option("slice"), "."))

    monkeypatch.setattr(ar, "decompose", refuse)
    assert main(["regions", save(HEAD + BODY), "--json"]) == 2
    assert "pick those that are with --criteria" in " ".join(capsys.readouterr().err.split())


WEIGHTED = 'van,a,"b, net",c,d\nA,1.5,7,30,0.2\nB,2.5,4,10,0.9\nC,0.5,9,25,0.4\nWeights,4,3,2,1\n'


def printed(capsys, *args):
    assert main(list(args)) == 0
    return capsys.readouterr().out


@pytest.mark.slow
def test_the_files_weights_are_the_current_ones(save, capsys, tmp_path):
    path = save(WEIGHTED)
    assert printed(capsys, "at", path) == printed(capsys, "at", path, "4,3,2,1")
    assert printed(capsys, "at", path) != printed(capsys, "at", path, "1,1,1,1")
    assert "Fixed: d 1/10." in printed(capsys, "regions", path, "--vary", "a,b, net,c")
    sliced = ar.decompose(ar.read(path), slice=ar.Slice(["a", "c", "d"]))
    assert 10 * sliced.weight_set.fixed["b, net"] == 3
    for command, ending, *more in (("explore", "html"), ("plot", "png", "--dpi", "50")):
        made = []
        for k, typed in enumerate([[], ["--weights", "4,3,2"], ["--weights", "1,1,9"]]):
            file = tmp_path / f"{k}.{ending}"
            printed(capsys, command, path, "--exclude", "d", "-o", str(file), *more, *typed)
            made.append(file.read_bytes())
        assert made[0] == made[1] != made[2]
    pages = (viz.explore(ar.read(path), weights=given).html for given in (None, (4, 3, 2, 1)))
    assert next(pages) == next(pages)
    printed(capsys, "plot", path, "-o", str(file), *more)
    printed(capsys, "plot", path, "--exclude", "d", "--within", "a <= 0.1", "-o", str(file), *more)


@pytest.mark.parametrize("picks", ["B,D,E", "2,4,5", "pri,PAY,5"])
def test_vary_finds_columns_as_criteria_does(save, capsys, picks):
    path = save(WEIGHTED.replace('a,"b, net",c,d', "price,range,payload,faults"))
    assert "Varying: price, payload, faults." in printed(capsys, "regions", path, "--vary", picks)


def test_a_part_of_a_name_comes_before_a_columns_number(save, capsys):
    path = save("name,c1,c2,c3,c4\nA,1,5,3,9\nB,2,4,7,1\nC,8,1,2,4\n")
    assert "Fixed: c1" in printed(capsys, "regions", path, "--vary", "2,3,4")
