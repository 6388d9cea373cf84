"""Random draws of a profile's values, on a scale that is the same for every draw."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from numbers import Number
from typing import Any

import numpy as np

from arrangement.analysis.uncertainty.assumptions import Assumption, Random, from_caller, from_file
from arrangement.errors import InputError, UnsupportedError, unknown_name
from arrangement.profile import Name, Profile, criterion_index, is_list, is_missing, named_columns
from arrangement.remedies import Message, Option
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of
from arrangement.support.indexing import spans
from arrangement.support.words import counted, listed
from arrangement.weights import is_distribution

UncertaintyLike = Any
"""Items by criteria of standard errors or distributions, or draws by items by criteria."""

_CACHED_VALUES, _MOST_VALUES, _LONG_BLOCK = 1 << 17, 1 << 20, 2_048
"""A block of draws fits the processor's cache if it can, but is long enough to pay for a Python
call for each value. These bound the memory, and a seed's draws depend on them."""

Cell = tuple[int, int]
"""An item's row and a criterion's column."""


class UncertainValues:
    """A profile's values, each with its distribution.

    Attributes:
        is_uncertain: Items by criteria.
        assumptions: For each criterion, the distribution of its values in words.
        most_at_once: How many draws may be held in memory.
        notes: What a reader should know of the draws.
    """

    def __init__(self, profile: Profile, uncertainty: UncertaintyLike = None):
        self.profile = profile
        raw = [internal_of(profile).raw_values(j) for j in range(len(profile.criteria))]
        try:
            self._scores = np.array(profile.values, float)
            self._raw = np.array(raw, float).T  # a missing rating is NaN
        except OverflowError:
            raise InputError("Draws are floats, and a value is past 1e308. Rescale it.") from None
        self.most_at_once = max(_MOST_VALUES // self._raw.size, 16)
        self._joint = _joint_draws(uncertainty, self._raw.shape)
        self._cells: dict[Cell, Assumption] = {}
        self.notes: tuple[str, ...] = ()
        if self._joint is None:
            self._cells = self._assume(uncertainty)
            self.is_uncertain = np.zeros(self._raw.shape, bool)
            for cell in self._cells:
                self.is_uncertain[cell] = True
        else:
            lowest, highest = self._joint.min(axis=0), self._joint.max(axis=0)
            self.is_uncertain = (lowest != self._raw) | (highest != self._raw)
            self.notes += (
                f"The values are picked from the {counted(len(self._joint), 'joint draw')} given. "
                "The standard errors leave out the error of having only so many.",
            )
            slack = highest - lowest  # an estimate may be rounded, or from other draws
            is_far = (self._raw < lowest - slack) | (self._raw > highest + slack)
            if far := [profile.criteria[j] for j in np.flatnonzero(is_far.any(axis=0))]:
                self.notes += (
                    f"Some values of {listed(far)} lie far from all their draws. Check that the "
                    "draws have the same units and order as the table.",
                )
        self._columns = np.flatnonzero(self.is_uncertain.any(axis=0)).tolist()
        self.assumptions = {name: self._words(j) for j, name in enumerate(profile.criteria)}
        self._check_scales()

    def _assume(self, uncertainty: UncertaintyLike) -> dict[Cell, Assumption]:
        profile, found = self.profile, {}
        assume = from_file if uncertainty is None else from_caller
        given = _stated(profile) if uncertainty is None else _given(profile, uncertainty)
        for (row, column), statement in sorted(given.items()):
            try:
                if np.isnan(self._raw[row, column]) and not is_distribution(statement):
                    continue
                if assumption := assume(float(self._raw[row, column]), statement):
                    found[row, column] = assumption
            except InputError as error:
                where = f"Item {profile.items[row]!r}, criterion {profile.criteria[column]!r}"
                raise InputError(f"{where}: {error}") from None
        return found

    def _words(self, column: int) -> str:
        is_uncertain = self.is_uncertain[:, column]
        if not is_uncertain.any():
            return "certain"
        if self._joint is not None:
            return "the joint draws given"
        rows = np.flatnonzero(is_uncertain).tolist()
        kinds = sorted({self._cells[row, column].words for row in rows})
        if certain := [self.profile.items[row] for row in np.flatnonzero(~is_uncertain)]:
            kinds.append(f"certain for {listed(certain, 3)}")
        return "; ".join(kinds)

    def _check_scales(self) -> None:
        profile, from_items = self.profile, []
        for j in self._columns:
            name, scaling = profile.criteria[j], profile.readings[j].scaling
            if internal_of(profile).rules[j] is None:
                cause = "is turned into ranks" if scaling == "rank" else "has one value for all"
                raise UnsupportedError(
                    Message(
                        f"{name!r} {cause}, so it has no scale for uncertain values. Give it one "
                        "with ",
                        Option("scales"),
                        ".",
                    )
                )
            if scaling in ("minmax", "zscore"):
                from_items.append(name)
        if from_items:
            self.notes += (
                Message(
                    f"In every draw, the scale of {listed(from_items)} comes from the spread of "
                    "the estimates, however close they are. Set a range that matters with ",
                    Option("scales"),
                    ".",
                ),
            )

    def blocks(self, samples: int, seed: Any) -> Iterator[Array]:
        """Scores, smaller being better, in blocks of shape (criteria, items, draws)."""
        random = np.random.default_rng(seed)
        length = min(max(_CACHED_VALUES // self._raw.size, _LONG_BLOCK), self.most_at_once)
        for span in spans(samples, length):
            yield self._draw(random, span.stop - span.start)

    def _draw(self, random: Random, count: int) -> Array:
        """Raw values first, which are then scored in place, criterion by criterion."""
        if self._joint is None:
            scores = np.repeat(self._raw.T[:, :, None], count, axis=2)
            for (row, column), assumption in self._cells.items():
                scores[column, row] = assumption.draw(random, count)
        else:
            scores = self._joint[random.integers(len(self._joint), size=count)].T.copy()
        for j, rule in enumerate(internal_of(self.profile).rules):
            if rule and j in self._columns:
                scores[j] = rule.float_scores(scores[j])
                is_kept = np.isnan(self._raw[:, j]) & ~self.is_uncertain[:, j]
                scores[j, is_kept] = self._scores[is_kept, j, None]
            else:
                scores[j] = self._scores[:, j, None]
        if not np.isfinite(scores).all():
            column, row, _ = np.argwhere(~np.isfinite(scores))[0]
            raise InputError(
                f"A draw of item {self.profile.items[row]!r}, criterion "
                f"{self.profile.criteria[column]!r} is not a finite number. Check its distribution."
            )
        return scores


def stated_score_draws(profile: Profile, count: int, seed: int = 0) -> Array | None:
    """Shape (count, items, criteria): draws of `profile.values`, by the uncertainty in its file.

    None if it states none. It raises `ArrangementError` where `smaa` would.
    """
    if not _stated(profile):
        return None
    values = UncertainValues(profile)
    if not values.is_uncertain.any():
        return None
    return np.concatenate([block.T for block in values.blocks(count, seed)])


def _stated(profile: Profile) -> dict[Cell, Any]:
    return {
        (row, column): stated.uncertainty[item]
        for column, stated in enumerate(internal_of(profile).stated)
        if stated.uncertainty
        for row, item in enumerate(profile.items)
        if item in stated.uncertainty
    }


def _given(profile: Profile, table: Any) -> dict[Cell, Any]:
    """Named rows and columns go by their names, and may be only some of the profile's."""
    if isinstance(table, Number):
        table = [[table] * len(profile.criteria)] * len(profile.items)
    if not is_list(table):
        raise InputError(
            "uncertainty= takes a table of items by criteria, each a standard error or a "
            "distribution, or an array of draws by items by criteria."
        )
    items, criteria, columns = named_columns(table, None, None)
    is_dict, is_frame = isinstance(table, Mapping), hasattr(table, "iloc")
    has_row_names = is_frame or (is_dict and all(hasattr(c, "keys") for c in table.values()))
    rows = _places(items, profile.items, has_row_names, "item")
    places = _places(criteria, profile.criteria, is_dict or is_frame, "criterion")
    return {
        (row, column): cell
        for column, cells in zip(places, columns)
        for row, cell in zip(rows, cells)
        if not is_missing(cell)
    }


def _places(names: Sequence[Name], known: Sequence[Name], is_named: bool, what: str) -> list[int]:
    """A table without names of its own has 0, 1, 2..."""
    if tuple(names) == tuple(range(len(names))) and not (is_named and set(names) <= set(known)):
        if len(names) != len(known):
            found = counted(len(names), "row" if what == "item" else "column")
            raise InputError(f"The uncertainty has {found}. Give one for each of: {listed(known)}.")
        return list(range(len(known)))
    if what == "criterion":
        return [criterion_index(name, known) for name in names]
    places = {name: place for place, name in enumerate(known)}
    if unknown := [name for name in names if name not in places]:
        raise unknown_name(what, unknown[0], known)
    return [places[name] for name in names]


def _joint_draws(given: Any, shape: tuple[int, ...]) -> Array | None:
    """None unless it has three dimensions."""
    inner, depth = given, 0
    while isinstance(inner, list | tuple) and inner:
        inner, depth = inner[0], depth + 1
    if depth + getattr(inner, "ndim", 0) != 3:
        return None
    try:
        draws = np.asarray(given, float)
    except (TypeError, ValueError):
        raise InputError("The draws are no array of numbers. Give each the same shape.") from None
    if draws.shape[1:] != shape or not len(draws):
        raise InputError(
            f"The draws have the shape {draws.shape}. Give draws by items by criteria: "
            f"(any number, {shape[0]}, {shape[1]})."
        )
    if not np.isfinite([draws.min(), draws.max()]).all():
        raise InputError("Some of the draws are missing or not finite. Leave those draws out.")
    return draws
