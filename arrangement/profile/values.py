"""What a profile holds inside: its scores, the way back to its values, and what its file said."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from arrangement.profile.rounding import Precision
from arrangement.profile.scales import Logarithm, Rule, ValueFunction
from arrangement.profile.scores import ScoreTable
from arrangement.support.exact import Array


@dataclass(frozen=True)
class Uncertainty:
    """How sure one value is, as its file gave it, in the units of the raw values.

    Attributes:
        spread: A size such as the 0.4 of 81.2 ± 0.4.
        spread_kind: "se" or "sd" where the file says so. Otherwise how it was written:
            "plus-minus", "brackets", or "percent" for the 5 of 80 ± 5%, which may be points or a
            part of the value.
        interval: The low and the high end.
        interval_kind: "ci", "iqr" or "range" where the file says so.
        level: The interval's level, such as 19/20, where the file says so.
        counts: Events and their total, such as (20, 136).
        counts_per: What a rate of 1 is in the raw values: 100 where those are percentages.
    """

    spread: Fraction | None = None
    spread_kind: str | None = None
    interval: tuple[Fraction, Fraction] | None = None
    interval_kind: str | None = None
    level: Fraction | None = None
    counts: tuple[int, int] | None = None
    counts_per: int = 1


@dataclass(frozen=True)
class Stated:
    """What a file says of one criterion, beside its numbers.

    Attributes:
        column: Its number in the file, from 1.
        heading: All the text above it.
        unit: That of the raw values. The cell 12.5% is 0.125, and has none.
        texts: By item, the cell as it was written. Empty for a column of plain numbers.
        uncertainty: By item, for the cells that state any.
        voters: How many voters gave this order, where a file's equal ballots are one criterion.
    """

    column: int
    heading: str = ""
    unit: str = ""
    texts: Mapping[Hashable, str] = field(default_factory=dict)
    uncertainty: Mapping[Hashable, Uncertainty] = field(default_factory=dict)
    voters: int = 1


@dataclass(frozen=True)
class RawScale:
    """How a criterion was scaled. A profile stores only scores, and recovers the values from this.

    Attributes:
        best, worst: The raw values at the two ends.
        gaps: The rows that have no value.
        steps: Each row's distance from the best value, as an integer. None if the scores give that.
        rule: The function from a value to its score. None for values that are turned into ranks,
            and for values that are all the same and are scaled by their spread.
        precision: The type of float whose rounding errors reach the scores, if any.
        magnifies_noise: Whether the scaling turns a difference in the last digits into a real one.
    """

    best: Fraction
    worst: Fraction
    gaps: frozenset[int]
    steps: Array | None
    rule: Rule | None
    precision: Precision | None
    magnifies_noise: bool


@dataclass(frozen=True)
class ExactValues:
    """The internal object of a `Profile`: its scores, and each criterion's scale and file data."""

    table: ScoreTable
    raw_scales: Sequence[RawScale]
    stated: Sequence[Stated]
    is_snapped: bool

    @cached_property
    def _steps(self) -> list[tuple[Array, Fraction]]:
        """For each criterion, each row's steps from the best value, and the size of a step."""
        found = []
        for raw, score_steps in zip(self.raw_scales, self.table.integers.T):
            steps = score_steps if raw.steps is None else raw.steps
            found.append((steps, (raw.worst - raw.best) / (int(steps.max()) or 1)))
        return found

    def raw_values(self, criterion: int, count: int | None = None) -> list[Fraction | None]:
        """Return the first `count` values, or all, as they were given. A missing one is None."""
        raw, (steps, size) = self.raw_scales[criterion], self._steps[criterion]
        first = enumerate(steps[:count].tolist())
        return [None if row in raw.gaps else raw.best + size * n for row, n in first]

    def score_errors(self, row: int) -> list[Fraction]:
        """Bound how far the rounding of an item's floats may have moved each of its scores."""
        errors = [Fraction(0)] * len(self.raw_scales)
        for j, (raw, (steps, size)) in enumerate(zip(self.raw_scales, self._steps)):
            if raw.precision and isinstance(raw.rule, ValueFunction | Logarithm):
                value = raw.best + size * int(steps[row])
                largest = max(abs(raw.best), abs(raw.worst))
                errors[j] = raw.precision.error(value, largest) * abs(raw.rule.slope(value))
        return errors
