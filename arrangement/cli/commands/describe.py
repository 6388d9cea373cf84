"""`arrangement describe`: show how a file is read, and write that down as a study."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from pathlib import Path

from arrangement import io
from arrangement.cli.flags import for_the_command
from arrangement.cli.options.checks import check_arguments
from arrangement.cli.options.reading import add_input_options, reading_keywords
from arrangement.cli.printing import note, say
from arrangement.errors import InputError
from arrangement.support.files import replacing
from arrangement.support.text import printable, wrap
from arrangement.support.words import counted, listed

EXAMPLE = "arrangement describe examples/data/benefit_risk.csv -o study.toml"


def register(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Edit the study as needed. Every subcommand then takes it in place of FILE."
    add_input_options(parser)
    group = parser.add_argument_group("output")
    group.add_argument("-o", "--output", metavar="STUDY.toml", help="write a study file")
    parser.set_defaults(formats=(".toml",))


def run(args: argparse.Namespace) -> None:
    check_arguments(args)
    if args.output and args.file == "-":
        raise InputError("A study cannot refer to standard input. Name a file.")
    layout, profile = io.read_layout(args.file, **reading_keywords(args))
    questions = [f"Question: {for_the_command(text)}" for text in layout.questions]
    doubts = [*questions, *map(for_the_command, profile.assumptions)]
    if args.output and profile.source:
        remarks = [line for text in doubts for line in ["", *wrap(printable(text), indent="  ")]]
        with replacing(args.output, profile.source) as draft:
            text = io.study_text(layout, profile.source, Path(args.output).expanduser(), remarks)
            draft.write_text(text, "utf-8")

    say(f"{counted(len(profile.items), 'item')}: {listed(profile.items)}", *doubts)
    say(*_decision_lines(layout))
    if profile.notes:
        say("", *map(for_the_command, profile.notes))
    if args.output:
        note(f"Wrote {args.output}. Give it to any subcommand in place of the data.")


def _decision_lines(layout: io.Layout) -> Iterator[str]:
    """Yield a line for each decision and its origin, grouping columns that are read alike."""
    sections = [("The table", io.table_decisions(layout))]
    alike: dict[str, tuple[list[str], dict[str, io.Decision]]] = {}
    for name, decisions in io.column_decisions(layout):
        alike.setdefault(repr(decisions), ([], decisions))[0].append(repr(name))
    for names, decisions in alike.values():
        sections.append((f"Column{'s' * (len(names) > 1)} {listed(names, 24)}", decisions))
    for heading, decisions in sections:
        if decisions:
            yield from ("", heading)
        for key, (value, *_) in decisions.items():
            text = ", ".join(map(str, value)) if isinstance(value, list) else str(value)
            text = {"\t": "tab", " ": "space"}.get(text, text)
            yield f"  {key:<11} {text:<12}  {decisions[key].origin()}"
    skipped: dict[str, list[str]] = {}
    for (what, number), why in sorted(layout.skipped.items()):
        skipped.setdefault(why.origin(), []).append(f"{what} {number} {why.value!r}")
    for origin, lines in skipped.items():
        yield from ("", f"Not items ({origin}): {listed(lines)}")
