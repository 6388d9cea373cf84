"""The chosen columns to a profile: their numbers, directions, gaps and scales."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from arrangement.errors import InputError
from arrangement.io.read.cells import Number, whole_numbers
from arrangement.io.read.infer.directions import decide_directions, report_assumed, stated_weights
from arrangement.io.read.infer.notation import Notations
from arrangement.io.read.layout import Evidence, Layout
from arrangement.io.read.parse.numerals import Criterion, parse_column
from arrangement.io.read.parse.uncertainty import stated_beside
from arrangement.io.read.picking import Picker
from arrangement.io.read.tables import Column, described, propose_all
from arrangement.io.read.wording import advice, cited, named, refusal, told_apart
from arrangement.profile import Profile, Reading, scaling_of, sole_winner_warning
from arrangement.remedies import message_of
from arrangement.support.words import counted, letters

_MOST_NOTES = 6


def build_profile(
    items: list[str], chosen: list[Column], layout: Layout, path: Path | None
) -> Profile:
    """Parse the chosen columns, decide their directions and scales, and make the profile."""
    errors = {layout.labels[column.number]: column for column in layout.with_role("uncertainty")}
    criteria = _parse(chosen, errors, layout)
    decide_directions(criteria, layout)
    _decide_scales([criterion.column for criterion in criteria], layout)
    criteria = _check_missing_ratings(criteria, items, layout)
    chosen = [criterion.column for criterion in criteria]
    names = _criterion_names(chosen, layout)
    # The order of the weights is the order in which a study lists the columns.
    layout.labels = {c.number: layout.labels.get(c.number, c.name) for c in chosen} | layout.labels
    values = _with_unranked_last(criteria, items, layout)

    stated = [stated_beside(criterion, errors, items, layout) for criterion in criteria]
    if unsure := [name for name, own in zip(names, stated) if own.uncertainty]:
        layout.note("The uncertainty given for {} is kept apart from the estimates.", named(unsure))
    weights = stated_weights(chosen, layout)
    constant = [name for name, criterion in zip(names, criteria) if criterion.is_constant]
    if constant and len(items) > 1:
        layout.note("All items have the same value in {}, which decides nothing.", named(constant))

    readings, fixed = [], {}
    for name, column in zip(names, chosen):
        if not isinstance(column.decided("scale"), str):
            fixed[name] = column.decided("scale")
        scaling: Any = "minmax" if name in fixed else column.decided("scale")
        readings.append(Reading(column.decided("kind"), column.decided("direction"), scaling))
    profile = Profile(
        (tuple(items), names, values),
        readings,
        layout.settings.value("missing") or "error",
        layout.notes,
        path,
        bool(layout.options.snap),
        current_weights=weights,
        stated=stated,
        scales=fixed,
    )
    if report_assumed(criteria, layout):
        layout.assumptions += sole_winner_warning(profile)
    profile.assumptions = tuple(layout.assumptions)
    return profile


def _parse(chosen: Sequence[Column], errors: dict[str, Column], layout: Layout) -> list[Criterion]:
    """Parse each column. One that cannot be parsed may be left out, if enough others remain."""
    notations, criteria = Notations(layout.columns, layout), []
    for column in chosen:
        if totals := errors.get(column.decided("total")):
            column = _out_of(column, totals)
            layout.note("{} counts as a share of {}.", cited(column.name), cited(totals.name))
        try:
            notations.decide(column)
            notations.decide_beside(column, errors)
            criteria.append(parse_column(column, layout))
        except InputError as error:
            if len(layout.with_role("criterion")) < 3:
                raise
            question = "{} Or leave the column out: {exclude}."
            layout.ask_to_exclude([column], question, message_of(error))
    return criteria


def _out_of(events: Column, totals: Column) -> Column:
    """Join a column of events and one of totals into a column of cells such as 12/100."""
    pairs = (whole_numbers(pair) for pair in zip(events.cells, totals.cells))
    cells = ["{}/{}".format(*pair) if len(pair) == 2 else "" for pair in pairs]
    return replace(events, cells=cells, unselected=())


def _gaps(criterion: Criterion) -> list[int]:
    if len(criterion.known) == len(criterion.values):
        return []
    return [k for k, value in enumerate(criterion.values) if value is None]


def _check_missing_ratings(
    criteria: list[Criterion], items: Sequence[str], layout: Layout
) -> list[Criterion]:
    """Ask or report what becomes of missing ratings. Return the criteria that stay in use."""
    gaps = {c: own for c in criteria if c.column.decided("kind") == "rating" and (own := _gaps(c))}
    incomplete = {index for own in gaps.values() for index in own}
    if gaps and "missing" not in layout.settings:
        worst = max(gaps, key=lambda criterion: len(gaps[criterion]))
        first = gaps[worst][0]
        more = f", nor do {len(incomplete) - 1:,} more" if len(incomplete) > 1 else ""
        problem = f"{worst.column.cell(first)}, so {cited(items[first])} has no rating{more}"
        if 2 * len(gaps[worst]) > len(items) > 2 and len(criteria) > 1:
            question = (
                "{}. Fill it in, or give {exclude}. See also {missing}, and {ranks} for ranks."
            )
            layout.ask_to_exclude([worst.column], question, problem)
            return _check_missing_ratings([c for c in criteria if c is not worst], items, layout)
        can_drop = len(items) - len(incomplete) > 1
        layout.ask(
            "{}. Fill it in, or give {}{missing:worst} to put them last. If the column holds "
            "ranks, give {ranks}.",
            problem,
            advice("{missing:drop} to leave such items out or ") if can_drop else "",
            missing="drop" if can_drop else "worst",
        )
    if incomplete:
        is_fused = all(criterion.column.decided("scale") == "rrf" for criterion in gaps)
        filling = "Gave a score of 0 to" if is_fused else "Gave the criterion's worst value to"
        layout.note(
            "{} {} with a missing rating: {}.",
            "Dropped" if layout.settings.value("missing") == "drop" else filling,
            counted(len(incomplete), "item"),
            named(items[k] for k in sorted(incomplete)),
        )
    return criteria


def _with_unranked_last(
    criteria: Sequence[Criterion], items: Sequence[str], layout: Layout
) -> list[list[Number | None]]:
    """Return each criterion's values, with k + 1 for the items that a list of k leaves unranked."""
    columns, unranked = [], []
    for criterion in criteria:
        values = criterion.values
        if criterion.column.decided("kind") == "rank" and (gaps := _gaps(criterion)):
            known = [value for value in values if value is not None]
            ranking = criterion.whole_ranking or known  # rows that are left out still count
            last = Fraction(max([len(ranking), *ranking, *known])) + 1
            is_fused = criterion.column.decided("scale") == "rrf"  # which gives a gap nothing
            values = values if is_fused else [last if x is None else x for x in values]
            fate = "with a score of 0" if is_fused else f"at {last}"
            name, count = cited(criterion.column.name), counted(len(gaps), "item")
            examples = named((items[k] for k in gaps), 3)
            unranked.append(f"{name} leaves {count} unranked, {fate}: {examples}.")
        columns.append(values)
    are_ranks = all(criterion.column.decided("kind") == "rank" for criterion in criteria)
    if unranked and are_ranks and layout.options.missing == "drop":
        raise refusal(
            "{missing:drop} applies to ratings, and a gap among ranks means unranked. To drop "
            "those items, read the ranks as ratings: {lower:all}."
        )
    layout.notes += unranked[:_MOST_NOTES]
    if others := unranked[_MOST_NOTES:]:
        layout.note("{} more criteria leave items unranked.", f"{len(others):,}")
    return columns


def _criterion_names(columns: list[Column], layout: Layout) -> tuple[str, ...]:
    names = told_apart([c.name for c in columns], (letters(c.number) for c in columns))
    alike = [column for column, name in zip(columns, names) if name != column.name]
    problem = "The criteria {} share a name. Rename them, or pick by letter with {criteria}"
    if len(set(names)) < len(names):
        raise refusal(problem + ".", described(alike))
    repeated = layout.settings.value("repeated")
    if alike and repeated == "first" and not layout.study:  # "number" would bring items back
        layout.ask(problem + ".", described(alike))
    elif alike and repeated != "number" and not layout.study:
        layout.ask(problem + ", or keep all with {repeated}.", described(alike), repeated="number")
    return tuple(names)


def _decide_scales(criteria: list[Column], layout: Layout) -> None:
    """Decide each "scale": the name of a scaling, two fixed ends, or a value function."""
    options, picker = layout.options, Picker(layout.columns, criteria)
    fixed = set()
    for text, scale in options.scales or ():
        column = picker.one(text, "scales")
        if column.role != "criterion":
            problem = "{scales} names {}, which is not a criterion. Leave it out."
            raise refusal(problem, cited(column.name))
        if column in fixed:
            raise refusal("{scales} picks {} twice. Give it once.", cited(column.name))
        fixed.add(column)
        points = [scale] if isinstance(scale, str) else scale  # a text would name a scaling
        column.decisions.propose(Evidence.OPTION, scale=points)
    scaled = [
        c for c in criteria if "scale" not in c.decisions or isinstance(c.decided("scale"), str)
    ]
    if options.normalize:
        scaling = scaling_of(options.normalize, has_scales=len(scaled) < len(criteria))
        propose_all(scaled, Evidence.OPTION, scale=scaling)
    kinds = {column.decided("kind") for column in criteria}
    if len(kinds) > 1 and not fixed and any("scale" not in c.decisions for c in criteria):
        layout.note(
            "The ranks are min-max scaled too, so that they do not outweigh the ratings; "
            "{normalize} changes that."
        )
    are_ranks_alone = kinds == {"rank"} and len(scaled) == len(criteria)
    propose_all(criteria, Evidence.DEFAULT, scale="none" if are_ranks_alone else "minmax")
