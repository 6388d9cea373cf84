"""Long work is refused or announced, and a note that cannot be printed stops nothing."""

import io
import os
import subprocess
import sys

import pytest

from arrangement import TooLargeError
from arrangement.remedies import Message, Option, message_of
from arrangement.support import progress

WAY_OUT = Message("Lower ", Option("samples"), ".")


def test_short_work_says_nothing(capsys):
    progress.expect("Counting", 59, WAY_OUT)
    assert capsys.readouterr() == ("", "")


def test_long_work_is_announced_on_standard_error(capsys):
    progress.expect("Counting", 300, WAY_OUT)
    assert capsys.readouterr() == ("", "Counting will take about 5 minutes. Lower samples=.\n")


def test_a_printer_gets_the_remedies(capsys):
    notes = []
    with progress.notes_printed_by(notes.append):
        progress.expect("Counting", 1e9, WAY_OUT, limit=None)
    assert Option("samples") in notes[0].parts
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(("seconds", "words"), [(72_000, "20 hours"), (10**400, "3.2e+392 years")])
def test_work_past_the_limit_is_refused(seconds, words):
    with pytest.raises(TooLargeError) as caught:
        progress.expect("Counting", seconds, WAY_OUT)
    assert f"about {words}, past the limit of 1 hour. Lower" in str(caught.value)
    assert Option("samples") in message_of(caught.value).parts
    assert (caught.value.estimate, caught.value.limit) == (seconds, 3600)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="it needs /dev/full")
@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full"])
def test_a_note_that_cannot_be_printed_is_dropped(redirection):
    code = "from arrangement.support.progress import note; note('lost'); print('done')"
    command = ["sh", "-c", f'"$0" -c "$1" {redirection}', sys.executable, code]
    run = subprocess.run(command, capture_output=True, text=True)
    assert (run.returncode, run.stdout) == (0, "done\n")


def test_a_bar_that_cannot_be_drawn_is_dropped(monkeypatch):
    class HungUp(io.StringIO):
        attempts = 0

        def isatty(self):
            return True

        def write(self, text):
            HungUp.attempts += 1
            raise BrokenPipeError

    monkeypatch.setattr(sys, "stderr", HungUp())
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    assert list(progress.tracked(range(3), "Counting", 3)) == [0, 1, 2]
    assert HungUp.attempts
