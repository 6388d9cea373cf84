"""The titles and captions that say what a figure is of."""

from __future__ import annotations

import arrangement as ar
from arrangement.regions import Rankings
from arrangement.support.facade import behind
from arrangement.support.words import counted
from arrangement.weights import WeightSet
from viz.canvas.text.short_forms import listed, name, percent
from viz.canvas.text.wrapping import shortened
from viz.result_traits import curve_of, grouping_of, samples_of, top_of


def tally(d: ar.Decomposition) -> str:
    """How many results there are."""
    count = counted(len(d), _noun(d))
    return f"at least {count}" if d.is_estimate else count


def _noun(d: ar.Decomposition) -> str:
    if top := top_of(d):
        if top.k == 1:
            return "possible winner"
        return f"top-{top.k} order" if top.ordered else f"top-{top.k} set"
    return "ranking" if behind(d).offering(Rankings) else behind(d).noun


def headline(d: ar.Decomposition) -> str:
    of = "regions" if grouping_of(d) else counted(len(d.items), "item")
    text = f"{tally(d)} of {of}"
    return f"Estimate: {text}" if d.is_estimate else text


def scope(d: ar.Decomposition | None, weights: WeightSet) -> list[str]:
    """What a reader must know of the weights, and of how any regions were found."""
    sentences = [] if d is None else _method(d)
    if weights.fixed:
        fixed = listed(f"{shortened(c, 60)} {percent(w)}" for c, w in weights.fixed.items())
        total = percent(weights.p1)
        sentences += [f"Fixed weights: {fixed}.", f"The criteria that vary share {total}."]
    if weights.constraints:
        sentences.append(f"Only weights with {'; '.join(weights.constraints)}.")
    domain = behind(weights)
    if domain.noise.note in (domain.notes if d is None else d.notes):
        sentences.append("Float noise: some regions exist only because of the values' last digits.")
    return sentences


def _method(d: ar.Decomposition) -> list[str]:
    sentences = []
    if samples := samples_of(d):
        points = f"points of a 1/{samples.grid} grid" if samples.grid else "random weights"
        sentences.append(f"Estimated from {len(samples.points):,} {points}.")
    if curve := curve_of(d):
        sentences.append(f"The weight of {name(curve.criterion)} has a nonlinear utility.")
    elif behind(d).has_utilities:
        sentences.append("One or more weights have a nonlinear utility.")
    return sentences
