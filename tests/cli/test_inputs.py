import argparse
import inspect
import io
import subprocess
import sys

import pytest

from arrangement.cli.options.reading import add_input_options, load_profile
from arrangement.io.read.reader import read

TEXT = "Vans\nvan;price;range;place\nAlder;31,5;410;2\nBirch;28,9;350;1\nElm;26,4;;3\n"


def parse(*words):
    parser = argparse.ArgumentParser()
    add_input_options(parser)
    return parser.parse_args(map(str, words))


def test_every_keyword_has_its_flag():
    keywords = set(inspect.signature(read).parameters) - {"source"}
    assert set(vars(parse("x.csv"))) == keywords | {"file"}


def test_the_report_says_how_the_file_was_read(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.StringIO(TEXT))
    load_profile(parse("-", "--lower", "price", "--missing", "drop"))
    out, err = capsys.readouterr()
    assert out == ""
    assert err.replace("\n    ", " ").splitlines() == [
        "Read 2 items from standard input: Alder, Birch",
        "  price: rating, lower is better, min-max scaled"
        " (change with --higher, --ranks, --normalize)",
        "  range: rating, higher is better, min-max scaled"
        " (change with --lower, --ranks, --normalize)",
        "  place: rank, lower is better, min-max scaled"
        " (change with --higher, --lower, --normalize)",
        "  The header is row 2; --header changes that.",
        "  Skipped 1 row above the table: 1.",
        "  Numbers have a decimal comma; --decimal changes that.",
        "  The ranks are min-max scaled too, so that they do not outweigh the ratings;"
        " --normalize changes that.",
        "  Dropped 1 item with a missing rating: 'Elm'.",
    ]


def test_a_repeated_flag_adds_columns(tmp_path):
    path = tmp_path / "vans.csv"
    path.write_text(TEXT)
    profile = load_profile(parse(path, "--criteria", "D,3", "--criteria", "pri", "--rows", "3-4"))
    assert profile.criteria == ("place", "range", "price")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows allows no such file name")
def test_control_characters_do_not_reach_the_terminal(tmp_path, capsys):
    path = tmp_path / "a\x1b[2J.csv"
    path.write_text("\x1b]0;title\x07\nname,x\x9b1m\nA\x1b[2J,1.5\n\x08note\nB,2.5\n", "utf-8")
    load_profile(parse(path))
    assert capsys.readouterr().err.replace("\n", "").isprintable()


@pytest.mark.slow
def test_a_csv_file_loads_no_library_for_other_formats():
    code = (
        "import io, sys, arrangement.cli.options.reading; from arrangement import read; "
        "read(io.StringIO('a\\n1.5'));print({'python_calamine', 'gzip', 'pandas', 'scipy'} & "
        "set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
