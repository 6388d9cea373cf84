import io
from fractions import Fraction

import pytest

import arrangement as ar
from arrangement import optimal_rankings


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,1.5,0\nb,0.25,0,2\nc,1,0,0\n",
        "team,c,a,b\na,0,-,1.5\nb,2,1/4,x\nc,,1,0\n",
        ";a;b;c\na;;1,5;0\nb;0,25;;2\nc;1;0;\n",
        "a,b,c\na,0,1.5,0\nb,0.25,0,2\nc,1,0,0\n",
        "| |a|b|c|\n|-|-|-|-|\n|a|0|1.5|0|\n|b|0.25|0|2|\n|c|1|0|0|\n",
    ],
)
def test_named_matrices(text):
    best = optimal_rankings(io.StringIO(text))
    assert (best.value, list(best)) == (Fraction(7, 2), [("a", "b", "c")])


@pytest.mark.parametrize(
    ("text", "order"),
    [("0 1 0\n2 0 2\n1 0 0\n", "231"), (",0,1,2\n0,0,1,0\n1,2,0,2\n2,1,0,0\n", "120")],
)
def test_numbers_alone(text, order, tmp_path):
    (tmp_path / "wins.txt").write_text(text)
    assert list(optimal_rankings(tmp_path / "wins.txt")) == [tuple(order)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (",a,b\na,0,\nb,1,0\n", "Row 2, column C.*Write 0"),
        (",a,b\na,0,won\nb,1,0\n", "won"),
        (",a,b,sum\na,0,1,1\nb,1,0,1\n", "only one: 'sum'"),
        (",a,a\na,0,1\na,1,0\n", "named 'a'"),
        ("name,cost,speed\na,1,2\nb,2,1\n", "no pairwise matrix"),
        ("1,2,3\n4,5,6\n", "no pairwise matrix"),
        (",,\n,,\n", "no pairwise matrix"),
    ],
)
def test_faulty_files(text, words):
    with pytest.raises(ar.InputError, match=words):
        optimal_rankings(io.StringIO(text))
