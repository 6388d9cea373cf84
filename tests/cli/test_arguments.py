"""A missing or malformed argument is named before the file is read. Here there is no file."""

import shlex

import pytest

from arrangement.cli.main import main

SHARED = {
    "-o out.txt": "End the name with",
    "--vary a,b --weights 1,x": "'x' is not a number",
    "--vary a,b --weights a=1,2": "Name all",
    "--vary a,b --p1 half": "--p1",
    "--p1 0.5": "without --vary",
    "--within cost": "takes a comparison",
}
KINDS = {
    "--top 0": "--top",
    "--samples 0": "at least 1",
    "--samples 9 --seed -1": "at least 0",
    "--grid 0": "at least 1",
    "--max-regions 0": "at least 1",
    "--grid 5 --samples 5": "--grid does not apply",
    "--ordered": "--ordered does not apply",
    "--budget 5": "--budget",
    "--utility a=1,2,3": "MIDPOINT",
    "--utility a --vary a,b": "--vary does not apply",
}
WITH_KINDS = ["regions", "measures", "agreement --as-listed", "path --from A --to B"]
WITH_WEIGHTS = [*WITH_KINDS, "smaa", "verify", "plot -o x.png", "explore -o x.html"]
MISTAKES = {
    **{f"{line} {option}": words for line in WITH_WEIGHTS for option, words in SHARED.items()},
    **{
        f"{line} {option}": words
        for line in [*WITH_KINDS, "plot -o x.png"]
        for option, words in KINDS.items()
    },
    "regions -o nowhere/x.csv": "folder does not exist",
    "plot -o nowhere/x.png": "folder does not exist",
    "regions --weights 1,1,1": "without --vary",
    "regions --dcel": "without a .graphml",
    "regions -o x.graphml --limit 3": "written whole",
    "regions --prior flat": "--prior takes",
    "regions --prior dirichlet:0,1": "positive",
    "at 1,x,1": "'x' is not a number",
    "at 1 -1 1": "negative",
    "at 0,0,0": "all zero",
    "at 1,1 --weights 1,1": "once",
    "at 1,1 --json --limit 3": "--limit does not apply",
    "measures --pair A": "two items",
    "measures --pair A,B --top 2": "with --pair",
    "measures --robust -o x.csv": "End the name with .json",
    "smaa --samples 1": "at least 2",
    "smaa --draws absent.csv": "--draws",
    "smaa --certain --draws x.csv": "with --certain",
    "verify --claims covr": "Did you mean 'cover'",
    "path --from A": "--to",
    "path --from A --to B --straight": "must be weights, such as 6,4,2, not 'A'",
    "path --from 1,-1 --to B": "negative",
    "path --from A --put B": "must be weights, such as 6,4,2, not 'A'",
    "path --from 1,1 --put B --into-top 0": "at least 1",
    "path --from A --to B --in-top C": "T2=3",
    "path --from A --to B --above C": "without --put",
    "agreement": "--order",
    "agreement --as-listed --to 1,-1": "negative",
    "optimal -o x.csv": "End the name with",
    "plot": "-o",
    "plot -o x.png --figure pair": "needs --pair",
    "plot -o x.png --pair A": "two items",
    "plot -o x.png --from A --to B --straight": "must be weights, such as 6,4,2, not 'A'",
    "plot -o x.png --item A --limit 2": "with --item",
    "explore -o x.html --top 0": "at least 1",
}


@pytest.mark.parametrize("line", MISTAKES)
def test_it_is_named_before_the_file_is_read(line, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command, *options = shlex.split(line)
    try:
        status = main([command, "no-such-file.csv", *options])
    except SystemExit as stop:
        status = stop.code
    said = " ".join(capsys.readouterr().err.split())
    assert status == 2 and MISTAKES[line] in said and "no-such-file" not in said
