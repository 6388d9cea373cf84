import io
from fractions import Fraction as F

import numpy as np
import pandas as pd
import pytest

import arrangement as ar
from arrangement import InputError, Profile, read
from tests.cases import ANNE


def column(profile, j=0):
    return [row[j] for row in profile.values]


def test_tied_items_take_the_best_of_their_places():
    profile = Profile.from_orders({"r": ["A", "C", "B", {"D", "E"}]}, items="ABCDE")
    assert column(profile) == [1, 3, 2, 4, 4]
    assert column(Profile.from_orders([[["A", "B"], "C"]])) == [1, 1, 3]


def test_items_missing_from_a_top_k_list_take_k_plus_one():
    profile = Profile.from_orders({"a": ["X", {"Y", "Z"}], "b": ["W"]})
    assert profile.items == ("X", "Y", "Z", "W")
    assert (column(profile), column(profile, 1)) == ([1, 2, 2, 4], [2, 2, 2, 1])
    assert column(Profile.from_ranks([[2], [None], [1], [None]])) == [2, 3, 1, 3]


def test_the_unranked_come_after_ranks_that_have_gaps():
    assert column(Profile.from_ranks([[7], [None], [1]])) == [7, 8, 1]


def test_every_shape_of_table_gives_the_same_profile():
    names = {"items": ["x", "y"], "criteria": ["a", "b"]}
    rows = [[0.1, 3], [0.7, 2]]
    frame = pd.DataFrame(rows, index=["x", "y"], columns=["a", "b"])
    tables = [
        (np.array(rows), names),
        (np.array(rows, np.float32), names),
        (frame, {}),
        (frame.convert_dtypes(), {}),
        (frame.astype("float32"), {}),
        ({"a": [0.1, 0.7], "b": [3, 2]}, {"items": ["x", "y"]}),
        ({"a": {"x": 0.1, "y": 0.7}, "b": {"y": 2, "x": 3}}, {}),
        ({"a": frame["a"], "b": frame["b"][::-1]}, {}),
    ]
    expected = Profile.from_ranks(rows, **names)
    assert expected.values == ((F(1, 10), 3), (F(7, 10), 2))
    for table, options in tables:
        assert Profile.from_ranks(table, **options) == expected


def test_orders_from_a_dataframe_with_short_columns():
    frame = pd.DataFrame({"a": ["X", "Y"], "b": ["Y", None]})
    assert Profile.from_orders(frame).values == ((1, 2), (2, 1))


@pytest.mark.parametrize(
    ("objective", "normalize", "expected"),
    [
        ("max", "minmax", [1, F(2, 3), F(2, 3), 0]),
        (max, "minmax", [1, F(2, 3), F(2, 3), 0]),
        (-1, "minmax", [0, F(1, 3), F(1, 3), 1]),
        (+1, None, [F(-1, 10), F(-2, 10), F(-2, 10), F(-4, 10)]),
        (min, "none", [F(1, 10), F(2, 10), F(2, 10), F(4, 10)]),
        ("max", "rank", [4, 2, 2, 1]),
        ("min", "rank", [1, 2, 2, 4]),
    ],
)
def test_direction_and_scaling(objective, normalize, expected):
    table = [[0.1], [0.2], [0.2], [0.4]]
    assert column(Profile.from_ratings(table, [objective], normalize=normalize)) == expected


def test_objectives_and_weights_attach_by_name():
    profile = Profile.from_ratings({"a": [1, 2], "b": [1, 2]}, {"b": "min", "a": "max"})
    assert profile.values == ((1, 0), (0, 1))
    assert profile.weights({"b": 1, "a": 3}) == (F(3, 4), F(1, 4))
    assert profile.weights(pd.Series({"b": 1, "a": 3})) == (F(3, 4), F(1, 4))


def test_a_constant_column_is_no_error():
    assert column(Profile.from_ratings([[5, 1], [5, 2]])) == [0, 0]


def test_a_missing_rating_is_never_zero():
    table = {"a": [-5, np.nan, -1], "b": [1, 2, 3]}
    with pytest.raises(InputError, match=r"Item 1, criterion 'a'.*missing='drop'"):
        Profile.from_ratings(table)
    assert Profile.from_ratings(table, missing="drop").items == (0, 2)
    assert column(Profile.from_ratings(table, missing="worst", normalize=None)) == [5, 5, 1]


def test_scores_order_and_ties():
    assert ANNE.scores((1, 1, 0)) == (1, F(5, 2), F(5, 2), 4, 5)
    assert ANNE.positions((0.5, 0.5, 0)) == (1, 2, 2, 4, 5)
    assert ANNE.ties((1, 1, 0)) == (("T2", "T3"),)
    assert ANNE.order((1, 1, 1)) == ("T1", "T2", "T3", "T5", "T4")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Profile.from_ranks([]), "empty"),
        (lambda: Profile.from_ranks(np.empty((0, 3))), "empty"),
        (lambda: Profile.from_orders({"a": []}), "empty"),
        (lambda: Profile.from_ranks([[1, np.nan]]), "NaN"),
        (lambda: Profile.from_ratings([[1, np.inf]]), "finite"),
        (lambda: Profile.from_ratings([[1, "x"]]), "not a number"),
        (lambda: Profile.from_ranks([[1, 2], [1]]), "Row 2"),
        (lambda: Profile.from_ranks([1, 2]), "list of values"),
        (lambda: Profile.from_ranks("file.csv"), "read"),
        (lambda: Profile.from_ranks([[1], [2]], items=["a", "a"]), "repeated"),
        (lambda: Profile.from_ranks({"a": [1], "b": [1]}, criteria=["b", "a"]), "reorder"),
        (lambda: Profile.from_orders({"a": ["X", {"X", "Y"}]}), "repeated"),
        (lambda: Profile.from_orders({"a": {"X", "Y"}}), "must be a list"),
        (lambda: Profile.from_ratings([[1, 2]], ["max"]), "Expected 2"),
        (lambda: Profile.from_ratings([[1]], "big"), "objective"),
        (lambda: Profile.from_ratings([[1]], normalize="z"), "normalize"),
        (lambda: ANNE.weights((1, -1, 1)), "negative"),
        (lambda: ANNE.weights((0, 0, 0)), "all zero"),
        (lambda: ANNE.weights((1, np.nan, 1)), "finite"),
        (lambda: ANNE.weights((1, 1)), "Expected 3"),
        (lambda: ANNE.weights({"lief": 1}), "Did you mean 'life'"),
        (lambda: ANNE.weights({"life": 1}), "has no weight"),
    ],
)
def test_bad_input_names_its_cause(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_normalize_none_means_the_same_for_a_file_and_a_table():
    file, table = io.StringIO("name,a,b\nx,10.5,3\ny,20,40"), {"a": [10.5, 20], "b": [3, 40]}
    assert read(file, normalize=None).values == Profile.from_ratings(table, normalize=None).values


@pytest.mark.parametrize("dtype", [int, float, np.float32])
def test_masked_cells_are_missing(dtype):
    masked = np.ma.masked_equal(np.array([[1, 2], [99, 1], [2, 3]], dtype), 99)
    for table in (masked, list(masked), {0: masked[:, 0], 1: masked[:, 1]}):
        for make in (ar.decompose, ar.Profile.from_ranks):
            with pytest.raises(ar.InputError, match="Item 1, criterion 0: the value is missing"):
                make(table)
        assert ar.Profile.from_ratings(table, missing="drop").items == (0, 2)
        assert ar.Profile.from_ranks(table, missing="worst").values[1] == (3, 1)


@pytest.mark.parametrize("make", ["from_orders", "from_ranks", "from_ratings"])
def test_a_result_is_no_table(make):
    d = ar.decompose([[1, 2], [2, 1]])
    for wrong in (d, d.profile, d[0], ar.measures(d)):
        with pytest.raises(ar.InputError) as caught:
            getattr(ar.Profile, make)(wrong)
        assert len(str(caught.value)) < 200
