"""A number such as 12,125 has the decimal mark of its file, also where it is no value."""

import io
from fractions import Fraction as F

import pytest

from arrangement import optimal_rankings
from arrangement.cli.main import main
from arrangement.errors import InputError
from arrangement.io.read.reader import read
from arrangement.support.facade import internal_of

DECIMALS, WHOLE = "A;1,5;2,5;7\nB;2,5;1,5;8\nC;3,5;9,1;2\n", "A;15;25;70\nB;25;15;80\nC;35;91;20\n"
ROW = "item;a;b;c\nWeights;12,125;50;37,875\n"
WEIGHTS = F(97, 800), F(1, 2), F(303, 800)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (ROW + DECIMALS, {}),
        (ROW.replace("50", "50,0") + WHOLE, {}),
        ((ROW + WHOLE).replace(";", "\t"), {"decimal": ","}),
        ("item;a (12,125%);b (50%);c (37,875%)\n" + DECIMALS, {}),
    ],
)
def test_weights_with_three_decimals(read_file, text, options):
    assert read_file(text, **options).current_weights == WEIGHTS


@pytest.mark.parametrize("rows", [DECIMALS, WHOLE])
def test_a_study_keeps_them_and_takes_toml_numbers_as_they_are(rows, tmp_path):
    data, study = tmp_path / "data.csv", tmp_path / "study.toml"
    data.write_text((ROW + rows).replace(";", "\t"))
    main(["describe", str(data), "--decimal", ",", "-o", str(study)])
    assert read(study).current_weights == WEIGHTS
    edited = study.read_text().replace('"12,125"', "12.125").replace('"37,875"', "37.875")
    study.write_text(edited)
    assert read(study).current_weights == WEIGHTS


def test_three_decimals_do_not_hide_that_a_table_is_transposed(read_file):
    text = "criterion;A;B;C\nspeed;22,125;13,5;17,8\nsize;738,335;554,142;602,005\nage;11;25;13\n"
    assert read_file(text).items == ("A", "B", "C")


def first_value_and_error(profile):
    table = internal_of(profile)
    own = table.stated[0].uncertainty.get("A")
    return F(table.raw_values(0)[0]), own and (own.interval or own.spread)


@pytest.mark.parametrize("delimiter", "\t|")
@pytest.mark.parametrize(
    ("text", "value", "error"),
    [
        ("x|y\nA|22.042|1\nB|23.882|2\nWeights|21,1|13", 22042, None),
        ("x|y\nA|13.391 (10.494,4 to 16.287,6)|1\nB|17.161|2", 13391, (F("10494.4"), F("16287.6"))),
        ("x|y\nA|362 (49,807)|1\nB|627 (44,856)|2\nWeights|38,1|22", 362, F("49.807")),
        ("x|y\nA|1,250|3 (1.5)\nB|2,500|4 (0.5)", 1250, None),
        ("x|y\nA|1.250|3,5 kg\nB|2.500|4 kg", 1250, None),
        ("x|x 95% CI|y\nA|120|1,250|1,5\nB|130|2,125|2", 120, (F("118.75"), F("121.25"))),
        # Ordinary tables, in which a comma is no clue and raises no doubt.
        ("x|y\nA|1.234 (1.100,1.400)|1\nB|2.125 (2.001,2.250)|2", F("1.234"), (F("1.1"), F("1.4"))),
        ("x|y\nA|$3.459|2.5\nB|$3.299|2", F("3.459"), None),
        ("x|y\nA|1.234|5 (3,8)\nB|2.125|6 (4,9)", F("1.234"), None),
        ("x|y\nA|1.234|5 (3, 8)\nB|2.125|6 (4, 9)\nWeights|1.125|2", F("1.234"), None),
        ("x|x 95% CI|y\nA|250|200,300|1\nB|260|210,310|2", 250, (200, 300)),
    ],
)
def test_any_cell_may_show_the_mark(read_file, text, value, error, delimiter):
    profile = read_file(f"item|{text}".replace("|", delimiter))
    assert first_value_and_error(profile) == (value, error)


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        (ROW + WHOLE, "12,125"),
        ("item|x|y\nA|950 €|2\nB|1.200 €|3", "1.200 €"),
        ("item|x|y\nA|855 (778,239 to 931,761)|2\nB|579|3", "855 (778,239 to 931,761)"),
        ("item|x|y\nA|602 (47,236)|2\nB|579|3", "602 (47,236)"),
        ("item|x|y\nA|37.334 (3.230,084)|2\nB|13.764 (3.629,311)|3", "37.334 (3.230,084)"),
        ("item|x|y\nA|22 (2,4)|1.250\nB|12 (2,7)|3.125", "1.250"),
        ("item|x|x se|y\nA|120|1,250|2\nB|130|2,125|3", "1,250"),
        ("item|x|y\nA|1,250|2.5\nB|2,125|3\nWeights|1,5|2", "1,250"),
    ],
)
def test_absent_or_conflicting_clues_raise_a_question(read_file, text, cell):
    with pytest.raises(InputError, match="may mark decimals or thousands") as raised:
        read_file(text)
    assert repr(cell) in str(raised.value)
    assert read_file(text, decimal="." if "2.5" in text else ",").items[:2] == ("A", "B")


def test_errors_that_are_all_one_are_no_ranks(read_file):
    profile = read_file("item,x,y\nA,21 (1),1\nB,20 (1),3\nC,19 (1),2")
    assert first_value_and_error(profile) == (21, 1)


def in_rows(*columns, delimiter="\t"):
    rows = [("item", *"xyz"[: len(columns)]), *zip("ABCDEF", *(c.split("|") for c in columns))]
    return "\n".join(map(delimiter.join, rows))


@pytest.mark.parametrize("cells", ["24.743|987|1.204|15.320", "24.743 kg|87 kg|0|15.320 kg"])
def test_whole_numbers_beside_three_decimals_suggest_thousands(read_file, cells):
    text = in_rows(cells, "12|1.500|7|2.250")
    profile = read_file(text, higher="all")
    (warning,) = profile.assumptions
    assert "'24.743" in warning
    assert "decimal=','" in warning
    assert first_value_and_error(profile)[0] == F("24.743")
    for mark, value in {".": F("24.743"), ",": 24743}.items():
        stated = read_file(text, higher="all", decimal=mark)
        assert (first_value_and_error(stated)[0], stated.assumptions) == (value, ())


def test_a_pairwise_matrix_gets_that_warning_as_a_note():
    text = "\tA\tB\tC\nA\t0\t987\t5\nB\t1.204\t0\t7\nC\t12\t24.743\t0"
    assert "suggest thousands" in optimal_rankings(io.StringIO(text)).notes[-1]


@pytest.mark.parametrize(
    "text",
    [
        in_rows("24.743|9.870|1.204|15.320"),
        in_rows("24.743|987|1.204|0.320"),
        in_rows("24.743|987|1.204|1532"),
        in_rows("24.743|987|1.204|15.32"),
        in_rows("24.743|987|1.204|15.320", "1.5|2|7|4"),
        in_rows("24.743|987|1.204|15.320", delimiter=","),
        in_rows("1|2.125|0|3.375", "100|99.125|10|98.375"),
        in_rows("12.125|50|37.875"),
        in_rows("24 (1.204)|987 (2.125)|15 (3.250)"),
    ],
)
def test_ordinary_decimals_get_no_warning(read_file, text):
    assert read_file(text, higher="all").assumptions == ()


@pytest.mark.parametrize(
    ("columns", "error", "is_assumed"),
    [
        (["12 (2)|15 (2)|9 (1)"], 2, False),
        (["12 (2)|15 (2)|9 (1)|20 (4)|31 (5)|40 (6)"], 2, False),
        (["12 (2)|15 (1)|19 (3)"], 2, False),
        (["12 (2)|15 (3)|9 (1)"], 2, True),
        (["12 (2)|15 (3)|9 (1)", "40 (5)|70 (6)|20 (4)"], 2, True),
        (["1.234(2)|1.456(3)|1.100(1)"], F("0.002"), True),
        # Leaderboards
        (["12 (2)|15 (1)|9 (3)", "40 (1)|30 (2)|20 (3)"], None, False),
        (["12 (2)|15 (1)|9 (3)|7 (4)|5 (5)"], None, False),
        (["12.5 (2)|12.5 (2)|19.1 (1)"], None, False),
        (["12.5 (2)|12.5 (3)|19.1 (1)"], None, False),
    ],
)
def test_brackets_are_ranks_only_on_two_signs(read_file, columns, error, is_assumed):
    profile = read_file(in_rows(*columns), higher="all")
    assert first_value_and_error(profile)[1] == error
    assert ["x=none" in text for text in profile.assumptions] == [True] * is_assumed
    assert not read_file(in_rows(*columns), higher="all", brackets="x=plain").assumptions
