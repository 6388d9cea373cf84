"""The distribution of each of a profile's values, and random draws of them on a fixed scale."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from numbers import Number
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from arrangement.errors import InputError, UnsupportedError, unknown_name
from arrangement.profile import (
    Name,
    Profile,
    Uncertainty,
    criterion_index,
    is_list,
    is_missing,
    named_columns,
)
from arrangement.remedies import Message, Option
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of
from arrangement.support.records import Displayed
from arrangement.support.words import counted, listed, percent
from arrangement.weights import distribution_name, is_distribution, variates

Random = np.random.Generator

_SPREAD_WORDS = {
    "se": "normal, with the standard error given",
    "sd": "normal, with the standard deviation given, which may exceed the error of a mean",
    "plus-minus": "normal, taking the number after ± as a standard error",
    "brackets": "normal, taking the number in brackets as a standard error",
    "percent": "normal, taking the percentage of the value as a standard error",
}

UncertaintyLike = Any
"""Items by criteria of standard errors or distributions, or draws by items by criteria."""

_CACHED_VALUES, _MOST_VALUES, _LONG_BLOCK = 1 << 17, 1 << 20, 2_048
"""These set the length of a block of draws: short enough for the processor's cache if possible, but
long enough to pay for a Python call for each value. A seed's draws depend on them."""

_MOST_REDRAWS = 100

Cell = tuple[int, int]
"""An item's row and a criterion's column."""


class Distribution(NamedTuple):
    """The distribution of one raw value: in words, and as a function that draws from it."""

    words: str
    draw: Callable[[Random, int], Array]


def _from_caller(value: float, given: Any) -> Distribution | None:
    """Convert a standard error or a frozen distribution. Return None if the value is certain."""
    if is_distribution(given):
        words = f"the {distribution_name(given)} distribution given"
        return Distribution(words, partial(_rvs, given))
    error = exact.fraction(given, "The standard error")
    if error < 0:
        raise InputError(f"The standard error is negative ({given}). Use 0 or more.")
    return _from_spread(value, float(error), "se")


def _from_file(value: float, stated: Uncertainty) -> Distribution | None:
    """Convert what a file states. Prefer counts, then a standard error, an interval, any spread."""
    if stated.counts:
        return _from_counts(*stated.counts, stated.counts_per)
    if stated.interval and stated.spread_kind != "se":
        low, high = map(float, stated.interval)
        return _from_interval(value, low, high, stated.interval_kind, stated.level)
    spread, kind = float(stated.spread or 0), stated.spread_kind or "plus-minus"
    return _from_spread(value, abs(value) * spread / 100 if kind == "percent" else spread, kind)


def _from_spread(value: float, spread: float, kind: str) -> Distribution | None:
    if not spread:
        return None
    return Distribution(_SPREAD_WORDS[kind], partial(_normal, value, spread))


def _from_counts(events: int, total: int, per: int) -> Distribution:
    """Return a Beta whose mean is the observed rate; at 0% or 100%, with a Jeffreys prior."""
    if 0 < events < total:
        return Distribution(
            "Beta(events, total - events)", partial(_beta, per, events, total - events)
        )
    return Distribution(
        "Beta(events + 1/2, total - events + 1/2) where none or all had the event",
        partial(_beta, per, events + 0.5, total - events + 0.5),
    )


def _from_interval(
    value: float, low: float, high: float, kind: str | None, level: Fraction | None
) -> Distribution | None:
    """Fit a distribution to an interval. The value is its median, or for a range its mode."""
    if not low <= value <= high:
        raise InputError(f"{value:g} is outside its interval, {low:g} to {high:g}. Correct one.")
    if low == high:
        return None
    if kind == "range":
        return Distribution(
            "triangular over the range given", partial(_triangular, low, value, high)
        )
    if kind == "iqr":
        coverage, source = 0.5, "fitted to the quartiles"
    elif level:
        coverage, source = float(level), f"fitted to the {percent(level)} interval"
    else:
        coverage, source = 0.95, "taking the interval as one of 95%"
    reach = NormalDist().inv_cdf((1 + coverage) / 2)
    below, above = value - low, high - value
    if low > 0 and below and above:  # a ratio's interval is even on the scale of logarithms
        log_below, log_above = math.log(value / low), math.log(high / value)
        if _lopsidedness(log_below, log_above) < _lopsidedness(below, above):
            halves = math.log(value), log_below / reach, log_above / reach
            return Distribution(f"two-piece log-normal, {source}", partial(_log_two_piece, *halves))
    halves = value, below / reach, above / reach
    family = "normal" if math.isclose(below, above) else "two-piece normal"
    return Distribution(f"{family}, {source}", partial(_two_piece, *halves))


def _kept_positive(draw: Callable[[Random, int], Array], random: Random, count: int) -> Array:
    """Draw again whatever is not positive, at most `_MOST_REDRAWS` times."""
    values = draw(random, count)
    for _ in range(_MOST_REDRAWS):
        if not len(again := np.flatnonzero(values <= 0)):
            break
        values[again] = draw(random, len(again))
    return values


def _lopsidedness(below: float, above: float) -> float:
    return abs(above - below) / (above + below)


def _normal(mean: float, spread: float, random: Random, count: int) -> Array:
    return random.normal(mean, spread, count)


def _beta(per: int, events: float, others: float, random: Random, count: int) -> Array:
    return per * random.beta(events, others, count)


def _triangular(low: float, mode: float, high: float, random: Random, count: int) -> Array:
    return random.triangular(low, mode, high, count)


def _two_piece(median: float, below: float, above: float, random: Random, count: int) -> Array:
    steps = random.standard_normal(count)
    return median + steps * np.where(steps < 0, below, above)


def _log_two_piece(median: float, below: float, above: float, random: Random, count: int) -> Array:
    return np.exp(_two_piece(median, below, above, random, count))


def _rvs(distribution: Any, random: Random, count: int) -> Array:
    try:
        return variates(distribution, count, random).reshape(count)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"The {distribution_name(distribution)} distribution of a value cannot be drawn from "
            f"({error}). Give a univariate one, such as scipy.stats.beta(20, 116)."
        ) from None


class UncertainValues:
    """A profile's values, each with its distribution.

    Attributes:
        is_uncertain: Shape (items, criteria): whether each value has a distribution.
        assumptions: For each criterion, the distribution of its values in words.
        block_length, most_at_once: The draws in a block, and the most that may be held in memory.
        notes: What a reader should know of the draws.
    """

    def __init__(self, profile: Profile, uncertainty: UncertaintyLike = None):
        self.profile = profile
        raw = [internal_of(profile).raw_values(j) for j in range(len(profile.criteria))]
        try:
            self._scores = np.array(profile.values, float)
            self._raw = np.array(raw, float).T  # a missing rating is NaN
            self._joint = _joint_draws(uncertainty, self._raw.shape)
            self._cells = self._distributions(uncertainty) if self._joint is None else {}
        except OverflowError:
            raise InputError("Draws are floats, and a number is past 1e308. Rescale it.") from None
        self.most_at_once = max(_MOST_VALUES // self._raw.size, 16)
        cached = max(_CACHED_VALUES // self._raw.size, _LONG_BLOCK)
        self.block_length = min(cached, self.most_at_once)
        self.notes: tuple[str, ...] = ()
        if self._joint is None:
            self.is_uncertain = np.zeros(self._raw.shape, bool)
            for cell in self._cells:
                self.is_uncertain[cell] = True
        else:
            lowest, highest = self._joint.min(axis=0), self._joint.max(axis=0)
            self.is_uncertain = (lowest != self._raw) | (highest != self._raw)
            self.notes += (
                f"The values are picked from the {counted(len(self._joint), 'joint draw')} given. "
                "The standard errors do not allow for the limited number of those draws.",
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

    def _distributions(self, uncertainty: UncertaintyLike) -> dict[Cell, Distribution]:
        profile = self.profile
        found = {}
        convert = _from_file if uncertainty is None else _from_caller
        given = _stated(profile) if uncertainty is None else _given(profile, uncertainty)
        for (row, column), statement in sorted(given.items()):
            try:
                if np.isnan(self._raw[row, column]) and not is_distribution(statement):
                    continue
                if distribution := convert(float(self._raw[row, column]), statement):
                    if self._needs_positive(column):
                        words = f"{distribution.words}, drawn again if not positive"
                        draw = partial(_kept_positive, distribution.draw)
                        distribution = Distribution(words, draw)
                    found[row, column] = distribution
            except InputError as error:
                where = f"Item {profile.items[row]!r}, criterion {profile.criteria[column]!r}"
                raise InputError(f"{where}: {error}") from None
        return found

    def _needs_positive(self, column: int) -> bool:
        reading = self.profile.readings[column]
        return reading.scaling == "log" or (reading.scaling, reading.kind) == ("rrf", "rank")

    def _words(self, column: int) -> str:
        """Describe the distribution of one criterion's values."""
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
        """Refuse uncertain values with no scale, and note a scale that comes from the items."""
        profile = self.profile
        from_items = []
        for j in self._columns:
            name, scaling = profile.criteria[j], profile.readings[j].scaling
            if internal_of(profile).raw_scales[j].rule is None:
                cause = "is turned into ranks" if scaling == "rank" else "is constant"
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
        """Yield draws of the scores, smaller being better, in shape (criteria, items, draws)."""
        random = np.random.default_rng(seed)
        for start in range(0, samples, self.block_length):
            yield self._draw(random, min(self.block_length, samples - start))

    def _draw(self, random: Random, count: int) -> Array:
        """Draw raw values, and convert them to scores in place."""
        if self._joint is None:
            scores = np.repeat(self._raw.T[:, :, None], count, axis=2)
            for (row, column), distribution in self._cells.items():
                scores[column, row] = distribution.draw(random, count)
        else:
            scores = self._joint[random.integers(len(self._joint), size=count)].T.copy()
        for j, scale in enumerate(internal_of(self.profile).raw_scales):
            if scale.rule and j in self._columns:
                if self._needs_positive(j) and (scores[j] <= 0).any():
                    item = self.profile.items[np.argwhere(scores[j] <= 0)[0, 0]]
                    cause = (
                        f"A draw of item {item!r}, criterion {self.profile.criteria[j]!r} is not "
                        "positive, as its scaling needs. Give positive draws, or choose another "
                    )
                    raise InputError(Message(cause, Option("normalize"), "."))
                scores[j] = scale.rule.float_scores(scores[j])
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
    """Draw `profile.values` by the uncertainty in its file, in shape (count, items, criteria).

    Returns None if the file states none. Raises `ArrangementError` where `smaa` would.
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
    """Read `uncertainty=` by cell. Named rows and columns may be only some of the profile's."""
    if isinstance(table, Number):
        table = [[table] * len(profile.criteria)] * len(profile.items)
    if not is_list(table) or isinstance(table, Displayed):
        raise InputError(
            "uncertainty= takes a table of items by criteria, each a standard error or a "
            "distribution, or an array of draws by items by criteria."
        )
    items, criteria, columns = named_columns(table, None, None)
    is_dict, is_frame = isinstance(table, Mapping), hasattr(table, "iloc")
    has_row_names = is_frame or (is_dict and all(hasattr(c, "keys") for c in table.values()))
    rows = _indexes(items, profile.items, has_row_names, "item")
    indexes = _indexes(criteria, profile.criteria, is_dict or is_frame, "criterion")
    return {
        (row, column): cell
        for column, cells in zip(indexes, columns)
        for row, cell in zip(rows, cells)
        if not is_missing(cell)
    }


def _indexes(names: Sequence[Name], known: Sequence[Name], is_named: bool, what: str) -> list[int]:
    """Return the index in `known` of each name. Default names, 0, 1, 2 ..., match by order."""
    if tuple(names) == tuple(range(len(names))) and not (is_named and set(names) <= set(known)):
        if len(names) != len(known):
            found = counted(len(names), "row" if what == "item" else "column")
            raise InputError(f"The uncertainty has {found}. Give one for each of: {listed(known)}.")
        return list(range(len(known)))
    if what == "criterion":
        return [criterion_index(name, known) for name in names]
    indexes = {name: index for index, name in enumerate(known)}
    if unknown := [name for name in names if name not in indexes]:
        raise unknown_name(what, unknown[0], known)
    return [indexes[name] for name in names]


def _joint_draws(given: Any, shape: tuple[int, ...]) -> Array | None:
    """Return `uncertainty=` as an array of joint draws, or None unless it has three dimensions."""
    inner, depth = given, 0
    while isinstance(inner, list | tuple) and inner:
        inner, depth = inner[0], depth + 1
    if depth + getattr(inner, "ndim", 0) != 3:
        return None
    try:
        draws = np.asarray(given, float)
    except (TypeError, ValueError):
        raise InputError(
            "The draws are not an array of numbers. Give each the same shape."
        ) from None
    if draws.shape[1:] != shape or not len(draws):
        raise InputError(
            f"The draws have the shape {draws.shape}. Give draws by items by criteria: "
            f"(any number, {shape[0]}, {shape[1]})."
        )
    if not np.isfinite([draws.min(), draws.max()]).all():
        raise InputError("Some of the draws are missing or not finite. Leave those draws out.")
    return draws
