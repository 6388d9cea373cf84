"""The map of who is likeliest to be first, and of how sure that is, when values are uncertain."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.path import Path
from matplotlib.ticker import PercentFormatter

import arrangement as ar
from arrangement.analysis import first_chances, uncertain_values_of
from arrangement.profile import Weights
from arrangement.remedies import Call, Message, Option
from arrangement.support.exact import Array
from arrangement.support.words import counted
from viz.canvas.colors import INK, MUTED, item_colors
from viz.canvas.layout import compose
from viz.canvas.painting import show_image
from viz.canvas.shapes import Pixels
from viz.canvas.sheet import WHITE_BOX, Sheet, color_bar_box, draw_color_bar, draw_legend, write
from viz.canvas.text import SMALL, TINY, font_points, short_names, wrap_to_columns
from viz.canvas.views import Frame, map_size
from viz.drawing import Drawing
from viz.inputs import DEFAULT_COUNT, require_axes, require_chances
from viz.panels.captions import chance_caption, chance_text

_GRID_PIXELS, _IMAGE_PIXELS = 80, 640
_MOST_SCORES, _FEWEST_DRAWS, _MOST_DRAWS = 3 * 10**8, 1_000, 20_000
_CONTOURS = 0.5, 0.75, 0.9
_PALEST = 0.08


def chance_map(
    chances: ar.Smaa,
    *,
    weights: Weights | Sequence[Weights] | None = None,
    width: float | None = None,
    title: str | None = None,
    caption: bool = True,
    ax: Axes | None = None,
) -> Drawing:
    """Draw which item is likeliest to be first, over all weights. Deeper colours are surer.

    The chances are estimated on a grid, from at most 20,000 draws, and interpolated between its
    points. They are chances at given weights, so the prior does not affect them.

    Args:
        chances: From `smaa`, with uncertain values.
        weights: One vector of weights to mark, or a list of them.
        width: The figure's width in inches, such as 3.5 or 7. By default it grows to hold its text.
        title: A title of your own.
        caption: False leaves the caption out of the picture. `Drawing.caption` still has it.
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
    allowed = require_chances(chances).weight_set
    require_axes(allowed, "The map of chances", 2, 3)
    if not uncertain_values_of(chances).is_uncertain.any():
        cause = "No value is uncertain, so each leader is certain. Give "
        remedies = Option("uncertainty"), ", or draw the regions of ", Call("decompose_top")
        raise ar.InputError(Message(cause, *remedies, "."))
    simulated = None

    def draw(sheet: Sheet) -> None:
        nonlocal simulated
        frame = Frame(sheet, sheet.axes[0], allowed)
        frame.mark(weights)
        simulated = simulated or _simulate(frame, chances)  # it is the same at any size
        _draw_chances(frame, chances, *simulated)

    return compose(draw, [map_size(allowed)], [allowed.profile], ax, width, title, caption)


def _simulate(frame: Frame, chances: ar.Smaa) -> tuple[Array, int]:
    """Return the chances on a coarse grid, in shape (rows, columns, items), and the draws used."""
    from scipy.ndimage import binary_dilation

    grid = Pixels(frame.outline, _GRID_PIXELS)
    # Interpolation at the outline needs the grid points just outside it too.
    is_needed = binary_dilation(_touched(grid, frame.outline), np.ones((3, 3), bool))
    axes = len(frame.basis)
    xy = grid.centers()[is_needed][:, : axes - 1]
    to_local = np.linalg.inv(np.column_stack([frame.basis[:, : axes - 1], np.ones(axes)]))
    local = (np.column_stack([xy, np.ones(len(xy))]) @ to_local).clip(0)
    local, which = np.unique(local / local.sum(axis=1, keepdims=True), axis=0, return_inverse=True)
    affordable = _MOST_SCORES // (len(local) * len(chances.items))
    draws = min(chances.samples, max(int(round(affordable, -3)), _FEWEST_DRAWS), _MOST_DRAWS)
    on_grid = np.zeros((*grid.shape, len(chances.items)))
    on_grid[is_needed] = first_chances(chances, local, draws)[which.ravel()]
    return on_grid, draws


def _touched(pixels: Pixels, outline: Array) -> Array:
    """Return whether each pixel is inside the outline or on it. A thin map may have none inside."""
    rim = Path(np.vstack([outline, outline[:1]])).interpolated(2 * max(pixels.shape))
    is_touched = pixels.inside(Path(outline))
    is_touched[pixels.index_of(np.asarray(rim.vertices))] = True
    return is_touched


def _draw_chances(frame: Frame, chances: ar.Smaa, on_grid: Array, draws: int) -> None:
    sheet = frame.sheet
    axes = len(frame.weights.axes)
    pixels = Pixels(frame.outline, _IMAGE_PIXELS)
    likeliest, chance = _likeliest_at(on_grid, Pixels(frame.outline, _GRID_PIXELS), pixels)
    is_inside = _touched(pixels, frame.outline)
    leaders, sizes = np.unique(likeliest[is_inside], return_counts=True)
    leaders = leaders[np.argsort(-sizes, kind="stable")]
    colors = item_colors(chances.weight_set.profile) / 255

    scale = Normalize(np.floor(10 * min(chance[is_inside].min(), 0.5)) / 10, 1, clip=True)
    depth = _PALEST + (1 - _PALEST) * np.asarray(scale(chance))[..., None]
    show_image(frame, "chances", pixels, 1 - depth * (1 - colors[likeliest]))
    if min(pixels.shape) > 1:
        _draw_contours(frame, pixels, np.ma.masked_where(~is_inside, chance), likeliest, leaders)

    names = short_names([chances.items[row] for row in leaders], 44)
    entries = []
    for row, name in zip(leaders[:DEFAULT_COUNT], names):
        is_own = is_inside & (likeliest == row)
        _name_area(frame, pixels, is_own, wrap_to_columns(name, 14))
        entries.append((colors[row], f"{name}, up to {chance_text(chance[is_own].max())}"))
    if len(leaders) > DEFAULT_COUNT:
        entries.append(("none", counted(len(leaders) - DEFAULT_COUNT, "other")))
    draw_legend(sheet, frame.ax, entries, "Likeliest first", axes)
    # The colour bar goes on the left, unless the legend is below and leaves the right free.
    box = (0.02, 0.55, 0.03, 0.38) if axes == 3 else (-0.42, 0, 0.025, 1)
    if sheet.is_narrow(frame.ax) or (sheet.widths and axes == 2):
        box = color_bar_box(sheet, frame.ax, axes)
    greys = LinearSegmentedColormap.from_list("chance", ["#f4f4f4", MUTED])
    bar = draw_color_bar(sheet, frame.ax, ScalarMappable(scale, greys), "Its chance", box)
    bar.ax.yaxis.set_major_formatter(PercentFormatter(1, 0))
    caption = chance_caption(chances, draws, 0.5 / draws**0.5, frame.weights)
    frame.finish("Who is likeliest to be first", *caption)


def _likeliest_at(on_grid: Array, grid: Pixels, pixels: Pixels) -> tuple[Array, Array]:
    """Return two images on `pixels`: the row of the likeliest item, and its chance."""
    from scipy.ndimage import map_coordinates

    grid_index = ((pixels.centers() - grid.origin) / grid.step - 0.5).transpose(2, 0, 1)[::-1]
    likeliest, best = np.zeros(pixels.shape, int), np.zeros(pixels.shape)
    for row in np.unique(on_grid.argmax(axis=2)):
        own = map_coordinates(on_grid[..., row], grid_index, order=1, mode="nearest")
        likeliest[own > best] = row
        best = np.maximum(best, own)
    return likeliest, best


def _draw_contours(
    frame: Frame, pixels: Pixels, chance: Array, likeliest: Array, leaders: Array
) -> None:
    """Draw black lines where the likeliest item changes, and grey contours of its chance."""
    ax = frame.ax
    x, y = pixels.centers().transpose(2, 0, 1)
    for row in leaders[1:]:
        own = np.ma.masked_where(np.ma.getmaskarray(chance), likeliest == row).astype(float)
        frame.sheet.record("borders", ax.contour(x, y, own, [0.5], colors=INK, linewidths=0.9))
    if levels := [level for level in _CONTOURS if chance.min() < level < chance.max()]:
        lines = ax.contour(x, y, chance, levels, colors=MUTED, linewidths=0.5)
        frame.sheet.record("contours", lines)
        frame.obstacles += ax.clabel(lines, fmt="{:.0%}".format, fontsize=font_points(TINY))


def _name_area(frame: Frame, pixels: Pixels, is_own: Array, name: str) -> None:
    """Write a name as deep inside its area as other text allows, or not at all if it is small."""
    from scipy.ndimage import distance_transform_edt

    depth = distance_transform_edt(np.pad(is_own, 1))[1:-1:8, 1:-1:8].ravel() * pixels.step
    centers = pixels.centers()
    spots = centers[::8, ::8].reshape(-1, 2)
    off_center = np.linalg.norm(spots - centers[is_own].mean(axis=0), axis=1)
    others = [text.get_window_extent().padded(6) for text in frame.obstacles]
    least_depth = max(SMALL, 1.6 * max(map(len, name.split("\n"))))
    for spot in np.argsort(off_center / 10 - depth)[:200:5]:
        if depth[spot] * frame.scale < least_depth:
            return
        label = write(frame.ax, name, spots[spot], size=SMALL, bbox=WHITE_BOX)
        if not any(map(label.get_window_extent().overlaps, others)):
            frame.add_obstacle("labels", label)
            return
        label.remove()
