"""Maps of more regions than the eye can tell apart, made readable by showing who comes first."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

import arrangement as ar
from arrangement.regions import Faces
from arrangement.support.facade import internal_of
from viz.canvas.areas import Areas
from viz.canvas.labels import Label, place
from viz.canvas.leading import Leading
from viz.canvas.outlines import Polygons
from viz.canvas.painting import MOST_POLYGONS, Cover, draw_segments, halo, paint, paint_polygons
from viz.canvas.palette import INK
from viz.canvas.region_colors import largest_ids
from viz.canvas.simplex import Frame

_CROWDED = 2_000
_PLACES = 5
_STILL_SHOWN = 40


def paint_map(
    frame: Frame, areas: Areas, labels: Sequence[Label] = ()
) -> tuple[list[Label], list[str]]:
    """Paint and label the areas.

    Returns the labels whose text found no room, and what the caption must say of the painting.
    """
    d = areas.cells
    if len(areas.colors) <= _CROWDED or internal_of(d).has_utilities:
        return place(frame, areas, paint(frame, areas), labels), []
    leading = Leading(d)
    tints = leading.exact_areas.faded()
    outlines = frame.polygons(tints.cells.polygons(), tints.of_cell)
    lines = frame.sheet.keep("leaders", draw_segments(frame, outlines.borders(), INK, 1.1, 3.5))
    remarks = []
    if len(tints.cells) > 1:
        remarks.append("Names and black lines show which item is first.")
    if internal_of(d).offering(Faces) and len(areas.colors) == len(d) > MOST_POLYGONS:
        paint_polygons(frame, tints, outlines, "tints")
        cover = _paint_largest(frame, areas)
        remarks += [
            f"Grey lines show where the first {_PLACES} places change.",
            f"Most regions are too small to see: only the {_STILL_SHOWN} largest are drawn.",
        ]
    else:
        cover = paint(frame, areas)
        lines.set_path_effects(halo(3))
    left_over = place(frame, areas, cover, labels)
    rows = leading.rows[:_STILL_SHOWN]
    named = dict(zip(rows, leading.names(rows)))
    names = [Label(k, f"{named[k]} first", leading.share_text(k), plate=True) for k in rows]
    cramped = place(frame, tints, outlines.cover, names)
    bare = [replace(k, text=named[k.area], below="") for k in cramped]
    place(frame, tints, outlines.cover, bare)
    return left_over, remarks


def _paint_largest(frame: Frame, areas: Areas) -> Cover:
    """The colours of all the regions would blend to an even grey."""
    d = areas.cells
    firsts = ar.decompose_top(
        d.profile, _PLACES, ordered=True, **internal_of(d.weight_set).arguments()
    )
    borders = draw_segments(frame, _outlines(frame, firsts).borders(), "#777777", 0.3)
    frame.sheet.keep("borders", borders)
    ids = largest_ids(d, _STILL_SHOWN)
    return paint_polygons(frame, areas, frame.polygons(d.polygons(ids), ids), border=0)


def _outlines(frame: Frame, d: ar.Decomposition) -> Polygons:
    return frame.polygons(d.polygons(), np.arange(len(d)))
