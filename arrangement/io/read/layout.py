"""The layout: everything that is decided about a file, and the evidence for each decision.

Options, a study file and the rules in `infer` all propose decisions. `Decisions.propose` is the
one place that resolves them: the strongest evidence wins.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import TYPE_CHECKING, Any, NamedTuple

from arrangement.io.read.options import SETTINGS, Options, with_answer
from arrangement.io.read.wording import advice, cited, named, refusal, tidy, told_apart
from arrangement.support.words import letters

if TYPE_CHECKING:
    from arrangement.io.read.tables import Column


class Evidence(IntEnum):
    """Where a decision comes from, weakest first."""

    DEFAULT = 0
    """A documented default that says nothing about the data, such as min-max scaling."""
    ASSUMED = 1
    """No sign, or one weak sign. Every result shows it as assumed."""
    ASKED = 2
    """The likeliest answer to a question. Reading goes on with it, to find the other questions."""
    FILE = 3
    """Two signs in the file that agree, or one that cannot mean anything else."""
    STUDY = 4
    OPTION = 5


class Decision(NamedTuple):
    value: Any
    evidence: Evidence
    reason: str = ""

    def origin(self) -> str:
        """Say where it came from, as in "the file: row 6"."""
        sources = ["default", "ASSUMED", "QUESTION", "the file", "the study", "an option"]
        return ": ".join(filter(None, (sources[self.evidence], self.reason)))


class Decisions(dict[str, Decision]):
    """What is decided about one column, or about the file as a whole, by key."""

    def value(self, key: str) -> Any:
        """Return the decided value, or None while the key is open."""
        return self[key].value if key in self else None

    def propose(self, evidence: Evidence, reason: str = "", /, **values: Any) -> None:
        """Decide each key, unless evidence that is at least as strong has decided it."""
        for key, value in values.items():
            if key not in self or evidence > self[key].evidence:
                self[key] = Decision(value, evidence, reason)


@dataclass(frozen=True)
class Study:
    """The contents of a study file.

    Attributes:
        settings: Its statements about the whole table, by keyword.
        skipped: For "row" and for "column", the numbers of those that are no items, each with the
            text that it must still hold. An empty text skips a row for as long as it has no name.
        columns: By name, in the order of the weights, each column's decisions.
    """

    settings: dict[str, Any]
    skipped: dict[str, dict[int, str]]
    columns: dict[str, dict[str, Any]]


@dataclass
class Layout:
    """How one file is read.

    Attributes:
        given: The keywords of `read`, as the user gave them.
        options: The same, checked, with a study's settings in place of those not given.
        settings: The decisions about the whole table, such as its header and shape.
        skipped: By ("row" or "column", number), what is no item. Each value is its first text.
        columns: The columns that may be criteria, each with its own decisions.
        labels: By number, a name of its own for each column that holds anything.
        notes, assumptions, questions: What the user is told.
        answered: `given`, with the likeliest answer to each question. None if one has no answer.
    """

    given: dict[str, Any]
    study: Study | None = None
    settings: Decisions = field(default_factory=Decisions)
    skipped: dict[tuple[str, int], Decision] = field(default_factory=dict)
    columns: list[Column] = field(default_factory=list)
    labels: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    questions: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.answered: dict[str, Any] | None = self.given
        for key in SETTINGS:
            value = self.given.get(key)
            if value is not None and value is not False and value != "error":
                self.settings.propose(Evidence.OPTION, **{key: value})
        if self.study:
            self.settings.propose(Evidence.STUDY, **self.study.settings)
        stated = {key: self.settings.value(key) for key in self.settings if key in SETTINGS}
        self.options = Options.of(self.given | stated)

    def note(self, template: str, /, *facts: object, **values: object) -> None:
        """Report what was decided on good evidence. The arguments are those of `advice`."""
        self.notes.append(advice(template, *facts, **values))

    def assume(self, template: str, /, *facts: object, **values: object) -> None:
        """Report what is taken for granted. The arguments are those of `advice`."""
        self.assumptions.append(advice(template, *facts, **values))

    def ask(self, template: str, /, *facts: object, **answer: object) -> None:
        """Record a question, with its likeliest answer as keywords of `read`.

        Once a question has no likeliest answer, later ones are dropped: they may depend on it.
        """
        if self.answered is not None:
            self.questions.append(advice(template, *facts, **answer))
            self.answered = with_answer(self.answered, answer) if answer else None
        for key in answer.keys() & set(SETTINGS) - {"rows", "where"}:
            self.settings[key] = Decision(answer[key], Evidence.ASKED)

    def skip(self, what: str, number: int, cells: Iterable[str], *why: Any) -> None:
        """Record that a "row" or "column" is no item. `why` is the evidence and its reason."""
        self.skipped[what, number] = Decision(_start_of(next(filter(None, cells), "")), *why)

    def skipped_by_study(self, what: str, lines: Iterable[tuple[int, Sequence[str]]]) -> set[int]:
        """Return the numbers of the rows or columns that the study skips. Refuse if one moved."""
        stated = self.study.skipped[what] if self.study else {}
        found = {number: cells for number, cells in lines if number in stated} if stated else {}
        for number, text in stated.items():
            if _start_of(text) not in map(_start_of, found.get(number, ())):
                raise refusal(
                    "The study skips {} {} as {}, which the data no longer has there. Correct "
                    "the study, or write it again with 'arrangement describe'.",
                    what,
                    number,
                    cited(text),
                )
            if not self.options.keeps_row(number):
                self.skipped[what, number] = Decision(text, Evidence.STUDY)
        return {n for n, text in stated.items() if text and not self.options.keeps_row(n)}

    def adopt(self, columns: list[Column]) -> None:
        """Take these as the table's columns, and give each what the study says of it."""
        self.columns = columns
        stated = self.study.columns if self.study else {}
        names = told_apart([c.name for c in columns], (letters(c.number) for c in columns))
        numbers = {
            label: column.number
            for label, column in zip(names, columns)
            if column.heading or any(column.cells) or label in stated
        }
        self.labels = {number: label for label, number in numbers.items()}
        if self.study:
            _require_same_columns(stated, numbers)
            self.labels = {numbers[label]: label for label in stated}
            for column in self.listed_columns():
                column.decisions.clear()
                column.decisions.propose(Evidence.STUDY, **stated[self.labels[column.number]])

    def listed_columns(self) -> list[Column]:
        """Return the columns that have a label, in the order of the labels."""
        by_number = {column.number: column for column in self.columns}
        return [by_number[number] for number in self.labels]

    def with_role(self, role: str) -> list[Column]:
        return [column for column in self.columns if column.role == role]

    def pick(self, columns: Iterable[Column]) -> str:
        """Return the text that picks just these columns in an option."""
        picks = (c.name if self.labels.get(c.number) == c.name else c.number for c in columns)
        return ",".join(map(str, picks))

    def ask_to_exclude(self, columns: Sequence[Column], question: str, *facts: object) -> None:
        """Ask a question whose likeliest answer is {exclude}, and go on without these columns."""
        self.ask(question, *facts, exclude=self.pick(columns))
        for column in columns:
            column.decisions["role"] = Decision("skip", Evidence.ASKED)


def _start_of(cell: str) -> str:
    """Return enough of a cell to know it again. A note under a table may be a long paragraph."""
    return tidy(cell)[:40].rstrip()


def _require_same_columns(stated: Mapping[str, object], found: Mapping[str, object]) -> None:
    changes = []
    if gone := [name for name in stated if name not in found]:
        changes.append(f"it no longer has {named(gone)}")
    if new := [name for name in found if name not in stated]:
        changes.append(f"it has {named(new)}, which the study does not list")
    if changes:
        raise refusal(
            "The data's columns differ from the study's: {}. Correct the study, or write it again "
            "with 'arrangement describe'.",
            ", and ".join(changes),
        )
