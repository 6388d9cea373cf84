"""The titles and captions that say what a figure is of."""

from __future__ import annotations

from collections.abc import Sequence

import arrangement as ar
from arrangement.profile import describe_criteria
from arrangement.regions import Rankings
from arrangement.support.facade import internal_of
from arrangement.support.words import counted
from arrangement.weights import WeightSet
from viz.canvas.text.short_forms import listed, name, percent
from viz.canvas.text.wrapping import shortened
from viz.result_traits import curve_of, grouping_of, samples_of, top_of

_MOST_WITH_RANGES = 6


def tally(d: ar.Decomposition) -> str:
    """How many results there are."""
    count = counted(len(d), _noun(d))
    return f"at least {count}" if d.is_estimate else count


def _noun(d: ar.Decomposition) -> str:
    if top := top_of(d):
        if top.k == 1:
            return "possible winner"
        return f"top-{top.k} order" if top.ordered else f"top-{top.k} set"
    return "ranking" if internal_of(d).offering(Rankings) else internal_of(d).noun


def headline(d: ar.Decomposition) -> str:
    of = "regions" if grouping_of(d) else counted(len(d.items), "item")
    text = f"{tally(d)} of {of}"
    return f"Estimate: {text}" if d.is_estimate else text


def scope(d: ar.Decomposition | None, weights: WeightSet) -> list[str]:
    """What a reader must know of the weights and the criteria, and of how regions were found."""
    profile = weights.profile
    terms = criterion_terms(profile.criteria, tuple(map(str, describe_criteria(profile))))
    return [*weight_remarks(d, weights), *internal_of(profile).scale_notes(profile.items), *terms]


def weight_remarks(d: ar.Decomposition | None, weights: WeightSet) -> list[str]:
    sentences = [] if d is None else _method(d)
    if weights.fixed:
        fixed = listed(f"{shortened(c, 60)} {percent(w)}" for c, w in weights.fixed.items())
        total = percent(weights.p1)
        sentences += [f"Fixed weights: {fixed}.", f"The criteria that vary share {total}."]
    if weights.constraints:
        sentences.append(f"Only weights with {'; '.join(weights.constraints)}.")
    domain = internal_of(weights)
    sentences += [shortened(note, 300) for note in domain.notes if note != domain.noise.note]
    if domain.noise.note in (domain.notes if d is None else d.notes):
        sentences.append("Float noise: some regions exist only because of the values' last digits.")
    return sentences


def criterion_terms(criteria: Sequence[object], terms: Sequence[str]) -> list[str]:
    """Which way each criterion is better and how it was scaled. Like ones share a line."""
    alike: dict[str, list[str]] = {}
    for criterion, term in zip(criteria, terms):
        if len(criteria) > _MOST_WITH_RANGES:  # a term reads "direction; range, scaling"
            term = f"{term.partition('; ')[0]}; {term.rpartition(', ')[2]}"
        alike.setdefault(term, []).append(name(criterion))
    return [f"\n{', '.join(names)}: {term}." for term, names in alike.items()]


def best_of(shown: int, items: int) -> str:
    return f"The best {shown:,} of {items:,} items are shown." if shown < items else ""


def _method(d: ar.Decomposition) -> list[str]:
    sentences = []
    if samples := samples_of(d):
        sentences.append(f"Estimated from {len(samples.points):,} {_points(samples)}.")
    if curve := curve_of(d):
        sentences.append(f"The weight of {name(curve.criterion)} has a nonlinear utility.")
    elif internal_of(d).has_utilities:
        sentences.append("One or more weights have a nonlinear utility.")
    return sentences


def _points(samples: ar.Estimate) -> str:
    if samples.grid:
        return f"points of a 1/{samples.grid} grid"
    if samples.method == "table":
        return "rows of a table of weights, so shares are not areas"
    if samples.prior:
        return f"weights of {samples.prior}, so shares are not areas"
    return "random weights"
