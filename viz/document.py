"""The report: one printable HTML document, of the tables from `io` and the figures."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from importlib.resources import files
from io import BytesIO
from string import Template

import numpy as np

import arrangement as ar
from arrangement.analysis import Review, UncertaintyLike
from arrangement.io import blocks_html, escaped, marked, report_sections
from arrangement.profile import ProfileLike, Weights, as_profile
from arrangement.remedies import without_remedies
from arrangement.weights import Prior, Within
from viz.canvas.layout import compose
from viz.drawing import Drawing
from viz.figures.positions import RANGES_SIZE, ranges_panel, rankogram
from viz.figures.regions import overview
from viz.page import Page
from viz.panels.captions import best_shown, criterion_lines

DEFAULT_TITLE = "How much does the ranking depend on the weights?"
_INCHES, _DPI = 7, 170
_MOST_CHARTED = 30


def report(
    profile: ProfileLike,
    *,
    weights: Weights | None = None,
    within: Within = None,
    slice: ar.Slice | None = None,
    title: str | None = None,
    top: int | None = None,
    uncertainty: UncertaintyLike = None,
    prior: Prior = None,
    samples: int = 20_000,
    seed: int = 0,
    command: str | None = None,
) -> Page:
    """Write a report on who can win, how firm the ranking is, and what would change the winner.

    It suits any number of items and criteria. Each figure is exact if that takes seconds, and
    otherwise sampled, and is marked as one or the other.

    Args:
        profile: A `Profile`, or an items-by-criteria table in which smaller is better.
        weights: The current weights. By default the profile's, or else equal ones. If those are
            not allowed, some that are take their place.
        within, slice: The weights to study, as for `decompose`.
        title: The heading.
        top: How many positions count as a top place. By default 3, or 10 past 30 items.
        uncertainty, prior: As for `smaa`. Either adds a section of chances, as does any
            uncertainty that the profile's file gave.
        samples, seed: For the figures that are sampled.
        command: The command or the code that repeats the report, to be quoted under its methods.

    Returns:
        The page, which a notebook shows inline and `save` writes.

    Raises:
        InputError: If the table or an option cannot be used.

    Examples:
        >>> import viz
        >>> page = viz.report([[1, 1, 2], [2, 3, 3], [5, 5, 1]], weights=(6, 4, 2))
        >>> "2 of the 3 items can be first: 0 (96%) and 2 (4%)" in page.html
        True
    """
    plain = copy(as_profile(profile))
    assumptions, plain.assumptions = plain.assumptions, ()  # said once, and not in each figure
    review = Review(plain, weights, within, slice, top, uncertainty, prior, samples, seed)
    parts = {name: blocks_html(blocks) for name, blocks in report_sections(review).items()}
    source = review.profile.source
    repeat = f"<p>To repeat it, run:</p><pre>{escaped(command)}</pre>"
    if command is None:
        of_file = f" from the file {escaped(source.name)}" if source else ""
        repeat = f"<p>It was made{of_file} by <code>viz.report</code> in Python.</p>"
    sections = {
        "The data as read": parts["data"],
        "Positions": parts["positions"] + "".join(_charts(review)),
        "With uncertainty": parts["uncertainty"],
        "The map of the weights" if _has_map(review) else "Shares of the weights": _map(review),
        "Leaving out a criterion": parts["left out"],
        "Rankability": parts["rankability"],
        "Methods": parts["methods"] + repeat,
    }
    filled = list(enumerate(((name, html) for name, html in sections.items() if html), 1))
    html = Template(files("viz").joinpath("document.html").read_text("utf-8")).substitute(
        title=escaped(DEFAULT_TITLE if title is None else title),
        summary=parts["summary"],
        assumptions="".join(f"<p>{escaped(without_remedies(text))}</p>" for text in assumptions),
        contents="".join(f'<li><a href="#s{k}">{name}</a></li>' for k, (name, _) in filled),
        sections="\n".join(f'<h2 id="s{k}">{k}. {name}</h2>{body}' for k, (name, body) in filled),
    )
    return Page(html, tuple(review.notes), source)


def _has_map(review: Review) -> bool:
    return len(review.measures.weight_set.axes) <= 4


def _map(review: Review) -> str:
    if (d := review.regions) is None:
        return ""
    axes = len(d.weight_set.axes)
    point = review.current.weights if axes <= 3 else None
    meaning = "The bars are shares of the weights. With more than four criteria there is no map."
    if _has_map(review):
        meaning = (
            "Each point of the map is one choice of weights: the nearer to a criterion's name, the "
            "more weight it has. The bars are the colours' shares of the map."
        )
    meaning += f" The marked point is {review.weights_name}." if point else ""
    drawing = overview(d, weights=point, width=_INCHES if _has_map(review) else 5, caption=False)
    return _figure(drawing, review.profile, f"Exact. {meaning}")


def _charts(review: Review) -> Iterator[str]:
    found, rows = review.measures, review.rows[:_MOST_CHARTED]
    is_sampled = "position_ranges" in found.estimated
    draw = ranges_panel(
        [found.items[row] for row in rows],
        np.asarray(found.position_ranges)[rows],
        review.intervals[: len(rows)],
        np.array(review.positions)[rows],
        is_sampled,
        [f"Dots are at {review.weights_name}.", best_shown(len(rows), len(found.items))],
    )
    ranges = compose(draw, [RANGES_SIZE], [], None, _INCHES, None, caption=False)
    of_ranges, of_intervals = marked(is_sampled), marked(review.interval_error is not None)
    yield _figure(ranges, review.profile, f"Ranges: {of_ranges}. Intervals: {of_intervals}.")
    if found.position_intervals is not None:
        shares = rankogram(replace(found, notes=()), count=8, width=_INCHES, caption=False)
        sucra = "SUCRA is 100% for an item that is always first, and 0% if it is always last."
        yield _figure(shares, review.profile, f"{of_intervals.capitalize()}. {sucra}")


def _figure(drawing: Drawing, profile: ar.Profile, lead: str) -> str:
    """Return a picture with its caption, less the scales, which the report has given already."""
    picture = BytesIO()
    drawing.figure.savefig(picture, format="png", dpi=_DPI, metadata={"Software": None})
    scales = {" ".join(line.split()) for line in criterion_lines(profile)}
    caption = " ".join(line for line in drawing.caption.splitlines() if line not in scales)
    return (
        f'<figure><img alt="{escaped(". ".join(ax.get_title() for ax in drawing.axes))}" '
        f'style="width:{drawing.figure.get_figwidth():.1f}in" '
        f'src="data:image/png;base64,{b64encode(picture.getvalue()).decode()}">'
        f"<figcaption>{escaped(lead)} {escaped(caption)}</figcaption></figure>"
    )
