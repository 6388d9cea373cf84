import json

import pandas as pd
import pytest

from arrangement import Profile

ORDERS = {"cost": ["A", "B", "C", "D"], "safety": ["C", ["A", "B"], "D"], "comfort": ["B", "D"]}
LISTED = Profile.from_orders(ORDERS)

FRAME = pd.DataFrame(
    {"x": [1.5, 2.5, 0.1, 7.0], "y": [20, 10, 15, 12], "z": [300, 450, 120, 90]}, index=list("ABCD")
)
RATED = Profile.from_ratings(FRAME)
NAMED = FRAME.rename_axis("name").reset_index()
LONG = NAMED.melt("name")


@pytest.mark.parametrize(
    "text",
    [
        "cost,safety,comfort\nA,C,B\nB,A = B,D\nC,D\nD\n",
        'cost,safety,comfort\nA,C,B\nB,"{A, B}",D\nC,,\nD,D,\n',
        "cost;safety;comfort\nA;c;b\nB;A, B;d\nC;D;NA\nD;NA;NA\n",
        "Our lists\n\nplace,cost,safety,comfort\n1st,A,C,B\n2nd,B,A/B,D\n3rd,C,-,-\n4th,D,D,-\n",
        ",cost,safety,comfort\n0,A,C,B\n1,B,A=B,D\n2,C,D,\n3,D,,\nSource: us\n",
        "cost,safety,comfort,state\nA,C,B,ok\nB,A=B,D,ok\nC,D,,ok\nD,,,ok\n",
        json.dumps(ORDERS),
        json.dumps({"title": "lists", "orders": ORDERS}),
    ],
)
def test_lists_of_names(read_file, text):
    assert read_file(text) == LISTED


def test_lists_without_a_header_and_picked_lists(read_file):
    text = "A,C,B\nB,A=B,D\nC,D\nD\n"
    assert read_file(text).values == LISTED.values
    assert read_file(text, criteria="3,1", higher="3", missing="worst").criteria == ("C", "A")


def test_a_column_of_places_can_tie_rows(read_file):
    profile = read_file("rank,x,y\n1,A,C\n2,B,A\n2,C,B\n")
    assert profile.values == ((1, 2), (2, 2), (2, 1))


def test_names_that_look_like_something_else(read_file):
    text = 'x,y\n"Paris, Texas",NA\nNA,Paris\nParis,Texas\nTexas,"Paris, Texas"\n'
    assert read_file(text).items == ("Paris, Texas", "NA", "Paris", "Texas")
    assert read_file("x,y\na,A\nA,a\n").values == ((1, 2), (2, 1))
    assert read_file('{"x": ["1984", "Dune"], "y": ["Dune", "1984"]}').items == ("1984", "Dune")
    assert read_file("name,nick,x\nAl,Al,1\nBo,Bob,2\n").criteria == ("x",)
    numbered = read_file("x,y\n2,3\n3,1\n1,2\n", shape="orders")
    assert numbered == Profile.from_orders({"x": ["2", "3", "1"], "y": ["3", "1", "2"]})


@pytest.mark.parametrize(
    "text, cause",
    [
        ("x,y\nA,B\nB,B\n", "'B' is in the list 'y' twice"),
        ("x,y\nA,B\nB,\nC,A\n", "Row 3, column B ('y') is empty, but the list goes on"),
        ("x,y\nA,B\nB,A/C\n", "one name or a tie"),
        ("cost,A,B,C\nsafety,B,C,A\ncomfort,C,A,B\n", "shares no name"),
        ("Lists,by us\nx,y\nA,B\nB,A\n", "Row 1 or row 2"),
    ],
)
def test_doubtful_lists(refusal, text, cause):
    assert cause in refusal(text)


@pytest.mark.parametrize(
    "text",
    [
        LONG.to_csv(index=False),
        LONG.to_csv(),
        LONG.to_csv(index=False, header=False),
        LONG[["value", "variable", "name"]].to_csv(index=False, header=["v", "k", "n"]),
        LONG.assign(remark="ok").to_csv(index=False).replace("B,y", "b,Y"),
        LONG.to_json(orient="records"),
    ],
    ids=range(6),
)
def test_long_tables(read_file, text):
    assert read_file(text) == RATED


def test_long_tables_with_more_columns_gaps_and_repeats(read_file, refusal):
    text = LONG.assign(year=2024).to_csv(index=False, header=["n", "k", "v", "year"])
    assert "--long" in refusal(text, shape="long")
    assert read_file(text, long="n,k,v") == RATED
    assert read_file(text, long="n,k,v", criteria="z,x", lower="z").values[1] == (
        1,
        pytest.approx(4.5 / 6.9),
    )
    assert "'D' has no rating" in refusal(LONG[:-1].to_csv(index=False))
    repeated = LONG.to_csv(index=False) + "A,x,9\n"
    assert "'A' has two values for 'x'. Row 2" in refusal(repeated)
    assert read_file(repeated, repeated="first") == RATED


def test_a_transposed_table(read_file, refusal):
    text = FRAME.T.to_csv()
    assert read_file(text, shape="transposed") == RATED
    assert "Row 3, column C ('y')" in refusal(text.replace("10.0", "ten"), shape="transposed")


@pytest.mark.parametrize(
    "text",
    [
        *(FRAME.to_json(orient=orient) for orient in ("columns", "index", "split", "table")),
        *(NAMED.to_json(orient=orient) for orient in ("columns", "index", "split", "table")),
        NAMED.to_json(orient="records", lines=True),
        NAMED.to_json(orient="records"),
        json.dumps(NAMED.to_dict("list")),
        json.dumps([list(NAMED), *NAMED.to_numpy().tolist()]),
        json.dumps([list(NAMED), *NAMED.astype(str).to_numpy().tolist()]),
        json.dumps(NAMED.astype(str).to_dict("list")),
        json.dumps(
            {"items": list("ABCD"), "criteria": list("xyz"), "values": FRAME.values.tolist()}
        ),
    ],
    ids=range(15),
)
def test_json_shapes(read_file, text):
    assert read_file(text, "data.json") == RATED


def test_json_numbers_are_exact_and_records_may_nest(read_file):
    text = '[{"name": "A", "s": {"x": 0.10000000000000000001}}, {"name": "B", "s": {"x": 0.1}}]'
    profile = read_file(text)
    assert (profile.criteria, profile.values) == (("s.x",), ((0,), (1,)))


def test_json_that_could_be_rows_or_columns(read_file, refusal):
    square, expected = FRAME[:3].to_json(orient="index"), Profile.from_ratings(FRAME[:3])
    assert "--shape table" in refusal(square)
    assert read_file(square, shape="table") == read_file(square, higher="x") == expected
    assert read_file(square, shape="transposed").items == ("x", "y", "z")
    rows = json.dumps(FRAME.T.to_dict("list"))
    assert "--shape table" in refusal(rows)
    assert read_file(rows, shape="table").values == RATED.values


@pytest.mark.parametrize(
    "text, cause",
    [
        ('{"x": [1, 2], "x": [2, 1]}', "repeated"),
        ('{"x": [1.5, 2], "y": [2]}', "'y' has 1 values for 2 items"),
        ('[{"x": 1.5}, {"x": true}, {"x": 2}]', "Entry 2 ('x') is 'true'"),
        ('[{"x": 1.5}, {"x": NaN}]', "has no rating"),
        ('[{"x": 1},\n]', "line 2"),
        ('{"x": [["A", 1.5], ["B", 2]]}', "No column holds numbers"),
        ('{"x": ["A", [["B"]]]}', "not a name"),
        ("[" * 100_000, "nested too deeply"),
        ("3", "no table"),
    ],
    ids=range(9),
)
def test_bad_json(refusal, text, cause):
    assert cause in refusal(text, "data.json")
