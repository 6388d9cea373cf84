"""The words of a figure: the sentences of its caption, and short names for regions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

import arrangement as ar
from arrangement.io import region_label
from arrangement.profile import describe_criteria, scale_notes
from arrangement.regions import samples_of, traits_of
from arrangement.support.short_rankings import Ranked, short_rankings
from arrangement.support.text import width_of
from arrangement.weights import NOISE, WeightSet, identical_groups, weight_notes
from viz.canvas.text import name_list, percent, truncated

_MOST_CRITERIA_WITH_RANGES = 6
_RANKING_COLUMNS, _LABEL_COLUMNS = 54, 96
_FEW_ITEMS, _FEW_ITEMS_COLUMNS = 6, 220


def standard_caption(weights: WeightSet, d: ar.Decomposition | None = None) -> list[str]:
    """Return the sentences that every caption has: on the method, the weights and the criteria."""
    profile = weights.profile
    return [*_weight_sentences(weights, d), *scale_notes(profile), *criterion_lines(profile)]


def _weight_sentences(weights: WeightSet, d: ar.Decomposition | None = None) -> list[str]:
    """Describe any sampling, utilities, fixed weights and constraints."""
    sentences = [] if d is None else _method_sentences(d)
    if weights.fixed:
        fixed = name_list(f"{truncated(c, 60)} {percent(w)}" for c, w in weights.fixed.items())
        sentences.append(f"Fixed weights: {fixed}.")
        sentences.append(f"The criteria that vary share {percent(weights.p1)}.")
    if weights.constraints:
        sentences.append(f"Only weights with {'; '.join(weights.constraints)}.")
    notes = weight_notes(weights)
    sentences += [truncated(note, 300) for note in notes if not note.startswith(NOISE)]
    if any(note.startswith(NOISE) for note in (notes if d is None else d.notes)):
        sentences.append(NOISE)  # without the remedy, which a figure's reader cannot use
    return sentences


def _method_sentences(d: ar.Decomposition) -> list[str]:
    sentences = []
    if samples := samples_of(d):
        sentences.append(f"Estimated from {len(samples.points):,} {_sample_kind(samples)}.")
    traits = traits_of(d)
    if traits.top and traits.top.k > 1 and len(set(identical_groups(d.weight_set))) < len(d.items):
        sentences.append("If identical items straddle the cut, the first in the table are listed.")
    if traits.curved_criterion is not None:
        criterion = truncated(traits.curved_criterion)
        sentences.append(f"The weight of {criterion} has a nonlinear utility.")
    elif traits.has_utilities:
        sentences.append("One or more weights have a nonlinear utility.")
    return sentences


def _sample_kind(samples: ar.Estimate) -> str:
    if samples.grid:
        return f"points of a 1/{samples.grid} grid"
    if samples.method == "table":
        return "rows of a table of weights, so shares are not areas"
    if samples.prior:
        return f"weights of {samples.prior}, so shares are not areas"
    return "random weights"


def criterion_lines(profile: ar.Profile) -> list[str]:
    """Return a caption line for each distinct direction and scale, naming its criteria."""
    has_many = len(profile.criteria) > _MOST_CRITERIA_WITH_RANGES
    alike: dict[str, list[str]] = {}
    for criterion in describe_criteria(profile):
        description = criterion.without_span() if has_many else str(criterion)
        alike.setdefault(description, []).append(truncated(criterion.name))
    return [f"\n{', '.join(names)}: {description}." for description, names in alike.items()]


def chance_caption(
    chances: ar.Smaa, draws: int, error: float, weights: WeightSet | None = None
) -> list[str]:
    """Return a caption for simulated chances: their error, weights, distributions and scales."""
    return [
        f"Estimated from {draws:,} draws; standard errors up to {100 * error:.2f} points.",
        *(_weight_sentences(weights) if weights else ()),
        f"Values: {'; '.join(dict.fromkeys(chances.assumptions.values()))}.",
        *criterion_lines(chances.weight_set.profile),
    ]


def chance_text(chance: float) -> str:
    """Return an estimated chance as a whole percentage that is never 0% or 100%."""
    if chance <= 0.005:
        return "<1%"
    return ">99%" if chance >= 0.995 else f"{chance:.0%}"


def best_shown(shown: int, items: int) -> str:
    """Return the sentence that says that only the best items are shown, or "" if all are."""
    return f"The best {shown:,} of {items:,} items are shown." if shown < items else ""


def share_text(d: ar.Decomposition, share: float | None) -> str:
    """Return a share as a percentage. None is the share of an outcome that `d` does not have."""
    if share is None:
        return "not seen" if d.is_estimate else "none"
    return percent(share)


def region_names(regions: Sequence[ar.Region]) -> tuple[list[str], str]:
    """Return short texts that tell the regions apart, and any caption that explains them."""
    texts = [str(region) for region in regions]
    d = regions[0].decomposition
    traits = traits_of(d)
    longest = max(map(width_of, texts))
    if len(d.items) <= _FEW_ITEMS and longest <= _FEW_ITEMS_COLUMNS:
        return texts, ""
    remark = ""
    if longest > _RANKING_COLUMNS and not traits.is_grouped:
        if traits.top is None or traits.top.ordered:
            rankings = [cast(Ranked, region_label(region)) for region in regions]
            texts = short_rankings(rankings, _RANKING_COLUMNS, name=truncated)
            has_gaps = any("… #" in text for text in texts)
            return texts, "After a gap in a ranking, # gives the position." if has_gaps else ""
        sets = [region.label for region in regions]
        if len(sets) > 1 and (common := set(sets[0]).intersection(*sets)):
            remark = f"Each set listed also has {name_list(i for i in sets[0] if i in common)}."
            texts = [name_list(item for item in items if item not in common) for items in sets]
    return [truncated(text, _LABEL_COLUMNS) for text in texts], remark
