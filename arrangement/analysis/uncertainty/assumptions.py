"""The distribution of one raw value, from what a file or a caller says of it."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from arrangement.errors import InputError
from arrangement.profile import Uncertainty
from arrangement.support import exact
from arrangement.support.exact import Array
from arrangement.support.words import percent
from arrangement.weights import distribution_name, is_distribution, variates

Random = np.random.Generator

_SPREAD_WORDS = {
    "se": "normal, with the standard error given",
    "sd": "normal, with the standard deviation given, which may exceed the error of a mean",
    "plus-minus": "normal, taking the number after ± as a standard error",
    "brackets": "normal, taking the number in brackets as a standard error",
    "percent": "normal, taking the percentage of the value as a standard error",
}


class Assumption(NamedTuple):
    """A distribution in words, and how to draw a number of values from it."""

    words: str
    draw: Callable[[Random, int], Array]


def from_caller(value: float, given: Any) -> Assumption | None:
    """From a standard error or a frozen distribution. None if the value is certain."""
    if is_distribution(given):
        return Assumption(
            f"the {distribution_name(given)} distribution given", partial(_rvs, given)
        )
    error = exact.fraction(given, "The standard error")
    if error < 0:
        raise InputError(f"The standard error is negative ({given}). Use 0 or more.")
    return _from_spread(value, float(error), "se")


def from_file(value: float, stated: Uncertainty) -> Assumption | None:
    """Of several statements, the one that leaves the least to assume."""
    if stated.counts:
        return _from_counts(*stated.counts)
    if stated.interval and stated.spread_kind != "se":
        low, high = map(float, stated.interval)
        return _from_interval(value, low, high, stated.interval_kind, stated.level)
    spread, kind = float(stated.spread or 0), stated.spread_kind or "plus-minus"
    return _from_spread(value, abs(value) * spread / 100 if kind == "percent" else spread, kind)


def _from_spread(value: float, spread: float, kind: str) -> Assumption | None:
    if not spread:
        return None
    return Assumption(_SPREAD_WORDS[kind], partial(_normal, value, spread))


def _from_counts(events: int, total: int) -> Assumption:
    """The mean is the rate that was seen. But no events in a trial do not prove a risk of 0."""
    if 0 < events < total:
        return Assumption("Beta(events, total - events)", partial(_beta, events, total - events))
    return Assumption(
        "Beta(events + 1/2, total - events + 1/2) where none or all had the event",
        partial(_beta, events + 0.5, total - events + 0.5),
    )


def _from_interval(
    value: float, low: float, high: float, kind: str | None, level: Fraction | None
) -> Assumption | None:
    """The value is the median, and each end is the quantile that it claims to be."""
    if not low <= value <= high:
        raise InputError(f"{value:g} is outside its interval, {low:g} to {high:g}. Correct one.")
    if low == high:
        return None
    if kind == "range":
        return Assumption("triangular over the range given", partial(_triangular, low, value, high))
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
            return Assumption(f"two-piece log-normal, {source}", partial(_log_two_piece, *halves))
    halves = value, below / reach, above / reach
    family = "normal" if math.isclose(below, above) else "two-piece normal"
    return Assumption(f"{family}, {source}", partial(_two_piece, *halves))


def _lopsidedness(below: float, above: float) -> float:
    return abs(above - below) / (above + below)


def _normal(mean: float, spread: float, random: Random, count: int) -> Array:
    return random.normal(mean, spread, count)


def _beta(events: float, others: float, random: Random, count: int) -> Array:
    return random.beta(events, others, count)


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
            f"({error}). Give one of a single number, such as scipy.stats.beta(20, 116)."
        ) from None
