import io
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from arrangement import InputError
from arrangement.io.read.reader import read
from arrangement.support.facade import internal_of


def numbers(cells, delimiter="\t", **options):
    lines = [f"item {k}{delimiter}{cell}" for k, cell in enumerate(cells)]
    file = io.StringIO("\n".join([f"name{delimiter}x", *lines]))
    profile = read(file, criteria="x", lower="x", normalize="none", header=1, **options)
    return [value for (value,) in profile.values]


@pytest.mark.parametrize(
    "cells, expected",
    [
        (["0.1", "0.10000000000000000000000000000000001"], None),
        (["1e-300", "-2.5E+300", "+.5", "5.", "007"], None),
        (["1.234", "5.678"], None),
        (["1/3", "-2/7"], None),
        (["1,234", "5,6"], ["1.234", "5.6"]),
        (["1,234", "0,500"], ["1.234", "0.5"]),
        (["1,234", "5.6"], ["1234", "5.6"]),
        (["1,234", "1,234,567"], ["1234", "1234567"]),
        (["1.234", "1.234.567"], ["1234", "1234567"]),
        (["1.234", "-1.234,5"], ["1234", "-1234.5"]),
        (["1 234,567", "2\u202f000", "1'000"], ["1234.567", "2000", "1000"]),
        (["12,34,567", "1,000"], ["1234567", "1000"]),
        (["$1,200.50", "-$3", "$-4", "($40)", "7"], ["1200.5", "-3", "-4", "-40", "7"]),
        (["12,5 %", "0", "100%"], ["0.125", "0", "1"]),
        (["1" * 40 + "%", "1%"], ["1" * 38 + ".11", "0.01"]),
        (["−3", "１２．５"], ["-3", "12.5"]),
        (["3 kg", "4.5kg"], ["3", "4.5"]),
        (["=17", "33=", "2nd", "#4", "T5", "T5"], ["17", "33", "2", "4", "5", "5"]),
    ],
)
def test_numbers_are_exact_as_typed(cells, expected):
    assert numbers(cells) == [Fraction(text) for text in expected or cells]


@pytest.mark.parametrize(
    "cells, cause",
    [
        (["7", "1,234"], r"Row 3, column B .* '1,234'.*decimal="),
        (["1.5", "2,5"], r"Row 2.*decimal point.*Row 3.*decimal comma"),
        (["1.5", "12,34,5"], r"Row 3"),
        (["5%", "0.5"], "one unit"),
        (["$5", "€5"], "one unit"),
        (["5", "5k"], "one unit"),
        (["1", "601-610"], r"Row 3.*range.*ranges="),
        (["1", "701+"], r"Row 3.*range.*ranges="),
        (["1", "22-0"], "not a number or a range"),
        (["1", "inf"], "not a number"),
        (["1", "1_000"], "not a number"),
        (["1", "12²"], "not a number"),
        (["1", "1½"], "not a number"),
        (["1", "#DIV/0!"], "an error value"),
        (["1", "T2"], "not a number"),
        (["1", "(-2)"], "not a number"),
        (["1", "1e999999999"], "exponent"),
        (["1", "9" * 5000], "longer than"),
        ([f"1/{10**20 + k}" for k in range(200)], "denominator"),
    ],
)
def test_doubtful_numbers_are_refused(cells, cause):
    with pytest.raises(InputError, match=cause):
        numbers(cells)


def test_the_decimal_option_settles_a_doubt():
    assert numbers(["1,234"], decimal=".") == [1234]
    assert numbers(["1,234"], decimal=",") == [Fraction("1.234")]
    with pytest.raises(InputError, match="decimal comma"):
        numbers(["1.5"], decimal=",")


def test_between_semicolons_a_point_needs_a_clue():
    with pytest.raises(InputError, match="decimals or thousands"):
        numbers(["1.234", "5.678"], ";")
    assert numbers(["1.234", "0.678"], ";") == [Fraction("1.234"), Fraction("0.678")]


def test_other_columns_and_rows_lend_the_clue(read_file):
    as_is = {"criteria": "a", "lower": "a", "normalize": "none"}
    profile = read_file("name;a;b\nX;1.234;0,5\nY;2.000;1,5\n", **as_is)
    assert profile.values == ((1234,), (2000,))
    assert any("decimal comma" in note for note in profile.notes)
    assert read_file("name\ta\nX\t1.234\nY\t2.000,5\n", rows=2, **as_is).values == ((1234,),)


@pytest.mark.parametrize("ranges, value", [("low", 601), ("middle", 605.5), ("high", 610)])
def test_ranges(ranges, value):
    assert numbers(["601–610", "701+", "3"], ranges=ranges) == [value, 701, 3]


@given(
    st.lists(st.decimals(-(10**9), 10**9, places=3) | st.integers().map(Decimal), min_size=1),
    st.sampled_from([("", "."), (",", "."), ("", ","), (".", ","), (" ", ","), ("'", ".")]),
)
def test_any_convention_is_read_rightly_or_asked_about(values, convention):
    group, mark = convention
    cells = [f"{value:,f}".translate({ord(","): group, ord("."): mark}) for value in values]
    assert numbers(cells, ";", decimal=mark) == values
    try:
        assert numbers(cells, ";") == values
    except InputError as error:
        assert "decimals or thousands" in str(error)


@pytest.mark.parametrize("first", ["12/50", "12 of 50 (24%)", "12 out of 50"])
def test_a_count_in_words_is_shown_how_to_be_written(first):
    with pytest.raises(InputError, match=r"Write it as 1[25]/50\."):
        numbers([first, "15 of 50"])


def price_list(first, second):
    return f"item\tprice\tx\ty\nA\t{first}\t31\t70\nB\t{second}\t55\t20"


@pytest.mark.parametrize(
    "form", ["₱{}", "{} ₫", "SEK {}", "kr {}", "Rs. {}", "$    {}.00", "CHF {}.–", "{},- €"]
)
def test_prices_as_people_write_them(read_file, form):
    profile = read_file(price_list(form.format(1200), form.format(950)))
    assert list(internal_of(profile).raw_values(0)) == [1200, 950]


def test_a_dash_for_the_cents_shows_the_decimal_mark(read_file):
    profile = read_file(price_list("€ 1.200,-", "€ 950,-"))
    assert list(internal_of(profile).raw_values(0)) == [1200, 950]


@pytest.mark.parametrize("form", ["${}/mo", "${} per year", "{} € / m²", "from £{}", "€1.{}.-"])
def test_other_prices_are_not_skipped(refusal, form):
    assert "which is not a number" in refusal(price_list(form.format(120), form.format(950)))


@pytest.mark.parametrize("form", ["Rs{}", "Plan ${}", "${} off a second one", "Fr {}"])
def test_names_and_remarks_are_no_prices(read_file, form):
    assert read_file(price_list(form.format(12), form.format(95))).criteria == ("x", "y")
