"""Directions, weights and summaries, wherever authors put them."""

import json
import random
from fractions import Fraction

import pytest

from arrangement import Profile

HEADER = "van,price,range,payload"
VANS = {
    "Ash": [31200, 317, 905],
    "Box": [27450, 262, 1130],
    "Fir": [36900, 404, 951],
    "Gum": [29075, 293, 818],
}
ROWS = [",".join(map(str, [name, *values])) for name, values in VANS.items()]
CRITERIA = ["price", "range", "payload"]
MEANT = Profile.from_ratings(
    list(VANS.values()), ["min", "max", "max"], items=VANS, criteria=CRITERIA
)
WEIGHTS = (Fraction(1, 2), Fraction(3, 10), Fraction(1, 5))


def placed(place, *extra):
    lines = {
        "above": [*extra, HEADER, *ROWS],
        "first": [HEADER, *extra, *ROWS],
        "last": [HEADER, *ROWS, *extra],
        "apart": [HEADER, *ROWS, "", *extra],
    }
    return "\n".join(lines[place])


def turned(text):
    return "\n".join(map(",".join, zip(*(line.split(",") for line in text.splitlines()))))


anywhere = pytest.mark.parametrize("place", ["above", "first", "last", "apart"])


@anywhere
@pytest.mark.parametrize(
    "row",
    [
        "Type,-1,1,1",
        "Kierunek,-1,+1,+1",
        ",-1.0,1.0,1.0",
        ",min,max,max",
        "Objective,Minimize,Maximize,Maximize",
        "kind,cost,benefit,benefit",
        ",Non-beneficial,Beneficial,Beneficial",
        "Impact,-,+,+",
        ",−,+,+",
        "Criteria type,C,B,B",
        ",↓,↑,↑",
        ",lower is better,higher is better,higher is better",
    ],
)
def test_a_row_of_directions(read_file, place, row):
    profile = read_file(placed(place, row))
    assert profile == MEANT
    assert any("lower is better for 'price'" in note for note in profile.notes)


@anywhere
@pytest.mark.parametrize(
    "row",
    [
        "Weights,0.5,0.3,0.2",
        "Weightage,50%,30%,20%",
        "Importance,5,3,2",
        "Wj,.5,.3,.2",
        "w_j,1/2,3/10,1/5",
        "Gewicht,50,30,20",
        "Criteria weights (AHP):,0.50,0.30,0.20",
        ",0.5,0.3,0.2",
        "w,0.5,0.3,0.2",
        "Painot,0.5,0.3,0.2",
    ],
)
def test_a_row_of_weights(read_file, place, row):
    profile = read_file(placed(place, row, ",min,max,max"))
    assert (profile, profile.current_weights) == (MEANT, WEIGHTS)


def test_options_overrule_the_file_and_weights_follow_the_criteria(read_file):
    text = placed("last", "Weight,0.5,0.3,0.2", "Type,-1,1,1")
    profile = read_file(text, criteria="payload,price", higher="price", lower="payload")
    assert [reading.direction for reading in profile.readings] == ["min", "max"]
    assert profile.current_weights == (Fraction(2, 7), Fraction(5, 7))
    assert read_file(text, rows="2-5", lower="price").current_weights is None
    partial = read_file(placed("last", "Weights,0.6,0.4,"))
    assert partial.current_weights is None and "'payload' has none" in partial.notes[-1]


@pytest.mark.parametrize(
    "corner, extra",
    [
        ("Criterion", ["Weight,0.5,0.3,0.2", "Direction,min,max,max"]),
        ("aspect", ["Type,cost,benefit,benefit", "Importance,5,3,2"]),
        ("", ["weight,50,30,20", "sense,-1,1,1", "unit,EUR,km,kg"]),
    ],
)
@pytest.mark.parametrize("place", ["first", "last"])
def test_columns_of_them_when_criteria_are_rows(read_file, corner, extra, place):
    text = turned(placed(place, *extra).replace("van", corner))
    for profile in (read_file(text), read_file(text, shape="transposed")):
        assert (profile, profile.current_weights) == (MEANT, WEIGHTS)


@pytest.mark.parametrize("corner", ["Criteria", "Criterion", "Attribute"])
def test_a_corner_may_head_the_row_or_the_column(read_file, corner):
    text = placed("last", ",min,max,max").replace("van", corner)
    assert read_file(text) == read_file(turned(text)) == MEANT
    assert read_file(turned(text), higher="pri").readings[0].direction == "max"


def test_weights_and_directions_without_any_names(read_file):
    rows = ["0.5,0.3,0.2", "-1,1,1", *(row.partition(",")[2] for row in ROWS)]
    document = {"matrix": list(VANS.values()), "weights": [5, 3, 2], "types": [-1, 1, 1]}
    for profile in map(read_file, ["\n".join(rows), json.dumps(document)]):
        assert (profile.values, profile.current_weights) == (MEANT.values, WEIGHTS)
        assert profile.items == ("1", "2", "3", "4")


def test_numbered_criteria_with_weights(read_file, refusal):
    text = "No.,criterion,weight,A,B\n1,x,0.6,70,85\n2,y,0.4,90,55"
    assert "--exclude No." in refusal(text)
    assert read_file(text, exclude="No.").items == ("A", "B")


def test_a_long_table_has_them_on_each_row(read_file):
    terms = ["0.5,min", "0.3,max", "0.2,max"]
    rows = [
        f"{van},{criterion},{value},{term}"
        for van, values in VANS.items()
        for criterion, value, term in zip(CRITERIA, values, terms)
    ]
    profile = read_file("\n".join(["van,criterion,value,weight,goal", *rows]))
    assert (profile, profile.current_weights) == (MEANT, WEIGHTS)


@pytest.mark.parametrize(
    "headings, lower",
    [
        ("price ↓,range ↑,payload", [0]),
        ("price (min),range (max),payload (max)", [0]),
        ("price (min),range,payload", [0]),
        ("price [EUR; lower is better],range (higher = better),payload▼", [0, 2]),
        ("price (cost),range (benefit),payload (+)", [0]),
        ("price (-),range (+),payload (+)", [0]),
        ("price_min,range_max,payload_max", [0]),
        ("heat_min,heat_max,payload", []),
        ("price [-],range,payload", []),
        ("price,battery life (min),payload", []),
        ("lower deck,cost,max load", []),
    ],
)
def test_directions_in_headings(read_file, headings, lower):
    profile = read_file("\n".join([f"van,{headings}", *ROWS]))
    assert [j for j, r in enumerate(profile.readings) if r.direction == "min"] == lower


def test_weights_in_headings(read_file):
    text = "\n".join(["van,price (50%),range (30%),payload (20%)", *ROWS])
    assert read_file(text).current_weights == WEIGHTS
    assert read_file(text.replace("20%", "95%")).current_weights is None


MATRIX = {"alternatives": list(VANS), "criteria": CRITERIA, "matrix": list(VANS.values())}
BY_NAME = {van: dict(zip(CRITERIA, values)) for van, values in VANS.items()}
DESCRIBED = [
    {"name": name, "weight": weight, "type": way}
    for name, weight, way in zip(CRITERIA, [5, 3, 2], ["cost", "benefit", "benefit"])
]
KEYED = {"weights": dict(zip(CRITERIA, [50, 30, 20])), "directions": {"price": "min"}}


@pytest.mark.parametrize(
    "document",
    [
        {**MATRIX, "objectives": ["min", "max", "max"], "weights": [0.5, 0.3, 0.2]},
        {"problem": {**MATRIX, "types": [-1, 1, 1], "weights": [5, 3, 2]}, "version": 2},
        {**MATRIX, **KEYED},
        {**MATRIX, "criteria": DESCRIBED},
        {"criteria": DESCRIBED, "alternatives": VANS},
        {"criteria": DESCRIBED, "alternatives": [{"name": k, **v} for k, v in BY_NAME.items()]},
        {"data": BY_NAME, **KEYED},
        {"data": [{"name": k, **v} for k, v in BY_NAME.items()], **KEYED},
        [
            {**own, **{van: values[j] for van, values in VANS.items()}}
            for j, own in enumerate(DESCRIBED)
        ],
    ],
    ids=range(9),
)
def test_keys_in_json(read_file, document):
    profile = read_file(json.dumps(document))
    assert (profile, profile.current_weights) == (MEANT, WEIGHTS)


def test_bad_keys_in_json(refusal):
    assert "2 weights for 3 criteria" in refusal(json.dumps({**MATRIX, "weights": [1, 2]}))
    assert "'up?' is unclear" in refusal(json.dumps({**MATRIX, "types": ["up?", "max", "max"]}))
    assert "'prize'" in refusal(json.dumps({**MATRIX, "weights": {"prize": 1}}))


@pytest.mark.parametrize(
    "row",
    [
        "Ideal,1,2,3",
        "Std,1,2,3",
        "Avg.,1,2,3",
        "OECD average,1,2,3",
        "Max,36900,404,1130",
        "Yhteensä,124625,1276,3804",
        "Keskiarvo,31156.3,319,951",
        "Hajonta,4125.2,61,131.5",
        "Paras,27450,404,1130",
        "Painot,0.5,0.3,0.2",
        "Painot,50,30,20",
    ],
)
@pytest.mark.parametrize("place, rows", [("last", "2-5"), ("first", "3-6")])
def test_summary_rows_by_name_or_by_value(read_file, refusal, row, place, rows):
    text = placed(place, row)
    assert f"--rows {rows}" in refusal(text)
    assert read_file(text, rows=rows, lower="price") == MEANT
    assert len(read_file(text, rows="1-").items) == 5


MARKS = [[81, 70, 65], [79, 75, 92], [54, 68, 67], [70, 88, 60], [93, 59, 77], [61, 52, 58]]


@pytest.mark.parametrize(
    "made",
    [
        sum,
        lambda row: round(sum(row) / 3, 1),
        lambda row: row[1] + row[2],
        lambda row: 1 + sum(sum(other) > sum(row) for other in MARKS),
    ],
)
def test_summary_columns_by_value(read_file, refusal, made):
    rows = sorted(MARKS, key=sum, reverse=True)
    lines = [",".join(map(str, [f"p{k}", *row, made(row)])) for k, row in enumerate(rows)]
    text = "\n".join(["pupil,x,y,z,Tulos", *lines])
    warning = read_file(text).assumptions[0]
    assert "'Tulos' is a criterion, though it" in warning and "exclude='Tulos'" in warning
    assert "--exclude Total" in refusal(text.replace("Tulos", "Total"))


@pytest.mark.parametrize(
    "text, items",
    [
        ("laptop,weight,price,battery\nA,1.2,900,11\nB,1.9,700,8\nC,1.4,1300,15", 3),
        ("option,cost,benefit\nA,12,7.5\nB,19,8.5\nC,14,6.5", 3),
        ("city,min,max\nA,12,27.5\nB,19,28.5\nC,14,26.5", 3),
        ("name,x,y,z\nAl,31,52,17\nBo,45,12,88\nMax,39,40,51", 3),
        ("name,x,y,z\nA,-2,0,3\nB,2,-3,0\nC,1,-1,1", 3),
        ("name,x,y,z\nA,0.1,0.1,0.8\nB,0.2,0.1,0.7\nC,0.9,0.05,0.05", 3),
        ("name,x,y,z\nA,10,20,5\nB,20,30,10\nC,30,10,15\nD,20,20,10", 4),
        ("model,maths,code,prose\nA,81,70,65\nB,79,75,62\nC,84,68,67", 3),
        ("song,DE,FR,SE\nA,81,70,65\nB,79,75,62\nC,84,68,67", 3),
        ("name,type,x,y\nA,B,81,70\nD,C,79,75\nE,B,84,68", 3),
    ],
)
def test_lookalikes_are_ordinary_data(read_file, text, items):
    profile = read_file(text)
    numeric = sum(cell[-1].isdigit() for cell in text.splitlines()[1].split(","))
    assert (len(profile.items), len(profile.criteria)) == (items, numeric)
    assert {reading.direction for reading in profile.readings} == {"max"}
    assert profile.current_weights is None


@pytest.mark.slow
def test_random_tables_raise_no_doubt(read_file):
    rng = random.Random(0)
    for _ in range(100):
        width, height = rng.randint(2, 6), rng.randint(2, 12)
        rows = [
            [f"i{k}", *(f"{rng.uniform(20, 99):.1f}" for _ in range(width))] for k in range(height)
        ]
        text = "\n".join(map(",".join, [["name", *"uvwxyz"[:width]], *rows]))
        assert len(read_file(text).items) == height
