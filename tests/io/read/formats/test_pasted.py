"""Markdown, R's tables and Parquet."""

import io
import sys

import pandas as pd
import pyarrow as pa
import pytest

from arrangement import Profile

FRAME = pd.DataFrame(
    {"maths": [91.2, 79.5, 84.4], "logic": [80.1, 75.5, 68.5], "prose": [76, 61, 93]},
    index=["Ash", "Box_7", "Fir"],
)
MEANT = Profile.from_ratings(FRAME)

TABLE = """\
| model | maths | logic | prose |
|:------|------:|:-----:|-------|
| Ash | 91.2 | 80.1 | 76 |
| Box_7 | 79.5 | 75.5 | 61 |
| Fir | 84.4 | 68.5 | 93 |
"""
DRESSED = """\
**model** | **maths** | `logic` | prose[^a]
- | - | - | -
*Open models* | | |
[**Ash**](https://example.org/a_(b)) | **91.2** | __80.1__ | <u>76</u>
<a href="b.html">Box\\_7</a> | 79.5* | _75.5_ | 61<sup>2</sup>
![logo](f.png) Fir<sup>†</sup> | $84.4$ | \\textbf{68.5} | ***93***&nbsp;
"""
OPTIONS = "| flag | meaning |\n|--|--|\n| -v | talk, a lot |\n"
README = f'<html>\n\n# Trees, 2024\n\n{OPTIONS}\nSee "1, 2, 3\n\n{TABLE}\nCite as: 1,2,3\n'


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        DRESSED,
        "\x1b[1m" + TABLE,
        README.removeprefix("<html>"),
        README.replace("<html>", '<p align="center">'),
        TABLE.replace("\n", "\r\n"),
        "model,maths,logic,prose\nAsh,**91.2**,**80.1**,**76**\nBox_7,79.5,75.5,61\nFir,84.4,68.5,93",
        '"maths" "logic" "prose"\n"Ash" 91.2 80.1 76\n"Box_7" 79.5 75.5 61\n"Fir" 84.4 68.5 93',
        "      maths logic prose\nAsh    91.2  80.1    76\n"
        "Box_7  79.5  75.5    61\nFir    84.4  68.5    93",
        "maths,logic,prose\nAsh,91.2,80.1,76\nBox_7,79.5,75.5,61\nFir,84.4,68.5,93",
        '"model" "maths" "logic" "prose"\n"1" "Ash" 91.2 80.1 76\n"2" "Box_7" 79.5 75.5 61\n'
        '"3" "Fir" 84.4 68.5 93',
    ],
    ids=range(11),
)
def test_pasted_tables(read_file, text):
    assert read_file(text) == MEANT


def test_a_page_with_several_tables(read_file, refusal):
    page = f"{OPTIONS}\n{TABLE}\n{TABLE.replace('maths', '1').replace('logic', '5')}"
    assert "table 2 of 3, from line 5" in read_file(page).notes[0]
    assert read_file(page, sheet=3).criteria == ("1", "5", "prose")
    assert read_file(page, rows="13-14").items == ("Ash", "Box_7")
    assert "no table '4'" in refusal(page, sheet=4)


def test_a_comma_in_every_rows_number_is_no_short_header(refusal):
    assert "has 4 cells" in refusal("van,price,range\nAsh,1,200,310\nBox,2,300,260")


def parquet(frame):
    file = io.BytesIO()
    frame.to_parquet(file)
    return file.getvalue()


def test_parquet(read_file, refusal, monkeypatch):
    for frame in (FRAME, FRAME.astype("float32"), FRAME.rename_axis("model").reset_index()):
        assert read_file(parquet(frame)) == MEANT
    gappy = FRAME.assign(maths=[None, 1.5, float("nan")], open=[True, False, True])
    assert read_file(parquet(gappy), missing="drop").items == ("Box_7",)
    assert read_file(parquet(gappy), criteria="open", rows="2-").values == ((1,), (0,))
    assert "cut short" in refusal(parquet(FRAME)[:-9])
    assert "cannot be read" in refusal(b"PAR1" + parquet(FRAME)[-40:])
    content = parquet(FRAME)
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert "rank-arrangement[parquet]" in refusal(content)


LEVELS = [["a", "a", "b"], [1, 2, 1]]


@pytest.mark.parametrize(
    "index, items",
    [
        (pd.Index([4410, 1207, 5521], name="sku"), ("4410", "1207", "5521")),
        (pd.Index([4410, 1207, 5521]), ("4410", "1207", "5521")),
        (pd.Index([0.5, 1.5, -2.5], name="dose"), ("0.5", "1.5", "-2.5")),
        (pd.Index([0.5, 1.5, -2.5]), ("0.5", "1.5", "-2.5")),
        (pd.RangeIndex(10, 40, 10), ("10", "20", "30")),
        (pd.RangeIndex(3, name="run"), ("0", "1", "2")),
        (pd.RangeIndex(3), ("1", "2", "3")),
        (pd.CategoricalIndex([7, 5, 9], name="plot"), ("7", "5", "9")),
        (pd.MultiIndex.from_arrays(LEVELS), ("a 1", "a 2", "b 1")),
        (pd.MultiIndex.from_arrays(LEVELS, names=["site", "year"]), ("a 1", "a 2", "b 1")),
        (pd.MultiIndex.from_arrays([[1, 1, 2], [5, 6, 7]]), ("1 5", "1 6", "2 7")),
        (pd.period_range("2021", periods=3, freq="Y"), ("2021", "2022", "2023")),
        (pd.date_range("2024-03-01", periods=3), ("2024-03-01", "2024-03-02", "2024-03-03")),
        (pd.interval_range(0, 3), ("(0, 1]", "(1, 2]", "(2, 3]")),
    ],
    ids=range(14),
)
def test_pandas_index_names_the_items(read_file, index, items):
    profile = read_file(parquet(FRAME.set_axis(index)))
    assert (profile.criteria, profile.values) == (MEANT.criteria, MEANT.values)
    assert tuple(item.removesuffix(" 00:00:00") for item in profile.items) == items


def test_numbers_left_from_a_filter_do_not_replace_the_names(read_file):
    frame = FRAME.rename_axis("model").reset_index().set_axis([7, 2, 40])
    assert read_file(parquet(frame)) == MEANT


@pytest.mark.parametrize("dtype", ["float16", "float32", "halffloat[pyarrow]", "float[pyarrow]"])
def test_short_floats_are_the_decimals_that_they_print(read_file, dtype):
    frame = pd.DataFrame({"x": [0.1, 0.2, 0.7], "y": [0.3, 1.1, 0.9]}, index=list("ABC"))
    short = frame.astype("float16" if "16" in dtype or "half" in dtype else "float32").astype(dtype)
    meant = Profile.from_ratings(frame)
    assert read_file(parquet(short)) == Profile.from_ratings(short) == meant
    assert Profile.from_ratings(pa.table(short.reset_index(names="name"))) == meant
