"""`where` and `exclude`, in every shape."""

import pandas as pd
import pytest

from arrangement import Profile

ALL = pd.DataFrame(
    {
        "name": list("ABCABC"),
        "year": [2021] * 3 + [2022] * 3,
        "x": [1.5, 2.5, 0.5, 7.5, 4.5, 6.5],
        "y": [20, 10, 15, 12, 41, 33],
        "z": [300, 450, 120, 90, 75, 210],
    }
)
MEANT = Profile.from_ratings(ALL[3:].set_index("name")[["x", "z"]])
LONG = ALL.melt(["name", "year"])
TURNED = LONG.pivot(index=["variable", "year"], columns="name", values="value").reset_index()


@pytest.mark.parametrize("where", ["year=2022", "YEAR = 2022.0", {"year": 2022}, ["ye=2022"]])
@pytest.mark.parametrize(
    "text, shape",
    [
        (ALL.to_csv(index=False), None),
        (ALL[["year", "name", "x", "y", "z"]].to_csv(index=False), None),
        (ALL.to_json(orient="records"), None),
        (LONG.to_csv(index=False), None),
        (TURNED.to_csv(index=False), "transposed"),
    ],
    ids=range(5),
)
def test_tables(read_file, text, shape, where):
    assert read_file(text, shape=shape, where=where, exclude="y") == MEANT


def test_an_item_of_a_transposed_table_and_a_list_of_names(read_file):
    profile = read_file(
        TURNED.to_csv(index=False), shape="transposed", where="year=2022", exclude="B"
    )
    assert profile.items == ("A", "C")
    lists = "poll,x,y,z\nold,A,B,A\nold,B,A,B\nnew,B,B,A\nnew,A,A,B"
    profile = read_file(lists, shape="orders", where="poll=new", exclude="y")
    assert profile == Profile.from_orders({"x": ["B", "A"], "z": ["A", "B"]})


def test_values_of_one_column_are_alternatives(read_file):
    profile = read_file(ALL.to_csv(index=False), where={"name": ["A", "c"], "year": 2021})
    assert (profile.items, profile.criteria) == (("A", "C"), ("x", "y", "z"))


def test_the_weights_outlast_the_choice_of_rows(read_file):
    profile = read_file(ALL.to_csv(index=False) + "Weights,,2,1,1", where="year=2022")
    assert profile.current_weights == (0.5, 0.25, 0.25)


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"where": "year"}, "COLUMN=VALUE"),
        ({"where": "year=1999"}, "no row with the 'year' '1999'. Choose from: 2021, 2022"),
        ({"where": ["year=2021", "y=41"]}, "No row meets"),
        ({"where": "month=1"}, "no column 'month'"),
        ({"where": "year=2021", "exclude": "wind"}, "no column 'wind'"),
        ({"where": "year=2021", "criteria": "x", "exclude": "x"}, "leaves no criterion"),
    ],
)
def test_choices_that_fail(refusal, options, cause):
    assert cause in refusal(ALL.to_csv(index=False), **options)
