"""Terms, summaries and pastes in forms that no list of names foresees."""

import json
import random
from fractions import Fraction

import pytest

from arrangement import Profile
from arrangement.support.facade import internal_of

CRITERIA = ["price", "grade", "life"]
TENTS = {
    "Ash": [200, 7.5, 31],
    "Box": [340, 9.1, 44],
    "Elm": [150, 6.2, 52],
    "Fir": [410, 8.4, 27],
    "Oak": [275, 5.9, 38],
}
HEADER = "tent,price,grade,life\n"
BODY = "".join(",".join(map(str, [name, *own])) + "\n" for name, own in TENTS.items())
MEANT = Profile.from_ratings(
    list(TENTS.values()), ["min", "max", "max"], items=TENTS, criteria=CRITERIA
)


def turned(text):
    return "\n".join(map(",".join, zip(*(line.split(",") for line in text.splitlines()))))


@pytest.mark.parametrize(
    "row",
    [
        "Tipo,Costo,Beneficio,Beneficio",
        "Sens,Minimiser,Maximiser,Maximiser",
        "Ziel,minimieren,maximieren,maximieren",
        "maximize,FALSE,TRUE,TRUE",
        "is_cost,1,0,0",
        "Lower is better?,yes,no,no",
    ],
)
def test_directions_in_a_row_or_a_column(read_file, row):
    assert read_file(f"{HEADER}{row}\n{BODY}") == MEANT
    assert read_file(HEADER + BODY + row) == MEANT
    assert read_file(turned(HEADER + BODY + row), shape="transposed") == MEANT


def test_a_flag_in_a_long_table(read_file):
    rows = [
        f"{name},{criterion},{value},{criterion != 'price'}"
        for name, own in TENTS.items()
        for criterion, value in zip(CRITERIA, own)
    ]
    assert read_file("\n".join(["name,metric,value,higher_is_better", *rows])) == MEANT


def test_unknown_words_for_directions_get_no_line_that_ignores_them(refusal):
    message = refusal(HEADER + BODY + "Suunta,haitta,etu,etu")
    assert "--rows 2-6. If the words are directions, also give --lower" in message
    assert "likeliest" not in message


def test_a_named_row_of_units(read_file):
    assert read_file(f"{HEADER}unit,EUR,marks,winters\ngoal,min,max,max\n{BODY}") == MEANT


@pytest.mark.parametrize(
    "terms",
    [
        {"is_benefit": [False, True, True]},
        {"benefit": [False, True, True]},
        {"minimize": {"price": True, "grade": False}},
        {"cost_criteria": ["price"]},
        {"minimize": ["price"], "maximize": ["grade", "life"]},
        {"criteria": [{"name": name, "maximize": name != "price"} for name in CRITERIA]},
    ],
)
def test_directions_in_json(read_file, terms):
    matrix = {"alternatives": list(TENTS), "criteria": CRITERIA, "matrix": list(TENTS.values())}
    assert read_file(json.dumps(matrix | terms)) == MEANT


@pytest.mark.parametrize(
    "rows",
    [
        "Jakaja,649.4,16.82,88.18",
        "Paino,2,3,1\nSuunta,min,max,max",
        "Suunta,-1,1,1\nw,2,1,1",
        "Paino,50,30,20",
    ],
)
def test_rows_told_by_their_values(refusal, rows):
    assert "rather than an item" in refusal(HEADER + BODY + rows)


def test_a_total_under_thousands_of_rows(read_file, refusal):
    draw = random.Random(1).randrange
    values = [(draw(1000), draw(1000)) for _ in range(2500)]
    text = "shop,x,y\n" + "".join(f"s{k},{x},{y}\n" for k, (x, y) in enumerate(values))
    x, y = map(sum, zip(*values))
    assert "--rows 2-2501" in refusal(f"{text}Razem,{x},{y}")
    assert len(read_file(f"{text}Giant,{x // 2},{y // 3}").items) == 2501


@pytest.mark.parametrize(
    "rows",
    [
        "30,50 30,10 90,30 70,20 10,90",
        "56,13 63,88 9,72 68,14 65,75 99,1",
        "5,6 5,5 6,5 7,1 1,0",
        "80,20 70,70 50,50 40,90 40,90",
    ],
)
def test_whole_numbers_that_sum_to_100_or_1_by_chance(read_file, rows):
    lines = [f"item{k},{row}" for k, row in enumerate(rows.split())]
    assert len(read_file("\n".join(["name,x,y", *lines])).items) == len(lines)


@pytest.mark.parametrize(
    "text", ["Benchmark,A,B\nsums,61,72\nmaps,55,48", "Test,A,B\nsums ↑,61,72\nslips ↓,55,48"]
)
def test_rows_that_may_be_benchmarks(refusal, text):
    assert "--shape transposed" in refusal(text)


TABULAR = r"""\begin{tabular}{lrrr}
\toprule
tent & price $\downarrow$ & grade & life \\ \hline
% Old & 1 & 2 & 3 \\
Ash~\cite{ash} & 200 & $7.5_{\pm 0.1}$ & 31 \\
Box$^\dagger$ & 340 & $\mathbf{9.1} \pm 0.2$ & 44 \\
Elm & \textbf{150} & 6.2 $\pm$ 0.3 & 52 \\ % cheapest
Fir & {\bf 410} & 8.4 & 27 \\
Oak & 275 & 5.9 & 38
\end{tabular}
"""


def test_a_latex_table(read_file, refusal):
    names = ["price ↓", "grade", "life"]
    assert read_file(TABULAR) == Profile.from_ratings(
        list(TENTS.values()), ["min", "max", "max"], items=TENTS, criteria=names
    )
    assert "one plain table" in refusal(TABULAR.replace("8.4 & 27", r"\multicolumn{2}{c}{8}"))
    assert "one plain table" in refusal(TABULAR + TABULAR)


@pytest.mark.parametrize("names", ["events,total", "rash_events,rash_n", "responders,N"])
def test_events_beside_their_totals(read_file, names):
    text = f"arm,{names},cost\nA,12,100,55\nB,20,250,70\nC,9,60,31"
    events, total = names.split(",")
    profile = read_file(text, lower=events, normalize="none")
    rates = [[Fraction(12, 100), 55], [Fraction(20, 250), 70], [Fraction(9, 60), 31]]
    assert profile == Profile.from_ratings(
        rates, ["min", "max"], items=["A", "B", "C"], criteria=[events, "cost"], normalize="none"
    )
    assert internal_of(profile).stated[0].uncertainty["B"].counts == (20, 250)
    assert read_file(text, criteria=names).criteria == (events, total)
    assert read_file(text, higher=total).criteria == (events, total, "cost")
    assert len(read_file(text.replace("12,100", "120,100")).criteria) == 3


def test_words_that_only_look_like_directions(read_file):
    orders = {"cost": ["Ash", "Elm", "Oak"], "grade": [["Ash", "Oak"], ["Elm"]]}
    assert read_file(json.dumps(orders)).criteria == ("cost", "grade")
    text = "name,role,x,y\nAsh,Beneficiary,14,52\nElm,Beneficiary,33,41"
    assert read_file(text).items == ("Ash", "Elm")
