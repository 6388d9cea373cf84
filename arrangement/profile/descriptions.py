"""A profile's criteria and values as people read them, for displays, figures and files."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from arrangement.profile.columns import PLAIN, SCALING_WORDS, Reading, is_fixed, preference
from arrangement.profile.profile import Name, Profile
from arrangement.profile.scales import ValueFunction, observed_span
from arrangement.profile.values import Stated
from arrangement.support.facade import internal_of

FROM_0_TO_1 = "minmax", "max", "fixed", "function"
"""The scalings whose scores run from 0 to 1."""


@dataclass(frozen=True)
class CriterionDescription:
    """One criterion in words. As text it reads "lower is better; 3 to 9 kg, min-max scaled".

    Attributes:
        name: The criterion's name.
        preference: Which way is better, such as "lower is better".
        span: The range of its values, or of its fixed scale, with the unit.
        ends: The two ends of that range.
        scaling: How the values were scaled, such as "min-max scaled".
        stated: What its file says beside the numbers: the unit, the cells' text, the uncertainty.
    """

    name: Name
    preference: str
    span: str
    ends: tuple[Fraction, Fraction]
    scaling: str
    stated: Stated

    def __str__(self) -> str:
        return f"{self.preference}; {self.span}, {self.scaling}"

    def without_span(self) -> str:
        """Return the shorter text that many criteria can share."""
        return f"{self.preference}; {self.scaling}"


def describe_criteria(profile: Profile) -> list[CriterionDescription]:
    """Return a description of each criterion, in the profile's order."""
    values, is_plain = internal_of(profile), set(profile.readings) == {PLAIN}
    descriptions = []
    for name, reading, raw, stated in zip(
        profile.criteria, profile.readings, values.raw_scales, values.stated
    ):
        if isinstance(rule := raw.rule, ValueFunction) and is_fixed(reading):
            better, span = rule.preference(), rule.span(stated.unit)
            ends = rule.values[0], rule.values[-1]
        else:
            better = "smaller is better" if is_plain else preference(reading)
            ends = min(raw.best, raw.worst), max(raw.best, raw.worst)
            span = observed_span(*ends, stated.unit)
            span = f"ranks {span}" if reading.kind == "rank" else span
        scaling = SCALING_WORDS[reading.scaling]
        descriptions.append(CriterionDescription(name, better, span, ends, scaling, stated))
    return descriptions


def raw_values(profile: Profile, criterion: int, count: int | None = None) -> list[Fraction | None]:
    """Return a criterion's values before direction and scaling, with None for a missing one.

    `criterion` is its index. With `count`, only the first `count` items are listed.
    """
    return internal_of(profile).raw_values(criterion, count)


def score_direction(readings: Sequence[Reading]) -> tuple[int, list[int]]:
    """Return `sign` and `best`, to show a weighted sum s as `sign * (weights @ best - s)`.

    If lower is better on every scale, that is s itself. Otherwise higher is shown as better: the
    sign is 1, and `best` is 1 for each criterion that is scaled from 0 to 1.
    """
    is_lower = all(
        r.scaling == "rank" or (r.direction == "min" and r.scaling not in ("function", "rrf"))
        for r in readings
    )
    return -1 if is_lower else 1, [int(not is_lower and r.scaling in FROM_0_TO_1) for r in readings]
