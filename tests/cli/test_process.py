"""The command as a process: its work and its status survive closed, full and broken streams."""

import json
import os
import subprocess
import sys

import pytest

from arrangement.cli.main import main
from arrangement.remedies import Message, Option
from arrangement.support import progress
from tests.cases import ROOT

pytestmark = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs Linux's /dev/full")

FILE = str(ROOT / "examples" / "data" / "benefit_risk.csv")  # it has notes and assumptions
PRINTING = [
    ["regions", FILE],
    ["at", FILE, "1,2,3"],
    ["measures", FILE],
    ["smaa", FILE, "--samples", "200"],
    ["verify", FILE, "--claims", "cover"],
    ["path", FILE, "--from", "A", "--to", "B"],
    ["agreement", FILE, "--as-listed"],
    ["optimal", FILE],
    ["overlap", FILE],
    ["census", "3", "--workers", "1"],
]
WRITING = [
    *([*line, "-o", "out.json"] for line in PRINTING),
    ["plot", FILE, "--dpi", "50", "--figure", "bars", "-o", "out.png"],
    ["explore", FILE, "-o", "out.html"],
]


def each(lines):
    return pytest.mark.parametrize("line", lines, ids=lambda line: line[0])


@pytest.fixture
def run(tmp_path):
    """Run the command with each stream "read", "closed", "full", or "broken" as after `head`."""

    def run(line, stdout="read", stderr="read"):
        reader, broken = os.pipe()
        os.close(reader)
        closing = [f"{n}>&-" for n, state in ((1, stdout), (2, stderr)) if state == "closed"]
        shell = ["sh", "-c", f'exec "$@" {" ".join(closing)}', "sh"]
        environment = {k: v for k, v in os.environ.items() if k != "PYTHONUNBUFFERED"}
        with open("/dev/full", "wb") as full, open(broken, "wb") as pipe:
            streams = {"read": subprocess.PIPE, "closed": None, "full": full, "broken": pipe}
            return subprocess.run(
                [*shell, sys.executable, "-m", "arrangement", *line],
                stdout=streams[stdout],
                stderr=streams[stderr],
                cwd=tmp_path,
                env=environment,
                text=True,
            )

    return run


@pytest.mark.slow
@each(WRITING)
def test_a_file_is_written_though_nobody_reads_the_notes(run, tmp_path, line):
    assert run(line, stdout="broken", stderr="broken").returncode == 0
    assert (tmp_path / line[-1]).stat().st_size


@pytest.mark.slow
@pytest.mark.parametrize("state", ["closed", "full"])
def test_a_file_needs_neither_stream(run, tmp_path, state):
    assert run(WRITING[0], stdout=state, stderr=state).returncode == 0
    assert json.loads((tmp_path / "out.json").read_text())["count"] == 3


@pytest.mark.slow
@pytest.mark.parametrize("state", ["closed", "full", "broken"])
def test_standard_error_changes_neither_the_json_nor_the_status(run, state):
    done = run([*PRINTING[0], "--json"], stderr=state)
    assert (done.returncode, json.loads(done.stdout)["count"]) == (0, 3)
    for refused in (["regions", "absent.csv"], ["regions", "--no-such-option"]):
        done = run(refused, stderr=state)
        assert (done.returncode, done.stdout) == (2, "")


@pytest.mark.slow
@pytest.mark.parametrize("state", ["closed", "full"])
@each([PRINTING[0], [*PRINTING[1], "--json"], ["--version"]])
def test_a_result_that_cannot_be_printed_is_an_error(run, line, state):
    done = run(line, stdout=state)
    assert done.returncode == 2 and "standard output" in done.stderr.lower()
    assert "Traceback" not in done.stderr and "Exception" not in done.stderr


@pytest.mark.slow
def test_a_reader_that_has_seen_enough_leaves_the_verdict(run, tmp_path):
    (tmp_path / "refutes.csv").write_text("item,x,y,z\na,1,1,3\nb,2,2,2\nc,3,3,1\n")
    for line, status in ((["verify", "refutes.csv", "--ranks", "all"], 1), (["--help"], 0)):
        done = run(line, stdout="broken")
        assert done.returncode == status and "rror" not in done.stderr


@each(PRINTING)
@pytest.mark.parametrize("form", [[], pytest.param(["--json"], marks=pytest.mark.slow)])
def test_every_subcommand_copes_with_full_and_missing_streams(capsys, monkeypatch, line, form):
    with open("/dev/full", "w") as full, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", full)
        assert main([*line, *form]) == 2
    assert "Cannot write to standard output" in capsys.readouterr().err
    monkeypatch.setattr(sys, "stderr", None)
    assert main([*line, *form]) == 0
    printed = capsys.readouterr().out
    assert "Read 4 items" not in printed and (json.loads(printed) if form else printed)


def test_a_long_job_announces_itself_in_the_commands_words(capsys, monkeypatch):
    def slow(args):
        progress.expect("This", 300, Message("Give ", Option("max_regions", 9), "."))

    monkeypatch.setattr("arrangement.cli.commands.regions.run", slow)
    assert main(PRINTING[0]) == 0
    assert capsys.readouterr().err == "This will take about 5 minutes. Give --max-regions 9.\n"
