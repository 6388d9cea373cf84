"""`arrangement describe`: show how a file is read, and write that down as a study."""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Mapping
from pathlib import Path

from arrangement import io
from arrangement.cli.flags import for_the_command
from arrangement.cli.options.checks import check_arguments
from arrangement.cli.options.reading import add_input_options, reading_keywords
from arrangement.cli.printing import note, print_table, say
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
        raise InputError("A study names its data, which standard input cannot be. Name a file.")
    layout, profile = io.read_layout(args.file, **reading_keywords(args))
    questions = [f"Question: {for_the_command(text)}" for text in layout.questions]
    doubts = [*questions, *map(for_the_command, profile.assumptions)]
    if args.output and profile.source:
        remarks = [line for text in doubts for line in ["", *wrap(printable(text), indent="  ")]]
        with replacing(args.output, profile.source) as draft:
            text = io.study_text(layout, profile.source, Path(args.output).expanduser(), remarks)
            draft.write_text(text, "utf-8")

    say(f"{counted(len(profile.items), 'item')}: {listed(profile.items)}", *doubts)
    print_table(["of", "setting", "value", "from"], _rows(layout), left=range(4))
    if profile.notes:
        say("", *map(for_the_command, profile.notes))
    if args.output:
        note(f"Wrote {args.output}. Give it to any subcommand in place of the data.")


def _rows(layout: io.Layout) -> Iterator[list[str]]:
    """Yield a row for each decision. Columns that are read alike share their rows."""
    yield from _decision_rows("the table", io.table_decisions(layout))
    for (what, number), why in sorted(layout.skipped.items()):
        yield [f"{what} {number}", "no item", why.value, why.origin()]
    alike: dict[str, tuple[list[str], Mapping[str, io.Decision]]] = {}
    for name, decisions in io.column_decisions(layout):
        alike.setdefault(repr(decisions), ([], decisions))[0].append(name)
    for names, shared in alike.values():
        yield from _decision_rows(listed(names, 24), shared)


def _decision_rows(subject: str, decisions: Mapping[str, io.Decision]) -> Iterator[list[str]]:
    for k, (key, one) in enumerate(decisions.items()):
        value = ", ".join(map(str, one.value)) if isinstance(one.value, list) else str(one.value)
        value = {"\t": "tab", " ": "space"}.get(value, value)
        yield ["" if k else subject, key, value, one.origin()]
