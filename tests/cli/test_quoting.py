"""What the command suggests can be typed into cmd.exe as well as into a Unix shell."""

import re
import subprocess
import sys

import pytest

from arrangement.cli.flags import shell_word
from arrangement.cli.main import COMMANDS, main
from arrangement.cli.printing import note
from arrangement.remedies import Message, Option

ON_WINDOWS = {
    "a,b": "a,b",
    "größe": "größe",
    "": '""',
    "unit cost,R&D": '"unit cost,R&D"',
    "owner's (rank)": '"owner\'s (rank)"',
    "a>b": '"a>b"',
    "$HOME `a`!": '"$HOME `a`!"',
    '15" screen': '"15"" screen"',
    "a\\b c\\": '"a\\b c\\\\"',
}


def test_windows_gets_double_quotes(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert {text: shell_word(text) for text in ON_WINDOWS} == ON_WINDOWS


@pytest.mark.skipif(sys.platform == "win32", reason="needs a Unix shell")
def test_a_unix_shell_reads_the_same_text_back():
    line = "printf '%s\\n' " + " ".join(map(shell_word, ON_WINDOWS))
    assert subprocess.check_output(["sh", "-c", line]).decode().splitlines() == list(ON_WINDOWS)
    assert shell_word("unit cost") == '"unit cost"'


@pytest.mark.parametrize("names", ["a,b", "unit cost", "cost (EUR)", "owner's rank"])
def test_a_note_spells_options_for_the_command(capsys, names):
    note(Message("Give ", Option("ranks", names), " (it's quick), or ", Option("lower"), "."))
    assert (
        capsys.readouterr().err == f"Give --ranks {shell_word(names)} (it's quick), or --lower.\n"
    )


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_no_single_quotes_round_what_a_shell_would_split(capsys, command):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert not re.findall(r"(?<!\w)'[^']*[ <>|&][^']*'(?!\w)", capsys.readouterr().out)
