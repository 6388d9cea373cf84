"""Which columns are the criteria.

The user's options come first. Then each rule proposes a role for some of the columns that are
still open: "criterion", "uncertainty" or "skip".
"""

from __future__ import annotations

from collections.abc import Sequence

from arrangement.io.read.cells import is_quantity
from arrangement.io.read.infer import uncertainty
from arrangement.io.read.infer.derived import doubt_derived_columns
from arrangement.io.read.infer.directions import heading_mark
from arrangement.io.read.layout import Evidence, Layout
from arrangement.io.read.parse.conversions import fits, likely_levels, notation_of
from arrangement.io.read.picking import Picker
from arrangement.io.read.tables import Column, described, open_columns, propose_all
from arrangement.io.read.wording import cited, named, refusal
from arrangement.remedies import Option
from arrangement.support.words import counted

_MOST_UNASKED = 24
_DIRECTION_OPTIONS = {
    "ranks": {"kind": "rank", "direction": "min"},
    "lower": {"kind": "rating", "direction": "min"},
    "higher": {"kind": "rating", "direction": "max"},
}


def choose_criteria(layout: Layout) -> list[Column]:
    """Decide every column's role, and return the criteria in the order of their weights."""
    picked = follow_picks(layout)
    _follow_levels(layout)
    for_the_rest = _follow_directions(layout)
    for rule in (
        uncertainty.propose_totals,
        uncertainty.propose_errors_and_bounds,
        _propose_numbers,
        _propose_times_and_words,
        doubt_derived_columns,
    ):
        rule(layout)
    propose_all(layout.columns, Evidence.DEFAULT, "it holds no numbers", role="skip")
    criteria = [c for c in picked or layout.listed_columns() if c.role == "criterion"]
    if not criteria and layout.options.exclude:
        raise refusal("{exclude} leaves no criterion. Leave out fewer.")
    if not criteria:
        raise refusal(
            "No column holds numbers; the columns are {}. Check {delimiter} and {header}. Words "
            "can be criteria with {levels}, which lists them from lowest to highest.",
            described(layout.columns),
        )
    propose_all(criteria, Evidence.OPTION, **for_the_rest)
    _note_the_rest(layout)
    return criteria


def follow_picks(layout: Layout) -> list[Column]:
    """Apply `exclude` and `criteria`, and return the columns that `criteria` picks."""
    picker = Picker(layout.columns)
    excluded = picker.several(layout.options.exclude, "exclude")
    propose_all(excluded, Evidence.OPTION, "left out", role="skip")
    if picked := picker.several(layout.options.criteria, "criteria"):
        propose_all(picked, Evidence.OPTION, role="criterion")
        propose_all(layout.with_role("criterion"), Evidence.OPTION, role="skip")
    return picked


def _follow_levels(layout: Layout) -> None:
    """Apply `levels`. Those that are given for one column overrule those that are for any."""
    picker, levels = Picker(layout.columns), {}
    for text, words in sorted(layout.options.levels or (), key=lambda pair: bool(pair[0])):
        if text:
            levels[picker.one(text, "levels")] = words
            continue
        holders = [column for column in layout.columns if fits(column, words) > 1 / 2]
        if not holders:
            raise refusal("{levels}: no column holds {}. Check the words.", named(words))
        for column in holders:
            if column not in levels or fits(column, words) > fits(column, levels[column]):
                levels[column] = words
    for column, words in levels.items():
        column.decisions.propose(Evidence.OPTION, notation="words", levels=words)
        _make_criterion(column, layout)


def _make_criterion(column: Column, layout: Layout) -> None:
    """Make a criterion of a column that an option names, unless `criteria` lists them all."""
    if not layout.options.criteria and column.role != "items":
        column.decisions.propose(Evidence.OPTION, role="criterion")


def _follow_directions(layout: Layout) -> dict[str, str]:
    """Apply `ranks`, `lower` and `higher`. Return what "all" says of the criteria not named."""
    given = {key: texts for key in _DIRECTION_OPTIONS if (texts := getattr(layout.options, key))}
    if not given:
        return {}
    likely = layout.with_role("criterion")
    if not layout.options.criteria:
        numeric = [column for column in open_columns(layout.columns) if column.holds_quantities]
        likely += [column for column in numeric if not uncertainty.uncertainty_key(column)]
    picker = Picker(layout.columns, likely)
    word_for_all = None if any(c.folded_name == "all" for c in layout.columns) else "all"
    keywords: dict[Column, str] = {}
    for key, texts in given.items():
        for column in picker.several([text for text in texts if text != word_for_all], key):
            _make_criterion(column, layout)
            if column.role != "criterion":
                problem = "{} names {}, which is not a criterion. Add it to {criteria}, or omit it."
                raise refusal(problem, Option(key), cited(column.name))
            if keywords.setdefault(column, key) != key:
                problem = "{} is in both {} and {}. Keep it in one."
                raise refusal(problem, cited(column.name), Option(keywords[column]), Option(key))
            column.decisions.propose(Evidence.OPTION, **_DIRECTION_OPTIONS[key])
    takers = [key for key, texts in given.items() if word_for_all in texts]
    if len(takers) > 1:
        raise refusal("{} and {} each take all. Keep one.", Option(takers[0]), Option(takers[1]))
    return _DIRECTION_OPTIONS[takers[0]] if takers else {}


def _propose_numbers(layout: Layout) -> None:
    """Propose as criteria the columns with numbers, a direction or a weight. Ask if too many."""
    if layout.options.criteria:
        propose_all(open_columns(layout.columns), Evidence.OPTION, role="skip")
    columns = open_columns(layout.columns)
    numeric = [column for column in columns if column.holds_quantities]
    if len(numeric) > _MOST_UNASKED and layout.settings.value("shape") == "table":
        question = (
            "{} of the columns hold numbers, which is more than are likely to be criteria. Pick "
            "the criteria with {criteria} from: {}."
        )
        layout.ask(question, f"{len(numeric):,}", described(numeric, 70))
        propose_all(numeric, Evidence.ASKED, role="criterion")
    else:
        propose_all(numeric, Evidence.FILE, "it holds numbers", role="criterion")
    marked = [column for column in open_columns(columns) if column.sample and _is_marked(column)]
    propose_all(marked, Evidence.FILE, "it has a direction or weight", role="criterion")


def _is_marked(column: Column) -> bool:
    has_weight = is_quantity(column.decided("weight") or "")
    return has_weight or bool(column.decided("direction") or heading_mark(column))


def _propose_times_and_words(layout: Layout) -> None:
    """Propose times, dates and grades as criteria if there is little else, or else offer them."""
    count = len(layout.with_role("criterion"))
    wanted = ("times", "yes or no") if count else ("times", "yes or no", "dates")
    offer = "{} holds {}; {} makes it a criterion."
    for column in open_columns(layout.columns):
        name, notation = column.name, notation_of(column.sample)
        levels = likely_levels(column.sample)
        if (count < 2 or layout.options.levels) and (notation in wanted or levels):
            column.decisions.propose(Evidence.FILE, "its values have an order", role="criterion")
        elif notation:
            way = Option("lower" if notation == "times" else "higher", name)
            layout.note(offer, cited(name), notation, way)
        elif levels:
            layout.note(offer, cited(name), "words", Option("levels", f"{name}={levels}"))


def _note_the_rest(layout: Layout) -> None:
    """Report the columns that are no criteria."""

    def note(template: str, columns: Sequence[Column]) -> None:
        if columns:
            layout.note(template, counted(len(columns), "column"), described(columns))

    skipped = [column for column in layout.with_role("skip") if column.number in layout.labels]
    is_excluded = {c: c.decisions["role"].reason == "left out" for c in skipped}
    errors = layout.with_role("uncertainty")
    note("Took {} for errors, bounds or totals: {}; {criteria} makes them criteria.", errors)
    note("Left out {}: {}.", [column for column in skipped if is_excluded[column]])
    note("Skipped {}: {}; {criteria} picks them.", [c for c in skipped if not is_excluded[c]])
