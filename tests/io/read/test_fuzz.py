"""Any input gives a profile or our own error."""

import gzip
import io
import json
from contextlib import suppress

import pytest
import xlwt
from hypothesis import example, given, settings
from hypothesis import strategies as st

from arrangement import ArrangementError
from arrangement.io import read_pairwise
from arrangement.io.read.options import CHOICES
from arrangement.io.read.reader import read

many = settings(max_examples=settings().max_examples * 4)
few = settings(max_examples=settings().max_examples // 5)

WORDS = ["A", "B", "C", "a", "name", "rank", "criterion", "value", "Total", "Note: x", "(kg)", "id"]
NUMBERS = ["1", "2", "3", "0", "-1.5", "1,234", "2020", "=2", "3-4", "5%", "1/3", "1e999", "٣"]
ODDITIES = ["", "", "NA", "-", "A=B", "{A;B}", "{}", "=", '"', "\x1b", "\u200b", "1.", "\ud800"]
TERMS = ["min", "max", "-1", "+", "Weights", "Type", "0.5", "sd", "lower", "upper", "x (min)", "↓"]
PASTED = ["**1**", "2 ± 1", "3 (1, 4)", "<2", "7B", "5M", "20/136", "1:30", "yes", "Low", "---"]
BRACKETS = ["5 (20%)", "9% (9/99)", "-2 (-3,-1)", "6 [2]", "n (%)", "Peso", "x se", "events", "n"]
cells = st.sampled_from(WORDS + NUMBERS + ODDITIES + TERMS + PASTED + BRACKETS) | st.sampled_from(
    NUMBERS[:3] + WORDS[:3]
)

picks = st.sampled_from(["all", "A", "B,C", "1", "2,3", "1,2,3", "name", "", ","])
options = st.lists(
    st.one_of(
        *(st.tuples(st.just(key), st.sampled_from(values)) for key, values in CHOICES.items()),
        st.tuples(
            st.sampled_from(["criteria", "items", "lower", "higher", "ranks", "long", "exclude"]),
            picks,
        ),
        st.tuples(st.just("where"), st.sampled_from(["A=A", "1=1", "2=", "name=B"])),
        st.tuples(st.just("levels"), st.sampled_from(["A,B,C", "Low,yes", "2=1,2"])),
        st.tuples(st.just("brackets"), st.sampled_from(["percent", "2=sd", "none", "iqr"])),
        st.tuples(
            st.sampled_from(["header", "rows", "keep_rows", "weights_row"]),
            st.sampled_from([0, 1, "1-2", "2-", "3,5"]),
        ),
    ),
    max_size=3,
).map(dict)


def check(content, **options):
    try:
        profile = read(io.BytesIO(content) if isinstance(content, bytes) else content, **options)
    except ArrangementError as error:
        assert "\x1b" not in str(error)
    else:
        assert len(set(profile.items)) == len(profile.values) > 0
        assert len(set(profile.criteria)) == len(profile.readings) > 0
        assert "\x1b" not in "".join([*profile.items, *profile.criteria, *profile.notes])


@st.composite
def damaged(draw, content, pieces):
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(content)))
        piece = draw(pieces)
        content = content[:at] + piece + content[at + draw(st.sampled_from([0, len(piece), 9])) :]
    return content


@many
@given(
    st.sampled_from([b"", b"\xff\xfe", b"\x1f\x8b", b"PK\x03\x04", b"[{", b"sep=", b"a,b\n1,"]),
    st.binary(),
)
def test_any_bytes(start, rest):
    check(start + rest)


@given(damaged(gzip.compress(b"a,b\n1,2\n2,1\n", mtime=0), st.binary(max_size=3)))
def test_damaged_gzip(content):
    check(content)


@pytest.mark.slow
@many
@given(st.lists(st.lists(cells, max_size=4), max_size=7), st.sampled_from(",;\t| "), options)
@example([["1"]], ",", {"where": "1=1"})
@example([["a", "b"], ["1", "2"], ["2", "1"]], ",", {"exclude": "a,b"})
def test_any_grid(rows, delimiter, options):
    check(io.StringIO("\n".join(map(delimiter.join, rows))), **options)


@pytest.mark.slow
@many
@given(
    st.sampled_from(
        [
            "name,x,y,z\nA,1,2.5,3\nB,2,,1\nC,3,0.5,2\n",
            "rank,x,y\n1,A,B\n2,B,A=C\n3,C,\n",
            "item,criterion,value\nA,x,1\nB,x,2\nA,y,5\nB,y,7\n",
            "# NUMBER VOTERS: 2\n# ALTERNATIVE NAME 1: A\n# ALTERNATIVE NAME 2: B\n2: {1,2}\n",
            "|name|x|sd|y|\n|-|-|-|-|\n|A|1.5|.1|2 ± 1|\n|B|7|.2|3|\n|Type|min||max|\n|W|.5||.5|",
            "criterion,weight,type,A,B\nx,0.5,min,1.5,7\ny,0.5,max,Low,yes\n",
            "2\n1,A\n2,B\n2,2,2\n1,1,2\n1,2\n",
        ]
    ).flatmap(lambda text: damaged(text, cells | st.sampled_from(",\n\r:{}"))),
    options,
)
def test_damaged_tables_lists_and_preflib(text, options):
    check(io.StringIO(text), **options)


@many
@given(
    st.lists(
        st.lists(cells | st.sampled_from(["winner", "loser", "1-0", "voter"]), max_size=4),
        max_size=5,
    ),
    st.sampled_from([None, "matrix", "games", "ballots"]),
)
def test_any_grid_as_pairwise_data(rows, shape):
    with suppress(ArrangementError):
        found = read_pairwise(io.StringIO("\n".join(map(",".join, rows))), shape)
        assert {len(row) for row in found.wins.rows} <= {len(set(found.wins.items))}


JSON_KEYS = ["criteria", "alternatives", "matrix", "weights", "types"]
keys = st.sampled_from([*WORDS[:5], "", " ", "0", "data", "columns", "index", "\x1b", *JSON_KEYS])
json_values = st.recursive(
    cells | st.none() | st.booleans() | st.integers(0, 3) | st.floats(),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(keys, inner, max_size=4),
    max_leaves=12,
)


@pytest.mark.slow
@many
@given(st.lists(json_values, max_size=3) | st.dictionaries(keys, json_values, max_size=3), options)
def test_any_json(value, options):
    check(json.dumps(value).encode(), **options)


def small_xls():
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("S")
    for k in range(6):
        sheet.write(k // 2, k % 2, k + 0.5)
    book.save(file)
    return file.getvalue()


@few
@given(damaged(small_xls(), st.binary(min_size=1, max_size=4)))
def test_damaged_workbooks(content):
    check(content)
