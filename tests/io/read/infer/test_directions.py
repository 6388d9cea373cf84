from fractions import Fraction

import pytest


def table(**columns):
    rows = zip(*(cells.split(" ") for cells in columns.values()))
    lines = [",".join([f"I{k}", *row]).replace("_", "") for k, row in enumerate(rows, 1)]
    return "\n".join([",".join(["name", *columns]), *lines])


def kinds(profile):
    return [reading.kind for reading in profile.readings]


def column(profile, j):
    return [row[j] for row in profile.values]


@pytest.mark.parametrize(
    "cells, expected",
    [
        ("1 3 2 4 4", [1, 3, 2, 4, 4]),
        ("1 2 2 3 4", [1, 2, 2, 3, 4]),
        ("1 2.5 2.5 4 5", [1, 2.5, 2.5, 4, 5]),
        ("1.0 3.0 2.0 5.0 4.0", [1, 3, 2, 5, 4]),
        ("=17 =17 3 40 33=", [17, 17, 3, 40, 33]),
        ("2 _ 1 NR -", [2, 3, 1, 3, 3]),
        ("1 1 1 1 1", [1, 1, 1, 1, 1]),
    ],
)
def test_ranks_are_used_as_they_are(read_file, cells, expected):
    profile = read_file(table(a="1 2 3 4 5", b=cells))
    assert kinds(profile) == ["rank", "rank"]
    assert column(profile, 1) == expected


def test_a_heading_can_say_rank_or_rating(read_file):
    assert kinds(read_file(table(QS_rank="12 90 45", rank_change="3 -1 0"))) == ["rank", "rating"]
    assert kinds(read_file(table(stars="1 2 3", percentile_rank="12 90 45"))) == ["rating"] * 2


def test_amounts_are_no_ranks(read_file):
    assert kinds(read_file(table(a="$1 $2 $3", b="300% 100% 200%"))) == ["rating", "rating"]


@pytest.mark.parametrize("cells", ["x y 7", "<5 <3 >9", "12? 13 7!", "1.5¡À0.1 2.5¡À0.2 7.5¡À0.1"])
def test_a_column_of_spoilt_numbers_is_not_skipped_as_text(refusal, cells):
    assert "Row 2, column C" in refusal(table(a="1.5 2.5 3.5", b=cells))


def test_many_stars_are_no_dense_ranking(read_file):
    profile = read_file(table(a="1 2 3 4 5 5 4 3 2 4", b="5 5 4 4 3 3 2 2 1 1"))
    assert set(map(str, profile.readings)) == {"rating, higher is better, min-max scaled"}


@pytest.mark.parametrize(
    "columns",
    [
        {"a": "1 2 3 4 5", "b": "1 2 3 5 5"},
        {"a": "1 2 3 4 5", "b": "_ 2 3 4 5"},
        {"a": "1 2 3 4 5", "b": "3 601-610 701+ 40 9"},
        {"a": "2 0 1", "b": "0 1 2"},
    ],
)
def test_what_could_be_ranks_or_ratings_is_asked_about(read_file, refusal, columns):
    assert "'b' could hold ranks or ratings" in refusal(table(**columns), ranges="low")
    assert kinds(read_file(table(**columns), ranks="all", ranges="low")) == ["rank", "rank"]


@pytest.mark.parametrize(
    "columns",
    [{"a": "5 4 4 5 5", "b": "1 2 3 4 5"}, {"a": "19.5 7 80 4 11", "b": "1 2 2 4 5"}],
)
def test_marks_that_form_a_ranking_stay_marks_with_a_warning(read_file, columns):
    profile = read_file(table(**columns))
    assert {reading.direction for reading in profile.readings} == {"max"}
    assert "Check 'b': the values also form a ranking" in profile.assumptions[1]
    assert kinds(read_file(table(**columns), ranks="b")) == ["rating", "rank"]


def test_a_long_ranking_that_is_called_a_rating_is_asked_about(refusal):
    assert "whatever its heading" in refusal(table(rating=" ".join(map(str, range(1, 30)))))


def test_given_directions_are_always_honoured(read_file):
    text = table(a="1 2 3", b="3 1 2", c="=1 =1 3")
    profile = read_file(text, higher="all", lower="b")
    assert [reading.direction for reading in profile.readings] == ["max", "min", "max"]
    assert profile.values[0] == (1, 1, 1)
    as_typed = read_file(text, lower=["a", "b", "c"], normalize="none")
    assert as_typed.values == ((1, 3, 1), (2, 1, 1), (3, 2, 3))


def test_ranks_beside_ratings_are_scaled_too(read_file):
    text = table(a="1 2 3", b="10.5 30.5 20.5")
    profile = read_file(text)
    assert profile.values == ((0, 1), (Fraction(1, 2), 0), (1, Fraction(1, 2)))
    assert "ranks are min-max scaled too" in profile.notes[0]
    assert read_file(text, normalize="rank").values == ((1, 3), (2, 1), (3, 2))


def test_a_range_of_rows_is_still_ranks_and_keeps_its_k(read_file):
    text = table(a="1 2 3 4 5 6", b="2 5 3 _ 1 4")
    profile = read_file(text, rows="4-5")
    assert kinds(profile) == ["rank", "rank"]
    assert profile.values == ((3, 3), (4, 6))


def test_an_item_that_no_list_ranks_is_kept(read_file):
    profile = read_file(table(a="_ 1 2 _", b="_ _ 1 2"))
    assert profile.values == ((3, 3), (1, 3), (2, 1), (3, 2))
    assert "'a' leaves 2 items unranked, at 3: 'I1', 'I4'." in profile.notes


def test_bands_of_ranks_are_ranks(read_file):
    profile = read_file(table(a="1 2 3-4 3-4 5+"), ranges="middle")
    assert (kinds(profile), column(profile, 0)) == (["rank"], [1, 2, 3.5, 3.5, 5])


@pytest.mark.parametrize("gap", ["_", "NaN", "n/a", ".."])
def test_a_missing_rating_never_becomes_zero(read_file, refusal, gap):
    text = table(a="-1.5 2.5 3.5", b=f"-20 {gap} -40")
    message = refusal(text)
    assert "Row 3, column C ('b')" in message and "--missing drop" in message
    dropped = read_file(text, missing="drop")
    assert dropped.items == ("I1", "I3")
    assert dropped.notes == ("Dropped 1 item with a missing rating: 'I2'.",)
    assert column(read_file(text, missing="worst"), 1) == [0, 1, 1]


def test_dropping_cannot_apply_to_unranked_items(read_file, refusal):
    text = table(a="1 2 3", b="1 _ 2")
    assert "--lower all" in refusal(text, missing="drop")
    assert read_file(text, missing="drop", lower="all").items == ("I1", "I3")
