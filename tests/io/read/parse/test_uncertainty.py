"""Estimates as papers print them, and what the profile keeps beside its scores."""

from fractions import Fraction as F

import pytest

from arrangement.io.read.infer import decimal_marks
from arrangement.profile import Uncertainty
from arrangement.support.facade import internal_of


@pytest.fixture
def column(read_file):
    """The raw values of one column, and what is stated about them."""

    def read(*cells, heading="x", **options):
        rows = [f"i{k}\t{cell}" for k, cell in enumerate(cells)]
        kept = internal_of(
            read_file("\n".join([f"name\t{heading}", *rows]), criteria="B", **options)
        )
        return kept.raw_values(0), kept.stated[0]

    return read


def spread(size, kind):
    return Uncertainty(spread=F(size), spread_kind=kind)


def interval(low, high, kind=None, level=None):
    return Uncertainty(interval=(F(low), F(high)), interval_kind=kind, level=level and F(level))


@pytest.mark.parametrize(
    "heading, cell, value, expected",
    [
        ("x", "81.2 ± 0.4", "81.2", spread("0.4", "plus-minus")),
        ("x", "81.2+/-0.4", "81.2", spread("0.4", "plus-minus")),
        ("x", "81,2±0,4", "81.2", spread("0.4", "plus-minus")),
        ("x", "**81.2** $\\pm$ 0.4", "81.2", spread("0.4", "plus-minus")),
        ("x", "81.2 (±0.4)†", "81.2", spread("0.4", "plus-minus")),
        ("x", "81.2 ± 0.4 kg", "81.2", spread("0.4", "plus-minus")),
        ("x", "81.2% ± 0.4", "0.812", spread("0.004", "plus-minus")),
        ("x", "80 ± 5%", "80", spread(5, "percent")),
        ("x, mean ± SD", "81.2 ± 0.4", "81.2", spread("0.4", "sd")),
        ("x", "0.807(0.010)", "0.807", spread("0.01", "brackets")),
        ("x", "0,82 (0,04)", "0.82", spread("0.04", "brackets")),
        ("x", "-0.31*** (0.05)", "-0.31", spread("0.05", "brackets")),
        ("x", "1.234(5)", "1.234", spread("0.005", "brackets")),
        ("x (SE)", "0.8 (0.1)", "0.8", spread("0.1", "se")),
        ("x", "0.8 (SD 0.1)", "0.8", spread("0.1", "sd")),
        ("x", "0.82 (0.71, 0.95)", "0.82", interval("0.71", "0.95")),
        ("x", "0.82 [0.71,0.95]", "0.82", interval("0.71", "0.95")),
        ("x", "12 (10,15)", "12", interval(10, 15)),
        ("x", "0,82 (0,71; 0,95)", "0.82", interval("0.71", "0.95")),
        ("x", "−0.2 (−0.3 to −0.1)", "-0.2", interval("-0.3", "-0.1")),
        ("x", "45% (40–51)", "0.45", interval("0.4", "0.51")),
        ("x", "1,200.5 (1,100.5, 1,300)", "1200.5", interval("1100.5", 1300)),
        ("x", "1287 +5/-4", "1287", interval(1283, 1292)),
        ("OR (95% CI)", "0.82 (0.71-0.95)", "0.82", interval("0.71", "0.95", "ci", "0.95")),
        ("x", "5.1 (90% CrI: 4 to 7)", "5.1", interval(4, 7, "ci", "0.9")),
        ("x (95% CI)", "5.5 ± 1", "5.5", interval("4.5", "6.5", "ci", "0.95")),
        ("x, median (IQR)", "5.5 (3-8)", "5.5", interval(3, 8, "iqr")),
        ("x", "20/136", "20/136", Uncertainty(counts=(20, 136))),
        ("x (n/N)", "2/8", "1/4", Uncertainty(counts=(2, 8))),
        ("x", "2/8 (25%)", "1/4", Uncertainty(counts=(2, 8))),
        ("x", "1.00 (ref)", "1", None),
        ("x", "1/3", "1/3", None),
        ("x", "17/20", "17/20", None),
        ("x", "81.2 (+1.3)", "81.2", None),
        ("x, n (%)", "20 (14.7%)", "0.147", None),
        *(
            ("x", f"81.2{mark}", "81.2", None)
            for mark in ["*", "†", " [a]", "[12]", "ᵇ", "[^1]</b>"]
        ),
    ],
)
def test_an_estimate_and_its_uncertainty(column, heading, cell, value, expected):
    values, stated = column(cell, cell, heading=heading)
    assert values == [F(value)] * 2
    assert stated.uncertainty.get("i1") == expected


def test_what_is_no_uncertainty_is_not_kept_as_one(column, read_file, refusal):
    assert not column("81.2 (2)", "90.5 (1)", "70.1 (3)")[1].uncertainty
    assert "no uncertainty" in read_file("name,x\nA,5.5 (1-2)\nB,1.5 (1-2)").notes[0]
    assert "two values" in refusal("name,x\nA,20 (14.7%)\nB,8 (6.2%)")


@pytest.mark.parametrize(
    "headings, first, second, expected",
    [
        ("x,SE,y", "7.5,0.1,3.5", "6.5,0.2,9.5", spread("0.1", "se")),
        ("x,y,x_stderr", "7.5,3.5,0.1", "6.5,9.5,0.2", spread("0.1", "se")),
        ("mean_x,std_x,y", "7.5,9,3.5", "6.5,8,9.5", spread(9, "sd")),
        ("x,y,Standard error of x", "7.5,3.5,0.1", "6.5,9.5,0.2", spread("0.1", "se")),
        ("x,±,y", "7.5,0.1,3.5", "6.5,0.2,9.5", spread("0.1", "plus-minus")),
        ("x,upperwhisker,lowerwhisker,y", "7.5,8,7,3.5", "6.5,7,5,9.5", interval(7, 8)),
        ("lower,x,upper,y", "7,7.5,8,3.5", "5,6.5,7,9.5", interval(7, 8)),
        ("x,y,x_ci_low,x_ci_high", "7.5,3.5,7,8", "6.5,9.5,5,7", interval(7, 8, "ci")),
        (
            "x,Lower 95% CI,Upper 95% CI,y",
            "7.5,7,8,3.5",
            "6.5,5,7,9.5",
            interval(7, 8, "ci", ".95"),
        ),
        ("x,95% CI,y", "7.5,7-8,3.5", "6.5,5-7,9.5", interval(7, 8, "ci", ".95")),
        ("x,95% CI,y", "7.5,+1/-2,3.5", "6.5,+1/-1,9.5", interval("5.5", "8.5", "ci", ".95")),
    ],
)
def test_columns_of_errors_and_bounds(read_file, headings, first, second, expected):
    profile = read_file(f"name,{headings}\nA,{first}\nB,{second}")
    kept = internal_of(profile)
    assert [kept.raw_values(j) for j in range(len(profile.criteria))] == [[7.5, 6.5], [3.5, 9.5]]
    assert (kept.stated[0].uncertainty["A"], kept.stated[1].uncertainty) == (expected, {})


def test_errors_follow_their_criterion_and_their_item(read_file):
    text = "name,w,x,sd,y\nA,1.5,7.5,0.1,\nB,2.5,6.5,0.2,9.5\nC,0.5,8.5,0.3,4.5"
    kept = internal_of(read_file(text, criteria="y,x", missing="drop"))
    assert kept.raw_values(1) == [6.5, 8.5]
    assert kept.stated[1].uncertainty["C"] == spread("0.3", "sd")
    assert read_file(text, exclude="x,y").criteria == ("w",)
    assert read_file(text, exclude="y", lower="sd").criteria == ("w", "x", "sd")
    grouped = read_file(",x,x,y,y\n,mean,std,mean,std\nname,,,,\nA,7.5,1,3.5,2\nB,6.5,1,9.5,2")
    assert (grouped.items, grouped.criteria) == (("A", "B"), ("x mean", "y mean"))
    long = "name,criterion,value,se\nA,x,1.5,0.1\nB,x,2.5,0.2\nA,y,7.5,0.3\nB,y,6.5,0.4"
    assert internal_of(read_file(long)).stated[1].uncertainty["B"] == spread("0.4", "se")


@pytest.mark.parametrize(
    "cells, values, unit",
    [
        (["7B", "350M", "1.5T"], [7e9, 350e6, 1.5e12], ""),
        (["7B", "13B"], [7, 13], "B"),
        (["$1.2M", "$800k"], [1.2e6, 8e5], "$"),
        (["950", "1.2k"], [950, 1200], ""),
        (["3 kg", "4.5 kg"], [3, 4.5], "kg"),
        (["1:23.5", "59.75", "1:02"], [83.5, 59.75, 62], "s"),
        (["2:03:10", "59:59"], [7390, 3599], "s"),
        (["1h 5m", "45 min", "2m30s"], [3900, 2700, 150], "s"),
        (["1970-01-03", "1970-02-01 12:00"], [2, 31.5], "days since 1970"),
        (["13/01/1970", "01/02/1970"], [12, 31], "days since 1970"),
        (["Jan 1970", "Mar 1970"], [0, 59], "days since 1970"),
        (["Yes", "no", "TRUE", "✗"], [1, 0, 1, 0], ""),
    ],
)
def test_raw_values_and_units(column, cells, values, unit):
    found, stated = column(*cells)
    assert (found, stated.unit, list(stated.texts.values())) == (values, unit, cells)


@pytest.mark.parametrize(
    "heading, unit",
    [("Cost (USD)", "USD"), ("Risk [%]", "%"), ("speed, km/h", "km/h"), ("MMLU (test)", "")],
)
def test_units_in_headings(column, heading, unit):
    _, stated = column("1.5", "2.5", heading=heading)
    assert (stated.unit, stated.texts, stated.uncertainty) == (unit, {}, {})


def test_a_bound_is_a_range(column, refusal):
    assert "'<0.01', which is a range" in refusal("name,p\nA,<0.01\nB,0.2")
    assert column("<0.01", ">0.5", "0.2", ranges="middle")[0] == [F("0.005"), F("0.5"), F("0.2")]


def test_a_date_that_reads_two_ways(refusal):
    assert "day or the month" in refusal("name,x\nA,01/02/2024\nB,02/01/2024", criteria="x")


def test_times_dates_and_words_are_criteria_on_request(read_file):
    rows = ["A,1.5,7,1:31,2021-03-01,yes,None", "B,2.5,4,1:19,2020-01-01,no,Loud"]
    text = "\n".join(["car,a,b,lap,since,roof,noise", *rows])
    assert read_file(text).criteria == ("a", "b")
    assert read_file(text, lower="lap", higher="since").criteria == ("a", "b", "lap", "since")
    assert read_file(text, criteria="lap,roof").values == ((1, 0), (0, 1))
    scale = ["None", "Some", "Loud"]
    for levels in (scale, "none, some, loud", "noise=None,Some,Loud", {"noi": scale}, [scale]):
        assert internal_of(read_file(text, criteria="noise", levels=levels)).raw_values(0) == [1, 3]


def test_bad_levels(refusal):
    text = "name,x\nA,Low\nB,High\nC,Hihg"
    assert "'Hihg', which is not one of the levels" in refusal(text, levels="Low,High")
    assert "no column holds" in refusal(text, levels="Poor,Good")
    assert "different words" in refusal(text, levels="Low,low")


@pytest.mark.parametrize(
    "heading, cell, value, expected",
    [
        ("MD", "-2 (-3, -1)", "-2", interval(-3, -1)),
        ("MD", "-2 (-3,-1)", "-2", interval(-3, -1)),
        ("MD", "-2 (-3--1)", "-2", interval(-3, -1)),
        ("MD", "-2 (-3 – -1)", "-2", interval(-3, -1)),
        ("MD", "-2 (-3-1)", "-2", interval(-3, 1)),
        ("MD", "-2.0 [-3.5; -0.5]", "-2", interval("-3.5", "-0.5")),
        ("MD", "−2,0 (−3,5, −0,5)", "-2", interval("-3.5", "-0.5")),
        ("cost (95% CI)", "250 (200,300)", "250", interval(200, 300, "ci", "0.95")),
        ("cost", "250 (200,300)", "250", interval(200, 300)),
        ("cost", "1,250.5 (1,200,1,300)", "1250.5", interval(1200, 1300)),
        ("cost (SD)", "150 (1,200)", "150", spread(1200, "sd")),
        ("cost", "25,000.5 (1,200)", "25000.5", spread(1200, "brackets")),
        ("nausea, n (%)", "58 (24.2)", "0.242", None),
        ("nausea, No. (%)", "58 (24)", "0.24", None),
        ("nausea, n (%)", "58/240 (24.2)", "58/240", Uncertainty(counts=(58, 240))),
        ("response (%)", "58 (2.1)", "58", spread("2.1", "brackets")),
        ("x", "21.4% (30/140)", "0.214", Uncertainty(counts=(30, 140))),
        ("x, % (n/N)", "21.4 (30/140)", "21.4", Uncertainty(counts=(30, 140), counts_per=100)),
        ("median (Q1, Q3)", "62 (55, 69)", "62", interval(55, 69, "iqr")),
        ("median [25th-75th percentile]", "62 [55-69]", "62", interval(55, 69, "iqr")),
        ("median (interquartile range)", "62 (55-69)", "62", interval(55, 69, "iqr")),
        ("median (IQR)", "62 (14)", "62", interval(55, 69, "iqr")),
        ("median [IQR]", "62 [14]", "62", interval(55, 69, "iqr")),
        ("median (min-max)", "62 (40-84)", "62", interval(40, 84, "range")),
        ("median (min, max)", "62 (40, 84)", "62", interval(40, 84, "range")),
        ("support (margin of error)", "42 ± 3", "42", interval(39, 45, "ci")),
        ("stars (n)", "4.5 (120)", "4.5", None),
    ],
)
def test_a_brackets_signs_commas_and_heading_count(column, heading, cell, value, expected):
    values, stated = column(cell, cell, heading=heading)
    assert (values[0], stated.uncertainty.get("i1")) == (F(value), expected)


def test_errors_that_look_like_ranks_are_errors(column):
    assert column("62 (2)", "60 (3)", "59 (1)")[1].uncertainty["i0"] == spread(2, "brackets")
    in_step = "62 (1)", "60 (2)", "59 (3)"
    assert column(*in_step, heading="mean (SE)")[1].uncertainty["i0"] == spread(1, "se")
    assert column(*in_step, brackets="sd")[1].uncertainty["i0"] == spread(1, "sd")


def test_a_column_of_margins_of_error_holds_intervals(read_file):
    profile = read_file("name,support,margin of error,y\nA,42,3,1.5\nB,38,4,2.5")
    assert internal_of(profile).stated[0].uncertainty["B"] == interval(34, 42, "ci")


@pytest.mark.parametrize(
    "cell", ["5.5 (1-2)", "81.2 (+1.3)", "62 [12]", "250 (300,400)", "9 (3/8)"]
)
def test_a_bracket_is_never_dropped_in_silence(read_file, cell):
    profile = read_file(f"name\tx\nA\t{cell}\nB\t1.5")
    assert not internal_of(profile).stated[0].uncertainty
    assert f"{cell!r}, from which no uncertainty can be read" in profile.notes[0]


def test_an_option_says_what_brackets_hold(read_file, refusal):
    text = "name,x,y\nA,58 (24.2),7 (2.5)\nB,24 (9.4),9 (1.5)"
    for brackets in (["x=percent", "none"], {"x": "percent", "y": "none"}):
        kept = internal_of(read_file(text, brackets=brackets))
        assert (kept.raw_values(0)[0], kept.stated[1].uncertainty) == (F("0.242"), {})
    assert "takes one of se, sd" in refusal(text, brackets="x=sigma")


def beside_decimal_commas(heading, *cells):
    """A table in which only the last column shows that 1,250 is not a thousand and more."""
    rows = zip("ABC", cells, ("2,5", "1,5", "9,1"))
    return "\n".join([f"item;{heading};b", *map(";".join, rows)])


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        ("a;a_se", ["120;1,250", "130;3,875", "125;2"], spread("1.25", "se")),
        ("a", ["120 ± 1,250", "130 ± 3,875", "125 ± 2"], spread("1.25", "plus-minus")),
        ("a", ["9000 ± 1.250", "8000 ± 875", "7000 ± 2"], spread(1250, "plus-minus")),
        ("a;a low;a high", ["9;8,750;9,125", "8;7;9", "7;6,125;8,125"], interval("8.75", "9.125")),
    ],
)
def test_the_errors_of_whole_numbers_have_the_decimal_mark_of_the_file(
    read_file, heading, cells, expected
):
    profile = read_file(beside_decimal_commas(heading, *cells))
    assert profile.criteria == ("a", "b")
    assert internal_of(profile).stated[0].uncertainty["A"] == expected


def test_the_number_after_a_plus_minus_sign_shows_the_decimal_mark(column, refusal):
    assert column("1.200 ± 3,5", "900 ± 4")[0] == [1200, 900]
    assert "decimals or thousands" in refusal("item;a;b\nA;375 ± 23,327;1\nB;877 ± 56,475;2\n")


def test_one_number_follows_a_plus_minus_sign(column):
    _, stated = column("200.5 ± 1,250", "300.5 ± 900")
    assert stated.uncertainty["i0"] == spread(1250, "plus-minus")


def test_a_wide_table_is_not_scanned_again_for_each_column_of_errors(read_file, monkeypatch):
    scanned, scan = [], decimal_marks.marks_shown
    monkeypatch.setattr(decimal_marks, "marks_shown", lambda x: scanned.append(x) or scan(x))
    header = "name" + "".join(f",c{j},c{j} se" for j in range(12))
    profile = read_file(f"{header}\nA{',12.345,1.234' * 12}\nB{',23.456,1.345' * 12}")
    assert len(profile.criteria) == 12
    assert sum(text.count("12.345") == 12 for text in scanned) == 2  # to link, and to parse
