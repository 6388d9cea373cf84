"""What lies behind a profile: its numbers, where they came from, and how they were scaled."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from arrangement.profile.columns import PLAIN, SCALING_WORDS, Reading, is_fixed, preference
from arrangement.profile.originals import RawScale, Stated
from arrangement.profile.rounding import ColumnRounding
from arrangement.profile.scores import ScoreTable
from arrangement.profile.value_functions import ValueFunction, observed_span
from arrangement.support.words import listed


@dataclass(frozen=True)
class ExactValues:
    """The scores, and for each criterion the way from its raw values to them and back.

    Attributes:
        rules: None where the scores follow from the items alone: for values that are turned into
            ranks, and for values that are all the same and are scaled by their spread.
    """

    table: ScoreTable
    roundings: list[ColumnRounding | None]
    is_snapped: bool
    magnifies_noise: bool
    raw_scales: list[RawScale]
    stated: Sequence[Stated]
    criteria: Sequence[Hashable]
    readings: Sequence[Reading]
    rules: Sequence[ValueFunction | None]

    def raw_values(self, criterion: int, count: int | None = None) -> list[Fraction | None]:
        """The first `count` values, or all, before direction and scaling. None is a missing one."""
        return self.raw_scales[criterion].values(self.table.integers[:, criterion], count)

    def terms(self) -> tuple[str, ...]:
        """For each criterion: which way is better, its range and unit, and how it was scaled."""
        is_plain = set(self.readings) == {PLAIN}
        return tuple(self._term(j, is_plain) for j in range(len(self.criteria)))

    def _term(self, j: int, is_plain: bool) -> str:
        reading, rule, raw = self.readings[j], self.rules[j], self.raw_scales[j]
        unit, how = self.stated[j].unit, SCALING_WORDS[reading.scaling]
        if rule and is_fixed(reading):
            return f"{rule.preference()}; {rule.span(unit)}, {how}"
        span = observed_span(min(raw.best, raw.worst), max(raw.best, raw.worst), unit)
        ranks = "ranks " if reading.kind == "rank" else ""
        better = "smaller is better" if is_plain else preference(reading)
        return f"{better}; {ranks}{span}, {how}"

    def scale_notes(self, items: Sequence[Hashable]) -> Iterator[str]:
        """A sentence for each fixed scale that some item lies outside."""
        for j, (rule, raw) in enumerate(zip(self.rules, self.raw_scales)):
            if not rule or not is_fixed(self.readings[j]):
                continue
            if rule.covers(raw.best) and rule.covers(raw.worst):
                continue
            values = zip(items, self.raw_values(j))
            outside = [item for item, x in values if x is not None and not rule.covers(x)]
            yield (
                f"Outside the scale of {self.criteria[j]!r} ({rule.span(self.stated[j].unit)}), "
                f"which goes on in a straight line to reach them: {listed(outside)}."
            )
