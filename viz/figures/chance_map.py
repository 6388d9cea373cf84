"""Who is likeliest to be first at each weights, and how sure that is."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.path import Path
from matplotlib.ticker import PercentFormatter

import arrangement as ar
from arrangement.profile import Weights
from arrangement.remedies import Call, Message, Option
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of
from arrangement.support.words import counted
from viz.canvas.item_hues import item_hues
from viz.canvas.layout.composing import compose
from viz.canvas.legends import color_bar, legend, scale_box
from viz.canvas.painting import show_image
from viz.canvas.palette import INK, MUTED
from viz.canvas.panels.area_map import LISTED
from viz.canvas.panels.leader_chances import assumption_lines, require_chances, whole_percent
from viz.canvas.pixels import Pixels
from viz.canvas.requirements import require_axes
from viz.canvas.sheet import Sheet
from viz.canvas.simplex import Frame, map_size
from viz.canvas.text import captions
from viz.canvas.text.annotating import PLATE, write
from viz.canvas.text.fonts import SMALL, TINY, points
from viz.canvas.text.wrapping import short_names, wrapped
from viz.drawing import Drawing

_GRID_SIDE, _IMAGE_SIDE = 80, 640
_SCORES, _FEWEST_DRAWS, _MOST_DRAWS = 3 * 10**8, 1_000, 20_000
_LEVELS = 0.5, 0.75, 0.9
_PALEST = 0.08


def chance_map(
    chances: ar.Smaa,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    width: float | None = None,
    title: str | None = None,
    ax: Axes | None = None,
) -> Drawing:
    """The item that is likeliest to be first at each weights. Deeper colours are surer.

    The chances are estimated on a grid, from at most 20,000 draws, and interpolated between its
    points. They are chances at given weights, so the prior plays no part.

    Args:
        chances: From `smaa`, with uncertain values.
        weights: One vector of weights to mark, or a list of them.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        ax: The axes to draw on. By default, a new figure.

    Returns:
        A drawing whose artists include the "chances", their "contours" and the "labels".

    Raises:
        InputError: If no value is uncertain, or an option cannot be used.
        UnsupportedError: Unless two or three criteria vary.

    Examples:
        >>> import arrangement as ar, viz
        >>> result = ar.smaa([[1, 1, 3], [3, 2, 1]], uncertainty=0.5, samples=1000)
        >>> sorted(label.get_text() for label in viz.chance_map(result).artists["labels"])
        ['0', '1']
    """
    allowed, simulation = require_chances(chances).weight_set, internal_of(chances)
    require_axes(allowed, "The map of chances", 2, 3)
    if not simulation.values.is_uncertain.any():
        cause = "No value is uncertain, so each leader is sure. Give "
        remedies = Option("uncertainty"), ", or draw the regions of ", Call("decompose_top")
        raise ar.InputError(Message(cause, *remedies, "."))
    simulated: list[tuple[Array, int]] = []

    def draw(sheet: Sheet) -> None:
        frame = Frame(sheet, sheet.axes[0], allowed)
        frame.mark(weights)
        if not simulated:  # the grid is the same at any size of the frame
            simulated.append(_on_grid(frame, Pixels(frame.outline, _GRID_SIDE), chances))
        _draw_chances(frame, chances, *simulated[0])

    return compose(draw, [map_size(allowed)], [allowed.profile], ax, width, title)


def _draw_chances(frame: Frame, chances: ar.Smaa, coarse: Array, draws: int) -> None:
    sheet, allowed = frame.sheet, frame.weights
    grid, pixels = Pixels(frame.outline, _GRID_SIDE), Pixels(frame.outline, _IMAGE_SIDE)
    rows, sureness = _likeliest(coarse, grid, pixels)
    is_inside = _touched(pixels, frame.outline)
    leaders, sizes = np.unique(rows[is_inside], return_counts=True)
    leaders = leaders[np.argsort(-sizes, kind="stable")]
    colors = item_hues(range(len(chances.items))) / 255

    shades = Normalize(np.floor(10 * min(sureness[is_inside].min(), 0.5)) / 10, 1, clip=True)
    depth = _PALEST + (1 - _PALEST) * np.asarray(shades(sureness))[..., None]
    show_image(frame, "chances", pixels, 1 - depth * (1 - colors[rows]))
    if min(pixels.shape) > 1:
        _draw_lines(frame, pixels, np.ma.masked_where(~is_inside, sureness), rows, leaders)

    names = short_names([chances.items[row] for row in leaders], 44)
    entries = []
    for row, name in list(zip(leaders, names))[:LISTED]:
        own = is_inside & (rows == row)
        _name_area(frame, pixels, own, wrapped(name, 14))
        entries.append((colors[row], f"{name}, up to {whole_percent(sureness[own].max())}"))
    if len(leaders) > LISTED:
        entries.append(("none", counted(len(leaders) - LISTED, "other")))
    legend(sheet, frame.ax, entries, "Likeliest first", len(allowed.axes))
    greys = LinearSegmentedColormap.from_list("sureness", ["#f4f4f4", MUTED])
    box = (0.02, 0.55, 0.03, 0.38) if len(allowed.axes) == 3 else (-0.42, 0, 0.025, 1)
    if sheet.is_narrow(frame.ax) or (sheet.rooms and frame.height):
        box = scale_box(sheet, frame.ax, len(allowed.axes))
    bar = color_bar(sheet, frame.ax, ScalarMappable(shades, greys), "Its chance", box)
    bar.ax.yaxis.set_major_formatter(PercentFormatter(1, 0))

    method = f"Estimated from {draws:,} draws; standard errors up to {50 / draws**0.5:.2g} points."
    scope = captions.weight_remarks(None, allowed)
    frame.explain("Who is likeliest to be first", method, *scope, *assumption_lines(chances))


def _touched(pixels: Pixels, outline: Array) -> Array:
    """The pixels inside the outline or under it. A thin map may have none inside."""
    rim = Path(np.vstack([outline, outline[:1]])).interpolated(2 * max(pixels.shape))
    places = ((np.asarray(rim.vertices) - pixels.low) / pixels.step).astype(int)
    rows, columns = places[:, ::-1].clip(0, np.array(pixels.shape) - 1).T
    is_touched = pixels.covered(Path(outline))
    is_touched[rows, columns] = True
    return is_touched


def _on_grid(frame: Frame, grid: Pixels, chances: ar.Smaa) -> tuple[Array, int]:
    """Each item's chance at the grid's points in and near the map, and the number of draws."""
    from scipy.ndimage import binary_dilation

    is_near = binary_dilation(_touched(grid, frame.outline), np.ones((3, 3), bool))
    axes = len(frame.corners)
    places = grid.centers()[is_near][:, : axes - 1]
    to_local = np.linalg.inv(np.column_stack([frame.corners[:, : axes - 1], np.ones(axes)]))
    local = (np.column_stack([places, np.ones(len(places))]) @ to_local).clip(0)
    local, which = np.unique(local / local.sum(axis=1, keepdims=True), axis=0, return_inverse=True)
    weights = local @ np.array(internal_of(frame.weights).corners, float)
    affordable = _SCORES // (len(weights) * len(chances.items))
    draws = min(chances.samples, max(int(round(affordable, -3)), _FEWEST_DRAWS), _MOST_DRAWS)
    found = np.zeros((*grid.shape, len(chances.items)))
    found[is_near] = internal_of(chances).first_chances(weights, draws).values[which.ravel()]
    return found, draws


def _likeliest(coarse: Array, grid: Pixels, pixels: Pixels) -> tuple[Array, Array]:
    """At each pixel, the likeliest item's row and its chance."""
    from scipy.ndimage import map_coordinates

    at = ((pixels.centers() - grid.low) / grid.step - 0.5).transpose(2, 0, 1)[::-1]
    rows, best = np.zeros(pixels.shape, int), np.zeros(pixels.shape)
    for row in np.unique(coarse.argmax(axis=2)):
        own = map_coordinates(coarse[..., row], at, order=1, mode="nearest")
        rows[own > best] = row
        best = np.maximum(best, own)
    return rows, best


def _draw_lines(frame: Frame, pixels: Pixels, sureness: Array, rows: Array, leaders: Array) -> None:
    """Black where the likeliest item changes, and grey at round chances."""
    ax, (x, y) = frame.ax, pixels.centers().transpose(2, 0, 1)
    limits = {"xlim": ax.get_xlim(), "ylim": ax.get_ylim()}
    for row in leaders[1:]:
        own = np.ma.masked_where(np.ma.getmaskarray(sureness), rows == row).astype(float)
        frame.sheet.keep("borders", ax.contour(x, y, own, [0.5], colors=INK, linewidths=0.9))
    if levels := [level for level in _LEVELS if sureness.min() < level < sureness.max()]:
        lines = ax.contour(x, y, sureness, levels, colors=MUTED, linewidths=0.5)
        frame.sheet.keep("contours", lines)
        frame.taken += ax.clabel(lines, fmt=lambda level: f"{level:.0%}", fontsize=points(TINY))
    ax.set(**limits)


def _name_area(frame: Frame, pixels: Pixels, own: Array, name: str) -> None:
    """As deep inside as other text allows. The legend names an area that is too small."""
    from scipy.ndimage import distance_transform_edt

    depth = distance_transform_edt(np.pad(own, 1))[1:-1:8, 1:-1:8].ravel() * pixels.step
    spots = pixels.centers()[::8, ::8].reshape(-1, 2)
    others = [text.get_window_extent().padded(6) for text in frame.taken]
    off_center = np.linalg.norm(spots - pixels.centers()[own].mean(axis=0), axis=1)
    for spot in np.argsort(off_center / 10 - depth)[:200:5]:
        if depth[spot] * frame.scale < max(SMALL, 1.6 * max(map(len, name.split("\n")))):
            return
        label = write(frame.ax, name, spots[spot], size=SMALL, bbox=PLATE)
        if not any(map(label.get_window_extent().overlaps, others)):
            frame.taken.append(frame.sheet.keep("labels", label))
            return
        label.remove()
