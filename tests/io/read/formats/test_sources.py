import gzip
import io
import sys
from pathlib import Path

import pytest

from arrangement import InputError, Profile, TooLargeError, decompose
from arrangement.io.read import tables
from arrangement.io.read.formats import loading
from arrangement.io.read.reader import read

TEXT = "van,price,range\nÉlan,31.5,410\nBirch,28.9,350\nCedar,44.25,520\n"
CLEAN = Profile.from_ratings(
    {"price": [31.5, 28.9, 44.25], "range": [410, 350, 520]}, items=["Élan", "Birch", "Cedar"]
)


def test_anne_is_three_unscaled_rankings(capsys):
    path = Path(__file__).parents[4] / "examples" / "anne.csv"
    profile = read(path)
    assert set(map(str, profile.readings)) == {"rank, lower is better, unscaled"}
    assert profile.values[0] == (1, 1, 2)
    assert (profile.source, profile.notes) == (path, ())
    assert len(decompose(profile)) == 7
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(read_file, encoding):
    assert read_file(TEXT.encode(encoding)) == CLEAN


def test_a_guessed_code_page_is_reported(read_file):
    assert "cp1252. If 'Élan' is misspelt" in read_file(TEXT.encode("cp1252")).notes[0]
    assert read_file(b"x\n1\xa0000\n2\n").values == ((0,), (1,))


@pytest.mark.parametrize("name, encoding", [("Берёза", "cp1251"), ("白桦", "gbk")])
def test_other_scripts_need_their_encoding(read_file, refusal, name, encoding):
    content = TEXT.replace("Élan", name).encode(encoding)
    assert "Line 2 is not valid UTF-8" in refusal(content)
    assert read_file(content, encoding=encoding).items[0] == name


def test_one_stray_byte_does_not_turn_utf8_into_a_code_page(refusal):
    assert "Line 5" in refusal(TEXT.encode() + b"Ch\xeane,1,2\n")


def test_gzip_standard_input_and_open_files(read_file, monkeypatch, tmp_path):
    packed = gzip.compress(TEXT.encode())
    assert read_file(packed, "data.csv.gz") == CLEAN
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(packed)))
    assert read("-") == read(io.StringIO(TEXT)) == read(io.BytesIO(packed)) == CLEAN
    assert read(io.StringIO(TEXT)).source is None
    with open(tmp_path / "data.csv.gz", "rb") as file:
        assert read(file).source == tmp_path / "data.csv.gz"


@pytest.mark.parametrize(
    "content, cause",
    [
        (b"", "empty"),
        (b",,\n,,\n", "empty"),
        (b"van,price\n", "no data"),
        (b"%PDF-1.7 1,2,3", "PDF"),
        (b"\x89PNG\r\n", "picture"),
        (b"<!DOCTYPE html><p>1,2", "HTML"),
        (bytes(range(256)) * 8, "not text"),
        (gzip.compress(TEXT.encode())[:-12], "gzip file is damaged"),
    ],
    ids=range(8),
)
def test_files_of_the_wrong_kind(refusal, content, cause):
    assert cause in refusal(content)


def test_sources_that_cannot_be_read(tmp_path):
    for wrong in (tmp_path / "absent.csv", tmp_path, "a\0b"):
        with pytest.raises(InputError, match="Cannot read"):
            read(wrong)
    with pytest.raises(InputError, match="from_ranks"):
        read([[1, 2], [2, 1]])


def test_the_byte_limit_holds_for_what_is_unpacked(read_file, monkeypatch):
    monkeypatch.setattr(loading, "MAX_BYTES", 1000)
    for content in (TEXT * 50, gzip.compress(TEXT.encode() * 50)):
        with pytest.raises(TooLargeError, match="1,000 bytes"):
            read_file(content)


def test_one_wide_row_cannot_blow_up_the_table(read_file):
    with pytest.raises(TooLargeError, match="cells"):
        read_file("1," * 16_000 + "\n" + "1,2\n" * 2_000)
    with pytest.raises(TooLargeError, match="columns"):
        read_file("1," * (tables.MAX_COLUMNS + 1))


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"sheet": 1}, "--sheet does not apply"),
        ({"missing": "zero"}, "'error', 'drop', 'worst'"),
        ({"missing": None}, "'error', 'drop', 'worst'"),
        ({"rows": "9-2"}, "row numbers"),
        ({"rows": "50-60"}, "has rows 1 to 4"),
        ({"encoding": "klingon"}, "such as utf-8"),
        ({"delimiter": "::"}, "one character"),
        ({"criteria": []}, "is empty"),
        ({"long": "1,2,3", "shape": "orders"}, "Leave out --shape"),
    ],
)
def test_options_that_cannot_apply(refusal, options, cause):
    assert cause in refusal(TEXT, **options)
