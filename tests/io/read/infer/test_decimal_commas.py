"""A number such as 12,125 has the decimal mark of its file, also where it is no value."""

from fractions import Fraction as F

import pytest

from arrangement.cli.main import main
from arrangement.io.read.reader import read

DECIMALS, WHOLE = "A;1,5;2,5;7\nB;2,5;1,5;8\nC;3,5;9,1;2\n", "A;15;25;70\nB;25;15;80\nC;35;91;20\n"
ROW = "item;a;b;c\nWeights;12,125;50;37,875\n"
WEIGHTS = F(97, 800), F(1, 2), F(303, 800)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (ROW + DECIMALS, {}),
        (ROW + WHOLE, {}),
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
