"""How each criterion is understood: rank or rating, its direction, and its scaling."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from arrangement.io.read.doubts import Doubt
from arrangement.io.read.keywords import Options
from arrangement.io.read.layout.picking import pick_all
from arrangement.io.read.naming import choice, folded, named, quoted, refusal, tidy
from arrangement.io.read.stages import Column, Entries
from arrangement.io.read.values.conversions import kind_of
from arrangement.io.read.values.directions import heading_mark, stated_directions
from arrangement.io.read.values.numerals import Number, Numbers, whole_numbers
from arrangement.io.read.values.places import is_ranking
from arrangement.io.read.vocabulary import RANK_HEADING, RATING_HEADING
from arrangement.profile import Reading, scaling_of
from arrangement.remedies import Message, Option
from arrangement.support.words import listed

Role = Literal["ranks", "lower", "higher"]
_ROLES: tuple[Role, ...] = ("ranks", "lower", "higher")

_SHORT_SCALE = 10
"""Stars and marks go up to this, and can look like ranks by chance."""


@dataclass(frozen=True, eq=False)
class Criterion:
    column: Column
    numbers: Numbers

    @cached_property
    def known(self) -> list[Number]:
        """The values, with a range standing at its start."""
        values = self.numbers.values.copy()
        for index, start in self.numbers.range_starts.items():
            values[index] = start
        return [value for value in values if value is not None]

    @cached_property
    def whole_ranking(self) -> list[Number] | None:
        """The ranking that the values are, or that they are part of in the whole file."""
        if self.column.unselected and self._are_whole:
            everything = [*self.known, *whole_numbers(self.column.unselected)]
            if is_ranking(everything):
                return everything
        return self.known if is_ranking(self.known) else None

    @cached_property
    def _are_whole(self) -> bool:
        return all(value == int(value) for value in self.known)

    @cached_property
    def stated_role(self) -> Role | None:
        """What the file itself says, by its shape, its marks or its heading."""
        if self.column.holds_positions or self.numbers.marked_as_places:
            return "ranks"
        if kind_of(self.column.sample) == "times":
            return "lower"
        if self.numbers.has_unit:
            return "higher"
        heading = folded(self.column.heading)
        if RANK_HEADING.search(heading) and not RATING_HEADING.search(heading):
            are_places = min(self.known, default=1) >= 1 and self._are_whole
            return "ranks" if are_places or self.whole_ranking else None
        return "higher" if self.is_called_a_rating and self.is_on_short_scale else None

    @property
    def is_called_a_rating(self) -> bool:
        heading = folded(self.column.heading)
        return bool(RATING_HEADING.search(heading)) and not RANK_HEADING.search(heading)

    @property
    def is_all_ones(self) -> bool:
        return all(value == 1 for value in self.numbers.values)

    @property
    def is_on_short_scale(self) -> bool:
        known = self.whole_ranking or self.known
        return (
            bool(known) and 1 < max(known) <= _SHORT_SCALE and min(known) >= 0 and self._are_whole
        )

    @property
    def counts_from_zero(self) -> bool:
        places = range(len(self.known))
        return len(places) > 2 and max(self.known) == places[-1] and set(self.known) == set(places)

    @property
    def is_nearly_a_ranking(self) -> bool:
        """Such as one with a slip, with bands, or whose other items are not in the file."""
        if self.numbers.range_starts:
            return self._are_whole
        known = self.known
        is_in_reach = bool(known) and 1 <= min(known) <= 3 and max(known) <= 3 * len(known)
        return is_in_reach and self._are_whole and 2 * len(set(known)) > len(known)


def readings_of(
    criteria: Sequence[Criterion], entries: Entries, options: Options, notes: list[str]
) -> list[Reading]:
    declared = _declared(entries, options)
    roles = _roles(criteria, _given_by_file(criteria, entries, declared, notes) | declared)
    has_ratings = any(role != "ranks" for role in roles)
    scaling = scaling_of(options.normalize or ("minmax" if has_ratings else "none"))
    if options.normalize is None and has_ratings and "ranks" in roles:
        notes.append(
            choice(
                "The ranks are min-max scaled too, so that they do not outweigh the ratings",
                "normalize",
            )
        )
    return [
        Reading(
            "rank" if role == "ranks" else "rating", "max" if role == "higher" else "min", scaling
        )
        for role in roles
    ]


def _given_by_file(
    criteria: Sequence[Criterion], entries: Entries, declared: dict[Column, Role], notes: list[str]
) -> dict[Column, Role]:
    """The roles that follow from the directions that the file gives, and the user does not."""
    undeclared = [criterion.column for criterion in criteria if criterion.column not in declared]
    directions = stated_directions([*entries.columns, *undeclared], undeclared)
    roles: dict[Column, Role] = {}
    for criterion in criteria:
        column, are_ranks = criterion.column, criterion.stated_role == "ranks"
        if directions.get(column) == "min":
            holds_ranks = are_ranks or (criterion.whole_ranking and not criterion.stated_role)
            roles[column] = "ranks" if holds_ranks else "lower"
        # The arrow of "Rank ↑" shows how the table is sorted.
        elif column in directions and not (are_ranks and len(heading_mark(column)) == 1):
            roles[column] = "higher"
    for way, direction, other in (("lower", "min", "higher"), ("higher", "max", "lower")):
        if names := [column.name for column in roles if directions[column] == direction]:
            said = f"The file says that {way} is better for {named(names)}; "
            notes.append(Message(said, Option(other), " overrules it."))
    return roles


def _declared(entries: Entries, options: Options) -> dict[Column, Role]:
    """The roles that the user gave. "all" stands for the criteria that are not named."""
    declared: dict[Column, Role] = {}
    for_all: list[Role] = []
    all_is_a_name = any(folded(column.name) == "all" for column in entries.columns)
    for role in _ROLES:
        texts = getattr(options, role) or ()
        if texts == ("all",) and not all_is_a_name:
            for_all.append(role)
            continue
        for column in pick_all(entries.columns, texts, role, likely=entries.criteria):
            if column not in entries.criteria:
                raise refusal(
                    Option(role),
                    f" names {quoted(column.name)}, which is not a criterion. Leave it out, or add "
                    "it to ",
                    Option("criteria"),
                    ".",
                )
            if declared.setdefault(column, role) != role:
                raise refusal(
                    f"{quoted(column.name)} is in both ",
                    Option(declared[column]),
                    " and ",
                    Option(role),
                    ". Keep it in one.",
                )
    if len(for_all) > 1:
        raise refusal(Option(for_all[0]), " and ", Option(for_all[1]), " each take all. Keep one.")
    return {column: role for role in for_all for column in entries.criteria} | declared


def _roles(criteria: Sequence[Criterion], declared: dict[Column, Role]) -> list[Role]:
    settled = {c: role for c in criteria if (role := declared.get(c.column) or c.stated_role)}
    unsettled = [c for c in criteria if c not in settled and not c.is_all_ones]
    roles: dict[Criterion, Role] = {c: "ranks" if c.whole_ranking else "higher" for c in unsettled}
    roles |= settled
    ratings = [criterion for criterion, role in roles.items() if role != "ranks"]

    # The wrong choice turns a criterion upside down, so the reader does not make it.
    if len(ratings) < len(roles):
        near = [c for c in unsettled if not c.whole_ranking and c.is_nearly_a_ranking]
        _refuse([c for c in near if not c.is_called_a_rating], "is not quite a ranking")
    if all(criterion.counts_from_zero for criterion in unsettled):
        _refuse(unsettled, "may be a ranking from 0")
    rankings = [criterion for criterion in unsettled if criterion.whole_ranking]
    _refuse([c for c in rankings if c.is_called_a_rating], "is a ranking, whatever its heading")
    short = [criterion for criterion in rankings if ratings and criterion.is_on_short_scale]
    if short and not any(rating.is_on_short_scale for rating in ratings):
        short = [c for c in short if len(set(c.known)) < len(c.known)]
    _refuse(short, "may be a ranking by chance", "higher")

    # A column of ones has no direction to get wrong, and follows the others.
    return [roles.get(criterion, "higher" if ratings else "ranks") for criterion in criteria]


def _refuse(doubtful: Sequence[Criterion], verdict: str, likeliest: Role = "ranks") -> None:
    if not doubtful:
        return
    names, first = [criterion.column.name for criterion in doubtful], doubtful[0].column
    values = listed([tidy(cell) or "empty" for cell in first.cells[:7]], 7)
    raise Doubt(
        f"{named(names)} could hold ranks or ratings: {quoted(first.name)} starts "
        f"{values}, and {verdict}. Give ",
        Option("ranks", ",".join(names)),
        " if the lowest is first, or ",
        Option("higher"),
        " or ",
        Option("lower"),
        " for ratings.",
        **{likeliest: ",".join(names)},
    )
