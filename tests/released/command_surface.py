"""What a shell script sees: subcommands, flags, choices, exit statuses and printed JSON."""

import io
import re
from contextlib import redirect_stderr, redirect_stdout

from arrangement.cli.main import main
from tests.released.file_surface import json_fields
from tests.released.samples import ANNE

LINES = [
    "regions FILE --json",
    "regions FILE --budget complexity=6 --json",
    "regions FILE --top 0",
    "at FILE 6 4 2 --json",
    "at FILE 1,1,0 --json",
    "measures FILE --json",
    "measures FILE --robust --json",
    "measures FILE --pair T2,T3 --json",
    "count FILE --frequencies --json",
    "overlap FILE --json",
    "verify FILE --json",
    "path FILE --from 1,0,0 --to 0,0,1 --count --json",
    "path FILE --from 1,0,0 --to 0,0,1 --straight --json",
    "path FILE --from 1,0,0 --put T5 --json",
    "path FILE --from 1,0,0 --put T4",
    "census 3 --json",
    "--version",
]


def run(*args):
    """The exit status, standard output and standard error."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        try:
            status = main(args)
        except SystemExit as stop:
            status = stop.code
    return status, out.getvalue(), err.getvalue()


def choices(*args):
    """The help hides some choices, but the refusal of a wrong one lists them all.

    No file is named, so an option that takes any value is refused too, before any work.
    """
    listed = re.search(r"\(choose from (.*)\)", " ".join(run(*args, "?")[2].split()))
    return [choice.strip("'") for choice in listed[1].split(", ")] if listed else []


def flags(*command):
    found = {}
    # As in "  -o FILE, --output FILE   write a file".
    for spellings in re.findall(r"^  (-\S+(?: \S+)*)", run(*command, "--help")[1], re.M):
        takes_value = not spellings.split()[-1].startswith("-")
        for flag in re.findall(r"(?:^|, )(-[-\w]+)", spellings):
            found[flag] = " ".join(["value", *choices(*command, flag)]) if takes_value else "switch"
    return found


def reply(line):
    status, out, _ = run(*(str(ANNE) if word == "FILE" else word for word in line.split()))
    return {"exit status": str(int(status))} | (
        json_fields(out) if "--json" in line and out else {}
    )


def command():
    return {
        "arrangement": flags(),
        **{f"arrangement {name}": flags(name) for name in choices()},
        **{f"$ arrangement {line}": reply(line) for line in LINES},
    }
