import json
from fractions import Fraction as F

import pytest

from arrangement.cli.main import main

TRIAL = "drug,response,major bleeding,year\nA,62%,1.1%,x\nB,48%,1.0%,y\n"


@pytest.mark.parametrize(
    "scales",
    [
        {"bleed": (0, 0.1), "B": (0, 1)},
        ["bleed=0,10%", "response=0..1"],
        ["3=0:1,0.1:0", "response=0:1"],
    ],
)
def test_ways_to_give_scales(read_file, scales):
    profile = read_file(TRIAL, lower="bleed", scales=scales)
    assert profile.values == ((F(38, 100), F(11, 100)), (F(52, 100), F(10, 100)))


def test_ranks_beside_a_scale_do_not_outweigh_it(read_file):
    profile = read_file("name,a,b\nX,1,3\nY,2,2\nZ,3,1", scales="a=1,5")
    assert profile.values == ((0, 1), (0.25, 0.5), (0.5, 0))


@pytest.mark.parametrize(
    ("scales", "message"),
    [
        ("bleed", "--scale takes COLUMN=LOW,HIGH"),
        ("bleed=0,0,1", "--scale takes COLUMN=LOW,HIGH"),
        (3, "--scale takes COLUMN=LOW,HIGH"),
        ("bleed=0,much", "not a number"),
        ("year=0,1", "not a criterion"),
        ("price=0,1", "no column 'price'"),
        (["bleed=0,1", "major=0,2"], "twice"),
    ],
)
def test_bad_scales(refusal, scales, message):
    assert message in refusal(TRIAL, scales=scales)


def test_from_the_command(tmp_path, capsys):
    (tmp_path / "trial.csv").write_text(TRIAL)
    command = ["measures", str(tmp_path / "trial.csv"), "--lower=bleed", "--pair=A,B", "--json"]
    assert main([*command, "--scale", "bleed=0,0.1", "--normalize", "max"]) == 0
    printed = capsys.readouterr()
    lead = F(14, 62)
    assert F(json.loads(printed.out)["shares"][0]) == lead / (lead + F(1, 100))
    assert "major bleeding: lower is better; 0 to 0.1, fixed" in printed.err
